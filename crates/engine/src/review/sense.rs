//! The resistors that set the current, in series, in parallel or tapped.

use super::kinds::Kind;
use super::mesh::{Branch, Mesh};
use boostlight_netlist::{Net, Part};

/// A resistor of less may carry the LEDs' current. Those that feed FB have more.
const LOW: f64 = 500.0;
const MOST_IN_SERIES: usize = 4;
const MOST_RESISTORS: usize = 16;

#[derive(Clone, Debug, Default)]
pub(super) struct Sense<'a> {
    /// The pin, and the net at which the LEDs' current comes in.
    pub pin: Net,
    pub cathode: Net,
    /// Those that lead to ground.
    pub resistors: Vec<Branch<'a>>,
    /// The one between the cathode and the pin.
    pub tap: Option<Branch<'a>>,
    /// The pin's volts for each ampere. `None` if a value is not known.
    pub ohms: Option<f64>,
}

/// Finds the resistors that lie on the ways from a net to ground.
struct Search<'m, 'a> {
    mesh: &'m Mesh<'a>,
    ground: Net,
    /// The most ohms of any but one that goes straight to ground.
    most: f64,
    /// Nets that no way may pass.
    barred: Vec<Net>,
    steps_left: usize,
    found: Vec<Branch<'a>>,
}

impl<'a> Search<'_, 'a> {
    fn reaches_ground(&mut self, from: Net, depth: usize) -> bool {
        let mut reaches = false;
        self.barred.push(from);
        for branch in self
            .mesh
            .branches(from, true)
            .filter(|branch| matches!(branch.kind, Kind::Resistor | Kind::Trimmer | Kind::Unknown))
        {
            if self.steps_left == 0 || self.barred.contains(&branch.far) || self.found.len() == MOST_RESISTORS
            {
                continue;
            }
            self.steps_left -= 1;
            let branch =
                if branch.kind == Kind::Unknown { Branch { kind: Kind::Resistor, ..branch } } else { branch };
            let is_low = branch.value().is_none_or(|ohms| ohms < self.most)
                || (depth == 0 && branch.far == self.ground);
            if is_low
                && (branch.far == self.ground
                    || (depth + 1 < MOST_IN_SERIES && self.reaches_ground(branch.far, depth + 1)))
            {
                reaches = true;
                self.found.extend(Some(branch).filter(|new| !self.found.iter().any(|old| old.is(new))));
            }
        }
        self.barred.pop();
        reaches
    }
}

/// The volts at `probe` for one ampere into `source`, by elimination on the nodes' equations.
fn transfer(resistors: &[(Net, Net, f64)], source: Net, probe: Net, ground: Net) -> Option<f64> {
    let mut nets: Vec<Net> =
        resistors.iter().flat_map(|&(a, b, _)| [a, b]).filter(|&net| net != ground && net != probe).collect();
    nets.sort_unstable();
    nets.dedup();
    nets.push(probe);
    let (count, place) = (nets.len(), |net: Net| nets.iter().position(|&own| own == net));
    let mut rows = vec![vec![0.0; count + 1]; count];
    rows[place(source)?][count] = 1.0;
    for (from, to, ohms) in resistors.iter().flat_map(|&(a, b, ohms)| [(a, b, ohms), (b, a, ohms)]) {
        let Some(row) = place(from) else { continue };
        rows[row][row] += 1.0 / ohms;
        place(to).into_iter().for_each(|column| rows[row][column] -= 1.0 / ohms);
    }
    for pivot in 0..count - 1 {
        let above = rows[pivot].clone();
        for row in &mut rows[pivot + 1..] {
            let factor = row[pivot] / above[pivot];
            row.iter_mut().zip(&above).for_each(|(own, above)| *own -= factor * above);
        }
    }
    Some(rows[count - 1][count] / rows[count - 1][count - 1]).filter(|ohms| ohms.is_finite() && *ohms > 0.0)
}

