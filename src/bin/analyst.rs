//! The module of the whole app with its analyses, loaded when a deeper view is first opened.

fn main() {
    boostlight_web::start_whole();
}
