//! What a running chip watches in each cycle: overvoltage, overcurrent, open and shorted strings.

use super::overvoltage::{Response, Watch};
use crate::catalog::chips::{Dial, OutputClamp, Overvoltage, Protection, Sinks, VALIDATED};
use crate::sim::log::{Log, Logged};
use crate::sim::power::plant::{Controller, Plant};
use crate::support::units::Unit::{Amp, Fraction, Second, Volt};
use boostlight_kernel::converter::{Converter, Cycle};
use boostlight_kernel::load::{Branch, Load};
use boostlight_kernel::pacing::Pacing;

/// A limit counts as still acting for this long after it last cut a pulse. Assumed.
pub(crate) const LIMIT_MEMORY: f64 = 50e-6;
/// A string counts as open below this share of its set current. Assumed.
pub(crate) const OPEN_SHARE: f64 = 0.01;
/// An IFB pin counts as regulating below this voltage. Assumed.
pub(crate) const REGULATING: f64 = 1.0;

/// Once a string is dropped, a chip without PFM pauses above this IFB voltage. Assumed: COMP would
/// otherwise wind down so far that the other string went dark.
pub(crate) const RECOVERED: f64 = 0.21;

/// A condition that comes and goes from cycle to cycle, seen as episodes.
#[derive(Clone, Copy, Debug)]
struct Episode {
    since: f64,
    last: f64,
}

impl Default for Episode {
    fn default() -> Self {
        Episode { since: f64::NEG_INFINITY, last: f64::NEG_INFINITY }
    }
}

