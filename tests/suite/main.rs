//! The binary run as a user runs it, and the library used as a program uses it.
//!
//! A test that needs the corpus or an outside program is `#[ignore]`d; `scripts/test` runs it.

#![allow(clippy::unwrap_used)]

mod support;

mod anim8or;
mod bdy;
mod cad3d;
mod eb_model;
mod gltf;
mod obj;
mod pov;
mod sdm;
mod stl;
mod topmodel;
mod vrml;
