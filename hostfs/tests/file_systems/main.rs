//! Disk images and archives, checked against the bytes that their formats prescribe.
//!
//! sceneferry's own suite checks them against outside programs too.

#![allow(clippy::unwrap_used)]

mod adfs;
mod any_kind;
mod archives;
mod built;
mod fat;
mod only_read;
mod support;
mod zip;
