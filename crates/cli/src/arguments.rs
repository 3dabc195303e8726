//! The command line's grammar and help.

use boostlight_engine::Chip;
use boostlight_engine::sim::Scenario;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

const EXAMPLES: &str = "\
Examples:
  boostlight check 'chip=TPS61163A&vin=3.2..4.2&leds=7s2p&vf=3&riset=63.4k&l=10u'
  boostlight check backlight.toml --json --deny-warnings
  boostlight sim backlight.toml --scenario startup --stop 10m --csv startup.csv
  boostlight spice backlight.toml --scenario open-string
  boostlight suggest 'vin=3..4.2&leds=7s2p&vf=3' --current 20m
  boostlight suggest 'vin=5V±5%&panel_v=18..21&panel_i=40m'
  boostlight check lcd.kicad_sch --with 'vin=4.5..5.5&panel_v=19.2'
  boostlight pwm backlight.toml --for linux
  boostlight easyscale encode --chip TPS61163A --code 200 --vcd capture.vcd
  boostlight easyscale decode capture.vcd --chip TPS61163A

Exit code: 0 without an error finding, 1 with one, 2 for bad input.";

const DESIGN: &str =
    "A link, its fragment, a TOML file, or - for standard input. `boostlight keys` lists the keys";

/// Check and simulate LED backlights around boost drivers.
#[derive(Parser)]
#[command(name = "boostlight", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print JSON, in base SI units and fractions
    #[arg(long, global = true)]
    pub json: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Work out the figures and apply the design rules, to a design or to a board
    Check(CheckArguments),
    /// Run a switching simulation
    Sim(SimArguments),
    /// Print the simulation as a netlist for `ngspice -b`
    Spice(RunArguments),
    /// Find chips and parts for an input range and a set of LEDs
    Suggest {
        /// A design with at least vin, and either leds and vf or panel_v and panel_i
        design: String,
        /// The wanted current through each LED, such as 20m [default: the design's]
        #[arg(long, allow_hyphen_values = true)]
        current: Option<String>,
        /// Try other arrangements of the same LEDs too. A panel is never rewired
        #[arg(long)]
        rewire: bool,
        /// Try the chips of every maker, and not only those of the design's own
        #[arg(long)]
        all_makers: bool,
    },
    /// Print the bill of materials as CSV
    Bom {
        #[arg(help = DESIGN)]
        design: String,
    },
    /// Print the circuit as a KiCad sheet (.kicad_sch)
    Kicad {
        #[arg(help = DESIGN)]
        design: String,
    },
    /// Find the design on a board, and print it as a design file
    Import {
        /// A schematic or a layout of KiCad, Eagle or Altium, a folder, a zip, or - for standard input
        file: String,
        /// What the schematic does not hold, such as 'vin=4.5..5.5&panel_v=19.2'
        #[arg(long, value_name = "KEYS")]
        with: Option<String>,
        /// The driver's designator, where there are several
        #[arg(long, value_name = "DESIGNATOR")]
        driver: Option<String>,
    },
    /// Say which PWM signal the chip takes and what is heard and seen of it, or print it for firmware
    Pwm {
        #[arg(help = DESIGN)]
        design: String,
        /// Print a device-tree overlay or a C header, with the period, the delays and a table of levels
        #[arg(long = "for", value_enum, value_name = "FIRMWARE")]
        firmware: Option<Firmware>,
    },
    /// Encode and decode EasyScale, and generate drivers
    #[command(subcommand)]
    Easyscale(EasyScale),
    /// List the keys of a design
    Keys,
}

#[derive(Args)]
pub struct CheckArguments {
    /// A link, its fragment, a TOML file, or - for standard input. Or a board: its schematic, its layout, its folder or a zip
    pub design: String,
    /// What a board does not hold, such as 'vin=4.5..5.5&panel_v=19.2'
    #[arg(long, value_name = "KEYS")]
    pub with: Option<String>,
    /// The driver's designator, where a board has several
    #[arg(long, value_name = "DESIGNATOR")]
    pub driver: Option<String>,
    /// Exit with 1 on a warning too
    #[arg(long)]
    pub deny_warnings: bool,
    /// Exit with 1 on a warning, and on a condition too
    #[arg(long)]
    pub deny_unknown: bool,
}

