//! The page's side of the workers.

use super::encode;
use super::requests::{Envelope, ForAnalyst, ForSimulator, Request};
use crate::browser::address::show_fault;
use js_sys::{Array, ArrayBuffer, Uint8Array};
use leptos::prelude::*;
use std::cell::RefCell;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

#[wasm_bindgen]
extern "C" {
    /// Defined in `assets/boot.js`.
    #[wasm_bindgen(js_name = boostlightWorker, catch)]
    fn start_worker(module: JsValue) -> Result<Worker, JsValue>;
}

/// Each worker's place in the pool.
const SIMULATOR: usize = 0;
const ANALYST: usize = 1;
/// What follows every edit must delay neither a run nor a view.
const CHECKER: usize = 2;
/// The stress in faults takes long enough to hold up the next keystroke's advice.
const STRESS_TESTER: usize = 3;

type Handler = Rc<dyn Fn(&[u8])>;
type Letter = (Envelope, Option<ArrayBuffer>);

struct LaneState {
    on_reply: Handler,
    progress: RwSignal<Option<f64>>,
    serial: u32,
    /// The worker that is answering it.
    busy_with: Option<usize>,
    waiting: Option<Letter>,
}

#[derive(Default)]
struct Pool {
    /// Each is started when first needed.
    workers: [Option<Worker>; 4],
    /// A lane that has closed leaves its place empty, so that a late reply finds nobody.
    lanes: Vec<Option<Box<LaneState>>>,
}

thread_local! {
    static POOL: RefCell<Pool> = RefCell::default();
    static IS_ANALYSING: ArcRwSignal<bool> = ArcRwSignal::new(false);
}

/// Whether some view waits for the analyst.
pub fn is_analysing() -> bool {
    IS_ANALYSING.with(ArcRwSignal::get)
}

fn change_pool<T>(change: impl FnOnce(&mut Pool) -> T) -> T {
    let (result, is_busy) = POOL.with_borrow_mut(|pool| {
        (change(pool), pool.lanes.iter().flatten().any(|lane| lane.busy_with == Some(ANALYST)))
    });
    IS_ANALYSING.with(|signal| signal.maybe_update(|was| std::mem::replace(was, is_busy) != is_busy));
    result
}

/// A line to the workers on which only the newest request counts: while one is being answered, a
/// later one waits and replaces any that waited before it. A simulation replaces a running one.
pub struct Lane<R> {
    line: Line,
    /// The share that is done, once a slow request has reported it.
    pub progress: RwSignal<Option<f64>>,
    asks: PhantomData<fn(R)>,
}

impl<R> Clone for Lane<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Lane<R> {}

impl<R: Request> Lane<R> {
    /// Lives as long as the view that makes it.
    pub fn new(on_reply: impl Fn(R::Reply) + 'static) -> Self {
        let (line, progress) = Line::open(Rc::new(move |bytes| {
            on_reply(postcard::from_bytes(bytes).expect("a reply has its request's type"))
        }));
        Lane { line, progress, asks: PhantomData }
    }

    pub fn send(self, request: R) {
        self.send_with(request, None);
    }

    pub fn send_with(self, request: R, attachment: Option<ArrayBuffer>) {
        self.line.send((request.into_envelope(), attachment));
    }

    /// Ignores whatever is still to come of the last request.
    pub fn abandon(self) {
        self.line.abandon();
        self.progress.set(None);
    }
}

/// The part of a lane that is the same for every request, and so is compiled once.
#[derive(Clone, Copy)]
struct Line(u32);

impl Line {
    fn open(on_reply: Handler) -> (Line, RwSignal<Option<f64>>) {
        let progress = RwSignal::new(None);
        let id = change_pool(|pool| {
            pool.lanes.push(Some(Box::new(LaneState {
                on_reply,
                progress,
                serial: 0,
                busy_with: None,
                waiting: None,
            })));
            pool.lanes.len() as u32 - 1
        });
        on_cleanup(move || drop(change_pool(|pool| pool.lanes[id as usize].take())));
        (Line(id), progress)
    }

    fn send(self, letter: Letter) {
        change_pool(|pool| pool.send(self.0, letter));
    }

    fn abandon(self) {
        change_pool(|pool| {
            if let Some(lane) = lane_in(&mut pool.lanes, self.0) {
                lane.serial += 1;
                lane.busy_with = None;
            }
        });
    }
}

fn lane_in(lanes: &mut [Option<Box<LaneState>>], id: u32) -> Option<&mut LaneState> {
    lanes.get_mut(id as usize)?.as_deref_mut()
}

impl Pool {
    fn send(&mut self, id: u32, (request, attachment): Letter) {
        let Some(lane) = lane_in(&mut self.lanes, id) else { return };
        if lane.busy_with.is_some() && !matches!(request, Envelope::Simulator(ForSimulator::Simulate(_))) {
            // A file that is still waiting must reach the worker with the newer request.
            let attachment = attachment.or(lane.waiting.take().and_then(|(_, earlier)| earlier));
            lane.waiting = Some((request, attachment));
            return;
        }
        lane.serial += 1;
        let index = match request {
            Envelope::Simulator(_) => SIMULATOR,
            Envelope::Analyst(ForAnalyst::Conditions(_) | ForAnalyst::Remedies(_)) => CHECKER,
            Envelope::Analyst(ForAnalyst::Stresses(_)) => STRESS_TESTER,
            Envelope::Analyst(_) => ANALYST,
        };
        lane.busy_with = Some(index);
        let (bytes, transfer) =
            (Uint8Array::from(&encode(&request)[..]), attachment.iter().collect::<Array>());
        let message = Array::of4(&id.into(), &lane.serial.into(), &bytes, &attachment.into());
        if self.workers[index].is_none() {
            self.workers[index] = spawn(index);
        }
        if self.workers[index]
            .as_ref()
            .is_none_or(|worker| worker.post_message_with_transfer(&message, &transfer).is_err())
        {
            lane.busy_with = None;
            show_fault("A background worker could not be started.");
        }
    }
}

fn spawn(index: usize) -> Option<Worker> {
    let worker = start_worker(wasm_bindgen::module()).ok()?;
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
    let failed = change_pool(|pool| {
        pool.lanes.iter_mut().flatten().for_each(|lane| (lane.busy_with, lane.waiting) = (None, None));
        pool.workers[index].take()
    });
    // A panic is followed by the report of its trap, which says less.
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
    let addressee = change_pool(|pool| {
        let lane = lane_in(&mut pool.lanes, number(0)).filter(|lane| lane.serial == number(1))?;
        let addressee = (lane.on_reply.clone(), lane.progress);
        lane.busy_with = share.map(|_| index);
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

/// The latest answer to a request that follows the signals that `request` reads.
pub fn job<R: Request + 'static>(request: impl Fn() -> R + 'static) -> RwSignal<Option<Arc<R::Reply>>>
where
    R::Reply: Send + Sync,
{
    let answer = RwSignal::new(None);
    let lane = Lane::new(move |reply| answer.set(Some(Arc::new(reply))));
    crate::widgets::effect(move || lane.send(request()));
    answer
}
