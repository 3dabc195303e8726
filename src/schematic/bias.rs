//! The application circuit of the bias supplies. Nets of one name are joined.

use super::pen::{Align::*, At, Pen, Symbol::*, Toward};
use boostlight_engine::{Circuit, Divider, Key, Unit::Volt};

const RAIL: i32 = 50;
const LEFT: i32 = 190;
const RIGHT: i32 = 350;
const TOP: i32 = 125;
const BOTTOM: i32 = 500;
const PUMPS: i32 = 500;
const STAGE: i32 = 104;

pub fn draw(pen: &mut Pen, circuit: &Circuit) -> (i32, i32) {
    let dividers = circuit.dividers();
    let [avdd, vgh, vgl, reset, vcom] = &dividers[..] else { return least(pen, circuit) };
    let stages = |key: Key| circuit.form_text(key).and_then(|text| text.parse().ok()).unwrap_or(1);
    boost(pen, circuit, &Volt.show(avdd.typical));
    chip(pen, circuit);
    divider(pen, reset.designators, (720, RAIL), "VDET", None);
    net(pen, (720, RAIL), "VIN", &format!("trips at {}", Volt.show(reset.typical)));
    net(pen, (860, RAIL), "V_X", &circuit.shown(Key::VXao).unwrap_or_default());
    pen.wire(&[(860, RAIL), (860, RAIL + 10)]);
    pen.down("R10", Resistor, (860, RAIL + 10), Start);
    pen.small((860, RAIL + 62), Middle, "XAO");
    let on_switch = circuit.shown(Key::VghDrive).as_deref() == Some("sw");
    let ends = [
        pump(pen, vgh, 250, stages(Key::VghStages), on_switch),
        pump(pen, vgl, 430, stages(Key::VglStages), false),
    ];
    let column = ends[0].max(ends[1]).max(860) + 130;
    divider(pen, vcom.designators, (column, RAIL), "OPI", None);
    net(pen, (column, RAIL), "AVDD", "");
    reference(pen, (column, 270));
    net(pen, (column, 430), "VCOM", &Volt.show(vcom.typical));
    pen.wire(&[(column, 430), (column, 440)]);
    pen.down("R14", Resistor, (column, 440), Start);
    pen.small((column, 492), Middle, "OPO");
    (column + 84, 580)
}

/// What the backlight needs to start, where the bias supplies are left out of the design.
fn least(pen: &mut Pen, circuit: &Circuit) -> (i32, i32) {
    boost(pen, circuit, "");
    body(pen, circuit, 290);
    pins(pen, &[("FREQ", "VIN")], &["FB", "REF"]);
    reference(pen, (700, RAIL));
    (790, 325)
}

fn reference(pen: &mut Pen, at: At) {
    net(pen, at, "REF", "");
    pen.shunt("C10", Capacitor, at, Start);
}

fn net(pen: &mut Pen, (x, y): At, name: &str, reading: &str) {
    pen.terminal((x, y - 3));
    pen.bold((x, y - if reading.is_empty() { 17 } else { 33 }), Middle, name);
    pen.reading((x, y - 17), Middle, reading);
}

/// Two resistors down from a point, with their tap; they end on ground or on a named net.
fn divider(pen: &mut Pen, [upper, lower]: [&str; 2], (x, y): At, tap: &str, foot: Option<&str>) {
    pen.wire(&[(x, y), (x, y + 10)]);
    pen.down(upper, Resistor, (x, y + 10), Start);
    pen.wire(&[(x, y + 50), (x, y + 78)]);
    pen.wire(&[(x, y + 72), (x - 14, y + 72)]);
    pen.dot((x, y + 72));
    pen.small((x - 18, y + 72), End, tap);
    pen.down(lower, Resistor, (x, y + 78), Start);
    match foot {
        Some(name) => pen.small((x, y + 129), Middle, name),
        None => pen.ground((x, y + 118)),
    }
}

fn boost(pen: &mut Pen, circuit: &Circuit, avdd: &str) {
    pen.terminal((14, RAIL));
    pen.bold((8, RAIL - 33), Start, "VIN");
    pen.reading((8, RAIL - 18), Start, &circuit.shown(Key::BiasVin).unwrap_or_default());
    pen.wire(&[(17, RAIL), (200, RAIL)]);
    pen.shunt("C4", Capacitor, (44, RAIL), Start);
    pen.wire(&[(145, RAIL), (145, TOP + 22), (LEFT, TOP + 22)]);
    pen.across("L2", Inductor, (200, RAIL));
    pen.wire(&[(240, RAIL), (310, RAIL)]);
    pen.wire(&[(280, RAIL), (280, TOP)]);
    pen.across("D2", Schottky, (310, RAIL));
    pen.wire(&[(350, RAIL), (590, RAIL)]);
    pen.wire(&[(RIGHT, TOP + 22), (378, TOP + 22), (378, RAIL)]);
    pen.shunt("C9", Capacitor, (410, RAIL), Start);
    pen.shunt("C5", Capacitor, (496, RAIL), Start);
    [44, 145, 280, 378, 410, 496].into_iter().for_each(|x| pen.dot((x, RAIL)));
    divider(pen, ["R2", "R3"], (590, RAIL), "FB", None);
    net(pen, (590, RAIL), "AVDD", avdd);
}

