//! Writing a project from a scene.

use sceneferry::scene::{
    Camera, Content, Light, LightKind, Mat4, Mesh, Node, Quat, Scene, Texture, Vec3, look_at,
};

use super::{EVERYTHING, assert_close, node, read};
use crate::support::{Measures, Scratch, read_scene, sample_scene};

fn saved(scene: &Scene) -> (String, Scene) {
    let scratch = Scratch::new();
    scratch.save("out.an8", scene);
    scratch.run("verify out.an8").ok();
    (scratch.text("out.an8"), read_scene(scratch.path("out.an8")))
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
    scene.materials.iter_mut().for_each(|material| material.name = name.into());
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
    scene.textures.push(Texture::new("../bark.gif", &b"GIF89a"[..]));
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
    let scene = read(EVERYTHING);
    let (_, back) = saved(&scene);
    Measures::of(&scene).assert_near(Measures::of(&back), 1e-5);
    for name in ["dome", "sail"] {
        let [old, new] = [&scene, &back].map(|s| s.mesh_of(&s.nodes[node(s, name)]).unwrap());
        assert_eq!(
            (&old.normals, &old.uvs, old.corners()),
            (&new.normals, &new.uvs, new.corners())
        );
    }
    assert_close(back.meshes[0].morphs[0].offsets[2], Vec3::Y * 6.0, 1e-5);
    assert_eq!(back.meshes[0].faces().last().unwrap().points, [0, 4]);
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
