//! A Risc PC's memory, from rpcemu-extended's snapshots and from its debug socket.

mod live;
mod page_numbers;
mod paging;
mod ring;
mod snapshot;
mod socket;
mod tasks;

pub(super) use live::capture;
pub(super) use snapshot::{is_snapshot, read_snapshot};
pub(super) use socket::{POLL, Resume, Socket};
