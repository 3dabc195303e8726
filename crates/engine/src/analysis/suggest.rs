//! Searches chips, string arrangements and library parts for designs that work.

use super::candidate::{Candidate, LEAST_MARGIN, MERITS, Scores};
use crate::analysis::compare;
use crate::catalog::chips::Chip;
use crate::checks::rules;
use crate::checks::rules::{Rule, Severity, input_severity, sink_severity};
use crate::checks::stresses::Stressed;
use crate::circuit::resolve;
use crate::design::{Cause, Design, Key, MAX_SERIES, MAX_STRINGS, Problem, Problems, Value};
use crate::support::eseries::e96_from;
use crate::support::text::counted;
use crate::support::units::{Unit, round_digits};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;

/// How many designs are shown, where there are enough.
const FEWEST_SHOWN: usize = 3;
const MOST_SHOWN: usize = 5;

/// One design that meets a request.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Suggestion {
    /// The design, as the fragment of its link.
    pub link: String,
    /// The chip, the strings and the part numbers, with commas between.
    pub parts: String,
    /// The same with what each part is before its number.
    #[serde(default)]
    pub description: String,
    /// The current of each string with the E96 resistor.
    pub i_led: f64,
    /// LED power over input power at `vin_nom`, in closed form.
    pub led_efficiency: f64,
    /// The bodies of the chip, the inductor and the output capacitor, in m². An estimate.
    pub area: f64,
    /// The share of the nearest limit that is left at worst case.
    pub margin: f64,
    /// False where parallel strings share one sense resistor.
    pub regulates_each_string: bool,
    /// What it is best at among those shown.
    pub merits: Vec<String>,
    /// The rules that warn.
    pub warnings: Vec<String>,
    /// In words, each stress in a fault for which the library has no part.
    #[serde(default)]
    pub uncovered: Vec<String>,
    /// Why this chip and these parts, one sentence each.
    #[serde(default)]
    pub reasons: Vec<String>,
    /// What its pass rests on. The parts are all named, so these concern the LEDs, the ambient or the chip.
    #[serde(default)]
    pub conditions: Vec<String>,
    /// What the board needs for this chip beyond the parts that are named.
    #[serde(default)]
    pub needs: Option<String>,
    /// Where it has a warning: the smallest change to the request that clears the first.
    #[serde(default)]
    pub way_out: Option<String>,
}

/// What the search found.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Suggestions {
    /// Best first; those free of warnings come before the others.
    pub designs: Vec<Suggestion>,
    /// Where nothing works: the rule in the way, and its message.
    pub obstacle: Option<(String, String)>,
    /// Where nothing works: the nearest request that does, in words, and its best design.
    pub nearest: Option<(String, Suggestion)>,
}

#[derive(Clone)]
struct Request {
    base: Design,
    vin: (f64, f64),
    count: u32,
    current: f64,
    needs_bias: bool,
    is_automotive: bool,
    /// `None` takes the chips of every maker.
    maker: Option<&'static str>,
    /// The number of strings, where the arrangement is to stay.
    strings: Option<u32>,
}

impl Request {
    fn may_take(&self, chip: &Chip) -> bool {
        (chip.bias.is_some() || !self.needs_bias)
            && (chip.is_automotive || !self.is_automotive)
            && self.maker.is_none_or(|maker| chip.maker() == maker)
    }

    fn allows(&self, series: u32) -> bool {
        self.count.is_multiple_of(series) && self.strings.is_none_or(|strings| self.count / series == strings)
    }

    /// The request on one chip as one arrangement, with its resistor.
    fn wired(&self, chip: &'static Chip, series: u32) -> Design {
        let design = self
            .base
            .with_chip(chip)
            .without(&[Key::Package])
            .with(Key::Vin, Value::Range(self.vin.0, self.vin.1));
        // A panel with one cathode has no `leds`, and gets none.
        let leds = Value::Leds { series, strings: self.count / series };
        let design = if design.is_panel() { design } else { design.with(Key::Leds, leds) };
        let rated = design.number(Key::PanelI).map(|total| total / f64::from(design.strings()));
        let design = if rated == Some(self.current) {
            design.without(&[Key::RIset, Key::RSet])
        } else {
            design.with_led_current(self.current)
        };
        // Rounding must not carry the current past what the sink allows.
        let most = chip
            .sinks()
            .map(|sinks| sinks.i_max.min)
            .filter(|&most| self.current <= most && design.led_current() > Some(most));
        let larger = most.and_then(|most| e96_from(chip.volts_per_string(1) / most).next());
        larger.into_iter().fold(design, |design, ohms| design.with(Key::RIset, Value::Number(ohms)))
    }

