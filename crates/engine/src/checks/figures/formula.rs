//! Formulas written as text (`V_OUT * I_OUT / (V_IN * η)`), set as MathML with or without numbers.

use crate::support::units::Unit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Term {
    pub symbol: &'static str,
    pub value: f64,
    pub unit: Unit,
}

enum Node {
    Atom(&'static str),
    Root(Box<Node>),
    Group(Box<Node>),
    Binary(Box<Node>, char, Box<Node>),
}

/// Operators from the loosest to the tightest.
const LEVELS: [&str; 3] = ["+-", "*/", "^"];

/// Formulas are literals in this crate, and a test evaluates each, so the parser trusts them.
struct Parser(&'static str);

impl Parser {
    fn take(&mut self, among: &str) -> Option<char> {
        self.0 = self.0.trim_start();
        let c = self.0.chars().next().filter(|&c| among.contains(c))?;
        self.0 = &self.0[c.len_utf8()..];
        Some(c)
    }

    fn level(&mut self, level: usize) -> Node {
        let Some(operators) = LEVELS.get(level) else { return self.primary() };
        let mut left = self.level(level + 1);
        while let Some(operator) = self.take(operators) {
            left = Node::Binary(left.into(), operator, self.level(level + 1).into());
        }
        left
    }

    fn primary(&mut self) -> Node {
        match self.take("(√") {
            Some('√') => Node::Root(self.primary().into()),
            Some(_) => {
                let inner = self.level(0);
                self.take(")");
                Node::Group(inner.into())
            }
            None => {
                let (atom, rest) = self.0.split_at(self.0.find([' ', ')', '^']).unwrap_or(self.0.len()));
                self.0 = rest;
                Node::Atom(atom)
            }
        }
    }
}

fn symbol(text: &str) -> String {
    let upright = |name: &str| format!("<mi mathvariant=\"normal\">{name}</mi>");
    match text.split_once('_') {
        Some((base, index)) => format!("<msub>{}{}</msub>", upright(base), upright(index)),
        None if text.parse::<f64>().is_ok() => format!("<mn>{text}</mn>"),
        None => upright(text),
    }
}

impl Node {
    /// Without the parentheses that a fraction bar or a root sign makes needless.
    fn bare(&self, terms: &[Term]) -> String {
        format!("<mrow>{}</mrow>", if let Node::Group(inner) = self { inner } else { self }.mathml(terms))
    }

    fn mathml(&self, terms: &[Term]) -> String {
        let bracketed = |inner: String| format!("<mrow><mo>(</mo>{inner}<mo>)</mo></mrow>");
        match self {
            Node::Atom(atom) => match terms.iter().find(|term| term.symbol == *atom) {
                Some(term) => {
                    let number = format!("<mn>{}</mn>", term.unit.show_short(term.value));
                    if term.value < 0.0 { bracketed(number) } else { number }
                }
                None => symbol(atom),
            },
            Node::Root(inner) => format!("<msqrt>{}</msqrt>", inner.bare(terms)),
            Node::Group(inner) => bracketed(inner.mathml(terms)),
            Node::Binary(a, '/', b) => format!("<mfrac>{}{}</mfrac>", a.bare(terms), b.bare(terms)),
            Node::Binary(a, '^', b) if terms.is_empty() => {
                format!("<msup>{}{}</msup>", a.bare(terms), b.bare(terms))
            }
            Node::Binary(a, '^', b) => format!("<msup>{}{}</msup>", bracketed(a.bare(terms)), b.bare(terms)),
            Node::Binary(a, operator, b) => {
                let sign = match operator {
                    '*' => '×',
                    '-' => '−',
                    other => *other,
                };
                format!("{}<mo>{sign}</mo>{}", a.mathml(terms), b.mathml(terms))
            }
        }
    }

    #[cfg(test)]
    fn value(&self, terms: &[Term]) -> f64 {
        match self {
            Node::Atom(atom) => {
                atom.parse().unwrap_or_else(|_| terms.iter().find(|t| t.symbol == *atom).expect(atom).value)
            }
            Node::Root(inner) => inner.value(terms).sqrt(),
            Node::Group(inner) => inner.value(terms),
            Node::Binary(a, operator, b) => {
                let (a, b) = (a.value(terms), b.value(terms));
                [a + b, a - b, a * b, a / b, a.powf(b)]["+-*/^".find(*operator).unwrap()]
            }
        }
    }
}

/// `left = formula`, or `left = formula with numbers = result` when there are terms.
pub(crate) fn mathml(left: &str, formula: &'static str, terms: &[Term], result: Option<String>) -> String {
    let tree = Parser(formula).level(0);
    let result = result.filter(|_| !matches!(tree, Node::Atom(_)));
    let result = result.map_or_else(String::new, |result| format!("<mo>=</mo><mn>{result}</mn>"));
    format!("<math displaystyle=\"true\">{}<mo>=</mo>{}{result}</math>", symbol(left), tree.mathml(terms))
}

#[cfg(test)]
pub(crate) fn evaluate(formula: &'static str, terms: &[Term]) -> f64 {
    Parser(formula).level(0).value(terms)
}
