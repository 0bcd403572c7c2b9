//! What arrives looks like its source: faces are cut along pictures, and spent on what is seen.

use std::f32::consts::{PI, TAU};

use glam::Vec3Swizzles;
use sceneferry::scene::{Alpha, Camera, Content, Mat4, Material, Mesh, Node, Scene, Vec2, Vec3};

use super::converted;
use super::measure::{Shown, Triangle};
use super::models::{ball, flat, painted_ring, picture, ring, scene_of, sheet};
use super::picture_error::picture_error;
use crate::support::{Measures, Run, Scratch, assimp, read_scene};

const RED: [u8; 4] = [200, 40, 30, 255];
const BLUE: [u8; 4] = [30, 60, 220, 255];

fn area(scene: &Scene) -> f32 {
    Shown::of(scene).triangles.iter().map(Triangle::area).sum()
}

fn is_closed(scene: &Scene) -> bool {
    Shown::of(scene).edge_uses().iter().all(|uses| uses[0] == uses[1])
}

/// A square tube, bent into a square ring, with a picture of a few large pixels.
fn pixel_art() -> Scene {
    let art = picture(16, 8, |x, y| if (x * x + y * 3) % 7 < 2 { RED } else { BLUE });
    scene_of(sheet(4, 4, ring), Some(art))
}

/// Makes the first material of `scene` show both sides, as every target does.
fn two_sided(mut scene: Scene) -> Scene {
    scene.materials[0].double_sided = true;
    scene
}

#[test]
fn pixel_art_survives_with_no_option_and_the_surface_stays_whole() {
    let scene = pixel_art();
    for out in ["out.ebs", "out --to topmodel", "out.bdy"] {
        let (result, _) = converted(&scene, out);
        let (count, error) = (Shown::of(&result).triangles.len(), picture_error(&scene, &result));
        assert!((100..=2000).contains(&count) && error < 0.015, "{out}: {count}, {error}");
    }
    let (result, _) = converted(&scene, "out.obj --colours 2");
    assert!(is_closed(&result));
    assert!((area(&result) / area(&scene) - 1.0).abs() < 1e-4);
    assert!(Shown::of(&scene).distance_to(&Shown::of(&result)) < 1e-6);
}

#[test]
fn a_small_model_grows_only_to_the_number_allowed() {
    let scene = pixel_art();
    let mut last_error = 1.0;
    for most in [32, 90, 300] {
        let (result, _) = converted(&scene, &format!("out.ebs --faces {most}"));
        let (count, error) = (Shown::of(&result).triangles.len(), picture_error(&scene, &result));
        assert!(count <= most && error < last_error, "{most}: {count}, {error}");
        last_error = error;
    }
}

#[test]
fn a_model_with_little_room_to_grow_spends_its_own_triangles_on_its_picture() {
    let stripes = picture(64, 64, |x, y| if (x + y) / 16 % 2 == 0 { RED } else { BLUE });
    let scene = two_sided(scene_of(sheet(20, 1, flat), Some(stripes)));
    let error = picture_error(&scene, &converted(&scene, "out.ebs --faces 40").0);
    assert!(error < 0.02, "{error}");
}

#[test]
fn a_model_that_gains_nothing_is_not_cut_and_a_large_one_hardly() {
    let palette = picture(2, 2, |x, _| if x == 0 { RED } else { BLUE });
    let (result, _) = converted(&scene_of(sheet(4, 4, flat), Some(palette)), "out.ebs");
    assert_eq!(Shown::of(&result).triangles.len(), 32);
    let count = Shown::of(&converted(&painted_ring(), "out.ebs").0).triangles.len();
    assert!((2400..=2520).contains(&count), "{count}");
}

