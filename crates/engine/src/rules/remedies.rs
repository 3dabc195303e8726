//! Finds a change that brings a design back within a limit. Each is tried before it is offered.

use super::{Limit, Remedy, Survey};
use crate::chips::Chip;
use crate::circuit::Circuit;
use crate::design::{Key, MAX_SERIES, Value};
use crate::eseries::{e6_from, e96_from};
use crate::order::SortShort;
use crate::parts::LIBRARY;
use crate::units::{Unit::*, round_digits};

struct Search<'a> {
    circuit: &'a Circuit,
    limit: Limit,
}

/// The mildest change first; the text in the last column stands when none works.
pub(super) fn find(circuit: &Circuit, limit: Limit) -> Remedy {
    let s = Search { circuit, limit };
    let (found, otherwise) = match limit {
        Limit::InputAboveLeds => (s.more_leds().or_else(|| s.ballast()), "Lower the input voltage."),
        Limit::Darkness => (s.more_leds(), "Switch the input off for darkness."),
        Limit::Ovp => (s.sibling_chip().or_else(|| s.fewer_leds()), "Use LEDs with a lower V_F."),
        Limit::PeakCurrent => (s.inductor().or_else(|| s.less_current()), "Raise the input voltage."),
        Limit::Saturation => (s.stronger_inductor(), "Use an inductor with a higher I_SAT."),
        Limit::MaxDuty => {
            (s.higher_input().or_else(|| s.fewer_leds()), "Raise the input voltage, or lower the load.")
        }
        Limit::MinDuty | Limit::MinOutput => (s.more_leds_or_ballast(), "Lower the input voltage."),
        Limit::Mismatch => (s.tighter_bin(), "Use LEDs from one V_F bin."),
        Limit::Ripple => {
            (s.more_capacitance(), "Use a capacitor with a lower ESR, or one that loses less to DC bias.")
        }
        Limit::DiodeCurrent => (s.diode(), "Use a diode with a higher average rating."),
        Limit::LedCurrent => (s.less_current(), "Use LEDs with a higher rating."),
        Limit::Junction => (s.package().or_else(|| s.less_current()), "Lower the ambient temperature."),
    };
    found.unwrap_or_else(|| Remedy::advice(otherwise))
}

/// The next value with two digits.
fn round_up(value: f64) -> f64 {
    let step = 10f64.powf(value.log10().floor() - 1.0);
    round_digits((value / step).ceil() * step, 3)
}

