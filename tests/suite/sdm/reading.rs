//! What each section means.

use sceneferry::WarningKind::{Blemish, Guess, Metadata, Structure};
use sceneferry::scene::{Attribute, Mesh, Scene, Vec2, Vec3, Vec4, Wrap};
use sceneferry::{Remedy, Warnings};

use super::{TRIANGLE, YARD, names, points, read, read_at, yard};
use crate::support::problems;
use crate::support::warned::counts;

fn at_corners<T: Copy>(mesh: &Mesh, values: &Attribute<T>, face: usize) -> Vec<Option<T>> {
    let face = mesh.faces().nth(face).unwrap();
    face.corners().map(|(corner, point)| values.at(corner, point)).collect()
}

#[track_caller]
fn assert_near(found: Vec3, expected: [f32; 3]) {
    assert!(found.abs_diff_eq(expected.into(), 1e-5), "{found}");
}

#[test]
fn z_is_up_and_the_winding_is_kept() {
    let (scene, warnings) = read(TRIANGLE);
    assert_eq!(scene.meshes[0].positions, [Vec3::ZERO, Vec3::X, Vec3::NEG_Z * 2.0]);
    assert_eq!((scene.meshes[0].corners(), counts(&warnings)), (&[0, 1, 2][..], vec![]));
}

#[test]
fn sub_objects_levels_and_instances_make_a_tree() {
    let (scene, warnings) = read_at(None, &YARD);
    assert_eq!(names(&scene), ["walled yard", "gate", "near gate", "lamp post", "pole"]);
    let parents: Vec<_> = scene.nodes.iter().map(|node| node.parent).collect();
    assert_eq!(parents, [None, Some(0), Some(1), Some(0), Some(3)]);
    let levels = warnings.iter().find(|warning| warning.kind() == Structure).unwrap();
    assert_eq!((levels.count(), levels.remedies()), (Some(1), &[Remedy::ChooseDetail][..]));
    for detail in [2, 9] {
        assert_eq!(names(&read_at(Some(detail), &YARD).0)[2], "far gate");
    }
}

#[test]
fn info_counts_what_the_database_stores_at_every_level() {
    let info = yard().run("info yard.bdd --json").json();
    assert_eq!((info["points"].as_u64(), info["faces"].as_u64()), (Some(12), Some(6)));
    assert_eq!(info["warnings"].as_array().unwrap().len(), 0, "{info}");
}

#[test]
fn an_objects_own_faces_are_its_finest_level() {
    let text = format!("<OBJET> 1 a\n<LOD> 1\n1 2 100 500\n{TRIANGLE}<OBJET> 2 b\n{TRIANGLE}");
    for (detail, shown) in [(None, "a"), (Some(2), "b")] {
        let scene = read_at(detail, &[("a.bdd", &text)]).0;
        assert_eq!(scene.visible_meshes().map(|(node, _)| &node.name).collect::<Vec<_>>(), [shown]);
    }
}

#[test]
fn placements_apply_in_order() {
    let placed = points(&read_at(None, &YARD).0);
    assert_near(placed[7], [10.0, 21.0, 31.0]);
    assert_near(placed[10], [-5.0, 2.0, 0.0]);
    assert_near(placed[11], [-5.0, 0.0, 10.0]);

    let turned = read(&format!("{TRIANGLE}<POSITION> 1\n1 <ROTATION> 90 90 0")).0;
    assert_near(points(&turned)[2], [2.0, 0.0, 0.0]);
    let slip = "<POSITION> 1\n1. <MAT_POSITON> 1 0 0 0 0 1 0 0 0 0 1 0 7 8 9 1";
    assert_near(points(&read(&format!("{TRIANGLE}{slip}")).0)[0], [7.0, 8.0, 9.0]);
}

#[test]
fn lines_become_segments_and_points_dots() {
    let scene = read_at(None, &YARD).0;
    let faces: Vec<_> = scene.meshes[0].faces().skip(2).map(|face| face.points).collect();
    assert_eq!(faces, [&[0, 4][..], &[4, 2], &[3], &[4]]);
}

#[test]
fn normals_follow_the_shading() {
    let mesh = &read_at(None, &YARD).0.meshes[0];
    assert_eq!(at_corners(mesh, &mesh.normals, 0), [Some(Vec3::Y); 4]);
    assert_eq!(at_corners(mesh, &mesh.normals, 1), [Vec3::Z, Vec3::Z, Vec3::Y].map(Some));

    let shaded = format!("{TRIANGLE}<LUMINANCE> 1\n1 3 1 1 1\n<VECTEUR> 1\n1 1 0 0\n");
    assert_eq!(read(&shaded).0.meshes[0].normals.values(), [Vec3::X]);
    for flat in ["<ASPECT_FACE> 1\n1 <OMBRAGE> 2", "<TYPELUM> 1\n1 1"] {
        assert!(read(&format!("{shaded}{flat}")).0.meshes[0].normals.is_absent(), "{flat}");
    }
}

