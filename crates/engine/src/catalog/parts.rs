//! The parts library, read from `data/parts.toml`.

use crate::support::units::{Unit, fold};
use boostlight_kernel::devices::{Junction, Schottky, V_THERMAL, capacitance_left};
use std::sync::LazyLock;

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
    pub(crate) footprint: &'static str,
}

pub(crate) struct Inductor {
    pub listing: Listing,
    pub l: f64,
    pub dcr: f64,
    pub i_sat: f64,
    /// The RMS current at which it reaches its rated temperature rise.
    pub i_rms: Option<f64>,
    pub area: Option<f64>,
    pub height: Option<f64>,
}

pub(crate) struct Diode {
    pub listing: Listing,
    pub v_r: f64,
    pub i_avg: f64,
    pub model: Schottky,
}

pub(crate) struct Capacitor {
    pub listing: Listing,
    pub style: String,
    pub c: f64,
    pub rating: f64,
    pub v_th: f64,
    pub area: f64,
}

pub(crate) struct Led {
    pub listing: Listing,
    pub curve: Junction,
    pub i_usual: f64,
    /// The most that it may carry for long.
    pub i_max: f64,
}

pub(crate) struct Library {
    pub inductors: Vec<Inductor>,
    pub diodes: Vec<Diode>,
    pub capacitors: Vec<Capacitor>,
    pub leds: Vec<Led>,
}

pub(crate) static LIBRARY: LazyLock<Library> =
    LazyLock::new(|| read(include_str!(concat!(env!("OUT_DIR"), "/parts.tsv"))));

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
}

impl Inductor {
    /// A part of unknown size is assumed to be 5 mm square.
    pub fn footprint(&self) -> f64 {
        self.area.unwrap_or(25e-6)
    }

    pub fn summary(&self) -> String {
        format!("{}, {}", Unit::Henry.show_short(self.l), Unit::Amp.show_short(self.i_sat))
    }
}

impl Diode {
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

/// The file is compiled in and covered by a test, so a missing key is a bug and panics.
struct Entry(Vec<&'static str>);

impl Entry {
    fn get(&self, key: &str) -> Option<&'static str> {
        self.0.chunks_exact(2).find(|pair| pair[0] == key).map(|pair| pair[1])
    }

    fn optional(&self, key: &str) -> Option<f64> {
        self.get(key)?.parse().ok()
    }

    fn number(&self, key: &str) -> f64 {
        self.optional(key).unwrap_or_else(|| panic!("parts.toml: no number `{key}`"))
    }

    fn text(&self, key: &str) -> String {
        self.get(key).unwrap_or_else(|| panic!("parts.toml: no text `{key}`")).into()
    }

    fn listing(&self) -> Listing {
        Listing {
            name: self.text("name"),
            maker: self.text("maker"),
            source: self.text("source"),
            footprint: self.get("footprint").unwrap_or_default(),
        }
    }

    fn junction(&self) -> Junction {
        Junction { i_s: self.number("is"), n_vt: self.number("n") * V_THERMAL, r_s: self.number("rs") }
    }

    /// A diode without a model borrows the shape of `reference`.
    fn schottky(&self, reference: &Entry) -> Schottky {
        let points: Vec<(f64, f64)> = [(0.5, "vf_half_amp"), (1.0, "vf_one_amp")]
            .into_iter()
            .filter_map(|(current, key)| Some((current, self.optional(key)?)))
            .collect();
        Schottky::new(
            if points.is_empty() { self.junction() } else { reference.junction().fitted(&points) },
            self.optional("cj0").unwrap_or_else(|| reference.number("cj0")),
            self.optional("vf_max_half_amp").zip(self.optional("vf_max_one_amp")),
        )
    }
}

/// Reads the lines that `build.rs` writes.
fn read(lines: &'static str) -> Library {
    let entries = |kind: &str| -> Vec<Entry> {
        let of_kind = lines.lines().filter_map(|line| line.strip_prefix(kind)?.strip_prefix('\t'));
        of_kind.map(|fields| Entry(fields.split('\t').collect())).collect()
    };
    let diodes = entries("diode");
    let inductor = |e: &Entry| Inductor {
        listing: e.listing(),
        l: e.number("l"),
        dcr: e.number("dcr"),
        i_sat: e.number("isat"),
        i_rms: e.optional("irms"),
        area: e.optional("area"),
        height: e.optional("height"),
    };
    let diode = |e: &Entry| Diode {
        listing: e.listing(),
        v_r: e.number("vr"),
        i_avg: e.number("i_avg"),
        model: e.schottky(&diodes[0]),
    };
    let capacitor = |e: &Entry| Capacitor {
        listing: e.listing(),
        style: e.text("style"),
        c: e.number("c"),
        rating: e.number("rating"),
        v_th: e.number("v_th"),
        area: e.number("area"),
    };
    let led = |e: &Entry| Led {
        listing: e.listing(),
        curve: e.junction(),
        i_usual: e.number("i_usual"),
        i_max: e.number("i_max"),
    };
    Library {
        inductors: entries("inductor").iter().map(inductor).collect(),
        diodes: diodes.iter().map(diode).collect(),
        capacitors: entries("capacitor").iter().map(capacitor).collect(),
        leds: entries("led").iter().map(led).collect(),
    }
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
        assert!((LIBRARY.diodes[0].model.worst_drop(1.0) - 0.62).abs() < 1e-9);
    }
}
