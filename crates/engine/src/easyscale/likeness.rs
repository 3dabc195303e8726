//! Whether a line carries EasyScale or a dimming signal at all, or something else such as a UART.

use super::{Frame, Protocol, Waveform, timing};

/// Fewer pulses than an address has tell nothing.
const FEWEST_PULSES: usize = 8;
/// The longest stream has 24 bits, and a pulse at each end may look like one more.
const LONGEST_RUN: usize = 27;
/// A frame with the chip's address vouches for this many pulses. Random data holds far fewer such frames.
const PULSES_FOR_A_FRAME: usize = 100;

/// A low, and the high after it.
type Pulse = (f64, f64);

fn is_near(a: f64, b: f64, sample_period: f64) -> bool {
    (a - b).abs() <= 0.2 * a.max(b) + 2.0 * sample_period
}

/// Nearly every pulse is like the one before, as in PWM.
fn is_regular(pulses: &[Pulse], sample_period: f64) -> bool {
    let is_alike = |pair: &&[Pulse]| {
        is_near(pair[0].0, pair[1].0, sample_period) && is_near(pair[0].1, pair[1].1, sample_period)
    };
    let odd = pulses.windows(2).filter(|pair| !is_alike(pair)).count();
    odd <= 3 + pulses.len() / 30 && 3 * odd < pulses.len()
}

/// The pulses that stand in a row of one period, no longer than a stream, with both ones and zeros in it.
fn bits_among(pulses: &[Pulse], sample_period: f64) -> usize {
    let is_bit =
        |&(low, high): &Pulse| low.max(high) > 1.3 * low.min(high) && low.max(high) < 2.0 * timing::LONG_MAX;
    let continues =
        |a: &Pulse, b: &Pulse| is_bit(a) && is_bit(b) && is_near(a.0 + a.1, b.0 + b.1, sample_period);
    let is_stream = |run: &&[Pulse]| {
        let ones = run.iter().filter(|(low, high)| high > low).count();
        (5..=LONGEST_RUN).contains(&run.len()) && (1..run.len()).contains(&ones)
    };
    pulses.chunk_by(continues).filter(is_stream).map(<[Pulse]>::len).sum()
}

pub(super) fn is_foreign(protocol: &Protocol, waveform: &Waveform, frames: &[Frame]) -> bool {
    if frames.iter().any(|frame| frame.valid) {
        return false;
    }
    let from_a_fall = waveform.edges.get(usize::from(!waveform.starts_high)..).unwrap_or_default();
    let pulses: Vec<Pulse> =
        from_a_fall.windows(3).step_by(2).map(|edges| (edges[1] - edges[0], edges[2] - edges[1])).collect();
    let addressed = frames.iter().filter(|frame| frame.address == protocol.address).count();
    pulses.len() >= FEWEST_PULSES
        && PULSES_FOR_A_FRAME * addressed < pulses.len()
        && 2 * bits_among(&pulses, waveform.sample_period) < pulses.len()
        && !is_regular(&pulses, waveform.sample_period)
}
