//! From the parts around a driver to the keys of a design.

use super::Found;
use super::board::Part;
use super::driver::Driver;
use super::stage::Stage;
use super::values::Kind;
use crate::catalog::codes;
use crate::catalog::marking::Marking;
use crate::catalog::parts::LIBRARY;
use crate::circuit::designators::is_designator;
use crate::design::{Design, Key, Value};
use crate::support::text::one_line;
use crate::support::units::{Unit, parse_number, round_digits};

/// What a board states.
#[derive(Default)]
pub(super) struct Keys {
    pub design: Design,
    pub found: Vec<Found>,
    pub remarks: Vec<String>,
    /// The sinks in use, where the LEDs are not on the board.
    pub cathodes: u32,
    /// The usual designators, each with the board's own.
    renamed: Vec<String>,
}

pub(super) fn printable(text: &str) -> String {
    one_line(text).chars().take(60).collect()
}

/// `+12V`, `3V3`, `VCC_5V0` or `/power/+3.3V`.
fn volts_in(name: &str) -> Option<f64> {
    let name = name.rsplit('/').next()?.to_ascii_uppercase();
    let volts = |word: &str| {
        let word = word
            .trim_matches(|c: char| c.is_ascii_alphabetic() && c != 'V')
            .trim_start_matches(|c: char| !c.is_ascii_digit());
        word.contains('V').then(|| parse_number(word, Unit::Volt, 0).ok())?
    };
    name.split(['_', '+', '-', ' ']).find_map(volts).filter(|_| !name.starts_with("NET-("))
}

/// The least of a rating, if every part states it.
fn least(parts: &[Marking], rating: fn(&Marking) -> Option<f64>) -> Option<f64> {
    parts.iter().map(rating).reduce(|a, b| Some(a?.min(b?)))?
}

fn sum(parts: &[Marking], value: fn(&Marking) -> Option<f64>) -> Option<f64> {
    parts.iter().map(value).reduce(|a, b| Some(a? + b?))?
}

/// Resistors or inductors in parallel.
fn in_parallel(parts: &[Marking]) -> Option<f64> {
    sum(parts, |part| Some(1.0 / part.value?)).map(f64::recip)
}

