//! Order codes that a maker's published scheme builds. A code that is well formed need not be in stock.

use super::codes::CC_RATINGS;
use super::parts::Listing;
use crate::support::eseries;
use crate::support::units::round_digits;

fn built(code: String, maker: &str, series: &str) -> Listing {
    Listing::unlisted(
        code,
        maker,
        &format!("built by the scheme of the {maker} {series} series: check that it is stocked"),
    )
}

/// A value with a letter for its decimal point: `63K4`, `10R`.
fn lettered(value: f64, letter: &str) -> String {
    let digits = round_digits(value, 3).to_string();
    if digits.contains('.') { digits.replace('.', letter) } else { digits + letter }
}

/// Yageo's RC series, and below 1 Ω its RL series, which is no closer than 1 %. Above 1 W it is the 2512 of
/// double power.
pub(crate) fn resistor(ohms: f64, tolerance: f64, watts: f64, case: &str) -> Option<Listing> {
    let series = if ohms < 1.0 { "RL" } else { "RC" };
    let grades = [(0.01, 'F'), (0.005, 'D'), (0.001, 'B')];
    let (_, grade) = grades
        .into_iter()
        .find(|&(within, grade)| within <= tolerance * 1.001 && (grade == 'F' || ohms >= 1.0))?;
    let (scale, letter) =
        [(1e6, "M"), (1e3, "K")].into_iter().find(|&(scale, _)| ohms >= scale).unwrap_or((1.0, "R"));
    let tape = if case == "2512" { 'K' } else { 'R' };
    let reel = if watts > 1.0 { "7W" } else { "07" };
    Some(built(
        format!("{series}{case}{grade}{tape}-{reel}{}L", lettered(ohms / scale, letter)),
        "Yageo",
        series,
    ))
}

/// The lowest rating of Yageo's CC series that withstands a voltage.
pub(crate) fn capacitor_rating(volts: f64) -> Option<f64> {
    CC_RATINGS.iter().map(|&(_, rating)| rating).find(|&rating| rating >= volts)
}

/// Yageo's CC series, within 10 %. Thick parts come on blister tape, and the others on paper.
pub(crate) fn capacitor(farads: f64, rating: f64, case: &str, dielectric: &str) -> Option<Listing> {
    let (volts, _) = CC_RATINGS.iter().find(|&&(_, own)| own == rating)?;
    let zeros = (round_digits(farads * 1e12, 2).log10() + 1e-9).floor() - 1.0;
    let value = format!("{:.0}{zeros}", farads * 1e12 / 10f64.powf(zeros));
    let tape = if ["0402", "0603"].contains(&case) || farads <= 100e-9 { 'R' } else { 'K' };
    let code = format!("CC{case}K{tape}{dielectric}{volts}BB{value}");
    (["X5R", "X7R"].contains(&dielectric) && zeros >= 1.0).then(|| built(code, "Yageo", "CC"))
}

/// The voltages of the 5 W Zeners, from type 5333 on.
const POWER_ZENERS: [f64; 46] = [
    3.3, 3.6, 3.9, 4.3, 4.7, 5.1, 5.6, 6.0, 6.2, 6.8, 7.5, 8.2, 8.7, 9.1, 10.0, 11.0, 12.0, 13.0, 14.0, 15.0,
    16.0, 17.0, 18.0, 19.0, 20.0, 22.0, 24.0, 25.0, 27.0, 28.0, 30.0, 33.0, 36.0, 39.0, 43.0, 47.0, 51.0,
    56.0, 60.0, 62.0, 68.0, 75.0, 82.0, 87.0, 91.0, 100.0,
];

/// Micro Commercial's SMBJ53 series, which has the numbers of JEDEC's 1N53 types.
fn power_zener(volts: f64) -> Option<Listing> {
    let index = POWER_ZENERS.iter().position(|&standard| eseries::is_same(standard, volts))?;
    let part = built(format!("SMBJ{}B-TP", 5333 + index), "Micro Commercial", "SMBJ53");
    let source = part.source + "; it takes 5 W only on copper that keeps its leads cool";
    Some(Listing { footprint: "Diode_SMD:D_SMB".into(), source, ..part })
}

/// Diodes Inc.'s BZT52C series in SOD-123, for more power its SMAZ series in SMA, and up to 5 W one in SMB.
pub(crate) fn zener(volts: f64, watts: f64) -> Option<Listing> {
    let is_e24 = eseries::is_in(eseries::e24_from, volts);
    let value = if volts < 10.0 { format!("{volts:.1}").replace('.', "V") } else { format!("{volts:.0}") };
    let (series, reel, package) = match volts {
        2.4..=51.0 if is_e24 && watts <= 0.37 => ("BZT52C", 7, "SOD-123"),
        5.1..=39.0 if is_e24 && watts <= 1.0 => ("SMAZ", 13, "SMA"),
        _ => return power_zener(volts).filter(|_| watts <= 5.0),
    };
    let footprint = format!("Diode_SMD:D_{package}");
    Some(Listing { footprint, ..built(format!("{series}{value}-{reel}-F"), "Diodes Inc.", series) })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each is a part that its maker lists.
    #[test]
    fn the_codes_are_those_of_real_parts() {
        for (built, real) in [
            (resistor(0.56, 0.01, 0.0, "0603"), "RL0603FR-070R56L"),
            (resistor(63.4e3, 0.01, 0.0, "0603"), "RC0603FR-0763K4L"),
            (resistor(10.0, 0.05, 0.0, "0805"), "RC0805FR-0710RL"),
            (resistor(1e3, 0.01, 0.0, "0603"), "RC0603FR-071KL"),
            (resistor(49.9, 0.01, 1.5, "2512"), "RC2512FK-7W49R9L"),
            (capacitor(1e-6, 25.0, "0603", "X5R"), "CC0603KRX5R8BB105"),
            (capacitor(1e-6, 50.0, "0805", "X7R"), "CC0805KKX7R9BB105"),
            (capacitor(47e-9, 16.0, "0603", "X7R"), "CC0603KRX7R7BB473"),
            (zener(5.1, 0.1), "BZT52C5V1-7-F"),
            (zener(24.0, 0.8), "SMAZ24-13-F"),
            (zener(24.0, 2.0), "SMBJ5359B-TP"),
            (zener(33.0, 5.0), "SMBJ5364B-TP"),
        ] {
            assert_eq!(built.unwrap().name, real);
        }
        assert_eq!(
            [resistor(0.5, 0.001, 0.0, "0805"), zener(26.0, 0.1), zener(24.0, 5.1)],
            [None, None, None]
        );
    }
}
