//! `View` drawing in Matrix Brandy, beside `render`'s picture of the same image.

use std::time::{Duration, SystemTime};

use image::RgbImage;
use sceneferry::scene::{
    Camera, Content, Curve, Mat4, Material, Mesh, Node, Patch, Scene, Sphere, Vec3, look_at,
};
use sceneferry::{Warnings, render};

use super::brandy::{ROOT, RiscOs, Start};
use super::risc_os::{POINTS, areas};
use crate::support::{Scratch, example, read_scene};

/// The rows between View's two lines of text.
const ROWS: std::ops::Range<u32> = 20..460;

/// Where View looks from.
#[derive(Clone, Copy)]
struct Eye {
    azimuth: f32,
    elevation: f32,
    zoom: f32,
}

const FIRST: Eye = Eye { azimuth: 35.0, elevation: 25.0, zoom: 1.0 };

/// A bar of its own colour and length along each axis, so that no mirror or turn looks the same.
fn bars() -> Scene {
    let mut scene = Scene::default();
    for (axis, length) in [(Vec3::X, 6.0), (Vec3::Y, 4.0), (Vec3::Z, 3.0)] {
        let material = scene.add_material(Material::new("", axis));
        let mut bar = Mesh::cuboid(Vec3::ONE + axis * (length - 1.0), Some(material));
        bar.name = format!("Bar {material}");
        bar.transform(Mat4::from_translation(axis * (length + 1.0) / 2.0));
        scene.add_object(bar);
    }
    scene
}

fn shot(scratch: &Scratch, number: u32) -> RgbImage {
    let picture = image::open(scratch.path(format!("shot{number}.bmp"))).unwrap().into_rgb8();
    if let Some(folder) = std::env::var_os("SCENEFERRY_PICTURES") {
        let test = std::thread::current().name().unwrap().replace(':', "");
        picture.save(std::path::Path::new(&folder).join(format!("{test}{number}.png"))).unwrap();
    }
    picture
}

/// `render`'s picture of an image on black, through a camera that stands where View's eye does.
fn rendered(scratch: &Scratch, image: &str, eye: Eye) -> RgbImage {
    let mut scene = read_scene(scratch.path("hostfs").join(image));
    scene.nodes.retain(|node| !matches!(node.content, Content::Light(_)));
    let middle = scene.bounds().unwrap().centre();
    let mut radius = 0.0_f32;
    for (_, mesh) in scene.visible_meshes() {
        for point in &mesh.positions {
            radius = radius.max(point.distance(middle));
        }
    }
    let (azimuth, elevation) = (eye.azimuth.to_radians(), eye.elevation.to_radians());
    let level = Vec3::new(azimuth.sin(), 0.0, azimuth.cos());
    let back = level * elevation.cos() + Vec3::Y * elevation.sin();
    let camera = Camera::new(2.0 * (0.5 / 1.75 / eye.zoom).atan());
    let place = look_at(middle + back * 4.0 * radius, middle);
    scene.add_node(Node::new("", Content::Camera(camera)).at(place));
    scene.background = Some(Vec3::ZERO);
    let mut settings = render::Settings::default();
    (settings.width, settings.height) = (640, 480);
    let png = render::png(&scene, &settings, &mut Warnings::new()).unwrap();
    image::load_from_memory(&png).unwrap().into_rgb8()
}

/// Of the pixels where either picture has the model, the share where both have it in nearly the
/// same colour.
fn likeness(view: &RgbImage, render: &RgbImage) -> f32 {
    let (mut either, mut alike) = (0, 0);
    for y in ROWS {
        for x in 0..640 {
            let [ours, theirs] = [view, render].map(|picture| picture[(x, y)]);
            let (in_view, in_render) = (ours != view[(0, 240)], theirs.0 != [0; 3]);
            let is_near = (0..3).all(|channel| ours[channel].abs_diff(theirs[channel]) < 64);
            either += u32::from(in_view || in_render);
            alike += u32::from(in_view && in_render && is_near);
        }
    }
    alike as f32 / either as f32
}

#[track_caller]
fn assert_shows(scratch: &Scratch, number: u32, image: &str, eye: Eye) {
    let likeness = likeness(&shot(scratch, number), &rendered(scratch, image, eye));
    assert!(likeness > 0.9, "picture {number} agrees with render in only {likeness}");
}

fn painted_pixels(picture: &RgbImage) -> usize {
    let pixels = ROWS.flat_map(|y| (0..640).map(move |x| picture[(x, y)]));
    pixels.filter(|&pixel| pixel != picture[(0, 240)]).count()
}

