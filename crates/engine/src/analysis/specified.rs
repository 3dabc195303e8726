//! Gives a suggested design the ratings of its small parts, and a ballast where it needs one, so that no condition
//! is left on anything that Suggest may choose.

use crate::catalog::ceramics::voltage_rating;
use crate::checks::conditions;
use crate::circuit::{Circuit, board, open_fault, point};
use crate::design::{Corner, Design, Key, Value};
use crate::support::eseries::e24_from;
use crate::support::units::round_up;

/// The usual ratings of a resistor, in watts.
const WATTS: [f64; 6] = [0.1, 0.125, 0.25, 0.5, 1.0, 2.0];

fn rating(c: &Circuit, key: Key) -> Option<f64> {
    let worst = point::at(c, Corner::Worst);
    match key {
        Key::CInV => Some(voltage_rating(1.25 * c.vin_max)),
        Key::ConnectorV => Some(voltage_rating(open_fault::output_to_withstand(c))),
        Key::RPower => WATTS.into_iter().find(|&watts| watts >= 2.0 * worst.board.v_reg * worst.boost.i_out),
        Key::AvddISat => Some(round_up(1.2 * c.bias.as_ref()?.highest_peak(), 2)),
        _ => None,
    }
}

/// The least ballast with which strings on one resistor need not be matched. It may cost a tenth of their voltage.
fn ballast(c: &Circuit) -> Option<f64> {
    let is_enough = |ohms: &f64| {
        let mut ballasted = c.clone();
        ballasted.ballast = *ohms;
        board::fullest_string(&ballasted, &board::at(c, Corner::Mismatch))
            <= 0.99 * conditions::string_rating(c)
    };
    let most = 0.1 * f64::from(c.series) * c.vf / c.i_full;
    let is_needed = c.chip.sinks().is_none() && !c.design().has(Key::Ballast) && !is_enough(&0.0);
    e24_from(0.02 * most).take_while(|&ohms| is_needed && ohms <= most).find(is_enough)
}

/// `bare` is the same design with some inductor.
pub(super) fn of(design: Design, bare: &Circuit) -> Design {
    let ratings =
        conditions::unknown_ratings(bare).into_iter().filter_map(|key| Some((key, rating(bare, key)?)));
    let values = ratings.chain(ballast(bare).map(|ohms| (Key::Ballast, ohms)));
    values.fold(design, |design, (key, value)| design.with(key, Value::Number(value)))
}
