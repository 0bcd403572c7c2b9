//! An Atari's RAM, from Hatari's snapshots and from a running Hatari.

mod live;
mod snapshot;

pub(super) use live::Frozen;
pub(super) use snapshot::{is_snapshot, read_snapshot};
