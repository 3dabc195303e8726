//! The load: the designer's own LEDs, or a bought panel.

use super::board::Board;
use super::{Circuit, Resolver};
use crate::catalog::chips::Chip;
use crate::catalog::parts::{LIBRARY, Led};
use crate::design::{Design, Key, MAX_SERIES, Value};
use crate::support::units::Unit::Volt;
use crate::support::units::{Spread, round_digits};
use boostlight_kernel::devices::Junction;

/// The keys that describe one LED, for which `panel_v` stands in.
const OF_ONE_LED: [Key; 5] = [Key::Vf, Key::VfMin, Key::VfMax, Key::Led, Key::VfPoints];
/// A panel that does not say how many LEDs it has in series is assumed to have one for each 3.2 V.
pub(crate) const USUAL_VF: f64 = 3.2;

#[derive(Clone, Copy)]
pub(super) struct Leds {
    pub series: u32,
    pub strings: u32,
    pub r_set: f64,
    pub i_full: f64,
    pub curve: Junction,
    pub rating: Option<f64>,
    pub vf: f64,
    pub vf_min: f64,
    pub vf_max: f64,
}

pub(super) fn resolve(r: &mut Resolver, chip: &Chip) -> Leds {
    let panel = if let Some(&Value::Spread(volts)) = r.design.get(Key::PanelV) { Some(volts) } else { None };
    let (series, strings) = match (r.design.get(Key::Leds), panel) {
        (Some(&Value::Leds { series, strings }), _) => (series, strings),
        (_, Some(volts)) => (((volts.centre() / USUAL_VF).round() as u32).clamp(1, MAX_SERIES), 1),
        _ => (r.missing(Key::Leds) as u32 + 1, 1),
    };
    let resistor = Key::resistor_of(chip);
    let r_set = match r.optional(resistor, r.design.resistor_for_panel(chip)) {
        Some(ohms) => ohms,
        None => r.missing(if panel.is_some() { Key::PanelI } else { resistor }),
    };
    let i_full = chip.volts_per_string(strings) / r_set;
    let part = LIBRARY.led(r.design.word(Key::Led));
    let (curve, [vf_min, vf, vf_max]) = match panel {
        Some(volts) => panel_curve(r, volts, series, strings, i_full),
        None => {
            let (curve, vf) = led_curve(r, part, i_full);
            let (low, high) = vf_limits(r, vf);
            (curve, [low, vf, high])
        }
    };
    let rating = part.map(|part| part.i_max);
    Leds { series, strings, r_set, i_full, curve, rating, vf, vf_min, vf_max }
}

/// One of a panel's LEDs: its curve, and its least, typical and highest voltage at full scale.
fn panel_curve(
    r: &mut Resolver,
    volts: Spread,
    series: u32,
    strings: u32,
    i_full: f64,
) -> (Junction, [f64; 3]) {
    for key in OF_ONE_LED.into_iter().filter(|&key| r.design.has(key)) {
        r.conflict(
            key,
            "describes one LED, and the panel's voltage stands in for it: give one or the other".into(),
        );
    }
    let (typical, count) = (volts.centre(), f64::from(series));
    if typical < count {
        r.conflict(
            Key::Leds,
            format!("{series} LEDs in series need more than the panel's {}", Volt.show_short(typical)),
        );
    }
    // Panels are made of small LEDs, however many share a cathode.
    let rated = r.design.number(Key::PanelI).map_or(i_full, |total| total / f64::from(strings));
    let curve = sized(LIBRARY.usual_led(0.0), rated).scaled_through(rated, typical / count);
    // A standard resistor's small miss of the rated current is within the voltage's own tolerance.
    let scale =
        if (i_full / rated - 1.0).abs() < 0.02 { 1.0 / count } else { curve.voltage(i_full) / typical };
    let limits = [volts.least.unwrap_or(0.95 * typical), typical, volts.most.unwrap_or(1.05 * typical)];
    (curve.through(i_full, scale * typical), limits.map(|volts| scale * volts))
}

/// A library LED's curve, for a die that is as much larger as its working current is.
fn sized(like: &Led, current: f64) -> Junction {
    let size = current / like.i_usual;
    Junction { i_s: like.curve.i_s * size, r_s: like.curve.r_s / size, ..like.curve }
}

/// The curve of a board's LEDs. A bin of one kind of LED shifts its curve, where another kind scales it.
pub(crate) fn curve_on(c: &Circuit, board: &Board) -> Junction {
    // Without enough junctions for its voltage, a curve's saturation current would underflow.
    Junction { n_vt: c.led.n_vt.max(board.vf / 200.0), ..c.led }.through(board.i_led, board.vf)
}

/// One LED's curve, and its voltage at full scale.
fn led_curve(r: &mut Resolver, part: Option<&Led>, i_full: f64) -> (Junction, f64) {
    // An unnamed LED is shaped like the small or the large library one, scaled to its current.
    let shape = part.map_or(sized(LIBRARY.usual_led(i_full), i_full), |part| part.curve);
    let known = match r.design.get(Key::VfPoints) {
        Some(Value::Points(points)) => points.last().map(|&(i, v)| shape.scaled_through(i, v).fitted(points)),
        _ => part.map(|part| part.curve),
    };
    let vf = r.number_or(Key::Vf, known.map(|curve| curve.voltage(i_full)));
    if Key::Vf.input().scale().is_some_and(|scale| vf < scale.min || vf > scale.max) {
        let key = if r.design.has(Key::VfPoints) { Key::VfPoints } else { Key::Led };
        r.conflict(key, format!("gives {} at the full-scale current, which no LED has", Volt.show(vf)));
    }
    (known.unwrap_or(shape).scaled_through(i_full, vf), vf)
}

fn vf_limits(r: &mut Resolver, vf: f64) -> (f64, f64) {
    let (low, high) = (r.number_or(Key::VfMin, vf * 0.95), r.number_or(Key::VfMax, vf * 1.05));
    for (key, value, wrong, side) in
        [(Key::VfMin, low, low > vf, "above"), (Key::VfMax, high, high < vf, "below")]
    {
        if wrong {
            r.conflict(
                key,
                format!("{} is {side} the typical V_F, {}", Volt.show_short(value), Volt.show_short(vf)),
            );
        }
    }
    (low, high)
}

pub(crate) fn as_panel(c: &Circuit) -> Design {
    let volts = Some(round_digits(f64::from(c.series) * c.vf, 3).clamp(2.0, 60.0));
    let total = round_digits(f64::from(c.strings) * c.i_full, 2).clamp(0.2e-3, 1.2);
    let own = [Key::Leds, Key::RIset, Key::RSet, Key::Events];
    (c.design().clone().without(&OF_ONE_LED).without(&own))
        .with(Key::PanelV, Value::Spread(Spread { typical: volts, ..Spread::default() }))
        .with(Key::PanelI, Value::Number(total))
}

pub(crate) fn as_own_leds(c: &Circuit) -> Design {
    let numbers = [
        (Key::Vf, c.vf),
        (Key::VfMin, c.vf_min),
        (Key::VfMax, c.vf_max),
        (Key::resistor_of(&c.chip), c.r_set),
    ];
    let design = c.design().clone().without(&[Key::PanelV, Key::PanelI]);
    let design = design.with(Key::Leds, Value::Leds { series: c.series, strings: c.strings });
    numbers
        .into_iter()
        .fold(design, |design, (key, value)| design.with(key, Value::Number(round_digits(value, 4))))
}
