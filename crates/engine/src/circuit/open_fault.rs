//! How far an open string drives the inductor and the output, from cycle averages. The search cannot wait
//! for the simulator, so it chooses parts by these bounds. A test holds them to the simulated stresses.

use super::Circuit;
use super::board::Board;
use super::point::Point;
use crate::catalog::chips::{Column, Overvoltage, OvpAction, Protection};
use crate::circuit::{board, clamp, dimmed, point};
use crate::design::Corner;
use crate::support::units::round_up;
use boostlight_kernel::devices::bisect;
use boostlight_kernel::power_stage::{Cycle, PowerStage};

/// The output's rise is followed in this many steps.
const STEPS: u32 = 6;
/// Allowances for what the averages leave out: on the peak for the swing from cycle to cycle, and on the
/// rise of the command for the loop's lag.
const PEAK_ALLOWANCE: f64 = 1.14;
const RISE_ALLOWANCE: f64 = 1.3;

/// At least the highest values that a fault brings.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reach {
    pub i_l: f64,
    pub v_out: f64,
}

/// The voltage at which the output of the worst board stays with its LEDs open: the chip's own, or the Zener's.
/// `None` where neither is known.
pub(crate) fn lasting_output(c: &Circuit) -> Option<f64> {
    let held = clamp::when_open(c, Corner::Fault).map(|held| round_up(held.v_out, 3));
    // A Zener above the threshold takes the sparse pulses of a chip that creeps on.
    let zener = c.clamp.map_or(f64::INFINITY, |zener| round_up(zener.volts * (1.0 + clamp::TOLERANCE), 3));
    let own = c.chip.open_output().high().min(zener.max(c.chip.v_ovp.high()));
    held.or(c.chip.v_ovp.is_stated().then_some(own))
}

/// The same, where a custom chip's stand-in will do.
pub(crate) fn output_to_withstand(c: &Circuit) -> f64 {
    lasting_output(c).unwrap_or(c.chip.open_output().high())
}

/// Whether the output passes a rating only at a limit that is assumed.
pub(crate) fn is_assumed_past(c: &Circuit, rating: f64) -> bool {
    let open = c.chip.open_output();
    let known = match (open.assumes(Column::Max), open.assumes(Column::Typ)) {
        (false, _) => open.high(),
        (true, false) => open.typ,
        (true, true) => c.chip.v_ovp.high(),
    };
    rating >= known && clamp::when_open(c, Corner::Fault).is_none()
}

/// With every string open or with one, at each end of the input range, at worst case.
pub(crate) fn reach(c: &Circuit) -> Reach {
    let at = |vin: f64| point::solve(c, Board { vin, ..board::at(c, Corner::Fault) });
    let (low, high) = (at(c.vin_min), at(c.vin_max));
    // Strings on one sense resistor keep the loop closed as long as one is left.
    let one_open = (c.strings > 1 && c.chip.sinks().is_some()).then_some((&low, c.strings - 1));
    let faults = [(&low, 0), (&high, 0)].into_iter().chain(one_open);
    faults.fold(Reach::default(), |most, (point, lit)| {
        let i_l = peak_with_strings_left(c, point, lit);
        Reach { i_l: most.i_l.max(i_l), v_out: most.v_out.max(output_reach(c, point, i_l)) }
    })
}

/// About how long sparse pulses take to lift the output from the threshold to where it settles.
pub(crate) fn creeping_time(c: &Circuit, board: Board) -> f64 {
    let Some(creep) = c.chip.creep() else { return 0.0 };
    let stage = point::solve(c, board).stage;
    let i_peak = (0.8 * board.vin * board.d_max / (board.f * board.l)).min(board.i_lim);
    let power = 0.5 * board.l * i_peak * i_peak / creep.interval.typ;
    0.5 * stage.c_out * (board.v_open.powi(2) - board.v_ovp.powi(2)) / power
}

/// More than the output can reach before the protection stops pulses of a peak current.
pub(crate) fn output_reach(c: &Circuit, point @ Point { board, stage, .. }: &Point, i_peak: f64) -> f64 {
    let sensed_drop = if c.chip.senses_switch_node() { stage.diode.voltage(0.5 * i_peak) } else { 0.0 };
    let (cycles, threshold) = match c.chip.protection {
        Protection::OpenLed { cycles, .. } => (f64::from(cycles) + 1.0, board.v_ovp - sensed_drop),
        Protection::Overvoltage(Overvoltage { action: OvpAction::Latch { cycles }, .. }) => {
            (f64::from(cycles), board.v_ovp - sensed_drop)
        }
        Protection::SwitchLatch | Protection::Overvoltage(_) => (1.0, board.v_ovp - sensed_drop),
        Protection::OutputClamp(_) => (1.0, board.v_ovp + c.chip.dial().map_or(0.0, |dial| dial.v_step.typ)),
    };
    let each_cycle = i_peak * (board.vin / board.v_ovp).min(1.0) / stage.f;
    let last = 0.5 * stage.l * i_peak * i_peak / (board.v_ovp - board.vin).max(1.0);
    let crept = if c.chip.creep().is_some() { board.v_open } else { 0.0 };
    let zener = clamp::reach(c, point);
    let stopped = threshold.min(zener) + cycles * each_cycle / stage.c_out;
    stopped.max(crept.min(zener)) + last / stage.c_out + stage.esr * i_peak
}

