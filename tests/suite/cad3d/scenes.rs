//! To and from the scene.

use sceneferry::formats::cad3d::Document;
use sceneferry::formats::cad3d::layout::Edges;
use sceneferry::formats::encode;
use sceneferry::scene::{Content, Light, LightKind, Mat4, Material, Mesh, Node, Scene, Vec3};
use sceneferry::{Format, Options, Remedy, Result, WarningKind, Warnings};

use super::flag;
use crate::support::{Measures, Scratch, read_scene, sample_scene, warned};

/// The document that `scene` is written as, and the warnings.
fn write(scene: &Scene) -> Result<(Document, Warnings)> {
    let mut warnings = Warnings::new();
    let output = encode(scene, Format::Cad3d, "a", &Options::default(), &mut warnings)?;
    Ok((Document::parse(output.files().next().unwrap().1)?, warnings))
}

fn scene_of(document: &Document) -> Scene {
    read_scene(Scratch::new().write("a.3d2", document.to_bytes().unwrap()))
}

fn cube(size: f32) -> Scene {
    let mut scene = Scene::default();
    scene.add_object(Mesh::cuboid(Vec3::splat(size), None));
    scene
}

#[test]
fn z_is_up_and_y_is_away() {
    let scene = scene_of(&Document::parse(&flag()).unwrap());
    assert_eq!(scene.meshes[0].positions, [Vec3::ZERO, Vec3::X * 1.5, Vec3::new(0.0, 3.0, -0.25)]);
    assert_eq!(scene.materials[0].colour, Vec3::new(7.0, 5.0, 1.0) / 7.0);
    let lights: Vec<_> =
        scene.nodes[1..].iter().map(|n| (n.transform.w_axis.truncate(), n.hidden)).collect();
    assert_eq!(lights, [(Vec3::new(10.0, 40.0, 20.0), false), (Vec3::ZERO, true)]);
    let lights = write(&scene).unwrap().0.lights;
    assert_eq!([lights.x[0], lights.y[0], lights.z[0]], [10, -20, 40]);
    assert_eq!([lights.brightness[0], lights.ambient], [7, 2]);
}

#[test]
fn a_scene_comes_back_with_its_names_and_colours() {
    let (document, warnings) = write(&sample_scene()).unwrap();
    assert_eq!(warned::counts(&warnings), []);
    let back = scene_of(&document);
    Measures::of(&sample_scene()).assert_near(Measures::of(&back), 1e-6);
    assert_eq!([&back.nodes[0].name, &back.nodes[1].name], ["Crate", "Bracket"]);
    assert_eq!(back.materials.iter().map(|m| m.colour).collect::<Vec<_>>(), [Vec3::X, Vec3::Z]);
    let palette = document.palette;
    assert_eq!(palette.group_starts, [0, 1, 1, 1, 1, 1, 1, 1, 8, 8, 8, 8, 8, 8, 8, 15]);
    assert!((1..8).all(|shade| palette.colours[shade].get().bits() == shade as u16));
}

#[test]
fn full_ambient_colour_leaves_room_for_shading() {
    let mut scene = sample_scene();
    scene.materials[0].ambient = Vec3::ONE;
    assert_eq!(write(&scene).unwrap().0.lights.ambient, 2);
}

#[test]
fn only_true_edges_are_flagged() {
    let object = write(&cube(2.0)).unwrap().0.objects.remove(0);
    assert_eq!(object.faces.len(), 12);
    for face in &object.faces {
        let [a, b, c] = face.vertices.map(|n| object.vertices[usize::from(n)]);
        for (edge, p, q) in [(Edges::AB, a, b), (Edges::BC, b, c), (Edges::CA, c, a)] {
            let axes_crossed =
                [p.x != q.x, p.y != q.y, p.z != q.z].iter().filter(|&&is| is).count();
            assert_eq!(face.edges.get().contains(edge), axes_crossed == 1);
        }
    }
}

#[test]
fn lost_precision_is_a_warning_and_lost_range_an_error() {
    let (document, warnings) = write(&cube(4.034)).unwrap();
    assert_eq!(document.objects[0].vertices[0].x, -202);
    assert_eq!(warned::counts(&warnings), [(WarningKind::Geometry, 8)]);
    assert!(warned::only(&warnings).problem().contains("up to 0.0030"));
    let (_, warnings) = write(&cube(655.34)).unwrap();
    assert_eq!(warned::counts(&warnings), [(WarningKind::TooLarge, 8)]);
    assert_eq!(warned::only(&warnings).remedies(), [Remedy::Fit(45)]);

    let scratch = Scratch::new();
    scratch.save("big.wrl", &cube(655.36));
    scratch.run("convert big.wrl big.3d2").fails("--fit");
    assert_eq!(scratch.run("convert big.wrl big.3d2 --fit 45").ok().stderr, "");
}

#[test]
fn a_large_mesh_is_split_until_the_file_is_full() {
    let soup = |triangles: u32, points: u32| {
        let point = |n: u32| Vec3::AXES[n as usize % 3];
        let mut mesh = Mesh::new("Mountain range", (0..points).map(point).collect());
        for n in 0..triangles {
            mesh.push_face([0, 1, 2].map(|k| (3 * n + k) % points), None);
        }
        let mut scene = Scene::default();
        scene.add_object(mesh);
        write(&scene)
    };
    let sizes = |(document, _): (Document, Warnings)| -> Vec<_> {
        document.objects.iter().map(|o| (o.name.text(), o.vertices.len(), o.faces.len())).collect()
    };
    let [first, second] = ["Mountain", "Mounta_2"].map(String::from);
    assert_eq!(
        sizes(soup(5_001, 15_003).unwrap()),
        [(first.clone(), 15_000, 5_000), (second.clone(), 3, 1)]
    );
    assert_eq!(sizes(soup(30_001, 3).unwrap()), [(first, 3, 30_000), (second, 3, 1)]);
    assert!(soup(200_001, 600_003).unwrap_err().to_string().contains("40 objects"));
}

#[test]
fn more_objects_colours_and_lights_than_fit_are_reported() {
    let mut scene = Scene::default();
    for n in 0..50_u8 {
        let colour = Vec3::new((n % 8).into(), (n / 8).into(), 0.0) / 7.0;
        let material = scene.add_material(Material::new("", colour));
        let node =
            scene.add_object(Mesh::cuboid(Vec3::splat(f32::from(n + 1) / 2.0), Some(material)));
        scene.nodes[node].transform = Mat4::from_translation(Vec3::X * f32::from(n % 9));
        scene.add_node(Node::new("", Content::Light(Light::new(LightKind::Directional))));
    }
    let (document, warnings) = write(&scene).unwrap();
    assert_eq!(document.objects.len(), 40);
    Measures::of(&scene).assert_near(Measures::of(&scene_of(&document)), 1e-6);
    for loss in
        [(WarningKind::Structure, 10), (WarningKind::Colour, 35), (WarningKind::Lighting, 47)]
    {
        assert!(warned::counts(&warnings).contains(&loss), "{warnings:?}");
    }
    assert_eq!(document.lights.y, [-50; 3]);
}
