//! Links and files.

use crate::generate::{circuits, config, text_from};
use crate::*;
use boostlight_engine::sim::EventRow;
use boostlight_engine::{Input, Key};
use proptest::prelude::*;

fn problems(link: &str) -> String {
    Design::from_link(link).circuit().unwrap_err().to_string()
}

#[test]
fn a_chip_offers_only_the_events_that_can_happen_to_it() {
    for (chip, lacking) in [
        ("TPS61163A", &["open-feedback"][..]),
        ("TPS61165", &["ground", "open-feedback"]),
        ("TPS61169", &["code", "ground", "open-feedback"]),
        ("TPS65142", &["code"]),
    ] {
        let offered = EventRow::spelling(&EventRow::to_follow(&[], Chip::named(chip).unwrap())).unwrap();
        let offered: Vec<_> = offered.split(';').filter_map(|event| event.split(':').nth(1)).collect();
        let left_out = boostlight_engine::sim::EVENT_KINDS.iter().filter(|kind| !offered.contains(&kind.0));
        assert_eq!(left_out.map(|kind| kind.0).collect::<Vec<_>>(), lacking, "{chip}");
    }
}

#[test]
fn a_link_stays_readable_and_is_found_in_a_whole_address() {
    let design = Design::from_link("https://example.org/a?b=c#CHIP=tps61163a&vin=3 to 4.2 V&leds=10S2P&vf=3&riset=63k4&l=4,7%C2%B5H&l_tol=20%").complete().unwrap();
    assert_eq!(
        design.to_link(),
        "v=1&chip=TPS61163A&vin=3..4.2&leds=10s2p&vf=3&riset=63.4k&l=4.7u&l_tol=0.2"
    );
    for range in ["3-4.2 V", "3V–4.2V", "3,0..4,2", "3e0-42e-1"] {
        assert_eq!(circuit(DUAL, &format!("vin={range}")).design().spelling(Key::Vin).unwrap(), "3..4.2");
    }
}

#[test]
fn the_view_in_a_link_or_file_is_no_part_of_the_design() {
    let plain = Design::from_link(DUAL).complete().unwrap();
    let link = format!("{DUAL}&view=scope&traces=sw,i_l&zoom=0.001..0.002&cursors=nonsense&topic=rules");
    assert_eq!(Design::from_link(&link).complete().unwrap(), plain);
    for file in [link, plain.to_toml() + "view = \"scope\"\n"] {
        assert_eq!(Design::from_file(file.as_bytes()).complete().unwrap(), plain);
    }
}

#[test]
fn bad_input_names_the_key_and_the_cause() {
    for (changes, message) in [
        ("l=4.7", "l: 4.7 H is outside 470 nH to 220 µH; did you mean 4.7u?"),
        ("l=4.7uF", "l: “4.7uF” is in F, but this value is in H; write, for example, 4.7 µH"),
        ("riset=63,400", "riset: “63,400” is ambiguous: write 63400 or 63.400"),
        ("l_tol=30", "l_tol: 3000 % is outside 0 % to 60 %; did you mean 30%?"),
        ("isatt=1", "isatt: is not a key; did you mean isat?"),
        ("rset=1", "rset: does not apply to the TPS61163A; did you mean riset?"),
        ("vin=4.2..3", "vin: “4.2..3” does not fit: write the lower end first"),
        ("leds=0s2p", "leds: 0s2p is outside 1s1p to 40s64p"),
        ("vf_max=2.9", "vf_max: 2.9 V is below the typical V_F, 3 V"),
        ("stop=3", "stop: 3 s is outside 1 µs to 2 s; did you mean 3m?"),
        ("events=1m:open:3", "events: “String 3 opens at 1 ms” cannot happen: the design has 2 strings"),
        (
            "leds=7s1p&events=1m:open:3",
            "events: “String 3 opens at 1 ms” cannot happen: the design has 1 string",
        ),
        ("l=10u&l=22u", "l: is given twice, with different values"),
        (
            "designators=L9:L3",
            "designators: write one of U1, L1, D1, C1, C2, C3, R1, DZ1 before each of the board's own, as in L1:L3;C2:C12/C13",
        ),
        ("v=2", "v: format version 2 is newer than this release, which reads version 1"),
    ] {
        assert_eq!(problems(&link(DUAL, changes)), message);
    }
    assert_eq!(
        problems("chip=TPS61165&vin=5"),
        "leds: is required\nrset: is required\nvf: is required\nl: is required"
    );
    assert_eq!(problems(&"a".repeat(70_000)).lines().next(), Some("link: is larger than the limit of 64 kB"));
}

#[test]
fn a_damaged_link_opens_what_it_can() {
    let (circuit, problems) =
        Design::from_link("chip=TPS61165&vin=9..16&leds=8s&vf=abc&rset=10&vin_nom=30&colour=red").repaired();
    let mut names: Vec<&str> = problems.iter().map(|problem| &*problem.name).collect();
    names.sort_unstable();
    assert_eq!(names, ["colour", "l", "vf", "vin_nom"]);
    assert_eq!(circuit.design().to_link(), "v=1&chip=TPS61165&vin=9..16&leds=8s1p&vf=3.2&rset=10&l=10u");
}

#[test]
fn files_from_windows_editors_read_the_same() {
    let text = "# Écran\r\nChip = \"tps61163a\"\r\nVIN = [3.3, 4.2]\r\nLEDs = '7S2P'\r\nvf = 3\r\nriset = 63_400\r\nL = \"10 µH\"\r\n";
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(order).collect::<Vec<u8>>()
    };
    let ansi: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let shortcut = format!("https://example.org/#{DUAL}\r\n").into_bytes();
    for bytes in [
        text.into(),
        format!("\u{feff}{text}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        ansi,
        shortcut,
    ] {
        assert_eq!(Design::from_file(&bytes).circuit().unwrap(), circuit(DUAL, ""));
    }
}

