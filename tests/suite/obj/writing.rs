//! Writing OBJ and MTL.

use sceneferry::WarningKind;
use sceneferry::scene::{Attribute, Mat4, Material, Mesh, Scene, Vec2, Vec3, Vec4};

use crate::support::assimp;
use crate::support::rich_scenes::{picture, textured};
use crate::support::warned::counts;
use crate::support::{Measures, Scratch, read_scene, sample_scene};

#[test]
fn the_text_is_as_the_format_defines_it() {
    let mut scene = Scene::default();
    let red = scene.add_material(Material::new("Red", Vec3::X));
    let mut mesh = Mesh::new("Sail", vec![Vec3::ZERO, Vec3::X, Vec3::Y]);
    mesh.push_face([0, 1, 2], Some(red));
    mesh.push_face([0, 2], None);
    mesh.push_face([1], None);
    mesh.normals = Attribute::PerCorner { values: vec![Vec3::Z], indexes: vec![0; 6] };
    scene.add_object(Mesh::new("Cloud", vec![Vec3::splat(0.5)]));
    let node = scene.add_object(mesh);
    scene.nodes[node].transform = Mat4::from_translation(Vec3::Z * 2.5);
    let scratch = Scratch::new();
    scratch.save("a boat.obj", &scene);
    assert_eq!(
        scratch.text("a boat.obj"),
        "# Written by sceneferry\nmtllib a_boat.mtl\no Cloud\nv 0.5 0.5 0.5\np 1\n\
         o Sail\nv 0 0 2.5\nv 1 0 2.5\nv 0 1 2.5\nvn 0 0 1\n\
         usemtl Red\nf 2//1 3//1 4//1\nusemtl default\nl 2 4\np 3\n"
    );
    let library = scratch.text("a_boat.mtl");
    assert!(
        library.contains("newmtl Red\nKa 0 0 0\nKd 1 0 0\n")
            && library.contains("newmtl default\n")
    );
}

#[test]
fn materials_pictures_and_uvs_come_back() {
    let (scratch, scene) = (Scratch::new(), textured());
    assert!(scratch.save("a.obj", &scene).is_empty());
    let back = read_scene(scratch.path("a.obj"));
    assert_eq!(back.materials, scene.materials);
    assert_eq!(*back.textures[0].bytes, picture());
    assert_eq!(back.meshes[0].uvs.at(2, 2), Some(Vec2::new(0.0, 0.25)));
}

#[test]
fn a_point_is_repeated_for_each_of_its_colours() {
    let mut mesh = Mesh::cuboid(Vec3::ONE, None);
    let values = vec![Vec4::new(1.0, 0.0, 0.0, 1.0), Vec4::new(0.0, 0.0, 1.0, 1.0)];
    let indexes = (0..24).map(|corner| u32::from(corner < 4)).collect();
    mesh.colours = Attribute::PerCorner { values, indexes };
    let (scratch, mut scene) = (Scratch::new(), Scene::default());
    scene.add_object(mesh);
    scratch.save("a.obj", &scene);
    let colours = |mesh: &Mesh| -> Vec<_> {
        mesh.corners().iter().enumerate().map(|(n, &point)| mesh.colours.at(n, point)).collect()
    };
    let back = &read_scene(scratch.path("a.obj")).meshes[0];
    assert_eq!((back.positions.len(), colours(back)), (12, colours(&scene.meshes[0])));
}

#[test]
fn hostile_names_stay_names() {
    let mut scene = sample_scene();
    scene.nodes[0].name = "a\nv 99 99 99\r# b\\".into();
    scene.materials[0].name = "x\nmap_Kd ../secret".into();
    scene.materials[1].name = "X\rmap_kd ../secret".into();
    let scratch = Scratch::new();
    scratch.save("a.obj", &scene);
    let back = read_scene(scratch.path("a.obj"));
    Measures::of(&scene).assert_near(Measures::of(&back), 1e-6);
    assert_eq!(back.nodes[0].name, "a_v 99 99 99__ b_");
    let materials: Vec<_> = back.materials.iter().map(|m| (&*m.name, m.colour)).collect();
    assert_eq!(materials, [("x_map_Kd ../secret", Vec3::X), ("X_map_kd ../secret_2", Vec3::Z)]);
}

#[test]
fn a_long_name_is_not_repeated_for_every_instance() {
    let mut scene = textured();
    scene.materials[0].name = "n".repeat(200_000);
    scene.nodes.resize(100, scene.nodes[0].clone());
    let scratch = Scratch::new();
    assert_eq!(counts(&scratch.save("a.obj", &scene)), [(WarningKind::Name, 1)]);
    assert!(scratch.read("a.obj").len() < 50_000);
    assert_eq!(read_scene(scratch.path("a.obj")).materials.len(), 1);
}

#[test]
#[ignore = "needs assimp"]
fn assimp_reads_what_we_write() {
    let scratch = Scratch::new();
    scratch.save("a.obj", &sample_scene());
    assimp::assert_bounds(&scratch.path("a.obj"), sample_scene().bounds());
    assimp::report(&scratch.path("a.obj")).says("Crate").says("Bracket").says("'Blue'");
    scratch.save("b.obj", &textured());
    assimp::report(&scratch.path("b.obj")).says("'bricks.png'");
}
