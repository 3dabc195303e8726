//! The limits that a board can run into. Rules, margin bars, the Monte Carlo analysis, the operating
//! map and the search all judge by these.

use super::Severity;
use crate::catalog::chips::Protection;
use crate::circuit::dimmed::LightLoad;
use crate::circuit::point::Point;
use crate::circuit::{Circuit, board, dimmed, feed_through, heat, overshoot};
use crate::design::{Corner, Key};
use crate::support::units::Unit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    InputAboveLeds,
    Darkness,
    Ovp,
    PeakCurrent,
    Saturation,
    Heating,
    Subharmonic,
    MaxDuty,
    MinDuty,
    MinOutput,
    Mismatch,
    Ripple,
    DiodeCurrent,
    LedCurrent,
    PanelCurrent,
    ResistorPower,
    Junction,
}

/// How much of a limit a board uses.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Usage {
    pub value: f64,
    pub bound: f64,
    /// Reaches one at the bound, whether that lies above or below.
    pub share: f64,
    /// The share by the datasheet's equations alone. It is less where the real losses decide.
    pub share_by_equations: f64,
    /// Set where the value comes from a light or chopped load.
    pub light_load: Option<LightLoad>,
}

impl Usage {
    pub fn at_most(value: f64, bound: f64) -> Self {
        Usage { value, bound, share: value / bound, share_by_equations: value / bound, light_load: None }
    }

    pub fn at_least(value: f64, bound: f64) -> Self {
        let share = bound / value.max(1e-9);
        Usage { value, bound, share, share_by_equations: share, light_load: None }
    }

    /// The stricter of this, by the equations, and the same limit with the real losses.
    pub fn or_with_losses(self, real: Usage) -> Self {
        if real.share > self.share { Usage { share_by_equations: self.share, ..real } } else { self }
    }

    pub fn rests_on_losses(&self) -> bool {
        self.share > self.share_by_equations
    }

    pub fn fails(&self) -> bool {
        self.share > 1.0 + 1e-12
    }
}

impl Limit {
    pub const ALL: [Limit; 17] = [
        Limit::InputAboveLeds,
        Limit::Darkness,
        Limit::Ovp,
        Limit::PeakCurrent,
        Limit::Saturation,
        Limit::Heating,
        Limit::Subharmonic,
        Limit::MaxDuty,
        Limit::MinDuty,
        Limit::MinOutput,
        Limit::Mismatch,
        Limit::Ripple,
        Limit::DiodeCurrent,
        Limit::LedCurrent,
        Limit::PanelCurrent,
        Limit::ResistorPower,
        Limit::Junction,
    ];

