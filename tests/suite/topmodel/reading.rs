//! What the specification defines reaches the scene, or is named in a warning.

use sceneferry::scene::{Attribute, Content, Vec3, Vec4};

use super::areas::*;
use crate::support::*;

/// The offsets of a primitive's words.
const CONTROL: usize = 0;
const FINISH: usize = 1;
const TEXTURING: usize = 3;

/// Adds a 2 x 1 quad at this height, and gives its points and the index of its first word.
fn add_quad(areas: &mut Areas, z: f64, control: u32) -> ([u32; 4], usize) {
    let corners = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 1.0]];
    let points = corners.map(|[x, y]| areas.point([x, y, z], control));
    let word = areas.primitive(0, &points) as usize / 4;
    areas.primi[word + FINISH] = 200 << 22;
    (points, word)
}

fn add_group(areas: &mut Areas, number: u32, name: &[u8; 4], centre: [f64; 3]) {
    areas.point(centre, number << 16 | 7 << 3 | EDITABLE);
    areas.slot([u32::from_le_bytes(*name), 0, 0, 0, 0, 0, 0, 0]);
}

fn saved_in_red(areas: &Areas) -> Scratch {
    let scratch = areas.saved();
    scratch.write("image/colours", "NColours 1\n200: Red, 255, 0, 0\n");
    scratch
}

fn lit_quad() -> Areas {
    let mut areas = Areas::new(BASE);
    let (points, _) = add_quad(&mut areas, 0.0, EDITABLE);
    for (point, word) in points.into_iter().zip([255 << 10, 127 << 18, 127 << 25, 0]) {
        *areas.word(point, 28) = word;
    }
    areas
}

#[test]
fn radiosity_becomes_vertex_colours() {
    let scratch = saved_in_red(&lit_quad());
    let expected = [Vec3::X, Vec3::Y, Vec3::Z, Vec3::ZERO].map(|colour| colour.extend(1.0));
    let colours: Attribute<Vec4> = Attribute::PerPoint(expected.to_vec());
    assert_eq!(read_scene(scratch.path("image")).meshes[0].colours, colours);
    assert_eq!(scratch.run("convert image out.gltf").ok().stderr, "");
    assert!(scratch.text("out.gltf").contains("COLOR_0"));
    assert!(read_scene(triangle().saved().path("image")).meshes[0].colours.is_absent());
}

#[test]
fn a_resized_image_changes_only_in_its_places_and_distances() {
    let mut areas = lit_quad();
    areas.primi[TEXTURING] = 3;
    let light = areas.slot([0, 0, fixed(5.0), 4 << 3 | 1 << 6 | EDITABLE, 0, 0, 0, 9 << 24]);
    areas.slot([200, 1 << 16, fixed(8.0), 0, 0, 0, 0, 0]);
    let scratch = saved_in_red(&areas);
    for slot in 58..=62 {
        for axis in 0..3 {
            areas.points[8 * slot + axis] *= 4;
        }
    }
    *areas.word(light + 32, 8) = fixed(32.0);
    let (points, primi) = areas.to_bytes();
    for (out, option) in [("scaled", "--scale 4"), ("fitted", "--fit 8")] {
        let run = scratch.run(&format!("convert image {out} --to topmodel {option}")).ok();
        assert_eq!(run.stderr, "");
        assert!(
            member(&scratch, out, "points") == points && member(&scratch, out, "primi") == primi
        );
    }
}

#[test]
fn fitting_an_image_gives_the_bounds_that_fitting_its_scene_does() {
    let scratch = triangle().saved();
    scratch.run("convert image fitted --to topmodel --fit 100").ok();
    scratch.run("convert image fitted.obj --fit 100").ok();
    let bounds = |name| scratch.run(&format!("info {name} --json")).json()["bounds"].clone();
    assert_eq!(bounds("fitted"), bounds("fitted.obj"));
}

#[test]
fn each_texture_number_has_a_material_named_for_it() {
    let mut areas = Areas::new(BASE);
    let (chrome, bump) = (1 << 18, 1 << 19);
    let looks = [(0, 0), (0, 3), (0, 4), (0, 3), (chrome, 3), (bump, 10 << 18 | 7 << 9 | 3)];
    for (control, texturing) in looks {
        let (_, word) = add_quad(&mut areas, 0.0, EDITABLE);
        areas.primi[word + CONTROL] |= control;
        areas.primi[word + TEXTURING] = texturing;
    }
    let scratch = saved_in_red(&areas);
    let scene = read_scene(scratch.path("image"));
    let faces = scene.meshes[0].faces();
    let names: Vec<_> = faces.map(|face| &*scene.materials[face.material.unwrap()].name).collect();
    let (third, bumpy) = ("Red texture 3", "Red texture 3 bump 7 height 10");
    assert_eq!(names, ["Red", third, "Red texture 4", third, "Red chrome 3", bumpy]);
    scratch.run("convert image out.glb").ok().warns("4 materials: read without textures");
}

