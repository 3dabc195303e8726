//! What is wrong with a stage as it is drawn, and what it has that the model lacks.

use super::driver::{Driver, Role, chip_in, name_of};
use super::kinds::{self, Kind};
use super::mesh::{Branch, Mesh};
use super::stage::Stage;
use super::{package, printable, values};
use crate::design::Key;
use crate::design::board::{
    Fault,
    FaultKind::{self, *},
};
use boostlight_netlist::{Net, Part};

pub(super) struct Inspection<'r, 'a> {
    mesh: &'r Mesh<'a>,
    driver: &'r Driver<'a>,
    stage: &'r Stage<'a>,
    /// The driver's designator.
    name: String,
    pub faults: Vec<Fault>,
    /// Each a clause that can follow "passes if".
    pub conditions: Vec<String>,
}

/// `R1`, `R1 and R2`, or `R1, R2 and R3`, and the one of two verbs that fits.
pub(super) fn listed<'p>(
    parts: impl IntoIterator<Item = &'p Part>,
    [one, several]: [&str; 2],
) -> Option<String> {
    let mut names: Vec<String> = Vec::new();
    parts
        .into_iter()
        .map(|part| printable(&part.reference))
        .take(8)
        .for_each(|name| names.extend(Some(name).filter(|name| !names.contains(name))));
    let last = names.pop()?;
    Some(if names.is_empty() {
        format!("{last}{one}")
    } else {
        format!("{} and {last}{several}", names.join(", "))
    })
}

impl<'r, 'a> Inspection<'r, 'a> {
    pub fn of(mesh: &'r Mesh<'a>, driver: &'r Driver<'a>, stage: &'r Stage<'a>) -> Self {
        let mut inspection = Inspection {
            mesh,
            driver,
            stage,
            name: printable(&driver.part.reference),
            faults: Vec::new(),
            conditions: Vec::new(),
        };
        inspection.pins();
        inspection.missing_parts();
        inspection.directions();
        inspection.package_and_number();
        inspection.around_feedback();
        inspection.around_output();
        inspection.variants();
        inspection
    }

    pub fn fault(&mut self, kind: FaultKind, key: Key, message: String) {
        self.faults.push(Fault { kind, key, message });
    }

