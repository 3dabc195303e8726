//! TPS61160 and TPS61161 (SLVS791): the TPS61165's smaller siblings, at half its frequency.

use super::tps61165::CATALOGUE_PART as LARGER;
use super::{Section::*, *};

const UNKNOWN: &str = "not known; the TPS61165's";
const A_SHEET: &str = "from the sheet of the TPS61160A and TPS61161A";

const LONG_STRINGS: Chip = Chip {
    name: "TPS61161",
    summary: "2.7–18 V in, 0.7 A, 600 kHz, 38 V OVP",
    datasheet: "SLVS791",
    sections: &[],
    conflicts: &[
        ("Only parts of the datasheet were seen", "the TPS61165's values elsewhere, marked as assumed"),
        (
            "Whether it shares the TPS61165's erratum at EasyScale code 0 is not known",
            "a warning, as if it did",
        ),
        ("θ_JA is 140 °C/W on a low-K board and 65 °C/W on a high-K one", "140 °C/W"),
    ],
    packages: &[Package { theta_ja: Spec::stated(Thermal, 140.0).remark(A_SHEET), ..LARGER.packages[1] }],
    vin: Spec::recommended(2.7, 18.0),
    i_q: Spec { max: 1.8e-3, ..Spec::assumed(1.75e-3, "near its limit, as fitted on the TPS61165") },
    f_sw: Spec::table(500e3, 600e3, 700e3),
    d_max: Spec::table(0.93, 0.95, BLANK),
    t_on_min: LARGER.t_on_min.borrowed(UNKNOWN),
    r_ds_3v: Some(Spec { max: 0.7, ..Spec::assumed(0.4, UNKNOWN) }),
    i_lim: Spec::table(0.56, 0.7, 0.84),
    start_limit: Some(StartLimit { current: Spec::typical(0.4), time: Spec::typical(5e-3), t_delay: None }),
    v_ovp: Spec::table(37.0, 38.0, 39.0).remark("limits as on the TPS61165"),
    v_sw_abs_max: Some(Spec::new(AbsoluteMaximum, BLANK, BLANK, 40.0).borrowed(UNKNOWN)),
    regulation: Regulation::Sense {
        soft_start: super::SoftStart::Steps { count: 32, t_step: Spec::assumed(213e-6, UNKNOWN) },
        v_fb_abs_max: Spec::new(AbsoluteMaximum, BLANK, BLANK, 3.0).borrowed(UNKNOWN),
    },
    dimming: Dimming {
        frequency: Spec::recommended(5e3, 100e3).remark(A_SHEET),
        easyscale: Some(super::EasyScale {
            zero_erratum: Some("SLVS790E §9.3, on the TPS61165; assumed for its siblings"),
            ..LARGER.dimming.easyscale.unwrap()
        }),
        ..LARGER.dimming
    },
    l: Spec::recommended(10e-6, 22e-6).remark(A_SHEET),
    c_out: Spec::recommended(0.47e-6, 10e-6).remark(A_SHEET),
    t_a: Spec::recommended(-40.0, 85.0).remark(A_SHEET),
    t_j: LARGER.t_j.borrowed(UNKNOWN),
    t_shutdown: LARGER.t_shutdown.borrowed(UNKNOWN),
    t_hysteresis: LARGER.t_hysteresis.borrowed(UNKNOWN),
    t_start: LARGER.t_start.borrowed(UNKNOWN),
    control: Control {
        c_comp: LARGER.control.c_comp.borrowed(UNKNOWN),
        gain: LARGER.control.gain.borrowed(UNKNOWN),
        v_zero: LARGER.control.v_zero.borrowed(UNKNOWN),
        v_low: LARGER.control.v_low.borrowed(UNKNOWN),
        v_high: Spec::assumed(0.88, "just enough to reach the highest current limit at D_max"),
        ..LARGER.control
    },
    parasitics: LARGER.parasitics.borrowed("as fitted to the TPS61165, whose switch it shares"),
    ..LARGER
};

pub(super) static TPS61161: Chip = LONG_STRINGS;

pub(super) static TPS61160: Chip = Chip {
    name: "TPS61160",
    summary: "2.7–18 V in, 0.7 A, 600 kHz, 26 V OVP",
    v_ovp: Spec::table(25.0, 26.0, 27.0).remark("limits second-hand"),
    ..LONG_STRINGS
};