fn peak_with_strings_left(c: &Circuit, point: &Point, lit: u32) -> f64 {
    let Point { board, stage, .. } = point;
    let load = board.i_led * f64::from(lit);
    let v_end = if lit == 0 { board.v_ovp } else { board.v_ovp.min(stage.v_out + board.v_ovp_ifb) };
    let cycle = match c.chip.dial() {
        // Each step of the dial is taken in about half of the time until the next.
        Some(dial) => PowerStage { v_out: v_end, ..*stage }
            .carrying(load + 2.0 * stage.c_out * dial.v_step.typ / dial.t_step.typ),
        None => cycle_after_windup(c, point, load, v_end),
    };
    // The loop of a chip that is compensated inside is quick enough to reach the limit at once.
    // Nor does anything stop a loop whose Zener hides the fault from it.
    let is_quick = stage.stretch.is_some() || c.chip.rising_limit().is_some();
    let peak = if cycle.stalled || c.clamp.is_some() || is_quick {
        f64::INFINITY
    } else {
        PEAK_ALLOWANCE * cycle.i_peak.max(point.true_peak)
    };
    let past_limit = board.vin * dimmed::shortest_on_time(c, board) / stage.l;
    peak.min(board.i_lim + past_limit)
}

/// With its feedback gone the amplifier raises the current command at a steady rate, until the output
/// has risen: `command(I, V) = command₀ + rate·t`, where `C·dV/dt = I − load`.
fn cycle_after_windup(
    c: &Circuit,
    Point { board, stage, asked, .. }: &Point,
    load: f64,
    v_end: f64,
) -> Cycle {
    let control = &c.chip.control;
    let amplifier = (control.gm.typ * board.v_reg).min(control.i_source.typ);
    let rate = RISE_ALLOWANCE * control.gain.typ * amplifier / c.c_comp;
    let jump = control.gain.typ * amplifier * control.r_comp.map_or(0.0, |r| r.typ);
    let mut command = asked.i_peak + control.slope.typ * asked.t_on + jump;
    let (rise, mut cycle) = ((v_end - stage.v_out).max(0.0) / f64::from(STEPS), *asked);
    for step in 1..=STEPS {
        let stage = PowerStage { v_out: stage.v_out + rise * f64::from(step), ..*stage };
        let before = cycle.i_out;
        // The geometric mean of the surplus errs toward a longer time, and so a higher peak.
        let reached =
            |i_out: f64| command + rate * stage.c_out * rise / ((before - load) * (i_out - load)).sqrt();
        let is_below = |ln_surplus: f64| {
            let tried = stage.carrying(load + ln_surplus.exp());
            // The ringing leaves the on-time open. The longest is the slowest, and the shortest peaks highest.
            let t_on = tried.t_on - if step == STEPS { tried.t_ringing } else { 0.0 };
            let needed = tried.i_peak + control.slope.typ * t_on;
            !tried.stalled && needed < reached(tried.i_out)
        };
        cycle = stage.carrying(load + bisect(-9.0, 1.0, 9, is_below).exp());
        command = reached(cycle.i_out);
    }
    cycle
}

#[cfg(test)]
mod tests {
    use crate::checks::rules;
    use crate::{Chip, Design, Severity, Stressed};
    use rand::{Rng, SeedableRng};

    #[test]
    fn the_bounds_lie_a_little_above_the_simulated_stresses() {
        let count = std::env::var("PROOF_DESIGNS").map_or(48, |text| text.parse::<usize>().unwrap() / 20);
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(7);
        let (mut excesses, mut chips) = (Vec::new(), Chip::all().iter().cycle());
        while excesses.len() < count {
            let chip = chips.next().unwrap();
            let mut between = |low: f64, high: f64| low * (high / low).powf(rng.random());
            let vin = between(chip.vin.min, 0.7 * chip.vin.max);
            let link = format!(
                "chip={}&vin={vin}..{}&leds={:.0}s{:.0}p&vf=3&l={}&cout={}&isat={}",
                chip.name,
                1.3 * vin,
                between(3.0, 10.0),
                between(1.0, chip.sink_count().max(2).into()),
                between(chip.l.min, chip.l.max),
                between(chip.c_out.min, chip.c_out.max),
                between(1.0, 4.0)
            );
            let most = if chip.sinks().is_some() { 0.025 } else { 0.1 };
            let circuit =
                Design::from_link(&link).design.with_led_current(between(0.005, most)).circuit().unwrap();
            if rules::objections(&circuit).all().any(|finding| finding.severity != Severity::Note) {
                continue;
            }
            let (reach, stresses) = (super::reach(&circuit), circuit.stresses());
            let worst = |what| stresses.iter().find(|stress| stress.what == what).unwrap().worst.value;
            let (i_l, v_out) = (worst(Stressed::InductorCurrent), worst(Stressed::CapacitorVoltage));
            let context = format!("{reach:?} against {i_l} A, {v_out} V: {}", circuit.design().to_link());
            assert!(reach.i_l >= i_l && reach.v_out >= v_out, "{context}");
            excesses.push(reach.i_l / i_l);
        }
        excesses.sort_by(f64::total_cmp);
        assert!(excesses[excesses.len() / 2] < 1.3, "{excesses:?}");
    }
}
