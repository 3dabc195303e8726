//! Everything that the page can ask a worker, each with the type of its reply.
//! A design travels as the fragment of its link.

use boostlight_engine::analysis::{
    self, Bode, DimmingPlan, EfficiencyCurves, Latitude, LoopPart, MapAxis, NoBode, OperatingMap, PartTrial,
    Suggestions, Swap,
};
use boostlight_engine::board::{ImportError, Imported};
use boostlight_engine::easyscale::{Decoding, Waveform};
use boostlight_engine::sim::{Bin, Outcome, Signal, Swing, View};
use boostlight_engine::{Design, Remedy, RemedyKind, Severity, Stress};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// A question to a worker.
pub trait Request {
    type Reply: Serialize + DeserializeOwned;

    fn into_envelope(self) -> Envelope;
}

/// Any request, sorted by what answers it.
#[derive(Serialize, Deserialize)]
pub enum Envelope {
    Simulator(ForSimulator),
    Analyst(ForAnalyst),
}

/// Declares each request with its reply, and the enum in which those of one kind travel.
macro_rules! requests {
    ($module:ident, $all:ident; $($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty),* } -> $reply:ty;)*) => {
        #[derive(Serialize, Deserialize)]
        pub enum $all { $($name($name),)* }

        $(
            $(#[$doc])*
            #[derive(Serialize, Deserialize)]
            pub struct $name { $(pub $field: $type),* }

            impl Request for $name {
                type Reply = $reply;

                fn into_envelope(self) -> Envelope {
                    Envelope::$module($all::$name(self))
                }
            }
        )*
    };
}

requests! {
    Simulator, ForSimulator;
    /// Replaces the run in progress.
    Simulate { link: String, drive: Option<Waveform>, signals: Vec<Signal>, framing: Option<Framing> } -> Simulated;
    Cancel {} -> ();
    Look { framing: Framing } -> Views;
    /// Keeps the last run for comparison, or lets it go. The reply is that run's link and outcome.
    Pin { keep: bool } -> Option<(String, Outcome)>;
    /// The signals of the last run and of the pinned one at two instants. Past a run's end they are not numbers.
    Probe { signals: Vec<Signal>, times: [f64; 2] } -> [Vec<(Signal, [f64; 2])>; 2];
    /// The instant of a peak of the last run. The reply repeats the request's peak.
    Locate { peak: Peak } -> (Peak, f64);
    Csv { window: (f64, f64) } -> String;
}

requests! {
    Analyst, ForAnalyst;
    /// Each finding's rule with its ways out. The reply repeats the link.
    Remedies { link: String } -> (String, WaysByRule);
    /// The reply repeats the link.
    Conditions { link: String } -> (String, Vec<Proviso>);
    /// The reply repeats the link.
    Stresses { link: String } -> (String, Vec<Stress>, Option<Swing>);
    Efficiency { link: String } -> EfficiencyCurves;
    Tolerances { link: String, boards: u32, seed: u64 } -> Timed<analysis::Tolerances>;
    Map { link: String, axis: MapAxis } -> OperatingMap;
    /// The loop as designed, then with the part halved and doubled.
    LoopGain { link: String, part: Option<LoopPart> } -> Vec<Result<Bode, NoBode>>;
    Suggest { link: String, latitude: Latitude } -> Timed<Suggestions>;
    /// The library's parts for the input of this name.
Parts { link: String, key: String } -> Vec<PartTrial>;
Swaps { link: String } -> Vec<Swap>;
    Dimming { link: String } -> DimmingPlan;
    Compare { link: String } -> Vec<OnChip>;
    /// The runs of the report, each under its scenario's title.
    Snapshots { link: String } -> Vec<(String, Outcome, View)>;
    Netlist { link: String } -> Result<String, String>;
    Sheet { link: String } -> String;
    /// Reviews a board. The attachment, if there is one, holds its files one after the other, and they are kept.
    /// `with` is the fragment of a link.
    Review { files: Vec<(String, usize)>, driver: Option<String>, with: String } -> Result<Imported, ImportError>;
    /// Reads the attachment, if there is one, and decodes a channel.
    Capture { link: String, channel: Option<usize>, rate: Option<f64> } -> Result<Decoded, String>;
    /// Reads the attachment as a measured waveform, and keeps it. Without one it lets the kept one go.
    Record {} -> Result<Recorded, String>;
    /// Channels of that waveform, `shift` seconds later than its own times.
    Overlay { layers: Vec<Layer>, shift: f64, window: (f64, f64), columns: usize, cursors: Option<[f64; 2]> } -> Vec<Laid>;
}

/// A result, and the milliseconds that it took.
pub type Timed<T> = (T, f64);

/// A condition, as the page needs it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proviso {
    /// The name of the input that settles it.
    pub key: String,
    pub message: String,
}

/// A remedy, as the page needs it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WayOut {
    pub text: String,
    pub gives_up_requirement: bool,
    /// The design with the remedy applied, unless the remedy is no value.
    pub link: Option<String>,
}

impl WayOut {
    pub fn of(remedy: &Remedy, design: &Design) -> Self {
        WayOut {
            text: remedy.text().into(),
            gives_up_requirement: remedy.kind() == RemedyKind::Requirement,
            link: (!remedy.changes().is_empty()).then(|| remedy.applied(design).to_link()),
        }
    }
}

/// The design's load on one chip.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OnChip {
    pub name: String,
    pub summary: String,
    pub link: String,
    /// The gravest error or warning, with its rule and its message.
    pub deciding: Option<(Severity, String, String)>,
}

/// What a scope shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Framing {
    pub signals: Vec<Signal>,
    pub window: (f64, f64),
    pub columns: usize,
}

/// A signal's highest or lowest point in a stretch of time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Peak {
    pub signal: Signal,
    pub window: (f64, f64),
    pub is_highest: bool,
}

impl Peak {
    /// How far a column reaches in the peak's direction.
    pub fn reach(is_highest: bool, bin: &Bin) -> f32 {
        if is_highest { bin.max } else { -bin.min }
    }
}

/// Of the last run and of the pinned one.
pub type Views = [Option<View>; 2];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Simulated {
    /// The design that was run.
    pub link: String,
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recorded {
    /// Each channel's name, and its least and greatest value.
    pub channels: Vec<(String, Bin)>,
    pub span: (f64, f64),
}

/// A measured channel, multiplied by `scale`, over a simulated signal.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layer {
    pub channel: usize,
    pub signal: Signal,
    pub scale: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Laid {
    pub layer: Layer,
    pub window: (f64, f64),
    pub bins: Vec<Bin>,
    pub at_cursors: [Option<f64>; 2],
}

/// Each rule that objects, with its ways out.
pub type WaysByRule = Vec<(String, Vec<WayOut>)>;
