//! What happens with no option given is right and safe.

mod colours;
mod options;
mod places;
mod reach;

use std::io::Cursor;

use image::{ImageFormat, Rgb, RgbImage};

use crate::support::{Scratch, read_scene};

const RED: [u8; 3] = [200, 30, 30];
const BLUE: [u8; 3] = [30, 60, 200];

/// A square of the material `a` in `m.mtl`, which shows the left half of its picture.
const SQUARE: &str = "mtllib m.mtl\nusemtl a\nv 0 0 0\nv 9 0 0\nv 9 9 0\nv 0 9 0\n\
                      vt .1 .1\nvt .4 .1\nvt .4 .9\nvt .1 .9\nf 1/1 2/2 3/3 4/4\n";

/// A PNG that is red on the left and blue on the right.
fn halves() -> Vec<u8> {
    let picture = RgbImage::from_fn(8, 8, |x, _| Rgb(if x < 4 { RED } else { BLUE }));
    let mut file = Cursor::new(Vec::new());
    picture.write_to(&mut file, ImageFormat::Png).unwrap();
    file.into_inner()
}

/// Expects the first face of the scene at `name` to have a plain colour near `expected`.
#[track_caller]
fn assert_colour(scratch: &Scratch, name: &str, expected: [u8; 3]) {
    let scene = read_scene(scratch.path(name));
    let material = scene.meshes[0].faces().next().unwrap().material.unwrap();
    let found = (scene.materials[material].colour * 255.0).to_array();
    let is_near = found.iter().zip(expected).all(|(a, b)| (a - f32::from(b)).abs() < 6.0);
    assert!(is_near, "{name}: {found:?} is not {expected:?}");
}
