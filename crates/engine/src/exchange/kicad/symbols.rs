//! The symbols that a sheet embeds, so that it needs no library.

use crate::exchange::drawing::shapes::{FINE, GROUND, Line, Symbol};
use crate::exchange::drawing::{At, Block, PIN_LENGTH, Toward};

pub(super) const FONT: &str = "(font (size 1.27 1.27))";
const STROKE: &str = "(stroke (width 0.2) (type default))";

/// Steps of the grid as millimetres.
pub(super) fn millimetres((x, y): At) -> String {
    format!("{} {}", f64::from(127 * x) / 100.0, f64::from(127 * y) / 100.0)
}

/// Users' text as a string. Braces would start KiCad's markup or a text variable.
pub(super) fn quoted(text: &str) -> String {
    let plain = crate::support::text::one_line(text).replace('{', "(").replace('}', ")");
    format!("\"{}\"", plain.replace('\\', "\\\\").replace('"', "\\\""))
}

/// A symbol's y runs up.
fn polylines(lines: &[Line]) -> String {
    let size = |fine: i8| f64::from(fine) * 1.27 / f64::from(FINE) + 0.0;
    let polyline = |line: &Line| {
        let points: String =
            line.iter().map(|&(x, y)| format!(" (xy {:.3} {:.3})", size(x), size(-y))).collect();
        format!("        (polyline (pts{points}) {STROKE} (fill (type none)))\n")
    };
    lines.iter().map(polyline).collect()
}

/// A pin that stands out toward one side, and is joined at a point.
fn pin(kind: &str, [name, number]: [&str; 2], (x, y): At, toward: Toward, length: i32) -> String {
    let (at, angle, length) =
        (millimetres((x, -y)), [180, 90, 0, 270][toward as usize], f64::from(length) * 1.27);
    format!(
        "        (pin {kind} line (at {at} {angle}) (length {length}) (name {} (effects {FONT})) (number {} (effects {FONT})))\n",
        quoted(name),
        quoted(number)
    )
}

fn definition(name: &str, family: &str, flags: &str, units: &[String]) -> String {
    let unit = |(index, body): (usize, &String)| {
        format!("      (symbol \"{name}_{}_1\"\n{body}      )\n", index + 1)
    };
    format!(
        "    (symbol \"Boostlight:{name}\" {flags} (in_bom yes) (on_board yes)\n      (property \"Reference\" \"{family}\" (at 0 0 0) (effects {FONT}))\n      (property \"Value\" \"{name}\" (at 0 0 0) (effects {FONT}))\n{}    )\n",
        units.iter().enumerate().map(unit).collect::<String>()
    )
}

const UNLABELLED: &str = "(pin_numbers hide) (pin_names (offset 0) hide)";

impl Symbol {
    pub(super) fn name(self) -> &'static str {
        self.names().0
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Symbol::Resistor => ("R", "R"),
            Symbol::Capacitor => ("C", "C"),
            Symbol::Inductor => ("L", "L"),
            Symbol::Schottky => ("D_Schottky", "D"),
            Symbol::Diode => ("D", "D"),
            Symbol::Zener => ("D_Zener", "D"),
            Symbol::Led => ("LED", "D"),
            Symbol::Switch => ("Switch", "Q"),
            Symbol::Fuse => ("Fuse", "F"),
        }
    }

    /// KiCad's footprints for diodes have the cathode on pad 1.
    pub(super) fn definition(self) -> String {
        let [first, last] =
            if self.names().1 == "D" { [["A", "2"], ["K", "1"]] } else { [["~", "1"], ["~", "2"]] };
        let half = self.length() / 2;
        let pins = pin("passive", first, (-half, 0), Toward::Left, 0)
            + &pin("passive", last, (half, 0), Toward::Right, 0);
        definition(self.name(), self.names().1, UNLABELLED, &[polylines(self.lines()) + &pins])
    }
}

/// Ground, and the flag that tells KiCad's rule check that the board supplies it.
pub(super) fn power_definitions() -> String {
    let flag: &[Line] = &[&[(0, 0), (0, -7), (-5, -11), (0, -15), (5, -11), (0, -7)]];
    let one = |(name, family, kind, lines): (&str, &str, &str, &[Line])| {
        definition(
            name,
            family,
            &format!("(power) {UNLABELLED}"),
            &[polylines(lines) + &pin(kind, [name, "1"], (0, 0), Toward::Up, 0)],
        )
    };
    [("GND", "#PWR", "power_in", GROUND), ("PWR_FLAG", "#FLG", "power_out", flag)].map(one).concat()
}

/// A symbol with a unit for each block, whose origin is that block's first corner. Every pin is passive,
/// since what drives them is on the designer's other sheets.
pub(super) fn block_definition(
    name: &str,
    family: &str,
    units: &[&Block],
    numbers_of: &dyn Fn(usize, &str) -> Vec<String>,
) -> String {
    let mut is_numbered = true;
    let unit = |block: &&Block| {
        let [(left, top), (right, bottom)] = block.corners;
        let mut body = format!(
            "        (rectangle (start 0 0) (end {}) {STROKE} (fill (type background)))\n",
            millimetres((right - left, top - bottom))
        );
        for (place, (name, (x, y), toward)) in block.pins.iter().enumerate() {
            let mut numbers = numbers_of(place, name);
            is_numbered &= !numbers.is_empty();
            numbers.extend(numbers.is_empty().then(|| name.clone()));
            for (index, number) in numbers.iter().enumerate() {
                let own = pin("passive", [name, number], (x - left, y - top), *toward, PIN_LENGTH);
                // Pins of one name lie on top of each other, and KiCad joins them.
                body += &if index == 0 { own } else { own.replacen(" (name ", " hide (name ", 1) };
            }
        }
        body
    };
    let units: Vec<String> = units.iter().map(unit).collect();
    let flags = if is_numbered {
        "(pin_names (offset 1.016))"
    } else {
        "(pin_numbers hide) (pin_names (offset 1.016))"
    };
    definition(name, family, flags, &units)
}
