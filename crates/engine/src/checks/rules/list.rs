//! The design rules. Each is defined in one place, in the file of its subject.

use super::definition::{Definition, Limit};
use super::{
    avdd, capacitors, chip, clamp, current, dimming, enable, faults, inductor, leds, peak, plugging, pumps,
    ratings, senses, sequence, starting, supply, supply_current, wiring,
};

macro_rules! rules {
    ($($rule:ident = $definition:path,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Rule { $($rule,)* }

        static DEFINITIONS: &[(Rule, Definition)] = &[$((Rule::$rule, $definition),)*];

        /// Every design rule, with what it checks.
        pub const RULES: &[(&str, &str)] = &[$(($definition.name, $definition.explanation),)*];
    };
}

// Findings that are equally grave come in this order.
rules! {
    WiringOpenPin = wiring::OPEN_PIN,
    WiringWrongNet = wiring::WRONG_NET,
    WiringReversed = wiring::REVERSED,
    WiringMissingPart = wiring::MISSING_PART,
    WiringUnreadable = wiring::UNREADABLE,
    WiringPackage = wiring::PACKAGE,
    WiringPartNumber = wiring::PART_NUMBER,
    VfWholeString = leds::VF_WHOLE_STRING,
    DiodeKind = ratings::DIODE_KIND,
    VinAboveLeds = supply::VIN_ABOVE_LEDS,
    ShutdownPath = supply::SHUTDOWN_PATH,
    OvpHeadroom = leds::OVP_HEADROOM,
    OutputRange = leds::OUTPUT_RANGE,
    StartOvershoot = starting::START_OVERSHOOT,
    ClampVoltage = clamp::CLAMP_VOLTAGE,
    PeakCurrent = peak::PEAK_CURRENT,
    InductorSaturation = peak::INDUCTOR_SATURATION,
    InductorHeating = peak::INDUCTOR_HEATING,
    Subharmonic = inductor::SUBHARMONIC,
    MaxDuty = supply::MAX_DUTY,
    StartStall = starting::START_STALL,
    MinDuty = supply::MIN_DUTY,
    MinOutputVoltage = supply::MIN_OUTPUT_VOLTAGE,
    StringMismatch = leds::STRING_MISMATCH,
    OutputRipple = capacitors::OUTPUT_RIPPLE,
    DiodeCurrent = ratings::DIODE_CURRENT,
    DiodePeak = ratings::DIODE_PEAK,
    LedRating = current::LED_RATING,
    PanelCurrent = current::PANEL_CURRENT,
    ResistorPower = current::RESISTOR_POWER,
    JunctionTemperature = chip::JUNCTION_TEMPERATURE,
    SupplyCurrent = supply_current::SUPPLY_CURRENT,
    VinRange = supply::VIN_RANGE,
    StringCount = leds::STRING_COUNT,
    LedCurrent = current::LED_CURRENT,
    InductorRange = inductor::INDUCTOR_RANGE,
    InductorStability = inductor::INDUCTOR_STABILITY,
    CapacitorRange = capacitors::CAPACITOR_RANGE,
    CompRange = capacitors::COMP_RANGE,
    CapacitorVoltage = ratings::CAPACITOR_VOLTAGE,
    DiodeVoltage = ratings::DIODE_VOLTAGE,
    AmbientRange = chip::AMBIENT_RANGE,
    ConnectorVoltage = leds::CONNECTOR_VOLTAGE,
    InductorHeight = inductor::INDUCTOR_HEIGHT,
    CapacitorDielectric = capacitors::CAPACITOR_DIELECTRIC,
    InputCapacitor = capacitors::INPUT_CAPACITOR,
    UncheckedRatings = ratings::UNCHECKED_RATINGS,
    UncheckedChip = chip::UNCHECKED_CHIP,
    PwmFrequency = dimming::PWM_FREQUENCY,
    PwmEntersEasyscale = dimming::PWM_ENTERS_EASYSCALE,
    PwmShutdown = dimming::PWM_SHUTDOWN,
    PwmBrightness = starting::PWM_BRIGHTNESS,
    DimmingMethod = dimming::DIMMING_METHOD,
    DimmingRatio = dimming::DIMMING_RATIO,
    DimmingFloor = dimming::DIMMING_FLOOR,
    EasyscaleFromZero = dimming::EASYSCALE_FROM_ZERO,
    EnableLevel = enable::ENABLE_LEVEL,
    EnableAtReset = enable::ENABLE_AT_RESET,
    OpenProtection = clamp::OPEN_PROTECTION,
    ClampPower = clamp::CLAMP_POWER,
    ClampCurrent = clamp::CLAMP_CURRENT,
    FaultVoltage = faults::FAULT_VOLTAGE,
    FaultCurrent = faults::FAULT_CURRENT,
    FaultSaturation = faults::FAULT_SATURATION,
    HotPlug = plugging::HOT_PLUG,
    ShortedLed = plugging::SHORTED_LED,
    AudibleRipple = senses::AUDIBLE_RIPPLE,
    Flicker = senses::FLICKER,
    InductorMargin = peak::INDUCTOR_MARGIN,
    DiscontinuousConduction = peak::DISCONTINUOUS_CONDUCTION,
    CapacitorDerating = capacitors::CAPACITOR_DERATING,
    SenseResistorPower = current::SENSE_RESISTOR_POWER,
    CurrentSharing = current::CURRENT_SHARING,
    UnusedPins = leds::UNUSED_PINS,
    Lifecycle = chip::LIFECYCLE,
    BiasRequired = avdd::BIAS_REQUIRED,
    BiasVinRange = avdd::BIAS_VIN_RANGE,
    AvddRange = avdd::AVDD_RANGE,
    AvddPeakCurrent = avdd::AVDD_PEAK_CURRENT,
    AvddInductorRange = avdd::AVDD_INDUCTOR_RANGE,
    AvddInductorSaturation = avdd::AVDD_INDUCTOR_SATURATION,
    AvddCapacitorRange = avdd::AVDD_CAPACITOR_RANGE,
    VghRange = pumps::VGH_RANGE,
    VglRange = pumps::VGL_RANGE,
    VghReach = pumps::VGH_REACH,
    VglReach = pumps::VGL_REACH,
    PumpStages = pumps::PUMP_STAGES,
    PumpRipple = pumps::PUMP_RIPPLE,
    VcomRange = pumps::VCOM_RANGE,
    VcomLoad = pumps::VCOM_LOAD,
    ResetThreshold = sequence::RESET_THRESHOLD,
    XaoPullUp = sequence::XAO_PULL_UP,
    VinBeforeVbat = sequence::VIN_BEFORE_VBAT,
    VdpmDelay = sequence::VDPM_DELAY,
}

impl Rule {
    pub fn all() -> impl Iterator<Item = Rule> {
        DEFINITIONS.iter().map(|(rule, _)| *rule)
    }

    /// The rules that guard a limit, each with it.
    pub fn limits() -> impl Iterator<Item = (Rule, &'static Limit)> {
        Rule::all().filter_map(|rule| Some((rule, rule.limit()?)))
    }

    pub fn definition(self) -> &'static Definition {
        &DEFINITIONS[self as usize].1
    }

    pub fn name(self) -> &'static str {
        self.definition().name
    }

    pub fn limit(self) -> Option<&'static Limit> {
        self.definition().limit.as_ref()
    }
}

/// What people call a rule of a design or of a capture: `Highest duty` for `max-duty`. A name that is
/// no rule's comes back as it is.
pub fn rule_title(rule: &str) -> &str {
    let of_design = Rule::all().find(|known| known.name() == rule).map(|known| known.definition().title);
    of_design.or_else(|| crate::easyscale::rules::title(rule)).unwrap_or(rule)
}
