//! Scenes that use what glTF has beyond plain meshes.

use std::io::Cursor;

use sceneferry::scene::{
    Animation, Attribute, Camera, Channel, Content, Influence, Interpolation, Keys, Light,
    LightKind, Mat4, Material, Mesh, Morph, Node, Quat, Scene, Skin, Texture, Vec2, Vec3,
};

pub fn picture_as(format: image::ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image::RgbImage::from_pixel(2, 2, [200, 80, 40].into()).write_to(&mut file, format).unwrap();
    file.into_inner()
}

pub fn picture() -> Vec<u8> {
    picture_as(image::ImageFormat::Png)
}

pub fn triangle(material: Option<usize>) -> Mesh {
    let mut mesh = Mesh::new("Sail", vec![Vec3::ZERO, Vec3::X, Vec3::Y * 2.0]);
    mesh.push_face([0, 1, 2], material);
    mesh
}

/// A triangle with UVs, a picture and every property of a material.
pub fn textured() -> Scene {
    let mut material = Material::new("Wall", Vec3::new(1.0, 0.5, 0.25));
    (material.ambient, material.specular) = (Vec3::splat(0.1), Vec3::splat(0.6));
    (material.opacity, material.shininess, material.reflection) = (0.75, 30.0, 0.2);
    (material.emissive, material.refraction, material.texture) = (Vec3::Z, Some(1.4), Some(0));
    let mut mesh = triangle(Some(0));
    mesh.uvs = Attribute::PerPoint(vec![Vec2::ZERO, Vec2::X, Vec2::new(0.0, 0.25)]);
    let mut scene = Scene::default();
    scene.textures.push(Texture::new("bricks", picture()));
    scene.add_material(material);
    scene.add_object(mesh);
    scene
}

pub fn skin(joints: Vec<usize>, inverse_binds: Vec<Mat4>) -> Skin {
    let mut skin = Skin::default();
    (skin.joints, skin.inverse_binds) = (joints, inverse_binds);
    skin
}

pub fn animation(channels: Vec<Channel>) -> Animation {
    let mut animation = Animation::default();
    (animation.name, animation.channels) = ("Wave".into(), channels);
    animation
}

pub fn channel(node: usize, times: &[f32], keys: Keys, interpolation: Interpolation) -> Channel {
    let mut channel = Channel::new(node, times.to_vec(), keys);
    channel.interpolation = interpolation;
    channel
}

/// The textured triangle on two bones, with a morph, an animation, a light and a camera.
pub fn rigged() -> Scene {
    let mut scene = textured();
    let up = Mat4::from_translation(Vec3::Y);
    let hip = scene.add_node(Node::new("hip", Content::Empty));
    let knee = scene.add_node(Node::new("knee", Content::Empty).at(up).under(hip));
    scene.skins.push(skin(vec![hip, knee], vec![Mat4::IDENTITY, up.inverse()]));
    scene.nodes[0].skin = Some(0);
    let mesh = &mut scene.meshes[0];
    mesh.influences = vec![Influence { joints: [1, 0, 0, 0], weights: [0.75, 0.25, 0.0, 0.0] }; 3];
    mesh.morphs.push(Morph::new("billow", vec![Vec3::ZERO, Vec3::Z, Vec3::ZERO]));
    mesh.normals = Attribute::PerPoint(vec![Vec3::Z; 3]);
    mesh.colours = Attribute::PerPoint(Vec3::AXES.map(|axis| axis.extend(0.5)).into());

    let turns = Keys::Rotation(vec![Quat::IDENTITY, Quat::from_rotation_x(1.0)]);
    let path = Keys::Translation((0..6).map(|n| Vec3::X * n as f32).collect());
    scene.animations.push(animation(vec![
        channel(knee, &[0.0, 0.5], turns, Interpolation::Linear),
        channel(hip, &[0.25, 2.0], path, Interpolation::Cubic),
        channel(0, &[0.0, 1.0], Keys::MorphWeights(vec![0.0, 1.0]), Interpolation::Step),
    ]));

    let mut light = Light::new(LightKind::Spot { inner: 0.25, outer: 0.5 });
    (light.colour, light.intensity, light.range) = (Vec3::X, 2.0, Some(9.0));
    scene.add_node(Node::new("lamp", Content::Light(light)).under(knee));
    let mut camera = Camera::new(0.7);
    (camera.aspect, camera.focus) = (Some(1.5), Some(4.0));
    scene.add_node(
        Node::new("eye", Content::Camera(camera)).at(Mat4::from_translation(Vec3::Z * 4.0)),
    );
    scene
}
