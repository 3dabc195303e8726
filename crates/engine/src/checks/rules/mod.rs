//! Design rules. Each is one function from a circuit to at most one finding.

mod bias;
mod causes;
mod dimming;
mod faults;
mod finding;
mod limits;
mod load;
mod notes;
mod ranges;
mod ratings;
mod survey;
mod wording;

use crate::circuit::Circuit;
use crate::support::order::SortShort;
pub(crate) use crate::support::severity::Severity;
pub use finding::{Finding, Remedy, RemedyKind};
pub(crate) use limits::{Limit, Usage};
pub(crate) use notes::peak_under_bias;
pub(crate) use ranges::{input_severity, range_text, sink_severity, voltage_rating};
pub use survey::Margin;
pub(crate) use survey::{Approach, Survey};
pub(crate) use wording::{basis, opening};

/// Every design rule, with what it checks.
pub const RULES: &[(&str, &str)] = &[
    ("vin-range", "The input range lies within the chip's."),
    (
        "vin-above-leds",
        "The LED voltage stays above the highest input, since a boost converter cannot step down.",
    ),
    ("led-current", "The set current is within what a sink can pass. A note marks less than 1 mA a string."),
    ("led-rating", "The current of the highest string stays within the rating of a library LED."),
    ("panel-current", "The total current stays within panel_i_max, and is no more than 5 % above panel_i."),
    ("vf-whole-string", "`vf` is one LED's voltage, and not the whole string's."),
    ("connector-voltage", "The connector and cable withstand an open string."),
    ("string-count", "There are no more strings than sinks."),
    ("string-mismatch", "The difference between strings keeps every IFB pin below its OVP threshold."),
    ("peak-current", "The true peak inductor current stays below the switch's current limit."),
    ("inductor-range", "The nominal inductance is in the recommended range."),
    ("inductor-stability", "An inductor above that range is not used with more than eight LEDs in series."),
    ("inductor-saturation", "The peak current, with the inductance at its low tolerance, stays below I_SAT."),
    (
        "inductor-margin",
        "Note: I_SAT is not given, or the inductance lost to DC bias would lift the peak above it.",
    ),
    (
        "subharmonic",
        "In continuous conduction the assumed slope compensation keeps the current from swinging between cycles.",
    ),
    ("inductor-heating", "The RMS current stays within the inductor's heating current, where that is known."),
    ("inductor-height", "A library inductor is no taller than height_max."),
    ("max-duty", "The duty stays below D_max."),
    ("min-duty", "The duty stays above D_min."),
    ("min-output-voltage", "The LEDs need at least the lowest voltage that the chip can regulate."),
    ("ovp-headroom", "The sensed voltage stays below the OVP threshold, at a cold start too."),
    ("output-ripple", "Half the ripple stays within the sinks' headroom, and all of it within ripple_max."),
    ("capacitor-range", "The nominal output capacitance is in the recommended range."),
    ("comp-range", "The compensation capacitor has a value that TI recommends."),
    ("capacitor-voltage", "The output capacitor withstands an open string."),
    ("capacitor-derating", "Note: DC bias takes more than half of the output capacitance."),
    ("capacitor-dielectric", "The output capacitor is not a Y5V or Z5U part."),
    (
        "input-capacitor",
        "The input capacitor is at least 1 µF and withstands the input. A note marks an input ripple above 2 %.",
    ),
    ("resistor-power", "The setting resistor dissipates no more than r_power."),
    ("unchecked-ratings", "Each rating of a part that is not in the library has been entered."),
    (
        "unchecked-chip",
        "A custom chip has its input range, current limit, OVP threshold and highest duty. A note lists what no number of it covers.",
    ),
    ("diode-voltage", "The diode withstands an open string."),
    ("diode-current", "The output current stays within the diode's average rating."),
    (
        "fault-voltage",
        "In a fault no pin, diode or capacitor passes its voltage rating. A note where only the worst case does.",
    ),
    (
        "fault-current",
        "In a fault no LED passes its rating. A note where only the worst case does, or the diode.",
    ),
    (
        "fault-saturation",
        "Note: at start-up or in a fault an inductor passes I_SAT, while the current limit protects the switch.",
    ),
    ("junction-temperature", "The junction stays below its recommended maximum."),
    ("ambient-range", "The highest and the lowest ambient temperature lie within the chip's range."),
    (
        "discontinuous-conduction",
        "Note: the inductor current reaches zero, so the true peak is below equation 6's.",
    ),
    (
        "shutdown-path",
        "In shutdown the input drives less than 0.2 % of full scale through the LEDs. A note marks more than 10 µA.",
    ),
    ("sense-resistor-power", "Note: R_SET dissipates more than 50 mW."),
    (
        "current-sharing",
        "Note: parallel strings on one sense resistor share current only as well as they match.",
    ),
    ("unused-pins", "Note: how to wire the sinks that have no string."),
    ("lifecycle", "Note: the chip is not recommended for new designs."),
    ("pwm-frequency", "The dimming frequency is in the recommended range."),
    (
        "pwm-enters-easyscale",
        "No low time of the dimming signal can be taken for the EasyScale detection pulse.",
    ),
    ("pwm-shutdown", "No low time of the dimming signal shuts the chip down. A duty of zero is a warning."),
    ("dimming-method", "No duty or code is given that the dimming method ignores."),
    ("dimming-ratio", "The dimming duty is not below the chip's lowest."),
    ("dimming-floor", "Note: the reference's floor lifts the dimmed current by more than a tenth."),
    ("easyscale-from-zero", "Code 0 is not used on a chip that a step up from it can destroy."),
    (
        "bias-required",
        "Note: the backlight needs AVDD even with `bias` off. A warning where a typical panel on the bias supplies would overheat the chip.",
    ),
    ("bias-vin-range", "VIN lies within the bias supplies' range, and below AVDD."),
    ("avdd-range", "AVDD lies within its range, and below its OVP threshold."),
    ("avdd-peak-current", "The AVDD peak current, pumps and VCOM counted, stays below the current limit."),
    ("avdd-inductor-range", "The AVDD inductance is in the recommended range."),
    ("avdd-inductor-saturation", "The AVDD peak current stays below the inductor's I_SAT."),
    ("avdd-capacitor-range", "The AVDD capacitance is at least the recommended value."),
    ("vgh-range", "VGH lies between AVDD and its maximum."),
    ("vgh-reach", "The positive pump reaches VGH under load."),
    ("vgl-range", "VGL is not below its minimum."),
    ("vgl-reach", "The negative pump reaches VGL under load."),
    ("pump-stages", "Neither pump has more than the datasheet's two stages."),
    ("pump-ripple", "VGH and VGL ripple by less than 2 % (assumed)."),
    ("vcom-range", "VCOM stays 2 V away from ground and from AVDD."),
    ("vcom-load", "The VCOM load is within the buffer's output current."),
    ("reset-threshold", "The reset trips above UVLO, and releases below the lowest VIN."),
    ("xao-pull-up", "XAO can sink the pull-up's current, and its leakage leaves a high level."),
    ("vin-before-vbat", "VBAT is present before VIN rises."),
    ("vdpm-delay", "The gate-shaping delay ends after both pumps are ready."),
];

