//! Writing a project from a scene.

use sceneferry::WarningKind::Lighting;
use sceneferry::scene::{
    Attribute, Camera, Content, Fog, Light, LightKind, Mat4, Mesh, Node, Quat, Scene, Sphere,
    Texture, Vec3, look_at,
};

use sceneferry::{Format, Options, Warnings};

use super::{EVERYTHING, assert_close, node, read, written};
use crate::support::rich_scenes::picture_as;
use crate::support::warned::counts;
use crate::support::{Measures, sample_scene};

fn saved(scene: &Scene) -> (String, Scene) {
    let (text, back, _) = written(scene);
    (text, back)
}

#[test]
fn a_triangle_is_written_clockwise_in_anim8ors_layout() {
    let mut mesh = Mesh::new("Sail", vec![Vec3::ZERO, Vec3::X * 1.5, Vec3::Y]);
    mesh.push_face([0, 1, 2], None);
    let mut scene = Scene::default();
    scene.add_object(mesh);
    let expected = r#"header {
  version { "1.00" }
  build { "2017.5.29" }
}
object { "Sail"
  mesh {
    name { "Sail" }
    material { " -- default --" }
    smoothangle { 0 }
    materiallist {
      materialname { " -- default --" }
    }
    points {
      (0 0 0) (1.5 0 0) (0 1 0)
    }
    faces {
      3 0 0 -1 ( (0) (2) (1) )
    }
  }
}
"#;
    assert_eq!(saved(&scene).0, expected.replace('\n', "\r\n"));
}

#[test]
fn scales_and_mirrors_pass_down_the_hierarchy_into_the_points() {
    let mut scene = sample_scene();
    let turn = Quat::from_rotation_y(0.5);
    scene.nodes[0].transform *=
        Mat4::from_scale_rotation_translation(Vec3::new(-1.0, 2.0, 3.0), turn, Vec3::X);
    scene.nodes[1].parent = Some(0);
    scene.nodes[1].transform = Mat4::from_rotation_x(1.0);
    scene.add_node(
        Node::new("Again", Content::Mesh(1)).at(Mat4::from_rotation_translation(turn, Vec3::Z)),
    );
    let (_, back) = saved(&scene);
    Measures::of(&scene).assert_near(Measures::of(&back), 1e-5);
    assert_eq!(back.nodes[back.nodes[node(&back, "Bracket")].parent.unwrap()].name, "Crate");
    assert_eq!(back.meshes[2].positions, scene.meshes[1].positions);
}

#[test]
fn names_stay_text_and_the_file_ascii() {
    let name = "\"} object { \"\\\r\n/* \u{e9}\u{732b}";
    let mut scene = sample_scene();
    scene.nodes[0].name = name.into();
    for material in &mut scene.materials {
        material.name = name.into();
    }
    let (text, back) = saved(&scene);
    assert!(text.is_ascii());
    assert_eq!((&*back.meshes[0].name, &*back.materials[0].name), (name, name));
    assert_eq!((back.materials[0].colour, back.materials[1].colour), (Vec3::X, Vec3::Z));
}

#[test]
fn cameras_lights_textures_and_hidden_objects_come_back() {
    let mut scene = sample_scene();
    let place = look_at(Vec3::new(3.0, 4.0, 5.0), Vec3::ZERO);
    let mut camera = Camera::new(0.7);
    camera.aspect = Some(2.0);
    scene.add_node(Node::new("View", Content::Camera(camera)).at(place));
    scene.add_node(Node::new("Sun", Content::Light(Light::new(LightKind::Directional))).at(place));
    scene.nodes[1].hidden = true;
    scene.textures.push(Texture::new("../bark.gif", picture_as(image::ImageFormat::Gif)));
    scene.materials[0].texture = Some(0);
    let (_, back) = saved(&scene);
    for name in ["View", "Sun"] {
        assert!(back.placed()[node(&back, name)].world.abs_diff_eq(place, 1e-5));
    }
    let Content::Camera(view) = back.nodes[node(&back, "View")].content else { panic!() };
    assert!((view.field_of_view - 0.7).abs() < 1e-5 && view.aspect == Some(2.0));
    assert_eq!((&*back.textures[0].name, back.materials[0].colour), ("bark.gif", Vec3::X));
    assert_eq!(back.visible_meshes().count(), 1);
    assert_eq!(back.meshes.len(), 2);
}

