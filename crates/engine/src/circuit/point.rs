//! A board's operating point, solved twice: by the datasheet's equations and with the real losses.

use crate::catalog::chips::{Chip, Parasitics};
use crate::circuit::board::Board;
use crate::circuit::{Circuit, board, heat};
use crate::design::Corner;
use crate::physics::boost::{Boost, Solution};
use boostlight_kernel::pacing::Pacing;
use boostlight_kernel::power_stage::{Cycle, PowerStage};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub board: Board,
    /// Its current limit is the one in force, which heat or the duty may have lowered.
    pub boost: Boost,
    pub equations: Solution,
    /// The voltage that the OVP comparator sees, by the equations.
    pub v_sensed: f64,
    pub stage: PowerStage,
    /// The cycle that the load asks for, which the chip's limits may not allow.
    pub asked: Cycle,
    /// The cycle that the chip runs: the one asked for, or else the one at its limit.
    pub running: Cycle,
    /// The peak that is asked for. It and `equations.peak`, the datasheet's, are the only two peak currents.
    pub true_peak: f64,
}

impl Point {
    /// What a part must carry: the datasheet's peak or the true one, whichever is higher.
    pub fn peak(&self) -> f64 {
        self.equations.peak.max(self.true_peak)
    }

    pub fn is_overloaded(&self) -> bool {
        !self.asked.within(self.boost.i_lim, self.board.d_max)
    }

    /// The highest output current that the chip's limits and the losses allow.
    pub fn possible(&self) -> f64 {
        self.stage.most(self.boost.i_lim, self.board.d_max)
    }

    fn with_limit(self, i_lim: f64) -> Point {
        let boost = Boost { i_lim, ..self.boost };
        Point { boost, equations: boost.solve(), ..self }.limited()
    }

    /// The same point, running no harder than its limits allow.
    fn limited(self) -> Point {
        if !self.is_overloaded() {
            return self;
        }
        // Just inside the bisection's last bracket.
        Point { running: self.stage.carrying((0.998 * self.possible()).min(self.asked.i_out)), ..self }
    }
}

pub(crate) fn output_voltage(c: &Circuit) -> f64 {
    v_out(c, &board::at(c, Corner::Typical))
}

/// `V_OUT = N·V_F + I_LED·R_B + V_REG`
pub(crate) fn v_out(c: &Circuit, board: &Board) -> f64 {
    board.series * board.vf + board.i_led * c.ballast + board.v_reg
}

/// The input's swing if its capacitor alone takes the inductor's ripple: `ΔV = I_PP / (8·f·C_IN)`.
pub(crate) fn input_ripple(c: &Circuit, point: &Point) -> f64 {
    point.equations.i_pp.min(point.equations.peak) / (8.0 * point.board.f * c.c_in)
}

/// The load's dI/dV. Sinks hold their current, whatever the voltage.
fn load_conductance(c: &Circuit, board: &Board) -> f64 {
    if c.chip.sinks().is_some() || board.i_led == 0.0 {
        return 0.0;
    }
    let string = board.series * c.led.resistance(board.i_led) + c.ballast;
    1.0 / (string / f64::from(c.strings) + c.r_set)
}

/// The operating point of the board at a corner.
pub(crate) fn at(c: &Circuit, corner: Corner) -> Point {
    solve(c, board::at(c, corner))
}

pub(crate) fn solve(c: &Circuit, board: Board) -> Point {
    let (chip, v_out) = (&c.chip, v_out(c, &board));
    let r_ds = chip.r_ds_at(board.vin);
    let boost = Boost {
        v_in: board.vin,
        v_out,
        i_out: board.i_led * f64::from(c.strings),
        eta: board.eta,
        f: board.f,
        l: board.l,
        dcr: c.dcr,
        r_ds: r_ds + board.loss_grade * (chip.r_ds_worst(board.vin) - r_ds),
        i_lim: board.i_lim,
        c_out: c.c_out * c.capacitance_left(v_out),
        esr: c.esr,
        diode: c.diode,
        worst_diode: board.loss_grade == 1.0,
        ripple_counts_diode: chip.ripple_counts_diode,
    };
    let equations = boost.solve();
    let v_sensed = v_out + if chip.senses_switch_node() { equations.v_d_peak } else { 0.0 };
    // A dialled output comes to rest up to a step high, and never below its lowest voltage.
    let v_held = chip.dial().map_or(v_out, |dial| (v_out + 0.5 * dial.v_step.typ).max(dial.v_out_min.typ));
    let stage = PowerStage {
        v_out: v_held,
        pacing: if chip.fixed_off_time.is_some() { Pacing::FixedOffTime } else { Pacing::Clock },
        stretch: chip.stretch(),
        reference: board.v_reg,
        v_knee: chip.switch_knee(),
        i_sat: board.i_sat,
        c_out: boost.c_out * board.c_share,
        g_load: load_conductance(c, &board),
        ..stage(&boost, &chip.parasitics, board.loss_grade)
    };
    let asked = stage.carrying(boost.i_out);
    let true_peak = true_peak(chip, &stage, &asked);
    // Near the limit the simulator's duty can be two points above the closed form's.
    let left = chip.limit_fall().left_at((asked.duty() + 0.02).min(board.d_max));
    let point = Point { board, boost, equations, v_sensed, stage, asked, running: asked, true_peak };
    let point = if left < 1.0 { point.with_limit(left * board.i_lim) } else { point.limited() };
    if chip.i_lim_when_hot.is_empty() { point } else { folded_back(c, point) }
}

