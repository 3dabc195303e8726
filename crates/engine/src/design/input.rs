//! What is known about one input. The table itself is in `keys`.

use super::{Key, Scenario};
use crate::catalog::chips::{CUSTOM, Chip, Entries};
use crate::catalog::parts::LIBRARY;
use crate::support::units::{Scale, Unit};

/// The part of the form that an input belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Group {
    /// The chip and its input.
    Supply,
    /// The strings and their current.
    Leds,
    /// The backlight's inductor.
    Inductor,
    /// The output capacitor.
    Capacitor,
    /// The backlight's diode.
    Diode,
    /// How brightness is set.
    Dimming,
    /// Temperatures and assumed efficiencies.
    Conditions,
    /// The AVDD converter.
    Avdd,
    /// VGH, VGL and VCOM.
    Pumps,
    /// The reset and the power sequence.
    Reset,
    /// What to simulate. These keys change no finding.
    Simulation,
    /// The name and notes.
    About,
    /// The values of a chip that is not built in.
    Chip,
}

impl Group {
    /// The heading in the form.
    pub fn title(self) -> &'static str {
        match self {
            Group::Supply => "Supply",
            Group::Leds => "LEDs",
            Group::Inductor => "Inductor",
            Group::Capacitor => "Output capacitor",
            Group::Diode => "Diode",
            Group::Dimming => "Dimming",
            Group::Conditions => "Environment",
            Group::Avdd => "AVDD supply",
            Group::Pumps => "Gate supplies and VCOM",
            Group::Reset => "Reset and sequence",
            Group::Simulation => "Simulation",
            Group::About => "Name and notes",
            Group::Chip => "From its datasheet",
        }
    }

    /// Whether it belongs to the bias supplies.
    pub fn is_bias(self) -> bool {
        matches!(self, Group::Avdd | Group::Pumps | Group::Reset)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Number(Scale),
    Whole(Scale),
    Range(Scale),
    /// A value with its limits.
    Spread(Scale),
    Leds,
    Choice(Options),
    Points,
    Events,
    Text(usize),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Options {
    Words(&'static [&'static str]),
    Chips,
    BuiltInChips,
    Packages,
    Scenarios,
    Inductors,
    Diodes,
    Capacitors,
    Leds,
}

/// One entry of a list to pick from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// The spelling in links and files.
    pub name: &'static str,
    /// A few words that help to choose it.
    pub detail: String,
    /// The heading that it stands under, in a list that has headings.
    pub family: &'static str,
}

/// The chips in the order of their list, with the custom one last.
fn chip_at(index: usize) -> Chip {
    Chip::all().get(index).map_or_else(|| Entries::default().into_chip(), |&chip| chip.clone())
}

impl Options {
    /// Whether a part that is not in the library is accepted too.
    pub fn takes_any_part(self) -> bool {
        matches!(self, Options::Inductors | Options::Diodes | Options::Capacitors)
    }

    /// The entries that suit `chip`, or all without one.
    pub fn names(self, chip: Option<&Chip>) -> Vec<&'static str> {
        match self {
            Options::Words(words) => {
                let usable =
                    |word: &&str| *word != "easyscale" || chip.is_none_or(|c| c.protocol().is_some());
                words.iter().copied().filter(usable).collect()
            }
            Options::Chips => Chip::all().iter().map(|chip| chip.name).chain([CUSTOM]).collect(),
            Options::BuiltInChips => Chip::all().iter().map(|chip| chip.name).collect(),
            Options::Packages => {
                let has_choice = |other: &&Chip| Key::Package.input().applies_to(other);
                let chips = chip.map_or_else(
                    || Chip::all().iter().copied().filter(has_choice).collect(),
                    |chip| vec![chip],
                );
                let mut names = Vec::new();
                for package in chips.into_iter().flat_map(|chip| &chip.packages) {
                    names.extend(Some(package.name).filter(|name| !names.contains(name)));
                }
                names
            }
            Options::Scenarios => {
                Scenario::all().iter().filter(|s| chip.is_none_or(|c| s.suits(c))).map(|s| s.name()).collect()
            }
            Options::Inductors => LIBRARY.inductors.iter().map(|p| p.listing.name.as_str()).collect(),
            Options::Diodes => LIBRARY.diodes.iter().map(|p| p.listing.name.as_str()).collect(),
            Options::Capacitors => LIBRARY.capacitors.iter().map(|p| p.listing.name.as_str()).collect(),
            Options::Leds => LIBRARY.leds.iter().map(|p| p.listing.name.as_str()).collect(),
        }
    }

    fn detail(self, index: usize, working_voltage: Option<f64>) -> String {
        match self {
            Options::Chips | Options::BuiltInChips => chip_at(index).summary.into(),
            Options::Inductors => LIBRARY.inductors[index].summary(),
            Options::Diodes => LIBRARY.diodes[index].summary(),
            Options::Capacitors => LIBRARY.capacitors[index].summary(working_voltage),
            Options::Leds => LIBRARY.leds[index].summary(),
            _ => String::new(),
        }
    }
}

