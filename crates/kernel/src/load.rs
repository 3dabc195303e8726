//! The LED strings with their sinks or sense resistor, as a piecewise-linear function of V_OUT.

use crate::devices::Junction;
use crate::wave::{greater, lesser};
use std::sync::LazyLock;

/// What a sink passes when it is off. Assumed; SLVSAX5 allows up to 3 µA.
pub const SINK_LEAKAGE: f64 = 1e-6;
/// Keeps a string of shorted LEDs finite. Assumed.
pub const WIRING: f64 = 0.01;

/// `offset + slope·V_OUT`
#[derive(Clone, Copy, Debug, Default)]
pub struct Affine {
    pub offset: f64,
    pub slope: f64,
}

impl Affine {
    #[inline]
    pub fn at(&self, v: f64) -> f64 {
        self.offset + self.slope * v
    }

    fn through((x0, y0): (f64, f64), y1: f64, per_width: f64) -> Self {
        let slope = (y1 - y0) * per_width;
        Affine { offset: y0 - slope * x0, slope }
    }

    /// `self(inner(v))`
    fn after(&self, inner: Affine) -> Affine {
        Affine { offset: self.at(inner.offset), slope: self.slope * inner.slope }
    }
}

/// A point of a string's curve: its share of the set current, and the pin's voltage in knees.
#[derive(Clone, Debug)]
struct Node {
    share: f64,
    ln_share: f64,
    pin: f64,
    /// Whether the pin stands at its clamp, on top of that.
    clamped: bool,
}

static SINK_NODES: LazyLock<Vec<Node>> = LazyLock::new(|| {
    let starved = (0..14).map(|n| 0.25 * 2f64.powi(n - 14));
    // Finest around three knees, where the loop regulates and the slope sets its damping.
    let knee = (2..18)
        .map(|n| f64::from(n) / 8.0)
        .chain((72..120).map(|n| f64::from(n) / 32.0))
        .chain((30..48).map(|n| f64::from(n) / 8.0));
    let node = |pin: f64| Node { share: pin.tanh(), ln_share: pin.tanh().ln(), pin, clamped: false };
    starved.chain(knee).chain([6.0, 8.0, 1e5]).map(node).collect()
});

/// A sink that is off passes its leakage up to the pin's clamp, and there whatever the string brings.
static CLAMPED_NODES: LazyLock<Vec<Node>> = LazyLock::new(|| {
    let leaking = SINK_NODES.iter().take_while(|node| node.pin <= 8.0).cloned();
    let node = |ln_share: f64| Node { share: ln_share.exp(), ln_share, pin: 0.0, clamped: true };
    leaking.chain((0..=48).map(|n| node(f64::from(n) * 2f64.ln() / 2.0))).collect()
});

static SENSE_NODES: LazyLock<Vec<Node>> = LazyLock::new(|| {
    let node = |ln_share: f64| Node { share: ln_share.exp(), ln_share, pin: 0.0, clamped: false };
    (-80..=40).map(|n| node((f64::from(n) + 0.5) * 2f64.ln() / 4.0)).collect()
});

/// What lies under the strings.
#[derive(Clone, Copy, Debug)]
pub enum Tail {
    /// Each passes `I_set·tanh(V_IFB/knee)/tanh(v_reg/knee)`.
    Sinks {
        knee: f64,
        v_reg: f64,
        /// The voltage at which a pin conducts while its sink is off.
        clamp: Option<f64>,
    },
    Resistor(f64),
}

/// A Zener diode from the output: it passes nothing up to its voltage, and has a slope resistance above.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zener {
    pub volts: f64,
    pub ohms: f64,
    /// Whether its anode is on the sense resistor, and not on ground.
    pub is_across_leds: bool,
}

impl Zener {
    /// Its current at voltages near one, and the ends of that piece.
    fn piece(&self, volts: f64) -> (Affine, f64, f64) {
        match volts > self.volts {
            true => (
                Affine { offset: -self.volts / self.ohms, slope: 1.0 / self.ohms },
                self.volts,
                f64::INFINITY,
            ),
            false => (Affine::default(), f64::NEG_INFINITY, self.volts),
        }
    }
}

/// Strings that are alike and have met the same faults.
#[derive(Clone, Debug, Default)]
pub struct Branch {
    /// The number, from 1, of its first string.
    pub number: u32,
    pub count: u32,
    pub leds: u32,
    /// How far each of its LEDs lies below the load's curve.
    pub lower_by: f64,
    pub open: bool,
    pub grounded: bool,
    /// Taken out of regulation, with its sink off.
    pub dropped: bool,
    /// The piece in use lies between nodes `piece − 1` and `piece`.
    piece: usize,
    /// The current of one string, and the voltage on its IFB pin.
    pub current: Affine,
    pub pin: Affine,
}

