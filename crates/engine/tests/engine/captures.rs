//! Capture files.

use crate::easyscale::{Driver, LINUX, rules, taken, wave};
use crate::generate::{config, text_from};
use crate::*;
use boostlight_engine::capture::{Capture, CaptureError, MAX_BYTES};
use boostlight_engine::easyscale::{Decoding, Waveform, decode};
use proptest::prelude::*;

fn read(bytes: impl AsRef<[u8]>) -> Result<Decoding, CaptureError> {
    let chip = chip("TPS61163A");
    let capture = Capture::read(bytes.as_ref(), chip, &mut |_| {})?;
    Ok(decode(chip, &capture.waveform(capture.likely_channel(chip))?).unwrap())
}

#[track_caller]
fn assert_clean(bytes: impl AsRef<[u8]>) {
    let decoding = read(bytes).unwrap();
    assert_eq!((taken(&decoding), rules(&decoding)), (vec![300], vec![]));
}

fn sequence(driver: Driver) -> Waveform {
    wave(&[driver.enable(), driver.nine(300)])
}

/// One row for each change, as Saleae writes.
fn changes(row: impl Fn(f64, u8) -> String) -> String {
    let line = sequence(LINUX);
    [0.0]
        .iter()
        .chain(&line.edges)
        .enumerate()
        .map(|(count, &time)| row(time, line.level_after(count).into()))
        .collect()
}

/// One row for each sample.
pub fn samples(line: &Waveform, rate: f64, row: impl Fn(f64, f64) -> String) -> String {
    let level = |time: f64| {
        f64::from(u8::from(line.level_after(line.edges.partition_point(|&edge| edge <= time + 1e-12))))
    };
    (0..(line.end * rate) as u32).map(|n| f64::from(n) / rate).map(|time| row(time, level(time))).collect()
}

#[test]
fn files_that_sigrok_wrote_decode() {
    assert_clean(include_bytes!("../data/sigrok.vcd"));
    assert_clean(include_bytes!("../data/sigrok.csv"));
    assert_clean(include_bytes!("../data/sigrok-changes.csv"));
}

#[test]
fn our_own_vcd_decodes_with_or_without_its_last_newline() {
    let vcd = sequence(LINUX).to_vcd("EN");
    assert_clean(&vcd);
    assert_clean(vcd.trim_end());
    assert_clean(format!("\u{feff}{}", vcd.replace('\n', "\r\n").replace("1!", "z!")));
}

