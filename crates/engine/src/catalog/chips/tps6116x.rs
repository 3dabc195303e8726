//! TPS61162A and TPS61163A (SLVSC26) and TPS61162D: two current sinks from one cell.

use super::{Section::*, *};
use crate::catalog::protocol::NINE_BIT;

const CODE_DEFAULT: (&str, &str) = ("The default of the 9-bit code is printed with eight ones", "511");
const OUTPUT_RANGE: (&str, &str) =
    ("The recommended V_OUT reaches above the lowest OVP threshold", "the threshold");
const FLOW_CHARTS: (&str, &str) = (
    "The text does not say what the chip does at each OVP threshold",
    "assumed: one open string is dropped and the other stays lit; several shorted LEDs latch the chip off",
);
const SETTLES: &str = "chosen so that TI's recommended circuits start and settle";

const SINKS: Sinks = Sinks {
    count: 2,
    v_iset: Spec::table(1.204, 1.229, 1.253),
    k_iset: Spec::typical(1030.0),
    accuracy: Spec::table(-0.023, BLANK, 0.023),
    matching: Spec::table(BLANK, 0.01, 0.02),
    i_max: Spec::table(30e-3, BLANK, BLANK),
    i_advised: None,
    v_ovp: Spec::table(4.2, 4.5, 5.0),
    v_abs_max: Some(Spec::new(AbsoluteMaximum, BLANK, BLANK, 7.0)),
    v_clamp: Some(Spec::assumed(
        5.0,
        "the highest IFB OVP threshold; TI's own circuits shut down within the pin's rating",
    )),
    v_knee: Spec::assumed(0.03, "leaves a sink within 0.5 % of its current at 90 mV, and damps the loop"),
    pfm: Some(Pfm {
        i_peak: Spec::assumed(0.13, "puts 7s2p at 10 % in PFM, as in the datasheet's Figure 10"),
        v_stop: Spec::stated(Boost, 0.12),
        v_hysteresis: Spec::assumed(0.04, "the stated 40 mV, read as the distance below the stop level"),
    }),
    dial: None,
};

const DIMMING: Dimming = Dimming {
    kind: DimmingKind::DutyDetector {
        tau: Spec::assumed(1e-3, "smooths the lowest PWM frequency"),
        t_pwm_off: Spec::table(20e-3, BLANK, BLANK),
    },
    frequency: Spec::recommended(10e3, 100e3),
    lowest_duty: &[(10e3, 0.01)],
    lowest_duty_section: Features,
    easyscale: Some(super::EasyScale {
        protocol: &NINE_BIT,
        keeps_code: false,
        zero_erratum: None,
        t_pwm_low_max: None,
    }),
    t_enable_off: Spec::table(2.5e-3, BLANK, BLANK),
    t_restart: Some(Spec::new(Status, 0.1, BLANK, BLANK)),
    logic: Spec::table(0.4, BLANK, 1.2),
};

