//! Work that would hold up the page runs in workers: one simulates, one finds the remedies and the stress in
//! faults, and one analyses.
//!
//! A request is `[lane, serial, postcard bytes, attachment]`, and a reply `[lane, serial, payload]`, where
//! the payload is postcard bytes, a number for progress, or the text of a fault.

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

pub use client::{Lane, is_analysing, job};
pub use requests::{Decoded, Framing, Peak, Proviso, Simulated, Views, WayOut};
pub use server::serve;
pub use signals::{USUAL_SIGNALS, usual_signals};

fn encode(value: &impl serde::Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("plain data can be serialised")
}

fn circuit(link: &str) -> boostlight_engine::Circuit {
    boostlight_engine::Design::from_link(link).circuit().expect("the page sends only complete designs")
}
