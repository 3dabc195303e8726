//! Writes a design's drawings as one sheet, in the format of KiCad 7, which later versions open.

use super::LINK_FIELD;
use super::symbols::{FONT, block_definition, millimetres, power_definitions, quoted};
use crate::checks::stresses;
use crate::checks::stresses::Stress;
use crate::circuit::Circuit;
use crate::design::Key;
use crate::exchange::bom::BomLine;
use crate::exchange::drawing::{At, Block, Caption, Drawing, Part, Toward, line_of};
use crate::exchange::{bom, drawing};

const SHEET: &str = "b0057119-0000-4000-8000-000000000000";
/// The frame's width, and the height of the title block with it, in steps.
const MARGIN: i32 = 12;
const TITLE_BLOCK: i32 = 36;
const PAPERS: [(&str, At); 3] = [("A4", (233, 165)), ("A3", (330, 233)), ("A2", (467, 330))];

/// The fields in which the sheet states a part's own ratings. What it must withstand is in `Required`.
const RATINGS: [(&str, &str, Key); 10] = [
    ("L1", "Isat", Key::ISat),
    ("L1", "Irms", Key::IRms),
    ("L1", "DCR", Key::Dcr),
    ("D1", "Voltage", Key::DiodeVr),
    ("D1", "Current", Key::DiodeIf),
    ("C1", "Voltage", Key::CInV),
    ("C2", "Voltage", Key::COutV),
    ("C2", "Dielectric", Key::COutType),
    ("R1", "Tolerance", Key::RTol),
    ("R1", "Power", Key::RPower),
];

/// `4.7 µH` as KiCad's users write it.
fn compact(value: &str) -> String {
    value.replace('µ', "u").replace(" Ω", "R").replace(['Ω', ' '], "")
}

struct Writer<'a> {
    text: String,
    circuit: &'a Circuit,
    bom: Vec<BomLine>,
    /// Where the origin of the drawing in hand lies on the sheet.
    origin: At,
    count: u32,
}

/// One symbol on the sheet.
struct Placed<'a> {
    name: &'a str,
    unit: usize,
    at: At,
    angle: i32,
    reference: String,
    value: String,
    /// The middles of the designator and the value, where they are shown.
    captions: [Option<At>; 2],
    line: Option<&'a BomLine>,
}

