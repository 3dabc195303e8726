//! What the LEDs really carry: their curves, their share of the current, and too much or too little of it.

use crate::*;

pub const SMALL: &str = "chip=TPS61165&l=10u&isat=2";

#[test]
fn an_led_s_curve_scales_with_its_voltage() {
    // The same share of the string's voltage drives the same share of its current, whatever the kind of LED.
    let in_shutdown = |leds: &str| {
        let design = format!("vin=9.5&{leds}&rset=10&scenario=startup&events=0:disable&stop=2m");
        circuit(SMALL, &design).simulate().outcome().measurements.i_out
    };
    let white = in_shutdown("leds=4s&vf=3");
    assert!(white > 1e-6, "{white}");
    for other in ["leds=8s&vf=1.5", "leds=6s&vf=2", "leds=2s&vf=6"] {
        assert_near(in_shutdown(other), white, 0.01);
    }
    // Eight infrared LEDs pass next to nothing at 0.66 V each.
    assert_eq!(severity(&circuit(SMALL, "vin=5.3&leds=8s&vf=1.5&rset=2"), "shutdown-path"), None);
}
