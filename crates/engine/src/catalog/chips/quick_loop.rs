//! The loop that is assumed for a chip which is compensated inside, and whose datasheet says nothing of it.

use super::{ChipData, Control, Spec};

/// With FB at zero, COMP crosses its whole range in this many periods. Such chips light their LEDs within some hundred.
const PERIODS_TO_CROSS: f64 = 200.0;
/// `R_COMP · C_COMP`, in periods.
const PERIODS_OF_ZERO: f64 = 16.0;

impl Control {
    pub(super) fn quick(chip: &ChipData) -> Control {
        let scale =
            |typ| Spec::assumed(typ, "compensated inside; only its products with the other values show");
        let (period, gm, v_zero) = (1.0 / chip.f_sw.typ, 10e-6, 0.5);
        // A little more than half of the fastest fall of the current, with the inductance 30 % low.
        let slope = 0.55 * chip.v_ovp.typ / (0.7 * chip.l.min);
        let i_source = gm * chip.v_reg.high();
        let c_comp = gm * chip.v_reg.typ * PERIODS_TO_CROSS * period;
        Control {
            gm: scale(gm),
            r_out: scale(10e9),
            i_source: scale(2.0 * i_source),
            i_sink: scale(10.0 * i_source),
            c_comp: Spec::assumed(c_comp, "COMP crosses its range in 200 periods"),
            has_pin: false,
            r_comp: Some(Spec::assumed(
                PERIODS_OF_ZERO * period / c_comp,
                "with C_COMP, a time constant of 16 periods",
            )),
            gain: Spec::assumed(
                chip.i_lim.high() + slope / chip.f_sw.low(),
                "just enough to reach the highest current limit at D_max",
            ),
            slope: Spec::assumed(slope, "keeps the smallest inductor free of subharmonics"),
            v_zero: scale(v_zero),
            v_low: scale(v_zero),
            v_high: scale(v_zero + 1.0),
        }
    }
}
