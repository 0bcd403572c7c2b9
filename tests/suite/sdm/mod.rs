//! OKTAL SDM.

mod corpus;
mod documents;
mod faults;
mod files;
mod reading;
mod writing;

use sceneferry::scene::{Scene, Vec3};
use sceneferry::{Input, Options, Warnings};

use crate::support::Scratch;

/// A right triangle on the ground, with sides of 1 along X and 2 along Y.
const TRIANGLE: &str = "<FACE> 1\n1 3 1 2 3\n<SOMMET> 3\n1 0 0 0\n2 1 0 0\n3 0 2 0\n";

/// A 1 x 1 TGA picture.
const PICTURE: &[u8] = b"\0\0\x02\0\0\0\0\0\0\0\0\0\x01\0\x01\0\x18\0\x10\x20\x30";

/// All four files, with every section and field between them.
const YARD: [(&str, &str); 5] = [
    ("yard.bdd", include_str!("fixtures/yard.bdd")),
    ("yard.mat", include_str!("fixtures/yard.mat")),
    ("yard.mtf", include_str!("fixtures/yard.mtf")),
    ("yard.cbo", include_str!("fixtures/yard.cbo")),
    ("post.bdd", include_str!("fixtures/post.bdd")),
];

fn yard() -> Scratch {
    let scratch = Scratch::new();
    for (name, text) in YARD {
        scratch.write(name, text);
    }
    scratch.write("brick.tga", PICTURE);
    scratch
}

/// The scene of the first of `files`, and the warnings.
#[track_caller]
fn read_at(detail: Option<usize>, files: &[(&str, &str)]) -> (Scene, Warnings) {
    let texts = files.iter().map(|&(name, text)| (name, text.as_bytes()));
    let input = Input::from_memory(files[0].0, texts.chain([("brick.tga", PICTURE)]), None);
    let (mut options, mut warnings) = (Options::default(), Warnings::new());
    options.detail = detail;
    let scene = input.and_then(|input| input.scene(&options, &mut warnings));
    (scene.unwrap_or_else(|error| panic!("{error}")), warnings)
}

#[track_caller]
fn read(text: &str) -> (Scene, Warnings) {
    read_at(None, &[("a.bdd", text)])
}

/// Every visible point, in the file's axes.
fn points(scene: &Scene) -> Vec<Vec3> {
    let placed = scene.visible_meshes().flat_map(|(_, mesh)| mesh.positions.clone());
    placed.map(|point| Vec3::new(point.x, -point.z, point.y)).collect()
}

fn names(scene: &Scene) -> Vec<&str> {
    scene.nodes.iter().map(|node| &*node.name).collect()
}
