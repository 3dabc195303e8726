//! The bill of materials.

mod bias;
mod ordering;
mod placing;
mod substitution;

use crate::catalog::ceramics::voltage_rating;
use crate::catalog::diodes::DiodeKind;
use crate::catalog::parts::{Listing, UNNAMED};
use crate::checks::rules::{Rule, Survey};
use crate::checks::stresses::{Stress, Stressed};
use crate::checks::{conditions, stresses};
use crate::circuit::{Circuit, board, clamp, heat, open_fault, point};
use crate::design::{Corner, Key};
use crate::support::units::Unit::{self, *};
use crate::support::units::round_up;
use ordering::Need;

/// A fuse carries at most this share of its rating for long. Assumed, as is usual.
const FUSE_DERATING: f64 = 0.75;

/// One part, or several alike.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BomLine {
    /// The usual name of the part, or of its group: `L1`, `RB`.
    pub designator: &'static str,
    /// One for each placed part, as on the schematic: `RB1`, `RB2`.
    pub designators: Vec<String>,
    /// In KiCad's library; empty where it is not known.
    pub footprint: String,
    /// The input that sets it.
    pub key: Key,
    /// How many are needed.
    pub quantity: u32,
    /// What kind of part it is.
    pub description: &'static str,
    /// Its value, with the unit.
    pub value: String,
    /// What the part must withstand, at worst case.
    pub rating: String,
    /// The part to order, with its full order code. Its source says how it was found.
    pub part: Option<Listing>,
    /// The conditions of the pass that concern it.
    pub conditions: Vec<String>,
    /// What is ordered, as an assembler's catalogue writes it: `1uF 50V 0805 X7R`.
    pub comment: String,
    need: Need,
}

impl BomLine {
    fn new(
        designator: &'static str,
        key: Key,
        description: &'static str,
        value: String,
        rating: String,
    ) -> Self {
        BomLine {
            designator,
            designators: Vec::new(),
            footprint: String::new(),
            key,
            quantity: 1,
            description,
            value,
            rating,
            part: None,
            conditions: Vec::new(),
            comment: String::new(),
            need: Need::Other,
        }
    }

    fn needing(self, need: Need) -> Self {
        BomLine { need, ..self }
    }

    /// The maker comes first, or a spreadsheet would turn an all-digit part number into 8.85E+11.
    pub fn part_number(&self) -> String {
        self.part
            .as_ref()
            .map_or_else(String::new, |part| format!("{} {}", part.maker, part.name).trim().into())
    }
}

/// The more of a value in normal operation and the worst that start-up or a fault brings.
fn covering(stresses: &[Stress], what: Stressed, normal: f64) -> f64 {
    stresses
        .iter()
        .filter(|stress| stress.what == what)
        .fold(normal, |most, stress| most.max(stress.worst.value))
}

/// A spreadsheet runs a cell that begins like a formula. In some countries it begins a cell at each semicolon.
fn inert(text: &str) -> String {
    let guarded = |cell: &str| {
        let is_formula = cell.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        if is_formula { format!("'{cell}") } else { cell.into() }
    };
    crate::support::text::one_line(text).split(';').map(guarded).collect::<Vec<String>>().join(";")
}

fn listing(c: &Circuit, key: Key) -> Option<Listing> {
    let design = c.design();
    if let Some(number) = design.unlisted(key).filter(|&number| number != UNNAMED) {
        return Some(Listing::unlisted(number.into(), "", "as entered; not in the library"));
    }
    // A diode with other ratings is no longer that part.
    let altered = key == Key::Diode
        && [Key::DiodeVr, Key::DiodeIf, Key::DiodeVf, Key::DiodeKind].iter().any(|&key| design.has(key));
    let listing = design.listed(key).filter(|_| !altered)?;
    Some(match design.part_number(key).filter(|&number| number != listing.name) {
        Some(ordered) => Listing { name: ordered.into(), order: None, ..listing.clone() },
        None => listing.clone(),
    })
}

pub(crate) fn lines(c: &Circuit) -> Vec<BomLine> {
    lines_covering(c, &stresses::of(c))
}

pub(crate) fn lines_covering(c: &Circuit, stresses: &[Stress]) -> Vec<BomLine> {
    if let Some((key, standard)) = substitution::with_a_standard_value(c) {
        let mut lines = if stresses.is_empty() { lines_covering(&standard, &[]) } else { lines(&standard) };
        for line in lines.iter_mut().filter(|line| line.key == key) {
            substitution::mark_as_replaced(line, c.shown(key).unwrap_or_default());
        }
        return lines;
    }
    let (mut lines, conditions) = (parts(c, stresses), conditions::of(c));
    for line in &mut lines {
        let own = conditions.iter().filter(|condition| condition.part() == line.designator);
        line.conditions = own.map(|condition| condition.message.clone()).collect();
    }
    let placed = lines.into_iter().flat_map(|line| placing::as_on_the_board(c, line));
    let mut basket = substitution::Basket::of(c);
    placed.map(|line| ordering::completed(c, &mut basket, line)).collect()
}

