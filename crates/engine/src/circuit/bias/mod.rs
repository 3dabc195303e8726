//! The panel's bias supplies: the AVDD boost, two charge pumps, VCOM and the reset.

pub mod dividers;
pub mod ramps;

use crate::catalog::chips::{BiasSupplies, Chip, Spec};
use crate::catalog::parts::LIBRARY;
use crate::circuit::{Circuit, Resolver, point, resolve};
use crate::design::{Corner, Key, Value};
use crate::physics::boost::Boost;
use boostlight_kernel::devices::Schottky;
use boostlight_kernel::pacing::Pacing;
use boostlight_kernel::power_stage::{Cycle, PowerStage};
pub use dividers::Divider;

const MAX_STAGES: u32 = 4;
/// The datasheet goes as far as a tripler and a negative doubler.
pub(crate) const USUAL_STAGES: u32 = 2;
/// VFLK is high for this share of each line. Assumed.
const SHAPING_SHARE: f64 = 0.1;

/// A Dickson pump on one driver pin. The topology is assumed; the driver's resistance is published.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pump {
    /// The magnitude of the wanted voltage.
    pub target: f64,
    /// The load with the divider's current, and on VGH with that of gate shaping.
    pub load: f64,
    /// The load as the designer gave it.
    pub given_load: f64,
    pub stages: u32,
    /// A positive pump stacks its stages on AVDD; a negative one starts from ground.
    pub positive: bool,
    /// Whether the AVDD converter's SW pin drives the first stage, where there are several.
    pub first_on_switch: bool,
}

impl Pump {
    /// The stages on the pump's own driver. It keeps at least one, with which to regulate.
    pub fn driven_stages(&self) -> f64 {
        f64::from(self.stages - u32::from(self.first_on_switch && self.stages > 1))
    }

