//! Skins and animations.

use std::collections::BTreeMap;

use glam::{Mat4, Quat, Vec3};
use gltf::json::animation::{self, Property};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};

use crate::formats::gltf::accessor::Accessor;
use crate::formats::gltf::file::{File, each, no_such, valid};
use crate::scene::{Animation, Channel, Content, Interpolation, Keys, Scene, Skin};
use crate::{Error, Result, WarningKind, Warnings};

/// `numbers` gives each glTF node's number in the scene.
fn node(index: Index<json::Node>, numbers: &[usize]) -> Result<usize> {
    numbers.get(index.value()).copied().ok_or_else(|| no_such("node", index.value()))
}

pub(super) fn skin(file: &File<'_>, source: &json::Skin, numbers: &[usize]) -> Result<Skin> {
    let joints = each("joints", &source.joints, |&joint| node(joint, numbers))?;
    let Some(list) = source.inverse_bind_matrices else {
        return Ok(Skin { inverse_binds: vec![Mat4::IDENTITY; joints.len()], joints });
    };
    let matrices = Accessor::open(file, list, &[16])?;
    if matrices.count < joints.len() {
        let message = format!("expected {} matrices, found {}", joints.len(), matrices.count);
        return Err(Error::invalid(message).under(".inverseBindMatrices"));
    }
    let inverse_binds =
        matrices.all().take(joints.len()).map(|m| Mat4::from_cols_array(&m)).collect();
    Ok(Skin { joints, inverse_binds })
}

pub(super) fn convert(
    file: &File<'_>,
    source: &json::Animation,
    scene: &Scene,
    numbers: &[usize],
    warnings: &mut Warnings,
) -> Result<Animation> {
    let channels = each("channels", &source.channels, |channel| {
        let number = channel.sampler.value();
        let sampler = source.samplers.get(number).ok_or_else(|| no_such("sampler", number))?;
        let node = node(channel.target.node, numbers)?;
        let Valid(property) = channel.target.path else { return Ok(None) };
        let values_per_key = match (property, &scene.nodes[node].content) {
            (Property::MorphTargetWeights, Content::Mesh(mesh)) => scene.meshes[*mesh].morphs.len(),
            (Property::MorphTargetWeights, _) => 0,
            _ => 1,
        };
        self::channel(file, sampler, node, property, values_per_key)
    })?;
    if channels.contains(&None) {
        let problem = "animation channels that move nothing in the scene were left out";
        warnings.warn(WarningKind::Animation, problem);
    }
    let mut channels: Vec<Channel> = channels.into_iter().flatten().collect();
    channels.extend(held_parts(file, source, numbers));
    Ok(Animation { name: source.name.clone().unwrap_or_default(), channels })
}

/// The matrix of a mirrored or flattened node does not say which part is rotation and which is
/// scale. So where only one of them moves, the other gets a channel that holds it.
fn held_parts(file: &File<'_>, source: &json::Animation, numbers: &[usize]) -> Vec<Channel> {
    let mut moved = BTreeMap::<usize, Vec<Property>>::new();
    for channel in &source.channels {
        if let Valid(property @ (Property::Rotation | Property::Scale)) = channel.target.path {
            moved.entry(channel.target.node.value()).or_default().push(property);
        }
    }
    let mut held = Vec::new();
    for (number, properties) in moved {
        let node = &file.root.nodes[number];
        let scale = node.scale.map_or(Vec3::ONE, Vec3::from);
        if scale.min_element() > 0.0 {
            continue;
        }
        let rotation = node.rotation.map_or(Quat::IDENTITY, |turn| Quat::from_array(turn.0));
        let keys = match properties[..] {
            [Property::Rotation] => Keys::Scale(vec![scale]),
            [Property::Scale] => Keys::Rotation(vec![rotation]),
            _ => continue,
        };
        held.push(Channel::new(numbers[number], vec![0.0], keys));
    }
    held
}

/// `None` for a channel that has no values.
fn channel(
    file: &File<'_>,
    sampler: &animation::Sampler,
    node: usize,
    property: Property,
    values_per_key: usize,
) -> Result<Option<Channel>> {
    let (interpolation, parts) = match valid(&sampler.interpolation, "interpolation")? {
        animation::Interpolation::Step => (Interpolation::Step, 1),
        animation::Interpolation::Linear => (Interpolation::Linear, 1),
        animation::Interpolation::CubicSpline => (Interpolation::Cubic, 3),
    };
    let width = match property {
        Property::Translation | Property::Scale => 3,
        Property::Rotation => 4,
        Property::MorphTargetWeights => 1,
    };
    let input = Accessor::open(file, sampler.input, &[1])?;
    let output = Accessor::open(file, sampler.output, &[width])?;
    let per_key = values_per_key * parts;
    let wanted = input.count.saturating_mul(per_key);
    if wanted == 0 {
        return Ok(None);
    }
    if output.count != wanted {
        return Err(Error::invalid(format!("expected {wanted} values, found {}", output.count)));
    }
    let (first_key, times) = rising(&input);
    let elements = first_key * per_key..output.count;
    let keys = match property {
        Property::Translation => {
            Keys::Translation(elements.map(|n| Vec3::from(output.get(n))).collect())
        }
        Property::Scale => Keys::Scale(elements.map(|n| Vec3::from(output.get(n))).collect()),
        Property::Rotation => {
            Keys::Rotation(elements.map(|n| Quat::from_array(output.get(n))).collect())
        }
        Property::MorphTargetWeights => {
            Keys::MorphWeights(elements.flat_map(|n| output.get::<1>(n)).collect())
        }
    };
    Ok(Some(Channel { node, times, keys, interpolation }))
}

/// The number of the first key that can play, and the times from there on, made to rise from 0.
///
/// Exporters do write keys before 0, of which only the last matters, and two keys at one time,
/// which is a jump.
fn rising(input: &Accessor<'_>) -> (usize, Vec<f32>) {
    let stored: Vec<f32> = input.all::<1>().flatten().collect();
    let first = stored.iter().take_while(|&&time| time <= 0.0).count().saturating_sub(1);
    let mut times = Vec::with_capacity(stored.len() - first);
    let mut earliest = 0.0;
    for &time in &stored[first..] {
        let time = time.max(earliest);
        times.push(time);
        earliest = time.next_up();
    }
    (first, times)
}
