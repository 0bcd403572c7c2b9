//! What each geometry node makes.

use std::f64::consts::PI;

use sceneferry::scene::{Mesh, Scene, Vec2, Vec3};

use super::{SQUARE, read};
use crate::support::Measures;
use crate::vrml::{assert_bounds, assert_near};

const TRIANGLES: &str = "coordIndex [0, 1, 2, -1, 0, 2, 3]";
const PICTURE: &str = "appearance Appearance { texture PixelTexture { image 1 1 1 255 } }";

fn scene_of(geometry: &str) -> Scene {
    read(&format!("Shape {{ {PICTURE} geometry {geometry} }}"))
}

fn mesh_of(geometry: &str) -> Mesh {
    scene_of(geometry).meshes.remove(0)
}

#[test]
fn solids_are_closed_and_of_their_size() {
    for (geometry, reach, volume) in [
        ("Box { size 2 4 6 }", [1.0, 2.0, 3.0], 48.0),
        ("Sphere { radius 2 }", [2.0; 3], PI * 32.0 / 3.0),
        ("Cylinder { radius 2 height 6 }", [2.0, 3.0, 2.0], PI * 24.0),
        ("Cone { bottomRadius 3 }", [3.0, 1.0, 3.0], PI * 6.0),
    ] {
        let scene = scene_of(geometry);
        assert_bounds(&scene, reach.map(|part| -part), reach);
        assert!((0.96..=1.0).contains(&(Measures::of(&scene).volume / volume)), "{geometry}");
    }
    let cup = scene_of("Cylinder { top FALSE }");
    assert!(cup.meshes[0].faces().len() == 25 && cup.materials[0].double_sided);
}

#[test]
fn colours_and_normals_are_bound_by_face_and_by_vertex() {
    let axes = "[1 0 0, 0 1 0, 0 0 1, 1 0 0]";
    for (per_vertex, indexes, expected) in [
        ("TRUE", "", [0, 1, 2, 0, 2, 0]),
        ("TRUE", "2, 2, 1, -1, 0, 0, 1", [2, 2, 1, 0, 0, 1]),
        ("FALSE", "", [0, 0, 0, 1, 1, 1]),
        ("FALSE", "2, 0", [2, 2, 2, 0, 0, 0]),
    ] {
        let mesh = mesh_of(&format!(
            "IndexedFaceSet {{ {SQUARE} {TRIANGLES}
             color Color {{ color {axes} }} colorPerVertex {per_vertex} colorIndex [{indexes}]
             normal Normal {{ vector {axes} }} normalPerVertex {per_vertex} normalIndex [{indexes}] }}"
        ));
        for (corner, axis) in expected.into_iter().enumerate() {
            let point = mesh.corners()[corner];
            assert_eq!(mesh.normals.at(corner, point), Some(Vec3::AXES[axis]), "{indexes}");
            assert_eq!(mesh.colours.at(corner, point), Some(Vec3::AXES[axis].extend(1.0)));
        }
    }
}

#[test]
fn flags_set_winding_sides_and_smoothing() {
    let roof = |flags: &str| {
        scene_of(&format!(
            "IndexedFaceSet {{ coord Coordinate {{ point [0 0 0, 1 0 0, 1 1 0, 0 1 0.5] }}
             {TRIANGLES} {flags} }}"
        ))
    };
    let plain = roof("ccw FALSE");
    assert_eq!(plain.meshes[0].corners(), [2, 1, 0, 3, 2, 0]);
    assert!(!plain.materials[0].double_sided && plain.meshes[0].normals.is_absent());
    let open = roof("solid FALSE creaseAngle 1");
    assert!(open.materials[0].double_sided);
    assert_eq!(open.meshes[0].normals.values().len(), 4);
}

#[test]
fn a_concave_face_keeps_its_area() {
    let mesh = mesh_of(
        "IndexedFaceSet { convex FALSE coordIndex [0 1 2 3 4 5]
         coord Coordinate { point [2 1 0, 1 1 0, 1 2 0, 0 2 0, 0 0 0, 2 0 0] } }",
    );
    assert_eq!(mesh.with_sides_at_most(3).area(), 3.0);
}

#[test]
fn lines_and_dots_take_only_the_points_that_they_use() {
    let line = mesh_of(&format!(
        "IndexedLineSet {{ {SQUARE} coordIndex [1 2 3 -1 3 1] colorPerVertex FALSE
         color Color {{ color [1 0 0, 0 1 0] }} }}"
    ));
    assert_eq!((line.positions.len(), line.corners()), (3, &[0, 1, 1, 2, 2, 0][..]));
    assert_eq!([3, 4].map(|corner| line.colours.at(corner, 0).unwrap().y), [0.0, 1.0]);
    let dots = mesh_of(&format!("PointSet {{ {SQUARE} }}"));
    assert_eq!((dots.faces().len(), dots.corners()), (4, &[0, 1, 2, 3][..]));
}

#[test]
fn an_elevation_grid_faces_up() {
    let mesh = mesh_of(
        "ElevationGrid { xDimension 3 zDimension 2 xSpacing 2 zSpacing 5 height [1 1 1, 1 1 1] }",
    );
    assert_eq!(mesh.positions[5], Vec3::new(4.0, 1.0, 5.0));
    assert_eq!((mesh.area(), mesh.signed_volume() * 3.0), (20.0, 20.0));
    assert_eq!(mesh.uvs.at(2, 4), Some(Vec2::new(0.5, 1.0)));
}

#[test]
fn an_extrusion_follows_its_spine() {
    for (fields, min, max, volume) in [
        ("", [-1., 0., -1.], [1., 1., 1.], 4.0),
        ("spine [0 0 0, 3 0 0] scale 2 1", [0., -2., -1.], [3., 2., 1.], 24.0),
        ("spine [0 0 0, 0 -3 0]", [-1., -3., -1.], [1., 0., 1.], 12.0),
        ("spine [0 0 0, 0 0 0, 0 3 0] scale [0 0, 1 1, 0 0]", [-1., 0., -1.], [1., 3., 1.], 4.0),
        ("orientation 0 1 0 1.5707963 scale 2 1", [-1., 0., -2.], [1., 1., 2.], 8.0),
    ] {
        let scene = scene_of(&format!("Extrusion {{ {fields} }}"));
        assert_bounds(&scene, min, max);
        assert!((Measures::of(&scene).volume - volume).abs() < 1e-4, "{fields}");
    }
}

#[test]
fn a_closed_spine_makes_a_ring_without_a_seam() {
    let scene = scene_of(
        "Extrusion { spine [5 0 0, 0 5 0, -5 0 0, 0 -5 0, 5 0 0] beginCap FALSE endCap FALSE }",
    );
    assert_bounds(&scene, [-6.0, -6.0, -1.0], [6.0, 6.0, 1.0]);
    assert_eq!(scene.meshes[0].positions.len(), 16);
    // Two diamonds, of 72 and 32 square units, 2 thick.
    assert_near(Vec3::splat(Measures::of(&scene).volume as f32), [80.0; 3]);
}
