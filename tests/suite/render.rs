//! Pictures, judged by their pixels.

use image::RgbaImage;
use sceneferry::scene::{
    Alpha, Attribute, Camera, Content, Fog, Light, LightKind, Mat4, Material, Mesh, Morph, Node,
    Scene, Texture, Vec2, Vec3, Wrap, look_at,
};
use sceneferry::{Warnings, render};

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

/// Drawn by the library, so that no format stands between the scene and the picture.
fn drawn(scene: &Scene) -> RgbaImage {
    let mut settings = render::Settings::default();
    (settings.width, settings.height) = (120, 90);
    let file = render::png(scene, &settings, &mut Warnings::new()).unwrap();
    image::load_from_memory(&file).unwrap().into_rgba8()
}

/// The colours a little to the left and to the right of the middle.
fn left_and_right(scene: &Scene) -> [[u8; 3]; 2] {
    let image = drawn(scene);
    [54, 66].map(|x| {
        let [red, green, blue, _] = image.get_pixel(x, 45).0;
        [red, green, blue]
    })
}

/// Before a black background, an unlit white square, and a picture of `texels` in a row.
fn poster(texels: &[[u8; 4]]) -> Scene {
    let mut scene = square_and_camera();
    let uvs = vec![Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
    let mut square = Mesh::new("", uvs.iter().map(|&uv| (uv * 2.0 - 1.0).extend(0.0)).collect());
    square.push_face(0..4, Some(0));
    square.uvs = Attribute::PerPoint(uvs);
    scene.meshes[0] = square;
    scene.materials[0].colour = Vec3::ONE;
    scene.materials[0].unlit = true;
    scene.background = Some(Vec3::ZERO);
    let mut file = std::io::Cursor::new(Vec::new());
    let image = RgbaImage::from_raw(texels.len() as u32, 1, texels.concat()).unwrap();
    image.write_to(&mut file, image::ImageFormat::Png).unwrap();
    scene.textures.push(Texture::new("poster.png", file.into_inner()));
    scene
}

#[test]
fn each_alpha_mode_does_what_it_says() {
    let mut scene = poster(&[[200, 0, 0, 51], [0, 200, 0, 153]]);
    scene.materials[0].texture = Some(0);
    for (alpha, expected) in [
        (Alpha::Ignored, [[200, 0, 0], [0, 200, 0]]),
        (Alpha::Blend, [[40, 0, 0], [0, 120, 0]]),
        (Alpha::Cut(0.5), [[0, 0, 0], [0, 200, 0]]),
    ] {
        scene.materials[0].alpha = alpha;
        assert_eq!(left_and_right(&scene), expected, "{alpha:?}");
    }
}

#[test]
fn what_is_behind_a_hole_shows_through_it() {
    let mut scene = poster(&[[0; 4], [0, 200, 0, 255]]);
    let mut blue = scene.materials[0].clone();
    blue.colour = Vec3::Z;
    scene.materials[0].texture = Some(0);
    scene.materials[0].alpha = Alpha::Blend;
    let blue = scene.add_material(blue);
    let wall = scene.add_object(Mesh::cuboid(Vec3::new(4.0, 4.0, 0.1), Some(blue)));
    scene.nodes[wall].transform = Mat4::from_translation(-Vec3::Z);
    assert_eq!(left_and_right(&scene), [[0, 0, 255], [0, 200, 0]]);
}

#[test]
fn a_picture_wraps_as_its_material_says() {
    let (red, green) = ([200, 0, 0], [0, 200, 0]);
    let mut scene = poster(&[[200, 0, 0, 255], [0, 200, 0, 255]]);
    scene.materials[0].texture = Some(0);
    scene.meshes[0].uvs = Attribute::PerPoint([1.0, 2.0, 2.0, 1.0].map(Vec2::splat).into());
    for (wrap, expected) in
        [(Wrap::Repeat, [red, green]), (Wrap::Clamp, [green, green]), (Wrap::Mirror, [green, red])]
    {
        scene.materials[0].wrap = [wrap; 2];
        assert_eq!(left_and_right(&scene), expected, "{wrap:?}");
    }
}

#[test]
fn a_glow_picture_says_where_it_glows() {
    let mut scene = poster(&[[0, 0, 0, 255], [200, 100, 0, 255]]);
    scene.materials[0].colour = Vec3::ZERO;
    scene.materials[0].emissive = Vec3::new(1.0, 0.5, 1.0);
    scene.materials[0].emissive_texture = Some(0);
    assert_eq!(left_and_right(&scene), [[0, 0, 0], [200, 50, 0]]);
}

#[test]
fn a_ridge_in_a_bump_picture_is_lit_on_the_lamps_side() {
    let ridge = [0, 60, 120, 180, 180, 120, 60, 0].map(|height| [height, height, height, 255]);
    let mut scene = poster(&ridge);
    scene.materials[0].unlit = false;
    scene.materials[0].bump_texture = Some(0);
    // The lamp that a scene without lights gets is on the left.
    for (strength, sign) in [(20.0, 1), (-20.0, -1)] {
        scene.materials[0].bump_strength = strength;
        let [left, right] = left_and_right(&scene).map(|colour| i32::from(colour[0]));
        assert!((left - right) * sign > 30, "{left} {right}");
    }
}

#[test]
fn fog_begins_at_its_start_and_stops_at_its_strength() {
    let mut scene = poster(&[[0; 4]]);
    // The square is 4 away.
    for (start, distance, strength, expected) in
        [(0.0, 4.0, 1.0, 94), (5.0, 6.0, 1.0, 255), (1.0, 1.1, 0.2, 204)]
    {
        let mut fog = Fog::new(Vec3::ZERO, distance);
        (fog.start, fog.strength) = (start, strength);
        scene.fog = Some(fog);
        assert_eq!(left_and_right(&scene)[0], [expected; 3]);
    }
}

#[test]
fn clip_planes_cut_through_a_face() {
    for height in [None, Some(8.0)] {
        for (near, far, expected) in [(4.0, 9.0, [0, 255]), (1.0, 4.0, [255, 0])] {
            let mut scene = poster(&[[0; 4]]);
            // Its right side is turned away.
            scene.nodes[0].transform = Mat4::from_rotation_y(0.5);
            let mut camera = Camera::new(std::f32::consts::FRAC_PI_2);
            (camera.near, camera.far, camera.orthographic_height) = (Some(near), Some(far), height);
            scene.nodes[1].content = Content::Camera(camera);
            assert_eq!(left_and_right(&scene).map(|colour| colour[0]), expected, "{height:?}");
        }
    }
}

#[test]
fn the_active_camera_and_the_present_morph_weights_count() {
    let mut scene = poster(&[[0; 4]]);
    let mut morph = Morph::new("Aside", vec![Vec3::X * 2.0; 4]);
    morph.weight = 0.5;
    scene.meshes[0].morphs.push(morph);
    assert_eq!(left_and_right(&scene), [[0; 3], [255; 3]]);

    let mut camera = Camera::new(std::f32::consts::FRAC_PI_2);
    camera.active = true;
    scene.add_node(
        Node::new("Behind", Content::Camera(camera)).at(look_at(Vec3::Z * -4.0, Vec3::ZERO)),
    );
    assert_eq!(left_and_right(&scene), [[255; 3], [0; 3]]);
}

#[test]
fn a_name_of_another_picture_format_gets_a_png_and_one_warning() {
    let scratch = Scratch::with_ferry();
    for (name, warnings) in [("a.JPG", 1), ("a.webp", 1), ("a.png", 0), ("a.v2", 0), ("a", 0)] {
        let run = scratch.run(&format!("render ferry.obj {name} --size 16")).ok();
        assert_eq!(run.stderr.matches("the picture is a PNG").count(), warnings, "{run:?}");
        assert!(scratch.read(name).starts_with(b"\x89PNG"));
    }
}
