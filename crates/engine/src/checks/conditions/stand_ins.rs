//! Conditions on values for which an assumed one stands in. Each is moved toward the worst that is plausible, until a rule
//! objects. All the plausible values are assumed.

use super::Condition;
use super::chip::is_unsaid;
use super::trial::Trial;
use crate::checks::rules::Rule;
use crate::circuit::{Circuit, Derating, USUAL_VF, board, point};
use crate::design::{Key, Value};
use crate::support::units::{Unit::*, round_digits, round_up};

/// How far a limit of V_F may lie from the typical value.
const VF_SPREAD: f64 = 0.1;

struct StandIn {
    key: Key,
    /// The value that stands in, and the worst plausible one. `None` where the value is known.
    range: fn(&Circuit) -> Option<(f64, f64)>,
    set: fn(&mut Circuit, f64),
    /// The rules without a limit that it can upset.
    rules: &'static [Rule],
    wording: fn(&Circuit, f64) -> String,
}

/// Whether a limit of V_F is left open, of the LEDs or of the panel.
fn is_open(c: &Circuit, key: Key) -> bool {
    match c.design().get(Key::PanelV) {
        Some(Value::Spread(volts)) => if key == Key::VfMax { volts.most } else { volts.least }.is_none(),
        _ => !c.design().has(key),
    }
}

fn voltage_wording(c: &Circuit, vf: f64, side: &str) -> String {
    match c.design().is_panel() {
        true => {
            let tenths = 10.0 * vf * f64::from(c.series);
            let safe = if side == "less" { (tenths + 1e-9).floor() } else { (tenths - 1e-9).ceil() };
            format!("the panel needs {} or {side}", Volt.show(0.1 * safe))
        }
        false => format!("each LED's V_F is {} or {side}", Volt.show(vf)),
    }
}

