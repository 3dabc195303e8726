//! The netlist's power stage and load.

use super::logic::any;
use super::{Netlist, number as n, put};
use boostlight_kernel::devices::{Junction, LEFT_WHEN_SATURATED, SATURATION_BEND, V_THERMAL};
use boostlight_kernel::load::{SINK_LEAKAGE, Tail, WIRING, Zener};

/// `count` junctions in series.
fn diode_model(name: &str, junction: &Junction, count: f64) -> String {
    let (emission, resistance) = (count * junction.n_vt / V_THERMAL, count * junction.r_s);
    format!(".model {name} d(is={:.6e} n={} rs={})", junction.i_s, n(emission), n(resistance))
}

impl Netlist<'_> {
    pub(super) fn power_stage(&mut self) {
        let (plant, stage) = (&self.machine.plant, &self.machine.converter.stage);
        let parts = &stage.parts;
        put!(self, "\n* Power stage. bedge is the switching edges' loss, as a mean voltage.");
        put!(self, "vin in 0 {}", self.timeline.vin.source());
        put!(self, "bedge in a v = {} * v(out) * v(go)", n(plant.modulator.edge_share));
        put!(self, "rdcr a b {}", n(parts.dcr.max(1e-6)));
        put!(self, "vl b c 0");
        if let Some(i_sat) = parts.i_sat {
            let left = format!(
                "{LEFT_WHEN_SATURATED} + {} / (1 + {} * (abs(v(il)) / {})**4)",
                n(1.0 - LEFT_WHEN_SATURATED),
                n(SATURATION_BEND),
                n(i_sat)
            );
            put!(self, "* The inductor saturates: v(il) is its current, the integral of V / L(I).");
            put!(self, "bflux 0 il i = v(c, sw) / ({left})");
            put!(self, "cflux il 0 {} ic={}", n(parts.l), n(stage.i));
            put!(self, "gl c sw il 0 1");
        } else {
            put!(self, "l1 c sw {} ic={}", n(parts.l), n(stage.i));
        }
        put!(self, "rcore c sw {}", n(1.0 / parts.g_core));
        let r_ds = self.timeline.vin.map(|vin| plant.r_ds(vin) - stage.r_ds);
        if parts.v_knee > 0.0 {
            put!(
                self,
                "* A bipolar switch, as its knee and its resistance. Its base current comes from the input."
            );
            put!(self, "s1 sw emitter gate 0 fet\nvknee emitter 0 {}", n(parts.v_knee));
            put!(self, "fbase in 0 vknee {}", n(plant.chip.base_share()));
        } else if r_ds.is_constant() {
            put!(self, "s1 sw 0 gate 0 fet");
        } else {
            put!(self, "* The switch's resistance follows the input voltage.");
            put!(
                self,
                "vrds rds 0 {}\ns1 sw drain gate 0 fet\nvs drain source 0\nbrds source 0 v = i(vs) * v(rds)",
                r_ds.source()
            );
        }
        put!(self, ".model fet sw(vt=0.5 vh=0.1 ron={} roff=1g)", n(stage.r_ds));
        put!(self, "dbody 0 sw body\n.model body d(is=1e-14 rs=0.1)");
        put!(self, "csw sw 0 {} ic={}", n(parts.c_sw), n(stage.sw));
        put!(self, "d1 sw out rectifier\n{}", diode_model("rectifier", &parts.diode, 1.0));
        let plate = if parts.esr > 0.0 { "plate" } else { "out" };
        put!(self, "cj sw {plate} {} ic={}", n(parts.c_j), n(stage.sw - stage.v));
        put!(self, "cout {plate} 0 {} ic={}", n(parts.c), n(stage.v));
        if parts.esr > 0.0 {
            put!(self, "resr out plate {}", n(parts.esr));
        }
    }

    pub(super) fn load(&mut self) {
        let load = &self.machine.converter.load;
        put!(self, "\n* Load");
        put!(self, "vload out top 0");
        if !self.timeline.shunt.is_constant() || self.timeline.shunt.first() > 0.0 {
            put!(
                self,
                "vshunt siemens 0 {}\nbshunt top 0 i = v(top) * v(siemens)",
                self.timeline.shunt.source()
            );
        }
        put!(self, ".model contact sw(vt=0.5 vh=0.1 ron=1m roff=10g)");
        (0..load.branches.len()).for_each(|index| self.branch(index));
        if let Some(Zener { volts, ohms, is_across_leds }) = load.zener {
            let anode = if is_across_leds { "fb" } else { "0" };
            put!(self, "bzener top {anode} i = max(v(top) - v({anode}) - {}, 0) / {}", n(volts), n(ohms));
        }
        if let Tail::Resistor(r) = load.tail {
            put!(self, "rset fb 0 {}", n(r));
        }
    }

    fn branch(&mut self, index: usize) {
        let (plant, load) = (&self.machine.plant, &self.machine.converter.load);
        let (branch, (conducts, leds)) = (&load.branches[index], self.timeline.branches[index].clone());
        let (k, count) = (branch.number, f64::from(branch.count));
        let bottom = if matches!(load.tail, Tail::Resistor(_)) { "fb".into() } else { format!("ifb{k}") };
        put!(self, "* String {k}, standing for {} alike", branch.count);
        let led = Junction { i_s: load.led.i_s * (branch.lower_by / load.led.n_vt).exp(), ..load.led };
        let mut node = "top".to_owned();
        if !conducts.is_constant() || conducts.first() == 0.0 {
            put!(
                self,
                "vclosed{k} closed{k} 0 {}\nsopen{k} top wire{k} closed{k} 0 contact",
                conducts.source()
            );
            node = format!("wire{k}");
        }
        // The LEDs are grouped so that each short of the scenario bridges whole groups.
        let mut sizes: Vec<u32> = leds.0.iter().map(|point| point.1 as u32).chain([0]).collect();
        sizes.sort_unstable();
        sizes.dedup();
        for pair in sizes.windows(2) {
            let (name, next) = (format!("{k}_{}", pair[1]), format!("led{k}_{}", pair[1]));
            put!(self, "d{name} {node} {next} leds{name} m={count}");
            put!(self, "{}", diode_model(&format!("leds{name}"), &led, f64::from(pair[1] - pair[0])));
            let shorted = leds.map(|left| f64::from(u8::from(left < f64::from(pair[1]))));
            if !shorted.is_constant() || shorted.first() > 0.0 {
                put!(
                    self,
                    "vshort{name} short{name} 0 {}\nsshort{name} {node} {next} short{name} 0 contact",
                    shorted.source()
                );
            }
            node = next;
        }
        put!(self, "rb{k} {node} {bottom} {}", n((load.ballast + WIRING) / count));
        if let Tail::Sinks { knee, v_reg, clamp } = load.tail {
            let set = format!(
                "max({} * v(level) * v(run) * (v(drop{k}) < 0.5), {})",
                n(plant.i_full),
                n(SINK_LEAKAGE)
            );
            put!(
                self,
                "bsink{k} ifb{k} 0 i = {} * {set} * tanh(v(ifb{k}) / {})",
                n(count / (v_reg / knee).tanh()),
                n(knee)
            );
            if let Some(clamp) = clamp {
                let is_off = any(&["v(run) < 0.5", &format!("v(drop{k}) > 0.5")]);
                put!(self, "bclamp{k} ifb{k} 0 i = {is_off} * 0.1 * max(v(ifb{k}) - {}, 0)", n(clamp));
            }
            put!(self, "cpin{k} ifb{k} 0 1p ic={}", n(v_reg));
        }
    }
}
