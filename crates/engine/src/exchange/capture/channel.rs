//! Turns one channel's samples into edges as they stream past.

use super::CaptureError;

pub(super) const MAX_EDGES: usize = 8_000_000;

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
    logic: Option<Trace>,
    analog: Trace,
    /// The pin's low and high levels.
    levels: (f64, f64),
    previous: (f64, f64),
}

impl Channel {
    pub fn new(name: &str, levels: (f64, f64)) -> Self {
        let name = crate::support::text::one_line(name).trim().chars().take(60).collect();
        Channel {
            name,
            logic: Some(Trace::default()),
            analog: Trace::default(),
            levels,
            previous: (0.0, f64::NAN),
        }
    }

    #[inline]
    pub fn sample(&mut self, time: f64, value: f64) {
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

    pub fn trace(&self) -> &Trace {
        self.logic.as_ref().unwrap_or(&self.analog)
    }

    pub fn check(&self) -> Result<(), CaptureError> {
        if self.trace().edges.len() > MAX_EDGES {
            Err(CaptureError::TooManyEdges(self.name.clone()))
        } else if self.logic.is_none() && self.analog.edges.is_empty() && self.analog.first != Some(true) {
            Err(CaptureError::NeverHigh { name: self.name.clone(), high: self.levels.1 })
        } else {
            Ok(())
        }
    }
}