#[test]
fn a_broken_line_is_named_and_the_rest_is_read() {
    let reading = Design::from_file(b"chip = \"TPS61165\"\nl = 4.7u\nindutor = \"x\"\nvf = 3\n");
    let messages: Vec<String> = reading.problems.iter().map(ToString::to_string).collect();
    assert_eq!(
        messages,
        [
            "line 2: not valid TOML; put the value in plain quotes: l = \"4.7u\"",
            "indutor: is not a key; did you mean inductor?"
        ]
    );
    assert_eq!(reading.design.to_link(), "v=1&chip=TPS61165&vf=3");
}

/// What a design means: the value in force of every hardware key, and the run that it asks for.
fn meaning(circuit: &Circuit) -> String {
    let keys = circuit.hardware_keys().chain([
        Key::Scenario,
        Key::Corner,
        Key::SimVin,
        Key::SimLight,
        Key::Stop,
        Key::Slope,
        Key::Events,
        Key::Name,
        Key::Notes,
        Key::Designators,
    ]);
    keys.filter_map(|key| Some(format!("{} = {}\n", key.name(), circuit.shown(key)?.escape_debug())))
        .collect()
}

#[test]
fn links_and_files_of_format_1_keep_their_meaning() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/format-1");
    let mut keys_seen = Vec::new();
    for path in std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().unwrap() != "meaning")
    {
        let circuit = Design::from_file(&std::fs::read(&path).unwrap()).circuit().unwrap();
        let now = meaning(&circuit);
        if std::env::var_os("UPDATE").is_some() && !path.with_extension("meaning").exists() {
            std::fs::write(path.with_extension("meaning"), &now).unwrap();
        }
        // A later release may add keys; it may not change or drop one.
        for line in std::fs::read_to_string(path.with_extension("meaning")).unwrap().lines() {
            assert!(now.lines().any(|found| found == line), "{path:?} no longer means {line}:\n{now}");
        }
        keys_seen.extend(circuit.design().keys());
    }
    let unseen: Vec<&str> =
        Input::all().iter().filter(|input| !keys_seen.contains(&input.key())).map(Input::name).collect();
    assert!(unseen.is_empty(), "no fixture has {unseen:?}");
}

const PIECES: &[&str] = &[
    "chip=",
    "TPS61165",
    "TPS65142",
    "custom",
    "chip_vfb=",
    "chip_ovp=",
    "vin=",
    "leds=",
    "vf=",
    "l=",
    "riset=",
    "events=",
    "vf_points=",
    "code=",
    "v=",
    "name=",
    "panel_v=",
    "panel_i=",
    "inductor=",
    "capacitor=",
    "cout=",
    "±",
    " max",
    "(",
    "/",
    "GRM21",
    "4R7M",
    "50V",
    "&",
    "&",
    "=",
    "#",
    "%",
    "\n",
    "\"",
    "[",
    "]",
    " = ",
    "..",
    "-",
    "e",
    "e-400",
    "1",
    "4.7",
    "99999999999",
    "u",
    "µ",
    "k",
    "s",
    "p",
    ",",
    ":",
    ";",
    "@",
    "open",
    "short",
    " ",
    "Ω",
    "３",
];

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn any_design_survives_a_link_a_file_and_the_form(circuit in circuits(), name in "\\PC{1,20}", notes in "[a-z&=#%+\"\\\\\n\t<]{1,40}") {
        let mut design = circuit.design().clone();
        design.set(Key::Name, &name).unwrap();
        design.set(Key::Notes, &notes).unwrap();
        prop_assert_eq!(&Design::from_link(&design.to_link()).complete().unwrap(), &design);
        prop_assert_eq!(&Design::from_file(design.to_toml().as_bytes()).complete().unwrap(), &design);
        for key in circuit.design().keys() {
            let retyped = design.edited(key, &design.form_text(key).unwrap()).unwrap();
            prop_assert_eq!(retyped.spelling(key), design.spelling(key));
        }
    }

    #[test]
    fn no_text_panics_a_parser_and_the_page_always_gets_a_circuit(text in text_from(PIECES)) {
        for reading in [Design::from_link(&text), Design::from_link(&format!("{DUAL}&{text}")), Design::from_file(text.as_bytes())] {
            let (circuit, _) = reading.repaired();
            prop_assert!(Design::from_link(&circuit.design().to_link()).circuit().is_ok());
        }
        for input in Input::all() {
            if let Err(problem) = Design::default().edited(input.key(), &text) {
                prop_assert!(problem.to_string().starts_with(input.name()));
            }
        }
    }
}

#[test]
fn numbers_are_set_and_read_in_base_units_and_checked_like_text() {
    let mut design = Design::from_link(DUAL).design;
    design.set_number(Key::L, 6.8e-6).unwrap();
    design.set_range(Key::Vin, 3.0, 4.5).unwrap();
    assert_eq!((design.number(Key::L), design.range(Key::Vin)), (Some(6.8e-6), Some((3.0, 4.5))));
    for (key, value) in [(Key::L, 6.8), (Key::L, f64::NAN), (Key::Code, 1.5), (Key::Chip, 1.0)] {
        assert_eq!(design.set_number(key, value).unwrap_err().key, Some(key));
    }
    let circuit = design.circuit().unwrap();
    assert_eq!((design.number(Key::Eta), circuit.number(Key::Eta)), (None, Some(0.8)));
    assert_near(circuit.figure("v_out").unwrap().typical.unwrap().value(), 21.09, 1e-9);
    assert!(circuit.figure("avdd").is_none());
}
