//! The colours of a plot.

use super::Ink;
use plotters::prelude::RGBColor;
use web_sys::HtmlCanvasElement;

const SERIES_COLOURS: usize = 8;

/// The theme's colours, read from the style sheet.
pub struct Palette([RGBColor; 7 + SERIES_COLOURS]);

impl Palette {
    pub fn of(canvas: &HtmlCanvasElement) -> Self {
        let style = leptos::prelude::window().get_computed_style(canvas).ok().flatten();
        Palette(std::array::from_fn(|index| {
            let named =
                ["--surface", "--grid", "--text", "--quiet", "--pass", "--warning", "--error"].get(index);
            let name = named.map_or_else(|| format!("--series-{}", index - 7), |name| (*name).into());
            let value =
                style.as_ref().and_then(|style| style.get_property_value(&name).ok()).unwrap_or_default();
            let [_, red, green, blue] = u32::from_str_radix(value.trim().trim_start_matches('#'), 16)
                .unwrap_or(0x808080)
                .to_be_bytes();
            RGBColor(red, green, blue)
        }))
    }

    pub fn background(&self) -> RGBColor {
        self.0[0]
    }

    pub fn grid(&self) -> RGBColor {
        self.0[1]
    }

    pub fn colour(&self, ink: Ink) -> RGBColor {
        self.0[match ink {
            Ink::Text => 2,
            Ink::Quiet => 3,
            Ink::Pass => 4,
            Ink::Warning => 5,
            Ink::Error => 6,
            Ink::Series(index) => 7 + index % SERIES_COLOURS,
        }]
    }
}
