//! One command in the layouts of real instruments and simulators.

use crate::captures::samples;
use crate::easyscale::{Driver, rules, taken, wave};
use crate::*;
use boostlight_engine::capture::{Capture, CaptureError};
use boostlight_engine::easyscale::{Decoding, Mode, Waveform, decode};
use std::io::Write;

const SLOW: Driver = Driver([150.0, 400.0, 5.0, 20.0, 10.0, 10.0]);

fn line() -> Waveform {
    wave(&[SLOW.enable(), SLOW.nine(300)])
}

fn read_as(bytes: impl AsRef<[u8]>, channel: Option<&str>) -> Result<Decoding, CaptureError> {
    let chip = chip("TPS61163A");
    let capture = Capture::read(bytes.as_ref(), chip, &mut |_| {})?;
    let index =
        channel.map_or_else(|| Ok(capture.likely_channel(chip)), |name| capture.channel_named(name))?;
    Ok(decode(chip, &capture.waveform(index)?).unwrap())
}

#[track_caller]
fn assert_clean(text: &str, channel: Option<&str>) {
    let head: String = text.chars().take(150).collect();
    let decoding = read_as(text, channel).unwrap_or_else(|error| panic!("{error}: {head}"));
    assert_eq!((taken(&decoding), rules(&decoding)), (vec![300], vec![]), "{head}");
}

/// A row for each microsecond, from its number and the level.
fn rows(row: impl Fn(u32, u32) -> String) -> String {
    samples(&line(), 1e6, |time, level| row((time * 1e6).round() as u32, level as u32) + "\r\n")
}

#[test]
fn headers_are_told_from_data_and_from_comments() {
    for (head, row, channel) in [
        ("x-axis,1\nsecond,Volt\n-2e-6,\n-1e-6,\n", rows(|n, v| format!("{n}e-6,{}", 3 * v)), "1"),
        (",CH1,CH2\nSecond,Volt,Volt\n", rows(|n, v| format!("{n}e-6,5,{}, ", 3 * v)), "CH2"),
        ("Tiempo;Canal A\n(us);(mV)\n\n", rows(|n, v| format!("{n},0;{},5", 1800 * v)), "Canal A"),
        ("#,Time(us),CH1(mV)\n", rows(|n, v| format!("{n},{},{}", 250 - n as i32, 3300 * v)), "CH1(mV)"),
        ("# Time [us],EN\n", rows(|n, v| format!("{n},{v}")), "EN"),
        ("; Samplerate: 1 MHz\n0,1,2,3\n", rows(|_, v| format!("0,0,{v},0")), "2"),
        ("; Channels (2/2): 0, 1\n; Samplerate: 1 MHz\n0,1\n", rows(|_, v| format!("0,{v}")), "1"),
    ] {
        assert_clean(&format!("{head}{row}"), Some(channel));
    }
    let beside = ["Record Length,4.5e3", "Sample Interval,1e-06", ",", "Source,CH2", "Vertical Units,V"];
    assert_clean(
        &rows(|n, v| format!("{},,{n}e-6,  {}.0,", beside.get(n as usize).unwrap_or(&","), 3 * v)),
        Some("CH2"),
    );
}

#[test]
fn the_timing_that_a_file_states_is_used_however_it_is_spelled() {
    for head in [
        "Time interval\t :,1.00uS",
        "Sample Rate,1.000MSa/s",
        "Sampling rate (Hz): 1000000",
        "Sample Interval,1,us",
        "XIncr,1e-6",
    ] {
        assert_clean(&format!("{head}\nindex,CH1\n{}", rows(|n, v| format!("{n},{}", 3 * v))), None);
        assert_clean(&format!("{head}\nCH1,CH2\n{}", rows(|_, v| format!("5,{}", 3 * v))), None);
    }
    let lone = format!("CH1V,t0 =-1e-03, tInc = 1e-06,\n{}", rows(|_, v| format!("{}e+00,,", 3 * v)));
    assert_near(read_as(lone, None).unwrap().frames[0].time, 2560e-6, 1e-3);
    let at_midnight = |n: u32| match n.checked_sub(3800) {
        Some(past) => format!("2026-01-06T00:00:00.{past:06}+00:00"),
        None => format!("2026-01-05T23:59:59.{:06}+00:00", 996_200 + n),
    };
    assert_clean(&format!("Time [s],EN\n{}", rows(|n, v| format!("{},{v}", at_midnight(n)))), None);
}

