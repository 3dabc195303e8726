//! Keeps long loops quick in a browser.

/// Hides a loop's body from inlining. Browsers first run WebAssembly unoptimised, and switch to the
/// optimised code only when a function is next called, so a long loop within one call would stay slow.
pub(crate) fn not_inlined<F: ?Sized>(body: &mut F) -> &mut F {
    std::hint::black_box(body)
}
