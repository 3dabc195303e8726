//! The manual, which `build/manual.rs` makes from the pages in `docs`.

use crate::state::store;
use crate::widgets::{effect, group, live, markup};
use leptos::prelude::*;
use wasm_bindgen::JsCast;

/// Each page's name, title, HTML, and the heading that it stands under.
const PAGES: &[(&str, &str, &str, &str)] = &include!(concat!(env!("OUT_DIR"), "/manual.rs"));

/// A topic is a page's name, and after a slash a place on it.
fn page_and_place(topic: &str) -> (usize, &str) {
    let (name, place) = topic.split_once('/').unwrap_or((topic, ""));
    (PAGES.iter().position(|page| page.0 == name).unwrap_or(0), place)
}

/// Marks a place of the page, and takes the reader there.
fn go_to(place: &str) {
    let find = |selector: &str| document().query_selector(selector).ok().flatten();
    find(".manual .sought").inspect(|earlier| _ = earlier.class_list().remove_1("sought"));
    let sought = document().get_element_by_id(&format!("manual-{place}"));
    sought.iter().for_each(|sought| _ = sought.class_list().add_1("sought"));
    if let Some(target) = sought.or_else(|| find(".manual h2")) {
        _ = target.set_attribute("tabindex", "-1");
        target.scroll_into_view();
        _ = target.unchecked_ref::<web_sys::HtmlElement>().focus();
    }
}

pub fn view() -> AnyView {
    let topic = store().topic;
    let page = Memo::new(move |_| page_and_place(&topic.read()).0);
    effect(move || {
        let topic = topic.get();
        request_animation_frame(move || go_to(page_and_place(&topic).1));
    });
    let entry = move |(index, &(name, title, _, heading)): (
        usize,
        &(&'static str, &'static str, &str, &'static str),
    )| {
        let is_first = index == 0 || PAGES[index - 1].3 != heading;
        view! {
            {is_first.then(|| view! { <strong>{heading}</strong> })}
            <a href=super::help::link_to(name) aria-current=move || (page.get() == index).then_some("page")>{title}</a>
        }
    };
    let contents = view! { <nav class="contents" aria-label="Manual">{PAGES.iter().enumerate().map(entry).collect::<Vec<_>>()}</nav> };
    group("reader", vec![contents.into_any(), live(move || markup("manual", PAGES[page.get()].2.into()))])
}

#[cfg(test)]
mod tests {
    use super::super::help;
    use super::*;
    use boostlight_engine::{RULES, easyscale::CAPTURE_RULES};

    #[test]
    fn every_link_into_the_manual_finds_its_place() {
        let written = PAGES.iter().flat_map(|page| page.2.split("&amp;topic=").skip(1));
        let written = written.map(|rest| rest.split('"').next().unwrap().to_owned());
        let rules = RULES.iter().map(|rule| format!("{}/{}", help::DESIGN_RULES, rule.0));
        let capture_rules = CAPTURE_RULES.iter().map(|rule| format!("{}/{}", help::CAPTURE_RULES, rule.0));
        for topic in
            written.chain(rules).chain(capture_rules).chain(help::ENTRIES.map(|entry| entry.1.into()))
        {
            let (page, place) = page_and_place(&topic);
            assert!(topic.starts_with(PAGES[page].0), "{topic}");
            assert!(
                place.is_empty() || PAGES[page].2.matches(&format!("id=\"manual-{place}\"")).count() == 1,
                "{topic}"
            );
        }
    }

    #[test]
    fn every_page_of_the_docs_is_in_it() {
        let files =
            std::fs::read_dir("docs").unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
        for name in files.filter_map(|file| Some(file.strip_suffix(".md")?.to_owned())) {
            assert!(PAGES.iter().any(|page| page.0 == name), "list {name} in the README");
        }
    }
}
