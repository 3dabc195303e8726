//! The simulated circuit and controller as a netlist. It keeps to what both ngspice and LTspice document.

mod control;
mod logic;
mod power;
mod timeline;

use super::machine::Machine;
use super::{Simulation, Timed};
use crate::catalog::chips::Protection;
use crate::circuit::Circuit;
use crate::design::Key;
use crate::support::text::one_line;
use crate::support::units::{Unit, round_digits};
use boostlight_kernel::stage::Phase;
use timeline::Timeline;

const MOST_POINTS: usize = 20_000;

/// Why a scenario has no netlist.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SpiceError {
    /// The dimming signal would need a source of too many points.
    #[error("stop: the dimming signal has too many edges in this run for a netlist; shorten the run")]
    TooManyEdges,
}

/// SPICE reads `M` as milli.
fn number(value: f64) -> String {
    let value = round_digits(value, 7);
    if value != 0.0 && value.abs() < 1e-12 {
        format!("{value:e}")
    } else {
        Unit::Volt.spell(value).replace('M', "meg")
    }
}

struct Netlist<'a> {
    text: String,
    machine: &'a Machine,
    timeline: Timeline,
}

/// Appends one line to the netlist.
macro_rules! put {
    ($netlist:expr, $($format:tt)*) => {{
        let line = format!($($format)*);
        $netlist.text += &line;
        $netlist.text.push('\n');
    }};
}
use put;

pub(crate) fn netlist(c: &Circuit) -> Result<String, SpiceError> {
    let mut simulation = Simulation::new(c);
    if simulation.periodic && c.simulation.stop.is_none() && simulation.seeks_steady {
        // Long enough for ngspice's loop to find its own balance.
        simulation.stop = 1e-3;
        simulation.measure_from = 0.9e-3;
    }
    let (machine, stop) = (&simulation.machine, simulation.stop);
    let blanking = if let Protection::OutputClamp(clamp) = &c.chip.protection {
        clamp.t_short_blanking.typ
    } else {
        0.0
    };
    let timeline =
        Timeline::of(machine.clone(), stop, blanking, MOST_POINTS).ok_or(SpiceError::TooManyEdges)?;
    let mut netlist = Netlist { text: String::new(), machine, timeline };
    put!(netlist, "* Boostlight: {}, scenario {}", c.chip.part_number(), c.scenario().name());
    if let Some(name) = c.design().spelling(Key::Name) {
        put!(netlist, "* Design: {}", one_line(&name));
    }
    put!(netlist, "* Link: #{}", c.design().clone().without(&[Key::Name, Key::Notes]).to_link());
    put!(netlist, "* The power stage, the loop and the protections are circuits. Pin logic, lockout and");
    put!(netlist, "* thermal shutdown enter as timed sources. docs/chips.md marks each value's basis.");
    netlist.power_stage();
    netlist.load();
    netlist.controller();
    netlist.analysis(simulation.measure_from, stop, &machine.plant.script, c.scenario().starts_off());
    Ok(netlist.text)
}

impl Netlist<'_> {
    fn analysis(&mut self, from: f64, stop: f64, script: &[Timed], starts_off: bool) {
        let window = format!("from={} to={}", number(from), number(stop));
        let faults = script.iter().any(Timed::is_fault)
            || self.machine.converter.load.branches.iter().any(|branch| branch.open);
        put!(self, "\n* Analysis");
        put!(
            self,
            "* Gear finds the switching edges best, and needs short steps so as not to damp the ringing."
        );
        put!(self, ".options method=gear reltol=3e-4 itl4=100");
        put!(self, ".save v(out) v(sw) v(gate) v(comp) v(fb) v(latched) v(dropped) i(vl) i(vload)");
        // Where every cycle ends in ringing, the duty hangs on its phase.
        let rings = script.is_empty()
            && self.machine.is_running()
            && self.machine.converter.stage.phase == Phase::Float;
        put!(self, ".tran {step}n {} 0 {step}n uic", number(stop), step = if rings { 3 } else { 6 });
        for (name, measure) in [
            ("duty", "avg v(gate)"),
            ("i_l_mean", "avg i(vl)"),
            ("i_l_peak", "max i(vl)"),
            ("i_l_min", "min i(vl)"),
            ("i_out", "avg i(vload)"),
            ("v_out", "avg v(out)"),
            ("v_out_ripple", "pp v(out)"),
        ] {
            put!(self, ".meas tran {name} {measure} {window}");
        }
        put!(self, "* The ripple of the last three cycles, without any slow wander of the loop.");
        put!(
            self,
            ".meas tran v_out_cycle_ripple pp v(out) from={} to={}",
            number((stop - 3.0 * self.timeline.last_cycle).max(0.0)),
            number(stop)
        );
        put!(self, ".meas tran v_out_highest max v(out)");
        put!(self, ".meas tran i_l_highest max i(vl)");
        if starts_off {
            put!(self, ".meas tran t_switching when v(gate)=0.5 rise=1");
        }
        if faults {
            put!(self, "* ngspice reports these two as failed if the event does not happen.");
            put!(self, ".meas tran t_string_dropped when v(dropped)=0.5 rise=1");
            put!(self, ".meas tran t_latched_off when v(latched)=0.5 rise=1");
        }
        put!(self, ".end");
    }
}
