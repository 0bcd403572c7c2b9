//! To and from the scene.

use sceneferry::formats::bdy::Document;
use sceneferry::formats::bdy::layout::{PolygonSelection, Status};
use sceneferry::formats::{ByteOrder, encode};
use sceneferry::scene::{Mat4, Mesh, Morph, Scene, Vec2, Vec3};
use sceneferry::{Format, Options, Warnings};

use super::sail;
use crate::support::{Measures, Scratch, read_scene, sample_scene};

fn scene_of(document: &Document) -> Scene {
    read_scene(Scratch::new().write("a.bdy", document.to_bytes().unwrap()))
}

#[test]
fn a_material_is_read_by_its_flags() {
    let mut document = Document::parse(&sail(ByteOrder::Big)).unwrap();
    let material = scene_of(&document).materials.remove(0);
    assert_eq!(
        (&*material.name, material.colour * 64.0),
        ("Toil\u{e9}e", Vec3::new(1.0, 2.0, 3.0))
    );
    let shares = [material.specular.x, material.shininess, material.reflection, material.opacity];
    assert_eq!(shares.map(|share| share * 64.0), [19.0, 20.0, 21.0, 64.0 - 23.0]);
    assert!(material.double_sided);

    document.materials[0].flags = zerocopy::FromZeros::new_zeroed();
    document.polygons[0].status.set(Status::BACK_VISIBLE);
    let scene = scene_of(&document);
    assert_eq!((scene.materials[0].opacity, scene.materials[0].specular), (1.0, Vec3::ZERO));
    assert_eq!(scene.meshes[0].corners(), [2, 1, 0]);
    assert!(!scene.meshes[0].normals.is_absent());
}

#[test]
fn objects_become_sub_bodies_and_come_back() {
    let (scratch, mut scene) = (Scratch::new(), sample_scene());
    let hidden = scene.add_object(Mesh::cuboid(Vec3::splat(99.0), None));
    scene.nodes[hidden].hidden = true;
    assert!(scratch.save("a.bdy", &scene).messages()[0].contains("sub-bodies"));
    let bytes = scratch.read("a.bdy");
    assert_eq!(bytes[..16], *b"RIP OBJ.:\0\x06\0\0\x01\0\x1c");
    assert_eq!(bytes.len(), 24 + 28 * 14 + usize::from(bytes[17]) * 28 + 3 * 256);
    let last = *Document::parse(&bytes).unwrap().polygons.last().unwrap();
    assert_eq!((last.sub_body.get(), last.selection.get()), (2, PolygonSelection::HIDDEN));

    let back = read_scene(scratch.path("a.bdy"));
    Measures::of(&scene).assert_near(Measures::of(&back), 1e-6);
    assert_eq!(back.materials[..2], scene.materials);
    assert_eq!(scratch.run("info --json a.bdy").json()["objects"][1], "a_1");
}

#[test]
fn a_face_of_more_than_eight_sides_is_cut() {
    let (scratch, mut scene) = (Scratch::new(), Scene::default());
    for sides in [8_u8, 9] {
        let point = |n| Vec2::from_angle(f32::from(n) * 0.6).extend(0.0);
        let mut disc = Mesh::new("", (0..sides).map(point).collect());
        disc.push_face(0..sides.into(), None);
        scene.add_object(disc);
    }
    scratch.save("a.bdy", &scene);
    let document = Document::parse(&scratch.read("a.bdy")).unwrap();
    assert_eq!(
        document.polygons.iter().map(|p| p.sides).collect::<Vec<_>>(),
        [8, 3, 3, 3, 3, 3, 3, 3]
    );
}

#[test]
fn morph_targets_are_phases() {
    let (scratch, mut scene) = (Scratch::new(), sample_scene());
    scene.meshes[0].morphs = [Vec3::X, Vec3::Y].map(|way| Morph::new("", vec![way; 8])).to_vec();
    scene.nodes[0].transform = Mat4::from_scale(Vec3::splat(2.0));
    scratch.save("a.bdy", &scene);
    let mut document = Document::parse(&scratch.read("a.bdy")).unwrap();
    assert_eq!(
        (document.morph_phases, document.points.len(), document.materials.len()),
        (3, 60, 6)
    );
    assert_eq!(scratch.run("info --json a.bdy").json()["points"], 60);
    let back = scene_of(&document);
    assert_eq!(back.meshes[0].morphs[1].offsets, [Vec3::Y * 2.0; 8]);
    assert_eq!(back.meshes[1].morphs[1].offsets, [Vec3::ZERO; 12]);

    document.morph_phases = 7;
    scratch.write("odd.bdy", document.to_bytes().unwrap());
    scratch.run("convert odd.bdy odd.wrl").ok().warns("7 morph phases: read as one shape");
}

#[test]
fn too_many_points_or_polygons_are_refused() {
    let write = |points: usize, polygons: usize| {
        let (mut scene, mut mesh) = (Scene::default(), Mesh::new("", vec![Vec3::ZERO; points]));
        (0..polygons).for_each(|_| mesh.push_face([0, 1, points as u32 - 1], None));
        scene.add_object(mesh);
        let output = encode(&scene, Format::Bdy, "a", &Options::default(), &mut Warnings::new());
        output.map(|output| output.files().next().unwrap().1.len()).map_err(|e| e.to_string())
    };
    assert_eq!(write(65_535, 65_535), Ok(24 + 65_535 * (14 + 28) + 256));
    assert!(write(65_536, 1).unwrap_err().contains("at most 65,535 points, not 65536"));
    let error = write(3, 65_536).unwrap_err();
    assert!(error.contains("at most 65,535 polygons") && error.contains("--faces"), "{error}");
}
