//! The scope as a picture that says what it shows.

use super::{Scope, cursors};
use crate::browser::download_blob;
use crate::form::label_of;
use crate::plot::{Chart, Ink, Mark};
use crate::state::{Field, Store, saved};
use boostlight_engine::{Circuit, Design, Key};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

/// The run, and then every key that its design gives.
fn heading(title: &str, circuit: &Circuit, drive: Option<String>) -> [String; 2] {
    let stimulus = drive.map_or_else(
        || circuit.in_words(Key::Scenario).unwrap_or_default(),
        |name| format!("driven by {name}"),
    );
    let input = |key: Key| Some(format!("{} {}", label_of(Field::Input(key)), circuit.in_words(key)?));
    let inputs: Vec<String> =
        circuit.design().keys().filter(|&key| key != Key::Scenario).filter_map(input).collect();
    [format!("{title}: {stimulus}, simulated by Boostlight"), inputs.join(" · ")]
}

pub fn save(store: Store, scope: Scope, mut chart: Chart) -> Option<()> {
    let circuit = Design::from_link(&store.simulated.get_untracked()?.link).circuit().ok()?;
    let title =
        store.circuit.read_untracked().shown(Key::Name).unwrap_or_else(|| saved::title(circuit.design()));
    chart.captions.splice(..0, heading(&title, &circuit, store.drive.get_untracked().map(|(name, _)| name)));
    let times = store.scope.cursors.get_untracked().into_iter().flatten();
    chart.marks.splice(
        ..0,
        times.zip(cursors::NAMES).map(|(at, name)| Mark { at, label: name.into(), ink: Ink::Text }),
    );
    let save = Closure::once_into_js(move |blob: web_sys::Blob| {
        download_blob(&store.file_name("-waveforms.png"), &blob)
    });
    scope.handles.surface.picture(&chart)?.to_blob(save.unchecked_ref()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_heading_names_the_design_and_the_run() {
        let link = "chip=TPS61165&vin=5&leds=3s1p&vf=3.2&rset=1.1&l=10u&scenario=startup";
        let [title, inputs] = heading("Keypad", &Design::from_link(link).circuit().unwrap(), None);
        assert_eq!(title, "Keypad: Start-up, simulated by Boostlight");
        assert!(
            ["TPS61165", "5 V", "3s1p", "1.1 Ω", "Inductance 10 µH"].iter().all(|part| inputs.contains(part)),
            "{inputs}"
        );
    }
}
