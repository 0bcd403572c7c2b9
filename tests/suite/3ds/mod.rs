//! 3DS.

mod build;

use std::f32::consts::FRAC_PI_2;

use proptest::prelude::*;
use sceneferry::scene::{Content, Fog, LightKind, Scene, Vec2, Vec3};
use sceneferry::{Format, Input, Options, Result, WarningKind, Warnings};

use self::build::{ROOT, chunk, file, floats, matrix, name, node, studio, track, wedge, words};
use crate::support::rich_scenes::picture;
use crate::support::{Measures, Scratch, assimp, damage, seeded, warned};

fn input(file: Vec<u8>, format: Option<Format>) -> Result<Input> {
    Input::from_memory("a", [("a", file), ("wood.png", picture())], format)
}

fn try_read(file: Vec<u8>) -> Result<(Scene, Warnings)> {
    let mut warnings = Warnings::new();
    Ok((input(file, None)?.scene(&Options::default(), &mut warnings)?, warnings))
}

/// The scene of a file that must give no warning.
#[track_caller]
fn read(file: Vec<u8>) -> Scene {
    let (scene, warnings) = try_read(file).unwrap();
    assert_eq!(warned::counts(&warnings), []);
    scene
}

#[track_caller]
fn assert_near(found: Vec3, expected: [f32; 3]) {
    assert!(found.abs_diff_eq(expected.into(), 1e-5), "{found} is not {expected:?}");
}

#[track_caller]
fn assert_measures(scene: &Scene, min: [f32; 3], max: [f32; 3], volume: f64) {
    let measures = Measures::of(scene);
    assert_near(measures.bounds.min, min);
    assert_near(measures.bounds.max, max);
    assert!((measures.volume - volume).abs() < 1e-4, "{measures:?}");
}

/// The file on disk is what the fuzzer starts from.
#[test]
fn the_stored_sample_is_the_one_that_is_built() {
    assert_eq!(include_bytes!("studio.3ds")[..], studio());
}

#[test]
fn z_up_becomes_y_up_without_a_mirror() {
    let scene = read(file(&[wedge("A", [10., 20., 30.], &[], &[])], &[]));
    assert_measures(&scene, [10., 30., -22.], [11., 33., -20.], 1.0);
}

#[test]
fn the_keyframer_places_a_mesh_by_its_pivot() {
    let editor = [wedge("A", [10., 0., 0.], &[], &[matrix(1.0, [10., 0., 0.])])];
    let placed = |more: &[Vec<u8>]| read(file(&editor, &[node("A", 0, ROOT, [0., 0., 5.], more)]));
    assert_measures(&placed(&[]), [0., 5., -2.], [1., 8., 0.], 1.0);
    let pivot = chunk(0xb013, &[floats(&[1., 0., 0.])]);
    let scale = track(0xb022, &[&[2., 3., 1.]]);
    assert_measures(&placed(&[pivot, scale]), [-2., 5., -6.], [0., 8., 0.], 6.0);
    // A quarter turn clockwise, seen from above, takes the file's Y axis to its X axis.
    let turn = track(0xb021, &[&[FRAC_PI_2, 0., 0., 1.]]);
    assert_measures(&placed(&[turn]), [0., 5., 0.], [2., 8., 1.], 1.0);
}

#[test]
fn a_mirrored_mesh_stays_as_it_is_stored_whichever_way_that_is_recorded() {
    let editor = [wedge("A", [0.0; 3], &[], &[matrix(-1.0, [0.0; 3])])];
    for x_scale in [1.0, -1.0] {
        let scale = track(0xb022, &[&[x_scale, 1., 1.]]);
        let scene = read(file(&editor, &[node("A", 0, ROOT, [0.0; 3], &[scale])]));
        assert_measures(&scene, [0., 0., -2.], [1., 3., 0.], 1.0);
    }
}

#[test]
fn instances_share_a_mesh_under_parents_that_may_come_later() {
    let called = |text| [chunk(0xb011, &[name(text)])];
    let keyframer = [
        node("A", 5, 9, [1., 0., 0.], &[]),
        node("A", 6, 5, [1., 0., 0.], &called("Twin")),
        node("$$$DUMMY", 9, ROOT, [100., 0., 0.], &called("Rig")),
    ];
    let scene = read(file(&[wedge("A", [0.0; 3], &[], &[])], &keyframer));
    let nodes: Vec<_> = scene.nodes.iter().map(|node| (node.name.as_str(), node.parent)).collect();
    assert_eq!(nodes, [("Rig", None), ("A", Some(0)), ("A.Twin", Some(1))]);
    assert_eq!(scene.meshes.len(), 1);
    assert_measures(&scene, [101., 0., -2.], [103., 3., 0.], 2.0);
}

