//! A chip's table as rows, for the page, the report and the manual.

use super::*;
use crate::support::text::counted;
use crate::support::units::Unit::{self, *};

/// One row of a chip's table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// What the value is called.
    pub name: String,
    /// The unit of the three columns.
    pub unit: Unit,
    /// The lower limit, where one is known.
    pub min: Option<f64>,
    /// The typical value, where one is known.
    pub typical: Option<f64>,
    /// The upper limit, where one is known.
    pub max: Option<f64>,
    /// How far it can be trusted.
    pub basis: Basis,
    /// The datasheet's section, the data that it was fitted to, or the reason for assuming it.
    pub source: String,
    /// Whether it belongs to the bias supplies, and not to the backlight.
    pub is_bias: bool,
}

impl Parameter {
    /// Minimum, typical and maximum as text; blank where none is known.
    #[doc(hidden)]
    pub fn columns(&self) -> [String; 3] {
        [self.min, self.typical, self.max]
            .map(|value| value.map(|v| self.unit.show_short(v)).unwrap_or_default())
    }
}

struct Table<'a> {
    chip: &'a Chip,
    rows: Vec<Parameter>,
}

impl Table<'_> {
    fn add(&mut self, name: &str, unit: Unit, spec: impl Into<Option<Spec>>) {
        let Some(spec) = spec.into() else { return };
        let columns = [spec.min, spec.typ, spec.max];
        let partly = match spec.origin {
            Origin::Entered(given) => Some((given, "not entered", "a usual spread")),
            Origin::Partly(_, stated, reason) => Some((stated, "not published", reason)),
            _ => None,
        };
        if let Some((given, lack, reason)) = partly
            && (0..3).any(|column| !given[column] && !columns[column].is_nan())
        {
            let only = |wanted: bool| {
                [0, 1, 2].map(|column| if given[column] == wanted { columns[column] } else { BLANK })
            };
            let ([min, typ, max], [least, usual, most]) = (only(true), only(false));
            self.push(name, unit, Spec { min, typ, max, ..spec });
            return self.push(
                &format!("{name}, {lack}"),
                unit,
                Spec { min: least, typ: usual, max: most, origin: Origin::Assumed(reason) },
            );
        }
        let has_limits = !spec.min.is_nan() || !spec.max.is_nan();
        if has_limits && !spec.typ.is_nan() && spec.basis() != Basis::Published && !self.chip.is_custom() {
            // Limits always come from the electrical table, even around a value that does not.
            self.add(name, unit, Spec::new(Section::Electrical, spec.min, BLANK, spec.max));
            return self.add(&format!("{name}, typical"), unit, Spec { min: BLANK, max: BLANK, ..spec });
        }
        self.push(name, unit, spec);
    }

    fn push(&mut self, name: &str, unit: Unit, spec: Spec) {
        if [spec.min, spec.typ, spec.max].iter().all(|value| value.is_nan()) {
            return;
        }
        let known = |value: f64| Some(value).filter(|v| !v.is_nan());
        self.rows.push(Parameter {
            name: name.into(),
            unit,
            min: known(spec.min),
            typical: known(spec.typ),
            max: known(spec.max),
            basis: spec.basis(),
            source: self.chip.source(&spec),
            is_bias: false,
        });
    }

    fn converter(&mut self, chip: &Chip) {
        self.add("Input voltage", Volt, chip.vin);
        self.add("UVLO, falling", Volt, chip.uvlo);
        self.add("UVLO hysteresis", Volt, chip.uvlo_hysteresis);
        self.add("UVLO, rising", Volt, chip.uvlo_rising);
        self.add("Quiescent current I_Q", Amp, chip.i_q);
        self.add("Gate capacitance", Farad, chip.c_gate);
        self.add("Switching frequency f_S", Hertz, chip.f_sw);
        if let Some(light) = chip.fixed_off_time {
            self.add("Reference below which the period grows", Volt, light.v_nominal);
            self.add("Reference at which it is longest", Volt, light.v_longest);
            self.add("Longest period", Second, light.t_longest);
        }
        self.add("Highest duty D_max", Fraction, chip.d_max);
        self.add("Shortest on-time", Second, chip.t_on_min);
        self.add("Switch resistance R_DS", Ohm, chip.r_ds);
        self.add("R_DS with 3 V in", Ohm, chip.r_ds_3v);
        self.add("Input at which R_DS holds", Volt, chip.gate_drive.map(|gate| gate.vin));
        self.add("Gate threshold", Volt, chip.gate_drive.map(|gate| gate.v_threshold));
        self.add("Switch's drop at no current", Volt, chip.bipolar.map(|bipolar| bipolar.v_knee));
        self.add("Switch current over base current", Plain, chip.bipolar.map(|bipolar| bipolar.beta));
        if let Some(diode) = chip.diode {
            self.add("Drop of its own diode", Volt, diode.v_f);
            self.add("Current at which that holds", Amp, diode.at);
            self.add("The diode's resistance", Ohm, diode.r_s);
            self.add("The diode's capacitance at 0 V", Farad, diode.c_j0);
        }
        self.add("Current limit I_LIM", Amp, chip.i_lim);
        for &(celsius, amps) in &chip.i_lim_when_hot {
            let spec = Spec::new(Section::Foldback, amps, BLANK, BLANK);
            self.add(&format!("I_LIM at {}", Celsius.show_short(celsius)), Amp, spec);
        }
        self.add("Duty from which I_LIM falls", Fraction, chip.i_lim_by_duty.map(|by| by.from));
        self.add(
            "Share that it loses for each unit of duty",
            Plain,
            chip.i_lim_by_duty.map(|by| by.per_duty),
        );
        self.add("Current limit at start-up", Amp, chip.start_limit.map(|limit| limit.current));
        self.add("Length of that limit", Second, chip.start_limit.map(|limit| limit.time));
        self.add("Delay of that limit", Second, chip.start_limit.and_then(|limit| limit.t_delay));
        self.add("Start delay", Second, chip.t_start);
        self.add("OVP threshold V_OVP", Volt, chip.v_ovp);
        self.add("Recommended output", Volt, chip.v_out);
        self.add("Absolute maximum of SW", Volt, chip.v_sw_abs_max);
        if let Protection::OpenLed { v_fb, .. } = chip.protection {
            self.add("FB below which the LEDs count as open", Volt, v_fb);
        }
        if let Some(&Overvoltage { action, promised_from, .. }) = chip.overvoltage() {
            self.add("Input from which OVP is promised", Volt, promised_from);
            if let OvpAction::Clamp { leak, creep } = action {
                self.add("Leakage of the output near the threshold", Amp, leak);
                self.add(
                    "Time between pulses above the threshold",
                    Second,
                    creep.map(|creep| creep.interval),
                );
                self.add("Output with the LEDs open", Volt, creep.map(|creep| creep.settles));
            }
        }
        if let Protection::OutputClamp(clamp) = &chip.protection {
            self.add("Overcurrent time to latch", Second, clamp.t_overcurrent);
            self.add("Short circuit, output below input by", Volt, clamp.v_short);
            self.add("Short-circuit blanking at start-up", Second, clamp.t_short_blanking);
        }
        self.add("Inductor", Henry, chip.l);
        self.add("Output capacitor", Farad, chip.c_out);
        self.add("Input capacitor", Farad, chip.c_in);
        self.add("Ambient temperature", Celsius, chip.t_a);
        self.add("Junction temperature", Celsius, chip.t_j);
        self.add("Thermal shutdown", Celsius, chip.t_shutdown);
        self.add("Thermal hysteresis", Celsius, chip.t_hysteresis);
        for package in &chip.packages {
            self.add(&format!("θ_JA, {}", package.name), CelsiusPerWatt, package.theta_ja);
        }
    }

    fn regulation(&mut self, chip: &Chip) {
        self.add("Regulation voltage V_REG", Volt, chip.v_reg);
        let sinks = match &chip.regulation {
            Regulation::Sinks(sinks) => sinks,
            &Regulation::Sense { soft_start, v_fb_abs_max } => {
                self.add("Absolute maximum of FB", Volt, v_fb_abs_max);
                return match soft_start {
                    SoftStart::Steps { count, t_step } => {
                        self.add(&format!("Each of {count} soft-start steps"), Second, t_step)
                    }
                    SoftStart::Limit { count, time } => self.add(
                        &format!("Soft start, with I_LIM in {}", counted(count, "step")),
                        Second,
                        time,
                    ),
                    SoftStart::Held(time) => self.add("Reference held at its floor for", Second, time),
                };
            }
        };
        self.add("ISET voltage V_ISET", Volt, sinks.v_iset);
        self.add("Current multiplier K_ISET", Plain, sinks.k_iset);
        self.add("Current accuracy", Fraction, sinks.accuracy);
        self.add("Matching between strings", Fraction, sinks.matching);
        self.add("Current that a sink can pass", Amp, sinks.i_max);
        self.add("Advised sink current", Amp, sinks.i_advised);
        self.add("IFB OVP threshold", Volt, sinks.v_ovp);
        self.add("Absolute maximum of IFB", Volt, sinks.v_abs_max);
        self.add("IFB clamp with the sink off", Volt, sinks.v_clamp);
        self.add("Sink knee voltage", Volt, sinks.v_knee);
        if let Some(pfm) = sinks.pfm {
            self.add("PFM peak current", Amp, pfm.i_peak);
            self.add("PFM stop level above V_REG", Volt, pfm.v_stop);
            self.add("PFM hysteresis", Volt, pfm.v_hysteresis);
        }
        if let Some(dial) = sinks.dial {
            self.add("Dial-down threshold", Volt, dial.v_down);
            self.add("Output step", Volt, dial.v_step);
            self.add("Time between steps", Second, dial.t_step);
            self.add("Lowest output voltage", Volt, dial.v_out_min);
            self.add("Lowest duty D_min", Fraction, dial.d_min);
        }
    }

    fn dimming(&mut self, dimming: &Dimming) {
        self.add("PWM frequency", Hertz, dimming.frequency);
        for &(frequency, duty) in &dimming.lowest_duty {
            let name = match dimming.lowest_duty[..] {
                [_] => "Lowest PWM duty".into(),
                _ => format!("Lowest PWM duty at {}", Hertz.show_short(frequency)),
            };
            self.add(&name, Fraction, Spec::new(dimming.lowest_duty_section, duty, BLANK, BLANK));
        }
        self.add("Enable low to shut down", Second, dimming.t_enable_off);
        self.add("Pause before a restart", Second, dimming.t_restart);
        self.add("Logic levels: low below, high above", Volt, dimming.logic);
        let above = if dimming.logic_rating_is_above_supply { ", above the supply" } else { "" };
        self.add(&format!("Logic pins' absolute maximum{above}"), Volt, dimming.logic_rating);
        self.add("Logic pins' pull-down", Ohm, dimming.pull_down);
        match dimming.kind {
            DimmingKind::DutyDetector { tau, t_pwm_off } => {
                self.add("PWM low to shut down", Second, t_pwm_off);
                self.add("Dimming filter time constant", Second, tau);
            }
            DimmingKind::FilteredReference { tau, ref low_settings, floor } => {
                self.add("Floor of the reference", Volt, floor);
                self.add("Reference filter time constant", Second, tau);
                self.add(
                    "Low time that stays out of EasyScale",
                    Second,
                    dimming.easyscale.and_then(|easyscale| easyscale.t_pwm_low_max),
                );
                low_settings.iter().for_each(|&spec| self.add("V_REG at a lower setting", Volt, spec));
            }
            DimmingKind::Chopped | DimmingKind::ChoppedConverter => {}
        }
    }

    fn control(&mut self, rail: &str, control: &Control) {
        let mut add =
            |name: &str, unit: Unit, spec: Option<Spec>| self.add(&format!("{rail}{name}"), unit, spec);
        add("Error amplifier g_m", Siemens, Some(control.gm));
        add("Error amplifier resistance", Ohm, Some(control.r_out));
        add("COMP source current", Amp, Some(control.i_source));
        add("COMP sink current", Amp, Some(control.i_sink));
        add("C_COMP", Farad, Some(control.c_comp));
        add("R_COMP", Ohm, control.r_comp);
        add("Current-sense gain", AmpPerVolt, Some(control.gain));
        add("Slope compensation", AmpPerSecond, Some(control.slope));
        add("COMP at zero current", Volt, Some(control.v_zero));
        add("COMP low clamp", Volt, Some(control.v_low));
        add("COMP high clamp", Volt, Some(control.v_high));
    }

    fn bias(&mut self, bias: &BiasSupplies) {
        for (name, unit, spec) in [
            ("Bias input VIN", Volt, bias.vin),
            ("VIN UVLO, falling", Volt, bias.uvlo_falling),
            ("VIN UVLO, rising", Volt, bias.uvlo_rising),
            ("VIN quiescent current", Amp, bias.i_q),
            ("SUP quiescent current", Amp, bias.i_sup),
            ("Divider current", Amp, bias.i_divider),
            ("Feedback bias current", Amp, bias.i_fb),
            ("AVDD", Volt, bias.avdd),
            ("AVDD feedback voltage", Volt, bias.v_fb),
            ("AVDD OVP threshold", Volt, bias.v_ovp),
            ("AVDD switch resistance", Ohm, bias.r_ds),
            ("AVDD current limit", Amp, bias.i_lim),
            ("AVDD current limit, low input", Amp, bias.i_lim_low_vin),
            ("AVDD frequency, FREQ high", Hertz, bias.f_high),
            ("AVDD frequency, FREQ low", Hertz, bias.f_low),
            ("AVDD inductor", Henry, bias.l),
            ("AVDD capacitor", Farad, bias.c_out),
            ("AVDD soft start", Second, bias.t_soft_start),
            ("AVDD power good", Fraction, bias.power_good),
            ("VGH", Volt, bias.vgh),
            ("VGH feedback voltage", Volt, bias.v_fbp),
            ("VGL", Volt, bias.vgl),
            ("REF", Volt, bias.v_ref),
            ("VGL feedback voltage", Volt, bias.v_fbn),
            ("Pump driver, high side", Ohm, bias.r_drive_p),
            ("Pump driver, low side", Ohm, bias.r_drive_n),
            ("Pump diode drop", Volt, bias.v_pump_diode),
            ("VDPM charge current", Amp, bias.i_dpm),
            ("VDPM threshold", Volt, bias.v_dpm),
            ("VGHM to RE switch", Ohm, bias.r_shaping),
            ("Reset threshold", Volt, bias.v_det),
            ("Reset hysteresis", Volt, bias.v_det_hysteresis),
            ("XAO sink current", Amp, bias.i_xao),
            ("XAO leakage", Amp, bias.i_xao_leak),
            ("XAO high level", Volt, bias.v_xao_high),
            ("VCOM distance from the rails", Volt, bias.vcom_margin),
            ("VCOM output current", Amp, bias.i_vcom),
            ("VCOM input current", Amp, bias.i_opi),
            ("VCOM series resistor", Ohm, bias.r_vcom),
            ("REF capacitor", Farad, bias.c_ref),
        ] {
            self.add(name, unit, spec);
        }
        self.control("AVDD: ", &bias.control);
    }
}

impl Chip {
    /// Every value that the equations and the simulator use, with its source.
    pub fn parameters(&self) -> Vec<Parameter> {
        let mut table = Table { chip: self, rows: Vec::new() };
        table.converter(self);
        table.regulation(self);
        table.dimming(&self.dimming);
        table.control("", &self.control);
        table.add("Switch-node capacitance", Farad, self.parasitics.c_sw);
        table.add("Edge time", Second, self.parasitics.t_edge);
        table.add("Core-loss time constant", Second, self.parasitics.tau_core);
        table.add("Resistance beyond R_DS", Ohm, self.parasitics.r_extra);
        table.add("Thermal time constant", Second, self.parasitics.tau_thermal);
        if let Some(bias) = &self.bias {
            let first = table.rows.len();
            table.bias(bias);
            table.rows[first..].iter_mut().for_each(|row| row.is_bias = true);
        }
        table.rows
    }
}