#[test]
fn materials_have_their_fields_and_those_of_their_faces() {
    let scene = read_at(None, &YARD).0;
    let material = |mesh: usize, face: usize| {
        &scene.materials[scene.meshes[mesh].faces().nth(face).unwrap().material.unwrap()]
    };
    let (brick, moss, paint) = (material(0, 0), material(0, 2), material(2, 0));
    assert_eq!((&*brick.name, brick.colour, brick.opacity), ("brick", Vec3::ONE, 0.8));
    assert_eq!((brick.double_sided, brick.texture), (true, Some(0)));
    assert_eq!((&*moss.name, moss.colour), ("moss", Vec3::Y));
    assert_eq!((&*paint.name, paint.opacity, paint.shininess), ("red paint", 0.6, 12.5));
    assert_eq!(paint.ambient + paint.emissive + paint.specular, Vec3::new(0.2, 0.4, 0.6));

    let mesh = &scene.meshes[0];
    let colours = [Vec3::X.extend(0.6), Vec3::Y.extend(1.0), Vec4::ONE];
    assert_eq!(at_corners(mesh, &mesh.colours, 1), colours.map(Some));
    assert_eq!(material(0, 1).texture, None);
}

#[test]
fn a_flag_chooses_between_internal_and_external_materials() {
    let both = "<ASPECT_FACE> 1\n1 <CODMATFACE> 10 <CODMATINT> 1\n<MATERIAU> 1\n1 <NOM> own\n";
    for (flag, name) in [("", "red paint"), ("<REFMAT> 1\n1 2", "own")] {
        let text = format!("<NOM_MATER> yard.mat\n{TRIANGLE}{both}{flag}");
        assert_eq!(read_at(None, &[("a.bdd", &text), YARD[1]]).0.materials[0].name, name);
    }
}

#[test]
fn texture_coordinates_come_from_a_matrix_or_from_above() {
    let mesh = &read_at(None, &YARD).0.meshes[0];
    let expected = [[1.0, 0.0], [3.0, 0.0], [3.0, 1.0], [1.0, 1.0]];
    assert_eq!(at_corners(mesh, &mesh.uvs, 0), expected.map(|uv| Some(uv.into())));

    let brick = format!("<NOM_MATER> yard.mat\n{TRIANGLE}<POLY_ATTR> 1\n1 <CODMATFACE> 20\n");
    let with =
        |more: &str| read_at(None, &[("a.bdd", &format!("{brick}{more}")), YARD[1], YARD[2]]);
    assert_eq!(with("").0.meshes[0].uvs.values(), [Vec2::ZERO, Vec2::X / 2.0, Vec2::Y / 2.0]);
    assert!(counts(&with("<TEXTURE> 4").1).contains(&(Guess, 1)));
    assert_eq!(with("<TEXTURE> 1\n1 1").0.materials[0].texture, None);
}

#[test]
fn what_a_scene_cannot_hold_is_counted_unless_it_is_a_default() {
    let warnings = read_at(None, &YARD).1;
    let expected = "1 <ARTICULATION> movement, 1 <DONNEES>, 1 <DURETE>, 1 <EXPLOITATION>, \
        1 <PAINTER>, 1 <PRICE>, 1 <PRIORITE>, 1 <TYPETRI>, 1 <WEIGHT>, \
        1 thickness of a line or point";
    assert!(problems(&warnings, Metadata).ends_with(&format!(": {expected}")), "{warnings:?}");
}

#[test]
fn ovnis_default_is_no_group_and_no_material() {
    let unset = "<ASPECT_FACE> 1\n1 <GROUPE> -123\n<CODMATFACE> -123\n";
    let (scene, warnings) = read(&format!("{TRIANGLE}{unset}"));
    assert_eq!((scene, counts(&warnings)), (read(TRIANGLE).0, vec![]));
}

#[test]
fn rows_are_found_by_their_numbers() {
    let holes = "<SOMMET> 3\n9 0 2 0\n1 0 0 0\n4 1 0 0\n<FACE> 1\n6 3 1 4 9\n<NORMALE> 1\n6 0 0 1";
    let (scene, warnings) = read(holes);
    assert_eq!((scene.meshes[0].corners(), counts(&warnings)), (&[1, 2, 0][..], vec![]));
    assert_eq!(scene.meshes[0].normals.values(), [Vec3::Y]);
}

/// A triangle of material 1 with further `attributes`, beside these `materials` and `patterns`.
fn painted(attributes: &str, materials: &str, patterns: &str) -> (Scene, Warnings) {
    let database =
        format!("<NOM_MATER> m\n{TRIANGLE}<ASPECT_FACE> 1\n1 <CODMATFACE> 1 {attributes}");
    let materials = format!("<NOM_MOTIF> p\n<MATERIAU> {}\n{materials}", materials.lines().count());
    let patterns = format!("<MOTIF> {}\n{patterns}", patterns.lines().count());
    read_at(None, &[("a.bdd", &database), ("m", &materials), ("p", &patterns)])
}

