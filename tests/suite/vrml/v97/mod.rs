//! VRML97.

mod files;
mod geometry;
mod outside;
mod sloppy;
mod structure;
mod surfaces;

use sceneferry::Warnings;
use sceneferry::scene::Scene;

use super::try_read;

const HEADER: &str = "#VRML V2.0 utf8\n";
const HARBOUR: &str = include_str!("harbour.wrl");
/// A unit square in the XY plane.
const SQUARE: &str = "coord Coordinate { point [0 0 0, 1 0 0, 1 1 0, 0 1 0] }";
const BOX: &str = "Shape { geometry Box {} }";

#[track_caller]
fn read_warned(nodes: &str) -> (Scene, Warnings) {
    try_read(format!("{HEADER}{nodes}")).unwrap()
}

/// The scene of `nodes`, which must give no warning.
#[track_caller]
fn read(nodes: &str) -> Scene {
    let (scene, warnings) = read_warned(nodes);
    assert!(warnings.is_empty(), "{warnings:?}");
    scene
}

#[track_caller]
fn fault(nodes: &str) -> sceneferry::Error {
    try_read(format!("{HEADER}{nodes}")).unwrap_err()
}
