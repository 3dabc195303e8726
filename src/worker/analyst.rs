//! The analysing worker: answers each request in one go.

use super::port::{Sender, answer};
use super::requests::{
    Conditions, ForAnalyst, LoopGain, OnChip, Proviso, Remedies, Review, Stresses, WayOut,
};
use super::{Decoded, USUAL_SIGNALS, circuit, overlay, usual_signals};
use boostlight_engine::board::{ImportError, Imported, Project};
use boostlight_engine::capture::{Capture, Recording};
use boostlight_engine::sim::{Outcome, Scenario, Simulation, View};
use boostlight_engine::{Chip, Circuit, Design, Finding, Key, easyscale};

const MOST_EDGES_DRAWN: usize = 200_000;
const MOST_FRAMES_DRAWN: usize = 4000;

#[derive(Default)]
pub struct Analyst {
    board: Option<Result<Project, ImportError>>,
    capture: Option<Capture>,
    recording: Recording,
}

impl Analyst {
    pub fn handle(&mut self, request: ForAnalyst, attachment: Option<Vec<u8>>, sender: &Sender) {
        let started = sender.milliseconds();
        let elapsed = || sender.milliseconds() - started;
        match request {
            ForAnalyst::Conditions(asked) => answer(sender, asked, |Conditions { link }| {
                let conditions = circuit(&link).conditions().into_iter();
                (
                    link,
                    conditions.map(|it| Proviso { key: it.key.name().into(), message: it.message }).collect(),
                )
            }),
            ForAnalyst::Remedies(asked) => answer(sender, asked, |Remedies { link }| {
                let remedies = remedies(&circuit(&link));
                (link, remedies)
            }),
            ForAnalyst::Compare(asked) => answer(sender, asked, |asked| {
                circuit(&asked.link).on_every_chip().into_iter().map(on_chip).collect()
            }),
            ForAnalyst::Stresses(asked) => answer(sender, asked, |Stresses { link }| {
                let circuit = circuit(&link);
                (link, circuit.stresses(), Some(circuit.swing()))
            }),
            ForAnalyst::Parts(asked) => answer(sender, asked, |asked| {
                Key::named(&asked.key).map(|key| circuit(&asked.link).part_trials(key)).unwrap_or_default()
            }),
            ForAnalyst::Efficiency(asked) => {
                answer(sender, asked, |asked| circuit(&asked.link).efficiency_curves())
            }
            ForAnalyst::Tolerances(asked) => answer(sender, asked, |asked| {
                (circuit(&asked.link).tolerances(asked.boards, asked.seed), elapsed())
            }),
            ForAnalyst::Map(asked) => {
                answer(sender, asked, |asked| circuit(&asked.link).operating_map(asked.axis))
            }
            ForAnalyst::LoopGain(asked) => answer(sender, asked, |LoopGain { link, part }| {
                let circuit = circuit(&link);
                let scaled = part.into_iter().flat_map(|part| [Some((part, 0.5)), Some((part, 2.0))]);
                [None].into_iter().chain(scaled).map(|scaled| circuit.bode(scaled)).collect()
            }),
            ForAnalyst::Suggest(asked) => answer(sender, asked, |asked| {
                let found = Design::from_link(&asked.link).design.suggest_with(None, asked.latitude);
                (found.unwrap_or_default(), elapsed())
            }),
            ForAnalyst::Swaps(asked) => answer(sender, asked, |asked| circuit(&asked.link).swaps()),
            ForAnalyst::Dimming(asked) => answer(sender, asked, |asked| circuit(&asked.link).dimming_plan()),
            ForAnalyst::Snapshots(asked) => answer(sender, asked, |asked| snapshots(&circuit(&asked.link))),
            ForAnalyst::Netlist(asked) => answer(sender, asked, |asked| {
                circuit(&asked.link).netlist().map_err(|error| error.to_string())
            }),
            ForAnalyst::Sheet(asked) => answer(sender, asked, |asked| circuit(&asked.link).kicad_sheet()),
            ForAnalyst::Review(asked) => answer(sender, asked, |asked| self.review(asked, attachment)),
            ForAnalyst::Record(asked) => answer(sender, asked, |_| {
                self.recording = Recording::default();
                if let Some(bytes) = attachment {
                    self.recording = Recording::read(&bytes, &mut |share| sender.progress(share))
                        .map_err(|error| error.to_string())?;
                }
                Ok(overlay::summary(&self.recording))
            }),
            ForAnalyst::Overlay(asked) => {
                answer(sender, asked, |asked| overlay::laid(&self.recording, asked))
            }
            ForAnalyst::Capture(asked) => answer(sender, asked, |asked| {
                self.decode(circuit(&asked.link).driver(), asked.channel, asked.rate, attachment, sender)
                    .map_err(|error| error.to_string())
            }),
        }
    }

