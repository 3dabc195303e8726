//! Values as their owners write them, in links, files and fields alike.

use crate::*;
use boostlight_engine::{Input, Key};

#[test]
fn each_spelling_fills_its_keys_in_a_link_a_file_and_a_field() {
    let mut wrong = Vec::new();
    for (key, text, meaning) in [
        ("vin", "5V±5%", "vin=4.75..5.25"),
        ("vin", "5 V ±5 %", "vin=4.75..5.25"),
        ("vin", "12 +/- 1.2V", "vin=10.8..13.2"),
        ("vin", "3V3", "vin=3.3"),
        ("vin", "3..3.7..4.2", "vin=3..4.2&vin_nom=3.7"),
        ("vf", "9.3..10.5", "vf=9.9&vf_min=9.3&vf_max=10.5"),
        ("vf", "2.8..3..3.3", "vf=3&vf_min=2.8&vf_max=3.3"),
        ("vf", "28.8±1.8", "vf=28.8&vf_min=27&vf_max=30.6"),
        ("vf", "19.2 V typical, 21 V at most", "vf=19.2&vf_max=21"),
        ("rset", "5.1R 1%", "rset=5.1&r_tol=0.01"),
        ("rset", "10Ω/1%/0.1W", "rset=10&r_tol=0.01&r_power=100m"),
        ("cout", "2.2uF 50V", "cout=2.2u&cout_v=50"),
        ("cout", "4.7uF/35V", "cout=4.7u&cout_v=35"),
        (
            "cout",
            "2.2 µF 50 V X7R 0805 ±20 %",
            "cout=2.2u&cout_v=50&cout_size=0805&cout_type=X7R&cout_tol=0.2",
        ),
        ("cin", "10uF 16V X5R", "cin=10u&cin_v=16"),
        ("l", "10uH/1.4A", "l=10u&isat=1.4"),
        ("l", "10uH/0,3A", "l=10u&isat=0.3"),
        ("l", "1e-5 100m", "l=10u&isat=0.1"),
        ("l", "4,7 µH-0.9 A-150 mΩ", "l=4.7u&isat=0.9&dcr=0.15"),
        ("rset", "10R 1/4W 0603", "rset=10&r_power=250m"),
        ("cout", "1uF,0805,50VDC", "cout=1u&cout_v=50&cout_size=0805"),
        ("pwm_freq", "40000ns", "pwm_freq=25k"),
        ("pwm_freq", "1e+05", "pwm_freq=100k"),
        ("chip", "TPS61165DBVR", "chip=TPS61165&package=SOT-23"),
        ("chip", "tps61165drvtg4", "chip=TPS61165&package=WSON"),
        ("chip", "TPS61165TDBVRQ1", "chip=TPS61165-Q1&package=SOT-23"),
        ("chip", "TPS61163AYFFR", "chip=TPS61163A"),
        ("chip", "TPS61169DCKR", "chip=TPS61169&package=SC70"),
        ("chip", "TPS61161DRVR", "chip=TPS61161&package=WSON"),
        ("package", "SOT-23-6", "package=SOT-23"),
        ("panel_v", "14.0/15.0/16.5V", "panel_v=14..15..16.5"),
        ("panel_v", "8.1-9.9V typ 9.0V", "panel_v=8.1..9..9.9"),
        ("panel_v", "3.0V typical (2.8-3.2V)", "panel_v=2.8..3..3.2"),
        ("panel_v", "~25 V", "panel_v=25"),
        ("panel_v", "30V @ 20 mA", "panel_v=30&panel_i=20m"),
        ("panel_v", "Min. 8.4 Typ. 9.6 Max. 10.5", "panel_v=8.4..9.6..10.5"),
        ("panel_v", "9VDC", "panel_v=9"),
        (
            "panel_v",
            "Forward Voltage VF 8.4 9.6 10.5 V IF=140mA Note 1",
            "panel_v=8.4..9.6..10.5&panel_i=0.14",
        ),
        (
            "panel_v",
            "LED voltage\tVL\tIf = 40 mA, Ta = 25°C\t18\t19.2\t21\tV",
            "panel_v=18..19.2..21&panel_i=40m",
        ),
        ("panel_v", "| Voltage | V_f | – | 19.2 | – | V | (Note 2) |", "panel_v=19.2"),
        ("panel_i", "140 mA typical", "panel_i=0.14"),
        ("panel_i", "80mA max", "panel_i=80m&panel_i_max=80m"),
        ("panel_i", "40-50 mA", "panel_i=45m&panel_i_max=50m"),
        ("panel_i", "20mA x 4", "panel_i=80m"),
        ("panel_i", "4×20 mA", "panel_i=80m"),
        ("panel_i", "typ 40 max 50 mA", "panel_i=40m&panel_i_max=50m"),
        ("panel_i", "Forward current IF - 40 50 mA", "panel_i=40m&panel_i_max=50m"),
        ("rset", "10R||10R", "rset=5"),
        ("duty", "150/255", "duty=0.588235"),
        ("chip_dmax", "85% min", "chip_dmax=0.85+%280.85+min%29"),
    ] {
        let designs = [
            Design::from_link(&format!("{key}={text}")).complete().unwrap(),
            Design::from_file(format!("{key} = \"{text}\"\n").as_bytes()).complete().unwrap(),
            Design::default().edited(Key::named(key).unwrap(), text).unwrap(),
        ];
        let links = designs.iter().map(Design::to_link).filter(|link| *link != format!("v=1&{meaning}"));
        wrong.extend(links.map(|link| format!("{text}: {link}")));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn what_is_not_understood_is_refused_and_never_dropped() {
    for (pair, words) in [
        ("l=10uH 1.4", "as in 2.2uF 50V X7R"),
        ("l=10uH 50V", "as in 2.2uF 50V X7R"),
        ("cout=1uF 5000V", "is outside"),
        ("cout=1uF 50V&cout_v=25", "cout_v: is given twice"),
        ("vin=5±200%", "is outside"),
        ("vf=3.3..3..2.8", "lower end first"),
        ("vf=21 max", "give the typical value too"),
        ("panel_i=40mA per string", "how many strings"),
        ("panel_v=3.2 V per LED", "panel_v: "),
        ("panel_v=9.6 V or so", "panel_v: "),
        ("panel_v=Voltage 18 21 V", "panel_v: "),
        ("panel_v=Forward current - 40 50 mA", "is in A"),
        ("chip=TPS61166DSKR", "Boostlight does not have the TPS61166DSKR"),
    ] {
        let message = Design::from_link(pair).complete().unwrap_err().to_string();
        assert!(message.contains(words) && !message.contains("did you mean TPS"), "{pair}: {message}");
    }
}

#[test]
fn the_example_in_each_refusal_is_read() {
    let mut examples = 0;
    for key in Input::all().iter().map(Input::key) {
        let refusal = Design::default().edited(key, "abc").err().map(|problem| problem.to_string());
        if let Some((_, example)) = refusal.as_ref().and_then(|text| text.split_once("for example, ")) {
            assert!(Design::default().edited(key, example).is_ok(), "{key:?}: {example}");
            examples += 1;
        }
    }
    assert!(examples > 50);
}

#[test]
fn a_small_case_keeps_what_murata_measured() {
    // GRT188R61H105KE13 keeps 0.19 µF of 1 µF at 25 V, and GRM31CR71H475KA12 2.53 µF of 4.7 µF.
    for (capacitor, kept) in [("1uF 50V 0603", 0.19), ("4.7uF 50V 1206", 0.54)] {
        let circuit = circuit(DUAL, &format!("leds=8s2p&vf=3.114&cout={capacitor}"));
        let left = 1.0 - circuit.number(Key::COutDerate).unwrap();
        assert!(left <= kept && left > 0.65 * kept, "{capacitor}: {left}");
    }
}

#[test]
fn a_given_current_comes_before_the_one_at_which_the_voltage_is_stated() {
    for link in ["panel_v=30V @ 20 mA&panel_i=40m", "panel_i=40m&panel_v=30V @ 20 mA"] {
        assert_eq!(Design::from_link(link).complete().unwrap().number(Key::PanelI), Some(0.04));
    }
}

#[test]
fn one_mistake_gives_one_message() {
    for rest in [
        "panel_v=lots&panel_i=40m&l=10u",
        "panle_v=19.2&panel_i=40m&l=10u",
        "panel_v=19.2&panel_i=40mA per string&l=10u",
        "panel_v=19.2&rset=5F&l=10u",
        "leds=6s&vf=3&riset=63.4k&l=10u",
        "leds=6s&led=NSSW009&rset=10&l=10u",
        "leds=6s&vf=3&rset=10&indutor=LPS4018-103ML",
    ] {
        let problems = Design::from_link(&format!("chip=TPS61165&vin=5&{rest}")).circuit().unwrap_err();
        assert_eq!(problems.0.len(), 1, "{rest}: {problems}");
    }
}
