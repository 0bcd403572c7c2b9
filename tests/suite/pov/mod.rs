//! POV-Ray output: straight from EB_MODEL, and from any other scene.

mod materials;
mod support;

use image::RgbImage;
use sceneferry::scene::{
    Attribute, Camera, Content, Mat4, Material, Mesh, Node, Scene, Texture, Vec2, Vec3, look_at,
};

use self::support::{assert_has, middle_of, render};
use crate::eb_model::fixture::*;
use crate::support::*;

/// Spheres with every feature of a texture between them, in a fog.
fn textured() -> Scratch {
    let ball = |column: i16, row: i16| {
        object(3, "Boule").placed([f32::from(column) * 4.0, f32::from(row) * 4.0, 0.0], [3.5; 3])
    };
    let mapped = |ball: Block| {
        ball.at(174, [0, 0, 0, 128, 255]).at(210, [0, 0, 42, 128, 255]).at(252, [255])
    };
    let component =
        |x: f32| object(4, "Goutte").placed([x, -4.0, 0.0], [5.0; 3]).at(372, floats(&[0.5, 1.0]));
    let objects = [
        mapped(ball(-2, 1)).at(118, [1, 0xfe]).at(123, [51, 51, 51]).at(162, [3, 2, 102, 2, 51]),
        mapped(ball(-1, 1)).at(119, [0x81]).at(122, [0x40]).at(92, floats(&[0.5; 3])),
        ball(0, 1).at(120, [2, 4]).at(150, floats(&[0.2; 3])).at(266, [0, 255, 0]),
        ball(1, 1).at(120, [4, 4]).at(150, floats(&[0.2; 3])).at(272, [85, 128, 255]),
        ball(2, 1).at(120, [0x51, 0x60, 1]).at(288, "CARTE"),
        ball(-2, 0)
            .of_hue(0)
            .at(298, [0xe4, 4])
            .at(303, [204])
            .at(309, [2])
            .at(336, floats(&[0.1; 3])),
        ball(-1, 0).of_hue(85).at(358, [0xbf, 3, 133, 0, 153, 51, 2, 0, 51, 255, 10, 102, 40]),
        ball(0, 0).at(120, [1]).at(288, "A\"}\nB").at(299, [0x20]).at(348, "ABSENT"),
        mapped(ball(1, 0)).at(78, words(&[12])).at(118, [0x80, 0x80]).at(167, [51]),
        ball(2, 0).at(76, [0x23]).at(68, "CARTE"),
        component(-1.2).of_hue(0),
        component(1.2).of_hue(85),
    ];
    let scratch = scene_of(&[], &[]);
    scratch.write("S.EBS", ebs_with(&objects, &trailer().at(764, [3]).at(772, words(&[500]))));
    let map = RgbImage::from_fn(8, 8, |x, y| [(x * 32) as u8, (y * 32) as u8, 0].into());
    map.save(scratch.path("carte.tga")).unwrap();
    scratch
}

#[test]
fn an_ebs_keeps_what_the_scene_cannot_carry() {
    let scratch = textured();
    let run = scratch.run("convert S.EBS out/s.pov --shape 3=sphere").ok();
    run.warns("predefined texture 12 is unknown").warns("\"ABSENT.GIF\" is not copied");
    assert_eq!(scratch.list("out"), ["CARTE.tga", "s.pov"]);
    assert_has(
        &scratch.text("out/s.pov"),
        &[
            "marble color_map { [0 color rgbf <1,",
            "turbulence <0.2, 0.2, 0.2> octaves 3 lambda 2 omega 0.4 frequency 2 phase 0.2",
            "gradient y",
            "} scale <0.5, 0.5, 0.5> }",
            "checker color rgbf <0, 0, 0, 0> color rgbf <1, 1, 1, 0> scale <0.2, 0.2, 0.2>",
            "hexagon",
            "image_map { tga \"CARTE.tga\" map_type 1 once interpolate 2 }",
            "normal { ripples 0.8",
            "ambient 0.2 diffuse 0.6 brilliance 2 crand 0 reflection 0.2 specular 1",
            "phong 0.4 phong_size 40 metallic 1",
            "interior { ior 1.33 }",
            "gif \"A_}_B.GIF\"",
            "// predefined texture 12 is unknown",
            "agate agate_turb 0.2",
            "height_field { tga \"CARTE.tga\"",
            "threshold 0.5",
            "strength 1",
            "spotlight point_at <0, 0, 0> radius 20 falloff 30 tightness 5",
            "distance 500 }",
            "background {",
            "location <3, 4, -20> direction <0, 0, 1>",
        ],
    );
}

