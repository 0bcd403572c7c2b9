//! Pictures, judged by their pixels.

use image::RgbaImage;
use sceneferry::scene::{
    Camera, Content, Light, LightKind, Mat4, Material, Mesh, Node, Scene, Vec3, look_at,
};

use crate::support::{Scratch, sample_scene};

fn picture(scene: &Scene, options: &str) -> (RgbaImage, String) {
    let scratch = Scratch::new();
    scratch.save("scene.glb", scene);
    let run = scratch.run(&format!("render scene.glb out.png --size 120x90 {options}")).ok();
    (image::load_from_memory(&scratch.read("out.png")).unwrap().into_rgba8(), run.stderr)
}

/// The pixels in which one channel stands out.
fn pixels_of(picture: &RgbaImage, channel: usize) -> Vec<(u32, u32)> {
    let stands_out =
        |pixel: [u8; 4]| (0..3).all(|other| other == channel || pixel[channel] / 2 > pixel[other]);
    picture
        .enumerate_pixels()
        .filter(|(_, _, pixel)| stands_out(pixel.0))
        .map(|(x, y, _)| (x, y))
        .collect()
}

/// A red square of side 2 in the plane z = 0, seen from z = 4 through a right angle.
fn square_and_camera() -> Scene {
    let mut scene = Scene::default();
    let red = scene.add_material(Material::new("Red", Vec3::X));
    scene.add_object(Mesh::cuboid(Vec3::new(2.0, 2.0, 0.001), Some(red)));
    let camera = Content::Camera(Camera::new(std::f32::consts::FRAC_PI_2));
    scene.add_node(Node::new("Eye", camera).at(look_at(Vec3::Z * 4.0, Vec3::ZERO)));
    scene
}

#[test]
fn a_model_is_framed_whole_and_the_right_way_round() {
    let (front, _) = picture(&sample_scene(), "--view front");
    assert_eq!(front.dimensions(), (120, 90));
    let (red, blue) = (pixels_of(&front, 0), pixels_of(&front, 2));
    assert!(red[0].0 > 60 && blue[0].0 < 60 && red[0].1 < blue[0].1, "{:?} {:?}", red[0], blue[0]);
    let columns = || red.iter().chain(&blue).map(|pixel| pixel.0);
    assert!(
        (4..=8).contains(&columns().min().unwrap())
            && (111..=115).contains(&columns().max().unwrap())
    );
    assert!(pixels_of(&picture(&sample_scene(), "--view back").0, 0)[0].0 < 60);
}

#[test]
fn the_scenes_camera_gives_the_size_and_edges_are_blended() {
    let (image, _) = picture(&square_and_camera(), "");
    // Its half side is a quarter of the 45 pixels from the middle to the top: it begins at 48.75.
    let [outside, edge, inside] = [47, 48, 49].map(|x| image.get_pixel(x, 45).0[0]);
    assert!(outside < edge && edge < inside, "{outside} {edge} {inside}");
    assert!((22 * 22..=24 * 24).contains(&pixels_of(&image, 0).len()));
}

#[test]
fn the_scenes_lights_light_it() {
    let lit_from = |z: f32| {
        let mut scene = square_and_camera();
        scene.add_node(
            Node::new("Lamp", Content::Light(Light::new(LightKind::Point)))
                .at(Mat4::from_translation(Vec3::Z * z)),
        );
        picture(&scene, "").0.get_pixel(60, 45).0[0]
    };
    assert!(lit_from(3.0) / 2 > lit_from(-3.0));
}

#[test]
fn a_camera_that_looks_away_is_overruled() {
    let mut scene = square_and_camera();
    scene.nodes[1].transform = look_at(Vec3::Z * 4.0, Vec3::Z * 9.0);
    let (image, warnings) = picture(&scene, "");
    assert!(warnings.contains("sees nothing") && pixels_of(&image, 0).len() > 2000);
}

#[test]
fn a_floor_that_runs_behind_the_camera_is_drawn() {
    let mut scene = square_and_camera();
    scene.nodes[0].transform = Mat4::from_translation(-Vec3::Y)
        * Mat4::from_rotation_x(90_f32.to_radians())
        * Mat4::from_scale(Vec3::splat(500.0));
    let red = pixels_of(&picture(&scene, "").0, 0);
    assert_eq!((red[0], red.len()), ((0, 45), 120 * 45));
}

#[test]
fn a_wireframe_has_edges_and_no_faces() {
    let (image, _) = picture(&square_and_camera(), "--wireframe");
    assert!(
        image.get_pixel(48, 45).0[0] > 150 && image.get_pixel(55, 45) == image.get_pixel(5, 45)
    );
}