impl Writer<'_> {
    fn at(&self, (x, y): At) -> String {
        millimetres((self.origin.0 + x, self.origin.1 + y))
    }

    /// Adds an item, which is given without its brackets.
    fn item(&mut self, item: &str) {
        self.count += 1;
        self.text += &format!("  ({item} (uuid {}{:012x}))\n", &SHEET[..24], self.count);
    }

    fn fields(&self, line: &BomLine) -> Vec<(&'static str, String)> {
        let c = self.circuit;
        let mut fields = vec![("Footprint", line.footprint.clone()), ("Required", line.rating.clone())];
        fields.extend(
            line.part
                .iter()
                .flat_map(|part| [("Manufacturer", part.maker.clone()), ("MPN", part.name.clone())]),
        );
        let own = RATINGS.iter().filter(|(group, _, key)| *group == line.designator && !c.is_assumed(*key));
        fields.extend(own.filter_map(|&(_, name, key)| Some((name, compact(&c.shown(key)?)))));
        fields.extend((line.key == Key::Chip).then(|| (LINK_FIELD, format!("#{}", c.design().to_link()))));
        fields
    }

    fn symbol(&mut self, Placed { name, unit, at, angle, reference, value, captions, line }: Placed) {
        let in_bom = if line.is_some() { "yes" } else { "no" };
        let mut item = format!(
            "symbol (lib_id \"Boostlight:{name}\") (at {} {angle}) (unit {unit}) (in_bom {in_bom}) (on_board yes) (dnp no)\n",
            self.at(at)
        );
        let shown = [("Reference", reference.clone()), ("Value", value)].into_iter().zip(captions);
        let hidden = line.into_iter().flat_map(|line| self.fields(line)).map(|field| (field, None));
        for ((name, text), place) in shown.chain(hidden) {
            // A field turns with its symbol, so that of an upright part is turned back.
            let (place, hide) = (self.at(place.unwrap_or(at)), if place.is_some() { "" } else { " hide" });
            item += &format!(
                "    (property \"{name}\" {} (at {place} {}) (effects {FONT}{hide}))\n",
                quoted(&text),
                angle % 180
            );
        }
        self.item(&format!(
            "{item}    (instances (project \"\" (path \"/{SHEET}\" (reference {}) (unit {unit}))))",
            quoted(&reference)
        ));
    }

    fn part(&mut self, part: &Part) {
        let (line, (x, y)) = (line_of(&self.bom, part.group).clone(), part.middle());
        let reference = line.designators[part.index].clone();
        let value = match (part.group, &line.part) {
            ("LED", Some(led)) => led.name.clone(),
            ("LED" | "D1", _) => line.value.clone(),
            _ => compact(&line.value),
        };
        let beside =
            |side: Toward, text: &str, y: i32| Some(side.step((x, y), 2 + (text.len() as i32 + 1) / 2));
        let captions = match part.caption {
            Caption::Terse if part.toward == Toward::Down => {
                [beside(Toward::Right, &format!(" {reference}"), y), None]
            }
            Caption::Terse => [Some((x, y - 2)), None],
            Caption::Beside(side @ (Toward::Left | Toward::Right)) => {
                [beside(side, &reference, y - 1), beside(side, &value, y + 1)]
            }
            Caption::Beside(_) => [Some((x, y - 4)), Some((x, y - 2))],
        };
        let angle = [0, 270, 180, 90][part.toward as usize];
        self.symbol(Placed {
            name: part.symbol.name(),
            unit: 1,
            at: (x, y),
            angle,
            reference,
            value,
            captions,
            line: Some(&line),
        });
    }

    fn block(&mut self, block: &Block, name: &str, unit: usize) {
        let line = line_of(&self.bom, block.group).clone();
        let value = if line.key == Key::Chip {
            self.circuit.chip.order_code(self.circuit.package())
        } else {
            "Panel".into()
        };
        let captions = [Some(block.title), Some(Toward::Down.step(block.title, 2))];
        let reference = line.designators[0].clone();
        self.symbol(Placed {
            name,
            unit,
            at: block.corners[0],
            angle: 0,
            reference,
            value,
            captions,
            line: Some(&line),
        });
    }

    fn power(&mut self, name: &str, family: &str, at: At) {
        let reference = format!("{family}{:04}", self.count);
        self.symbol(Placed {
            name,
            unit: 1,
            at,
            angle: 0,
            reference,
            value: name.into(),
            captions: [None; 2],
            line: None,
        });
    }

    fn wire(&mut self, [from, to]: [At; 2]) {
        self.item(&format!(
            "wire (pts (xy {}) (xy {})) (stroke (width 0) (type default))",
            self.at(from),
            self.at(to)
        ));
    }

    fn note(&mut self, text: &str, at: At, toward: Toward) {
        let side = if toward == Toward::Left { "right" } else { "left" };
        self.item(&format!("text {} (at {} 0) (effects {FONT} (justify {side}))", quoted(text), self.at(at)));
    }

    fn drawing(&mut self, drawing: &Drawing, unit: usize) {
        let (wires, junctions) = drawing.wiring();
        wires.into_iter().for_each(|wire| self.wire(wire));
        junctions
            .into_iter()
            .for_each(|at| self.item(&format!("junction (at {}) (diameter 0) (color 0 0 0 0)", self.at(at))));
        drawing.open.iter().for_each(|&at| self.item(&format!("no_connect (at {})", self.at(at))));
        for label in &drawing.labels {
            let (angle, side) = if label.toward == Toward::Left { (180, "right") } else { (0, "left") };
            let (kind, shape, level) = if label.is_port {
                ("global_label", " (shape passive)", "")
            } else {
                ("label", "", " bottom")
            };
            self.item(&format!(
                "{kind} \"{}\"{shape} (at {} {angle}) (effects {FONT} (justify {side}{level}))",
                label.name,
                self.at(label.at)
            ));
        }
        drawing
            .notes
            .iter()
            .filter(|note| !note.0.is_empty())
            .for_each(|(text, at, toward)| self.note(text, *at, *toward));
        drawing.parts.iter().for_each(|part| self.part(part));
        for block in &drawing.blocks {
            self.block(block, if block.group == "U1" { "Driver" } else { "Connector" }, unit);
        }
        drawing.grounds.iter().for_each(|&at| self.power("GND", "#PWR", at));
    }

    /// The ground's flag, and the link in lines that fit the sheet. Returns their height.
    fn footer(&mut self) -> i32 {
        self.wire([(2, 4), (6, 4)]);
        self.power("PWR_FLAG", "#FLG", (2, 4));
        self.power("GND", "#PWR", (6, 4));
        let link: Vec<char> =
            format!("Boostlight: #{}", self.circuit.design().clone().without(&[Key::Notes]).to_link())
                .chars()
                .collect();
        let unnumbered =
            self.circuit.chip.is_custom().then(|| {
                "The driver's pins are not numbered: take the numbers from its datasheet.".to_owned()
            });
        let lines: Vec<String> = link.chunks(110).map(String::from_iter).chain(unnumbered).collect();
        lines.iter().zip((2..).step_by(2)).for_each(|(line, y)| self.note(line, (11, y), Toward::Right));
        4 + 2 * lines.len() as i32
    }
}

