//! From the driver's pins to the parts around it, by what is joined to what.

use super::ImportError;
use super::board::{Board, Joins, Net, Part};
use super::driver::Driver;
use super::values::Kind;
use crate::design::MAX_SERIES;
use crate::support::units::fold;
use std::collections::HashMap;

/// A fitted part that lies between two nets.
#[derive(Clone, Copy)]
struct Branch<'a> {
    part: &'a Part,
    kind: Kind,
    far: Net,
}

/// The branches at each net.
struct Mesh<'a>(HashMap<Net, Vec<Branch<'a>>>);

#[derive(Default)]
pub(super) struct Stage<'a> {
    pub inductors: Vec<&'a Part>,
    pub diodes: Vec<&'a Part>,
    pub c_in: Vec<&'a Part>,
    pub c_out: Vec<&'a Part>,
    pub c_comp: Vec<&'a Part>,
    /// In parallel with each other, and in series with `in_series`.
    pub resistors: Vec<&'a Part>,
    pub in_series: Option<&'a Part>,
    /// LEDs in series, strings, and a string's ballast, where the LEDs are on the board.
    pub leds: Option<(u32, u32, Option<&'a Part>)>,
    /// The sinks that something is joined to, and whether another is left open.
    pub cathodes: u32,
    pub has_open_sink: bool,
    pub supply_names: &'a [String],
    pub remarks: Vec<String>,
}

fn pin_counts(board: &Board) -> Vec<usize> {
    let mut counts = vec![0; board.nets.len()];
    board.parts.iter().flat_map(|part| &part.pins).for_each(|pin| counts[pin.net] += 1);
    counts
}

/// The two nets of a part. A third pin that leads nowhere does not count.
fn terminals(part: &Part, pin_counts: &[usize]) -> Option<[Net; 2]> {
    let leads_on = |net: &Net| part.pins.len() == 2 || pin_counts[*net] > 1;
    let mut nets: Vec<Net> = part.pins.iter().map(|pin| pin.net).filter(leads_on).collect();
    nets.sort_unstable();
    nets.dedup();
    nets.try_into().ok().filter(|_| part.pins.len() <= 4 && part.is_fitted())
}

/// Joins the nets on the two sides of each part that is as good as a wire.
pub(super) fn close_links(board: &mut Board) {
    let (mut joins, counts) = (Joins::of(board.nets.len()), pin_counts(board));
    for part in &board.parts {
        if let Some([a, b]) = terminals(part, &counts).filter(|_| part.kind() == Kind::Link) {
            joins.join(a, b);
        }
    }
    board.merge(&mut joins);
}

fn anode(part: &Part) -> Option<Net> {
    part.pins.iter().find(|pin| ["a", "anode", "+"].contains(&fold(&pin.name).as_str())).map(|pin| pin.net)
}

impl<'a> Mesh<'a> {
    fn of(board: &'a Board, pin_counts: &[usize]) -> Self {
        let mut mesh: HashMap<Net, Vec<Branch>> = HashMap::new();
        for part in &board.parts {
            if let Some([a, b]) = terminals(part, pin_counts) {
                let kind = part.kind();
                mesh.entry(a).or_default().push(Branch { part, kind, far: b });
                mesh.entry(b).or_default().push(Branch { part, kind, far: a });
            }
        }
        Mesh(mesh)
    }

    /// The branches of a kind at a net, and those of no known kind.
    fn at(&self, net: Net, kind: Kind) -> impl Iterator<Item = Branch<'a>> {
        // No net of a converter has more, and a search goes through several nets.
        self.0
            .get(&net)
            .into_iter()
            .flatten()
            .take(2000)
            .copied()
            .filter(move |branch| [kind, Kind::Unknown].contains(&branch.kind))
    }

    fn between(&self, a: Option<Net>, b: Net, kind: Kind) -> Vec<&'a Part> {
        let is_one = |branch: &Branch| {
            branch.far == b
                && (branch.kind == kind
                    || kind == Kind::Diode
                    || branch
                        .part
                        .stated(kind)
                        .value
                        .is_some_and(|value| (value < 1e-2) == (kind != Kind::Resistor)))
        };
        a.into_iter().flat_map(|a| self.at(a, kind)).filter(is_one).map(|branch| branch.part).collect()
    }

    /// Follows LEDs, and at most one resistor, from a branch to one of some nets.
    fn string(&self, first: Branch<'a>, ends: &[Net]) -> Option<(u32, Option<&'a Part>)> {
        let (mut branch, mut leds, mut ballast) = (first, 0, None);
        while leds <= MAX_SERIES {
            match branch.kind {
                Kind::Led => leds += 1,
                Kind::Resistor if ballast.is_none() => ballast = Some(branch.part),
                _ => return None,
            }
            if ends.contains(&branch.far) {
                return (leds > 0).then_some((leds, ballast));
            }
            let is_onward = |next: &Branch| {
                !std::ptr::eq(next.part, branch.part) && anode(next.part).is_none_or(|net| net == branch.far)
            };
            branch = self.0.get(&branch.far)?.iter().take(200).copied().find(is_onward)?;
        }
        None
    }
}