fn body(pen: &mut Pen, circuit: &Circuit, bottom: i32) {
    pen.part("U1", [(LEFT, TOP), (RIGHT, bottom)], |pen| {
        pen.body((LEFT, TOP), (RIGHT, bottom));
        pen.bold((270, TOP + 46), Middle, "U1");
        pen.bold((270, TOP + 62), Middle, circuit.chip().name());
        pen.small((LEFT + 6, TOP + 22), Start, "VIN");
        pen.small((280, TOP + 11), Middle, "SW");
        pen.small((RIGHT - 6, TOP + 22), End, "SUP");
        pen.small((270, bottom - 10), Middle, "AGND, PGND");
    });
    pen.wire(&[(270, bottom), (270, bottom + 12)]);
    pen.ground((270, bottom + 12));
}

/// Pins that go to a named net. On the right, the net has the pin's name.
fn pins(pen: &mut Pen, left: &[(&str, &str)], right: &[&str]) {
    for ((pin, net), y) in left.iter().zip((220..).step_by(28)) {
        pen.small((LEFT + 6, y), Start, pin);
        pen.wire(&[(LEFT, y), (LEFT - 24, y)]);
        pen.small((LEFT - 29, y), End, net);
    }
    for (pin, y) in right.iter().zip((220..).step_by(30)) {
        pen.small((RIGHT - 6, y), End, pin);
        pen.wire(&[(RIGHT, y), (RIGHT + 24, y)]);
        pen.small((RIGHT + 29, y), Start, pin);
    }
}

fn chip(pen: &mut Pen, circuit: &Circuit) {
    let frequency = if circuit.shown(Key::AvddFreq).as_deref() == Some("low") { "GND" } else { "VIN" };
    body(pen, circuit, BOTTOM);
    pins(
        pen,
        &[("FREQ", frequency), ("VDET", "VDET"), ("XAO", "XAO"), ("VFLK", "VFLK"), ("OPI", "OPI")],
        &["FB", "DRVP", "FBP", "VGH", "VGHM", "DRVN", "FBN", "REF", "OPO"],
    );
    for (pin, designator, symbol, y) in [("VDPM", "C6", Capacitor, 375), ("RE", "R11", Resistor, 460)] {
        pen.small((LEFT + 6, y), Start, pin);
        pen.wire(&[(LEFT, y), (130, y)]);
        pen.shunt(designator, symbol, (130, y), End);
    }
}

/// Each stage is two diodes, a flying capacitor and a reservoir. Returns the x of the output.
fn pump(pen: &mut Pen, rail: &Divider, y: i32, stages: i32, first_on_switch: bool) -> i32 {
    let positive = rail.typical > 0.0;
    let (flying, reservoir, driver, tap) =
        if positive { ("CP1", "C7", "DRVP", "FBP") } else { ("CP2", "C8", "DRVN", "FBN") };
    let (end, output) = (PUMPS + stages * STAGE, PUMPS + stages * STAGE + 100);
    pen.wire(&[(PUMPS - 22, y + if positive { 0 } else { 10 }), (PUMPS - 22, y), (PUMPS, y)]);
    if positive {
        net(pen, (PUMPS - 22, y), "", "AVDD")
    } else {
        pen.ground((PUMPS - 22, y + 10))
    }
    let label = format!("{flying} {}", pen.value(flying));
    pen.part(flying, [(PUMPS, y - 34), (end - 14, y + 72)], |pen| {
        pen.text((PUMPS + 4, y - 22), Start, &label);
        for x in (0..stages).map(|stage| PUMPS + stage * STAGE) {
            for from in [x, x + 50] {
                if positive {
                    pen.symbol(Schottky, (from, y), Toward::Right)
                } else {
                    pen.symbol(Schottky, (from + 40, y), Toward::Left)
                }
            }
            pen.wire(&[(x + 40, y), (x + 50, y)]);
            pen.wire(&[(x + 90, y), (x + STAGE, y)]);
            pen.wire(&[(x + 45, y), (x + 45, y + 10)]);
            pen.symbol(Capacitor, (x + 45, y + 10), Toward::Down);
            pen.small(
                (x + 45, y + 61),
                Middle,
                if first_on_switch && stages > 1 && x == PUMPS { "SW" } else { driver },
            );
            pen.dot((x + 45, y));
            pen.dot((x + STAGE, y));
            if x + STAGE < end {
                pen.wire(&[(x + STAGE, y), (x + STAGE, y + 10)]);
                pen.symbol(Capacitor, (x + STAGE, y + 10), Toward::Down);
                pen.ground((x + STAGE, y + 50));
            }
        }
    });
    pen.shunt(reservoir, Capacitor, (end, y), Start);
    pen.wire(&[(end, y), (output, y)]);
    divider(pen, rail.designators, (output, y), tap, (!positive).then_some("REF"));
    net(pen, (output, y), rail.name, &Volt.show(rail.typical));
    output
}
