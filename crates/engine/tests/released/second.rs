//! What the second release added to the engine's documented items.

use boostlight_engine::analysis::{DimmingPlan, OperatingMap, Suggestion, Suggestions, distributions};
use boostlight_engine::capture::{Capture, CaptureError, Recording};
use boostlight_engine::easyscale::{
    Decoding, EncodeError, Language, Mode, TimeBase, Waveform, driver_at_rate,
};
use boostlight_engine::kicad;
use boostlight_engine::kicad::{Found, ImportError, Imported};
use boostlight_engine::sim::{Bin, Event, Logged, Measurements, Simulation};
use boostlight_engine::{
    Basis, BomLine, Chip, Choice, Circuit, Design, Figure, Finding, Group, Key, Losses, Margin, Parameter,
    Peak, Problem, Problems, PwmEffect, Remedy, RemedyKind, Stress, Stressed, Unit, ValueError, rule_title,
};
use serde::{Serialize, de::DeserializeOwned};
use std::error::Error;
use std::fmt::{Debug, Display};

functions! {
    Chip::is_custom(this: &Chip) -> bool;
    Chip::pwm_effect(this: &Chip, frequency: f64, duty: f64) -> Option<PwmEffect>;
    Circuit::designator(this: &'a Circuit, usual: &'a str) -> &'a str;
    Circuit::number(this: &Circuit, key: Key) -> Option<f64>;
    Circuit::figure(this: &Circuit, name: &str) -> Option<Figure>;
    Circuit::fault_notes(this: &Circuit, stresses: &[Stress], findings: &[Finding]) -> Vec<Finding>;
    Circuit::stresses(this: &Circuit) -> Vec<Stress>;
    Circuit::bom_covering(this: &Circuit, stresses: &[Stress]) -> Vec<BomLine>;
    Circuit::kicad_sheet(this: &Circuit) -> String;
    Circuit::layout_checklist(this: &Circuit) -> Vec<(&'static str, String)>;
    Design::set_number(this: &mut Design, key: Key, value: f64) -> Result<(), Problem>;
    Design::set_range(this: &mut Design, key: Key, low: f64, high: f64) -> Result<(), Problem>;
    Design::range(this: &Design, key: Key) -> Option<(f64, f64)>;
    Design::number(this: &Design, key: Key) -> Option<f64>;
    Design::is_panel(this: &Design) -> bool;
    Design::suggest_rewired(this: &Design, current: Option<f64>) -> Result<Suggestions, Problems>;
    Finding::part(this: &Finding) -> &'static str;
    Finding::remedies(this: &'a Finding) -> &'a [Remedy];
    Losses::iter(this: &'a Losses) -> impl Iterator<Item = (&'static str, &'static str, f64)>;
    Peak::run_of(this: &Peak, design: &Design) -> Design;
    Problem::explanation(this: &Problem) -> String;
    PwmEffect::label(this: PwmEffect) -> &'static str;
    PwmEffect::rule(this: PwmEffect) -> Option<&'static str>;
    Remedy::kind(this: &Remedy) -> RemedyKind;
    Remedy::text(this: &'a Remedy) -> &'a str;
    Remedy::changes(this: &Remedy) -> Vec<(Key, String)>;
    Remedy::applied(this: &Remedy, design: &Design) -> Design;
    RemedyKind::name(this: RemedyKind) -> &'static str;
    Stress::is_past_rating(this: &Stress, peak: &Peak) -> bool;
    Stressed::name(this: Stressed) -> &'static str;
    Stressed::key(this: Stressed) -> Key;
    Stressed::label(this: Stressed) -> String;
    Stressed::label_on(this: Stressed, circuit: &Circuit) -> String;
    Stressed::unit(this: Stressed) -> Unit;
    rule_title(rule: &'a str) -> &'a str;
    distributions() -> impl Iterator<Item = (&'static str, &'static str)>;
    Capture::waveform_with_pwm(this: &Capture, channel: usize, pwm: usize) -> Result<Waveform, CaptureError>;
    Recording::read(bytes: &[u8], progress: &mut dyn FnMut(f64)) -> Result<Recording, CaptureError>;
    Recording::names(this: &'a Recording) -> impl Iterator<Item = &'a str>;
    Recording::span(this: &Recording) -> (f64, f64);
    Recording::value_at(this: &Recording, channel: usize, time: f64) -> Option<f64>;
    Recording::bins(this: &Recording, channel: usize, start: f64, end: f64, columns: usize) -> Vec<Bin>;
    driver_at_rate(chip: &Chip, language: Language, bits_per_second: f64) -> Result<String, EncodeError>;
    kicad::import(bytes: &[u8], driver: Option<&str>, with: &Design) -> Result<Imported, ImportError>;
    Event::logged(this: &Event) -> Option<Logged>;
    Logged::all() -> &'static [Logged];
    Logged::name(this: Logged) -> &'static str;
    Logged::is_trouble(this: Logged) -> bool;
    Logged::meaning(this: Logged) -> &'static str;
    Measurements::iter(this: &'a Measurements) -> impl Iterator<Item = (&'static str, &'static str, Unit, f64)>;
    Simulation::cycle_by_cycle(this: Simulation) -> Simulation;
}

constants! {
    kicad::MAX_BYTES: usize;
}

fields! {
    BomLine { designators: Vec<String>, footprint: String, }
    Choice { family: &'static str, }
    Figure { replaces: Option<&'static str>, }
    Finding { consequences: Vec<Finding>, }
    Margin { usage_by_equations: f64, }
    Parameter { is_bias: bool, }
    Peak { value: f64, scenario: String, corner: String, vin: f64, }
    Stress { what: Stressed, typical: Peak, worst: Peak, rating: Option<f64>, }
    DimmingPlan { pwm: Option<(f64, f64)>, }
    OperatingMap { load_unit: Unit, }
    Suggestion { uncovered: Vec<String>, reasons: Vec<String>, }
    Decoding { is_code_known: bool, }
    Waveform { time_base: TimeBase, pwm_pin: Option<Box<Waveform>>, }
    Found { role: String, designator: String, value: String, }
    Imported {
        link: String, found: Vec<Found>, missing: Vec<String>, unstated: Vec<String>, problems: Vec<String>,
        remarks: Vec<String>,
    }
}

variants! {
    Basis { Derived, Entered, }
    Group { Chip, }
    Key {
        ChipName, ChipVin, ChipVfb, ChipFsw, ChipIlim, ChipOvp, ChipDmax, ChipRds, CIn, CInV, PanelV,
        PanelI, RPower, PanelIMax, ConnectorV, IRms, COutSize, COutType, COutTol, HeightMax, VghDrive,
        VflkFreq, SimLight, Designators,
    }
    PwmEffect { ShutsDown, EntersEasyScale, MayEnterEasyScale, BelowFloor, Ripples, TooFast, Lifted, Dims, }
    RemedyKind { Part, Chip, Requirement, }
    Stressed {
        SwitchVoltage, PinVoltage, InductorCurrent, DiodeVoltage, DiodePeakCurrent, DiodeCurrent,
        CapacitorVoltage, LedPeakCurrent, LedCurrent, AvddInductorCurrent, AvddVoltage,
    }
    Unit { Metre, }
    ValueError { UnknownChip { text: String, options: String, }, }
    CaptureError { NotASession, TooLargeUnpacked, NotMeasured, TooManySamples, }
    EncodeError { NoSuchRate, }
    Mode { Unknown, }
    TimeBase { Stated, Counted, Rounded, }
    ImportError {
        TooLarge, TooDeep, TooManyPins, CutShort, NotKiCad, OldSheet, NoDriver, OnAnotherSheet,
        SeveralDrivers { 0: Vec<String>, }, NoSuchPart { 0: String, }, NoPin { 0: String, },
    }
    Logged {
        Stimulus, Enable, Mode, Code, FrameIgnored, Erratum, PinGrounded, AllPinsGrounded, SoftStart,
        Switching, FullCurrentLimit, SoftStartEnd, Pfm, CurrentLimit, MaxDuty, SwOvp, IfbOvp, OutputOvp,
        StringDropped, Overcurrent, ShortCircuit, LatchedOff, ThermalShutdown, ThermalRelease, Uvlo,
        UvloRelease, Shutdown, NoPeriodicState, NoReactionYet, LogFull,
    }
}

traits! {
    Chip: Clone;
    Peak: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    PwmEffect: Send, Sync, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord;
    Remedy: Send, Sync, Clone, Debug, PartialEq;
    RemedyKind: Send, Sync, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord;
    Stress: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    Stressed: Send, Sync, Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned;
    Recording: Send, Sync, Debug, Default;
    TimeBase: Send, Sync, Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, DeserializeOwned;
    Found: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    ImportError: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned, Error, Display;
    Imported: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    Logged: Send, Sync, Clone, Copy, Debug, PartialEq, Eq;
}

// A variant that is put before a released one would change that one's number.
const _: () =
    assert!(Key::Designators as u32 == 98 && Basis::Entered as u32 == 4 && Group::Chip as u32 == 12);
const _: () = assert!(Stressed::AvddVoltage as u32 == 10 && Logged::LogFull as u32 == 29);
const _: () = assert!(PwmEffect::Dims as u32 == 7 && RemedyKind::Requirement as u32 == 2);