fn inject(scratch: &Scratch, scene: &Scene, name: &str) {
    scratch.save("model", scene);
    scratch.run(&format!("inject model --rpcemu hostfs --force --name {name}")).ok();
    std::fs::remove_dir_all(scratch.path("model")).unwrap();
}

fn inject_ferry(scratch: &Scratch) {
    scratch
        .run_with(["inject".into(), example("ferry.obj"), "--rpcemu".into(), "hostfs".into()])
        .ok();
}

fn set_date(scratch: &Scratch, image: &str, date: SystemTime) {
    let model = scratch.path(format!("hostfs/{image}/Model,b29"));
    std::fs::File::options().write(true).open(model).unwrap().set_modified(date).unwrap();
}

#[test]
#[ignore = "needs brandy"]
fn the_picture_agrees_with_render_in_256_colours_and_in_more() {
    for version in [350, 371] {
        let scratch = Scratch::new();
        inject(&scratch, &bars(), "bars");
        RiscOs::new(&scratch, version).run("View", "!");
        assert_shows(&scratch, 1, "bars", FIRST);
        let mirrored = image::imageops::flip_horizontal(&shot(&scratch, 1));
        assert!(likeness(&mirrored, &rendered(&scratch, "bars", FIRST)) < 0.3);
    }
}

#[test]
#[ignore = "needs brandy"]
fn the_ferry_is_right_from_every_side() {
    let scratch = Scratch::new();
    inject_ferry(&scratch);
    RiscOs::new(&scratch, 371).run("View", &format!(" .{}", "!!<<<<.".repeat(9)));
    for turn in 0..9 {
        let eye = Eye { azimuth: 35.0 + 40.0 * turn as f32, ..FIRST };
        let render = rendered(&scratch, "ferry", eye);
        let [moving, still] = [1, 2].map(|n| likeness(&shot(&scratch, 2 * turn + n), &render));
        assert!(moving.min(still) > 0.95, "turn {turn}: {moving} and {still}");
    }
}

#[test]
#[ignore = "needs brandy"]
fn faces_are_put_in_exact_order_once_the_model_stands_still_unless_a_key_waits() {
    let scratch = Scratch::new();
    // The table's top reaches farther back than the block below it.
    let mut scene = Scene::default();
    for (colour, size, height) in
        [(Vec3::X, Vec3::new(6.0, 0.2, 6.0), 1.0), (Vec3::Y, Vec3::splat(1.5), 0.0)]
    {
        let material = scene.add_material(Material::new("", colour));
        let mut part = Mesh::cuboid(size, Some(material));
        part.transform(Mat4::from_translation(Vec3::Y * height));
        scene.add_object(part);
    }
    inject(&scratch, &scene, "table");
    let machine = RiscOs::new(&scratch, 371);
    machine.run("View", " .!!");
    let moving = shot(&scratch, 1);
    assert!(likeness(&moving, &rendered(&scratch, "table", FIRST)) < 0.85);
    assert_shows(&scratch, 2, "table", FIRST);
    machine.run("View", " ..~");
    assert!(shot(&scratch, 1) == moving);
}

#[test]
#[ignore = "needs brandy"]
fn a_slow_machine_turns_wires_and_fills_them_when_it_stops() {
    let scratch = Scratch::new();
    inject(&scratch, &bars(), "bars");
    RiscOs::new(&scratch, 371).run("View", "%!!c.!!!");
    let [slow, turning, stopped] = [1, 2, 3].map(|number| painted_pixels(&shot(&scratch, number)));
    assert!(turning > 500 && turning.max(stopped) < slow / 3, "{slow}, {turning}, {stopped}");
    assert_shows(&scratch, 4, "bars", FIRST);
    assert_shows(&scratch, 5, "bars", FIRST);
}

#[test]
#[ignore = "needs brandy"]
fn black_faces_stand_out_from_the_background() {
    for version in [310, 371] {
        let scratch = Scratch::new();
        let mut scene = Scene::default();
        let black = scene.add_material(Material::new("", Vec3::ZERO));
        scene.add_object(Mesh::cuboid(Vec3::ONE, Some(black)));
        inject(&scratch, &scene, "coal");
        RiscOs::new(&scratch, version).run("View", "!");
        let picture = image::imageops::grayscale(&shot(&scratch, 1));
        let [background, face] = [0, 320].map(|x| picture[(x, picture.height() / 2)][0]);
        assert!(background > face + 48, "{face} on {background}");
    }
}

