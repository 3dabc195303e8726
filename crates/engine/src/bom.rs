//! The bill of materials.

use crate::board::Corner;
use crate::circuit::Circuit;
use crate::design::Key;
use crate::parts::{LIBRARY, Listing};
use crate::rules::{Survey, voltage_rating};
use crate::units::Unit::*;

/// One part, or several alike.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BomLine {
    pub designator: &'static str,
    /// The input that sets it.
    pub key: Key,
    pub quantity: u32,
    pub description: &'static str,
    pub value: String,
    /// What the part must withstand, at worst case.
    pub rating: String,
    /// The library entry, where one was picked.
    pub part: Option<Listing>,
}

impl BomLine {
    fn new(
        designator: &'static str,
        key: Key,
        description: &'static str,
        value: String,
        rating: String,
    ) -> Self {
        BomLine { designator, key, quantity: 1, description, value, rating, part: None }
    }

    /// The maker comes first, or a spreadsheet would turn an all-digit part number into 8.85E+11.
    pub fn part_number(&self) -> String {
        self.part.as_ref().map_or_else(String::new, |part| format!("{} {}", part.maker, part.name))
    }
}

fn ceramic(voltage: f64) -> String {
    format!("≥ {}, X5R or X7R", Volt.show_short(voltage_rating(voltage)))
}

