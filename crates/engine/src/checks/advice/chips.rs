//! Remedies that move the same LEDs, current and supply to another chip.

use super::Search;
use crate::catalog::chips::Chip;
use crate::catalog::parts::{Capacitor, LIBRARY};
use crate::checks::rules::{Remedy, input_severity, sink_severity};
use crate::circuit::{Brightness, Circuit, resolve, shortlist};
use crate::design::{Design, Key, Value};
use crate::support::units::Unit::*;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Makers {
    Own,
    Others,
}

/// Whether a chip has the design's grade, and its own ranges allow this supply, these strings and their current.
fn may_suit(c: &Circuit, chip: &Chip, strings: u32) -> bool {
    let has_protocol = chip.protocol().is_some() || !matches!(c.brightness, Brightness::Code(_));
    chip.for_new_designs
        && (chip.is_automotive || !c.chip.is_automotive)
        && has_protocol
        && (chip.bias.is_some() || c.bias.is_none())
        && chip.sinks().is_none_or(|sinks| strings <= sinks.count)
        && input_severity(chip, c.vin_min, c.vin_max).is_none()
        && sink_severity(chip, c.i_full).is_none()
}

/// A design on another chip, with each value that it keeps brought into that chip's ranges.
fn moved(c: &Circuit, design: &Design, chip: &'static Chip) -> Design {
    let mut moved = design.with_chip(chip);
    let mut set = |key: Key, value: f64| {
        if moved.has(key) {
            moved = moved.clone().with(key, Value::Number(value));
        }
    };
    set(Key::CComp, chip.control.c_comp.typ);
    set(Key::PwmFreq, c.pwm_frequency.clamp(chip.dimming.frequency.min, chip.dimming.frequency.max));
    let c_out = c.c_out.clamp(chip.c_out.min, chip.c_out.max);
    if c_out != c.c_out {
        set(Key::COut, c_out);
        let fits = |part: &&Capacitor| {
            (chip.c_out.min..=chip.c_out.max).contains(&part.c) && part.rating >= chip.open_output().high()
        };
        if let Some(part) = LIBRARY.capacitors.iter().find(fits).filter(|_| moved.has(Key::Capacitor)) {
            moved = moved.with(Key::Capacitor, Value::Word(&part.listing.name));
        }
    }
    // A diode that is not named changes with the chip, and one that is named must withstand the new one.
    if let Some(stronger) =
        chip.usual_diode.filter(|_| moved.has(Key::Diode) && c.diode_vr < chip.open_output().high())
    {
        moved = moved.with(Key::Diode, Value::Word(stronger));
    }
    if design.has(Key::Package) && Key::Package.input().applies_to(chip) && !moved.has(Key::Package) {
        moved = moved.with(Key::Package, Value::Word(chip.packages[0].name));
    }
    moved
}

/// That design with its own inductor where the chip allows it, and with the library's best of each size.
fn with_inductors(c: &Circuit, design: Design, chip: &Chip) -> Vec<Design> {
    let fits = |l: f64| (chip.l.min..=chip.l.max).contains(&l);
    let mut parts =
        resolve::circuit(&design).map(|circuit| shortlist::inductors(&circuit, 0.0)).unwrap_or_default();
    parts.dedup_by(|a, b| a.l == b.l);
    parts.reverse();
    let with_part = parts.into_iter().map(|part| {
        let values = [(Key::L, part.l), (Key::Dcr, part.dcr), (Key::ISat, part.i_sat)];
        if values.iter().all(|(key, _)| !design.has(*key)) {
            return design.clone().with(Key::Inductor, Value::Word(&part.listing.name));
        }
        values.into_iter().fold(design.clone(), |design, (key, value)| design.with(key, Value::Number(value)))
    });
    fits(c.l).then(|| design.clone()).into_iter().chain(with_part).collect()
}

