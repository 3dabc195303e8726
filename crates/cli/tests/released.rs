//! Flags and JSON fields that were released must stay. `released.txt` lists them, and only ever grows:
//! at a release, `RELEASE=1 cargo test --test released` adds the new ones.

use serde_json::Value;
use std::collections::BTreeSet;
use std::process::Command;

const DUAL: &str = "chip=TPS61163A&vin=3.3..4.2&leds=5s1p&vf=3&riset=63.4k&l=4.7u&cout_v=25";
const SENSE: &str = "chip=TPS61165&vin=5&leds=3s1p&vf=3.2&rset=1.1&l=10u";
const PANEL: &str = "chip=TPS65142&vin=9..13&leds=10s6p&vf=3.2&riset=61.9k&l=10u&bias=on";
const OVERLOADED: &str = "chip=TPS61163A&vin=2.7&leds=10s2p&vf=3.2&riset=43k&l=1u&isat=0.3";
const DISCONTINUOUS: &str =
    "chip=TPS65142&vin=12&leds=10s1p&vf=3.2&riset=300k&l=4.7u&avdd_load=1m&vgh_load=0&vgl_load=0";

/// Between them these runs print every field.
const RUNS: &[&[&str]] = &[
    &["check", DUAL],
    &["check", SENSE],
    &["check", PANEL],
    &["check", OVERLOADED],
    &["check", DISCONTINUOUS],
    &["sim", DUAL],
    &["sim", OVERLOADED],
    &["sim", SENSE, "--scenario", "startup"],
    &["suggest", "vin=3..4.2&leds=7s2p&vf=3", "--current", "20m"],
    &["suggest", "vin=12&leds=13s1p&vf=3.2", "--current", "20m"],
    &["suggest", "vin=3..4.2&leds=6s2p&vf=3&height_max=1m", "--current", "30m"],
    &["import", "../engine/tests/data/lcd.kicad_sch"],
    &["import", "../engine/tests/data/phone.net"],
    &["easyscale", "decode", "../engine/tests/data/sigrok.vcd", "--chip", "TPS61165"],
    &["easyscale", "encode", "--chip", "TPS61163A", "--code", "1"],
    &["easyscale", "encode", "--chip", "TPS61163A", "--code", "1", "--rate", "1M"],
];

fn output(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_boostlight")).args(arguments).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

fn add_flags(command: &[&str], found: &mut BTreeSet<String>) {
    let help = output(&[command, &["--help"]].concat());
    let section = |heading: &str| {
        let lines = help.lines().skip_while(|line| *line != heading).skip(1);
        lines.take_while(|line| line.is_empty() || line.starts_with(' ')).map(str::trim).collect::<Vec<_>>()
    };
    for line in section("Options:").into_iter().filter(|line| line.starts_with('-')) {
        let flag = line.split("  ").next().unwrap();
        found.insert(format!("{} {flag}", [&["boostlight"], command].concat().join(" ")));
    }
    for name in section("Commands:").into_iter().filter_map(|line| line.split_whitespace().next()) {
        if name != "help" {
            add_flags(&[command, &[name]].concat(), found);
        }
    }
}

fn add_fields(path: String, value: &Value, found: &mut BTreeSet<String>) {
    match value {
        Value::Null => {}
        // The keys of `apply` are a design's, and depend on the advice.
        Value::Object(_) if path.ends_with(".apply") => _ = found.insert(path + ": object"),
        Value::Object(fields) => {
            fields.iter().for_each(|(name, field)| add_fields(format!("{path}.{name}"), field, found))
        }
        Value::Array(items) => items.iter().for_each(|item| add_fields(format!("{path}[]"), item, found)),
        Value::Bool(_) => _ = found.insert(path + ": boolean"),
        Value::Number(_) => _ = found.insert(path + ": number"),
        Value::String(_) => _ = found.insert(path + ": text"),
    }
}

#[test]
fn released_flags_fields_and_columns_stay() {
    let mut present = BTreeSet::new();
    add_flags(&[], &mut present);
    for run in RUNS {
        let json = serde_json::from_str(&output(&[run, &["--json"][..]].concat())).unwrap();
        add_fields(run[0].into(), &json, &mut present);
    }
    let bom = output(&["bom", SENSE]);
    let columns = bom.trim_start_matches('\u{feff}').lines().next().unwrap().split(',').enumerate();
    present.extend(columns.map(|(place, name)| format!("bom column {place}: {name}")));

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released.txt");
    let released = std::fs::read_to_string(path).unwrap();
    let gone: Vec<&str> = released.lines().filter(|line| !present.contains(*line)).collect();
    assert!(gone.is_empty(), "these were released and must stay: {gone:#?}");
    if std::env::var_os("RELEASE").is_some() {
        std::fs::write(path, present.into_iter().map(|line| line + "\n").collect::<String>()).unwrap();
    }
}
