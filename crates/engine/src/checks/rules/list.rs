//! The list of the design rules.

use crate::support::rule_list::{Row, descriptions, titles};

/// Every design rule, with what it checks.
pub const RULES: &[(&str, &str)] = &descriptions::<{ LIST.len() }>(LIST);
const TITLES: &[(&str, &str)] = &titles::<{ LIST.len() }>(LIST);

/// What people call a rule of a design or of a capture: `Highest duty` for `max-duty`. A name that is
/// no rule's comes back as it is.
pub fn rule_title(rule: &str) -> &str {
    let mut titles = TITLES.iter().chain(crate::easyscale::rules::TITLES);
    titles.find(|(name, _)| *name == rule).map_or(rule, |(_, title)| title)
}

const LIST: &[Row] = &[
    ("vin-range", "Input range", "The input range lies within the chip's."),
    (
        "vin-above-leds",
        "Input above the LEDs",
        "The LED voltage stays above the highest input, since a boost converter cannot step down.",
    ),
    (
        "led-current",
        "LED current",
        "The set current is within what a sink can pass. A note marks less than 1 mA a string.",
    ),
    (
        "led-rating",
        "LED rating",
        "The current of the highest string stays within the rating of a library LED.",
    ),
    (
        "panel-current",
        "Panel current",
        "The total current stays within panel_i_max, and is no more than 5 % above panel_i.",
    ),
    (
        "vf-whole-string",
        "Forward voltage of one LED",
        "`vf` is one LED's voltage, and not the whole string's.",
    ),
    ("connector-voltage", "Connector voltage", "The connector and cable withstand an open string."),
    ("string-count", "Number of strings", "There are no more strings than sinks."),
    (
        "string-mismatch",
        "String mismatch",
        "The difference between strings keeps every IFB pin below its OVP threshold.",
    ),
    (
        "peak-current",
        "Peak current",
        "The datasheet's peak current and the true one both stay below the switch's current limit.",
    ),
    ("inductor-range", "Inductance", "The nominal inductance is in the recommended range."),
    (
        "inductor-stability",
        "Large inductor on a long string",
        "An inductor above that range is not used with more than eight LEDs in series.",
    ),
    (
        "inductor-saturation",
        "Inductor saturation",
        "The peak current, with the inductance at its low tolerance, stays below I_SAT.",
    ),
    (
        "inductor-margin",
        "Saturation margin",
        "Note: I_SAT is not given, or the inductance lost to DC bias would lift the peak above it.",
    ),
    (
        "subharmonic",
        "Subharmonic oscillation",
        "In continuous conduction the assumed slope compensation keeps the current from swinging between cycles.",
    ),
    (
        "inductor-heating",
        "Inductor heating",
        "The RMS current stays within the inductor's heating current, where that is known.",
    ),
    ("inductor-height", "Inductor height", "A library inductor is no taller than height_max."),
    ("max-duty", "Highest duty", "The duty stays below D_max."),
    ("min-duty", "Lowest duty", "The duty stays above D_min."),
    (
        "min-output-voltage",
        "Lowest output voltage",
        "The LEDs need at least the lowest voltage that the chip can regulate.",
    ),
    (
        "ovp-headroom",
        "Overvoltage headroom",
        "The sensed voltage stays below the OVP threshold, at a cold start too.",
    ),
    (
        "output-ripple",
        "Output ripple",
        "Half the ripple stays within the sinks' headroom, and all of it within ripple_max.",
    ),
    ("capacitor-range", "Output capacitance", "The nominal output capacitance is in the recommended range."),
    (
        "comp-range",
        "Compensation capacitor",
        "The compensation capacitor has a value that the chip's maker recommends.",
    ),
    ("capacitor-voltage", "Capacitor voltage", "The output capacitor withstands an open string."),
    (
        "capacitor-derating",
        "Capacitance under DC bias",
        "Note: DC bias takes more than half of the output capacitance.",
    ),
    ("capacitor-dielectric", "Capacitor dielectric", "The output capacitor is not a Y5V or Z5U part."),
    (
        "input-capacitor",
        "Input capacitor",
        "The input capacitor is at least 1 µF and withstands the input. A note marks an input ripple above 2 %.",
    ),
    ("resistor-power", "Resistor power", "The setting resistor dissipates no more than r_power."),
    (
        "unchecked-ratings",
        "Unchecked ratings",
        "Each rating of a part that is not in the library has been entered.",
    ),
    (
        "unchecked-chip",
        "Unchecked chip limits",
        "A custom chip has its input range, current limit, OVP threshold and highest duty. A note lists what no number of it covers.",
    ),
    ("diode-voltage", "Diode voltage", "The diode withstands an open string."),
    ("diode-current", "Diode current", "The output current stays within the diode's average rating."),
    (
        "fault-voltage",
        "Voltage in a fault",
        "In a fault no pin, diode or capacitor passes its voltage rating. A note where only the worst case does.",
    ),
    (
        "fault-current",
        "Current in a fault",
        "In a fault no LED passes its rating. A note where only the worst case does, or the diode.",
    ),
    (
        "fault-saturation",
        "Saturation in a fault",
        "Note: at start-up or in a fault an inductor passes I_SAT, while the current limit protects the switch.",
    ),
    ("junction-temperature", "Junction temperature", "The junction stays below its recommended maximum."),
    (
        "ambient-range",
        "Ambient temperature",
        "The highest and the lowest ambient temperature lie within the chip's range.",
    ),
    (
        "discontinuous-conduction",
        "Discontinuous conduction",
        "Note: the inductor current reaches zero, so the true peak is below equation 6's.",
    ),
    (
        "shutdown-path",
        "Current in shutdown",
        "In shutdown the input drives less than 0.2 % of full scale through the LEDs. A note marks more than 10 µA.",
    ),
    ("sense-resistor-power", "Sense resistor's power", "Note: R_SET dissipates more than 50 mW."),
    (
        "current-sharing",
        "Current sharing",
        "Note: parallel strings on one sense resistor share current only as well as they match.",
    ),
    ("unused-pins", "Unused pins", "Note: how to wire the sinks that have no string."),
    ("lifecycle", "Chip's life cycle", "Note: the chip is not recommended for new designs."),
    ("pwm-frequency", "PWM frequency", "The dimming frequency is in the recommended range."),
    (
        "pwm-enters-easyscale",
        "PWM taken for EasyScale",
        "No low time of the dimming signal can be taken for the EasyScale detection pulse.",
    ),
    (
        "pwm-shutdown",
        "Shutdown by PWM",
        "No low time of the dimming signal shuts the chip down. A duty of zero is a warning, and so is a frequency at which some duty would, while none is given.",
    ),
    ("dimming-method", "Dimming method", "No duty or code is given that the dimming method ignores."),
    ("dimming-ratio", "Dimming ratio", "The dimming duty is not below the chip's lowest."),
    (
        "dimming-floor",
        "Dimming floor",
        "Note: the reference's floor lifts the dimmed current by more than a tenth.",
    ),
    (
        "easyscale-from-zero",
        "Step up from code 0",
        "Code 0 is not used on a chip that a step up from it can destroy.",
    ),
    (
        "bias-required",
        "Backlight needs AVDD",
        "Note: the backlight needs AVDD even with `bias` off. A warning where a typical panel on the bias supplies would overheat the chip.",
    ),
    ("bias-vin-range", "VIN range", "VIN lies within the bias supplies' range, and below AVDD."),
    ("avdd-range", "AVDD range", "AVDD lies within its range, and below its OVP threshold."),
    (
        "avdd-peak-current",
        "AVDD peak current",
        "The AVDD peak current, pumps and VCOM counted, stays below the current limit.",
    ),
    ("avdd-inductor-range", "AVDD inductance", "The AVDD inductance is in the recommended range."),
    (
        "avdd-inductor-saturation",
        "AVDD inductor saturation",
        "The AVDD peak current stays below the inductor's I_SAT.",
    ),
    ("avdd-capacitor-range", "AVDD capacitance", "The AVDD capacitance is at least the recommended value."),
    ("vgh-range", "VGH range", "VGH lies between AVDD and its maximum."),
    ("vgh-reach", "VGH under load", "The positive pump reaches VGH under load."),
    ("vgl-range", "VGL range", "VGL is not below its minimum."),
    ("vgl-reach", "VGL under load", "The negative pump reaches VGL under load."),
    ("pump-stages", "Pump stages", "Neither pump has more than the datasheet's two stages."),
    ("pump-ripple", "Pump ripple", "VGH and VGL ripple by less than 2 % (assumed)."),
    ("vcom-range", "VCOM range", "VCOM stays 2 V away from ground and from AVDD."),
    ("vcom-load", "VCOM load", "The VCOM load is within the buffer's output current."),
    ("reset-threshold", "Reset threshold", "The reset trips above UVLO, and releases below the lowest VIN."),
    (
        "xao-pull-up",
        "XAO pull-up",
        "XAO can sink the pull-up's current, and its leakage leaves a high level.",
    ),
    ("vin-before-vbat", "VIN before VBAT", "VBAT is present before VIN rises."),
    ("vdpm-delay", "Gate-shaping delay", "The gate-shaping delay ends after both pumps are ready."),
];
