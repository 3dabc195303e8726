//! The limits that a board can run into. Rules, margin bars, the Monte Carlo analysis and the
//! operating map all judge by these.

use super::Severity;
use crate::board::{Board, Corner};
use crate::circuit::Circuit;
use crate::point::Point;
use crate::units::Unit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    InputAboveLeds,
    Ovp,
    PeakCurrent,
    Saturation,
    MaxDuty,
    MinDuty,
    MinOutput,
    Mismatch,
    Ripple,
    DiodeCurrent,
    Junction,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stress {
    pub value: f64,
    pub bound: f64,
    /// Reaches one at the bound, whether that lies above or below.
    pub usage: f64,
}

impl Stress {
    pub fn at_most(value: f64, bound: f64) -> Self {
        Stress { value, bound, usage: value / bound }
    }

    pub fn at_least(value: f64, bound: f64) -> Self {
        Stress { value, bound, usage: bound / value.max(1e-9) }
    }

    pub fn fails(&self) -> bool {
        self.usage > 1.0 + 1e-12
    }
}

impl Limit {
    pub const ALL: [Limit; 11] = [
        Limit::InputAboveLeds,
        Limit::Ovp,
        Limit::PeakCurrent,
        Limit::Saturation,
        Limit::MaxDuty,
        Limit::MinDuty,
        Limit::MinOutput,
        Limit::Mismatch,
        Limit::Ripple,
        Limit::DiodeCurrent,
        Limit::Junction,
    ];

    /// The rule's name, a label and the unit.
    pub fn about(self) -> (&'static str, &'static str, Unit) {
        match self {
            Limit::InputAboveLeds => ("vin-above-leds", "Input below LEDs", Unit::Volt),
            Limit::Ovp => ("ovp-headroom", "Overvoltage", Unit::Volt),
            Limit::PeakCurrent => ("peak-current", "Peak current", Unit::Amp),
            Limit::Saturation => ("inductor-saturation", "Saturation", Unit::Amp),
            Limit::MaxDuty => ("max-duty", "Highest duty", Unit::Fraction),
            Limit::MinDuty => ("min-duty", "Lowest duty", Unit::Fraction),
            Limit::MinOutput => ("min-output-voltage", "Lowest output", Unit::Volt),
            Limit::Mismatch => ("string-mismatch", "String mismatch", Unit::Volt),
            Limit::Ripple => ("output-ripple", "Output ripple", Unit::Volt),
            Limit::DiodeCurrent => ("diode-current", "Diode current", Unit::Amp),
            Limit::Junction => ("junction-temperature", "Junction", Unit::Celsius),
        }
    }

    pub fn worst_corner(self) -> Corner {
        match self {
            Limit::InputAboveLeds | Limit::MinDuty | Limit::MinOutput => Corner::Light,
            _ => Corner::Worst,
        }
    }

    /// `None` where the limit does not exist for this circuit.
    pub fn stress(self, circuit: &Circuit, point: &Point) -> Option<Stress> {
        let (chip, Point { board, boost, equations: is, v_sensed, .. }) = (circuit.chip, point);
        Some(match self {
            // With a sense resistor the LEDs alone must block the input in shutdown.
            Limit::InputAboveLeds if chip.sinks().is_none() => {
                Stress::at_most(board.vin, boost.v_out - board.v_reg)
            }
            Limit::InputAboveLeds => Stress::at_most(board.vin, boost.v_out),
            Limit::Ovp => Stress::at_most(*v_sensed, board.v_ovp),
            Limit::PeakCurrent => Stress::at_most(is.true_peak, board.i_lim),
            Limit::Saturation => Stress::at_most(is.true_peak, circuit.i_sat?),
            Limit::MaxDuty => Stress::at_most(is.true_duty, board.d_max),
            Limit::MinDuty => Stress::at_least(is.duty, chip.dial()?.d_min.typ),
            Limit::MinOutput => Stress::at_least(boost.v_out, chip.dial()?.v_out_min.typ),
            Limit::Mismatch if circuit.strings < 2 => return None,
            Limit::Mismatch => {
                chip.sinks()?;
                Stress::at_most(
                    board.mismatch + chip.dial().map_or(board.v_reg, |dial| dial.v_down.typ),
                    board.v_ovp_ifb,
                )
            }
            Limit::Ripple => {
                let headroom = chip.sinks().map(|_| 2.0 * board.v_reg);
                Stress::at_most(is.v_ripple, headroom.into_iter().chain(circuit.ripple_max).reduce(f64::min)?)
            }
            Limit::DiodeCurrent => Stress::at_most(boost.i_out, circuit.diode_if),
            Limit::Junction => Stress::at_most(circuit.junction_temperature(point), chip.t_j.max),
        })
    }

    /// The point of the input range that is nearest the limit, or furthest past it.
    pub fn scan(self, circuit: &Circuit, corner: Corner) -> Option<(Stress, Point)> {
        let board = circuit.board(corner);
        let judge = |vin: f64| {
            let point = circuit.solve(Board { vin, ..board });
            Some((self.stress(circuit, &point)?, point))
        };
        circuit
            .vin_samples()
            .map_while(judge)
            .reduce(|most, next| if next.0.usage > most.0.usage { next } else { most })
    }

    /// Ripple past the headroom costs accuracy but lights the panel, and it rests on a derating that
    /// is usually assumed. Only the designer's own limit makes it an error.
    pub fn severity(self, circuit: &Circuit, stress: &Stress, usual: Severity) -> Severity {
        let mild = self == Limit::Ripple && circuit.ripple_max.is_none_or(|most| stress.value <= most);
        if mild { Severity::Warning } else { usual }
    }

    /// How the limit is broken, if it is, and where.
    pub fn breach(self, circuit: &Circuit) -> Option<(Severity, Stress, Point)> {
        [(Corner::Typical, Severity::Error), (self.worst_corner(), Severity::Warning)].into_iter().find_map(
            |(corner, severity)| {
                let (stress, point) = self.scan(circuit, corner).filter(|(stress, _)| stress.fails())?;
                Some((self.severity(circuit, &stress, severity), stress, point))
            },
        )
    }
}

/// How near a design comes to one limit, over the whole input range.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Margin {
    pub rule: &'static str,
    pub label: &'static str,
    pub unit: Unit,
    /// The worst-case value and limit.
    pub value: f64,
    pub limit: f64,
    /// Share of the limit that is used; above one it is broken.
    pub typical_usage: f64,
    pub worst_usage: f64,
    pub severity: Option<Severity>,
}

impl Circuit {
    /// The margin to each limit that this circuit has.
    pub fn margins(&self) -> Vec<Margin> {
        let margin = |limit: Limit| {
            let (rule, label, unit) = limit.about();
            let (typical, worst) =
                (limit.scan(self, Corner::Typical)?.0, limit.scan(self, limit.worst_corner())?.0);
            Some(Margin {
                rule,
                label,
                unit,
                value: worst.value,
                limit: worst.bound,
                typical_usage: typical.usage,
                worst_usage: worst.usage,
                severity: limit.breach(self).map(|breach| breach.0),
            })
        };
        Limit::ALL.into_iter().filter_map(margin).collect()
    }
}
