//! What EB_MODEL describes without storing a mesh or UVs: pictures, height fields, blobs and CSGs.

use sceneferry::scene::{Content, Mesh, Scene, Vec2, Vec3, Wrap};

use super::fixture::*;
use crate::support::*;

fn read(scratch: &Scratch) -> Scene {
    read_scene(scratch.path("S.EBS"))
}

fn uv_at(mesh: &Mesh, position: [f32; 3]) -> Vec2 {
    let mut corners = mesh.faces().flat_map(|face| face.corners().collect::<Vec<_>>());
    let found = corners.find(|&(_, point)| mesh.positions[point as usize] == position.into());
    let (corner, point) = found.unwrap();
    mesh.uvs.at(corner, point).unwrap()
}

/// The tetrahedron under `QUAD.TGA`, laid on as the byte `mapping` says.
fn pictured(mapping: u8, change: impl Fn(Block) -> Block) -> Scene {
    let object = object(15, "Coin").at(120, [0x41, mapping]).at(288, "QUAD");
    let scratch = scene_of(&[change(object)], &[mesh_record()]);
    quarters().save(scratch.path("quad.tga")).unwrap();
    read(&scratch)
}

#[test]
fn a_flat_picture_fills_the_unit_square_and_follows_its_steps() {
    let front = pictured(0x20, |object| object);
    assert_eq!((front.textures.len(), front.materials[0].colour), (1, Vec3::ONE));
    assert_eq!(uv_at(&front.meshes[0], [0.0; 3]), Vec2::new(0.5, 0.5));
    assert_eq!(uv_at(&front.meshes[0], [0.0, 2.0, 0.0]), Vec2::new(0.5, 2.5));

    // From above, POV-Ray's Z runs up the picture.
    let above = pictured(0x08, |object| object);
    assert_eq!(uv_at(&above.meshes[0], [0.0, 0.0, -3.0]), Vec2::new(0.5, 3.5));

    let wide = pictured(0x24, |object| object.at(120, [0x51]).at(150, floats(&[4.0, 8.0, 1.0])));
    assert_eq!(uv_at(&wide.meshes[0], [1.0, 0.0, 0.0]), Vec2::new(0.75, 0.5));
    assert_eq!(wide.materials[0].wrap, [Wrap::Clamp; 2]);
}

#[test]
fn round_pictures_start_at_x_and_cross_no_face_with_their_seam() {
    for mapping in [0x40, 0x80, 0xc0] {
        let scene = pictured(mapping, |object| object);
        let uv = uv_at(&scene.meshes[0], [0.0, 0.0, -3.0]);
        assert!(uv.abs_diff_eq(Vec2::new(0.25, 0.5), 1e-6), "{mapping}: {uv}");
    }
    let ball = object(3, "Globe").at(120, [0x41, 0x40]).at(288, "QUAD");
    let scratch = scene_of(&[ball], &[]);
    quarters().save(scratch.path("QUAD.TGA")).unwrap();
    scratch.run("convert S.EBS s.glb --shape 3=sphere").ok();
    let scene = read_scene(scratch.path("s.glb"));
    let mesh = &scene.meshes[0];
    for face in mesh.faces() {
        let us: Vec<f32> =
            face.corners().map(|(c, point)| mesh.uvs.at(c, point).unwrap().x).collect();
        assert!(us.iter().all(|u| (u - us[0]).abs() < 0.05), "{us:?}");
    }
}

#[test]
fn a_bump_map_is_kept_where_it_lies_as_the_picture_does() {
    let bumpy = |mapping| {
        move |object: Block| object.at(299, [0x60, mapping]).at(311, [51]).at(348, "QUAD")
    };
    let material = pictured(0x20, bumpy(0x20)).materials.remove(0);
    assert_eq!((material.bump_texture, material.bump_strength), (Some(0), 0.2));
    assert_eq!(pictured(0x20, bumpy(0x40)).materials[0].bump_texture, None);
}

