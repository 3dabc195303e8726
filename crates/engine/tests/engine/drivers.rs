//! The generated drivers, compiled, run against a recording pin, and decoded.

use crate::easyscale::{rules, taken};
use crate::*;
use boostlight_engine::easyscale::{Decoding, Language, Mode, Waveform, decode, driver, driver_at_rate};
use std::cell::RefCell;
use std::process::Command;

/// The generator's output, compiled with the tests; `manual.rs` keeps the files current.
mod nine_bit {
    include!("../drivers/tps61163a.rs");
}
mod five_bit {
    include!("../drivers/tps61165.rs");
}

/// Every level upward, off, and on again.
fn levels(top: u8) -> Vec<u8> {
    (1..=top).chain([0, 0, 255]).collect()
}

fn heard(chip: &Chip, held: &[(bool, u32)]) -> Decoding {
    let lengths = held
        .chunk_by(|a, b| a.0 == b.0)
        .map(|run| run.iter().map(|(_, microseconds)| f64::from(*microseconds) * 1e-6).sum());
    decode(chip, &Waveform::from_levels(held[0].0, lengths)).unwrap()
}

fn check(chip: &Chip, top: u8, held: &[(bool, u32)]) -> Decoding {
    let decoding = heard(chip, held);
    let (codes, protocol) = (taken(&decoding), chip.protocol().unwrap());
    assert_eq!(rules(&decoding), Vec::<&str>::new());
    assert_eq!(codes.len(), usize::from(top) + 1);
    assert!(
        codes[0] > 0
            && codes[..top.into()].is_sorted_by(|a, b| a < b)
            && codes.ends_with(&[protocol.top_code(); 2])
    );
    // Half of full lightness is 18.4 % of the luminance.
    assert_near(protocol.share(codes[usize::from(top) / 2 - 1]), 0.184, 0.06);
    assert_eq!(decoding.modes.iter().filter(|change| change.1 == Mode::EasyScale).count(), 2);
    decoding
}

fn run_c(source: &str, top: u8) -> Vec<(bool, u32)> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("easyscale.c"), source).unwrap();
    std::fs::write(folder.path().join("recorder.c"), include_str!("../drivers/recorder.c")).unwrap();
    let flags = [
        "-std=c99",
        "-Wall",
        "-Wextra",
        "-Wconversion",
        "-pedantic",
        "-Werror",
        "easyscale.c",
        "recorder.c",
        "-o",
        "board",
    ];
    assert!(Command::new("cc").args(flags).current_dir(&folder).status().unwrap().success());
    let output = Command::new(folder.path().join("board"))
        .args(levels(top).iter().map(u8::to_string))
        .output()
        .unwrap();
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(|line| (line.starts_with('1'), line[2..].parse().unwrap()))
        .collect()
}

/// The pin's level, and what it has held.
#[derive(Default)]
struct Recorder(RefCell<(bool, Vec<(bool, u32)>)>);

impl embedded_hal::digital::ErrorType for &Recorder {
    type Error = std::convert::Infallible;
}

impl embedded_hal::digital::OutputPin for &Recorder {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.0.borrow_mut().0 = false;
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        self.0.borrow_mut().0 = true;
        Ok(())
    }
}

impl embedded_hal::delay::DelayNs for &Recorder {
    fn delay_ns(&mut self, nanoseconds: u32) {
        let (level, held) = &mut *self.0.borrow_mut();
        held.push((*level, nanoseconds / 1000));
    }
}

fn run_rust(recorder: &Recorder, top: u8, mut set: impl FnMut(u8)) -> Vec<(bool, u32)> {
    for level in levels(top) {
        set(level);
        embedded_hal::delay::DelayNs::delay_ms(&mut &*recorder, 20);
    }
    recorder.0.take().1
}

#[test]
fn the_c_and_rust_drivers_send_the_same_clean_commands() {
    let recorder = Recorder::default();
    let mut nine = nine_bit::Backlight::new(&recorder, &recorder).unwrap();
    let nine = run_rust(&recorder, nine_bit::LEVELS, |level| nine.set(level).unwrap());
    let mut five = five_bit::Backlight::new(&recorder, &recorder).unwrap();
    let five = run_rust(&recorder, five_bit::LEVELS, |level| five.set(level).unwrap());
    for (chip, top, rust) in
        [(chip("TPS61163A"), nine_bit::LEVELS, nine), (chip("TPS61165"), five_bit::LEVELS, five)]
    {
        assert_eq!(
            check(chip, top, &run_c(&driver(chip, Language::C).unwrap(), top)),
            check(chip, top, &rust)
        );
    }
}

#[test]
fn a_driver_survives_the_overrun_that_it_states_and_no_more() {
    let chip = chip("TPS61165");
    for (source, overrun) in [
        (driver(chip, Language::C), 118),
        (driver_at_rate(chip, Language::C, 40e3), 8),
        (driver_at_rate(chip, Language::C, 2.5e3), 56),
    ] {
        let source = source.unwrap();
        assert!(source.contains(&format!("up to {overrun} us")), "{source}");
        let held = run_c(&source, 16);
        let slowed = |slow: &dyn Fn(usize, u32) -> u32| -> Vec<(bool, u32)> {
            held.iter().enumerate().map(|(index, &(level, time))| (level, slow(index, time))).collect()
        };
        for every in 1..=3 {
            check(chip, 16, &slowed(&|index, time| time + if index % every == 0 { overrun } else { 0 }));
        }
        let too_slow = slowed(&|index, time| time + if index % 3 == 0 { overrun + 2 } else { 0 });
        assert!(!rules(&heard(chip, &too_slow)).is_empty());
        if overrun > 61 {
            // A 32,768 Hz timer rounds up to whole ticks, and may add one.
            check(
                chip,
                16,
                &slowed(&|index, time| {
                    ((f64::from(time) / 30.52).ceil() * 30.52) as u32 + 31 * (index as u32 % 2)
                }),
            );
        }
    }
    assert!([1.7e3, 200e3].iter().all(|&rate| driver_at_rate(chip, Language::Rust, rate).is_err()));
}
