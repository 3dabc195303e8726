//! A chip that is typed in from its datasheet.

use crate::*;
use boostlight_engine::{Basis, Key};

const BARE: &str = "chip=custom&chip_vfb=0.3&chip_fsw=1M&vin=5&leds=6s1p&vf=3.2&rset=15&l=22u";

#[test]
fn a_built_in_chip_s_table_gives_that_chip_s_figures_findings_and_waveforms() {
    for changes in [
        "",
        "vin=4.5..5.5&leds=10s2p&rset=5&l=22u",
        "rset=0.4",
        "leds=12s1p&rset=10&cout_v=25",
        "vin=12&leds=8s1p&rset=10",
    ] {
        let (typed, built_in) = (circuit(TYPED, changes), circuit(SENSE, changes));
        for name in built_in.figures().iter().map(|figure| figure.name) {
            let (ours, theirs) = (figure(&typed, name), figure(&built_in, name));
            assert_eq!(format!("{ours:.9?}"), format!("{theirs:.9?}"), "{name} with {changes}");
        }
        let errors = |circuit: &Circuit| -> Vec<&str> {
            circuit
                .findings()
                .iter()
                .filter(|finding| finding.severity == Severity::Error)
                .map(|finding| finding.rule)
                .collect()
        };
        assert_eq!(errors(&typed), errors(&built_in), "{changes}");
    }
    let [ours, theirs] = [TYPED, SENSE].map(|base| circuit(base, "").simulate().outcome().measurements);
    assert_near(ours.i_l_peak, theirs.i_l_peak, 0.005);
    assert_near(ours.efficiency, theirs.efficiency, 0.002);
}

#[test]
fn it_regulates_its_own_voltage_and_stops_at_its_own_threshold() {
    let m = circuit(BARE, "").simulate().outcome().measurements;
    assert_near(m.i_out, 0.3 / 15.0, 0.002);
    assert_near(m.frequency, 1e6, 1e-6);
    let open = circuit(BARE, "chip_ovp=28&scenario=open-all").simulate();
    assert!(event_time(open.outcome(), "latched-off").is_some());
    assert_near(span(&open, Signal::Switch, 0.0, 12.0).max, 28.0, 0.05);
}

#[test]
fn what_is_not_given_is_marked_and_said_not_to_be_checked() {
    // Each of these would be an error on the values that stand in.
    let bare = circuit(BARE, "leds=20s1p&rset=1&cout_v=25&diode_if=1");
    let findings = bare.findings();
    assert!(findings.iter().all(|finding| finding.severity != Severity::Error), "{findings:#?}");
    let conditions = bare.conditions();
    for key in [Key::ChipVin, Key::ChipIlim, Key::ChipOvp, Key::ChipDmax] {
        assert!(bare.is_assumed(key) && conditions.iter().any(|condition| condition.key == key), "{key:?}");
    }
    assert!(bare.is_assumed(Key::ChipVfb) && !circuit(TYPED, "").is_assumed(Key::ChipVfb));
    let rows = bare.chip().parameters();
    let entered: Vec<_> = rows
        .iter()
        .filter(|row| row.basis != Basis::Assumed)
        .map(|row| (row.basis, row.columns().concat()))
        .collect();
    assert_eq!(entered, [(Basis::Entered, "1 MHz".into()), (Basis::Entered, "300 mV".into())]);
}

#[test]
fn numbers_that_cannot_be_are_refused_by_name() {
    for (changes, message) in [
        ("chip_vin=15..18&chip_ovp=12", "chip_ovp: must lie above the chip's lowest input"),
        ("chip_ilim=2..1..3", "chip_ilim: “2..1..3” does not fit: write the lower end first"),
        ("chip_vfb=2.5&chip_ovp=3 (3 min)&chip_dmax=1.5", "chip_dmax: 150 % is outside"),
        ("chip_fsw=0", "chip_fsw: 0 Hz is outside"),
        ("chip_ovp=40&chip_clamp=35", "chip_clamp: must lie above the OVP threshold"),
        ("chip_ovp_action=latch&chip_ovp=40&chip_clamp=45", "chip_clamp: is for a chip that clamps"),
        ("chip_diode=internal&diode=MBR0540", "diode: does not apply"),
        ("chip=TPS61165", "chip_vfb: does not apply to the TPS61165"),
    ] {
        let refusal = Design::from_link(&link(BARE, changes)).circuit().unwrap_err().to_string();
        assert!(refusal.starts_with(message), "{changes}: {refusal}");
    }
    let without = Design::from_link("chip=custom&vin=5&leds=6s1p&vf=3.2&rset=15&l=22u").circuit();
    assert_eq!(without.unwrap_err().to_string(), "chip_vfb: is required\nchip_fsw: is required");
}

#[test]
fn its_name_stays_text_in_the_bom_and_the_netlist() {
    let named = circuit(BARE, "chip_name==SUM(A1)%0A.end");
    assert!(named.bom_csv().contains("'=SUM(A1) .end") && !named.bom_csv().contains("Texas"));
    assert_eq!(named.netlist().unwrap().lines().filter(|line| line.starts_with(".end")).count(), 1);
}

#[test]
fn a_remedy_can_move_it_to_a_built_in_chip() {
    let weak = circuit(TYPED, "chip_ilim=0.3&rset=2");
    let findings = weak.findings();
    let remedy = findings[0].remedies().iter().find(|remedy| remedy.kind().name() == "chip").unwrap();
    assert!(!remedy.applied(weak.design()).circuit().unwrap().chip().is_custom());
}

#[test]
fn its_threshold_may_lie_within_its_input_range_but_not_below_the_leds() {
    // The AP3031's figures.
    let headroom = |leds: &str| {
        severity(
            &circuit(BARE, &format!("chip_vin=2.7..16&chip_ovp=15.5..17.5..19.5&{leds}")),
            "ovp-headroom",
        )
    };
    assert_eq!((headroom("leds=3s1p"), headroom("leds=6s1p")), (None, Some(Severity::Error)));
}
