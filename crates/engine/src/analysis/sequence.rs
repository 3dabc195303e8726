//! Power-up and power-down of the rails, from their cycle averages.

use super::Curve;
use crate::circuit::Circuit;
use crate::circuit::bias::BiasCircuit;
use crate::circuit::bias::ramps::{STEPS, SUPPLY_RISE};

/// The rails against time, with the moments that matter. VIN starts to rise, or fall, at time zero.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sequence {
    /// Each rail's voltage against time.
    pub rails: Vec<Curve>,
    /// Each moment's time, and what happens then.
    pub moments: Vec<(f64, String)>,
}

impl BiasCircuit {
    fn power_up(&self, vbat: f64) -> Sequence {
        let vin = self.vin_typical();
        let (good, shaping) = (self.power_good_at(), self.power_good_at() + self.shaping_delay(false));
        let released = SUPPLY_RISE * self.reset_release(false) / vin;
        let ready = self.pumps_ready_at(false);
        let (start, end) = (
            self.vbat_delay.min(0.0) - SUPPLY_RISE,
            1.2 * shaping.max(ready.unwrap_or(0.0)).max(self.vbat_delay),
        );
        let step = (end - start) / f64::from(STEPS);
        let mut pumps = [0.0; 2];
        let samples = (0..=STEPS).map(|n| {
            let time = start + f64::from(n) * step;
            pumps = [0, 1].map(|k| self.pump_step(self.pumps[k], pumps[k], time, step, false));
            let rise = |from: f64| ((time - from) / SUPPLY_RISE).clamp(0.0, 1.0);
            let xao = if time >= released && released <= SUPPLY_RISE { self.v_xao } else { 0.0 };
            let vghm = if time >= shaping { pumps[0] } else { 0.0 };
            (
                time,
                [
                    vbat * rise(self.vbat_delay),
                    vin * rise(0.0),
                    xao,
                    self.avdd_rising(time),
                    pumps[0],
                    vghm,
                    -pumps[1],
                ],
            )
        });
        let mut moments = vec![
            (self.vbat_delay, "VBAT rises".to_owned()),
            (self.enabled_at(), "VIN passes UVLO: AVDD and the pumps start".to_owned()),
            (good, "AVDD is good: VDPM starts to charge".to_owned()),
            (shaping, "VDPM reaches its threshold: VGHM is enabled".to_owned()),
        ];
        moments.extend((released <= SUPPLY_RISE).then(|| (released, "XAO is released".to_owned())));
        moments.extend(ready.map(|time| (time, "Both pumps are ready".to_owned())));
        Sequence::new(samples.collect(), moments)
    }

    fn power_down(&self, vbat: f64) -> Sequence {
        let vin = self.vin_typical();
        let falls_to = |voltage: f64| self.vin_fall * (1.0 - voltage / vin).max(0.0);
        let off = falls_to(self.spec().uvlo_falling.typ);
        let reset = falls_to(self.reset.typical).min(off);
        let sample = |n: u32| {
            let time = (f64::from(n) / f64::from(STEPS) * 1.7 - 0.1) * self.vin_fall;
            let input = vin * (1.0 - time / self.vin_fall).clamp(0.0, 1.0);
            // Once switching stops, each load discharges its capacitor as a resistor would.
            let decay = |voltage: f64, load: f64, c: f64| {
                voltage * (-(time - off).max(0.0) * load / (voltage * c)).exp()
            };
            let avdd = decay(self.avdd.typical, self.avdd_load + self.spec().i_divider.typ, self.c_out);
            let [vgh, vgl] = self.pumps.map(|pump| decay(pump.target, pump.load, self.c_pump));
            let xao = if time < reset { self.v_xao.min(input * self.v_xao / vin) } else { 0.0 };
            (time, [vbat, input, xao, avdd.max(input - self.diode().curve.voltage(0.1)), vgh, vgh, -vgl])
        };
        let moments = vec![
            (reset, "VIN passes the reset threshold: XAO falls, VGHM is tied to VGH".to_owned()),
            (off, "VIN passes UVLO: the converters and the backlight stop".to_owned()),
        ];
        Sequence::new((0..=STEPS).map(sample).collect(), moments)
    }
}

impl Sequence {
    fn new(samples: Vec<(f64, [f64; 7])>, mut moments: Vec<(f64, String)>) -> Self {
        let rail = |(index, name): (usize, &str)| {
            Curve::new(name, samples.iter().map(|(time, v)| (*time, v[index])))
        };
        moments.sort_by(|a, b| a.0.total_cmp(&b.0));
        Sequence {
            rails: ["VBAT", "VIN", "XAO", "AVDD", "VGH", "VGHM", "VGL"]
                .into_iter()
                .enumerate()
                .map(rail)
                .collect(),
            moments,
        }
    }
}

pub(crate) fn of(c: &Circuit) -> Option<[Sequence; 2]> {
    c.bias.as_ref().map(|bias| [bias.power_up(c.vin_nom), bias.power_down(c.vin_nom)])
}
