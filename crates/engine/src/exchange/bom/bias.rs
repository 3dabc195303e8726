//! The parts of the bias supplies.

use super::{BomLine, Need, covering};
use crate::checks::stresses::{Stress, Stressed};
use crate::circuit::bias::{BiasCircuit, Divider};
use crate::circuit::{Circuit, bias};
use crate::design::{Corner, Key};
use crate::support::units::Unit::*;

fn resistor(
    designator: &'static str,
    key: Key,
    description: &'static str,
    ohms: f64,
    tolerance: f64,
) -> BomLine {
    BomLine::resistor(designator, key, description, [ohms, 0.0, tolerance], Fraction.show_short(tolerance))
}

fn schottky(
    designator: &'static str,
    key: Key,
    description: &'static str,
    [volts, mean, peak]: [f64; 3],
) -> BomLine {
    let rating = format!(
        "V_R ≥ {}, mean ≥ {}, peak ≥ {}",
        Volt.show_short(volts),
        Amp.show_at_least(mean),
        Amp.show_at_least(peak)
    );
    BomLine::new(designator, key, description, "Schottky".into(), rating).needing(Need::Diode {
        volts,
        mean,
        peak,
    })
}

fn divider(divider: &Divider, key: Key, description: &'static str, tolerance: f64) -> [BomLine; 2] {
    let [high, low] = divider.designators;
    [
        resistor(high, key, description, divider.r_high, tolerance),
        resistor(low, key, description, divider.r_low, tolerance),
    ]
}

/// What the chip needs before its backlight starts: AVDD, and REF, which AVDD feeds.
fn avdd_parts(b: &BiasCircuit, stresses: &[Stress], tolerance: f64) -> Vec<BomLine> {
    let (boost, spec) = (b.boost(Corner::Worst), b.spec());
    let (i_sat, cycle) =
        (covering(stresses, Stressed::AvddInductorCurrent, b.highest_peak()), b.running(&boost));
    let i_rms = boost.solve().i_dc.max(0.5 * (cycle.i_peak + cycle.i_valley));
    let inductor = format!(
        "I_SAT ≥ {}, RMS ≥ {}, DCR ≤ {}",
        Amp.show_at_least(i_sat),
        Amp.show_at_least(i_rms),
        Ohm.show_short(b.dcr)
    );
    let v_ovp = spec.v_ovp.max;
    let mut lines = vec![
        BomLine::new("L2", Key::AvddL, "AVDD inductor", Henry.show_short(b.l), inductor)
            .needing(Need::Inductor { henries: b.l, i_sat, i_rms, dcr: b.dcr }),
        schottky("D2", Key::AvddLoad, "AVDD diode", [v_ovp, boost.i_out, i_sat]),
        BomLine::capacitor("C4", Key::BiasVin, "VIN capacitor", 1e-6, 1.25 * b.vin.1),
        BomLine::capacitor("C5", Key::AvddCOut, "AVDD capacitor, under bias", b.c_out, v_ovp),
        BomLine::capacitor("C9", Key::Vcom, "SUP bypass", 1e-6, v_ovp),
        BomLine::capacitor("C10", Key::Vgl, "REF bypass (value assumed)", spec.c_ref.typ, spec.v_ref.max),
    ];
    lines.extend(divider(&b.avdd, Key::Avdd, "AVDD divider", tolerance));
    lines
}

fn pump_parts(b: &BiasCircuit) -> Vec<BomLine> {
    let ([positive, negative], v_ovp) = (b.pumps, b.spec().v_ovp.max);
    let each = |stages: u32, line: BomLine| BomLine { quantity: stages, ..line };
    // An empty flying capacitor is charged from AVDD through the driver's low side alone.
    let pumped = [v_ovp, positive.load.max(negative.load), b.avdd.max / b.spec().r_drive_n.typ];
    let (vgh, vgl) = (1.25 * b.vgh.max, -1.25 * b.vgl.min);
    vec![
        each(positive.stages, BomLine::capacitor("C7", Key::PumpCOut, "VGH reservoir", b.c_pump, vgh)),
        each(negative.stages, BomLine::capacitor("C8", Key::PumpCOut, "VGL reservoir", b.c_pump, vgl)),
        each(
            positive.stages,
            BomLine::capacitor("CP1", Key::VghStages, "VGH flying capacitor", b.c_fly, vgh),
        ),
        each(
            negative.stages,
            BomLine::capacitor(
                "CP2",
                Key::VglStages,
                "VGL flying capacitor",
                b.c_fly,
                b.avdd.max - b.vgl.min,
            ),
        ),
        each(2 * (positive.stages + negative.stages), schottky("DP", Key::VghStages, "Pump diode", pumped)),
    ]
}

pub(super) fn lines(c: &Circuit, stresses: &[Stress], tolerance: f64) -> Vec<BomLine> {
    let Some(b) = &c.bias else {
        let loads = [Key::AvddLoad, Key::VghLoad, Key::VglLoad, Key::VcomLoad, Key::VflkFreq];
        let least = c.chip.bias_supplies().and_then(|_| bias::with_defaults(c, &loads)?.bias);
        return least.map_or_else(Vec::new, |least| avdd_parts(&least, &[], tolerance));
    };
    let mut lines = avdd_parts(b, stresses, tolerance);
    lines.push(BomLine::capacitor("C6", Key::CDpm, "Gate-shaping delay", b.c_dpm, b.vin.1));
    lines.extend(pump_parts(b));
    lines.extend(divider(&b.vgl, Key::Vgl, "VGL divider", tolerance));
    lines.extend(divider(&b.vgh, Key::Vgh, "VGH divider", tolerance));
    lines.extend(divider(&b.reset, Key::Reset, "Reset divider", tolerance));
    lines.push(resistor("R10", Key::RXao, "XAO pull-up", b.r_xao, tolerance));
    lines.push(resistor("R11", Key::RRe, "Gate-shaping resistor", b.r_re, tolerance));
    lines.extend(divider(&b.vcom_divider, Key::Vcom, "VCOM divider", tolerance));
    lines.push(resistor("R14", Key::VcomLoad, "VCOM series resistor", b.spec().r_vcom.typ, 0.05));
    lines
}
