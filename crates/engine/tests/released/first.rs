//! The public items of the first release.

use boostlight_engine::analysis::{
    Bode, Comparison, Curve, DISTRIBUTIONS, DimmingPlan, DimmingStep, EfficiencyCurves, Failure, LoopPart,
    MapAxis, MapCell, NoBode, OperatingMap, Spread, Suggestion, Suggestions, Tolerances,
};
use boostlight_engine::capture::{Capture, CaptureError, MAX_BYTES};
use boostlight_engine::easyscale::{
    CAPTURE_RULES, CaptureFinding, Decoding, EncodeError, Frame, Language, Mode, Protocol, Span, Timing,
    Waveform, decode, driver, encode,
};
use boostlight_engine::sim::{
    Bin, EVENT_KINDS, Event, MAX_STOP, Measurements, Outcome, Run, Scenario, Signal, Simulation, SpiceError,
    Steady, View,
};
use boostlight_engine::{
    Basis, BomLine, Cause, Chip, Choice, Circuit, Design, Divider, Example, Figure, Finding, Group, Input,
    Key, Listing, Losses, Margin, Parameter, Pins, Problem, Problems, RULES, Reading, Sequence, Severity,
    Unit, ValueError, Working,
};
use serde::{Serialize, de::DeserializeOwned};
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;

