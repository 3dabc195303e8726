//! Logic as arithmetic on zeros and ones, since ngspice and LTspice spell their logical operators differently.

pub(super) fn all(conditions: &[&str]) -> String {
    conditions.iter().map(|condition| format!("({condition})")).collect::<Vec<_>>().join(" * ")
}

pub(super) fn any(conditions: &[&str]) -> String {
    conditions
        .iter()
        .map(|condition| condition.to_string())
        .reduce(|a, b| format!("max({a}, {b})"))
        .unwrap_or_default()
}

pub(super) fn not(condition: &str) -> String {
    format!("(1 - ({condition}))")
}

/// `then` where the condition holds, and `otherwise` where it does not.
pub(super) fn either(condition: &str, then: &str, otherwise: &str) -> String {
    format!("({condition}) * ({then}) + {} * ({otherwise})", not(condition))
}
