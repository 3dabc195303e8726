//! A chip in a few words, for choosing among them.

use super::{Chip, DimmingKind, Protection};
use crate::support::units::{Unit::*, fold};

/// What sets a chip apart, as the cells of a table's row.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
#[non_exhaustive]
pub struct Glance {
    pub input: String,
    pub output: String,
    pub current: String,
    pub dimming: String,
}

impl Chip {
    #[doc(hidden)]
    pub fn at_a_glance(&self) -> Glance {
        let sinks =
            self.sinks().map(|sinks| format!(", {} × {}", sinks.count, Amp.show_short(sinks.i_max.min)));
        Glance {
            input: format!("{}–{}", self.vin.min, Volt.show_short(self.vin.max)),
            output: self.protection_in_words(),
            current: format!("{} switch{}", Amp.show_short(self.i_lim.typ), sinks.unwrap_or_default()),
            dimming: self.dimming_in_words() + if self.protocol().is_some() { "; EasyScale" } else { "" },
        }
    }

    /// `latches at 30 V`
    pub(crate) fn protection_in_words(&self) -> String {
        let [threshold, open] = [self.v_ovp.typ, self.open_output().typ].map(|volts| Volt.show_short(volts));
        match self.protection {
            Protection::Overvoltage(_) if self.creep().is_some() => {
                format!("trips at {threshold}, clamps at {open}")
            }
            Protection::Overvoltage(_) if !self.latches_until_power_cycle() => {
                format!("clamps at {threshold}")
            }
            _ => format!("latches at {threshold}"),
        }
    }

    /// `chops, up to 2 kHz`
    pub(crate) fn dimming_in_words(&self) -> String {
        let verb = match self.dimming.kind {
            DimmingKind::DutyDetector { .. } | DimmingKind::FilteredReference { .. } => "filters",
            DimmingKind::Chopped | DimmingKind::ChoppedConverter => "chops",
        };
        let range = self.dimming.frequency;
        let from = if range.assumes(super::Column::Min) { "up".into() } else { Hertz.show_short(range.min) };
        format!("{verb}, {from} to {}", Hertz.show_short(range.max))
    }

    /// Whether a search finds it: by a part of its name, its maker or an order code, or by a whole code.
    #[doc(hidden)]
    pub fn is_found_by(&self, search: &str) -> bool {
        let wanted = fold(search);
        let codes = self.packages.iter().map(|package| self.order_code(package));
        let mut names = codes.chain([self.part_number(), self.maker(), &self.maker.short].map(String::from));
        names.any(|name| fold(&name).contains(&wanted))
            || Chip::ordered_as(search).is_some_and(|(chip, _)| chip == self)
    }
}
