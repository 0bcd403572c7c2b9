//! Khronos's validator accepts what we write, however odd the scene.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use sceneferry::scene::{
    Alpha, Attribute, Camera, Channel, Content, Curve, Influence, Interpolation, Keys, Light,
    LightKind, Mat4, Material, Mesh, Morph, Node, Patch, Quat, Scene, Sphere, Texture, Vec2, Vec3,
    Vec4, Wrap,
};

use crate::support::rich_scenes::{animation, channel, picture, picture_as, rigged, skin};
use crate::support::{Scratch, assert_valid_gltf, read_scene, sample_scene, seeded};

const NODES: usize = 6;
const POINTS: usize = 5;
const MORPHS: usize = 2;

/// The values at which rules tend to break.
fn number() -> impl Strategy<Value = f32> + Clone {
    select(&[0.0, 0.0, 1.0, 1.0, -1.0, 0.3, 0.5, -2.5, 7.0, 1e-4, 1e-30, 300.0][..])
}

fn numbers<const N: usize, T: From<[f32; N]> + std::fmt::Debug>() -> impl Strategy<Value = T> + Clone
{
    vec(number(), N).prop_map(|numbers| T::from(numbers.try_into().unwrap()))
}

fn maybe<S: Strategy>(strategy: S) -> impl Strategy<Value = Option<S::Value>> {
    proptest::option::of(strategy)
}

fn matrix() -> impl Strategy<Value = Mat4> {
    prop_oneof![
        Just(Mat4::IDENTITY),
        numbers::<3, Vec3>().prop_map(Mat4::from_scale),
        numbers::<16, [f32; 16]>().prop_map(|mut entries| {
            [entries[3], entries[7], entries[11], entries[15]] = [0.0, 0.0, 0.0, 1.0];
            Mat4::from_cols_array(&entries)
        }),
    ]
}

fn attribute<T: Clone + std::fmt::Debug>(
    value: impl Strategy<Value = T> + Clone,
    corners: usize,
) -> impl Strategy<Value = Attribute<T>> {
    let indexes = vec(select(&[0, 1, u32::MAX][..]), corners);
    prop_oneof![
        Just(Attribute::Absent),
        vec(value.clone(), POINTS).prop_map(Attribute::PerPoint),
        (vec(value, 2), indexes)
            .prop_map(|(values, indexes)| Attribute::PerCorner { values, indexes }),
    ]
}

fn mesh() -> impl Strategy<Value = Mesh> {
    let points = || vec(numbers::<3, Vec3>(), POINTS);
    let faces = vec((vec(0..POINTS as u32, 1..6), maybe(0..3_usize)), 0..4);
    let influence = (prop::array::uniform4(0..5_u16), numbers())
        .prop_map(|(joints, weights)| Influence { joints, weights });
    let bare = (points(), faces, maybe(vec(influence, POINTS)), vec(points(), MORPHS));
    bare.prop_flat_map(|(positions, faces, influences, morphs)| {
        let mut mesh = Mesh::new("", positions);
        for (points, material) in faces {
            mesh.push_face(points, material);
        }
        mesh.influences = influences.unwrap_or_default();
        mesh.morphs = morphs.into_iter().map(|offsets| Morph::new("", offsets)).collect();
        let corners = mesh.corners().len();
        let normals = attribute(numbers::<3, Vec3>(), corners);
        (
            Just(mesh),
            normals,
            attribute(numbers::<2, Vec2>(), corners),
            attribute(numbers::<4, Vec4>(), corners),
        )
    })
    .prop_map(|(mut mesh, normals, uvs, colours)| {
        (mesh.normals, mesh.uvs, mesh.colours) = (normals, uvs, colours);
        mesh
    })
}

fn material() -> impl Strategy<Value = Material> {
    let pictures = prop::array::uniform3(maybe(0..4_usize));
    let alpha =
        prop_oneof![Just(Alpha::Ignored), Just(Alpha::Blend), number().prop_map(Alpha::Cut)];
    let wrap = prop::array::uniform2(select(vec![Wrap::Repeat, Wrap::Clamp, Wrap::Mirror]));
    let parts =
        (numbers::<3, Vec3>(), numbers::<4, [f32; 4]>(), pictures, alpha, wrap, any::<bool>());
    parts.prop_map(|(colour, [a, b, c, d], pictures, alpha, wrap, unlit)| {
        let mut material = Material::new("\"\n", colour);
        (material.specular, material.emissive) = (colour, colour);
        [material.texture, material.emissive_texture, material.bump_texture] = pictures;
        (material.opacity, material.shininess, material.reflection) = (a, b, c);
        (material.refraction, material.bump_strength) = (Some(d), b);
        (material.alpha, material.wrap, material.unlit) = (alpha, wrap, unlit);
        material
    })
}

