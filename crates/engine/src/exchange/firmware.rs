//! A PWM setup as a Linux device-tree overlay and as a C header.

use crate::analysis::PwmSetup;
use crate::support::units::Unit::{Amp, Fraction, Hertz};

/// The value of a level at full duty.
const FULL: u16 = u16::MAX;

/// Off, and then each level. They are rounded up, so that none falls below the lowest duty.
fn values(setup: &PwmSetup) -> Vec<u16> {
    [0].into_iter()
        .chain(setup.levels.iter().map(|level| (level.duty * f64::from(FULL)).ceil() as u16))
        .collect()
}

fn rows(setup: &PwmSetup, separator: &str) -> Vec<String> {
    let row = |row: &[u16]| row.iter().map(u16::to_string).collect::<Vec<_>>().join(separator);
    values(setup).chunks(11).map(row).collect()
}

/// Rounded so that the frequency stays within the window.
fn period_ns(setup: &PwmSetup) -> u64 {
    let (least, most) = setup.window;
    (1e9 / setup.frequency).round().min((1e9 / least).floor()).max((1e9 / most).ceil()) as u64
}

/// A fifth longer, since these times are typical.
fn milliseconds(time: f64) -> u32 {
    (1.2e3 * time).ceil() as u32
}

/// The comment that heads both files. It is ASCII, and a custom chip's name cannot end it.
fn heading(setup: &PwmSetup) -> String {
    let chip: String = setup.chip.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '-').collect();
    let currents = [setup.levels.first(), setup.levels.last()];
    let [dimmest, full] = currents.map(|level| Amp.show(level.map_or(0.0, |level| level.current)));
    let [frequency, least, most] =
        [setup.frequency, setup.window.0, setup.window.1].map(|f| Hertz.show_short(f));
    let lines = [
        format!(
            "Backlight on the {chip}, dimmed on {} at {frequency}. Written by Boostlight.",
            setup.signal_pin
        ),
        format!(
            "The chip takes {least} to {most}. Here it needs a duty of {} or more.",
            Fraction.show_short(setup.lowest_duty)
        ),
        format!(
            "Level 0 is off. The others look evenly spaced, from {dimmest} to {full} a string (simulated)."
        ),
    ];
    format!("/*\n * {}\n */\n", lines.join("\n * ")).replace('µ', "u")
}

pub(crate) fn device_tree(setup: &PwmSetup) -> String {
    let (start, off) = (milliseconds(setup.start_time), milliseconds(setup.off_time));
    let control = match &setup.enable_pin {
        Some(enable) => format!(
            "/* {enable} rises once the signal runs, and the LEDs are lit {start} ms later. */
\t\tenable-gpios = <&backlight_gpio 0 0>;
\t\tpost-pwm-on-delay-ms = <1>;"
        ),
        None => format!(
            "/* The signal also enables the chip, which then takes this long to light the LEDs. */
\t\tpost-pwm-on-delay-ms = <{start}>;"
        ),
    };
    format!(
        "{}/dts-v1/;
/plugin/;

/* Replace each label that begins with backlight_ by your board's own, with the cells that it takes. */
&{{/}} {{
\tbacklight: backlight {{
\t\tcompatible = \"pwm-backlight\";
\t\tpwms = <&backlight_pwm 0 {} 0>;
\t\tpower-supply = <&backlight_supply>;
\t\tbrightness-levels = <
\t\t\t{}
\t\t>;
\t\tdefault-brightness-level = <{}>;
\t\t{control}
\t\tpwm-off-delay-ms = <{off}>;
\t}};
}};
",
        heading(setup),
        period_ns(setup),
        rows(setup, " ").join("\n\t\t\t"),
        3 * setup.levels.len() / 4
    )
}

pub(crate) fn c_header(setup: &PwmSetup) -> String {
    format!(
        "{heading}#ifndef BACKLIGHT_PWM_H
#define BACKLIGHT_PWM_H

#include <stdint.h>

#define BACKLIGHT_PWM_HZ {hertz:.0}UL
#define BACKLIGHT_PWM_PERIOD_NS {period}UL
/* Duties are in parts of BACKLIGHT_DUTY_FULL. Use 0, or BACKLIGHT_DUTY_MIN and more. */
#define BACKLIGHT_DUTY_FULL {FULL}UL
#define BACKLIGHT_DUTY_MIN {lowest}UL
/* From switching on until the LEDs are lit. */
#define BACKLIGHT_START_MS {start}U
/* After switching off, keep {enable} low this long before the next start. */
#define BACKLIGHT_OFF_MS {off}U
#define BACKLIGHT_LEVEL_COUNT {count}U

static const uint16_t backlight_levels[BACKLIGHT_LEVEL_COUNT] = {{
    {rows}
}};

/* The ticks for which the pin is high, on a timer whose period has `period` ticks. It rounds up. */
static inline uint32_t backlight_ticks(unsigned level, uint32_t period)
{{
    uint64_t duty = level < BACKLIGHT_LEVEL_COUNT ? backlight_levels[level] : BACKLIGHT_DUTY_FULL;
    return (uint32_t)((duty * period + BACKLIGHT_DUTY_FULL - 1) / BACKLIGHT_DUTY_FULL);
}}

#endif
",
        heading = heading(setup),
        hertz = setup.frequency,
        period = period_ns(setup),
        lowest = values(setup).get(1).unwrap_or(&FULL),
        start = milliseconds(setup.start_time),
        enable = setup.enable_pin.as_ref().unwrap_or(&setup.signal_pin),
        off = milliseconds(setup.off_time),
        count = setup.levels.len() + 1,
        rows = rows(setup, ", ").join(",\n    "),
    )
}
