//! TPS61165 (SLVS790E) and TPS61165-Q1 (SLVSB73B): regulation on a sense resistor.

use super::{Section::*, *};
use crate::catalog::protocol::FIVE_BIT;

const EFFICIENCY: &str = "SLVS790E Figures 1 and 2 (efficiency)";
const START_UP: &str = "SLVS790E Figure 6 (start-up)";
pub(super) const PARASITICS: Parasitics = Parasitics {
    c_sw: Spec::fitted(30e-12, EFFICIENCY),
    t_edge: Spec::fitted(6.5e-9, EFFICIENCY),
    tau_core: Spec::fitted(2.6e-9, EFFICIENCY),
    tau_thermal: Spec::assumed(5e-3, "far shorter than a board's, so that overheating fits in a run"),
};

const SOT23: Package = Package {
    name: "SOT-23",
    code: "DBV",
    theta_ja: Spec::stated(Thermal, 210.1),
    area: 2.9e-3 * 1.6e-3,
    pins: "1:VIN 2:CTRL 3:SW 4:GND 5:COMP 6:FB",
    footprint: "Package_TO_SOT_SMD:SOT-23-6",
};
const WSON: Package = Package {
    name: "WSON",
    code: "DRV",
    theta_ja: Spec::stated(Thermal, 80.7),
    area: 2e-3 * 2e-3,
    pins: "1:FB 2:COMP 3:GND 4:SW 5:CTRL 6:VIN 7:PAD",
    footprint: "Package_SON:WSON-6-1EP_2x2mm_P0.65mm_EP1x1.6mm",
};
const OVP_TEXT: (&str, &str) = ("The text calls 38 V the lowest OVP threshold; the table says 37 V", "37 V");
const PWM_TEXT: (&str, &str) =
    ("PWM from 5 kHz in the table, from 6.5 kHz in the 2019 text", "a warning below 6.5 kHz");

