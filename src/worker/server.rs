//! A worker's message loop.

use super::analyst::Analyst;
use super::port::{Port, Sender};
use super::requests::Envelope;
use super::simulator::Simulator;
use js_sys::{Array, Uint8Array};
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

pub fn serve() {
    std::panic::set_hook(Box::new(|panic| Asker::default().send(&panic.to_string().into())));
    let (simulator, mut analyst) = (Rc::new(RefCell::new(Simulator::default())), Analyst::default());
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
    let on_request = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let message: Array = event.data().unchecked_into();
        let sender: Sender = Rc::new(Asker { lane: message.get(0), serial: message.get(1) });
        let bytes = |value: JsValue| Uint8Array::new(&value).to_vec();
        match postcard::from_bytes(&bytes(message.get(2))).expect("the page sends valid requests") {
            Envelope::Simulator(request) => simulator.borrow_mut().handle(request, sender),
            Envelope::Analyst(request) => {
                analyst.handle(request, Some(message.get(3)).filter(JsValue::is_object).map(bytes), &sender)
            }
        }
        go_on(&mut simulator.borrow_mut());
    });
    scope().set_onmessage(Some(on_request.into_js_value().unchecked_ref()));
}