#[test]
#[ignore = "needs brandy"]
fn the_screen_is_as_good_from_a_prompt_and_only_the_desktop_is_returned_to() {
    let scratch = Scratch::new();
    inject(&scratch, &bars(), "bars");
    for version in [310, 350, 371] {
        let mut machine = RiscOs::new(&scratch, version);
        assert!(machine.run("View", "!q").ends_with("command window -1\n"));
        let from_desktop = shot(&scratch, 1);
        for start in [Start::F12, Start::Prompt] {
            machine.start = start;
            assert!(!machine.run("View", "!q").contains("command window"));
            assert!(shot(&scratch, 1) == from_desktop, "{start:?} on {version}");
        }
    }
}

#[test]
#[ignore = "needs brandy"]
fn a_hundredth_of_a_second_makes_an_image_the_newest() {
    let scratch = Scratch::new();
    let machine = RiscOs::new(&scratch, 371);
    inject(&scratch, &bars(), "a");
    inject(&scratch, &bars(), "b");
    // In the last two, the low word of RISC OS's date changes its sign, and runs over.
    for stamp in [0x58_1234_5600_u64, 0x58_7fff_ffff, 0x58_ffff_ffff] {
        for (older, newer) in [("a", "b"), ("b", "a")] {
            for (name, stamp) in [(older, stamp), (newer, stamp + 1)] {
                let since_1970 = Duration::from_millis(stamp * 10 - 2_208_988_800_000);
                set_date(&scratch, name, SystemTime::UNIX_EPOCH + since_1970);
            }
            assert_eq!(machine.run("View", "").lines().next().unwrap().trim(), newer);
        }
    }
}

#[test]
#[ignore = "needs brandy"]
fn asked_to_cycle_it_goes_on_to_the_next_image_after_each_turn() {
    let scratch = Scratch::new();
    inject(&scratch, &bars(), "a");
    inject(&scratch, &bars(), "b");
    let mut machine = RiscOs::new(&scratch, 371);
    let mut titles = |arguments| {
        machine.arguments = arguments;
        let log = machine.run("View", &format!("%{}", ".".repeat(90)));
        let mut titles: Vec<_> = log.lines().map(|line| line.trim().to_owned()).collect();
        titles.retain(|line| line == "a" || line == "b");
        titles.dedup();
        titles
    };
    assert_eq!(titles("").len(), 1);
    assert_eq!(titles(" -cycle"), ["a", "b", "a"]);
}

#[test]
#[ignore = "needs brandy"]
fn the_keys_turn_zoom_and_switch_to_wireframe() {
    let scratch = Scratch::new();
    inject(&scratch, &bars(), "bars");
    let keys = " .!>>>vv.!^^^^^^^+.!--.!w.!w ........!c.!h.!q.!";
    assert!(RiscOs::new(&scratch, 371).run("View", keys).contains("next scene"));
    assert_shows(&scratch, 1, "bars", FIRST);
    assert_shows(&scratch, 2, "bars", Eye { azimuth: 5.0, elevation: 45.0, zoom: 1.0 });
    assert_shows(&scratch, 3, "bars", Eye { azimuth: 5.0, elevation: -25.0, zoom: 1.25 });
    assert_shows(&scratch, 4, "bars", Eye { azimuth: 5.0, elevation: -25.0, zoom: 0.8 });
    let [filled, wires] = [4, 5].map(|number| painted_pixels(&shot(&scratch, number)));
    assert!(wires > 500 && wires < filled / 3, "{wires} of {filled}");
    assert!(shot(&scratch, 6) != shot(&scratch, 4), "Space starts the turning again");
    assert_shows(&scratch, 7, "bars", FIRST);
    assert!(shot(&scratch, 8) != shot(&scratch, 7), "H shows the keys instead of the model");
    assert!(!scratch.path("shot9.bmp").exists(), "Q ends the program");
}

#[test]
#[ignore = "needs brandy"]
fn the_newest_image_comes_first_and_a_changed_one_is_loaded_again() {
    let scratch = Scratch::new();
    let mut tall = bars();
    tall.nodes[1].transform = Mat4::from_scale(Vec3::new(1.0, 3.0, 1.0));
    inject(&scratch, &bars(), "a");
    inject(&scratch, &tall, "models.b");
    set_date(&scratch, "a", SystemTime::now() - Duration::from_secs(3600));
    let copy = format!("cp '{ROOT}.models.b.points' '{ROOT}.a.points'");
    scratch.write("change", copy);
    RiscOs::new(&scratch, 371).run("View", " .!n.!*!");
    assert_shows(&scratch, 1, "models/b", FIRST);
    assert_shows(&scratch, 2, "a", FIRST);
    assert_shows(&scratch, 3, "models/b", FIRST);
}