pub(super) const CATALOGUE_PART: Chip = Chip {
    name: "TPS61165",
    summary: "3–18 V in, 1.2 A, 38 V OVP",
    datasheet: "SLVS790E",
    sections: &[
        (AbsoluteMaximum, "§7.1"),
        (Recommended, "§7.2"),
        (Thermal, "§7.3"),
        (Electrical, "§7.4"),
        (Timing, "§7.5"),
        (Boost, "§8.1"),
        (SoftStart, "§8.3.1"),
        (Protection, "§8.3.2"),
        (Shutdown, "§8.4.1"),
        (MaxCurrent, "§9.1.1"),
        (Inductor, "§9.1.2"),
        (Diode, "§9.1.3"),
        (Compensation, "§9.1.4"),
        (Capacitor, "§9.1.5"),
        (Pwm, "§9.2.1.2.2"),
        (EasyScale, "§9.2.1.2.4"),
        (Current, "§9.2.1.2.5"),
    ],
    conflicts: &[OVP_TEXT, PWM_TEXT],
    numbers_equations: false,
    ripple_counts_diode: true,
    for_new_designs: true,
    is_custom: false,
    pins: Pins { supply: "VIN", switch: "SW", enable: "CTRL", pwm: None, output: None },
    packages: &[SOT23, WSON],
    vin: Spec::recommended(3.0, 18.0),
    uvlo: Spec::table(BLANK, 2.2, 2.5),
    uvlo_hysteresis: Spec::typical(0.07),
    uvlo_rising: None,
    i_q: Spec { max: 2.3e-3, ..Spec::fitted(2.25e-3, "SLVS790E Figures 1 and 2") },
    c_gate: None,
    f_sw: Spec::table(1e6, 1.2e6, 1.5e6),
    fixed_off_time: None,
    d_max: Spec::table(0.90, 0.93, BLANK),
    t_on_min: Spec::typical(40e-9),
    r_ds: Spec::table(BLANK, 0.3, 0.6),
    r_ds_3v: Some(Spec { max: 0.7, ..Spec::fitted(0.4, "SLVS790E Figure 1") }),
    i_lim: Spec::table(0.96, 1.2, 1.44),
    i_lim_when_hot: &[],
    start_limit: Some(StartLimit { current: Spec::typical(0.7), time: Spec::typical(5e-3), t_delay: None }),
    v_ovp: Spec::table(37.0, 38.0, 39.0),
    v_sw_abs_max: Some(Spec::new(AbsoluteMaximum, BLANK, BLANK, 40.0)),
    protection: super::Protection::OpenLed { cycles: 8, v_fb: None },
    v_reg: Spec::table(0.196, 0.2, 0.204),
    regulation: Regulation::Sense {
        soft_start: super::SoftStart::Steps { count: 32, t_step: Spec::stated(SoftStart, 213e-6) },
        v_fb_abs_max: Spec::new(AbsoluteMaximum, BLANK, BLANK, 3.0),
    },
    dimming: Dimming {
        kind: DimmingKind::FilteredReference {
            tau: Spec::typical(180e-6),
            low_settings: &[Spec::table(0.017, 0.02, 0.023), Spec::table(0.047, 0.05, 0.053)],
            floor: None,
        },
        frequency: Spec::new(Pwm, 6.5e3, BLANK, 100e3),
        lowest_duty: &[],
        lowest_duty_section: Pwm,
        easyscale: Some(super::EasyScale {
            protocol: &FIVE_BIT,
            keeps_code: true,
            zero_erratum: Some("SLVS790E §9.3"),
            t_pwm_low_max: Some(Spec::new(Pwm, BLANK, BLANK, 160e-6)),
        }),
        t_enable_off: Spec::new(Shutdown, 2.5e-3, BLANK, BLANK),
        t_restart: None,
        logic: Spec::table(0.4, BLANK, 1.2),
    },
    l: Spec::recommended(10e-6, 22e-6),
    long_string: None,
    c_out: Spec::recommended(1e-6, 10e-6),
    c_out_default: 1e-6,
    t_a: Spec::recommended(-40.0, 85.0),
    t_j: Spec::recommended(-40.0, 125.0),
    t_shutdown: Spec::typical(160.0),
    t_hysteresis: Spec::typical(15.0),
    t_start: Spec::fitted(1.7e-3, START_UP),
    control: Control {
        gm: Spec::table(240e-6, 320e-6, 400e-6),
        r_out: Spec::typical(6e6),
        i_source: Spec::typical(100e-6),
        i_sink: Spec::typical(100e-6),
        c_comp: Spec::stated(Compensation, 220e-9),
        has_pin: true,
        r_comp: None,
        gain: Spec::fitted(12.9, START_UP),
        slope: Spec::assumed(1.8e6, "keeps 10 µH free of subharmonics up to 38 V"),
        v_zero: Spec::fitted(0.54, START_UP),
        v_low: Spec::fitted(0.425, START_UP),
        v_high: Spec::assumed(0.8, "just enough to reach the highest current limit at D_max"),
    },
    parasitics: PARASITICS,
    bias: None,
};

pub(super) static TPS61165: Chip = CATALOGUE_PART;

pub(super) static TPS61165_Q1: Chip = Chip {
    name: "TPS61165-Q1",
    summary: "Automotive TPS61165, ambient to 105 °C",
    datasheet: "SLVSB73B",
    sections: &[
        (AbsoluteMaximum, "SLVS790E §7.1 (the TPS61165's value)"),
        (Recommended, "§6.3"),
        (Thermal, "SLVS790E §7.3 (the TPS61165's value)"),
        (Electrical, "SLVS790E §7.4 (the TPS61165's value)"),
        (Timing, "SLVS790E §7.5 (the TPS61165's value)"),
        (Boost, "§7.1"),
        (SoftStart, "§7.3.1"),
        (Protection, "§7.3.2"),
        (Shutdown, "§7.4.1"),
        (Current, "§7.5.1"),
        (Pwm, "SLVS790E §9.2.1.2.2 (the TPS61165's value)"),
        (EasyScale, "§7.5.5"),
        (MaxCurrent, "§8.2.2.1"),
        (Inductor, "§8.2.2.2"),
        (Diode, "§8.2.2.3"),
        (Compensation, "SLVS790E §9.1.4 (the TPS61165's value)"),
        (Capacitor, "§8.2.2.5"),
    ],
    conflicts: &[
        OVP_TEXT,
        PWM_TEXT,
        ("Values whose source names SLVS790E are not confirmed for the -Q1", "the TPS61165's values"),
    ],
    packages: &[SOT23],
    t_a: Spec::recommended(-40.0, 105.0),
    ..CATALOGUE_PART
};
