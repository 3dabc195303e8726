//! Plots. The geometry is plain Rust; one canvas component serves every chart.

mod axis;
mod chart;
mod draw;
mod gestures;
mod labels;
mod outline;
mod painter;
mod palette;
mod viewport;

use crate::widgets::effect;
pub use axis::Axis;
pub use chart::{Chart, Ink, Mark, Pane, Series, Shape};
pub use gestures::{Handles, left_of, zoom_buttons, zoomable};
use leptos::html::Canvas;
use leptos::prelude::*;
use painter::{LEFT, RIGHT};
use palette::Palette;
pub use viewport::Viewport;
use wasm_bindgen::prelude::*;
use web_sys::ResizeObserver;

/// Changes with the colour scheme and the pixel ratio, which canvases must follow.
#[derive(Clone, Copy)]
struct Appearance(Trigger);

/// Must be called once, before any plot is made.
pub fn follow_appearance() {
    let appearance = Trigger::new();
    provide_context(Appearance(appearance));
    // A change of zoom or of screen resizes the window.
    window_event_listener(leptos::ev::resize, move |_| appearance.notify());
    if let Ok(Some(scheme)) = window().match_media("(prefers-color-scheme: dark)") {
        scheme.set_onchange(Some(
            Closure::<dyn Fn()>::new(move || appearance.notify()).into_js_value().unchecked_ref(),
        ));
    }
}

fn pixels_in_a_rem() -> Option<f64> {
    let style = window().get_computed_style(&document().document_element()?).ok()??;
    style.get_property_value("font-size").ok()?.trim_end_matches("px").parse().ok()
}

/// A canvas. Its lengths are in tenths of a rem, which is a CSS pixel on all but large screens.
#[derive(Clone, Copy)]
pub struct Surface {
    pub canvas: NodeRef<Canvas>,
    size: RwSignal<(f64, f64)>,
    /// The CSS pixels in one of those.
    scale: StoredValue<f64>,
    /// The top and the bottom of each pane, as it was last drawn.
    pub panes: RwSignal<Vec<(f64, f64)>>,
}

impl Surface {
    pub fn new() -> Self {
        Surface {
            canvas: NodeRef::new(),
            size: RwSignal::new((0.0, 0.0)),
            scale: StoredValue::new(1.0),
            panes: RwSignal::new(Vec::new()),
        }
    }

    /// In each unit of length.
    fn device_pixels(self) -> f64 {
        self.scale.get_value() * window().device_pixel_ratio()
    }

    /// The device pixels across the plotting area.
    pub fn columns(self) -> usize {
        ((self.size.get().0 - LEFT - RIGHT) * self.device_pixels().min(2.0)) as usize
    }

    /// The pane that the pointer is over.
    pub fn pane_at(self, event: &web_sys::MouseEvent) -> usize {
        let top = self.canvas.get_untracked().map_or(0.0, |canvas| canvas.get_bounding_client_rect().top());
        let (y, panes) =
            ((f64::from(event.client_y()) - top) / self.scale.get_value(), self.panes.read_untracked());
        panes.iter().position(|&(_, bottom)| y <= bottom).unwrap_or(panes.len().saturating_sub(1))
    }

    /// A chart on a canvas of its own, in this one's colours and large enough for a document.
    pub fn picture(self, chart: &Chart) -> Option<web_sys::HtmlCanvasElement> {
        let (width, height) = self.size.get_untracked();
        let picture = document().create_element("canvas").ok()?.unchecked_into();
        let size = (width.max(1000.0), height.max(600.0) + 60.0);
        draw::draw(&picture, size, 2.0, chart, &Palette::of(&self.canvas.get_untracked()?))?;
        Some(picture)
    }

    fn watch_size(self) {
        let measure = move || {
            let Some(canvas) = self.canvas.try_get_untracked().flatten() else { return };
            let scale = pixels_in_a_rem().unwrap_or(10.0) / 10.0;
            self.scale.set_value(scale);
            let size = (f64::from(canvas.client_width()) / scale, f64::from(canvas.client_height()) / scale);
            self.size.maybe_update(|old| std::mem::replace(old, size) != size);
        };
        let callback = Closure::<dyn Fn()>::new(measure);
        let observer =
            StoredValue::new_local((ResizeObserver::new(callback.as_ref().unchecked_ref()).ok(), callback));
        self.canvas.on_load(move |canvas| {
            measure();
            observer
                .with_value(|(observer, _)| observer.iter().for_each(|observer| observer.observe(&canvas)));
        });
        on_cleanup(move || {
            observer.with_value(|(observer, _)| observer.iter().for_each(ResizeObserver::disconnect))
        });
    }

    /// `class` sets the height. `data-drawn` counts the times that it has been drawn.
    pub fn view(self, class: &'static str, label: &str, chart: Box<dyn Fn() -> Option<Chart>>) -> AnyView {
        self.watch_size();
        let appearance = expect_context::<Appearance>().0;
        let palette = StoredValue::new_local(None::<Palette>);
        effect(move || {
            appearance.track();
            palette.set_value(None);
        });
        let mut drawn = 0u32;
        effect(move || {
            appearance.track();
            let (Some(canvas), size, Some(chart)) = (self.canvas.get(), self.size.get(), chart()) else {
                return;
            };
            if size.0 > LEFT + RIGHT {
                // A chart on paper is drawn finely enough to print.
                let ratio = self.device_pixels().max(if class.contains("print") { 2.5 } else { 0.0 });
                let spans = draw::draw(
                    &canvas,
                    size,
                    ratio,
                    &chart,
                    palette.write_value().get_or_insert_with(|| Palette::of(&canvas)),
                );
                let spans = spans.unwrap_or_default();
                if *self.panes.read_untracked() != spans {
                    self.panes.set(spans);
                }
                drawn += 1;
                _ = canvas.set_attribute("data-drawn", &drawn.to_string());
            }
        });
        view! { <canvas node_ref=self.canvas class=class role="img" aria-label=label.replace('_', " ")></canvas> }.into_any()
    }
}

/// A plot that follows the signals that `chart` reads.
pub fn plot(class: &'static str, label: &str, chart: impl Fn() -> Option<Chart> + 'static) -> AnyView {
    Surface::new().view(class, label, Box::new(chart))
}

/// The numbers behind a plot of curves, folded away under it.
pub fn numbers(
    x: (boostlight_engine::Unit, &str),
    y_unit: boostlight_engine::Unit,
    curves: &[boostlight_engine::analysis::Curve],
    every: usize,
) -> AnyView {
    let mut xs: Vec<f64> = curves.iter().flat_map(|curve| curve.points.iter().map(|point| point.0)).collect();
    xs.sort_by(f64::total_cmp);
    xs.dedup();
    let row = |&at: &f64| {
        let values = curves.iter().map(|curve| {
            y_unit.show(curve.points.iter().find(|point| point.0 == at).map_or(f64::NAN, |point| point.1))
        });
        [x.0.show(at)].into_iter().chain(values).collect()
    };
    let head: Vec<&str> = [x.1].into_iter().chain(curves.iter().map(|curve| curve.name.as_str())).collect();
    let label = format!("{} against {}", head[1..].join(", "), x.1);
    crate::widgets::fold(
        "Numbers",
        vec![crate::widgets::text_table("numbers", &label, &head, xs.iter().step_by(every).map(row))],
    )
}
