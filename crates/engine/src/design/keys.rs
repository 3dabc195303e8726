//! Every input, declared once. Names and defaults belong to format version 1 and never change in it.

use super::MAX_STOP;
use super::input::{Fallback::*, Group, Input, Kind, Options, Scope};
use crate::catalog::ceramics::{CASE_NAMES, DIELECTRICS};
use crate::catalog::diodes::DiodeKind;
use crate::catalog::parts::USUAL_DIODE;
use crate::support::units::Scale;
use crate::support::units::Unit::{self, *};
use std::cmp::Ordering;

const fn scale(unit: Unit, exponent: i32, min: f64, max: f64) -> Scale {
    Scale { unit, exponent, min, max }
}

const fn number(unit: Unit, exponent: i32, min: f64, max: f64) -> Kind {
    Kind::Number(scale(unit, exponent, min, max))
}

const fn share(min: f64, max: f64) -> Kind {
    number(Fraction, -2, min, max)
}

const fn whole(min: f64, max: f64) -> Kind {
    Kind::Whole(scale(Plain, 0, min, max))
}

const fn words(words: &'static [&'static str]) -> Kind {
    Kind::Choice(Options::Words(words))
}

const SHOWN: bool = false;
const FOLDED: bool = true;
const LED_VOLTAGE: Kind = number(Volt, 0, 1.0, 40.0);
const INDUCTANCE: Kind = number(Henry, -6, 0.47e-6, 220e-6);
const WINDING: Kind = number(Ohm, 0, 0.0, 10.0);
const SATURATION: Kind = number(Amp, 0, 0.05, 50.0);
const PUMP_LOAD: Kind = number(Amp, -3, 0.0, 0.2);
const PUMP_CAPACITOR: Kind = number(Farad, -6, 10e-9, 100e-6);

/// A key keeps its number for good, so a new key takes the next free one wherever it stands.
///
/// Each row: key, number, name, label, kind, default, chips, designator, place in the form, help.
macro_rules! inputs {
    ($($group:ident { $($key:ident = $number:literal $name:literal $label:literal, $kind:expr, $fallback:expr,
        $scope:ident $part:literal $folded:ident $help:literal;)* })*) => {
        /// Names one input of a design.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Key { $($(#[doc = $help] $key = $number,)*)* }

        impl Key {
            /// The key's row in this table, which is its place in the form.
            fn row(self) -> usize {
                enum Row { $($($key,)*)* }
                match self { $($(Key::$key => Row::$key as usize,)*)* }
            }
        }

        static INPUTS: &[Input] = &[$($(Input {
            key: Key::$key, name: $name, label: $label, help: $help, kind: $kind, fallback: $fallback,
            group: Group::$group, scope: Scope::$scope, part: $part, folded: $folded,
        },)*)*];
    };
}

