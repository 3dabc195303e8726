//! No damage to a file makes a reader panic, or gives a pin without a net. `MUTATIONS=100000` asks for more.

use crate::*;
use rand::{Rng, SeedableRng, seq::IndexedRandom};

const PIECES: [&[u8]; 16] = [
    b"(",
    b")",
    b"\"",
    b"\\",
    b"<",
    b">",
    b"|",
    b"=",
    b"\n",
    b"\xff\xff\xff\x7f",
    b"-2147483648",
    b"1e308",
    b"${",
    b"[0..999999999]",
    "Ω".as_bytes(),
    b"\0",
];

#[test]
fn every_reader_survives_seeded_mutations() {
    let count = std::env::var("MUTATIONS").map_or(1500, |text| text.parse().unwrap());
    let samples = [
        kicad::project(),
        kicad::old_project(),
        folder(&[("p.net", kicad::NETLIST)]),
        folder(&[("p.sch", eagle::SHEET)]),
        altium::ascii(),
        altium::binary(),
        folders::zipped(&kicad::project()),
    ];
    for (seed, sample) in (0..).zip(samples) {
        let (mut rng, mut refused) = (rand_pcg::Pcg64Mcg::seed_from_u64(seed), 0);
        for _ in 0..count {
            let mut files = sample.clone();
            for _ in 0..rng.random_range(1..4) {
                let bytes = &mut files[rng.random_range(0..sample.len())].1;
                let (at, piece) = (rng.random_range(0..bytes.len()), *PIECES.choose(&mut rng).unwrap());
                let (end, copy) =
                    ((at + piece.len()).min(bytes.len()), bytes[at..(at + 60).min(bytes.len())].to_vec());
                match rng.random_range(0..4) {
                    0 => bytes[at] = rng.random(),
                    1 => drop(bytes.splice(at..end, piece.iter().copied())),
                    2 => drop(bytes.splice(at..at, piece.iter().copied())),
                    _ => drop(bytes.splice(at..at, copy)),
                }
            }
            match read(&files, None) {
                Ok(Reading { boards, .. }) => {
                    assert!(boards.iter().all(|board| {
                        board.parts.iter().flat_map(|part| &part.pins).all(|pin| pin.net < board.nets.len())
                    }))
                }
                Err(_) => refused += 1,
            }
        }
        assert!(refused < count, "every mutation of sample {seed} was refused");
    }
}
