//! Pictures and vertex colours as the colours of faces.

use sceneferry::scene::{Alpha, Attribute, Mat4, Material, Mesh, Scene, Vec2, Vec3, Vec4, Wrap};

use super::converted;
use super::measure::Shown;
use super::models::{flat, painted_ring, picture, scene_of, sheet};
use crate::support::{Scratch, read_scene};

const RED: [u8; 4] = [200, 40, 30, 255];
const GREEN: [u8; 4] = [30, 160, 60, 255];

/// The colours of the faces once they are baked. OBJ stores them exactly.
fn baked(scene: &Scene, count: usize) -> Vec<[u8; 3]> {
    let (result, _) = converted(scene, &format!("out.obj --colours {count}"));
    assert!(result.textures.is_empty());
    Shown::of(&result).colours()
}

#[test]
fn a_palette_picture_arrives_exact_and_the_right_way_up() {
    let scene =
        scene_of(sheet(4, 4, flat), Some(picture(2, 2, |_, y| if y == 0 { RED } else { GREEN })));
    let (result, warnings) = converted(&scene, "out --to topmodel");
    assert!(!warnings.contains("picture") && !warnings.contains("colour,"), "{warnings}");
    let shown = Shown::of(&result);
    assert_eq!(shown.colours(), [[30, 160, 60], [200, 40, 30]]);
    for triangle in &shown.triangles {
        let is_upper = triangle.corners.iter().all(|corner| corner.y >= 0.5);
        assert_eq!(triangle.colour.x > 0.5, is_upper);
    }
}

#[test]
fn every_target_without_pictures_comes_near_one_exact_colour_a_face() {
    let scene = painted_ring();
    let source = Shown::of(&scene);
    let least = source.least_colour_error();
    for out in ["out.ebs", "out --to topmodel", "out.bdy"] {
        let result = Shown::of(&converted(&scene, out).0);
        let error = source.colour_error(&result);
        assert!(error < least + 0.02, "{out}: {error} against {least}");
        assert!(out != "out.ebs" || result.colours().len() == 32);
    }
}

#[test]
fn colours_outlast_simplifying_whether_baked_or_mapped() {
    let scene = painted_ring();
    let source = Shown::of(&scene);
    let least = source.least_colour_error();
    for (out, pictures) in [("out.ebs", 0), ("out.glb", 1)] {
        let (result, _) = converted(&scene, &format!("{out} --faces 300"));
        assert_eq!(result.textures.len(), pictures);
        let error = source.colour_error(&Shown::of(&result));
        assert!(error < least + 0.05, "{out}: {error} against {least}");
    }
}

#[test]
fn the_colour_under_a_hole_counts_for_nothing() {
    for alpha in [Alpha::Blend, Alpha::Cut(0.5)] {
        let stripes = picture(8, 8, |x, _| if x % 2 == 0 { RED } else { [0; 4] });
        let mut scene = scene_of(sheet(1, 1, flat), Some(stripes));
        scene.materials[0].alpha = alpha;
        assert_eq!(baked(&scene, 8), [[200, 40, 30]], "{alpha:?}");
    }
}

#[test]
fn each_wrap_mode_finds_its_own_colour_beyond_the_edge() {
    for (wrap, u, expected) in [
        (Wrap::Repeat, 1.1, RED),
        (Wrap::Clamp, 2.1, GREEN),
        (Wrap::Mirror, 1.1, GREEN),
        (Wrap::Mirror, 1.9, RED),
    ] {
        let mut scene = scene_of(
            sheet(1, 1, flat),
            Some(picture(2, 1, |x, _| if x == 0 { RED } else { GREEN })),
        );
        scene.meshes[0].uvs = Attribute::PerPoint(vec![Vec2::new(u, 0.5); 4]);
        scene.materials[0].wrap = [wrap; 2];
        assert_eq!(baked(&scene, 8)[0], expected[..3], "{wrap:?}");
    }
}

#[test]
fn picture_vertex_colour_and_material_multiply() {
    let mut scene = scene_of(sheet(1, 1, flat), Some(picture(1, 1, |_, _| [200, 200, 200, 255])));
    scene.materials[0].colour = Vec3::new(0.5, 1.0, 1.0);
    scene.meshes[0].colours = Attribute::PerPoint(vec![Vec4::new(1.0, 0.25, 1.0, 1.0); 4]);
    assert_eq!(baked(&scene, 8), [[100, 50, 200]]);

    // Anim8or has pictures but no vertex colours, so only those are baked.
    let (result, _) = converted(&scene, "out.an8");
    assert_eq!((result.textures.len(), result.meshes[0].colours.is_absent()), (1, true));
    assert!(Shown::of(&scene).colour_error(&Shown::of(&result)) < 0.005);
}