#[test]
fn a_cut_out_keeps_its_outline() {
    let is_leaf = |x: u32, y: u32| Vec2::new(x as f32 - 31.5, y as f32 - 31.5).length() < 24.0;
    let leaf = picture(64, 64, |x, y| if is_leaf(x, y) { RED } else { [0; 4] });
    for (columns, out) in [(1, "out.ebs"), (20, "out.ebs --faces 60")] {
        let mut scene = two_sided(scene_of(sheet(columns, columns, flat), Some(leaf.clone())));
        scene.materials[0].alpha = Alpha::Cut(0.5);
        let (result, warnings) = converted(&scene, out);
        let share = area(&result) / (PI * 24.0 * 24.0 / 64.0 / 64.0);
        assert!((0.95..1.05).contains(&share) && !warnings.contains("holes"), "{share} {warnings}");
    }
}

#[test]
fn hidden_parts_go_first_but_only_when_they_must() {
    let mut scene = scene_of(ball(24, 1.0), None);
    let alone = scene.clone();
    for radius in [0.5, 0.6, 0.7] {
        scene.add_object(ball(24, radius));
    }
    let error = |scene: &Scene| picture_error(scene, &converted(scene, "out.obj --faces 200").0);
    assert!(error(&scene) < 1.2 * error(&alone));
    let (result, _) = converted(&scene, "out.obj --faces 2000");
    assert!(result.meshes.len() == 4 && is_closed(&result));
}

#[test]
fn what_the_scenes_camera_sees_is_kept() {
    let mut scene = two_sided(scene_of(ball(24, 5.0), None));
    let red = scene.add_material(Material::new("Red", Vec3::X));
    scene.add_object(Mesh::cuboid(Vec3::ONE, Some(red)));
    let colours =
        |scene: &Scene| Shown::of(&converted(scene, "out.obj --faces 100").0).colours().len();
    assert_eq!(colours(&scene), 1);
    let camera = Node::new("Eye", Content::Camera(Camera::new(0.8)));
    scene.add_node(camera.at(Mat4::from_translation(Vec3::new(0.7, 0.7, 3.0))));
    assert_eq!(colours(&scene), 2);
}

#[test]
fn a_wall_of_bricks_stays_a_wall() {
    for gap in [0.0, 0.02] {
        let mut scene = Scene::default();
        scene.meshes.push(Mesh::cuboid(Vec3::new(2.0, 1.0, 1.0) - gap, None));
        for n in 0..100_u8 {
            let place = Vec3::new(f32::from(2 * (n % 10) + n / 10 % 2), f32::from(n / 10), 0.0);
            scene.add_node(Node::new("Brick", Content::Mesh(0)).at(Mat4::from_translation(place)));
        }
        let (result, _) = converted(&scene, "out.obj --faces 100");
        let front = |triangle: &Triangle| {
            let [a, b, c] = triangle.corners;
            (b - a).cross(c - a).z.max(0.0) / 2.0
        };
        let covered = Shown::of(&result).triangles.iter().map(front).sum::<f32>() / 200.0;
        let error = picture_error(&scene, &result);
        assert!(covered > 0.9 && error < 0.04, "{gap}: {covered}, {error}");
    }
}

#[test]
fn hairline_seams_are_closed() {
    let (whole, mut loose) = (ball(24, 1.0), Mesh::new("Ball", Vec::new()));
    for face in whole.faces() {
        let first = loose.positions.len() as u32;
        for (corner, point) in face.corners() {
            let slip = Vec3::from([3, 5, 7].map(|period| (corner % period) as f32)) * 1e-6;
            loose.positions.push(whole.positions[point as usize] + slip);
        }
        loose.push_face(first..first + 4, Some(0));
    }
    let (result, _) = converted(&scene_of(loose, None), "out.obj --faces 60");
    assert!(is_closed(&result) && area(&result) > 0.85 * 4.0 * PI);
}

#[test]
fn a_repeated_face_uses_up_nothing() {
    let mut scene = scene_of(sheet(20, 10, ring), None);
    scene.add_object(sheet(20, 10, ring));
    let shown = Shown::of(&converted(&scene, "out.obj --faces 100").0);
    assert!(shown.triangles.len() == 100 && shown.edge_uses().iter().all(|&uses| uses == [1, 1]));
}

