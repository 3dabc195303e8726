//! A component of an Altium sheet, from its own record and those that it owns.

use super::records::Record;
use crate::board::{Part, Place, name};
use crate::wires::Point;

pub(super) struct Component {
    pub part: Part,
    pub unit: i64,
    mode: i64,
    /// The `Comment` and the `Value`, each with whether it is shown.
    captions: [(String, bool); 2],
}

impl Component {
    pub fn of(record: Record, sheet: usize) -> Component {
        // The kinds are: standard, mechanical, graphical, two of net ties, and standard but not in the BOM.
        let kind = record.number("COMPONENTKIND").max(record.number("COMPONENTKINDVERSION2"));
        let (x, y) = record.location();
        let mut part = Part {
            symbol: if matches!(kind, 3 | 4) { "NetTie".into() } else { name(&record.text("LIBREFERENCE")) },
            is_unfitted: kind == 2,
            is_off_bom: kind == 5,
            place: Place { sheet, x: x as f64, y: y as f64 },
            ..Part::default()
        };
        part.set("Description", &record.text("COMPONENTDESCRIPTION"));
        Component {
            part,
            unit: record.number("CURRENTPARTID").max(1),
            mode: record.number("DISPLAYMODE"),
            captions: Default::default(),
        }
    }

    /// The point at which a wire meets a pin, if the pin is of the unit that is drawn.
    pub fn pin_end(&self, pin: Record) -> Option<Point> {
        let ((x, y), length, unit) = (pin.location(), pin.length("PINLENGTH"), pin.number("OWNERPARTID"));
        let end = [(x + length, y), (x, y + length), (x - length, y), (x, y - length)]
            [(pin.number("PINCONGLOMERATE") & 3) as usize];
        ((unit <= 0 || unit == self.unit) && pin.number("OWNERPARTDISPLAYMODE") == self.mode).then_some(end)
    }

    pub fn add_parameter(&mut self, record: Record) {
        let (field, text) = (record.text("NAME"), record.text("TEXT"));
        match field.to_ascii_lowercase().as_str() {
            _ if text == "*" => {}
            "comment" => self.captions[0] = (text, !record.is("ISHIDDEN")),
            "value" => self.captions[1] = (text, !record.is("ISHIDDEN")),
            "reference" | "footprint" => {}
            _ => self.part.set(&field, &text),
        }
    }

    /// What is shown is the part's value. A hidden `Value` is often a leftover of the library's, and is kept apart.
    pub fn finish(mut self) -> Part {
        let [(comment, shows_comment), (value, shows_value)] = self.captions;
        let resolved =
            |text: &str| match text.strip_prefix('=').map(|field| field.trim_matches(['\'', '"', ' '])) {
                Some(field) if field.eq_ignore_ascii_case("value") => value.clone(),
                Some(field) => self.part.field(field).unwrap_or(text).into(),
                None => text.into(),
            };
        let (comment, value) = (resolved(&comment), resolved(&value));
        let is_value_first = !value.is_empty() && (shows_value || !shows_comment || comment.is_empty());
        let (own, other) =
            if is_value_first { (value, ("Comment", comment)) } else { (comment, ("Hidden value", value)) };
        self.part.set("Value", &own);
        self.part.set(other.0, &other.1);
        self.part
    }
}