impl Episode {
    /// Notes that the condition holds. Returns whether it had been quiet for long enough to be news.
    fn hit(&mut self, now: f64) -> bool {
        let quiet = now - std::mem::replace(&mut self.last, now);
        if quiet > LIMIT_MEMORY {
            self.since = now;
        }
        quiet > 5e-3
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Guards {
    /// The output voltage that dialled regulation asks for, and when it next steps.
    pub target: f64,
    pub next_step: f64,
    /// Whether switching is still to begin after a start.
    waiting: bool,
    pub in_burst_gap: bool,
    open_cycles: u32,
    watch: Watch,
    /// Whether the output has reached the voltage at which a clamp holds it.
    pub is_held: bool,
    /// Whether SW is still above its threshold after an open string was dropped.
    draining: bool,
    limited: Episode,
    longest: Episode,
    pfm: Episode,
    clamped: Episode,
}

fn pin_name(branch: &Branch) -> String {
    if branch.count > 1 {
        format!("IFB{} (and {} alike)", branch.number, branch.count - 1)
    } else {
        format!("IFB{}", branch.number)
    }
}

/// Takes the branches that `faulty` picks out of regulation. Returns whether there were any.
fn drop_branches(
    load: &mut Load,
    now: f64,
    why: &str,
    log: &mut Log,
    faulty: impl Fn(&Branch) -> bool,
) -> bool {
    let mut any = false;
    for branch in load.branches.iter_mut().filter(|branch| !branch.dropped && faulty(branch)) {
        branch.dropped = true;
        any = true;
        log.add(
            now,
            Logged::StringDropped,
            format!("{} {why}, and is taken out of regulation.", pin_name(branch)),
        );
    }
    load.changed();
    any
}

impl Guards {
    pub fn starting(now: f64, v_out: f64) -> Self {
        Guards { target: v_out, next_step: now, waiting: true, ..Guards::default() }
    }

    /// May pause the next pulse. Returns the reason if the chip latches off.
    #[inline]
    pub fn check(
        &mut self,
        plant: &Plant,
        now: f64,
        running: f64,
        last: &Cycle,
        converter: &mut Converter,
        log: &mut Log,
    ) -> Option<String> {
        if last.on_time > 0.0 && std::mem::take(&mut self.waiting) {
            log.add(
                now - last.length,
                Logged::Switching,
                format!("Switching starts, with COMP at {}.", Volt.show(converter.comp)),
            );
        }
        if last.limited && self.limited.hit(now) {
            log.add(
                now,
                Logged::CurrentLimit,
                format!(
                    "The inductor current reached the {} limit, which cuts each pulse short.",
                    Amp.show(
                        converter.drive.limit
                            * plant.modulator.limit_fall.left_at(last.on_time / last.length)
                    )
                ),
            );
        }
        if last.at_longest && plant.modulator.pacing == Pacing::Clock && self.longest.hit(now) {
            log.add(
                now,
                Logged::MaxDuty,
                format!(
                    "The duty reached D_max, {}.",
                    Fraction.show(plant.modulator.t_on_max / plant.modulator.period)
                ),
            );
        }
        let v = converter.v_out();
        if let Controller::Avdd { .. } = plant.controller {
            if v > plant.v_ovp {
                converter.drive.pulse = false;
                self.note_clamp(now, plant.v_ovp, "switching pauses until it has fallen", log);
            }
            return None;
        }
        match &plant.chip.protection {
            Protection::OpenLed { cycles, v_fb } => {
                let low = v_fb.map_or(0.5 * converter.drive.reference, |v_fb| v_fb.typ);
                let open = last.sw_peak > plant.v_ovp && converter.load.lowest.at(v) < low;
                self.open_cycles = if open { self.open_cycles + 1 } else { 0 };
                (self.open_cycles >= *cycles).then(|| {
                    log.add(
                        now,
                        Logged::SwOvp,
                        format!(
                            "SW was above {} with FB under {} for {cycles} cycles.",
                            Volt.show(plant.v_ovp),
                            Volt.show(low)
                        ),
                    );
                    "The LEDs are open.".into()
                })
            }
            Protection::Overvoltage(protection) => {
                self.overvoltage(plant, protection, now, last, converter, log)
            }
            Protection::SwitchLatch => {
                converter.load.seek(v);
                self.burst(plant, plant.chip.sinks().expect(VALIDATED), now, converter, log);
                self.switch_overvoltage(plant, now, last, converter, log)
                    .or_else(|| Self::pin_overvoltage(plant, now, converter, log))
            }
            Protection::OutputClamp(clamp) => self
                .overload(clamp, now, running, converter, log)
                .or_else(|| self.dial(plant, plant.chip.dial().expect(VALIDATED), now, converter, log)),
        }
    }

    #[inline]
    fn overvoltage(
        &mut self,
        plant: &Plant,
        protection: &Overvoltage,
        now: f64,
        last: &Cycle,
        converter: &mut Converter,
        log: &mut Log,
    ) -> Option<String> {
        let response = self.watch.respond(plant, protection, now, last, converter.v_out());
        converter.drive.pulse &= matches!(response, Response::Allows | Response::Creeps { pulse: true });
        self.is_held |= response == Response::Pauses;
        if response == Response::Allows || !self.clamped.hit(now) {
            return None;
        }
        let (kind, node) = if plant.chip.senses_switch_node() {
            (Logged::SwOvp, "SW")
        } else {
            (Logged::OutputOvp, "The output")
        };
        let outcome = match response {
            Response::Latches => String::new(),
            Response::Creeps { .. } => {
                format!(": sparse pulses go on, and lift the output to {}", Volt.show(plant.v_open))
            }
            _ => ": the chip leaves out pulses, and holds the output there".into(),
        };
        log.add(now, kind, format!("{node} reached the {} OVP threshold{outcome}.", Volt.show(plant.v_ovp)));
        (response == Response::Latches).then(|| "The LEDs are open, or need more than the threshold.".into())
    }

    /// Whether a clamp acts, though the output may not have settled yet.
    pub fn is_clamping(&self) -> bool {
        self.is_held || matches!(self.watch.response, Response::Creeps { .. })
    }

    fn note_clamp(&mut self, now: f64, v_ovp: f64, outcome: &str, log: &mut Log) {
        if self.clamped.hit(now) {
            log.add(
                now,
                Logged::OutputOvp,
                format!("The output reached the {} OVP threshold: {outcome}.", Volt.show(v_ovp)),
            );
        }
    }

    /// PFM: pulses of the least peak current give too much, so they come in bursts.
    #[inline]
    fn burst(&mut self, plant: &Plant, sinks: &Sinks, now: f64, converter: &mut Converter, log: &mut Log) {
        let Some(pfm) = &sinks.pfm else {
            let load = &converter.load;
            converter.drive.pulse &= !(load.branches.iter().any(|branch| branch.dropped)
                && load.lowest.at(converter.v_out()) > RECOVERED);
            return;
        };
        let (lowest, stop) = (converter.load.lowest.at(converter.v_out()), plant.v_reg + pfm.v_stop.typ);
        self.in_burst_gap = lowest > if self.in_burst_gap { stop - pfm.v_hysteresis.typ } else { stop };
        if self.in_burst_gap {
            converter.drive.pulse = false;
            if converter.comp <= plant.modulator.control.v_low && self.pfm.hit(now) {
                log.add(now, Logged::Pfm, format!("COMP is at its clamp and the lowest IFB pin is above {}: the chip switches in bursts (PFM).", Volt.show(stop)));
            }
        }
    }

    #[inline]
    fn switch_overvoltage(
        &mut self,
        plant: &Plant,
        now: f64,
        last: &Cycle,
        converter: &mut Converter,
        log: &mut Log,
    ) -> Option<String> {
        let v = converter.v_out();
        self.draining &= v + REGULATING > plant.v_ovp;
        converter.drive.pulse &= !self.draining;
        if last.sw_peak <= plant.v_ovp || self.draining {
            return None;
        }
        log.add(now, Logged::SwOvp, format!("SW reached the {} OVP threshold.", Volt.show(plant.v_ovp)));
        let lit =
            converter.load.branches.iter().any(|branch| !branch.dropped && branch.pin.at(v) > plant.v_reg);
        self.draining = lit
            && drop_branches(&mut converter.load, now, "has no voltage", log, |branch| {
                branch.pin.at(v) < 0.5 * plant.v_reg
            });
        converter.drive.pulse = false;
        (!self.draining).then(|| "Every string is open, or needs more than the threshold.".into())
    }

    #[inline]
    fn pin_overvoltage(plant: &Plant, now: f64, converter: &mut Converter, log: &mut Log) -> Option<String> {
        let v = converter.v_out();
        let high = converter
            .load
            .branches
            .iter()
            .find(|branch| !branch.dropped && branch.pin.at(v) >= plant.v_ovp_ifb)?;
        converter.drive.pulse = false;
        // With every pin high the output is merely too high, and the load will bring it down.
        if converter.load.lowest.at(v) > REGULATING {
            return None;
        }
        log.add(
            now,
            Logged::IfbOvp,
            format!("{} reached {}, the IFB OVP threshold.", pin_name(high), Volt.show(plant.v_ovp_ifb)),
        );
        let dropped = drop_branches(&mut converter.load, now, "has no voltage", log, |branch| {
            branch.pin.at(v) < 0.5 * plant.v_reg
        });
        (!dropped)
            .then(|| "Another string is in regulation, so several LEDs are shorted (assumed action).".into())
    }

    #[inline]
    fn overload(
        &mut self,
        clamp: &OutputClamp,
        now: f64,
        running: f64,
        converter: &Converter,
        log: &mut Log,
    ) -> Option<String> {
        if self.limited.last == now && now - self.limited.since > clamp.t_overcurrent.typ {
            log.add(
                now,
                Logged::Overcurrent,
                format!("The current limit has acted for {}.", Second.show_short(clamp.t_overcurrent.typ)),
            );
            return Some("The converter is overloaded.".into());
        }
        (running > clamp.t_short_blanking.typ && converter.stage.vin - converter.v_out() > clamp.v_short.typ)
            .then(|| {
                log.add(
                    now,
                    Logged::ShortCircuit,
                    format!("The output is more than {} below the input.", Volt.show(clamp.v_short.typ)),
                );
                "The output is shorted; current still flows through the inductor and diode.".into()
            })
    }

    /// Steps the output to keep the lowest pin in its window, and judges the strings at each step.
    #[inline]
    fn dial(
        &mut self,
        plant: &Plant,
        dial: &Dial,
        now: f64,
        converter: &mut Converter,
        log: &mut Log,
    ) -> Option<String> {
        let (v, step) = (converter.v_out(), dial.v_step.typ);
        converter.drive.pulse &= v < plant.v_ovp + step;
        if now < self.next_step - 0.5 * plant.modulator.period || !converter.drive.amplifier {
            return None;
        }
        self.next_step = now + dial.t_step.typ;
        let load = &mut converter.load;
        load.seek(v);
        let lowest = load.lowest.at(v);
        if load.branches.iter().any(|branch| !branch.dropped && branch.pin.at(v) >= plant.v_ovp_ifb) {
            log.add(
                now,
                Logged::IfbOvp,
                format!("An IFB pin reached {}, the IFB OVP threshold.", Volt.show(plant.v_ovp_ifb)),
            );
            drop_branches(load, now, "has its sink turned off", log, |branch| {
                branch.pin.at(v) >= plant.v_ovp_ifb
            });
        } else if v >= plant.v_ovp - step && lowest < plant.v_reg {
            self.note_clamp(now, plant.v_ovp, "it is regulated there while a string lacks current", log);
            let least = OPEN_SHARE * load.current_set();
            drop_branches(load, now, "carries no current", log, |branch| branch.current.at(v) < least);
        }
        self.target = self.next_target(plant, dial, lowest);
        load.branches.iter().all(|branch| branch.dropped).then(|| "No string is left.".into())
    }

    fn next_target(&self, plant: &Plant, dial: &Dial, lowest: f64) -> f64 {
        let step = dial.v_step.typ;
        if lowest < plant.v_reg || self.target < dial.v_out_min.typ {
            (self.target + step).min(plant.v_ovp)
        } else if lowest > dial.v_down.typ && self.target - step >= dial.v_out_min.typ {
            self.target - step
        } else {
            self.target
        }
    }
}

/// The guards' part of a [`Regime`](super::supervisor::Regime).
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct GuardPhase {
    target: f64,
    open_cycles: u32,
    response: Response,
    flags: [bool; 4],
}

/// What a leap over cycles needs to know of the guards, and does to them.
impl Guards {
    /// Whether the dial's next step could change anything.
    fn is_dialling(&self, plant: &Plant, converter: &Converter) -> bool {
        let Some(dial) =
            plant.chip.dial().filter(|_| plant.controller.has_pins() && converter.drive.amplifier)
        else {
            return false;
        };
        let (v, load) = (converter.v_out(), &converter.load);
        let lowest = load.lowest.at(v);
        lowest < plant.v_reg
            || self.next_target(plant, dial, lowest) != self.target
            || load.branches.iter().any(|branch| !branch.dropped && branch.pin.at(v) >= plant.v_ovp_ifb)
    }

    pub fn phase(&self, plant: &Plant, converter: &Converter) -> GuardPhase {
        GuardPhase {
            target: self.target,
            open_cycles: self.open_cycles,
            response: self.watch.response,
            flags: [self.waiting, self.in_burst_gap, self.draining, self.is_dialling(plant, converter)],
        }
    }

    pub fn quiet_until(&self, plant: &Plant, converter: &Converter) -> f64 {
        if self.is_dialling(plant, converter) { self.next_step } else { self.watch.quiet_until(plant) }
    }

    /// Episodes that were going on go on, and the dial keeps its beat.
    pub fn skip(&mut self, plant: &Plant, converter: &Converter, now: f64, length: f64, span: f64) {
        for episode in [&mut self.limited, &mut self.longest, &mut self.pfm, &mut self.clamped] {
            if episode.last > now - 1.5 * length {
                episode.last += span;
            }
        }
        if let Some(dial) = plant.chip.dial().filter(|_| converter.drive.amplifier) {
            let beat = (dial.t_step.typ / length - 0.5).ceil() * length;
            let overdue = now + span - 0.5 * length - self.next_step;
            self.next_step += (overdue / beat).ceil().max(0.0) * beat;
        }
    }
}