#[test]
fn meshes_keep_their_normals_uvs_morphs_lines_and_curves() {
    let mut scene = read(EVERYTHING);
    scene.animations.clear();
    let (_, back) = saved(&scene);
    Measures::of(&scene).assert_near(Measures::of(&back), 1e-5);
    for name in ["dome", "sail"] {
        let [old, new] = [&scene, &back].map(|s| s.mesh_of(&s.nodes[node(s, name)]).unwrap());
        assert_eq!(
            (&old.normals, &old.uvs, old.corners()),
            (&new.normals, &new.uvs, new.corners())
        );
    }
    let shade = back.meshes.iter().find(|mesh| !mesh.influences.is_empty()).unwrap();
    assert_close(shade.morphs[0].offsets[2], Vec3::Y * 6.0, 1e-5);
    assert_eq!(shade.faces().last().unwrap().points, [0, 4]);
    let [old, new] = [&scene, &back].map(|scene| &scene.nodes[node(scene, "wire")].content);
    assert_eq!(old, new);
}

#[test]
fn the_deepest_scene_can_be_read_back() {
    let mut scene = sample_scene();
    for _ in 0..255 {
        let step = Node::new("step", Content::Mesh(1)).at(Mat4::from_translation(Vec3::X));
        scene.add_node(step.under(scene.nodes.len() - 1));
    }
    Measures::of(&scene).assert_near(Measures::of(&saved(&scene).1), 1e-4);
}

#[test]
fn creases_and_the_smooth_angle_give_anim8or_the_shading() {
    // Three strips. The first two meet at 17 degrees and are hard; the next edge is 70 and smooth.
    let profile = [[0.0, 0.0], [1.0, 0.0], [2.0, -0.3], [2.1, -2.0]];
    let points = profile.iter().flat_map(|&[x, z]| [Vec3::new(x, 0.0, z), Vec3::new(x, 1.0, z)]);
    let mut mesh = Mesh::new("fold", points.collect());
    for first in [0, 2, 4] {
        mesh.push_face([first, first + 2, first + 3, first + 1], None);
    }
    let values = [[0.0, 1.0], [0.287, 0.958], [0.78, 0.62], [1.0, 0.06]];
    let values = values.map(|[x, z]| Vec3::new(x, 0.0, z).normalize()).to_vec();
    mesh.normals =
        Attribute::PerCorner { values, indexes: vec![0, 0, 0, 0, 1, 2, 2, 1, 2, 3, 3, 2] };
    let mut scene = Scene::default();
    scene.add_object(mesh);
    let text = saved(&scene).0;
    assert!(text.contains("smoothangle { 71 }") && text.contains("(2 3 -1)"), "{text}");
    assert_eq!(text.matches("-1)").count(), 1);

    let as_anim8or_sees_it = &read(&text.replace("normals {", "ignored {")).meshes[0];
    let normal = |corner| as_anim8or_sees_it.normals.at(corner, 0).unwrap();
    assert!(normal(1) == Vec3::Z && normal(4) != Vec3::Z && normal(5) == normal(8));
}

#[test]
fn a_sphere_stays_one_unless_it_is_stretched() {
    for (scale, is_sphere) in [(Vec3::splat(2.0), true), (Vec3::new(1.0, 2.0, 3.0), false)] {
        let mut scene = Scene::default();
        let ball = Node::new("ball", Content::Sphere(Sphere::new(1.5, None)));
        scene.add_node(ball.at(Mat4::from_translation(Vec3::X) * Mat4::from_scale(scale)));
        let (text, back, warnings) = written(&scene);
        assert_eq!(text.contains("diameter { 6 }"), is_sphere, "{text}");
        assert_eq!(warnings.is_empty(), is_sphere, "{warnings:?}");
        Measures::of(&scene).assert_near(Measures::of(&back), 1e-5);
    }
}

