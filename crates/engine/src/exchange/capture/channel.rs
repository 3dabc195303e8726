//! Turns each channel's samples into edges as they stream past.

use super::CaptureError;

pub(super) const MAX_EDGES: usize = 8_000_000;
/// A dump can declare millions of signals. Those past this many are not read.
pub(super) const MAX_CHANNELS: usize = 500_000;
/// Each time that all channels together have gained this many edges, the busiest are given up.
const MOST_NEW_EDGES: usize = 2 * MAX_EDGES;

#[derive(Debug, Default)]
pub(super) struct Trace {
    pub first: Option<bool>,
    level: bool,
    pub edges: Vec<f64>,
}

impl Trace {
    fn set(&mut self, time: f64, level: bool) {
        if self.first.is_none() {
            self.first = Some(level);
        } else if level != self.level && self.edges.len() <= MAX_EDGES {
            // Two changes at one instant are no pulse.
            if self.edges.last() == Some(&time) {
                self.edges.truncate(self.edges.len() - 1)
            } else {
                self.edges.push(time)
            }
        }
        self.level = level;
    }
}

/// A channel is taken for logic until a value other than 0 or 1 shows it to be volts.
#[derive(Debug)]
pub(super) struct Channel {
    pub name: String,
    /// Every name that it goes by, with its scopes.
    pub paths: Vec<String>,
    /// Whether its edges were dropped to keep within memory.
    is_given_up: bool,
    logic: Option<Trace>,
    analog: Trace,
    /// The pin's low and high levels.
    levels: (f64, f64),
    previous: (f64, f64),
}

impl Channel {
    fn new(paths: Vec<String>, levels: (f64, f64)) -> Self {
        let paths: Vec<String> =
            paths.iter().map(|path| crate::support::text::one_line(path).trim().into()).collect();
        Channel {
            name: paths[0].chars().take(60).collect(),
            paths,
            is_given_up: false,
            logic: Some(Trace::default()),
            analog: Trace::default(),
            levels,
            previous: (0.0, f64::NAN),
        }
    }

    #[inline]
    fn sample(&mut self, time: f64, value: f64) {
        let (before, was) = std::mem::replace(&mut self.previous, (time, value));
        if value == was {
            return;
        }
        match &mut self.logic {
            Some(logic) if value == 0.0 || value == 1.0 => logic.set(time, value == 1.0),
            _ => self.logic = None,
        }
        let (low, high) = self.levels;
        if value <= low || value >= high {
            // A sample between the levels tells where the edge crossed; a jump over both does not.
            let threshold = if value >= high { high } else { low };
            let crossed = if was > low && was < high {
                before + (time - before) * (threshold - was) / (value - was)
            } else {
                time
            };
            self.analog.set(crossed, value >= high);
        }
    }

    fn stored(&self) -> usize {
        self.analog.edges.len() + self.logic.as_ref().map_or(0, |logic| logic.edges.len())
    }

    /// Not a number before the first sample.
    pub fn last_value(&self) -> f64 {
        self.previous.1
    }

    pub fn trace(&self) -> &Trace {
        self.logic.as_ref().unwrap_or(&self.analog)
    }

    pub fn check(&self) -> Result<(), CaptureError> {
        if self.is_given_up || self.trace().edges.len() > MAX_EDGES {
            Err(CaptureError::TooManyEdges(self.name.clone()))
        } else if self.logic.is_none() && self.analog.edges.is_empty() && self.analog.first != Some(true) {
            Err(CaptureError::NeverHigh { name: self.name.clone(), high: self.levels.1 })
        } else {
            Ok(())
        }
    }
}

/// All channels of a file.
#[derive(Debug)]
pub(super) struct Channels {
    pub all: Vec<Channel>,
    levels: (f64, f64),
    new_edges: usize,
}

impl Channels {
    pub fn new(levels: (f64, f64)) -> Self {
        Channels { all: Vec::new(), levels, new_edges: 0 }
    }

    pub fn add(&mut self, paths: Vec<String>) -> Option<usize> {
        (self.all.len() < MAX_CHANNELS).then(|| {
            self.all.push(Channel::new(paths, self.levels));
            self.all.len() - 1
        })
    }

    /// A sample that may be volts. One that is not a number is passed over.
    #[inline]
    pub fn sample(&mut self, index: usize, time: f64, value: f64) {
        if !value.is_nan() && value != self.all[index].previous.1 {
            self.change(index, |channel| channel.sample(time, value));
        } else if !value.is_nan() {
            self.all[index].previous.0 = time;
        }
    }

    /// A sample that is known to be a logic level.
    #[inline]
    pub fn set(&mut self, index: usize, time: f64, level: bool) {
        self.change(index, |channel| channel.logic.iter_mut().for_each(|logic| logic.set(time, level)));
    }

    #[inline]
    fn change(&mut self, index: usize, change: impl FnOnce(&mut Channel)) {
        let channel = &mut self.all[index];
        if channel.is_given_up {
            return;
        }
        let before = channel.stored();
        change(channel);
        self.new_edges += channel.stored().saturating_sub(before);
        if self.new_edges > MOST_NEW_EDGES + 2 {
            self.give_up_busiest();
        }
    }

    /// A clock is far busier than a line with commands on it.
    #[cold]
    fn give_up_busiest(&mut self) {
        let most = self.all.iter().map(Channel::stored).max().unwrap_or(0);
        for channel in self.all.iter_mut().filter(|channel| channel.stored() > most / 8) {
            (channel.logic, channel.analog, channel.is_given_up) = (None, Trace::default(), true);
        }
        self.new_edges = 0;
    }
}
