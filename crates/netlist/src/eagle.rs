//! Eagle's schematic, from version 6 on. It is XML, and lists its nets.

use crate::board::{Board, Draft, Net, Part, Pin, Place, name};
use crate::error::{Error, MAX_DEPTH};
use crate::source::Source;
use quick_xml::events::{BytesStart, Event};
use std::collections::HashMap;

/// One package of a library's part.
#[derive(Default)]
struct Device {
    prefix: String,
    package: String,
    /// Each gate, pin and pad.
    connects: Vec<[String; 3]>,
    /// Each technology, name and text.
    attributes: Vec<[String; 3]>,
}

struct Tag(Vec<(String, String)>);

impl Tag {
    fn of(start: &BytesStart) -> Result<Tag, Error> {
        let mut attributes = Vec::new();
        for attribute in start.attributes().with_checks(false).take(40) {
            let attribute = attribute.map_err(|error| Error::Damaged(error.to_string()))?;
            let text = quick_xml::escape::unescape(&attribute.value)
                .map_or_else(|_| attribute.value.to_string(), Into::into);
            attributes.push((attribute.key.as_ref().to_owned(), text));
        }
        Ok(Tag(attributes))
    }

    fn get(&self, name: &str) -> &str {
        self.0.iter().find(|attribute| attribute.0 == name).map_or("", |attribute| &attribute.1)
    }

    fn name(&self, attribute: &str) -> String {
        name(self.get(attribute))
    }
}

#[derive(Default)]
struct Reader {
    draft: Draft,
    /// By library, its URN, device set and device.
    devices: HashMap<[String; 4], Device>,
    /// Each part's place in the list, by its name.
    parts: HashMap<String, usize>,
    /// Each part's pads that a gate's pin leads to.
    pins: HashMap<(usize, String, String), Net>,
    // What the tags that are open have said.
    device: [String; 4],
    prefix: String,
    technology: String,
    /// The name of a module, with a colon. Its parts and nets are its own.
    module: String,
    variant: Option<String>,
    sheet: usize,
    net: Net,
    has_schematic: bool,
}

impl Reader {
    fn device(&mut self) -> &mut Device {
        self.devices.entry(self.device.clone()).or_default()
    }

    fn place_of(&self, tag: &Tag) -> Option<usize> {
        self.parts.get(&format!("{}{}", self.module, tag.name("part"))).copied()
    }

    fn add_part(&mut self, tag: &Tag, source: &mut Source) -> Result<(), Error> {
        let key = ["library", "library_urn", "deviceset", "device"].map(|attribute| tag.name(attribute));
        let (blank, place, technology) =
            (Device::default(), self.draft.board.parts.len(), tag.name("technology"));
        let device = self.devices.get(&key).unwrap_or(&blank);
        let filled = |text: String, mark: &str, with: &str| {
            if text.contains(mark) { text.replacen(mark, with, 1) } else { text + with }
        };
        let mut part = Part {
            reference: format!("{}{}", self.module, tag.name("name")),
            // A part without a value of its own shows its device's name.
            value: filled(filled(key[2].clone(), "*", &technology), "?", &key[3]),
            symbol: key[2].clone(),
            family: device.prefix.clone(),
            footprint: device.package.clone(),
            ..Part::default()
        };
        source.spend(400 * device.connects.len() + 8 * device.attributes.len())?;
        device
            .attributes
            .iter()
            .filter(|own| own[0] == technology)
            .for_each(|[_, field, text]| part.set(field, text));
        part.set("Value", tag.get("value"));
        for [gate, pin, pad] in &device.connects {
            let net = *self
                .pins
                .entry((place, gate.clone(), pin.clone()))
                .or_insert_with(|| self.draft.joins.add());
            part.pins.push(Pin::new(pad, pin.split('@').next().unwrap_or_default(), net));
        }
        source.spend(part.size())?;
        self.parts.insert(part.reference.clone(), place);
        self.draft.board.parts.push(part);
        Ok(())
    }

    fn vary_part(&mut self, tag: &Tag) {
        let Some(part) = self.draft.board.parts.last_mut() else { return };
        if self.variant == Some(tag.name("name")) {
            part.is_unfitted = tag.get("populate") == "no";
            part.set("Value", tag.get("value"));
        } else {
            part.variant = Some(tag.name("name"));
        }
    }

