//! The module that the first screen needs.

fn main() {
    boostlight_web::start_first_screen();
}
