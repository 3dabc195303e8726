//! The inductor, the output capacitor and the diode: from the library, from what a part number states,
//! or as typed. A typed value comes first. A part that is not in the library borrows no rating.

use super::{Circuit, Derating, Resolver};
use crate::catalog::ceramics::assumed_v_th;
use crate::catalog::chips::{Chip, InternalDiode};
use crate::catalog::codes;
use crate::catalog::diodes::DiodeKind;
use crate::catalog::parts::LIBRARY;
use crate::design::{Key, Value};
use boostlight_kernel::devices::{Junction, Schottky};

pub(super) struct Inductor {
    pub l: f64,
    pub tolerance: f64,
    pub dcr: f64,
    pub i_sat: Option<f64>,
    pub i_rms: Option<f64>,
}

pub(super) struct Capacitor {
    pub c: f64,
    pub tolerance: f64,
    pub rating: f64,
    pub derating: Derating,
}

/// A rating that is not known is infinite, so that no rule fails on it.
pub(super) struct Diode {
    pub model: Schottky,
    pub v_r: f64,
    pub i_avg: f64,
    pub i_peak: Option<f64>,
    pub kind: Option<DiodeKind>,
}

/// A value that a part number states, if the key would accept it.
fn stated(key: Key, value: Option<f64>) -> Option<f64> {
    value.filter(|&value| key.input().accepts(&Value::Number(value)))
}

pub(super) fn inductor(r: &mut Resolver) -> Inductor {
    let part = LIBRARY.inductor(r.design.part_number(Key::Inductor));
    let code = r.design.unlisted(Key::Inductor).map(codes::inductor).unwrap_or_default();
    Inductor {
        l: r.number_or(Key::L, part.map(|part| part.l).or(stated(Key::L, code.l))),
        tolerance: r.number_or(Key::LTol, code.tolerance),
        dcr: r.number_or(Key::Dcr, part.map(|part| part.dcr)),
        i_sat: r.optional(Key::ISat, part.map(|part| part.i_sat)),
        i_rms: r.optional(Key::IRms, part.and_then(|part| part.i_rms)),
    }
}

pub(super) fn capacitor(r: &mut Resolver, chip: &Chip) -> Capacitor {
    let (part, unlisted) =
        (LIBRARY.capacitor(r.design.part_number(Key::Capacitor)), r.design.unlisted(Key::Capacitor));
    let code = unlisted.map(codes::ceramic).unwrap_or_default();
    let usual = unlisted.is_none().then_some(chip.c_out_default);
    let c = r.number_or(Key::COut, part.map(|part| part.c).or(stated(Key::COut, code.c)).or(usual));
    let rating = r.number_or(Key::COutV, part.map(|part| part.rating).or(code.rating));
    let mut word = |key: Key, stated: Option<&'static str>| {
        stated.map(|word| r.word_or(key, word)).or(r.design.word(key))
    };
    let case = word(Key::COutSize, code.case);
    word(Key::COutType, code.dielectric);
    let v_th = part.map_or_else(|| assumed_v_th(c, rating, case), |part| part.v_th);
    let derating = r.design.number(Key::COutDerate).map_or(Derating::Curve { v_th }, Derating::Fixed);
    Capacitor { c, tolerance: r.number_or(Key::COutTol, code.tolerance), rating, derating }
}

/// The maker has rated it for all that the chip can do.
fn internal_diode(InternalDiode { v_f, at, r_s, c_j0 }: InternalDiode) -> Diode {
    let curve = Junction { r_s: r_s.typ, ..LIBRARY.usual_diode().model.curve }.through(at.typ, v_f.typ);
    let highest = |amps: f64| curve.voltage(amps) * v_f.high() / v_f.typ;
    Diode {
        model: Schottky::new(curve, c_j0.typ, Some((highest(0.5), highest(1.0)))),
        v_r: f64::INFINITY,
        i_avg: f64::INFINITY,
        i_peak: None,
        kind: Some(DiodeKind::Schottky),
    }
}

pub(super) fn diode(r: &mut Resolver, chip: &Chip) -> Diode {
    if let Some(own) = chip.diode {
        return internal_diode(own);
    }
    let part = r.design.listed_diode(chip);
    if let Some(usual) = part.filter(|_| !r.design.has(Key::Diode)) {
        r.word_or(Key::Diode, &usual.listing.name);
    }
    let by_number =
        part.map(|part| part.kind).or_else(|| DiodeKind::of_number(r.design.part_number(Key::Diode)?));
    let kind = by_number
        .map(|kind| r.word_or(Key::DiodeKind, kind.name()))
        .or(r.design.word(Key::DiodeKind))
        .and_then(DiodeKind::named);
    let of_its_kind = part.filter(|part| Some(part.kind) == kind);
    let like = of_its_kind
        .map_or_else(|| LIBRARY.diode_like(kind.unwrap_or(DiodeKind::Schottky)), |part| part.model);
    // The default diode is only a stand-in, whose peak rating objects to nothing.
    let named = part.filter(|_| r.design.has(Key::Diode));
    let drop = r.number_or(Key::DiodeVf, like.curve.voltage(0.5));
    let typed = Schottky::new(like.curve.through(0.5, drop), like.c_j0, None);
    Diode {
        model: if r.design.has(Key::DiodeVf) { typed } else { like },
        v_r: r.optional(Key::DiodeVr, part.map(|part| part.v_r)).unwrap_or(f64::INFINITY),
        i_avg: r.optional(Key::DiodeIf, part.map(|part| part.i_avg)).unwrap_or(f64::INFINITY),
        i_peak: r.optional(Key::DiodeIpk, named.and_then(|part| part.i_peak)),
        kind,
    }
}

/// The ratings of an unlisted part that neither its number nor the design gives.
pub(crate) fn unknown_ratings(c: &Circuit, part: Key) -> Vec<Key> {
    let ratings: &[Key] = match part {
        _ if c.design().unlisted(part).is_none() => &[],
        Key::Inductor => &[Key::ISat, Key::IRms],
        Key::Capacitor => &[Key::COutV],
        _ => &[Key::DiodeVr, Key::DiodeIf],
    };
    ratings.iter().copied().filter(|&key| c.value(key).is_none() || c.is_assumed(key)).collect()
}