#[test]
fn fog_clipping_shadows_and_the_active_camera_come_back() {
    let mut scene = sample_scene();
    let mut fog = Fog::new(Vec3::ONE, 50.0);
    (fog.start, fog.strength) = (30.0, 0.25);
    scene.fog = Some(fog);
    scene.nodes[1].parent = Some(0);
    scene.nodes[1].shadowless = true;
    let mut camera = Camera::new(0.7);
    (camera.near, camera.far) = (Some(0.5), Some(80.0));
    scene.add_node(Node::new("idle", Content::Camera(camera)));
    camera.active = true;
    scene.add_node(Node::new("chosen", Content::Camera(camera)));
    scene.add_node(Node::new("lamp", Content::Light(Light::new(LightKind::Point))));
    let (text, back) = saved(&scene);
    assert!(text.contains("fogend { 60 }") && text.contains("fogpercent { 25 }"), "{text}");
    assert_eq!(back.fog, Some(fog));
    let shadowless =
        ["Crate", "Bracket", "lamp"].map(|name| back.nodes[node(&back, name)].shadowless);
    assert_eq!(shadowless, [false, true, false]);
    for (name, active) in [("idle", false), ("chosen", true)] {
        let Content::Camera(camera) = back.nodes[node(&back, name)].content else { panic!() };
        assert_eq!((camera.near, camera.far, camera.active), (Some(0.5), Some(80.0), active));
    }
}

#[test]
fn a_shadowless_part_of_a_figure_that_casts_a_shadow_is_named() {
    let mut scene = read(
        r#"object { "o" cube { name { "a" } } cube { name { "b" } } }
           figure { "f" bone { "root" namedobject { "o" weightedby { "root" } } } }"#,
    );
    assert_eq!(counts(&written(&scene).2), []);
    let part = node(&scene, "b");
    scene.nodes[part].shadowless = true;
    let warnings = written(&scene).2;
    assert_eq!(counts(&warnings)[0], (Lighting, 1));
}

#[test]
fn long_names_are_cut_and_countless_copies_refused() {
    let mut scene = sample_scene();
    scene.materials[0].name = "m".repeat(200_000);
    scene.nodes.extend(vec![Node::new("", Content::Mesh(0)); 100]);
    assert!(saved(&scene).0.len() < 200_000);

    scene.meshes[0].positions.resize(20_000, Vec3::ZERO);
    scene.nodes.extend(vec![Node::new("", Content::Mesh(0)); 1000]);
    let options = Options::default();
    let error =
        sceneferry::formats::encode(&scene, Format::An8, "a", &options, &mut Warnings::new());
    assert!(error.unwrap_err().to_string().contains("copied instances"));
}

#[test]
fn points_that_were_split_at_a_seam_are_joined() {
    let points = [[0., 0.], [1., 0.], [0., 1.], [0., 1.], [1., 0.], [1., 1.]];
    let mut mesh = Mesh::new("tile", points.map(|[x, y]| Vec3::new(x, y, x * y)).into());
    mesh.push_face(0..3, None);
    mesh.push_face(3..6, None);
    mesh.normals = Attribute::PerPoint(vec![Vec3::Z; 6]);
    mesh.uvs = Attribute::PerPoint((0..6_u8).map(|n| [f32::from(n), 0.0].into()).collect());
    let mut scene = Scene::default();
    scene.add_object(mesh);
    let (text, back) = saved(&scene);
    assert_eq!(back.meshes[0].corners(), [0, 1, 2, 2, 1, 3]);
    assert_eq!(back.meshes[0].uvs.at(4, 1).unwrap().x, 4.0);
    assert!(text.contains("smoothangle { 56 }"), "{text}");
}