    pub fn name(&self) -> String {
        match (self.positive, self.stages) {
            (true, 1) => "doubler".into(),
            (true, 2) => "tripler".into(),
            (false, 1) => "inverter".into(),
            (false, 2) => "negative doubler".into(),
            (_, stages) => format!("pump of {stages} stages"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BiasCircuit {
    pub chip: Chip,
    pub vin: (f64, f64),
    pub avdd: Divider,
    pub avdd_load: f64,
    pub high_frequency: bool,
    pub l: f64,
    pub l_tol: f64,
    pub dcr: f64,
    pub i_sat: Option<f64>,
    pub c_out: f64,
    pub eta: (f64, f64),
    pub vgh: Divider,
    pub vgl: Divider,
    pub pumps: [Pump; 2],
    pub c_fly: f64,
    pub c_pump: f64,
    pub vcom: f64,
    pub vcom_divider: Divider,
    pub vcom_load: f64,
    pub r_re: f64,
    pub c_vghm: f64,
    pub f_flk: f64,
    pub reset: Divider,
    pub c_dpm: f64,
    pub vbat_delay: f64,
    pub r_xao: f64,
    pub v_xao: f64,
    pub vin_fall: f64,
    /// Typical and worst. Every board of a design asks for it, so it is worked out once.
    heat: (f64, f64),
}

impl BiasCircuit {
    pub fn resolve(r: &mut Resolver, chip: &Chip) -> Option<Self> {
        let spec = chip.bias_supplies()?;
        let asked = r.design.keys().any(|key| key.input().group().is_bias())
            || r.design.word(Key::Scenario).is_some_and(|name| name.starts_with("avdd"));
        if r.word_or(Key::Bias, if asked { "on" } else { "off" }) == "off" {
            return None;
        }
        let (r_tol, l_tol) = (r.number(Key::RTol), r.number(Key::LTol));
        let eta = (r.number(Key::EtaTyp), r.number(Key::Eta));
        let vin = r.range(Key::BiasVin);
        let wanted_avdd = r.number(Key::Avdd);
        let avdd = Divider::positive("AVDD", ["R2", "R3"], wanted_avdd, &spec.v_fb, spec, r_tol);
        let vgh = Divider::positive("VGH", ["R6", "R7"], r.number(Key::Vgh), &spec.v_fbp, spec, r_tol);
        let vgl = Divider::negative(r.number(Key::Vgl), spec, r_tol);
        let vcom = r.number_or(Key::Vcom, wanted_avdd / 2.0);
        let pump = |divider: &Divider, load: f64| Pump {
            target: divider.typical.abs(),
            load: load + spec.i_divider.typ,
            given_load: load,
            first_on_switch: false,
            stages: 1,
            positive: divider.typical > 0.0,
        };
        let mut bias = BiasCircuit {
            chip: chip.clone(),
            vin,
            avdd_load: r.number(Key::AvddLoad),
            high_frequency: r.word(Key::AvddFreq) == "high",
            l: r.number(Key::AvddL),
            l_tol,
            dcr: r.number(Key::AvddDcr),
            i_sat: r.design.number(Key::AvddISat),
            c_out: r.number(Key::AvddCOut),
            eta,
            pumps: [pump(&vgh, r.number(Key::VghLoad)), pump(&vgl, r.number(Key::VglLoad))],
            c_fly: r.number(Key::PumpCFly),
            c_pump: r.number(Key::PumpCOut),
            vcom,
            vcom_divider: Divider::of_avdd(vcom, &avdd, spec, r_tol),
            vcom_load: r.number(Key::VcomLoad),
            r_re: r.number(Key::RRe),
            c_vghm: r.number(Key::CVghm),
            f_flk: r.number(Key::VflkFreq),
            reset: Divider::positive(
                "Reset, falling",
                ["R8", "R9"],
                r.number(Key::Reset),
                &spec.v_det,
                spec,
                r_tol,
            ),
            c_dpm: r.number(Key::CDpm),
            vbat_delay: r.number(Key::VbatDelay),
            r_xao: r.number(Key::RXao),
            v_xao: r.number_or(Key::VXao, vin.1),
            vin_fall: r.number(Key::VinFall),
            heat: (0.0, 0.0),
            avdd,
            vgh,
            vgl,
        };
        bias.pumps[0].first_on_switch = r.word(Key::VghDrive) == "sw";
        bias.pumps[0].load += bias.shaping_current();
        for (index, key) in [Key::VghStages, Key::VglStages].into_iter().enumerate() {
            let needed = bias.stages_needed(bias.pumps[index]);
            bias.pumps[index].stages = r.number_or(key, f64::from(needed)) as u32;
        }
        bias.renew_heat();
        Some(bias)
    }

    fn renew_heat(&mut self) {
        let typical = self.heat_at(Corner::Typical);
        self.heat =
            (typical, Corner::HEAVY.map(|corner| self.heat_at(corner)).into_iter().fold(typical, f64::max));
    }

    pub fn set_dcr(&mut self, ohms: f64) {
        self.dcr = ohms;
        self.renew_heat();
    }

    pub fn set_vcom_load(&mut self, amps: f64) {
        self.vcom_load = amps;
        self.renew_heat();
    }

    pub fn set_gate_capacitance(&mut self, farads: f64) {
        self.pumps[0].load -= self.shaping_current();
        self.c_vghm = farads;
        self.pumps[0].load += self.shaping_current();
        self.renew_heat();
    }

    pub fn spec(&self) -> &BiasSupplies {
        self.chip.bias_supplies().expect("only a chip with bias supplies resolves to this")
    }

    pub fn frequency(&self) -> &Spec {
        if self.high_frequency { &self.spec().f_high } else { &self.spec().f_low }
    }

    /// The driver's resistance, high and low side together, and the pumps' frequency.
    pub fn drive(&self, worst: bool) -> (f64, f64) {
        let (spec, f) = (self.spec(), self.frequency());
        if worst {
            (spec.r_drive_p.max + spec.r_drive_n.max, f.min / 2.0)
        } else {
            (spec.r_drive_p.typ + spec.r_drive_n.typ, f.typ / 2.0)
        }
    }

    /// Each stage moves its charge in half a period, so a driver of M stages carries 2·M·I, and each of
    /// them loses that drop: `R = 2·M²·R_DRV + N/(f·C_FLY)`.
    pub fn pump_resistance(&self, pump: Pump, worst: bool) -> f64 {
        let (r_drive, f) = self.drive(worst);
        2.0 * pump.driven_stages().powi(2) * r_drive + f64::from(pump.stages) / (f * self.c_fly)
    }

    /// The magnitude that a pump reaches without load: each stage adds AVDD less two diode drops.
    /// SW swings a diode drop higher than the driver does.
    pub fn pump_open_voltage(&self, pump: Pump, avdd: f64) -> f64 {
        let (stages, v_diode) = (f64::from(pump.stages), self.spec().v_pump_diode.typ);
        stages * avdd - (stages + pump.driven_stages()) * v_diode + if pump.positive { avdd } else { 0.0 }
    }

    pub fn pump_reach(&self, pump: Pump, worst: bool) -> f64 {
        let avdd = if worst { self.avdd.min } else { self.avdd.typical };
        self.pump_open_voltage(pump, avdd) - pump.load * self.pump_resistance(pump, worst)
    }

    /// One stage if it reaches the target at worst case. Else the datasheet's two, and more only where
    /// two would fall short even without a load.
    pub fn stages_needed(&self, pump: Pump) -> u32 {
        if self.pump_reach(Pump { stages: 1, ..pump }, true) >= pump.target {
            return 1;
        }
        let suffices =
            |&stages: &u32| self.pump_open_voltage(Pump { stages, ..pump }, self.avdd.typical) >= pump.target;
        (USUAL_STAGES..MAX_STAGES).find(suffices).unwrap_or(MAX_STAGES)
    }

    /// What a typical pump would reach with ideal diodes and capacitors, which are all assumed.
    pub fn ideal_reach(&self, pump: Pump) -> f64 {
        let (stages, r_drive) = (f64::from(pump.stages), self.drive(false).0);
        (stages + f64::from(u8::from(pump.positive))) * self.avdd.typical
            - pump.given_load * 2.0 * pump.driven_stages().powi(2) * r_drive
    }

    /// What the pumps, VCOM, the SUP pin and the divider take from AVDD.
    pub fn internal_load(&self) -> f64 {
        let pumps: f64 =
            self.pumps.iter().map(|p| f64::from(p.stages + u32::from(p.positive)) * p.load).sum();
        pumps + self.vcom_load + self.spec().i_sup.typ + self.spec().i_divider.typ
    }

    /// What the pumps' figures rest on, in words.
    pub fn pump_assumptions(&self) -> String {
        format!("Dickson stages and {} V diodes assumed", self.spec().v_pump_diode.typ)
    }

    pub fn diode(&self) -> Schottky {
        LIBRARY.usual_diode().model
    }

    /// The AVDD converter by the equations: typical at mid-range, and else at the lowest input.
    pub fn boost(&self, corner: Corner) -> Boost {
        let (spec, f) = (self.spec(), self.frequency());
        let typical = Boost {
            v_in: 0.5 * (self.vin.0 + self.vin.1),
            v_out: self.avdd.typical,
            i_out: self.avdd_load + self.internal_load(),
            eta: self.eta.0,
            f: f.typ,
            l: self.l * corner.inductance(self.l_tol),
            dcr: self.dcr,
            r_ds: spec.r_ds.typ,
            i_lim: spec.i_lim.typ,
            c_out: self.c_out,
            esr: 0.0,
            diode: self.diode(),
            worst_diode: corner.is_lossy(),
            ripple_counts_diode: false,
        };
        if !corner.is_lossy() {
            return typical;
        }
        let limit = if self.vin.0 < spec.vin_full_limit { spec.i_lim_low_vin } else { spec.i_lim };
        Boost {
            v_in: self.vin.0,
            v_out: self.avdd.max,
            eta: self.eta.1,
            f: if corner.has_high_f() { f.max } else { f.min },
            r_ds: spec.r_ds.max,
            i_lim: if corner == Corner::Fault { spec.i_lim.max } else { limit.min },
            ..typical
        }
    }

    /// The same converter with its real losses and its fixed off-time.
    pub fn stage(&self, boost: &Boost) -> PowerStage {
        let stage = point::stage(boost, &self.chip.parasitics, f64::from(u8::from(boost.worst_diode)));
        PowerStage { pacing: Pacing::FixedOffTime, i_sat: self.i_sat, ..stage }
    }

    /// The peak that the load asks for, with the real losses.
    pub fn true_peak(&self, boost: &Boost) -> f64 {
        let asked = self.stage(boost).carrying(boost.i_out);
        // With no longest duty to stop it, a stalled converter runs into its current limit.
        if asked.stalled { asked.i_peak.max(1.01 * boost.i_lim) } else { asked.i_peak }
    }

    /// The datasheet's peak or the true one, whichever is higher, on the worst working board.
    pub fn highest_peak(&self) -> f64 {
        let peak = |boost: Boost| boost.solve().peak.max(self.true_peak(&boost));
        Corner::HEAVY.into_iter().map(|corner| peak(self.boost(corner))).fold(0.0, f64::max)
    }

    /// The cycle that the converter runs: the one that its load asks for, or else the one at its limit.
    pub fn running(&self, boost: &Boost) -> Cycle {
        let stage = self.stage(boost);
        let asked = Some(stage.carrying(boost.i_out)).filter(|cycle| cycle.within(boost.i_lim, 1.0));
        asked.unwrap_or_else(|| stage.carrying(0.998 * stage.most(boost.i_lim, 1.0)))
    }

    /// Heat in the chip from the pump drivers, which also drop the surplus, from VCOM and from SUP.
    pub fn heat_beside_avdd(&self, avdd: f64) -> f64 {
        let surplus = |pump: &Pump| (self.pump_open_voltage(*pump, avdd) - pump.target).max(0.0) * pump.load;
        let buffer = self.vcom_load * self.vcom.max(avdd - self.vcom) + self.spec().i_sup.typ * avdd;
        self.pumps.iter().map(surplus).sum::<f64>() + buffer
    }

    fn heat_at(&self, corner: Corner) -> f64 {
        let boost = self.boost(corner);
        let losses = crate::physics::losses::Losses::of(
            &self.stage(&boost),
            &self.running(&boost),
            self.spec().i_q.typ,
            0.0,
        );
        losses.in_switch() + losses.quiescent + self.heat_beside_avdd(boost.v_out)
    }

    /// How far VGHM falls through the shaping resistor in each line.
    pub fn shaping_swing(&self) -> f64 {
        let time_constant = (self.r_re + self.spec().r_shaping.typ) * self.c_vghm;
        -self.vgh.typical * (-SHAPING_SHARE / (self.f_flk * time_constant)).exp_m1()
    }

    /// What VGH must put back: `I = C_GHM·ΔV·f_FLK`.
    pub fn shaping_current(&self) -> f64 {
        self.c_vghm * self.shaping_swing() * self.f_flk
    }

    /// The reservoir alone feeds the load for half of each period: `ΔV = I / (2·f·C)`.
    pub fn pump_ripple(&self, pump: Pump, worst: bool) -> f64 {
        pump.load / (2.0 * self.drive(worst).1 * self.c_pump)
    }

    /// `t = C·1.24 V / I_DPM`; the worst case is the shortest.
    pub fn shaping_delay(&self, worst: bool) -> f64 {
        let spec = self.spec();
        self.c_dpm * spec.v_dpm.typ / if worst { spec.i_dpm.max } else { spec.i_dpm.typ }
    }

    /// The VIN at which XAO is released; the worst case is the highest.
    pub fn reset_release(&self, worst: bool) -> f64 {
        let hysteresis = self.spec().v_det_hysteresis.typ * (1.0 + self.reset.r_high / self.reset.r_low);
        hysteresis + if worst { self.reset.max } else { self.reset.typical }
    }

    /// `V_X / 1 mA < R_XAO < (V_X − 2 V) / 2 µA`
    pub fn xao_range(&self) -> (f64, f64) {
        let spec = self.spec();
        (self.v_xao / spec.i_xao.min, (self.v_xao - spec.v_xao_high.min) / spec.i_xao_leak.max)
    }
}

/// The heat of the bias side, from 0 for a typical board to 1 for the worst. The backlight cannot
/// run without it, so where it is left out of the design its quiescent power still counts.
pub(crate) fn heat(c: &Circuit, loss_grade: f64) -> f64 {
    match (&c.bias, c.chip.bias_supplies()) {
        (Some(bias), _) => bias.heat.0 + loss_grade * (bias.heat.1 - bias.heat.0),
        (None, Some(spec)) => {
            let default = |key: Key| key.input().default_number().unwrap_or_default();
            spec.i_sup.typ * default(Key::Avdd) + spec.i_q.typ * default(Key::BiasVin)
        }
        (None, None) => 0.0,
    }
}

/// The same backlight beside bias supplies at their defaults, which are a typical notebook panel's.
/// Each of `unloaded` is set to zero.
pub(crate) fn with_defaults(c: &Circuit, unloaded: &[Key]) -> Option<Circuit> {
    let own: Vec<Key> = c.design().keys().filter(|key| key.input().group().is_bias()).collect();
    let design = c.design().clone().without(&own).with(Key::Bias, Value::Word("on"));
    resolve::circuit(&unloaded.iter().fold(design, |design, &key| design.with(key, Value::Number(0.0)))).ok()
}
