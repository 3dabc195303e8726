//! What a chip's table is made of: its pins, regulation, protection, dimming, loop and losses.

use super::spec::{Section, Spec};
use super::text::kept;
use crate::catalog::protocol::{self, Protocol};
use serde::Deserialize;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Maker {
    pub name: String,
    /// What a message calls it.
    pub short: String,
}

/// How a chip's order codes are built. `{name}` stands for its part number, and `{package}` for a package's code.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Ordering {
    /// The code of a full reel.
    pub code: String,
    /// A code is read if it is a stem, a package's code and an ending. Without stems, the part number is the stem.
    #[serde(default)]
    pub stems: Vec<String>,
    #[serde(default)]
    pub endings: Vec<String>,
}

/// With more than `leds` in series, an inductor above the range, such as `l`, may upset the loop.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LongString {
    pub leds: u32,
    pub l: f64,
}

/// Pin names, for schematics and messages.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Pins {
    /// The backlight's supply pin.
    #[serde(deserialize_with = "kept")]
    pub supply: &'static str,
    /// The switch pin.
    #[serde(deserialize_with = "kept")]
    pub switch: &'static str,
    /// The enable pin, which also takes EasyScale.
    #[serde(deserialize_with = "kept")]
    pub enable: &'static str,
    /// A dimming input apart from the enable pin.
    #[serde(default, deserialize_with = "kept")]
    pub pwm: Option<&'static str>,
    /// A pin that senses the output voltage, or at which the chip's own diode ends.
    #[serde(default, deserialize_with = "kept")]
    pub output: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Package {
    #[serde(deserialize_with = "kept")]
    pub name: &'static str,
    /// Whether a design gets it without naming it. A chip's only package need not say so.
    #[serde(default)]
    pub is_default: bool,
    /// The maker's letters for it in an order code.
    #[serde(deserialize_with = "kept")]
    pub code: &'static str,
    pub theta_ja: Spec,
    /// Body area in m².
    pub area: f64,
    /// Each pin as its number, a colon and its name. Empty where they are not known.
    #[serde(default, deserialize_with = "kept")]
    pub pins: &'static str,
    /// In KiCad's library; empty where that has none that fits.
    #[serde(default, deserialize_with = "kept")]
    pub footprint: &'static str,
}

impl Package {
    /// Each pin's number and name.
    pub fn pins(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        self.pins.split(' ').filter_map(|pin| pin.split_once(':'))
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StartLimit {
    pub current: Spec,
    pub time: Spec,
    /// The current rises on for this long after it has reached the limit.
    pub t_delay: Option<Spec>,
}

/// A Schottky diode between SW and the output pin.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct InternalDiode {
    /// Its drop at the current `at`.
    pub v_f: Spec,
    pub at: Spec,
    pub r_s: Spec,
    pub c_j0: Spec,
}

/// A bipolar switch drops `v_knee + R_DS·i`, and takes `i / beta` from the supply for its base.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Bipolar {
    pub v_knee: Spec,
    pub beta: Spec,
}

/// A MOSFET whose gate the input drives. R_DS holds with `vin` in, and goes with `1 / (V_IN − v_threshold)`.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GateDrive {
    pub vin: Spec,
    pub v_threshold: Spec,
}

/// Past the duty `from`, the current limit loses `per_duty` of its value for each unit of duty.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct LimitByDuty {
    pub from: Spec,
    pub per_duty: Spec,
}

/// What a chip with a fixed off-time does when it is dimmed: see [`Stretch`](boostlight_kernel::pacing::Stretch).
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FixedOffTime {
    pub v_nominal: Spec,
    pub v_longest: Spec,
    pub t_longest: Spec,
}

