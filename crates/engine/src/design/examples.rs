//! Designs to start from.

/// A sound design to start from.
#[derive(Debug)]
#[non_exhaustive]
pub struct Example {
    /// What a menu calls it.
    pub title: &'static str,
    /// The design, as the fragment of its link.
    pub link: &'static str,
}

/// A test holds each of these free of errors and warnings.
static EXAMPLES: [Example; 11] = [
    Example {
        title: "Phone panel, 8s2p from one cell (TPS61163A)",
        link: "chip=TPS61163A&vin=3.2..4.2&leds=8s2p&vf=3&riset=63.4k&inductor=LPS4018-103ML&ta=60",
    },
    Example {
        title: "Small panel, 6s2p from one cell (TPS61162A)",
        link: "chip=TPS61162A&vin=3..4.2&leds=6s2p&vf=3&riset=63.4k&inductor=LPS4018-472ML&ta=60",
    },
    Example {
        title: "One string of five, EasyScale (TPS61162D)",
        link: "chip=TPS61162D&vin=3..4.2&leds=5s1p&vf=3&riset=63.4k&inductor=LPS4018-682ML&dim=easyscale",
    },
    Example {
        title: "7-inch panel, 3s7p from 5 V (TPS61165)",
        link: "chip=TPS61165&vin=4.5..5.5&leds=3s7p&vf=3.2&rset=1.43&inductor=A915_Y-100M&package=WSON&ta=60",
    },
    Example {
        title: "Dashboard, 8s3p from 12 V (TPS61165-Q1)",
        link: "chip=TPS61165-Q1&vin=9..16&leds=8s3p&vf=3.1&rset=3.32&inductor=LPS4018-223ML&ta=85",
    },
    Example {
        title: "4.3-inch panel, 7s2p from 3.3 V (TPS61169)",
        link: "chip=TPS61169&vin=3.1..3.5&leds=7s2p&vf=3.1&rset=5.11&inductor=LPS4018-472ML&diode=NSR0240&cout=2.2u",
    },
    Example {
        title: "Six LEDs from one cell (TPS61160)",
        link: "chip=TPS61160&vin=3..4.2&leds=6s1p&vf=3.1&rset=10&inductor=LPS4018-223ML",
    },
    Example {
        title: "Ten LEDs from 5 V (TPS61161)",
        link: "chip=TPS61161&vin=4.5..5.5&leds=10s1p&vf=3.1&rset=10&inductor=LPS4018-223ML",
    },
    Example {
        title: "Notebook backlight, 10s6p (TPS65142)",
        link: "chip=TPS65142&vin=8.4..13.2&leds=10s6p&vf=3.2&riset=61.9k&inductor=PIMB051B-6R8M&ta=60",
    },
    Example {
        title: "Notebook panel with bias supplies (TPS65142)",
        link: "chip=TPS65142&vin=8.4..13.2&leds=10s6p&vf=3.2&riset=61.9k&inductor=PIMB051B-6R8M&ta=60\
               &bias=on&bias_vin=3..3.6&avdd=9&avdd_load=250m&vgh=22&vgl=-6",
    },
    Example {
        title: "A chip typed in from its datasheet (custom)",
        link: "chip=custom&chip_name=TPS61165&chip_vin=3..18&chip_vfb=196m..204m&chip_fsw=1M..1.2M..1.5M\
               &chip_ilim=0.96..1.44&chip_ovp=37..39&chip_dmax=0.93+(0.9+min)&chip_rds=0.3+(0.6+max)\
               &vin=4.5..5.5&leds=6s2p&vf=3.1&rset=4.99&inductor=LPS4018-103ML",
    },
];

impl Example {
    /// Every example. The page opens with the first.
    pub fn all() -> &'static [Example] {
        &EXAMPLES
    }
}
