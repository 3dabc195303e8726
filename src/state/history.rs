//! The design and the place in the address bar, and what Back and Forward do.
//!
//! Each view that is opened adds an entry to the browser's history. The entries of one visit carry its
//! mark, and going between them changes only the view: an edit is not lost by going back. An entry
//! without that mark is another link, and its design is opened.

use super::other_chips::OtherChipInputs;
use super::place::Place;
use super::{Store, Tab};
use crate::browser::address;
use crate::widgets::effect;
use boostlight_engine::{Design, Reading};
use leptos::ev;
use leptos::prelude::*;

impl Store {
    /// Opens the address, and from then on keeps it and the page alike.
    pub(super) fn follow_address(self) {
        self.open_address();
        window_event_listener(ev::popstate, move |_| self.open_address());
        window_event_listener(ev::blur, |_| address::flush());
        window_event_listener(ev::beforeunload, |_| address::leave());
        effect(move || {
            self.place();
            untrack(|| self.write_address());
        });
        let other_chips = Memo::new(move |_| self.editor.read().other_chips.to_text());
        effect(move || address::keep_memo(&other_chips.read()));
    }

    fn place(self) -> Place {
        let scope = self.scope;
        Place {
            tab: self.tab.get(),
            topic: self.topic.get(),
            traces: scope.chosen.get(),
            zoom: scope.zoom.get(),
            cursors: scope.cursors.get(),
        }
    }

    /// The fragment of a link to the design as it is on view.
    pub fn fragment_with_place(self) -> String {
        self.fragment() + &untrack(|| self.place().spelled(&self.chip.get()))
    }

    pub(super) fn write_address(self) {
        let tab = self.tab.get_untracked();
        if std::mem::replace(&mut *self.addressed.write_value(), tab) == tab {
            address::write(self.fragment_with_place());
        } else {
            address::push(self.fragment_with_place());
        }
    }

    fn open_address(self) {
        let fragment = address::read();
        let reading = Design::from_link(&fragment);
        let has_design = reading != Reading::default();
        let is_another = address::arrive(has_design);
        if is_another {
            let before = self.link.get_untracked();
            self.take(reading, "link");
            self.editor.update(|editor| editor.other_chips = OtherChipInputs::from_text(&address::memo()));
            if self.link.get_untracked() != before {
                self.scope.await_run();
            }
        }
        let place = Place::read(&fragment, &self.chip.get_untracked());
        if is_another {
            self.scope.chosen.set(place.traces);
            self.scope.zoom.set(place.zoom);
            self.scope.cursors.set(place.cursors);
            self.simulate_if_changed();
        }
        self.topic.set(place.topic);
        self.show_without_entry(place.tab);
        // A link that could not be read whole stays in the address until the first edit.
        if is_another {
            address::opened(self.fragment_with_place());
        } else {
            address::opened(fragment);
            self.write_address();
        }
    }

    fn show_without_entry(self, tab: Tab) {
        self.addressed.set_value(tab);
        self.turn_to(tab);
    }
}