#[test]
fn only_what_reaches_the_scene_is_counted_as_lost() {
    let materials = "1 <CODMOTIF> 1 <CODTHERM> 2\n2 <DURETE> 3 <CODMOTIF> 2";
    let patterns = "1 <NOM_MOTIF> brick.tga\n2 <QUALITE_TEXTURE> 2 <PERSO> 7";
    let warnings = painted("<TYPE> 6 3", materials, patterns).1;
    let expected =
        ": 1 <CODTHERM>, 1 orientation of a line or point, 1 thickness of a line or point";
    assert!(problems(&warnings, Metadata).ends_with(expected), "{warnings:?}");

    let far =
        format!("<OBJET> 1\n<LOD> 1\n1 2 9 99\n{TRIANGLE}<OBJET> 2\n{TRIANGLE}<TYPETRI> 1\n1 1");
    assert!(!problems(&read(&far).1, Metadata).contains("TYPETRI"));
    assert!(problems(&read_at(Some(2), &[("a.bdd", &far)]).1, Metadata).contains("1 <TYPETRI>"));
}

#[test]
fn a_pattern_may_be_clamped_along_either_axis() {
    for (modes, wrap, is_exact) in [
        ("<MODETEX_U> 2", [Wrap::Clamp, Wrap::Repeat], true),
        ("<MODETEX_T> 3", [Wrap::Repeat, Wrap::Clamp], false),
    ] {
        let (scene, warnings) =
            painted("", "1 <CODMOTIF> 1", &format!("1 <NOM_MOTIF> brick.tga {modes}"));
        assert_eq!(
            (scene.materials[0].wrap, warnings.is_empty()),
            (wrap, is_exact),
            "{warnings:?}"
        );
    }
}

#[test]
fn unshaded_faces_and_lights_are_unlit() {
    for (attributes, unlit) in [
        ("<OMBRAGE> 2", false),
        ("<OMBRAGE> 1", true),
        ("<TYPE> 5", true),
        ("\n<TYPELUM> 1\n1 1", true),
    ] {
        let (scene, warnings) = painted(attributes, "1 <COULEUR> 0 0 255", "");
        let material = &scene.materials[0];
        assert_eq!((material.unlit, material.colour, counts(&warnings)), (unlit, Vec3::Z, vec![]));
    }
}

#[test]
fn each_group_of_faces_has_a_material_of_its_own() {
    let faces = TRIANGLE.replace("<FACE> 1\n", "<FACE> 3\n2 3 1 2 3\n3 3 1 2 3\n");
    let groups = "<ASPECT_FACE> 3\n1 <GROUPE> 4\n2 <GROUPE> 7\n3 <GROUPE> 4\n";
    let (scene, warnings) = read(&format!("{faces}{groups}"));
    let names: Vec<_> =
        scene.meshes[0].faces().map(|f| &scene.materials[f.material.unwrap()].name).collect();
    assert_eq!(names, ["group_7", "group_4", "group_4"]);
    assert_eq!((scene.materials.len(), counts(&warnings)), (2, vec![]));
    assert_eq!(painted("<GROUPE> 2", "1 <NOM> hot", "").0.materials[0].name, "hot_group_2");
}

#[test]
fn a_face_is_turned_to_its_stored_normal() {
    let shading = "<LUMINANCE> 1\n1 3 1 1 2\n<VECTEUR> 2\n1 0 0 -1\n2 1 0 0\n";
    let (scene, warnings) = read(&format!("{TRIANGLE}<NORMALE> 1\n1 0 0 -1\n{shading}"));
    let mesh = &scene.meshes[0];
    assert_eq!(mesh.corners(), [0, 2, 1]);
    assert_eq!(at_corners(mesh, &mesh.normals, 0), [Vec3::NEG_Y, Vec3::X, Vec3::NEG_Y].map(Some));
    assert_eq!(counts(&warnings), [(Blemish, 1)]);
}

#[test]
fn levels_that_are_written_as_fractions_are_read_as_such() {
    let fractions = "1 <COULEUR> 1.0 0.5 0.0 <COUL_SPECULAIRE> 1 1 .25 <TRANSMATER> 0.25";
    let (scene, warnings) = painted("<TRANSPARENCE> 0.2", fractions, "");
    let material = &scene.materials[0];
    assert_eq!((material.colour, material.specular.z), (Vec3::new(1.0, 0.5, 0.0), 0.25));
    assert!((material.opacity - 0.6).abs() < 1e-6);
    assert!(
        problems(&warnings, Blemish).contains("found \"1.0 0.5 0.0\"; they were read as fractions"),
        "{warnings:?}"
    );

    for (levels, red, words) in [
        ("255.0 0.5 0", 1.0, ""),
        ("1 0 0", 1.0 / 255.0, "nearly black"),
        ("300 0 0", 1.0, "range"),
    ] {
        let (scene, warnings) = painted("", &format!("1 <COULEUR> {levels}"), "");
        assert_eq!(scene.materials[0].colour.x, red);
        assert!(problems(&warnings, Blemish).contains(words), "{warnings:?}");
        assert_eq!(warnings.is_empty(), words.is_empty(), "{warnings:?}");
    }
}