    /// Each chip and arrangement that the chip's own ranges allow.
    fn wirings(&self) -> impl Iterator<Item = (&'static Chip, Design)> + '_ {
        let suits = |chip: &&&'static Chip| {
            let ranges = [input_severity(chip, self.vin.0, self.vin.1), sink_severity(chip, self.current)];
            !ranges.contains(&Some(Severity::Error)) && chip.for_new_designs && self.may_take(chip)
        };
        let arrangements = move |&chip: &&'static Chip| {
            let most = chip.sinks().map_or(MAX_STRINGS, |sinks| sinks.count);
            let fits = move |series: &u32| self.allows(*series) && self.count / series <= most;
            (1..=MAX_SERIES).filter(fits).map(move |series| (chip, self.wired(chip, series)))
        };
        let reachable = |(_, design): &(&Chip, Design)| {
            design.led_current().is_some_and(|current| (current / self.current - 1.0).abs() < 0.025)
        };
        Chip::all().iter().filter(suits).flat_map(arrangements).filter(reachable)
    }

    fn candidates(&self) -> impl Iterator<Item = Candidate> + '_ {
        self.wirings().flat_map(|(chip, design)| Candidate::of_wiring(chip, design))
    }

    fn works(&self) -> bool {
        self.candidates()
            .filter(|candidate| candidate.severity != Severity::Error && candidate.typical_usage < 1.0)
            .take(3)
            .any(|candidate| candidate.works())
    }

    /// The best balance, the best as wired, the best at each score, then the best of each other family.
    fn best(&self) -> Vec<Suggestion> {
        let mut all: Vec<Candidate> =
            self.candidates().filter(|candidate| candidate.severity != Severity::Error).collect();
        all.sort_by(|a, b| b.balance().total_cmp(&a.balance()));
        let rank = |candidate: &Candidate| {
            (Reverse(candidate.severity), candidate.broken, !candidate.passes_outright())
        };
        let mut ranked: Vec<_> = all.into_iter().map(|candidate| (rank(&candidate), candidate)).collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        let cleanest = ranked.iter().take_while(|(rank, _)| *rank == ranked[0].0).count();
        let all: Vec<Candidate> = ranked.into_iter().map(|(_, candidate)| candidate).collect();
        let champion = |score: fn(&Scores) -> f64| {
            (0..cleanest).rev().max_by(|&a, &b| score(&all[a].scores).total_cmp(&score(&all[b].scores)))
        };
        // A panel's wiring is often fixed, so the best design that keeps it is always shown.
        let as_wired = all.iter().position(|candidate| candidate.circuit.strings == self.base.strings());
        let family = |index: usize| (all[index].circuit.chip.sink_count(), all[index].circuit.chip.maker());
        let mut chosen: Vec<usize> = Vec::new();
        for index in (0..all.len().min(1)).chain(as_wired).chain(MERITS.into_iter().filter_map(champion)) {
            if chosen.iter().all(|&known| all[known].scores != all[index].scores) {
                chosen.push(index);
            }
        }
        for index in 0..all.len() {
            let inductor = |index: usize| all[index].circuit.design().word(Key::Inductor);
            let runner_up =
                chosen.len() < FEWEST_SHOWN && chosen.iter().all(|&known| inductor(known) != inductor(index));
            if runner_up || chosen.iter().all(|&known| family(known) != family(index)) {
                chosen.push(index);
            }
        }
        chosen.truncate(MOST_SHOWN);
        chosen.sort_unstable();
        let mut shown: Vec<Suggestion> = Vec::new();
        let mut last_resorts: Vec<String> = Vec::new();
        for (candidate, uncovered) in chosen.into_iter().map(|index| all[index].covered()) {
            let in_words = |&(what, value): &(Stressed, f64)| {
                format!("{} of up to {} in a fault", what.label(), what.unit().show(value))
            };
            let uncovered = uncovered.iter().map(in_words).collect();
            last_resorts
                .extend((candidate.broken == usize::MAX).then(|| candidate.circuit.design().to_link()));
            let is_new = |found: &Suggestion| shown.iter().all(|known| known.link != found.link);
            shown
                .extend(candidate.suggestion().filter(is_new).map(|found| Suggestion { uncovered, ..found }));
        }
        shown.sort_by_key(|suggestion| {
            (
                last_resorts.contains(&suggestion.link),
                !suggestion.warnings.is_empty(),
                !suggestion.conditions.is_empty(),
                suggestion.margin < LEAST_MARGIN,
                !suggestion.uncovered.is_empty(),
            )
        });
        shown
            .iter_mut()
            .take(1)
            .filter(|first| first.margin >= LEAST_MARGIN)
            .for_each(|first| first.merits.push("best balance".into()));
        type Score = fn(&Suggestion) -> f64;
        let merits: [(&str, Score); 3] = [
            ("most efficient", |s| s.led_efficiency),
            ("smallest", |s| -s.area),
            ("most margin", |s| s.margin),
        ];
        for (merit, score) in merits {
            shown
                .iter_mut()
                .rev()
                .max_by(|a, b| score(a).total_cmp(&score(b)))
                .into_iter()
                .for_each(|best| best.merits.push(merit.into()));
        }
        shown
    }

    /// The error of the design that comes nearest, or else of the chip whose input range does.
    fn obstacle(&self) -> Option<(String, String)> {
        let nearest = self
            .candidates()
            .min_by(|a, b| a.typical_usage.total_cmp(&b.typical_usage))
            .map(|candidate| candidate.circuit);
        let any = || {
            let misses =
                |chip: &Chip| (self.vin.1 - chip.vin.max).max(0.0) + (chip.vin.min - self.vin.0).max(0.0);
            let chip = Chip::all()
                .iter()
                .filter(|chip| self.may_take(chip))
                .min_by(|a, b| misses(a).total_cmp(&misses(b)))?;
            let series = (1..=MAX_SERIES).rev().find(|&series| self.allows(series))?;
            resolve::circuit(&self.wired(chip, series).with(Key::L, Value::Number(10e-6))).ok()
        };
        let errors = rules::objections(&nearest.or_else(any)?)
            .findings
            .into_iter()
            .filter(|finding| finding.severity == Severity::Error);
        let finding = errors.min_by_key(|finding| !finding.of.definition().excludes_the_chip)?;
        Some((finding.rule.into(), finding.message))
    }

    /// The highest current with two digits that works.
    fn less_current(&self) -> Option<Request> {
        let at = |current: f64| Request { current, ..self.clone() };
        let mut steps: Vec<f64> =
            (1..80).map(|step| round_digits(self.current * 0.95f64.powi(step), 2)).collect();
        steps.retain(|&current| current >= 1e-3);
        at(*steps.last()?).works().then(|| {
            steps.get(steps.partition_point(|&current| !at(current).works())).map(|&current| at(current))
        })?
    }

    fn other_count(&self) -> Option<Request> {
        let counts = (1..=6)
            .map(|step| step * self.strings.unwrap_or(1))
            .flat_map(|step| [self.count.saturating_sub(step), self.count + step])
            .chain([self.count / 2, self.count / 4]);
        counts
            .filter(|&count| count > 0 && !self.base.is_panel())
            .map(|count| Request { count, ..self.clone() })
            .find(Request::works)
    }

    /// Tries a lower current and another LED count, with this input and then within each chip's range.
    fn nearest(&self) -> Option<(String, Suggestion)> {
        let clamped = |chip: &&Chip| {
            (self.vin.0.clamp(chip.vin.min, chip.vin.max), self.vin.1.clamp(chip.vin.min, chip.vin.max))
        };
        let mut inputs: Vec<(f64, f64)> = [self.vin]
            .into_iter()
            .chain(Chip::all().iter().filter(|chip| self.may_take(chip)).map(clamped))
            .collect();
        let distance = |vin: &(f64, f64)| (vin.0 - self.vin.0).abs() + (vin.1 - self.vin.1).abs();
        inputs.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        inputs.dedup();
        let relaxed = |vin: (f64, f64)| {
            let moved = Request { vin, base: self.base.clone().without(&[Key::VinNom]), ..self.clone() };
            let options = [
                Some(moved.clone()).filter(|moved| vin != self.vin && moved.works()),
                Some(Request { strings: None, ..moved.clone() })
                    .filter(|free| self.strings.is_some() && !self.base.is_panel() && free.works()),
                moved.less_current(),
                moved.other_count(),
            ];
            let change = |r: &Request| {
                (r.current / self.current * f64::from(r.count) / f64::from(self.count)).ln().abs()
            };
            options.into_iter().flatten().min_by(|a, b| change(a).total_cmp(&change(b)))
        };
        let request = inputs.into_iter().find_map(relaxed)?;
        let input = Key::Vin.input().show(&Value::Range(request.vin.0, request.vin.1));
        let (strings, count) = (f64::from(self.base.strings()), request.count);
        let words = match (self.base.is_panel(), request.strings == self.strings) {
            (true, _) => {
                format!("the panel at {} from {input}", Unit::Amp.show_short(strings * request.current))
            }
            (false, true) => {
                format!("{} at {} from {input}", counted(count, "LED"), Unit::Amp.show_short(request.current))
            }
            (false, false) => {
                format!(
                    "{} at {} from {input}, rewired",
                    counted(count, "LED"),
                    Unit::Amp.show_short(request.current)
                )
            }
        };
        Some((words, request.best().into_iter().next()?))
    }
}

