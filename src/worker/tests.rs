//! The workers without a browser: each request goes through its bytes, and so does its reply.

use super::analyst::Analyst;
use super::port::Port;
use super::requests::*;
use super::simulator::Simulator;
use super::{USUAL_SIGNALS, encode};
use boostlight_engine::analysis::{LoopPart, MapAxis};
use boostlight_engine::easyscale::{Timing, encode as encode_codes};
use boostlight_engine::{Chip, Unit};
use std::cell::RefCell;
use std::rc::Rc;

const LINK: &str = "chip=TPS61163A&vin=3.3..4.2&leds=7s2p&vf=3&riset=63.4k&l=10u";

#[derive(Default)]
struct Inbox(RefCell<Option<Vec<u8>>>);

impl Port for Inbox {
    fn post(&self, bytes: &[u8]) {
        assert!(self.0.replace(Some(bytes.into())).is_none(), "a request gets one reply");
    }

    fn progress(&self, _: f64) {}

    fn milliseconds(&self) -> f64 {
        0.0
    }
}

#[derive(Default)]
struct Workers {
    simulator: Simulator,
    analyst: Analyst,
}

impl Workers {
    fn post(&mut self, request: impl Request, attachment: Option<&str>) -> Rc<Inbox> {
        let inbox = Rc::new(Inbox::default());
        match postcard::from_bytes(&encode(&request.into_envelope())).unwrap() {
            Envelope::Simulator(request) => self.simulator.handle(request, inbox.clone()),
            Envelope::Analyst(request) => {
                self.analyst.handle(request, attachment.map(Into::into), &(inbox.clone() as Rc<dyn Port>))
            }
        }
        inbox
    }

    fn ask_with<R: Request>(&mut self, request: R, attachment: Option<&str>) -> R::Reply {
        let inbox = self.post(request, attachment);
        while self.simulator.wants_turn() {
            self.simulator.take_turn();
        }
        postcard::from_bytes(&inbox.0.take().unwrap()).unwrap()
    }

    fn ask<R: Request>(&mut self, request: R) -> R::Reply {
        self.ask_with(request, None)
    }
}

fn simulate(more: &str) -> Simulate {
    Simulate { link: format!("{LINK}{more}"), drive: None, signals: USUAL_SIGNALS.into(), framing: None }
}

#[test]
fn a_run_can_be_pinned_looked_at_and_exported() {
    let mut workers = Workers::default();
    let v_out = workers.ask(simulate("")).outcome.measurements.v_out;
    assert!((v_out - 21.09).abs() < 0.01);
    assert_eq!(workers.ask(Pin { keep: true }).unwrap().0, LINK);
    workers.ask(simulate("&ballast=50"));
    let framing = Framing { signals: vec![USUAL_SIGNALS[2]], window: (0.0, 4e-6), columns: 1 };
    let [last, pinned] = workers.ask(Look { framing }).map(|view| view.unwrap().traces[0].1[0].mean);
    // 20 mA through 50 Ω.
    assert!((last - pinned - 1.0).abs() < 0.02);
    assert!(workers.ask(Csv { window: (0.0, 1e-6) }).starts_with("time,sw,"));
}

#[test]
fn a_probe_reads_values_that_are_on_the_waveform_and_a_peak_is_found_exactly() {
    let mut workers = Workers::default();
    let outcome = workers.ask(simulate("&scenario=startup")).outcome;
    let mut probe = |signal, time| workers.ask(Probe { signals: vec![signal], times: [time; 2] })[0][0].1[0];
    assert!(probe(USUAL_SIGNALS[0], 12.1e-3).is_nan());
    // In continuous conduction SW is at ground or a diode's drop above the output, but for its edges.
    let switch: Vec<f64> =
        (0..40).map(|step| probe(USUAL_SIGNALS[0], 11.9e-3 + 21e-9 * f64::from(step))).collect();
    let (low, high) =
        (switch.iter().filter(|&&v| v < 0.3).count(), switch.iter().filter(|&&v| v > 21.0).count());
    assert!(low > 30 && high > 4 && low + high >= 39, "{switch:?}");

    let peak =
        Peak { signal: USUAL_SIGNALS[1], window: (outcome.measured_from, outcome.stop), is_highest: true };
    let (_, time) = workers.ask(Locate { peak });
    let [last, _] = workers.ask(Probe { signals: vec![peak.signal], times: [time; 2] });
    assert!((last[0].1[0] / outcome.measurements.i_l_peak - 1.0).abs() < 1e-4);
}

