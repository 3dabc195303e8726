//! EasyScale: encode a command, and get a driver.

use super::timing::{self, Annotated};
use crate::browser::download;
use crate::state::{Store, store};
use crate::widgets::{button, fold, group, live, note, nothing, panel, text_input, toggle};
use boostlight_engine::Chip;
use boostlight_engine::easyscale::{self, Language, Timing};
use leptos::html;
use leptos::prelude::*;
use std::sync::Arc;

fn read_codes(chip: &Chip, text: &str) -> Result<Vec<u16>, String> {
    let top = chip.protocol().map_or(0, |protocol| protocol.top_code());
    let code = |word: &str| {
        word.parse()
            .ok()
            .filter(|&code| code <= top)
            .ok_or_else(|| format!("“{word}” is not a whole number from 0 to {top}"))
    };
    let codes: Vec<u16> = text
        .split([',', ';', ' '])
        .filter(|word| !word.is_empty())
        .take(65)
        .map(code)
        .collect::<Result<_, _>>()?;
    if (1..=64).contains(&codes.len()) {
        Ok(codes)
    } else {
        Err("give 1 to 64 codes, with commas between".into())
    }
}

/// What is typed into the encoder and for the drivers. It outlasts a visit to another view.
#[derive(Clone, Copy)]
pub struct Typed {
    codes: RwSignal<String>,
    /// The codes that stand until others are typed, which depend on the chip.
    offered: StoredValue<String>,
    rate: RwSignal<String>,
    rfa: RwSignal<bool>,
    driver_rate: RwSignal<String>,
}

impl Typed {
    pub fn new() -> Self {
        Typed {
            codes: RwSignal::default(),
            offered: StoredValue::default(),
            rate: RwSignal::new("40".into()),
            rfa: RwSignal::default(),
            driver_rate: RwSignal::default(),
        }
    }
}

fn encoder(store: Store, chip: Chip) -> AnyView {
    let Typed { codes: code_text, offered, rate: rate_text, rfa, .. } = expect_context();
    let usual = chip.protocol().map_or(0, |protocol| protocol.top_code() * 2 / 3).to_string();
    if *code_text.read_untracked() == std::mem::replace(&mut *offered.write_value(), usual.clone()) {
        code_text.set(usual);
    }
    let (chip, pin) = (StoredValue::new(chip.clone()), chip.pins().enable);
    let codes = Memo::new(move |_| read_codes(&chip.read_value(), &code_text.read()));
    let timing = Memo::new(move |_| {
        Timing::read_rate(&rate_text.read(), true).map_err(|error| error.to_string().replace("Hz", "bit/s"))
    });
    let annotated = Memo::new(move |_| {
        let chip = chip.get_value();
        let waveform = easyscale::encode(&chip, &codes.get().ok()?, rfa.get(), &timing.get().ok()?).ok()?;
        let decoding = easyscale::decode(&chip, &waveform).ok()?;
        Some(Arc::new(Annotated {
            name: "the encoded sequence".into(),
            chip,
            waveform: waveform.into(),
            decoding,
        }))
    });
    let export = move || {
        if let Some(annotated) = annotated.get_untracked() {
            download(&store.file_name("-easyscale.vcd"), "text/plain", &annotated.waveform.to_vcd(pin));
        }
    };
    let settings = vec![
        text_input("Codes".into(), String::new(), code_text, Signal::derive(move || codes.get().err())),
        text_input("Bit rate".into(), "kbit/s".into(), rate_text, Signal::derive(move || timing.get().err())),
        toggle("Request acknowledge", rfa.into(), move || rfa.update(|rfa| *rfa = !*rfa)),
        button("Export VCD", export),
    ];
    panel("Encode", vec![group("settings", settings), timing::view(annotated, "Encoded sequence")])
}

fn drivers(chip: Chip) -> AnyView {
    let chip = StoredValue::new(chip);
    let rate = expect_context::<Typed>().driver_rate;
    let source = move |language: Language| {
        let text = rate.read();
        let source = match text.trim() {
            "" => easyscale::driver(&chip.read_value(), language),
            text => {
                let bit = Timing::read_rate(text, true)
                    .map_err(|error| error.to_string().replace("Hz", "bit/s"))?;
                easyscale::driver_at_rate(&chip.read_value(), language, 1.0 / (bit.short + bit.long))
            }
        };
        source.map_err(|error| error.to_string().trim_start_matches("rate: ").to_owned())
    };
    let one = move |(language, name, file): (Language, &'static str, &'static str)| {
        let Ok(source) = source(language) else { return nothing() };
        let listing =
            html::pre().tabindex("0").role("group").aria_label(file).child(source.clone()).into_any();
        group(
            "",
            vec![
                button(&format!("Download the {name} driver"), move || download(file, "text/plain", &source)),
                fold(file, vec![listing]),
            ],
        )
    };
    let about = note(
        "Each selects EasyScale once, never sends code 0, and has a table of evenly perceived brightness. Unless you give a rate, it sends 4.1 kbit/s, at which each delay may run over by 118 µs.",
    );
    let problem = Signal::derive(move || source(Language::C).err());
    let both = move || {
        group(
            "pair",
            [(Language::C, "C", "easyscale.c"), (Language::Rust, "Rust", "easyscale.rs")].map(one).into(),
        )
    };
    let settings =
        group("settings", vec![text_input("Driver's rate".into(), "kbit/s".into(), rate, problem)]);
    panel("Firmware", vec![about, settings, live(both)])
}

pub fn view() -> AnyView {
    let store = store();
    live(move || match store.chip.get() {
        chip if chip.is_custom() => {
            panel("EasyScale", vec![note("A custom chip's digital interface is not known.")])
        }
        chip if chip.protocol().is_none() => panel(
            "EasyScale",
            vec![note(&format!(
                "The {} has no EasyScale interface: it is dimmed by PWM alone.",
                chip.part_number()
            ))],
        ),
        chip => untrack(|| {
            group("stack", vec![super::capture::view(), encoder(store, chip.clone()), drivers(chip)])
        }),
    })
}
