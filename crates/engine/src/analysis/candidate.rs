//! One design that the search weighs.

use super::Suggestion;
use crate::catalog::chips::Chip;
use crate::catalog::parts::{LIBRARY, Listing};
use crate::checks::rules::{Rule, Severity, Survey, Usage, input_severity, sink_severity};
use crate::checks::stresses::Stressed;
use crate::checks::{advice, conditions, rules};
use crate::circuit::{Circuit, heat, open_fault, resolve, shortlist};
use crate::design::{Corner, Design, Key, Value};
use crate::support::units::Unit;

/// Less margin than this counts as none.
pub(super) const LEAST_MARGIN: f64 = 0.02;

/// The keys that the search chooses, in the order in which it does.
const CHOSEN: [Key; 4] = [Key::Package, Key::Capacitor, Key::Diode, Key::Inductor];

/// What the search may choose for a key, each name with its area. A part must be rated for `at_least`.
fn options(circuit: &Circuit, key: Key, at_least: f64) -> Vec<(&'static str, f64)> {
    let volts = at_least.max(circuit.chip.open_output().high());
    let named = |listing: &'static Listing, area: f64| (listing.name.as_str(), area);
    match key {
        Key::Package => circuit.chip.packages.iter().map(|package| (package.name, package.area)).collect(),
        Key::Capacitor => {
            shortlist::capacitors(circuit, volts).iter().map(|part| named(&part.listing, part.area)).collect()
        }
        Key::Diode if circuit.chip.diode.is_some() => vec![("", 0.0)],
        Key::Diode => {
            shortlist::diodes(circuit, volts).iter().map(|part| named(&part.listing, 0.0)).collect()
        }
        _ => shortlist::inductors(circuit, at_least)
            .iter()
            .map(|part| named(&part.listing, part.footprint()))
            .collect(),
    }
}