#[test]
fn vertex_colours_without_a_material_are_not_dimmed() {
    let scratch = Scratch::new();
    scratch.write("in.obj", "v 0 0 0 1 0 0\nv 1 0 0 1 0 0\nv 0 1 0 0.4 0.6 0\nf 1 2 3\n");
    scratch.run("convert in.obj out.obj --colours 4").ok();
    assert_eq!(Shown::of(&read_scene(scratch.path("out.obj"))).colours(), [[204, 51, 0]]);
}

#[test]
fn a_small_bright_detail_keeps_its_colour_beside_a_shaded_wall() {
    let wall = picture(40, 40, |x, y| match (x, y) {
        (7, 7) => [255, 230, 0, 255],
        _ => [60 + 2 * x as u8, 60 + 2 * y as u8, 90, 255],
    });
    let colours = baked(&scene_of(sheet(40, 40, flat), Some(wall)), 8);
    assert!(colours.len() == 8 && colours.contains(&[255, 230, 0]), "{colours:?}");
}

/// Forty boxes in a row, in shades of red and of blue.
fn many_plain_colours() -> Scene {
    let mut scene = Scene::default();
    for n in 0..40_u8 {
        let hue = if n % 2 == 0 { Vec3::X } else { Vec3::Z };
        let material = scene.add_material(Material::new("", hue * (1.0 - f32::from(n) / 200.0)));
        let node = scene.add_object(Mesh::cuboid(Vec3::ONE, Some(material)));
        scene.nodes[node].transform = Mat4::from_translation(Vec3::X * 2.0 * f32::from(n));
    }
    scene
}

#[test]
fn plain_colours_are_reduced_only_on_request() {
    let scene = many_plain_colours();
    assert_eq!(Shown::of(&converted(&scene, "out.ebs").0).colours().len(), 40);
    assert_eq!(baked(&scene, 2), [[0, 0, 230], [231, 0, 0]]);
}

#[test]
fn a_second_reduction_changes_nothing() {
    let scratch = Scratch::new();
    scratch.save("in.glb", &painted_ring());
    scratch.run("convert in.glb once.obj --faces 200 --colours 5").ok();
    scratch.run("convert once.obj twice.obj --faces 200 --colours 5").ok();
    let [once, twice] =
        ["once.obj", "twice.obj"].map(|name| Shown::of(&read_scene(scratch.path(name))));
    assert_eq!((once.colours(), once.triangles.len()), (twice.colours(), twice.triangles.len()));
    assert!(once.colours().len() == 5 && once.distance_to(&twice) < 1e-6);
}

#[test]
fn a_glow_is_multiplied_by_the_mean_of_the_picture_that_is_left_out() {
    let mut scene = scene_of(sheet(1, 1, flat), None);
    scene.textures.push(picture(
        4,
        1,
        |x, _| if x == 0 { [255, 0, 0, 255] } else { [0, 0, 0, 255] },
    ));
    scene.materials[0].emissive = Vec3::ONE;
    scene.materials[0].emissive_texture = Some(0);
    let scratch = Scratch::new();
    let warnings = scratch.save("out.wrl", &scene).messages().join("\n");
    let result = read_scene(scratch.path("out.wrl"));
    assert!(result.materials[0].emissive.abs_diff_eq(Vec3::X * 0.25, 0.001));
    assert!(result.textures.is_empty() && warnings.contains("glow pictures"), "{warnings}");
}

#[test]
fn a_black_surface_that_glows_with_a_picture_takes_its_colours() {
    let mut scene = scene_of(sheet(2, 1, flat), None);
    scene.textures.push(picture(2, 1, |x, _| if x == 0 { RED } else { GREEN }));
    scene.materials[0].colour = Vec3::ZERO;
    scene.materials[0].emissive = Vec3::ONE;
    scene.materials[0].emissive_texture = Some(0);
    assert_eq!(baked(&scene, 8), [[30, 160, 60], [200, 40, 30]]);
}