#[test]
fn a_height_field_is_a_grid_of_red_or_of_palette_numbers() {
    let field = object(12, "Mont").at(76, [0x23]).at(68, "HILL").placed([0.0; 3], [4.0, 2.0, 4.0]);
    let scratch = scene_of(&[field], &[]);
    let missing =
        scratch.run("convert S.EBS box.obj").ok().warns("no picture HILL.GIF or HILL.TGA");
    assert!(!missing.stderr.contains("--shape"));

    let far_left_peak = |x, y| if (x, y) == (0, 0) { [255, 255, 0] } else { [0, 0, 255] };
    let hill = image::RgbImage::from_fn(3, 2, |x, y| far_left_peak(x, y).into());
    hill.save(scratch.path("HILL.TGA")).unwrap();
    let scene = read(&scratch);
    let (_, mesh) = scene.visible_meshes().next().unwrap();
    assert_eq!((mesh.positions.len(), mesh.faces().len()), (6, 2));
    assert_eq!(
        [mesh.positions[0], mesh.positions[5]],
        [Vec3::new(-2., 1., -2.), Vec3::new(2., -1., 2.)]
    );

    scratch.write("HILL.GIF", gif(&[[0, 0], [64, 64], [32, 32], [96, 96]], true));
    let heights: Vec<_> = read(&scratch).meshes[0].positions.iter().map(|at| at.y + 0.5).collect();
    for (row, number) in [0.0, 32.0, 64.0, 96.0].into_iter().enumerate() {
        assert!((heights[2 * row] - number / 255.0).abs() < 1e-3, "{heights:?}");
    }
}

#[test]
fn height_fields_count_against_the_limit() {
    let field = |hue| object(12, "").at(76, [0x23]).at(68, "HILL").of_hue(hue);
    let scratch = scene_of(&(0..9).map(field).collect::<Vec<_>>(), &[]);
    image::RgbImage::new(512, 512).save(scratch.path("HILL.TGA")).unwrap();
    scratch.run("convert S.EBS s.glb").fails("limit of 2000000 generated faces");
}

fn drop_at(x: f32, strength: f32) -> Block {
    object(4, "Goutte").placed([x, 0.0, 0.0], [2.0; 3]).at(372, floats(&[0.25, strength]))
}

#[test]
fn a_blob_is_the_surface_where_its_field_meets_the_threshold() {
    let drops = [drop_at(-0.75, 1.0).of_hue(0), drop_at(0.75, 1.0).of_hue(85), drop_at(9.0, 1.0)];
    let scene = read(&scene_of(&drops, &[]));
    let field = |at: Vec3, x: f32| (1.0 - at.distance_squared(Vec3::X * x)).max(0.0).powi(2);
    let mut volume = 0.0;
    for (index, (_, mesh)) in scene.visible_meshes().take(2).enumerate() {
        for &point in &mesh.positions {
            assert!((field(point, -0.75) + field(point, 0.75) - 0.25).abs() < 0.02, "{point}");
            assert!(point.x * [-1.0, 1.0][index] > -0.1);
        }
        assert!(mesh.faces().all(|face| face.material == Some(index)));
        volume += mesh.signed_volume();
    }
    // Alone, each would be a ball of 1.48 that does not reach the other.
    assert!((2.96..3.2).contains(&volume), "{volume}");
    let Content::Sphere(alone) = scene.nodes[2].content else { panic!("{scene:?}") };
    assert!((alone.radius - 0.5 * 0.5_f32.sqrt()).abs() < 1e-6);
}

#[test]
fn a_negative_sphere_dents_a_blob() {
    let scene = read(&scene_of(&[drop_at(0.0, 1.0), drop_at(1.0, -1.0)], &[]));
    let bounds = scene.bounds().unwrap();
    assert!(bounds.min.x < -0.68 && bounds.max.x < 0.55, "{bounds:?}");
}

fn group_of_two() -> Scratch {
    let objects = [
        object(15, "Rouge").of_hue(0),
        object(15, "Nu").placed([0.0, 5.0, 0.0], [1.0; 3]).at(76, [1]),
        object(16, "Groupe").placed([10.0, 0.0, 0.0], [2.0; 3]).of_hue(170),
    ];
    scene_of(&objects, &[mesh_record(), csg_record(&[0, 1], 2)])
}

#[test]
fn a_csg_is_its_members_placed_within_it() {
    let scratch = group_of_two();
    let scene = read(&scratch);
    let shown: Vec<_> =
        scene.visible_meshes().map(|(node, mesh)| (&*node.name, mesh.positions[0])).collect();
    assert_eq!(shown, [("Rouge", Vec3::X * 10.0), ("Nu", Vec3::new(10.0, 10.0, 0.0))]);
    // The member without a texture has that of its CSG.
    assert!(scene.materials[1].colour.abs_diff_eq(Vec3::Z, 0.01));

    scratch.run("convert S.EBS nu.obj --object nu").ok();
    assert_eq!(read_scene(scratch.path("nu.obj")).bounds().unwrap().min, Vec3::new(0.0, 5.0, -3.0));
}