const STAND_INS: &[StandIn] = &[
    StandIn {
        key: Key::COutDerate,
        // The capacitance that is left. With the case unknown, it may be a 0603's.
        range: |c| {
            let left = c.capacitance_left(point::output_voltage(c));
            let least = if c.value(Key::COutSize).is_some() { 0.6 * left } else { 0.25 * left };
            c.is_assumed(Key::COutDerate).then_some((c.c_out * left, c.c_out * least.max(0.1)))
        },
        set: |c, farads| c.derating = Derating::Fixed(1.0 - farads / c.c_out),
        rules: &[Rule::FaultVoltage],
        wording: |c, farads| {
            let volts = Volt.show(point::output_voltage(c));
            format!("{} keeps {} or more under a bias of {volts}", c.designator("C2"), Farad.show(farads))
        },
    },
    StandIn {
        key: Key::Dcr,
        // Nine in ten of the library's inductors have less than 60 mΩ for each µH.
        range: |c| c.is_assumed(Key::Dcr).then_some((c.dcr, (6e4 * c.l).max(2.0 * c.dcr))),
        set: |c, ohms| c.dcr = ohms,
        rules: &[],
        wording: |c, ohms| format!("{}'s DCR is {} or less", c.designator("L1"), Ohm.show(ohms)),
    },
    StandIn {
        key: Key::VfMax,
        range: |c| is_open(c, Key::VfMax).then_some((c.vf_max, (1.0 + VF_SPREAD) * c.vf)),
        set: |c, volts| c.vf_max = volts,
        rules: &[],
        wording: |c, volts| voltage_wording(c, volts, "less"),
    },
    StandIn {
        key: Key::VfMin,
        range: |c| is_open(c, Key::VfMin).then_some((c.vf_min, (1.0 - VF_SPREAD) * c.vf)),
        set: |c, volts| c.vf_min = volts,
        rules: &[],
        wording: |c, volts| voltage_wording(c, volts, "more"),
    },
    StandIn {
        key: Key::VfTc,
        // White LEDs drift by 2 to 4 mV/°C for each die.
        range: |c| (!c.design().has(Key::VfTc)).then_some((0.0, 4e-3 * (c.vf / USUAL_VF).round().max(1.0))),
        set: |c, drift| c.vf_tc = -drift,
        rules: &[],
        wording: |c, drift| {
            let mut never_cold = c.clone();
            (never_cold.vf_tc, never_cold.ta_min) = (-4e-3, 25.0);
            let (verb, when) = match Trial::of(c, &[]).passes(&never_cold, &[]) {
                true => ("rises", "in the cold"),
                false => ("drifts", "with the temperature"),
            };
            format!("V_F {verb} by no more than {} {when}", VoltPerCelsius.show_short(drift))
        },
    },
    StandIn {
        key: Key::TaMin,
        range: |c| c.is_assumed(Key::TaMin).then_some((c.ta_min, -40.0)),
        set: |c, celsius| c.ta_min = celsius,
        rules: &[],
        wording: |_, celsius| {
            format!("the coldest start is at {} or above", Celsius.show_short(celsius.ceil()))
        },
    },
    StandIn {
        key: Key::Ta,
        // The top of the commercial range.
        range: |c| c.is_assumed(Key::Ta).then_some((c.ta, 70.0)),
        set: |c, celsius| c.ta = celsius,
        rules: &[],
        wording: |_, celsius| {
            format!("the ambient stays at {} or below", Celsius.show_short(celsius.floor()))
        },
    },
    StandIn {
        key: Key::Ballast,
        // The mismatch of strings on one resistor, which the limits of V_F would settle and a ballast allows.
        range: |c| {
            c.shared_mismatch.map(|none| (none, board::widest_mismatch(c))).filter(|range| range.1 > 0.0)
        },
        set: |c, volts| c.shared_mismatch = Some(volts),
        rules: &[],
        wording: |_, volts| format!("the strings match within {}", Volt.show(volts)),
    },
    StandIn {
        key: Key::ChipRds,
        // This and the next two reach as far as the built-in chips' values do.
        range: |c| is_unsaid(c, Key::ChipRds).then_some((c.chip.r_ds.high(), 2.0)),
        set: |c, ohms| c.chip = c.chip.changed(|chip| chip.r_ds.max = ohms),
        rules: &[],
        wording: |c, ohms| format!("{}'s switch has {} or less", c.designator("U1"), Ohm.show(ohms)),
    },
    StandIn {
        key: Key::ChipIq,
        range: |c| is_unsaid(c, Key::ChipIq).then_some((c.chip.i_q.high(), 5e-3)),
        set: |c, amps| c.chip = c.chip.changed(|chip| chip.i_q.max = amps),
        rules: &[],
        wording: |c, amps| format!("{} itself draws {} or less", c.designator("U1"), Amp.show(amps)),
    },
    StandIn {
        key: Key::ChipTheta,
        range: |c| is_unsaid(c, Key::ChipTheta).then_some((c.package().theta_ja.typ, 265.0)),
        set: |c, theta| {
            c.chip = c
                .chip
                .changed(|chip| chip.packages.iter_mut().for_each(|package| package.theta_ja.typ = theta))
        },
        rules: &[],
        wording: |c, theta| {
            format!("{}'s θ_JA is {} or less", c.designator("U1"), CelsiusPerWatt.show(theta))
        },
    },
    StandIn {
        key: Key::AvddDcr,
        range: |c| {
            c.bias.as_ref().filter(|_| c.is_assumed(Key::AvddDcr)).map(|bias| (bias.dcr, 2.0 * bias.dcr))
        },
        set: |c, ohms| c.bias.iter_mut().for_each(|bias| bias.set_dcr(ohms)),
        rules: &[Rule::AvddPeakCurrent, Rule::AvddInductorSaturation],
        wording: |_, ohms| format!("L2's DCR is {} or less", Ohm.show(ohms)),
    },
    StandIn {
        key: Key::VcomLoad,
        range: |c| c.bias.as_ref().filter(|_| c.is_assumed(Key::VcomLoad)).map(|bias| (bias.vcom_load, 0.03)),
        set: |c, amps| c.bias.iter_mut().for_each(|bias| bias.set_vcom_load(amps)),
        rules: &[Rule::AvddPeakCurrent, Rule::AvddInductorSaturation],
        wording: |_, amps| format!("the load on VCOM is {} or less", Amp.show(amps)),
    },
    StandIn {
        key: Key::CVghm,
        range: |c| c.bias.as_ref().filter(|_| c.is_assumed(Key::CVghm)).map(|bias| (bias.c_vghm, 5e-9)),
        set: |c, farads| c.bias.iter_mut().for_each(|bias| bias.set_gate_capacitance(farads)),
        rules: &[Rule::VghReach, Rule::PumpRipple, Rule::AvddPeakCurrent],
        wording: |_, farads| format!("the panel loads VGHM with {} or less", Farad.show(farads)),
    },
];

