//! POV-Ray output: straight from EB_MODEL, and from any other scene.

use image::RgbImage;
use sceneferry::scene::{
    Attribute, Camera, Content, Mat4, Material, Mesh, Node, Scene, Texture, Vec2, Vec3, look_at,
};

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

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    let flat = text.split_whitespace().collect::<Vec<_>>().join(" ");
    parts.iter().for_each(|part| assert!(flat.contains(part), "no {part:?} in {text}"));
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

fn render(scratch: &Scratch, name: &str) -> RgbImage {
    let options = ["-D", "+W160", "+H120", "+Opicture.png", "+WT1"];
    Run::of(scratch.outside("povray").arg(name).args(options)).ok();
    image::open(scratch.path("picture.png")).unwrap().into_rgb8()
}

/// The middle of the pixels that are clearly red, green or blue.
#[track_caller]
fn middle_of(picture: &RgbImage, channel: usize) -> Vec2 {
    let is_clear = |rgb: [u8; 3]| (0..3).all(|n| n == channel || rgb[n] < rgb[channel] / 3);
    let pixels =
        picture.enumerate_pixels().filter(|(.., rgb)| rgb[channel] > 80 && is_clear(rgb.0));
    let places: Vec<_> = pixels.map(|(x, y, _)| Vec2::new(x as f32, y as f32) + 0.5).collect();
    assert!(places.len() > 10, "channel {channel} has {} pixels", places.len());
    places.iter().sum::<Vec2>() / places.len() as f32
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
