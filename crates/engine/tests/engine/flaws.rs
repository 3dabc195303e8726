//! Asks the simulator whether a design works.

use crate::draws::{chops, parameter};
use crate::*;
use boostlight_engine::Key;
use boostlight_engine::sim::{Signal, Steady};

pub const CORNERS: [&str; 6] = ["typical", "worst", "high-f", "high-l", "high-l-f", "light"];
/// How far the simulated current may fall short of what the corner sets.
const CURRENT: f64 = 0.01;
/// The share of full scale that counts as dark.
const DARK: f64 = 2e-3;

/// Of a triangle between the simulated peak and valley, or of one that rests at zero for a while.
pub fn inductor_rms(outcome: &Outcome) -> f64 {
    let m = outcome.measurements;
    match m.i_l_min > 0.0 {
        true => m.i_l_mean.hypot((m.i_l_peak - m.i_l_min) / 12f64.sqrt()),
        false => (2.0 / 3.0 * m.i_l_peak * m.i_l_mean).sqrt(),
    }
}

fn saturates(outcome: &Outcome) -> bool {
    outcome.i_sat.is_some_and(|i_sat| outcome.measurements.i_l_peak > 1.005 * i_sat)
}

/// What one run shows to be wrong, if anything, at full brightness.
fn flaw(circuit: &Circuit, corner: &str) -> Option<String> {
    let run = circuit.simulate();
    let (outcome, m) = (run.outcome(), run.outcome().measurements);
    let strings = f64::from(circuit.arrangement().1);
    let (typical, worst) = figure(circuit, "i_led_full");

    let set = strings
        * match corner {
            "typical" => typical,
            "light" => circuit.dimming_plan().by_duty.last().unwrap().band.unwrap().0,
            _ => worst,
        };
    let limit = |key: Key| circuit.design().spelling(key).map(|_| value_of(circuit, key));
    match outcome.steady.unwrap() {
        Steady::Overloaded | Steady::LatchedOff | Steady::Off if m.i_out < (1.0 - CURRENT) * set => {
            Some("current".into())
        }
        // Ripple that uses up the sinks' headroom costs a little current too.
        _ if m.i_out < (1.0 - 2.0 * CURRENT) * set => Some("current".into()),
        _ if limit(Key::RippleMax).is_some_and(|most| m.v_out_ripple > most) => Some("ripple".into()),
        _ if saturates(outcome) => Some("saturation".into()),
        _ if circuit.number(Key::IRms).is_some_and(|most| inductor_rms(outcome) > 1.02 * most) => {
            Some("heating".into())
        }
        _ if m.t_j > parameter(circuit.driver(), "Junction temperature").1 + 1.0 => {
            Some(format!("{} °C", m.t_j))
        }
        _ => None,
    }
    .map(|flaw: String| {
        format!(
            "{flaw}: {:?}, {} of {set} A, ripple {}, peak {}",
            outcome.steady, m.i_out, m.v_out_ripple, m.i_l_peak
        )
    })
}

fn value_of(circuit: &Circuit, key: Key) -> f64 {
    let in_form: f64 = circuit.form_text(key).unwrap().parse().unwrap();
    if key.input().form_unit().starts_with('m') { 1e-3 * in_form } else { in_form }
}

fn ends(design: &str) -> Vec<String> {
    circuit(design, "").design().spelling(Key::Vin).unwrap().split("..").map(String::from).collect()
}

/// The design at each corner and each end of its input range.
pub fn everywhere<'a>(
    design: &'a str,
    corners: &'a [&str],
    changes: &'a str,
) -> impl Iterator<Item = (&'a str, Circuit)> {
    corners.iter().flat_map(move |&corner| {
        ends(design)
            .into_iter()
            .map(move |vin| (corner, circuit(design, &format!("{changes}&corner={corner}&sim_vin={vin}"))))
    })
}

fn dimmed_flaw(circuit: &Circuit, corner: &str) -> Option<String> {
    let m = circuit.simulate().outcome().measurements;
    let duty = match circuit.driver().protocol().zip(circuit.design().number(Key::Code)) {
        Some((protocol, code)) => protocol.share(code as u16),
        None => value_of(circuit, Key::Duty) / 100.0,
    };
    let (typical, worst) = figure(circuit, "i_led_full");
    // SNVSA40B Figure 5-1: FB starts from 9.7 mV.
    let floor = if circuit.driver() == chip("TPS61169") { 9.7 / 204.0 } else { 0.0 };
    let share = duty + floor * (1.0 - duty);
    let set = f64::from(circuit.arrangement().1) * share * if corner == "typical" { typical } else { worst };
    // The TPS61165's amplifier loses 0.3 mV of its reference, and a chopped load the start of each pulse.
    let is_off = match chops(circuit.driver()) {
        // The rules give a figure for a typical board, and promise a quarter of what the duty asks for on the worst.
        true if corner == "typical" => {
            let told = f64::from(circuit.arrangement().1) * figure(circuit, "i_led_real").0;
            let is_nominal = circuit.number(Key::VinNom) == circuit.number(Key::SimVin);
            // The chip acts at its clock's edges, so one pulse of the signal may be a cycle longer than the next.
            let cycle = circuit.number(Key::PwmFreq).unwrap()
                / parameter(circuit.driver(), "Switching frequency f_S").0;
            is_nominal && (m.i_out - told).abs() > (0.05 + cycle / duty) * told.max(set)
        }
        true => m.i_out < 0.2 * set,
        false => (m.i_out / set - 1.0).abs() > 2.0 * CURRENT + 0.002 / duty,
    };
    let ripples = circuit.design().spelling(Key::RippleMax).is_some()
        && m.v_out_ripple > value_of(circuit, Key::RippleMax);
    (is_off || ripples).then(|| format!("dimmed: {} of {set} A, ripple {}", m.i_out, m.v_out_ripple))
}

