//! The backlight's application circuit.

use super::shapes::Symbol::*;
use super::{At, Block, Caption, Drawing, Label, PIN_LENGTH, Toward::*};
use crate::catalog::diodes::DiodeKind;
use crate::circuit::{Brightness, Circuit, point};
use crate::design::Key;
use crate::support::units::Unit::{Amp, Volt};

const RAIL: i32 = 7;
/// The chip's body.
const LEFT: i32 = 25;
const RIGHT: i32 = 48;
const TOP: i32 = 16;
const SWITCH: i32 = 39;
/// Where the parts after the output capacitor begin.
const OUTPUT: i32 = 70;
/// The first pin that the strings return to.
const RETURN: i32 = 29;
/// What fits where not every LED is drawn.
const MOST_STRINGS: u32 = 6;
const MOST_IN_SERIES: u32 = 5;

pub fn draw(mut d: Drawing, c: &Circuit) -> Drawing {
    let has_ballasts_in_rows = c.design().is_panel() && c.ballast > 0.0;
    let pitch = if c.chip.sink_count() > 2 && !has_ballasts_in_rows { 2 } else { 4 };
    let row = |index: usize| RETURN + pitch * index as i32;
    power_stage(&mut d, c);
    let load = protection(&mut d, c);
    chip(&mut d, c, &row);
    let tails =
        if c.design().is_panel() { connector(&mut d, c, load, &row) } else { strings(&mut d, c, load) };
    if c.chip.sinks().is_some() {
        to_sinks(&mut d, c, &tails, &row)
    } else {
        to_sense_resistor(&mut d, &tails)
    }
    d
}

fn power_stage(d: &mut Drawing, c: &Circuit) {
    let mut input = (5, RAIL);
    if c.chip.needs_fuse() {
        input = (-3, RAIL);
        let fused = d.across("F1", Fuse, input);
        d.wire(&[fused, (5, RAIL)]);
    }
    let port = d.label(c.chip.pins.supply, input, Left, true);
    d.note(c.shown(Key::Vin).unwrap_or_default(), (port.0 + 1, RAIL - 3), Left);
    d.wire(&[(5, RAIL), (27, RAIL)]);
    d.shunt("C1", Capacitor, (7, RAIL), Right);
    d.wire(&[(19, RAIL), (19, TOP + 3), (LEFT - PIN_LENGTH, TOP + 3)]);
    let coil = d.across("L1", Inductor, (27, RAIL));
    if c.chip.diode.is_some() {
        d.wire(&[coil, (SWITCH, RAIL), (SWITCH, TOP - PIN_LENGTH)]);
        d.wire(&[(52, RAIL), (OUTPUT, RAIL)]);
    } else {
        d.wire(&[coil, (43, RAIL)]);
        d.wire(&[(SWITCH, RAIL), (SWITCH, TOP - PIN_LENGTH)]);
        let is_silicon = c.diode_kind.is_some_and(|kind| kind != DiodeKind::Schottky);
        let cathode = d.across("D1", if is_silicon { Diode } else { Schottky }, (43, RAIL));
        d.wire(&[cathode, (OUTPUT, RAIL)]);
    }
    d.shunt("C2", Capacitor, (56, RAIL), Right);
    d.labels.push(Label { name: "VOUT".into(), at: (59, RAIL), toward: Right, is_port: false });
    d.note(Volt.show(point::output_voltage(c)), (59, RAIL - 4), Right);
    if c.chip.pins.output.is_some() {
        d.wire(&[(RIGHT + PIN_LENGTH, TOP + 3), (52, TOP + 3), (52, RAIL)]);
    }
}

/// The parts between the output and the LEDs. Returns where the first string, or the connector's pins, stand.
fn protection(d: &mut Drawing, c: &Circuit) -> i32 {
    let mut x = OUTPUT;
    if let Some(zener) = c.clamp {
        let anode = (x, RAIL + 7);
        d.part(("DZ1", 0), Zener, anode, Up, Caption::Beside(Right));
        d.wire(&[(x, RAIL + 1), (x, RAIL), (x + 11, RAIL)]);
        match zener.is_across_leds {
            true => d.wire(&[anode, (x, RETURN - 5), (60, RETURN - 5), (60, RETURN)]),
            false => d.grounds.push(anode),
        }
        x += 11;
    }
    if c.has_disconnect {
        let end = d.across("Q1", Switch, (x, RAIL));
        x = end.0 + 4;
        d.wire(&[end, (x, RAIL)]);
    }
    x
}

