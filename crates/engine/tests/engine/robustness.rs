//! Whatever is accepted must give finite answers, and end.

use crate::generate::{circuits, config};
use boostlight_engine::analysis::MapAxis;
use boostlight_engine::{Key, Severity};
use proptest::prelude::*;

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn every_run_ends_with_finite_values(circuit in circuits()) {
        let mut design = circuit.design().clone();
        // A TPS61165 first switches 4.1 ms after enable, and its soft start ends at 8.5 ms.
        let stop = match design.spelling(Key::Scenario).as_deref() {
            Some("startup") => "9m",
            Some("brownout" | "dimming-step") => "14m",
            Some(_) => "4m",
            None => "0.3m",
        };
        design.set(Key::Stop, stop).unwrap();
        let run = design.circuit().unwrap().simulate();
        let (outcome, link) = (run.outcome(), design.to_link());
        let m = outcome.measurements;
        prop_assert!(m.items().iter().all(|item| item.3.is_finite() && item.3.abs() < 1e8), "{link}: {m:?}");
        prop_assert!(m.losses.items().iter().all(|item| item.2.is_finite()), "{link}: {m:?}");
        // A custom chip's cycle can be as long as twenty of the others'.
let cycles = if circuit.chip().is_custom() { 2 * outcome.cycles } else { outcome.cycles };
prop_assert!(outcome.segments < 400 * cycles, "{link}: {} segments", outcome.segments);
        let view = run.view(&outcome.signals, 0.0, 20e-6, 16);
        prop_assert!(view.traces.iter().flat_map(|trace| &trace.1).all(|bin| bin.min <= bin.max && bin.mean.is_finite()), "{link}");
    }

    #[test]
    fn every_design_has_finite_figures_and_fixes_that_apply(circuit in circuits()) {
        let link = circuit.design().to_link();
        for figure in circuit.figures().into_iter().chain(circuit.bias_figures()) {
            prop_assert!(figure.typical.iter().chain(&figure.worst).all(|working| working.value().is_finite()), "{} of {link}", figure.name);
        }
        let (typical, worst) = crate::figure(&circuit, "t_j");
        let shuts_down = circuit.driver().parameters().iter().any(|row| row.name == "Thermal shutdown");
        prop_assert!(typical <= worst && (worst <= 160.0 || !shuts_down), "{link}: {typical} and {worst}");
        for finding in circuit.findings() {
            prop_assert!(!finding.message.contains('–') && !finding.message.contains("NaN"), "{link}: {finding:?}");
            prop_assert!(finding.fixed(circuit.design()).circuit().is_ok(), "{link}: {finding:?}");
        }
        prop_assert!(circuit.sequences().iter().flatten().flat_map(|s| &s.rails).flat_map(|rail| &rail.points).all(|p| p.1.is_finite()), "{link}");
        prop_assert!(circuit.bom_covering(&[]).len() >= 6 + usize::from(Key::Diode.input().applies_to(circuit.driver())) && !circuit.dimming_plan().by_duty.is_empty());
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn every_analysis_answers(circuit in circuits()) {
        let link = circuit.design().to_link();
        prop_assert!(circuit.tolerances(200, 1).spreads.iter().all(|spread| spread.mean.is_finite() && spread.deviation.is_finite()), "{link}");
        prop_assert!(circuit.stresses().iter().all(|stress| (0.0..=stress.worst.value).contains(&stress.typical.value) && stress.worst.value < 1e6), "{link}");
        let map = circuit.operating_map(MapAxis::LedCurrent);
        prop_assert_eq!(map.cells.len(), map.inputs.len() * map.loads.len());
        prop_assert!(circuit.bode(None).iter().flat_map(|bode| &bode.gain.points).all(|point| !point.1.is_nan()), "{link}");
        prop_assert!(circuit.compare_chips().iter().any(|row| row.chip == circuit.chip()), "{link}");
    }

    #[test]
    fn every_suggestion_passes_the_check_and_clean_ones_come_first(circuit in circuits()) {
        let found = circuit.design().suggest(None).unwrap();
        prop_assert!(found.designs.is_empty() == found.obstacle.is_some(), "{}: {found:?}", circuit.design().to_link());
        prop_assert!(found.designs.is_sorted_by_key(|suggestion| !suggestion.warnings.is_empty()));
        for suggestion in found.designs.iter().chain(found.nearest.iter().map(|nearest| &nearest.1)) {
            let findings = crate::circuit(&suggestion.link, "").findings();
            prop_assert!(findings.iter().all(|finding| finding.severity != Severity::Error), "{suggestion:?}");
            prop_assert_eq!(findings.iter().filter(|finding| finding.severity == Severity::Warning).count(), suggestion.warnings.len());
        }
    }
}
