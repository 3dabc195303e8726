//! Work that would hold up the page runs in workers: one simulates, one finds the stress in faults, and
//! one analyses.
//!
//! A request is `[lane, serial, postcard bytes, attachment, build, addressee]`, and a reply `[lane, serial,
//! payload]`, where the payload is postcard bytes, a number for progress, or the text of a fault.
//! The addressee is 0 for the simulator, 1 for its instrument and 2 for the analyst.

mod analyst;
mod client;
mod instrument;
mod overlay;
mod port;
pub mod requests;
mod server;
mod signals;
mod simulator;
#[cfg(test)]
mod tests;

pub use client::{Lane, job, stop_all};
pub use requests::{Decoded, Framing, Opened, Peak, Simulated, Views};
pub use server::{serve_first_screen, serve_whole};
pub use signals::{USUAL_SIGNALS, usual_signals};

/// The fingerprint from `build/main.rs`.
pub const BUILD: &str = env!("BOOSTLIGHT_BUILD");

pub fn encode(value: &impl serde::Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("plain data can be serialised")
}

fn circuit(link: &str) -> boostlight_engine::Circuit {
    boostlight_engine::Design::from_link(link).circuit().expect("the page sends only complete designs")
}