const A_PART: Chip = Chip {
    name: "TPS61162A",
    summary: "2 sinks, 2.7–6.5 V in, 26.5 V OVP",
    datasheet: "SLVSC26",
    sections: &[
        (Features, "Features"),
        (AbsoluteMaximum, "Absolute Maximum Ratings"),
        (Recommended, "Recommended Operating Conditions"),
        (Thermal, "Thermal Information"),
        (Electrical, "Electrical Characteristics"),
        (Timing, "Electrical Characteristics, EasyScale"),
        (Boost, "Boost Converter"),
        (UnusedPins, "IFBx Pin Unused"),
        (SoftStart, "Softstart"),
        (Shutdown, "Enable and Startup"),
        (Current, "Full-Scale Current Program"),
        (Pwm, "PWM Control Interface"),
        (EasyScale, "1-Wire Digital Interface"),
        (Protection, "Overvoltage Protection"),
        (MaxCurrent, "Inductor Selection"),
        (Inductor, "Inductor Selection"),
        (Diode, "Schottky Diode Selection"),
        (Capacitor, "Output Capacitor Selection"),
        (Compensation, "Compensation Capacitor Selection"),
        (Status, "SLVSC26B (2024 revision)"),
        (PackageAddendum, "package option addendum"),
    ],
    conflicts: &[
        CODE_DEFAULT,
        OUTPUT_RANGE,
        FLOW_CHARTS,
        (
            "PFM restarts at a hysteresis of about 40 mV, with no word on what from",
            "assumed: 40 mV below the stop level",
        ),
    ],
    numbers_equations: true,
    ripple_counts_diode: false,
    for_new_designs: true,
    is_custom: false,
    pins: Pins { supply: "VIN", switch: "SW", enable: "EN", pwm: Some("PWM"), output: None },
    packages: &[Package {
        name: "DSBGA",
        code: "YFF",
        theta_ja: Spec::stated(Thermal, 107.0),
        area: 1.336e-3 * 1.336e-3,
        pins: "A1:ISET A2:IFB2 A3:IFB1 B1:PWM B2:COMP B3:GND C1:EN C2:VIN C3:SW",
        footprint: "",
    }],
    vin: Spec::recommended(2.7, 6.5),
    uvlo: Spec::table(BLANK, 2.2, 2.3),
    uvlo_hysteresis: Spec::typical(0.1),
    uvlo_rising: Some(Spec::table(BLANK, BLANK, 2.45)),
    i_q: Spec::table(BLANK, 1.2e-3, 2e-3),
    c_gate: None,
    f_sw: Spec::table(1e6, 1.2e6, 1.5e6),
    fixed_off_time: None,
    d_max: Spec::table(0.89, 0.95, BLANK),
    t_on_min: Spec::assumed(40e-9, "as on the TPS61165"),
    r_ds: Spec::typical(0.25),
    r_ds_3v: Some(Spec::typical(0.3)),
    i_lim: Spec::table(1.0, 1.5, 2.0).remark("at D_max, from 0 °C to 70 °C"),
    i_lim_when_hot: &[],
    start_limit: Some(StartLimit { current: Spec::typical(0.7), time: Spec::typical(5e-3), t_delay: None }),
    v_ovp: Spec::table(25.0, 26.5, 28.0),
    v_sw_abs_max: Some(Spec::new(AbsoluteMaximum, BLANK, BLANK, 40.0)),
    protection: super::Protection::SwitchLatch,
    v_reg: Spec::typical(0.09),
    regulation: Regulation::Sinks(&SINKS),
    dimming: DIMMING,
    l: Spec::recommended(4.7e-6, 10e-6),
    long_string: Some(8),
    c_out: Spec::recommended(1e-6, 2.2e-6),
    c_out_default: 1e-6,
    t_a: Spec::new(PackageAddendum, -40.0, BLANK, 85.0),
    t_j: Spec::recommended(-40.0, 125.0),
    t_shutdown: Spec::typical(160.0),
    t_hysteresis: Spec::typical(15.0),
    t_start: Spec::assumed(1e-3, "the least length of the EasyScale detection window, which comes first"),
    control: Control {
        gm: Spec::table(30e-6, 55e-6, 80e-6),
        r_out: Spec::typical(45.5e6),
        i_source: Spec::typical(5e-6),
        i_sink: Spec::typical(12e-6),
        c_comp: Spec::new(Compensation, 330e-9, 330e-9, 470e-9),
        has_pin: true,
        r_comp: Some(Spec::assumed(
            280.0,
            "behind the pin; damps TI's recommended circuits, where the sinks alone would not",
        )),
        gain: Spec::assumed(50.0, SETTLES),
        slope: Spec::assumed(4.2e6, "keeps 4.7 µH less 30 % free of subharmonics at 32 V"),
        v_zero: Spec::assumed(0.5, "near the TPS61165's"),
        v_low: Spec::assumed(0.5, "switching starts as soon as COMP rises"),
        v_high: Spec::assumed(0.62, "just enough to reach the highest current limit at D_max"),
    },
    parasitics: super::tps61169::PARASITICS
        .borrowed("as fitted to the TPS61169, which has the same input, current and frequency"),
    bias: None,
};

pub(super) static TPS61162A: Chip = A_PART;

pub(super) static TPS61163A: Chip = Chip {
    name: "TPS61163A",
    summary: "2 sinks, 2.7–6.5 V in, 37.5 V OVP",
    v_ovp: Spec::table(36.0, 37.5, 39.0),
    ..A_PART
};

pub(super) static TPS61162D: Chip = Chip {
    name: "TPS61162D",
    summary: "2 sinks, 26.5 V OVP, not for new designs",
    datasheet: "TPS61162D rev. A",
    sections: &[
        (Features, "§1"),
        (AbsoluteMaximum, "§7.1"),
        (Recommended, "§7.3"),
        (Thermal, "§7.4"),
        (Electrical, "§7.5"),
        (Timing, "§7.6"),
        (Boost, "§8.3.2"),
        (UnusedPins, "§8.3.3"),
        (Shutdown, "§8.3.4"),
        (SoftStart, "§8.3.5"),
        (Current, "§8.3.6"),
        (Protection, "§8.3.9"),
        (EasyScale, "§8.4.1"),
        (Pwm, "§8.4.2"),
        (MaxCurrent, "§9.2.2.1"),
        (Inductor, "§9.2.2.1"),
        (Diode, "§9.2.2.2"),
        (Compensation, "§9.2.2.3"),
        (Capacitor, "§9.2.2.4"),
        (Status, "package option addendum"),
    ],
    conflicts: &[
        CODE_DEFAULT,
        OUTPUT_RANGE,
        FLOW_CHARTS,
        ("Ten LEDs a string in one place, 7s2p in another", "the OVP threshold decides"),
        ("10-bit dimming in the features, 9-bit in the protocol", "9 bits"),
        ("No PFM is described, unlike on the TPS61162A and TPS61163A", "pulses are skipped at light load"),
    ],
    for_new_designs: false,
    d_max: Spec::table(0.91, 0.95, BLANK),
    regulation: Regulation::Sinks(&Sinks { v_ovp: Spec::table(4.2, 4.5, 4.8), pfm: None, ..SINKS }),
    dimming: Dimming { frequency: Spec::recommended(40e3, 100e3), t_restart: None, ..DIMMING },
    t_a: Spec::recommended(-40.0, 85.0),
    ..A_PART
};
