//! Small wrappers around the browser: files in and out, the clock, the focus.

pub mod address;

use leptos::prelude::*;
use std::time::Duration;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, File, FileList, HtmlAnchorElement, HtmlElement, HtmlInputElement, Url};

#[wasm_bindgen]
extern "C" {
    /// Milliseconds; works in a worker too.
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;
}

pub fn download_blob(name: &str, blob: &Blob) {
    let (Ok(url), Ok(anchor)) = (Url::create_object_url_with_blob(blob), document().create_element("a"))
    else {
        return;
    };
    let anchor: HtmlAnchorElement = anchor.unchecked_into();
    anchor.set_href(&url);
    anchor.set_download(name);
    anchor.click();
    set_timeout(move || drop(Url::revoke_object_url(&url)), Duration::from_secs(60));
}

fn text_blob(text: &str, media_type: &str) -> Option<Blob> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let bytes = js_sys::Uint8Array::from(text.as_bytes());
    Blob::new_with_u8_array_sequence_and_options(&js_sys::Array::of1(&bytes), &options).ok()
}

pub fn download(name: &str, media_type: &str, text: &str) {
    if let Some(blob) = text_blob(text, media_type) {
        download_blob(name, &blob);
    }
}

/// `None` if the file has gone, or is a folder.
pub async fn read(blob: &Blob) -> Option<js_sys::ArrayBuffer> {
    JsFuture::from(blob.array_buffer()).await.ok()?.dyn_into().ok()
}

pub fn files_of(list: Option<FileList>) -> Vec<File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}

/// The files that were picked. The input is emptied, so that the same can be picked again.
pub fn picked_files(event: &web_sys::Event) -> Vec<File> {
    let input: HtmlInputElement = event_target(event);
    let files = files_of(input.files());
    input.set_value("");
    files
}

/// Its path within a folder that was picked, or else its name.
pub fn path_of(file: &File) -> String {
    let path =
        js_sys::Reflect::get(file, &"webkitRelativePath".into()).ok().and_then(|path| path.as_string());
    path.filter(|path| !path.is_empty()).unwrap_or_else(|| file.name())
}

/// Whether the text reached the clipboard, which plain HTTP and some settings forbid.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}

/// Unfolds whatever hides an element, and puts the focus on it. What is then typed replaces a field's text.
pub fn reveal(id: &str) {
    let Some(element) = document().get_element_by_id(id) else { return };
    for ancestor in std::iter::successors(element.parent_element(), |node| node.parent_element()) {
        if ancestor.tag_name() == "DETAILS" {
            _ = ancestor.set_attribute("open", "");
        }
    }
    // The focus alone would bring the middle of a long list into sight.
    if element.tag_name() == "DIV" {
        element.scroll_into_view();
    }
    _ = element.unchecked_ref::<HtmlElement>().focus();
    element.dyn_ref::<HtmlInputElement>().inspect(|input| input.select());
}

/// Whether the popover that was toggled is now open.
pub fn has_opened(toggle: &web_sys::Event) -> bool {
    event_target::<web_sys::Element>(toggle).matches(":popover-open").unwrap_or(false)
}

pub fn close_popover(id: &str) {
    if let Some(popover) = document().get_element_by_id(id) {
        // It fails only where the popover is closed already.
        let _ = popover.unchecked_into::<HtmlElement>().hide_popover();
    }
}
