//! A sense-resistor driver from a handful of its datasheet's numbers. All else is assumed, and comes from
//! `data/custom-chip.toml`.

use super::files::STAND_IN;
use super::{BLANK, Chip, ChipData, Control, Origin, Spec};
use crate::support::text::one_line;
use crate::support::units::Spread;

/// The value of the `chip` key for such a chip.
pub(crate) const CUSTOM: &str = "custom";

/// What the designer has typed.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Entries {
    pub name: Option<String>,
    pub vin: Option<(f64, f64)>,
    pub v_fb: Option<Spread>,
    pub f_sw: Option<Spread>,
    pub i_lim: Option<Spread>,
    pub v_ovp: Option<Spread>,
    pub d_max: Option<Spread>,
    pub r_ds: Option<Spread>,
}

/// A limit that is left out is assumed at a multiple of the typical value.
fn entered(spread: Option<Spread>, [below, above]: [f64; 2], otherwise: Spec) -> Spec {
    let Some(spread) = spread else { return otherwise };
    let typ = spread.centre();
    Spec {
        min: spread.least.unwrap_or(below * typ),
        typ,
        max: spread.most.unwrap_or(above * typ),
        origin: Origin::Entered([spread.least.is_some(), true, spread.most.is_some()]),
    }
}

/// The stand-in's loop with the same crossover, or a lower one at a lower frequency. The slope keeps
/// any usual inductor free of subharmonics, and COMP can reach the highest current limit.
fn control(v_reg: &Spec, f_sw: &Spec, i_lim: &Spec, v_ovp: &Spec) -> Control {
    let (like, slope) = (STAND_IN.control, v_ovp.typ * f_sw.typ / 8.0);
    let v_high = like.v_zero.typ + 1.05 * (i_lim.high() + slope / f_sw.low()) / like.gain.typ;
    Control {
        gm: Spec { typ: like.gm.typ * STAND_IN.v_reg.typ / v_reg.typ, ..like.gm },
        c_comp: Spec { typ: like.c_comp.typ * (STAND_IN.f_sw.typ / f_sw.typ).max(1.0), ..like.c_comp },
        slope: Spec { typ: slope, ..like.slope },
        v_high: Spec { typ: v_high, ..like.v_high },
        ..like
    }
}

impl Entries {
    /// The chip may contradict itself: see [`Chip::contradictions`].
    pub fn into_chip(self) -> Chip {
        let like: &ChipData = &STAND_IN;
        let v_reg = entered(self.v_fb, [0.95, 1.05], like.v_reg);
        let f_sw = entered(self.f_sw, [0.8, 1.2], like.f_sw);
        let i_lim = entered(self.i_lim, [0.75, 1.25], like.i_lim);
        let v_ovp = entered(self.v_ovp, [0.95, 1.05], like.v_ovp);
        let vin = match self.vin {
            Some((min, max)) => Spec { min, typ: BLANK, max, origin: Origin::Entered([true, false, true]) },
            None => Spec { max: (0.9 * v_ovp.low()).floor().min(like.vin.max), ..like.vin },
        };
        let with_input = |spec: Spec| Spec { typ: spec.typ / like.vin.min * vin.min, ..spec };
        let slower = (like.f_sw.typ / f_sw.typ).min(10.0);
        let name = self.name.as_deref().map(|name| one_line(name).trim().to_owned());
        Chip::new(ChipData {
            vin,
            uvlo: with_input(like.uvlo),
            uvlo_hysteresis: with_input(like.uvlo_hysteresis),
            f_sw,
            d_max: entered(self.d_max, [0.97, BLANK], like.d_max),
            r_ds: entered(self.r_ds, [BLANK, 2.0], like.r_ds),
            i_lim,
            v_ovp,
            v_reg,
            l: Spec { min: like.l.min * slower, max: like.l.max * slower, ..like.l },
            control: control(&v_reg, &f_sw, &i_lim, &v_ovp),
            entries: Some(Entries { name: name.filter(|name| !name.is_empty()), ..self }),
            ..like.clone()
        })
    }
}