    fn open(&mut self, parent: &str, element: &str, tag: &Tag, source: &mut Source) -> Result<(), Error> {
        match (parent, element) {
            (_, "schematic") => self.has_schematic = true,
            (_, "library") => (self.device[0], self.device[1]) = (tag.name("name"), tag.name("urn")),
            (_, "deviceset") => (self.device[2], self.prefix) = (tag.name("name"), tag.name("prefix")),
            (_, "device") => {
                self.device[3] = tag.name("name");
                *self.device() =
                    Device { prefix: self.prefix.clone(), package: tag.name("package"), ..Device::default() };
            }
            (_, "connect") => {
                let pad = |pad: &str| [tag.name("gate"), tag.name("pin"), name(pad)];
                self.device().connects.extend(tag.get("pad").split_whitespace().take(1).map(pad));
            }
            (_, "technology") => self.technology = tag.name("name"),
            ("technology", "attribute") => {
                let attribute = [self.technology.clone(), tag.name("name"), tag.get("value").into()];
                self.device().attributes.push(attribute);
            }
            (_, "variantdef") if tag.get("current") == "yes" => self.variant = Some(tag.name("name")),
            (_, "module") => (self.module, self.draft.board.is_whole) = (tag.name("name") + ":", false),
            (_, "part") => self.add_part(tag, source)?,
            ("part", "attribute") => self
                .draft
                .board
                .parts
                .last_mut()
                .into_iter()
                .for_each(|part| part.set(tag.get("name"), tag.get("value"))),
            ("part", "variant") => self.vary_part(tag),
            (_, "sheet") => self.sheet += 1,
            (_, "instance") => {
                let [x, y] = ["x", "y"].map(|axis| tag.get(axis).parse().unwrap_or(0.0));
                self.place_of(tag).into_iter().for_each(|place| {
                    self.draft.board.parts[place].place = Place { sheet: self.sheet, x, y }
                });
            }
            (_, "net") if self.module.is_empty() => self.net = self.draft.listed(tag.get("name")),
            (_, "net") => self.net = self.draft.listed(&format!("{}/{}", self.module, tag.get("name"))),
            (_, "pinref") => {
                let pin = self
                    .place_of(tag)
                    .and_then(|place| self.pins.get(&(place, tag.name("gate"), tag.name("pin"))));
                pin.into_iter().for_each(|&pin| self.draft.joins.join(pin, self.net));
            }
            _ => return Ok(()),
        }
        source.spend(if element == "device" {
            400 + self.device.iter().map(String::len).sum::<usize>()
        } else {
            100
        })
    }
}

pub(crate) fn read(source: &mut Source, path: &str) -> Result<Board, Error> {
    /// Most of a file is drawing, whose attributes need not be read.
    const DRAWING: [&str; 8] = ["wire", "text", "smd", "pad", "vertex", "circle", "rectangle", "layer"];
    let text = source.text(path)?;
    let (mut xml, mut reader, mut open) =
        (quick_xml::Reader::from_str(&text), Reader::default(), Vec::<String>::new());
    reader.net = reader.draft.joins.add();
    reader.draft.board.is_whole = true;
    loop {
        let event = xml.read_event().map_err(|error| Error::Damaged(name(&error.to_string())))?;
        match &event {
            Event::Start(start) | Event::Empty(start) => {
                let element = name(start.name().as_ref());
                if !DRAWING.contains(&element.as_str()) {
                    reader.open(
                        open.last().map_or("", |parent| parent),
                        &element,
                        &Tag::of(start)?,
                        source,
                    )?;
                }
                open.extend(matches!(event, Event::Start(_)).then_some(element));
            }
            Event::End(_) if open.pop().as_deref() == Some("module") => reader.module.clear(),
            Event::Eof if open.is_empty() => break,
            Event::Eof => return Err(Error::CutShort),
            _ => {}
        }
        if open.len() > MAX_DEPTH {
            return Err(Error::TooDeep);
        }
    }
    if !reader.has_schematic {
        return Err(Error::OtherFormat("a layout or a library of Eagle. Give the .sch file"));
    }
    // Supply symbols and frames have no pads.
    reader.draft.board.parts.retain(|part| !part.pins.is_empty());
    Ok(reader.draft.finish())
}
