//! The list of the rules that a capture is judged by.

/// Every rule of the decoder, with what it reports.
pub const CAPTURE_RULES: &[(&str, &str)] = &[
    (
        "detection-missed",
        "Commands reach a chip in PWM mode: the detection pulse was absent, short, early or late.",
    ),
    ("detection-early", "The detection pulse began less than 100 µs after enable."),
    ("bit-timing", "A level of a bit is too short or too long."),
    ("bit-ratio", "The levels of a bit differ by less than 2:1."),
    ("start-timing", "The start condition is too short."),
    ("end-of-stream", "The end of stream, or the acknowledge, is too short or too long."),
    ("long-low", "A low in mid-frame is longer than any bit's; past 2.5 ms it shuts the chip down."),
    ("incomplete-frame", "A frame has too few bits."),
    ("wrong-address", "The address is not the chip's."),
    ("bit-order", "The address is right when read in the other bit order."),
    ("reserved-bits", "A bit that must be zero is set."),
    ("easyscale-from-zero", "A step up from code 0 on a chip that it can destroy."),
    ("reset-before-write", "The chip is shut down before every command."),
    ("restart-too-soon", "Note: the chip is enabled again within 100 ms."),
    ("pwm-enters-easyscale", "A dimming signal was taken for the detection pulse."),
    ("pwm-holds-off", "A command is sent while the PWM pin holds the chip off."),
    (
        "sample-rate",
        "The capture's times are too coarse to judge. As a note: they are counted from its sample rate.",
    ),
    ("capture-starts-late", "Note: the capture begins after detection."),
    ("no-frames", "Note: the capture holds no command."),
    ("more-findings", "Note: only the first 50 findings of a rule are listed."),
];
