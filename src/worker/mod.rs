//! Work that would hold up the page runs in workers: one simulates, one finds the stress in faults, and
//! one analyses.
//!
//! A request is `[lane, serial, postcard bytes, attachment, build]`, and a reply `[lane, serial,
//! payload]`, where the payload is postcard bytes, a number for progress, or the text of a fault.

mod analyst;
mod client;
mod server;
mod signals;
mod simulator;

use boostlight_engine::Reading;
use boostlight_engine::analysis::{LoopPart, MapAxis};
use boostlight_engine::easyscale::{Decoding, Waveform};
use boostlight_engine::sim::{Outcome, Signal, View};
pub use client::{Lane, job};
use serde::{Deserialize, Serialize};
pub use server::{serve_analyses, serve_simulations};
pub use signals::{USUAL_SIGNALS, usual_signals};

/// The fingerprint from `build.rs`.
const BUILD: &str = env!("BOOSTLIGHT_BUILD");

/// Designs travel as the fragments of their links. Each variant of a request names the type of its reply.
pub enum Request {
    Simulator(SimRequest),
    Analyst(Analysis),
}

/// What a scope shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Framing {
    pub signals: Vec<Signal>,
    pub window: (f64, f64),
    pub columns: usize,
}

/// Of the last run and of the pinned one.
pub type Views = [Option<View>; 2];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum SimRequest {
    /// Replaces the run in progress. [`Simulated`]
    Run { link: String, drive: Option<Waveform>, signals: Vec<Signal>, framing: Option<Framing> },
    /// `()`
    Cancel,
    /// Keeps the last run for comparison, or lets it go. `()`
    Pin(bool),
    /// [`Views`]
    View(Framing),
    /// `String`
    Csv { window: (f64, f64) },
    /// Goes to a worker of its own, so that it never delays a run. `(link, Vec<Stress>)`
    Stresses(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Analysis {
    /// `EfficiencyCurves`
    Efficiency(String),
    /// `(Tolerances, milliseconds)`
    Tolerances { link: String, boards: u32, seed: u64 },
    /// `OperatingMap`
    Map(String, MapAxis),
    /// `Vec<Result<Bode, NoBode>>`: as designed, then with the part halved and doubled.
    Bode(String, Option<LoopPart>),
    /// `(Suggestions, milliseconds)`
    Suggest(String),
    /// `Vec<(scenario, Outcome, View)>`
    Snapshots(String),
    /// `Result<String, String>`
    Netlist(String),
    /// Reads the attachment. [`Opened`]
    DesignFile,
    /// Reads the attachment, if there is one, and decodes a channel. `Result<Decoded, String>`
    Capture { chip: String, channel: Option<usize> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Simulated {
    pub outcome: Outcome,
    /// The typical steady state, whatever the scenario.
    pub steady: Outcome,
    pub milliseconds: f64,
    /// What the request's framing shows, which saves asking for it.
    pub views: Option<(Framing, Views)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Decoded {
    /// Each channel's name and number of edges.
    pub channels: Vec<(String, usize)>,
    pub channel: usize,
    /// A long capture is decoded whole, but only its start is sent to be drawn.
    pub waveform: Waveform,
    pub decoding: Decoding,
    pub frames: usize,
    pub clipped: bool,
}

/// What could be read of a link or file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Opened {
    /// The design, with stand-ins for what could not be read. `None` if nothing could.
    pub link: Option<String>,
    pub problems: Vec<String>,
}

impl From<Reading> for Opened {
    fn from(reading: Reading) -> Self {
        let (link, problems) = if reading.design.keys().next().is_none() {
            (None, reading.problems)
        } else {
            let (circuit, problems) = reading.repaired();
            (Some(circuit.design().to_link()), problems)
        };
        Opened { link, problems: problems.iter().take(20).map(ToString::to_string).collect() }
    }
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("plain data can be serialised")
}

fn circuit(link: &str) -> boostlight_engine::Circuit {
    boostlight_engine::Design::from_link(link).circuit().expect("the page sends only complete designs")
}
