//! All that there is to say about one rule.

use super::wording::{Breach, Objection};
use super::{Rule, Severity, Survey, Usage};
use crate::catalog::chips::Section;
use crate::checks::stresses::Stress;
use crate::circuit::Circuit;
use crate::circuit::point::Point;
use crate::design::Corner;
use crate::sim::Swing;
use crate::support::units::Unit;

pub(crate) struct Definition {
    /// Stable, since programs and the manual's links use it.
    pub name: &'static str,
    pub title: &'static str,
    pub explanation: &'static str,
    /// The part of the datasheet that it rests on, unless an objection cites another.
    pub section: Section,
    /// Where the limit comes from, if the datasheet gives only the background.
    pub limit_from: Option<&'static str>,
    /// What every board must keep to.
    pub limit: Option<Limit>,
    /// What else it objects to, where no limit is broken.
    pub check: fn(&Circuit, &Survey) -> Option<Objection>,
    pub slow_note: Option<SlowNote>,
    /// Whether it is about the chip, though its input belongs to another part.
    pub is_about_the_chip: bool,
    /// Whether breaking it rules the chip out, whatever the parts.
    pub excludes_the_chip: bool,
    /// The remedies to try, after the objection's own.
    pub parts: &'static [PartChange],
    pub may_take_another_chip: bool,
    pub concessions: &'static [Concession],
    /// A way out that no key describes. It follows the others.
    pub known_cure: fn(&Circuit) -> Option<String>,
}

impl Definition {
    pub const USUAL: Definition = Definition {
        name: "",
        title: "",
        explanation: "",
        section: Section::Electrical,
        limit_from: None,
        limit: None,
        check: |_, _| None,
        slow_note: None,
        is_about_the_chip: false,
        excludes_the_chip: false,
        parts: &[],
        may_take_another_chip: false,
        concessions: &[],
        known_cure: |_| None,
    };
}

/// A limit that a board can run into. The rules, the margin bars, the Monte Carlo analysis, the operating
/// map and Suggest all judge by these.
pub(crate) struct Limit {
    pub label: &'static str,
    /// The names of the figures whose equations stand behind it.
    pub figures: &'static [&'static str],
    pub unit: Unit,
    pub corners: Corners,
    /// Whether its bar is shown while the design is far from it.
    pub is_always_shown: bool,
    /// `None` where the limit does not exist for this circuit.
    pub usage: fn(&Circuit, &Point) -> Option<Usage>,
    /// Whether breaking it is only a warning even with typical parts.
    pub is_mild: fn(&Circuit, &Usage) -> bool,
    /// Whether breaking it is an error even at worst case.
    pub is_strict: bool,
    pub wording: fn(&Breach) -> Option<Objection>,
    /// Stands where no remedy that was tried will do.
    pub advice: &'static str,
}

impl Limit {
    pub const USUAL: Limit = Limit {
        label: "",
        figures: &[],
        unit: Unit::Plain,
        corners: Corners::Heavy,
        is_always_shown: false,
        usage: |_, _| None,
        is_mild: |_, _| false,
        is_strict: false,
        wording: |_| None,
        advice: "",
    };

    pub fn is_tried_at(&self, corner: Corner) -> bool {
        match self.corners {
            Corners::Heavy => corner != Corner::Light,
            Corners::Light => matches!(corner, Corner::Typical | Corner::Light),
            Corners::All => true,
        }
    }

    /// How grave it is to break the limit at a corner.
    pub fn severity(&self, c: &Circuit, corner: Corner, usage: &Usage) -> Severity {
        if (corner != Corner::Typical && !self.is_strict) || (self.is_mild)(c, usage) {
            Severity::Warning
        } else {
            Severity::Error
        }
    }
}

/// The corners that can be the worst for a limit. The typical one is always tried.
pub(crate) enum Corners {
    Heavy,
    Light,
    /// A light board may burst, or burn the surplus in its sinks.
    All,
}

/// What takes too long to simulate for the verdict.
pub(crate) struct Simulated<'a> {
    pub stresses: &'a [Stress],
    pub swing: &'a Swing,
}

/// A note that is read off that, and that these rules' findings would make needless.
pub(crate) struct SlowNote {
    pub note: fn(&Circuit, &Simulated) -> Option<Objection>,
    pub unless: &'static [Rule],
}

/// A kind of remedy that keeps the chip and the requirement. `advice/parts.rs` finds its values.
#[derive(Clone, Copy)]
pub(crate) enum PartChange {
    Inductor,
    LowerInductor,
    CoolerInductor,
    StrongerInductor,
    Diode,
    StrongerDiode,
    Capacitor,
    StrongerResistor,
    RatedCurrent,
    Ballast,
    Switch,
    Clamp,
    BallastAndSwitch,
    TighterBin,
    Package,
    AvddParts,
    FirstStageOnSwitch,
    GentlerShaping,
}

/// A kind of remedy that gives up part of the requirement. `advice/requirement.rs` finds its values.
#[derive(Clone, Copy)]
pub(crate) enum Concession {
    HigherInput,
    LowerInput,
    LessCurrent,
    Rewired,
    FewerLeds,
    MoreLeds,
    LessAvddLoad,
    LessPumpLoad,
    LowerAmbient,
}