#[test]
fn a_groups_centre_is_its_origin_both_ways() {
    let mut areas = Areas::new(BASE);
    add_group(&mut areas, 1, b"Wing", [1.5, 0.25, 0.0]);
    add_quad(&mut areas, 0.0, 1 << 16);
    let scratch = saved_in_red(&areas);
    scratch.run("convert image out.glb").ok();
    scratch.run("convert out.glb back --to topmodel").ok();
    for image in ["image", "back"] {
        let scene = read_scene(scratch.path(image));
        assert_eq!(scene.nodes[0].transform.w_axis.truncate(), Vec3::new(1.5, 0.0, -0.25));
        assert!(scene.meshes[0].positions.contains(&Vec3::new(-1.5, 0.0, 0.25)));
    }
}

#[test]
fn a_groups_light_is_its_child_and_an_empty_group_is_kept() {
    let mut areas = Areas::new(BASE);
    add_group(&mut areas, 1, b"Lamp", [1.0, 0.0, 0.0]);
    add_group(&mut areas, 2, b"Mark", [0.0, 0.0, 7.0]);
    add_quad(&mut areas, 0.0, 1 << 16);
    areas.slot([fixed(1.0), 0, fixed(5.0), 1 << 16 | 4 << 3 | 1 << 6, 0, 0, 0, HOLE]);
    areas.slot([200, 1 << 16, 0, 0, 0, 0, 0, 0]);
    let scene = read_scene(saved_in_red(&areas).path("image"));
    let [_, light, mark] = scene.placed()[..] else { panic!("{:#?}", scene.nodes) };
    assert_eq!(
        (light.node.parent, light.world.w_axis.truncate()),
        (Some(0), Vec3::new(1.0, 5.0, 0.0))
    );
    assert_eq!((&*mark.node.name, mark.world.w_axis.y), ("Mark", 7.0));
}

#[test]
fn a_wireframe_is_its_edges_each_once() {
    let mut areas = Areas::new(BASE);
    let ([a, b, ..], word) = add_quad(&mut areas, 0.0, EDITABLE);
    areas.primi[word + CONTROL] |= 1 << 20;
    let sides = |areas: &Areas| {
        let scene = read_scene(saved_in_red(areas).path("image"));
        scene.meshes[0].faces().map(|face| face.points.len()).collect::<Vec<_>>()
    };
    assert_eq!(sides(&areas), [2; 4]);

    let tip = areas.point([1.0, -1.0, 0.0], EDITABLE);
    let word = areas.primitive(0, &[b, a, tip]) as usize / 4;
    areas.primi[word + CONTROL] |= 1 << 21;
    areas.primi[word + FINISH] = 200 << 22;
    let (_, solid) = add_quad(&mut areas, 1.0, EDITABLE);
    areas.primi[solid + 8] = 0x1000;
    assert_eq!(sides(&areas), [4, 2, 2, 2, 2, 2, 2]);
    saved_in_red(&areas).run("convert image out.glb").ok().warns("1 shaded wireframe");
}

#[test]
fn a_wireframe_sphere_is_lines_too_and_their_number_is_bounded() {
    let mut areas = Areas::new(BASE);
    let points = [areas.point([5.0, 0.0, 0.0], 2 << 3), areas.point([7.0, 0.0, 0.0], 1 << 3)];
    areas.primitive(5, &points);
    areas.primi[CONTROL] |= 1 << 20;
    let scene = read_scene(areas.saved().path("image"));
    assert_eq!(scene.nodes[0].content, Content::Mesh(0));
    assert!(scene.meshes[0].faces().all(|face| face.points.len() == 2));
    assert_eq!(scene.bounds().unwrap().max, Vec3::new(7.0, 2.0, 2.0));
    areas.primi = areas.primi.repeat(10_000);
    areas.saved().run("convert image out.glb").fails("generated faces");
}

#[test]
fn what_a_scene_has_no_place_for_is_named() {
    let mut areas = menagerie(BASE, false);
    let (surface, net) = (12, 32);
    areas.primi[surface + CONTROL] |= 1 << 16 | 1 << 10;
    areas.primi[net + 7] = 0x1000;
    areas.points[59 * 8 + 1] = -0x8000_i32 as u32;
    let run = areas.saved().run("convert image out.glb").ok();
    run.warns("2 selected records")
        .warns("1 flat-shaded curved primitive")
        .warns("1 net polygon")
        .warns("1 light: read without lens flare")
        .warns("1 light: read as dark");
}
