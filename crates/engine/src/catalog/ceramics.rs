//! Ceramic capacitors that are not in the library: their cases, and what DC bias leaves of them.

pub const CASE_NAMES: [&str; 5] = ["0402", "0603", "0805", "1206", "1210"];
pub const DIELECTRICS: [&str; 8] = ["X5R", "X6S", "X7R", "X7S", "X7T", "C0G", "Y5V", "Z5U"];

/// V_th of a 1 µF, 50 V part in each case. From Würth's models and Murata's curves; the 0402's is assumed.
const V_TH: [f64; 5] = [3.0, 6.0, 25.0, 31.5, 38.6];

/// An assumed V_th for `C/C_0 = 0.1 + 0.9 / cosh(V/V_th)`.
pub fn assumed_v_th(capacitance: f64, rating: f64, case: Option<&str>) -> f64 {
    let microfarads = (capacitance / 1e-6).max(1.0);
    let Some(size) = CASE_NAMES.iter().position(|name| Some(*name) == case) else {
        // Between Würth's 1 µF 0805 and its 4.7 µF 1206, and in proportion to the rating.
        let position = microfarads.min(4.7).ln() / 4.7f64.ln();
        return 24.99 * (11.16f64 / 24.99).powf(position) * rating / 50.0;
    };
    // More capacitance in the same case takes thinner layers. The two smallest cases have no room for
    // thicker ones, whatever their rating.
    let by_rating = if size < 2 { 1.0 } else { (rating / 50.0).min(1.0) };
    V_TH[size] * by_rating / microfarads.sqrt()
}

/// The lowest usual rating that withstands `voltage`.
pub(crate) fn voltage_rating(voltage: f64) -> f64 {
    [6.3, 10.0, 16.0, 25.0, 35.0, 50.0].into_iter().find(|&rating| rating >= voltage).unwrap_or(100.0)
}
