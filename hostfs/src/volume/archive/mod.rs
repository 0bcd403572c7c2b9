//! The archives that are only read: LZH, ARC, Spark, ArcFS, 7z, RAR and tar.

mod arc;
mod arc_methods;
mod arcfs;
mod format;
mod lzh;
mod rar;
mod seven_zip;
mod tar;
mod unpack;

pub(crate) use format::Format;