pub(crate) type Rule = fn(&Circuit) -> Option<Finding>;

/// The findings of a design, each with its rule's first thought of a remedy, which nothing has tried.
#[derive(Clone, Debug)]
pub(crate) struct Objections {
    /// Gravest first, with consequences under their causes.
    pub findings: Vec<Finding>,
}

impl Objections {
    /// Causes and consequences alike.
    pub fn all(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().flat_map(|finding| [finding].into_iter().chain(&finding.consequences))
    }

    pub fn severity(&self, rule: &str) -> Option<Severity> {
        self.all().filter(|finding| finding.rule == rule).map(|finding| finding.severity).min()
    }

    /// How many errors, warnings and notes there are.
    pub fn counts(&self) -> [usize; 3] {
        [Severity::Error, Severity::Warning, Severity::Note]
            .map(|severity| self.all().filter(|finding| finding.severity == severity).count())
    }
}

impl Circuit {
    /// The converter is judged at full brightness, which every chip starts with.
    pub(crate) fn objections(&self) -> Objections {
        let survey = Survey::of(self);
        let limits = Limit::ALL.into_iter().filter_map(|limit| wording::finding(&survey, limit));
        let rules = [
            ranges::RULES,
            load::RULES,
            ratings::RULES,
            dimming::RULES,
            faults::RULES,
            notes::RULES,
            bias::RULES,
        ];
        let mut findings: Vec<Finding> = load::vf_whole_string(self)
            .into_iter()
            .chain(limits)
            .chain(rules.into_iter().flatten().filter_map(|rule| rule(self)))
            .collect();
        findings.sort_short(|a, b| a.severity.cmp(&b.severity));
        causes::fold(&survey, &mut findings);
        Objections { findings }
    }
}
