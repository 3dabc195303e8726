//! From the parts around a driver to the keys of a design.

use super::driver::Driver;
use super::kinds::Kind;
use super::load::Load;
use super::mesh::{Branch, Mesh};
use super::stage::Stage;
use super::wiring::{Inspection, listed};
use super::{Found, enable, printable, values};
use crate::catalog::chips::CUSTOM;
use crate::catalog::diodes::DiodeKind;
use crate::catalog::marking::Marking;
use crate::catalog::parts::UNNAMED;
use crate::circuit::designators::is_designator;
use crate::design::board::{self, BoardPart, Fault, FaultKind};
use crate::design::{Design, Key};
use crate::exchange::kicad::LINK_FIELD;
use crate::support::text::{one_line, shortened};
use crate::support::units::{Unit, fold, round_digits};
use boostlight_netlist::Part;

/// What a board states.
#[derive(Default)]
pub(super) struct Keys {
    pub design: Design,
    /// The design of the link that the driver carries.
    pub linked: Option<Design>,
    pub found: Vec<Found>,
    pub remarks: Vec<String>,
    /// The sinks in use, where the LEDs are not on the board.
    pub cathodes: u32,
    pub is_ballast_shared: bool,
    /// The entries of `designators`, `board_parts`, `wiring` and `unmodelled`.
    renamed: Vec<String>,
    combined: Vec<String>,
    faults: Vec<Fault>,
    conditions: Vec<String>,
}

/// The parts that have one role: its usual designator, its name, and the key of its value.
struct Group(&'static str, &'static str, Key);

/// The least of a rating, if every part states it.
fn least(parts: &[Marking], rating: fn(&Marking) -> Option<f64>) -> Option<f64> {
    parts.iter().map(rating).reduce(|a, b| Some(a?.min(b?)))?
}

fn sum(parts: &[Marking], value: fn(&Marking) -> Option<f64>) -> Option<f64> {
    parts.iter().map(value).reduce(|a, b| Some(a? + b?))?
}

impl Keys {
    pub fn of(mesh: &Mesh, driver: &Driver, stage: &Stage) -> Keys {
        let Inspection { faults, conditions, .. } = Inspection::of(mesh, driver, stage);
        let linked = driver.part.field(LINK_FIELD).and_then(|link| Design::from_link(link).complete().ok());
        let mut keys = Keys { faults, conditions, linked, ..Keys::default() };
        keys.name_chip(driver, stage);
        keys.inductor(stage);
        keys.diode(stage);
        keys.capacitors(stage);
        keys.resistor(mesh, stage, driver.chip.map_or(Key::RSet, Key::resistor_of));
        keys.load(stage);
        keys.supply(mesh, stage);
        keys.text(Key::EnPull, enable::pull(mesh, stage));
        let faults = keys.faults.iter().map(Fault::written).collect();
        for (key, items) in [
            (Key::Designators, keys.renamed.clone()),
            (Key::BoardParts, keys.combined.clone()),
            (Key::Wiring, faults),
            (Key::Unmodelled, keys.conditions.clone()),
        ] {
            keys.text(key, Some(board::joined(items).as_str()).filter(|text| !text.is_empty()));
        }
        keys
    }

    fn text(&mut self, key: Key, text: Option<&str>) {
        if let Some(Err(problem)) = text.map(|text| self.design.set(key, text)) {
            self.remarks.push(format!("{} It is left out.", one_line(&format!("{problem}."))));
        }
    }

    fn number(&mut self, key: Key, number: Option<f64>) {
        self.text(
            key,
            number
                .filter(|number| number.is_finite())
                .map(|number| format!("{:e}", round_digits(number, 6)))
                .as_deref(),
        );
    }

