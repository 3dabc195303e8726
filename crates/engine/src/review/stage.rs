//! From a driver's pins to the parts around it, by what is joined to what.

use super::driver::{Driver, Role, name_of};
use super::kinds::{self, Kind};
use super::load::Load;
use super::mesh::{Branch, Mesh};
use super::sense::Sense;
use super::{ImportError, printable};
use crate::exchange::kicad::LINK_FIELD;
use boostlight_netlist::Net;

/// A rail may have a hundred. Those nearest to the chip are its own.
const MOST_INPUT_CAPACITORS: usize = 4;

#[derive(Default)]
pub(super) struct Stage<'a> {
    pub switch: Net,
    pub ground: Net,
    /// The chip's own supply, and the inductor's.
    pub supply: Option<Net>,
    pub input: Option<Net>,
    pub output: Option<Net>,
    pub enable: Option<Net>,
    /// Both as seen from the switch, where they are at it.
    pub inductors: Vec<Branch<'a>>,
    pub diodes: Vec<Branch<'a>>,
    pub has_own_diode: bool,
    pub c_in: Vec<Branch<'a>>,
    /// To ground, or to the cathode.
    pub c_out: Vec<Branch<'a>>,
    pub c_comp: Vec<Branch<'a>>,
    pub sense: Sense<'a>,
    pub load: Load<'a>,
    /// The sinks that something is joined to, and whether another is left open.
    pub cathodes: Vec<Net>,
    pub has_open_sink: bool,
}

/// The first of some branches, with those beside it.
fn with_parallel<'a>(mesh: &Mesh<'a>, first: Option<Branch<'a>>, kind: Kind) -> Vec<Branch<'a>> {
    let beside = |first: Branch<'a>| {
        mesh.branches(first.near, true)
            .filter(move |other| (other.far, other.kind) == (first.far, first.kind))
    };
    first.into_iter().flat_map(beside).take(8).map(|branch| Branch { kind, ..branch }).collect()
}

/// A part of no known kind counts where its value is one in farads.
fn capacitors<'a>(mesh: &Mesh<'a>, near: Option<Net>, far: Net) -> Vec<Branch<'a>> {
    let as_one = |branch: Branch<'a>| {
        let taken = Branch { kind: Kind::Capacitor, ..branch };
        (branch.kind == Kind::Capacitor
            || (branch.kind == Kind::Unknown && taken.value().is_some_and(|farads| farads < 1e-3)))
        .then_some(taken)
    };
    near.into_iter()
        .flat_map(|near| mesh.branches(near, true))
        .filter(|branch| branch.far == far)
        .filter_map(as_one)
        .collect()
}

/// Whether a resistor, or two in series, lie between two nets.
fn has_divider(mesh: &Mesh, from: Net, to: Net, ground: Net) -> bool {
    let leads_on =
        |branch: &Branch| branch.far != ground && !mesh.between(branch.far, to, Kind::Resistor).is_empty();
    mesh.branches(from, true)
        .filter(|branch| matches!(branch.kind, Kind::Resistor | Kind::Trimmer))
        .take(20)
        .any(|branch| branch.far == to || leads_on(&branch))
}

