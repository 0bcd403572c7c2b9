//! Scenes as SDM.

use sceneferry::scene::{
    Attribute, Content, Material, Mesh, Node, Scene, Texture, Vec2, Vec3, Vec4, Wrap,
};

use super::{PICTURE, names, yard};
use crate::support::{Measures, Scratch, read_scene, sample_scene};

fn square() -> Mesh {
    let mut mesh = Mesh::new("tile", vec![Vec3::ZERO, Vec3::X, Vec3::X + Vec3::Y, Vec3::Y]);
    mesh.push_face(0..4, Some(0));
    mesh
}

fn scene_of(mesh: Mesh, material: Material) -> Scene {
    let mut scene = Scene::default();
    scene.add_material(material);
    scene.add_object(mesh);
    scene
}

fn round_trip(scene: &Scene) -> Scene {
    let scratch = Scratch::new();
    scratch.save("a.bdd", scene);
    assert_eq!(scratch.run("verify a.bdd").ok().stderr.matches("warning").count(), 0);
    read_scene(scratch.path("a.bdd"))
}

#[test]
fn the_layout_is_that_of_real_files_and_has_no_defaults() {
    let scratch = Scratch::new();
    scratch.save("a.bdd", &scene_of(square(), Material::new("white", Vec3::ONE)));
    let rule = "#".repeat(58);
    let expected = format!(
        "#Oktal Fichier :  a.bdd Bdd Version 2.0\n\n{rule}\n<NOM_MATER>  a.mat\n\n\
         {rule}\n<OBJET>  1  tile\n\n\t<FACE>\t1\n\n\t1\t4\t1\t2\t3\t4\n\n\
         \t<SOMMET>\t4\n\n\t1\t0\t0\t0\n\t2\t1\t0\t0\n\t3\t1\t0\t1\n\t4\t0\t0\t1\n\n\
         \t<NORMALE>\t1\n\n\t1\t0\t-1\t0\n\n\t<ASPECT_FACE>\t1\n\n\t1\t<CODMATFACE>\t1\n\n"
    );
    assert_eq!(scratch.text("a.bdd"), expected);
    let expected =
        "#Oktal Fichier :  a.mat Mat Version 2.0\n\n\t<MATERIAU>\t1\n\n\t1\t<NOM>\twhite\n\n";
    assert_eq!(scratch.text("a.mat"), expected);
}

#[test]
fn shape_and_hierarchy_survive() {
    let mut scene = sample_scene();
    scene.nodes[1].parent = Some(0);
    let mut hidden = Node::new("hidden", Content::Mesh(0));
    hidden.hidden = true;
    scene.add_node(hidden);
    let back = round_trip(&scene);
    Measures::of(&scene).assert_near(Measures::of(&back), 1e-6);
    assert_eq!((names(&back), back.nodes[1].parent), (vec!["Crate", "Bracket"], Some(0)));
}

#[test]
fn every_file_is_written_in_the_chosen_language() {
    let scratch = yard();
    scratch.run("convert yard.bdd far.bdd --keywords english --detail 2").ok();
    let text = ["bdd", "mat", "mtf"].map(|kind| scratch.text(format!("far.{kind}"))).concat();
    for part in ["<OBJECT>  3  far gate", "<TEXMATRIX>", "<COLOR>", "<PATTERN>"] {
        assert!(text.contains(part), "{part}");
    }
    assert!(!text.contains("Fichier") && !text.contains("near gate"));
}

#[test]
fn materials_normals_lines_and_dots_survive() {
    let mut material = Material::new("glass", Vec3::new(0.2, 0.4, 0.6));
    (material.opacity, material.shininess, material.double_sided) = (0.4, 30.0, true);
    (material.ambient, material.specular, material.emissive) = (Vec3::X, Vec3::Y, Vec3::Z);
    let mut mesh = square();
    mesh.normals = Attribute::PerPoint(vec![Vec3::X, Vec3::Y, Vec3::Z, Vec3::NEG_X]);
    mesh.push_face([0, 2], None);
    mesh.push_face([3], None);
    let scene = scene_of(mesh, material);
    let back = round_trip(&scene);
    assert_eq!(back.materials, scene.materials);
    assert!(back.meshes[0].faces().eq(scene.meshes[0].faces()));
    assert_eq!(back.meshes[0].normals.values(), scene.meshes[0].normals.values());
}

