//! Reads one of a list of names.

use super::{ValueError, fold};

/// The name that `text` most likely was meant to be.
pub(crate) fn closest<'a>(text: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let text: String = text.trim().to_ascii_lowercase().chars().take(40).collect();
    let likeness = |name: &'a str| (strsim::jaro_winkler(&text, &name.to_ascii_lowercase()), name);
    let best = names.into_iter().map(likeness).reduce(|best, next| if next.0 > best.0 { next } else { best });
    best.filter(|(likeness, _)| *likeness > 0.78).map(|(_, name)| name)
}

pub(crate) fn pick(text: &str, names: &[&'static str]) -> Result<&'static str, ValueError> {
    let wanted = fold(text);
    names.iter().copied().find(|name| fold(name) == wanted).ok_or_else(|| ValueError::NotAChoice {
        text: text.trim().into(),
        options: names.join(", "),
        hint: closest(text, names.iter().copied()).map(String::from),
    })
}