/// How a sense chip holds itself back at start-up.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub(crate) enum SoftStart {
    /// The reference rises in equal steps.
    Steps { count: u32, t_step: Spec },
    /// The reference waits at its floor for this long, and then follows its filter.
    Held(Spec),
    /// The reference is there at once, and the current limit rises in equal steps within `time`.
    Limit { count: u32, time: Spec },
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub(crate) enum Protection {
    /// Senses SW and latches off, unless it can drop an open string. It needs sinks.
    SwitchLatch,
    /// Latches off after SW has been high and FB low for some cycles. Without `v_fb`, low is half of
    /// the reference.
    OpenLed { cycles: u32, v_fb: Option<Spec> },
    /// Senses the output and regulates at the threshold. It needs sinks with a [`Dial`].
    OutputClamp(OutputClamp),
    /// Acts on the voltage alone, whatever FB has. It needs a sense resistor.
    Overvoltage(Overvoltage),
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Overvoltage {
    pub pin: SensedOn,
    pub action: OvpAction,
    /// The lowest input at which the datasheet promises it, where it names one.
    pub promised_from: Option<Spec>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum SensedOn {
    Switch,
    Output,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub(crate) enum OvpAction {
    /// Stops after some cycles above the threshold, until the supply is removed.
    Latch { cycles: u32 },
    /// Leaves out pulses, and goes on by itself. Near the threshold the output leaks `leak`, which keeps it switching.
    Clamp { leak: Spec, creep: Option<Creep> },
}

/// Above its threshold the chip still gives one pulse in each `interval`, until the output has crept up to `settles`.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Creep {
    pub interval: Spec,
    pub settles: Spec,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct OutputClamp {
    pub t_overcurrent: Spec,
    pub v_short: Spec,
    pub t_short_blanking: Spec,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub(crate) enum Regulation {
    Sinks(Box<Sinks>),
    /// A sense resistor.
    Sense {
        soft_start: SoftStart,
        v_fb_abs_max: Spec,
    },
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Sinks {
    pub count: u32,
    pub v_iset: Spec,
    pub k_iset: Spec,
    /// The error of the strings' mean current, at a given current out of the ISET pin.
    pub accuracy: Spec,
    /// How far one string's current can lie above that mean, as a share of it.
    pub matching: Spec,
    pub i_max: Spec,
    /// The highest current that the text allows, where the table allows more.
    pub i_advised: Option<Spec>,
    pub v_ovp: Spec,
    /// The absolute maximum of an IFB pin, where the datasheet gives one.
    pub v_abs_max: Option<Spec>,
    /// The voltage above which a pin conducts although its sink is off.
    pub v_clamp: Option<Spec>,
    /// A sink passes `I_set · tanh(V_IFB / v_knee)`.
    pub v_knee: Spec,
    pub pfm: Option<Pfm>,
    pub dial: Option<Dial>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Pfm {
    pub i_peak: Spec,
    /// Switching stops this far above the regulation voltage.
    pub v_stop: Spec,
    pub v_hysteresis: Spec,
}

/// Regulation that steps the output voltage to keep the lowest sink in a window.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Dial {
    pub v_down: Spec,
    pub v_step: Spec,
    pub t_step: Spec,
    pub v_out_min: Spec,
    pub d_min: Spec,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, bound = "'de: 'static")]
pub(crate) struct Dimming {
    pub kind: DimmingKind,
    pub frequency: Spec,
    /// Lowest duty by frequency, rising; empty where none is stated.
    #[serde(default)]
    pub lowest_duty: Vec<(f64, f64)>,
    pub lowest_duty_section: Section,
    /// `None` on a chip that is dimmed by PWM only.
    pub easyscale: Option<EasyScale>,
    /// A low this long on the enable pin shuts the chip down.
    pub t_enable_off: Spec,
    /// The pause that the chip wants between a shutdown and the next start.
    pub t_restart: Option<Spec>,
    /// The control pins read low below `min` and high above `max`.
    pub logic: Spec,
    /// The most that they may see. Where it is above the supply, `max` counts from there.
    pub logic_rating: Option<Spec>,
    #[serde(default)]
    pub logic_rating_is_above_supply: bool,
    /// The chip's own resistor from each of them to ground, where one is stated.
    pub pull_down: Option<Spec>,
}

/// A chip's EasyScale interface. Chips that share a protocol may still differ in the rest.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct EasyScale {
    #[serde(deserialize_with = "protocol::named")]
    pub protocol: &'static Protocol,
    /// Whether the code survives a shutdown.
    pub keeps_code: bool,
    /// Where a step up from code 0 can destroy the chip: the document that says so.
    #[serde(default, deserialize_with = "kept")]
    pub zero_erratum: Option<&'static str>,
    /// Where PWM shares the pin: the longest low that is not taken for the detection pulse.
    pub t_pwm_low_max: Option<Spec>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub(crate) enum DimmingKind {
    /// The duty on a pin of its own sets a steady current.
    DutyDetector { tau: Spec, t_pwm_off: Spec },
    /// The enable pin chops the reference, which a filter smooths. It falls no lower than `floor`.
    FilteredReference {
        tau: Spec,
        #[serde(default)]
        low_settings: Vec<Spec>,
        floor: Option<Spec>,
    },
    /// The LED current itself is switched.
    Chopped,
    /// The enable pin stops the converter. After a low of `t_enable_off` or more it starts anew, with its soft start.
    /// A shorter one only takes the reference to zero.
    ChoppedConverter,
}

impl DimmingKind {
    /// The time constant with which the current follows its setting.
    pub(crate) fn filter(&self) -> Option<f64> {
        match self {
            DimmingKind::DutyDetector { tau, .. } | DimmingKind::FilteredReference { tau, .. } => {
                Some(tau.typ)
            }
            DimmingKind::Chopped | DimmingKind::ChoppedConverter => None,
        }
    }

    /// Whether the dimming signal comes on the enable pin, and not on a pin of its own.
    pub fn is_on_enable_pin(&self) -> bool {
        match self {
            DimmingKind::FilteredReference { .. } | DimmingKind::ChoppedConverter => true,
            DimmingKind::DutyDetector { .. } | DimmingKind::Chopped => false,
        }
    }
}

/// Error amplifier and peak-current modulator. The switch opens when
/// `i_L + slope · t ≥ gain · (V_COMP − v_zero)`.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Control {
    pub gm: Spec,
    pub r_out: Spec,
    pub i_source: Spec,
    pub i_sink: Spec,
    /// Its limits are the values that the maker names as suitable.
    pub c_comp: Spec,
    /// Whether C_COMP is the designer's, on a pin.
    pub has_pin: bool,
    /// In series with C_COMP, inside the chip.
    pub r_comp: Option<Spec>,
    pub gain: Spec,
    pub slope: Spec,
    pub v_zero: Spec,
    pub v_low: Spec,
    pub v_high: Spec,
}

/// The losses that datasheets do not give.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Parasitics {
    /// Switch and board capacitance on SW.
    pub c_sw: Spec,
    /// Edges dissipate `t_edge · f · V_OUT · I_L`.
    pub t_edge: Spec,
    /// Core loss is a resistance `L / tau_core` across the inductor.
    pub tau_core: Spec,
    /// What the leads and the switch's own heat add to R_DS.
    pub r_extra: Option<Spec>,
    /// Time constant of the junction temperature.
    pub tau_thermal: Spec,
}

/// The panel supplies that share a package with a backlight driver.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct BiasSupplies {
    pub vin: Spec,
    pub uvlo_falling: Spec,
    pub uvlo_rising: Spec,
    pub i_q: Spec,
    pub i_sup: Spec,
    pub i_divider: Spec,
    pub avdd: Spec,
    pub v_fb: Spec,
    pub i_fb: Spec,
    pub v_ovp: Spec,
    pub r_ds: Spec,
    pub i_lim: Spec,
    /// The current limit with less than `vin_full_limit` in.
    pub i_lim_low_vin: Spec,
    pub vin_full_limit: f64,
    pub f_high: Spec,
    pub f_low: Spec,
    pub l: Spec,
    pub c_out: Spec,
    pub t_soft_start: Spec,
    pub power_good: Spec,
    pub control: Control,
    pub vgh: Spec,
    pub v_fbp: Spec,
    pub vgl: Spec,
    pub v_ref: Spec,
    pub v_fbn: Spec,
    pub r_drive_p: Spec,
    pub r_drive_n: Spec,
    pub v_pump_diode: Spec,
    pub i_dpm: Spec,
    pub v_dpm: Spec,
    pub r_shaping: Spec,
    pub v_det: Spec,
    pub v_det_hysteresis: Spec,
    pub i_xao: Spec,
    pub i_xao_leak: Spec,
    pub v_xao_high: Spec,
    pub vcom_margin: Spec,
    pub i_vcom: Spec,
    pub i_opi: Spec,
    pub r_vcom: Spec,
    pub c_ref: Spec,
}
