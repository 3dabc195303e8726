//! Remedies that give up what the designer asked for: the LEDs, their current, the supply or a rail.

use super::Search;
use super::chips::Makers;
use crate::checks::rules::{Remedy, Severity, definition::Concession};
use crate::design::{Key, MAX_SERIES, MAX_STRINGS, Value};
use crate::support::eseries::e96_from;
use crate::support::text::counted;
use crate::support::units::{Unit::*, round_digits};

impl Search<'_> {
    pub(super) fn concessions(&self) -> Vec<Remedy> {
        let remedy = |concession: &Concession| match concession {
            Concession::HigherInput => self.higher_input(),
            Concession::LowerInput => self.lower_input(),
            Concession::LessCurrent => self.less_current(),

            Concession::Rewired => self.rewired(),
            Concession::FewerLeds => self.fewer_leds(),
            Concession::MoreLeds => self.more_leds(),
            Concession::LessAvddLoad => self.less_avdd_load(),
            Concession::LessPumpLoad => self.less_pump_load(),
            Concession::LowerAmbient => self.lower_ambient(),
        };
        self.finding.of.definition().concessions.iter().filter_map(remedy).collect()
    }

    /// Another arrangement, with the same current in each LED.
    fn arranged(&self, series: u32, strings: u32, text: String) -> Remedy {
        let c = self.circuit;
        let leds = (Key::Leds, Value::Leds { series, strings });
        let rewired = c.design().clone().with(leds.0, leds.1.clone()).with_led_current(c.i_full);
        match rewired.number(Key::RSet).filter(|_| strings != c.strings) {
            Some(ohms) => {
                let text = format!("{}, with R_SET = {}.", text.trim_end_matches('.'), Ohm.show_short(ohms));
                Remedy::setting([leds, (Key::RSet, Value::Number(ohms))], text)
            }
            None => Remedy::setting([leds], text),
        }
    }

    /// The same LEDs in longer or shorter strings, on this chip or else on another.
    fn rewired(&self) -> Option<Remedy> {
        let (c, count) = (self.circuit, self.circuit.series * self.circuit.strings);
        let may_work = |&series: &u32| {
            let volts = f64::from(series) * c.vf;
            !c.design().is_panel()
                && count.is_multiple_of(series)
                && series != c.series
                && count / series <= MAX_STRINGS
                && (c.vin_max..40.0).contains(&volts)
        };
        let mut lengths: Vec<u32> = (1..=MAX_SERIES).filter(may_work).collect();
        lengths.sort_by_key(|series| series.abs_diff(c.series));
        lengths.truncate(2);
        let words = |series: u32| format!("Rewire the {count} LEDs as {series}s{}p", count / series);
        let here = lengths.iter().map(|&series| self.arranged(series, count / series, words(series) + "."));
        self.best(here).or_else(|| {
            lengths.iter().find_map(|&series| {
                let design = self.arranged(series, count / series, String::new()).applied(c.design());
                self.best(self.on_other_chips(&design, &(words(series) + ", on"), Makers::Own))
            })
        })
    }

    fn recounted(&self, lengths: impl Iterator<Item = u32>) -> Option<Remedy> {
        let strings = self.circuit.strings;
        self.least(lengths.filter(|_| !self.circuit.design().is_panel()).map(f64::from), |series| {
            self.arranged(
                series as u32,
                strings,
                format!("Use {series} in series, for {} in all.", counted(series as u32 * strings, "LED")),
            )
        })
    }

    fn fewer_leds(&self) -> Option<Remedy> {
        self.recounted((1..self.circuit.series).rev())
    }

    fn more_leds(&self) -> Option<Remedy> {
        self.recounted(self.circuit.series + 1..=MAX_SERIES)
    }

    fn less_current(&self) -> Option<Remedy> {
        let c = self.circuit;
        let key = Key::resistor_of(&c.chip);
        // Down to a tenth: less than that is another product.
        self.least(e96_from(c.r_set).take(97), |ohms| {
            let current = Amp.show(c.i_full * c.r_set / ohms);
            Remedy::number(
                key,
                ohms,
                &format!("Lower the current to {current} a string, with {} = {{}}.", key.input().label()),
            )
        })
    }

    fn input(&self, low: f64, high: f64, text: String) -> Remedy {
        let c = self.circuit;
        let nominal =
            c.design().has(Key::VinNom).then(|| (Key::VinNom, Value::Number(c.vin_nom.clamp(low, high))));
        Remedy::setting([(Key::Vin, Value::Range(low, high))].into_iter().chain(nominal), text)
    }

    fn higher_input(&self) -> Option<Remedy> {
        let c = self.circuit;
        let tenths = ((c.vin_min * 10.0).floor() as u32 + 1..).map(|tenths| f64::from(tenths) / 10.0);
        self.least(tenths.take_while(|&low| low <= c.chip.vin.max.min(2.0 * c.vin_min)), |low| {
            self.input(
                low,
                c.vin_max.max(low),
                format!("Keep the input at {} or above.", Volt.show_short(low)),
            )
        })
    }

    fn lower_input(&self) -> Option<Remedy> {
        let c = self.circuit;
        let tenths = (0..(c.vin_max * 10.0).ceil() as u32).rev().map(|tenths| f64::from(tenths) / 10.0);
        self.least(tenths.take_while(|&high| high >= c.chip.vin.min.max(0.5 * c.vin_max)), |high| {
            self.input(
                c.vin_min.min(high),
                high,
                format!("Keep the input at {} or below.", Volt.show_short(high)),
            )
        })
    }

    fn less_avdd_load(&self) -> Option<Remedy> {
        let load = self.circuit.bias.as_ref()?.avdd_load;
        self.least((1..25).map(|step| round_digits(load * (1.0 - 0.02 * f64::from(step)), 3)), |amps| {
            Remedy::number(Key::AvddLoad, amps, "Keep the panel's load on AVDD at or below {}.")
        })
    }

    fn less_pump_load(&self) -> Option<Remedy> {
        // A warning here rests on the assumed pump, which is no reason to give up a load.
        let [positive, negative] =
            self.circuit.bias.as_ref().filter(|_| self.finding.severity == Severity::Error)?.pumps;
        let (pump, key) = if self.finding.key == Key::VghStages {
            (positive, Key::VghLoad)
        } else {
            (negative, Key::VglLoad)
        };
        let loads = (1..50).map(|step| round_digits(pump.given_load * 0.9f64.powi(step), 2));
        self.least(loads, |amps| {
            Remedy::number(key, amps, &format!("Keep the {} at or below {{}}.", key.input().label()))
        })
    }

    fn lower_ambient(&self) -> Option<Remedy> {
        let ambients = (25..self.circuit.ta.ceil() as i32).rev().map(f64::from);
        self.least(ambients, |celsius| Remedy::number(Key::Ta, celsius, "Keep the ambient at or below {}."))
    }
}