#[test]
fn meshes_of_one_name_and_parents_in_a_loop_are_all_shown() {
    let editor = [wedge("A", [0.0; 3], &[], &[]), wedge("A", [5., 0., 0.], &[], &[])];
    let scene =
        read(file(&editor, &[node("A", 0, 1, [0.0; 3], &[]), node("A", 1, 0, [0.0; 3], &[])]));
    assert_measures(&scene, [0., 0., -2.], [6., 3., 0.], 2.0);
}

#[test]
fn a_material_has_its_finish_and_its_tiled_picture() {
    let scene = read(studio());
    let varnish = &scene.materials[0];
    assert_eq!((varnish.colour, varnish.specular), (Vec3::ONE, Vec3::splat(0.5)));
    assert_eq!((varnish.shininess, varnish.opacity), (32.0, 0.75));
    assert_eq!((varnish.texture, varnish.double_sided), (Some(0), true));
    let mesh = &scene.meshes[0];
    let materials: Vec<_> = mesh.faces().map(|face| face.material).collect();
    assert_eq!(materials, [None, Some(0), None, Some(0)]);
    assert_eq!([2, 4].map(|corner| mesh.uvs.at(corner, 1).unwrap()), [Vec2::X, Vec2::X * 1.5]);

    let alone = Input::from_memory("a.3ds", [("a.3ds", studio())], None).unwrap();
    let scene = alone.scene(&Options::default(), &mut Warnings::new()).unwrap();
    assert_eq!(scene.materials[0].colour, Vec3::new(1.0, 0.2, 0.0));
}

#[test]
fn faces_blend_only_where_they_share_a_smoothing_group() {
    let scene = read(studio());
    let normal = |corner| scene.meshes[0].normals.at(corner, 0);
    // The first three faces meet squarely at point 0, in the groups 1, 1 and 2, and 2.
    assert_near(normal(0).unwrap(), Vec3::new(0., -1., 1.).normalize().into());
    assert_near(normal(3).unwrap(), Vec3::new(-1., -1., 1.).normalize().into());
    assert_near(normal(6).unwrap(), Vec3::new(-1., 0., 1.).normalize().into());
    assert_eq!(normal(9), None);
}

#[test]
fn lights_and_cameras_point_at_their_targets() {
    let scene = read(studio());
    assert_eq!(scene.background, Some(Vec3::new(0.0, 0.2, 0.4)));
    let [.., lamp, eye] = scene.placed()[..] else { panic!("{scene:?}") };
    let (Content::Light(light), Content::Camera(camera)) = (&lamp.node.content, &eye.node.content)
    else {
        panic!("{scene:?}")
    };
    let cone = LightKind::Spot { inner: 15_f32.to_radians(), outer: 30_f32.to_radians() };
    assert_eq!((light.kind, light.colour), (cone, Vec3::new(1.0, 1.0, 0.5)));
    assert_near(lamp.world.transform_point3(Vec3::NEG_Z), [0., 8., 0.]);
    assert_near(eye.world.transform_point3(Vec3::new(0., 1., -1.)), [-1., 0., 9.]);
    // 60 degrees across a picture of 4 by 3.
    assert!((camera.field_of_view.to_degrees() - 46.826).abs() < 0.01);
}

/// Orange fog, with a distance and a density for its near end and for its far end.
fn fog(near: [f32; 2], far: [f32; 2]) -> Vec<u8> {
    chunk(0x2200, &[floats(&near), floats(&far), chunk(0x0010, &[floats(&[1., 0.5, 0.])])])
}

#[test]
fn fog_thickens_from_its_near_distance_if_it_is_switched_on() {
    let fog_of = |editor: &[Vec<u8>]| read(file(editor, &[])).fog;
    let mut expected = Fog::new(Vec3::new(1.0, 0.5, 0.0), 90.0);
    expected.start = 30.0;
    expected.strength = 0.75;
    for far_density in [75.0, 0.75] {
        let stored = fog([30., 0.], [120., far_density]);
        assert_eq!(fog_of(&[stored.clone(), chunk(0x2201, &[])]), Some(expected));
        assert_eq!(fog_of(&[chunk(0x2201, &[]), stored.clone()]), Some(expected));
        assert_eq!(fog_of(&[stored]), None);
    }
    assert_eq!(fog_of(&[fog([f32::NAN; 2], [0.0; 2])]), None);
}