fn content() -> impl Strategy<Value = Content> {
    let light = (0..3_usize, numbers::<4, [f32; 4]>(), numbers()).prop_map(
        |(kind, [inner, outer, a, b], colour)| {
            let mut light = Light::new(
                [LightKind::Point, LightKind::Directional, LightKind::Spot { inner, outer }][kind],
            );
            (light.colour, light.intensity, light.range) = (colour, a, Some(b));
            Content::Light(light)
        },
    );
    let camera = (number(), prop::array::uniform4(maybe(number()))).prop_map(|(angle, lengths)| {
        let mut camera = Camera::new(angle);
        [camera.aspect, camera.orthographic_height, camera.near, camera.far] = lengths;
        Content::Camera(camera)
    });
    let points = |count| vec(numbers::<3, Vec3>(), count);
    prop_oneof![
        6 => (0..3_usize).prop_map(Content::Mesh),
        2 => light,
        2 => camera,
        1 => Just(Content::Empty),
        1 => number().prop_map(|radius| Content::Sphere(Sphere::new(radius, Some(0)))),
        1 => points(0..8).prop_map(|controls| Content::Curve(Curve::new(controls, Some(1)))),
        1 => points(16..17).prop_map(|p| Content::Patch(Box::new(Patch::new(p.try_into().unwrap(), None)))),
    ]
}

fn any_channel() -> impl Strategy<Value = Channel> {
    let ways = [Interpolation::Step, Interpolation::Linear, Interpolation::Cubic];
    (0..NODES, 0..4, 1..3_usize, select(ways.to_vec()), vec(numbers::<4, Vec4>(), 6)).prop_map(
        |(node, kind, times, way, values)| {
            let values = values.into_iter().take(if way == Interpolation::Cubic {
                3 * times
            } else {
                times
            });
            let keys = match kind {
                0 => Keys::Translation(values.map(Vec4::truncate).collect()),
                1 => Keys::Scale(values.map(Vec4::truncate).collect()),
                2 => Keys::Rotation(values.map(Quat::from_vec4).collect()),
                _ => Keys::MorphWeights(values.flat_map(|value| [value.x; MORPHS]).collect()),
            };
            channel(node, &[0.1, 0.7][..times], keys, way)
        },
    )
}

fn scene() -> impl Strategy<Value = Scene> {
    let node =
        (content(), matrix(), maybe(0..NODES), prop::bool::weighted(0.25), maybe(0..2_usize));
    let skins = vec(vec((0..NODES, matrix()), 0..4), 2);
    let parts = (
        vec(node, NODES),
        vec(mesh(), 2),
        vec(material(), 3),
        skins,
        vec(vec(any_channel(), 0..5), 0..3),
    );
    parts.prop_map(|(nodes, meshes, materials, skins, animations)| {
        let mut scene = Scene::default();
        (scene.meshes, scene.materials) = (meshes, materials);
        scene.meshes.push(Mesh::default());
        let pictures =
            [picture(), picture_as(image::ImageFormat::Bmp), picture()[..20].to_vec(), Vec::new()];
        scene.textures = pictures.map(|bytes| Texture::new("", bytes)).into();
        for (number, (content, transform, parent, hidden, skin)) in nodes.into_iter().enumerate() {
            let mut node =
                Node::new("", content).at(transform).under(parent.filter(|&p| p < number));
            (node.hidden, node.skin) = (hidden, skin);
            scene.add_node(node);
        }
        for (joints, binds) in skins.into_iter().map(|joints| joints.into_iter().unzip()) {
            scene.skins.push(skin(joints, binds));
        }
        for mut channels in animations {
            let has_morphs =
                |node: usize| matches!(scene.nodes[node].content, Content::Mesh(0 | 1));
            channels.retain(|c| !matches!(c.keys, Keys::MorphWeights(_)) || has_morphs(c.node));
            scene.animations.push(animation(channels));
        }
        scene
    })
}

/// One point too many for 16-bit indexes, whose highest value is reserved.
fn cloud() -> Scene {
    let mut scene = Scene::default();
    scene.add_object(Mesh::new("", vec![Vec3::ONE; 1 << 16]));
    scene
}

#[test]
#[ignore = "needs the glTF validator"]
fn every_scene_is_written_as_valid_gltf() {
    let (strategy, mut runner) = (scene(), TestRunner::new(seeded(1)));
    let odd = (0..300).map(|_| strategy.new_tree(&mut runner).unwrap().current());
    let plain = [Scene::default(), sample_scene(), rigged(), cloud()];
    let scratch = Scratch::new();
    let save = |(number, scene): (usize, Scene)| {
        let name = format!("{number}.{}", ["glb", "gltf"][number % 2]);
        scratch.save(&name, &scene);
        assert!(read_scene(scratch.path(&name)).nodes.len() >= scene.nodes.len());
        scratch.path(name)
    };
    let twice = plain.into_iter().flat_map(|scene| [scene.clone(), scene]);
    assert_valid_gltf(&twice.chain(odd).enumerate().map(save).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs the glTF validator"]
#[should_panic = "UNRESOLVED_REFERENCE"]
fn the_validator_does_find_errors() {
    let scratch = Scratch::new();
    assert_valid_gltf(&[scratch.write("a.gltf", r#"{"asset": {"version": "2.0"}, "scene": 3}"#)]);
}