    fn review(
        &mut self,
        Review { files, driver, with }: Review,
        attachment: Option<Vec<u8>>,
    ) -> Result<Imported, ImportError> {
        if let Some(mut rest) = attachment.as_deref() {
            let file = |(path, size): (String, usize)| (path, rest.split_off(..size).unwrap_or_default());
            self.board = Some(Project::read(&files.into_iter().map(file).collect::<Vec<_>>(), None));
        }
        let lost = || ImportError::Unreadable("its files could not be read. Choose them again".into());
        let project = self.board.as_ref().ok_or_else(lost)?.as_ref().map_err(Clone::clone)?;
        project.review(driver.as_deref(), &Design::from_link(&with).design)
    }

    fn decode(
        &mut self,
        chip: &Chip,
        channel: Option<usize>,
        rate: Option<f64>,
        file: Option<Vec<u8>>,
        sender: &Sender,
    ) -> Result<Decoded, Box<dyn std::error::Error>> {
        if let Some(bytes) = file {
            self.capture = None;
            self.capture =
                Some(Capture::read_at_rate(&bytes, chip, rate, &mut |share| sender.progress(share))?);
        }
        let capture = self.capture.as_ref().ok_or("load the capture again")?;
        let channel = channel.unwrap_or_else(|| capture.likely_channel(chip));
        let mut waveform = capture.waveform(channel)?;
        let mut decoding = easyscale::decode(chip, &waveform)?;
        let frames = decoding.frames.len();
        let cut = waveform
            .edges
            .get(MOST_EDGES_DRAWN)
            .copied()
            .into_iter()
            .chain(decoding.frames.get(MOST_FRAMES_DRAWN).map(|frame| frame.time));
        let cut = cut.reduce(f64::min);
        if let Some(end) = cut {
            waveform.end = end;
            waveform.edges.retain(|&time| time < end);
            decoding.frames.retain(|frame| frame.time < end);
            decoding.modes.retain(|(time, _)| *time < end);
        }
        let channels = capture.channels().map(|(name, edges)| (name.into(), edges)).collect();
        Ok(Decoded { channels, channel, waveform, decoding, frames, clipped: cut.is_some() })
    }
}

fn remedies(circuit: &Circuit) -> Vec<(String, Vec<WayOut>)> {
    let ways_out =
        |finding: &Finding| finding.remedies().iter().map(|way| WayOut::of(way, circuit.design())).collect();
    circuit.findings().iter().map(|finding| (finding.rule.into(), ways_out(finding))).collect()
}

fn on_chip((circuit, deciding): (Circuit, Option<Finding>)) -> OnChip {
    OnChip {
        name: circuit.driver().part_number().into(),
        summary: circuit.driver().summary().into(),
        link: circuit.design().to_link(),
        deciding: deciding.map(|finding| (finding.severity, finding.rule.into(), finding.message)),
    }
}

/// The steady state, the start-up and the design's own scenario, for the report.
fn snapshots(circuit: &Circuit) -> Vec<(String, Outcome, View)> {
    let own = circuit.scenario();
    let standard = [Scenario::Steady, Scenario::Startup].into_iter().filter(|&scenario| scenario != own);
    let standard = standard
        .filter_map(|scenario| circuit.design().edited(Key::Scenario, scenario.name()).ok()?.circuit().ok());
    let mut circuits: Vec<Circuit> = standard.chain([circuit.clone()]).collect();
    circuits
        .sort_by_key(|circuit| Scenario::all().iter().position(|&scenario| scenario == circuit.scenario()));
    let snapshot = |circuit: &Circuit| {
        let run = Simulation::new(circuit).with_overview(&USUAL_SIGNALS).finish();
        let outcome = run.outcome().clone();
        let (start, end) = outcome.frame();
        let view = run.view(&usual_signals(circuit.scenario(), &outcome.signals), start, end, 1400);
        (Key::Scenario.in_words(circuit.scenario().name()).into(), outcome, view)
    };
    circuits.iter().map(snapshot).collect()
}
