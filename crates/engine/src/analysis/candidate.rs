//! One design that the search weighs.

use super::Suggestion;
use crate::board::Corner;
use crate::circuit::Circuit;
use crate::design::Key;
use crate::rules::{Limit, Severity, Survey, Usage, input_severity, sink_severity};
use crate::units::Unit;

pub(super) struct Candidate {
    pub circuit: Circuit,
    /// The gravest broken limit, or `Note`, and how far the typical board is into its nearest.
    pub severity: Severity,
    pub typical_usage: f64,
    /// Efficiency, the area negated, and margin: more is better in each.
    pub scores: [f64; 3],
}

impl Candidate {
    /// Judges the ends of the input range only; the designs that are shown get the full check.
    pub fn new(circuit: Circuit, area: f64) -> Self {
        let c = &circuit;
        let survey = Survey::of_ends(c);
        let (mut typical_usage, mut worst_usage, mut gravest) = (0.0f64, 0.0f64, Severity::Note);
        for limit in Limit::ALL {
            let Some((typical, worst)) = survey.typical(limit).zip(survey.worst(limit)) else { continue };
            // Duty always lies near its limit; what counts is the off-time that is left.
            let share = |usage: Usage| match limit {
                Limit::MaxDuty => (1.0 - usage.bound) / (1.0 - usage.value).max(1e-3),
                _ => usage.share,
            };
            if limit.severity(c, Corner::Typical, &typical.usage) == Severity::Error {
                typical_usage = typical_usage.max(share(typical.usage));
            }
            worst_usage = worst_usage.max(share(worst.usage));
            if worst.usage.fails() {
                gravest = gravest.min(survey.breach(limit).map_or(Severity::Note, |(severity, _)| severity));
            }
        }
        let (nominal, losses) = (c.solve(c.board(Corner::Typical)).boost, c.losses());
        let power = nominal.v_out * nominal.i_out;
        let efficiency = (power - losses.regulation) / (power + losses.converter());
        let ambient = (c.ta > c.chip.t_a.max || c.ta < c.chip.t_a.min).then_some(Severity::Warning);
        let ranges = [input_severity(c.chip, c.vin_min, c.vin_max), sink_severity(c.chip, c.i_full), ambient];
        let severity = ranges.into_iter().flatten().fold(gravest, Severity::min);
        Candidate { severity, typical_usage, scores: [efficiency, -area, 1.0 - worst_usage], circuit }
    }

    fn regulates_each_string(&self) -> bool {
        self.circuit.chip.sinks().is_some() || self.circuit.strings == 1
    }

    /// A point of efficiency weighs as much as 5 mm², or as 5 % of margin up to 30 %. Strings that
    /// share one sense resistor cost five points.
    pub fn balance(&self) -> f64 {
        let sharing = if self.regulates_each_string() { 0.0 } else { 5.0 };
        100.0 * self.scores[0] + 2e5 * self.scores[1] + 20.0 * self.scores[2].min(0.3) - sharing
    }

    /// `None` if the full check finds an error.
    pub fn suggestion(&self) -> Option<Suggestion> {
        let (c, findings) = (&self.circuit, self.circuit.objections().findings);
        let resistor = Key::resistor_of(c.chip);
        let names = [Key::Chip, Key::Package, Key::Leds, Key::Inductor, Key::Diode, Key::Capacitor]
            .into_iter()
            .filter_map(|key| c.shown(key));
        findings.iter().all(|finding| finding.severity != Severity::Error).then(|| Suggestion {
            link: c.design().to_link(),
            parts: names
                .chain([format!("{} {}", resistor.input().label(), Unit::Ohm.show_short(c.r_set))])
                .collect::<Vec<_>>()
                .join(", "),
            i_led: c.i_full,
            led_efficiency: self.scores[0],
            area: -self.scores[1],
            margin: self.scores[2],
            regulates_each_string: self.regulates_each_string(),
            merits: Vec::new(),
            warnings: findings
                .iter()
                .filter(|f| f.severity == Severity::Warning)
                .map(|f| f.rule.into())
                .collect(),
        })
    }
}
