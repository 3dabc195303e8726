//! A design in the fragment of a link: `#v=1&chip=TPS61163A&vin=3..4.2`.

use super::reading::MAX_KILOBYTES;
use super::{Cause, Design, Notation, Reading, VERSION};

impl Design {
    /// Reads a whole link, or its fragment with or without the `#`.
    pub fn from_link(link: &str) -> Reading {
        if link.len() > MAX_KILOBYTES * 1000 {
            return Reading::failed("link", Cause::TooLarge(MAX_KILOBYTES));
        }
        let link = link.trim();
        let fragment = link.split_once('#').map_or(link, |(_, fragment)| fragment);
        let mut reading = Reading::default();
        for (name, text) in form_urlencoded::parse(fragment.as_bytes()) {
            // Mail programs and web pages turn `&` into `&amp;`.
            reading.add(name.trim_start_matches("amp;"), &text);
        }
        reading.finished()
    }

    /// The fragment of the design's link, without the `#`.
    pub fn to_link(&self) -> String {
        let mut link = format!("v={VERSION}");
        for (key, value) in &self.values {
            let text = key.input().write(value, Notation::Link);
            let escaped: String = form_urlencoded::byte_serialize(text.as_bytes()).collect();
            // These are legal in a fragment, and keep events and points readable.
            let readable =
                escaped.replace("%3A", ":").replace("%3B", ";").replace("%40", "@").replace("%2F", "/");
            link += &format!("&{}={readable}", key.name());
        }
        link
    }
}