#[test]
fn packed_channels_are_split_into_bits() {
    assert_clean(&format!("Time[us], Data[Hex]\n{}", rows(|n, v| format!("{n}, {:X}", 10 + v))), None);
    assert_clean(
        &format!("Time[us], Data[Bin]\n{}", rows(|n, v| format!("{n}, 1{v}0"))),
        Some("Data[Bin][1]"),
    );
    assert_clean(&format!("Time[us],Data[Hex]\nus,\n{}", rows(|n, v| format!("{n},{}", 2 + v))), None);
    let pods = rows(|n, v| format!("{n},0x01,0x{:02X},", v << 2));
    assert_clean(&format!("X,D7-D0,D15-D8,Start,Increment,\nSequence,,,0,1e-06\n{pods}"), Some("D10"));
}

#[test]
fn a_blank_or_over_range_cell_loses_only_its_sample() {
    let marks = ["", "∞", "NaN", "9.91E+37", "Infinity"];
    let cell = |n: u32, v: u32| {
        if v == 1 && n % 7 == 3 { marks[n as usize % 5].into() } else { format!("{}", 3 * v) }
    };
    assert_clean(&format!("Time,Channel A\n(us),(V)\n{}", rows(|n, v| format!("{n},{}", cell(n, v)))), None);
}

#[test]
fn times_too_coarse_to_judge_are_not_held_against_the_firmware() {
    let rounded = format!("second,Volt\n{}", rows(|n, v| format!("{:.2E},{v}", f64::from(n) * 1e-6)));
    let changes: String =
        line().edges.iter().enumerate().map(|(n, time)| format!("{time:.5},{}\n", 1 - n % 2)).collect();
    let slow = samples(&line(), 70e3, |time, level| format!("{time},{level}\n"));
    for text in [rounded, format!("Time [s],EN\n0,0\n{changes}"), format!("Time [s],EN\n{slow}")] {
        let decoding = read_as(text, None).unwrap();
        let grave: Vec<_> =
            decoding.findings.iter().filter(|finding| finding.severity != Severity::Note).collect();
        assert!(matches!(grave[..], [only] if only.rule == "sample-rate"), "{grave:?}");
        assert!(!decoding.is_code_known || decoding.code == 300);
    }
    let zeros = format!("Time,EN\n{}", rows(|_, v| format!("0,{v}")));
    assert!(read_as(&zeros, None).unwrap_err().to_string().contains("same time"));
    let counted = read_as(format!("META samplerate: 1000000\n{zeros}"), None).unwrap();
    assert_eq!((taken(&counted), rules(&counted)), (vec![300], vec!["sample-rate"]));
}

/// A dump in which `!` carries the command, written by `change`.
fn dump(declarations: &str, change: impl Fn(bool) -> String) -> String {
    let line = line();
    let at =
        |(count, time): (usize, &f64)| format!("#{:.0}\n{}\n", time * 1e9, change(line.level_after(count)));
    let changes: String = [0.0].iter().chain(&line.edges).chain([&line.end]).enumerate().map(at).collect();
    format!(
        "$timescale\n 1 ns\n$end $attrbegin misc 3 $end $scope module  $end $scope struct tb $end {declarations} $enddefinitions $end\n{changes}"
    )
}

