//! The backlight among its neighbours: the supply, the ear and the eye.

use crate::*;
use boostlight_engine::{Example, Flicker, Key, Stress, Stressed};

fn stress(circuit: &Circuit, what: Stressed) -> Stress {
    circuit.stresses().into_iter().find(|stress| stress.what == what).unwrap()
}

fn finding(circuit: &Circuit, rule: &str) -> Option<Finding> {
    all_findings(circuit).into_iter().find(|finding| finding.rule == rule)
}

#[test]
fn the_steady_supply_current_is_the_simulated_one_and_the_rule_turns_at_it() {
    for base in [DUAL, SENSE, SIX, FIXED_OFF, BIPOLAR, PT4103] {
        let worst = stress(&circuit(base, ""), Stressed::SupplySteady).worst;
        let run = worst.run_of(circuit(base, "").design()).circuit().unwrap().simulate();
        assert_near(worst.value, run.outcome().measurements.i_in, 0.03);
        let with = |share: f64| {
            severity(&circuit(base, &format!("supply_i={}", share * worst.value)), "supply-current")
        };
        assert_eq!(with(0.999), Some(Severity::Error), "{base}");
        assert_ne!(with(1.001), Some(Severity::Error), "{base}");
    }
}

#[test]
fn the_warning_turns_at_the_highest_surge_of_the_table_and_its_capacitor_cures_it() {
    for (base, changes) in [(SENSE, "rset=10"), (PT4103, "duty=0.3"), (DUAL, "")] {
        let of_supply =
            circuit(base, changes).stresses().into_iter().filter(|it| it.what.key() == Key::SupplyI);
        let highest = of_supply.map(|stress| stress.worst.value).fold(0.0, f64::max);
        let with = |share: f64| circuit(&link(base, changes), &format!("supply_i={}", share * highest));
        assert_eq!(finding(&with(1.001), "supply-current"), None, "{base}");
        let found = finding(&with(0.95), "supply-current").unwrap();
        assert_eq!((found.severity, found.changes()[0].0), (Severity::Warning, Key::CIn), "{found:?}");
        assert_eq!(finding(&found.fixed(with(0.95).design()).circuit().unwrap(), "supply-current"), None);
    }
}

#[test]
fn no_capacitor_is_offered_for_a_current_that_lasts() {
    // Unplugged, the chip runs on into the Zener at its current limit.
    let clamped = circuit(DUAL, "leds=5s2p&clamp_v=22&supply_i=0.4");
    let found = finding(&clamped, "supply-current").unwrap();
    assert!(found.message.contains("unplugged"), "{found:?}");
    assert!(found.remedies().iter().all(|remedy| remedy.changes().iter().all(|(key, _)| *key != Key::CIn)));
}

/// With the converter at rest the LEDs drain C: `dV/dt = −I/C`, with `I` falling by e for each `N·n·V_T`. After a
/// time far longer than `C·N·n·V_T / I` they are dark, whatever their curve.
#[test]
fn slowly_chopped_light_is_fully_modulated_at_the_signal_s_frequency() {
    for (base, frequency) in [(SIX, 200.0), (PT4103, 100.0), (MP3302, 200.0)] {
        let swing = circuit(base, &format!("pwm_freq={frequency}Hz&duty=0.3")).swing();
        assert_eq!((swing.frequency, swing.flicker()), (Some(frequency), Flicker::BeyondLowRisk));
        assert!(swing.modulation > 0.97 && swing.is_audible(), "{swing:?}");
    }
}

/// A burst lifts the output by its ripple, and the load takes that charge away again: `f ≈ I / (C·ΔV)`.
#[test]
fn bursts_come_as_often_as_the_load_drains_their_charge() {
    let dimmed = circuit(DUAL, "duty=0.01&cout=2.2u&cout_derate=0");
    let swing = dimmed.swing();
    assert!(swing.is_bursting && swing.is_audible(), "{swing:?}");
    assert_near(swing.frequency.unwrap(), 0.4e-3 / (2.2e-6 * swing.ripple), 0.08);
    assert!(finding(&dimmed, "audible-ripple").unwrap().message.contains("bursts"));
    assert_eq!(finding(&dimmed, "flicker"), None);
}

#[test]
fn filtered_dimming_has_neither_note() {
    for (base, changes) in
        [(SENSE, "pwm_freq=7k&duty=0.5"), (DUAL, "duty=0.3"), (FIXED_OFF, "duty=0.1"), (SENSE, "code=20")]
    {
        let dimmed = circuit(base, changes);
        assert_eq!(
            [finding(&dimmed, "audible-ripple"), finding(&dimmed, "flicker")],
            [None, None],
            "{changes}"
        );
    }
}

#[test]
fn the_notes_speak_only_where_the_map_says_that_they_may() {
    for &chip in Chip::all() {
        let mut design = Example::circuit_for(Some(chip)).design().clone();
        [Key::Dim, Key::Code].into_iter().for_each(|key| design.remove(key));
        for frequency in [500.0, 2.9e3, 3e3, 19.9e3, 20e3] {
            let swing = circuit(&design.to_link(), &format!("pwm_freq={frequency}Hz&duty=0.6")).swing();
            let [may_whine, may_flicker] = chip.may_be_noticed(frequency);
            let context = format!("{} {frequency} {swing:?}", chip.name());
            assert!(may_whine || !swing.is_audible() || swing.is_bursting, "{context}");
            assert!(may_flicker || swing.flicker() == Flicker::NoEffect, "{context}");
        }
    }
}

#[test]
fn the_defaults_of_common_firmware_meet_the_datasheet_s_limits() {
    let signals = circuit(SENSE, "").dimming_plan().usual_signals;
    // 2.5 ms is half a period at 200 Hz, and 160 µs four fifths of one at 5 kHz.
    assert!(signals[0].outcome.starts_with("Shuts down up to 49 %"), "{signals:?}");
    assert!(signals[4].outcome.starts_with("May enter EasyScale up to 19 %"), "{signals:?}");
    assert!(signals.iter().all(|signal| !signal.is_taken));
    let taken = circuit(MP3302, "").dimming_plan().usual_signals.into_iter().map(|signal| signal.is_taken);
    assert_eq!(taken.collect::<Vec<_>>(), [true, true, true, true, false]);
}
