//! What to get right when the board is laid out, with this design's figures.

use crate::checks::rules::{Rule, Survey};
use crate::circuit::{Circuit, heat, point};
use crate::support::units::Unit::{Amp, Fraction, Ohm, Volt, Watt};

pub(crate) fn checklist(c: &Circuit) -> Vec<(&'static str, String)> {
    let [u, l, d, c_in, c_out, c_comp, r, _] =
        crate::circuit::designators::RENAMED.map(|usual| c.designator(usual));
    let (pins, survey) = (c.chip.pins, Survey::of(c));
    let worst = point::at(c, crate::design::Corner::Worst);
    let (peak, mean) = (Amp.show(survey.highest_peak()), Amp.show(heat::input_current(c, &worst)));
    let ground = if c.chip.bias.is_some() { "the exposed pad" } else { "the GND pin" };
    let (start, parts) = match pins.output.filter(|_| c.chip.diode.is_some()) {
        Some(output) => (output, c_out.to_owned()),
        None => (pins.switch, format!("{d} and {c_out}")),
    };
    let on_node = if c.chip.diode.is_some() { l.to_owned() } else { format!("{l}, {d}") };
    let mut items = vec![
        (
            "Hot loop",
            format!(
                "Up to {peak} jumps between the switch and the path from {start} through {parts} back to {ground}. \
             Place {parts} first, on {u}'s side, and close that loop without a via. Each nanohenry in it adds about {} to {}'s peak at a 5 ns edge.",
                Volt.show_digits(survey.highest_peak() * 0.2, 2),
                pins.switch
            ),
        ),
        (
            "Switch node",
            format!(
                "It swings by {}. Keep its copper no larger than {on_node} and the pin need, and keep quiet traces away from it and from under {l}.",
                Volt.show(worst.boost.v_out)
            ),
        ),
        (
            "Ground",
            format!(
                "Keep a whole ground plane under the converter. {c_in} and {c_out} return to {ground} by wide copper, which carries {mean} on average, as does the trace to {l}. Put {c_in} next to {}.",
                pins.supply
            ),
        ),
    ];
    items.push(("Sense", match c.chip.sinks() {
        Some(_) => format!(
            "Put {r} at ISET, and give it a ground trace of its own to the chip. Each IFB trace carries {} with only {} to spare, so run it away from {}.",
            Amp.show(c.i_full), Volt.show_short(c.chip.v_reg.typ), pins.switch
        ),
        None => format!(
            "{r} carries {} at {}. Take FB from its own pad, and its other pad straight to the GND pin, outside the hot loop: {} of shared copper shifts the current by {}.",
            Amp.show(worst.boost.i_out), Volt.show_short(c.chip.v_reg.typ), Ohm.show_short(0.005),
            Fraction.show_digits(0.005 * heat::input_current(c, &worst) / c.chip.v_reg.typ, 2)
        ),
    }));
    items.extend(c.chip.has_comp_pin().then(|| {
        ("Compensation", format!("Put {c_comp} at COMP, and return it to the GND pin beside {r}."))
    }));
    items.extend(c.bias.as_ref().map(|bias| ("AVDD", format!(
        "Its own hot loop runs from SW through D2 and C5 to the exposed pad, with up to {}. Join AGND and the dividers to that pad at one point.",
        Amp.show(bias.highest_peak())
    ))));
    items.extend(survey.worst(Rule::JunctionTemperature).map(|hottest| ("Heat", format!(
        "{u} gives off up to {}, mostly through its ground. The junction's temperature here holds only with copper and vias to a plane there.",
        Watt.show(heat::chip_power(c, hottest.point))
    ))));
    items
}
