//! The command as its users run it.

use serde_json::Value;
use std::path::Path;
use std::process::{Command, Output};

const SOUND: &str = "chip=TPS61163A&vin=3.3..4.2&leds=7s2p&vf=3&riset=63.4k&l=10u";
const SHEET: &str = include_str!("../../engine/tests/data/lcd.kicad_sch");

fn run_in(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_boostlight")).args(arguments).current_dir(folder).output().unwrap()
}

fn json(arguments: &[&str], code: i32) -> Value {
    let output = run_in(Path::new("."), &[arguments, &["--json"]].concat());
    assert_eq!(output.status.code(), Some(code), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn assert_keys(object: &Value, keys: &str) {
    assert!(keys.split(' ').all(|key| !object[key].is_null()), "{keys} in {object}");
}

#[test]
fn check_prints_figures_in_base_units_and_findings_with_fixes() {
    let report = json(&["check", &format!("https://example.org/#v=1&{SOUND}&cout_v=25")], 1);
    for column in ["typical", "worst"] {
        assert_keys(
            &report[column],
            "i_led i_out v_out duty i_dc i_pp i_peak i_lim i_out_max v_ripple ovp_headroom",
        );
    }
    assert!((report["typical"]["i_led"].as_f64().unwrap() - 0.019966).abs() < 1e-6);
    let finding = &report["findings"][0];
    assert_keys(finding, "message source fix part");
    assert_eq!(
        [&finding["rule"], &finding["severity"], &finding["apply"]["cout_v"]],
        ["capacitor-voltage", "error", "50"]
    );
}

#[test]
fn check_says_what_a_pass_rests_on() {
    let report = json(&["check", &format!("{SOUND}&designators=C2:C7")], 0);
    let rating = report["conditions"]
        .as_array()
        .unwrap()
        .iter()
        .find(|condition| condition["key"] == "cout_v")
        .unwrap();
    assert_eq!(
        [&report["verdict"], &rating["part"], &rating["message"]],
        ["conditional", "C7", "C7 is rated for 40 V or more"]
    );
    let text = String::from_utf8(run_in(Path::new("."), &["check", SOUND]).stdout).unwrap();
    assert!(
        text.contains("It passes if:") && text.contains("C2 is rated for 40 V or more (cout_v)"),
        "{text}"
    );
}

#[test]
fn check_prints_each_stress_with_a_link_to_its_run() {
    let report = json(&["check", "chip=TPS61165&vin=5&leds=9s1p&vf=3.2&rset=10&l=22u&isat=0.37"], 0);
    let stress = report["stresses"].as_array().unwrap().iter().find(|stress| stress["part"] == "L1").unwrap();
    assert_eq!((&stress["rating"], &stress["typical"]["scenario"]), (&0.37.into(), &"open-all".into()));
    let run = json(&["sim", stress["typical"]["link"].as_str().unwrap()], 0);
    assert_eq!(run["events"].as_array().unwrap().last().unwrap()["kind"], "latched-off");
    assert!(
        report["findings"].as_array().unwrap().iter().any(|finding| finding["rule"] == "fault-saturation")
    );
}

#[test]
fn an_imported_sheet_passes_check_only_when_it_is_whole_and_sound() {
    let folder = tempfile::tempdir().unwrap();
    let checked = |sheet: &[u8], with: &str| {
        std::fs::write(folder.path().join("sheet"), sheet).unwrap();
        let design = run_in(folder.path(), &["import", "sheet", "--with", with]).stdout;
        std::fs::write(folder.path().join("design.toml"), design).unwrap();
        let output = run_in(folder.path(), &["check", "design.toml"]);
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    };
    let (code, report) = checked(SHEET.as_bytes(), "panel_v=19.2");
    assert!(code == 1 && report.contains("D7"), "{report}");
    assert_eq!(checked(SHEET.replace("MBR0530", "MBR0540").as_bytes(), "panel_v=19.2").0, 0);
    assert_eq!(checked(SHEET.as_bytes(), "ta=25").0, 2);
    assert_eq!(checked(b"(kicad_sch", "panel_v=19.2").0, 2);
    assert_eq!(checked(&run_in(folder.path(), &["kicad", SOUND]).stdout, "ta=25").0, 0);

    let sound = SHEET.replace("MBR0530", "MBR0540");
    for (from, to) in
        [("(at 120 80 0) (mirror y)", "(at 120 80 0)"), ("\"1u\"", "\"${C}\""), ("\"220n\"", "\"DNP\"")]
    {
        let (code, report) = checked(sound.replace(from, to).as_bytes(), "panel_v=19.2");
        assert!(code == 1 && report.contains("error wiring-"), "{to}: {report}");
    }

    let found = json(&["import", "../engine/tests/data/lcd.kicad_sch"], 0);
    assert_keys(&found, "link unstated remarks");
    assert_eq!((&found["missing"][0], &found["found"][0]["designator"]), (&"panel_v".into(), &"IC4".into()));
}

#[test]
fn the_exit_code_tells_sound_from_warned_from_bad_input() {
    let warned = format!("{SOUND}&cout=4.7u");
    for (arguments, code, complaint) in [
        (vec!["check", SOUND, "--deny-warnings"], 0, ""),
        (vec!["check", SOUND, "--deny-unknown"], 1, ""),
        (vec!["check", &warned], 0, ""),
        (vec!["check", &warned, "--deny-warnings"], 1, ""),
        (vec!["check", "chip=TPS61163A&l=4.7"], 2, "l: 4.7 H is outside"),
        (vec!["check", "absent.toml"], 2, "absent.toml"),
        (vec!["sim", SOUND, "--stop", "1000"], 2, "stop: 1 ks is outside 1 µs to 2 s"),
        (vec!["sim", SOUND, "--scenario", "avdd-steady"], 2, "scenario:"),
        (vec!["sim", SOUND, "--csv", "absent/out.csv"], 2, "absent/out.csv"),
        (vec!["suggest", "vin=3..4.2&leds=7s2p&vf=3"], 2, "current: is required"),
        (vec!["suggest", "vin=3.3&leds=3s13p&vf=3.3", "--current", "40m"], 1, ""),
        (vec!["easyscale", "encode", "--chip", "TPS65142", "--code", "1"], 2, "no EasyScale"),
        (vec!["easyscale", "encode", "--chip", "TPS61165", "--code", "1", "--rate", "400k"], 1, "bit-timing"),
    ] {
        let output = run_in(Path::new("."), &arguments);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(code) && errors.contains(complaint), "{arguments:?}: {errors}");
    }
}

#[test]
fn sim_prints_measurements_and_events() {
    let report = json(&["sim", SOUND, "--scenario", "open-all", "--stop", "3m"], 0);
    assert_keys(
        &report["measurements"],
        "duty i_l_mean i_l_peak i_l_min i_out v_out v_out_ripple efficiency led_efficiency",
    );
    let last = report["events"].as_array().unwrap().last().unwrap();
    assert_keys(last, "time message");
    assert_eq!((&last["kind"], &report["stop"]), (&"latched-off".into(), &0.003.into()));
}

#[test]
fn a_suggested_link_passes_check() {
    let found = json(&["suggest", "vin=3..4.2&leds=7s2p&vf=3", "--current", "20m"], 0);
    json(&["check", found["designs"][0]["link"].as_str().unwrap(), "--deny-unknown"], 0);
}

#[test]
fn what_encode_writes_decode_reads() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("sent.vcd");
    std::fs::write(
        &file,
        run_in(folder.path(), &["easyscale", "encode", "--chip", "tps61165", "--code", "7", "--rfa"]).stdout,
    )
    .unwrap();
    let frame = &json(&["easyscale", "decode", file.to_str().unwrap(), "--chip", "TPS61165"], 0)["frames"][0];
    assert_eq!((&frame["code"], &frame["rfa"], &frame["valid"]), (&7.into(), &true.into(), &true.into()));
    assert!((frame["time"].as_f64().unwrap() - 660e-6).abs() < 1e-9);
}

