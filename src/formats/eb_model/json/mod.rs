//! The JSON forms of EBS and EBO files. Counts, sizes and lengths are worked out on import.

mod ebo;
mod ebs;
mod values;

pub(super) use ebo::{export_records, import_records};
pub(super) use ebs::{export_scene, import_scene};
