//! The backlight's application circuit.

use super::pen::{Align::*, Pen, Symbol::*, Toward};
use boostlight_engine::{Circuit, Key, Unit};

const RAIL: i32 = 50;
/// The chip's body.
const LEFT: i32 = 175;
const RIGHT: i32 = 335;
const TOP: i32 = 112;
const BOTTOM: i32 = 288;
const FIRST_STRING: i32 = 490;
const PITCH: i32 = 34;
const MOST_STRINGS: u32 = 6;
/// Where the strings end.
const TAILS: i32 = 196;

pub fn draw(pen: &mut Pen, circuit: &Circuit) -> (i32, i32) {
    power_stage(pen, circuit);
    chip(pen, circuit);
    let columns = strings(pen, circuit);
    if circuit.chip().sink_count() > 0 {
        sinks(pen, circuit, &columns)
    } else {
        sense_resistor(pen, &columns)
    }
    (columns[columns.len() - 1].max(FIRST_STRING + PITCH) + 118, 358)
}

fn power_stage(pen: &mut Pen, circuit: &Circuit) {
    let pins = circuit.chip().pins();
    if !pen.value("F1").is_empty() {
        pen.left = -56;
        pen.wire(&[(-39, RAIL), (-23, RAIL)]);
        pen.part("F1", [(-27, RAIL - 9), (21, RAIL + 28)], |pen| {
            pen.symbol(Fuse, (-23, RAIL), Toward::Right);
            pen.bold((-3, RAIL + 18), Middle, "F1");
        });
    }
    let left = pen.left;
    pen.terminal((left + 14, RAIL));
    pen.bold((left + 8, RAIL - 33), Start, pins.supply);
    pen.reading((left + 8, RAIL - 18), Start, &circuit.shown(Key::Vin).unwrap_or_default());
    pen.wire(&[(17, RAIL), (190, RAIL)]);
    pen.shunt("C1", Capacitor, (44, RAIL), Start);
    pen.wire(&[(135, RAIL), (135, TOP + 22), (LEFT, TOP + 22)]);
    pen.across("L1", Inductor, (190, RAIL));
    pen.wire(&[(230, RAIL), (298, RAIL)]);
    pen.wire(&[(270, RAIL), (270, TOP)]);
    pen.across("D1", Schottky, (298, RAIL));
    pen.wire(&[(338, RAIL), (FIRST_STRING, RAIL)]);
    pen.shunt("C2", Capacitor, (392, RAIL), Start);
    pen.bold((425, RAIL - 33), Middle, "V_OUT");
    pen.reading((425, RAIL - 16), Middle, &Unit::Volt.show(circuit.output_voltage()));
    [44, 135, 270, 392].into_iter().for_each(|x| pen.dot((x, RAIL)));
    if pins.output.is_some() {
        pen.wire(&[(RIGHT, TOP + 22), (362, TOP + 22), (362, RAIL)]);
        pen.dot((362, RAIL));
    }
}

fn chip(pen: &mut Pen, circuit: &Circuit) {
    let (chip, pins) = (circuit.chip(), circuit.chip().pins());
    let controls = [Some(pins.enable), pins.pwm].into_iter().flatten().zip([TOP + 78, TOP + 102]);
    pen.part("U1", [(LEFT, TOP), (RIGHT, BOTTOM)], |pen| {
        pen.body((LEFT, TOP), (RIGHT, BOTTOM));
        pen.bold((255, TOP + 40), Middle, "U1");
        pen.bold((255, TOP + 56), Middle, &chip.name().chars().take(18).collect::<String>());
        pen.small((LEFT + 6, TOP + 22), Start, pins.supply);
        pen.small((270, TOP + 11), Middle, pins.switch);
        pen.small((RIGHT - 6, TOP + 22), End, pins.output.unwrap_or_default());
        pen.small((270, BOTTOM - 10), Middle, "GND");
        controls.clone().for_each(|(name, y)| pen.small((LEFT + 6, y), Start, name));
    });
    for (_, y) in controls {
        pen.wire(&[(LEFT, y), (138, y)]);
        pen.terminal((135, y));
    }
    let method = circuit.shown(Key::Dim);
    let dimming = match method.as_deref() {
        Some("pwm") => format!(
            "{} at {}",
            circuit.shown(Key::Duty).unwrap_or_default(),
            circuit.shown(Key::PwmFreq).unwrap_or_default()
        ),
        Some("easyscale") => format!("EasyScale, {}", circuit.shown(Key::Code).unwrap_or_default()),
        _ => "high".into(),
    };
    let on_pwm_pin = pins.pwm.is_some() && method.as_deref() != Some("easyscale");
    pen.reading((127, TOP + 78), End, if on_pwm_pin { "high" } else { &dimming });
    if pins.pwm.is_some() {
        pen.reading((127, TOP + 102), End, if on_pwm_pin { &dimming } else { "high" });
    }
    if chip.has_comp_pin() {
        pen.small((LEFT + 6, TOP + 134), Start, "COMP");
        pen.wire(&[(LEFT, TOP + 134), (110, TOP + 134)]);
        pen.shunt("C3", Capacitor, (110, TOP + 134), End);
    }
    pen.wire(&[(270, BOTTOM), (270, BOTTOM + 12)]);
    pen.ground((270, BOTTOM + 12));
}

