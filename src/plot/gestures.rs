//! Zoom and pan by wheel, box, drag, pinch and keyboard.

use super::painter::{LEFT, RIGHT};
use super::{Surface, Viewport};
use crate::widgets::{button, group, segmented};
use leptos::prelude::*;
use web_sys::{KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

/// What the gestures act on.
#[derive(Clone, Copy)]
pub struct Handles {
    pub surface: Surface,
    /// What is on view until the user zooms or pans.
    pub home: RwSignal<Viewport>,
    /// The stretch that the user has chosen.
    pub zoom: RwSignal<Option<(f64, f64)>>,
    pub viewport: Memo<Viewport>,
    /// Whether a drag draws a zoom box, rather than pans. Shift gives the other.
    pub boxes: RwSignal<bool>,
    /// Where the pointer rests, as a share of the width.
    pub pointer: RwSignal<Option<f64>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Drag {
    Pan,
    /// From and to, as shares of the width.
    Box(f64, f64),
}

impl Handles {
    pub fn new(zoom: RwSignal<Option<(f64, f64)>>) -> Self {
        let home = RwSignal::new(Viewport::of((0.0, 1.0)));
        let viewport = Memo::new(move |_| {
            let home = home.get();
            zoom.get().map_or(home, |(start, end)| home.showing(start, end))
        });
        Handles {
            surface: Surface::new(),
            home,
            zoom,
            viewport,
            boxes: RwSignal::new(true),
            pointer: RwSignal::new(None),
        }
    }

    pub fn change(self, change: impl FnOnce(Viewport) -> Viewport) {
        let Viewport { start, end, .. } = change(self.viewport.get_untracked());
        self.zoom.set(Some((start, end)));
    }

    /// Where an event lies in the plotting area as a share of its width, and that width.
    pub fn locate(self, event: &MouseEvent) -> (f64, f64) {
        let Some(frame) = self.surface.canvas.get_untracked().map(|canvas| canvas.get_bounding_client_rect())
        else {
            return (0.5, 1.0);
        };
        let [left, right] = [LEFT, RIGHT].map(|margin| margin * self.surface.scale.get_value());
        let width = (frame.width() - left - right).max(1.0);
        ((f64::from(event.client_x()) - frame.left() - left) / width, width)
    }

    fn on_key(self, event: &KeyboardEvent) {
        match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "+" | "=" | "ArrowUp" => self.change(|view| view.zoomed(0.5, 0.5)),
            "-" | "ArrowDown" => self.change(|view| view.zoomed(2.0, 0.5)),
            "ArrowLeft" => self.change(|view| view.panned(-0.2)),
            "ArrowRight" => self.change(|view| view.panned(0.2)),
            "0" | "Home" => self.change(|view| Viewport::of(view.whole)),
            _ => return,
        }
        event.prevent_default();
    }

    fn on_wheel(self, event: &WheelEvent) {
        event.prevent_default();
        let (share, width) = self.locate(event);
        // Firefox counts lines, where the others count pixels.
        let pixels = if event.delta_mode() == 0 { 1.0 } else { 30.0 };
        let factor =
            (event.delta_y() * pixels * if event.ctrl_key() { 0.01 } else { 0.003 }).clamp(-1.0, 1.0).exp();
        self.change(|view| {
            view.zoomed(factor, share.clamp(0.0, 1.0)).panned(event.delta_x() * pixels / width)
        });
    }

    fn drag_from(self, event: &PointerEvent) -> Drag {
        let share = self.locate(event).0;
        let boxes = event.pointer_type() != "touch" && self.boxes.get_untracked() != event.shift_key();
        if boxes { Drag::Box(share, share) } else { Drag::Pan }
    }
}

/// A length across the plotting area, as CSS.
fn across(share: f64, offset: f64) -> String {
    format!(
        "calc({}rem + (100% - {}rem) * {:.5})",
        offset / 10.0,
        (LEFT + RIGHT) / 10.0,
        share.clamp(0.0, 1.0)
    )
}

/// The left edge of something at a share of the plotting area's width, as CSS.
pub fn left_of(share: f64) -> String {
    across(share, LEFT)
}

/// Wraps the canvas of `handles`, and whatever lies on it, with the gestures and the zoom box.
pub fn zoomable(handles: Handles, label: &'static str, canvas: AnyView) -> AnyView {
    let drag = RwSignal::new(None::<Drag>);
    // Each pointer that is down, with its last place.
    let pointers = StoredValue::new(Vec::<(i32, f64)>::new());
    let on_down = move |event: PointerEvent| {
        if event.button() == 0 {
            _ = event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id());
            pointers.write_value().push((event.pointer_id(), handles.locate(&event).0));
            drag.set(Some(handles.drag_from(&event)));
        }
    };
    let on_move = move |event: PointerEvent| {
        let mut down = pointers.write_value();
        handles.pointer.set((event.buttons() == 0).then(|| handles.locate(&event).0));
        let Some(index) = down.iter().position(|pointer| pointer.0 == event.pointer_id()) else { return };
        let share = handles.locate(&event).0;
        let before = std::mem::replace(&mut down[index].1, share);
        match (down.get(1 - index.min(1)).map(|other| other.1), drag.get_untracked()) {
            // In a pinch the time under the other finger stays, and this finger's follows it.
            (Some(other), _) if (share - other).abs() > 0.01 => {
                handles.change(|view| view.zoomed(((before - other) / (share - other)).abs(), other))
            }
            (None, Some(Drag::Pan)) => handles.change(|view| view.panned(before - share)),
            (None, Some(Drag::Box(from, _))) => drag.set(Some(Drag::Box(from, share))),
            _ => {}
        }
    };
    let on_up = move |event: PointerEvent| {
        pointers.write_value().retain(|pointer| pointer.0 != event.pointer_id());
        if let Some(Drag::Box(from, to)) = drag.get_untracked()
            && (to - from).abs() > 0.005
        {
            handles.change(|view| {
                view.showing(view.time_at(from.min(to).max(0.0)), view.time_at(from.max(to).min(1.0)))
            });
        }
        drag.set(None);
        // A finger cannot hover, so the place of its tap stays.
        handles.pointer.set((event.type_() == "pointerup").then(|| handles.locate(&event).0));
    };
    let selection = move || match drag.get() {
        Some(Drag::Box(from, to)) => {
            let (from, to) = (from.clamp(0.0, 1.0), to.clamp(0.0, 1.0));
            Some(
                view! { <div class="selection" style:left=left_of(from.min(to)) style:width=across((to - from).abs(), 0.0)></div> },
            )
        }
        _ => None,
    };
    view! {
        <div
            class="zoomable"
            tabindex="0"
            role="group"
            aria-label=format!("{label}. Plus and minus zoom, the left and right arrows pan, and 0 shows all.")
            data-span=move || format!("{:e}", handles.viewport.get().span())
            data-start=move || format!("{:e}", handles.viewport.get().start)
            on:keydown=move |event| handles.on_key(&event)
            on:wheel=move |event| handles.on_wheel(&event)
            on:dblclick=move |_| handles.change(|view| Viewport::of(view.whole))
            on:pointerdown=on_down
            on:pointermove=on_move
            on:pointerup=on_up
            on:pointercancel=on_up
            on:mouseleave=move |_| handles.pointer.set(None)
        >
            {canvas}
            {selection}
        </div>
    }
    .into_any()
}

pub fn zoom_buttons(handles: Handles) -> AnyView {
    let zoom = move |sign: &'static str, label: &'static str, factor: f64| {
        view! { <button type="button" aria-label=label title=label on:click=move |_| handles.change(|view| view.zoomed(factor, 0.5))>{sign}</button> }.into_any()
    };
    group(
        "buttons",
        vec![
            zoom("+", "Zoom in", 0.4),
            zoom("−", "Zoom out", 2.5),
            button("Show all", move || handles.change(|view| Viewport::of(view.whole))),
            segmented("What dragging does", handles.boxes, &[(true, "Box"), (false, "Pan")]),
        ],
    )
}