#[test]
fn what_is_lost_of_fog_and_background_is_a_warning() {
    let on = |id| chunk(id, &[]);
    for (editor, words) in [
        (vec![fog([30., 10.], [120., 75.]), on(0x2201)], "clear at its near distance"),
        (vec![fog([f32::NAN; 2], [0.0; 2]), on(0x2201)], "the fog is left out"),
        (vec![chunk(0x1200, &[chunk(0x0011, &[])]), on(0x1201)], "the background is left out"),
        (vec![on(0x2301)], "the distance cue is left out"),
        (vec![on(0x2303)], "the layered fog is left out"),
    ] {
        let (_, warnings) = try_read(file(&editor, &[])).unwrap();
        assert_eq!(warned::counts(&warnings), [(WarningKind::Lighting, 0)]);
        assert!(warned::only(&warnings).problem().contains(words), "{warnings:?}");
    }
}

#[test]
fn blemishes_are_read_with_a_warning() {
    let plain = || wedge("A", [0.0; 3], &[], &[]);
    let mut too_long = file(&[plain()], &[]);
    too_long[3] += 1;
    let unknown = chunk(0x4130, &[name("Gone"), words(&[1, 0])]);
    let undefined = file(&[wedge("A", [0.0; 3], &[unknown], &[])], &[]);
    let moving = track(0xb022, &[&[1.0; 3], &[9.0; 3]]);
    let broken = chunk(0xb020, &[words(&[0])]);
    let lost = wedge("B", [f32::NAN; 3], &[], &[]);
    let bad_uvs = chunk(0x4140, &[words(&[4]), floats(&[f32::NAN; 2]), floats(&[0.0; 6])]);
    for (file, expected) in [
        (file(&[wedge("A", [0.0; 3], &[], &[bad_uvs])], &[]), (WarningKind::Blemish, 1)),
        (file(&[plain(), lost], &[]), (WarningKind::Geometry, 4)),
        (too_long, (WarningKind::Blemish, 0)),
        (undefined.clone(), (WarningKind::Blemish, 0)),
        (file(&[plain()], &[node("A", 0, ROOT, [0.0; 3], &[moving])]), (WarningKind::Animation, 1)),
        (file(&[plain()], &[node("A", 0, ROOT, [9.0; 3], &[broken])]), (WarningKind::Geometry, 0)),
        (
            file(&[chunk(0xafff, &[chunk(0xa020, &[chunk(0x11, &[])])]), plain()], &[]),
            (WarningKind::Colour, 0),
        ),
    ] {
        let (scene, warnings) = try_read(file).unwrap();
        assert_measures(&scene, [0., 0., -2.], [1., 3., 0.], 1.0);
        assert_eq!(warned::counts(&warnings), [expected]);
    }
    let (_, warnings) = try_read(undefined).unwrap();
    assert!(warned::only(&warnings).problem().contains("\"Gone\""), "{warnings:?}");
}

#[test]
fn a_fault_has_its_place_and_cause() {
    let with = |extra: Vec<u8>| file(&[wedge("A", [0.0; 3], &[], &[extra])], &[]);
    for (file, words) in [
        (with(chunk(0x4110, &[words(&[65_535])])), "\"A\", points: expected 786420 bytes"),
        (
            with(chunk(0x4120, &[words(&[1, 0, 1, 4, 0])])),
            "offset 180 (0xb4): \"A\", face 0: it uses point 4",
        ),
        (with(words(&[0x4110, 2, 0])), "expected a length of 6 or more"),
    ] {
        let message = try_read(file).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn damage_gives_a_scene_or_an_error_that_names_the_file(damage in damage()) {
        let mut file = studio();
        damage.apply(&mut file);
        let input = input(file, Some(Format::Studio)).unwrap();
        if let Err(error) = input.convert(Format::Glb, "a", &Options::default(), &mut Warnings::new()) {
            prop_assert!(error.file().is_some(), "{error}");
        }
    }
}

#[test]
#[ignore = "needs assimp and assimp-testmodels"]
fn real_files_agree_with_assimp() {
    let mut models = assimp::models("3DS", &["3ds"]);
    models.push(crate::support::test_model("3DS/testFormatDetection"));
    assert_eq!(assimp::convert_all(&Scratch::new(), &models, &[]).len(), models.len());
}