    fn name<'p>(&mut self, usual: &str, role: &str, parts: impl Iterator<Item = &'p Part> + Clone) {
        let found = |part: &Part| Found {
            role: role.into(),
            designator: printable(&part.reference),
            value: printable(&part.value),
        };
        self.found.extend(parts.clone().map(found));
        let names: Vec<&str> =
            parts.map(|part| part.reference.as_str()).filter(|name| is_designator(name)).take(3).collect();
        if !usual.is_empty() && !names.is_empty() && names != [usual] {
            self.renamed.push(format!("{usual}:{}", names.join("/")));
        }
    }

    /// Notes the parts that have a role, and returns what counts of each.
    fn list(&mut self, Group(usual, role, key): &Group, branches: &[Branch]) -> Vec<Marking> {
        self.name(usual, role, branches.iter().map(|branch| branch.part));
        let mut markings = Vec::new();
        for Branch { part, kind, .. } in branches {
            let ((marking, disagreement), name) = (values::settled(part, *kind), printable(&part.reference));
            self.faults.extend(disagreement.map(|clause| Fault {
                kind: FaultKind::Number,
                key: *key,
                message: format!("{name} {clause}."),
            }));
            if let Some((value, unit)) = marking.value.zip(values::unit_of(*kind)).filter(|_| marking.is_bare)
            {
                self.conditions.push(format!(
                    "{name}, whose value {} has no unit, is {}",
                    printable(&part.value),
                    unit.show_short(value)
                ));
            }
            markings.push(marking);
        }
        markings
    }

    /// Sets the value that some parts come to. Where there is none, it must be given: no default may stand in.
    fn total(
        &mut self,
        &Group(usual, _, key): &Group,
        branches: &[Branch],
        markings: &[Marking],
        total: Option<f64>,
    ) {
        self.number(key, total);
        let Some(total) = self.design.spelling(key) else {
            let is_unread = |(_, marking): &(&Branch, &Marking)| marking.value.is_none() || total.is_some();
            let unread = |(branch, _): (&Branch, _)| {
                let (name, value) = (printable(&branch.part.reference), printable(&branch.part.value));
                let message = match branch.kind {
                    Kind::Trimmer => format!("{name} is a trimmer, whose setting is not known."),
                    _ if total.is_some() => {
                        format!("{name}'s value, “{value}”, is outside what the model takes.")
                    }
                    _ => format!("{name}'s value, “{value}”, cannot be read."),
                };
                Fault { kind: FaultKind::Unreadable, key, message }
            };
            return self.faults.extend(branches.iter().zip(markings).filter(is_unread).map(unread));
        };
        let unit = key.input().scale().map_or(Unit::Plain, |scale| scale.unit);
        let one = |(Branch { part, .. }, marking): (&Branch, &Marking)| BoardPart {
            designator: printable(&part.reference),
            value: marking.value.map_or_else(|| printable(&part.value), |value| unit.show_short(value)),
            number: marking.number.clone().unwrap_or_default(),
            footprint: part.footprint.clone(),
        };
        let parts: Vec<BoardPart> = branches.iter().zip(markings).map(one).collect();
        self.combined.extend((parts.len() > 1).then(|| BoardPart::written(usual, &total, &parts)));
    }

    fn name_chip(&mut self, driver: &Driver, stage: &Stage) {
        self.name("U1", "Driver", [driver.part].into_iter());
        self.text(Key::Chip, Some(driver.chip.map_or(CUSTOM, |chip| chip.name)));
        if let Some(chip) = driver.chip {
            return self.text(
                Key::Package,
                driver.package.filter(|_| chip.packages.len() > 1).map(|package| package.name),
            );
        }
        self.text(Key::ChipName, driver.part_number());
        self.text(Key::ChipDiode, stage.has_own_diode.then_some("internal"));
        self.design.fill_in_known_figures();
        let name =
            self.design.part_number(Key::ChipName).map_or("The driver".into(), |name| format!("The {name}"));
        self.remarks.push(match self.design.has(Key::ChipVfb) {
            true => format!(
                "{name} is known only in part. Check its figures against its datasheet, and add the rest."
            ),
            false => format!("{name} is not built in. Its figures must come from its datasheet."),
        });
    }

    fn inductor(&mut self, stage: &Stage) {
        let group = Group("L1", "Inductor", Key::L);
        let parts = self.list(&group, &stage.inductors);
        if let [only] = &parts[..] {
            self.text(Key::Inductor, only.number.as_deref());
            self.number(Key::Dcr, only.ohms);
            self.number(Key::LTol, only.tolerance);
        }
        self.total(
            &group,
            &stage.inductors,
            &parts,
            sum(&parts, |part| Some(1.0 / part.value?)).map(f64::recip),
        );
        let count = parts.len() as f64;
        self.number(Key::ISat, least(&parts, |part| part.amps).map(|amps| count * amps));
        self.number(Key::IRms, least(&parts, |part| part.amps_rms).map(|amps| count * amps));
    }

    /// A diode always gets a name, or the design would take the default's ratings for its own.
    fn diode(&mut self, stage: &Stage) {
        if stage.has_own_diode {
            return;
        }
        let parts = self.list(&Group("D1", "Diode", Key::Diode), &stage.diodes);
        let number =
            parts.first().and_then(|part| part.number.as_deref()).map(|number| shortened(number, 40));
        self.text(Key::Diode, Some(number.unwrap_or(UNNAMED)));
        let says_schottky = |branch: &Branch| {
            [&branch.part.symbol, &branch.part.value].iter().any(|text| fold(text).contains("schottky"))
        };
        let is_schottky = number.and_then(DiodeKind::of_number).is_none()
            && stage.diodes.first().is_some_and(says_schottky);
        self.text(
            Key::DiodeKind,
            (is_schottky && self.design.listed(Key::Diode).is_none()).then_some(DiodeKind::Schottky.name()),
        );
        self.number(Key::DiodeVr, least(&parts, |part| part.volts));
        self.number(Key::DiodeIf, least(&parts, |part| part.amps));
    }

    /// Returns what counts of each.
    fn capacitor_group(&mut self, group: Group, rating: Option<Key>, branches: &[Branch]) -> Vec<Marking> {
        let parts = self.list(&group, branches);
        self.total(&group, branches, &parts, sum(&parts, |part| part.value));
        if let Some((key, weakest)) = rating.zip(parts.iter().filter_map(|part| part.volts).reduce(f64::min))
        {
            self.number(key, Some(weakest));
            let unrated = branches
                .iter()
                .zip(&parts)
                .filter(|(_, part)| part.volts.is_none() && key == Key::COutV)
                .map(|(branch, _)| branch.part);
            self.conditions.extend(listed(unrated, [" is", " are"]).map(|parts| {
                format!(
                    "{parts} rated for {} or more, like the other output capacitors",
                    Unit::Volt.show_short(weakest)
                )
            }));
        }
        parts
    }

    fn capacitors(&mut self, stage: &Stage) {
        let output =
            self.capacitor_group(Group("C2", "Output capacitor", Key::COut), Some(Key::COutV), &stage.c_out);
        if let [only] = &output[..] {
            self.text(Key::Capacitor, only.number.as_deref());
            self.number(Key::COutTol, only.tolerance);
        }
        let largest = output.iter().max_by(|a, b| a.value.unwrap_or(0.0).total_cmp(&b.value.unwrap_or(0.0)));
        self.text(Key::COutSize, largest.and_then(|part| part.case));
        self.text(Key::COutType, largest.and_then(|part| part.dielectric));
        // One that can be read is enough at the input.
        let read: Vec<Branch> = stage
            .c_in
            .iter()
            .copied()
            .filter(|branch| values::settled(branch.part, branch.kind).0.value.is_some())
            .collect();
        self.capacitor_group(
            Group("C1", "Input capacitor", Key::CIn),
            Some(Key::CInV),
            if read.is_empty() { &stage.c_in } else { &read },
        );
        self.capacitor_group(Group("C3", "COMP capacitor", Key::CComp), None, &stage.c_comp);
    }

    fn resistor(&mut self, mesh: &Mesh, stage: &Stage, key: Key) {
        let (group, sense) = (Group("R1", "Setting resistor", key), &stage.sense);
        let parts = self.list(&group, &sense.resistors);
        self.name("", "Resistor before FB", sense.tap.iter().map(|tap| tap.part));
        self.total(&group, &sense.resistors, &parts, sense.ohms);
        self.number(Key::RTol, parts.iter().filter_map(|part| part.tolerance).reduce(f64::max));
        // In parallel the smallest takes the most power, and in series the largest.
        let share = |ohms: f64| sense.ohms.map(|total| (ohms / total).min(total / ohms));
        self.number(
            Key::RPower,
            parts
                .iter()
                .map(|part| Some(part.watts? / share(part.value?)?))
                .reduce(|a, b| Some(a?.min(b?)))
                .flatten(),
        );
        let setters = sense.options(mesh, stage.ground);
        let unread_tap = sense.tap.filter(|tap| tap.value().is_none()).map(|tap| tap.part);
        if let Some(setters) =
            listed(setters.into_iter().filter(|_| sense.resistors.is_empty()).chain(unread_tap), ["", ""])
        {
            self.faults.push(Fault {
                kind: FaultKind::Unreadable,
                key,
                message: format!("The sense resistance depends on {setters}, and is not known."),
            });
        }
    }

    fn load(&mut self, stage: &Stage) {
        let Load { strings, shared_ballast, clamp } = &stage.load;
        self.text(Key::Unused, stage.has_open_sink.then_some("open"));
        let zener = Group("DZ1", "Zener clamp", Key::ClampV);
        if let [marking] = &self.list(&zener, clamp.as_slice())[..] {
            self.total(&zener, clamp.as_slice(), &[Marking::default()], marking.volts);
            self.number(Key::ClampPower, marking.watts);
            self.text(
                Key::ClampAcross,
                clamp
                    .filter(|clamp| clamp.far == stage.ground && stage.cathodes.is_empty())
                    .map(|_| "output"),
            );
        }
        let longest = strings.iter().max_by_key(|string| Load::leds_in(string));
        let own = longest.into_iter().flatten().filter(|branch| branch.kind == Kind::Resistor).copied();
        let (ballast, mut resistors): (_, Vec<Branch>) = (Group("", "Ballast", Key::Ballast), own.collect());
        self.is_ballast_shared = resistors.is_empty() && shared_ballast.is_some();
        resistors.extend(shared_ballast);
        let parts = self.list(&ballast, &resistors);
        self.total(&ballast, &resistors[..resistors.len().min(1)], &parts, sum(&parts, |part| part.value));
        let Some(series) = longest.map(|string| Load::leds_in(string)) else {
            self.cathodes = stage.cathodes.len() as u32;
            return;
        };
        let leds = format!("{series}s{}p", strings.len());
        self.text(Key::Leds, Some(&leds));
        self.found.push(Found { role: "LEDs".into(), designator: String::new(), value: leds });
        if strings.iter().any(|string| Load::leds_in(string) != series) {
            self.conditions.push(format!("the strings of fewer LEDs take the same current as those of {series}, as which they are counted"));
        }
    }

    fn supply(&mut self, mesh: &Mesh, stage: &Stage) {
        let named: Vec<(String, f64)> = stage
            .input
            .into_iter()
            .flat_map(|net| mesh.names(net))
            .filter_map(|name| Some((printable(&name), enable::volts_in(&name)?)))
            .collect();
        if let Some((name, volts)) =
            named.first().filter(|first| named.iter().all(|other| other.1 == first.1))
        {
            self.text(Key::Vin, Some(&volts.to_string()));
            self.remarks.push(format!(
                "The input voltage is taken from the name of the net {name}, unless you give its whole range."
            ));
        }
    }
}
