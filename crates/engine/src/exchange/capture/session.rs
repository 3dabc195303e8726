//! PulseView's own `.sr` file: a zip archive of settings and raw samples.

use super::clock::stated_rate;
use super::{CaptureError, Samples};
use std::io::{Cursor, Read};
use zip::ZipArchive;

/// The most that the archive may hold once unpacked.
pub(super) const MOST_UNPACKED: u64 = 400_000_000;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// Hands over each sample of a stream, which is one entry or several numbered ones. Returns their count.
fn unpack(archive: &mut Archive, stream: &str, size: usize, each: &mut dyn FnMut(u64, &[u8])) -> Option<u64> {
    let (mut count, mut buffer) = (0, Vec::new());
    for part in 0.. {
        let Ok(entry) = archive.by_name(&if part == 0 { stream.into() } else { format!("{stream}-{part}") })
        else {
            if part == 0 { continue } else { break }
        };
        let stated = entry.size();
        let mut entry = entry.take(stated);
        while {
            buffer.clear();
            entry.by_ref().take(65_536 * size as u64).read_to_end(&mut buffer).ok()? > 0
        } {
            for sample in buffer.chunks_exact(size) {
                each(count, sample);
                count += 1;
            }
        }
    }
    Some(count)
}

pub(super) fn read(bytes: &[u8], samples: &mut Samples) -> Result<(), CaptureError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| CaptureError::NotASession)?;
    let sizes = (0..archive.len()).filter_map(|index| Some(archive.by_index_raw(index).ok()?.size()));
    if sizes.fold(0, u64::saturating_add) > MOST_UNPACKED {
        return Err(CaptureError::TooLargeUnpacked);
    }
    let metadata = metadata(&mut archive).ok_or(CaptureError::NotASession)?;
    let period = metadata.lines().find_map(stated_rate).map(f64::recip).or(samples.given_period);
    read_streams(&mut archive, &metadata, period.ok_or(CaptureError::NoSampleRate)?, samples)
        .ok_or(CaptureError::NotASession)
}

fn metadata(archive: &mut Archive) -> Option<String> {
    let mut text = String::new();
    archive.by_name("metadata").ok()?.take(65_536).read_to_string(&mut text).ok()?;
    text.contains("[device").then_some(text)
}

fn read_streams(archive: &mut Archive, metadata: &str, period: f64, samples: &mut Samples) -> Option<()> {
    let settings = || {
        metadata
            .lines()
            .filter_map(|line| line.split_once('='))
            .map(|(key, value)| (key.trim(), value.trim()))
    };
    let numbered = |kind: &'static str| {
        settings().filter_map(move |(key, name)| Some((key.strip_prefix(kind)?.parse::<u8>().ok()?, name)))
    };

    let size = settings()
        .find(|(key, _)| *key == "unitsize")
        .map_or(Some(1), |(_, size)| size.parse::<u8>().ok())?
        .max(1);

    let channels = &mut samples.channels;
    let probe = |(number, name): (u8, &str)| {
        Some((usize::from(number.checked_sub(1)?), channels.add(vec![name.into()])?))
    };
    let probes: Vec<(usize, usize)> = numbered("probe").filter_map(probe).collect();
    let mut last = Vec::new();
    let mut count = unpack(archive, "logic-1", size.into(), &mut |count, sample| {
        if !sample.iter().eq(&last) {
            last = sample.into();
            for &(bit, index) in &probes {
                channels.set(
                    index,
                    count as f64 * period,
                    sample.get(bit / 8).is_some_and(|byte| byte >> (bit % 8) & 1 == 1),
                );
            }
        }
    })?;
    let mut analog: Vec<(u8, &str)> = numbered("analog").collect();
    analog.sort_unstable();
    analog.dedup_by_key(|channel| channel.0);
    for (number, name) in analog {
        let index = channels.add(vec![name.into()])?;
        count = count.max(unpack(archive, &format!("analog-1-{number}"), 4, &mut |count, sample| {
            let volts = sample.try_into().map_or(f32::NAN, f32::from_le_bytes);
            channels.sample(index, count as f64 * period, volts.into());
        })?);
    }
    samples.sample_period = period;
    [0, count.checked_sub(1)?].into_iter().for_each(|count| samples.reach(count as f64 * period));
    Some(())
}
