//! Animations.

use glam::Quat;
use gltf::json::animation::{self, Property, Sampler, Target};
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index};
use rustc_hash::FxHashSet;

use super::document::{Document, index, name};
use super::tree::Tree;
use crate::scene::{Channel, Interpolation, Keys, Scene};
use crate::{WarningKind, Warnings};

impl Document {
    pub(super) fn add_animations(&mut self, scene: &Scene, tree: &Tree, warnings: &mut Warnings) {
        let (mut repeats, mut empty) = (0, 0);
        for source in &scene.animations {
            let (mut channels, mut samplers) = (Vec::new(), Vec::new());
            let mut targets = FxHashSet::default();
            for channel in &source.channels {
                let (node, path) = match channel.keys {
                    Keys::Translation(_) => (tree.carrier(channel.node), Property::Translation),
                    Keys::Rotation(_) => (channel.node, Property::Rotation),
                    Keys::Scale(_) => (channel.node, Property::Scale),
                    Keys::MorphWeights(_) if tree.nodes[channel.node].mesh.is_none() => continue,
                    Keys::MorphWeights(_) => (channel.node, Property::MorphTargetWeights),
                };
                if !targets.insert((node, path as u8)) {
                    repeats += 1;
                    continue;
                }
                let sampler = Index::push(&mut samplers, self.add_sampler(channel));
                let target =
                    Target { extensions: None, extras: None, node: index(node), path: Valid(path) };
                channels.push(animation::Channel {
                    sampler,
                    target,
                    extensions: None,
                    extras: None,
                });
            }
            if channels.is_empty() {
                empty += 1;
                continue;
            }
            let name = name(&source.name);
            self.root.push(json::Animation {
                extensions: None,
                extras: None,
                channels,
                name,
                samplers,
            });
        }
        let fate = "left out, since another moves the same thing";
        warnings.warn_of(WarningKind::Animation, repeats, "animation channel", fate);
        let fate = "left out, since nothing moves";
        warnings.warn_of(WarningKind::Animation, empty, "animation", fate);
    }

    fn add_sampler(&mut self, channel: &Channel) -> Sampler {
        let is_cubic = channel.interpolation == Interpolation::Cubic;
        // A spline needs two keys; a lone one is written without its tangents.
        let is_lone = is_cubic && channel.times.len() == 1;
        // Its value is then the middle third of the keys.
        let kept = |count: usize| if is_lone { count / 3..count / 3 * 2 } else { 0..count };
        let input = self.add_bounded(None, channel.times.iter().map(|&time| [time]));
        let output = match &channel.keys {
            Keys::Translation(keys) | Keys::Scale(keys) => {
                self.add_accessor(None, kept(keys.len()).map(|n| keys[n].to_array()))
            }
            Keys::Rotation(keys) => {
                // Tangents stand either side of each value, and may have any length.
                let key = |n: usize| if is_cubic && n % 3 != 1 { keys[n] } else { unit(keys[n]) };
                self.add_accessor(None, kept(keys.len()).map(|n| key(n).to_array()))
            }
            Keys::MorphWeights(keys) => {
                self.add_accessor(None, kept(keys.len()).map(|n| [keys[n]]))
            }
        };
        let interpolation = match channel.interpolation {
            Interpolation::Step => animation::Interpolation::Step,
            Interpolation::Cubic if !is_lone => animation::Interpolation::CubicSpline,
            Interpolation::Cubic | Interpolation::Linear => animation::Interpolation::Linear,
        };
        Sampler {
            extensions: None,
            extras: None,
            input,
            interpolation: Valid(interpolation),
            output,
        }
    }
}

fn unit(rotation: Quat) -> Quat {
    match rotation.as_dquat().length() {
        0.0 => Quat::IDENTITY,
        length if (length - 1.0).abs() < 1e-6 => rotation,
        _ => rotation.as_dquat().normalize().as_quat(),
    }
}
