//! The outlines of the symbols, in sevenths of a step from their middle, running to the right.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Resistor,
    Capacitor,
    Inductor,
    Schottky,
    Diode,
    Zener,
    Led,
    Fuse,
    Switch,
}

pub type Line = &'static [(i8, i8)];

pub const FINE: i32 = 7;

/// It hangs from its origin.
pub const GROUND: &[Line] =
    &[&[(0, 0), (0, 5)], &[(-9, 5), (9, 5)], &[(-5, 9), (5, 9)], &[(-2, 13), (2, 13)]];

#[rustfmt::skip]
const COIL: Line = &[
    (-21, 0), (-20, 0), (-19, -4), (-17, -6), (-13, -6), (-11, -4), (-10, 0), (-9, -4), (-7, -6), (-3, -6), (-1, -4),
    (0, 0), (1, -4), (3, -6), (7, -6), (9, -4), (10, 0), (11, -4), (13, -6), (17, -6), (19, -4), (20, 0), (21, 0),
];

impl Symbol {
    /// From terminal to terminal, in steps.
    pub fn length(self) -> i32 {
        if self == Symbol::Led { 4 } else { 6 }
    }

    #[rustfmt::skip]
    pub fn lines(self) -> &'static [Line] {
        match self {
            Symbol::Resistor => &[
                &[(-21, 0), (-15, 0), (-12, -5), (-7, 5), (-2, -5), (3, 5), (8, -5), (13, 5), (15, 0), (21, 0)],
            ],
            Symbol::Capacitor => &[&[(-21, 0), (-3, 0)], &[(-3, -10), (-3, 10)], &[(3, -10), (3, 10)], &[(3, 0), (21, 0)]],
            Symbol::Inductor => &[COIL],
            Symbol::Schottky => &[
                &[(-21, 0), (-7, 0)], &[(6, 0), (-7, -7), (-7, 7), (6, 0), (21, 0)],
                &[(3, -4), (3, -7), (6, -7), (6, 7), (9, 7), (9, 4)],
            ],
            Symbol::Diode => &[&[(-21, 0), (-7, 0)], &[(6, 0), (-7, -7), (-7, 7), (6, 0), (21, 0)], &[(6, -7), (6, 7)]],
            Symbol::Zener => &[
                &[(-21, 0), (-7, 0)],
                &[(6, 0), (-7, -7), (-7, 7), (6, 0), (21, 0)],
                &[(3, -9), (6, -7), (6, 7), (9, 9)],
            ],
            Symbol::Led => &[
                &[(-14, 0), (-6, 0)], &[(5, 0), (-6, -6), (-6, 6), (5, 0), (14, 0)], &[(5, -6), (5, 6)],
                &[(-2, -9), (2, -14), (-1, -13)], &[(3, -9), (7, -14), (4, -13)],
            ],
            Symbol::Switch => &[&[(-21, 0), (-10, 0), (9, -8)], &[(10, -3), (10, 0), (21, 0)]],
            Symbol::Fuse => &[&[(-21, 0), (21, 0)], &[(-13, -5), (13, -5), (13, 5), (-13, 5), (-13, -5)]],
        }
    }
}