#[test]
fn a_distant_stray_does_not_starve_the_model() {
    let mut scene = scene_of(sheet(100, 50, ring), None);
    let model = scene.clone();
    let mut stray = Mesh::new("Stray", Vec3::AXES.map(|axis| axis + 1e7).to_vec());
    stray.push_face([0, 1, 2], Some(0));
    scene.add_object(stray);
    let (mut result, _) = converted(&scene, "out.obj --faces 5000");
    assert!(Shown::of(&result).triangles.len() > 4990);
    result.select("Sheet").unwrap();
    Measures::of(&model).assert_near(Measures::of(&result), 0.01);
}

#[test]
fn thousands_of_triangles_may_share_an_edge() {
    let mut book = Mesh::new("Book", vec![Vec3::ZERO, Vec3::Y]);
    for page in 0..8000_u16 {
        book.positions.push(Vec2::from_angle(f32::from(page) / 8000.0 * TAU).extend(0.5).xzy());
        book.push_face([0, 1, u32::from(page) + 2], Some(0));
    }
    let count =
        Shown::of(&converted(&scene_of(book, None), "out.obj --faces 500").0).triangles.len();
    assert!((450..=500).contains(&count), "{count}");
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let scratch = Scratch::new();
    let mut scene = painted_ring();
    scene.add_object(Mesh::cuboid(Vec3::splat(3.0), None));
    scratch.save("in.glb", &scene);
    for threads in ["1", "5"] {
        let mut command = scratch.sceneferry();
        command.args(["convert", "in.glb", &format!("{threads}/out.ebs"), "--faces", "200"]);
        Run::of(command.env("RAYON_NUM_THREADS", threads)).ok();
    }
    assert!(scratch.read("1/out.ebs") == scratch.read("5/out.ebs"));
}

#[test]
fn a_flat_panel_stays_flat_beside_a_round_part_in_topmodel() {
    // A drum: its side is round, and its ends are flat.
    let mut drum = sheet(48, 12, |uv| {
        let radius = (uv.y * 3.0).min(3.0 - uv.y * 3.0).min(1.0);
        let round = Vec2::from_angle(uv.x * TAU) * radius;
        Vec3::new(round.x, (uv.y * 3.0 - 1.0).clamp(0.0, 1.0), -round.y)
    });
    drum.compute_normals(0.5);
    let (result, warnings) = converted(&scene_of(drum, None), "out --to topmodel --faces 100");
    let mesh = &result.meshes[0];
    let mut smooth_corners = 0;
    for face in mesh.faces() {
        let [a, b, c] = [0, 1, 2].map(|corner| mesh.positions[face.points[corner] as usize]);
        let flat = (b - a).cross(c - a).normalize();
        for normal in face.corners().filter_map(|(corner, point)| mesh.normals.at(corner, point)) {
            assert!((normal.y - flat.y).abs() < 0.2, "{normal} on {flat}");
            smooth_corners += 1;
        }
    }
    assert!(smooth_corners > 100 && !warnings.contains("crease"), "{warnings}");
}

#[test]
#[ignore = "needs assimp-testmodels"]
fn real_models_look_like_themselves() {
    for (folder, name, options, most) in [
        ("glTF2", "2CylinderEngine.glb", "--faces 500", 0.12),
        ("OBJ", "WusonOBJ.obj", "--faces 500", 0.037),
        ("glTF2", "BoxTextured.glb", "", 0.015),
    ] {
        let models = assimp::models(folder, &["obj", "glb"]);
        let path = models.iter().find(|path| path.ends_with(name)).unwrap();
        let scratch = Scratch::new();
        scratch.run(&format!("convert {} out.ebs {options}", path.display())).ok();
        let error = picture_error(&read_scene(path), &read_scene(scratch.path("out.ebs")));
        assert!(error < most, "{name}: {error}");
    }
}
