//! From a design to its circuit: defaults, library parts, and the checks between keys.

use super::{Brightness, Circuit, Resolver, Settings, parts};
use crate::catalog::chips::{Chip, DimmingKind};
use crate::catalog::parts::{LIBRARY, Led};
use crate::circuit::bias::BiasCircuit;
use crate::design::{Cause, Design, Key, Kind, Problem, Problems, Value, pick};
use crate::support::units::Unit::Volt;
use boostlight_kernel::devices::Junction;

impl Design {
    /// Fills in the defaults, or says which keys are missing or do not fit together.
    pub fn circuit(&self) -> Result<Circuit, Problems> {
        self.circuit_on(self.chip().ok_or_else(|| Problem::of(Key::Chip, Cause::Missing))?)
    }

    pub(crate) fn circuit_on(&self, chip: &'static Chip) -> Result<Circuit, Problems> {
        let mut r = Resolver::new(self);
        r.problems.extend(self.keys().filter_map(|key| self.misfit(key, chip)));

        let (vin_min, vin_max) = r.range(Key::Vin);
        let vin_nom = r.number_or(Key::VinNom, 0.5 * (vin_min + vin_max));
        if vin_nom < vin_min || vin_nom > vin_max {
            let range = format!("{} to {}", Volt.show_short(vin_min), Volt.show_short(vin_max));
            r.conflict(
                Key::VinNom,
                format!("{} lies outside the input range, {range}", Volt.show_short(vin_nom)),
            );
        }
        let (series, strings) = match self.get(Key::Leds) {
            Some(&Value::Leds { series, strings }) => (series, strings),
            _ => (r.missing(Key::Leds) as u32 + 1, 1),
        };
        let r_set = r.number(Key::resistor_of(chip));
        let i_full = chip.volts_per_string(strings) / r_set;
        let led_part = LIBRARY.leds.iter().find(|p| self.word(Key::Led) == Some(&p.listing.name));
        let (led, vf) = led_curve(&mut r, led_part, i_full);
        let (vf_min, vf_max) = vf_limits(&mut r, vf);
        let inductor = parts::inductor(&mut r);
        let capacitor = parts::capacitor(&mut r, chip);
        let diode = parts::diode(&mut r);
        let (brightness, pwm_frequency) = brightness(&mut r, chip);
        let package = if Key::Package.input().applies_to(chip) {
            r.word_or(Key::Package, chip.packages[0].name)
        } else {
            ""
        };
        let c_comp = chip.control.c_comp.typ;

        let mut circuit = Circuit {
            design: self.clone(),
            defaults: Vec::new(),
            chip,
            package: chip.packages.iter().position(|p| p.name == package).unwrap_or(0),
            vin_min,
            vin_nom,
            vin_max,
            series,
            strings,
            unused_open: strings < chip.sink_count() && r.word(Key::Unused) == "open",
            vf,
            vf_min,
            vf_max,
            vf_tc: r.number(Key::VfTc),
            led,
            led_rating: led_part.map(|part| part.i_max),
            ballast: r.number(Key::Ballast),
            r_set,
            r_tol: r.number(Key::RTol),
            i_full,
            l: inductor.l,
            l_tol: inductor.tolerance,
            dcr: inductor.dcr,
            i_sat: inductor.i_sat,
            i_rms: inductor.i_rms,
            c_out: capacitor.c,
            c_out_rating: capacitor.rating,
            derating: capacitor.derating,
            c_tol: capacitor.tolerance,
            c_in: r.number(Key::CIn),
            esr: r.number(Key::Esr),
            ripple_max: self.number(Key::RippleMax),
            c_comp: if chip.has_comp_pin() { r.number_or(Key::CComp, c_comp) } else { c_comp },
            diode: diode.model,
            diode_vr: diode.v_r,
            diode_if: diode.i_avg,
            eta: r.number(Key::Eta),
            eta_typ: r.number(Key::EtaTyp),
            ta: r.number(Key::Ta),
            ta_min: r.number(Key::TaMin),
            brightness,
            pwm_frequency,
            bias: BiasCircuit::resolve(&mut r, chip),
            simulation: Settings::resolve(&mut r, chip, series, strings),
        };
        if !r.problems.is_empty() {
            return Err(Problems(r.problems));
        }
        r.optional(Key::COutDerate, Some(1.0 - circuit.capacitance_left(circuit.output_voltage())));
        circuit.defaults = r.defaults;
        Ok(circuit)
    }

    fn misfit(&self, key: Key, chip: &'static Chip) -> Option<Problem> {
        if !key.input().applies_to(chip) {
            let hint = matches!(key, Key::RIset | Key::RSet).then(|| Key::resistor_of(chip).name().into());
            return Some(Problem::of(key, Cause::NotForChip { chip: chip.name, hint }));
        }
        let (Key::Package | Key::Dim | Key::Scenario, Kind::Choice(options)) = (key, key.input().kind) else {
            return None;
        };
        pick(self.word(key)?, &options.names(Some(chip))).err().map(|error| Problem::of(key, error))
    }
}

/// One LED's curve, and its voltage at full scale.
fn led_curve(r: &mut Resolver, part: Option<&Led>, i_full: f64) -> (Junction, f64) {
    // An unnamed LED is shaped like the small or the large library one, scaled to its current.
    let like = &LIBRARY.leds[usize::from(i_full > 0.1)];
    let generic = Junction { r_s: like.curve.r_s * like.i_usual / i_full, ..like.curve };
    let known = match r.design.get(Key::VfPoints) {
        Some(Value::Points(points)) => Some(part.map_or(generic, |p| p.curve).fitted(points)),
        _ => part.map(|p| p.curve),
    };
    let vf = r.number_or(Key::Vf, known.map(|curve| curve.voltage(i_full)));
    if Key::Vf.input().scale().is_some_and(|scale| vf < scale.min || vf > scale.max) {
        let key = if r.design.has(Key::VfPoints) { Key::VfPoints } else { Key::Led };
        r.conflict(key, format!("gives {} at the full-scale current, which no LED has", Volt.show(vf)));
    }
    let shape = known.unwrap_or(generic);
    // A stack of dies has as many junctions; without them its saturation current would underflow.
    (Junction { n_vt: shape.n_vt.max(vf / 60.0), ..shape }.through(i_full, vf), vf)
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

fn brightness(r: &mut Resolver, chip: &Chip) -> (Brightness, f64) {
    let given = |key: Key| r.design.has(key);
    let implied =
        match (given(Key::Duty) || given(Key::PwmFreq), given(Key::Code) && chip.protocol().is_some()) {
            (true, _) => "pwm",
            (false, true) => "easyscale",
            (false, false) => "none",
        };
    let usual = if matches!(chip.dimming.kind, DimmingKind::Chopped) { 200.0 } else { 40e3 };
    let brightness = match (r.word_or(Key::Dim, implied), chip.protocol()) {
        ("pwm", _) => {
            Brightness::Pwm { frequency: r.number_or(Key::PwmFreq, usual), duty: r.number(Key::Duty) }
        }
        ("easyscale", Some(protocol)) => {
            let (code, top) =
                (r.number_or(Key::Code, f64::from(protocol.top_code())) as u16, protocol.top_code());
            if code > top {
                r.conflict(Key::Code, format!("{code} is above the {}'s highest code, {top}", chip.name));
            }
            Brightness::Code(code.min(top))
        }
        _ => Brightness::Full,
    };
    (brightness, r.design.number(Key::PwmFreq).unwrap_or(usual))
}
