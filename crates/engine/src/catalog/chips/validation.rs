//! What must hold of a chip's table, whether it is compiled in or built while the program runs.

use super::{Chip, Protection, Spec};
use std::sync::{Mutex, PoisonError};

/// Stands in an `expect` that [`Chip::contradictions`] rules out.
pub(crate) const VALIDATED: &str = "a chip is validated before it is used";

/// The chips that were built so far, each under the text that describes it.
static BUILT: Mutex<Vec<(String, &'static Chip)>> = Mutex::new(Vec::new());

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
            self.v_ovp.low() > self.vin.max,
            "v_ovp",
            "must lie above the chip's highest input, at its lower limit too",
        );
        require(self.v_reg.high() < self.v_ovp.low(), "v_reg", "must lie below the OVP threshold");
        require(!self.packages.is_empty(), "packages", "needs at least one");
        let has_own_pin = !self.dimming.kind.is_on_enable_pin();
        require(
            self.pins.pwm.is_some() == has_own_pin,
            "pins",
            "must have a PWM pin only if it is dimmed on one",
        );
        let suits_regulation = match self.protection {
            Protection::SwitchLatch => self.sinks().is_some() && self.dial().is_none(),
            Protection::OpenLed { .. } => self.sinks().is_none(),
            Protection::OutputClamp(_) => self.dial().is_some(),
        };
        require(suits_regulation, "protection", "does not suit the way in which the chip regulates");
        found
    }

    /// A chip that is built at run time. Circuits hold their chip for good, so it is never freed, and
    /// the same `description` gives the same chip again.
    pub(super) fn built(description: &str, build: impl FnOnce() -> Chip) -> &'static Chip {
        let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, chip)) = built.iter().rfind(|(known, _)| known == description) {
            return chip;
        }
        let chip = Box::leak(Box::new(build()));
        built.push((description.into(), chip));
        chip
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Design;
    use crate::catalog::chips::Dimming;

    fn sense_chip() -> Chip {
        Chip::named("TPS61165").unwrap().clone()
    }

    #[test]
    fn no_compiled_chip_contradicts_itself() {
        Chip::all().iter().for_each(|chip| assert_eq!(chip.contradictions(), [], "{}", chip.name));
    }

    #[test]
    fn a_contradiction_is_refused_by_its_field() {
        for (field, chip) in [
            ("f_sw", Chip { f_sw: Spec::table(2e6, 1e6, 3e6), ..sense_chip() }),
            ("i_lim", Chip { i_lim: Spec::typical(f64::NAN), ..sense_chip() }),
            ("v_ovp", Chip { v_ovp: Spec::typical(12.0), ..sense_chip() }),
            ("protection", Chip { protection: Protection::SwitchLatch, ..sense_chip() }),
            ("packages", Chip { packages: &[], ..sense_chip() }),
        ] {
            assert_eq!(chip.contradictions()[0].field, field);
        }
    }

    #[test]
    fn a_chip_without_easyscale_is_dimmed_on_its_enable_pin_and_shuts_down_only_on_a_long_low() {
        let build = || Chip { dimming: Dimming { easyscale: None, ..sense_chip().dimming }, ..sense_chip() };
        let chip = Chip::built("PWM only", build);
        assert!(std::ptr::eq(chip, Chip::built("PWM only", || unreachable!())));
        let link = "vin=5&leds=3s1p&vf=3.2&rset=2&l=10u&duty=0.5&pwm_freq=20k&scenario=startup";
        let run = |more: &str| {
            let design = Design::from_link(&format!("{link}{more}")).design;
            design.circuit_on(chip).unwrap().simulate().outcome().clone()
        };
        let dimmed = run("&stop=20m");
        assert!((dimmed.measurements.i_out / 0.05 - 1.0).abs() < 0.01, "{dimmed:?}");
        assert!(dimmed.events.iter().all(|event| event.kind != "shutdown"));
        let events = run("&events=0:enable;10m:disable").events;
        let off = events.iter().find(|event| event.kind == "shutdown").unwrap();
        assert!((off.time - 12.5e-3).abs() < 30e-6, "{off:?}");
    }
}
