//! Why a suggested design has its chip and its parts.

use crate::catalog::chips::Chip;
use crate::checks::rules::Survey;
use crate::circuit::{Circuit, point};
use crate::design::{Corner, Key};
use crate::support::units::Unit::*;

fn chip(c: &Circuit) -> String {
    let best_sink =
        Chip::all().iter().filter_map(|chip| chip.sinks()).map(|sinks| sinks.i_max.min).fold(0.0, f64::max);
    let regulation = match c.chip.sinks() {
        Some(_) => "has a sink for each string".into(),
        None if c.i_full > best_sink => format!(
            "regulates on a resistor, because {} flows through one cathode, and no chip's sink carries more than {}",
            Amp.show(c.i_full),
            Amp.show_short(best_sink)
        ),
        None if c.strings > 1 => "has no sink for each string, and regulates their sum on a resistor".into(),
        None => "regulates on a resistor".into(),
    };
    let needs = c.chip.further_needs().map_or_else(String::new, |needs| format!(", and needs {needs}"));
    let highest = point::at(c, Corner::Worst).boost.v_out;
    format!(
        "The {} takes this input, and the {} that the LEDs need is below its {} OVP threshold. It {regulation}{needs}.",
        c.chip.name,
        Volt.show(highest),
        Volt.show_short(c.chip.v_ovp.low())
    )
}

pub(super) fn of(c: &Circuit) -> Vec<String> {
    let shown = |key: Key| c.shown(key).unwrap_or_default();
    let (resistor, open) = (Key::resistor_of(&c.chip), Volt.show_short(c.chip.open_output().high()));
    let diode = c.shown(Key::Diode).map(|name| format!("The {} diode ({name}) and the", shown(Key::DiodeVr)));
    vec![
        chip(c),
        format!(
            "The nearest standard resistor, {}, gives {} in all.",
            shown(resistor),
            Amp.show(c.i_full * f64::from(c.strings))
        ),
        format!(
            "The {} inductor ({}) saturates at {}, and the worst peak is {}.",
            shown(Key::L),
            shown(Key::Inductor),
            shown(Key::ISat),
            Amp.show(Survey::of_ends(c).highest_peak())
        ),
        format!(
            "{} {}, {} capacitor ({}) {} the {open} of an open string.",
            diode.as_deref().unwrap_or("The"),
            shown(Key::COut),
            shown(Key::COutV),
            shown(Key::Capacitor),
            if diode.is_some() { "withstand" } else { "withstands" }
        ),
    ]
}
