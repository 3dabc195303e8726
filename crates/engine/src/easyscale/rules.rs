//! The list of the rules that a capture is judged by.

macro_rules! rules {
    ($(($name:literal, $title:literal, $reports:literal $(,)?),)*) => {
        /// Every rule of the decoder, with what it reports.
        pub const CAPTURE_RULES: &[(&str, &str)] = &[$(($name, $reports),)*];

        pub(crate) fn title(name: &str) -> Option<&'static str> {
            match name {
                $($name => Some($title),)*
                _ => None,
            }
        }
    };
}

rules! {
    (
        "detection-missed",
        "Detection missed",
        "Commands reach a chip in PWM mode: the detection pulse was absent, short, early or late.",
    ),
    ("detection-early", "Detection too early", "The detection pulse began less than 100 µs after enable."),
    ("bit-timing", "Bit timing", "A level of a bit is too short or too long."),
    ("bit-ratio", "Bit ratio", "The levels of a bit differ by less than 2:1."),
    ("start-timing", "Start condition", "The start condition is too short."),
    ("end-of-stream", "End of stream", "The end of stream, or the acknowledge, is too short or too long."),
    (
        "long-low",
        "Long low in a frame",
        "A low in mid-frame is longer than any bit's; past 2.5 ms it shuts the chip down.",
    ),
    ("incomplete-frame", "Incomplete frame", "A frame has too few bits."),
    ("wrong-address", "Wrong address", "The address is not the chip's."),
    ("bit-order", "Bit order", "The address is right when read in the other bit order."),
    ("reserved-bits", "Reserved bits", "A bit that must be zero is set."),
    ("easyscale-from-zero", "Step up from code 0", "A step up from below 10 mV on FB, on a chip that it can destroy."),
    ("reset-before-write", "Reset before each command", "The chip is shut down before every command."),
    ("restart-too-soon", "Restart too soon", "Note: the chip is enabled again within 100 ms."),
    (
        "pwm-enters-easyscale",
        "PWM taken for EasyScale",
        "A dimming signal was taken for the detection pulse.",
    ),
    (
        "pwm-holds-off",
        "PWM pin holds the chip off",
        "A command is sent while the PWM pin holds the chip off.",
    ),
    (
        "sample-rate",
        "Sample rate",
        "The capture's times are too coarse to judge. As a note: they are counted from its sample rate.",
    ),
    ("capture-starts-late", "Capture starts late", "Note: the capture begins after detection."),
    ("not-easyscale", "Not EasyScale", "The channel holds neither EasyScale nor a dimming signal, so nothing on it is judged."),
("no-frames", "No frames", "Note: the capture holds no command."),
    ("more-findings", "More findings", "Note: only the first 50 findings of a rule are listed."),
}
