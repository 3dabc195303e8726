//! The public methods that reach from a type into a later layer. Each is one line, and the engine itself calls none.

use crate::analysis::sequence::Sequence;
use crate::analysis::{
    Bode, Comparison, DimmingPlan, EfficiencyCurves, Latitude, LoopPart, MapAxis, NoBode, OperatingMap,
    PartTrial, PwmSetup, Suggestions, Swap, Tolerances,
};
use crate::catalog::chips::Chip;
use crate::checks::conditions::Condition;
use crate::checks::figures::Figure;
use crate::checks::rules::{Finding, Margin, PwmEffect};
use crate::checks::stresses::Stress;
use crate::circuit::Circuit;
use crate::circuit::bias::Divider;
use crate::design::{Design, Example, Key, Problem, Problems, Reading};
use crate::exchange::bom::BomLine;
use crate::physics::losses::Losses;
use crate::sim::{Run, SpiceError, Swing};
use crate::{analysis, checks, circuit, exchange, sim};

impl Design {
    /// Applies what was typed or picked in a form field; an empty text restores the default.
    /// Picking a part drops the values typed for it, and changing chip keeps the LED current.
    #[doc(hidden)]
    pub fn edited(&self, key: Key, text: &str) -> Result<Design, Problem> {
        circuit::edit::edited(self, key, text)
    }

    /// Fills in the defaults, or says which keys are missing or do not fit together.
    pub fn circuit(&self) -> Result<Circuit, Problems> {
        circuit::resolve::circuit(self)
    }

    /// Designs for this input range and these LEDs as they are wired, at a current through each string.
    /// The design needs only `vin`, and either `leds` and `vf` or `panel_v`. Without a current, the one
    /// that its resistor sets is taken, or else `panel_i`.
    pub fn suggest(&self, current: Option<f64>) -> Result<Suggestions, Problems> {
        analysis::suggest::as_wired(self, current)
    }

    /// As [`suggest`](Design::suggest), with the same LEDs in any arrangement. A panel is never rewired.
    pub fn suggest_rewired(&self, current: Option<f64>) -> Result<Suggestions, Problems> {
        analysis::suggest::rewired(self, current)
    }

    /// As [`suggest`](Design::suggest), which keeps to the design's own maker unless none of its chips works.
    pub fn suggest_with(&self, current: Option<f64>, latitude: Latitude) -> Result<Suggestions, Problems> {
        analysis::suggest::search(self, current, latitude)
    }
}

impl Reading {
    /// The circuit, if nothing at all is wrong.
    pub fn circuit(self) -> Result<Circuit, Problems> {
        circuit::opening::circuit(self)
    }

    /// Opens what it can: keys that do not fit are dropped, and missing ones come from an example.
    /// Returns the circuit and everything that was wrong.
    #[doc(hidden)]
    pub fn repaired(self) -> (Circuit, Vec<Problem>) {
        circuit::opening::repaired(self)
    }
}

impl Example {
    /// The example with its defaults filled in.
    pub fn circuit(&self) -> Circuit {
        circuit::opening::example(self)
    }

    /// The first example of a chip, or the first of all.
    #[doc(hidden)]
    pub fn circuit_for(chip: Option<&Chip>) -> Circuit {
        circuit::opening::circuit_for(chip)
    }
}

impl Circuit {
    /// The dividers of AVDD, VGH, VGL, the reset and VCOM; none without bias supplies.
    pub fn dividers(&self) -> Vec<Divider> {
        circuit::bias::dividers::dividers(self)
    }

    /// The typical losses at `vin_nom` and full brightness, in closed form.
    pub fn losses(&self) -> Losses {
        circuit::heat::losses(self)
    }

    /// The same load, described as a panel with one cathode.
    #[doc(hidden)]
    pub fn as_panel(&self) -> Design {
        circuit::leds::as_panel(self)
    }

    /// The same load, described LED by LED.
    #[doc(hidden)]
    pub fn as_own_leds(&self) -> Design {
        circuit::leds::as_own_leds(self)
    }

    /// Typical output voltage at full brightness.
    pub fn output_voltage(&self) -> f64 {
        circuit::point::output_voltage(self)
    }

    /// The same circuit, set to find its typical steady state.
    pub fn typical_steady(&self) -> Circuit {
        circuit::script::typical_steady(self)
    }

    /// The input voltage at which the simulation starts.
    pub fn simulated_vin(&self) -> f64 {
        circuit::script::simulated_vin(self)
    }

