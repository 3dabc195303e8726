//! The rule on the current that the supply can give.

use super::definition::{Concession::*, Definition, Limit, PartChange};
use super::wording::{Breach, Objection, opening};
use super::{Remedy, Severity, Survey, Usage};
use crate::catalog::chips::Section;
use crate::checks::surges::{self, SAG, Surge};
use crate::circuit::{Circuit, heat};
use crate::design::Key;
use crate::sim::Scenario;
use crate::support::eseries;
use crate::support::units::{Unit::*, round_up};

/// A larger input capacitor is no cure that a backlight's board has room for.
const LARGEST_CAPACITOR: f64 = 1e-3;

pub(super) const SUPPLY_CURRENT: Definition = Definition {
    name: "supply-current",
    title: "Supply current",
    explanation: "The supply gives the steady current at worst case. A warning where it gives that, but not the surge at start-up, at each PWM pulse or with the panel unplugged.",
    section: Section::MaxCurrent,
    limit_from: Some("Your own limit"),
    limit: Some(Limit {
        label: "Supply current",
        figures: &["i_dc"],
        unit: Amp,
        is_always_shown: true,
        is_strict: true,
        usage: |c, point| {
            let supply = c.design().number(Key::SupplyI)?;
            Some(Usage::at_most(heat::supply_current(c, point), supply))
        },
        wording: steady,
        ..Limit::USUAL
    }),
    check: surge,
    parts: &[PartChange::Inductor],
    concessions: &[LessCurrent, HigherInput],
    ..Definition::USUAL
};

fn stronger_supply(current: f64) -> Remedy {
    Remedy::number(Key::SupplyI, round_up(current, 2), "Use a supply that gives {}.")
}

fn steady(breach @ Breach { c, value, bound, vin, .. }: &Breach) -> Option<Objection> {
    let text = format!(
        "the backlight draws a steady {value} from {vin}, and the supply gives {bound}. What shares that supply can brown out."
    );
    let highest = all_surges(c).iter().map(|surge| surge.current(c)).fold(breach.usage.value, f64::max);
    let highest = Survey::of(c).highest(|point| heat::supply_current(c, point)).max(highest);
    Some(Objection { remedy: stronger_supply(highest), ..breach.objection(Key::SupplyI, text) })
}

fn all_surges(c: &Circuit) -> Vec<Surge> {
    [false, true].into_iter().flat_map(|is_worst| surges::of(c, is_worst)).collect()
}

fn surge(c: &Circuit, _: &Survey) -> Option<Objection> {
    // No cycle's mean comes near twice the switch's limit, which spares a strong supply the simulations.
    let supply = c.design().number(Key::SupplyI).filter(|&supply| supply < 2.0 * c.chip.i_lim.high())?;
    let surges = all_surges(c);
    let needs = surges.iter().map(|surge| (surge.current(c), surge.corner, surge.scenario));
    let (current, corner, scenario) =
        needs.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|most| most.0 > supply)?;
    let when = match scenario {
        Scenario::Startup => "at start-up",
        Scenario::OpenAll => "with the panel unplugged",
        _ => "at each PWM pulse",
    };
    let message = format!(
        "{} the backlight needs {} {when}, and the supply gives {}. {} cannot bridge that, and the input sags by more than {} (simulated; the loop sets the surge).",
        opening(corner),
        Amp.show_beside(current, supply),
        Amp.show_short(supply),
        c.designator("C1"),
        Fraction.show_short(SAG)
    );
    let bridging =
        surges.iter().try_fold(0.0, |most, surge| Some(surge.capacitance_for(c, supply)?.max(most)));
    let remedy = match bridging.filter(|&farads| farads < LARGEST_CAPACITOR) {
        Some(farads) => {
            let standard = eseries::e6_from(1.01 * farads).next()?;
            Remedy::number(Key::CIn, standard, "Bridge it with {} at the input, counted under DC bias.")
        }
        None => stronger_supply(current),
    };
    Some(Objection::new(Severity::Warning, Key::SupplyI, message, remedy))
}
