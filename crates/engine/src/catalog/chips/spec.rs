//! One value of a chip, with its limits and where it comes from.

/// How far a value can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Stated in the datasheet.
    Published,
    /// Adjusted until the model matched measured data.
    Fitted,
    /// Chosen for want of data.
    Assumed,
    /// Worked out from published values.
    Derived,
    /// Typed in by the designer.
    Entered,
}

impl Basis {
    /// The word for it: `published`.
    pub fn name(self) -> &'static str {
        match self {
            Basis::Published => "published",
            Basis::Fitted => "fitted",
            Basis::Assumed => "assumed",
            Basis::Derived => "derived",
            Basis::Entered => "entered",
        }
    }
}

/// A topic that each datasheet covers under a heading of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Section {
    Features,
    AbsoluteMaximum,
    Recommended,
    Thermal,
    Electrical,
    Timing,
    Boost,
    UnusedPins,
    SoftStart,
    Shutdown,
    Current,
    Pwm,
    EasyScale,
    Protection,
    Foldback,
    MaxCurrent,
    Inductor,
    Diode,
    Capacitor,
    Compensation,
    Status,
    PackageAddendum,
    Avdd,
    Pumps,
    GateShaping,
    Vcom,
    Reset,
    Sequence,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Origin {
    Section(Section),
    /// Published, with a word on how it was read.
    Remark(Section, &'static str),
    /// Says how it follows from published values.
    Derived(Section, &'static str),
    /// Names the data it was fitted to.
    Fitted(&'static str),
    /// Gives the reason for the choice.
    Assumed(&'static str),
    /// Says which of the least, typical and greatest value the designer gave. The others are assumed.
    Entered([bool; 3]),
}

/// Stands where a datasheet leaves a column blank.
pub(crate) const BLANK: f64 = f64::NAN;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spec {
    pub min: f64,
    pub typ: f64,
    pub max: f64,
    pub origin: Origin,
}

impl Spec {
    pub const fn new(section: Section, min: f64, typ: f64, max: f64) -> Self {
        Spec { min, typ, max, origin: Origin::Section(section) }
    }

    /// A row of the electrical table.
    pub const fn table(min: f64, typ: f64, max: f64) -> Self {
        Spec::new(Section::Electrical, min, typ, max)
    }

    pub const fn typical(typ: f64) -> Self {
        Spec::table(BLANK, typ, BLANK)
    }

    pub const fn stated(section: Section, typ: f64) -> Self {
        Spec::new(section, BLANK, typ, BLANK)
    }

    pub const fn recommended(min: f64, max: f64) -> Self {
        Spec::new(Section::Recommended, min, BLANK, max)
    }

    pub const fn fitted(typ: f64, data: &'static str) -> Self {
        Spec { origin: Origin::Fitted(data), ..Spec::typical(typ) }
    }

    pub const fn assumed(typ: f64, reason: &'static str) -> Self {
        Spec { origin: Origin::Assumed(reason), ..Spec::typical(typ) }
    }

    pub const fn derived(typ: f64, working: &'static str) -> Self {
        Spec { origin: Origin::Derived(Section::Electrical, working), ..Spec::typical(typ) }
    }

    /// Another chip's value, standing in for one that is not known.
    pub const fn borrowed(self, reason: &'static str) -> Self {
        Spec { origin: Origin::Assumed(reason), ..self }
    }

    pub const fn remark(self, remark: &'static str) -> Self {
        match self.origin {
            Origin::Section(section) => Spec { origin: Origin::Remark(section, remark), ..self },
            _ => self,
        }
    }

    /// The minimum, or the typical value where none is published.
    pub fn low(&self) -> f64 {
        if self.min.is_nan() { self.typ } else { self.min }
    }

    /// The maximum, or the typical value where none is published.
    pub fn high(&self) -> f64 {
        if self.max.is_nan() { self.typ } else { self.max }
    }

    /// Whether it is more than a stand-in for a value that nobody has stated.
    pub fn is_stated(&self) -> bool {
        self.basis() != Basis::Assumed
    }

    pub fn basis(&self) -> Basis {
        match self.origin {
            Origin::Section(_) | Origin::Remark(..) => Basis::Published,
            Origin::Derived(..) => Basis::Derived,
            Origin::Fitted(_) => Basis::Fitted,
            Origin::Assumed(_) => Basis::Assumed,
            Origin::Entered(_) => Basis::Entered,
        }
    }
}
