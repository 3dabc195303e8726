//! The parts library, read from `data/parts`.

use super::diodes::DiodeKind;
use crate::support::units::{Unit, fold, round_digits};
use boostlight_kernel::devices::{Junction, Schottky, V_THERMAL, capacitance_left};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// The parts that stand in for one that is not named. They are part of the design format.
pub(crate) const USUAL_DIODE: &str = "MBR0540";
/// In place of the number of a part that a board does not name. Like any unlisted part, it borrows no rating.
pub(crate) const UNNAMED: &str = "unknown";
const SIGNAL_DIODE: &str = "1N4148";
const SMALL_LED: &str = "NSSW008";
const LARGE_LED: &str = "LXHL-BW02";

/// What every library entry has.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Listing {
    /// The maker's part number.
    pub name: String,
    /// Who makes it.
    pub maker: String,
    /// Where its data comes from.
    pub source: String,
    /// In KiCad's library, where that is known to have the right one.
    pub(crate) footprint: String,
    /// The full order code, where that is more than the name.
    pub(crate) order: Option<String>,
    /// Its package or its size, which stands in for a footprint that is not known.
    pub(crate) body: String,
}

impl Listing {
    /// A part that is not in the library.
    pub(crate) fn unlisted(name: String, maker: &str, source: &str) -> Listing {
        Listing {
            name,
            maker: maker.into(),
            source: source.into(),
            footprint: String::new(),
            order: None,
            body: String::new(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Inductor {
    pub listing: Listing,
    pub l: f64,
    pub dcr: f64,
    pub i_sat: f64,
    /// The RMS current at which it reaches its rated temperature rise.
    pub i_rms: Option<f64>,
    /// The body's length and width.
    pub size: Option<(f64, f64)>,
    pub height: Option<f64>,
}

#[derive(Debug)]
pub(crate) struct Diode {
    pub listing: Listing,
    /// Its package.
    pub style: String,
    pub v_r: f64,
    pub i_avg: f64,
    /// The repetitive peak current, where that is known.
    pub i_peak: Option<f64>,
    pub kind: DiodeKind,
    pub model: Schottky,
}

#[derive(Debug)]
pub(crate) struct Capacitor {
    pub listing: Listing,
    pub style: String,
    pub c: f64,
    pub rating: f64,
    pub v_th: f64,
    pub area: f64,
}

#[derive(Debug)]
pub(crate) struct Led {
    pub listing: Listing,
    pub curve: Junction,
    pub i_usual: f64,
    /// The most that it may carry for long.
    pub i_max: f64,
}

#[derive(Debug)]
pub(crate) struct Library {
    pub inductors: Vec<Inductor>,
    pub diodes: Vec<Diode>,
    pub capacitors: Vec<Capacitor>,
    pub leds: Vec<Led>,
}

const FILES: [&str; 4] = [
    include_str!("../../data/parts/inductors.toml"),
    include_str!("../../data/parts/diodes.toml"),
    include_str!("../../data/parts/capacitors.toml"),
    include_str!("../../data/parts/leds.toml"),
];

pub(crate) static LIBRARY: LazyLock<Library> =
    LazyLock::new(|| read(&FILES.concat()).expect("the files are compiled in, and a test reads them"));

/// Whether an order code is a library part's number with nothing added but how it is finished or packed.
fn orders(code: &str, listing: &Listing) -> bool {
    let (code, name) = (fold(code), fold(&listing.name));
    // Coilcraft's last letter is the plating, and one more may follow for the reel.
    let (stem, endings) = match listing.maker.as_str() {
        "Coilcraft" => (name.trim_end_matches('l'), &["l", "lb", "lc", "r", "rb", "rc"][..]),
        "Murata" => (name.as_str(), &["", "d", "j", "k", "l"][..]),
        _ => (name.as_str(), &["", "t1", "t1g", "t3", "t3g", "tp", "tr"][..]),
    };
    code.strip_prefix(stem).is_some_and(|ending| endings.contains(&ending))
        || listing.order.as_ref().is_some_and(|order| fold(order) == code)
}

/// Finds the part whose number is exactly `code`, or else the one that it orders.
fn find<'a, T>(parts: &'a [T], listing: fn(&T) -> &Listing, code: Option<&str>) -> Option<&'a T> {
    let code = code?;
    let exact = parts.iter().find(|part| listing(part).name == code);
    exact.or_else(|| parts.iter().find(|part| orders(code, listing(part))))
}

impl Library {
    pub fn inductor(&self, code: Option<&str>) -> Option<&Inductor> {
        find(&self.inductors, |part| &part.listing, code)
    }

    pub fn diode(&self, code: Option<&str>) -> Option<&Diode> {
        find(&self.diodes, |part| &part.listing, code)
    }

    pub fn capacitor(&self, code: Option<&str>) -> Option<&Capacitor> {
        find(&self.capacitors, |part| &part.listing, code)
    }

    pub fn led(&self, code: Option<&str>) -> Option<&Led> {
        self.leds.iter().find(|part| Some(part.listing.name.as_str()) == code)
    }

    pub fn usual_diode(&self) -> &Diode {
        self.diode(Some(USUAL_DIODE)).expect("the library has it")
    }

    /// The model of a diode of which only the kind is known.
    pub fn diode_like(&self, kind: DiodeKind) -> Schottky {
        /// A rectifier's stored charge is modelled as a capacitance that holds 50 nC at 25 V. Assumed, and on the low side.
        const STORED: f64 = 8e-9;
        let silicon = self.diode(Some(SIGNAL_DIODE)).expect("the library has it").model;
        match kind {
            DiodeKind::Schottky => self.usual_diode().model,
            DiodeKind::Signal => silicon,
            DiodeKind::Rectifier => Schottky::new(Junction { r_s: 0.05, ..silicon.curve }, STORED, None),
        }
    }

    /// The LED whose curve an unnamed one has: a small one up to 100 mA, and a large one above.
    pub fn usual_led(&self, current: f64) -> &Led {
        self.led(Some(if current > 0.1 { LARGE_LED } else { SMALL_LED })).expect("the library has both")
    }
}

impl Inductor {
    /// A part of unknown size is assumed to be 5 mm square.
    pub fn footprint(&self) -> f64 {
        self.size.map_or(25e-6, |(length, width)| length * width)
    }

    /// `2.8 × 2.8 mm`
    pub fn size_text(&self) -> Option<String> {
        let millimetres = |metres: f64| round_digits(1e3 * metres, 3);
        self.size.map(|(length, width)| format!("{} × {} mm", millimetres(length), millimetres(width)))
    }

    pub fn summary(&self) -> String {
        format!("{}, {}", Unit::Henry.show_short(self.l), Unit::Amp.show_short(self.i_sat))
    }
}

/// The repetitive peak that a diode takes at least, as a multiple of its average rating. Assumed, from the MBR0540
/// and the 1N4148.
pub(crate) const LEAST_PEAK_RATIO: f64 = 2.0;

impl Diode {
    /// The peak current up to which it is a safe choice.
    pub fn safe_peak(&self) -> f64 {
        self.i_peak.unwrap_or(LEAST_PEAK_RATIO * self.i_avg)
    }

    pub fn summary(&self) -> String {
        format!("{}, {}", Unit::Volt.show_short(self.v_r), Unit::Amp.show_short(self.i_avg))
    }
}

impl Capacitor {
    pub fn summary(&self, working_voltage: Option<f64>) -> String {
        let left = working_voltage.map_or_else(String::new, |v| {
            format!(": {} left", Unit::Farad.show(self.c * capacitance_left(v, self.v_th)))
        });
        format!(
            "{} {} {}{left}",
            Unit::Farad.show_short(self.c),
            Unit::Volt.show_short(self.rating),
            self.style
        )
    }
}

impl Led {
    pub fn summary(&self) -> String {
        format!(
            "{} at {}",
            Unit::Volt.show(self.curve.voltage(self.i_usual)),
            Unit::Amp.show_short(self.i_usual)
        )
    }
}

/// One part as its file has it. Which numbers it needs depends on its kind.
#[derive(Deserialize)]
struct Entry {
    name: String,
    order: Option<String>,
    maker: String,
    source: String,
    #[serde(default)]
    footprint: String,
    #[serde(default)]
    style: String,
    #[serde(flatten)]
    numbers: BTreeMap<String, f64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entries {
    inductor: Vec<Entry>,
    diode: Vec<Entry>,
    capacitor: Vec<Entry>,
    led: Vec<Entry>,
}

impl Entry {
    fn optional(&self, key: &str) -> Option<f64> {
        self.numbers.get(key).copied()
    }

    fn number(&self, key: &str) -> Result<f64, String> {
        self.optional(key).ok_or_else(|| format!("{} has no `{key}`", self.name))
    }

    fn listing(&self) -> Listing {
        let [name, maker, source, footprint] =
            [&self.name, &self.maker, &self.source, &self.footprint].map(String::clone);
        let size = self.optional("length").zip(self.optional("width"));
        let body = size.map_or_else(
            || self.style.clone(),
            |(length, width)| format!("{:.1}x{:.1}mm", 1e3 * length, 1e3 * width),
        );
        Listing { name, maker, source, footprint, order: self.order.clone(), body }
    }

    fn junction(&self) -> Result<Junction, String> {
        Ok(Junction { i_s: self.number("is")?, n_vt: self.number("n")? * V_THERMAL, r_s: self.number("rs")? })
    }

    fn inductor(&self) -> Result<Inductor, String> {
        Ok(Inductor {
            listing: self.listing(),
            l: self.number("l")?,
            dcr: self.number("dcr")?,
            i_sat: self.number("isat")?,
            i_rms: self.optional("irms"),
            size: self.optional("length").zip(self.optional("width")),
            height: self.optional("height"),
        })
    }

    /// A diode without a model borrows the shape of `usual`.
    fn diode(&self, usual: &Entry) -> Result<Diode, String> {
        let points: Vec<(f64, f64)> = [(0.5, "vf_half_amp"), (1.0, "vf_one_amp")]
            .into_iter()
            .filter_map(|(current, key)| Some((current, self.optional(key)?)))
            .collect();
        let model = Schottky::new(
            if points.is_empty() { self.junction()? } else { usual.junction()?.fitted(&points) },
            self.number("cj0").or(usual.number("cj0"))?,
            self.optional("vf_max_half_amp").zip(self.optional("vf_max_one_amp")),
        );
        let kind =
            DiodeKind::of_number(&self.name).ok_or_else(|| format!("{} is of no known family", self.name))?;
        Ok(Diode {
            listing: self.listing(),
            style: self.style.clone(),
            v_r: self.number("vr")?,
            i_avg: self.number("i_avg")?,
            i_peak: self.optional("i_peak"),
            kind,
            model,
        })
    }

    fn capacitor(&self) -> Result<Capacitor, String> {
        Ok(Capacitor {
            listing: self.listing(),
            style: self.style.clone(),
            c: self.number("c")?,
            rating: self.number("rating")?,
            v_th: self.number("v_th")?,
            area: self.number("area")?,
        })
    }

    fn led(&self) -> Result<Led, String> {
        let (i_usual, i_max) = (self.number("i_usual")?, self.number("i_max")?);
        Ok(Led { listing: self.listing(), curve: self.junction()?, i_usual, i_max })
    }
}

/// The parts in the order of one of their numbers and then of their names, whatever their order in the file.
fn sorted<T>(
    entries: &[Entry],
    by: &str,
    part: impl Fn(&Entry) -> Result<T, String>,
) -> Result<Vec<T>, String> {
    let mut entries: Vec<&Entry> = entries.iter().collect();
    let value = |entry: &Entry| entry.optional(by).unwrap_or_default();
    entries.sort_by(|a, b| value(a).total_cmp(&value(b)).then(a.name.cmp(&b.name)));
    entries.into_iter().map(part).collect()
}

fn read(text: &str) -> Result<Library, String> {
    let all: Entries = toml::from_str(text).map_err(|error| error.to_string())?;
    let usual =
        all.diode.iter().find(|entry| entry.name == USUAL_DIODE).ok_or("the usual diode is missing")?;
    Ok(Library {
        inductors: sorted(&all.inductor, "l", Entry::inductor)?,
        diodes: sorted(&all.diode, "vr", |entry| entry.diode(usual))?,
        capacitors: sorted(&all.capacitor, "c", Entry::capacitor)?,
        leds: sorted(&all.led, "i_usual", Entry::led)?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn diodes_pass_through_their_published_points() {
        let drop = |name: &str, current| {
            LIBRARY.diodes.iter().find(|d| d.listing.name == name).unwrap().model.curve.voltage(current)
        };
        assert!((drop("NSR05F40", 0.5) - 0.42).abs() < 1e-3);
        assert!((drop("MSS1P4", 0.5) - 0.41).abs() < 1e-3 && (drop("MSS1P4", 1.0) - 0.48).abs() < 1e-3);
        assert!((LIBRARY.usual_diode().model.worst_drop(1.0) - 0.62).abs() < 1e-9);
    }

    #[test]
    fn the_order_of_entries_means_nothing() {
        let text = FILES.concat();
        let reversed: String =
            text.rsplit("[[").filter(|entry| entry.contains("]]")).flat_map(|e| ["[[", e]).collect();
        assert_eq!(format!("{:?}", read(&reversed).unwrap()), format!("{:?}", *LIBRARY));
    }
}