fn definitions(c: &Circuit, drawings: &[Drawing]) -> String {
    let mut symbols = Vec::new();
    for part in drawings.iter().flat_map(|drawing| &drawing.parts) {
        symbols.extend(Some(part.symbol).filter(|symbol| !symbols.contains(symbol)));
    }
    let (units, connectors): (Vec<&Block>, Vec<&Block>) =
        drawings.iter().flat_map(|drawing| &drawing.blocks).partition(|block| block.group == "U1");
    let of_chip =
        |_, name: &str| c.package().pins().filter(|pin| pin.1 == name).map(|pin| pin.0.to_owned()).collect();
    let mut text = block_definition("Driver", "U", &units, &of_chip) + &power_definitions();
    text.extend(
        (!connectors.is_empty()).then(|| {
            block_definition("Connector", "J", &connectors, &|place, _| vec![(place + 1).to_string()])
        }),
    );
    text + &symbols.into_iter().map(|symbol| symbol.definition()).collect::<String>()
}

pub(crate) fn sheet_covering(c: &Circuit, stresses: &[Stress]) -> String {
    let drawings = drawing::whole_drawings(c);
    let mut writer =
        Writer { text: String::new(), circuit: c, bom: bom::parts(c, stresses), origin: (0, 0), count: 0 };
    let (mut width, mut top) = (120, MARGIN + 2);
    for (index, drawing) in drawings.iter().enumerate() {
        let [from, to] = drawing.extent();
        writer.origin = (MARGIN + 2 - from.0, top - from.1);
        writer.drawing(drawing, index + 1);
        (width, top) = (width.max(to.0 - from.0), top + to.1 - from.1 + 4);
    }
    writer.origin = (MARGIN + 2, top);
    let size = (width + 2 * MARGIN + 4, top + writer.footer() + TITLE_BLOCK);
    let standard = PAPERS.iter().find(|(_, most)| size.0 <= most.0 && size.1 <= most.1);
    let paper = standard.map_or_else(|| format!("\"User\" {}", millimetres(size)), |(name, _)| quoted(name));
    let title =
        c.design().spelling(Key::Name).unwrap_or_else(|| format!("{} backlight", c.chip.part_number()));
    format!(
        "(kicad_sch (version 20230121) (generator boostlight)\n  (uuid {SHEET})\n  (paper {paper})\n  (title_block (title {}))\n  (lib_symbols\n{}  )\n{}  (sheet_instances (path \"/\" (page \"1\")))\n)\n",
        quoted(&title),
        definitions(c, &drawings),
        writer.text
    )
}

pub(crate) fn sheet(c: &Circuit) -> String {
    sheet_covering(c, &stresses::of(c))
}