#[derive(Clone, Debug)]
pub struct Load {
    pub led: Junction,
    pub ballast: f64,
    pub tail: Tail,
    pub branches: Vec<Branch>,
    /// A conductance across the output: the panel on AVDD, or a short.
    pub shunt: f64,
    /// Another, through which a chip that clamps the output drains it.
    leak: f64,
    pub zener: Option<Zener>,
    /// Whether a switch in series with all strings is open.
    is_cut_off: bool,
    nodes: &'static [Node],
    /// The current of a string at a share of one, and `ln(that / I_S)`.
    scale: (f64, f64),
    set_current: f64,
    /// A sink's current with ample headroom, over its current at the regulation voltage.
    overdrive: f64,
    /// The whole load current, and the voltage of the lowest pin in regulation or of FB.
    pub total: Affine,
    pub lowest: Affine,
    /// The output voltages for which these hold, and how far past them they stay near.
    valid: (f64, f64),
    reach: f64,
}

impl Branch {
    pub fn new(number: u32, count: u32, leds: u32) -> Self {
        Branch { number, count, leds, ..Branch::default() }
    }

    pub fn conducts(&self) -> bool {
        !self.open && !self.grounded
    }
}

impl Load {
    pub fn new(led: Junction, ballast: f64, tail: Tail, branches: Vec<Branch>, full_scale: f64) -> Self {
        let nodes: &[Node] = if matches!(tail, Tail::Sinks { .. }) { &SINK_NODES } else { &SENSE_NODES };
        let none = Affine::default();
        let mut load = Load {
            led,
            ballast,
            tail,
            branches,
            shunt: 0.0,
            leak: 0.0,
            zener: None,
            is_cut_off: false,
            nodes,
            scale: (0.0, 0.0),
            set_current: 0.0,
            overdrive: if let Tail::Sinks { knee, v_reg, .. } = tail {
                1.0 / (v_reg / knee).tanh()
            } else {
                1.0
            },
            total: none,
            lowest: none,
            valid: (0.0, 0.0),
            reach: 0.0,
        };
        load.set_current(full_scale);
        load
    }

    /// Sets each sink's current. With a sense resistor it only centres the curve's points.
    #[inline]
    pub fn set_current(&mut self, current: f64) {
        let current = greater(current, SINK_LEAKAGE);
        if current != self.set_current {
            self.set_current = current;
            self.scale = self.scale_for(current);
            self.changed();
        }
    }

    #[inline]
    pub fn cut_off(&mut self, is_cut_off: bool) {
        if std::mem::replace(&mut self.is_cut_off, is_cut_off) != is_cut_off {
            self.changed();
        }
    }

    #[inline]
    pub fn set_leak(&mut self, siemens: f64) {
        if std::mem::replace(&mut self.leak, siemens) != siemens {
            self.changed();
        }
    }

    pub fn is_leaking(&self) -> bool {
        self.leak > 0.0
    }

    pub fn is_cut_off(&self) -> bool {
        self.is_cut_off
    }

    pub fn current_set(&self) -> f64 {
        self.set_current
    }

    fn scale_for(&self, current: f64) -> (f64, f64) {
        let scale = current * self.overdrive;
        (scale, (scale / self.led.i_s).ln())
    }

    /// Must follow any change of a branch or of the shunt.
    pub fn changed(&mut self) {
        self.valid = (f64::NAN, f64::NAN);
    }

    #[inline]
    pub fn is_stale(&self) -> bool {
        self.valid.0.is_nan()
    }

    /// How far the output may move from `v` in one step.
    #[inline]
    pub fn room(&self, v: f64, rising: bool) -> f64 {
        self.reach + greater(if rising { self.valid.1 - v } else { v - self.valid.0 }, 0.0)
    }

    /// Picks the linear pieces that hold at an output voltage.
    #[inline]
    pub fn seek(&mut self, v: f64) {
        if !(v >= self.valid.0 && v <= self.valid.1) {
            self.relinearize(v);
        }
    }

