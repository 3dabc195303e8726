//! Text from a chip's file. The files are read once, so their text is kept for good, and every chip can share it.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};

pub(super) trait Kept {
    type Read: DeserializeOwned;

    fn keep(read: Self::Read) -> Self;
}

impl Kept for &'static str {
    type Read = String;

    fn keep(text: String) -> Self {
        text.leak()
    }
}

impl Kept for Option<&'static str> {
    type Read = String;

    fn keep(text: String) -> Self {
        Some(text.leak())
    }
}

impl Kept for Vec<(&'static str, &'static str)> {
    type Read = Vec<(String, String)>;

    fn keep(pairs: Self::Read) -> Self {
        pairs.into_iter().map(|(first, second)| (&*first.leak(), &*second.leak())).collect()
    }
}

pub(super) fn kept<'de, D: Deserializer<'de>, T: Kept>(deserializer: D) -> Result<T, D::Error> {
    T::Read::deserialize(deserializer).map(T::keep)
}
