//! EasyScale, a one-wire dimming protocol: encode it, decode it, and generate drivers for it.
//!
//! The simulated chip and the capture decoder listen through the same receiver.

mod diagnosis;
mod driver;
mod encode;
mod evidence;
mod fault;
mod framer;
mod likeness;
mod receiver;
pub(crate) mod rules;

pub use crate::catalog::protocol::Protocol;
pub(crate) use crate::catalog::timing;
pub use diagnosis::{CaptureFinding, Decoding, decode};
pub use driver::{Language, driver, driver_at_rate};
pub use encode::{EncodeError, Timing, encode};
pub(crate) use encode::{command_levels, detection_levels};
pub use framer::{Frame, Span};
pub use receiver::Mode;
pub(crate) use receiver::{Heard, Receiver};
pub use rules::CAPTURE_RULES;
use serde::{Deserialize, Serialize};

/// One logic line over a stretch of time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Waveform {
    /// The time of the first sample.
    pub start: f64,
    /// The time of the last sample.
    pub end: f64,
    /// The level before the first edge.
    pub starts_high: bool,
    /// The times at which the level changes, rising.
    pub edges: Vec<f64>,
    /// The time between samples; zero where the edges are exact.
    pub sample_period: f64,
    /// Where the times come from.
    #[serde(default)]
    pub time_base: TimeBase,
    /// The chip's PWM pin, where the capture has it.
    #[serde(default)]
    pub pwm_pin: Option<Box<Waveform>>,
}

/// How far a capture's times can be trusted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum TimeBase {
    /// The file states them in full.
    #[default]
    Stated,
    /// The file has lost them, and they are counted from its sample rate.
    Counted,
    /// The file has too few digits. The sample period is the step between its times.
    Rounded,
}

impl Waveform {
    /// A line that starts at time zero and holds alternating levels for the given times.
    pub fn from_levels(starts_high: bool, durations: impl IntoIterator<Item = f64>) -> Self {
        let mut end = 0.0;
        let mut edges: Vec<f64> = durations
            .into_iter()
            .map(|duration| {
                end += duration;
                end
            })
            .collect();
        edges.pop();
        Waveform { start: 0.0, end, starts_high, edges, ..Waveform::default() }
    }

    /// The level after `count` edges.
    pub fn level_after(&self, count: usize) -> bool {
        self.starts_high ^ (count % 2 == 1)
    }

    /// The line as a value change dump with one wire.
    pub fn to_vcd(&self, wire: &str) -> String {
        let wire: String = wire.chars().filter(char::is_ascii_alphanumeric).collect();
        let stamp = |time: f64| ((time - self.start) * 1e9).round();
        let mut vcd = format!(
            "$version Boostlight $end\n$timescale 1 ns $end\n$scope module easyscale $end\n\
             $var wire 1 ! {wire} $end\n$upscope $end\n$enddefinitions $end\n"
        );
        for (count, time) in std::iter::once(&self.start).chain(&self.edges).enumerate() {
            vcd += &format!("#{}\n{}!\n", stamp(*time), u8::from(self.level_after(count)));
        }
        vcd + &format!("#{}\n", stamp(self.end))
    }
}
