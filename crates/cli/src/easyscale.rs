//! `boostlight easyscale`.

use crate::arguments::{DriverLanguage, EasyScale};
use crate::output::{finding_text, pretty, table};
use crate::{Error, Report, input};
use boostlight_engine::Unit::Second;
use boostlight_engine::easyscale::{self, CaptureFinding, Decoding, Frame, Language, Timing};
use serde_json::{Value, json};

pub fn run(command: EasyScale, as_json: bool) -> Result<Report, Error> {
    let report = |channel: &str, decoding: &Decoding| {
        let text = if as_json { pretty(&to_json(channel, decoding)) } else { to_text(channel, decoding) };
        Report::new(text, decoding.findings.iter().map(|finding| finding.severity))
    };
    match command {
        EasyScale::Decode { file, chip, channel, pwm_channel, sample_rate } => {
            let (name, waveform) = input::read_capture(
                &file,
                chip.chip,
                [channel.as_deref(), pwm_channel.as_deref()],
                sample_rate.as_deref(),
            )?;
            Ok(report(&name, &easyscale::decode(chip.chip, &waveform)?))
        }
        EasyScale::Encode { chip, code, rate, rfa, vcd } => {
            let timing = rate.map(|rate| Timing::read_rate(&rate, false)).transpose().map_err(Error::Rate)?;
            let waveform = easyscale::encode(chip.chip, &code, rfa, &timing.unwrap_or_default())?;
            let pin = chip.chip.pins().enable;
            let (dump, decoding) = (waveform.to_vcd(pin), easyscale::decode(chip.chip, &waveform)?);
            match vcd {
                Some(path) => std::fs::write(&path, dump).map_err(|error| Error::File { path, error })?,
                None if as_json => {}
                None => {
                    eprint!("{}", findings_text(&decoding));
                    return Ok(Report { text: dump, ..report(pin, &decoding) });
                }
            }
            Ok(report(pin, &decoding))
        }
        EasyScale::Driver { chip, language, rate } => {
            let language = if matches!(language, DriverLanguage::C) { Language::C } else { Language::Rust };
            let source =
                match rate.map(|rate| Timing::read_rate(&rate, false)).transpose().map_err(Error::Rate)? {
                    Some(bit) => easyscale::driver_at_rate(chip.chip, language, 1.0 / (bit.short + bit.long)),
                    None => easyscale::driver(chip.chip, language),
                };
            Ok(Report::new(source?, []))
        }
    }
}

fn to_json(channel: &str, decoding: &Decoding) -> Value {
    let frame = |f: &Frame| json!({ "time": f.time, "code": f.code, "rfa": f.rfa, "valid": f.valid, "address": f.address });
    let finding = |f: &CaptureFinding| {
        json!({
            "rule": f.rule,
            "severity": f.severity.name(),
            "time": f.time,
            "message": f.message,
            "source": f.source,
            "fix": f.fix,
            "measured": f.measured,
            "limit": f.limit,
        })
    };
    json!({
        "channel": channel,
        "frames": decoding.frames.iter().map(frame).collect::<Value>(),
        "findings": decoding.findings.iter().map(finding).collect::<Value>(),
        "modes": decoding.modes.iter().map(|(time, mode)| json!({ "time": time, "mode": mode.name() })).collect::<Value>(),
        "code": decoding.is_code_known.then_some(decoding.code),
    })
}

fn findings_text(decoding: &Decoding) -> String {
    let one = |f: &CaptureFinding| {
        finding_text(
            f.severity,
            &format!("{} at {}", f.rule, Second.show_digits(f.time, 5)),
            &f.message,
            &f.fix,
            &f.source,
        )
    };
    decoding.findings.iter().map(one).collect()
}

fn to_text(channel: &str, decoding: &Decoding) -> String {
    let frame = |f: &Frame| {
        let (rfa, verdict) = (if f.rfa { ", RFA" } else { "" }, if f.valid { "taken" } else { "ignored" });
        (f.time, format!("frame: address 0x{:02X}, code {}{rfa}: {verdict}", f.address, f.code))
    };
    let modes = decoding.modes.iter().map(|(time, mode)| (*time, format!("mode: {}", mode.name())));
    let mut rows: Vec<(f64, String)> = modes.chain(decoding.frames.iter().map(frame)).collect();
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let timeline = table(rows.into_iter().map(|(time, text)| [Second.show_digits(time, 5), text]));
    let code = match decoding.is_code_known {
        true => format!("The chip holds code {} at the end.", decoding.code),
        false => "The chip's code is unknown: the capture does not show it.".into(),
    };
    format!("Decoded from “{channel}”\n{timeline}{code}\n{}", findings_text(decoding))
}
