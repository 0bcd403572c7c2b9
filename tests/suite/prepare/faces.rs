//! `--faces`.

use sceneferry::scene::{Content, Mat4, Material, Mesh, Node, Scene, Sphere, Vec2, Vec3};

use super::converted;
use super::measure::{Shown, Triangle};
use super::models::{flat, ring, scene_of, sheet};
use crate::support::{Measures, Scratch, read_scene, rich_scenes, sample_scene};

#[test]
fn a_closed_model_stays_closed_across_seams_parts_and_mirrors() {
    // Each half of the ring is a node, one the mirror image of the other.
    let mut scene = scene_of(sheet(30, 20, |uv| ring(uv * Vec2::new(0.5, 1.0))), None);
    let mirror = Mat4::from_scale(Vec3::new(1.0, 1.0, -1.0));
    scene.add_node(Node::new("Other half", Content::Mesh(0)).at(mirror));
    let (result, _) = converted(&scene, "out.glb --faces 300");
    let shown = Shown::of(&result);
    assert_eq!((shown.triangles.len(), result.meshes.len()), (300, 2));
    assert!(shown.edge_uses().iter().all(|&uses| uses == [1, 1]));
    Measures::of(&scene).assert_near(Measures::of(&result), 0.02);
    let distance = Shown::of(&scene).distance_to(&shown);
    assert!(distance < 0.003, "{distance}");
}

#[test]
fn a_large_model_with_unwelded_points_is_simplified_the_same_every_time() {
    let scratch = Scratch::new();
    // Enough triangles to be thinned in pieces.
    scratch.save("in.stl", &scene_of(sheet(300, 140, ring), None));
    // Here the points are shared, but for those along two seams.
    scratch.save("in.glb", &scene_of(sheet(200, 110, ring), None));
    for files in ["in.stl a.stl", "in.stl b.stl", "in.glb c.stl"] {
        scratch.run(&format!("convert {files} --faces 200")).ok();
    }
    assert_eq!(scratch.read("a.stl")[80..], scratch.read("b.stl")[80..]);
    for out in ["a.stl", "c.stl"] {
        let shown = Shown::of(&read_scene(scratch.path(out)));
        assert_eq!(shown.triangles.len(), 200);
        assert!(shown.edge_uses().iter().all(|&uses| uses == [1, 1]), "{out}");
    }
}

#[test]
fn outlines_and_colour_borders_stay_exactly_where_they_are() {
    let plain = sheet(20, 20, flat);
    let mut flag = Mesh::new("Flag", plain.positions.clone());
    for (number, face) in plain.faces().enumerate() {
        let is_in_patch = (3..9).contains(&(number % 20)) && (5..15).contains(&(number / 20));
        flag.push_face(face.points.iter().copied(), Some(usize::from(is_in_patch)));
    }
    let mut scene = scene_of(flag, None);
    scene.add_material(Material::new("Blue", Vec3::Z));
    let shown = Shown::of(&converted(&scene, "out.obj --faces 12").0);
    let area_of = |colour: Vec3| -> f32 {
        shown
            .triangles
            .iter()
            .filter(|triangle| triangle.colour == colour)
            .map(Triangle::area)
            .sum()
    };
    assert!(shown.triangles.len() <= 12);
    assert!((area_of(Vec3::Z) - 0.15).abs() < 1e-4 && (area_of(Vec3::ONE) - 0.85).abs() < 1e-4);
}

#[test]
fn any_number_is_reached_however_many_parts_there_are() {
    let mut scene = Scene::default();
    scene.meshes.push(Mesh::cuboid(Vec3::ONE, None));
    for n in 0..100_u8 {
        let place = Vec3::new(f32::from(n % 10), f32::from(n / 10), 0.0) * 3.0;
        scene.add_node(Node::new("Box", Content::Mesh(0)).at(Mat4::from_translation(place)));
    }
    for most in [1, 2, 7, 101, 1199] {
        let (result, _) = converted(&scene, &format!("out.stl --faces {most}"));
        let count = Shown::of(&result).triangles.len();
        assert!(count <= most && count >= most.saturating_sub(3).max(1), "{count} for {most}");
        if most == 101 {
            let size = result.bounds().unwrap().size();
            assert!(size.x > 20.0 && size.y > 20.0, "those that are left huddle in {size}");
        }
    }
}

#[test]
fn a_scene_within_the_number_keeps_its_polygons() {
    let (result, _) = converted(&sample_scene(), "out.obj --faces 32");
    assert_eq!(result, converted(&sample_scene(), "out.obj").0);
    let scratch = Scratch::new();
    scratch.save("in.obj", &sample_scene());
    for (most, faces) in [(32, 14), (30, 30)] {
        scratch.run(&format!("convert in.obj out.obj --force --faces {most}")).ok();
        assert_eq!(scratch.run("info --json out.obj").json()["faces"], faces);
    }
}

#[test]
fn spheres_count_as_their_triangles_and_lines_stay() {
    let mut scene = Scene::default();
    scene.add_node(Node::new("Ball", Content::Sphere(Sphere::new(1.0, None))));
    let mut line = Mesh::new("Line", vec![Vec3::ZERO, Vec3::Y * 5.0]);
    line.push_face([0, 1], None);
    scene.add_object(line);
    let scratch = Scratch::new();
    scratch.save("in.wrl", &scene);
    scratch.run("convert in.wrl out.wrl --faces 60").ok();
    let result = read_scene(scratch.path("out.wrl"));
    assert_eq!(Shown::of(&result).triangles.len(), 60);
    assert_eq!(result.bounds().unwrap().max.y, 5.0);
}

#[test]
fn a_hidden_light_outlasts_simplifying_and_is_not_said_to_be_lost() {
    let scratch = Scratch::new();
    scratch.write("in.wrl", "#VRML V1.0 ascii\nPointLight { on FALSE } Cone {} Switch { Cube {} }");
    scratch.run("convert in.wrl out.wrl --faces 10").ok().warns("leaves out 1 hidden object");
    let result = read_scene(scratch.path("out.wrl"));
    assert!(result.nodes.iter().any(|node| matches!(node.content, Content::Light(_))));
}

#[test]
fn what_simplifying_drops_is_named() {
    let mut scene = rich_scenes::rigged();
    scene.add_object(Mesh::cuboid(Vec3::ONE, None));
    let (result, warnings) = converted(&scene, "out.glb --faces 8");
    assert!(warnings.contains("simplifying leaves out 1 skin and 1 morph target"), "{warnings}");
    assert!(result.skins.is_empty() && !result.animations.is_empty());
}

#[test]
fn triangles_that_need_not_change_keep_their_own_vertex_colours() {
    let mut scene = scene_of(sheet(12, 12, ring), None);
    let colours = (0..169_u8).map(|n| Vec3::splat(f32::from(n % 2)).extend(1.0)).collect();
    scene.meshes[0].colours = sceneferry::scene::Attribute::PerPoint(colours);
    let result = Shown::of(&converted(&scene, "out.glb --faces 286").0);
    let error = Shown::of(&scene).colour_error(&result);
    assert!(result.triangles.len() == 286 && error < 0.03, "{error}");
}
