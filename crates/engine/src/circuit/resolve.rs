//! From a design to its circuit: defaults, library parts, and the checks between keys.

use super::leds::{self, Leds};
use super::{Brightness, Circuit, Resolver, Settings, parts};
use crate::catalog::chips::Chip;
use crate::circuit::bias::BiasCircuit;
use crate::circuit::point;
use crate::design::{BEHAVIOUR_KEYS, CUSTOM_KEYS, Cause, Design, Key, Kind, Problem, Problems, Value, pick};
use crate::support::units::Spread;
use crate::support::units::Unit::Volt;

pub(crate) fn circuit(design: &Design) -> Result<Circuit, Problems> {
    circuit_on(design, &design.driver().ok_or_else(|| Problem::of(Key::Chip, Cause::Missing))?)
}

pub(crate) fn circuit_on(design: &Design, chip: &Chip) -> Result<Circuit, Problems> {
    let mut r = Resolver::new(design);
    r.problems.extend(design.keys().filter_map(|key| misfit(design, key, chip)));

    if chip.is_custom() {
        custom_values(&mut r, chip);
    }
    super::designators::check(&mut r);
    let (vin_min, vin_max) = r.range(Key::Vin);
    let vin_nom = r.number_or(Key::VinNom, 0.5 * (vin_min + vin_max));
    if vin_nom < vin_min || vin_nom > vin_max {
        let range = format!("{} to {}", Volt.show_short(vin_min), Volt.show_short(vin_max));
        r.conflict(
            Key::VinNom,
            format!("{} lies outside the input range, {range}", Volt.show_short(vin_nom)),
        );
    }
    let load = leds::resolve(&mut r, chip);
    let Leds { series, strings, r_set, i_full, vf, vf_min, vf_max, .. } = load;
    let inductor = parts::inductor(&mut r);
    let capacitor = parts::capacitor(&mut r, chip);
    let diode = parts::diode(&mut r, chip);
    let (brightness, pwm_frequency) = brightness(&mut r, chip);
    let package = if Key::Package.input().applies_to(chip) {
        r.word_or(Key::Package, chip.packages[0].name)
    } else {
        ""
    };
    let c_comp = chip.control.c_comp.typ;

    let mut circuit = Circuit {
        design: design.clone(),
        defaults: Vec::new(),
        chip: chip.clone(),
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
        shared_mismatch: (chip.sinks().is_none() && !(design.has(Key::VfMin) && design.has(Key::VfMax)))
            .then_some(0.0),
        led: load.curve,
        led_rating: load.rating,
        ballast: r.number(Key::Ballast),
        clamp: super::clamp::resolve(&mut r, chip),
        has_disconnect: chip.sinks().is_none() && r.word(Key::Disconnect) == "on",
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
        c_in: r.number_or(Key::CIn, chip.c_in.map(|named| named.typ)),
        esr: r.number(Key::Esr),
        ripple_max: design.number(Key::RippleMax),
        c_comp: if chip.has_comp_pin() { r.number_or(Key::CComp, c_comp) } else { c_comp },
        diode: diode.model,
        diode_vr: diode.v_r,
        diode_if: diode.i_avg,
        diode_ipk: diode.i_peak,
        diode_kind: diode.kind,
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
    r.optional(Key::COutDerate, Some(1.0 - circuit.capacitance_left(point::output_voltage(&circuit))));
    circuit.defaults = r.defaults;
    Ok(circuit)
}

fn misfit(design: &Design, key: Key, chip: &Chip) -> Option<Problem> {
    if !key.input().applies_to(chip) {
        let hint = matches!(key, Key::RIset | Key::RSet).then(|| Key::resistor_of(chip).name().into());
        return Some(Problem::of(key, Cause::NotForChip { chip: chip.name, hint }));
    }
    let (Key::Package | Key::Dim | Key::Scenario, Kind::Choice(options)) = (key, key.input().kind) else {
        return None;
    };
    pick(design.word(key)?, &options.names(Some(chip))).err().map(|error| Problem::of(key, error))
}

/// Notes what stands in for the values of a custom chip, and which of them cannot be.
fn custom_values(r: &mut Resolver, chip: &Chip) {
    let contradictions = chip.contradictions();
    for found in &contradictions {
        let given = BEHAVIOUR_KEYS.iter().find(|(key, field)| *field == found.field && r.design.has(*key));
        given.into_iter().for_each(|&(key, _)| r.conflict(key, found.reason.into()));
    }
    if r.design.has(Key::ChipClamp) && r.design.word(Key::ChipOvpAction) == Some("latch") {
        r.conflict(Key::ChipClamp, "is for a chip that clamps, and this one is said to latch".into());
    }
    for (key, field, spec) in CUSTOM_KEYS {
        if let Some(found) = contradictions.iter().find(|found| found.field == field) {
            r.conflict(key, found.reason.into());
        }
        let spec = spec(chip);
        match key {
            _ if r.design.has(key) => {}
            Key::ChipVfb | Key::ChipFsw if chip.original().is_none() => _ = r.missing(key),
            Key::ChipVin => r.defaults.push((key, Value::Range(spec.min, spec.max))),
            _ => {
                r.defaults.push((key, Value::Spread(Spread { typical: Some(spec.typ), ..Spread::default() })))
            }
        }
    }
}

fn brightness(r: &mut Resolver, chip: &Chip) -> (Brightness, f64) {
    let given = |key: Key| r.design.has(key);
    let implied =
        match (given(Key::Duty) || given(Key::PwmFreq), given(Key::Code) && chip.protocol().is_some()) {
            (true, _) => "pwm",
            (false, true) => "easyscale",
            (false, false) => "none",
        };
    let usual = chip.dimming.usual_frequency();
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