inputs! {
    Supply {
        Chip = 0 "chip" "Chip", Kind::Choice(Options::Chips), Required, All "U1" SHOWN
            "The driver's part number, or custom for one that you type in.";
    }
    Chip {
        ChipName = 90 "chip_name" "Part number", Kind::Text(30), Described("none"), Custom "U1" SHOWN
            "The name of a custom chip, for the schematic and the BOM.";
        ChipLike = 106 "chip_like" "Copy of", Kind::Choice(Options::BuiltInChips), Described("none"), Custom "U1" SHOWN
            "A built-in chip, which gives a custom one all that is not entered.";
        ChipVin = 91 "chip_vin" "Input range", Kind::Range(scale(Volt, 0, 0.5, 40.0)), Described("not checked"), Custom "U1" SHOWN
            "The input range that a custom chip is made for: 2.7..5.5.";
        ChipVfb = 92 "chip_vfb" "V_FB", Kind::Spread(scale(Volt, -3, 0.02, 2.5)), Described("required with chip=custom, unless it is a copy"), Custom "U1" SHOWN
            "The voltage that it holds on the sense resistor, as least..typical..most. A limit that is left out is assumed to lie 5 % away.";
        ChipFsw = 93 "chip_fsw" "f_S", Kind::Spread(scale(Hertz, 6, 50e3, 5e6)), Described("required with chip=custom, unless it is a copy"), Custom "U1" SHOWN
            "Its switching frequency. A limit that is left out is assumed to lie 20 % away.";
        ChipIlim = 94 "chip_ilim" "I_LIM", Kind::Spread(scale(Amp, 0, 0.05, 10.0)), Described("not checked"), Custom "U1" SHOWN
            "Its switch's current limit. A limit that is left out is assumed to lie 25 % away.";
        ChipOvp = 95 "chip_ovp" "V_OVP", Kind::Spread(scale(Volt, 0, 3.0, 100.0)), Described("not checked"), Custom "U1" SHOWN
            "The voltage at which it acts on open LEDs. A limit that is left out is assumed to lie 5 % away.";
        ChipDmax = 96 "chip_dmax" "D_max", Kind::Spread(scale(Fraction, -2, 0.3, 0.99)), Described("not checked"), Custom "U1" SHOWN
            "Its highest duty. A lower limit that is left out is assumed to lie 3 % below.";
        ChipRds = 97 "chip_rds" "R_DS", Kind::Spread(scale(Ohm, 0, 0.01, 5.0)), Described("0.3 Ω (assumed)"), Custom "U1" SHOWN
            "Its switch's on-resistance. An upper limit that is left out is assumed to be twice the typical value.";
        ChipOvpAction = 107 "chip_ovp_action" "With open LEDs", words(&["latch", "clamp"]), Described("taken to latch"), Custom "U1" SHOWN
            "Whether it latches off until its supply is removed, or clamps the output and keeps switching.";
        ChipDimming = 108 "chip_dimming" "PWM is", words(&["filtered", "chopped"]), Described("taken to be filtered"), Custom "U1" SHOWN
            "Whether it filters the dimming signal into a steady current, or stops and starts anew with each pulse.";
        ChipOvpPin = 109 "chip_ovp_pin" "OVP sensed on", words(&["sw", "output"]), Described("taken to be SW"), Custom "U1" FOLDED
            "Where it senses overvoltage: on SW, or on a pin of its own at the output.";
        ChipClamp = 110 "chip_clamp" "Open output", Kind::Spread(scale(Volt, 0, 3.0, 150.0)), Described("up to 1.4 times the threshold on SW, else the threshold"), Custom "U1" FOLDED
            "Where a chip that clamps lets an open output settle. An upper limit that is left out is assumed to lie 7 % above.";
        ChipPwm = 111 "chip_pwm" "PWM range", Kind::Range(scale(Hertz, 3, 1.0, 1e6)), Described("not checked"), Custom "U1" FOLDED
            "The dimming frequencies that it is made for: 100 Hz..2 kHz.";
        ChipSoftStart = 112 "chip_soft_start" "Soft start", number(Second, -3, 1e-6, 0.1), Described("6.8 ms, or 300 µs if it chops (assumed)"), Custom "U1" FOLDED
            "How long its soft start takes.";
        ChipIq = 113 "chip_iq" "I_Q", Kind::Spread(scale(Amp, -3, 1e-6, 0.05)), Described("2.25 mA (assumed)"), Custom "U1" FOLDED
            "What it draws itself while it switches. An upper limit that is left out is assumed to lie half as high again.";
        ChipTheta = 114 "chip_theta" "θ_JA", number(CelsiusPerWatt, 0, 5.0, 1000.0), Described("the package's (assumed)"), Custom "U1" FOLDED
            "Its thermal resistance from the junction to the air.";
        ChipDiode = 115 "chip_diode" "Diode", words(&["external", "internal"]), Described("external"), Custom "U1" FOLDED
            "Whether the diode is a part of its own, or inside the chip.";
    }
    Supply {
        Vin = 1 "vin" "Input voltage", Kind::Range(scale(Volt, 0, 0.5, 40.0)), Required, All "C1" SHOWN
            "Backlight input, as a range (3..4.2) or one value. VBAT on a chip that has that pin.";
        VinNom = 2 "vin_nom" "Nominal input", number(Volt, 0, 0.5, 40.0), Described("mid-range"), All "C1" SHOWN
            "Input voltage of the typical column and of simulations.";
        SupplyI = 121 "supply_i" "Supply's limit", number(Amp, 0, 1e-3, 100.0), Described("not checked"), All "C1" FOLDED
            "The most current that the supply can give the backlight.";
        CIn = 78 "cin" "Input capacitance", number(Farad, -6, 10e-9, 10e-3), Number(1e-6), All "C1" FOLDED
            "Nominal capacitance at the input. Where the chip's maker names more than 1 µF, that is the default.";
        CInV = 79 "cin_v" "Input cap. rating", number(Volt, 0, 2.5, 1000.0), Described("not checked"), All "C1" FOLDED
            "The input capacitor's rated voltage.";
        Package = 3 "package" "Package", Kind::Choice(Options::Packages), Described("the chip's commonest"), Sense "U1" FOLDED
            "Sets the thermal resistance.";
        CComp = 4 "ccomp" "C_COMP", number(Farad, -9, 10e-9, 4.7e-6), Described("the datasheet's value"), CompPin "C3" FOLDED
            "Compensation capacitor on the COMP pin.";
        Bias = 5 "bias" "Bias supplies", words(&["off", "on"]), Described("on if a bias key is given"), Bias "U1" SHOWN
            "Also design and check AVDD, VGH, VGL, VCOM and the reset.";
    }
    Leds {
        PanelV = 86 "panel_v" "Panel voltage", Kind::Spread(scale(Volt, 0, 2.0, 60.0)), Described("none: the LEDs are your own"), All "LED" SHOWN
            "Voltage across a bought backlight at its rated current: 18..21, 28.8±1.8 or 19.2 (21 max). A limit that is left out is assumed to lie 5 % away.";
        PanelI = 87 "panel_i" "Panel current", number(Amp, -3, 0.2e-3, 1.2), Described("required with panel_v, unless the resistor is given"), All "LED" SHOWN
            "The panel's rated total current. Unless you give the setting resistor, the nearest E96 value is chosen.";
        Leds = 6 "leds" "Strings", Kind::Leds, Required, All "LED" SHOWN
            "LEDs in series and strings in parallel: 10s2p. On a panel, give it only if each string has a cathode of its own.";
        Vf = 7 "vf" "Forward voltage", LED_VOLTAGE, Described("from led or vf_points, else required"), All "LED" SHOWN
            "One LED's typical V_F at the full-scale current.";
        VfMin = 8 "vf_min" "Lowest V_F", LED_VOLTAGE, Described("vf − 5 %"), All "LED" SHOWN
            "One LED's lowest V_F at the full-scale current.";
        VfMax = 9 "vf_max" "Highest V_F", LED_VOLTAGE, Described("vf + 5 %"), All "LED" SHOWN
            "One LED's highest V_F at the full-scale current.";
        RIset = 10 "riset" "R_ISET", number(Ohm, 3, 1e3, 10e6), Required, Sinks "R1" SHOWN
            "Sets the full-scale current of each string.";
        RSet = 11 "rset" "R_SET", number(Ohm, 0, 0.05, 10e3), Required, Sense "R1" SHOWN
            "Sense resistor, shared by all strings.";
        RTol = 12 "r_tol" "Resistor tolerance", share(0.0, 0.2), Number(0.01), All "R1" FOLDED
            "Tolerance of the current-setting resistor and of the dividers.";
        RPower = 80 "r_power" "Resistor rating", number(Watt, 0, 0.01, 10.0), Described("not checked"), All "R1" FOLDED
            "Rated power of the current-setting resistor.";
        Led = 13 "led" "LED part", Kind::Choice(Options::Leds), Described("none"), All "LED" FOLDED
            "A library LED, which gives V_F and the shape of the curve.";
        VfPoints = 14 "vf_points" "V_F points", Kind::Points, Described("none"), All "LED" FOLDED
            "Points of one LED's curve: 2.8@5m; 3.1@20m.";
        VfTc = 15 "vf_tc" "V_F drift", number(VoltPerCelsius, -3, -0.05, 0.0), Number(0.0), All "LED" FOLDED
            "Change of one LED's V_F with temperature, from 25 °C. Makes a cold start count toward OVP.";
        PanelIMax = 88 "panel_i_max" "Most current allowed", number(Amp, -3, 0.2e-3, 10.0), Described("not checked"), All "LED" FOLDED
            "The most that the panel, or all LEDs together, may carry.";
        ConnectorV = 89 "connector_v" "Connector rating", number(Volt, 0, 1.0, 1000.0), Described("not checked"), All "LED" FOLDED
            "Rated voltage of the connector and cable.";
        Ballast = 16 "ballast" "Ballast", number(Ohm, 0, 0.0, 10e3), Number(0.0), All "RB" FOLDED
            "A resistor in series with each string.";
        HotPlug = 105 "hot_plug" "Plugged in while on", words(&["off", "on"]), Word("off"), All "LED" FOLDED
            "Whether the panel may be plugged in while the board is on.";
        ClampV = 102 "clamp_v" "Zener clamp", number(Volt, 0, 2.4, 100.0), Described("none"), All "DZ1" FOLDED
            "The nominal voltage of a Zener diode that limits the output. It is assumed to be within 5 %.";
        ClampAcross = 103 "clamp_across" "Zener across", words(&["leds", "output"]), Word("leds"), Sense "DZ1" FOLDED
            "Across the LEDs its anode is on FB. Across the output it is on ground, as it always is on a chip with sinks.";
        ClampPower = 104 "clamp_power" "Zener rating", number(Watt, 0, 0.05, 50.0), Described("not known"), All "DZ1" FOLDED
            "The power that the Zener diode may dissipate for long.";
        Disconnect = 101 "disconnect" "Switch in series", words(&["off", "on"]), Word("off"), Sense "Q1" FOLDED
            "A switch in series with the LEDs, which is open while the chip is shut down.";
        Unused = 17 "unused" "Unused IFB pins", words(&["grounded", "open"]), Word("grounded"), Sinks "U1" FOLDED
            "How the sinks without a string are wired.";
    }
    Inductor {
        Inductor = 18 "inductor" "Inductor part", Kind::Choice(Options::Inductors), Described("typed values"), All "L1" SHOWN
            "The inductor's part number. One from the library brings its inductance, its resistance and its ratings.";
        L = 19 "l" "Inductance", INDUCTANCE, Described("from inductor, else required"), All "L1" SHOWN
            "Nominal inductance.";
        ISat = 20 "isat" "Saturation current", SATURATION, Described("from inductor, else not checked"), All "L1" SHOWN
            "Current at which the inductance has fallen by the maker's stated share.";
        Dcr = 21 "dcr" "DCR", WINDING, Assumed(0.15), All "L1" FOLDED
            "Winding resistance.";
        IRms = 84 "irms" "Heating current", SATURATION, Described("from inductor, else not checked"), All "L1" FOLDED
            "RMS current at which the inductor reaches its rated temperature rise.";
        LTol = 22 "l_tol" "Inductor tolerance", share(0.0, 0.6), Number(0.3), All "L1" FOLDED
            "How far below nominal the inductance may be.";
    }
    Capacitor {
        COut = 23 "cout" "Capacitance", number(Farad, -6, 0.1e-6, 470e-6), Described("1 µF; 2.2 µF on the PT4110, and 4.7 µF on the TPS65142"), All "C2" SHOWN
            "Nominal output capacitance.";
        COutV = 24 "cout_v" "Rating", number(Volt, 0, 2.5, 1000.0), Assumed(50.0), All "C2" SHOWN
            "The output capacitor's rated voltage.";
        Capacitor = 25 "capacitor" "Capacitor part", Kind::Choice(Options::Capacitors), Described("typed values"), All "C2" FOLDED
            "The capacitor's part number. One from the library brings its capacitance, its rating and its loss under DC bias.";
        COutSize = 81 "cout_size" "Case size", words(&CASE_NAMES), Described("not known"), All "C2" FOLDED
            "A smaller case loses more to DC bias.";
        COutType = 82 "cout_type" "Dielectric", words(&DIELECTRICS), Described("X5R or X7R"), All "C2" FOLDED
            "The output capacitor's dielectric.";
        COutTol = 83 "cout_tol" "Capacitor tolerance", share(0.0, 0.8), Number(0.1), All "C2" FOLDED
            "How far below nominal the output capacitance may be.";
        COutDerate = 26 "cout_derate" "Lost to DC bias", share(0.0, 0.95), Described("from the part's curve"), All "C2" FOLDED
            "Share of the capacitance that is lost at the working voltage.";
        Esr = 27 "esr" "ESR", number(Ohm, -3, 0.0, 5.0), Number(0.0), All "C2" FOLDED
            "The output capacitor's series resistance.";
        RippleMax = 28 "ripple_max" "Ripple allowed", number(Volt, -3, 1e-3, 10.0), Described("no limit"), All "C2" FOLDED
            "Your own limit on the output ripple, peak to peak.";
    }
    Diode {
        Diode = 29 "diode" "Diode part", Kind::Choice(Options::Diodes), Word(USUAL_DIODE), Diode "D1" SHOWN
            "The diode's part number. One from the library brings its ratings and its curve. The default is the MBR0560 on the CAT4237, CAT4238 and MP3302, and the NSR0240 on the PT4101 and PT4103.";
        DiodeVr = 30 "diode_vr" "Reverse rating", number(Volt, 0, 5.0, 1000.0), Described("the part's"), Diode "D1" FOLDED
            "The diode's reverse voltage rating, if different.";
        DiodeIf = 31 "diode_if" "Current rating", number(Amp, 0, 0.005, 50.0), Described("the part's"), Diode "D1" FOLDED
            "The diode's average current rating, if different.";
        DiodeIpk = 99 "diode_ipk" "Peak rating", number(Amp, 0, 0.01, 200.0), Described("the part's, where it is known"), Diode "D1" FOLDED
            "The diode's repetitive peak current rating.";
        DiodeKind = 100 "diode_kind" "Kind", words(&DiodeKind::NAMES), Described("from the part number, else taken for a Schottky"), Diode "D1" FOLDED
            "A Schottky diode, a small-signal silicon diode, or a silicon rectifier.";
        DiodeVf = 32 "diode_vf" "Drop at 0.5 A", number(Volt, 0, 0.2, 1.5), Described("the part's"), Diode "D1" FOLDED
            "The diode's forward voltage at 0.5 A, if different.";
    }
    Dimming {
        Dim = 33 "dim" "Method", words(&["none", "pwm", "easyscale"]), Described("pwm with duty or pwm_freq, easyscale with code, else none"), All "U1" SHOWN
            "How brightness is set. Rules check the converter at full brightness all the same.";
        PwmFreq = 34 "pwm_freq" "PWM frequency", number(Hertz, 3, 1.0, 1e6), Described("40 kHz; 200 Hz on a chip that chops, or 20 kHz if it has a standby"), All "U1" SHOWN
            "Frequency of the dimming signal.";
        Duty = 35 "duty" "PWM duty", share(0.0, 1.0), Number(1.0), All "U1" SHOWN
            "High time of the dimming signal, as a share of its period.";
        LogicV = 120 "logic_v" "Logic level", number(Volt, 0, 0.1, 40.0), Described("not checked"), All "U1" SHOWN
            "The controller's high level on the enable and PWM pins.";
        EnPull = 116 "en_pull" "Enable held", words(&["none", "down", "up"]), Described("not known"), All "U1" SHOWN
            "What holds the enable pin while the controller is in reset: nothing, a pull-down, or a pull-up or a tie to the supply.";
        Code = 36 "code" "Code", whole(0.0, 511.0), Described("full scale"), EasyScale "U1" SHOWN
            "EasyScale brightness code.";
    }
    Conditions {
        HeightMax = 85 "height_max" "Height limit", number(Metre, -3, 0.3e-3, 0.1), Described("no limit"), All "L1" SHOWN
            "The tallest inductor that fits. Suggest keeps to it.";
        Ta = 37 "ta" "Highest ambient", number(Celsius, 0, -55.0, 150.0), Assumed(25.0), All "U1" SHOWN
            "Highest ambient temperature.";
        TaMin = 38 "ta_min" "Lowest ambient", number(Celsius, 0, -55.0, 150.0), Assumed(-20.0), All "LED" SHOWN
            "Temperature of a cold start. It raises V_F only if the V_F drift is given.";
        Eta = 39 "eta" "Efficiency, worst", share(0.3, 1.0), Assumed(0.8), All "U1" SHOWN
            "Efficiency in the worst-case equations.";
        EtaTyp = 40 "eta_typ" "Efficiency, typical", share(0.3, 1.0), Assumed(0.85), All "U1" SHOWN
            "Efficiency in the typical equations.";
    }
    Avdd {
        BiasVin = 41 "bias_vin" "VIN", Kind::Range(scale(Volt, 0, 1.0, 12.0)), Number(3.3), Bias "C4" SHOWN
            "Input of the bias supplies, as a range or one value.";
        Avdd = 42 "avdd" "AVDD", number(Volt, 0, 2.0, 30.0), Number(9.0), Bias "R2" SHOWN
            "Wanted source-driver supply.";
        AvddLoad = 43 "avdd_load" "AVDD load", number(Amp, -3, 0.0, 3.0), Number(0.3), Bias "C5" SHOWN
            "The panel's load on AVDD, without the pumps and VCOM.";
        AvddFreq = 44 "avdd_freq" "FREQ pin", words(&["high", "low"]), Word("high"), Bias "U1" SHOWN
            "High switches at 1.2 MHz, low at 625 kHz.";
        AvddL = 45 "avdd_l" "AVDD inductance", INDUCTANCE, Number(6.8e-6), Bias "L2" SHOWN
            "Nominal inductance, with the same tolerance as the backlight's inductor.";
        AvddDcr = 46 "avdd_dcr" "AVDD DCR", WINDING, Assumed(0.08), Bias "L2" FOLDED
            "Winding resistance.";
        AvddISat = 47 "avdd_isat" "AVDD saturation", SATURATION, Described("not checked"), Bias "L2" FOLDED
            "Saturation current of the AVDD inductor.";
        AvddCOut = 48 "avdd_cout" "AVDD capacitance", number(Farad, -6, 1e-6, 470e-6), Number(20e-6), Bias "C5" FOLDED
            "Capacitance that is left at the working voltage.";
    }
    Pumps {
        Vgh = 49 "vgh" "VGH", number(Volt, 0, 2.0, 60.0), Number(24.0), Bias "R6" SHOWN
            "Wanted gate-on supply.";
        VghLoad = 50 "vgh_load" "VGH load", PUMP_LOAD, Number(0.01), Bias "C7" SHOWN
            "Load on VGH.";
        Vgl = 51 "vgl" "VGL", number(Volt, 0, -40.0, -0.5), Number(-6.0), Bias "R4" SHOWN
            "Wanted gate-off supply, negative.";
        VglLoad = 52 "vgl_load" "VGL load", PUMP_LOAD, Number(0.01), Bias "C8" SHOWN
            "Load on VGL.";
        Vcom = 53 "vcom" "VCOM", number(Volt, 0, 0.0, 30.0), Described("half of AVDD"), Bias "U1" SHOWN
            "Voltage of the common plane.";
        VcomLoad = 54 "vcom_load" "VCOM load", number(Amp, -3, 0.0, 1.0), Assumed(0.01), Bias "U1" FOLDED
            "Mean load on the VCOM buffer.";
        VghStages = 55 "vgh_stages" "VGH stages", whole(1.0, 4.0), Described("as many as needed"), Bias "CP1" FOLDED
            "1 is a doubler, 2 a tripler.";
        VghDrive = 77 "vgh_drive" "VGH first stage", words(&["drvp", "sw"]), Word("drvp"), Bias "CP1" FOLDED
            "The pin that drives the first of several VGH stages. SW spares it the driver's resistance.";
        VglStages = 56 "vgl_stages" "VGL stages", whole(1.0, 4.0), Described("as many as needed"), Bias "CP2" FOLDED
            "1 is an inverter, 2 a negative doubler.";
        PumpCFly = 57 "pump_cfly" "Flying capacitors", PUMP_CAPACITOR, Assumed(0.47e-6), Bias "CP1" FOLDED
            "Each flying capacitor of the pumps.";
        PumpCOut = 58 "pump_cout" "Pump capacitors", PUMP_CAPACITOR, Assumed(1e-6), Bias "C7" FOLDED
            "Output capacitor of each pump.";
        RRe = 59 "r_re" "Shaping resistor", number(Ohm, 3, 10.0, 1e6), Assumed(1e3), Bias "R11" FOLDED
            "Resistor on the RE pin, which discharges VGHM.";
        CVghm = 60 "c_vghm" "VGHM load", number(Farad, -9, 10e-12, 1e-6), Assumed(1e-9), Bias "R11" FOLDED
            "The panel's capacitance on VGHM.";
        VflkFreq = 75 "vflk_freq" "Line frequency", number(Hertz, 3, 0.0, 1e6), Assumed(50e3), Bias "R11" FOLDED
            "How often VFLK discharges VGHM, each time for a tenth of the period (assumed).";
    }
    Reset {
        Reset = 61 "reset" "Reset threshold", number(Volt, 0, 1.2, 12.0), Assumed(2.7), Bias "R8" SHOWN
            "VIN at which XAO falls.";
        CDpm = 62 "c_dpm" "VDPM capacitor", number(Farad, -9, 0.0, 10e-6), Assumed(47e-9), Bias "C6" SHOWN
            "Delays gate shaping after AVDD is good.";
        VbatDelay = 63 "vbat_delay" "VBAT after VIN", number(Second, -3, -0.1, 0.1), Assumed(-1e-3), Bias "C1" SHOWN
            "Time from VIN to VBAT at power-up; negative when VBAT comes first.";
        RXao = 64 "r_xao" "XAO pull-up", number(Ohm, 3, 10.0, 100e6), Assumed(10e3), Bias "R10" FOLDED
            "Pull-up resistor on XAO.";
        VXao = 65 "v_xao" "Pull-up supply", number(Volt, 0, 0.5, 12.0), Described("highest VIN"), Bias "R10" FOLDED
            "Voltage that XAO is pulled up to.";
        VinFall = 66 "vin_fall" "VIN fall time", number(Second, -3, 0.1e-3, 0.1), Assumed(5e-3), Bias "C4" FOLDED
            "Time in which VIN falls to zero at power-down.";
    }
    Simulation {
        Scenario = 67 "scenario" "Scenario", Kind::Choice(Options::Scenarios), Word("steady"), All "U1" SHOWN
            "What to simulate.";
        Corner = 68 "corner" "Corner", words(&crate::design::Corner::NAMES), Word("typical"), All "U1" SHOWN
            "How the tolerances fall in the simulation.";
        SimVin = 69 "sim_vin" "Simulated input", number(Volt, 0, 0.5, 40.0), Described("the corner's"), All "C1" SHOWN
            "Input voltage of the simulation.";
        SimLight = 76 "sim_light" "Brightness", words(&["as-set", "full"]), Word("as-set"), All "U1" SHOWN
            "Simulate at the dimming setting, or at full brightness as the rules do.";
        Stop = 70 "stop" "Length", number(Second, -3, 1e-6, MAX_STOP), Described("the scenario's"), All "U1" SHOWN
            "Length of the run.";
        Slope = 71 "slope" "Slope compensation", share(0.0, 4.0), Number(1.0), All "U1" SHOWN
            "Scales the assumed slope compensation, to see how much rests on it.";
        Events = 72 "events" "Events", Kind::Events, Described("the scenario's"), All "U1" SHOWN
            "Timed events that replace the scenario's own: 1m:open:1; 4m:vin:3.";
    }
    About {
        Name = 73 "name" "Name", Kind::Text(80), Described("none"), All "" SHOWN
            "The design's name.";
        Notes = 74 "notes" "Notes", Kind::Text(2000), Described("none"), All "" SHOWN
            "Free text, shown in the report.";
        Designators = 98 "designators" "Designators", Kind::Text(300), Described("U1, L1, D1 and so on"), All "" SHOWN
            "The board's own names for the parts, which the findings then use: L1:L3;C2:C12/C13.";
        BoardParts = 117 "board_parts" "Parts that are combined", Kind::Text(3000), Described("none"), All "" SHOWN
            "A board's parts that count as one, each with its value, part number and footprint: C2=2u|C7,1 µF,,|C8,1 µF,,. They are listed while the sum stands.";
        Wiring = 118 "wiring" "Wiring faults", Kind::Text(3000), Described("none"), All "U1" SHOWN
            "What is wrong on a board that was read, each as its kind, a key and a sentence: reversed diode: D2 is the wrong way round. Semicolons separate them.";
        Unmodelled = 119 "unmodelled" "Left out of the model", Kind::Text(3000), Described("none"), All "U1" SHOWN
            "What a board has that the model lacks, each as a condition of the pass. Semicolons separate them.";
    }
}

impl Input {
    /// Every input, in the order of the form.
    pub fn all() -> &'static [Input] {
        INPUTS
    }
}

impl Key {
    /// What is known about the input.
    pub fn input(self) -> &'static Input {
        &INPUTS[self.row()]
    }

    /// The spelling in links and files: `vf_max`.
    pub fn name(self) -> &'static str {
        self.input().name
    }

    /// The designator of the part that the input describes: `L1`.
    pub fn part(self) -> &'static str {
        self.input().part
    }

    /// Finds a key by its name, in any letter case.
    pub fn named(name: &str) -> Option<Key> {
        let name = crate::support::units::normalize(name).replace('-', "_");
        INPUTS.iter().find(|input| input.name.eq_ignore_ascii_case(&name)).map(|input| input.key)
    }
}

/// Keys are ordered as the form shows them.
impl Ord for Key {
    fn cmp(&self, other: &Key) -> Ordering {
        self.row().cmp(&other.row())
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Key) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
