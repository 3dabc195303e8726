//! The chips that are not TI's, against their datasheets.

use crate::*;
use boostlight_engine::analysis::Latitude;
use boostlight_engine::{Key, PartlyKnown, PwmEffect, kicad};

const CAT4238: &str = "chip=CAT4238&vin=5&leds=8s1p&vf=3.2&rset=15&l=47u&cout=220n";
const AP3031: &str = "chip=AP3031&vin=5&leds=3s4p&vf=3.2&rset=2.49&l=6.8u";
const AP3019A: &str = "chip=AP3019A&vin=3.6&leds=4s1p&vf=3.2&rset=10&l=22u";

fn typed(text: &str) -> Design {
    circuit(SENSE, "").design().edited(Key::Chip, text).unwrap()
}

#[test]
fn the_fitted_losses_meet_the_makers_curves() {
    for name in ["AP3019A", "AP3031", "CAT4237", "CAT4238", "MP3302", "PT4101", "PT4103"] {
        let error = |reading: &bench::Reading| {
            ((reading.read)(&circuit(&reading.link, "").simulate()) - reading.measured).abs()
        };
        let errors: Vec<f64> = bench::efficiency_of(name).iter().map(error).collect();
        let mean = errors.iter().sum::<f64>() / errors.len() as f64;
        assert!(mean < 1.0 && errors.iter().all(|&error| error < 2.5), "{name}: {errors:?}");
    }
}

#[test]
fn ti_s_chips_come_first() {
    let is_ti = |chip: &&Chip| chip.maker() == "Texas Instruments";
    assert_eq!((Chip::all().iter().copied().take_while(is_ti).count(), Chip::all().len()), (9, 18));
}

#[test]
fn an_open_cat4238_keeps_switching_and_settles_above_its_threshold() {
    // Its table: OVP at 40 V, and an open output at 43, 45 and 48 V.
    for (corner, volts) in [("typical", 45.0), ("fault", 48.0)] {
        let run = circuit(CAT4238, &format!("scenario=open-all&corner={corner}&stop=0.3")).simulate();
        assert_eq!(event_time(run.outcome(), "latched-off"), None);
        assert_near(run.outcome().measurements.v_out, volts, 0.03);
    }
    let is_sound = |ratings: &str| {
        all_findings(&circuit(CAT4238, ratings)).iter().all(|finding| finding.severity == Severity::Note)
    };
    assert_eq!(["cout_v=50&diode_vr=60", "cout_v=44", "diode_vr=44"].map(is_sound), [true, false, false]);
}

#[test]
fn a_clamp_lights_the_panel_again_and_a_latch_waits_for_the_supply() {
    let lit_after = |base: &str, events: &str| {
        let run =
            circuit(base, &format!("events=0.1m:open:all;3m:reconnect:all{events}&stop=15m")).simulate();
        run.outcome().measurements.i_out > 0.009
    };
    assert!(lit_after(AP3031, ""));
    let (toggled, cycled) = (";4m:disable;8m:enable", ";4m:vin:0;8m:vin:5");
    assert_eq!(["", toggled, cycled].map(|events| lit_after(PT4103, events)), [false, false, true]);
}

#[test]
fn a_chopped_converter_loses_its_soft_start_from_each_pulse() {
    let share = |signal: &str| {
        let dimmed = circuit(PT4103, signal);
        let (told, full) = (figure(&dimmed, "i_led_real").0, figure(&dimmed, "i_led_full").0);
        assert!((dimmed.simulate().outcome().measurements.i_out - told).abs() < 0.005 * full, "{signal}");
        told / full
    };
    // Its soft start takes 200 µs, which is 2 % of a period at 100 Hz, and all of a pulse at 20 kHz.
    assert!((0.47..0.53).contains(&share("pwm_freq=100&duty=0.5")));
    assert!(share("pwm_freq=1k&duty=0.05") < 0.025);
    assert!(share("pwm_freq=20k&duty=0.5") < 0.005);
    let dark = circuit(PT4103, "pwm_freq=20k&duty=0.5").findings();
    assert!(dark[0].severity == Severity::Error && dark[0].message.contains("too fast to light"), "{dark:?}");
    assert_eq!(chip("PT4103").pwm_effect(1e3, 0.1), Some(PwmEffect::CutShort));
}

#[test]
fn the_figure_for_a_chip_that_rides_through_short_lows_is_what_a_long_run_gives() {
    for design in [
        "chip=AP3032&vin=3.7&leds=3s2p&vf=3&rset=5.7&l=10u&cout=3.4u&pwm_freq=3.5k&duty=0.085",
        "chip=PT4101&vin=4&leds=2s1p&vf=2.8&rset=13&l=10u&cout=2u&pwm_freq=33k&duty=0.05",
        "chip=PT4110&vin=3.4&leds=6s3p&vf=3.1&rset=5.1&l=6.8u&cout=4.7u&pwm_freq=450&duty=0.11",
    ] {
        let long = circuit(design, "stop=0.1");
        let told = f64::from(long.arrangement().1) * figure(&long, "i_led_real").0;
        assert_near(told, long.simulate().outcome().measurements.i_out, 0.02);
    }
}