    fn relinearize(&mut self, v: f64) {
        let (knee, r_sense) = match self.tail {
            Tail::Sinks { knee, .. } => (knee, 0.0),
            Tail::Resistor(r) => (0.0, r),
        };
        // The voltage across the strings depends on their sum, so they are settled together.
        let mut across = v - if r_sense > 0.0 { self.lowest.at(v) } else { 0.0 };
        for _ in 0..self.nodes.len() {
            let piece = |is_across_leds: bool, volts: f64| {
                let zener = self.zener.filter(|zener| zener.is_across_leds == is_across_leds);
                zener
                    .map_or((Affine::default(), f64::NEG_INFINITY, f64::INFINITY), |zener| zener.piece(volts))
            };
            let ((mut sum, mut low, mut high), (to_ground, from, to)) =
                (piece(true, across), piece(false, v));
            let mut reach = self.zener.map_or(f64::INFINITY, |zener| 0.002 * zener.volts);
            for index in 0..self.branches.len() {
                let (from, to) = self.place(index, across, knee);
                let branch = &self.branches[index];
                sum.offset += f64::from(branch.count) * branch.current.offset;
                sum.slope += f64::from(branch.count) * branch.current.slope;
                low = greater(low, from);
                high = lesser(high, to);
                let bend =
                    if knee > 0.0 { 1.5 * knee } else { 2.0 * f64::from(branch.leds.max(1)) * self.led.n_vt };
                reach = lesser(reach, bend);
            }
            let gain = 1.0 + r_sense * sum.slope;
            let inner = Affine { offset: -r_sense * sum.offset / gain, slope: 1.0 / gain };
            across = inner.at(v);
            let total = sum.after(inner);
            self.total = Affine {
                offset: total.offset + to_ground.offset,
                slope: total.slope + to_ground.slope + self.shunt + self.leak,
            };
            self.valid = (
                greater(low * gain + r_sense * sum.offset, from),
                lesser(high * gain + r_sense * sum.offset, to),
            );
            self.reach = reach * gain;
            if r_sense == 0.0 {
                let pins = self.branches.iter().filter(|branch| !branch.dropped).map(|branch| branch.pin);
                self.lowest = pins.reduce(|a, b| if b.at(v) < a.at(v) { b } else { a }).unwrap_or_default();
                return;
            }
            self.lowest = Affine { offset: r_sense * total.offset, slope: r_sense * total.slope };
            self.branches.iter_mut().for_each(|branch| branch.current = branch.current.after(inner));
            if across >= low - 1e-9 && across <= high + 1e-9 {
                return;
            }
        }
    }

    /// Moves a branch to the piece that holds at a voltage across it, and returns that piece's ends.
    fn place(&mut self, index: usize, across: f64, knee: f64) -> (f64, f64) {
        let (scale, ln_scale) =
            if self.branches[index].dropped { self.scale_for(SINK_LEAKAGE) } else { self.scale };
        let is_off = self.branches[index].dropped || self.set_current == SINK_LEAKAGE;
        let (nodes, clamp) = match self.tail {
            Tail::Sinks { clamp: Some(clamp), .. } if is_off => (CLAMPED_NODES.as_slice(), clamp),
            _ => (self.nodes, 0.0),
        };
        let pin = |k: usize| if nodes[k].clamped { clamp } else { knee * nodes[k].pin };
        let branch = &mut self.branches[index];
        (branch.current, branch.pin) = Default::default();
        if !branch.conducts() || self.is_cut_off {
            return (f64::NEG_INFINITY, f64::INFINITY);
        }
        let (leds, ln_scale) = (f64::from(branch.leds), ln_scale - branch.lower_by / self.led.n_vt);
        let (junctions, resistance) =
            (leds * self.led.n_vt, (leds * self.led.r_s + self.ballast + WIRING) * scale);
        let voltage = |k: usize| {
            junctions * greater(ln_scale + nodes[k].ln_share, 0.0) + resistance * nodes[k].share + pin(k)
        };
        let mut k = branch.piece.min(nodes.len() - 1);
        while k + 1 < nodes.len() && across > voltage(k) {
            k += 1;
        }
        while k > 0 && across < voltage(k - 1) {
            k -= 1;
        }
        branch.piece = k;
        if k == 0 {
            return (f64::NEG_INFINITY, voltage(0));
        }
        let (from, to) = (voltage(k - 1), voltage(k));
        let per_width = 1.0 / (to - from);
        branch.current =
            Affine::through((from, scale * nodes[k - 1].share), scale * nodes[k].share, per_width);
        branch.pin = Affine::through((from, pin(k - 1)), pin(k), per_width);
        (from, if k + 1 == nodes.len() { f64::INFINITY } else { to })
    }

    /// The branch that holds string `number`.
    pub fn branch(&self, number: u32) -> Option<&Branch> {
        self.branches.iter().find(|branch| branch.number == number).or(self.branches.first())
    }

    #[inline]
    pub fn zener_power(&self, v: f64) -> f64 {
        self.zener.map_or(0.0, |zener| {
            let across = v - if zener.is_across_leds { self.lowest.at(v) } else { 0.0 };
            across * zener.piece(across).0.at(across)
        })
    }

    /// The power that the sinks take.
    #[inline]
    pub fn sink_power(&self, v: f64) -> f64 {
        self.branches.iter().map(|b| f64::from(b.count) * b.current.at(v) * b.pin.at(v)).sum()
    }

    /// The power in the sinks or the sense resistor, in the ballast, and in a Zener.
    pub fn regulation_power(&self, v: f64) -> f64 {
        let ballast: f64 =
            self.branches.iter().map(|b| f64::from(b.count) * b.current.at(v).powi(2) * self.ballast).sum();
        ballast
            + self.zener_power(v)
            + if let Tail::Resistor(r) = self.tail {
                self.lowest.at(v).powi(2) / r
            } else {
                self.sink_power(v)
            }
    }
}
