//! Names as they are written.

/// A name is repeated wherever it is used, so its length in bytes is bounded.
const LONGEST: usize = 255;

/// `name` cut to a safe length, or `fallback` if it is empty.
pub(super) fn name_or<'a>(name: &'a str, fallback: &'a str) -> &'a str {
    let name = if name.is_empty() { fallback } else { name };
    &name[..name.floor_char_boundary(LONGEST)]
}