fn chip(d: &mut Drawing, c: &Circuit, row: &dyn Fn(usize) -> i32) {
    let (names, sinks) = (c.chip.pins, c.chip.sink_count() as usize);
    let bottom = row(sinks.saturating_sub(1)).max(39) + 3;
    let (left, right, under) = (LEFT - PIN_LENGTH, RIGHT + PIN_LENGTH, bottom + PIN_LENGTH);
    let mut pins = vec![
        (names.supply.into(), (left, TOP + 3), Left),
        (names.switch.into(), (SWITCH, TOP - PIN_LENGTH), Up),
    ];
    pins.extend(names.output.map(|name| (name.into(), (right, TOP + 3), Right)));

    let shown = |key: Key| c.shown(key).unwrap_or_default();
    let (setting, pin) = match c.brightness {
        Brightness::Full => ("high".into(), names.enable),
        Brightness::Pwm { .. } => {
            (format!("{} at {}", shown(Key::Duty), shown(Key::PwmFreq)), names.pwm.unwrap_or(names.enable))
        }
        Brightness::Code(code) => (format!("EasyScale, {code}"), names.enable),
    };
    for (name, y) in [Some(names.enable), names.pwm].into_iter().flatten().zip([TOP + 9, TOP + 14]) {
        pins.push((name.into(), (left, y), Left));
        let port = d.label(name, (left, y), Left, true);
        d.note(
            if name == pin { &setting } else { "high" },
            (port.0, y + if d.is_whole { 3 } else { 2 }),
            Left,
        );
    }
    if c.chip.has_comp_pin() {
        pins.push(("COMP".into(), (left, TOP + 20), Left));
        d.wire(&[(left, TOP + 20), (17, TOP + 20)]);
        d.shunt("C3", Capacitor, (17, TOP + 20), Left);
    }
    let ground = if c.chip.bias.is_some() { "PGND" } else { "GND" };
    let pad = c.package().pins().find(|(_, name)| *name == "PAD").map(|(_, name)| name);
    for (name, x) in [ground].into_iter().chain(pad).zip([SWITCH, SWITCH + 5]) {
        pins.push((name.into(), (x, under), Down));
        d.grounds.push((x, under));
    }
    if sinks > 0 {
        pins.extend((0..sinks).map(|index| (format!("IFB{}", index + 1), (right, row(index)), Right)));
        pins.push(("ISET".into(), (31, under), Down));
        d.shunt("R1", Resistor, (31, under), Left);
    } else {
        pins.push(("FB".into(), (right, RETURN), Right));
    }
    d.blocks.push(Block { group: "U1", corners: [(LEFT, TOP), (RIGHT, bottom)], pins, title: (37, TOP + 7) });
}

/// Returns where each cathode comes out, level with the pin that it returns to.
fn connector(d: &mut Drawing, c: &Circuit, load: i32, row: &dyn Fn(usize) -> i32) -> Vec<At> {
    let count = if d.is_whole { c.strings } else { c.strings.min(MOST_STRINGS) } as usize;
    let (mut pins, mut tails) = (vec![("A".to_owned(), (load, RAIL), Left)], Vec::new());
    for index in 0..count {
        let pin = (load, row(index));
        pins.push((if count > 1 { format!("K{}", index + 1) } else { "K".into() }, pin, Left));
        let caption = if index == 0 { Caption::Beside(Up) } else { Caption::Terse };
        let end = if c.ballast > 0.0 { d.part(("RB", index), Resistor, pin, Left, caption) } else { pin };
        d.wire(&[end, (60, pin.1)]);
        tails.push((60, pin.1));
    }
    let corners = [(load + PIN_LENGTH, RAIL - 2), (load + 11, row(count - 1) + 2)];
    d.blocks.push(Block { group: "LED", corners, pins, title: (load + 7, RAIL + 6) });
    let current = Amp.show(c.i_full * f64::from(c.strings));
    for (note, y) in
        ["Panel".into(), Volt.show(f64::from(c.series) * c.vf), current].into_iter().zip([5, 7, 9])
    {
        d.note(note, (load + 12, RAIL + y), Right);
    }
    tails
}

