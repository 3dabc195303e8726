//! `boostlight sim`.

use crate::arguments::SimArguments;
use crate::output::{findings_json, findings_text, pretty, table};
use crate::{Error, Report, input};
use boostlight_engine::sim::{Event, Outcome, Run, Simulation};
use boostlight_engine::{Circuit, Finding, Severity, Unit};
use serde_json::{Value, json};
use std::fs::File;
use std::io::{self, BufWriter, Write};

pub fn sim(arguments: &SimArguments, as_json: bool) -> Result<Report, Error> {
    let circuit = arguments.run.circuit()?;
    let simulation = match &arguments.capture {
        Some(path) => Simulation::driven_by(
            &circuit,
            &input::read_capture(
                path,
                circuit.driver(),
                [arguments.channel.as_deref(), None],
                arguments.sample_rate.as_deref(),
            )?
            .1,
        ),
        None => Simulation::new(&circuit),
    };
    let run = simulation.finish();
    if let Some(path) = &arguments.csv {
        write_csv(&run, path).map_err(|error| Error::File { path: path.clone(), error })?;
    }
    let findings = circuit.findings();
    let text = if as_json {
        pretty(&to_json(&circuit, run.outcome(), &findings))
    } else {
        to_text(&circuit, run.outcome(), &findings)
    };
    Ok(Report::new(text, findings.iter().map(|finding| finding.severity)))
}

fn write_csv(run: &Run, path: &str) -> io::Result<()> {
    let (mut file, mut result) = (BufWriter::new(File::create(path)?), Ok(()));
    run.csv(0.0, run.outcome().stop, &mut |line| {
        if result.is_ok() {
            result = file.write_all(line.as_bytes());
        }
    });
    result.and_then(|()| file.flush())
}

fn to_json(circuit: &Circuit, outcome: &Outcome, findings: &[Finding]) -> Value {
    let m = &outcome.measurements;
    let event = |event: &Event| json!({ "time": event.time, "kind": event.kind, "message": event.message });
    json!({
        "measurements": m.iter().map(|(name, _, _, value)| (name, value)).collect::<Value>(),
        "events": outcome.events.iter().map(event).collect::<Value>(),
        "losses": m.losses.iter().map(|(name, _, watts)| (name, watts)).collect::<Value>(),
        "energy_error": m.energy_error,
        "steady": outcome.steady.map(|steady| steady.name()),
        "measured_from": outcome.measured_from,
        "stop": outcome.stop,
        "findings": findings_json(circuit, findings),
    })
}

fn to_text(circuit: &Circuit, outcome: &Outcome, findings: &[Finding]) -> String {
    let (m, time) = (&outcome.measurements, |time: f64| Unit::Second.show(time));
    let state = outcome.steady.map_or_else(String::new, |steady| format!("{}\n", steady.description()));
    let measurements =
        table(m.iter().map(|(name, label, unit, value)| [name.into(), label.into(), unit.show(value)]));
    let losses = table(m.losses.iter().map(|(_, label, watts)| [label.into(), Unit::Watt.show(watts)]));
    let events = table(
        outcome.events.iter().map(|event| [time(event.time), event.kind.clone(), event.message.clone()]),
    );
    let errors =
        findings_text(circuit, findings.iter().filter(|finding| finding.severity == Severity::Error));
    let heading =
        format!("{state}Measured from {} to {}:\n", time(outcome.measured_from), time(outcome.stop));
    [heading + &measurements, losses, events, errors]
        .into_iter()
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join("\n")
}
