//! The page's side of the workers.

use super::{BUILD, Request, SimRequest, encode};
use crate::browser::address::show_fault;
use js_sys::{Array, ArrayBuffer, Uint8Array};
use leptos::prelude::*;
use serde::de::DeserializeOwned;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

#[wasm_bindgen]
extern "C" {
    /// Defined in `assets/boot.js`. Without a module it starts the analyst.
    #[wasm_bindgen(js_name = boostlightWorker, catch)]
    fn start_worker(module: JsValue, build: &str) -> Result<Worker, JsValue>;
}

/// Each worker's place in the pool.
const SIMULATOR: usize = 0;
const ANALYST: usize = 1;
const STRESSES: usize = 2;

type Handler = Rc<dyn Fn(&[u8])>;
type Letter = (Request, Option<ArrayBuffer>);

struct LaneState {
    on_reply: Handler,
    progress: RwSignal<Option<f64>>,
    serial: u32,
    busy: bool,
    waiting: Option<Letter>,
}

#[derive(Default)]
struct Pool {
    /// Each is started when first needed.
    workers: [Option<Worker>; 3],
    lanes: BTreeMap<u32, LaneState>,
    next_lane: u32,
}

thread_local! {
    static POOL: RefCell<Pool> = RefCell::default();
}

/// A line to the workers on which only the newest request counts: while one is being answered, a
/// later one waits and replaces any that waited before it. A simulation replaces a running one.
#[derive(Clone, Copy)]
pub struct Lane {
    id: u32,
    /// The share that is done, once a slow request has reported it.
    pub progress: RwSignal<Option<f64>>,
}

impl Lane {
    /// Lives as long as the view that makes it.
    pub fn new<T: DeserializeOwned>(on_reply: impl Fn(T) + 'static) -> Lane {
        Lane::of_bytes(Rc::new(move |bytes| {
            on_reply(postcard::from_bytes(bytes).expect("a reply has its request's type"))
        }))
    }

    fn of_bytes(on_reply: Handler) -> Lane {
        let progress = RwSignal::new(None);
        let id = POOL.with_borrow_mut(|pool| {
            pool.next_lane += 1;
            pool.lanes.insert(
                pool.next_lane,
                LaneState { on_reply, progress, serial: 0, busy: false, waiting: None },
            );
            pool.next_lane
        });
        on_cleanup(move || drop(POOL.with_borrow_mut(|pool| pool.lanes.remove(&id))));
        Lane { id, progress }
    }

    pub fn send(self, request: impl Into<Request>) {
        self.send_with(request.into(), None);
    }

    /// Ignores whatever is still to come of the last request.
    pub fn abandon(self) {
        POOL.with_borrow_mut(|pool| {
            pool.lanes.get_mut(&self.id).map(|lane| (lane.serial, lane.busy) = (lane.serial + 1, false))
        });
        self.progress.set(None);
    }

    pub fn send_with(self, request: Request, attachment: Option<ArrayBuffer>) {
        POOL.with_borrow_mut(|pool| pool.send(self.id, (request, attachment)));
    }
}

impl Pool {
    fn send(&mut self, id: u32, (request, attachment): Letter) {
        let Some(lane) = self.lanes.get_mut(&id) else { return };
        if lane.busy && !matches!(request, Request::Simulator(SimRequest::Run { .. })) {
            // A file that is still waiting must reach the worker with the newer request.
            let attachment = attachment.or(lane.waiting.take().and_then(|(_, earlier)| earlier));
            lane.waiting = Some((request, attachment));
            return;
        }
        (lane.serial, lane.busy) = (lane.serial + 1, true);
        let (index, bytes) = match request {
            Request::Simulator(request @ SimRequest::Stresses(_)) => (STRESSES, encode(&request)),
            Request::Simulator(request) => (SIMULATOR, encode(&request)),
            Request::Analyst(request) => (ANALYST, encode(&request)),
        };
        let transfer: Array = attachment.iter().collect();
        let message = Array::of5(
            &id.into(),
            &lane.serial.into(),
            &Uint8Array::from(&bytes[..]),
            &attachment.into(),
            &BUILD.into(),
        );
        if self.workers[index].is_none() {
            self.workers[index] = spawn(index);
        }
        if self.workers[index]
            .as_ref()
            .is_none_or(|worker| worker.post_message_with_transfer(&message, &transfer).is_err())
        {
            lane.busy = false;
            show_fault("A background worker could not be started.");
        }
    }
}

fn spawn(index: usize) -> Option<Worker> {
    let worker =
        start_worker(if index == ANALYST { JsValue::NULL } else { wasm_bindgen::module() }, BUILD).ok()?;
    let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        receive(index, &event.data().unchecked_into())
    });
    let on_error = Closure::<dyn Fn()>::new(move || fail(index, "A background worker stopped."));
    worker.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    worker.set_onerror(Some(on_error.into_js_value().unchecked_ref()));
    Some(worker)
}

/// The next request starts a new worker.
fn fail(index: usize, cause: &str) {
    let failed = POOL.with_borrow_mut(|pool| {
        pool.lanes.values_mut().for_each(|lane| (lane.busy, lane.waiting) = (false, None));
        pool.workers[index].take()
    });
    // A panic is followed by an error event, which says less.
    if let Some(worker) = failed {
        worker.terminate();
        show_fault(cause);
    }
}

fn receive(index: usize, message: &Array) {
    let (number, payload) = (|at: u32| message.get(at).as_f64().unwrap_or(0.0) as u32, message.get(2));
    if let Some(panic) = payload.as_string() {
        return fail(index, &panic);
    }
    let share = payload.as_f64();
    let addressee = POOL.with_borrow_mut(|pool| {
        let lane = pool.lanes.get_mut(&number(0)).filter(|lane| lane.serial == number(1))?;
        let addressee = (lane.on_reply.clone(), lane.progress);
        lane.busy = share.is_some();
        if let Some(letter) = lane.waiting.take_if(|_| share.is_none()) {
            pool.send(number(0), letter);
        }
        Some(addressee)
    });
    let Some((on_reply, progress)) = addressee else { return };
    if progress.get_untracked() != share {
        progress.set(share);
    }
    if share.is_none() {
        on_reply(&Uint8Array::new(&payload).to_vec());
    }
}

impl From<SimRequest> for Request {
    fn from(request: SimRequest) -> Self {
        Request::Simulator(request)
    }
}

impl From<super::Analysis> for Request {
    fn from(request: super::Analysis) -> Self {
        Request::Analyst(request)
    }
}

/// The latest answer to an analysis that follows the signals that `request` reads.
pub fn job<T: DeserializeOwned + Send + Sync + 'static>(
    request: impl Fn() -> super::Analysis + 'static,
) -> RwSignal<Option<Arc<T>>> {
    let answer = RwSignal::new(None);
    let lane = Lane::new(move |value: T| answer.set(Some(Arc::new(value))));
    crate::widgets::effect(move || lane.send(request()));
    answer
}