/// Returns the lower end of each string.
fn strings(d: &mut Drawing, c: &Circuit, load: i32) -> Vec<At> {
    let room = MOST_IN_SERIES - if c.ballast > 0.0 { 2 } else { 0 };
    let (rows, count) =
        if d.is_whole { (c.series, c.strings) } else { (c.series.min(room), c.strings.min(MOST_STRINGS)) };
    let pitch = if d.is_whole { 10 } else { 5 };
    let last = load + pitch * (count as i32 - 1);
    let mut tails = Vec::new();
    d.wire(&[(load, RAIL), (last, RAIL)]);
    for column in 0..count {
        let x = load + pitch * column as i32;
        if count < c.strings && column == count - 2 {
            d.dots.push([(x - 1, RAIL + 7), (x + 2, RAIL + 7)]);
            continue;
        }
        let mut at = (x, RAIL + 1);
        d.wire(&[(x, RAIL), at]);
        for place in 0..rows {
            if rows < c.series && place == rows - 2 {
                d.dots.push([at, Down.step(at, Led.length())]);
                at = Down.step(at, Led.length());
            } else {
                at = d.part(("LED", (column * c.series + place) as usize), Led, at, Down, Caption::Terse);
            }
        }
        if c.ballast > 0.0 {
            let caption = if x == last { Caption::Beside(Right) } else { Caption::Terse };
            at = d.part(("RB", column as usize), Resistor, at, Down, caption);
        }
        tails.push(at);
    }
    let (x, each) = (last + if d.is_whole { 10 } else { 4 }, format!("{} each", Volt.show(c.vf)));
    for (note, y) in [format!("{}s{}p", c.series, c.strings), each, Amp.show(c.i_full), "a string".into()]
        .into_iter()
        .zip([2, 4, 7, 9])
    {
        d.note(note, (x, RAIL + y), Right);
    }
    d.leds = Some([(load - 2, RAIL + 1), (x + 12, RAIL + 1 + (4 * rows as i32).max(10))]);
    tails
}

/// Whether strings hang so far down that labels must join them to the chip.
fn is_far(tails: &[At]) -> bool {
    tails[0].0 >= OUTPUT && tails[0].1 >= RETURN
}

fn to_sinks(d: &mut Drawing, c: &Circuit, tails: &[At], row: &dyn Fn(usize) -> i32) {
    let count = c.chip.sink_count() as usize;
    for index in 0..count {
        let (pin, name) = ((RIGHT + PIN_LENGTH, row(index)), format!("IFB{}", index + 1));
        match tails.get(index) {
            Some(&(x, y)) if is_far(tails) => {
                d.wire(&[(x, y), (x, y + 2)]);
                d.label(&name, (x, y + 2), Right, false);
                d.label(&name, pin, Right, false);
            }
            Some(&tail) => d.wire(&[tail, (tail.0, pin.1), pin]),
            None if c.unused_open => d.open.push(pin),
            None => {
                d.wire(&[pin, (53, pin.1), (53, if index + 1 < count { row(index + 1) } else { pin.1 + 1 })])
            }
        }
    }
    if tails.len() < count && !c.unused_open {
        d.grounds.push((53, row(count - 1) + 1));
    }
    d.open.extend(tails.iter().skip(count));
}

fn to_sense_resistor(d: &mut Drawing, tails: &[At]) {
    let (pin, first, last) = ((RIGHT + PIN_LENGTH, RETURN), tails[0], tails[tails.len() - 1]);
    if first.0 < OUTPUT {
        d.wire(&[pin, first, last]);
        return d.shunt("R1", Resistor, last, Left);
    }
    let y = RETURN.max(first.1 + 1);
    tails.iter().for_each(|&tail| d.wire(&[tail, (tail.0, y)]));
    d.wire(&[pin, (60, RETURN), (60, y), (last.0, y)]);
    d.shunt("R1", Resistor, (first.0, y), Right);
}