#[test]
fn a_diode_inside_the_chip_is_neither_bought_nor_drawn() {
    let inside = circuit(AP3019A, "");
    assert_eq!([&inside, &circuit(AP3031, "")].map(|it| it.bom_csv().contains("\nD1,")), [false, true]);
    assert!(inside.conditions().iter().all(|condition| condition.key.part() != "D1"));
    let with = Design::from_link("vin=3.6&leds=4s1p&vf=3.2").design;
    let read = kicad::import(inside.kicad_sheet().as_bytes(), None, &with).unwrap();
    assert!(format!("{read:?}").contains("AP3019A") && !inside.kicad_sheet().contains("\"D1\""));
}

#[test]
fn an_order_code_names_the_chip_and_its_package() {
    for (code, name, package) in [
        ("AP3031KTTR-G1", "AP3031", Some("TSOT-23")),
        ("mp3302dd-lf-z", "MP3302", Some("QFN")),
        ("PT4103B23F", "PT4103", None),
    ] {
        let design = typed(code);
        assert_eq!(design.chip(), Some(chip(name)));
        assert!(package.is_none() || design.spelling(Key::Package).as_deref() == package, "{code}");
        assert!(chip(name).is_found_by(code) && !chip("TPS61165").is_found_by(code));
    }
}

#[test]
fn the_chips_for_the_same_pads_come_with_their_resistor() {
    let swaps = circuit(AP3031, "package=SOT-23").swaps();
    let names: Vec<&str> = swaps.iter().map(|swap| circuit(&swap.link, "").driver().name()).collect();
    for fits in ["AP3019A", "AP3032", "PT4101", "PT4103"] {
        assert!(names.contains(&fits), "{names:?}");
    }
    assert!(names.iter().all(|name| !name.starts_with("TPS") && *name != "PT4110"), "{names:?}");
    // 104 mV in place of 200 mV.
    let changes = swaps.iter().find(|swap| swap.order_code == "PT4103B23F").unwrap().changes.join("; ");
    for change in ["1.3 Ω (was 2.49 Ω)", "latches at 30 V (was clamps at 17.5 V)", "1 kHz"] {
        assert!(changes.contains(change), "{changes}");
    }
    // Its board has no pads for a diode.
    assert_eq!(circuit(AP3019A, "").swaps(), []);
}

#[test]
fn suggestions_keep_to_the_design_s_maker_while_it_has_a_chip_that_works() {
    let makers = |design: &str, all_makers: bool| {
        let mut latitude = Latitude::default();
        latitude.all_makers = all_makers;
        let found = Design::from_link(design).design.suggest_with(None, latitude).unwrap();
        let mut makers: Vec<String> =
            found.designs.iter().map(|found| circuit(&found.link, "").driver().maker().into()).collect();
        makers.sort();
        makers.dedup();
        makers
    };
    assert_eq!(makers(AP3019A, false), [chip("AP3019A").maker()]);
    assert_eq!(makers(SENSE, false), ["Texas Instruments"]);
    assert!(makers(AP3019A, true).len() > 1);
    // No chip of that maker reaches 32 V.
    let beyond = makers(&link(AP3019A, "leds=10s1p"), false);
    assert!(!beyond.is_empty() && !beyond.contains(&chip("AP3019A").maker().into()));
}

#[test]
fn a_part_that_is_known_in_part_fills_in_that_and_no_more() {
    for part in PartlyKnown::all() {
        let filled =
            typed(&part.name).circuit().unwrap_or_else(|problems| panic!("{}: {problems}", part.name));
        assert_near(filled.design().led_current().unwrap(), 0.2 / 1.1, 0.02);
    }
    let filled = typed("RT9293BGJ6").circuit().unwrap();
    assert_eq!(filled.design().spelling(Key::ChipVfb).unwrap(), "0.3");
    assert!(filled.conditions().iter().any(|condition| condition.key == Key::ChipIlim));
}

#[test]
fn a_copy_has_the_figures_of_its_original() {
    for base in [CAT4238, AP3031, AP3019A, MP3302, PT4103, SENSE] {
        let original = circuit(base, "duty=0.5");
        let copy =
            original.design().edited(Key::ChipLike, original.driver().name()).unwrap().circuit().unwrap();
        assert!(copy.driver().is_custom());
        for name in original.figures().iter().map(|figure| figure.name) {
            assert_eq!(
                format!("{:.6?}", figure(&copy, name)),
                format!("{:.6?}", figure(&original, name)),
                "{base}: {name}"
            );
        }
    }
}

#[test]
fn the_highest_duty_covers_the_simulated_one_closely_however_long_the_node_rings() {
    for (design, most_above) in [
        // It hardly rings, and then it rings for a seventh of the period.
        ("chip=CAT4237&vin=2.94&leds=7s1p&vf=3.08&l=19.2u&dcr=0.31&isat=0.66&rset=37.8", 0.003),
        ("chip=AP3032&vin=2.6&leds=7s1p&vf=3.22&rset=69.07&l=6.71u&dcr=0.23&cout=1u", 0.03),
    ] {
        let by_rule =
            circuit(design, "").margins().into_iter().find(|margin| margin.rule == "max-duty").unwrap();
        let simulated = crate::flaws::CORNERS.map(|corner| {
            circuit(design, &format!("corner={corner}")).simulate().outcome().measurements.duty
        });
        let above = by_rule.value - simulated.into_iter().fold(0.0, f64::max);
        assert!((0.0..most_above).contains(&above), "{design}: {above}");
    }
}
