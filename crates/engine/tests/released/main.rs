//! What a released version promised, and every later one must keep. Lists here only ever grow.

#![allow(dead_code, clippy::extra_unused_lifetimes, clippy::needless_lifetimes, clippy::type_complexity)]

#[macro_use]
mod naming;

mod first;
mod second;

use boostlight_engine::{Chip, Input, easyscale, sim};

const RULES: &str = "\
    vin-range vin-above-leds led-current string-count string-mismatch peak-current inductor-range \
    inductor-stability inductor-saturation inductor-margin max-duty min-duty min-output-voltage \
    ovp-headroom output-ripple capacitor-range capacitor-voltage capacitor-derating diode-voltage \
    diode-current junction-temperature ambient-range discontinuous-conduction shutdown-path \
    sense-resistor-power current-sharing unused-pins lifecycle pwm-frequency pwm-enters-easyscale \
    pwm-shutdown dimming-ratio easyscale-from-zero bias-vin-range avdd-range avdd-peak-current \
    avdd-inductor-range avdd-inductor-saturation avdd-capacitor-range vgh-range vgh-reach vgl-range \
    vgl-reach vcom-range vcom-load reset-threshold xao-pull-up vin-before-vbat vdpm-delay \
    led-rating panel-current vf-whole-string connector-voltage subharmonic inductor-heating \
    inductor-height comp-range capacitor-dielectric input-capacitor resistor-power unchecked-ratings \
    unchecked-chip fault-voltage fault-current fault-saturation dimming-method dimming-floor \
    bias-required pump-stages pump-ripple";

const CAPTURE_RULES: &str = "\
    detection-missed detection-early bit-timing bit-ratio start-timing end-of-stream long-low \
    incomplete-frame wrong-address bit-order reserved-bits easyscale-from-zero reset-before-write \
    restart-too-soon pwm-enters-easyscale sample-rate capture-starts-late no-frames more-findings \
    pwm-holds-off";

const SCRIPTED_EVENTS: &str = "\
    enable disable vin duty code open reconnect short ground short-output ambient open-feedback";

const LOGGED_EVENTS: &str = "\
    all-pins-grounded code current-limit enable erratum frame-ignored full-current-limit ifb-ovp \
    latched-off log-full max-duty mode no-periodic-state output-ovp overcurrent pfm pin-grounded \
    short-circuit shutdown soft-start soft-start-end stimulus string-dropped sw-ovp switching \
    thermal-release thermal-shutdown uvlo uvlo-release \
    no-reaction-yet";

const CHIPS: &str = "\
    TPS61162A TPS61163A TPS61162D TPS61165 TPS61165-Q1 TPS65142 \
    TPS61169 TPS61160 TPS61161";

const SCENARIOS: &str = "\
    steady startup shutdown dimming-step line-step brownout open-string open-all short-led overheat \
    avdd-steady avdd-startup";

const KEYS: &str = "\
    chip vin vin_nom package ccomp bias leds vf vf_min vf_max riset rset r_tol led vf_points vf_tc \
    ballast unused inductor l isat dcr l_tol cout cout_v capacitor cout_derate esr ripple_max diode \
    diode_vr diode_if diode_vf dim pwm_freq duty code ta ta_min eta eta_typ bias_vin avdd avdd_load \
    avdd_freq avdd_l avdd_dcr avdd_isat avdd_cout vgh vgh_load vgl vgl_load vcom vcom_load \
    vgh_stages vgl_stages pump_cfly pump_cout r_re c_vghm reset c_dpm vbat_delay r_xao v_xao \
    vin_fall scenario corner sim_vin stop slope events name notes \
    chip_name chip_vin chip_vfb chip_fsw chip_ilim chip_ovp chip_dmax chip_rds cin cin_v panel_v \
    panel_i r_power panel_i_max connector_v irms cout_size cout_type cout_tol height_max vgh_drive \
    vflk_freq sim_light designators";

#[track_caller]
fn assert_kept(released: &str, present: impl IntoIterator<Item = &'static str>) {
    let present: Vec<&str> = present.into_iter().collect();
    let gone: Vec<&str> = released.split(' ').filter(|name| !present.contains(name)).collect();
    assert!(gone.is_empty(), "{gone:?} were released and must stay");
}

#[test]
fn released_names_stay() {
    assert_kept(RULES, boostlight_engine::RULES.iter().map(|rule| rule.0));
    assert_kept(CAPTURE_RULES, easyscale::CAPTURE_RULES.iter().map(|rule| rule.0));
    assert_kept(SCRIPTED_EVENTS, sim::EVENT_KINDS.iter().map(|kind| kind.0));
    assert_kept(LOGGED_EVENTS, sim::Logged::all().iter().map(|kind| kind.name()));
    assert_kept(CHIPS, Chip::all().iter().map(|chip| chip.name()));
    assert_kept(SCENARIOS, sim::Scenario::all().iter().map(|scenario| scenario.name()));
    assert_kept(KEYS, Input::all().iter().map(Input::name));
}
