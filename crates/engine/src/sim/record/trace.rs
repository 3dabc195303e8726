//! The means of each switching cycle: all that the supply, the ear and the eye get of a run.

use crate::sim::leap::Leaper;
use crate::sim::log::Log;
use crate::sim::machine::Machine;

/// One cycle, at its middle. Leaps leave gaps, across which the means change evenly.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Means {
    pub time: f64,
    pub v_out: f64,
    /// The LEDs' current, as a share of full scale.
    pub light: f64,
    pub i_in: f64,
}

#[derive(Default)]
pub(crate) struct Trace {
    pub cycles: Vec<Means>,
}

impl Trace {
    /// Runs a machine up to a time.
    pub(in crate::sim) fn until(machine: &mut Machine, until: f64) -> Trace {
        let (mut trace, mut leaper, mut log) = (Trace::default(), Leaper::default(), Log::default());
        while machine.time < until - 0.5 * machine.last.length {
            leaper.step(machine, &mut log, until, None);
            trace.record(machine);
        }
        trace
    }

    /// Takes in the cycle that has just ended.
    pub(in crate::sim) fn record(&mut self, machine: &Machine) {
        let Machine { plant, converter, last, .. } = machine;
        let v_out = last.output / last.length;
        let light = match plant.chip.sinks() {
            Some(_) => converter.load.total.at(v_out) / (plant.i_full * f64::from(plant.strings)),
            None => last.feedback / (last.length * plant.v_reg),
        };
        let own = if converter.drive.amplifier { plant.own_current(converter) } else { 0.0 };
        let i_in = (last.drawn + last.switched * plant.chip.base_share()) / last.length + own;
        self.cycles.push(Means {
            time: machine.time - 0.5 * last.length,
            v_out,
            light: light.max(0.0),
            i_in,
        });
    }

    /// Each step from one cycle to the next: its length, and the mean of a value over it.
    fn steps(&self, value: fn(&Means) -> f64) -> impl DoubleEndedIterator<Item = (f64, f64)> {
        self.cycles
            .windows(2)
            .map(move |pair| (pair[1].time - pair[0].time, 0.5 * (value(&pair[0]) + value(&pair[1]))))
    }

    /// The mean of a value over the last `span`, or over all that there is.
    pub fn mean(&self, value: fn(&Means) -> f64, span: f64) -> f64 {
        let (mut time, mut sum) = (0.0, 0.0);
        for (length, mean) in self.steps(value).rev() {
            let counted = length.min(span - time);
            (time, sum) = (time + counted, sum + counted * mean);
        }
        if time > 0.0 { sum / time } else { 0.0 }
    }

    /// The least and the greatest of a value.
    pub fn range(&self, value: fn(&Means) -> f64) -> (f64, f64) {
        let values = self.cycles.iter().map(value);
        values.fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), value| {
            (least.min(value), most.max(value))
        })
    }

    /// The most charge that the input capacitor lacks at any time, if the supply gives no more than a current.
    pub fn deficit(&self, supply: f64) -> f64 {
        let lack = |lacking: &mut f64, (length, i_in): (f64, f64)| {
            *lacking = (*lacking + (i_in - supply) * length).max(0.0);
            Some(*lacking)
        };
        self.steps(|cycle| cycle.i_in).scan(0.0, lack).fold(0.0, f64::max)
    }

    /// How often the output rises from its lowest quarter to its highest. `None` with fewer than three rises.
    pub fn frequency(&self) -> Option<f64> {
        let (least, most) = self.range(|cycle| cycle.v_out);
        let (mut rises, mut is_low) = (Vec::new(), false);
        for cycle in &self.cycles {
            let share = (cycle.v_out - least) / (most - least);
            if is_low && share > 0.7 {
                rises.push(cycle.time);
            }
            is_low = share < 0.3 || (is_low && share <= 0.7);
        }
        (rises.len() >= 3).then(|| (rises.len() - 1) as f64 / (rises[rises.len() - 1] - rises[0]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 10 ms in steps of 1 µs.
    fn trace(wave: impl Fn(f64) -> f64) -> Trace {
        let cycle = |time: f64| Means { time, v_out: wave(time), light: wave(time), i_in: wave(time) };
        Trace { cycles: (0..=10_000).map(|step| cycle(1e-6 * f64::from(step))).collect() }
    }

    #[test]
    fn a_sine_has_its_frequency_its_range_and_its_mean() {
        let sine = trace(|time| 2.0 + 0.5 * (std::f64::consts::TAU * 3e3 * time).sin());
        assert!((sine.frequency().unwrap() / 3e3 - 1.0).abs() < 1e-3);
        let (least, most) = sine.range(|cycle| cycle.light);
        assert!((least - 1.5).abs() < 1e-4 && (most - 2.5).abs() < 1e-4);
        assert!((sine.mean(|cycle| cycle.light, 1e-3) - 2.0).abs() < 1e-4);
        assert_eq!(trace(|time| time).frequency(), None);
    }

    #[test]
    fn a_pulse_leaves_the_capacitor_short_of_what_it_draws_beyond_the_supply() {
        let pulses = trace(|time| if time % 2e-3 < 100e-6 { 1.0 } else { 0.1 });
        assert!((pulses.deficit(0.4) / (0.6 * 100e-6) - 1.0).abs() < 0.02);
        assert_eq!(pulses.deficit(1.0), 0.0);
    }
}