functions! {
    Curve::new(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Curve;
    Capture::read(bytes: &[u8], chip: &Chip, progress: &mut dyn FnMut(f64)) -> Result<Capture, CaptureError>;
    Capture::channels(this: &'a Capture) -> impl Iterator<Item = (&'a str, usize)>;
    Capture::channel_named(this: &Capture, wanted: &str) -> Result<usize, CaptureError>;
    Capture::likely_channel(this: &Capture, chip: &Chip) -> usize;
    Capture::waveform(this: &Capture, channel: usize) -> Result<Waveform, CaptureError>;
    decode(chip: &Chip, waveform: &Waveform) -> Result<Decoding, EncodeError>;
    driver(chip: &Chip, language: Language) -> Result<String, EncodeError>;
    Timing::at_rate(bits_per_second: f64) -> Timing;
    Timing::read_rate(text: &str, in_form: bool) -> Result<Timing, ValueError>;
    encode(chip: &Chip, codes: &[u16], rfa: bool, timing: &Timing) -> Result<Waveform, EncodeError>;
    Frame::bits(this: &Frame) -> impl Iterator<Item = Span>;
    Frame::fields(this: &Frame, protocol: &Protocol) -> Vec<Span>;
    Protocol::top_code(this: &Protocol) -> u16;
    Protocol::share(this: &Protocol, code: u16) -> f64;
    Mode::name(this: Mode) -> &'static str;
    Waveform::from_levels(starts_high: bool, durations: impl IntoIterator<Item = f64>) -> Waveform;
    Waveform::level_after(this: &Waveform, count: usize) -> bool;
    Waveform::to_vcd(this: &Waveform, wire: &str) -> String;
    Bin::merged(bins: impl IntoIterator<Item = &'a Bin>) -> Bin;
    Measurements::items(this: &Measurements) -> [(&'static str, &'static str, Unit, f64); 14];
    Measurements::beside(this: &Measurements, figure: &str, strings: u32) -> Option<f64>;
    Run::outcome(this: &'a Run) -> &'a Outcome;
    Run::chip(this: &Run) -> &'static Chip;
    Run::view(this: &Run, signals: &[Signal], start: f64, end: f64, columns: usize) -> View;
    Run::csv(this: &Run, start: f64, end: f64, line: &mut dyn FnMut(&str)) -> ();
    Scenario::all() -> &'static [Scenario];
    Scenario::name(this: Scenario) -> &'static str;
    Signal::label(this: Signal, chip: &Chip) -> String;
    Signal::unit(this: Signal) -> Unit;
    Steady::name(this: Steady) -> &'static str;
    Steady::description(this: Steady) -> &'static str;
    Simulation::new(circuit: &Circuit) -> Simulation;
    Simulation::driven_by(circuit: &Circuit, waveform: &Waveform) -> Simulation;
    Simulation::with_overview(this: Simulation, signals: &[Signal]) -> Simulation;
    Simulation::progress(this: &Simulation) -> f64;
    Simulation::advance(this: &mut Simulation, cycles: u64) -> bool;
    Simulation::finish(this: Simulation) -> Run;
    BomLine::part_number(this: &BomLine) -> String;
    Basis::name(this: Basis) -> &'static str;
    Chip::parameters(this: &Chip) -> Vec<Parameter>;
    Chip::all() -> &'static [&'static Chip];
    Chip::named(name: &str) -> Option<&'static Chip>;
    Chip::name(this: &Chip) -> &'static str;
    Chip::summary(this: &Chip) -> &'static str;
    Chip::pins(this: &Chip) -> Pins;
    Chip::sink_count(this: &Chip) -> u32;
    Chip::has_comp_pin(this: &Chip) -> bool;
    Chip::protocol(this: &Chip) -> Option<&'static Protocol>;
    Chip::has_bench_data(this: &Chip) -> bool;
    Chip::conflicts(this: &Chip) -> &'static [(&'static str, &'static str)];
    Parameter::columns(this: &Parameter) -> [String; 3];
    Circuit::bode(this: &Circuit, scaled: Option<(LoopPart, f64)>) -> Result<Bode, NoBode>;
    Circuit::compare_chips(this: &Circuit) -> Vec<Comparison>;
    Circuit::dimming_plan(this: &Circuit) -> DimmingPlan;
    Circuit::efficiency_curves(this: &Circuit) -> EfficiencyCurves;
    Circuit::operating_map(this: &Circuit, axis: MapAxis) -> OperatingMap;
    Circuit::tolerances(this: &Circuit, boards: u32, seed: u64) -> Tolerances;
    Circuit::dividers(this: &Circuit) -> Vec<Divider>;
    Circuit::bias_figures(this: &Circuit) -> Vec<Figure>;
    Circuit::sequences(this: &Circuit) -> Option<[Sequence; 2]>;
    Circuit::output_voltage(this: &Circuit) -> f64;
    Circuit::bom(this: &Circuit) -> Vec<BomLine>;
    Circuit::bom_csv(this: &Circuit) -> String;
    Circuit::design(this: &'a Circuit) -> &'a Design;
    Circuit::chip(this: &Circuit) -> &'static Chip;
    Circuit::arrangement(this: &Circuit) -> (u32, u32);
    Circuit::has_bias_supplies(this: &Circuit) -> bool;
    Circuit::shown(this: &Circuit, key: Key) -> Option<String>;
    Circuit::form_text(this: &Circuit, key: Key) -> Option<String>;
    Circuit::is_assumed(this: &Circuit, key: Key) -> bool;
    Circuit::hardware_keys(this: &Circuit) -> impl Iterator<Item = Key>;
    Circuit::figures(this: &Circuit) -> Vec<Figure>;
    Circuit::losses(this: &Circuit) -> Losses;
    Circuit::margins(this: &Circuit) -> Vec<Margin>;
    Circuit::findings(this: &Circuit) -> Vec<Finding>;
    Circuit::scenario(this: &Circuit) -> Scenario;
    Circuit::typical_steady(this: &Circuit) -> Circuit;
    Circuit::simulated_vin(this: &Circuit) -> f64;
    Circuit::events_text(this: &Circuit) -> String;
    Circuit::netlist(this: &Circuit) -> Result<String, SpiceError>;
    Circuit::simulate(this: &Circuit) -> Run;
    Design::suggest(this: &Design, current: Option<f64>) -> Result<Suggestions, Problems>;
    Design::circuit(this: &Design) -> Result<Circuit, Problems>;
    Design::edited(this: &Design, key: Key, text: &str) -> Result<Design, Problem>;
    Design::led_current(this: &Design) -> Option<f64>;
    Design::read_current(text: &str, in_form: bool) -> Result<f64, Problem>;
    Design::with_led_current(this: &Design, current: f64) -> Design;
    Design::with_chip(this: &Design, chip: &'static Chip) -> Design;
    Design::from_file(bytes: &[u8]) -> Reading;
    Design::to_toml(this: &Design) -> String;
    Design::from_link(link: &str) -> Reading;
    Design::to_link(this: &Design) -> String;
    Design::chip(this: &Design) -> Option<&'static Chip>;
    Design::keys(this: &Design) -> impl Iterator<Item = Key>;
    Design::form_text(this: &Design, key: Key) -> Option<String>;
    Design::spelling(this: &Design, key: Key) -> Option<String>;
    Design::set(this: &mut Design, key: Key, text: &str) -> Result<(), Problem>;
    Design::remove(this: &mut Design, key: Key) -> ();
    Example::all() -> &'static [Example];
    Example::circuit(this: &Example) -> Circuit;
    Example::circuit_for(chip: Option<&Chip>) -> Circuit;
    Group::title(this: Group) -> &'static str;
    Group::is_bias(this: Group) -> bool;
    Input::key(this: &Input) -> Key;
    Input::name(this: &Input) -> &'static str;
    Input::label(this: &Input) -> &'static str;
    Input::help(this: &Input) -> &'static str;
    Input::group(this: &Input) -> Group;
    Input::is_folded(this: &Input) -> bool;
    Input::applies_to(this: &Input, chip: &Chip) -> bool;
    Input::form_unit(this: &Input) -> String;
    Input::choices(this: &Input, chip: &Chip, working_voltage: Option<f64>) -> Option<Vec<Choice>>;
    Input::default_choice(this: &Input) -> Option<&'static str>;
    Input::default_text(this: &Input) -> String;
    Input::limits_text(this: &Input) -> String;
    Input::all() -> &'static [Input];
    Key::resistor_of(chip: &Chip) -> Key;
    Key::input(this: Key) -> &'static Input;
    Key::name(this: Key) -> &'static str;
    Key::part(this: Key) -> &'static str;
    Key::named(name: &str) -> Option<Key>;
    Reading::complete(this: Reading) -> Result<Design, Problems>;
    Reading::circuit(this: Reading) -> Result<Circuit, Problems>;
    Reading::repaired(this: Reading) -> (Circuit, Vec<Problem>);
    Working::value(this: &Working) -> f64;
    Working::equation(this: &Working) -> Option<String>;
    Working::with_numbers(this: &Working) -> String;
    Losses::items(this: &Losses) -> [(&'static str, &'static str, f64); 9];
    Losses::converter(this: &Losses) -> f64;
    Finding::fix(this: &'a Finding) -> &'a str;
    Finding::changes(this: &Finding) -> Vec<(Key, String)>;
    Finding::fixed(this: &Finding, design: &Design) -> Design;
    Severity::name(this: Severity) -> &'static str;
    Unit::symbol(this: Unit) -> &'static str;
    Unit::exponent_for(this: Unit, value: f64) -> i32;
    Unit::prefixed(this: Unit, exponent: i32) -> String;
    Unit::show(this: Unit, value: f64) -> String;
    Unit::show_digits(this: Unit, value: f64, digits: usize) -> String;
    Unit::show_short(this: Unit, value: f64) -> String;
}

constants! {
    DISTRIBUTIONS: [(&str, &str); 11];
    MAX_BYTES: usize;
    CAPTURE_RULES: &[(&str, &str)];
    EVENT_KINDS: &[(&str, &str, &str)];
    MAX_STOP: f64;
    Design::MAX_FILE_SIZE: usize;
    RULES: &[(&str, &str)];
}

fields! {
    Bode {
        gain: Curve,
        phase: Curve,
        crossover: Option<(f64, f64)>,
    }
    Comparison {
        chip: &'static Chip,
        design: Design,
        deciding: Option<Finding>,
    }
    DimmingPlan {
        by_duty: Vec<DimmingStep>,
        by_code: Vec<DimmingStep>,
        lowest_duty: Option<Curve>,
    }
    DimmingStep {
        setting: f64,
        current: f64,
        band: Option<(f64, f64)>,
    }
    EfficiencyCurves {
        by_brightness: Vec<Curve>,
        by_input: Vec<Curve>,
        battery_current: Curve,
    }
    MapCell { limit: usize, severity: Severity, }
    OperatingMap {
        inputs: Vec<f64>,
        loads: Vec<f64>,
        cells: Vec<Option<MapCell>>,
        limits: Vec<(String, String)>,
        design: (f64, f64, f64),
    }
    Suggestion {
        link: String,
        parts: String,
        i_led: f64,
        led_efficiency: f64,
        area: f64,
        margin: f64,
        regulates_each_string: bool,
        merits: Vec<String>,
        warnings: Vec<String>,
    }
    Suggestions {
        designs: Vec<Suggestion>,
        obstacle: Option<(String, String)>,
        nearest: Option<(String, Suggestion)>,
    }
    Failure {
        rule: String,
        boards: f64,
        corners: f64,
    }
    Spread {
        label: String,
        unit: Unit,
        corners: (f64, f64),
        mean: f64,
        deviation: f64,
        histogram: Vec<(f64, f64)>,
        limits: Vec<(String, f64)>,
        ranking: Vec<(String, f64)>,
    }
    Tolerances {
        boards: u32,
        corners: u32,
        spreads: Vec<Spread>,
        failures: Vec<Failure>,
        failing: f64,
    }
    Curve { name: String, points: Vec<(f64, f64)>, }
    CaptureFinding {
        rule: String,
        severity: Severity,
        time: f64,
        message: String,
        source: String,
        fix: String,
        measured: Option<f64>,
        limit: Option<f64>,
    }
    Decoding {
        frames: Vec<Frame>,
        findings: Vec<CaptureFinding>,
        modes: Vec<(f64, Mode)>,
        code: u16,
    }
    Timing {
        detect_high: f64,
        detect_low: f64,
        short: f64,
        long: f64,
        start: f64,
        end_of_stream: f64,
    }
    Frame {
        time: f64,
        end: f64,
        address: u8,
        code: u16,
        rfa: bool,
        valid: bool,
    }
    Span {
        start: f64,
        end: f64,
        label: String,
    }
    Waveform {
        start: f64,
        end: f64,
        starts_high: bool,
        edges: Vec<f64>,
        sample_period: f64,
    }
    Bin {
        min: f32,
        max: f32,
        mean: f32,
    }
    View {
        start: f64,
        end: f64,
        traces: Vec<(Signal, Vec<Bin>)>,
    }
    Event {
        time: f64,
        kind: String,
        message: String,
    }
    Measurements {
        duty: f64,
        i_l_mean: f64,
        i_l_peak: f64,
        i_l_min: f64,
        i_out: f64,
        v_out: f64,
        v_out_ripple: f64,
        efficiency: f64,
        led_efficiency: f64,
        i_in: f64,
        p_out: f64,
        frequency: f64,
        v_comp: f64,
        t_j: f64,
        energy_error: f64,
        losses: Losses,
    }
    Outcome {
        measurements: Measurements,
        measured_from: f64,
        events: Vec<Event>,
        steady: Option<Steady>,
        stop: f64,
        focus: f64,
        signals: Vec<Signal>,
        i_lim: f64,
        i_sat: Option<f64>,
        cycles: u64,
        segments: u64,
    }
    Divider {
        name: &'static str,
        designators: [&'static str; 2],
        r_high: f64,
        r_low: f64,
        min: f64,
        typical: f64,
        max: f64,
    }
    Sequence { rails: Vec<Curve>, moments: Vec<(f64, String)>, }
    BomLine {
        designator: &'static str,
        key: Key,
        quantity: u32,
        description: &'static str,
        value: String,
        rating: String,
        part: Option<Listing>,
    }
    Parameter {
        name: String,
        unit: Unit,
        min: Option<f64>,
        typical: Option<f64>,
        max: Option<f64>,
        basis: Basis,
        source: String,
    }
    Pins {
        supply: &'static str,
        switch: &'static str,
        enable: &'static str,
        pwm: Option<&'static str>,
        output: Option<&'static str>,
    }
    Choice { name: &'static str, detail: String, }
    Example { title: &'static str, link: &'static str, }
    Problem {
        name: Box<str>,
        key: Option<Key>,
        cause: Cause,
    }
    Problems { 0: Vec<Problem>, }
    Reading { design: Design, problems: Vec<Problem>, }
    Figure {
        name: &'static str,
        symbol: &'static str,
        label: &'static str,
        unit: Unit,
        source: String,
        typical: Option<Working>,
        worst: Option<Working>,
    }
    Losses {
        switch_conduction: f64,
        switch_edges: f64,
        node_capacitance: f64,
        diode: f64,
        inductor_copper: f64,
        inductor_core: f64,
        capacitor_esr: f64,
        quiescent: f64,
        regulation: f64,
    }
    Listing {
        name: String,
        maker: String,
        source: String,
    }
    Finding {
        rule: &'static str,
        severity: Severity,
        key: Key,
        message: String,
        source: String,
    }
    Margin {
        rule: &'static str,
        label: &'static str,
        unit: Unit,
        value: f64,
        limit: f64,
        typical_usage: f64,
        worst_usage: f64,
        severity: Option<Severity>,
    }
}

variants! {
    LoopPart {
        Inductor, OutputCapacitor, CompCapacitor,
    }
    NoBode {
        NotLinear, NotPeriodic,
    }
    MapAxis {
        LedCurrent, LedCount,
    }
    CaptureError {
        TooLarge, NoSamples, TooManyChannels, Line { line: usize, reason: String, },
        NoSuchChannel { wanted: String, known: String, }, TooManyEdges { 0: String, },
        NeverHigh { name: String, high: f64, },
    }
    Language {
        C, Rust,
    }
    EncodeError {
        NoEasyScale { 0: &'static str, }, CodeTooHigh { code: u16, chip: &'static str, top: u16, },
    }
    Mode {
        Shutdown, Detecting, Pwm, EasyScale,
    }
    Scenario {
        Steady, Startup, Shutdown, DimmingStep, LineStep, Brownout, OpenString, OpenAll, ShortLed, Overheat,
        AvddSteady, AvddStartup,
    }
    Signal {
        Switch, Inductor, Output, Led { 0: u8, }, Load, Ifb { 0: u8, }, Fb, Comp, InputCurrent,
        InputVoltage, Enable, Pwm, Junction,
    }
    SpiceError {
        TooManyEdges,
    }
    Steady {
        Periodic, Overloaded, Pfm, PulseSkipping, Subharmonic, Unsettled, Chopped, NotSwitching, LatchedOff,
        Off,
    }
    Basis {
        Published, Fitted, Assumed,
    }
    Cause {
        Value { 0: ValueError, }, UnknownKey { 0: Option<String>, }, Repeated, Missing,
        NotForChip { chip: &'static str, hint: Option<String>, }, NewerVersion { 0: u64, },
        Conflict { 0: String, }, Syntax { 0: String, }, TooLarge { 0: usize, },
    }
    Group {
        Supply, Leds, Inductor, Capacitor, Diode, Dimming, Conditions, Avdd, Pumps, Reset, Simulation,
        About,
    }
    Key {
        Chip, Vin, VinNom, Package, CComp, Bias, Leds, Vf, VfMin, VfMax, RIset, RSet, RTol, Led, VfPoints,
        VfTc, Ballast, Unused, Inductor, L, ISat, Dcr, LTol, COut, COutV, Capacitor, COutDerate, Esr,
        RippleMax, Diode, DiodeVr, DiodeIf, DiodeVf, Dim, PwmFreq, Duty, Code, Ta, TaMin, Eta, EtaTyp,
        BiasVin, Avdd, AvddLoad, AvddFreq, AvddL, AvddDcr, AvddISat, AvddCOut, Vgh, VghLoad, Vgl, VglLoad,
        Vcom, VcomLoad, VghStages, VglStages, PumpCFly, PumpCOut, RRe, CVghm, Reset, CDpm, VbatDelay, RXao,
        VXao, VinFall, Scenario, Corner, SimVin, Stop, Slope, Events, Name, Notes,
    }
    Severity {
        Error, Warning, Note,
    }
    Unit {
        Volt, Amp, Ohm, Henry, Farad, Hertz, Second, Watt, Siemens, Fraction, Celsius, CelsiusPerWatt,
        VoltPerCelsius, VoltPerSecond, AmpPerSecond, AmpPerVolt, Decibel, Degree, Plain,
    }
    ValueError {
        Empty, TooLong { 0: usize, }, NotANumber { 0: String, },
        WrongUnit { text: String, found: &'static str, wanted: Unit, },
        UnknownSuffix { text: String, suffix: String, },
        Ambiguous { text: String, thousands: String, decimal: String, },
        OutOfRange { value: String, min: String, max: String, hint: Option<String>, },
        NotWhole { 0: String, }, NotAChoice { text: String, options: String, hint: Option<String>, },
        Form { text: String, expected: &'static str, },
    }
}

traits! {
    Bode: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    LoopPart: Send, Sync, Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned;
    NoBode: Send, Sync, Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned, Error, Display;
    Comparison: Send, Sync, Clone, Debug, PartialEq;
    DimmingPlan: Send, Sync, Clone, Debug, PartialEq;
    DimmingStep: Send, Sync, Clone, Copy, Debug, PartialEq;
    EfficiencyCurves: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    MapAxis: Send, Sync, Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned;
    MapCell: Send, Sync, Clone, Copy, Debug, PartialEq, Serialize, DeserializeOwned;
    OperatingMap: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    Suggestion: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    Suggestions: Send, Sync, Clone, Debug, Default, PartialEq, Serialize, DeserializeOwned;
    Failure: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    Spread: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    Tolerances: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    Curve: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    CaptureError: Send, Sync, Clone, Debug, PartialEq, Error, Display;
    Capture: Send, Sync, Debug;
    CaptureFinding: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    Decoding: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    Language: Send, Sync, Clone, Copy, Debug, PartialEq, Eq;
    EncodeError: Send, Sync, Clone, Debug, PartialEq, Error, Display;
    Timing: Send, Sync, Clone, Copy, Debug, PartialEq, Default;
    Frame: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    Span: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    Protocol: Send, Sync, Debug, PartialEq;
    Mode: Send, Sync, Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned;
    Waveform: Send, Sync, Clone, Debug, Default, PartialEq, Serialize, DeserializeOwned;
    Bin: Send, Sync, Clone, Copy, Debug, PartialEq, Serialize, DeserializeOwned;
    View: Send, Sync, Clone, Debug, Default, PartialEq, Serialize, DeserializeOwned;
    Event: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    Measurements: Send, Sync, Clone, Copy, Debug, Default, PartialEq, Serialize, DeserializeOwned;
    Run: Send, Sync;
    Scenario: Send, Sync, Clone, Copy, Debug, PartialEq, Eq;
    Signal: Send, Sync, Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned;
    SpiceError: Send, Sync, Clone, Debug, PartialEq, Error, Display;
    Steady: Send, Sync, Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned;
    Outcome: Send, Sync, Clone, Debug, PartialEq, Serialize, DeserializeOwned;
    Simulation: Send, Sync;
    Divider: Send, Sync, Clone, Debug, PartialEq;
    Sequence: Send, Sync, Clone, Debug, PartialEq;
    BomLine: Send, Sync, Clone, Debug, PartialEq;
    Basis: Send, Sync, Clone, Copy, Debug, PartialEq, Eq;
    Chip: Send, Sync, Debug, PartialEq;
    Parameter: Send, Sync, Clone, Debug, PartialEq;
    Pins: Send, Sync, Clone, Copy, Debug;
    Circuit: Send, Sync, Clone, Debug, PartialEq;
    Cause: Send, Sync, Clone, Debug, PartialEq, Error, Display, From<ValueError>;
    Choice: Send, Sync, Clone, Debug, PartialEq;
    Design: Send, Sync, Clone, Debug, Default, PartialEq;
    Example: Send, Sync, Debug;
    Group: Send, Sync, Clone, Copy, Debug, PartialEq, Eq;
    Input: Send, Sync, Debug;
    Key: Send, Sync, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash;
    Problem: Send, Sync, Clone, Debug, PartialEq, Error, Display;
    Problems: Send, Sync, Clone, Debug, PartialEq, Error, Display, From<Problem>;
    Reading: Send, Sync, Clone, Debug, Default, PartialEq;
    Figure: Send, Sync, Clone, Debug, PartialEq;
    Working: Send, Sync, Clone, Debug, PartialEq;
    Losses: Send, Sync, Clone, Copy, Debug, Default, PartialEq, Serialize, DeserializeOwned;
    Listing: Send, Sync, Clone, Debug, PartialEq;
    Finding: Send, Sync, Clone, Debug, PartialEq;
    Margin: Send, Sync, Clone, Debug, PartialEq;
    Severity: Send, Sync, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, DeserializeOwned;
    Unit: Send, Sync, Clone, Copy, Debug, PartialEq, Eq, Serialize, DeserializeOwned;
    ValueError: Send, Sync, Clone, Debug, PartialEq, Error, Display;
}

/// These types are not `#[non_exhaustive]`, so they cannot grow either.
fn closed(severity: Severity, Problems(_): Problems) {
    match severity {
        Severity::Error | Severity::Warning | Severity::Note => {}
    }
}

// A variant that is put before a released one would change that one's number.
const _: () = assert!(Key::Notes as u32 == 74 && Key::VghStages as u32 == 55 && Basis::Assumed as u32 == 2);