#[test]
fn files_as_people_save_them_read_as_clean_ones() {
    let saleae = format!(
        "Time [s],Channel 0,Channel 1\n{}",
        changes(|time, level| format!("{time:.9},{},{level}\n", u8::from(time > 3.5e-3)))
    );
    let utf16: Vec<u8> = format!("\u{feff}{saleae}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let german = saleae.replace(',', ";").replace('.', ",");
    let titled =
        format!("Board 7, second try\n\n# probe on EN\n{}", saleae.replace("\n0.0034", "\n\n,,\n0.0034"));
    let quoted: String =
        german.lines().map(|line| format!("\"{}\"\r\n", line.replace(';', "\",\""))).collect();
    let microseconds =
        format!("Zeit (µs)\tEN\n{}", changes(|time, level| format!("{:.3}\t{level}\n", time * 1e6 - 3200.0)));
    let with_units = format!(
        "Time,A\n(ms),(mV)\n\n{}",
        changes(|time, level| format!("{:.6},{}\n", time * 1e3, 3300 * u32::from(level)))
    );
    assert_clean(utf16);
    for text in [
        &saleae,
        &german,
        &titled,
        &quoted,
        &microseconds,
        &with_units,
        &saleae.replace('\n', "\r"),
        &saleae[29..].into(),
    ] {
        assert_clean(text);
    }
    assert_near(read(&microseconds).unwrap().frames[0].time, 204e-6, 1e-6);
}

#[test]
fn a_column_of_remarks_is_passed_over() {
    assert_clean(format!("Time [s],EN,Note\n{}", changes(|time, level| format!("{time},{level},seen\n"))));
    assert_clean(format!("Note,Time [s],EN\n{}", changes(|time, level| format!("seen,{time},{level}\n"))));
    let rows = changes(|time, level| format!("{time},{level},\n")).replacen(",\n", ",first\n", 1);
    assert_clean(format!("Time [s],EN,Note\n{}", rows.replacen("0,\n", "0,later\n", 1)));
}

#[test]
fn a_sample_rate_is_read_beside_a_remark_and_inside_a_code_fence() {
    let text = include_str!("../data/sigrok.csv").replace("1 MHz", "1 MHz,,checked");
    assert_clean(format!("```csv\n{text}```\n"));
}

#[test]
fn an_oscilloscope_s_volts_are_thresholded_with_hysteresis() {
    let line = sequence(Driver([150.0, 400.0, 5.0, 20.0, 10.0, 10.0]));
    // A 1.8 V line behind a 200 ns RC, with 0.25 V of interference.
    let voltage = std::cell::Cell::new(0.0);
    let volts = |time: f64, level: f64| {
        voltage.set(voltage.get() + (1.8 * level - voltage.get()) * 0.22);
        voltage.get() + 0.25 * (time * 3.7e7).sin()
    };
    assert_clean(format!(
        "Model,X\nSample Interval,5e-08\nTIME,CH1\n{}",
        samples(&line, 20e6, |t, level| format!("{:e},{:.3}\n", t - 3e-3, volts(t, level)))
    ));
    let rigol = samples(&line, 2e6, |time, level| format!("{:.0},{:e},\n", time * 2e6, 3.3 * level));
    assert_clean(format!("X,CH1,Start,Increment,\nSequence,Volt,-1.0e-03,5.0e-07\n{rigol}"));
    let faint =
        format!("Time [s],CH1\n{}", samples(&line, 1e6, |time, level| format!("{time},{}\n", 0.33 * level)));
    assert_eq!(
        read(faint).unwrap_err().to_string(),
        "channel CH1 never reaches the pin's high level of 1.2 V"
    );
}

#[test]
fn sampling_is_let_pass_until_it_is_too_coarse_to_judge() {
    let on_the_limits = sequence(Driver([100.0, 260.0, 3.0, 7.0, 2.0, 2.0]));
    let at = |rate: f64| {
        format!(
            "Time [s],EN\n{}",
            samples(&on_the_limits, rate, |time, level| format!("{time:.9},{level}\n"))
        )
    };
    [1e6, 4e6, 7.3e6, 24e6].into_iter().for_each(|rate| assert_clean(at(rate)));
    for rate in [500e3, 200e3, 100e3] {
        assert!(rules(&read(at(rate)).unwrap()).contains(&"sample-rate"), "{rate}");
    }
}

#[test]
fn an_ambiguous_or_broken_file_names_the_cause_and_the_line() {
    for (text, message) in [
        ("Time [s],EN\n0,000,0\n0,001,1\n".to_owned(), "line 2: 3 values stand under 2 headings"),
        (
            format!("Time,EN\n{}", changes(|time, level| format!("{:.0},{level}\n", time * 1e6))),
            "line 1: the time column has no unit",
        ),
        ("Time [s],EN\r\n0,0\r\n\r\n2e-6,1\r\n1e-6,0\r\n".into(), "line 5: the time goes backward"),
        ("Time [s],EN\n0,0\n1e-6,high\n".into(), "line 3: “high” is not a number"),
        ("Time [s],EN\n0,n/a\n1e-6,1\n".into(), "line 2: “n/a” is not a number"),
        ("Time [s],EN\n#DIV/0!,0\n1e-6,1\n".into(), "line 2: “#DIV/0!” is not a number"),
        ("Time [s],EN\n0,0\n#N/A,1\n".into(), "line 3: “#N/A” is not a number"),
        ("Sample,EN\n0,0\n5,1\n".into(), "the file has no time column and states no sample rate"),
        ("$var wire 1 ! EN $end\n$enddefinitions $end\n#0\n1!\n".into(), "line 3: no $timescale"),
        ("Dear reader,\nthis is a letter.".into(), "the file holds no samples"),
    ] {
        let found = read(&text).unwrap_err().to_string();
        assert!(found.starts_with(message), "{found}");
    }
    assert_eq!(read(vec![0; MAX_BYTES + 1]).unwrap_err(), CaptureError::TooLarge);
}

const PIECES: &[&str] = &[
    "$timescale 1 us $end\n",
    "$timescale 0 ",
    "$var wire 1 ! a $end\n",
    "$var real 64 \" b $end\n",
    "$scope ",
    "$end ",
    "$enddefinitions $end\n",
    "#",
    "#5\n",
    "1!\n",
    "0!\n",
    "b",
    "r1e999 \"\n",
    "Time [us]",
    "; Samplerate: 1 MHz\n",
    "; Channels (1/1): ",
    "Increment",
    "$var wire 9 ! v [8:0] $end\n",
    "Data[Hex]",
    "0x",
    "10:00:00",
    "interval",
    "PWM",
    ",",
    ",",
    ";",
    "\t",
    " ",
    "\"",
    "\n",
    "\n",
    "\r",
    "0",
    "1",
    "3.3",
    "1e308",
    "-",
    "µ",
    "nan",
    "18446744073709551616",
];

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn no_file_panics_a_reader(text in text_from(PIECES), bytes in proptest::collection::vec(any::<u8>(), 0..60)) {
        for file in [text.as_bytes(), &bytes] {
            match read(file) {
                Ok(decoding) => prop_assert!(!decoding.modes.is_empty()),
                Err(error) => prop_assert!(!error.to_string().is_empty()),
            }
        }
    }
}