#[test]
fn every_kind_of_record_is_povs_own() {
    let scratch = every_kind();
    scratch.run("convert S.EBS s.pov").ok().warns("CSG kind 2 is unknown");
    let text = scratch.text("s.pov");
    assert_has(
        &text,
        &[
            "mesh2 { vertex_vectors { 4, <0, 0, 0>, <1, 0, 0>, <0, 2, 0>, <0, 0, 3> }",
            "bicubic_patch { type 1 flatness 0.4 u_steps 2 v_steps 2 <0, 0, 0>, <1, 0, 0>,",
            "quadric { <1, 1, 1>, <0, 0, 0>, <0, 0, 0>, -1 }",
            "quartic { <1, 0,",
            "written as a union #declare Shape_19 = union { // object 0 'Coin'",
        ],
    );
    assert_eq!(text.matches("'Coin'").count(), 1);
}

#[test]
fn one_object_can_be_picked_and_resized() {
    let scratch = every_kind();
    scratch.run("convert S.EBS s.pov --object galet --fit 6").ok();
    let text = scratch.text("s.pov");
    assert_has(&text, &["quartic", "translate <3, 0, 0> scale <2, 2, 2> translate <-7, -2, -3>"]);
    assert!(!text.contains("quadric"));
    scratch.run("convert S.EBS big.pov --scale 2").ok();
    assert_has(&scratch.text("big.pov"), &["location <6, 8, -40>", "<20, 60, -80> color"]);
    scratch.run("convert S.EBS no.pov --object nothing").fails("Galet");
}

#[test]
fn a_csg_that_holds_itself_or_multiplies_without_end_is_refused() {
    let scratch = scene_of(&[object(15, "Boucle")], &[csg_record(&[0], 0)]);
    scratch.run("convert S.EBS s.pov").fails("'Boucle': this CSG is among its own members");
    let objects: Vec<_> = (0..40).map(|n| object(if n == 39 { 3 } else { 15 + n }, "")).collect();
    let records: Vec<_> = (0..39).map(|n| csg_record(&[n + 1, n + 1], n)).collect();
    scene_of(&objects, &records).run("convert S.EBS s.pov").fails("limit");
}

#[test]
fn names_stay_in_comments() {
    let (scratch, mut scene) = (Scratch::new(), sample_scene());
    scene.nodes[0].name = "é\r#include \"x\" /*".into();
    scene.materials[0].name = "}\n#error".into();
    scratch.save("s.pov", &scene);
    let text = scratch.text("s.pov");
    let code: String = text.split(['\r', '\n']).filter(|line| !line.starts_with("//")).collect();
    assert!(text.is_ascii() && !code.contains("#include") && !code.contains("#error"));
}

#[test]
#[ignore = "needs povray"]
fn povray_renders_every_feature_of_an_ebs() {
    for scratch in [textured(), every_kind()] {
        scratch.run("convert S.EBS s.pov --shape 3=sphere").ok();
        let picture = render(&scratch, "s.pov");
        assert!(middle_of(&picture, 0).x < middle_of(&picture, 1).x);
    }
    for shape in ["box", "cylinder", "cone", "torus", "plane", "disc"] {
        let scratch = scene_of(&[object(3, "").placed([0.0; 3], [9.0; 3]).of_hue(0)], &[]);
        scratch.run(&format!("convert S.EBS s.pov --shape 3={shape}")).ok();
        assert!(middle_of(&render(&scratch, "s.pov"), 0).distance(Vec2::new(80.0, 66.0)) < 20.0);
    }
}

#[test]
#[ignore = "needs povray"]
fn both_routes_show_things_where_the_camera_sees_them() {
    let mut scene = Scene::default();
    let places = [Vec3::new(5.0, 0.0, 1.0), Vec3::new(-1.0, 4.0, 0.0), Vec3::new(-4.0, -2.0, 6.0)];
    for (colour, place) in Vec3::AXES.into_iter().zip(places) {
        let mut material = Material::new("", colour);
        material.emissive = colour;
        let material = scene.add_material(material);
        let node = scene.add_object(Mesh::cuboid(Vec3::ONE, Some(material)));
        scene.nodes[node].transform = Mat4::from_translation(place);
    }
    let pose = look_at(Vec3::new(4.0, 5.0, 22.0), Vec3::ZERO) * Mat4::from_rotation_z(0.4);
    scene.add_node(Node::new("", Content::Camera(Camera::new(0.7))).at(pose));
    let scratch = Scratch::new();
    scratch.save("scene.pov", &scene);
    scratch.save("S.EBS", &scene);
    scratch.run("convert S.EBS direct.pov").ok();
    for picture in ["scene.pov", "direct.pov"].map(|name| render(&scratch, name)) {
        for (channel, place) in places.into_iter().enumerate() {
            let seen = pose.inverse().transform_point3(place);
            let offset = Vec2::new(seen.x, -seen.y) / -seen.z / 0.35_f32.tan() * 60.0;
            assert!(middle_of(&picture, channel).distance(Vec2::new(80.0, 60.0) + offset) < 1.5);
        }
    }
}