/// What a key that is left out stands for. Part of the format version.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fallback {
    Required,
    Number(f64),
    /// A stand-in for a value that the designer should look up.
    Assumed(f64),
    Word(&'static str),
    /// Follows from other keys, or switches a check off; the text says which.
    Described(&'static str),
}

/// The chips that have an input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scope {
    All,
    Sinks,
    Sense,
    CompPin,
    /// Those that need a diode beside them.
    Diode,
    EasyScale,
    Bias,
    Custom,
}

/// One input of a design. The form, links, files, the command line and the manual derive from it.
#[derive(Debug)]
pub struct Input {
    pub(crate) key: Key,
    pub(crate) name: &'static str,
    pub(crate) label: &'static str,
    pub(crate) help: &'static str,
    pub(crate) kind: Kind,
    pub(crate) fallback: Fallback,
    pub(crate) group: Group,
    pub(crate) scope: Scope,
    pub(crate) part: &'static str,
    pub(crate) folded: bool,
}

impl Input {
    /// The key that names this input.
    pub fn key(&self) -> Key {
        self.key
    }

    /// The spelling in links and files.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What the form calls it.
    pub fn label(&self) -> &'static str {
        self.label
    }

    /// What it means, in a sentence or two.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// Its part of the form.
    pub fn group(&self) -> Group {
        self.group
    }

    /// Whether the input is rarely used.
    #[doc(hidden)]
    pub fn is_folded(&self) -> bool {
        self.folded
    }

    /// Whether a chip has this input.
    pub fn applies_to(&self, chip: &Chip) -> bool {
        match self.scope {
            Scope::All => true,
            Scope::Sinks => chip.sinks().is_some(),
            Scope::Sense => chip.sinks().is_none(),
            Scope::Diode => chip.diode.is_none(),
            Scope::CompPin => chip.has_comp_pin(),
            Scope::EasyScale => chip.protocol().is_some(),
            Scope::Bias => chip.bias.is_some(),
            Scope::Custom => chip.is_custom(),
        }
    }

    pub(crate) fn scale(&self) -> Option<Scale> {
        match self.kind {
            Kind::Number(scale) | Kind::Whole(scale) | Kind::Range(scale) | Kind::Spread(scale) => {
                Some(scale)
            }
            _ => None,
        }
    }

    /// The unit that a bare number takes in a form field: `µH`.
    #[doc(hidden)]
    pub fn form_unit(&self) -> String {
        self.scale().map_or_else(String::new, |scale| scale.unit.prefixed(scale.exponent))
    }

    /// The entries to pick from, or `None` for a typed input. Capacitors say what is left of them
    /// at `working_voltage`.
    #[doc(hidden)]
    pub fn choices(&self, chip: &Chip, working_voltage: Option<f64>) -> Option<Vec<Choice>> {
        let Kind::Choice(options) = self.kind else { return None };
        let family = |index: usize| {
            if let Options::Chips | Options::BuiltInChips = options { chip_at(index).family() } else { "" }
        };
        let choice = |(index, name)| Choice {
            name,
            detail: options.detail(index, working_voltage),
            family: family(index),
        };
        Some(options.names(Some(chip)).into_iter().enumerate().map(choice).collect())
    }

    /// The word that stands when a choice is left out.
    #[doc(hidden)]
    pub fn default_choice(&self) -> Option<&'static str> {
        if let Fallback::Word(word) = self.fallback { Some(word) } else { None }
    }

    pub(crate) fn default_number(&self) -> Option<f64> {
        match self.fallback {
            Fallback::Number(value) | Fallback::Assumed(value) => Some(value),
            _ => None,
        }
    }

    /// A text that a numeric input would read.
    pub(crate) fn example(&self) -> Option<String> {
        let scale = self.scale()?;
        let usual = [4.7, 47.0, 0.47, -4.7].map(|digits| digits * 10f64.powi(scale.exponent));
        let whole = matches!(self.kind, Kind::Whole(_)).then_some(scale.max);
        let value = whole.or(self.default_number()).or(usual.into_iter().find(|&value| scale.holds(value)));
        Some(scale.unit.show_short(value.unwrap_or(scale.max)))
    }

    /// The default, in words.
    pub fn default_text(&self) -> String {
        let show = |value: f64| self.scale().map_or(Unit::Plain, |scale| scale.unit).show_short(value);
        match self.fallback {
            Fallback::Required => "required".into(),
            Fallback::Number(value) => show(value),
            Fallback::Assumed(value) => format!("{} (assumed)", show(value)),
            Fallback::Word(text) | Fallback::Described(text) => text.into(),
        }
    }

    /// The accepted values, in words.
    pub fn limits_text(&self) -> String {
        match self.kind {
            Kind::Number(s) | Kind::Whole(s) | Kind::Range(s) | Kind::Spread(s) => {
                format!("{} to {}", s.unit.show_short(s.min), s.unit.show_short(s.max))
            }
            Kind::Leds => format!("up to {}s{}p", super::MAX_SERIES, super::MAX_STRINGS),
            Kind::Choice(options) if options.takes_any_part() => "any part number".into(),
            Kind::Choice(options) => options.names(None).join(", "),
            Kind::Points => format!("up to {} points", super::MAX_POINTS),
            Kind::Events => format!("up to {} events", super::MAX_EVENTS),
            Kind::Text(length) => format!("up to {length} characters"),
        }
    }
}