    fn pin_name(&self, role: Role) -> &'static str {
        let usual = ["SW", "GND", "VIN", "FB", "EN", "OVP"][role as usize];
        self.driver.chip.and_then(|chip| name_of(chip, role)).unwrap_or(usual)
    }

    fn pins(&mut self) {
        use Role::*;
        let (mesh, driver, stage, name) = (self.mesh, self.driver, self.stage, self.name.clone());
        // Another chip may hold its enable pin itself, or do without its protection.
        let needed = if driver.chip.is_some() {
            &[Switch, Ground, Supply, Feedback, Enable, Output][..]
        } else {
            &[Ground, Supply]
        };
        let pwm = driver.chip.and_then(|chip| chip.pins.pwm).and_then(|pin| Some((pin, driver.pin(pin)?)));
        let pins: Vec<_> = needed
            .iter()
            .filter_map(|&role| Some((self.pin_name(role), driver.net(role)?)))
            .chain(pwm)
            .collect();
        for (pin, net) in pins {
            let has_unfitted_part =
                mesh.members(net).len() > 1 && ![stage.enable, driver.net(Output)].contains(&Some(net));
            if mesh.is_open(net, driver.part) && !has_unfitted_part {
                self.fault(Open, Key::Chip, format!("{name}'s {pin} pin is joined to nothing."));
            } else if net == stage.ground && pin != self.pin_name(Ground) {
                self.fault(Misjoined, Key::Chip, format!("{name}'s {pin} pin is joined to ground."));
            }
        }
        if stage.supply == Some(stage.switch) {
            self.fault(
                Misjoined,
                Key::L,
                format!("{name}'s {} pin is joined straight to its supply.", self.pin_name(Switch)),
            );
        }
        let sensing = driver
            .net(Output)
            .filter(|&net| driver.chip.is_some() && net != stage.ground && !mesh.is_open(net, driver.part));
        if let Some((pin, output)) = sensing.zip(stage.output).filter(|(pin, output)| pin != output) {
            let pin_name = self.pin_name(Output);
            match listed(mesh.between(pin, output, Kind::Resistor).iter().map(|branch| branch.part), ["", ""])
            {
                Some(through) => self
                    .conditions
                    .push(format!("{name}'s {pin_name} pin sees the whole output through {through}")),
                None => self.fault(
                    Misjoined,
                    Key::Chip,
                    format!("{name}'s {pin_name} pin is not on the output, {}.", mesh.described(output)),
                ),
            }
        }
    }

    fn missing_parts(&mut self) {
        let (mesh, stage, switch) = (self.mesh, self.stage, self.pin_name(Role::Switch));
        let has_comp = self.driver.chip.is_some_and(|chip| chip.has_comp_pin());
        let has_setting = !stage.sense.resistors.is_empty()
            || stage.sense.pin == stage.ground
            || !stage.sense.options(mesh, stage.ground).is_empty();
        let resistor = self.driver.chip.map_or(Key::RSet, Key::resistor_of);
        for (is_there, what, key, net, kind) in [
            (!stage.inductors.is_empty(), "inductor", Key::L, Some(stage.switch), Kind::Inductor),
            (
                !stage.diodes.is_empty() || stage.has_own_diode,
                "diode",
                Key::Diode,
                Some(stage.switch),
                Kind::Diode,
            ),
            (!stage.c_out.is_empty(), "output capacitor", Key::COut, stage.output, Kind::Capacitor),
            (
                !stage.c_comp.is_empty() || !has_comp,
                "capacitor on COMP",
                Key::CComp,
                self.driver.pin("COMP"),
                Kind::Capacitor,
            ),
            (
                has_setting,
                "resistor that sets the current",
                resistor,
                Some(stage.sense.cathode),
                Kind::Resistor,
            ),
        ] {
            match net.and_then(|net| stage.unfitted(mesh, net, kind)).filter(|_| !is_there) {
                Some(branch) => self.fault(
                    Missing,
                    key,
                    format!("{}, the {what}, is marked as not fitted.", printable(&branch.part.reference)),
                ),
                None if !is_there => {
                    self.fault(Missing, key, format!("No {what} was found for {}.", self.name))
                }
                None => {}
            }
        }
        for (branch, key) in [(stage.inductors.first(), Key::L), (stage.diodes.first(), Key::Diode)] {
            if let Some(stray) = branch.filter(|branch| branch.near != stage.switch) {
                let [near, far] = [stray.near, stray.far].map(|net| mesh.described(net));
                let part = printable(&stray.part.reference);
                self.fault(
                    Misjoined,
                    key,
                    format!("{part} lies between {near} and {far}, and not at {}'s {switch} pin.", self.name),
                );
            }
        }
        if stage.c_in.is_empty() {
            self.conditions
                .push(format!("a ceramic capacitor stands at {}'s input, where none was found", self.name));
        }
    }

    fn directions(&mut self) {
        let (stage, is_forward) =
            (self.stage, |branch: &Branch| kinds::anode(branch.part).map(|anode| anode == branch.near));
        for diode in stage.diodes.iter().filter(|diode| diode.near == stage.switch) {
            let name = printable(&diode.part.reference);
            match is_forward(diode) {
                Some(false) => self.fault(Reversed, Key::Diode, format!("{name} is drawn with its anode at the output. A boost converter needs it the other way round.")),
                None => self.conditions.push(format!("{name}'s anode is at the switch, which its pins' names do not show")),
                Some(true) if kinds::anode_pad(diode.part) == Some(diode.far) => {
                    self.fault(Package, Key::Diode, format!("{name}'s symbol has its anode on pin 1, where its footprint has the cathode."))
                }
                Some(true) => {}
            }
        }
        let leds = stage
            .load
            .strings
            .iter()
            .flatten()
            .filter(|branch| branch.kind == Kind::Led && is_forward(branch) == Some(false));
        if let Some(leds) = listed(leds.map(|branch| branch.part), [" is", " are"]) {
            self.fault(
                Reversed,
                Key::Leds,
                format!("{leds} drawn with the cathode toward the output, and will block the current."),
            );
        }
        if let Some(clamp) = stage.load.clamp.filter(|clamp| is_forward(clamp) == Some(true)) {
            self.fault(
                Reversed,
                Key::ClampV,
                format!(
                    "{} is drawn with its anode at the output, and shorts it.",
                    printable(&clamp.part.reference)
                ),
            );
        }
    }

    fn package_and_number(&mut self) {
        let part = self.driver.part;
        package::mismatches(self.driver)
            .into_iter()
            .for_each(|message| self.fault(Package, Key::Chip, message));
        let number = values::number_field(part).unwrap_or_default();
        if let Some(((said, _), _)) =
            chip_in(&part.value).zip(chip_in(number)).filter(|(said, ordered)| said.0 != ordered.0)
        {
            self.fault(
                Number,
                Key::Chip,
                format!("{} says {}, but its part number is {}.", self.name, said.name, printable(number)),
            );
        }
    }

    /// The fitted parts of two pins at some nets that have no role in the stage.
    fn others(&self, nets: &[Net]) -> Vec<Branch<'a>> {
        let Stage { inductors, diodes, c_out, sense, load, .. } = self.stage;
        let has_role = |branch: &Branch| {
            inductors
                .iter()
                .chain(diodes)
                .chain(c_out)
                .chain(&sense.resistors)
                .chain(&sense.tap)
                .chain(load.parts())
                .any(|own| own.is(branch))
        };
        let at_nets = nets.iter().flat_map(|&net| self.mesh.branches(net, true).take(50));
        at_nets
            .filter(|branch| !has_role(branch) && !matches!(branch.kind, Kind::Jumper | Kind::Unknown))
            .collect()
    }

    fn around_feedback(&mut self) {
        /// A capacitor across the sense resistor with a shorter time constant only filters the switching.
        const BRIEF: f64 = 20e-6;
        let (mesh, stage, sense) = (self.mesh, self.stage, &self.stage.sense);
        if sense.pin == stage.ground {
            return;
        }
        let options = sense.options(mesh, stage.ground);
        if !sense.resistors.is_empty() {
            self.conditions.extend(listed(
                options.iter().copied(),
                [", which can change the current, stays open", ", which can change the current, stay open"],
            ));
        }
        let is_option = |branch: &Branch| {
            mesh.members(branch.far)
                .iter()
                .any(|member| options.iter().any(|option| std::ptr::eq(*option, member.part)))
        };
        let (capacitors, feeds): (Vec<Branch>, Vec<Branch>) =
            self.others(&[sense.pin]).into_iter().partition(|branch| branch.kind == Kind::Capacitor);
        let feeds = feeds.iter().filter(|branch| {
            (branch.far == stage.ground || !is_option(branch)) && Some(branch.far) != stage.output
        });
        let pin = self.pin_name(Role::Feedback);
        if let Some(feeds) = listed(feeds.map(|branch| branch.part), ["", ""]) {
            self.conditions.push(format!(
                "what reaches {pin} through {feeds} never raises the current, which is taken here without it"
            ));
        }
        let ohms = sense.ohms.unwrap_or(0.0) + sense.tap.and_then(|tap| tap.value()).unwrap_or(0.0);
        let slow =
            capacitors.iter().filter(|branch| branch.value().is_none_or(|farads| farads * ohms > BRIEF));
        self.conditions.extend(
            listed(slow.map(|branch| branch.part), ["", ""])
                .map(|slow| format!("the loop stays stable with {slow} on {pin}")),
        );
    }

    fn around_output(&mut self) {
        /// A resistor of more on the output takes less than a milliampere.
        const SLIGHT: f64 = 40e3;
        let stage = self.stage;
        let returned =
            stage.c_out.iter().filter(|branch| branch.far != stage.ground).map(|branch| branch.part);
        if let Some(returned) = listed(returned, ["", ""]) {
            self.conditions.push(format!("the loop stays stable with {returned} returned to the LEDs' cathode, which the model takes to ground"));
        }
        let nets: Vec<Net> = [stage.switch].into_iter().chain(stage.output).collect();
        let others = self.others(&nets);
        let (clamps, loads): (Vec<&Branch>, Vec<&Branch>) =
            others.iter().partition(|branch| matches!(branch.kind, Kind::Zener | Kind::Suppressor));
        let loads = loads.into_iter().filter(|branch| {
            branch.kind != Kind::Resistor || branch.value().is_none_or(|ohms| ohms < SLIGHT)
        });
        self.conditions.extend(listed(
            clamps.iter().map(|branch| branch.part),
            [
                ", which the model leaves out, conducts only above the LEDs' highest voltage",
                ", which the model leaves out, conduct only above the LEDs' highest voltage",
            ],
        ));
        self.conditions.extend(listed(
            loads.map(|branch| branch.part),
            [
                ", which the model leaves out, takes little power from the converter",
                ", which the model leaves out, take little power from the converter",
            ],
        ));
        if stage.has_own_diode && self.driver.chip.is_some() {
            self.conditions.extend(listed(
                stage.diodes.iter().map(|branch| branch.part),
                [", beside the chip's own diode, withstands the open output"; 2],
            ));
        }
        if let Some((supply, input)) =
            stage.supply.zip(stage.input).filter(|(supply, input)| supply != input && *supply != stage.switch)
        {
            let [supply, input] = [supply, input].map(|net| self.mesh.described(net));
            self.conditions.push(format!("{}'s own supply, {supply}, is within its range. The model feeds it from the inductor's, {input}", self.name));
        }
    }

    fn variants(&mut self) {
        let Stage { switch, output, sense, .. } = self.stage;
        let at_nets = [*switch, sense.pin, sense.cathode]
            .into_iter()
            .chain(*output)
            .flat_map(|net| self.mesh.members(net));
        let varied: Vec<&Part> =
            at_nets.map(|member| member.part).filter(|part| part.variant.is_some()).collect();
        if let Some((parts, variant)) = listed(varied.iter().copied(), [" differs", " differ"])
            .zip(varied.first().and_then(|part| part.variant.as_deref()))
        {
            self.conditions.push(format!(
                "the board is built as it is drawn, and not as its variant {}, in which {parts}",
                printable(variant)
            ));
        }
    }
}
