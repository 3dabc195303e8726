//! A sense-resistor driver from a handful of its datasheet's numbers. All else is assumed, and mostly
//! the TPS61165's.

use super::tps61165::CATALOGUE_PART as LIKE;
use super::*;
use crate::support::text::one_line;
use crate::support::units::Spread;

/// The value of the `chip` key for such a chip.
pub(crate) const CUSTOM: &str = "custom";

const UNKNOWN: &str = "not entered; the TPS61165's";
const UNCHECKED: &str = "not entered, and no rule checks it";
const LOOP: &str = "not entered; the TPS61165's loop, scaled to this chip";

/// Above any panel, so that it never stops one.
const UNKNOWN_OVP: f64 = 60.0;

/// Only the size of a package is taken over, and not its pins.
const fn sized_as(like: Package) -> Package {
    Package { theta_ja: like.theta_ja.borrowed(UNKNOWN), pins: "", footprint: "", ..like }
}

static PACKAGES: [Package; 2] = [sized_as(LIKE.packages[0]), sized_as(LIKE.packages[1])];

/// What the designer has typed.
#[derive(Debug, Default)]
pub(crate) struct Entries<'a> {
    pub name: Option<&'a str>,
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

/// The TPS61165's loop with the same crossover, or a lower one at a lower frequency. The slope keeps
/// any usual inductor free of subharmonics, and COMP can reach the highest current limit.
fn control(v_reg: &Spec, f_sw: &Spec, i_lim: &Spec, v_ovp: &Spec) -> Control {
    let (like, assumed) = (LIKE.control, |value: f64| Spec::assumed(value, LOOP));
    let slope = v_ovp.typ * f_sw.typ / 8.0;
    Control {
        gm: assumed(like.gm.typ * LIKE.v_reg.typ / v_reg.typ),
        r_out: assumed(1e9),
        i_source: assumed(like.i_source.typ),
        i_sink: assumed(like.i_sink.typ),
        c_comp: assumed(like.c_comp.typ * (LIKE.f_sw.typ / f_sw.typ).max(1.0)),
        has_pin: false,
        r_comp: None,
        gain: assumed(like.gain.typ),
        slope: assumed(slope),
        v_zero: assumed(like.v_zero.typ),
        v_low: assumed(like.v_zero.typ),
        v_high: assumed(like.v_zero.typ + 1.05 * (i_lim.high() + slope / f_sw.low()) / like.gain.typ),
    }
}

impl Entries<'_> {
    /// The chip may contradict itself: see [`Chip::contradictions`].
    pub fn chip(&self) -> &'static Chip {
        Chip::built(&format!("{self:?}"), || self.table())
    }

    fn table(&self) -> Chip {
        let v_reg = entered(self.v_fb, [0.95, 1.05], Spec::assumed(LIKE.v_reg.typ, UNKNOWN));
        let f_sw = entered(self.f_sw, [0.8, 1.2], Spec::assumed(LIKE.f_sw.typ, UNKNOWN));
        let i_lim = entered(self.i_lim, [0.75, 1.25], Spec::assumed(2.0, UNCHECKED));
        let v_ovp = entered(self.v_ovp, [0.95, 1.05], Spec::assumed(UNKNOWN_OVP, UNCHECKED));
        let vin = match self.vin {
            Some((min, max)) => Spec { min, typ: BLANK, max, origin: Origin::Entered([true, false, true]) },
            None => Spec::recommended(0.5, (0.9 * v_ovp.low()).floor().min(40.0)).borrowed(UNCHECKED),
        };
        let name = self.name.map(one_line).filter(|name| !name.trim().is_empty());
        let slower = (LIKE.f_sw.typ / f_sw.typ).min(10.0);
        Chip {
            name: name.map_or("custom chip", |name| name.trim().to_owned().leak()),
            summary: "any driver with a sense resistor, from its datasheet",
            datasheet: "The usual boost equations, on the values entered",
            sections: &[],
            conflicts: &[],
            is_custom: true,
            pins: Pins { enable: "EN", ..LIKE.pins },
            packages: &PACKAGES,
            vin,
            uvlo: Spec::assumed(0.8 * vin.min, "a little below the lowest input"),
            uvlo_hysteresis: Spec::assumed(0.02 * vin.min, "as on the TPS61165, in proportion"),
            i_q: LIKE.i_q.borrowed(UNKNOWN),
            f_sw,
            d_max: entered(self.d_max, [0.97, BLANK], Spec::assumed(0.99, UNCHECKED)),
            t_on_min: LIKE.t_on_min.borrowed(UNKNOWN),
            r_ds: entered(self.r_ds, [BLANK, 2.0], LIKE.r_ds.borrowed(UNKNOWN)),
            r_ds_3v: None,
            i_lim,
            start_limit: None,
            v_ovp,
            v_sw_abs_max: None,
            v_reg,
            regulation: Regulation::Sense {
                soft_start: SoftStart::Steps { count: 32, t_step: Spec::assumed(213e-6, UNKNOWN) },
                v_fb_abs_max: Spec::assumed(BLANK, UNCHECKED),
            },
            dimming: Dimming {
                kind: DimmingKind::FilteredReference {
                    tau: Spec::assumed(180e-6, UNKNOWN),
                    low_settings: &[],
                    floor: None,
                },
                frequency: LIKE.dimming.frequency.borrowed(UNCHECKED),
                easyscale: None,
                t_enable_off: LIKE.dimming.t_enable_off.borrowed(UNCHECKED),
                logic: LIKE.dimming.logic.borrowed(UNCHECKED),
                ..LIKE.dimming
            },
            l: Spec::recommended(4.7e-6 * slower, 22e-6 * slower).borrowed(UNCHECKED),
            c_out: LIKE.c_out.borrowed(UNCHECKED),
            t_a: LIKE.t_a.borrowed(UNCHECKED),
            t_j: LIKE.t_j.borrowed(UNKNOWN),
            t_shutdown: LIKE.t_shutdown.borrowed(UNKNOWN),
            t_hysteresis: LIKE.t_hysteresis.borrowed(UNKNOWN),
            t_start: LIKE.t_start.borrowed(UNKNOWN),
            control: control(&v_reg, &f_sw, &i_lim, &v_ovp),
            parasitics: LIKE.parasitics.borrowed(UNKNOWN),
            ..LIKE
        }
    }
}
