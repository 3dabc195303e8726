//! The stress in faults. It takes a dozen runs, so it follows the design only once typing has paused.

use crate::widgets::effect;
use crate::worker::{Lane, requests};
use boostlight_engine::{Circuit, Finding, Group, Key, Stress};
use leptos::prelude::*;
use std::sync::Arc;
use std::time::Duration;

const PAUSE: Duration = Duration::from_millis(250);

#[derive(Clone, Copy)]
pub struct Faults {
    /// The last answer, which may be for an earlier design.
    pub stresses: Memo<Vec<Stress>>,
    pub are_current: Memo<bool>,
    /// Empty until the stresses are current.
    pub notes: Memo<Vec<Finding>>,
}

/// The link of the design without what cannot change a stress.
fn board_link(circuit: &Circuit) -> String {
    let mut design = circuit.design().clone();
    let unrelated =
        |key: &Key| key.input().group() == Group::Simulation || matches!(key, Key::Name | Key::Notes);
    circuit.design().keys().filter(unrelated).for_each(|key| design.remove(key));
    design.to_link()
}

impl Faults {
    pub fn follow(circuit: Memo<Arc<Circuit>>, findings: Memo<Vec<Finding>>) -> Faults {
        let link = Memo::new(move |_| board_link(&circuit.read()));
        let answer = RwSignal::new((String::new(), Vec::<Stress>::new(), None));
        let lane = Lane::new(move |reply| answer.set(reply));
        let mut timer: Option<TimeoutHandle> = None;
        effect(move || {
            let request = requests::Stresses { link: link.get() };
            timer.take().inspect(|timer| timer.clear());
            timer = set_timeout_with_handle(move || lane.send(request), PAUSE).ok();
        });
        let stresses = Memo::new(move |_| answer.read().1.clone());
        let are_current = Memo::new(move |_| answer.read().0 == *link.read());
        let notes = Memo::new(move |_| match answer.read().2.filter(|_| are_current.get()) {
            Some(swing) => circuit.read().slow_notes(&stresses.read(), &swing, &findings.read()),
            None => Vec::new(),
        });
        Faults { stresses, are_current, notes }
    }
}