/// The output starts from rest, so that no charge left in the capacitor lights the LEDs.
fn dark_flaw(circuit: &Circuit) -> Option<String> {
    let lit = circuit.simulate().outcome().measurements.i_out / f64::from(circuit.arrangement().1);
    (lit > DARK * figure(circuit, "i_led_full").0).then(|| format!("shut down: {lit} A"))
}

pub fn start_flaw(circuit: &Circuit) -> Option<String> {
    let run = circuit.simulate();
    if let Some(latch) = run.outcome().events.iter().find(|event| event.kind == "latched-off") {
        return Some(format!("start-up: latched off at {} s", latch.time));
    }
    // The current limit has no slope compensation, and can hold a converter that has once run into it.
    let (lit, set) = (
        run.outcome().measurements.i_out,
        f64::from(circuit.arrangement().1) * figure(circuit, "i_led_full").1,
    );
    let is_short = |amps: f64| amps < (1.0 - 2.0 * CURRENT) * set;
    // A dialled output may still be stepping about its goal.
    let lasting = || f64::from(run.view(&[Signal::Load], 40e-3, 60e-3, 1).traces[0].1[0].mean);
    (is_short(lit) && is_short(lasting())).then(|| format!("start-up: ends at {lit} of {set} A"))
}

/// With one string at the lowest V_F and the others at the highest, a named LED stays within its 35 mA.
fn sharing_flaw(circuit: &Circuit) -> Option<String> {
    let run = circuit.simulate();
    let (from, to) = (1e3 * run.outcome().measured_from, 1e3 * run.outcome().stop);
    let fullest = f64::from(span(&run, Signal::Led(1), from, to).mean);
    (fullest > (1.0 + CURRENT) * 0.035).then(|| format!("sharing: {fullest} A"))
}

/// With the panel unplugged the output stays within the capacitor's rating.
fn open_flaw(circuit: &Circuit) -> Option<String> {
    let run = circuit.simulate();
    let highest = f64::from(span(&run, Signal::Output, 0.0, 1e3 * run.outcome().stop).max);
    (highest > 1.002 * circuit.number(Key::COutV)?).then(|| format!("unplugged: {highest} V"))
}

fn avdd_flaw(circuit: &Circuit) -> Option<String> {
    let (outcome, rail) = (circuit.simulate().outcome().clone(), &circuit.dividers()[0]);
    let m = outcome.measurements;
    (saturates(&outcome) || !(0.995 * rail.min..1.005 * rail.max).contains(&m.v_out))
        .then(|| format!("AVDD: {} V, peak {}", m.v_out, m.i_l_peak))
}

pub fn flaws(design: &str) -> Vec<String> {
    let located = |circuit: &Circuit, flaw: Option<String>| {
        flaw.map(|flaw| format!("{flaw}\n    {}", circuit.design().to_link()))
    };
    let full = everywhere(design, &CORNERS, "sim_light=full")
        .filter_map(|(corner, c)| located(&c, flaw(&c, corner)));
    let dimmed =
        everywhere(design, &CORNERS[..2], "").filter_map(|(corner, c)| located(&c, dimmed_flaw(&c, corner)));
    let plain = circuit(design, "");
    let nominal = plain.number(Key::VinNom).unwrap();
    let chopped = chops(plain.driver()).then(|| circuit(design, &format!("sim_vin={nominal}")));
    let chopped = chopped.and_then(|c| located(&c, dimmed_flaw(&c, "typical")));
    let unplugged = everywhere(design, &["typical"], "sim_light=full&scenario=open-all")
        .filter(|_| plain.design().spelling(Key::COutV).is_some())
        .filter_map(|(_, c)| located(&c, open_flaw(&c)));
    let shut_down =
        everywhere(design, &["typical", "worst", "light"], "scenario=startup&events=0:disable&stop=0.3m");
    let started = everywhere(design, &["worst"], "sim_light=full&scenario=startup&stop=60m")
        .filter_map(|(_, c)| located(&c, start_flaw(&c)));
    let shared = everywhere(design, &["mismatch"], "sim_light=full")
        .filter(|_| plain.design().spelling(Key::Led).is_some())
        .filter_map(|(_, c)| located(&c, sharing_flaw(&c)));
    let rails = (CORNERS[..5].iter().filter(|_| plain.has_bias_supplies()))
        .map(|corner| circuit(design, &format!("scenario=avdd-steady&corner={corner}")))
        .filter_map(|c| located(&c, avdd_flaw(&c)));
    full.chain(dimmed)
        .chain(chopped)
        .chain(started)
        .chain(unplugged)
        .chain(shared)
        .chain(rails)
        .chain(shut_down.filter_map(|(_, c)| located(&c, dark_flaw(&c))))
        .collect()
}
