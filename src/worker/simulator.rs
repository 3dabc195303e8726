//! The simulating worker: runs in slices, and keeps the last run to answer views of it.

use super::port::{Sender, answer, reply};
use super::requests::{ForSimulator, Locate, Peak, Probe, Simulate, Stresses};
use super::{Framing, Simulated, Views, circuit};
use boostlight_engine::sim::{Outcome, Run, Signal, Simulation};
use boostlight_engine::{Circuit, easyscale::Waveform};
use std::fmt::Write;
use std::rc::Rc;

/// About 4 ms of work.
const CYCLES_PER_TURN: u64 = 5000;
/// A longer stretch is exported as its envelope; every segment would be hundreds of megabytes.
const LONGEST_EXACT_CSV: f64 = 30e-3;

struct Pending {
    link: String,
    simulation: Simulation,
    /// The search for the typical steady state, which comes first unless the run itself is that.
    search: Option<Simulation>,
    steady: Option<Outcome>,
    framing: Option<Framing>,
    sender: Sender,
    started: f64,
}

impl Pending {
    /// Does one turn's work. Returns whether all is done.
    fn advance(&mut self) -> bool {
        if let Some(search) = &mut self.search {
            if !search.advance(CYCLES_PER_TURN) {
                return false;
            }
            self.steady = self.search.take().map(|search| search.finish().outcome().clone());
        }
        self.simulation.advance(CYCLES_PER_TURN)
    }

    fn progress(&self) -> f64 {
        match (&self.search, &self.steady) {
            (Some(search), _) => 0.5 * search.progress(),
            (_, Some(_)) => 0.5 + 0.5 * self.simulation.progress(),
            _ => self.simulation.progress(),
        }
    }
}

#[derive(Default)]
pub struct Simulator {
    /// Only the whole app can play a capture, which keeps the decoder out of the first screen.
    player: Option<fn(&Circuit, &Waveform) -> Simulation>,
    pending: Option<Pending>,
    turn_queued: bool,
    last: Option<Rc<Run>>,
    last_link: String,
    pinned: Option<Rc<Run>>,
}

impl Simulator {
    pub fn playing_captures() -> Self {
        Simulator { player: Some(Simulation::driven_by), ..Simulator::default() }
    }

    pub fn handle(&mut self, request: ForSimulator, sender: Sender) {
        match request {
            ForSimulator::Simulate(Simulate { link, drive, signals, framing }) => {
                self.pending = None;
                let (started, circuit) = (sender.milliseconds(), circuit(&link));
                let typical = circuit.typical_steady();
                let search = (drive.is_some() || typical != circuit).then(|| Simulation::new(&typical));
                let simulation = match drive.zip(self.player) {
                    Some((waveform, play)) => play(&circuit, &waveform),
                    None => Simulation::new(&circuit),
                };
                self.pending = Some(Pending {
                    link,
                    simulation: simulation.with_overview(&signals),
                    search,
                    steady: None,
                    framing,
                    sender,
                    started,
                });
                self.advance();
            }
            ForSimulator::Cancel(asked) => answer(&sender, asked, |_| self.pending = None),
            ForSimulator::Pin(asked) => answer(&sender, asked, |asked| {
                self.pinned = self.last.clone().filter(|_| asked.keep);
                self.pinned.as_ref().map(|run| (self.last_link.clone(), run.outcome().clone()))
            }),
            ForSimulator::Look(asked) => answer(&sender, asked, |asked| self.views(&asked.framing)),
            ForSimulator::Probe(asked) => answer(&sender, asked, |Probe { signals, times }| {
                [&self.last, &self.pinned]
                    .map(|run| run.as_ref().map(|run| values_at(run, &signals, times)).unwrap_or_default())
            }),
            ForSimulator::Locate(asked) => answer(&sender, asked, |Locate { peak }| {
                (peak, self.last.as_ref().map_or(peak.window.0, |run| instant_of(run, peak)))
            }),
            ForSimulator::Csv(asked) => answer(&sender, asked, |asked| {
                self.last.as_ref().map(|run| csv(run, asked.window)).unwrap_or_default()
            }),
            ForSimulator::Stresses(asked) => answer(&sender, asked, |Stresses { link }| {
                let stresses = circuit(&link).stresses();
                (link, stresses)
            }),
        }
    }