#[test]
fn a_csg_whose_members_cannot_be_is_its_stored_mesh() {
    for members in [[0], [7]] {
        let scratch = scene_of(&[object(15, "Boucle")], &[csg_record(&members, 0)]);
        scratch.run("convert S.EBS s.obj").ok().warns("1 CSG: read as the stored mesh");
        assert_eq!(Measures::of(&read(&scratch)).volume, 1.0);
    }
}

#[test]
fn fields_without_a_published_meaning_are_named() {
    let odd = object(15, "").at(38, words(&[5])).at(67, [40]).at(358, [0x0c]).at(364, [2, 9]);
    let scratch = scene_of(&[odd], &[mesh_record()]);
    scratch.run("convert S.EBS s.pov").ok().warns("colour number").warns("special ratio");
    let run = scratch.run("convert S.EBS s.glb").ok();
    run.warns("colour number")
        .warns("special ratio")
        .warns("brilliance")
        .warns("grain")
        .warns("tightness");
    assert!(
        scratch.text("s.pov").contains("// 12 cubes\n// 7\n// Textures were in C:\\TEXTURES.INC")
    );
}

#[test]
fn scaling_an_ebs_changes_its_lengths_and_nothing_else() {
    let shape = |size: f32| {
        let pictured = object(3, "").at(120, [0x41]).at(288, "QUAD").at(372, floats(&[0.5, 1.0]));
        pictured.placed([size, 0.0, -size], [size; 3]).at(26, floats(&[30.0]))
    };
    let scratch = scene_of(&[shape(1.5), Block(vec![0; 380]).at(2, [7])], &[mesh_record()]);
    quarters().save(scratch.path("QUAD.TGA")).unwrap();
    assert_eq!(scratch.run("convert S.EBS T.EBS --scale 2").ok().stderr, "");

    let mut larger = trailer().at(0, floats(&[6.0, 8.0, -40.0, 0.0, 2.0]));
    for light in 0..10 {
        larger = larger.at(324 + 44 * light + 4, words(&[20, 60, -80]));
    }
    assert!(
        scratch.read("T.EBS") == ebs_with(&[shape(3.0), Block(vec![0; 380]).at(2, [7])], &larger)
    );
    assert!(scratch.read("T.EBO") == scratch.read("S.EBO"));
    scratch.run("convert S.EBS NO.EBS --scale 3e38").fails("object 0");
}

#[test]
fn fitting_an_ebs_moves_a_csg_as_a_whole() {
    let scratch = group_of_two();
    scratch.run("convert S.EBS T.EBS --fit 7").ok();
    let mut expected = read(&scratch);
    expected.fit(7.0);
    Measures::of(&expected).assert_near(Measures::of(&read_scene(scratch.path("T.EBS"))), 1e-6);
    assert_eq!(expected.bounds().unwrap().size().y, 7.0);
}

#[test]
fn the_sides_of_a_box_stay_just_within_its_picture() {
    let scratch = scene_of(&[object(3, "").at(120, [0x41, 0x20]).at(288, "QUAD")], &[]);
    quarters().save(scratch.path("QUAD.TGA")).unwrap();
    let scene = read(&scratch);
    let parts = || scene.meshes[0].uvs.values().iter().flat_map(Vec2::to_array);
    assert_eq!(parts().count(), 16);
    assert!(parts().all(|part| (0.4999..0.5).contains(&(part - 0.5).abs())));
}

#[test]
fn every_picture_that_a_scene_names_is_opened_with_it() {
    let mapped = object(3, "").at(120, [0x41]).at(288, "MAP").at(299, [0x60, 0x41]).at(348, "BUMP");
    let scratch = scene_of(&[mapped, object(3, "").at(76, [0x21]).at(68, "HILL")], &[]);
    for name in ["BUMP.TGA", "HILL.TGA", "MAP.TGA"] {
        quarters().save(scratch.path(name)).unwrap();
    }
    let input = sceneferry::formats::Input::open(scratch.path("S.EBS")).unwrap();
    input.scene(&Default::default(), &mut sceneferry::Warnings::new()).unwrap();
    let mut opened = input.files();
    opened.sort();
    assert_eq!(
        opened,
        ["BUMP.TGA", "HILL.TGA", "MAP.TGA", "S.EBO", "S.EBS"].map(|name| scratch.path(name))
    );
    scratch.run("inject S.EBS --hatari st").ok();
    assert_eq!(scratch.list("st"), ["BUMP.TGA", "HILL.TGA", "MAP.TGA", "S.EBO", "S.EBS"]);
}
