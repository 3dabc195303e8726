//! The way back to whoever asked.

use super::encode;
use super::requests::Request;
use std::rc::Rc;

/// What a worker needs of the browser, so that tests can stand in for it.
pub trait Port {
    fn post(&self, bytes: &[u8]);
    fn progress(&self, share: f64);
    fn milliseconds(&self) -> f64;
}

pub type Sender = Rc<dyn Port>;

/// Sends a reply, which must be of the type that its request names.
pub fn reply<R: Request>(sender: &Sender, reply: &R::Reply) {
    sender.post(&encode(reply));
}

/// Replies to a request at once.
pub fn answer<R: Request>(sender: &Sender, request: R, work: impl FnOnce(R) -> R::Reply) {
    reply::<R>(sender, &work(request));
}
