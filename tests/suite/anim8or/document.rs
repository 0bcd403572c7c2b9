//! The syntax tree, typed access, editing, and `diff`.

use proptest::prelude::*;
use sceneferry::formats::anim8or::project::{Aim, Axis, LightKind, Project, Role, Shape, Track};
use sceneferry::formats::anim8or::{Chunk, Document, Literal, Value, ValueKind};
use sceneferry::scene::Vec3;

use super::{EVERYTHING, read};
use crate::support::{Scratch, read_scene, seeded};

fn project() -> Project {
    Project::read(&Document::parse(EVERYTHING.as_bytes()).unwrap()).unwrap()
}

fn value<'a>(document: &'a Document<'_>, path: &str, index: usize) -> Value<'a> {
    let chunk = path.split(' ').try_fold(document.root(), Chunk::child);
    chunk.unwrap().values().nth(index).unwrap()
}

#[test]
fn settings_and_materials_are_typed() {
    let project = project();
    assert_eq!(project.header.build.unwrap(), "2017.5.29");
    assert_eq!(project.description, "A lamp on an arm.\r\nCaf\u{e9} {not a chunk}");
    let grid = project.environment.grid.unwrap();
    assert_eq!((grid.automatic, grid.scene, grid.ground), (false, Some(50.0), None));
    assert_eq!(project.environment.lighting.unwrap().ambient_intensity, Some(0.2));
    assert_eq!(project.textures[0].files, [r"C:\Work\Maps\GRAIN.PNG"]);
    assert_eq!((&*project.textures[1].name, project.textures[1].files.len()), ("sky", 6));
    let surface = &project.materials[0].surface;
    assert_eq!((surface.ambient.rgb, surface.specular.rgb), ([1, 2, 3], [255; 3]));
    assert_eq!(surface.diffuse.texture.as_ref().unwrap().alpha_mode, "layer");
    assert_eq!(surface.maps[0].texture.as_ref().unwrap().percent, -40.0);
    assert_eq!(project.materials[0].back_surface.as_ref().unwrap().diffuse.rgb, [0; 3]);
}

#[test]
fn components_are_typed() {
    let project = project();
    let [lamp, parts] = &project.objects[..] else { panic!() };
    assert_eq!(lamp.layers.as_ref().unwrap().default, Some(2));
    assert_eq!(lamp.morph_targets, ["tall"]);
    let mesh = lamp.components[0].mesh().unwrap();
    assert_eq!(mesh.points[4], Vec3::new(-2.0, 0.5, 0.0));
    assert_eq!((mesh.edges[0].sharpness, mesh.edges[1].sharpness), (Some(-1), None));
    assert_eq!(mesh.mirror.as_ref().unwrap().faces, [[0, 2]]);
    assert_eq!(mesh.texgen.as_ref().unwrap().scale, Some([2.0, 3.0]));
    let shapes: Vec<_> = parts.components.iter().map(|component| &component.shape).collect();
    let [Shape::Group(solids), Shape::Subdivision(sail), Shape::Path(wire), rest @ ..] =
        &shapes[..]
    else {
        panic!("{shapes:?}")
    };
    assert_eq!((solids.len(), sail.working, sail.divisions), (3, 1, Some(3)));
    let knots = &wire.beziers[0].knots;
    assert_eq!((knots[0].segments, knots[0].corner, knots[1].corner), (Some(4), false, true));
    let [Shape::Text(price), Shape::Modifier(pinch), Shape::Image(plan)] = rest else { panic!() };
    assert_eq!((&*price.string, price.bold, price.italic), ("\u{20ac}5", true, false));
    assert_eq!((&*pinch.method, pinch.parameters[0].1), ("taper", -0.5));
    assert_eq!((&*plan.file, plan.size), ("plan.bmp", Some([66.5, 100.0])));
}

#[test]
fn figures_and_scenes_are_typed() {
    let project = project();
    let upper = project.figures[0].bones()[1];
    assert_eq!((upper.freedoms[0].axis, upper.freedoms[0].min), (Axis::Z, -90.0));
    assert_eq!(upper.influence.unwrap().end.outer_radius, 2.0);
    assert_eq!(project.sequences[0].joint_angles[0].keys[1].handles, Some([30.0, -30.0]));
    let room = &project.scenes[0];
    assert_eq!((room.panorama, room.z_far), (Some([-90.0, 90.0, -10.0, 10.0]), Some(1000.0)));
    assert!(room.fog.unwrap().radial);
    let [eye, spot, _, robot, _] = room.all_elements()[..] else { panic!() };
    assert_eq!((eye.aim, eye.roll, spot.locked), (Aim::FacesTarget, Some(false), true));
    assert!(matches!(&eye.controllers[0].track, Track::Boolean(keys) if keys[0].value));
    let Role::Light(light) = &spot.role else { panic!() };
    assert_eq!((light.kind, light.max_samples), (LightKind::Spotlight, Some(16)));
    assert_eq!(robot.sequences, [("wave".to_owned(), 10)]);
}

#[test]
fn an_unknown_chunk_can_be_walked() {
    let document = Document::parse(EVERYTHING.as_bytes()).unwrap();
    assert_eq!(value(&document, "object mesh fromthefuture", 1).text(), "two");
    assert_eq!(value(&document, "object mesh fromthefuture three", 1).number(), Some(4.0));
}

