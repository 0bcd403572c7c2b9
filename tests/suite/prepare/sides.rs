//! One-sided faces, in `render` and for the targets that draw every back.

use sceneferry::scene::{Material, Mesh, Scene, Vec3};

use super::converted;
use super::measure::Shown;
use super::models::{ball, flat, sheet};
use super::picture_error::picture_of;

/// Adds `mesh` in `colour`, facing the other way if it `is_turned`.
fn add(scene: &mut Scene, mesh: &Mesh, colour: Vec3, is_turned: bool) {
    let material = scene.add_material(Material::new("", colour));
    let mut copy = Mesh::new("Part", mesh.positions.clone());
    for face in mesh.faces() {
        let mut points = face.points.to_vec();
        if is_turned {
            points.reverse();
        }
        copy.push_face(points, Some(material));
    }
    scene.add_object(copy);
}

/// Which of red, green and blue is strongest in the middle of the picture, unless it is dark.
fn hue(scene: &Scene, from: Vec3) -> Option<usize> {
    let pixel = picture_of(scene, scene, from).get_pixel(48, 48).0;
    (0..3).find(|&channel| pixel[channel] > 100)
}

#[test]
fn faces_that_are_back_to_back_each_show_on_their_own_side() {
    let mut card = Scene::default();
    add(&mut card, &sheet(1, 1, flat), Vec3::X, false);
    add(&mut card, &sheet(1, 1, flat), Vec3::Z, true);
    for out in ["out.glb", "out.wrl", "out.ebs", "out --to topmodel"] {
        let (result, _) = converted(&card, out);
        assert_eq!(
            [Vec3::Z, Vec3::NEG_Z].map(|from| hue(&result, from)),
            [Some(0), Some(2)],
            "{out}"
        );
    }
}

#[test]
fn a_sheet_that_is_doubled_to_show_both_sides_still_does_once_simplified() {
    let mut scene = Scene::default();
    let bent = sheet(12, 12, |uv| uv.extend(uv.x * (1.0 - uv.x)));
    add(&mut scene, &bent, Vec3::Y, false);
    add(&mut scene, &bent, Vec3::Y, true);
    let (result, _) = converted(&scene, "out.glb --faces 40");
    assert_eq!([Vec3::Z, Vec3::NEG_Z].map(|from| hue(&result, from)), [Some(1); 2]);
}

#[test]
fn a_cartoons_outline_never_hides_it() {
    let mut scene = Scene::default();
    add(&mut scene, &ball(20, 1.0), Vec3::X, false);
    add(&mut scene, &ball(20, 1.05), Vec3::ZERO, true);
    for (out, colours) in [
        ("out.glb", 2),
        ("out.glb --faces 300", 2),
        ("out.obj --faces 300", 1),
        ("out.ebs", 1),
        ("out --to topmodel", 1),
    ] {
        let (result, warnings) = converted(&scene, out);
        assert_eq!(
            (hue(&result, Vec3::ONE), Shown::of(&result).colours().len()),
            (Some(0), colours),
            "{out}"
        );
        assert_eq!(warnings.contains("1 inward-facing shell"), colours == 1, "{warnings}");
    }
}

#[test]
fn a_room_a_model_that_is_inside_out_and_bricks_are_left_as_they_are() {
    let (mut room, mut bricks) = (Scene::default(), Scene::default());
    add(&mut room, &Mesh::cuboid(Vec3::splat(4.0), None), Vec3::Y, true);
    let inside_out = room.clone();
    add(&mut room, &Mesh::cuboid(Vec3::ONE, None), Vec3::X, false);
    let mut brick = Mesh::cuboid(Vec3::ONE, None);
    add(&mut bricks, &brick, Vec3::X, false);
    brick.transform(sceneferry::scene::Mat4::from_translation(Vec3::X));
    add(&mut bricks, &brick, Vec3::Z, false);
    for scene in [room, inside_out, bricks] {
        let (source, result) = (Shown::of(&scene), Shown::of(&converted(&scene, "out.ebs").0));
        assert!(
            source.triangles.len() == result.triangles.len() && source.distance_to(&result) < 1e-6
        );
    }
}