/// A spreadsheet runs a cell that begins like a formula.
fn inert(text: &str) -> String {
    let text = crate::text::one_line(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}

impl Circuit {
    fn listing(&self, key: Key) -> Option<Listing> {
        let name = self.shown(key)?;
        let library = &*LIBRARY;
        let mut all = (library.inductors.iter().map(|p| &p.listing))
            .chain(library.diodes.iter().map(|p| &p.listing))
            .chain(library.capacitors.iter().map(|p| &p.listing))
            .chain(library.leds.iter().map(|p| &p.listing));
        // A diode with other ratings is no longer that part.
        let altered = key == Key::Diode
            && [Key::DiodeVr, Key::DiodeIf, Key::DiodeVf].iter().any(|&key| self.design().has(key));
        all.find(|listing| listing.name == name && !altered).cloned()
    }

    pub fn bom(&self) -> Vec<BomLine> {
        let (chip, worst) = (self.chip, self.solve(self.board(Corner::Worst)));
        let peak = Amp.show(Survey::of(self).highest_peak());
        let (v_ovp, tolerance) = (Volt.show_short(chip.v_ovp.high()), Fraction.show_short(self.r_tol));
        let from = |key: Key, line: BomLine| BomLine { part: self.listing(key), ..line };
        let driver = Listing {
            name: chip.name.into(),
            maker: "Texas Instruments".into(),
            source: chip.datasheet.into(),
        };
        let r_power = if chip.sinks().is_some() {
            String::new()
        } else {
            format!(", ≥ {}", Watt.show(2.0 * worst.board.v_reg * worst.boost.i_out))
        };
        let diode = self.listing(Key::Diode).map_or_else(|| Volt.show_short(self.diode_vr), |part| part.name);
        let diode_rating = format!("V_R ≥ {v_ovp}, mean ≥ {}, peak ≥ {peak}", Amp.show(worst.boost.i_out));
        let inductor_rating = format!("I_SAT ≥ {peak}, DCR ≤ {}", Ohm.show_short(self.dcr));
        let led = BomLine::new(
            "LED",
            Key::Leds,
            "White LED",
            format!("{} at {}", Volt.show(self.vf), Amp.show(self.i_full)),
            format!("≥ {}", Amp.show(worst.board.i_led)),
        );
        let mut lines = vec![
            BomLine {
                part: Some(driver),
                ..BomLine::new("U1", Key::Chip, "LED driver", chip.name.into(), self.package().name.into())
            },
            from(
                Key::Inductor,
                BomLine::new("L1", Key::L, "Inductor", Henry.show_short(self.l), inductor_rating),
            ),
            from(Key::Diode, BomLine::new("D1", Key::Diode, "Schottky diode", diode, diode_rating)),
            BomLine::new("C1", Key::Vin, "Input capacitor", "≥ 1 µF".into(), ceramic(1.25 * self.vin_max)),
            from(
                Key::Capacitor,
                BomLine::new(
                    "C2",
                    Key::COut,
                    "Output capacitor",
                    Farad.show_short(self.c_out),
                    ceramic(chip.v_ovp.high()),
                ),
            ),
        ];
        lines.extend(chip.has_comp_pin().then(|| {
            BomLine::new(
                "C3",
                Key::CComp,
                "Compensation capacitor",
                Farad.show_short(self.c_comp),
                ceramic(3.0),
            )
        }));
        lines.push(BomLine::new(
            "R1",
            Key::resistor_of(chip),
            "Current-setting resistor",
            Ohm.show_short(self.r_set),
            format!("{tolerance}{r_power}"),
        ));
        if self.ballast > 0.0 {
            let power = format!("≥ {}", Watt.show(2.0 * worst.board.i_led.powi(2) * self.ballast));
            lines.push(BomLine {
                quantity: self.strings,
                ..BomLine::new("RB", Key::Ballast, "Ballast resistor", Ohm.show_short(self.ballast), power)
            });
        }
        lines.push(from(Key::Led, BomLine { quantity: self.series * self.strings, ..led }));
        lines.extend(self.bias_bom(&tolerance));
        lines
    }

    fn bias_bom(&self, tolerance: &str) -> Vec<BomLine> {
        let Some(b) = &self.bias else { return Vec::new() };
        let (boost, v_ovp) = (b.boost(Corner::Worst), b.spec().v_ovp.max);
        let peak = Amp.show(b.highest_peak());
        let capacitor = |designator, key, description, c: f64, voltage: f64| {
            BomLine::new(designator, key, description, Farad.show_short(c), ceramic(voltage))
        };
        let resistor = |designator, key, description, r: f64| {
            BomLine::new(designator, key, description, Ohm.show_short(r), tolerance.into())
        };
        let diode_rating =
            format!("V_R ≥ {}, mean ≥ {}, peak ≥ {peak}", Volt.show_short(v_ovp), Amp.show(boost.i_out));
        let pump_diodes = BomLine::new(
            "DP",
            Key::VghStages,
            "Pump diode",
            "Schottky".into(),
            format!("V_R ≥ {}", Volt.show_short(v_ovp)),
        );
        let mut lines = vec![
            BomLine::new("L2", Key::AvddL, "AVDD inductor", Henry.show_short(b.l), format!("I_SAT ≥ {peak}")),
            BomLine::new("D2", Key::AvddLoad, "AVDD diode", "Schottky".into(), diode_rating),
            capacitor("C4", Key::BiasVin, "VIN capacitor", 1e-6, 1.25 * b.vin.1),
            capacitor("C5", Key::AvddCOut, "AVDD capacitor, under bias", b.c_out, v_ovp),
            capacitor("C6", Key::CDpm, "Gate-shaping delay", b.c_dpm, b.vin.1),
            BomLine {
                quantity: b.pumps[0].stages,
                ..capacitor("C7", Key::PumpCOut, "VGH reservoir", b.c_pump, 1.25 * b.vgh.max)
            },
            BomLine {
                quantity: b.pumps[1].stages,
                ..capacitor("C8", Key::PumpCOut, "VGL reservoir", b.c_pump, -1.25 * b.vgl.min)
            },
            capacitor("C9", Key::Vcom, "SUP bypass", 1e-6, v_ovp),
            BomLine {
                quantity: b.pumps[0].stages,
                ..capacitor("CP1", Key::VghStages, "VGH flying capacitor", b.c_fly, 1.25 * b.vgh.max)
            },
            BomLine {
                quantity: b.pumps[1].stages,
                ..capacitor("CP2", Key::VglStages, "VGL flying capacitor", b.c_fly, boost.v_out - b.vgl.min)
            },
            BomLine { quantity: 2 * (b.pumps[0].stages + b.pumps[1].stages), ..pump_diodes },
        ];
        let dividers = [
            (&b.avdd, Key::Avdd, "AVDD divider"),
            (&b.vgl, Key::Vgl, "VGL divider"),
            (&b.vgh, Key::Vgh, "VGH divider"),
            (&b.reset, Key::Reset, "Reset divider"),
        ];
        for (divider, key, description) in dividers {
            lines.extend(
                divider
                    .designators
                    .into_iter()
                    .zip([divider.r_high, divider.r_low])
                    .map(|(name, r)| resistor(name, key, description, r)),
            );
        }
        lines.extend([
            resistor("R10", Key::RXao, "XAO pull-up", b.r_xao),
            resistor("R11", Key::RRe, "Gate-shaping resistor", b.r_re),
        ]);
        lines
    }

    /// The bill of materials as CSV. The byte-order mark makes spreadsheets read it as UTF-8.
    pub fn bom_csv(&self) -> String {
        let name = self.design().spelling(Key::Name).unwrap_or_default();
        let header =
            ["Designator", "Quantity", "Description", "Value", "Required rating", "Part number", "Design"]
                .map(String::from);
        let row = |line: &BomLine| {
            [
                line.designator,
                &line.quantity.to_string(),
                line.description,
                &line.value,
                &line.rating,
                &line.part_number(),
                &name,
            ]
            .map(inert)
        };
        let mut writer =
            csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::from("\u{feff}"));
        for record in [header].into_iter().chain(self.bom().iter().map(row)) {
            writer.write_record(record).expect("equal rows can be written to memory");
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }
}
