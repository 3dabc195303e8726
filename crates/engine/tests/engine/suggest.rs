//! Suggest keeps to what advice keeps to.

use crate::conditions::verdict;
use crate::*;
use boostlight_engine::Verdict;
use boostlight_engine::analysis::Suggestions;

fn suggested(request: &str) -> Suggestions {
    let current = (!request.contains("panel_i") && !request.contains("set=")).then_some(0.02);
    Design::from_link(request).complete().unwrap().suggest(current).unwrap()
}

#[test]
fn the_first_design_names_its_parts_and_passes_outright() {
    for request in [
        "vin=3..4.2&leds=7s2p&vf=3",
        "vin=3..4.2&leds=6s1p&vf=3.1",
        "vin=3.3&leds=4s2p&vf=3.2",
        "vin=5&leds=3s7p&vf=3.2",
        "vin=5&leds=10s1p&vf=3",
        "vin=9..16&leds=8s3p&vf=3.1",
        "vin=9..13&leds=10s6p&vf=3.2",
        "vin=5V±5%&panel_v=18..21&panel_i=40m",
        "vin=5&panel_v=9.6&panel_i=140m",
        "vin=12&panel_v=28.8±1.8&panel_i=40m",
        "vin=3.3&panel_v=19.2&panel_i=40m",
    ] {
        let found = suggested(request).designs;
        assert_eq!(verdict(&circuit(&found[0].link, "")), Verdict::Passes, "{request}: {:#?}", found[0]);
        for design in &found {
            assert_eq!(design.conditions.is_empty(), circuit(&design.link, "").conditions().is_empty());
        }
    }
}

#[test]
fn an_automotive_grade_is_a_requirement() {
    let found = suggested("chip=TPS61165-Q1&vin=9..16&leds=8s&vf=3.1&rset=4&ta=85").designs;
    assert!(
        !found.is_empty() && found.iter().all(|design| design.link.contains("chip=TPS61165-Q1&")),
        "{found:#?}"
    );
}

#[test]
fn no_chip_wins_by_a_limit_that_is_not_stated_and_a_warning_has_its_way_out() {
    let found = suggested("vin=3..4.35&leds=8s2p&vf=3").designs;
    let on = |chip: &str| found.iter().position(|design| design.link.contains(chip));
    assert!(on("TPS61169") != Some(0) && on("TPS61162A").is_none(), "{found:#?}");
    let dual = &found[on("TPS61163A").unwrap()];
    assert!(dual.warnings.is_empty() || dual.way_out.as_ref().unwrap().contains("V or above"), "{dual:#?}");
}

#[test]
fn it_says_what_else_a_chip_or_a_panel_needs() {
    let notebook = &suggested("vin=9..13&leds=10s6p&vf=3.2").designs[0];
    assert!(
        notebook.needs.as_ref().unwrap().contains("second supply") && notebook.reasons[0].contains("AVDD")
    );
    let obstacle = suggested("vin=3..4.2&panel_v=3.2&panel_i=80m").obstacle.unwrap().1;
    assert!(obstacle.contains("a current sink, a charge pump"), "{obstacle}");
}
