//! The ways out of the findings. Searching for them takes far longer than the verdict, so they follow from a worker.

use crate::widgets::{after_frame, effect};
use crate::worker::{Lane, WayOut, requests};
use boostlight_engine::{Design, Finding, Severity};
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Remedies {
    link: Memo<String>,
    findings: Memo<Vec<Finding>>,
    /// The link of the last design that was answered, and the answer.
    answer: RwSignal<(String, requests::WaysByRule)>,
}

/// A note's advice that sets no value is all there is to say.
fn needs_search(finding: &Finding) -> bool {
    finding.severity != Severity::Note || !finding.changes().is_empty()
}

impl Remedies {
    pub fn follow(link: Memo<String>, findings: Memo<Vec<Finding>>) -> Remedies {
        let answer = RwSignal::default();
        let lane = Lane::new(move |reply| answer.set(reply));
        effect(move || {
            let link = link.get();
            if findings.read().iter().any(needs_search) {
                after_frame(move || lane.send(requests::Remedies { link }));
            }
        });
        Remedies { link, findings, answer }
    }

    /// A finding's ways out, and whether they are for the present design. Until they are, the last ones stand.
    pub fn of(self, finding: &Finding) -> (Vec<WayOut>, bool) {
        // The worker does not have the notes of the longer simulation, which bring their own remedy.
        if !needs_search(finding) || !self.findings.read().contains(finding) {
            let design = Design::from_link(&self.link.read()).design;
            return (vec![WayOut::of(&finding.remedies()[0], &design)], true);
        }
        let (link, all) = &*self.answer.read();
        let ways = all.iter().find(|(rule, _)| rule == finding.rule).map(|(_, ways)| ways.clone());
        (ways.unwrap_or_default(), *link == *self.link.read())
    }
}
