//! The parts of the bias supplies.

use super::{BomLine, covering};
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
    tolerance: &str,
) -> BomLine {
    BomLine::resistor(designator, key, description, [ohms, 0.0], tolerance.into())
}

fn divider(divider: &Divider, key: Key, description: &'static str, tolerance: &str) -> [BomLine; 2] {
    let [high, low] = divider.designators;
    [
        resistor(high, key, description, divider.r_high, tolerance),
        resistor(low, key, description, divider.r_low, tolerance),
    ]
}

/// What the chip needs before its backlight starts: AVDD, and REF, which AVDD feeds.
fn avdd_parts(b: &BiasCircuit, stresses: &[Stress], tolerance: &str) -> Vec<BomLine> {
    let (boost, spec) = (b.boost(Corner::Worst), b.spec());
    let peak = Amp.show_at_least(covering(stresses, Stressed::AvddInductorCurrent, b.highest_peak()));
    let cycle = b.running(&boost);
    let mean = Amp.show_at_least(boost.solve().i_dc.max(0.5 * (cycle.i_peak + cycle.i_valley)));
    let inductor = format!("I_SAT ≥ {peak}, RMS ≥ {mean}, DCR ≤ {}", Ohm.show_short(b.dcr));
    let v_ovp = spec.v_ovp.max;
    let diode =
        format!("V_R ≥ {}, mean ≥ {}, peak ≥ {peak}", Volt.show_short(v_ovp), Amp.show_at_least(boost.i_out));
    let mut lines = vec![
        BomLine::new("L2", Key::AvddL, "AVDD inductor", Henry.show_short(b.l), inductor),
        BomLine::new("D2", Key::AvddLoad, "AVDD diode", "Schottky".into(), diode),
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
    let rating = format!(
        "V_R ≥ {}, mean ≥ {}, peak ≥ {}",
        Volt.show_short(v_ovp),
        Amp.show_at_least(positive.load.max(negative.load)),
        Amp.show_at_least(b.avdd.max / b.spec().r_drive_n.typ)
    );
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
        each(
            2 * (positive.stages + negative.stages),
            BomLine::new("DP", Key::VghStages, "Pump diode", "Schottky".into(), rating),
        ),
    ]
}

pub(super) fn lines(c: &Circuit, stresses: &[Stress], tolerance: &str) -> Vec<BomLine> {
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
    lines.push(resistor("R14", Key::VcomLoad, "VCOM series resistor", b.spec().r_vcom.typ, "5 %"));
    lines
}
