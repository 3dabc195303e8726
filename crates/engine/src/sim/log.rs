//! The event log: what the chip did, and why.

use serde::{Deserialize, Serialize};

/// A chip that restarts in every PWM period would otherwise fill pages.
const MOST_EVENTS: usize = 400;

/// Each row: variant, name, whether it means trouble, and what it says.
macro_rules! kinds {
    ($($kind:ident $name:literal $is_trouble:ident $meaning:literal;)*) => {
        /// Every kind of [`Event`] that a run can log.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Logged { $(#[doc = $meaning] $kind,)* }

        const KINDS: &[Logged] = &[$(Logged::$kind,)*];
        const ROWS: &[(&str, bool, &str)] = &[$(($name, $is_trouble, $meaning),)*];
    };
}

const USUAL: bool = false;
const TROUBLE: bool = true;

kinds! {
    Stimulus "stimulus" USUAL "An event of the scenario took place.";
    Enable "enable" USUAL "The chip is enabled.";
    Mode "mode" USUAL "The detection window chose PWM or EasyScale.";
    Code "code" USUAL "An EasyScale code was received.";
    FrameIgnored "frame-ignored" USUAL "An EasyScale frame was faulty, or came in PWM mode.";
    Erratum "erratum" TROUBLE "A step up from below 10 mV on FB, which can destroy the chip.";
    PinGrounded "pin-grounded" USUAL "Grounded IFB pins were taken out of regulation.";
    AllPinsGrounded "all-pins-grounded" USUAL "Every IFB pin is grounded, so the chip does not start.";
    SoftStart "soft-start" USUAL "Soft start begins.";
    Switching "switching" USUAL "The first pulse after a start.";
    FullCurrentLimit "full-current-limit" USUAL "The lower current limit of start-up ends.";
    SoftStartEnd "soft-start-end" USUAL "The reference has reached its full value.";
    Pfm "pfm" USUAL "The chip switches in bursts.";
    CurrentLimit "current-limit" USUAL "The current limit cuts the pulses short.";
    MaxDuty "max-duty" USUAL "The duty is at D_max.";
    SwOvp "sw-ovp" TROUBLE "SW reached its overvoltage threshold.";
    IfbOvp "ifb-ovp" TROUBLE "An IFB pin reached its overvoltage threshold.";
    OutputOvp "output-ovp" TROUBLE "The output reached its overvoltage threshold.";
    StringDropped "string-dropped" TROUBLE "A string was taken out of regulation.";
    Overcurrent "overcurrent" TROUBLE "The current limit has acted for too long.";
    ShortCircuit "short-circuit" TROUBLE "The output is shorted.";
    LatchedOff "latched-off" TROUBLE "The chip stays off until it loses its supply or, on most chips, is enabled again.";
    ThermalShutdown "thermal-shutdown" TROUBLE "The junction is too hot, and switching stops.";
    ThermalRelease "thermal-release" USUAL "The junction has cooled, and the chip restarts.";
    Uvlo "uvlo" USUAL "The input is too low, and the chip stops.";
    UvloRelease "uvlo-release" USUAL "The input is high enough again.";
    Shutdown "shutdown" USUAL "A control pin has shut the chip down.";
    NoPeriodicState "no-periodic-state" USUAL "A steady-state run found no cycle that repeats.";
    NoReactionYet "no-reaction-yet" USUAL "The run ended before the chip had found an open string.";
    LogFull "log-full" USUAL "Later events are not listed.";
    ZenerHolds "zener-holds" TROUBLE "A Zener clamp carries the current at the end of the run, and the chip runs on.";
}

impl Logged {
    /// Every kind, roughly in the order of a run.
    pub fn all() -> &'static [Logged] {
        KINDS
    }

    /// The stable name, as in [`Event::kind`].
    pub fn name(self) -> &'static str {
        ROWS[self as usize].0
    }

    /// Whether a protection has acted, or the chip is in danger.
    pub fn is_trouble(self) -> bool {
        ROWS[self as usize].1
    }

    /// What it says, in one sentence.
    pub fn meaning(self) -> &'static str {
        ROWS[self as usize].2
    }
}

/// One entry of a run's log.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Event {
    /// When it happened.
    pub time: f64,
    /// A stable name: `sw-ovp`.
    pub kind: String,
    /// What happened, in words.
    pub message: String,
}

impl Event {
    pub(crate) fn new(time: f64, kind: Logged, message: impl Into<String>) -> Self {
        Event { time, kind: kind.name().into(), message: message.into() }
    }

    /// The kind as a value. `None` only for an event that another release wrote.
    pub fn logged(&self) -> Option<Logged> {
        KINDS.iter().copied().find(|kind| kind.name() == self.kind)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Log {
    pub events: Vec<Event>,
    /// Set while every dimming pulse would log the same: each kind is then listed once.
    pub skips_repeats: bool,
}

impl Log {
    #[cold]
    pub fn add(&mut self, time: f64, kind: Logged, message: impl Into<String>) {
        // What happened while a run was settling is shown at its start.
        let time = time.max(0.0);
        let may_repeat =
            matches!(kind, Logged::Stimulus | Logged::Uvlo | Logged::UvloRelease | Logged::LatchedOff);
        if self.skips_repeats && !may_repeat && self.events.iter().any(|event| event.kind == kind.name()) {
            return;
        }
        match self.events.len() {
            MOST_EVENTS => self.events.push(Event::new(time, Logged::LogFull, Logged::LogFull.meaning())),
            count if count < MOST_EVENTS => self.events.push(Event::new(time, kind, message)),
            _ => {}
        }
    }
}
