//! The ways out of each finding. Every one is tried on the design before it is offered.
//!
//! A remedy must ease its finding, raise no new error, and leave fewer errors, or as many errors and
//! fewer warnings, or as many of both and fewer notes. Following remedies therefore always ends. Of those that do,
//! the one that leaves the design cleanest is offered, so that it mends the cause.

mod chips;
mod parts;
mod requirement;

use crate::checks::rules::{Finding, Limit, Objections, Remedy, RemedyKind, Severity, Survey};
use crate::checks::{conditions, rules};
use crate::circuit::{Circuit, resolve};
use crate::design::Key;
use crate::support::text::lower_first;
use chips::Makers;

/// How many changes to the requirement are offered.
const MOST_CONCESSIONS: usize = 2;

/// How much of the requirement a remedy gives up. Taking LEDs away or adding some comes after everything else.
#[derive(Clone, Copy)]
struct Sacrifice {
    changes_led_count: bool,
    /// About the sum of the relative changes.
    size: f64,
}

/// The size of wiring the same LEDs in another way.
const REWIRING: f64 = 0.15;
/// A change of this size is offered only where there is no other.
const DRASTIC: f64 = 0.7;

/// How well a remedy does, from the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Grade {
    /// The finding goes, and no warning comes.
    Clears,
    /// An error goes, but a warning stays or comes.
    Eases,
}

/// What a remedy leaves. Less is cleaner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Left {
    errors: usize,
    warnings: usize,
    grade: Grade,
}

/// The ratings that a remedy may bring a condition on, since no remedy gains by their being unknown.
const MERELY_TO_BE_RATED: [Key; 3] = [Key::ClampPower, Key::ConnectorV, Key::RPower];

/// The search for remedies to one finding.
struct Search<'a> {
    circuit: &'a Circuit,
    before: &'a Objections,
    finding: &'a Finding,
}

