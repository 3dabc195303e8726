//! The `boostlight` command: a thin shell over the engine.

mod arguments;
mod board;
mod check;
mod easyscale;
mod import;
mod input;
mod output;
mod pwm;
mod simulate;
mod suggest;

use arguments::{Arguments, Command};
use boostlight_engine::Severity;
use boostlight_engine::analysis::Latitude;
use boostlight_engine::capture::CaptureError;
use clap::Parser;
use std::io::Write;
use std::process::ExitCode;

/// Input that cannot be used; the exit code is 2.
#[derive(Debug, thiserror::Error)]
enum Error {
    #[error(transparent)]
    Design(#[from] boostlight_engine::Problems),
    #[error(transparent)]
    Value(#[from] boostlight_engine::Problem),
    #[error(transparent)]
    Spice(#[from] boostlight_engine::sim::SpiceError),
    #[error(transparent)]
    Encode(#[from] boostlight_engine::easyscale::EncodeError),
    #[error("rate: {0}")]
    Rate(boostlight_engine::ValueError),
    #[error("--sample-rate: {0}")]
    SampleRate(boostlight_engine::ValueError),
    #[error("{path}: {error}{}", if *error == CaptureError::NoSampleRate { " with --sample-rate" } else { "" })]
    Capture { path: String, error: CaptureError },
    #[error("{path}: {error}{hint}")]
    Import { path: String, error: boostlight_engine::kicad::ImportError, hint: &'static str },
    #[error("{0}")]
    Imported(String),
    #[error("{0}")]
    NoPwm(&'static str),
    #[error("{path}: {error}")]
    File { path: String, error: std::io::Error },
}

/// What a command prints, and whether it found an error.
struct Report {
    text: String,
    failed: bool,
}

impl Report {
    fn new(text: String, severities: impl IntoIterator<Item = Severity>) -> Self {
        Report { text, failed: severities.into_iter().any(|severity| severity == Severity::Error) }
    }
}

fn run(Arguments { command, json }: Arguments) -> Result<Report, Error> {
    match command {
        Command::Check(arguments) => check::check(&arguments, json),
        Command::Sim(arguments) => simulate::sim(&arguments, json),
        Command::Spice(run) => Ok(Report::new(run.circuit()?.netlist()?, [])),
        Command::Suggest { design, current, rewire, all_makers } => {
            let mut latitude = Latitude::default();
            (latitude.may_rewire, latitude.all_makers) = (rewire, all_makers);
            suggest::suggest(&design, current.as_deref(), latitude, json)
        }
        Command::Bom { design } => Ok(Report::new(input::read_design(&design)?.circuit()?.bom_csv(), [])),
        Command::Kicad { design } => {
            Ok(Report::new(input::read_design(&design)?.circuit()?.kicad_sheet(), []))
        }
        Command::Import { file, with, driver } => {
            Ok(import::import(&board::review(&file, with.as_deref(), driver.as_deref())?, json))
        }
        Command::Pwm { design, firmware } => pwm::pwm(&design, firmware, json),
        Command::Easyscale(command) => easyscale::run(command, json),
        Command::Keys => Ok(Report::new(check::keys(), [])),
    }
}

fn main() -> ExitCode {
    let written = run(Arguments::parse()).and_then(|report| {
        match std::io::stdout().write_all(report.text.as_bytes()) {
            // A reader such as `head` may close the pipe early, which is no failure of ours.
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
                Err(Error::File { path: "standard output".into(), error })
            }
            _ => Ok(report.failed),
        }
    });
    match written {
        Ok(failed) => ExitCode::from(u8::from(failed)),
        Err(error) => {
            error.to_string().lines().for_each(|line| eprintln!("error: {}", output::printable(line)));
            ExitCode::from(2)
        }
    }
}
