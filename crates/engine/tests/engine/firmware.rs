//! The device-tree overlay and the C header: compiled, read back, and played into the simulator.

use crate::*;
use boostlight_engine::analysis::PwmSetup;
use boostlight_engine::{Example, Key};
use std::process::Command;

const PRINTER: &str = r#"#include <stdio.h>
#include "backlight.h"
int main(void) {
    printf("%lu", BACKLIGHT_PWM_PERIOD_NS);
    for (unsigned level = 0; level < BACKLIGHT_LEVEL_COUNT; level++)
        printf(" %lu", (unsigned long)backlight_ticks(level, BACKLIGHT_DUTY_FULL));
    return 0;
}
"#;

/// Runs a line of the shell in a folder with some files, and returns the numbers that it prints.
fn numbers_from(files: &[(&str, &str)], line: &str) -> Vec<f64> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let output = Command::new("sh").args(["-c", line]).current_dir(&folder).output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).split_whitespace().map(|word| word.parse().unwrap()).collect()
}

/// The frequency and the lit levels' duties, on which the two compiled files must agree.
fn compiled(setup: &PwmSetup) -> (f64, Vec<f64>) {
    let files =
        [("backlight.h", &*setup.c_header()), ("main.c", PRINTER), ("backlight.dtso", &*setup.device_tree())];
    let of_header = numbers_from(&files, "cc -std=c99 -Wall -Wextra -Werror -pedantic main.c && ./a.out");
    let node = "fdtget -t u out.dtbo /fragment@0/__overlay__/backlight";
    let of_tree = format!(
        "dtc -I dts -O dtb -o out.dtbo backlight.dtso && {node} pwms | cut -d' ' -f3 && {node} brightness-levels"
    );
    assert_eq!(of_header, numbers_from(&files, &of_tree));
    assert_eq!((of_header[1], of_header[33]), (0.0, 65535.0));
    (1e9 / of_header[0], of_header[2..].iter().map(|level| level / 65535.0).collect())
}

/// CIE 1976.
fn lightness(share: f64) -> f64 {
    if share > 0.008856 { 116.0 * share.cbrt() - 16.0 } else { 903.3 * share }
}

#[test]
fn each_chip_s_levels_raise_no_warning_and_look_evenly_spaced_on_the_scope() {
    let mut wrong = Vec::new();
    for &chip in Chip::all() {
        let mut design = Example::circuit_for(Some(chip)).design().clone();
        [Key::Dim, Key::Code, Key::Duty, Key::PwmFreq].into_iter().for_each(|key| design.remove(key));
        let setup = design.circuit().unwrap().dimming_plan().setup.unwrap();
        let (frequency, duties) = compiled(&setup);
        assert_eq!(Some(frequency), chip.recommended_pwm());
        let played = |&duty: &f64| {
            let dimmed =
                circuit(&design.to_link(), &format!("pwm_freq={frequency}Hz&duty={}%25", 100.0 * duty));
            let objections = dimmed.objections();
            let warns =
                |it: &&Finding| it.severity != Severity::Note && matches!(it.key, Key::PwmFreq | Key::Duty);
            assert_eq!(objections.iter().find(warns), None, "{} {duty}", chip.name());
            dimmed.simulate().outcome().measurements.i_out
        };
        let currents: Vec<f64> = duties.iter().map(played).collect();
        let seen: Vec<f64> = currents.iter().map(|current| lightness(current / currents[31])).collect();
        let step = (100.0 - seen[0]) / 31.0;
        let off = (0..32)
            .map(|level| (seen[level] - seen[0] - step * level as f64).abs() / step)
            .fold(0.0, f64::max);
        println!("{}: {off:.2} of a step", chip.name());
        if off > 0.5 || !seen.is_sorted() || seen[0] <= 0.0 {
            wrong.push(format!("{}: {seen:.1?}", chip.name()));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_delays_cover_the_start_and_the_datasheet_s_pauses() {
    // The TPS61163A wants 2.5 ms to shut down, and 100 ms before the next start.
    let setup = circuit(DUAL, "").dimming_plan().setup.unwrap();
    assert_near(setup.off_time, 102.5e-3, 1e-9);
    let (run, lit) = (circuit(DUAL, "scenario=startup").simulate(), 1e3 * setup.start_time);
    assert!(
        span(&run, Signal::Load, lit, lit + 0.1).mean > 0.036
            && span(&run, Signal::Load, 0.0, 0.9 * lit).max < 0.036
    );
    assert!(setup.device_tree().contains("enable-gpios"));
}

#[test]
fn a_frequency_that_the_chip_does_not_take_gives_way_to_the_recommended_one() {
    let frequency = |changes: &str| circuit(SENSE, changes).dimming_plan().setup.unwrap().frequency;
    assert_eq!([frequency("pwm_freq=490"), frequency("pwm_freq=10k")], [25e3, 10e3]);
    assert_eq!(circuit(TYPED, "").dimming_plan().setup, None);
}

#[test]
fn a_custom_chip_s_name_stays_in_its_comment() {
    let named = circuit(TYPED, "chip_pwm=5k..30k&chip_name=*/%0A%23error%20x??/");
    assert_eq!(compiled(&named.dimming_plan().setup.unwrap()).0, 25e3);
}
