//! Captures of other protocols, written from their specifications.

use crate::easyscale::rules;
use crate::*;
use boostlight_engine::easyscale::{Mode, Waveform, decode};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// Levels with their lengths in microseconds.
type Levels = Vec<(bool, f64)>;

fn bits(byte: u8) -> impl Iterator<Item = bool> {
    (0..8).map(move |place| byte >> place & 1 == 1)
}

fn uart(byte: u8, bit: f64) -> Levels {
    [false].into_iter().chain(bits(byte)).chain([true]).map(|level| (level, bit)).collect()
}

/// Nine clocks, and a low while the master fetches the next byte.
fn i2c_clock(byte: u8) -> Levels {
    [[(false, 6.0), (true, 4.0)].repeat(9), vec![(false, 20.0 + f64::from(byte))]].concat()
}

fn one_wire(byte: u8) -> Levels {
    bits(byte)
        .flat_map(|bit| if bit { [(false, 6.0), (true, 64.0)] } else { [(false, 60.0), (true, 10.0)] })
        .collect()
}

fn nec_remote(byte: u8) -> Levels {
    bits(byte).flat_map(|bit| [(false, 562.0), (true, if bit { 1687.0 } else { 562.0 })]).collect()
}

fn waveform(levels: Levels) -> Waveform {
    let runs =
        levels.chunk_by(|a, b| a.0 == b.0).map(|run| 1e-6 * run.iter().map(|level| level.1).sum::<f64>());
    Waveform::from_levels(levels[0].0, runs)
}

#[test]
fn another_protocol_is_told_so_and_gets_no_finding_on_its_timing() {
    let senders: [fn(u8) -> Levels; 6] = [
        |byte| uart(byte, 104.2),
        |byte| uart(byte, 8.68),
        |byte| uart(byte, 32.0),
        i2c_clock,
        one_wire,
        nec_remote,
    ];
    for (seed, send) in (0..60).zip(senders.iter().cycle()) {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let mut levels = vec![(seed % 4 < 2, 5e3), (true, 300.0)];
        for _ in 0..rng.random_range(2..20) {
            (0..rng.random_range(8..16)).for_each(|_| levels.extend(send(rng.random())));
            levels.push((true, rng.random_range(500.0..5e3)));
        }
        for name in ["TPS61163A", "TPS61165"] {
            let decoding = decode(chip(name), &waveform(levels.clone())).unwrap();
            assert_eq!(rules(&decoding), ["not-easyscale"], "{name}, seed {seed}");
            assert!(
                decoding.frames.is_empty() && !decoding.is_code_known && decoding.modes[0].1 == Mode::Unknown
            );
        }
    }
}