/// A stand-in on its way from the assumed value to another.
#[derive(Clone, Copy)]
struct Doubt {
    stand_in: &'static StandIn,
    from: f64,
    to: f64,
}

impl Doubt {
    fn at(&self, share: f64) -> f64 {
        self.from + share * (self.to - self.from)
    }

    /// Three digits, rounded toward the assumed value, and past it where that has more.
    fn threshold(&self, share: f64) -> f64 {
        let value = self.at(share).abs();
        let up = if value > 0.0 { round_up(value, 3) } else { 0.0 };
        let down =
            if up > value { round_digits(up - 10f64.powf(value.log10().floor() - 2.0), 3) } else { up };
        if self.to.abs() > self.from.abs() { down } else { up }.copysign(self.from)
    }
}

fn moved(c: &Circuit, doubts: &[Doubt], share: f64) -> Circuit {
    let mut moved = c.clone();
    doubts.iter().for_each(|doubt| (doubt.stand_in.set)(&mut moved, doubt.at(share)));
    moved
}

fn rules_of(doubts: &[Doubt]) -> Vec<Rule> {
    doubts.iter().flat_map(|doubt| doubt.stand_in.rules).copied().collect()
}

/// The stand-ins whose worst plausible value breaks something. A design that fails has none: that comes first.
fn doubts(c: &Circuit) -> (Vec<Doubt>, Trial) {
    let doubt =
        |stand_in: &'static StandIn| (stand_in.range)(c).map(|(from, to)| Doubt { stand_in, from, to });
    let mut doubts: Vec<Doubt> = STAND_INS.iter().filter_map(doubt).collect();
    let trial = Trial::of(c, &rules_of(&doubts));
    doubts.retain(|doubt| !trial.has_error && !trial.passes(&moved(c, &[*doubt], 1.0), doubt.stand_in.rules));
    (doubts, trial)
}

fn key_of(c: &Circuit, stand_in: &StandIn) -> Key {
    match stand_in.key {
        Key::VfMin | Key::VfMax if c.design().is_panel() => Key::PanelV,
        Key::Ballast => {
            if c.design().has(Key::VfMin) {
                Key::VfMax
            } else {
                Key::VfMin
            }
        }
        key => key,
    }
}

pub(super) fn are_harmless(c: &Circuit) -> bool {
    doubts(c).0.is_empty()
}

/// The conditions, and the circuit at all their thresholds. Stand-ins that use up the same margin share it.
pub(super) fn conditions(c: &Circuit) -> (Vec<Condition>, Circuit) {
    let (mut doubts, trial) = doubts(c);
    let reach = |doubts: &[Doubt]| trial.reach(&rules_of(doubts), |share| moved(c, doubts, share));
    for doubt in &mut doubts {
        doubt.to = doubt.threshold(reach(&[*doubt]));
    }
    // Each that can stand at its own threshold beside all the others keeps it.
    let passes =
        |doubts: &[Doubt]| doubts.len() < 2 || trial.passes(&moved(c, doubts, 1.0), &rules_of(doubts));
    if !passes(&doubts) {
        let share = reach(&doubts);
        let mut shared: Vec<Doubt> =
            doubts.iter().map(|doubt| Doubt { to: doubt.threshold(share), ..*doubt }).collect();
        for (index, own) in doubts.iter().enumerate() {
            let less = std::mem::replace(&mut shared[index], *own);
            if !passes(&shared) {
                shared[index] = less;
            }
        }
        doubts = shared;
    }
    let condition = |&Doubt { stand_in, to, .. }: &Doubt| Condition {
        key: key_of(c, stand_in),
        message: (stand_in.wording)(c, to),
    };
    (doubts.iter().map(condition).collect(), moved(c, &doubts, 1.0))
}
