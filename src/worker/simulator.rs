//! The simulating worker: runs in slices, and keeps the last run to answer views of it.

use super::instrument::{csv, instant_of, values_at};
use super::port::{Sender, answer, reply};
use super::requests::{ForSimulator, Locate, Probe, Simulate};
use super::{Framing, Simulated, Views, circuit};
use boostlight_engine::sim::{Outcome, Run, Simulation};
use std::rc::Rc;

/// About 4 ms of work.
const CYCLES_PER_TURN: u64 = 5000;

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
    pending: Option<Pending>,
    turn_queued: bool,
    last: Option<Rc<Run>>,
    last_link: String,
    pinned: Option<Rc<Run>>,
}

impl Simulator {
    pub fn handle(&mut self, request: ForSimulator, sender: Sender) {
        match request {
            ForSimulator::Simulate(Simulate { link, drive, signals, framing }) => {
                self.pending = None;
                let (started, circuit) = (sender.milliseconds(), circuit(&link));
                let typical = circuit.typical_steady();
                let search = (drive.is_some() || typical != circuit).then(|| Simulation::new(&typical));
                let simulation = match drive {
                    Some(waveform) => Simulation::driven_by(&circuit, &waveform),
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
            ForSimulator::Look(asked) => answer(&sender, asked, |asked| self.views(&asked.framing)),
            ForSimulator::Pin(asked) => answer(&sender, asked, |asked| {
                self.pinned = self.last.clone().filter(|_| asked.keep);
                self.pinned.as_ref().map(|run| (self.last_link.clone(), run.outcome().clone()))
            }),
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