impl Keys {
    pub fn of(driver: &Driver, stage: Stage) -> Keys {
        let mut keys = Keys { remarks: stage.remarks.clone(), ..Keys::default() };
        keys.list("U1", "Driver", &[driver.part], Kind::Other);
        keys.text(Key::Chip, driver.chip.map(|chip| chip.name));
        keys.text(
            Key::Package,
            driver
                .package
                .filter(|_| driver.chip.is_some_and(|chip| chip.packages.len() > 1))
                .map(|package| package.name),
        );
        keys.inductor(&stage);
        if driver.chip.is_none_or(|chip| chip.diode.is_none()) {
            keys.diode(&stage);
        }
        keys.capacitors(&stage);
        keys.resistor(&stage, driver.chip.map_or(Key::RSet, Key::resistor_of));
        keys.load(&stage);
        if let Some((name, volts)) = stage.supply_names.iter().find_map(|name| Some((name, volts_in(name)?)))
        {
            keys.text(Key::Vin, Some(&volts.to_string()));
            keys.remarks.push(format!(
                "vin is taken from the name of the net {}. Give its whole range.",
                printable(name)
            ));
        }
        let renamed = keys.renamed.join(";");
        keys.text(Key::Designators, Some(renamed.as_str()).filter(|text| !text.is_empty()));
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

    /// Notes the parts that have a role, and returns what each states.
    fn list(&mut self, usual: &str, role: &str, parts: &[&Part], kind: Kind) -> Vec<Marking> {
        if parts.is_empty() {
            self.remarks.push(format!("No {} was found.", role.to_ascii_lowercase()));
        }
        let stated: Vec<Marking> = parts.iter().map(|part| part.stated(kind)).collect();
        for (part, stated) in parts.iter().zip(&stated).take(16) {
            let (designator, value) = (printable(&part.reference), printable(&part.value));
            if stated.is_bare {
                let unit = if kind == Kind::Inductor { "µH" } else { "µF" };
                self.remarks
                    .push(format!("{designator}'s value, {value}, has no unit, and is read in {unit}."));
            }
            self.found.push(Found { role: role.into(), designator, value });
        }
        let names: Vec<&str> = parts
            .iter()
            .map(|part| part.reference.as_str())
            .filter(|name| is_designator(name))
            .take(3)
            .collect();
        if !usual.is_empty() && !names.is_empty() && names != [usual] {
            self.renamed.push(format!("{usual}:{}", names.join("/")));
        }
        stated
    }

    fn inductor(&mut self, stage: &Stage) {
        let mut parts = self.list("L1", "Inductor", &stage.inductors, Kind::Inductor);
        if let [only] = &parts[..] {
            self.text(Key::Inductor, only.number.as_deref());
            self.number(Key::Dcr, only.ohms);
            self.number(Key::LTol, only.tolerance);
        } else {
            for part in &mut parts {
                part.value =
                    part.value.or(part.number.as_deref().and_then(|number| codes::inductor(number).l));
            }
        }
        self.number(Key::L, in_parallel(&parts));
        let count = parts.len() as f64;
        self.number(Key::ISat, least(&parts, |part| part.amps).map(|amps| count * amps));
        self.number(Key::IRms, least(&parts, |part| part.amps_rms).map(|amps| count * amps));
    }

    /// A diode always gets a name, or the design would take the default's ratings for its own.
    fn diode(&mut self, stage: &Stage) {
        let parts = self.list("D1", "Diode", &stage.diodes, Kind::Diode);
        let value = stage.diodes.first().map(|part| part.value.as_str()).filter(|value| !value.is_empty());
        let name = parts.first().and_then(|part| part.number.as_deref()).or(value).unwrap_or("unknown");
        self.text(Key::Diode, Some(&name.chars().take(40).collect::<String>()));
        self.number(Key::DiodeVr, least(&parts, |part| part.volts));
        self.number(Key::DiodeIf, least(&parts, |part| part.amps));
    }

    fn capacitor_list(&mut self, usual: &str, role: &str, parts: &[&Part]) -> Vec<Marking> {
        let complete = |part: Marking| {
            let number = part.number.as_deref();
            let (listed, code) = (LIBRARY.capacitor(number), number.map(codes::ceramic).unwrap_or_default());
            let (value, volts) = (
                listed.map(|listed| listed.c).or(code.c),
                listed.map(|listed| listed.rating).or(code.rating),
            );
            Marking {
                value: part.value.or(value),
                volts: part.volts.or(volts),
                case: part.case.or(code.case),
                ..part
            }
        };
        self.list(usual, role, parts, Kind::Capacitor).into_iter().map(complete).collect()
    }

    fn capacitors(&mut self, stage: &Stage) {
        let weakest = |parts: &[Marking]| parts.iter().filter_map(|part| part.volts).reduce(f64::min);
        let output = self.capacitor_list("C2", "Output capacitor", &stage.c_out);
        if let [only] = &output[..] {
            self.text(Key::Capacitor, only.number.as_deref());
            self.number(Key::COutTol, only.tolerance);
        }
        self.number(Key::COut, sum(&output, |part| part.value));
        self.number(Key::COutV, weakest(&output));
        if weakest(&output).is_some() && least(&output, |part| part.volts).is_none() {
            self.remarks.push(
                "Not every output capacitor states its voltage. cout_v is the lowest that is stated.".into(),
            );
        }
        let largest = output.iter().max_by(|a, b| a.value.unwrap_or(0.0).total_cmp(&b.value.unwrap_or(0.0)));
        self.text(Key::COutSize, largest.and_then(|part| part.case));
        self.text(Key::COutType, largest.and_then(|part| part.dielectric));

        let input = self.capacitor_list("C1", "Input capacitor", &stage.c_in);
        self.number(Key::CIn, input.iter().filter_map(|part| part.value).reduce(|a, b| a + b));
        self.number(Key::CInV, weakest(&input));
        if !stage.c_comp.is_empty() || self.design.driver().is_some_and(|chip| chip.has_comp_pin()) {
            let comp = self.capacitor_list("C3", "COMP capacitor", &stage.c_comp);
            self.number(Key::CComp, sum(&comp, |part| part.value));
        }
    }

    fn resistor(&mut self, stage: &Stage, key: Key) {
        let parts = self.list("R1", "Setting resistor", &stage.resistors, Kind::Resistor);
        let more = stage.in_series.map_or(Some(0.0), |part| {
            self.list("", "Setting resistor, in series", &[part], Kind::Resistor)[0].value
        });
        self.number(key, in_parallel(&parts).zip(more).map(|(ohms, more)| ohms + more));
        self.number(Key::RTol, parts.iter().filter_map(|part| part.tolerance).reduce(f64::max));
        // The smallest resistor takes the most power.
        let total = in_parallel(&parts).unwrap_or(f64::NAN);
        let most =
            parts.iter().map(|part| Some(part.watts? * part.value? / total)).reduce(|a, b| Some(a?.min(b?)));
        self.number(Key::RPower, most.flatten());
    }

    fn load(&mut self, stage: &Stage) {
        if stage.has_open_sink {
            self.design = self.design.clone().with(Key::Unused, Value::Word("open"));
        }
        let Some((series, strings, ballast)) = stage.leds else {
            self.cathodes = stage.cathodes;
            return;
        };
        let leds = format!("{series}s{strings}p");
        self.text(Key::Leds, Some(&leds));
        self.found.push(Found { role: "LEDs".into(), designator: String::new(), value: leds });
        let ballast = ballast.and_then(|part| self.list("", "Ballast", &[part], Kind::Resistor)[0].value);
        self.number(Key::Ballast, ballast);
    }
}