#[test]
fn dumps_are_read_as_simulators_write_them() {
    let bit = |high: bool| format!("{}!", u8::from(high));
    let many: String = (0..3000).map(|n| format!("$var wire 1 a{n} bus [{n}] $end\n")).collect();
    let twins = "$scope module uart $end $var wire 1 # en $end $upscope $end $scope module light $end $var wire 1 ! en $end";
    assert_clean(&dump(&format!("{many} $var logic 1 ! ctrl $end"), bit), Some("ctrl"));
    assert_clean(
        &dump("$var wire 1 ! gpio3 $end $scope module dut $end $var wire 1 ! ctrl $end", bit),
        Some("dut.ctrl"),
    );
    assert_clean(&dump(twins, |high| format!("{} 1# 0#", bit(high))), Some("en"));
    assert_clean(&dump(twins, bit), Some("tb.light.en"));
    assert_clean(
        &dump("$var reg 8 ! port[7:0] $end", |high| format!("b{}0x !", u8::from(high))),
        Some("port[2]"),
    );
    let strange = "$var reg 1 ! en $end $var reg 4 $ n $end $var string 1 % s $end $var real 64 & r $end";
    assert_clean(
        &dump(strange, |high| format!("bUW-X $ sidle % rnan & U! {}!", if high { 'H' } else { 'L' })),
        None,
    );
}

#[test]
fn a_pulseview_session_opens_and_another_archive_is_named() {
    let archive = |entries: &[(&str, &[u8])]| {
        let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        for (name, bytes) in entries {
            writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
            writer.write_all(bytes).unwrap();
        }
        writer.finish().unwrap().into_inner()
    };
    let logic: Vec<u8> =
        rows(|_, v| v.to_string()).lines().flat_map(|level| [0xff, 2 * u8::from(level == "1")]).collect();
    let metadata = b"[device 1]\nsamplerate=1 MHz\nprobe1=D0\nprobe10=EN\nunitsize=2\n";
    let session =
        archive(&[("metadata", metadata), ("logic-1-1", &logic[..7400]), ("logic-1-2", &logic[7400..])]);
    assert_eq!(taken(&read_as(&session, Some("EN")).unwrap()), [300]);
    for other in [archive(&[("sheet1.xml", b"")]), session[..100].into()] {
        assert_eq!(read_as(other, None).unwrap_err(), CaptureError::NotASession);
    }
}

#[test]
fn an_enormous_row_is_refused() {
    let start = format!("Time [us],EN\n{}", rows(|n, v| format!("{n},{v}")));
    for text in [
        ",".repeat(500_000),
        format!("{start}{}", "1,".repeat(500_000)),
        format!("{start}{}", "\"\n\",".repeat(500_000)),
    ] {
        assert!(read_as(text, None).unwrap_err().to_string().contains("limit of 64 kB"));
    }
}

#[test]
fn a_capture_that_starts_high_without_a_command_shows_no_mode_and_no_code() {
    for levels in [vec![5e-3], [20e-6, 30e-6].repeat(200)] {
        let decoding = decode(chip("TPS61165"), &Waveform::from_levels(true, levels)).unwrap();
        assert_eq!(
            (decoding.modes[0].1, decoding.is_code_known, rules(&decoding)),
            (Mode::Unknown, false, vec!["no-frames"])
        );
    }
}

#[test]
fn a_command_is_not_taken_while_the_pwm_pin_holds_the_chip_off() {
    let with_pwm = |pwm: &dyn Fn(u32) -> bool| {
        read_as(format!("Time [us],EN,PWM\n{}", rows(|n, v| format!("{n},{v},{}", u8::from(pwm(n))))), None)
            .unwrap()
    };
    let held = with_pwm(&|_| false);
    assert_eq!((taken(&held), rules(&held), held.frames.len()), (vec![], vec!["pwm-holds-off"], 1));
    assert_eq!(taken(&with_pwm(&|n| n % 50 > 40)), [300]);
    // The chip wakes only after the detection pulse.
    assert_eq!(taken(&with_pwm(&|n| n > 3555)), []);
}

