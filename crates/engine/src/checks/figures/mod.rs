//! The figures of a design, each with the equation that gave it.

pub mod backlight;
pub mod bias;
mod formula;

use crate::catalog::chips::{Chip, Section};
use crate::physics::boost::{Boost, Solution};
use crate::support::units::Unit::{self, *};
use formula::Term;
use std::sync::Arc;

/// One figure in one column.
#[derive(Clone, Debug, PartialEq)]
pub struct Working {
    value: f64,
    unit: Unit,
    symbol: &'static str,
    formula: &'static str,
    terms: Arc<[Term]>,
}

impl Working {
    /// The result, in the figure's unit.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The equation in symbols, as MathML; `None` for a value that is simply looked up.
    pub fn equation(&self) -> Option<String> {
        (self.symbol != self.formula).then(|| formula::mathml(self.symbol, self.formula, &[], None))
    }

    /// The equation with the numbers put in, as MathML.
    pub fn with_numbers(&self) -> String {
        formula::mathml(self.symbol, self.formula, &self.terms, Some(self.unit.show(self.value)))
    }
}

/// A figure in the typical and the worst-case column. It lacks a column to which it does not apply.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// The key in JSON: `i_peak`.
    pub name: &'static str,
    /// With `_` before its subscript: `I_P`.
    pub symbol: &'static str,
    /// What it is called.
    pub label: &'static str,
    /// The unit of both columns.
    pub unit: Unit,
    /// The datasheet's section and equation.
    pub source: String,
    /// With typical parts, at the nominal input.
    pub typical: Option<Working>,
    /// At the datasheet's worst case.
    pub worst: Option<Working>,
    /// The figure whose equation does not hold where this one has a value. In discontinuous conduction
    /// `i_peak_dcm` replaces `i_peak`.
    pub replaces: Option<&'static str>,
}

struct Row {
    name: &'static str,
    label: &'static str,
    term: Term,
    formula: &'static str,
    source: String,
    replaces: Option<&'static str>,
}

/// Collects the figures of one column, and the values that their formulas name.
pub(crate) struct Column {
    chip: Chip,
    rows: Vec<Row>,
    terms: Vec<Term>,
    source: String,
}

impl Column {
    pub fn new(chip: &Chip) -> Self {
        Column { chip: chip.clone(), rows: Vec::new(), terms: Vec::new(), source: String::new() }
    }

