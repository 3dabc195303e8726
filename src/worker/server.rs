//! A worker's message loop.

use super::analyst::Analyst;
use super::port::{Port, Sender};
use super::simulator::Simulator;
use super::{BUILD, instrument};
use js_sys::{Array, Uint8Array};
use serde::de::DeserializeOwned;
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel, MessageEvent};

/// The page's lane that a request came from.
#[derive(Default)]
struct Asker {
    lane: JsValue,
    serial: JsValue,
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

impl Asker {
    fn send(&self, payload: &JsValue) {
        _ = scope().post_message(&Array::of3(&self.lane, &self.serial, payload));
    }
}

impl Port for Asker {
    fn post(&self, bytes: &[u8]) {
        self.send(&Uint8Array::from(bytes));
    }

    fn progress(&self, share: f64) {
        self.send(&share.into());
    }

    fn milliseconds(&self) -> f64 {
        crate::browser::now()
    }
}

/// Answers a request in its bytes, which may have an attachment.
type Handler = Box<dyn FnMut(&[u8], Option<Vec<u8>>, Sender)>;

fn decode<R: DeserializeOwned>(bytes: &[u8]) -> R {
    postcard::from_bytes(bytes).expect("the page sends valid requests")
}

/// The small module only simulates designs.
pub fn serve_first_screen() {
    serve(vec![simulations(Rc::default())]);
}

pub fn serve_whole() {
    let (simulator, mut analyst) = (Rc::new(RefCell::new(Simulator::playing_captures())), Analyst::default());
    serve(vec![
        simulations(simulator.clone()),
        Box::new(move |request, _, sender| {
            instrument::handle(&mut simulator.borrow_mut(), decode(request), &sender)
        }),
        Box::new(move |request, attachment, sender| analyst.handle(decode(request), attachment, &sender)),
    ]);
}

/// Has a handler for each addressee.
fn serve(mut handlers: Vec<Handler>) {
    std::panic::set_hook(Box::new(|panic| Asker::default().send(&panic.to_string().into())));
    let on_request = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let message: Array = event.data().unchecked_into();
        let asker = Asker { lane: message.get(0), serial: message.get(1) };
        if message.get(4).as_string().is_some_and(|build| build != BUILD) {
            return asker.send(&"A newer version has been deployed since this page was opened.".into());
        }
        handlers[message.get(5).as_f64().unwrap_or(0.0) as usize](
            &Uint8Array::new(&message.get(2)).to_vec(),
            Some(message.get(3)).filter(JsValue::is_object).map(|buffer| Uint8Array::new(&buffer).to_vec()),
            Rc::new(asker),
        );
    });
    scope().set_onmessage(Some(on_request.into_js_value().unchecked_ref()));
}

fn simulations(simulator: Rc<RefCell<Simulator>>) -> Handler {
    // A long run goes on through messages to itself, so that newer requests get their turn.
    let channel = MessageChannel::new().expect("workers have message channels");
    let port = channel.port2();
    let go_on = move |simulator: &mut Simulator| {
        if simulator.wants_turn() {
            _ = port.post_message(&JsValue::NULL);
        }
    };
    let on_turn = Closure::<dyn FnMut()>::new({
        let (simulator, go_on) = (simulator.clone(), go_on.clone());
        move || {
            simulator.borrow_mut().take_turn();
            go_on(&mut simulator.borrow_mut());
        }
    });
    channel.port1().set_onmessage(Some(on_turn.into_js_value().unchecked_ref()));
    Box::new(move |request, _, sender| {
        simulator.borrow_mut().handle(decode(request), sender);
        go_on(&mut simulator.borrow_mut());
    })
}