#[test]
fn letters_of_another_code_page_are_not_garbled_in_silence() {
    let file = |name: &[u8]| Design::from_file(&[b"l = \"10\xb5H\"\nname = \"", name, b"\""].concat());
    assert_eq!(
        file(b"Gr\xf6\xdfe").complete().unwrap().spelling(boostlight_engine::Key::Name).unwrap(),
        "Größe"
    );
    // Windows-1251 and Windows-1250.
    for name in [&b"\xcf\xeb\xe0\xf2\xe0"[..], b"p\xb3yta"] {
        let problems = file(name).complete().unwrap_err().to_string();
        assert!(problems.starts_with("name:") && problems.ends_with("UTF-8"), "{problems}");
    }
}

#[test]
fn a_decimal_bus_and_undefined_levels_are_read() {
    let digilent = "#Digilent WaveForms Logic Analyzer Raw Data\n#Sample rate: 1e+06Hz\n\nTime (s),Data\n";
    assert_clean(&(digilent.to_owned() + &rows(|n, v| format!("{n}e-6,{}", 2 + v))), None);
    let undefined = |n: u32, level: u32| if n < 400 { "X".into() } else { level.to_string() };
    assert_clean(
        &("Time [s],Channel 0,Channel 1\n".to_owned()
            + &rows(|n, v| format!("{n}e-6,{},{v}", undefined(n, 1)))),
        None,
    );
}

#[test]
fn a_unit_is_read_through_a_wrong_encoding_or_refused() {
    let value = |heading: &[u8]| {
        let file = [b"Time,I", heading, b"\n0,20\n1e-3,20\n"].concat();
        boostlight_engine::capture::Recording::read(&file, &mut |_| {})
            .map(|read| read.value_at(0, 0.0).unwrap())
    };
    // Wide brackets in Shift JIS, in GBK and in UTF-8 that was read as Latin-1; a narrow space; one sign for mA.
    for heading in [
        &b"\x81imA\x81j"[..],
        b"\xa3\xa8mA\xa3\xa9",
        "ï¼ˆmAï¼‰".as_bytes(),
        "â€¯(mA)".as_bytes(),
        "(㎃)".as_bytes(),
    ] {
        assert_near(value(heading).unwrap(), 0.02, 1e-6);
    }
    assert_near(value(" (ÂµA)".as_bytes()).unwrap(), 20e-6, 1e-6);
    assert!(value(b" (?A)").unwrap_err().to_string().contains("unit of column 2 is garbled"));
}

#[test]
fn a_file_without_times_asks_for_its_rate_and_is_then_read() {
    let session = || {
        let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        let levels: Vec<u8> =
            rows(|_, v| v.to_string()).lines().map(|level| level.parse().unwrap()).collect();
        for (name, bytes) in
            [("metadata", &b"[device 1]\nprobe1=EN\nunitsize=1\n"[..]), ("logic-1-1", &levels)]
        {
            archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            archive.write_all(bytes).unwrap();
        }
        archive.finish().unwrap().into_inner()
    };
    let tables = [
        "CH1(V)\n".to_owned() + &rows(|n, v| format!("{}.0{}", 3 * v, n % 3)),
        "CH1V,CH2V\n".to_owned() + &rows(|n, v| format!("0.0{},{}.3", n * n % 7, 3 * v)),
        rows(|_, v| format!("0 ; {v} ; 1 ; 1")),
        "Sample;CH 1;CH 2\n".to_owned() + &rows(|n, v| format!("{n};{v};0")),
    ];
    let chip = chip("TPS61163A");
    for file in tables.map(String::into_bytes).into_iter().chain([session()]) {
        assert_eq!(read_as(&file, None).err(), Some(CaptureError::NoSampleRate));
        let capture = Capture::read_at_rate(&file, chip, Some(1e6), &mut |_| {}).unwrap();
        let decoding = decode(chip, &capture.waveform(capture.likely_channel(chip)).unwrap()).unwrap();
        assert_eq!((taken(&decoding), rules(&decoding)), (vec![300], vec![]));
    }
}
