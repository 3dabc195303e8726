//! What a pass rests on. Finding the thresholds takes longer than a frame, so they follow from a worker.

use crate::widgets::{after_frame, effect};
use crate::worker::{Lane, Proviso, requests};
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Conditions {
    /// The last answer, which may be for an earlier design.
    pub last: Memo<Option<Vec<Proviso>>>,
    pub are_current: Memo<bool>,
}

impl Conditions {
    pub fn follow(link: Memo<String>) -> Conditions {
        let answer = RwSignal::new(None::<(String, Vec<Proviso>)>);
        let lane = Lane::new(move |reply| answer.set(Some(reply)));
        effect(move || {
            let request = requests::Conditions { link: link.get() };
            // The first answer is worked out while the page is still being laid out.
            match answer.read_untracked().is_none() {
                true => lane.send(request),
                false => after_frame(move || lane.send(request)),
            }
        });
        Conditions {
            last: Memo::new(move |_| answer.get().map(|(_, conditions)| conditions)),
            are_current: Memo::new(move |_| {
                answer.read().as_ref().is_some_and(|(of, _)| *of == *link.read())
            }),
        }
    }

    /// The value of `aria-busy` for whatever shows them.
    pub fn busy(self) -> Option<&'static str> {
        (!self.are_current.get()).then_some("true")
    }
}