impl<'a> Sense<'a> {
    /// `rails` are the input and the output, through which no way to ground counts. On a chip with sinks the pin
    /// only sets the current, and `carries_leds` is false.
    pub fn at(
        mesh: &Mesh<'a>,
        driver: &Part,
        pin: Net,
        ground: Net,
        rails: &[Net],
        carries_leds: bool,
    ) -> Sense<'a> {
        let ways = |from: Net, barred: Net| {
            let (most, barred) =
                (if carries_leds { LOW } else { f64::INFINITY }, [rails, &[barred]].concat());
            let mut search = Search { mesh, ground, most, barred, steps_left: 200, found: Vec::new() };
            search.reaches_ground(from, 0);
            search.found
        };
        let is_low = |resistors: &[Branch]| {
            resistors.iter().any(|branch| branch.value().is_none_or(|ohms| ohms < LOW))
        };
        let own = ways(pin, pin);
        // The pin may hang on the sense resistor through another, which is then no way to ground.
        let taps = mesh
            .at(pin, Kind::Resistor)
            .filter(|tap| carries_leds && tap.far != ground && !rails.contains(&tap.far))
            .take(8);
        let beyond = taps.map(|tap| (tap, ways(tap.far, pin))).filter(|(_, ways)| is_low(ways));
        let has_leds = |net: Net| mesh.has_load(net, driver);
        let tapped = beyond.filter(|(tap, _)| {
            !has_leds(pin)
                && (has_leds(tap.far) || !is_low(&own) || mesh.may_go_on(tap.far) && !mesh.may_go_on(pin))
        });
        let mut sense = match tapped.min_by_key(|(tap, _)| !has_leds(tap.far)) {
            Some((tap, under)) => Sense {
                pin,
                cathode: tap.far,
                resistors: [under, ways(pin, tap.far)].concat(),
                tap: Some(tap),
                ohms: None,
            },
            None => Sense { pin, cathode: pin, resistors: own, tap: None, ohms: None },
        };
        let network: Option<Vec<_>> = sense
            .resistors
            .iter()
            .chain(&sense.tap)
            .map(|branch| Some((branch.near, branch.far, branch.value()?)))
            .collect();
        sense.ohms = network
            .filter(|_| !sense.resistors.is_empty())
            .and_then(|network| transfer(&network, sense.cathode, pin, ground));
        sense
    }

    /// The jumpers, switches and trimmers through which a way to ground may be made or changed.
    pub fn options(&self, mesh: &Mesh<'a>, ground: Net) -> Vec<&'a Part> {
        let low = mesh
            .at(self.cathode, Kind::Resistor)
            .filter(|branch| branch.far != ground && branch.value().is_none_or(|ohms| ohms < LOW));
        let behind = mesh
            .at(self.cathode, Kind::Jumper)
            .filter(|jumper| !mesh.between(jumper.far, ground, Kind::Resistor).is_empty());
        let is_option = |part: &Part, kind: Kind| {
            let is_small = part.pins.len() <= 3 && part.pins.iter().any(|pin| pin.net == ground);
            matches!(kind, Kind::Jumper | Kind::Trimmer | Kind::Transistor)
                || (kind == Kind::Other && is_small)
        };
        let beyond = low
            .take(MOST_RESISTORS)
            .flat_map(|branch| mesh.members(branch.far))
            .filter(|member| member.is_fitted && is_option(member.part, member.kind));
        let trimmers = mesh.members(self.cathode).iter().filter(|member| member.kind == Kind::Trimmer);
        let is_resistor = |part: &&Part| self.resistors.iter().any(|branch| std::ptr::eq(branch.part, *part));
        beyond
            .chain(trimmers)
            .map(|member| member.part)
            .chain(behind.map(|jumper| jumper.part))
            .filter(|part| !is_resistor(part))
            .take(8)
            .collect()
    }
}