impl Search<'_> {
    fn clears(&self, remedy: &Remedy) -> bool {
        let changed = remedy.applied(self.circuit.design()).circuit();
        !remedy.changes.is_empty()
            && changed.is_ok_and(|circuit| Survey::of(&circuit).breach(self.limit).is_none())
    }

    fn first(&self, candidates: impl IntoIterator<Item = Remedy>) -> Option<Remedy> {
        candidates.into_iter().find(|remedy| self.clears(remedy))
    }

    /// As `first`, by bisection, for a long list in which every later value helps more.
    fn least(&self, values: impl Iterator<Item = f64>, remedy: impl Fn(f64) -> Remedy) -> Option<Remedy> {
        let values: Vec<f64> = values.take_while(|&value| !remedy(value).changes.is_empty()).collect();
        values.get(values.partition_point(|&value| !self.clears(&remedy(value)))).map(|&value| remedy(value))
    }

    fn leds(&self, series: u32) -> Remedy {
        let value = Value::Leds { series, strings: self.circuit.strings };
        Remedy::set(Key::Leds, value, &format!("Use {series} LEDs in series ({{}})."))
    }

    fn fewer_leds(&self) -> Option<Remedy> {
        self.first((1..self.circuit.series).rev().map(|series| self.leds(series)))
    }

    fn more_leds(&self) -> Option<Remedy> {
        self.first((self.circuit.series + 1..=MAX_SERIES).map(|series| self.leds(series)))
    }

    fn ballast(&self) -> Option<Remedy> {
        let values = e96_from(self.circuit.ballast.max(1.0)).take(400);
        self.least(values, |ohms| Remedy::number(Key::Ballast, ohms, "Add a {} ballast to each string."))
    }

    fn more_leds_or_ballast(&self) -> Option<Remedy> {
        match (self.more_leds(), self.ballast()) {
            (Some(leds), Some(ballast)) => Some(Remedy {
                text: format!("{} Or {}", leds.text, ballast.text.replacen("Add", "add", 1)),
                ..leds
            }),
            (leds, ballast) => leds.or(ballast),
        }
    }

    fn less_current(&self) -> Option<Remedy> {
        let c = self.circuit;
        let key = Key::resistor_of(c.chip);
        self.least(e96_from(c.r_set).take(192), |ohms| {
            let current = Amp.show(c.i_full * c.r_set / ohms);
            Remedy::number(
                key,
                ohms,
                &format!("Lower the current to {current} a string with {} = {{}}.", key.input().label()),
            )
        })
    }

    fn higher_input(&self) -> Option<Remedy> {
        let c = self.circuit;
        let tenths = ((c.vin_min * 10.0).floor() as u32 + 1..).map(|tenths| f64::from(tenths) / 10.0);
        self.least(tenths.take_while(|&low| low <= c.vin_nom), |low| {
            let text = format!("Stop discharging at {}: an input of {{}}.", Volt.show_short(low));
            Remedy::set(Key::Vin, Value::Range(low, c.vin_max), &text)
        })
    }

    /// A chip with the same datasheet, and so the same footprint.
    fn sibling_chip(&self) -> Option<Remedy> {
        let siblings = Chip::all().iter().filter(|chip| chip.datasheet == self.circuit.chip.datasheet);
        self.first(siblings.map(|chip| Remedy::set(Key::Chip, Value::Word(chip.name), "Use the {}.")))
    }

    fn library_inductor(&self) -> Option<Remedy> {
        let c = self.circuit;
        let mut parts: Vec<_> = LIBRARY
            .inductors
            .iter()
            .filter(|p| p.l >= c.l.max(c.chip.l.min) && p.l <= c.chip.l.max)
            .collect();
        parts.sort_short(|a, b| a.l.total_cmp(&b.l));
        let text = |summary: String| format!("Use the {{}} ({summary}).");
        self.first(
            parts
                .into_iter()
                .map(|p| Remedy::set(Key::Inductor, Value::Word(&p.listing.name), &text(p.summary()))),
        )
    }

    fn inductor(&self) -> Option<Remedy> {
        let c = self.circuit;
        if c.design().has(Key::Inductor) {
            return self.library_inductor();
        }
        let values = e6_from(c.l.max(c.chip.l.min)).take_while(|&l| l <= c.chip.l.max);
        self.first(values.map(|l| Remedy::number(Key::L, l, "Use a {} inductor.")))
    }

    fn stronger_inductor(&self) -> Option<Remedy> {
        let named = self.circuit.design().has(Key::Inductor);
        let needed = round_up(super::notes::peak_under_bias(self.circuit));
        let mut typed = Remedy::number(Key::ISat, needed, "Use an inductor with I_SAT of at least {}.");
        if named && !typed.changes.is_empty() {
            // Setting the inductance drops the name of the part that is too weak.
            typed.changes.insert(0, (Key::L, Value::Number(self.circuit.l)));
        }
        named.then(|| self.library_inductor()).flatten().or_else(|| self.first([typed]))
    }

    fn tighter_bin(&self) -> Option<Remedy> {
        let c = self.circuit;
        let survey = Survey::of(c);
        let worst = survey.worst(self.limit)?;
        let room = (worst.usage.bound - worst.usage.value + worst.point.board.mismatch) / f64::from(c.series);
        let half = (room / 2.0 * 100.0).floor() / 100.0;
        let (low, high) =
            (round_digits(c.vf - half, 4).max(c.vf_min), round_digits(c.vf + half, 4).min(c.vf_max));
        let text = format!("Use one V_F bin, {} to {}.", Volt.show(low), Volt.show(high));
        let ends = [Remedy::number(Key::VfMin, low, ""), Remedy::number(Key::VfMax, high, "")];
        self.first([Remedy { text, changes: ends.into_iter().flat_map(|end| end.changes).collect() }])
    }

    fn more_capacitance(&self) -> Option<Remedy> {
        let c = self.circuit;
        let larger = e6_from(c.c_out).take_while(|&value| value <= c.chip.c_out.max);
        let larger = larger.map(|value| Remedy::number(Key::COut, value, "Use a {} output capacitor."));
        let higher = [50.0, 100.0]
            .map(|v| Remedy::number(Key::COutV, v, "Use a capacitor rated {}, which loses less."));
        self.first(larger.chain(higher)).or_else(|| self.less_current())
    }

    fn diode(&self) -> Option<Remedy> {
        let parts = LIBRARY
            .diodes
            .iter()
            .map(|p| Remedy::set(Key::Diode, Value::Word(&p.listing.name), "Use the {}."));
        let needed = round_up(Survey::of(self.circuit).worst(self.limit)?.usage.value);
        self.first(parts.chain([Remedy::number(Key::DiodeIf, needed, "Use a diode rated for at least {}.")]))
    }

    fn package(&self) -> Option<Remedy> {
        let packages = self.circuit.chip.packages.iter().filter(|p| p.name != self.circuit.package().name);
        self.first(packages.map(|p| Remedy::set(Key::Package, Value::Word(p.name), "Use the {} package.")))
    }
}
