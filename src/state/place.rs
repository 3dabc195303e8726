//! Where the user is, as a link spells it after the design.

use boostlight_engine::Chip;
use boostlight_engine::sim::Signal;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Overview,
    Suggest,
    Bias,
    Equations,
    Efficiency,
    Tolerances,
    Loop,
    Scope,
    Dimming,
    EasyScale,
    Designs,
    Report,
    Manual,
}

/// Links hold these names, so they never change.
const VIEWS: &[(Tab, &str)] = &[
    (Tab::Suggest, "suggest"),
    (Tab::Bias, "bias"),
    (Tab::Equations, "equations"),
    (Tab::Efficiency, "efficiency"),
    (Tab::Tolerances, "tolerances"),
    (Tab::Loop, "loop"),
    (Tab::Scope, "scope"),
    (Tab::Dimming, "dimming"),
    (Tab::EasyScale, "easyscale"),
    (Tab::Designs, "designs"),
    (Tab::Report, "report"),
    (Tab::Manual, "manual"),
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    pub tab: Tab,
    /// In the manual.
    pub topic: String,
    pub traces: Option<Vec<Signal>>,
    pub zoom: Option<(f64, f64)>,
    pub cursors: Option<[f64; 2]>,
}

fn trace_named(name: &str, chip: &Chip) -> Option<Signal> {
    use Signal::*;
    let number = name.bytes().last()?.wrapping_sub(b'0');
    [
        Switch,
        Inductor,
        Output,
        Led(number),
        Load,
        Ifb(number),
        Fb,
        Comp,
        InputCurrent,
        InputVoltage,
        Enable,
        Pwm,
        Junction,
    ]
    .into_iter()
    .find(|&signal| signal.column_name(chip) == name)
}

/// The scope resolves a picosecond.
pub fn to_picosecond(time: f64) -> f64 {
    (time * 1e12).round() / 1e12
}

fn times(text: &str) -> Option<[f64; 2]> {
    let time = |text: &str| text.parse().ok().filter(|time| (0.0..1e3).contains(time));
    let (first, second) = text.split_once("..")?;
    Some([time(first)?, time(second)?])
}

impl Place {
    /// What cannot be read is left as it is on a fresh page.
    pub fn read(fragment: &str, chip: &Chip) -> Place {
        // Chat programs escape the commas.
        let fragment = fragment.to_ascii_lowercase().replace("%2c", ",");
        let value = |name: &str| {
            let mut pairs =
                fragment.split('&').filter_map(|pair| pair.trim_start_matches("amp;").split_once('='));
            pairs.find(|pair| pair.0 == name).map_or("", |pair| pair.1)
        };
        let traces: Vec<Signal> =
            value("traces").split(',').take(24).filter_map(|name| trace_named(name, chip)).collect();
        Place {
            tab: VIEWS.iter().find(|view| view.1 == value("view")).map_or(Tab::Overview, |view| view.0),
            topic: value("topic")
                .replace("%2f", "/")
                .chars()
                .filter(|&c| c.is_ascii_alphanumeric() || "-_/".contains(c))
                .take(80)
                .collect(),
            traces: (!traces.is_empty()).then_some(traces),
            zoom: times(value("zoom")).map(|[start, end]| (start, end)).filter(|(start, end)| start < end),
            cursors: times(value("cursors")),
        }
    }

    /// What follows the design in a link. The Overview adds nothing.
    pub fn spelled(&self, chip: &Chip) -> String {
        let times =
            |[first, second]: [f64; 2]| format!("{}..{}", to_picosecond(first), to_picosecond(second));
        let names = |traces: &Vec<Signal>| {
            traces.iter().map(|&signal| signal.column_name(chip)).collect::<Vec<_>>().join(",")
        };
        let mut pairs =
            vec![("view", VIEWS.iter().find(|view| view.0 == self.tab).map(|view| view.1.to_owned()))];
        if self.tab == Tab::Scope {
            pairs.push(("traces", self.traces.as_ref().map(names)));
            pairs.push(("zoom", self.zoom.map(|(start, end)| times([start, end]))));
            pairs.push(("cursors", self.cursors.map(times)));
        }
        if self.tab == Tab::Manual && !self.topic.is_empty() {
            pairs.push(("topic", Some(self.topic.clone())));
        }
        pairs.into_iter().filter_map(|(name, value)| Some(format!("&{name}={}", value?))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use boostlight_engine::{Design, Example};

    #[test]
    fn every_view_and_trace_comes_back_from_a_link_that_the_engine_reads_as_the_design() {
        for circuit in Example::all().iter().map(|example| example.circuit()) {
            let traces = Some(circuit.simulate().outcome().signals.clone());
            let scope = Place {
                tab: Tab::Scope,
                topic: String::new(),
                traces,
                zoom: Some((0.0, 1.500000001e-3)),
                cursors: Some([2e-6, 1e-6]),
            };
            for place in VIEWS.iter().map(|&(tab, _)| Place { tab, ..Place::default() }).chain([scope]) {
                let link = circuit.design().to_link() + &place.spelled(circuit.driver());
                assert_eq!(Place::read(&link, circuit.driver()), place);
                assert_eq!(Design::from_link(&link).complete().as_ref(), Ok(circuit.design()));
            }
        }
    }

    #[test]
    fn a_damaged_place_is_the_usual_one() {
        for link in ["view=x&traces=,,nope&zoom=2..1&cursors=nan..inf", "view&zoom=-1..1e999&cursors=1", "="]
        {
            assert_eq!(Place::read(link, Chip::all()[0]), Place::default(), "{link}");
        }
    }
}
