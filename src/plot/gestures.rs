//! Zoom and pan by wheel, box, drag, pinch and keyboard, and the dragging of cursors.

use super::draw::{LEFT, RIGHT};
use super::{Surface, Viewport};
use crate::widgets::{button, group, segmented};
use leptos::prelude::*;
use web_sys::{KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

/// How near a cursor, in pixels, a press takes hold of it.
const GRIP: f64 = 9.0;

/// What the gestures act on.
#[derive(Clone, Copy)]
pub struct Handles {
    pub surface: Surface,
    /// What is on view until the user zooms or pans.
    pub home: RwSignal<Viewport>,
    /// The stretch that the user has chosen.
    pub zoom: RwSignal<Option<(f64, f64)>>,
    pub viewport: Memo<Viewport>,
    pub cursors: RwSignal<Option<[f64; 2]>>,
    /// Whether a drag draws a zoom box, rather than pans. Shift gives the other.
    pub boxes: RwSignal<bool>,
}

#[derive(Clone, Copy, PartialEq)]
enum Drag {
    Pan,
    Cursor(usize),
    /// From and to, as shares of the width.
    Box(f64, f64),
}

impl Handles {
    pub fn new(zoom: RwSignal<Option<(f64, f64)>>, cursors: RwSignal<Option<[f64; 2]>>) -> Self {
        let home = RwSignal::new(Viewport::of((0.0, 1.0)));
        let viewport = Memo::new(move |_| {
            let home = home.get();
            zoom.get().map_or(home, |(start, end)| home.showing(start, end))
        });
        Handles { surface: Surface::new(), home, zoom, viewport, cursors, boxes: RwSignal::new(true) }
    }

    pub fn change(self, change: impl FnOnce(Viewport) -> Viewport) {
        let Viewport { start, end, .. } = change(self.viewport.get_untracked());
        self.zoom.set(Some((start, end)));
    }

    /// Where an event lies in the plotting area as a share of its width, and that width.
    fn locate(self, event: &MouseEvent) -> (f64, f64) {
        let Some(frame) = self.surface.canvas.get_untracked().map(|canvas| canvas.get_bounding_client_rect())
        else {
            return (0.5, 1.0);
        };
        let width = (frame.width() - LEFT - RIGHT).max(1.0);
        ((f64::from(event.client_x()) - frame.left() - LEFT) / width, width)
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
        let ((share, width), view) = (self.locate(event), self.viewport.get_untracked());
        let gripped = self.cursors.get_untracked().and_then(|times| {
            times.iter().position(|&time| (view.share_of(time) - share).abs() * width < GRIP)
        });
        let boxes = event.pointer_type() != "touch" && self.boxes.get_untracked() != event.shift_key();
        gripped.map_or(if boxes { Drag::Box(share, share) } else { Drag::Pan }, Drag::Cursor)
    }
}

/// A position across the plotting area, as CSS.
fn across(share: f64, offset: f64) -> String {
    format!("calc({offset}px + (100% - {}px) * {:.5})", LEFT + RIGHT, share.clamp(0.0, 1.0))
}

/// Wraps the canvas of `handles` with the gestures, the cursors and the zoom box.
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
            (None, Some(Drag::Cursor(which))) => {
                let time = handles.viewport.get_untracked().time_at(share.clamp(0.0, 1.0));
                handles.cursors.update(|times| times.iter_mut().for_each(|times| times[which] = time));
            }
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
    };
    let cursor = move |(which, name): (usize, &'static str)| {
        let share = move || {
            handles
                .cursors
                .get()
                .map(|times| handles.viewport.get().share_of(times[which]))
                .filter(|share| (0.0..=1.0).contains(share))
        };
        view! { <div class="cursor" hidden=move || share().is_none() style:left=move || across(share().unwrap_or(0.0), LEFT)><span>{name}</span></div> }
    };
    let selection = move || match drag.get() {
        Some(Drag::Box(from, to)) => {
            let (from, to) = (from.clamp(0.0, 1.0), to.clamp(0.0, 1.0));
            Some(
                view! { <div class="selection" style:left=across(from.min(to), LEFT) style:width=across((to - from).abs(), 0.0)></div> },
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
        >
            {canvas}
            {[(0, "A"), (1, "B")].map(cursor)}
            {selection}
        </div>
    }
    .into_any()
}

pub fn zoom_buttons(handles: Handles) -> AnyView {
    group(
        "buttons",
        vec![
            button("Zoom in", move || handles.change(|view| view.zoomed(0.4, 0.5))),
            button("Zoom out", move || handles.change(|view| view.zoomed(2.5, 0.5))),
            button("Show all", move || handles.change(|view| Viewport::of(view.whole))),
            segmented("What dragging does", handles.boxes, &[(true, "Box"), (false, "Pan")]),
        ],
    )
}
