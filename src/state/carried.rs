//! What the first screen hands to the whole app. The place comes through the address.

use super::editor::Snapshot;
use super::{Editor, Notice, Store};
use crate::browser::{self, AWAITED, address, handover};
use crate::worker;
use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

#[derive(Serialize, Deserialize)]
struct Carried {
    editor: Snapshot,
    notice: Option<Notice>,
    awaited: String,
}

impl Store {
    pub fn load_whole(self) {
        handover::load_whole(worker::BUILD, move || {
            self.write_address();
            address::flush();
            worker::stop_all();
            let carried = Carried {
                editor: self.editor.with_untracked(Editor::snapshot),
                notice: self.notice.get_untracked(),
                awaited: AWAITED.take(),
            };
            Array::of3(
                &Uint8Array::from(&worker::encode(&carried)[..]),
                &self.board.get_untracked().into(),
                &self.dropped_capture.get_untracked().into(),
            )
        });
    }

    /// Goes on from where the first screen was.
    pub fn resume(self, state: &Array) {
        let Carried { editor, notice, awaited } =
            postcard::from_bytes(&Uint8Array::new(&state.get(0)).to_vec()).expect("both are of one build");
        self.editor.set(editor.restored());
        address::opened(self.fragment_with_place());
        self.notice.set(notice);
        self.board.set(state.get(1).dyn_into().ok());
        self.dropped_capture.set(state.get(2).dyn_into().ok());
        request_animation_frame(move || browser::reveal(&awaited));
    }
}
