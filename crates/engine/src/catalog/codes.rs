//! What a part number states by a maker's standard code, for parts that are not in the library.

use super::ceramics::CASE_NAMES;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct InductorCode {
    pub l: Option<f64>,
    pub tolerance: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CeramicCode {
    pub case: Option<&'static str>,
    pub dielectric: Option<&'static str>,
    pub rating: Option<f64>,
    pub c: Option<f64>,
    pub tolerance: Option<f64>,
}

const TOLERANCES: &[(&str, f64)] = &[("J", 0.05), ("K", 0.1), ("M", 0.2), ("N", 0.3)];
/// The digit of each rating in Yageo's CC series, from the lowest.
pub(super) const CC_RATINGS: &[(&str, f64)] =
    &[("5", 6.3), ("6", 10.0), ("7", 16.0), ("8", 25.0), ("9", 50.0), ("0", 100.0)];
/// The two characters of the JIS voltage code, and Murata's own for 35 V.
const VOLTAGES: &[(&str, f64)] = &[
    ("0J", 6.3),
    ("1A", 10.0),
    ("1C", 16.0),
    ("1E", 25.0),
    ("1V", 35.0),
    ("YA", 35.0),
    ("1H", 50.0),
    ("1J", 63.0),
    ("2A", 100.0),
];

fn look_up<T: Copy>(table: &[(&str, T)], code: Option<&str>) -> Option<T> {
    table.iter().find(|(known, _)| Some(*known) == code).map(|(_, value)| *value)
}

/// Two digits and a power of ten, in units of `10^unit`.
fn three_digits(code: Option<&str>, unit: i32) -> Option<f64> {
    let code = code.filter(|code| code.bytes().all(|byte| byte.is_ascii_digit()))?;
    format!("{}e{}", code.get(..2)?, code.get(2..)?.parse::<i32>().ok()? + unit).parse().ok()
}

/// Reads `100M` (10 µH, 20 %), `4R7N` and Coilcraft's `103M`, where no other digit comes before them.
pub fn inductor(number: &str) -> InductorCode {
    let number = number.to_ascii_uppercase();
    let at = |start: usize| {
        let (value, tolerance) =
            (number.get(start..start + 3)?, look_up(TOLERANCES, number.get(start + 3..start + 4))?);
        if number.as_bytes()[start - 1].is_ascii_digit() {
            return None;
        }
        let l = match value.as_bytes() {
            [whole @ b'0'..=b'9', b'R', tenths @ b'0'..=b'9'] => {
                three_digits(Some(&format!("{}{}0", *whole as char, *tenths as char)), -7)
            }
            [_, _, b'0'] => three_digits(Some(value), -6),
            // In microhenries these would be far too large for a backlight, so they count nanohenries.
            [_, _, b'2' | b'3'] => three_digits(Some(value), -9),
            // A 1 is ambiguous between the two, and is not read.
            _ => None,
        };
        Some(InductorCode { l: Some(l?), tolerance: Some(tolerance) })
    };
    (1..number.len()).rev().find_map(at).unwrap_or_default()
}

/// Reads the numbers of Murata's GRM, GRT and GCM, Yageo's CC, TDK's C and Samsung's CL series.
pub fn ceramic(number: &str) -> CeramicCode {
    let number = number.to_ascii_uppercase().replace(['-', ' '], "");
    let part = |from: usize, length: usize| number.get(from..from + length);
    let case = |codes: [&str; 5], code| {
        codes.iter().position(|known| Some(*known) == code).map(|size| CASE_NAMES[size])
    };
    let spelled = |code| super::ceramics::DIELECTRICS.into_iter().find(|known| Some(*known) == code);
    let farads = |from: usize| three_digits(part(from, 3), -12);
    let tolerance = |from: usize| look_up(TOLERANCES, part(from, 1));
    let code = if matches!(part(0, 3), Some("GRM" | "GRT" | "GCM")) {
        CeramicCode {
            case: case(["15", "18", "21", "31", "32"], part(3, 2)),
            dielectric: look_up(
                &[("R6", "X5R"), ("R7", "X7R"), ("C8", "X6S"), ("C7", "X7S"), ("5C", "C0G"), ("F5", "Y5V")],
                part(6, 2),
            ),
            rating: look_up(VOLTAGES, part(8, 2)),
            c: farads(10),
            tolerance: tolerance(13),
        }
    } else if part(0, 2) == Some("CC") {
        CeramicCode {
            case: case(CASE_NAMES, part(2, 4)),
            tolerance: tolerance(6),
            dielectric: spelled(part(8, 3)),
            rating: look_up(CC_RATINGS, part(11, 1)),
            c: farads(14),
        }
    } else if part(0, 2) == Some("CL") {
        CeramicCode {
            case: case(["05", "10", "21", "31", "32"], part(2, 2)),
            dielectric: look_up(&[("A", "X5R"), ("B", "X7R"), ("C", "C0G"), ("F", "Y5V")], part(4, 1)),
            c: farads(5),
            tolerance: tolerance(8),
            rating: look_up(
                &[("Q", 6.3), ("P", 10.0), ("O", 16.0), ("A", 25.0), ("L", 35.0), ("B", 50.0), ("C", 100.0)],
                part(9, 1),
            ),
        }
    } else {
        CeramicCode {
            case: case(["C1005", "C1608", "C2012", "C3216", "C3225"], part(0, 5)),
            dielectric: spelled(part(5, 3)),
            rating: look_up(VOLTAGES, part(8, 2)),
            c: farads(10),
            tolerance: tolerance(13),
        }
    };
    // A number that only begins like one of these states nothing.
    if code.case.is_some() && code.c.is_some() { code } else { CeramicCode::default() }
}

/// The voltage in a Zener's number, where it is spelled out: `BZX84C24`, `BZT52-C5V1`, `MM3Z24VT1G`.
pub fn zener(number: &str) -> Option<f64> {
    let number = number.to_ascii_uppercase();
    let by_series =
        ["MM3Z", "MM5Z", "MM1Z", "ZMM", "UDZS"].iter().find_map(|series| number.strip_prefix(series));
    let by_grade =
        || number.get(4..).filter(|_| number.starts_with("BZ"))?.split_once(['B', 'C']).map(|parts| parts.1);
    let rest = by_series.or_else(by_grade)?;
    let whole = rest.bytes().take_while(u8::is_ascii_digit).count();
    let tenths = rest[whole..]
        .strip_prefix(['V', '.'])
        .and_then(|after| after.get(..1))
        .filter(|digit| digit.parse::<u8>().is_ok());
    format!(
        "{}.{}",
        rest.get(..whole).filter(|digits| (1..=2).contains(&digits.len()))?,
        tenths.unwrap_or("0")
    )
    .parse()
    .ok()
}