#[test]
fn a_long_run_that_is_cancelled_or_replaced_never_replies() {
    let mut workers = Workers::default();
    let cancelled = workers.post(simulate("&scenario=startup&stop=1&duty=0.02"), None);
    workers.ask(Cancel {});
    let replaced = workers.post(simulate("&scenario=startup&stop=1&duty=0.02"), None);
    assert!(workers.ask(simulate("")).outcome.stop < 1e-3);
    assert!(cancelled.0.borrow().is_none() && replaced.0.borrow().is_none());
}

#[test]
fn the_search_for_the_steady_state_can_be_cancelled_too() {
    let mut workers = Workers::default();
    // The run is one cycle long, and bursts have no periodic state.
    let searching = workers.post(simulate("&scenario=startup&stop=1u&duty=0.02"), None);
    workers.ask(Cancel {});
    assert!(searching.0.borrow().is_none());
}

#[test]
fn each_analysis_replies_with_its_own_type() {
    let (mut workers, link) = (Workers::default(), || LINK.to_owned());
    assert_eq!(workers.ask(Stresses { link: link() }).1.len(), 12);
    assert!(!workers.ask(Efficiency { link: link() }).by_input.is_empty());
    assert_eq!(workers.ask(Tolerances { link: link(), boards: 10, seed: 1 }).0.boards, 10);
    assert_eq!(workers.ask(Map { link: link(), axis: MapAxis::LedCount }).load_unit, Unit::Plain);
    assert_eq!(workers.ask(LoopGain { link: link(), part: Some(LoopPart::Inductor) }).len(), 3);
    assert!(!workers.ask(Suggest { link: link(), latitude: Default::default() }).0.designs.is_empty());
    assert_eq!(workers.ask(Compare { link: link() }).len(), Chip::all().len());
    assert_eq!(workers.ask(Snapshots { link: link() }).len(), 2);
    assert!(workers.ask(Netlist { link: link() }).unwrap().ends_with(".end\n"));
}

#[test]
fn the_remedies_are_the_library_s_and_come_with_their_designs() {
    let link = format!("{LINK}&cout_v=25");
    let (answered, remedies) = Workers::default().ask(Remedies { link: link.clone() });
    let finding = super::circuit(&link).findings().remove(0);
    assert_eq!((answered, remedies[0].0.as_str()), (link, "capacitor-voltage"));
    assert_eq!(remedies[0].1[0].text, finding.fix());
    assert_eq!(remedies[0].1[0].link, Some(format!("v=1&{LINK}&cout_v=50")));
}

#[test]
fn an_attached_capture_is_read_and_kept() {
    let mut workers = Workers::default();
    let decode = || Capture { link: LINK.into(), channel: None, rate: None };
    assert!(workers.ask(decode()).is_err());
    let waveform =
        encode_codes(Chip::named("TPS61163A").unwrap(), &[300], false, &Timing::default()).unwrap();
    assert_eq!(workers.ask_with(decode(), Some(&waveform.to_vcd("EN"))).unwrap().decoding.code, 300);
    assert_eq!(workers.ask(decode()).unwrap().frames, 1);
}

#[test]
fn a_measured_channel_is_shifted_and_scaled() {
    let mut workers = Workers::default();
    let recorded = workers.ask_with(Record {}, Some("Time (us),CH1\n-1,0.5\n0,2.5\n1,0.5\n")).unwrap();
    assert_eq!((recorded.span, recorded.channels[0].1.max), ((-1e-6, 1e-6), 2.5));
    let layers = vec![Layer { channel: 0, signal: USUAL_SIGNALS[1], scale: -0.1 }];
    let overlay =
        Overlay { layers, shift: 5e-6, window: (0.0, 8e-6), columns: 3, cursors: Some([5e-6, 7e-6]) };
    let [laid] = &workers.ask(overlay)[..] else { panic!() };
    assert_eq!((laid.bins[1].min, laid.at_cursors), (-0.25, [Some(-0.25), None]));
    assert!(laid.bins[0].min > laid.bins[0].max);
}
