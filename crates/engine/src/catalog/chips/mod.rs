//! The chips, as data. Code elsewhere asks what a chip can do, never what it is called.

mod blocks;
mod custom;
mod dimming;
mod files;
mod glance;
mod parameters;
mod protection;
mod quick_loop;
mod spec;
mod switch;
mod text;
mod validation;

use crate::catalog::protocol::Protocol;
use crate::support::units::{Unit, fold};
pub use blocks::Pins;
pub(crate) use blocks::*;
use boostlight_kernel::pacing::Stretch;
pub(crate) use custom::{CUSTOM, Entries, SETTLES_ABOVE};
pub use parameters::Parameter;
use serde::Deserialize;
pub use spec::Basis;
pub(crate) use spec::{BLANK, Column, Origin, Section, Spec};
use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use text::kept;
pub(crate) use validation::VALIDATED;

/// One backlight driver. Its copies share their data, which is freed with the last of them.
#[derive(Clone, Debug)]
pub struct Chip(Arc<ChipData>);

/// What a chip's file holds. It has no public name, and no public fields.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ChipData {
    /// Not the name that was entered for a custom chip: see [`Chip::part_number`].
    #[serde(deserialize_with = "kept")]
    pub(crate) name: &'static str,
    #[serde(deserialize_with = "kept")]
    pub(crate) summary: &'static str,
    /// Chips are listed from the lowest rank up.
    #[serde(default)]
    rank: u32,
    pub(crate) maker: Maker,
    #[serde(deserialize_with = "kept")]
    pub(crate) datasheet: &'static str,
    ordering: Ordering,
    /// The datasheet's heading for each topic.
    #[serde(default)]
    sections: BTreeMap<Section, String>,
    /// The document and heading for each topic that another document covers.
    #[serde(default)]
    elsewhere: BTreeMap<Section, String>,
    /// Where the datasheet disagrees with itself, and what is used.
    #[serde(default, deserialize_with = "kept")]
    conflicts: Vec<(&'static str, &'static str)>,
    /// Whether the datasheet numbers its equations 1 to 7 as SLVSC26 does.
    pub(crate) numbers_equations: bool,
    /// Whether its equation for the ripple current counts the diode's drop.
    pub(crate) ripple_counts_diode: bool,
    pub(crate) for_new_designs: bool,
    /// Whether it is qualified for cars. Advice keeps to that grade.
    #[serde(default)]
    pub(crate) is_automotive: bool,
    /// What was typed in for a custom chip.
    #[serde(skip)]
    entries: Option<Entries>,
    pub(crate) pins: Pins,
    /// The first is the default.
    pub(crate) packages: Vec<Package>,
    pub(crate) vin: Spec,
    pub(crate) uvlo: Spec,
    pub(crate) uvlo_hysteresis: Spec,
    /// Where the datasheet bounds the rising threshold itself.
    pub(crate) uvlo_rising: Option<Spec>,
    pub(crate) i_q: Spec,
    /// Where I_Q is stated without switching: what the supply charges for each pulse.
    pub(crate) c_gate: Option<Spec>,
    pub(crate) f_sw: Spec,
    /// `None` on a chip with a clock.
    pub(crate) fixed_off_time: Option<FixedOffTime>,
    /// Assumed, and then no limit, where the datasheet states none.
    pub(crate) d_max: Spec,
    pub(crate) t_on_min: Spec,
    pub(crate) r_ds: Spec,
    /// On-resistance with 3 V in, where the input drives the gate.
    pub(crate) r_ds_3v: Option<Spec>,
    pub(crate) gate_drive: Option<GateDrive>,
    pub(crate) bipolar: Option<Bipolar>,
    /// `None` where the diode is a part of its own.
    pub(crate) diode: Option<InternalDiode>,
    pub(crate) i_lim: Spec,
    /// The lowest current limit against the junction temperature, where it falls.
    #[serde(default)]
    pub(crate) i_lim_when_hot: Vec<(f64, f64)>,
    pub(crate) i_lim_by_duty: Option<LimitByDuty>,
    pub(crate) start_limit: Option<StartLimit>,
    pub(crate) v_ovp: Spec,
    /// The recommended highest voltage where the threshold is sensed, if the datasheet gives one.
    pub(crate) v_out: Option<Spec>,
    /// The absolute maximum of the switch pin, where the datasheet gives one.
    pub(crate) v_sw_abs_max: Option<Spec>,
    pub(crate) protection: Protection,
    /// The voltage held across the lowest sink, or across the sense resistor.
    pub(crate) v_reg: Spec,
    pub(crate) regulation: Regulation,
    pub(crate) dimming: Dimming,
    pub(crate) l: Spec,
    pub(crate) long_string: Option<LongString>,
    pub(crate) c_out: Spec,
    /// The default of `cout`; part of the design format.
    pub(crate) c_out_default: f64,
    /// The input capacitor that the maker names, where that is more than the usual one. It is the default of `cin`.
    pub(crate) c_in: Option<Spec>,
    /// The default of `diode`, where the usual one is too weak or too large for the chip; part of the design format.
    #[serde(default, deserialize_with = "kept")]
    pub(crate) usual_diode: Option<&'static str>,
    pub(crate) t_a: Spec,
    pub(crate) t_j: Spec,
    pub(crate) t_shutdown: Spec,
    pub(crate) t_hysteresis: Spec,
    /// From enable until the error amplifier starts.
    pub(crate) t_start: Spec,
    /// A file that leaves it out gets [`Control::quick`].
    #[serde(default)]
    pub(crate) control: Control,
    pub(crate) parasitics: Parasitics,
    pub(crate) bias: Option<Box<BiasSupplies>>,
}

