//! Designs kept in the browser. Each has a storage key of its own and is never rewritten, so tabs
//! cannot undo each other's work.

use boostlight_engine::{Design, Key};
use leptos::prelude::window;
use web_sys::Storage;

/// Followed by the time of saving in milliseconds and a random number. The value is a link's fragment.
const PREFIX: &str = "boostlight.design.";

#[derive(Clone, Debug, PartialEq)]
pub struct Saved {
    id: String,
    pub link: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StorageError {
    Blocked,
    Full,
}

impl StorageError {
    pub fn message(self) -> &'static str {
        match self {
            StorageError::Blocked => {
                "This browser blocks storage for the page, so designs cannot be kept here. Save a file, or copy the link."
            }
            StorageError::Full => {
                "The browser's storage is full, so the design was not saved. Delete one, save a file, or copy the link."
            }
        }
    }
}

fn storage() -> Result<Storage, StorageError> {
    window().local_storage().ok().flatten().ok_or(StorageError::Blocked)
}

/// Newest first.
pub fn list() -> Result<Vec<Saved>, StorageError> {
    let storage = storage()?;
    let ids = (0..storage.length().map_err(|_| StorageError::Blocked)?)
        .filter_map(|index| storage.key(index).ok()?);
    let entry = |id: String| Some(Saved { link: storage.get_item(&id).ok()??, id });
    let mut all: Vec<Saved> = ids.filter(|id| id.starts_with(PREFIX)).filter_map(entry).collect();
    all.sort_by(|a, b| b.id.cmp(&a.id));
    Ok(all)
}

impl Saved {
    pub fn new(design: &Design) -> Self {
        Saved {
            id: format!("{PREFIX}{}.{:.0}", js_sys::Date::now(), js_sys::Math::random() * 1e9),
            link: design.to_link(),
        }
    }

    pub fn store(&self) -> Result<(), StorageError> {
        storage()?.set_item(&self.id, &self.link).map_err(|_| StorageError::Full)
    }

    pub fn delete(&self) -> Result<(), StorageError> {
        storage()?.remove_item(&self.id).map_err(|_| StorageError::Blocked)
    }

    pub fn name(&self) -> String {
        title(&Design::from_link(&self.link).design)
    }

    pub fn date(&self) -> String {
        let milliseconds =
            self.id[PREFIX.len()..].split('.').next().and_then(|text| text.parse::<f64>().ok());
        milliseconds.map_or_else(String::new, |time| {
            js_sys::Date::new(&time.into()).to_locale_string("en-GB", &Default::default()).into()
        })
    }
}

/// A design's name, or else its chip and strings.
pub fn title(design: &Design) -> String {
    let part = |key: Key| design.spelling(key).unwrap_or_default();
    let chip = design.spelling(Key::ChipName).unwrap_or_else(|| part(Key::Chip));
    design.spelling(Key::Name).unwrap_or_else(|| format!("{chip} {}", part(Key::Leds)))
}
