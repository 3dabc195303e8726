//! What must hold of a chip's values, whether they come from its file or were typed in.

use super::{Chip, Protection, Spec};

/// Stands in an `expect` that [`Chip::contradictions`] rules out.
pub(crate) const VALIDATED: &str = "a chip is validated before it is used";

/// A value of a chip that cannot be, alone or beside another.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Contradiction {
    /// The name of the field in [`Chip`].
    pub field: &'static str,
    pub reason: &'static str,
}

fn is_in_order(spec: &Spec) -> bool {
    let known: Vec<f64> =
        [spec.min, spec.typ, spec.max].into_iter().filter(|value| !value.is_nan()).collect();
    known.is_sorted() && known.iter().all(|value| value.is_finite())
}

impl Chip {
    pub(crate) fn contradictions(&self) -> Vec<Contradiction> {
        let mut found = Vec::new();
        let mut require =
            |holds: bool, field, reason| found.extend((!holds).then_some(Contradiction { field, reason }));
        for (field, spec) in [
            ("f_sw", self.f_sw),
            ("d_max", self.d_max),
            ("r_ds", self.r_ds),
            ("i_lim", self.i_lim),
            ("v_ovp", self.v_ovp),
            ("v_reg", self.v_reg),
            ("uvlo", self.uvlo),
        ] {
            require(spec.typ > 0.0 && spec.low() > 0.0, field, "needs a typical value above zero");
            require(is_in_order(&spec), field, "must rise from the least to the most");
        }
        for (field, spec) in [("vin", self.vin), ("l", self.l), ("c_out", self.c_out)] {
            require(spec.min > 0.0 && spec.min <= spec.max, field, "needs a range above zero");
        }
        require(self.d_max.high() < 1.0, "d_max", "must leave an off-time");
        require(
            self.t_on_min.typ * self.f_sw.high() < self.d_max.low(),
            "d_max",
            "leaves no room for a pulse at the highest frequency",
        );
        require(self.starting_voltage() <= self.vin.min, "uvlo", "must lie below the lowest input");
        require(
            self.v_ovp.low() > self.vin.min,
            "v_ovp",
            "must lie above the chip's lowest input, at its lower limit too",
        );
        require(self.v_reg.high() < self.v_ovp.low(), "v_reg", "must lie below the OVP threshold");
        require(
            self.gate_drive.is_none_or(|gate| gate.v_threshold.typ < self.vin.min),
            "vin",
            "must lie above the threshold of the switch's gate",
        );
        require(
            self.diode.is_none() || self.bias.is_none(),
            "diode",
            "cannot be inside a chip with bias supplies",
        );
        require(self.diode.is_none() || self.pins.output.is_some(), "diode", "needs an output pin");
        require(
            self.senses_switch_node() || self.pins.output.is_some(),
            "protection",
            "needs a pin that senses the output",
        );
        let open = self.open_output();
        let is_above = open.typ >= self.v_ovp.typ && open.high() >= self.v_ovp.high();
        require(
            is_above && is_in_order(&open),
            "settles",
            "must lie above the OVP threshold, at its upper limit too",
        );
        let defaults = self.packages.iter().filter(|package| package.is_default).count();
        require(
            self.packages.len() == 1 || defaults == 1,
            "packages",
            "needs one, or several with one default",
        );
        let has_own_pin = !self.dimming.kind.is_on_enable_pin();
        require(
            self.pins.pwm.is_some() == has_own_pin,
            "dimming",
            "does not suit a chip with a PWM pin of its own, or without one",
        );
        let suits_regulation = match self.protection {
            Protection::SwitchLatch => self.sinks().is_some() && self.dial().is_none(),
            Protection::OpenLed { .. } | Protection::Overvoltage(_) => self.sinks().is_none(),
            Protection::OutputClamp(_) => self.dial().is_some(),
        };
        require(suits_regulation, "protection", "does not suit the way in which the chip regulates");
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Design;
    use crate::catalog::chips::{Basis, ChipData, Dimming};
    use crate::circuit::resolve;

    fn sense_chip() -> ChipData {
        ChipData::clone(Chip::named("TPS61165").unwrap())
    }

    #[test]
    fn each_file_gives_a_sound_chip_with_its_maker_its_pins_and_its_sources() {
        for (place, &chip) in Chip::all().iter().enumerate() {
            let name = chip.name;
            assert_eq!(chip.contradictions(), [], "{name}");
            assert!(!chip.maker.name.is_empty() && !Chip::all()[..place].contains(&chip), "{name}");
            for row in chip.parameters() {
                let is_rising = [row.min, row.typical, row.max].into_iter().flatten().is_sorted();
                assert!(
                    is_rising && row.basis != Basis::Entered && !row.source.is_empty(),
                    "{name}: {row:?}"
                );
            }
            for package in &chip.packages {
                let (ordered, in_package) = Chip::ordered_as(&chip.order_code(package)).unwrap();
                assert_eq!((ordered, in_package.name), (chip, package.name));
                let pins = chip.pins;
                for pin in
                    [pins.supply, pins.switch, pins.enable].into_iter().chain(pins.pwm).chain(pins.output)
                {
                    assert!(package.pins().any(|(_, known)| known == pin), "{name} has no {pin}");
                }
            }
        }
    }

    #[test]
    fn a_contradiction_is_refused_by_its_field() {
        let like = sense_chip();
        for (field, data) in [
            ("f_sw", ChipData { f_sw: Spec { min: 2e6, ..like.f_sw }, ..sense_chip() }),
            ("i_lim", ChipData { i_lim: Spec { typ: f64::NAN, ..like.i_lim }, ..sense_chip() }),
            ("v_ovp", ChipData { v_ovp: Spec { min: 2.0, ..like.v_ovp }, ..sense_chip() }),
            ("protection", ChipData { protection: Protection::SwitchLatch, ..sense_chip() }),
            ("packages", ChipData { packages: Vec::new(), ..sense_chip() }),
        ] {
            assert_eq!(Chip::new(data).contradictions()[0].field, field);
        }
    }

    #[test]
    fn a_custom_chip_is_freed_with_the_last_thing_that_uses_it() {
        let link = "chip=custom&chip_name=X1&chip_vfb=0.3&chip_fsw=1M&vin=5&leds=6s1p&vf=3.2&rset=15&l=10u";
        let circuit = Design::from_link(link).circuit().unwrap();
        let data = std::sync::Arc::downgrade(&circuit.driver().0);
        let kept =
            (circuit.findings(), circuit.bom(), circuit.netlist(), circuit.kicad_sheet(), circuit.simulate());
        drop(circuit);
        assert_eq!(kept.4.driver().part_number(), "X1");
        drop(kept);
        assert!(data.upgrade().is_none());
    }

    #[test]
    fn a_chip_without_easyscale_is_dimmed_on_its_enable_pin_and_shuts_down_only_on_a_long_low() {
        let dimming = Dimming { easyscale: None, ..sense_chip().dimming };
        let chip = &Chip::new(ChipData { dimming, ..sense_chip() });
        let link = "vin=5&leds=3s1p&vf=3.2&rset=2&l=10u&duty=0.5&pwm_freq=20k&scenario=startup";
        let run = |more: &str| {
            let design = Design::from_link(&format!("{link}{more}")).design;
            resolve::circuit_on(&design, chip).unwrap().simulate().outcome().clone()
        };
        let dimmed = run("&stop=20m");
        assert!((dimmed.measurements.i_out / 0.05 - 1.0).abs() < 0.01, "{dimmed:?}");
        assert!(dimmed.events.iter().all(|event| event.kind != "shutdown"));
        let events = run("&events=0:enable;10m:disable").events;
        let off = events.iter().find(|event| event.kind == "shutdown").unwrap();
        assert!((off.time - 12.5e-3).abs() < 30e-6, "{off:?}");
    }
}