#[test]
#[ignore = "needs povray"]
fn a_picture_lies_the_right_way_round_on_a_mesh() {
    let scratch = Scratch::new();
    let colour =
        |x, y| [[255, 0, 0], [0, 255, 0], [0, 0, 255], [0; 3]][(x / 8 + y / 8 * 2) as usize];
    RgbImage::from_fn(16, 16, |x, y| colour(x, y).into()).save(scratch.path("map.png")).unwrap();
    let mut scene = Scene::default();
    scene.textures.push(Texture::new("map.png", scratch.read("map.png")));
    let mut material = Material::new("Map", Vec3::ONE);
    material.texture = Some(0);
    let corners = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
    let mut square = Mesh::new("Square", corners.map(|corner| corner.extend(0.0)).into());
    square.push_face(0..4, Some(scene.add_material(material)));
    square.uvs = Attribute::PerPoint(corners.into());
    scene.add_object(square);
    scratch.save("s.pov", &scene);
    let picture = render(&scratch, "s.pov");
    let [red, green, blue] = [0, 1, 2].map(|channel| middle_of(&picture, channel));
    assert!(red.x + 15.0 < green.x && red.y + 15.0 < blue.y, "{red} {green} {blue}");
}

#[test]
fn an_interlaced_gif_is_written_as_a_png() {
    let scratch = scene_of(&[object(3, "").at(120, [1]).at(288, "ROWS")], &[]);
    scratch.write("ROWS.GIF", gif(&[[0, 0], [2, 2], [1, 1], [3, 3]], true));
    scratch.run("convert S.EBS a/s.pov").ok();
    let rows = image::open(scratch.path("a/ROWS.png")).unwrap().into_rgb8();
    assert_eq!([0, 1, 2, 3].map(|y| rows.get_pixel(0, y)[0]), [255, 254, 253, 252]);

    scratch.write("ROWS.GIF", gif(&[[0, 0]], false));
    scratch.run("convert S.EBS b/s.pov").ok();
    assert_eq!(scratch.list("b"), ["ROWS.gif", "s.pov"]);
}

/// One of each thing that the scene has to work out for itself, all shown without shading.
fn worked_out() -> Scratch {
    let at = |column: i16, row: i16, object: Block| {
        let position = [f32::from(column) * 5.0 + 1.0, f32::from(row) * 6.0 + 1.0, 0.0];
        object.placed(position, [4.0; 3]).at(358, [0x11]).at(366, [255])
    };
    let pictured = |number, mapping| object(number, "").at(120, [0x51, mapping]).at(288, "QUAD");
    let tilted = |object: Block| object.at(26, floats(&[-50.0, 20.0, 0.0]));
    let drop = |x: f32| {
        at(0, 0, object(9, "")).placed([x, -5.0, 0.0], [6.0; 3]).at(372, floats(&[0.3, 1.0]))
    };
    let objects = [
        at(-2, 1, pictured(1, 0x20)),
        at(-1, 1, tilted(pictured(1, 0x08))),
        at(0, 1, pictured(1, 0x10)),
        at(1, 1, tilted(pictured(2, 0x40))),
        at(-2, 0, tilted(pictured(3, 0x80))),
        at(-1, 0, tilted(pictured(4, 0xc0))),
        at(0, 0, tilted(pictured(12, 0x08))).at(76, [0x23]).at(68, "HILL"),
        at(1, 0, object(16, "")).at(120, [0x41, 0x20]).at(288, "QUAD"),
        object(15, "").placed([-0.5, -0.5, 0.0], [1.0, 0.5, 0.2]),
        drop(-2.0).of_hue(0),
        drop(2.0).of_hue(0),
    ];
    let scratch = scene_of(&objects, &[mesh_record(), csg_record(&[8], 7)]);
    quarters().save(scratch.path("QUAD.TGA")).unwrap();
    scratch.write("HILL.GIF", gif(&[[127, 0], [90, 10], [0, 0], [0, 60]], false));
    scratch
}

#[test]
#[ignore = "needs povray"]
fn the_scene_shows_what_povray_makes_of_the_same_ebs() {
    let scratch = worked_out();
    let shapes = "--shape 1=box --shape 2=sphere --shape 3=cylinder --shape 4=torus";
    scratch.run(&format!("convert S.EBS direct.pov {shapes}")).ok();
    // Asking for a number of faces sends the conversion through the scene.
    scratch.run(&format!("convert S.EBS scene.pov --faces 100000 --force {shapes}")).ok();
    let [direct, scene] = ["direct.pov", "scene.pov"].map(|name| render(&scratch, name));

    let background = *direct.get_pixel(0, 0);
    let covered = direct.pixels().filter(|&&pixel| pixel != background).count();
    let differs =
        |(a, b): &(&image::Rgb<u8>, &image::Rgb<u8>)| (0..3).any(|n| a[n].abs_diff(b[n]) > 140);
    let different = direct.pixels().zip(scene.pixels()).filter(differs).count();
    assert!(covered > 4000 && different * 25 < covered, "{different} of {covered}");
}
