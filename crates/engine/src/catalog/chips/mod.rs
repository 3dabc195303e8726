//! The chips, as data. Code elsewhere asks what a chip can do, never what it is called.

mod blocks;
mod custom;
mod parameters;
mod spec;
mod tps61160;
mod tps61165;
mod tps61169;
mod tps6116x;
mod tps65142;
mod validation;

use crate::catalog::protocol::Protocol;
use crate::support::units::fold;
pub use blocks::Pins;
pub(crate) use blocks::*;
use boostlight_kernel::pacing::Stretch;
pub(crate) use custom::{CUSTOM, Entries};
pub use parameters::Parameter;
pub use spec::Basis;
pub(crate) use spec::{BLANK, Origin, Section, Spec};
pub(crate) use validation::VALIDATED;

static CHIPS: [&Chip; 9] = [
    &tps6116x::TPS61162A,
    &tps6116x::TPS61163A,
    &tps6116x::TPS61162D,
    &tps61165::TPS61165,
    &tps61165::TPS61165_Q1,
    &tps65142::TPS65142,
    &tps61169::TPS61169,
    &tps61160::TPS61160,
    &tps61160::TPS61161,
];

/// One backlight driver.
#[derive(Clone, Debug)]
pub struct Chip {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) datasheet: &'static str,
    pub(crate) sections: &'static [(Section, &'static str)],
    /// Where the datasheet disagrees with itself, and what is used.
    pub(crate) conflicts: &'static [(&'static str, &'static str)],
    /// Whether the datasheet numbers its equations 1 to 7 as SLVSC26 does.
    pub(crate) numbers_equations: bool,
    /// Whether its equation for the ripple current counts the diode's drop.
    pub(crate) ripple_counts_diode: bool,
    pub(crate) for_new_designs: bool,
    /// Whether its values were typed in, and not compiled in.
    pub(crate) is_custom: bool,
    pub(crate) pins: Pins,
    /// The first is the default.
    pub(crate) packages: &'static [Package],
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
    pub(crate) i_lim: Spec,
    /// The lowest current limit against the junction temperature, where it falls.
    pub(crate) i_lim_when_hot: &'static [(f64, f64)],
    pub(crate) start_limit: Option<StartLimit>,
    pub(crate) v_ovp: Spec,
    /// The absolute maximum of the switch pin, where the datasheet gives one.
    pub(crate) v_sw_abs_max: Option<Spec>,
    pub(crate) protection: Protection,
    /// The voltage held across the lowest sink, or across the sense resistor.
    pub(crate) v_reg: Spec,
    pub(crate) regulation: Regulation,
    pub(crate) dimming: Dimming,
    pub(crate) l: Spec,
    /// With more LEDs in series than this, an inductor above the range may upset the loop.
    pub(crate) long_string: Option<u32>,
    pub(crate) c_out: Spec,
    /// The default of `cout`; part of the design format.
    pub(crate) c_out_default: f64,
    pub(crate) t_a: Spec,
    pub(crate) t_j: Spec,
    pub(crate) t_shutdown: Spec,
    pub(crate) t_hysteresis: Spec,
    /// From enable until the error amplifier starts.
    pub(crate) t_start: Spec,
    pub(crate) control: Control,
    pub(crate) parasitics: Parasitics,
    pub(crate) bias: Option<&'static BiasSupplies>,
}

impl PartialEq for Chip {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Chip {
    /// Every chip that is built in.
    pub fn all() -> &'static [&'static Chip] {
        &CHIPS
    }

