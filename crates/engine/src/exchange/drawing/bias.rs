//! The application circuit of the bias supplies.

use super::shapes::Symbol::*;
use super::{At, Block, Caption, Drawing, PIN_LENGTH, Toward::*};
use crate::circuit::Circuit;
use crate::circuit::bias::{BiasCircuit, Divider, Pump};
use crate::design::Key;
use crate::support::units::Unit::Volt;

const RAIL: i32 = 7;
/// The chip's body.
const LEFT: i32 = 27;
const RIGHT: i32 = 50;
const TOP: i32 = 18;
const BOTTOM: i32 = 68;
const PUMPS: i32 = 72;
const STAGE: i32 = 20;

const LEFT_PINS: [&str; 5] = ["FREQ", "VDET", "XAO", "VFLK", "OPI"];
const RIGHT_PINS: [&str; 9] = ["FB", "REF", "DRVP", "FBP", "VGH", "VGHM", "DRVN", "FBN", "OPO"];
const PORTS: [&str; 9] = ["VIN", "AVDD", "VGH", "VGHM", "VGL", "VCOM", "VFLK", "XAO", "V_X"];

pub fn draw(mut d: Drawing, c: &Circuit) -> Drawing {
    boost(&mut d, c);
    chip(&mut d, c);
    let Some(bias) = &c.bias else {
        fed_from(&mut d, "REF", (104, RAIL));
        d.shunt("C10", Capacitor, (104, RAIL), Right);
        d.note("The bias supplies are not part of this design.", (64, 46), Right);
        d.note("See the datasheet for the pins that are left open.", (64, 48), Right);
        return d;
    };
    reset(&mut d, bias);
    let right = pumps(&mut d, bias).max(132) + 24;
    vcom(&mut d, bias, [(right, RAIL), (right, 38), (right, 60)]);
    d
}

/// The same in pieces that a narrow screen can show one under the other. Their nets join by name.
pub fn draw_in_pieces(c: &Circuit) -> Vec<Drawing> {
    let Some(bias) = &c.bias else { return vec![draw(Drawing::default(), c)] };
    let [mut converter, mut gates, mut others] = std::array::from_fn(|_| Drawing::default());
    boost(&mut converter, c);
    chip(&mut converter, c);
    pumps(&mut gates, bias);
    reset(&mut others, bias);
    vcom(&mut others, bias, [(154, RAIL), (174, RAIL + 17), (174, RAIL + 2)]);
    vec![converter, gates, others]
}

/// Returns the x of the furthest output.
fn pumps(d: &mut Drawing, bias: &BiasCircuit) -> i32 {
    pump(d, bias, true, 34).max(pump(d, bias, false, 60))
}

fn reset(d: &mut Drawing, bias: &BiasCircuit) {
    fed_from(d, "VIN", (110, RAIL));
    divider(d, bias.reset.designators, (110, RAIL), "VDET", None);
    d.note(format!("trips at {}", Volt.show(bias.reset.typical)), (112, RAIL), Right);
    fed_from(d, "V_X", (134, RAIL));
    let pulled = d.down(("R10", 0), Resistor, (134, RAIL), Right);
    fed_from(d, "XAO", pulled);
    d.note(Volt.show_short(bias.v_xao), (136, RAIL), Right);
}

fn vcom(d: &mut Drawing, bias: &BiasCircuit, [input, reference, output]: [At; 3]) {
    fed_from(d, "AVDD", input);
    divider(d, bias.vcom_divider.designators, input, "OPI", None);
    fed_from(d, "REF", reference);
    d.shunt("C10", Capacitor, reference, Right);
    fed_from(d, "OPO", output);
    let common = d.down(("R14", 0), Resistor, output, Right);
    fed_from(d, "VCOM", common);
    d.note(Volt.show(bias.vcom_divider.typical), (output.0 - 1, common.1 + 3), Left);
}

/// A label to the left of a point.
fn fed_from(d: &mut Drawing, name: &str, at: At) {
    d.label(name, at, Left, PORTS.contains(&name));
}

