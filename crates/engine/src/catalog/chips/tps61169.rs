//! TPS61169 (SNVSA40B): a sense resistor and a fixed off-time, compensated inside and dimmed by PWM alone.

use super::{Section::*, *};

const EFFICIENCY: &str = "SNVSA40B Figures 7-3 and 7-5 (efficiency)";
const LIGHT_LOAD: &str = "SNVSA40B Figures 7-7, 7-8 and 7-13 (light load)";
const START_UP: &str = "SNVSA40B Figures 7-9 and 7-10 (start-up)";
const INSIDE: &str = "compensated inside; only its products with C_COMP and R_COMP show";

pub(super) const PARASITICS: Parasitics = Parasitics {
    c_sw: Spec::fitted(21e-12, EFFICIENCY),
    t_edge: Spec::fitted(4.6e-9, EFFICIENCY),
    tau_core: Spec::fitted(1.2e-9, EFFICIENCY),
    ..super::tps61165::PARASITICS
};

pub(super) static TPS61169: Chip = Chip {
    name: "TPS61169",
    summary: "2.7–5.5 V in, 1.8 A, 37.5 V OVP, PWM only",
    datasheet: "SNVSA40B",
    sections: &[
        (AbsoluteMaximum, "§5.1"),
        (Recommended, "§5.3"),
        (Thermal, "§5.4"),
        (Electrical, "§5.5"),
        (Boost, "§6.1"),
        (SoftStart, "§6.3.1"),
        (Protection, "§6.3.2"),
        (Shutdown, "§6.3.3"),
        (Current, "§6.3.4"),
        (Pwm, "§6.3.5 and Figure 5-1"),
        (Foldback, "§6.3.7 and Figure 5-2"),
        (MaxCurrent, "§7.2.2.1"),
        (Inductor, "§7.2.2.1"),
        (Diode, "§7.2.2.2"),
        (Capacitor, "§7.2.2.3"),
    ],
    conflicts: &[
        (
            "I_LIM is at least 1.2 A up to 85 °C in the table, and 1.06 A there in Figure 5-2; the text lets it fall only above 100 °C",
            "the lower of the two at the junction's temperature; the typical limit falls in proportion",
        ),
        ("FB is duty × 204 mV in the text; Figure 5-1 has 11.6 mV at 1 %", "the figure's floor"),
        (
            "The reference filter takes 1 ms in the table, and about 0.7 ms in Figures 7-9 and 7-13",
            "the figures",
        ),
        (
            "The off-time is called fixed, but Figures 7-7 and 7-8 show a longer one at a light load",
            "no cycle is shorter than a period, which grows as the reference falls",
        ),
        ("The start-up limit is 0.72 A in the table; Figure 7-9 peaks near 0.88 A", "0.72 A, with a delay"),
        ("Shutdown takes 2.5 ms in the table, and about 0.7 ms in Figures 7-11 and 7-12", "2.5 ms"),
        (
            "Neither D_max nor a range of ambient temperature is stated",
            "no limit on the duty; the junction's range",
        ),
    ],
    numbers_equations: false,
    ripple_counts_diode: false,
    for_new_designs: true,
    is_custom: false,
    pins: Pins { supply: "VIN", switch: "SW", enable: "CTRL", pwm: None, output: None },
    packages: &[Package {
        name: "SC70",
        code: "DCK",
        theta_ja: Spec::stated(Thermal, 263.8),
        area: 2e-3 * 1.25e-3,
        pins: "1:SW 2:GND 3:FB 4:CTRL 5:VIN",
        footprint: "Package_TO_SOT_SMD:SOT-353_SC-70-5",
    }],
    vin: Spec::recommended(2.7, 5.5),
    uvlo: Spec::table(BLANK, 2.0, 2.3),
    uvlo_hysteresis: Spec::typical(0.2),
    uvlo_rising: Some(Spec::table(BLANK, BLANK, 2.6)),
    i_q: Spec::table(BLANK, 0.3e-3, 0.45e-3),
    c_gate: Some(Spec::fitted(217e-12, EFFICIENCY)),
    f_sw: Spec::table(0.75e6, 1.2e6, 1.5e6),
    fixed_off_time: Some(FixedOffTime {
        v_nominal: Spec::fitted(0.065, EFFICIENCY),
        v_longest: Spec::fitted(0.03, LIGHT_LOAD),
        t_longest: Spec::fitted(3.15e-6, LIGHT_LOAD),
    }),
    d_max: Spec::assumed(0.99, "none is stated, and a fixed off-time sets none"),
    t_on_min: Spec::assumed(40e-9, "as on the TPS61165"),
    r_ds: Spec::table(BLANK, 0.35, 0.7),
    r_ds_3v: None,
    i_lim: Spec::table(1.2, 1.8, 2.4),
    i_lim_when_hot: &[(50.0, 1.3), (70.0, 1.18), (85.0, 1.06), (100.0, 0.93)],
    start_limit: Some(StartLimit {
        current: Spec::typical(0.72),
        time: Spec::typical(6.5e-3),
        t_delay: Some(Spec::assumed(
            70e-9,
            "a comparator's usual delay; TI's start-up peaks above the limit",
        )),
    }),
    v_ovp: Spec::table(36.0, 37.5, 39.0),
    v_sw_abs_max: Some(Spec::new(AbsoluteMaximum, BLANK, BLANK, 40.0)),
    protection: super::Protection::OpenLed { cycles: 3, v_fb: Some(Spec::stated(Protection, 0.03)) },
    v_reg: Spec::table(0.188, 0.204, 0.22),
    regulation: Regulation::Sense {
        soft_start: super::SoftStart::Held(Spec::fitted(1.4e-3, START_UP)),
        v_fb_abs_max: Spec::new(AbsoluteMaximum, BLANK, BLANK, 7.0),
    },
    dimming: Dimming {
        kind: DimmingKind::FilteredReference {
            tau: Spec::fitted(0.72e-3, START_UP),
            low_settings: &[],
            floor: Some(Spec {
                origin: Origin::Derived(Pwm, "the figure's line at no duty"),
                ..Spec::typical(9.7e-3)
            }),
        },
        frequency: Spec::recommended(5e3, 100e3),
        lowest_duty: &[(5e3, 0.01)],
        lowest_duty_section: Recommended,
        easyscale: None,
        t_enable_off: Spec::table(2.5e-3, BLANK, BLANK),
        t_restart: None,
        logic: Spec::table(0.4, BLANK, 1.2),
    },
    l: Spec::recommended(4.7e-6, 10e-6),
    long_string: None,
    c_out: Spec::recommended(1e-6, 10e-6),
    c_out_default: 1e-6,
    t_a: Spec::recommended(-40.0, 125.0).remark("the junction's range"),
    t_j: Spec::recommended(-40.0, 125.0),
    t_shutdown: Spec::typical(160.0),
    t_hysteresis: Spec::typical(15.0),
    t_start: Spec::assumed(50e-6, "too short to show in Figure 7-9"),
    control: Control {
        gm: Spec::assumed(10e-6, INSIDE),
        r_out: Spec::assumed(1e10, INSIDE),
        i_source: Spec::assumed(5e-6, INSIDE),
        i_sink: Spec::assumed(5e-6, INSIDE),
        c_comp: Spec::fitted(200e-12, START_UP),
        has_pin: false,
        r_comp: Some(Spec::assumed(
            100e3,
            "an open LED takes the current to its limit at once, as in Figure 7-14",
        )),
        gain: Spec::assumed(5.0, INSIDE),
        slope: Spec::assumed(0.0, "a fixed off-time needs no slope compensation"),
        v_zero: Spec::assumed(0.5, "near the TPS61165's"),
        v_low: Spec::assumed(0.5, "switching starts as soon as COMP rises"),
        v_high: Spec::assumed(1.1, "just enough to reach the highest current limit"),
    },
    parasitics: PARASITICS,
    bias: None,
};
