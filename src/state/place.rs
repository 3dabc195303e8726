//! Where the user is: the view, and what is set up on the scope.

use boostlight_engine::sim::Signal;
use leptos::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Tab {
    Overview,
    Equations,
    Scope,
    Bias,
    Efficiency,
    Tolerances,
    Loop,
    Dimming,
    EasyScale,
    Suggest,
    Designs,
    Report,
}

/// What the user has set up on the scope, which outlasts a visit to another view.
#[derive(Clone, Copy)]
pub struct Setup {
    /// `None` stands for the usual signals.
    pub chosen: RwSignal<Option<Vec<Signal>>>,
    pub pinned: RwSignal<bool>,
}

impl Setup {
    pub fn new() -> Self {
        Setup { chosen: RwSignal::new(None), pinned: RwSignal::new(false) }
    }
}
