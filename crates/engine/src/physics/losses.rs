//! Where the power goes, in closed form. The simulator's energy balance checks these.

use boostlight_kernel::devices::BODY_DIODE;
use boostlight_kernel::power_stage::{Cycle, PowerStage};
use serde::{Deserialize, Serialize};

/// Mean power lost in each place, in watts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Losses {
    /// In the switch's on-resistance.
    pub switch_conduction: f64,
    /// In the switch while it turns on and off.
    pub switch_edges: f64,
    /// The switch node's charge, which the switch burns at each turn-on.
    pub node_capacitance: f64,
    /// In the diode's forward drop.
    pub diode: f64,
    /// In the winding.
    pub inductor_copper: f64,
    /// In the core.
    pub inductor_core: f64,
    /// In the output capacitor.
    pub capacitor_esr: f64,
    /// What the chip itself draws.
    pub quiescent: f64,
    /// In the sinks or the sense resistor, and any ballast. This is part of the output power.
    pub regulation: f64,
}

impl Losses {
    /// Each loss with its key in JSON and its label. A later release may add to them.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &'static str, f64)> + use<> {
        self.items().into_iter()
    }

    /// The first nine of [`iter`](Self::iter).
    pub fn items(&self) -> [(&'static str, &'static str, f64); 9] {
        [
            ("switch_conduction", "Switch conduction", self.switch_conduction),
            ("switch_edges", "Switch edges", self.switch_edges),
            ("node_capacitance", "Switch-node capacitance", self.node_capacitance),
            ("diode", "Diode", self.diode),
            ("inductor_copper", "Inductor copper", self.inductor_copper),
            ("inductor_core", "Inductor core", self.inductor_core),
            ("capacitor_esr", "Capacitor ESR", self.capacitor_esr),
            ("quiescent", "Quiescent", self.quiescent),
            ("regulation", "Sinks or sense resistor", self.regulation),
        ]
    }

    /// Input power less output power.
    pub fn converter(&self) -> f64 {
        self.items().iter().map(|item| item.2).sum::<f64>() - self.regulation
    }

    pub(crate) fn in_switch(&self) -> f64 {
        self.switch_conduction + self.switch_edges + self.node_capacitance
    }

    pub(crate) fn combined(&self, other: &Losses, f: impl Fn(f64, f64) -> f64) -> Losses {
        Losses {
            switch_conduction: f(self.switch_conduction, other.switch_conduction),
            switch_edges: f(self.switch_edges, other.switch_edges),
            node_capacitance: f(self.node_capacitance, other.node_capacitance),
            diode: f(self.diode, other.diode),
            inductor_copper: f(self.inductor_copper, other.inductor_copper),
            inductor_core: f(self.inductor_core, other.inductor_core),
            capacitor_esr: f(self.capacitor_esr, other.capacitor_esr),
            quiescent: f(self.quiescent, other.quiescent),
            regulation: f(self.regulation, other.regulation),
        }
    }
}

impl Losses {
    /// What a cycle loses, with a quiescent current and a share of the switch's current for its base.
    pub(crate) fn of(stage: &PowerStage, cycle: &Cycle, i_q: f64, base_share: f64) -> Losses {
        let Cycle { i_out, i_top, i_valley, .. } = *cycle;
        let (on, off) = (cycle.duty(), cycle.t_diode / cycle.period);
        let source = stage.v_in - stage.v_edge() - stage.v_knee;
        // The resistances bend the rising ramp, so it lingers near its top. Simpson's rule on `dt = L·di / V`.
        let rising = [(1.0, i_valley), (4.0, 0.5 * (i_valley + cycle.i_peak)), (1.0, cycle.i_peak)]
            .map(|(weight, i)| (weight / (source - i * (stage.dcr + stage.r_ds)).max(0.05 * stage.v_in), i));
        let moment = |power: i32| rising.iter().map(|(weight, i)| weight * i.powi(power)).sum::<f64>();
        let (i_on, on_square) = (moment(1) / moment(0), moment(2) / moment(0));
        let (i_off, off_square) = (
            (0.5 * (i_top + i_valley)).max(1e-12),
            (i_top * i_top + i_top * i_valley + i_valley * i_valley) / 3.0,
        );
        let v_d = stage.diode.voltage(off_square / i_off);
        let conducting = Losses {
            diode: v_d * i_out,
            inductor_copper: (on_square * on + off_square * off) * stage.dcr,
            capacitor_esr: (off_square * off - i_out * i_out).max(0.0) * stage.esr,
            quiescent: stage.v_in * i_q,
            ..Losses::default()
        };
        if on == 0.0 {
            return conducting;
        }
        // Of a pulse that first wins back the ringing's current, only the ramp above zero heats the switch.
        let ramp = stage.l * (cycle.i_peak - i_valley) * moment(0) / (6.0 * cycle.period);
        let loaded = if cycle.discontinuous { on.min(ramp) } else { on };
        let v_sw = stage.v_out + v_d;
        let v_on = source - i_on * (stage.dcr + stage.r_ds);
        let v_off = v_sw + stage.v_edge() + i_off * stage.dcr - stage.v_in;
        // The switch dumps the node from V_SW, or from V_IN once the ringing has spent the rest.
        // About half of a swing that the body diode catches goes back to the input.
        let ringing = 0.5 * (v_off * v_off + v_off.min(stage.v_in + BODY_DIODE.0).powi(2));
        let dumped = if cycle.discontinuous { stage.v_in * stage.v_in + ringing } else { v_sw * v_sw };
        Losses {
            switch_conduction: (on_square * stage.r_ds + i_on * stage.v_knee) * loaded,
            quiescent: stage.v_in * (i_q + base_share * i_on * loaded),
            switch_edges: stage.v_edge() * (i_on * loaded + i_off * off),
            node_capacitance: 0.5 * stage.c_node() * dumped / cycle.period,
            inductor_core: (v_on * v_on * on + v_off * v_off * off) * stage.tau_core / stage.l,
            ..conducting
        }
    }
}
