//! The chips that are not TI's, against their datasheets.

use crate::*;

#[test]
fn the_fitted_losses_meet_the_makers_curves() {
    for name in ["AP3019A", "AP3031", "CAT4237", "CAT4238", "MP3302", "PT4101", "PT4103"] {
        let error = |reading: &bench::Reading| {
            ((reading.read)(&circuit(&reading.link, "").simulate()) - reading.measured).abs()
        };
        let errors: Vec<f64> = bench::efficiency_of(name).iter().map(error).collect();
        let mean = errors.iter().sum::<f64>() / errors.len() as f64;
        assert!(mean < 1.0 && errors.iter().all(|&error| error < 2.5), "{name}: {errors:?}");
    }
}
