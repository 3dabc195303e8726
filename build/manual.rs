//! The pages of `docs` as HTML for the app, in the order of the README's lists.

use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd, html};
use std::path::Path;
use std::{fs, io};

/// The pages whose tables list rules. A finding links to its row.
const RULE_PAGES: [&str; 2] = ["rules", "easyscale"];

/// A heading's anchor, as GitHub makes it.
fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

/// Where a link leads on the site. `None` for a file of the source, which is not on it.
fn address(link: &str, page: &str) -> Option<String> {
    if link.starts_with("https:") {
        return Some(link.into());
    }
    let (file, place) =
        link.split_once('#').map_or((link, String::new()), |(file, at)| (file, format!("/{at}")));
    let page =
        if file.is_empty() { page } else { file.strip_suffix(".md").filter(|name| !name.contains('/'))? };
    Some(format!("#view=manual&topic={page}{place}"))
}

/// The app has the one heading of the first rank.
fn lower(level: HeadingLevel) -> HeadingLevel {
    HeadingLevel::try_from(level as usize + 1).unwrap_or(level)
}

fn heading_text(events: &[Event]) -> String {
    let inside = events.iter().take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
    inside
        .filter_map(
            |event| if let Event::Text(text) | Event::Code(text) = event { Some(&**text) } else { None },
        )
        .collect()
}

/// Keeps each number on one line with the unit that follows it.
fn with_units_attached(text: &str) -> String {
    const UNITS: [&str; 13] = ["V", "A", "W", "Ω", "F", "H", "Hz", "s", "B", "dB", "bit/s", "°C", "%"];
    let is_unit = |word: &str| {
        let word = word.trim_end_matches(['.', ',', ';', ':', ')']);
        let unprefixed = word.strip_prefix(['p', 'n', 'µ', 'm', 'k', 'M']).unwrap_or(word);
        UNITS.contains(&unprefixed)
    };
    let mut joined = String::new();
    for (index, word) in text.split(' ').enumerate() {
        if index > 0 {
            let follows_number = joined.ends_with(|c: char| c.is_ascii_digit());
            joined.push(if follows_number && is_unit(word) { '\u{a0}' } else { ' ' });
        }
        joined += word;
    }
    joined
}

fn render(page: &str, markdown: &str) -> String {
    let events: Vec<Event> = Parser::new_ext(markdown, Options::ENABLE_TABLES).collect();
    let (mut is_linked, mut is_code) = (false, false);
    let adapted = events.iter().enumerate().filter_map(|(index, event)| {
        let mut event = event.clone();
        match &mut event {
            Event::Start(Tag::Heading { level, id, .. }) => {
                *level = lower(*level);
                *id = Some(format!("manual-{}", anchor(&heading_text(&events[index..]))).into());
            }
            Event::End(TagEnd::Heading(level)) => *level = lower(*level),
            Event::Start(Tag::Link { dest_url, .. }) => {
                let on_site = address(dest_url, page);
                is_linked = on_site.is_some();
                *dest_url = on_site?.into();
            }
            Event::End(TagEnd::Link) if !is_linked => return None,
            Event::Start(Tag::Image { dest_url, .. }) => *dest_url = format!("manual/{dest_url}").into(),
            Event::Start(Tag::CodeBlock(_)) => is_code = true,
            Event::End(TagEnd::CodeBlock) => is_code = false,
            Event::Text(text) if !is_code => *text = with_units_attached(text).into(),
            _ => {}
        }
        Some(event)
    });
    let mut text = String::new();
    html::push_html(&mut text, adapted);
    // The page's policy forbids inline style, and what scrolls must take the focus.
    let text = text
        .replace("style=\"text-align: right\"", "class=\"number\"")
        .replace("<table>", "<div class=\"table\" tabindex=\"0\"><table>")
        .replace("</table>", "</table></div>")
        .replace("<pre>", "<pre tabindex=\"0\">");
    if RULE_PAGES.contains(&page) { with_rule_anchors(&text) } else { text }
}

fn with_rule_anchors(text: &str) -> String {
    let row = |line: &str| match line.strip_prefix("<tr><td><code>").and_then(|rest| rest.split_once('<')) {
        Some((rule, _)) => line.replacen("<tr>", &format!("<tr id=\"manual-{rule}\">"), 1),
        None => line.into(),
    };
    text.split_inclusive('\n').map(row).collect()
}

/// Writes an array of each page's name, title, HTML, and the heading that it stands under.
pub fn write(to: &Path) -> io::Result<()> {
    println!("cargo::rerun-if-changed=README.md");
    let (mut pages, mut heading, readme) = (String::new(), "", fs::read_to_string("README.md")?);
    for row in readme.lines() {
        heading = row.strip_prefix("### ").unwrap_or(heading);
        let Some((title, rest)) = row.strip_prefix("- [").and_then(|row| row.split_once("](docs/")) else {
            continue;
        };
        let Some((name, _)) = rest.split_once(".md") else { continue };
        println!("cargo::rerun-if-changed=docs/{name}.md");
        let text = render(name, &fs::read_to_string(format!("docs/{name}.md"))?);
        pages += &format!("({name:?}, {title:?}, {text:?}, {heading:?}),\n");
    }
    fs::write(to, format!("[{pages}]"))
}
