//! The netlist's reference, error amplifier, modulator and protections.

use super::logic::{all, any, either, not};
use super::{Netlist, number as n, put};
use crate::catalog::chips::{
    Dial, DimmingKind, OutputClamp, Overvoltage, OvpAction, Protection, SensedOn, Sinks, VALIDATED,
};
use crate::sim::control::protection::{LIMIT_MEMORY, OPEN_SHARE, RECOVERED, REGULATING};
use crate::sim::control::supervisor::{State, UNWINDING};
use crate::sim::power::plant::Controller;
use boostlight_kernel::converter::LimitFall;
use boostlight_kernel::pacing::{Pacing, Stretch};

impl Netlist<'_> {
    pub(super) fn controller(&mut self) {
        let (plant, chip) = (&self.machine.plant, &self.machine.plant.chip);
        put!(self, "\n* Enable, brightness and current limit, as the pin logic and soft start set them");
        put!(self, "von on 0 {}", self.timeline.on.source());
        put!(self, "vilim ilim 0 {}", self.timeline.limit.source());
        put!(self, "brun run 0 v = (v(on) > 0.5) * (v(latched) < 0.5)");
        match chip.dimming.kind {
            DimmingKind::DutyDetector { tau, .. } | DimmingKind::FilteredReference { tau, .. } => {
                put!(self, "vwanted wanted 0 {}", self.timeline.wanted.source());
                // Off, a sink chip's filter waits at its first setting, and a sense chip's at its floor.
                let first = self.timeline.wanted.0.iter().map(|point| point.1).find(|&wanted| wanted > 0.0);
                let rest = if chip.sinks().is_some() { first.unwrap_or(0.0) } else { chip.dimming_floor() };
                let start = if self.machine.is_running() { self.machine.supervisor.level } else { rest };
                let resting = format!("100 * ({} - v(level))", n(rest));
                put!(self, "bfilter 0 level i = {}", either("v(on) > 0.5", "v(wanted, level)", &resting));
                put!(self, "cfilter level 0 {} ic={}", n(tau.typ), n(start));
            }
            DimmingKind::Chopped | DimmingKind::ChoppedConverter => {
                put!(self, "vlevel level 0 {}", self.timeline.wanted.source())
            }
        }
        put!(self, "\n* Protections. A flag is a capacitor that holds 0 or 1.");
        match (plant.controller, &chip.protection) {
            (Controller::Avdd { .. }, _) => self.avdd_guards(),
            (Controller::Backlight, &Protection::OpenLed { cycles, v_fb }) => {
                self.open_led(cycles, v_fb.map(|v_fb| v_fb.typ))
            }
            (Controller::Backlight, Protection::OutputClamp(clamp)) => {
                self.dial(clamp, chip.dial().expect(VALIDATED))
            }
            (Controller::Backlight, Protection::Overvoltage(protection)) => self.overvoltage(protection),
            (Controller::Backlight, Protection::SwitchLatch) => self.switch_latch(chip.sinks()),
        }
        self.amplifier();
        self.modulator();
    }

    fn flag(&mut self, name: &str, tau: f64, set: &str, clear: &str, starts_set: bool) {
        let is_set = any(&[set, &format!("v({name}) > 0.5")]);
        put!(self, "b{name} 0 {name} i = 1m * ({} * {is_set} - v({name}))", not(clear));
        put!(self, "c{name} {name} 0 {} ic={}", n(1e-3 * tau), u8::from(starts_set));
    }

    fn latch(&mut self, set: &str) {
        self.flag("latched", 400e-9, set, "v(on) < 0.5", self.machine.supervisor.state == State::Latched);
    }

    /// Above one half from the moment `condition` holds until `hold` after it last did.
    fn stretch(&mut self, name: &str, condition: &str, hold: f64) {
        let decay = format!("-{} * v({name})", n(2e-9 * 2f64.ln() / hold));
        put!(self, "b{name} 0 {name} i = {}", either(condition, &format!("1 - v({name})"), &decay));
        put!(self, "c{name} {name} 0 2n ic=0");
    }

    /// Reaches one when `condition` has held for `time`.
    fn timer(&mut self, name: &str, condition: &str, time: f64) {
        put!(
            self,
            "b{name} 0 {name} i = {}",
            either(condition, &n(1e-9 / time), &format!("-0.1 * v({name})"))
        );
        put!(self, "c{name} {name} 0 1n ic=0");
    }

    /// The lowest and highest pin in regulation, and a flag for each string that `drop` takes out.
    fn pins(&mut self, lowest: &str, drop: impl Fn(u32) -> String) {
        let branches = &self.machine.converter.load.branches;
        let fold = |function: &str, term: &dyn Fn(u32) -> String| {
            branches
                .iter()
                .map(|branch| term(branch.number))
                .reduce(|a, b| format!("{function}({a}, {b})"))
                .unwrap_or_default()
        };
        put!(
            self,
            "b{lowest} {lowest} 0 v = {}",
            fold("min", &|k| format!("v(ifb{k}) + 100 * (v(drop{k}) > 0.5)"))
        );
        put!(self, "bhighest highest 0 v = {}", fold("max", &|k| format!("v(ifb{k}) * (v(drop{k}) < 0.5)")));
        put!(self, "bdropped dropped 0 v = {}", fold("max", &|k| format!("v(drop{k})")));
        for branch in branches {
            let k = branch.number;
            let grounded =
                self.machine.plant.script.iter().any(|event| event.grounds(k) && event.time == 0.0);
            self.flag(
                &format!("drop{k}"),
                10e-9,
                &if grounded { "1".into() } else { drop(k) },
                "v(on) < 0.5",
                branch.dropped,
            );
        }
    }

    fn avdd_guards(&mut self) {
        let plant = &self.machine.plant;
        put!(self, "vopen open 0 {}", self.timeline.feedback_open.source());
        put!(self, "bfb fb 0 v = v(out) * (1 - v(open))\nbref ref 0 v = {} * v(level)", n(plant.stage.v_out));
        put!(
            self,
            "bpause pause 0 v = v(out) > {}\nvlatched latched 0 0\nvdropped dropped 0 0",
            n(plant.v_ovp)
        );
    }

    fn open_led(&mut self, cycles: u32, v_fb: Option<f64>) {
        let plant = &self.machine.plant;
        put!(self, "bref ref 0 v = {} * v(level)\nvpause pause 0 0\nvdropped dropped 0 0", n(plant.v_reg));
        let (sw_high, period) = (format!("v(sw) > {}", n(plant.v_ovp)), plant.modulator.period);
        let is_open = format!("(v(swovp) > 0.5) * (v(fb) < {})", v_fb.map_or("0.5 * v(ref)".into(), n));
        if plant.modulator.pacing == Pacing::Clock {
            self.stretch("swovp", &sw_high, 1.5 * period);
            self.timer("open", &is_open, f64::from(cycles - 1) * period);
            return self.latch("v(open) > 1");
        }
        put!(self, "* v(open) counts off-times, and the latch must close before the last one ends.");
        self.stretch("swovp", &sw_high, plant.modulator.longest_cycle());
        put!(
            self,
            "bopen 0 open i = {}",
            either(&is_open, "1m * (v(gate) < 0.5) * v(pace)", "-0.1 * v(open)")
        );
        put!(self, "copen open 0 1n ic=0");
        self.flag("latched", 5e-9, &format!("v(open) > {}.01", cycles - 1), "v(on) < 0.5", false);
    }

    fn overvoltage(&mut self, protection: &Overvoltage) {
        let (plant, period) = (&self.machine.plant, self.machine.plant.modulator.period);
        put!(self, "bref ref 0 v = {} * v(level)\nvdropped dropped 0 0", n(plant.v_reg));
        let mut is_above = format!("v(out) > {}", n(plant.v_ovp));
        if protection.pin == SensedOn::Switch {
            self.stretch("swovp", &format!("v(sw) > {}", n(plant.v_ovp)), period);
            is_above = any(&[&is_above, "v(swovp) > 0.5"]);
        }
        if let OvpAction::Latch { cycles } = protection.action {
            put!(self, "* The latch closes at a clock edge, before the pulse would begin.\nvpause pause 0 0");
            self.timer("above", &is_above, (f64::from(cycles) - 1.0).max(0.002) * period);
            let is_set = "(v(above) > 1) * (v(age) > 0.985)";
            return self.flag(
                "latched",
                2e-9,
                is_set,
                "v(on) < 0.5",
                self.machine.supervisor.state == State::Latched,
            );
        }
        if let Some(gap) = plant.creep_gap() {
            self.timer("gap", "v(gate) < 0.5", gap);
            is_above = all(&[&is_above, &any(&["v(gap) < 1", &format!("v(out) > {}", n(plant.v_open))])]);
        }
        put!(self, "vlatched latched 0 0\nbpause pause 0 v = {}", all(&[&is_above, "v(gate) < 0.5"]));
        if let Some((from, siemens)) = plant.leak() {
            put!(
                self,
                "bleak top 0 i = {} * v(top) * (1 + tanh(100 * (v(top) - {})))",
                n(0.5 * siemens),
                n(from)
            );
        }
    }

    fn switch_latch(&mut self, sinks: Option<&Sinks>) {
        let plant = &self.machine.plant;
        let (v_reg, starved) = (n(plant.v_reg), n(0.5 * plant.v_reg));
        let (sw_high, pin_high) = ("v(swovp) > 0.5", format!("v(highest) >= {}", n(plant.v_ovp_ifb)));
        let rescue = all(&[sw_high, &format!("v(highest) > {v_reg}")]);
        put!(self, "vref ref 0 {v_reg}");
        self.stretch("swovp", &format!("v(sw) > {}", n(plant.v_ovp)), 1.5 * plant.modulator.period);
        self.pins("fb", |k| all(&[&format!("v(ifb{k}) < {starved}"), &any(&[&rescue, &pin_high])]));
        let drained = format!("(v(out) < {}) * (v(swovp) < 0.5)", n(plant.v_ovp - REGULATING));
        self.flag("draining", 50e-9, &format!("{rescue} * (v(fb) < {starved})"), &drained, false);
        let is_stranded = all(&[&pin_high, &format!("v(fb) >= {starved}"), &format!("v(fb) < {REGULATING}")]);
        self.latch(&any(&[&all(&[sw_high, "v(draining) < 0.5"]), &is_stranded]));
        let is_resting = if let Some(pfm) = sinks.and_then(|sinks| sinks.pfm) {
            let stop = plant.v_reg + pfm.v_stop.typ;
            self.flag(
                "burst",
                50e-9,
                &format!("v(fb) > {}", n(stop)),
                &format!("v(fb) < {}", n(stop - pfm.v_hysteresis.typ)),
                false,
            );
            "v(burst) > 0.5".into()
        } else {
            format!("(v(dropped) > 0.5) * (v(fb) > {RECOVERED})")
        };
        put!(self, "bpause pause 0 v = {}", any(&["v(draining) > 0.5", &pin_high, &is_resting]));
    }

    fn dial(&mut self, clamp: &OutputClamp, dial: &Dial) {
        /// The pins are read for this long, just before a clock edge.
        const TICK: f64 = 20e-9;
        let (plant, step) = (&self.machine.plant, dial.v_step.typ);
        let (v_reg, v_min, v_ovp) = (n(plant.v_reg), n(dial.v_out_min.typ), plant.v_ovp);
        let start = self.timeline.on.0.iter().find(|point| point.1 > 0.5).map_or(0.0, |point| point.0);
        let first = if self.machine.is_running() { dial.t_step.typ } else { start } - 1.2 * TICK;
        put!(
            self,
            "vtick tick 0 pulse(0 1 {} 2n 2n {} {})",
            n(first.max(0.0)),
            n(TICK - 2e-9),
            n(dial.t_step.typ)
        );
        let (ticks, at_ovp) =
            ("(v(tick) > 0.5) * (v(level) > 0.5)", format!("v(out) >= {}", n(v_ovp - step)));
        // A sink's current is its set value times tanh(V_IFB / knee).
        let open = n(OPEN_SHARE * plant.chip.sinks().map_or(0.0, |sinks| sinks.v_knee.typ));
        self.pins("lowest", |k| {
            format!("{ticks} * max(v(ifb{k}) >= {}, ({at_ovp}) * (v(ifb{k}) < {open}))", n(plant.v_ovp_ifb))
        });
        let up = format!("max(v(lowest) < {v_reg}, v(ref) < {v_min}) * (v(ref) < {})", n(v_ovp));
        let down = format!("(v(lowest) > {}) * (v(ref) > {v_min})", n(dial.v_down.typ));
        let stepping = format!("{} * v(tick) * (v(level) > 0.5) * ({up} - {down})", n(step * 1e-9 / TICK));
        put!(self, "bdial 0 ref i = {}", either("v(on) < 0.5", "1m * v(out, ref)", &stepping));
        let target = if self.machine.is_running() {
            self.machine.supervisor.guards.target
        } else {
            self.machine.converter.stage.v
        };
        put!(self, "cdial ref 0 1n ic={}\nbfb fb 0 v = v(out)", n(target));
        put!(
            self,
            "bpause pause 0 v = v(out) > {}\nvsettled settled 0 {}",
            n(v_ovp + step),
            self.timeline.settled.source()
        );
        self.stretch("limited", "(i(vl) > 0.99 * v(ilim)) * (v(gate) > 0.5)", LIMIT_MEMORY);
        self.timer("overload", "v(limited) > 0.5", clamp.t_overcurrent.typ);
        let is_shorted = format!("(v(settled) > 0.5) * (v(in, out) > {})", n(clamp.v_short.typ));
        self.latch(&any(&["v(lowest) > 50", "v(overload) > 1", &is_shorted]));
    }

    fn amplifier(&mut self) {
        let (plant, control) = (&self.machine.plant, &self.machine.plant.modulator.control);
        put!(self, "\n* Error amplifier. v(ea) is its current in microamperes.");
        put!(
            self,
            "blit lit 0 v = (v(run) > 0.5){}",
            if plant.is_chopped { " * (v(level) > 0.5)" } else { "" }
        );
        let (gm, source, sink) = (n(control.gm * 1e6), n(control.i_source * 1e6), n(control.i_sink * 1e6));
        let acts = if plant.chip.dimming.chops_converter() { "v(run)" } else { "v(lit)" };
        put!(self, "bea ea 0 v = {acts} * max(min({gm} * v(ref, fb), {source}), -{sink})");
        put!(self, "gea 0 cap ea 0 1u\nrea cap 0 {}", n(1.0 / control.g_out));
        put!(self, "ccomp cap 0 {} ic={}", n(1.0 / control.per_c_comp), n(self.machine.converter.comp));
        let (low, high, stiffness) = (n(control.v_low), n(control.v_high), n(1e7 / control.per_c_comp));
        put!(self, "bclamp cap 0 i = {stiffness} * (v(cap) - v(run) * max(min(v(cap), {high}), {low}))");
        put!(self, "bcomp comp 0 v = v(cap) + {} * v(ea)", n(control.r_comp * 1e-6));
    }

    /// Returns what reaches one when both the off-time and the period have passed.
    fn shortest_period(&mut self, Stretch { v_nominal, v_longest, t_longest }: Stretch) -> &'static str {
        let period = self.machine.plant.modulator.period;
        let depth = format!("min(max(({} - v(ref)) / {}, 0), 1)", n(v_nominal), n(v_nominal - v_longest));
        put!(self, "* v(lap) is the share of the shortest period that has passed since the switch closed.");
        put!(self, "brate rate 0 v = exp(-{depth} * {})", n((t_longest / period).ln()));
        let running = format!("{} * v(rate)", n(1e-9 / period));
        put!(self, "blap 0 lap i = {}", either("v(gate) > 0.5", "2 * (v(age) * v(rate) - v(lap))", &running));
        put!(self, "clap lap 0 1n ic=1");
        "min(v(off), v(lap))"
    }

    fn modulator(&mut self) {
        let (plant, control) = (&self.machine.plant, &self.machine.plant.modulator.control);
        put!(self, "\n* Peak-current modulator. v(age) is the time since the switch closed, in periods.");
        put!(self, "bcommand command 0 v = {} * (v(comp) - {})", n(control.gain), n(control.v_zero));
        let asked = if plant.modulator.i_floor > 0.0 { "" } else { " * (v(command) > 0)" };
        put!(self, "bgo go 0 v = (v(lit) > 0.5) * (v(pause) < 0.5){asked}");
        let set = if plant.modulator.pacing == Pacing::FixedOffTime {
            put!(
                self,
                "bage 0 age i = {}\ncage age 0 1n ic=0",
                either("v(gate) > 0.5", &n(1e-9 / plant.modulator.period), "-v(age)")
            );
            put!(self, "* v(pace) is how many off-times fit into a microsecond.");
            let pace = format!("{} * min(max(v(out) / v(in), 1), 20)", n(1e-6 / plant.modulator.period));
            put!(self, "bpace pace 0 v = {pace}");
            put!(self, "boff 0 off i = {}", either("v(gate) > 0.5", "-0.2 * v(off)", "1m * v(pace)"));
            put!(self, "coff off 0 1n ic=1");
            let waited = plant.modulator.stretch.map_or("v(off)", |stretch| self.shortest_period(stretch));
            format!(
                "max(v(go) * (1 + tanh(400 * ({waited} - 1))) / 2, (v(gate) > 0.5) * (v(age) < {}))",
                n(plant.modulator.t_on_min / plant.modulator.period)
            )
        } else {
            let period = format!("{:.12e}", plant.modulator.period);
            put!(self, "vclock clock 0 pulse(0 1 0 1n 1n {} {period})", n(plant.modulator.t_on_min - 1e-9));
            put!(
                self,
                "vage age 0 pulse(0 {} 0 {} 1n 1n {period})",
                n(1.0 - 4e-9 / plant.modulator.period),
                n(plant.modulator.period - 4e-9)
            );
            "v(clock) * v(go)".into()
        };
        let mut reached =
            format!("i(vl) + {} * v(age) - v(command)", n(control.slope * plant.modulator.period));
        if plant.modulator.i_floor > 0.0 {
            reached = format!("min({reached}, i(vl) - {})", n(plant.modulator.i_floor));
        }
        let limit = match plant.modulator.limit_fall {
            LimitFall { per_duty: 0.0, .. } => "v(ilim)".into(),
            LimitFall { from, per_duty } => {
                format!("v(ilim) * (1 - {} * max(v(age) - {}, 0))", n(per_duty), n(from))
            }
        };
        if plant.chip.rising_limit().is_some() {
            put!(
                self,
                "* A pulse that the limit ends pulls COMP down for the rest of its cycle, by a set charge."
            );
            self.flag(
                "cut",
                2e-9,
                &format!("(i(vl) > 0.998 * {limit}) * (v(gate) > 0.5) * (v(age) > 0.03)"),
                "v(age) < 0.01",
                false,
            );
            put!(self, "bwhen 0 when i = (v(cut) < 0.5) * 0.5 * v(age, when)\ncwhen when 0 1n ic=0");
            put!(
                self,
                "bunwind cap 0 i = {UNWINDING}u * (v(cut) > 0.5) * max(v(ea), 0) / max(1 - v(when), 0.03)"
            );
        }
        put!(self, "bset set 0 v = {set}");
        put!(
            self,
            "bopens opens 0 v = max(max({reached}, i(vl) - {limit}), v(age) - {})",
            n(plant.modulator.t_on_max / plant.modulator.period)
        );
        put!(
            self,
            "* The steep step into an RC makes ngspice shorten its steps until it has found the edge."
        );
        put!(self, "bdrive drive 0 v = 2 * v(set) - (1 - v(set)) * (1 + tanh(400 * v(opens)))");
        put!(self, "rdrive drive toggle 100\ncdrive toggle 0 2p");
        put!(
            self,
            "vone one 0 1\nsgate one gate toggle 0 flipflop\n.model flipflop sw(vt=0 vh=1 ron=10m roff=1g)"
        );
        put!(self, "rgate gate 0 1k\ncgate gate 0 0.1p");
    }
}
