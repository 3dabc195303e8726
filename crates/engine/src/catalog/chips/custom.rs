//! A driver from a handful of its datasheet's numbers. All else comes from the built-in chip that it is a copy of, or
//! from `data/custom-chip.toml`.

use super::files::STAND_IN;
use super::*;
use crate::support::text::one_line;
use crate::support::units::Spread;

/// The value of the `chip` key for such a chip.
pub(crate) const CUSTOM: &str = "custom";

/// A chip that clamps on SW is assumed to settle at these multiples of its threshold, typically and at most. They
/// cover the CAT4237 and the CAT4238.
pub(crate) const SETTLES_ABOVE: [f64; 2] = [1.15, 1.4];

/// What the designer has typed.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Entries {
    pub name: Option<String>,
    pub like: Option<&'static Chip>,
    pub vin: Option<(f64, f64)>,
    pub v_fb: Option<Spread>,
    pub f_sw: Option<Spread>,
    pub i_lim: Option<Spread>,
    pub v_ovp: Option<Spread>,
    pub d_max: Option<Spread>,
    pub r_ds: Option<Spread>,
    pub i_q: Option<Spread>,
    pub theta_ja: Option<f64>,
    pub clamps: Option<bool>,
    pub ovp_pin: Option<SensedOn>,
    pub settles: Option<Spread>,
    pub chops: Option<bool>,
    pub pwm: Option<(f64, f64)>,
    pub soft_start: Option<f64>,
    pub has_diode: Option<bool>,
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

fn range((min, max): (f64, f64)) -> Spec {
    Spec { min, typ: BLANK, max, origin: Origin::Entered([true, false, true]) }
}

fn typical(typ: f64) -> Spec {
    Spec { min: BLANK, typ, max: BLANK, origin: Origin::Entered([false, true, false]) }
}

/// Another chip's loop with the same crossover, or a lower one at a lower frequency. The slope keeps
/// any usual inductor free of subharmonics, and COMP can reach the highest current limit.
fn scaled_loop(like: &ChipData, chip: &ChipData) -> Control {
    let (control, ChipData { v_reg, f_sw, i_lim, v_ovp, .. }) = (like.control, chip);
    let slope = if like.name != STAND_IN.name { control.slope.typ } else { v_ovp.typ * f_sw.typ / 8.0 };
    let v_high = control.v_zero.typ + 1.05 * (i_lim.high() + slope / f_sw.low()) / control.gain.typ;
    let slower = if control.has_pin { 1.0 } else { (like.f_sw.typ / f_sw.typ).max(1.0) };
    let gm = Spec { typ: control.gm.typ * like.v_reg.typ / v_reg.typ, min: BLANK, max: BLANK, ..control.gm };
    Control {
        gm,
        c_comp: Spec { typ: control.c_comp.typ * slower, ..control.c_comp },
        slope: Spec { typ: slope, ..control.slope },
        v_high: Spec { typ: v_high, ..control.v_high },
        ..control
    }
}

impl Entries {
    /// The chip may contradict itself: see [`Chip::contradictions`].
    pub fn into_chip(self) -> Chip {
        let like: &ChipData = self.like.unwrap_or(&*STAND_IN);
        let mut chip = self.with_numbers(like);
        self.set_diode(&mut chip);
        self.set_protection(&mut chip);
        let like = self.set_dimming(&mut chip).unwrap_or(like);
        let is_copied = self.like.is_some_and(|copied| copied.name == like.name)
            && [self.v_fb, self.f_sw, self.i_lim].iter().all(Option::is_none);
        chip.control = match chip.rising_limit() {
            Some(_) => Control::quick(&chip),
            None if is_copied => like.control,
            None => scaled_loop(like, &chip),
        };
        for package in &mut chip.packages {
            (package.pins, package.footprint) = ("", "");
            package.theta_ja = self.theta_ja.map_or(package.theta_ja, typical);
        }
        let name = self.name.as_deref().map(|name| one_line(name).trim().to_owned());
        Chip::new(ChipData {
            name: STAND_IN.name,
            summary: STAND_IN.summary,
            maker: STAND_IN.maker.clone(),
            ordering: STAND_IN.ordering.clone(),
            for_new_designs: true,
            is_automotive: false,
            entries: Some(Entries { name: name.filter(|name| !name.is_empty()), ..self }),
            ..chip
        })
    }

    fn with_numbers(&self, like: &ChipData) -> ChipData {
        let f_sw = entered(self.f_sw, [0.8, 1.2], like.f_sw);
        let v_ovp = entered(self.v_ovp, [0.95, 1.05], like.v_ovp);
        let vin = match self.vin {
            Some(given) => range(given),
            None if like.vin.is_stated() => like.vin,
            None => Spec { max: (0.9 * v_ovp.low()).floor().min(like.vin.max), ..like.vin },
        };
        let with_input = |spec: Spec| match vin.min == like.vin.min {
            true => spec,
            false => Spec::assumed(spec.typ / like.vin.min * vin.min, "in proportion to the lowest input"),
        };
        let slower = (like.f_sw.typ / f_sw.typ).min(10.0);
        ChipData {
            vin,
            uvlo: with_input(like.uvlo),
            uvlo_hysteresis: with_input(like.uvlo_hysteresis),
            uvlo_rising: like.uvlo_rising.filter(|_| self.vin.is_none()),
            f_sw,
            d_max: entered(self.d_max, [0.97, BLANK], like.d_max),
            r_ds: entered(self.r_ds, [BLANK, 2.0], like.r_ds),
            r_ds_3v: like.r_ds_3v.filter(|_| self.r_ds.is_none()),
            i_q: entered(self.i_q, [BLANK, 1.5], like.i_q),
            i_lim: entered(self.i_lim, [0.75, 1.25], like.i_lim),
            i_lim_when_hot: if self.i_lim.is_none() { like.i_lim_when_hot.clone() } else { Vec::new() },
            v_ovp,
            v_out: like.v_out.filter(|_| self.v_ovp.is_none()),
            v_sw_abs_max: like.v_sw_abs_max.filter(|_| self.v_ovp.is_none()),
            v_reg: entered(self.v_fb, [0.95, 1.05], like.v_reg),
            l: Spec {
                min: like.l.min * slower,
                typ: like.l.typ * slower,
                max: like.l.max * slower,
                ..like.l
            },
            ..like.clone()
        }
    }

