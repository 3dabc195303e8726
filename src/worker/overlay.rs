//! A measured waveform in the time and the units of the scope.

use super::requests::{Laid, Layer, Overlay, Recorded};
use boostlight_engine::capture::Recording;

pub fn summary(recording: &Recording) -> Recorded {
    let (start, end) = recording.span();
    let channel = |(index, name): (usize, &str)| (name.into(), recording.bins(index, start, end, 1)[0]);
    Recorded { channels: recording.names().enumerate().map(channel).collect(), span: (start, end) }
}

pub fn laid(
    recording: &Recording,
    Overlay { layers, shift, window, columns, cursors }: Overlay,
) -> Vec<Laid> {
    let lay = |layer: Layer| {
        let mut bins = recording.bins(layer.channel, window.0 - shift, window.1 - shift, columns);
        for bin in &mut bins {
            let ends = if layer.scale < 0.0 { [bin.max, bin.min] } else { [bin.min, bin.max] };
            [bin.min, bin.max, bin.mean] =
                [ends[0], ends[1], bin.mean].map(|value| value * layer.scale as f32);
        }
        let at =
            |cursor: usize| Some(layer.scale * recording.value_at(layer.channel, cursors?[cursor] - shift)?);
        Laid { layer, window, bins, at_cursors: [0, 1].map(at) }
    };
    layers.into_iter().map(lay).collect()
}