/// Returns the x of each string that is drawn. Long strings and many strings are cut short by dots.
fn strings(pen: &mut Pen, circuit: &Circuit) -> Vec<i32> {
    let (series, count) = circuit.arrangement();
    let ballast = !pen.value("RB").is_empty();
    let slots = if ballast { 4 } else { 5 };
    let columns: Vec<i32> =
        (0..count.min(MOST_STRINGS) as i32).map(|index| FIRST_STRING + PITCH * index).collect();
    let (last, leds_end) = (columns[columns.len() - 1], RAIL + 8 + 24 * series.min(slots) as i32);
    let skipped = (count > MOST_STRINGS).then(|| last - PITCH);
    let current = Unit::Amp.show(circuit.design().led_current().unwrap_or(f64::NAN));
    pen.wire(&[(FIRST_STRING, RAIL), (last, RAIL)]);
    pen.part("LED", [(FIRST_STRING - 12, RAIL + 6), (last + 112, leds_end.max(RAIL + 76))], |pen| {
        for &x in columns.iter().filter(|&&x| Some(x) != skipped) {
            for (slot, y) in (0..series.min(slots)).map(|slot| (slot, RAIL + 8 + 24 * slot as i32)) {
                if series > slots && slot == slots - 2 {
                    pen.dotted((x, y + 3), (x, y + 22))
                } else {
                    pen.symbol(Led, (x, y), Toward::Down)
                }
            }
        }
        skipped.into_iter().for_each(|x| pen.dotted((x - 6, RAIL + 44), (x + 14, RAIL + 44)));
        let (name, voltage) = match circuit.form_text(Key::Vf) {
            Some(vf) => (format!("{series}s{count}p"), format!("V_F {vf} V")),
            None => {
                ("Panel".into(), if count > 1 { format!("{count} cathodes") } else { "one cathode".into() })
            }
        };
        pen.bold((last + 24, RAIL + 18), Start, &name);
        pen.text((last + 24, RAIL + 34), Start, &voltage);
        pen.reading((last + 24, RAIL + 52), Start, &current);
        pen.reading((last + 24, RAIL + 66), Start, "a string");
    });
    let columns: Vec<i32> = columns.into_iter().filter(|&x| Some(x) != skipped).collect();
    for &x in &columns {
        pen.wire(&[(x, RAIL), (x, RAIL + 8)]);
        pen.wire(&[(x, leds_end), (x, if ballast { TAILS - 40 } else { TAILS })]);
        if x != last {
            pen.dot((x, RAIL));
        }
        match (ballast, x == last) {
            (true, true) => pen.down("RB", Resistor, (x, TAILS - 40), Start),
            (true, false) => pen.symbol(Resistor, (x, TAILS - 40), Toward::Down),
            _ => {}
        }
    }
    columns
}

fn sinks(pen: &mut Pen, circuit: &Circuit, columns: &[i32]) {
    let (count, open) =
        (circuit.chip().sink_count() as i32, circuit.shown(Key::Unused).as_deref() == Some("open"));
    let pin_y = |index: i32| TAILS + 2 + index * if count > 2 { 15 } else { 24 };
    for index in 0..count {
        pen.small((RIGHT - 6, pin_y(index)), End, &format!("IFB{}", index + 1));
        match columns.get(index as usize) {
            Some(&x) => pen.wire(&[(x, TAILS), (x, pin_y(index)), (RIGHT, pin_y(index))]),
            None if open => {
                pen.wire(&[(RIGHT, pin_y(index)), (RIGHT + 18, pin_y(index))]);
                pen.unconnected((RIGHT + 18, pin_y(index)));
            }
            None => {
                pen.wire(&[
                    (RIGHT, pin_y(index)),
                    (RIGHT + 26, pin_y(index)),
                    (RIGHT + 26, pin_y(count - 1) + 8),
                ]);
                if index > columns.len() as i32 {
                    pen.dot((RIGHT + 26, pin_y(index)));
                }
            }
        }
    }
    if !open && columns.len() < count as usize {
        pen.ground((RIGHT + 26, pin_y(count - 1) + 8));
    }
    columns.iter().skip(count as usize).for_each(|&x| pen.unconnected((x, TAILS)));
    pen.small((222, BOTTOM - 10), Middle, "ISET");
    pen.shunt("R1", Resistor, (222, BOTTOM), End);
}

fn sense_resistor(pen: &mut Pen, columns: &[i32]) {
    let (y, last) = (TAILS + 14, columns[columns.len() - 1]);
    pen.small((RIGHT - 6, y), End, "FB");
    pen.wire(&[(RIGHT, y), (last, y)]);
    for &x in columns {
        pen.wire(&[(x, TAILS), (x, y)]);
        if x != last || x == FIRST_STRING {
            pen.dot((x, y));
        }
    }
    pen.shunt("R1", Resistor, (FIRST_STRING, y), Start);
}
