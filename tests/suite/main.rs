//! The binary run as a user runs it, and the library used as a program uses it.
//!
//! A test that needs the corpus or an outside program is `#[ignore]`d; `scripts/test` runs it.

#![allow(clippy::unwrap_used)]

mod support;

mod catalogue;
mod command_line;
mod defaults;
mod disk_commands;
mod disks_and_outside_tools;
#[cfg(any(target_os = "linux", windows))]
mod half_saved;
mod inspection;
#[cfg(target_os = "linux")]
mod little_memory;
mod main_job;
mod many_files;
mod memory;
mod mutation;
mod name_tables;
mod nothing_lost;
mod pairs;
mod pose;
mod prepare;
mod project;
mod recognition;
mod render;
mod replacing;
mod shared_folders;
mod show;
mod texture;
mod watch;
#[cfg(target_os = "linux")]
mod without_threads;

mod anim8or;
mod bdy;
mod cad3d;
mod eb_model;
mod gltf;
mod obj;
mod ply;
mod pov;
mod sdm;
mod source_code;
mod stl;
#[path = "3ds/mod.rs"]
mod three_ds;
mod topmodel;
mod vrml;