/// The contents of a page's code blocks in one language.
fn blocks<'a>(page: &'a str, language: &str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn the_examples_in_the_manual_and_the_help_run() {
    let (root, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."), tempfile::tempdir().unwrap());
    let paths = std::fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    let pages: Vec<String> = paths
        .filter(|path| path.extension().is_some_and(|e| e == "md"))
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect();
    let mut count = 0;
    let mut succeeds = |arguments: &[&str]| {
        let output = run_in(folder.path(), arguments);
        assert!(
            output.status.success() && !output.stdout.is_empty(),
            "{arguments:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        count += 1;
        output.stdout
    };
    for design in pages.iter().flat_map(|page| blocks(page, "toml")) {
        std::fs::write(folder.path().join("backlight.toml"), design).unwrap();
        succeeds(&["check", "backlight.toml"]);
    }
    pages
        .iter()
        .flat_map(|page| blocks(page, "text"))
        .filter(|text| text.starts_with("#v="))
        .for_each(|link| _ = succeeds(&["check", link]));
    std::fs::write(folder.path().join("lcd.kicad_sch"), SHEET.replace("MBR0530", "MBR0540")).unwrap();
    let help = String::from_utf8(run_in(folder.path(), &["--help"]).stdout).unwrap();
    for line in pages.iter().flat_map(|page| blocks(page, "sh")).chain([help.as_str()]).flat_map(str::lines) {
        if let Some(command) = line.trim().strip_prefix("boostlight ") {
            for stage in command.split(" >").next().unwrap().split(" | boostlight ") {
                let word = |word| if word == "-" { "piped" } else { str::trim_matches(word, '\'') };
                let printed = succeeds(&stage.split(' ').map(word).collect::<Vec<_>>());
                std::fs::write(folder.path().join("piped"), printed).unwrap();
            }
        }
    }
    assert!(count >= 18, "only {count} examples were found");
}

#[test]
fn check_takes_a_board_as_a_file_or_a_folder() {
    let folder = tempfile::tempdir().unwrap();
    let write = |path: &str, text: &str| std::fs::write(folder.path().join(path), text).unwrap();
    std::fs::create_dir(folder.path().join("pcb")).unwrap();
    write("pcb/main.kicad_sch", r#"(kicad_sch (sheet (property "Sheetfile" "../lcd.kicad_sch")))"#);
    write("lcd.kicad_sch", &SHEET.replace("(at 120 80 0) (mirror y)", "(at 120 80 0)"));
    for board in ["pcb/main.kicad_sch", "."] {
        let output = run_in(folder.path(), &["check", board, "--with", "panel_v=19.2", "--json"]);
        let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(
            (output.status.code(), &report["findings"][0]["rule"]),
            (Some(1), &"wiring-reversed".into())
        );
        assert_eq!(report["board"]["found"][0]["designator"], "IC4");
        let without = run_in(folder.path(), &["check", board]);
        let said = String::from_utf8(without.stderr).unwrap();
        assert!(
            without.status.code() == Some(2) && said.contains("D7") && said.contains("--with: panel_v"),
            "{said}"
        );
    }
}

#[test]
fn pwm_gives_the_window_the_levels_and_the_firmware() {
    let report = json(&["pwm", SOUND], 0);
    assert_eq!(report["window"], serde_json::json!([10e3, 100e3]));
    assert_eq!(report["levels"].as_array().unwrap().last().unwrap()["duty"], 1.0);
    assert_keys(&report["usual_signals"][0], "name frequency source outcome taken");

    let slow = run_in(Path::new("."), &["pwm", &format!("{SOUND}&pwm_freq=490"), "--for", "c"]);
    assert!(String::from_utf8_lossy(&slow.stdout).contains("#define BACKLIGHT_PWM_HZ 25000UL"));
    assert!(String::from_utf8_lossy(&slow.stderr).contains("does not take 490 Hz"));

    let unknown = "chip=custom&chip_vfb=0.3&chip_fsw=1M&vin=5&leds=6s1p&vf=3.2&rset=15&l=10u";
    let refused = run_in(Path::new("."), &["pwm", unknown]);
    assert_eq!(refused.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&refused.stderr).contains("chip_pwm"));
}
