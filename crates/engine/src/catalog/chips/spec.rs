//! One value of a chip, with its limits and where it comes from.

use serde::Deserialize;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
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
    #[serde(rename = "easyscale")]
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
    /// Says which of the three are published, and gives the reason for the others.
    Partly(Section, [bool; 3], &'static str),
}

/// One of the three numbers of a value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Column {
    Min,
    Typ,
    Max,
}

/// Stands where a datasheet leaves a column blank.
pub(crate) const BLANK: f64 = f64::NAN;

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "Written")]
pub(crate) struct Spec {
    pub min: f64,
    pub typ: f64,
    pub max: f64,
    pub origin: Origin,
}

/// A value as a chip's file has it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    min: Option<f64>,
    typ: Option<f64>,
    max: Option<f64>,
    assumed_min: Option<f64>,
    assumed_typ: Option<f64>,
    assumed_max: Option<f64>,
    from: Option<Section>,
    remark: Option<String>,
    derived: Option<String>,
    fitted: Option<String>,
    assumed: Option<String>,
}

impl TryFrom<Written> for Spec {
    type Error = &'static str;

    fn try_from(value: Written) -> Result<Spec, Self::Error> {
        let stand_ins = [value.assumed_min, value.assumed_typ, value.assumed_max];
        let stated = stand_ins.map(|stand_in| stand_in.is_none());
        let origin = match (value.from, [value.remark, value.derived, value.fitted, value.assumed]) {
            (Some(section), [Some(remark), None, None, None]) if stated != [true; 3] => {
                Origin::Partly(section, stated, remark.leak())
            }
            _ if stated != [true; 3] => {
                return Err("an assumed limit needs `from`, and its reason in `remark`");
            }
            (Some(section), [None, None, None, None]) => Origin::Section(section),
            (Some(section), [Some(remark), None, None, None]) => Origin::Remark(section, remark.leak()),
            (Some(section), [None, Some(working), None, None]) => Origin::Derived(section, working.leak()),
            (None, [None, None, Some(data), None]) => Origin::Fitted(data.leak()),
            (None, [None, None, None, Some(reason)]) => Origin::Assumed(reason.leak()),
            _ => return Err("a value needs exactly one of `from`, `fitted` and `assumed`"),
        };
        let numbers = [value.min, value.typ, value.max];
        let [min, typ, max] = [0, 1, 2].map(|column| stand_ins[column].or(numbers[column]).unwrap_or(BLANK));
        Ok(Spec { min, typ, max, origin })
    }
}

impl Default for Spec {
    fn default() -> Spec {
        Spec::assumed(BLANK, "not known")
    }
}

impl Spec {
    pub const fn assumed(typ: f64, reason: &'static str) -> Self {
        Spec { min: BLANK, typ, max: BLANK, origin: Origin::Assumed(reason) }
    }
    pub const fn new(section: Section, min: f64, typ: f64, max: f64) -> Self {
        Spec { min, typ, max, origin: Origin::Section(section) }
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

    /// Whether one number stands in for what a datasheet leaves out.
    pub fn assumes(&self, column: Column) -> bool {
        matches!(self.origin, Origin::Partly(_, stated, _) if !stated[column as usize])
    }

    pub fn basis(&self) -> Basis {
        match self.origin {
            Origin::Section(_) | Origin::Remark(..) | Origin::Partly(..) => Basis::Published,
            Origin::Derived(..) => Basis::Derived,
            Origin::Fitted(_) => Basis::Fitted,
            Origin::Assumed(_) => Basis::Assumed,
            Origin::Entered(_) => Basis::Entered,
        }
    }
}