impl<'a> Stage<'a> {
    pub fn around(mesh: &Mesh<'a>, driver: &Driver) -> Result<Self, ImportError> {
        let refusal = |why: &str| ImportError::NoBacklight(printable(&driver.part.reference), why.into());
        let needed = |role: Role, by_circuit: &dyn Fn() -> Option<Net>| match driver.chip {
            Some(chip) => driver
                .net(role)
                .ok_or_else(|| ImportError::NoPin(name_of(chip, role).unwrap_or_default().into())),
            None => driver
                .net(role)
                .or_else(by_circuit)
                .ok_or_else(|| refusal("none of its pins switches an inductor")),
        };
        let nets = driver.nets();
        let ground = needed(Role::Ground, &|| {
            nets.iter().copied().max_by_key(|&net| (mesh.is_called_ground(net), mesh.members(net).len()))
        })?;
        // The switch has the inductor, and no capacitor to speak of.
        let is_quiet = |net: Net| {
            capacitors(mesh, Some(net), ground)
                .iter()
                .any(|branch| branch.value().is_none_or(|farads| farads > 5e-9))
        };
        let is_switch =
            |&net: &Net| net != ground && mesh.at(net, Kind::Inductor).next().is_some() && !is_quiet(net);
        let switch = needed(Role::Switch, &|| {
            nets.iter().copied().filter(is_switch).min_by_key(|&net| mesh.members(net).len())
        })?;
        let mut stage = Stage { switch, ground, supply: driver.net(Role::Supply), ..Stage::default() };
        stage.find_inductor_and_diode(mesh, driver);
        stage.sense = match driver.chip {
            Some(chip) => {
                stage.sense_at(mesh, driver, needed(Role::Feedback, &|| None)?, chip.sinks().is_none())
            }
            None => stage
                .likeliest_sense(mesh, driver)
                .ok_or_else(|| refusal("none of its pins has a sense resistor"))?,
        };
        stage.output = stage.output.or_else(|| stage.output_without_diode(mesh, driver));
        if let Some(why) = stage.other_purpose(mesh, driver) {
            return Err(refusal(why));
        }
        stage.has_own_diode = driver.chip.map_or(
            stage.diodes.is_empty()
                && stage.output.is_some_and(|net| nets.contains(&net))
                && stage.unfitted(mesh, switch, Kind::Diode).is_none(),
            |chip| chip.diode.is_some(),
        );
        stage.find_strays(mesh);
        stage.find_capacitors(mesh, driver);
        stage.find_load(mesh, driver);
        let taken = [Some(switch), Some(ground), Some(stage.sense.pin), stage.output];
        let left: Vec<Net> = nets
            .iter()
            .copied()
            .filter(|net| {
                !taken.contains(&Some(*net)) && Some(*net) != stage.input && !mesh.is_open(*net, driver.part)
            })
            .collect();
        // A pin without a name is the enable pin where it is the only one left, or where the input is on two pins.
        let is_tied = driver.part.pins.iter().filter(|pin| Some(pin.net) == stage.input).count() == 2
            && left.is_empty();
        stage.enable = driver.net(Role::Enable).or(if let [only] = left[..] {
            Some(only)
        } else {
            stage.input.filter(|_| is_tied)
        });
        Ok(stage)
    }

