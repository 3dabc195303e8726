//! A run that is kept for comparison.

use super::{Other, Scope};
use crate::form::label_of;
use crate::state::{Field, Store};
use crate::widgets::toggle;
use crate::worker::{Lane, requests};
use boostlight_engine::{Design, Input, Key};
use leptos::prelude::*;

const MOST_NAMED: usize = 3;

/// What the pinned design has that the present one does not.
fn differences(pinned: &str, present: &str) -> String {
    let both = [pinned, present].map(|link| Design::from_link(link).repaired().0);
    let difference = |key: Key| {
        let [then, now] =
            both.each_ref().map(|circuit| circuit.in_words(key).unwrap_or_else(|| "none".into()));
        let is_given = both.iter().any(|circuit| circuit.design().spelling(key).is_some());
        (is_given && then != now).then(|| format!("{} {then} (now {now})", label_of(Field::Input(key))))
    };
    let all: Vec<String> = Input::all().iter().map(Input::key).filter_map(difference).collect();
    match all.len() {
        0 => "the same design".into(),
        1..=MOST_NAMED => all.join(", "),
        count => format!("{} and {} more", all[..MOST_NAMED].join(", "), count - MOST_NAMED),
    }
}

/// The pinned run's name, if there is one.
pub fn name(store: Store) -> Memo<Option<String>> {
    Memo::new(move |_| {
        Some(format!(
            "Pinned: {}",
            differences(&store.scope.pinned.read().as_ref()?.0, &store.simulated.get()?.link)
        ))
    })
}

pub fn button(store: Store) -> AnyView {
    let pinned = store.scope.pinned;
    let (lane, is_pinned) =
        (Lane::new(move |kept| pinned.set(kept)), Signal::derive(move || pinned.read().is_some()));
    toggle("Pin this run", is_pinned, move || lane.send(requests::Pin { keep: !is_pinned.get_untracked() }))
}

/// The pinned run's traces, as far as it reaches into the view.
pub fn traces(store: Store, scope: Scope) -> Vec<Other> {
    let [Some(view), Some(pinned)] = &*scope.views.read() else { return Vec::new() };
    if pinned.start > view.start || pinned.end - pinned.start < 2e-12 {
        return Vec::new();
    }
    let other = |(signal, bins): &(boostlight_engine::sim::Signal, Vec<_>)| Other {
        signal: *signal,
        name: format!("{}, pinned", signal.label(&store.chip.get_untracked())),
        is_pinned: true,
        window: (pinned.start, pinned.end),
        bins: bins.clone(),
    };
    pinned.traces.iter().map(other).collect()
}

#[cfg(test)]
mod tests {
    use super::differences;

    #[test]
    fn a_pinned_run_is_named_by_what_differs() {
        let link = |more: &str| format!("chip=TPS61163A&vin=3.6&vf=3&riset=63.4k&{more}");
        let pinned = link("leds=7s2p&l=10u");
        assert_eq!(differences(&pinned, &link("leds=7s2p&l=4.7u")), "Inductance 10 µH (now 4.7 µH)");
        assert_eq!(differences(&pinned, &link("leds=7s2p&l=10u&cout=1u")), "the same design");
        assert!(
            differences(&pinned, &link("leds=6s2p&l=4.7u&cout=2.2u&isat=1&ta=40")).ends_with(") and 2 more")
        );
    }
}
