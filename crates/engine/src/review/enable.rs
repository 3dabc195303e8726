//! What holds the enable pin, and what a net's name says of its voltage.

use super::kinds::Kind;
use super::mesh::Mesh;
use super::stage::Stage;
use crate::support::units::{Unit, parse_number};
use boostlight_netlist::Net;

/// `+12V`, `3V3`, `VCC_5V0` or `+3.3VA`, in capitals.
pub(super) fn volts_in(name: &str) -> Option<f64> {
    let volts = |word: &str| {
        let word = word
            .trim_matches(|c: char| c.is_ascii_alphabetic() && c != 'V')
            .trim_start_matches(|c: char| !c.is_ascii_digit());
        word.contains('V').then(|| parse_number(word, Unit::Volt, 0).ok())?
    };
    name.split(['_', '+', '-', ' ']).find_map(volts)
}

/// As the key `en_pull` has it. `None` where it is pulled both ways, or where the rest of the board is not known.
pub(super) fn pull(mesh: &Mesh, stage: &Stage) -> Option<&'static str> {
    /// A resistor of less in series with the pin does not hide a pull behind it.
    const IN_SERIES: f64 = 4.8e3;
    let pin = stage.enable?;
    let is_named_rail = |name: String| {
        volts_in(&name).is_some()
            || ["VCC", "VDD", "VSYS", "VBAT", "VBUS", "VIN"].iter().any(|rail| name.contains(rail))
    };
    let is_rail = |net: Net| {
        [stage.input, stage.supply].contains(&Some(net)) || (net != pin && mesh.names(net).any(is_named_rail))
    };
    if is_rail(pin) || (mesh.names(pin).any(|name| name.starts_with('+') && is_named_rail(name))) {
        return Some("up");
    }
    let is_held = |net: Net| is_rail(net) || net == stage.ground;
    let through = mesh
        .at(pin, Kind::Resistor)
        .filter(|branch| !is_held(branch.far) && branch.value().is_some_and(|ohms| ohms < IN_SERIES));
    let nets: Vec<Net> = [pin].into_iter().chain(through.take(8).map(|branch| branch.far)).collect();
    let ends: Vec<Net> =
        nets.iter().flat_map(|&net| mesh.at(net, Kind::Resistor)).map(|branch| branch.far).collect();
    match (ends.iter().any(|&net| is_rail(net)), ends.contains(&stage.ground) || pin == stage.ground) {
        (true, false) => Some("up"),
        (false, true) => Some("down"),
        (false, false) if !nets.iter().any(|&net| mesh.may_go_on(net)) => Some("none"),
        _ => None,
    }
}