/// How far a search may go from the design.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Latitude {
    /// The same LEDs may be wired in any arrangement. A panel is never rewired.
    pub may_rewire: bool,
    /// Every maker's chips are tried, and not only where none of the design's own maker works.
    pub all_makers: bool,
}

pub(crate) fn as_wired(design: &Design, current: Option<f64>) -> Result<Suggestions, Problems> {
    search(design, current, Latitude::default())
}

pub(crate) fn rewired(design: &Design, current: Option<f64>) -> Result<Suggestions, Problems> {
    search(design, current, Latitude { may_rewire: true, all_makers: false })
}

pub(crate) fn search(
    design: &Design,
    current: Option<f64>,
    latitude: Latitude,
) -> Result<Suggestions, Problems> {
    let reason = "is required, unless the design has panel_i, or a chip and its resistor";
    let rated = design.number(Key::PanelI).map(|total| total / f64::from(design.strings()));
    let set = design.led_current().filter(|_| design.has(Key::RIset) || design.has(Key::RSet));
    let current = current.or(set).or(rated).filter(|&current| current > 0.0);
    let current = current.ok_or_else(|| Problem::at("current", Cause::Conflict(reason.into())))?;
    // Resolving it on some chip finds what is missing or does not fit.
    let takes_every_key = |chip: &&Chip| design.keys().all(|key| key.input().applies_to(chip));
    let own = design.driver();
    let chip = own.as_ref().or_else(|| Chip::all().iter().copied().find(takes_every_key));
    let (base, chip) = (compare::load_only(design), chip.unwrap_or(Chip::all()[0]));
    let probe =
        resolve::circuit(&base.with_chip(chip).with_led_current(current).with(Key::L, Value::Number(10e-6)))?;
    let (count, needs_bias) = (probe.series * probe.strings, probe.bias.is_some());
    let request = Request {
        base,
        vin: (probe.vin_min, probe.vin_max),
        count,
        current,
        needs_bias,
        is_automotive: own.as_ref().is_some_and(|chip| chip.is_automotive),
        maker: (!latitude.all_makers).then(|| chip.home_maker()),
        strings: (!latitude.may_rewire || design.is_panel()).then_some(probe.strings),
    };
    let no_part = || {
        Some((
            Rule::InductorHeight.name().into(),
            "No library inductor is known to be within the height limit.".into(),
        ))
    };
    let mut designs = request.best();
    if designs.is_empty() && request.maker.is_some() {
        designs = Request { maker: None, ..request.clone() }.best();
    }
    Ok(if designs.is_empty() {
        Suggestions { designs, obstacle: request.obstacle().or_else(no_part), nearest: request.nearest() }
    } else {
        Suggestions { designs, ..Suggestions::default() }
    })
}