/// Two resistors down from a point, with their tap. They end on ground or on a named net.
fn divider(d: &mut Drawing, [upper, lower]: [&'static str; 2], at: At, tap: &str, foot: Option<&str>) {
    let (x, y) = d.down((upper, 0), Resistor, at, Right);
    d.wire(&[(x, y), (x, y + 2)]);
    fed_from(d, tap, (x, y + 2));
    let end = d.down((lower, 0), Resistor, (x, y + 2), Right);
    match foot {
        Some(name) => fed_from(d, name, end),
        None => d.grounds.push(end),
    }
}

fn boost(d: &mut Drawing, c: &Circuit) {
    fed_from(d, "VIN", (5, RAIL));
    d.note(c.shown(Key::BiasVin).unwrap_or_default(), (4, RAIL - 3), Left);
    d.wire(&[(5, RAIL), (28, RAIL)]);
    d.shunt("C4", Capacitor, (7, RAIL), Right);
    d.wire(&[(21, RAIL), (21, TOP + 3), (LEFT - PIN_LENGTH, TOP + 3)]);
    let coil = d.across("L2", Inductor, (28, RAIL));
    d.wire(&[coil, (44, RAIL)]);
    d.wire(&[(40, RAIL), (40, TOP - PIN_LENGTH)]);
    d.label("SW", (40, RAIL + 5), Right, false);
    let cathode = d.across("D2", Schottky, (44, RAIL));
    d.wire(&[cathode, (84, RAIL)]);
    d.wire(&[(RIGHT + PIN_LENGTH, TOP + 3), (54, TOP + 3), (54, RAIL)]);
    d.shunt("C9", Capacitor, (58, RAIL), Right);
    d.shunt("C5", Capacitor, (70, RAIL), Right);
    divider(d, ["R2", "R3"], (84, RAIL), "FB", None);
    d.label("AVDD", (84, RAIL), Right, true);
    d.note(
        c.bias.as_ref().map_or_else(String::new, |bias| Volt.show(bias.avdd.typical)),
        (86, RAIL - 3),
        Right,
    );
}

fn chip(d: &mut Drawing, c: &Circuit) {
    let (left, right, ground) = (LEFT - PIN_LENGTH, RIGHT + PIN_LENGTH, (38, BOTTOM + PIN_LENGTH));
    let mut pins = vec![
        ("VIN", (left, TOP + 3), Left),
        ("SW", (40, TOP - PIN_LENGTH), Up),
        ("SUP", (right, TOP + 3), Right),
        ("AGND", ground, Down),
    ];
    d.grounds.push(ground);
    let sides = [(&LEFT_PINS[..], left, Left), (&RIGHT_PINS[..], right, Right)];
    for (name, at, side) in sides.into_iter().flat_map(|(names, x, side)| {
        names.iter().zip((31..).step_by(4)).map(move |(&name, y)| (name, (x, y), side))
    }) {
        pins.push((name, at, side));
        match (name, &c.bias) {
            ("FREQ", Some(bias)) if !bias.high_frequency => {
                d.wire(&[at, (12, at.1)]);
                d.grounds.push((12, at.1));
            }
            ("FREQ", _) => fed_from(d, "VIN", at),
            ("FB" | "REF", _) | (_, Some(_)) => _ = d.label(name, at, side, PORTS.contains(&name)),
            (_, None) => d.open.push(at),
        }
    }
    for (name, group, symbol, y) in [("VDPM", "C6", Capacitor, 51), ("RE", "R11", Resistor, 63)] {
        pins.push((name, (left, y), Left));
        if c.bias.is_some() {
            d.wire(&[(left, y), (19, y)]);
            d.shunt(group, symbol, (19, y), Left);
        } else {
            d.open.push((left, y));
        }
    }
    let pins = pins.into_iter().map(|(name, at, side)| (name.into(), at, side)).collect();
    d.blocks.push(Block { group: "U1", corners: [(LEFT, TOP), (RIGHT, BOTTOM)], pins, title: (39, TOP + 7) });
}

/// Each stage is two diodes, a flying capacitor and a reservoir. Returns the x of the output.
fn pump(d: &mut Drawing, bias: &BiasCircuit, is_positive: bool, y: i32) -> i32 {
    let (pump, rail): (Pump, &Divider) =
        if is_positive { (bias.pumps[0], &bias.vgh) } else { (bias.pumps[1], &bias.vgl) };
    let (flying, reservoir, driver, tap) =
        if is_positive { ("CP1", "C7", "DRVP", "FBP") } else { ("CP2", "C8", "DRVN", "FBN") };
    let first_diode = if is_positive { 0 } else { 2 * bias.pumps[0].stages as usize };
    if is_positive {
        fed_from(d, "AVDD", (PUMPS, y));
    } else {
        d.wire(&[(PUMPS, y), (PUMPS - 3, y), (PUMPS - 3, y + 1)]);
        d.grounds.push((PUMPS - 3, y + 1));
    }
    for stage in 0..pump.stages as usize {
        let x = PUMPS + STAGE * stage as i32;
        for (half, start) in [x, x + 10].into_iter().enumerate() {
            let (anode, toward) = if is_positive { (start, Right) } else { (start + 6, Left) };
            d.part(("DP", first_diode + 2 * stage + half), Schottky, (anode, y), toward, Caption::Beside(Up));
            d.wire(&[(start + 6, y), (start + 10, y)]);
        }
        let foot = Down.step(d.down((flying, stage), Capacitor, (x + 8, y), Right), 2);
        d.wire(&[Up.step(foot, 2), foot]);
        fed_from(
            d,
            if stage == 0 && pump.driven_stages() < f64::from(pump.stages) { "SW" } else { driver },
            foot,
        );
        let foot = d.down((reservoir, stage), Capacitor, (x + 18, y), Right);
        d.grounds.push(foot);
    }
    let end = PUMPS + STAGE * pump.stages as i32;
    d.wire(&[(end, y), (end + 12, y)]);
    divider(d, rail.designators, (end + 12, y), tap, (!is_positive).then_some("REF"));
    d.label(rail.name, (end + 12, y), Right, true);
    d.note(Volt.show(rail.typical), (end + 14, y - 3), Right);
    end + 12
}