#[test]
#[ignore = "needs brandy"]
fn holes_lights_groups_and_words_like_markers_are_passed_over() {
    let scratch = Scratch::new();
    let [points, primitives] = areas(POINTS);
    scratch.write("hostfs/tent/points,3100f80-3100f80", points);
    scratch.write("hostfs/tent/primi,3200fd0-3200fd0", primitives);
    scratch.write("hostfs/tent/colours", "NColours 1\r\n0: Sand, 240, 200, 90\r\n");
    RiscOs::new(&scratch, 371).run("View", "!");
    assert_shows(&scratch, 1, "tent", FIRST);
}

#[test]
#[ignore = "needs brandy"]
fn curved_things_are_drawn_and_hidden_ones_are_not() {
    let scratch = Scratch::new();
    let mut scene = bars();
    scene.nodes[0].hidden = true;
    let control =
        |n: usize| Vec3::new((n % 4) as f32 + 1.0, (n / 4) as f32, (n % 4 % 3).min(1) as f32);
    let patch = Patch::new(std::array::from_fn(control), Some(0));
    scene.add_node(Node::new("Sail", Content::Patch(Box::new(patch))));
    let ball = Node::new("Ball", Content::Sphere(Sphere::new(1.0, Some(2))));
    scene.add_node(ball.at(Mat4::from_translation(Vec3::new(4.0, 4.5, 0.0))));
    let rope = Curve::new(vec![Vec3::Y * 4.0, Vec3::ONE * 3.0, Vec3::Z * 3.0, Vec3::ONE], None);
    scene.add_node(Node::new("Rope", Content::Curve(rope)));
    inject(&scratch, &scene, "curved");
    RiscOs::new(&scratch, 371).run("View", "!");
    assert_shows(&scratch, 1, "curved", FIRST);
}

#[test]
#[ignore = "needs brandy"]
fn a_damaged_or_too_large_image_gets_a_message_and_the_next_is_shown() {
    let scratch = Scratch::new();
    let machine = RiscOs::new(&scratch, 371);
    assert!(machine.run("View", "").contains("sceneferry inject"));
    let [points, primitives] = areas(POINTS);
    let images = [
        ("a", "points,3100f80-0", &points[..1000], &primitives[..], "no terminator"),
        ("b", "points,3100f80-0", &points, &primitives[..100], "no terminator"),
        ("c", "points,3100fc0-0", &points, &primitives, "leads to no point"),
        ("d", "points,8000-0", &points, &primitives, "outside the points"),
        ("e", "points,ffd", &points, &primitives, "lost their load address"),
        ("f", "points,3100f80-0", &points, &[0, 0, 0, 0x40], "nothing to draw"),
        ("g", "points,3100f80-0", &vec![0; 40 << 20], &primitives, "--faces"),
    ];
    for (name, points_name, points, primitives, _) in images {
        scratch.write(format!("hostfs/{name}/{points_name}"), points);
        scratch.write(format!("hostfs/{name}/primi,0-0"), primitives);
    }
    inject(&scratch, &bars(), "z");
    let printed = machine.run("View", &format!(" .{}!", "n.".repeat(8)));
    let lines: Vec<_> = printed.lines().map(str::trim).collect();
    for (name, .., words) in images {
        let caption = lines.iter().position(|line| *line == name).unwrap();
        assert!(lines[caption + 1].contains(words), "{name}: {printed}");
    }
    assert_shows(&scratch, 1, "z", FIRST);
}

#[test]
#[ignore = "needs brandy"]
fn what_was_injected_and_loaded_is_dumped_the_same_but_for_its_base() {
    let scratch = Scratch::new();
    inject_ferry(&scratch);
    assert!(RiscOs::new(&scratch, 371).run("View", ".w.m.").contains("Saved ViewMemory"));
    let memory = format!("{ROOT}.SceneFerry.ViewMemory");
    let report = scratch.run(&format!("dump {memory} dumped --json")).json();
    assert!(report["scene"]["block"].is_u64() && report["scene"]["points"]["address"] != 0x8000);

    scratch.run("convert dumped back --to topmodel --base &8000").ok();
    let area = |folder: &str, name: &str| {
        let file = scratch.list(folder).into_iter().find(|file| file.starts_with(name)).unwrap();
        scratch.read(format!("{folder}/{file}"))
    };
    assert!(area("back", "points") == area("hostfs/ferry", "points"));
    assert!(area("back", "primi") == area("hostfs/ferry", "primi"));
    let [dumped, injected] = ["dumped", "hostfs/ferry"].map(|name| read_scene(scratch.path(name)));
    assert_eq!(dumped.materials, injected.materials);
}