#[doc(hidden)]
impl std::ops::Deref for Chip {
    type Target = ChipData;

    fn deref(&self) -> &ChipData {
        &self.0
    }
}

impl PartialEq for Chip {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.entries == other.entries
    }
}

impl Chip {
    pub(crate) fn new(data: ChipData) -> Chip {
        Chip(Arc::new(data))
    }

    /// Every chip that is built in.
    pub fn all() -> &'static [&'static Chip] {
        static ALL: LazyLock<Vec<&Chip>> = LazyLock::new(|| files::BUILT_IN.iter().collect());
        &ALL
    }

    /// Finds a chip by its part number, in any letter case.
    pub fn named(name: &str) -> Option<&'static Chip> {
        files::BUILT_IN.iter().find(|chip| chip.name.eq_ignore_ascii_case(name.trim()))
    }

    /// The chip as the released functions return it that promise `'static`. A custom chip is then never freed,
    /// so nothing in the engine, the command or the page calls those.
    pub(crate) fn kept_for_good(&self) -> &'static Chip {
        static KEPT: Mutex<Vec<&Chip>> = Mutex::new(Vec::new());
        Chip::named(self.name).unwrap_or_else(|| {
            let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
            kept.iter().copied().find(|&known| known == self).unwrap_or_else(|| {
                let chip = Box::leak(Box::new(self.clone()));
                kept.push(chip);
                chip
            })
        })
    }

    /// The chip and package of a full order code.
    pub(crate) fn ordered_as(code: &str) -> Option<(&'static Chip, &'static Package)> {
        let code = fold(code);
        let reads = |chip: &'static Chip| {
            let Ordering { stems, endings, .. } = &chip.ordering;
            let stems = stems.iter().map(String::as_str).chain(stems.is_empty().then_some(chip.name));
            let mut beginnings =
                stems.flat_map(|stem| chip.packages.iter().map(move |package| (stem, package)));
            let (_, package) = beginnings.find(|(stem, package)| {
                let rest = code.strip_prefix(&fold(&format!("{stem}{}", package.code)));
                rest.is_some_and(|rest| endings.iter().any(|ending| fold(ending) == rest))
            })?;
            Some((chip, package))
        };
        files::BUILT_IN.iter().find_map(reads)
    }

    /// The code under which a full reel of it is ordered.
    pub(crate) fn order_code(&self, package: &Package) -> String {
        self.ordering.code.replace("{package}", package.code).replace("{name}", self.part_number())
    }

    /// The part number, which for a custom chip is the one that was entered.
    pub fn part_number(&self) -> &str {
        self.entries.as_ref().and_then(|entries| entries.name.as_deref()).unwrap_or(self.name)
    }

    /// As [`part_number`](Chip::part_number), at the price that a custom chip is never freed.
    pub fn name(&self) -> &'static str {
        self.kept_for_good().part_number()
    }

    /// Who makes it. Empty for a custom chip.
    pub fn maker(&self) -> &str {
        &self.maker.name
    }

    /// The maker to which advice keeps. For a custom chip it is that of its original, or else of the first chips.
    pub(crate) fn home_maker(&self) -> &'static str {
        Chip::named(self.name).or(self.original()).unwrap_or(Chip::all()[0]).maker()
    }

    /// Whether it was typed in with `chip=custom`.
    pub fn is_custom(&self) -> bool {
        self.entries.is_some()
    }

    /// The built-in chip that a custom one is a copy of.
    pub(crate) fn original(&self) -> Option<&'static Chip> {
        self.entries.as_ref()?.like
    }

    /// A copy with some values changed, to try them.
    pub(crate) fn changed(&self, change: impl FnOnce(&mut ChipData)) -> Chip {
        let mut data = ChipData::clone(self);
        change(&mut data);
        Chip::new(data)
    }

    /// Its heading in a list of chips.
    pub(crate) fn family(&self) -> &'static str {
        Chip::named(self.name).map_or("Any other", |chip| &chip.maker.name)
    }

    /// The value of the `chip` key.
    pub(crate) fn key_word(&self) -> &'static str {
        if self.is_custom() { CUSTOM } else { self.name }
    }

    /// What sets it apart, in a few words.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// The names of its pins.
    pub fn pins(&self) -> Pins {
        self.pins
    }

    /// The number of current sinks; none on a chip with a sense resistor.
    pub fn sink_count(&self) -> u32 {
        self.sinks().map_or(0, |sinks| sinks.count)
    }

    /// Whether it needs a compensation capacitor.
    pub fn has_comp_pin(&self) -> bool {
        self.control.has_pin
    }

    /// Its EasyScale format, if it has that interface.
    pub fn protocol(&self) -> Option<&'static Protocol> {
        self.dimming.easyscale.map(|easyscale| easyscale.protocol)
    }

    /// Whether the loss model was fitted to measurements of this chip.
    pub fn has_bench_data(&self) -> bool {
        self.parasitics.t_edge.basis() == Basis::Fitted
    }

    /// Where the datasheet contradicts itself, and the reading that is used.
    pub fn conflicts(&self) -> &'static [(&'static str, &'static str)] {
        Chip::named(self.name).map_or(&[], |chip| &chip.conflicts)
    }

    /// The document that warns of a step up from EasyScale code 0, if one does.
    pub(crate) fn zero_erratum(&self) -> Option<&'static str> {
        self.dimming.easyscale?.zero_erratum
    }

    /// The lowest code from which a step up is safe. The erratum holds with less than 10 mV on FB.
    pub(crate) fn lowest_safe_code(&self) -> u16 {
        let Some(protocol) = self.protocol().filter(|_| self.zero_erratum().is_some()) else { return 0 };
        (0..=protocol.top_code()).find(|&code| protocol.share(code) * self.v_reg.typ >= 0.01).unwrap_or(0)
    }

    pub(crate) fn sinks(&self) -> Option<&Sinks> {
        match &self.regulation {
            Regulation::Sinks(sinks) => Some(sinks),
            Regulation::Sense { .. } => None,
        }
    }

    /// The absolute maximum of the IFB pins, or of FB.
    pub(crate) fn pin_rating(&self) -> Option<f64> {
        match &self.regulation {
            Regulation::Sinks(sinks) => Some(sinks.v_abs_max?.max),
            Regulation::Sense { v_fb_abs_max, .. } => {
                Some(v_fb_abs_max.max).filter(|volts| volts.is_finite())
            }
        }
    }

    pub(crate) fn dial(&self) -> Option<&Dial> {
        self.sinks()?.dial.as_ref()
    }

    pub(crate) fn bias_supplies(&self) -> Option<&BiasSupplies> {
        self.bias.as_deref()
    }

    /// What a board needs for it beyond the usual parts, as a clause after "needs".
    pub(crate) fn further_needs(&self) -> Option<String> {
        let (vin, volts) = (self.bias_supplies()?.vin, |volts| Unit::Volt.show_short(volts));
        Some(format!(
            "a second supply of {} to {}, and the parts of its AVDD converter",
            volts(vin.min),
            volts(vin.max)
        ))
    }

    /// The typical input at which the lockout ends.
    pub(crate) fn starting_voltage(&self) -> f64 {
        self.uvlo.typ + self.uvlo_hysteresis.typ
    }

    /// The datasheet and its heading for a topic.
    pub(crate) fn cite(&self, section: Section) -> String {
        let own = self.sections.get(&section).map(|heading| format!("{} {heading}", self.datasheet));
        own.or_else(|| self.elsewhere.get(&section).cloned()).unwrap_or_else(|| self.datasheet.into())
    }

    pub(crate) fn source(&self, spec: &Spec) -> String {
        match spec.origin {
            Origin::Section(section) | Origin::Partly(section, ..) => self.cite(section),
            Origin::Remark(section, remark) | Origin::Derived(section, remark) => {
                format!("{}; {remark}", self.cite(section))
            }
            Origin::Fitted(text) | Origin::Assumed(text) => text.into(),
            Origin::Entered(_) => "as entered".into(),
        }
    }

    pub(crate) fn stretch(&self) -> Option<Stretch> {
        let FixedOffTime { v_nominal, v_longest, t_longest } = self.fixed_off_time.as_ref()?;
        Some(Stretch { v_nominal: v_nominal.typ, v_longest: v_longest.typ, t_longest: t_longest.typ })
    }

    /// Typical full-scale current of one string times the setting resistor.
    pub(crate) fn volts_per_string(&self, strings: u32) -> f64 {
        match self.sinks() {
            Some(sinks) => sinks.v_iset.typ * sinks.k_iset.typ,
            None => self.v_reg.typ / f64::from(strings),
        }
    }

    /// The least and the greatest full-scale current, as multiples of the typical one. The sinks'
    /// accuracy is stated at a fixed I_ISET, so the limits of V_ISET add to it.
    pub(crate) fn current_limits(&self) -> (f64, f64) {
        match self.sinks() {
            Some(Sinks { v_iset, accuracy, .. }) => (
                v_iset.min / v_iset.typ * (1.0 + accuracy.min),
                v_iset.max / v_iset.typ * (1.0 + accuracy.max),
            ),
            None => (self.v_reg.low() / self.v_reg.typ, self.v_reg.high() / self.v_reg.typ),
        }
    }
}
