//! To and from the scene.

use sceneferry::formats::bdy::Document;
use sceneferry::formats::bdy::layout::{
    MaterialFlags, PixmapFlags, Point, PolygonSelection, Status,
};
use sceneferry::formats::{ByteOrder, encode};
use sceneferry::scene::{Mat4, Mesh, Morph, Scene, Vec2, Vec3, Wrap};
use sceneferry::{Format, Options, Remedy, WarningKind, Warnings};

use super::sail;
use crate::support::rich_scenes::picture_as;
use crate::support::{Measures, Scratch, read_scene, sample_scene, warned};

fn scene_of(document: &Document) -> Scene {
    read_scene(Scratch::new().write("a.bdy", document.to_bytes().unwrap()))
}

#[test]
fn a_material_is_read_by_its_flags() {
    let mut document = Document::parse(&sail(ByteOrder::Big)).unwrap();
    let material = scene_of(&document).materials.remove(0);
    assert_eq!(
        (&*material.name, material.colour * 64.0),
        ("Toil\u{e9}e", Vec3::new(1.0, 2.0, 3.0) * 18.0 / 64.0)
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
    assert_eq!(warned::counts(&scratch.save("a.bdy", &scene))[0].0, WarningKind::Name);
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
fn an_object_of_points_alone_is_written() {
    let (scratch, mut scene) = (Scratch::new(), Scene::default());
    scene.add_object(Mesh::new("markers", vec![Vec3::X, Vec3::Y]));
    scene.add_object(Mesh::cuboid(Vec3::ONE, None));
    assert!(scratch.save("a.bdy", &scene).is_empty());
    let back = read_scene(scratch.path("a.bdy")).meshes.remove(0);
    assert_eq!((back.positions.len(), back.faces().len()), (10, 6));
    assert_eq!(back.positions[..2], [Vec3::X, Vec3::Y]);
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

    document.current_phase = 2;
    let back = scene_of(&document);
    assert_eq!(back.meshes[1].morphs.iter().map(|m| m.weight).collect::<Vec<_>>(), [0.0, 1.0]);
    scratch.save("again.bdy", &back);
    assert_eq!(scratch.read("again.bdy")[20..24], [0, 3, 0, 2]);

    document.morph_phases = 7;
    scratch.write("odd.bdy", document.to_bytes().unwrap());
    scratch.run("convert odd.bdy odd.wrl").ok().warns("7 morph phases: read as one shape");
}

#[test]
fn too_many_points_or_polygons_are_refused() {
    let write = |points: usize, polygons: usize| {
        let (mut scene, mut mesh) = (Scene::default(), Mesh::new("", vec![Vec3::ZERO; points]));
        for _ in 0..polygons {
            mesh.push_face([0, 1, points as u32 - 1], None);
        }
        scene.add_object(mesh);
        let output = encode(&scene, Format::Bdy, "a", &Options::default(), &mut Warnings::new());
        output.map(|output| output.files().next().unwrap().1.len())
    };
    assert_eq!(write(65_535, 65_535).unwrap(), 24 + 65_535 * (14 + 28) + 256);
    assert!(write(65_536, 1).unwrap_err().problem().contains("at most 65,535 points, not 65536"));
    let error = write(3, 65_536).unwrap_err();
    assert!(error.problem().contains("at most 65,535 polygons"), "{error}");
    assert!(error.remedies().contains(&Remedy::Simplify(Some(20_000))), "{error}");
}

#[test]
fn a_pixmap_spans_its_polygons() {
    let scratch = Scratch::new();
    scratch.write("p.tga", picture_as(image::ImageFormat::Tga));
    // The sail's corners are (0, 0, 0), (2, 0, 0) and (0, 3, -0.5).
    let mut document = Document::parse(&sail(ByteOrder::Big)).unwrap();
    document.materials[0].flags.set(MaterialFlags::PIXMAP);
    use PixmapFlags as P;
    for (flags, expected) in [
        (P::FRONT, [[0., 0.], [1., 0.], [0., 1.]]),
        (P::BEST | P::FLIP_HORIZONTAL, [[1., 0.], [0., 0.], [1., 1.]]),
        (P::TOP | P::FLIP_VERTICAL, [[0., 1.], [1., 1.], [0., 0.]]),
        (P::SIDE, [[0., 0.], [0., 0.], [1., 1.]]),
        (P::CYLINDER, [[0.375, 0.], [0.625, 0.], [0.125, 1.]]),
    ] {
        document.materials[0].pixmap.flags.set(flags);
        let scene = read_scene(scratch.write("a.bdy", document.to_bytes().unwrap()));
        for (uv, expected) in scene.meshes[0].uvs.values().iter().zip(expected) {
            assert!(uv.abs_diff_eq(expected.into(), 1e-6), "{flags:?}: {uv}");
        }
        let material = &scene.materials[0];
        assert_eq!(
            (material.texture, material.colour, material.wrap[1]),
            (Some(0), Vec3::ONE, Wrap::Clamp)
        );
        assert_eq!(scene.meshes[0].uvs.values().len(), 3);
    }
    scratch.run("convert a.bdy a.glb").ok().warns("without NeoN's pixmap zoom, pixmap fade");
}

#[test]
fn each_material_is_smoothed_by_its_own_angle() {
    // Two roofs, each of two faces that meet at 45 degrees.
    let mut document = Document::parse(&sail(ByteOrder::Big)).unwrap();
    let mut polygon = document.polygons.remove(0);
    polygon.status.set(Status::FRONT_VISIBLE);
    document.points.clear();
    document.materials.push(document.materials[0]);
    for (roof, angle) in [(0, 0.1), (1, 3.0)] {
        document.materials[usize::from(roof)].smoothing_angle.set(angle);
        let corners = [[0., 0., 0.], [0., 1., 0.], [-1., 0., 0.], [1., 0., -1.]];
        document.points.extend(corners.map(Point::new));
        polygon.material.set(roof as i16);
        for face in [[0, 1, 2], [1, 0, 3]] {
            polygon.points[..3].copy_from_slice(&face.map(|point: u16| (4 * roof + point).into()));
            document.polygons.push(polygon);
        }
    }
    let mesh = scene_of(&document).meshes.remove(0);
    let at_the_ridge = |corner| mesh.normals.at(corner, 0).unwrap();
    assert_eq!(at_the_ridge(0), Vec3::Z);
    assert!((at_the_ridge(6).angle_between(Vec3::Z).to_degrees() - 22.5).abs() < 0.01);
}

#[test]
fn resizing_changes_only_the_points() {
    let scratch = Scratch::new();
    let mut expected = sail(ByteOrder::Little);
    scratch.write("a.bdy", &expected);
    for (at, value) in [(40, 4.0), (58, 6.0), (62, -1.0)] {
        expected[at..at + 4].copy_from_slice(&f32::to_le_bytes(value));
    }
    for option in ["--scale 2", "--fit 6"] {
        assert_eq!(scratch.run(&format!("convert a.bdy b.bdy --force {option}")).ok().stderr, "");
        assert_eq!(scratch.read("b.bdy"), expected);
    }
}