    /// A part of a kind that would stand at a net if it were fitted.
    pub fn unfitted(&self, mesh: &Mesh<'a>, net: Net, kind: Kind) -> Option<Branch<'a>> {
        mesh.branches(net, false).find(|branch| branch.kind == kind)
    }

    fn find_inductor_and_diode(&mut self, mesh: &Mesh<'a>, driver: &Driver) {
        let (at_switch, supply): (Vec<Branch>, _) =
            (mesh.branches(self.switch, true).take(100).collect(), self.supply);
        // Where the symbol says nothing, the inductor is the part that leads to the supply.
        let is_coil = |branch: &&Branch| {
            branch.kind == Kind::Inductor
                || (Some(branch.far) == supply && kinds::certain(branch.part).is_none())
        };
        let coil = at_switch.iter().filter(is_coil).min_by_key(|branch| Some(branch.far) != supply).copied();
        self.input =
            coil.or_else(|| self.unfitted(mesh, self.switch, Kind::Inductor)).map(|coil| coil.far).or(supply);
        let is_diode = |branch: &&Branch| {
            matches!(branch.kind, Kind::Diode | Kind::Unknown)
                && ![self.input, supply, Some(self.ground)].contains(&Some(branch.far))
        };
        let feeds_load = |branch: &Branch| {
            mesh.has_load(branch.far, driver.part) || driver.net(Role::Output) == Some(branch.far)
        };
        let diode = at_switch
            .iter()
            .filter(is_diode)
            .min_by_key(|branch| (branch.kind != Kind::Diode, !feeds_load(branch)))
            .copied();
        (self.inductors, self.diodes) =
            (with_parallel(mesh, coil, Kind::Inductor), with_parallel(mesh, diode, Kind::Diode));
        let own_cathode =
            driver.chip.filter(|chip| chip.diode.is_some()).and_then(|_| driver.net(Role::Output));
        self.output = own_cathode
            .or(diode.or_else(|| self.unfitted(mesh, self.switch, Kind::Diode)).map(|diode| diode.far));
    }

    fn sense_at(&self, mesh: &Mesh<'a>, driver: &Driver, pin: Net, carries_leds: bool) -> Sense<'a> {
        let rails: Vec<Net> =
            [self.input, self.supply, self.output, Some(self.switch)].into_iter().flatten().collect();
        if pin == self.ground {
            return Sense { pin, cathode: pin, ..Sense::default() };
        }
        Sense::at(mesh, driver.part, pin, self.ground, &rails, carries_leds)
    }

    /// At the pin that is called FB, or else at the one with the LEDs and the fewest ohms.
    fn likeliest_sense(&self, mesh: &Mesh<'a>, driver: &Driver) -> Option<Sense<'a>> {
        /// Any more would give less than a milliampere.
        const MOST_OHMS: f64 = 300.0;
        if let Some(pin) = driver.net(Role::Feedback) {
            return Some(self.sense_at(mesh, driver, pin, true));
        }
        let is_free = |net: &Net| {
            ![
                Some(self.switch),
                Some(self.ground),
                self.input,
                self.supply,
                self.output,
                driver.net(Role::Enable),
            ]
            .contains(&Some(*net))
        };
        let senses =
            driver.nets().into_iter().filter(is_free).map(|pin| self.sense_at(mesh, driver, pin, true));
        let rank = |sense: &Sense| {
            (!mesh.has_load(sense.cathode, driver.part), sense.ohms.unwrap_or(MOST_OHMS).to_bits())
        };
        senses
            .filter(|sense| !sense.resistors.is_empty() && sense.ohms.is_none_or(|ohms| ohms < MOST_OHMS))
            .min_by_key(rank)
    }

    /// The net with a capacitor that the LEDs hang on: at a pin of a chip with its own diode, or anywhere on a board that is miswired.
    fn output_without_diode(&self, mesh: &Mesh<'a>, driver: &Driver) -> Option<Net> {
        let cathode = self.sense.cathode;
        let is_free = |net: &Net| {
            ![
                Some(self.switch),
                Some(self.ground),
                self.input,
                self.supply,
                Some(cathode),
                Some(self.sense.pin),
            ]
            .contains(&Some(*net))
        };
        let has_capacitor = |net: &Net| {
            [self.ground, cathode].iter().any(|&far| !capacitors(mesh, Some(*net), far).is_empty())
        };
        let named = driver.net(Role::Output).filter(is_free);
        let at_pin = driver
            .nets()
            .into_iter()
            .filter(is_free)
            .find(|&net| mesh.share_a_load(cathode, net, driver.part) && has_capacitor(&net));
        let on_connector = || {
            let nets = mesh
                .members(cathode)
                .iter()
                .filter(|member| member.kind == Kind::Other)
                .take(8)
                .flat_map(|member| member.part.pins.iter().take(100));
            let has_power_part = |net: &Net| {
                mesh.at(*net, Kind::Diode).next().is_some()
                    && mesh.at(*net, Kind::Inductor).any(|coil| Some(coil.far) == self.supply)
            };
            nets.map(|pin| pin.net)
                .filter(is_free)
                .filter(has_capacitor)
                .find(has_power_part)
                .filter(|_| driver.chip.is_some())
        };
        named.filter(has_capacitor).or(at_pin).or_else(on_connector).or(named)
    }

    /// Why this is no backlight, if it is not.
    fn other_purpose(&self, mesh: &Mesh<'a>, driver: &Driver) -> Option<&'static str> {
        let Sense { pin, cathode, ohms, .. } = self.sense;
        let lights_leds = |net: Net| mesh.share_a_load(cathode, net, driver.part);
        let is_low = ohms.is_none_or(|ohms| ohms < 100.0)
            && (!self.sense.resistors.is_empty() || !self.sense.options(mesh, self.ground).is_empty());
        let feeds_back = |pin: Net| {
            self.output.is_some_and(|output| pin != output && has_divider(mesh, pin, output, self.ground))
        };
        let catches = |far: Net| mesh.between(self.switch, far, Kind::Diode).len() > self.diodes.len();
        let steps_down =
            catches(self.ground) || self.supply.filter(|_| self.supply != self.input).is_some_and(catches);
        match self.output {
            _ if driver.part.field(LINK_FIELD).is_some()
                || driver.chip.is_some_and(|chip| chip.sinks().is_some()) =>
            {
                None
            }
            Some(output) if feeds_back(pin) && !is_low && !lights_leds(output) => {
                Some("its FB pin divides its output, so it makes a voltage")
            }
            _ if driver.chip.is_some() => None,
            _ if steps_down => Some("it steps down"),
            _ if self.input.is_none()
                || (self.inductors.is_empty()
                    && self.unfitted(mesh, self.switch, Kind::Inductor).is_none()) =>
            {
                Some("none of its pins switches an inductor")
            }
            None => Some("no diode leads from its switch to an output"),
            Some(output) if lights_leds(output) && (is_low || driver.net(Role::Feedback).is_some()) => None,
            Some(_)
                if is_low
                    && (driver.net(Role::Feedback).is_some()
                        || !driver.nets().into_iter().any(feeds_back)) =>
            {
                None
            }
            Some(_) => Some("it has no sense resistor under LEDs"),
        }
    }

    /// An inductor and a diode that have missed the switch still give their values.
    fn find_strays(&mut self, mesh: &Mesh<'a>) {
        let Some(output) = self.output else { return };
        if self.inductors.is_empty() {
            self.inductors = with_parallel(
                mesh,
                mesh.at(output, Kind::Inductor).find(|coil| Some(coil.far) == self.input),
                Kind::Inductor,
            );
        }
        let is_stray = |diode: &Branch| diode.far != self.ground && diode.far != self.sense.cathode;
        if let Some(diode) = mesh
            .at(output, Kind::Diode)
            .find(is_stray)
            .filter(|_| self.diodes.is_empty() && !self.has_own_diode)
        {
            self.diodes = vec![diode];
            let coil = mesh.at(diode.far, Kind::Inductor).next().filter(|_| self.inductors.is_empty());
            self.inductors.extend(coil);
        }
    }

    fn find_capacitors(&mut self, mesh: &Mesh<'a>, driver: &Driver) {
        let here = driver.part.place;
        let distance = |branch: &Branch| {
            (
                branch.part.place.sheet != here.sheet,
                (branch.part.place.x - here.x).hypot(branch.part.place.y - here.y).to_bits(),
            )
        };
        self.c_in = capacitors(mesh, self.input, self.ground);
        self.c_in.sort_by_key(distance);
        let nearest_sheet = self.c_in.first().map(|nearest| nearest.part.place.sheet);
        self.c_in.retain(|branch| Some(branch.part.place.sheet) == nearest_sheet);
        self.c_in.truncate(MOST_INPUT_CAPACITORS);
        let returns =
            [self.ground].into_iter().chain(Some(self.sense.cathode).filter(|&net| net != self.ground));
        self.c_out = returns.flat_map(|far| capacitors(mesh, self.output, far)).take(16).collect();
        self.c_comp = capacitors(mesh, driver.pin("COMP"), self.ground).into_iter().take(8).collect();
    }

    fn find_load(&mut self, mesh: &Mesh<'a>, driver: &Driver) {
        let sinks: Vec<Net> = (1..=driver.chip.map_or(0, |chip| chip.sink_count()))
            .filter_map(|number| driver.pin(&format!("IFB{number}")))
            .collect();
        self.has_open_sink = sinks.iter().any(|&net| mesh.is_open(net, driver.part));
        self.cathodes = sinks
            .iter()
            .copied()
            .filter(|&net| net != self.ground && !mesh.is_open(net, driver.part))
            .collect();
        let ends = if sinks.is_empty() { std::slice::from_ref(&self.sense.cathode) } else { &self.cathodes };
        self.load = self
            .output
            .map(|output| Load::between(mesh, driver.part, output, ends, self.ground))
            .unwrap_or_default();
    }
}