    fn set_diode(&self, chip: &mut ChipData) {
        let assumed = |typ: f64| Spec::assumed(typ, "not entered; the AP3019A's");
        let usual = InternalDiode {
            v_f: Spec { max: 0.85, ..assumed(0.7) },
            at: assumed(0.15),
            r_s: assumed(2.0),
            c_j0: assumed(30e-12),
        };
        if let Some(has_diode) = self.has_diode {
            chip.diode = has_diode.then(|| chip.diode.unwrap_or(usual));
            chip.pins.output = chip.pins.output.or(has_diode.then_some("VOUT"));
        }
    }

    fn set_protection(&self, chip: &mut ChipData) {
        let own = chip.overvoltage().copied();
        let is_said = self.clamps.is_some() || self.ovp_pin.is_some() || self.settles.is_some();
        // A copy's settling voltage does not hold for another threshold.
        if !is_said && (own.is_none() || self.v_ovp.is_none()) {
            return;
        }
        let pin = self.ovp_pin.or(own.map(|own| own.pin)).unwrap_or(SensedOn::Switch);
        let has_clamp = own.is_some_and(|own| matches!(own.action, OvpAction::Clamp { .. }));
        let action = match self.clamps.unwrap_or(has_clamp || self.settles.is_some()) {
            true => OvpAction::Clamp {
                leak: Spec::assumed(20e-6, "a sensing divider"),
                creep: self.creep(chip, pin),
            },
            false => OvpAction::Latch { cycles: 1 },
        };
        let promised_from = own.and_then(|own| own.promised_from);
        chip.protection = Protection::Overvoltage(Overvoltage { pin, action, promised_from });
        let needs_pin = pin == SensedOn::Output || chip.diode.is_some();
        chip.pins.output = needs_pin.then(|| chip.pins.output.unwrap_or("OVP"));
    }

    /// A chip that senses SW must go on pulsing to see the output at all.
    fn creep(&self, chip: &ChipData, pin: SensedOn) -> Option<Creep> {
        let [typ, max] = SETTLES_ABOVE.map(|times| times * chip.v_ovp.typ);
        let origin = Origin::Partly(
            Section::Protection,
            [false; 3],
            "as far above the threshold as on the CAT4237 and CAT4238",
        );
        let assumed = Spec { min: chip.v_ovp.low(), typ, max: max.max(chip.v_ovp.high()), origin };
        let own = chip.creep().filter(|_| self.v_ovp.is_none());
        let settles = entered(self.settles, [0.95, 1.07], own.map_or(assumed, |own| own.settles));
        let interval = own
            .map_or(Spec::assumed(6.0 / chip.f_sw.typ, "one cycle in six, as on the CAT4238"), |own| {
                own.interval
            });
        (pin == SensedOn::Switch || self.settles.is_some()).then_some(Creep { interval, settles })
    }

    /// Returns the chip whose loop it now has, if that is another.
    fn set_dimming(&self, chip: &mut ChipData) -> Option<&'static ChipData> {
        let change = self.chops.filter(|&chops| chops != chip.dimming.is_chopped());
        if let Some(chops) = change {
            chip.dimming = STAND_IN.dimming.clone();
            (chip.start_limit, chip.t_start) = (None, STAND_IN.t_start);
            let usual = if chops { Self::chopping(chip) } else { STAND_IN.soft_start() };
            if let (Regulation::Sense { soft_start, .. }, Some(usual)) = (&mut chip.regulation, usual) {
                *soft_start = usual;
            }
        }
        chip.dimming.frequency = self.pwm.map_or(chip.dimming.frequency, range);
        if let (Regulation::Sense { soft_start, .. }, Some(given)) = (&mut chip.regulation, self.soft_start) {
            match soft_start {
                SoftStart::Steps { count, t_step } => *t_step = typical(given / f64::from(*count)),
                SoftStart::Held(time) => *time = typical(given),
                SoftStart::Limit { count, time } => (*count, *time) = ((*count).max(4), typical(given)),
            }
        }
        change.map(|_| &**STAND_IN)
    }

    /// Makes each pulse start the chip anew, and returns its soft start.
    fn chopping(chip: &mut ChipData) -> Option<SoftStart> {
        let dimming = &mut chip.dimming;
        dimming.kind = DimmingKind::ChoppedConverter;
        dimming.frequency = Spec { min: 100.0, max: 1e3, ..dimming.frequency };
        dimming.t_enable_off = Spec { min: 0.0, ..dimming.t_enable_off };
        chip.t_start = Spec::assumed(20e-6, "a bandgap's usual time to wake");
        Some(SoftStart::Limit { count: 16, time: Spec::assumed(300e-6, "not entered; the AP3019A's") })
    }
}
