//! Guest memory: where it comes from, and what is found in it.
//!
//! [`Memory::open`] takes a raw dump or a folder of them, a Hatari or rpcemu-extended snapshot,
//! Hatari's command FIFO, or rpcemu-extended's debug socket. A running machine stands still while
//! it is read, and is left as it was found.

mod areas;
mod channel;
mod cookies;
mod hatari;
mod machine;
mod patience;
mod raw;
mod rpcemu;
mod source;
mod space;

pub use areas::{Candidate, Evidence};
pub use cookies::{Cookie, Ebpo, Jar};
pub use machine::{Installed, Memory};