#[derive(Args)]
pub struct RunArguments {
    #[arg(help = DESIGN)]
    pub design: String,
    /// What to simulate [default: the design's, or steady]
    #[arg(long, ignore_case = true, value_parser = PossibleValuesParser::new(Scenario::all().iter().map(|s| s.name())))]
    pub scenario: Option<String>,
    /// The length of the run, such as 10m; at most 2 s
    #[arg(long, allow_hyphen_values = true)]
    pub stop: Option<String>,
    /// The input voltage [default: the corner's]
    #[arg(long, allow_hyphen_values = true)]
    pub vin: Option<String>,
    /// typical, worst, or another corner that `boostlight keys` lists
    #[arg(long)]
    pub corner: Option<String>,
    /// Events in place of the scenario's own, such as '1m:open:1;4m:vin:3'
    #[arg(long)]
    pub events: Option<String>,
}

#[derive(Args)]
pub struct SimArguments {
    #[command(flatten)]
    pub run: RunArguments,
    /// Write the waveforms to this file
    #[arg(long, value_name = "FILE")]
    pub csv: Option<String>,
    /// Drive the enable pin from a logic capture, in place of a scenario
    #[arg(long, value_name = "FILE", conflicts_with_all = ["scenario", "stop", "events", "vin", "corner"])]
    pub capture: Option<String>,
    /// The capture's channel, by name or number
    #[arg(long, requires = "capture")]
    pub channel: Option<String>,
    /// The sample rate of a capture that has no times, such as 4M
    #[arg(long, value_name = "HZ", requires = "capture")]
    pub sample_rate: Option<String>,
}

#[derive(Args)]
pub struct ChipArgument {
    /// The chip's part number
    #[arg(long, ignore_case = true, value_parser = PossibleValuesParser::new(Chip::all().iter().map(|chip| chip.name()))
        .try_map(|name| Chip::named(&name).ok_or("no such chip")))]
    pub chip: &'static Chip,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Firmware {
    Linux,
    C,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum DriverLanguage {
    C,
    Rust,
}

#[derive(Subcommand)]
pub enum EasyScale {
    /// Print the detection sequence and commands as VCD
    Encode {
        #[command(flatten)]
        chip: ChipArgument,
        /// The codes to send, in order
        #[arg(long, required = true, value_delimiter = ',')]
        code: Vec<u16>,
        /// Bits a second, such as 40k
        #[arg(long)]
        rate: Option<String>,
        /// Request an acknowledge
        #[arg(long)]
        rfa: bool,
        /// Write the VCD to this file, and print what the chip would make of it
        #[arg(long, value_name = "FILE")]
        vcd: Option<String>,
    },
    /// Say what a chip makes of a capture: VCD, .sr, or CSV from sigrok, Saleae or an oscilloscope
    Decode {
        /// The capture, at most 100 MB, or - for standard input
        file: String,
        #[command(flatten)]
        chip: ChipArgument,
        /// The channel, by name or number from 0 [default: the one with commands on it]
        #[arg(long)]
        channel: Option<String>,
        /// The channel of the chip's PWM pin [default: the one with PWM in its name]
        #[arg(long, value_name = "CHANNEL")]
        pwm_channel: Option<String>,
        /// The sample rate of a capture that has no times, such as 4M
        #[arg(long, value_name = "HZ")]
        sample_rate: Option<String>,
    },
    /// Print a firmware driver
    Driver {
        #[command(flatten)]
        chip: ChipArgument,
        #[arg(long, value_enum, default_value = "c")]
        language: DriverLanguage,
        /// Bits a second, such as 40k [default: 4.1k, which forgives the slowest delays]
        #[arg(long)]
        rate: Option<String>,
    },
}