/// What a line asks of one rating. Beside a part number it never asks in silence for more than that part has.
fn asked(unit: Unit, [normal, in_fault]: [f64; 2], of_part: Option<f64>) -> String {
    let [least, most] = [normal, in_fault].map(|value| unit.show_at_least(value));
    match of_part {
        Some(rating) if rating < normal => {
            format!("{most} (NOT MET: this part has {})", unit.show_short(rating))
        }
        Some(rating) if rating < round_up(in_fault, 3) => {
            format!(
                "{least} (a fault at worst case brings {most}, past this part's {})",
                unit.show_short(rating)
            )
        }
        _ => most,
    }
}

/// The lines without their conditions, which a drawing does not need.
pub(crate) fn parts(c: &Circuit, stresses: &[Stress]) -> Vec<BomLine> {
    let (chip, worst, survey) = (&c.chip, point::at(c, Corner::Worst), Survey::of(c));
    let with_faults = |what: Stressed, normal: f64| [normal, covering(stresses, what, normal)];
    let peak = with_faults(Stressed::InductorCurrent, survey.highest_peak());
    let held = clamp::lasting_currents(c);
    let diode_peak = peak[0].max(held.peak);
    let open @ [_, v_out] = with_faults(Stressed::CapacitorVoltage, open_fault::output_to_withstand(c));
    let mean @ [_, i_out] = with_faults(Stressed::DiodeCurrent, worst.boost.i_out);
    let fullest @ [_, i_led] = with_faults(Stressed::LedCurrent, board::fullest_string(c, &worst.board));
    let tolerance = Fraction.show_short(c.r_tol);
    let from = |key: Key, line: BomLine| BomLine { part: listing(c, key), ..line };
    let source = if chip.is_custom() { "as entered" } else { chip.datasheet };
    let driver = Listing {
        footprint: c.package().footprint.into(),
        body: c.package().name.into(),
        ..Listing::unlisted(chip.order_code(c.package()), &chip.maker.name, source)
    };
    let r_watts = if chip.sinks().is_some() {
        0.0
    } else {
        2.0 * (i_out * i_out * c.r_set).max(worst.board.v_reg * worst.boost.i_out)
    };
    let r_power = if r_watts > 0.0 { format!(", ≥ {}", Watt.show(r_watts)) } else { String::new() };
    // The default diode is listed only where it covers everything.
    let is_covered = c.diode_vr >= v_out
        && c.diode_if >= i_out
        && c.design().listed_diode(chip).is_some_and(|part| part.safe_peak() >= diode_peak);
    let diode_part = listing(c, Key::Diode).filter(|_| c.design().has(Key::Diode) || is_covered);
    let of_diode = |key: Key| c.number(key).filter(|_| diode_part.is_some());
    let diode_rating = format!(
        "V_R ≥ {}, mean ≥ {}, peak ≥ {}",
        asked(Volt, open, of_diode(Key::DiodeVr)),
        asked(Amp, mean, of_diode(Key::DiodeIf)),
        asked(Amp, [diode_peak; 2], of_diode(Key::DiodeIpk))
    );
    let unnamed = c.design().number(Key::DiodeVr).map_or("Schottky".into(), |volts| Volt.show_short(volts));
    let diode = diode_part.as_ref().map_or(unnamed, |part| part.name.clone());
    let i_sat = asked(Amp, peak, c.i_sat.filter(|_| c.design().has(Key::Inductor)));
    let inductor_rating = format!("I_SAT ≥ {i_sat}, DCR ≤ {}", Ohm.show_short(c.dcr));
    let mut capacitor =
        placing::in_its_case(c, BomLine::capacitor("C2", Key::COut, "Output capacitor", c.c_out, v_out));
    if c.design().has(Key::Capacitor) && !c.is_assumed(Key::COutV) && c.c_out_rating < voltage_rating(v_out) {
        capacitor.rating = format!("≥ {}, X5R or X7R", asked(Volt, open, Some(c.c_out_rating)));
    }
    let led = BomLine::new(
        "LED",
        Key::Leds,
        "LED",
        format!("{} at {}", Volt.show(c.vf), Amp.show(c.i_full)),
        format!("≥ {}", asked(Amp, fullest, c.led_rating)),
    );
    let mut lines = vec![
        BomLine {
            part: Some(driver),
            ..BomLine::new("U1", Key::Chip, "LED driver", chip.part_number().into(), c.package().name.into())
        },
        from(Key::Inductor, BomLine::new("L1", Key::L, "Inductor", Henry.show_short(c.l), inductor_rating))
            .needing(Need::Inductor {
                henries: c.l,
                i_sat: peak[1],
                i_rms: worst.equations.i_rms().max(held.inductor_rms),
                dcr: c.dcr,
            }),
        BomLine {
            part: diode_part,
            need: Need::Diode {
                volts: v_out.max(c.design().number(Key::DiodeVr).unwrap_or(0.0)),
                mean: i_out,
                peak: diode_peak,
            },
            ..BomLine::new(
                "D1",
                Key::Diode,
                c.diode_kind.map_or("Diode", DiodeKind::description),
                diode,
                diode_rating,
            )
        },
        BomLine::capacitor("C1", Key::CIn, "Input capacitor", c.c_in, 1.25 * c.vin_max),
        from(Key::Capacitor, capacitor),
    ];
    lines.retain(|line| line.key.input().applies_to(chip));
    lines.extend(
        chip.has_comp_pin()
            .then(|| BomLine::capacitor("C3", Key::CComp, "Compensation capacitor", c.c_comp, 3.0)),
    );
    lines.push(BomLine::resistor(
        "R1",
        Key::resistor_of(chip),
        "Current-setting resistor",
        [c.r_set, r_watts, c.r_tol],
        format!("{tolerance}{r_power}"),
    ));
    if c.ballast > 0.0 {
        let watts = 2.0 * i_led.powi(2) * c.ballast;
        lines.push(BomLine {
            quantity: c.strings,
            ..BomLine::resistor(
                "RB",
                Key::Ballast,
                "Ballast resistor",
                [c.ballast, watts, 0.01],
                format!("≥ {}", Watt.show(watts)),
            )
        });
    }
    lines.push(match c.shown(Key::PanelV) {
        Some(volts) => {
            let pins = c.strings + 1;
            let rating = format!(
                "≥ {}, ≥ {}; the panel takes {volts} at {}",
                Volt.show_at_least(v_out),
                Amp.show_at_least(i_out),
                Amp.show(c.i_full * f64::from(c.strings))
            );
            BomLine::new("LED", Key::PanelV, "Connector to the panel", format!("{pins} pins"), rating)
        }
        None => from(Key::Led, BomLine { quantity: c.series * c.strings, ..led }),
    });
    if let Some(zener) = c.clamp {
        let watts = covering(stresses, Stressed::ClampPower, clamp::highest_power(c));
        let power = if watts > 1e-3 { format!(", ≥ {}", Watt.show_at_least(watts)) } else { String::new() };
        lines.push(
            BomLine::new(
                "DZ1",
                Key::ClampV,
                "Zener diode",
                Volt.show_short(zener.volts),
                format!("5 %{power}"),
            )
            .needing(Need::Zener {
                volts: zener.volts,
                watts: watts.max(c.design().number(Key::ClampPower).unwrap_or(0.0)),
            }),
        );
    }
    if c.has_disconnect {
        let rating = format!(
            "≥ {}, ≥ {}; open while the chip is shut down",
            Volt.show_at_least(v_out),
            Amp.show_at_least(i_out)
        );
        lines.push(BomLine::new(
            "Q1",
            Key::Disconnect,
            "Switch in series with the LEDs",
            "P-FET".into(),
            rating,
        ));
    }
    if chip.needs_fuse() {
        let input = survey.worst(Rule::PeakCurrent).map_or(0.0, |at| heat::input_current(c, at.point));
        let rating =
            format!("≥ {}, ≥ {}, fast", Amp.show_at_least(input / FUSE_DERATING), Volt.show_short(c.vin_max));
        lines.push(BomLine::new("F1", Key::Vin, "Input fuse, for a shorted output", "Fuse".into(), rating));
    }
    lines.extend(bias::lines(c, stresses, c.r_tol));
    placing::place(c, &mut lines);
    lines
}