    pub fn rule(self) -> &'static str {
        self.about().0
    }

    pub fn label(self) -> &'static str {
        self.about().1
    }

    pub fn unit(self) -> Unit {
        self.about().2
    }

    fn about(self) -> (&'static str, &'static str, Unit) {
        match self {
            Limit::InputAboveLeds => ("vin-above-leds", "Input below LEDs", Unit::Volt),
            Limit::Darkness => ("shutdown-path", "Dark in shutdown", Unit::Volt),
            Limit::Ovp => ("ovp-headroom", "Overvoltage", Unit::Volt),
            Limit::PeakCurrent => ("peak-current", "Peak current", Unit::Amp),
            Limit::Saturation => ("inductor-saturation", "Saturation", Unit::Amp),
            Limit::Subharmonic => ("subharmonic", "Slope needed", Unit::AmpPerSecond),
            Limit::MaxDuty => ("max-duty", "Highest duty", Unit::Fraction),
            Limit::MinDuty => ("min-duty", "Lowest duty", Unit::Fraction),
            Limit::MinOutput => ("min-output-voltage", "Lowest output", Unit::Volt),
            Limit::Mismatch => ("string-mismatch", "String mismatch", Unit::Volt),
            Limit::Ripple => ("output-ripple", "Output ripple", Unit::Volt),
            Limit::DiodeCurrent => ("diode-current", "Diode current", Unit::Amp),
            Limit::LedCurrent => ("led-rating", "LED rating", Unit::Amp),
            Limit::Heating => ("inductor-heating", "Inductor heating", Unit::Amp),
            Limit::PanelCurrent => ("panel-current", "Panel current", Unit::Amp),
            Limit::ResistorPower => ("resistor-power", "Resistor power", Unit::Watt),
            Limit::Junction => ("junction-temperature", "Junction", Unit::Celsius),
        }
    }

    /// Whether a corner can be the worst for this limit.
    pub fn is_tried_at(self, corner: Corner) -> bool {
        match self {
            _ if corner == Corner::Typical => true,
            Limit::InputAboveLeds | Limit::Darkness | Limit::MinDuty | Limit::MinOutput => {
                corner == Corner::Light
            }
            // A light board may burst, or burn the surplus in its sinks.
            Limit::Ripple | Limit::Junction => true,
            _ => corner != Corner::Light,
        }
    }

    /// `None` where the limit does not exist for this circuit.
    pub fn usage(self, circuit: &Circuit, point: &Point) -> Option<Usage> {
        let (chip, Point { board, boost, equations, asked, .. }) = (&circuit.chip, point);
        let at_most = |by_equations: f64, with_losses: f64, bound: f64| {
            Usage::at_most(by_equations, bound).or_with_losses(Usage::at_most(with_losses, bound))
        };
        // The closed form can be short of the simulator by this much, and more so without a clock.
        let on_ripple = if chip.fixed_off_time.is_some() { 1.025 } else { 1.005 };
        Some(match self {
            // With a sense resistor the LEDs alone must block the input in shutdown.
            Limit::InputAboveLeds if chip.sinks().is_none() => {
                Usage::at_most(board.vin, boost.v_out - board.v_reg)
            }
            Limit::InputAboveLeds => Usage::at_most(board.vin, boost.v_out),
            Limit::Darkness if chip.sinks().is_some() => return None,
            Limit::Darkness => Usage::at_most(
                board.vin,
                feed_through::input_that_feeds(
                    circuit,
                    board,
                    circuit.strings,
                    feed_through::dark_current(circuit, board),
                ),
            ),
            Limit::Ovp if !chip.v_ovp.is_stated() => return None,
            // This protection alone trips on a single cycle's crest.
            Limit::Ovp if matches!(chip.protection, Protection::SwitchLatch) && !point.is_overloaded() => {
                let crest = point.stage.highest_switch_voltage(asked) + overshoot::at_start(circuit, point);
                at_most(point.v_sensed, crest, board.v_ovp)
            }
            Limit::Ovp => Usage::at_most(point.v_sensed, board.v_ovp),
            Limit::PeakCurrent if chip.i_lim.min.is_nan() => return None,
            Limit::PeakCurrent => {
                // With no limit on the duty to stop it, a stalled converter runs into its current limit.
                let runs_away = !chip.d_max.is_stated() && !asked.within(f64::INFINITY, board.d_max);
                let real = if runs_away { point.true_peak.max(1.01 * boost.i_lim) } else { point.true_peak };
                let steady = at_most(equations.peak, real, boost.i_lim);
                // Each dimming pulse starts from an empty inductor, and can run into the limit and stay.
                // So can a start-up, but no error may rest on that.
                let cause = if dimmed::is_chopped(circuit) {
                    LightLoad::Chopped
                } else if board.loss_grade > 0.0 && overshoot::starts_into_limit(circuit, point) {
                    LightLoad::StartUp
                } else {
                    return Some(steady);
                };
                if steady.fails() || steady.share < 0.7 {
                    return Some(steady);
                }
                // A short pulse is followed by ringing, which leaves the next to start below zero.
                let ringing =
                    if cause == LightLoad::StartUp { 0.5 * point.stage.ringing_current() } else { 0.0 };
                let needed =
                    asked.i_peak + ringing + point.stage.swing_at_limit(asked, boost.i_lim, board.d_max);
                let stuck = Usage { light_load: Some(cause), ..Usage::at_most(needed, boost.i_lim) };
                if needed > asked.i_peak { steady.or_with_losses(stuck) } else { steady }
            }
            Limit::Saturation => at_most(equations.peak, point.true_peak, circuit.i_sat?),
            Limit::Heating => {
                let (rating, rms) = (circuit.i_rms?, equations.i_rms());
                at_most(rms, rms * heat::input_current(circuit, point) / equations.i_dc.max(1e-12), rating)
            }
            Limit::Subharmonic if chip.fixed_off_time.is_some() || chip.is_custom() => return None,
            // The voltage loop brings the oscillation on a little sooner.
            Limit::Subharmonic => at_most(0.0, 1.02 * point.stage.least_slope(asked), chip.control.slope.typ),
            Limit::MaxDuty if !chip.d_max.is_stated() => return None,
            Limit::MaxDuty => at_most(equations.duty_in_mode, asked.highest_duty(), board.d_max),
            Limit::MinDuty => {
                let d_min = chip.dial()?.d_min.typ;
                Usage::at_least(equations.duty, d_min)
                    .or_with_losses(Usage::at_least(asked.least_duty(), d_min))
            }
            Limit::MinOutput => Usage::at_least(boost.v_out, chip.dial()?.v_out_min.typ),
            Limit::Mismatch if circuit.strings < 2 => return None,
            Limit::Mismatch => {
                chip.sinks()?;
                let lowest_pin = chip.dial().map_or(board.v_reg, |dial| dial.v_down.typ);
                Usage::at_most(board.mismatch + lowest_pin, board.v_ovp_ifb)
            }
            Limit::Ripple => {
                let headroom = chip.sinks().map(|_| 2.0 * board.v_reg);
                let bound = headroom.into_iter().chain(circuit.ripple_max).reduce(f64::min)?;
                let cycle =
                    at_most(equations.v_ripple, on_ripple * point.stage.ripple(&point.running()), bound);
                let light = circuit.ripple_max.filter(|_| !cycle.fails()).and_then(|most| {
                    let (kind, ripple) = dimmed::light_load_ripple(circuit, point)?;
                    Some(Usage { light_load: Some(kind), ..Usage::at_most(ripple, most) })
                });
                light.map_or(cycle, |light| cycle.or_with_losses(light))
            }
            Limit::DiodeCurrent if circuit.diode_if.is_infinite() => return None,
            Limit::DiodeCurrent => Usage::at_most(boost.i_out, circuit.diode_if),
            Limit::LedCurrent => Usage::at_most(
                board.i_led * board::highest_string_share(circuit, board.loss_grade > 0.5),
                circuit.led_rating?,
            ),
            Limit::PanelCurrent => Usage::at_most(boost.i_out, circuit.design().number(Key::PanelIMax)?),
            Limit::ResistorPower => {
                let on_iset = chip.sinks().map(|sinks| sinks.v_iset.max.powi(2) / circuit.r_set);
                let watts = on_iset.unwrap_or(board.v_reg * boost.i_out);
                Usage::at_most(watts, circuit.design().number(Key::RPower)?)
            }
            Limit::Junction => {
                let usage = Usage::at_most(heat::junction_temperature(circuit, point), chip.t_j.max);
                Usage { value: usage.value.min(chip.t_shutdown.typ), ..usage }
            }
        })
    }

    /// How grave it is to break the limit at a corner.
    pub fn severity(self, circuit: &Circuit, corner: Corner, usage: &Usage) -> Severity {
        let mild = match self {
            // Ripple past the headroom costs accuracy but lights the panel, and it rests on a derating
            // that is usually assumed. Only the designer's own limit makes it an error, and not at a
            // light load, whose ripple rests on assumed values.
            Limit::Ripple => {
                usage.light_load.is_some() || circuit.ripple_max.is_none_or(|most| usage.value <= most)
            }
            // In discontinuous conduction the chip can skip pulses and still hold its output.
            Limit::MinDuty => usage.share_by_equations <= 1.0,
            Limit::Subharmonic => true,
            Limit::Junction => !circuit.package().theta_ja.is_stated(),
            Limit::PeakCurrent => usage.light_load.is_some(),
            Limit::Darkness => !circuit.led_curve_is_known(),
            _ => false,
        };
        if mild || corner != Corner::Typical { Severity::Warning } else { Severity::Error }
    }
}
