//! Things worth knowing about a design that works.

use super::{Finding, Limit, Remedy, Rule, Severity, Survey};
use crate::catalog::chips::Section;
use crate::circuit::board::Board;
use crate::circuit::{Circuit, board, dimmed, feed_through, point};
use crate::design::{Corner, Key, Value};
use crate::support::units::Unit::*;

pub(super) const RULES: &[Rule] = &[
    inductor_margin,
    discontinuous_conduction,
    capacitor_derating,
    shutdown_path,
    sense_resistor_power,
    current_sharing,
    unused_pins,
    lifecycle,
];

fn note(
    c: &Circuit,
    rule: &'static str,
    key: Key,
    section: Section,
    message: String,
    remedy: Remedy,
) -> Option<Finding> {
    Some(Finding::new(rule, Severity::Note, key, message, c.chip.cite(section), remedy))
}

/// The worst-case peak if DC bias takes 35 % of the inductance too, the most that a datasheet names.
pub(crate) fn peak_under_bias(c: &Circuit) -> f64 {
    let worst = board::at(c, Corner::Worst);
    board::vin_samples(c)
        .map(|vin| point::solve(c, Board { vin, l: worst.l * 0.65, i_sat: None, ..worst }).peak())
        .fold(0.0, f64::max)
}

fn inductor_margin(c: &Circuit) -> Option<Finding> {
    let peak = peak_under_bias(c);
    let message = match c.i_sat {
        None => format!(
            "I_SAT is not given, so saturation is not checked. The worst-case peak is {}.",
            Amp.show(Survey::of(c).highest_peak())
        ),
        Some(i_sat) if peak > i_sat && Survey::of(c).breach(Limit::Saturation).is_none() => format!(
            "Near I_SAT = {} an inductor loses up to 35 % to DC bias, which would lift the worst-case peak to {}.",
            Amp.show_short(i_sat),
            Amp.show(peak)
        ),
        Some(_) => return None,
    };
    let advice = format!("An I_SAT of {} covers tolerance and DC bias.", Amp.show(peak));
    note(c, "inductor-margin", Key::ISat, Section::Inductor, message, Remedy::advice(advice))
}

fn discontinuous_conduction(c: &Circuit) -> Option<Finding> {
    let point = point::solve(c, dimmed::board(c, board::at(c, Corner::Typical)));
    let is = Some(point.equations).filter(|is| is.discontinuous && is.i_dc > 0.0)?;
    let message = format!(
        "Conduction is discontinuous at {}: the true peak is {}, where the datasheet's equation, as printed, gives {}.",
        Volt.show(c.vin_nom),
        Amp.show(point.true_peak),
        Amp.show(is.i_peak)
    );
    let advice = Remedy::advice("None needed: the rules allow for it.");
    note(c, "discontinuous-conduction", Key::L, Section::Inductor, message, advice)
}

fn capacitor_derating(c: &Circuit) -> Option<Finding> {
    let v_out = point::output_voltage(c);
    let left = Some(c.capacitance_left(v_out)).filter(|&left| left < 0.5)?;
    let basis = if c.is_assumed(Key::COutDerate) { " (assumed curve)" } else { "" };
    let message = format!(
        "DC bias at {} leaves {} of the {}{basis}.",
        Volt.show(v_out),
        Farad.show(c.c_out * left),
        Farad.show_short(c.c_out)
    );
    let advice = Remedy::advice("A larger case or a higher voltage rating loses less.");
    note(c, "capacitor-derating", Key::COut, Section::Capacitor, message, advice)
}

/// White LEDs glow in a dark room well below the current that counts as lit.
fn shutdown_path(c: &Circuit) -> Option<Finding> {
    let board = Some(board::at(c, Corner::Light)).filter(|_| c.chip.sinks().is_none())?;
    let current = Some(feed_through::current(c, &board, c.strings))
        .filter(|current| (10e-6..feed_through::dark_current(c, &board)).contains(current))?;
    let message = format!(
        "In shutdown {} still drives up to {} a string through the inductor and diode, which may glow in a dark room.",
        Volt.show_short(c.vin_max),
        Amp.show_digits(current, 1)
    );
    let advice = Remedy::advice("Add an LED to each string, or switch the input off.");
    note(c, "shutdown-path", Key::Leds, Section::Shutdown, message, advice)
}

fn sense_resistor_power(c: &Circuit) -> Option<Finding> {
    let worst = point::at(c, Corner::Worst);
    let power =
        Some(worst.board.v_reg * worst.boost.i_out).filter(|&p| p > 0.05 && c.chip.sinks().is_none())?;
    let advice =
        Remedy::advice(format!("Use a resistor rated for at least {}, twice that.", Watt.show(2.0 * power)));
    note(
        c,
        "sense-resistor-power",
        Key::RSet,
        Section::Current,
        format!("R_SET dissipates up to {}.", Watt.show(power)),
        advice,
    )
}

fn current_sharing(c: &Circuit) -> Option<Finding> {
    if c.chip.sinks().is_some() || c.strings < 2 {
        return None;
    }
    let resistance = f64::from(c.series) * c.led.resistance(c.i_full) + c.ballast;
    let message = format!(
        "Only the sum of the {} strings is regulated. A string 50 mV lower than another takes about {} more.",
        c.strings,
        Fraction.show_digits(0.05 / resistance / c.i_full, 2)
    );
    let advice = Remedy::advice("Use LEDs from one V_F bin, or a ballast in each string.");
    note(c, "current-sharing", Key::Leds, Section::Current, message, advice)
}

fn unused_pins(c: &Circuit) -> Option<Finding> {
    let unused = c.chip.sink_count().checked_sub(c.strings).filter(|&unused| unused > 0)?;
    let pins = if unused == 1 { "1 IFB pin is".into() } else { format!("{unused} IFB pins are") };
    let (message, remedy) = if c.unused_open {
        let text =
            format!("{pins} left open, so each start drives the output up until OVP finds the open string.");
        (text, Remedy::set(Key::Unused, Value::Word("grounded"), "Tie the unused pins to ground."))
    } else {
        (
            format!("{pins} unused."),
            Remedy::advice("Tie them to ground: the chip then drops them before it starts."),
        )
    };
    note(c, "unused-pins", Key::Unused, Section::UnusedPins, message, remedy)
}

fn lifecycle(c: &Circuit) -> Option<Finding> {
    let successor = crate::catalog::chips::Chip::all()
        .iter()
        .find(|chip| chip.for_new_designs && chip.v_ovp.typ == c.chip.v_ovp.typ);
    let remedy = Remedy::set(
        Key::Chip,
        Value::Word(successor.filter(|_| !c.chip.for_new_designs)?.name),
        "Use the {}.",
    );
    let message = format!("{} does not recommend the {} for new designs.", c.chip.maker.short, c.chip.name);
    note(c, "lifecycle", Key::Chip, Section::Status, message, remedy)
}