/// A chip with one package, or with its own diode, leaves no choice of it.
fn choose(design: Design, key: Key, name: &'static str) -> Design {
    let is_fixed = name.is_empty()
        || (key == Key::Package && design.driver().is_some_and(|chip| chip.packages.len() == 1));
    if is_fixed { design } else { design.with(key, Value::Word(name)) }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Scores {
    efficiency: f64,
    area: f64,
    margin: f64,
}

/// What a design can be best at. More is better in each.
pub(super) const MERITS: [fn(&Scores) -> f64; 3] =
    [|scores| scores.efficiency, |scores| -scores.area, |scores| scores.margin];

#[derive(Clone)]
pub(super) struct Candidate {
    pub circuit: Circuit,
    /// The gravest broken limit, or `Note`, and how far the typical board is into its nearest.
    pub severity: Severity,
    pub typical_usage: f64,
    /// How many limits the worst board breaks. The most there can be, where it rests on a limit that is not stated.
    pub broken: usize,
    pub scores: Scores,
    /// For each of [`CHOSEN`], the name and the area.
    parts: [(&'static str, f64); 4],
}

impl Candidate {
    /// The designs worth weighing for one chip and arrangement. The parts hardly depend on each other,
    /// so they are chosen in turn, and only the best at something go on to the next choice.
    pub fn of_wiring(chip: &'static Chip, design: Design) -> Vec<Candidate> {
        let Ok(bare) = resolve::circuit(&design.clone().with(Key::L, Value::Number(chip.l.max))) else {
            return Vec::new();
        };
        let design = super::specified::of(design, &bare);
        let options = CHOSEN.map(|key| options(&bare, key, 0.0));
        let first = || Candidate::new(design, [0, 1, 2, 3].map(|place| options[place][0]));
        let mut pool: Vec<Candidate> =
            options.iter().all(|list| !list.is_empty()).then(first).flatten().into_iter().collect();
        // No other part saves a wiring that is this far off.
        if pool.iter().any(|first| first.typical_usage > 2.0) {
            return pool;
        }
        for (place, list) in options.iter().enumerate() {
            pool = champions(&pool);
            let others = |kept: &Candidate| {
                list[1..].iter().filter_map(|&part| kept.with_part(place, part)).collect::<Vec<_>>()
            };
            let more: Vec<Candidate> = pool.iter().flat_map(others).collect();
            pool.extend(more);
        }
        pool
    }

    fn with_part(&self, place: usize, part: (&'static str, f64)) -> Option<Candidate> {
        let mut parts = self.parts;
        parts[place] = part;
        Candidate::new(self.circuit.design().clone(), parts)
    }

    /// Judges the ends of the input range only; the designs that are shown get the full check.
    fn new(design: Design, parts: [(&'static str, f64); 4]) -> Option<Self> {
        let design =
            CHOSEN.into_iter().zip(parts).fold(design, |design, (key, (name, _))| choose(design, key, name));
        let (circuit, area) = (resolve::circuit(&design).ok()?, parts.iter().map(|part| part.1).sum::<f64>());
        let c = &circuit;
        let survey = Survey::of_ends(c);
        let (mut typical_usage, mut worst_usage, mut gravest) = (0.0f64, 0.0f64, Severity::Note);
        let mut broken = 0;
        for (rule, limit) in Rule::limits() {
            let Some((typical, worst)) = survey.typical(rule).zip(survey.worst(rule)) else { continue };
            // Duty always lies near its limit; what counts is the off-time that is left.
            let share = |usage: Usage| match rule {
                Rule::MaxDuty => (1.0 - usage.bound) / (1.0 - usage.value).max(1e-3),
                _ => usage.share,
            };
            if limit.severity(c, Corner::Typical, &typical.usage) == Severity::Error {
                typical_usage = typical_usage.max(share(typical.usage));
            }
            worst_usage = worst_usage.max(share(worst.usage));
            if worst.usage.fails() {
                broken += 1;
                gravest = gravest.min(survey.breach(rule).map_or(Severity::Note, |(severity, _)| severity));
            }
        }
        let efficiency = heat::led_efficiency(c);
        let ambient = (c.ta > c.chip.t_a.max || c.ta < c.chip.t_a.min).then_some(Severity::Warning);
        let ranges =
            [input_severity(&c.chip, c.vin_min, c.vin_max), sink_severity(&c.chip, c.i_full), ambient];
        let mut severity = ranges.into_iter().flatten().fold(gravest, Severity::min);
        // A chip does not win because its datasheet states no limit.
        if !c.chip.d_max.is_stated() && conditions::unknown_ratings(c).contains(&Key::ChipDmax) {
            (severity, broken) = (severity.min(Severity::Warning), usize::MAX);
        }
        Some(Candidate {
            severity,
            typical_usage,
            broken,
            scores: Scores { efficiency, area, margin: 1.0 - worst_usage },
            parts,
            circuit,
        })
    }

    /// The ratings that an open string may pass at worst case, each with the value that would cover it.
    /// Start-up, shutdown and a shorted LED ask less of these parts.
    fn uncovered(&self) -> Vec<(Stressed, f64)> {
        let reach = open_fault::reach(&self.circuit);
        let mut stresses = vec![
            (Stressed::InductorCurrent, reach.i_l),
            (Stressed::DiodeVoltage, reach.v_out),
            (Stressed::CapacitorVoltage, reach.v_out),
        ];
        let c = &self.circuit;
        stresses
            .retain(|&(what, value)| what.key().input().applies_to(&c.chip) && what.rating(c) < Some(value));
        stresses
    }

    /// This design with parts that cover its stress in faults, where the library has them and they
    /// raise no graver finding, and the stresses that are left uncovered.
    pub fn covered(&self) -> (Candidate, Vec<(Stressed, f64)>) {
        let (mut best, mut uncovered) = (self.clone(), self.uncovered());
        // Another inductor meets another peak, so a second round may be needed.
        for _ in 0..2 {
            let stronger = uncovered
                .iter()
                .fold(best.clone(), |so_far, &(what, value)| so_far.rated_for(what, value).unwrap_or(so_far));
            if stronger.parts == best.parts {
                break;
            }
            uncovered = stronger.uncovered();
            best = stronger;
        }
        (best, uncovered)
    }

    fn rated_for(&self, what: Stressed, value: f64) -> Option<Candidate> {
        let key = match what {
            Stressed::InductorCurrent => Key::Inductor,
            Stressed::DiodeVoltage => Key::Diode,
            _ => Key::Capacitor,
        };
        let place = CHOSEN.iter().position(|&chosen| chosen == key)?;
        let is_outright = self.passes_outright();
        let covers = |other: &Candidate| {
            other.severity >= self.severity
                && what.rating(&other.circuit) >= Some(value)
                && (!is_outright || other.passes_outright())
        };
        let others =
            options(&self.circuit, key, value).into_iter().filter_map(|part| self.with_part(place, part));
        others.filter(covers).max_by(|a, b| a.balance().total_cmp(&b.balance()))
    }

    fn regulates_each_string(&self) -> bool {
        self.circuit.chip.sinks().is_some() || self.circuit.strings == 1
    }

    /// A point of efficiency weighs as much as 5 mm², or as 5 % of margin up to 30 %. Strings that
    /// share one sense resistor cost five points, and having no margin twenty.
    pub fn balance(&self) -> f64 {
        let sharing = if self.regulates_each_string() { 0.0 } else { 5.0 };
        100.0 * self.scores.efficiency - 2e5 * self.scores.area + 20.0 * self.scores.margin.min(0.3)
            - sharing
            - if self.scores.margin < LEAST_MARGIN { 20.0 } else { 0.0 }
    }

    /// Whether the full check finds no error.
    pub fn works(&self) -> bool {
        rules::objections(&self.circuit).findings.iter().all(|finding| finding.severity != Severity::Error)
    }

    pub fn passes_outright(&self) -> bool {
        self.severity == Severity::Note && conditions::are_none(&self.circuit)
    }

    /// `None` if the full check finds an error.
    pub fn suggestion(&self) -> Option<Suggestion> {
        let (c, objections) = (&self.circuit, rules::objections(&self.circuit));
        let findings = &objections.findings;
        let resistor = Key::resistor_of(&c.chip);
        let shown = |keys: [Key; 3]| keys.into_iter().filter_map(|key| c.shown(key));
        let ballast =
            c.design().has(Key::Ballast).then(|| format!("ballast {}", Unit::Ohm.show_short(c.ballast)));
        let listed = |parts: Vec<String>, separator: &str| {
            let setting = format!("{} {}", resistor.input().label(), Unit::Ohm.show_short(c.r_set));
            let all = shown([Key::Chip, Key::Package, Key::Leds])
                .chain(parts)
                .chain(ballast.clone())
                .chain([setting]);
            all.collect::<Vec<_>>().join(separator)
        };
        findings.iter().all(|finding| finding.severity != Severity::Error).then(|| Suggestion {
            link: c.design().to_link(),
            parts: listed(shown([Key::Inductor, Key::Diode, Key::Capacitor]).collect(), ", "),
            description: listed(described_parts(c).collect(), " · "),
            i_led: c.i_full,
            led_efficiency: self.scores.efficiency,
            area: self.scores.area,
            margin: self.scores.margin,
            regulates_each_string: self.regulates_each_string(),
            merits: Vec::new(),
            uncovered: Vec::new(),
            reasons: super::reasons::of(c),
            conditions: conditions::of(c).into_iter().map(|condition| condition.message).collect(),
            needs: c.chip.further_needs().filter(|_| c.bias.is_none()),
            way_out: (findings.first().filter(|finding| finding.severity == Severity::Warning))
                .and_then(|finding| advice::least_concession(c, &objections, finding)),
            warnings: findings
                .iter()
                .filter(|f| f.severity == Severity::Warning)
                .map(|f| f.rule.into())
                .collect(),
        })
    }
}

/// What each part is, and then its number: `10 µH, 2.8 × 2.8 mm (744025100)`.
fn described_parts(c: &Circuit) -> impl Iterator<Item = String> {
    let number = |key: Key| c.design().part_number(key);
    let inductor = LIBRARY.inductor(number(Key::Inductor)).map(|part| {
        let size = part.size_text().map_or_else(String::new, |size| format!(", {size}"));
        format!("{}{size} ({})", Unit::Henry.show_short(part.l), part.listing.name)
    });
    let diode = LIBRARY.diode(number(Key::Diode)).map(|part| {
        format!("{} diode, {} ({})", Unit::Volt.show_short(part.v_r), part.style, part.listing.name)
    });
    let capacitor = LIBRARY
        .capacitor(number(Key::Capacitor))
        .map(|part| format!("{} ({})", part.summary(None), part.listing.name));
    [inductor, diode, capacitor].into_iter().flatten()
}

/// Among the cleanest of some candidates: the best balance, and the best at each score.
fn champions(pool: &[Candidate]) -> Vec<Candidate> {
    let cleanest = pool.iter().map(|candidate| candidate.severity).max();
    let best = |score: Option<fn(&Scores) -> f64>| {
        let merit =
            |&index: &usize| (score.map_or(0.0, |score| score(&pool[index].scores)), pool[index].balance());
        let clean = (0..pool.len()).filter(|&index| Some(pool[index].severity) == cleanest);
        clean.reduce(|best, next| if merit(&next) > merit(&best) { next } else { best })
    };
    let mut chosen: Vec<usize> = [None].into_iter().chain(MERITS.map(Some)).filter_map(best).collect();
    chosen.sort_unstable();
    chosen.dedup();
    chosen.into_iter().map(|index| pool[index].clone()).collect()
}
