//! The ways in which a board's tolerances can fall.

/// One way in which the tolerances can fall. No one corner is the worst for every limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Corner {
    Typical,
    /// The datasheet's corner: most load, least capability, lowest inductance and frequency.
    Worst,
    /// As `Worst` at the highest frequency, where the edges lose most.
    HighF,
    /// As `Worst` with the highest inductance.
    HighL,
    /// As `Worst` with both at their highest, which takes the longest duty.
    HighLF,
    /// The lowest LED voltage and current, for the limits from below.
    Light,
    /// As `Worst` with the highest thresholds, which let a fault go furthest.
    Fault,
    /// As `Worst`, with the first string at the lowest V_F and the others at the highest.
    Mismatch,
}

impl Corner {
    pub const ALL: [Corner; 8] = {
        use Corner::*;
        [Typical, Worst, HighF, HighL, HighLF, Light, Fault, Mismatch]
    };
    /// As the `corner` key spells them, in the order of [`ALL`](Self::ALL).
    pub const NAMES: [&str; 8] =
        ["typical", "worst", "high-f", "high-l", "high-l-f", "light", "fault", "mismatch"];
    /// The corners with the most load and the least capability.
    pub const HEAVY: [Corner; 4] = [Corner::Worst, Corner::HighF, Corner::HighL, Corner::HighLF];

    pub fn name(self) -> &'static str {
        Corner::NAMES[self as usize]
    }

    /// The corner of the typical or the worst column.
    pub fn of_column(worst: bool) -> Corner {
        if worst { Corner::Worst } else { Corner::Typical }
    }

    pub fn has_high_f(self) -> bool {
        matches!(self, Corner::HighF | Corner::HighLF)
    }

    /// The inductance as a multiple of the nominal one.
    pub fn inductance(self, tolerance: f64) -> f64 {
        match self {
            Corner::Typical => 1.0,
            Corner::HighL | Corner::HighLF => 1.0 + tolerance,
            _ => 1.0 - tolerance,
        }
    }

    /// Whether the switch, the diode and the quiescent current are at their published worst.
    pub fn is_lossy(self) -> bool {
        !matches!(self, Corner::Typical | Corner::Light)
    }
}