#[test]
fn texture_coordinates_survive_even_when_warped() {
    for (third, faces) in [(Vec2::new(3.0, 2.0), 1), (Vec2::new(7.0, -1.0), 2)] {
        let uvs = vec![Vec2::X, Vec2::X * 3.0, third, Vec2::new(1.0, 2.0)];
        let (mut mesh, mut material) = (square(), Material::default());
        for point in &mut mesh.positions {
            *point += 1000.0 + point.x * Vec3::Z;
        }
        (mesh.uvs, material.texture) = (Attribute::PerPoint(uvs.clone()), Some(0));
        let mut scene = scene_of(mesh, material);
        scene.textures.push(Texture::new("brick.tga", PICTURE));
        let back = round_trip(&scene);
        assert_eq!((&*back.textures[0].bytes, back.meshes[0].faces().len()), (PICTURE, faces));
        for (corner, &point) in back.meshes[0].corners().iter().enumerate() {
            let uv = back.meshes[0].uvs.at(corner, point).unwrap();
            assert!(uv.abs_diff_eq(uvs[point as usize], 1e-6), "{uv}");
        }
    }
}

#[test]
fn a_point_of_two_colours_becomes_two_vertices() {
    let mut mesh = square();
    mesh.push_face([0, 2, 1], Some(0));
    let values = vec![Vec4::ONE, Vec4::new(0.0, 1.0, 1.0, 0.2)];
    mesh.colours = Attribute::PerCorner { values, indexes: vec![0, 0, 0, 1, 1, 0, 0] };
    let back = round_trip(&scene_of(mesh, Material::new("yellow", Vec3::new(1.0, 1.0, 0.0))));
    assert_eq!((back.meshes[0].positions.len(), back.materials[0].colour), (5, Vec3::ONE));
    let colours = [0, 4].map(|corner| back.meshes[0].colours.at(corner, 0).unwrap().to_array());
    assert_eq!(colours, [[1.0, 1.0, 0.0, 1.0], [0.0, 1.0, 0.0, 0.2]]);
}

#[test]
fn names_stay_text() {
    let name = "#a\n<OBJET> 9 \u{e9}\r@<COULEUR>";
    let mut scene = scene_of(square(), Material::new(name, Vec3::X));
    scene.nodes[0].name = name.into();
    let back = round_trip(&scene);
    let plain = "#a (OBJET) 9 \u{e9} @(COULEUR)";
    assert_eq!((names(&back), &*back.materials[0].name), (vec![plain], plain));
}

#[test]
fn clamping_and_unlit_faces_are_written_and_unused_pictures_are_not() {
    let (mut mesh, mut material) = (square(), Material::new("sign", Vec3::ONE));
    mesh.uvs = Attribute::PerPoint(vec![Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]);
    (material.texture, material.wrap, material.unlit) =
        (Some(1), [Wrap::Repeat, Wrap::Clamp], true);
    let mut scene = scene_of(mesh, material);
    scene.textures = ["spare.tga", "sign.tga"].map(|name| Texture::new(name, PICTURE)).into();
    let scratch = Scratch::new();
    scratch.save("a.bdd", &scene);
    assert_eq!(scratch.list(""), ["a.bdd", "a.mat", "a.mtf", "sign.tga"]);
    assert!(scratch.text("a.mtf").contains("sign.tga\n\t\t<MODETEX_V>\t2\n"));
    assert!(scratch.text("a.bdd").contains("<OMBRAGE>\t1\n"));
    let back = &read_scene(scratch.path("a.bdd")).materials[0];
    assert_eq!((back.wrap, back.unlit), ([Wrap::Repeat, Wrap::Clamp], true));
}

#[test]
fn a_long_name_is_not_repeated_in_full_for_every_instance() {
    let mut scene = scene_of(square(), Material::default());
    scene.meshes[0].name = "n".repeat(200_000);
    scene.nodes = vec![Node::new("", Content::Mesh(0)); 100];
    let scratch = Scratch::new();
    scratch.save("a.bdd", &scene);
    assert!(scratch.read("a.bdd").len() < 100_000);
}
