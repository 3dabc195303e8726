//! Each value of a chip says truly where it comes from.

use crate::*;
use boostlight_engine::Basis::{Assumed, Derived, Published};

#[test]
fn values_are_labelled_as_the_datasheets_give_them() {
    for (name, parameter, basis, source) in [
        ("TPS61163A", "Start delay", Assumed, "detection window"),
        ("TPS61163A", "Lowest PWM duty", Published, "Features"),
        ("TPS61163A", "UVLO, rising", Published, "Electrical"),
        ("TPS61163A", "Current limit I_LIM", Published, "0 °C to 70 °C"),
        ("TPS61165", "Logic levels: low below, high above", Published, "§7.4"),
        ("TPS65142", "Enable low to shut down", Assumed, "no delay"),
        ("TPS65142", "UVLO hysteresis", Derived, "4.45 V"),
        ("TPS65142", "Shortest on-time", Derived, "7 %"),
        ("TPS65142", "Current limit I_LIM", Published, "Electrical"),
        ("TPS65142", "Current limit I_LIM, typical", Assumed, "middle"),
    ] {
        let row = chip(name).parameters().into_iter().find(|row| row.name == parameter).expect(parameter);
        assert!(row.basis == basis && row.source.contains(source), "{name}: {row:?}");
    }
}