    /// The events of the run as the `events` key spells them.
    #[doc(hidden)]
    pub fn events_text(&self) -> String {
        circuit::script::events_text(self)
    }

    /// Each of the library's inductors, diodes or capacitors in this design. Empty for another key.
    #[doc(hidden)]
    pub fn part_trials(&self, key: Key) -> Vec<PartTrial> {
        analysis::part_trials::of(self, key)
    }

    /// The next standard value of a resistor, an inductor, a capacitor or a Zener, as a form field would show it.
    #[doc(hidden)]
    pub fn stepped(&self, key: Key, is_up: bool) -> Option<String> {
        circuit::edit::stepped(self, key, is_up)
    }

    /// Runs the design's scenario to its end.
    pub fn simulate(&self) -> Run {
        sim::simulate(self)
    }

    /// The design's scenario as a netlist that `ngspice -b` runs. It prints the same measurements as
    /// the simulation here, under the same names.
    pub fn netlist(&self) -> Result<String, SpiceError> {
        sim::spice::netlist(self)
    }

    /// As [`findings`](Circuit::findings), without the search for remedies, which takes far longer than the rules.
    /// Each has only its rule's first thought, which nothing has tried.
    #[doc(hidden)]
    pub fn objections(&self) -> Vec<Finding> {
        checks::rules::objections(self).findings
    }

    /// Everything that the rules find, gravest first, each with its ways out. The notes on faults need a
    /// longer simulation, and come from [`fault_notes`](Circuit::fault_notes).
    pub fn findings(&self) -> Vec<Finding> {
        checks::advice::findings(self)
    }

    /// What is not known and could change the verdict, each with the value that it must have.
    /// [`Verdict::of`](crate::Verdict::of) puts them and the findings into one word.
    pub fn conditions(&self) -> Vec<Condition> {
        checks::conditions::of(self)
    }

    /// The backlight's figures at the design's brightness.
    pub fn figures(&self) -> Vec<Figure> {
        checks::figures::backlight::figures(self)
    }

    /// The figure of this name, as JSON spells it: `i_peak`. The bias supplies' figures count too.
    pub fn figure(&self, name: &str) -> Option<Figure> {
        checks::figures::backlight::figure(self, name)
    }

    /// The figures of the bias supplies; none when they are not part of the design.
    pub fn bias_figures(&self) -> Vec<Figure> {
        checks::figures::bias::figures(self)
    }

    /// The notes that need a longer simulation, less what `findings`, from [`findings`](Circuit::findings), already
    /// cover: those on the [`stresses`](Circuit::stresses), and on whine and flicker. They never change the verdict.
    pub fn fault_notes(&self, stresses: &[Stress], findings: &[Finding]) -> Vec<Finding> {
        checks::rules::slow_notes(self, stresses, &checks::rules::senses::swing_of(self), findings)
    }

    /// As [`fault_notes`](Circuit::fault_notes), for a [`swing`](Circuit::swing) that is known already.
    #[doc(hidden)]
    pub fn slow_notes(&self, stresses: &[Stress], swing: &Swing, findings: &[Finding]) -> Vec<Finding> {
        checks::rules::slow_notes(self, stresses, swing, findings)
    }

    /// Simulates how the output and the light swing at the design's dimming setting, or at 50 % if it has only a frequency.
    pub fn swing(&self) -> Swing {
        checks::rules::senses::swing_of(self)
    }

    /// The margin to each limit that this circuit has.
    pub fn margins(&self) -> Vec<Margin> {
        checks::rules::survey::margins(self)
    }

    /// Simulates start-up, open and shorted strings and shutdown at full brightness, with typical parts
    /// and at worst case. This takes some tens of milliseconds.
    pub fn stresses(&self) -> Vec<Stress> {
        checks::stresses::of(self)
    }

    /// The loop gain at `vin_nom` with typical values, and with one part scaled by a factor.
    pub fn bode(&self, scaled: Option<(LoopPart, f64)>) -> Result<Bode, NoBode> {
        analysis::bode::of(self, scaled)
    }

    /// As [`compare_chips`](Circuit::compare_chips), without remedies.
    #[doc(hidden)]
    pub fn on_every_chip(&self) -> Vec<(Circuit, Option<Finding>)> {
        analysis::compare::on_every_chip(self)
    }

    /// This input, these LEDs and this current on each chip, with the largest inductor
    /// that it recommends, and the default capacitor and diode.
    pub fn compare_chips(&self) -> Vec<Comparison> {
        analysis::compare::chips(self)
    }