    /// Finds a chip by its part number, in any letter case.
    pub fn named(name: &str) -> Option<&'static Chip> {
        CHIPS.into_iter().find(|chip| chip.name.eq_ignore_ascii_case(name.trim()))
    }

    /// The chip and package of a full order code, such as `TPS61165DBVR` or `TPS61165TDBVRQ1`.
    pub(crate) fn ordered_as(code: &str) -> Option<(&'static Chip, &'static Package)> {
        let code = fold(code);
        let reads = |chip: &'static Chip| {
            let name = fold(chip.name);
            // An automotive code has a letter for its temperature range, and its Q1 at the very end.
            let rest = match name.strip_suffix("q1") {
                Some(stem) => code.strip_prefix(stem)?.strip_suffix("q1")?.trim_start_matches(['t', 'q']),
                None => code.strip_prefix(&name)?,
            };
            let is_packed = |package: &&Package| {
                rest.strip_prefix(&fold(package.code))
                    .is_some_and(|reel| ["", "r", "t", "rg4", "tg4"].contains(&reel))
            };
            Some((chip, chip.packages.iter().find(is_packed)?))
        };
        CHIPS.into_iter().find_map(reads)
    }

    /// The code under which a full reel of it is ordered.
    pub(crate) fn order_code(&self, package: &Package) -> String {
        match self.name.strip_suffix("-Q1") {
            _ if self.is_custom => self.name.into(),
            Some(stem) => format!("{stem}T{}RQ1", package.code),
            None => format!("{}{}R", self.name, package.code),
        }
    }

    /// The part number: `TPS61163A`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether it was typed in with `chip=custom`.
    pub fn is_custom(&self) -> bool {
        self.is_custom
    }

    /// Its heading in a list of chips.
    pub(crate) fn family(&self) -> &'static str {
        match self.regulation {
            _ if self.is_custom => "Another maker's",
            Regulation::Sinks(_) => "A current sink for each string",
            Regulation::Sense { .. } => "One sense resistor, for one cathode",
        }
    }

    /// The value of the `chip` key.
    pub(crate) fn key_word(&self) -> &'static str {
        if self.is_custom { CUSTOM } else { self.name }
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
        self.conflicts
    }

    /// The document that warns of a step up from EasyScale code 0, if one does.
    pub(crate) fn zero_erratum(&self) -> Option<&'static str> {
        self.dimming.easyscale?.zero_erratum
    }

    pub(crate) fn sinks(&self) -> Option<&'static Sinks> {
        match self.regulation {
            Regulation::Sinks(sinks) => Some(sinks),
            Regulation::Sense { .. } => None,
        }
    }

    /// The absolute maximum of the IFB pins, or of FB.
    pub(crate) fn pin_rating(&self) -> Option<f64> {
        match self.regulation {
            Regulation::Sinks(sinks) => Some(sinks.v_abs_max?.max),
            Regulation::Sense { v_fb_abs_max, .. } => {
                Some(v_fb_abs_max.max).filter(|volts| volts.is_finite())
            }
        }
    }

    pub(crate) fn dial(&self) -> Option<&'static Dial> {
        self.sinks()?.dial.as_ref()
    }

    /// Whether the datasheet leaves a shorted output to a fuse at the input.
    pub(crate) fn needs_fuse(&self) -> bool {
        match self.protection {
            Protection::OutputClamp(_) => true,
            Protection::SwitchLatch | Protection::OpenLed { .. } => false,
        }
    }

    pub(crate) fn senses_switch_node(&self) -> bool {
        match self.protection {
            Protection::SwitchLatch | Protection::OpenLed { .. } => true,
            Protection::OutputClamp(_) => false,
        }
    }

    /// The typical input at which the lockout ends.
    pub(crate) fn starting_voltage(&self) -> f64 {
        self.uvlo.typ + self.uvlo_hysteresis.typ
    }

    /// The datasheet and its heading for a topic.
    pub(crate) fn cite(&self, section: Section) -> String {
        match self.sections.iter().find(|(known, _)| *known == section) {
            // A heading that names its own document stands alone.
            Some((_, heading)) if heading.starts_with("SLV") => (*heading).into(),
            Some((_, heading)) => format!("{} {heading}", self.datasheet),
            None => self.datasheet.into(),
        }
    }

    pub(crate) fn source(&self, spec: &Spec) -> String {
        match spec.origin {
            Origin::Section(section) => self.cite(section),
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

    /// What driving the switch takes from the supply, beyond I_Q.
    #[inline]
    pub(crate) fn gate_current(&self, vin: f64, period: f64) -> f64 {
        self.c_gate.map_or(0.0, |c_gate| c_gate.typ * vin / period)
    }

    /// The share of full scale that the lowest duty still gives.
    pub(crate) fn dimming_floor(&self) -> f64 {
        match self.dimming.kind {
            DimmingKind::FilteredReference { floor: Some(floor), .. } => floor.typ / self.v_reg.typ,
            _ => 0.0,
        }
    }

    /// The share of full scale at a PWM duty, while the chip is enabled.
    pub(crate) fn share_at_duty(&self, duty: f64) -> f64 {
        duty + self.dimming_floor() * (1.0 - duty)
    }

    /// The share of the current limit that is left at a junction temperature, in steps of one degree.
    /// The table holds as long as the curve lies above its minimum. Past its end the curve runs straight on.
    #[inline]
    pub(crate) fn limit_left_at(&self, celsius: f64) -> f64 {
        let (curve, celsius) = (self.i_lim_when_hot, celsius.ceil().min(self.t_shutdown.typ));
        let piece = curve.windows(2).find(|pair| celsius <= pair[1].0).or(curve.windows(2).last());
        let Some(&[(t0, i0), (t1, i1)]) = piece else { return 1.0 };
        ((i0 + (i1 - i0) * (celsius - t0) / (t1 - t0)) / self.i_lim.low()).min(1.0)
    }

    /// Typical on-resistance: linear between the 3 V and 3.6 V values, level above.
    pub(crate) fn r_ds_at(&self, vin: f64) -> f64 {
        let share = ((3.6 - vin) / 0.6).clamp(0.0, 2.0);
        self.r_ds.typ + self.r_ds_3v.map_or(0.0, |low| (low.typ - self.r_ds.typ) * share)
    }

    /// The highest on-resistance that is published for this input.
    pub(crate) fn r_ds_worst(&self, vin: f64) -> f64 {
        let low_vin = self.r_ds_3v.filter(|_| vin < 3.6).map_or(0.0, |low| low.max);
        self.r_ds_at(vin).max(self.r_ds.high()).max(low_vin)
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