#[test]
fn an_edit_changes_only_its_own_bytes() {
    let document = Document::parse(EVERYTHING.as_bytes()).unwrap();
    let edited = document.edited([
        (value(&document, "object mesh base origin", 2), Literal::Number(-2.5)),
        (
            value(&document, "material surface diffuse textureparams blendmode", 0),
            Literal::Word("decal"),
        ),
        (value(&document, "figure", 0), Literal::String("a\"}")),
        (value(&document, "scene frames", 0), Literal::Integer(7)),
    ]);
    let expected = EVERYTHING
        .replace("1e+001", "-2.5")
        .replace("darken", "decal")
        .replacen(r#"figure { "arm""#, r#"figure { "a\"}""#, 1)
        .replace("frames { 31 }", "frames { 7 }");
    assert_eq!(String::from_utf8(edited.unwrap().to_bytes().unwrap()).unwrap(), expected);
}

#[test]
fn an_edit_cannot_break_the_tree() {
    let text = EVERYTHING.to_owned();
    let [document, other] = [EVERYTHING, &text].map(|t| Document::parse(t.as_bytes()).unwrap());
    let frames = value(&document, "scene frames", 0);
    let mode = value(&document, "material surface diffuse textureparams blendmode", 0);
    assert!(document.edited([(frames, Literal::Number(f32::NAN))]).is_err());
    assert!(document.edited([(frames, Literal::String("1"))]).is_err());
    assert!(document.edited([(mode, Literal::Word("}"))]).is_err());
    assert!(document.edited([(frames, Literal::Integer(1)); 2]).is_err());
    assert!(other.edited([(frames, Literal::Integer(1))]).is_err());
}

#[test]
fn every_stored_form_reads_alike_and_rebuilds() {
    let text = EVERYTHING.replace("shade", "abat-jour \u{e9}");
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let forms: [Vec<u8>; 6] = [
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").replace("  ", "\t").into(),
        format!("\u{feff}\n\n/* note */ // another\n{}", text.trim_end()).into(),
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [&latin[..], b"\x1a\0\0"].concat(),
        text.replace(" {", " /* { */\n{").replace("/* { */\n{not", "{not").into(),
    ];
    for bytes in forms {
        let scratch = Scratch::new();
        let path = scratch.write("PROJECT.TXT", &bytes);
        assert_eq!(read_scene(path), read(&text));
        scratch.run("verify PROJECT.TXT").ok().says("byte for byte");
        scratch.run("convert PROJECT.TXT copy.an8").ok();
        assert_eq!(scratch.read("copy.an8"), bytes);
    }
}

#[test]
fn diff_names_the_chunk_and_ignores_spelling() {
    let scratch = Scratch::new();
    scratch.write("a.an8", EVERYTHING);
    let changed = EVERYTHING.replace("(0 0 1) (- 2", "(0 0 1.5) (- 2").replace("radial { }", "");
    scratch.write("b.an8", changed.replace("0.50000", ".5").replace("fov { 90", "fov { 45"));
    let run = scratch.run("diff a.an8 b.an8");
    assert_eq!(run.status, Some(1));
    assert_eq!(
        run.stdout.lines().collect::<Vec<_>>(),
        [
            "object 0 'lamp', mesh 0 'shade', points, point 3: (0 0 1) -> (0 0 1.5)",
            "scene 0 'room', fog, radial: removed ({ })",
            "scene 0 'room', camera 0 'eye', fov: 90 -> 45",
        ]
    );
}

/// Text, with how many chunks and numbers it has.
fn any_body() -> impl Strategy<Value = (String, usize, usize)> {
    let gap = r#"( |\r\n|\t|, |/\*[a{}"]{0,3}\*/|//[a{}"]{0,3}\n){1,2}"#;
    let number = r"[-+]?[0-9]{1,5}(\.[0-9]{0,5})?(e\+00[0-9])?".prop_map(|text| (text, 0, 1));
    let other =
        r#"[()]|[a-z]{1,5}|L?"([a{}/*é ]|\\"|\\\\|\\350){0,6}""#.prop_map(|text| (text, 0, 0));
    prop_oneof![number, other].prop_recursive(4, 64, 6, move |part| {
        ("[a-z_]{1,6}", prop::collection::vec((gap, part), 0..6)).prop_map(|(name, parts)| {
            let (chunks, numbers) = parts.iter().fold((1, 0), |n, (_, p)| (n.0 + p.1, n.1 + p.2));
            let body: String = parts.into_iter().map(|(gap, part)| gap + &part.0).collect();
            (format!("{name} {{{body}}}"), chunks, numbers)
        })
    })
}

fn count(chunk: Chunk<'_>) -> (usize, usize) {
    let own = chunk.values().filter(|value| value.kind() == ValueKind::Number).count();
    chunk.children().map(count).fold((0, own), |sum, inner| (sum.0 + 1 + inner.0, sum.1 + inner.1))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_tree_is_found_and_rebuilt((text, chunks, numbers) in any_body()) {
        let document = Document::parse(text.as_bytes()).unwrap();
        prop_assert_eq!(count(document.root()), (chunks, numbers));
        prop_assert_eq!(document.to_bytes().unwrap(), text.as_bytes());
    }
}

#[test]
fn the_tree_allocates_nothing_for_a_value() {
    let allocations = |points: usize| {
        let text = format!("object {{ mesh {{ points {{ {} }} }} }}", "(1 2 3) ".repeat(points));
        let walk =
            || assert_eq!(count(Document::parse(text.as_bytes()).unwrap().root()).1, points * 3);
        allocation_counter::measure(walk).bytes_total
    };
    assert_eq!(allocations(1), allocations(10_000));
}
