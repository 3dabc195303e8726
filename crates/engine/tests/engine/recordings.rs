//! Measured waveforms, read to be laid over simulated ones.

use crate::*;
use boostlight_engine::capture::{CaptureError, Recording};

fn read(text: &str) -> Result<Recording, CaptureError> {
    Recording::read(text.as_bytes(), &mut |_| {})
}

#[test]
fn values_come_in_base_units_and_are_joined_by_straight_lines() {
    let recording = read("Time (us);CH1 (V);CH2 (mA)\n-1;0;100\n0;27,5;300\n1;27,5;200\n").unwrap();
    assert_eq!(recording.names().collect::<Vec<_>>(), ["CH1 (V)", "CH2 (mA)"]);
    assert_eq!(recording.span(), (-1e-6, 1e-6));
    assert_eq!(recording.value_at(0, 0.5e-6), Some(27.5));
    assert_near(recording.value_at(1, -0.25e-6).unwrap(), 0.25, 1e-6);
    assert_eq!([-2e-6, 2e-6].map(|time| recording.value_at(0, time)), [None; 2]);
}

#[test]
fn a_wide_view_keeps_a_lone_peak_and_is_empty_past_the_samples() {
    let row = |n: u32| format!("{:e},{}\n", f64::from(n) * 1e-6, if n == 4321 { 38.0 } else { 5.5 });
    let recording = read(&format!("time,SW\n{}", (0..10_000).map(row).collect::<String>())).unwrap();
    let peaks: Vec<f32> = recording.bins(0, 0.0, 20e-3, 5).iter().map(|bin| bin.max).collect();
    assert_eq!(peaks, [5.5, 38.0, 5.5, f32::NEG_INFINITY, f32::NEG_INFINITY]);
}

#[test]
fn a_clipped_sample_is_a_gap_and_a_slow_logic_channel_is_no_fault() {
    let recording = read("time,V,EN\n0,1.5,0\n0.01,∞,1\n0.02,2.5,0\n0.03,2.5,1\n").unwrap();
    assert_eq!([0.01, 0.025].map(|time| recording.value_at(0, time)), [None, Some(2.5)]);
}

#[test]
fn a_file_without_measured_values_says_so() {
    let dump = "$timescale 1us $end\n$var wire 1 ! EN $end\n$enddefinitions $end\n#0\n0!\n#5\n1!\n";
    for text in [dump, "Time [s],Data [hex]\n0,0x01\n1e-6,0x03\n", "time,V\n0,1.5\n"] {
        assert_eq!(read(text).unwrap_err(), CaptureError::NotMeasured, "{text}");
    }
    assert!(read("time,V\n0,1.5\n1e-6,x\n").unwrap_err().to_string().starts_with("line 3"));
}

#[test]
fn an_exported_run_lies_on_itself() {
    let (run, mut text) = (circuit(DUAL, "").simulate(), String::new());
    run.csv(0.0, 3e-6, &mut |line| text += line);
    let recording = read(&text).unwrap();
    let channel = recording.names().position(|name| name == "i_l").unwrap();
    let simulated = run.view(&[Signal::Inductor], 0.1e-6, 1.9e-6, 30).traces.remove(0).1;
    for (read, simulated) in recording.bins(channel, 0.1e-6, 1.9e-6, 30).iter().zip(simulated) {
        assert_near(read.max, simulated.max.into(), 2e-3);
    }
}
