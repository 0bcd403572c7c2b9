//! How different two models look in `render`'s pictures.

use image::RgbImage;
use sceneferry::Warnings;
use sceneferry::render::{Settings, View, png};
use sceneferry::scene::{Camera, Content, Mat4, Node, Scene, Vec3};

/// No model of the tests has this colour.
const BACKGROUND: [u8; 3] = [255, 0, 255];

/// `scene` from the direction `from`, framed for the box round `framed`.
pub fn picture_of(scene: &Scene, framed: &Scene, from: Vec3) -> RgbImage {
    let bounds = framed.bounds().unwrap();
    let (centre, size) = (bounds.min.midpoint(bounds.max), bounds.size().length());
    let mut scene = scene.clone();
    for node in &mut scene.nodes {
        if matches!(node.content, Content::Camera(_) | Content::Light(_)) {
            node.content = Content::Empty;
        }
    }
    // Formats differ in shine and in smooth shading, which are not what is measured.
    for material in &mut scene.materials {
        (material.specular, material.ambient, material.reflection) = (Vec3::ZERO, Vec3::ZERO, 0.0);
    }
    for mesh in &mut scene.meshes {
        mesh.normals = Default::default();
    }
    let mut camera = Camera::new(0.8);
    camera.orthographic_height = Some(size);
    let back = from.normalize();
    let right = Vec3::Y.cross(back).normalize();
    let [x, y, z] = [right, back.cross(right), back].map(|axis| axis.extend(0.0));
    let place = Mat4::from_cols(x, y, z, (centre + back * size).extend(1.0));
    scene.add_node(Node::new("", Content::Camera(camera)).at(place));
    scene.background = Some(Vec3::new(1.0, 0.0, 1.0));

    let mut settings = Settings::default();
    (settings.width, settings.height, settings.view) = (96, 96, View::Camera);
    let file = png(&scene, &settings, &mut Warnings::default()).unwrap();
    image::load_from_memory(&file).unwrap().into_rgb8()
}

/// The mean difference in a channel, from 0 to 1, over the pixels that either model covers from six
/// directions.
pub fn picture_error(source: &Scene, result: &Scene) -> f32 {
    let (mut sum, mut count) = (0, 0);
    for from in [[1, 2, 3], [-3, 1, 2], [3, 1, -1], [-1, 3, -2], [0, 0, 1], [2, -2, -3]] {
        let from = Vec3::from(from.map(|part: i8| f32::from(part)));
        let [one, other] = [source, result].map(|scene| picture_of(scene, source, from));
        for (a, b) in one.pixels().zip(other.pixels()) {
            if a.0 != BACKGROUND || b.0 != BACKGROUND {
                sum +=
                    (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel]))).sum::<u32>();
                count += 3 * 255;
            }
        }
    }
    sum as f32 / count as f32
}