impl Search<'_> {
    fn tried(&self, remedy: &Remedy) -> Option<Circuit> {
        let design = self.circuit.design();
        (!remedy.changes.is_empty() && !remedy.mislabels(design))
            .then(|| resolve::circuit(&remedy.applied(design)).ok())?
    }

    /// How grave the finding itself still is in another circuit.
    fn left_in(&self, circuit: &Circuit) -> Option<Severity> {
        match self.is_about_a_limit() {
            true => Survey::of_ends(circuit).breach(self.finding.of).map(|(severity, _)| severity),
            false => rules::objections(circuit).severity(self.finding.of),
        }
    }

    /// A limit is quick to try by itself.
    fn is_about_a_limit(&self) -> bool {
        let is_broken = |limit: &Limit| !limit.is_strict || self.finding.severity == Severity::Error;
        self.finding.of.limit().is_some_and(is_broken) && self.finding.severity != Severity::Note
    }

    /// Whether a circuit rests on something unknown on which the design does not: a rating, or a chip's unstated limit.
    fn assumes_more(&self, circuit: &Circuit) -> bool {
        let known = conditions::unknown_ratings(self.circuit);
        let is_new = |key: &Key| !known.contains(key) && !MERELY_TO_BE_RATED.contains(key);
        conditions::unknown_ratings(circuit).iter().any(is_new)
    }

    fn judged(&self, remedy: &Remedy) -> Option<Left> {
        let (own, circuit) = (self.finding, self.tried(remedy)?);
        if self.is_about_a_limit() && self.left_in(&circuit).is_some_and(|left| left <= own.severity) {
            return None;
        }
        // Applying a value drops a part's name, and writing it over the link does not. Both must help.
        let written = remedy.written_over(self.circuit.design());
        let stays = |written: Circuit| self.left_in(&written).is_some_and(|left| left <= own.severity);
        if written != *circuit.design() && resolve::circuit(&written).map_or(true, stays) {
            return None;
        }
        let after = rules::objections(&circuit);
        let left = after.severity(own.of);
        let is_new = |severity: Severity, now: &Finding| {
            now.severity == severity && self.before.severity(now.of).is_none_or(|was| was > severity)
        };
        // An error that stood under a cause must not come to light either.
        let shows_error = |now: &Finding| {
            let was_shown = |was: &Finding| (was.of, was.severity) == (now.of, Severity::Error);
            now.severity == Severity::Error && !self.before.findings.iter().any(was_shown)
        };
        // Some failures of a typical board are only warnings, since they rest on an assumed value.
        let still_fails =
            |now: &Finding| now.is_typical && (now.of == own.of || is_new(Severity::Warning, now));
        let is_better = left.is_none_or(|left| left > own.severity)
            && !after.all().any(|now| is_new(Severity::Error, now))
            && !after.findings.iter().any(shows_error)
            && after.counts() < self.before.counts()
            && !after.all().any(still_fails)
            && !self.assumes_more(&circuit);
        let warns = left == Some(Severity::Warning) || after.all().any(|now| is_new(Severity::Warning, now));
        let [errors, warnings, _] = after.counts();
        let grade = if warns { Grade::Eases } else { Grade::Clears };
        (is_better && (!warns || own.severity == Severity::Error)).then_some(Left { errors, warnings, grade })
    }

    /// The first of the candidates that leave the design cleanest.
    fn cleanest(&self, candidates: impl IntoIterator<Item = Remedy>) -> Option<(Left, Remedy)> {
        let mut best: Option<(Left, Remedy)> = None;
        for remedy in candidates {
            let Some(left) = self.judged(&remedy) else { continue };
            if best.as_ref().is_none_or(|(least, _)| left < *least) {
                best = Some((left, remedy));
            }
            if left.errors + left.warnings == 0 {
                break;
            }
        }
        best
    }

    fn best(&self, candidates: impl IntoIterator<Item = Remedy>) -> Option<Remedy> {
        self.cleanest(candidates).map(|(_, remedy)| remedy)
    }

    /// The least of some values, of which each later one helps more, that takes away the finding and
    /// its consequences. It is found by bisection.
    fn least(&self, values: impl Iterator<Item = f64>, remedy: impl Fn(f64) -> Remedy) -> Option<Remedy> {
        let values: Vec<f64> = values.collect();
        let suffices = |value: f64, with_consequences: bool| {
            let Some(circuit) = self.tried(&remedy(value)) else { return true };
            let mut consequences = self.finding.consequences.iter().filter(|_| with_consequences);
            self.left_in(&circuit).is_none_or(|left| left == Severity::Note)
                && consequences.all(|finding| Survey::of_ends(&circuit).breach(finding.of).is_none())
        };
        let first = |with_consequences| {
            values.get(values.partition_point(|&value| !suffices(value, with_consequences)))
        };
        let enough = first(true).or_else(|| first(false))?;
        self.best([remedy(*enough)])
    }

    fn remedies(&self) -> Vec<Remedy> {
        let proposed = &self.finding.remedies[0];
        if self.finding.severity == Severity::Note {
            return vec![self.best([proposed.clone()]).unwrap_or_else(|| Remedy::advice(proposed.text()))];
        }
        let own_if = |kind: RemedyKind| (proposed.kind() == kind).then(|| proposed.clone()).into_iter();
        let part = self.cleanest(own_if(RemedyKind::Part).chain(self.other_parts()));
        let chip = self.cleanest(own_if(RemedyKind::Chip).chain(self.other_chips(Makers::Own)));
        // Another maker's chip is offered only where nothing of the design's own maker helps.
        let chip =
            chip.or_else(|| part.is_none().then(|| self.cleanest(self.other_chips(Makers::Others)))?);
        // A part that only eases the finding does not come before a chip that clears it.
        let is_outdone = |(left, _): &(Left, Remedy)| {
            left.grade == Grade::Eases
                && chip.as_ref().is_some_and(|(by, _)| by.grade == Grade::Clears && by < left)
        };
        let part = part.filter(|part| !is_outdone(part));
        let mut remedies: Vec<Remedy> = part.into_iter().chain(chip).map(|(_, remedy)| remedy).collect();
        let weighed =
            self.weighed(self.best(own_if(RemedyKind::Requirement)).into_iter().chain(self.concessions()));
        for (sacrifice, remedy) in weighed.into_iter().take(MOST_CONCESSIONS) {
            if remedies.is_empty() || sacrifice.size < DRASTIC {
                remedies.push(Remedy {
                    text: format!("If the specification allows it, {}", lower_first(&remedy.text)),
                    ..remedy
                });
            }
        }
        if remedies.is_empty() {
            // A value that was tried and failed is no advice either.
            let is_untried = proposed.changes.is_empty() || proposed.mislabels(self.circuit.design());
            remedies.push(Remedy::advice(if is_untried { proposed.text() } else { NO_SINGLE_CHANGE }));
        }
        let cure = (self.finding.of.definition().known_cure)(self.circuit);
        remedies.extend(cure.map(|cure| Remedy::advice(cure).of_kind(RemedyKind::Workaround)));
        remedies
    }

    /// Concessions from the smallest up.
    fn weighed(&self, concessions: impl IntoIterator<Item = Remedy>) -> Vec<(Sacrifice, Remedy)> {
        let mut weighed: Vec<(Sacrifice, Remedy)> =
            concessions.into_iter().filter_map(|remedy| Some((self.sacrifice(&remedy)?, remedy))).collect();
        weighed.sort_by(|(a, _), (b, _)| {
            a.changes_led_count.cmp(&b.changes_led_count).then(a.size.total_cmp(&b.size))
        });
        weighed
    }

    fn sacrifice(&self, remedy: &Remedy) -> Option<Sacrifice> {
        let (was, now) = (self.circuit, self.tried(remedy)?);
        let change = |value: fn(&Circuit) -> f64| (value(&now) / value(was)).ln().abs();
        let count = change(|c| f64::from(c.series * c.strings));
        let wiring = if count == 0.0 && now.series != was.series { REWIRING } else { count };
        // A supply is harder to change than a current.
        let supply = 2.0 * (change(|c| c.vin_min) + change(|c| c.vin_max));
        let size = wiring + supply + change(|c| c.i_full) + (was.ta - now.ta).abs() / 50.0;
        Some(Sacrifice { changes_led_count: count > 0.0, size })
    }
}

const NO_SINGLE_CHANGE: &str = "No one change mends this without breaking something else. Mend the other findings first, or try Suggest.";

pub(crate) fn findings(c: &Circuit) -> Vec<Finding> {
    let before = rules::objections(c);
    before.findings.iter().map(|finding| with_remedies(c, &before, finding)).collect()
}

/// One of the circuit's objections with its ways out, which its consequences share.
pub(crate) fn with_remedies(c: &Circuit, before: &Objections, finding: &Finding) -> Finding {
    let remedies = Search { circuit: c, before, finding }.remedies();
    let consequence = |finding: &Finding| Finding { remedies: remedies.clone(), ..finding.clone() };
    Finding {
        consequences: finding.consequences.iter().map(consequence).collect(),
        remedies,
        ..finding.clone()
    }
}

/// The smallest change to the requirement that clears a finding.
pub(crate) fn least_concession(c: &Circuit, before: &Objections, finding: &Finding) -> Option<String> {
    let search = Search { circuit: c, before, finding };
    search.weighed(search.concessions()).into_iter().next().map(|(_, remedy)| remedy.text)
}
