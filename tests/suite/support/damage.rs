//! Ways in which a file gets damaged.

use proptest::prelude::*;
use proptest::sample::{Index, select};

/// Runs of bytes, each replaced by others.
#[derive(Clone, Debug)]
pub struct Damage(Vec<(Index, usize, Vec<u8>)>);

pub fn damage() -> impl Strategy<Value = Damage> {
    const EXTREMES: [&[u8]; 9] = [
        b"\0\0\0\0",
        b"\xff\xff\xff\xff",
        b"\x7f\xc0\0\0",
        b"\0\0\0\x40",
        b"\x80\0",
        b"4294967295",
        b"1e38",
        b"-",
        b"{",
    ];
    let bytes = prop_oneof![
        proptest::collection::vec(any::<u8>(), 0..3),
        select(&EXTREMES[..]).prop_map(Vec::from)
    ];
    let edit = (any::<Index>(), select(&[None, None, None, Some(0), Some(usize::MAX)][..]), bytes);
    let edit = edit.prop_map(|(at, removed, bytes)| (at, removed.unwrap_or(bytes.len()), bytes));
    proptest::collection::vec(edit, 1..3).prop_map(Damage)
}

impl Damage {
    pub fn apply(&self, file: &mut Vec<u8>) {
        for (at, removed, bytes) in &self.0 {
            let start = at.index(file.len() + 1);
            file.splice(
                start..start.saturating_add(*removed).min(file.len()),
                bytes.iter().copied(),
            );
        }
    }
}