    /// The other chips that fit this board's pads, each with what would change.
    pub fn swaps(&self) -> Vec<Swap> {
        analysis::swaps::of(self)
    }

    /// The LED current against PWM duty and against EasyScale code, the whine and flicker across the duties, and what
    /// firmware needs. This simulates some twenty steady states.
    pub fn dimming_plan(&self) -> DimmingPlan {
        analysis::dimming::plan(self)
    }

    /// What the panel does while the controller is in reset, in one sentence. `None` unless `en_pull` is given.
    pub fn panel_in_reset(&self) -> Option<String> {
        checks::rules::enable::panel_in_reset(self)
    }

    /// Simulates the steady state across brightness and input voltage.
    pub fn efficiency_curves(&self) -> EfficiencyCurves {
        analysis::efficiency::curves(self)
    }

    /// The rules' limits over a grid. V_F follows the LED's curve as the current changes.
    pub fn operating_map(&self, axis: MapAxis) -> OperatingMap {
        analysis::map::of(self, axis)
    }

    /// Power-up and power-down with typical values; `None` without bias supplies.
    pub fn sequences(&self) -> Option<[Sequence; 2]> {
        analysis::sequence::of(self)
    }

    /// Builds up to a million boards at full brightness. The same seed gives the same boards.
    pub fn tolerances(&self, boards: u32, seed: u64) -> Tolerances {
        analysis::tolerance::of(self, boards, seed)
    }

    /// Every part, with the rating that it needs in normal operation, at start-up and in faults.
    /// This simulates the [`stresses`](Circuit::stresses).
    pub fn bom(&self) -> Vec<BomLine> {
        exchange::bom::lines(self)
    }

    /// As [`bom`](Circuit::bom), for stresses that are known already. Without any, the ratings cover
    /// normal operation and the OVP threshold.
    pub fn bom_covering(&self, stresses: &[Stress]) -> Vec<BomLine> {
        exchange::bom::lines_covering(self, stresses)
    }

    /// The bill of materials as CSV. The byte-order mark makes spreadsheets read it as UTF-8.
    pub fn bom_csv(&self) -> String {
        exchange::bom::csv(self)
    }

    /// The backlight's schematic as SVG. In an interactive one, each part is a button whose `data-key`
    /// names its input.
    #[doc(hidden)]
    pub fn schematic_svg(&self, findings: &[Finding], is_interactive: bool) -> String {
        exchange::drawing::svg::backlight(self, findings, is_interactive)
    }

    /// The same for the bias supplies. Empty for a chip that has none.
    #[doc(hidden)]
    pub fn bias_schematic_svg(&self, findings: &[Finding], is_interactive: bool) -> String {
        exchange::drawing::svg::bias(self, findings, is_interactive)
    }

    /// The same, interactive, as several narrow pictures.
    #[doc(hidden)]
    pub fn bias_schematic_in_pieces(&self, findings: &[Finding]) -> String {
        exchange::drawing::svg::bias_in_pieces(self, findings)
    }

    /// The whole circuit as a `.kicad_sch` sheet that needs no library. Each part's `Required` field is the
    /// BOM's rating, so this simulates the [`stresses`](Circuit::stresses).
    pub fn kicad_sheet(&self) -> String {
        exchange::kicad::export::sheet(self)
    }

    /// A short checklist for the layout: each item's subject, and what to do.
    pub fn layout_checklist(&self) -> Vec<(&'static str, String)> {
        exchange::layout::checklist(self)
    }
}

impl PwmSetup {
    /// A device-tree overlay with a Linux `pwm-backlight` node.
    pub fn device_tree(&self) -> String {
        exchange::firmware::device_tree(self)
    }

    /// A header in plain C99.
    pub fn c_header(&self) -> String {
        exchange::firmware::c_header(self)
    }
}

impl Chip {
    /// Whether a signal can whine, and whether it can flicker. Bursts at a light load do not count.
    #[doc(hidden)]
    pub fn may_be_noticed(&self, frequency: f64) -> [bool; 2] {
        checks::rules::senses::may_be_noticed(self, frequency)
    }

    /// What a signal does, at a duty between 0 and 1. `None` for a custom chip whose PWM range is not known.
    pub fn pwm_effect(&self, frequency: f64, duty: f64) -> Option<PwmEffect> {
        checks::rules::pwm_effect::of(self, frequency, duty)
    }
}
