//! Remedies that keep the chip and the requirement: another part, or another value.

use super::Search;
use crate::catalog::ceramics::CASE_NAMES;
use crate::catalog::parts::{Capacitor, Diode, Inductor};
use crate::checks::rules::{Remedy, RemedyKind, Rule, Survey, definition::PartChange, peak_under_bias};
use crate::circuit::{point, shortlist};
use crate::design::{Key, Value};
use crate::support::eseries::{e6_from, e24_from, e96_from};
use crate::support::units::{Unit::*, round_digits, round_up};

impl Search<'_> {
    pub(super) fn other_parts(&self) -> impl Iterator<Item = Remedy> {
        self.finding.of.definition().parts.iter().flat_map(|&change| self.candidates(change))
    }

    fn candidates(&self, change: PartChange) -> Vec<Remedy> {
        match change {
            PartChange::Inductor => self.inductors(),
            PartChange::LowerInductor => self.named_inductors().collect(),
            PartChange::CoolerInductor => self.cooler_inductors(),
            PartChange::StrongerInductor => self.stronger_inductors(),
            PartChange::Diode => self.diodes(),
            PartChange::StrongerDiode => vec![self.stronger_diode()],
            PartChange::Capacitor => self.capacitors(),
            PartChange::StrongerResistor => vec![self.stronger_resistor()],
            PartChange::RatedCurrent => self.rated_currents(),
            PartChange::Ballast => Vec::from_iter(self.ballast(false)),
            PartChange::Clamp => Vec::from_iter(self.clamp()),
            PartChange::Switch => vec![Remedy::disconnect()],
            PartChange::BallastAndSwitch => Vec::from_iter(self.ballast(true)),
            PartChange::TighterBin => Vec::from_iter(self.tighter_bin()),
            PartChange::Package => self.packages(),
            PartChange::AvddParts => self.avdd_parts(),
            PartChange::FirstStageOnSwitch => Vec::from_iter(self.first_stage_on_switch()),
            PartChange::GentlerShaping => Vec::from_iter(self.gentler_shaping()),
        }
    }

    /// A library inductor by name, or by its values in a design that names none.
    fn take_inductor(&self, part: &'static Inductor) -> Remedy {
        let (name, design) = (&part.listing.name, self.circuit.design());
        let values = [(Key::L, part.l), (Key::Dcr, part.dcr), (Key::ISat, part.i_sat)];
        if design.has(Key::Inductor) || values.iter().all(|(key, _)| !design.has(*key)) {
            // A typed value would override the new part's, so it follows the part.
            let all = values.into_iter().chain(part.i_rms.map(|amps| (Key::IRms, amps)));
            let typed =
                all.filter(|(key, _)| design.has(*key)).map(|(key, value)| (key, Value::Number(value)));
            let changes = [(Key::Inductor, Value::Word(name))].into_iter().chain(typed);
            return Remedy::setting(changes, format!("Use the {name} ({}).", part.summary()));
        }
        let text =
            format!("Use an inductor like the {name} ({}, {}).", part.summary(), Ohm.show_short(part.dcr));
        Remedy::setting(values.map(|(key, value)| (key, Value::Number(value))), text)
    }

    /// Other inductances in the chip's range, and library parts, the nearest first.
    fn inductors(&self) -> Vec<Remedy> {
        let (c, range) = (self.circuit, self.circuit.chip.l);
        let distance = |l: f64| (l / c.l).ln().abs();
        let mut values: Vec<f64> =
            e6_from(range.min).take_while(|&l| l <= range.max).filter(|&l| l != c.l).collect();
        values.sort_by(|a, b| distance(*a).total_cmp(&distance(*b)));
        let mut parts = shortlist::inductors(c, 0.0);
        parts.sort_by(|a, b| distance(a.l).total_cmp(&distance(b.l)));
        let is_typed = !c.design().has(Key::Inductor);
        let typed =
            values.iter().filter(|_| is_typed).map(|&l| Remedy::number(Key::L, l, "Use a {} inductor."));
        // Where the library has nothing strong enough, the values to look for.
        let i_sat = round_up(1.25 * c.chip.i_lim.low(), 2).max(c.i_sat.unwrap_or(0.0));
        let specified = values.iter().filter(|_| c.i_sat.is_some()).map(|&l| {
            let (henries, amps, ohms) = (Henry.show_short(l), Amp.show_short(i_sat), Ohm.show_short(c.dcr));
            let text = format!(
                "Use a {henries} inductor with I_SAT of at least {amps} and a DCR of at most {ohms}."
            );
            Remedy::setting([(Key::L, Value::Number(l)), (Key::ISat, Value::Number(i_sat))], text)
        });
        typed.chain(parts.into_iter().map(|part| self.take_inductor(part))).chain(specified).collect()
    }

    /// Only a named part has a known height and heating current.
    fn named_inductors(&self) -> impl Iterator<Item = Remedy> {
        self.inductors().into_iter().filter(|remedy| remedy.touches(Key::Inductor))
    }

    /// The most that any board asks of the rating that the finding is about.
    fn needed(&self) -> f64 {
        Survey::of_ends(self.circuit).worst(self.finding.of).map_or(0.0, |at| at.usage.value)
    }

    fn cooler_inductors(&self) -> Vec<Remedy> {
        let text = "Use an inductor with a heating current of at least {}.";
        let typed = Remedy::number(Key::IRms, round_up(self.needed(), 2), text);
        let is_listed = self.circuit.design().listed(Key::Inductor).is_some();
        self.named_inductors().chain((!is_listed).then_some(typed)).collect()
    }

    fn stronger_resistor(&self) -> Remedy {
        let wanted = 2.0 * self.needed();
        let usual = [0.1, 0.125, 0.25, 0.5, 1.0, 2.0].into_iter().find(|&watts| watts >= wanted);
        Remedy::number(Key::RPower, usual.unwrap_or(10.0), "Use a resistor rated for {}.")
    }

    /// The resistor for a panel's rated current, and the next few, which keep its tolerance under the panel's limit.
    fn rated_currents(&self) -> Vec<Remedy> {
        let (c, key) = (self.circuit, Key::resistor_of(&self.circuit.chip));
        let resistors =
            c.design().resistor_for_panel(&c.chip).into_iter().flat_map(|ohms| e96_from(ohms).take(5));
        let remedy = |ohms: f64| {
            let total = Amp.show(c.i_full * f64::from(c.strings) * c.r_set / ohms);
            Remedy::number(
                key,
                ohms,
                &format!("Set the panel's {total} with {} = {{}}.", key.input().label()),
            )
            .of_kind(RemedyKind::Part)
        };
        resistors.map(remedy).collect()
    }

    fn stronger_inductors(&self) -> Vec<Remedy> {
        let c = self.circuit;
        let needed = round_up(peak_under_bias(c).max(1.1 * Survey::of_ends(c).highest_peak()), 2);
        let text = format!(
            "Use a {} inductor with I_SAT of at least {}.",
            Henry.show_short(c.l),
            Amp.show_short(needed)
        );
        // Setting the inductance drops the name of the part that is too weak.
        let is_named = c.design().has(Key::Inductor);
        let values = is_named.then_some((Key::L, c.l)).into_iter().chain([(Key::ISat, needed)]);
        let typed = Remedy::setting(values.map(|(key, value)| (key, Value::Number(value))), text);
        [if is_named { self.inductors() } else { Vec::new() }, vec![typed]].concat()
    }

    /// A typed value would override the new part's, so it follows the part.
    fn diodes(&self) -> Vec<Remedy> {
        let take = |part: &'static Diode| {
            let numbers = [
                (Key::DiodeVr, part.v_r),
                (Key::DiodeIf, part.i_avg),
                (Key::DiodeIpk, part.safe_peak()),
                (Key::DiodeVf, round_digits(part.model.curve.voltage(0.5), 3)),
            ];
            let values = numbers.map(|(key, value)| (key, Value::Number(value))).into_iter();
            let values = values.chain([(Key::DiodeKind, Value::Word(part.kind.name()))]);
            let typed = values.filter(|(key, _)| self.circuit.design().has(*key));
            let text = format!("Use the {} ({}).", part.listing.name, part.summary());
            Remedy::setting([(Key::Diode, Value::Word(&part.listing.name))].into_iter().chain(typed), text)
        };
        shortlist::diodes(self.circuit, self.circuit.chip.open_output().high())
            .into_iter()
            .map(take)
            .collect()
    }

    fn stronger_diode(&self) -> Remedy {
        Remedy::number(Key::DiodeIf, round_up(self.needed(), 2), "Use a diode rated for at least {}.")
    }

    /// A library capacitor in place of a named one.
    fn named_capacitors(&self) -> Vec<Remedy> {
        let c = self.circuit;
        let take = |part: &'static Capacitor| {
            let typed = [(Key::COut, part.c), (Key::COutV, part.rating)]
                .into_iter()
                .filter(|(key, _)| c.design().has(*key));
            let changes = [(Key::Capacitor, Value::Word(&part.listing.name))].into_iter();
            let text =
                format!("Use the {} ({}).", part.listing.name, part.summary(Some(point::output_voltage(c))));
            Remedy::setting(changes.chain(typed.map(|(key, value)| (key, Value::Number(value)))), text)
        };
        let parts = shortlist::capacitors(c, c.chip.open_output().high()).into_iter();
        parts.filter(|_| c.design().has(Key::Capacitor)).map(take).collect()
    }

    fn larger_cases(&self) -> Vec<Remedy> {
        let own = self.circuit.design().word(Key::COutSize);
        let larger = CASE_NAMES.into_iter().skip_while(|&case| Some(case) != own).skip(1);
        larger
            .map(|case| {
                Remedy::set(Key::COutSize, Value::Word(case), "Use the {} case, which loses less to DC bias.")
            })
            .collect()
    }

    fn capacitors(&self) -> Vec<Remedy> {
        let c = self.circuit;
        let sizes = || e6_from(c.c_out).take_while(|&farads| farads <= c.chip.c_out.max);
        let larger = sizes().skip_while(|&farads| farads == c.c_out);
        let mut remedies = [self.named_capacitors(), self.larger_cases()].concat();
        remedies.extend(larger.map(|farads| Remedy::number(Key::COut, farads, "Use a {} output capacitor.")));
        let mut offer = |key: Key, value: f64, quality: &str| {
            remedies.extend(sizes().map(|farads| {
                let text = format!("Use a {} output capacitor {quality}.", Farad.show_short(farads));
                Remedy::setting([(Key::COut, Value::Number(farads)), (key, Value::Number(value))], text)
            }))
        };
        if c.esr > CERAMIC_ESR {
            offer(Key::Esr, CERAMIC_ESR, "with a ceramic's ESR, 10 mΩ or less");
        }
        if c.c_out_rating < 100.0 && !c.design().has(Key::COutDerate) {
            offer(Key::COutV, 100.0, "rated 100 V, which loses less to DC bias");
        }
        remedies
    }

    fn ballast(&self, with_switch: bool) -> Option<Remedy> {
        let c = self.circuit;
        // Past half of the LEDs' voltage a ballast wastes more than any engineer would allow.
        let most = 0.5 * f64::from(c.series) * c.vf / c.i_full;
        let values = e96_from(c.ballast.max(1.0)).take_while(|&ohms| ohms <= most);
        self.least(values, |ohms| {
            let waste = Watt.show_digits(c.i_full * c.i_full * ohms * f64::from(c.strings), 2);
            let switch = if with_switch {
                ", and a switch in series with the LEDs that opens in shutdown"
            } else {
                ""
            };
            let text = format!(
                "Add a {} ballast to each string, at a cost of {waste}{switch}.",
                Ohm.show_short(ohms)
            );
            let switch = with_switch.then_some((Key::Disconnect, Value::Word("on")));
            Remedy::setting([(Key::Ballast, Value::Number(ohms))].into_iter().chain(switch), text)
        })
    }

    /// The lowest standard Zener that stays off while the LEDs are lit.
    fn clamp(&self) -> Option<Remedy> {
        let remedy =
            |volts: f64| Remedy::number(Key::ClampV, volts, "Clamp the output with a {} Zener diode.");
        let stays_off = |remedy: &Remedy| {
            self.tried(remedy)
                .is_some_and(|circuit| Survey::of_ends(&circuit).breach(Rule::ClampVoltage).is_none())
        };
        e24_from(point::output_voltage(self.circuit)).take(6).map(remedy).find(stays_off)
    }

    /// The same LEDs, from a narrower range of V_F.
    fn tighter_bin(&self) -> Option<Remedy> {
        /// Makers bin white LEDs in steps of about 0.1 V. Assumed.
        const NARROWEST: f64 = 0.05;
        let c = self.circuit;
        let widest = (c.vf_max - c.vf).max(c.vf - c.vf_min);
        let halves = (0..100).map(|step| ((widest * 100.0).floor() - f64::from(step)) / 100.0);
        self.least(halves.take_while(|&half| half >= NARROWEST), |half| {
            let (low, high) =
                (round_digits(c.vf - half, 4).max(c.vf_min), round_digits(c.vf + half, 4).min(c.vf_max));
            let text = format!("Use LEDs from one V_F bin, {} to {}.", Volt.show(low), Volt.show(high));
            Remedy::setting([(Key::VfMin, Value::Number(low)), (Key::VfMax, Value::Number(high))], text)
        })
    }

    /// Nothing is known of the packages in which a custom chip comes.
    fn packages(&self) -> Vec<Remedy> {
        let packages = self
            .circuit
            .chip
            .packages
            .iter()
            .filter(|p| p.name != self.circuit.package().name && !self.circuit.chip.is_custom());
        packages.map(|p| Remedy::set(Key::Package, Value::Word(p.name), "Use the {} package.")).collect()
    }

    fn avdd_parts(&self) -> Vec<Remedy> {
        let Some(bias) = &self.circuit.bias else { return Vec::new() };
        let (l, dcr) =
            (bias.spec().l.max, Key::AvddDcr.input().default_number().unwrap_or(bias.dcr).min(bias.dcr));
        let both = format!(
            "Use a {} AVDD inductor with a DCR of at most {}.",
            Henry.show_short(l),
            Ohm.show_short(dcr)
        );
        vec![
            Remedy::number(Key::AvddDcr, dcr, "Use an AVDD inductor with a DCR of at most {}."),
            Remedy::set(Key::AvddFreq, Value::Word("high"), "Tie FREQ high."),
            Remedy::setting([(Key::AvddL, Value::Number(l)), (Key::AvddDcr, Value::Number(dcr))], both),
        ]
    }

    fn first_stage_on_switch(&self) -> Option<Remedy> {
        let text = "Drive the first flying capacitor from SW, which spares it the driver's resistance.";
        self.circuit.bias.as_ref().map(|_| Remedy::set(Key::VghDrive, Value::Word("sw"), text))
    }

    fn gentler_shaping(&self) -> Option<Remedy> {
        let bias =
            self.circuit.bias.as_ref().filter(|bias| bias.shaping_current() > 0.2 * bias.pumps[0].load)?;
        self.least(e6_from(bias.r_re).take(18), |ohms| {
            Remedy::number(Key::RRe, ohms, "Shape the gate less, with {} on RE.")
        })
    }
}

/// Assumed.
const CERAMIC_ESR: f64 = 0.01;