    fn views(&self, Framing { signals, window, columns }: &Framing) -> Views {
        [&self.last, &self.pinned]
            .map(|run| run.as_ref().map(|run| run.view(signals, window.0, window.1, *columns)))
    }

    /// Whether a message for another turn must be sent; at most one is under way.
    pub fn wants_turn(&mut self) -> bool {
        self.pending.is_some() && !std::mem::replace(&mut self.turn_queued, true)
    }

    pub fn take_turn(&mut self) {
        self.turn_queued = false;
        self.advance();
    }

    fn advance(&mut self) {
        let Some(mut pending) = self.pending.take() else { return };
        if !pending.advance() {
            // A run that is over in a blink needs no progress bar.
            if pending.sender.milliseconds() - pending.started > 60.0 {
                pending.sender.progress(pending.progress());
            }
            self.pending = Some(pending);
            return;
        }
        let run = pending.simulation.finish();
        let (outcome, milliseconds) =
            (run.outcome().clone(), pending.sender.milliseconds() - pending.started);
        self.last = Some(run.into());
        self.last_link.clone_from(&pending.link);
        let views = pending.framing.map(|framing| (framing.clone(), self.views(&framing)));
        reply::<Simulate>(
            &pending.sender,
            &Simulated {
                link: pending.link,
                steady: pending.steady.unwrap_or_else(|| outcome.clone()),
                outcome,
                milliseconds,
                views,
            },
        );
    }
}

/// The shortest view is a picosecond long. Its greatest value is one that the signal takes, even on an edge.
fn values_at(run: &Run, signals: &[Signal], times: [f64; 2]) -> Vec<(Signal, [f64; 2])> {
    let views = times.map(|time| run.view(signals, time, time, 1));
    let value = |cursor: usize, trace: usize| match times[cursor] <= run.outcome().stop + 1e-12 {
        true => views[cursor].traces[trace].1[0].max.into(),
        false => f64::NAN,
    };
    views[0]
        .traces
        .iter()
        .enumerate()
        .map(|(trace, (signal, _))| (*signal, [value(0, trace), value(1, trace)]))
        .collect()
}

/// Narrows a peak's stretch down to a picosecond.
fn instant_of(run: &Run, Peak { signal, window: (mut start, mut end), is_highest }: Peak) -> f64 {
    const COLUMNS: usize = 256;
    while end - start > 1e-12 {
        let view = run.view(&[signal], start, end, COLUMNS);
        let Some((_, bins)) = view.traces.first() else { break };
        let reach = |column: &usize| Peak::reach(is_highest, &bins[*column]);
        let column = (0..COLUMNS).max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or(0);
        let width = (view.end - view.start) / COLUMNS as f64;
        start = view.start + width * column as f64;
        end = start + width;
    }
    start
}

fn csv(run: &Run, (start, end): (f64, f64)) -> String {
    let mut text = String::new();
    if end - start <= LONGEST_EXACT_CSV {
        run.csv(start, end, &mut |line| text += line);
        return text;
    }
    let columns = 8192;
    let view = run.view(&run.outcome().signals, start, end, columns);
    text += "time";
    for name in view.traces.iter().map(|(signal, _)| signal.label(run.chip()).to_ascii_lowercase()) {
        _ = write!(text, ",{name}_min,{name}_mean,{name}_max");
    }
    for column in 0..columns {
        _ = write!(
            text,
            "\n{:.9}",
            view.start + (view.end - view.start) * (column as f64 + 0.5) / columns as f64
        );
        for bin in view.traces.iter().map(|(_, bins)| bins[column]) {
            _ = write!(text, ",{},{},{}", bin.min, bin.mean, bin.max);
        }
    }
    text + "\n"
}
