//! What a scene's materials, shadows and fog look like in POV-Ray.

use image::{Rgb, RgbImage, RgbaImage};
use sceneferry::scene::{
    Alpha, Attribute, Camera, Content, Fog, Light, LightKind, Mat4, Material, Mesh, Node, Scene,
    Texture, Vec2, Vec3, Wrap,
};

use super::support::{assert_has, render};
use crate::support::*;

/// Red, green, blue, and at the bottom right a yellow of this `alpha`.
fn quarters(alpha: u8) -> Texture {
    let colours = [[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], [255, 255, 0, alpha]];
    let pixels = RgbaImage::from_fn(16, 16, |x, y| colours[(x / 8 + y / 8 * 2) as usize].into());
    let mut png = std::io::Cursor::new(Vec::new());
    pixels.write_to(&mut png, image::ImageFormat::Png).unwrap();
    Texture::new("map.png", png.into_inner())
}

/// An unlit square that fills the height of the picture, before a grey background. Its UVs run
/// from 0 to `reach`.
fn screen(alpha: u8, reach: f32, change: impl Fn(&mut Material)) -> Scene {
    let mut scene = Scene::default();
    scene.textures.push(quarters(alpha));
    let mut material = Material::new("", Vec3::ONE);
    (material.texture, material.unlit) = (Some(0), true);
    change(&mut material);
    let corners = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
    let mut square = Mesh::new("", corners.map(|corner| (corner - 0.5).extend(0.0)).into());
    square.push_face(0..4, Some(scene.add_material(material)));
    square.uvs = Attribute::PerPoint(corners.map(|corner| corner * reach).into());
    scene.add_object(square);
    let camera = Content::Camera(Camera::new(2.0 * 0.05_f32.atan()));
    scene.add_node(Node::new("", camera).at(Mat4::from_translation(Vec3::Z * 10.0)));
    scene.background = Some(Vec3::splat(0.4));
    scene
}

fn rendered(scene: &Scene) -> RgbImage {
    let scratch = Scratch::new();
    assert_eq!(scratch.save("s.pov", scene).messages(), [""; 0]);
    render(&scratch, "s.pov")
}

/// Expects `colour` at a place on the square, counted from its bottom left.
#[track_caller]
fn assert_shows(picture: &RgbImage, [x, y]: [f32; 2], colour: [u8; 3]) {
    let Rgb(found) = *picture.get_pixel((20.0 + x * 120.0) as u32, (120.0 - y * 120.0) as u32);
    assert!((0..3).all(|n| found[n].abs_diff(colour[n]) < 6), "{found:?}, not {colour:?}");
}

const YELLOW_QUARTER: [f32; 2] = [0.75, 0.25];
const RED_QUARTER: [f32; 2] = [0.25, 0.75];

#[test]
#[ignore = "needs povray"]
fn alpha_is_ignored_blended_or_cut() {
    for (alpha, opacity, colour) in [
        (Alpha::Ignored, 1.0, [255, 255, 0]),
        (Alpha::Blend, 1.0, [163, 163, 61]),
        (Alpha::Blend, 0.5, [133, 133, 82]),
        (Alpha::Cut(0.5), 1.0, [102; 3]),
        (Alpha::Cut(0.3), 1.0, [255, 255, 0]),
    ] {
        let scene =
            screen(102, 1.0, |material| (material.alpha, material.opacity) = (alpha, opacity));
        assert_shows(&rendered(&scene), YELLOW_QUARTER, colour);
    }
}

#[test]
#[ignore = "needs povray"]
fn a_picture_is_tinted_and_wrapped() {
    let tinted = screen(255, 1.0, |material| material.colour = Vec3::new(0.2, 0.6, 1.0));
    assert_shows(&rendered(&tinted), YELLOW_QUARTER, [51, 153, 0]);
    // At U = 1.25 and 1.75, along the bottom row of blue and yellow.
    let (blue, yellow) = ([0, 0, 255], [255, 255, 0]);
    for (wrap, near, far) in
        [(Wrap::Repeat, blue, yellow), (Wrap::Clamp, yellow, yellow), (Wrap::Mirror, yellow, blue)]
    {
        let picture = rendered(&screen(255, 2.0, |material| material.wrap[0] = wrap));
        assert_shows(&picture, [0.625, 0.125], near);
        assert_shows(&picture, [0.875, 0.125], far);
    }
}

#[test]
#[ignore = "needs povray"]
fn a_black_surface_glows_in_its_picture() {
    let scene = screen(255, 1.0, |material| {
        *material = Material::new("", Vec3::ZERO);
        (material.emissive, material.emissive_texture) = (Vec3::splat(0.8), Some(0));
    });
    assert_shows(&rendered(&scene), RED_QUARTER, [204, 0, 0]);
}

#[test]
#[ignore = "needs povray"]
fn bumps_show_where_their_picture_changes() {
    let plain = |material: &mut Material| *material = Material::default();
    let flat = rendered(&screen(255, 1.0, plain));
    let bumpy = rendered(&screen(255, 1.0, |material| {
        plain(material);
        material.bump_texture = Some(0);
    }));
    assert_shows(&bumpy, RED_QUARTER, flat.get_pixel(50, 30).0);
    assert!(flat.pixels().zip(bumpy.pixels()).any(|(a, b)| a[0].abs_diff(b[0]) > 20));
}

#[test]
#[ignore = "needs povray"]
fn fog_starts_late_and_stays_thin() {
    let mut scene = screen(255, 1.0, |_| {});
    let mut fog = Fog::new(Vec3::ONE, 30.0);
    (fog.start, fog.strength) = (20.0, 0.2);
    scene.fog = Some(fog);
    let picture = rendered(&scene);
    assert_shows(&picture, RED_QUARTER, [255, 0, 0]);
    assert_shows(&picture, [-0.1, 0.5], [133; 3]);
}

#[test]
fn the_active_camera_and_shadow_flags_are_written() {
    let (scratch, mut scene) = (Scratch::new(), sample_scene());
    scene.nodes[0].shadowless = true;
    for (x, active) in [(1.0, false), (2.0, true)] {
        let mut camera = Camera::new(0.7);
        camera.active = active;
        scene.add_node(
            Node::new("", Content::Camera(camera)).at(Mat4::from_translation(Vec3::X * x)),
        );
    }
    let lamp = scene.add_node(Node::new("", Content::Light(Light::new(LightKind::Point))));
    scene.nodes[lamp].shadowless = true;
    scene.materials[0].ambient = Vec3::ONE;
    scene.textures.push(quarters(255));
    scratch.save("s.pov", &scene);
    let text = scratch.text("s.pov");
    assert_has(&text, &["location <2, 0, 0>", "shadowless", "ambient rgb <0.2, 0.2, 0.2>"]);
    assert_eq!(text.matches("no_shadow").count(), 1);
    // No material uses the picture.
    assert_eq!(scratch.list(""), ["s.pov"]);
}

#[test]
fn an_instance_costs_the_same_whatever_its_name_and_its_materials() {
    let (scratch, mut scene) = (Scratch::new(), Scene::default());
    let mut mesh = Mesh::new("", Vec3::AXES.into());
    for _ in 0..200 {
        mesh.push_face(0..3, Some(scene.add_material(Material::default())));
    }
    scene.meshes.push(mesh);
    for _ in 0..500 {
        scene.add_node(Node::new("é".repeat(2000), Content::Mesh(0)));
    }
    scratch.save("s.pov", &scene);
    assert!(scratch.read("s.pov").len() < 400_000);
}