    pub fn given<const N: usize>(&mut self, terms: [(&'static str, Unit, f64); N]) {
        self.terms.extend(terms.map(|(symbol, unit, value)| Term { symbol, value, unit }));
    }

    /// Sets the source of the figures that follow.
    pub fn under(&mut self, section: Section, remark: &str) -> &mut Self {
        self.source = self.chip.cite(section) + if remark.is_empty() { "" } else { ", " } + remark;
        self
    }

    /// `equation` is `symbol = formula`.
    pub fn add(
        &mut self,
        name: &'static str,
        label: &'static str,
        equation: &'static str,
        unit: Unit,
        value: f64,
    ) {
        let (symbol, formula) = equation.split_once(" = ").unwrap_or((equation, equation));
        let term = Term { symbol, value, unit };
        self.terms.push(term);
        self.rows.push(Row { name, label, term, formula, source: self.source.clone(), replaces: None });
    }

    /// Marks the figure that was added last as the one that holds in place of another.
    fn replacing(&mut self, other: &'static str) {
        self.rows.last_mut().into_iter().for_each(|row| row.replaces = Some(other));
    }

    /// The figures that every boost converter has. `V_OUT` and `I_OUT` must be known already.
    pub fn add_boost(
        &mut self,
        boost: &Boost,
        solution: &Solution,
        names: [&'static str; 9],
        sections: [Section; 3],
    ) {
        let [duty, i_dc, i_pp, i_peak, peak_dcm, duty_dcm, i_lim, i_out_max, v_ripple] = names;
        let [inductor, most, capacitor] = sections;
        let numbered = self.chip.numbers_equations;
        let number = |text: &'static str| if numbered { text } else { "" };
        self.given([
            ("V_IN", Volt, boost.v_in),
            ("η", Plain, boost.eta),
            ("f_S", Hertz, boost.f),
            ("L", Henry, boost.l),
        ]);
        self.given([
            ("V_D", Volt, solution.v_d),
            ("DCR", Ohm, boost.dcr),
            ("R_DS", Ohm, boost.r_ds),
            ("ESR", Ohm, boost.esr),
        ]);
        self.under(inductor, number("equation 4"));
        self.add(i_dc, "Mean inductor current", "I_DC = V_OUT * I_OUT / (V_IN * η)", Amp, solution.i_dc);
        let ripple = match boost.ripple_counts_diode {
            _ if solution.i_pp == 0.0 => "I_PP = 0",
            true => "I_PP = 1 / (L * f_S * (1 / (V_OUT + V_D - V_IN) + 1 / V_IN))",
            false => "I_PP = 1 / (L * (1 / (V_OUT - V_IN) + 1 / V_IN) * f_S)",
        };
        self.under(if boost.ripple_counts_diode { most } else { inductor }, number("equation 5"));
        self.add(i_pp, "Inductor ripple current", ripple, Amp, solution.i_pp);
        self.under(inductor, number("equation 6"));
        self.add(i_peak, "Peak current by the datasheet", "I_P = I_DC + I_PP / 2", Amp, solution.i_peak);
        self.source = "volt-second balance with the winding, switch and diode drops".into();
        let balance = match solution.duty {
            0.0 => "D = 0",
            1.0 => "D = 1",
            _ => "D = (V_OUT + V_D - V_IN + I_DC * DCR) / (V_OUT + V_D - I_DC * R_DS)",
        };
        self.add(duty, "Duty", balance, Fraction, solution.duty);
        if solution.discontinuous {
            self.source =
                "a triangle of current with the same mean; the datasheet assumes continuous conduction"
                    .into();
            self.add(
                peak_dcm,
                "Peak current by the datasheet, discontinuous",
                "I_P,DCM = √(2 * I_DC * I_PP)",
                Amp,
                solution.peak,
            );
            self.replacing(i_peak);
            self.add(
                duty_dcm,
                "Duty, discontinuous",
                "D_DCM = D * I_P,DCM / I_PP",
                Fraction,
                solution.duty_in_mode,
            );
            self.replacing(duty);
        }
        let is_known = !self.chip.i_lim.min.is_nan();
        self.under(Section::Electrical, if is_known { "" } else { "with an assumed limit" }).add(
            i_lim,
            "Switch current limit",
            "I_LIM",
            Amp,
            boost.i_lim,
        );
        let highest = if solution.i_pp > boost.i_lim {
            "I_OUT,max = V_IN * I_LIM^2 * η / (2 * I_PP * V_OUT)"
        } else {
            "I_OUT,max = V_IN * (I_LIM - I_PP / 2) * η / V_OUT"
        };
        self.under(most, number("equations 4 and 6 solved for I_OUT"));
        self.add(i_out_max, "Highest output current", highest, Amp, solution.i_out_max);
        let ripple = match (boost.v_out > boost.v_in, boost.esr > 0.0) {
            (true, false) => "V_ripple = (V_OUT - V_IN) * I_OUT / (V_OUT * f_S * C_OUT)",
            (true, true) => "V_ripple = (V_OUT - V_IN) * I_OUT / (V_OUT * f_S * C_OUT) + I_OUT * ESR",
            (false, _) => "V_ripple = I_OUT * ESR",
        };
        self.under(capacitor, number("equation 7")).add(
            v_ripple,
            "Output ripple",
            ripple,
            Volt,
            solution.v_ripple,
        );
    }

    /// Gives a figure another equation and value, under the present source.
    pub fn replace(&mut self, name: &str, equation: &'static str, value: f64) {
        for row in self.rows.iter_mut().filter(|row| row.name == name) {
            row.formula = equation.split_once(" = ").map_or(equation, |(_, formula)| formula);
            row.term.value = value;
            row.source = self.source.clone();
        }
    }

    /// The peak current, duty, highest output current and ripple with the real losses. They are solved
    /// for, and have no equation to show.
    pub fn add_real(&mut self, names: [&'static str; 4], values: [f64; 4]) {
        let switching = if self.chip.has_bench_data() { "fitted" } else { "assumed" };
        self.source = format!(
            "the switching cycle solved with the losses in place of η; the peak is what the load asks for, and the rest stays within the chip's limits; switching losses {switching}"
        );
        let rows = [
            ("True peak current", "I_P,true", Amp),
            ("Duty with losses", "D_real", Fraction),
            ("Highest output current with losses", "I_OUT,real", Amp),
            ("Output ripple with losses", "V_ripple,real", Volt),
        ];
        for ((name, value), (label, symbol, unit)) in names.into_iter().zip(values).zip(rows) {
            self.add(name, label, symbol, unit, value);
        }
    }

    /// Joins the two columns by figure name.
    pub fn beside(self, worst: Column) -> Vec<Figure> {
        let mut figures: Vec<Figure> = Vec::new();
        for (column, is_worst) in [(self, false), (worst, true)] {
            let terms: Arc<[Term]> = column.terms.into();
            let mut next = 0;
            for Row { name, label, term: Term { symbol, value, unit }, formula, source, replaces } in
                column.rows
            {
                let at = figures.iter().position(|figure| figure.name == name).unwrap_or_else(|| {
                    figures.insert(
                        next,
                        Figure { name, symbol, label, unit, source, typical: None, worst: None, replaces },
                    );
                    next
                });
                let working = Some(Working { value, unit, symbol, formula, terms: terms.clone() });
                if is_worst {
                    figures[at].worst = working
                } else {
                    figures[at].typical = working
                }
                next = at + 1;
            }
        }
        figures
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Design, Example};

    #[test]
    fn each_equation_shown_gives_the_figure_beside_it() {
        let extra = [
            "",
            "&duty=40%&esr=20m&ballast=10",
            "&vin_nom=9&l=1u&vf_tc=-3m&cout_derate=0.2",
            "&code=20",
            "&code=0",
            "&vgh_drive=sw",
            "&duty=0",
            "&duty=5%&ta=150",
            "&avdd_load=1m",
        ];
        let designs = Example::all().iter().flat_map(|e| extra.map(|more| format!("{}{more}", e.link)));
        let odd = "chip=TPS61165&vin=12&leds=2s1p&vf=3&rset=10&l=10u".to_string();
        for link in designs.chain([odd]) {
            let (circuit, _) = Design::from_link(&link).repaired();
            for figure in circuit.figures().into_iter().chain(circuit.bias_figures()) {
                for working in figure.typical.iter().chain(&figure.worst) {
                    let shown = formula::evaluate(working.formula, &working.terms);
                    assert!((shown - working.value).abs() <= 1e-9 * shown.abs(), "{} in {link}", figure.name);
                }
            }
        }
    }
}