pub(crate) fn csv(c: &Circuit) -> String {
    let name = c.design().spelling(Key::Name).unwrap_or_default();
    let header = [
        "Designator",
        "Quantity",
        "Description",
        "Value",
        "Required rating",
        "Part number",
        "Design",
        "Manufacturer",
        "MPN",
        "Footprint",
        "Passes if",
        "Comment",
        "MPN source",
    ]
    .map(String::from);
    let row = |line: &BomLine| {
        [
            line.designators.join(",").as_str(),
            &line.quantity.to_string(),
            line.description,
            &line.value,
            &line.rating,
            &line.part_number(),
            &name,
            line.part.as_ref().map_or("", |part| &part.maker),
            line.part.as_ref().map_or("", |part| &part.name),
            line.part
                .as_ref()
                .filter(|_| line.footprint.is_empty())
                .map_or(&line.footprint, |part| &part.body),
            &line.conditions.join("; "),
            &line.comment,
            line.part
                .as_ref()
                .map_or("none is known: choose a part by the required rating", |part| &part.source),
        ]
        .map(inert)
    };
    let mut writer =
        csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::from("\u{feff}"));
    for record in [header].into_iter().chain(lines(c).iter().map(row)) {
        writer.write_record(record).expect("equal rows can be written to memory");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}
