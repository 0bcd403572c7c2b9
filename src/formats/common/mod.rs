//! What every format is built from. Nothing here knows a format's bytes.

mod codec;
mod file_name;
mod names;
mod options;
mod outline;
mod output;
pub(crate) mod picture;
pub(crate) mod pov_text;
mod source;
mod store;
mod summary;

pub(crate) use codec::{Codec, Editable, Lossless, Probe, Route};
pub(crate) use file_name::FileName;
pub(crate) use names::{UniqueNames, warn_of_respelling};
pub use options::{ByteOrder, Keywords, Options, Resize, Shape};
pub(crate) use outline::{Entry, Item, Outline};
pub use output::Output;
pub(crate) use output::{Naming, Role};
pub(crate) use source::Source;
pub(crate) use store::{Access, Store};
pub use summary::Summary;
