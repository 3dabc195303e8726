//! `boostlight pwm`.

use crate::arguments::Firmware;
use crate::output::{pretty, table};
use crate::{Error, Report, input};
use boostlight_engine::Key;
use boostlight_engine::Unit::{Amp, Fraction, Hertz, Second};
use boostlight_engine::analysis::{DimmingPlan, PwmSetup, UsualSignal};
use boostlight_engine::sim::Swing;
use serde_json::{Value, json};

pub fn pwm(design: &str, firmware: Option<Firmware>, as_json: bool) -> Result<Report, Error> {
    let circuit = input::read_design(design)?.circuit()?;
    circuit
        .driver()
        .recommended_pwm()
        .ok_or(Error::NoPwm("chip_pwm: the custom chip's PWM range is needed"))?;
    let plan = circuit.dimming_plan();
    let no_light = Error::NoPwm("no duty dims this design's LEDs: `boostlight check` says why");
    let setup = plan.setup.as_ref().ok_or(no_light)?;
    let given = circuit.number(Key::PwmFreq).unwrap_or(setup.frequency);
    if given != setup.frequency {
        let [given, taken] = [given, setup.frequency].map(|frequency| Hertz.show_short(frequency));
        eprintln!(
            "note: pwm_freq: the chip does not take {given} at every duty, so the levels are for {taken}"
        );
    }
    let text = match firmware {
        Some(Firmware::Linux) => setup.device_tree(),
        Some(Firmware::C) => setup.c_header(),
        None if as_json => pretty(&to_json(&plan, setup)),
        None => to_text(&plan, setup, given),
    };
    Ok(Report::new(text, []))
}

fn to_json(plan: &DimmingPlan, setup: &PwmSetup) -> Value {
    let swing = |(duty, swing): &(f64, Swing)| {
        json!({
            "duty": duty,
            "share": swing.share,
            "frequency": swing.frequency,
            "ripple": swing.ripple,
            "audible": swing.is_audible(),
            "modulation": swing.modulation,
            "flicker": swing.flicker().label(),
        })
    };
    let usual = |it: &UsualSignal| json!({ "name": it.name, "frequency": it.frequency, "source": it.source, "outcome": it.outcome, "taken": it.is_taken });
    json!({
        "window": [setup.window.0, setup.window.1],
        "recommended": setup.recommended,
        "frequency": setup.frequency,
        "lowest_duty": setup.lowest_duty,
        "start_time": setup.start_time,
        "off_time": setup.off_time,
        "levels": setup.levels.iter().map(|it| json!({ "duty": it.duty, "current": it.current })).collect::<Value>(),
        "swings": plan.swings.iter().map(swing).collect::<Value>(),
        "usual_signals": plan.usual_signals.iter().map(usual).collect::<Value>(),
    })
}

fn to_text(plan: &DimmingPlan, setup: &PwmSetup, swept_at: f64) -> String {
    let usual = |it: &UsualSignal| [it.name.clone(), Hertz.show_short(it.frequency), it.outcome.clone()];
    let swing = |(duty, swing): &(f64, Swing)| {
        let [frequency, ripple, modulation] = swing.in_words();
        [Fraction.show_short(*duty), Fraction.show(swing.share), frequency, ripple, modulation]
    };
    let head =
        [&format!("duty at {}", Hertz.show_short(swept_at)), "current", "swing", "ripple", "modulation"];
    format!(
        "{}\nThe dimmest level is {} a string. The LEDs are lit after {}.\n\n{}\n{}\nFor firmware, add --for linux or --for c.\n",
        setup.summary(),
        Amp.show(setup.levels.first().map_or(0.0, |level| level.current)),
        Second.show_short(setup.start_time),
        table(plan.usual_signals.iter().map(usual)),
        table([head.map(String::from)].into_iter().chain(plan.swings.iter().map(swing)))
    )
}