impl Search<'_> {
    /// `the TPS61165 with R_SET = 4.99 Ω and the A915_Y-100M`
    fn describe(&self, design: &Design, chip: &Chip) -> String {
        let changed =
            |key: Key| design.get(key).filter(|&value| Some(value) != self.circuit.design().get(key));
        let part = |key: Key| {
            let value = key.input().show(changed(key)?);
            Some(match key {
                Key::Inductor | Key::Capacitor | Key::Diode => format!("the {value}"),
                Key::L => format!("{value} (I_SAT {})", Amp.show_short(design.number(Key::ISat)?)),
                Key::Package => format!("the {value} package"),
                Key::PwmFreq => format!("PWM at {value}"),
                Key::COut => format!("C_OUT = {value}"),
                _ => format!("{} = {value}", key.input().label()),
            })
        };
        let keys = [
            Key::resistor_of(chip),
            Key::Inductor,
            Key::L,
            Key::Capacitor,
            Key::COut,
            Key::Diode,
            Key::CComp,
            Key::Package,
            Key::PwmFreq,
        ];
        let parts: Vec<String> = keys.into_iter().filter_map(part).collect();
        match parts.split_last() {
            None => format!("the {}", chip.name),
            Some((only, [])) => format!("the {} with {only}", chip.name),
            Some((last, others)) => format!("the {} with {} and {last}", chip.name, others.join(", ")),
        }
    }

    /// A design on each other chip of some makers that may suit it, those of the same family first.
    pub(super) fn on_other_chips(
        &self,
        design: &Design,
        opening: &str,
        makers: Makers,
    ) -> impl Iterator<Item = Remedy> {
        let c = self.circuit;
        let suits = move |chip: &&'static Chip| {
            let is_own = chip.maker() == c.chip.home_maker();
            **chip != c.chip && is_own == (makers == Makers::Own) && may_suit(c, chip, design.strings())
        };
        let (family, others): (Vec<&Chip>, Vec<&Chip>) = Chip::all()
            .iter()
            .copied()
            .filter(suits)
            .partition(|chip| chip.sink_count() == c.chip.sink_count());
        family.into_iter().chain(others).flat_map(move |chip| {
            let moved = moved(c, design, chip);
            let coolest = chip.packages.iter().min_by(|a, b| a.theta_ja.typ.total_cmp(&b.theta_ja.typ));
            let cooler =
                coolest.filter(|coolest| coolest.name != chip.packages[0].name && !moved.has(Key::Package));
            let cooler = cooler.map(|package| moved.clone().with(Key::Package, Value::Word(package.name)));
            [moved].into_iter().chain(cooler).flat_map(move |design| with_inductors(c, design, chip)).map(
                move |design| {
                    Remedy::between(
                        c.design(),
                        &design,
                        format!(
                            "{opening} {}.{}",
                            self.describe(&design, chip),
                            caveats(&c.chip, chip, design.strings())
                        ),
                    )
                },
            )
        })
    }

    pub(super) fn other_chips(&self, makers: Makers) -> impl Iterator<Item = Remedy> {
        let may = self.finding.of.definition().may_take_another_chip;
        may.then(|| self.on_other_chips(self.circuit.design(), "Use", makers)).into_iter().flatten()
    }
}

/// What a move to another chip costs that its parts do not show, in sentences.
fn caveats(from: &Chip, to: &Chip, strings: u32) -> String {
    let loses_sinks = from.sinks().is_some() && to.sinks().is_none() && strings > 1;
    let sharing =
        " It has no sink for each string, so the strings share the current only as well as they match.";
    let needs = to
        .further_needs()
        .filter(|_| from.further_needs().is_none())
        .map(|needs| format!(" It also needs {needs}."));
    let chops = (to.dimming.chops_converter() && !from.dimming.is_chopped()).then(|| {
        format!(
            " It does not filter PWM, and takes it only up to {}.",
            Hertz.show_short(to.dimming.frequency.max)
        )
    });
    [loses_sinks.then(|| sharing.into()), needs, chops].into_iter().flatten().collect()
}