impl<'a> Stage<'a> {
    pub fn around(board: &'a Board, driver: &Driver) -> Result<Self, ImportError> {
        let counts = pin_counts(board);
        let (mesh, pins) = (Mesh::of(board, &counts), driver.chip.map(|chip| chip.pins));
        let pin = |name: &str| driver.net(name).ok_or_else(|| ImportError::NoPin(name.into()));
        let (switch, ground) = (pin(pins.map_or("SW", |pins| pins.switch))?, pin("GND")?);
        let supply = driver.net(pins.map_or("VIN", |pins| pins.supply));
        let mut stage = Stage::default();

        // Where the symbols say nothing, the inductor is the part that leads to the supply.
        let coil = mesh
            .at(switch, Kind::Inductor)
            .filter(|branch| branch.kind == Kind::Inductor || Some(branch.far) == supply)
            .min_by_key(|branch| Some(branch.far) != supply);
        let input = coil.map(|coil| coil.far).or(supply);
        let diode = mesh
            .at(switch, Kind::Diode)
            .filter(|branch| Some(branch.far) != input && branch.far != ground)
            .min_by_key(|branch| branch.kind != Kind::Diode);
        let own_cathode =
            driver.chip.filter(|chip| chip.diode.is_some()).and_then(|chip| driver.net(chip.pins.output?));
        let output = own_cathode.or(diode.map(|diode| diode.far));
        let beside = |first: Option<Branch<'a>>| {
            first
                .into_iter()
                .flat_map(|first| mesh.at(switch, first.kind).filter(move |other| other.far == first.far))
                .map(|branch| branch.part)
                .collect::<Vec<_>>()
        };
        (stage.inductors, stage.diodes) = (beside(coil), beside(diode));
        if let Some(diode) = diode.filter(|diode| anode(diode.part) == output) {
            stage.remarks.push(format!(
                "{} is drawn with its anode at the output. A boost converter needs it the other way round.",
                diode.part.reference
            ));
        }
        stage.c_in = mesh.between(input, ground, Kind::Capacitor);
        stage.c_out = mesh.between(output, ground, Kind::Capacitor);
        stage.c_comp = mesh.between(
            driver.net("COMP").filter(|_| driver.chip.is_some_and(|chip| chip.has_comp_pin())),
            ground,
            Kind::Capacitor,
        );
        stage.supply_names = input.map_or(&[], |net| &board.nets[net]);

        let sinks: Vec<Net> = (1..=driver.chip.map_or(0, |chip| chip.sink_count()))
            .filter_map(|number| driver.net(&format!("IFB{number}")))
            .collect();
        let setting = pin(if sinks.is_empty() { "FB" } else { "ISET" })?;
        let sensed = stage.find_resistors(&mesh, setting, ground, sinks.is_empty());
        let is_open = |net: Net| {
            counts[net] == 1
                && board.nets[net]
                    .iter()
                    .all(|name| name.starts_with("unconnected-") || name.starts_with("Net-("))
        };
        stage.has_open_sink = sinks.iter().any(|&net| is_open(net));
        let used: Vec<Net> = sinks.iter().copied().filter(|&net| net != ground && !is_open(net)).collect();
        stage.cathodes = used.len() as u32;
        stage.find_leds(&mesh, output, if sinks.is_empty() { std::slice::from_ref(&sensed) } else { &used });
        Ok(stage)
    }

    /// Returns the net at the top of the resistors, which may lie one resistor away from the pin.
    fn find_resistors(&mut self, mesh: &Mesh<'a>, pin: Net, ground: Net, is_sense: bool) -> Net {
        self.resistors = mesh.between(Some(pin), ground, Kind::Resistor);
        let onward = mesh.at(pin, Kind::Resistor).take(8).filter(|branch| branch.far != ground);
        let ohms = |parts: &[&Part]| {
            parts.first().and_then(|part| part.stated(Kind::Resistor).value).unwrap_or(f64::INFINITY)
        };
        let beyond = onward
            .map(|branch| (branch, mesh.between(Some(branch.far), ground, Kind::Resistor)))
            .filter(|(_, parts)| !parts.is_empty());
        match beyond.min_by(|a, b| ohms(&a.1).total_cmp(&ohms(&b.1))) {
            Some((first, resistors)) if ohms(&resistors) < ohms(&self.resistors) => {
                self.resistors = resistors;
                if is_sense {
                    self.remarks.push(format!("FB is joined to the sense resistor through {}. Whatever else feeds FB changes the current, and is not counted.", first.part.reference));
                } else {
                    self.in_series = Some(first.part);
                }
                first.far
            }
            _ => pin,
        }
    }

    fn find_leds(&mut self, mesh: &Mesh<'a>, output: Option<Net>, ends: &[Net]) {
        let starts = output.and_then(|net| mesh.0.get(&net)).into_iter().flatten().take(200);
        let strings: Vec<_> = starts.filter_map(|&first| mesh.string(first, ends)).collect();
        let Some(&(series, ballast)) = strings.iter().max_by_key(|string| string.0) else { return };
        if strings.iter().any(|string| string.0 != series) {
            self.remarks
                .push("The strings differ in length. All are taken to be as long as the longest.".into());
        }
        self.leds = Some((series, strings.len() as u32, ballast));
    }
}