fn true_peak(chip: &Chip, stage: &PowerStage, asked: &Cycle) -> f64 {
    // The closed form can be short of the simulator by this much, and more so without a clock.
    let allowance = match (chip.rising_limit(), chip.fixed_off_time) {
        // A quick loop that has started into the limit needs some room to get free of it.
        (Some(_), _) => 1.035,
        (None, Some(_)) => 1.008,
        (None, None) => 1.002,
    };
    // A light load gets fewer pulses, and not smaller ones.
    let least = match chip.sinks().and_then(|sinks| sinks.pfm) {
        _ if asked.t_on == 0.0 => 0.0,
        Some(pfm) => pfm.i_peak.typ,
        None if asked.least_duty() * asked.period < chip.t_on_min.typ => {
            stage.shortest_pulse(chip.t_on_min.typ)
        }
        None => 0.0,
    };
    (allowance * asked.i_peak).max(least)
}

/// With the current limit that is left at the temperature which the load would bring.
fn folded_back(c: &Circuit, point: Point) -> Point {
    // The closed form's heat can be a few per cent short of the simulator's.
    let rise = 1.05 * (heat::junction_temperature(c, &point) - point.board.ta);
    let left = c.chip.limit_left_at(point.board.ta + rise);
    if left < 1.0 { point.with_limit(left * point.boost.i_lim) } else { point }
}

/// The same converter with its losses in place of `eta`, on a clock and with a linear inductor.
pub fn stage(boost: &Boost, parasitics: &Parasitics, loss_grade: f64) -> PowerStage {
    PowerStage {
        v_in: boost.v_in,
        v_out: boost.v_out,
        f: boost.f,
        pacing: Pacing::Clock,
        stretch: None,
        reference: 0.0,
        l: boost.l,
        i_sat: None,
        dcr: boost.dcr,
        r_ds: boost.r_ds,
        v_knee: 0.0,
        diode: boost.diode.graded(loss_grade),
        c_j: boost.diode.capacitance(boost.v_out),
        c_sw: parasitics.c_sw.typ,
        t_edge: parasitics.t_edge.typ,
        tau_core: parasitics.tau_core.typ,
        c_out: boost.c_out,
        esr: boost.esr,
        g_load: 0.0,
    }
}

#[cfg(test)]
mod tests {
    use crate::design::Corner;
    use crate::{Circuit, Design};

    fn at_each_corner(link: &str) -> impl Iterator<Item = Circuit> {
        Corner::NAMES
            .iter()
            .map(move |corner| Design::from_link(&format!("{link}&corner={corner}")).circuit().unwrap())
    }

    #[test]
    fn the_closed_form_gives_the_simulated_cycle_at_every_corner() {
        for link in [
            "chip=TPS61163A&vin=3.6&leds=7s2p&vf=3&riset=63.4k&l=10u&isat=0.6&esr=0.1",
            "chip=TPS61163A&vin=4.2&leds=6s1p&vf=3&riset=63.4k&l=4.7u",
            "chip=TPS61165&vin=5&leds=3s1p&vf=3.2&rset=0.68&l=10u&esr=0.3&package=WSON",
            "chip=TPS61165&vin=12&leds=9s1p&vf=3.2&rset=10&l=10u",
            "chip=TPS65142&vin=8&leds=10s6p&vf=3.2&riset=61.9k&l=6.8u&isat=1.3",
        ] {
            for circuit in at_each_corner(link) {
                let point = super::at(&circuit, circuit.simulation.corner);
                let (cycle, m) = (point.asked, circuit.simulate().outcome().measurements);
                let context = format!("{}: {cycle:?} against {m:?}", circuit.design().to_link());
                assert!((cycle.i_peak / m.i_l_peak - 1.0).abs() < 0.01, "{context}");
                assert!((point.stage.ripple(&cycle) / m.v_out_ripple - 1.0).abs() < 0.05, "{context}");
                assert!(cycle.least_duty() - 0.003 < m.duty && m.duty < cycle.duty() + 0.003, "{context}");
            }
        }
    }

    #[test]
    fn a_fixed_off_time_gives_the_simulated_frequency_and_peak() {
        let link = "chip=TPS65142&vin=10&leds=10s6p&vf=3.2&riset=61.9k&l=10u&scenario=avdd-steady";
        for more in ["avdd_load=200m&avdd_dcr=0.2", "avdd_load=5m&vgh_load=1m&vgl_load=1m&avdd_freq=low"] {
            for circuit in at_each_corner(&format!("{link}&{more}")) {
                let bias = circuit.bias.as_ref().unwrap();
                let cycle = bias.running(&bias.boost(circuit.simulation.corner));
                let m = circuit.simulate().outcome().measurements;
                let context = format!("{}: {cycle:?} against {m:?}", circuit.design().to_link());
                assert!((cycle.i_peak / m.i_l_peak - 1.0).abs() < 0.03, "{context}");
                assert!(cycle.discontinuous || (cycle.period * m.frequency - 1.0).abs() < 0.01, "{context}");
            }
        }
    }
}
