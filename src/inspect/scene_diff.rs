//! Differences between two scenes, for inputs that share no document.

use std::fmt::{Debug, Display};

use rustc_hash::FxHashSet;

use super::Differences;
use crate::scene::{Content, Face, Material, Mesh, Placed, Scene};

/// Pairs objects, lights and cameras in order, and compares them where they stand in the scene.
pub(super) fn diff_scenes(old: &Scene, new: &Scene) -> Differences {
    let mut report = Report { old, new, differences: Differences::default() };
    report.nodes("object", |content| {
        !matches!(content, Content::Light(_) | Content::Camera(_) | Content::Empty)
    });
    report.nodes("light", |content| matches!(content, Content::Light(_)));
    report.nodes("camera", |content| matches!(content, Content::Camera(_)));
    report.value("background", old.background, new.background);
    report.value("fog", old.fog, new.fog);
    report.list("skins", &old.skins, &new.skins);
    report.value("animations", old.animations.len(), new.animations.len());
    for (a, b) in old.animations.iter().zip(&new.animations) {
        report.value(format_args!("animation '{}', name", a.name), &a.name, &b.name);
        report.list(format_args!("animation '{}', channels", a.name), &a.channels, &b.channels);
    }
    report.differences
}

struct Report<'a> {
    old: &'a Scene,
    new: &'a Scene,
    differences: Differences,
}

impl Report<'_> {
    /// Notes a difference, if there is one.
    fn value<T: PartialEq + Debug>(&mut self, label: impl Display, old: T, new: T) {
        if old != new {
            self.differences.push(|| format!("{label}: {old:?} -> {new:?}"));
        }
    }

    /// Notes that lists differ whose items are too large to show.
    fn list<T: PartialEq>(&mut self, label: impl Display, old: &[T], new: &[T]) {
        if old.len() != new.len() {
            self.value(format_args!("{label}, count"), old.len(), new.len());
        } else if old != new {
            self.differences.push(|| format!("{label}: changed"));
        }
    }

    fn nodes(&mut self, noun: &str, is_wanted: fn(&Content) -> bool) {
        let (mut old, mut new) = (self.old.placed(), self.new.placed());
        old.retain(|placed| is_wanted(&placed.node.content));
        new.retain(|placed| is_wanted(&placed.node.content));
        for number in 0..old.len().max(new.len()) {
            let label = |placed: &Placed<'_>| format!("{noun} {number} '{}'", placed.node.name);
            match (old.get(number), new.get(number)) {
                (Some(a), Some(b)) => self.node(&label(a), a, b),
                (Some(a), None) => self.differences.push(|| format!("{}: removed", label(a))),
                (None, Some(b)) => self.differences.push(|| format!("{}: added", label(b))),
                (None, None) => {}
            }
        }
    }

    fn node(&mut self, label: &str, old: &Placed<'_>, new: &Placed<'_>) {
        self.value(format_args!("{label}, name"), &old.node.name, &new.node.name);
        self.value(format_args!("{label}, hidden"), old.hidden, new.hidden);
        self.value(format_args!("{label}, shadowless"), old.node.shadowless, new.node.shadowless);
        if let (Some(a), Some(b)) = (self.old.world_mesh(old), self.new.world_mesh(new)) {
            return self.mesh(label, &a, &b);
        }
        let position = |placed: &Placed<'_>| placed.world.w_axis.truncate().to_array();
        let direction = |placed: &Placed<'_>| (-placed.world.z_axis).truncate().to_array();
        self.value(format_args!("{label}, position"), position(old), position(new));
        self.value(format_args!("{label}, direction"), direction(old), direction(new));
        self.value(label, &old.node.content, &new.node.content);
    }

    fn mesh(&mut self, label: &str, old: &Mesh, new: &Mesh) {
        self.list(format_args!("{label}, morphs"), &old.morphs, &new.morphs);
        self.list(format_args!("{label}, skin weights"), &old.influences, &new.influences);
        self.points(label, old, new);
        self.faces(label, old, new);
    }

    fn points(&mut self, label: &str, old: &Mesh, new: &Mesh) {
        let (old, new) = (&old.positions, &new.positions);
        if old.len() != new.len() {
            return self.value(format_args!("{label}, points"), old.len(), new.len());
        }
        for (number, (a, b)) in old.iter().zip(new).enumerate() {
            self.value(format_args!("{label}, point {number}"), a.to_array(), b.to_array());
        }
    }

    fn faces(&mut self, label: &str, old: &Mesh, new: &Mesh) {
        let (old_count, new_count) = (old.faces().len(), new.faces().len());
        if old_count != new_count {
            return self.value(format_args!("{label}, faces"), old_count, new_count);
        }
        let mut compared_materials = FxHashSet::default();
        for (number, (a, b)) in old.faces().zip(new.faces()).enumerate() {
            self.face(format_args!("{label}, face {number}"), (old, &a), (new, &b));
            if compared_materials.insert((a.material, b.material)) {
                let old_material = material_of(self.old, a.material);
                self.material(label, &old_material, &material_of(self.new, b.material));
            }
        }
    }

    fn face(
        &mut self,
        label: impl Display,
        (old, old_face): (&Mesh, &Face<'_>),
        (new, new_face): (&Mesh, &Face<'_>),
    ) {
        if old_face.points != new_face.points {
            return self.value(label, old_face.points, new_face.points);
        }
        for ((old_corner, point), (new_corner, _)) in old_face.corners().zip(new_face.corners()) {
            self.value(
                format_args!("{label}, normal at point {point}"),
                old.normals.at(old_corner, point),
                new.normals.at(new_corner, point),
            );
            self.value(
                format_args!("{label}, UV at point {point}"),
                old.uvs.at(old_corner, point),
                new.uvs.at(new_corner, point),
            );
            self.value(
                format_args!("{label}, colour at point {point}"),
                old.colours.at(old_corner, point),
                new.colours.at(new_corner, point),
            );
        }
    }

    fn material(&mut self, label: &str, old: &Material, new: &Material) {
        let at = |field: &str| format!("{label}, material '{}', {field}", old.name);
        self.value(at("name"), &old.name, &new.name);
        self.value(at("colour"), old.colour.to_array(), new.colour.to_array());
        self.value(at("specular"), old.specular.to_array(), new.specular.to_array());
        self.value(at("emissive"), old.emissive.to_array(), new.emissive.to_array());
        self.value(at("opacity"), old.opacity, new.opacity);
        self.value(at("shininess"), old.shininess, new.shininess);
        self.value(at("ambient"), old.ambient.to_array(), new.ambient.to_array());
        self.value(at("reflection"), old.reflection, new.reflection);
        self.value(at("refraction"), old.refraction, new.refraction);
        self.value(at("double-sided"), old.double_sided, new.double_sided);
        self.value(at("unlit"), old.unlit, new.unlit);
        self.value(at("alpha"), old.alpha, new.alpha);
        self.value(at("bump strength"), old.bump_strength, new.bump_strength);
        self.value(at("wrapping"), old.wrap, new.wrap);
        self.picture(&at("bytes of its picture"), old.texture, new.texture);
        self.picture(&at("bytes of its glow picture"), old.emissive_texture, new.emissive_texture);
        self.picture(&at("bytes of its bump picture"), old.bump_texture, new.bump_texture);
    }

    fn picture(&mut self, label: &str, old: Option<usize>, new: Option<usize>) {
        let old = old.map_or(&[][..], |index| &self.old.textures[index].bytes);
        let new = new.map_or(&[][..], |index| &self.new.textures[index].bytes);
        self.list(label, old, new);
    }
}

fn material_of(scene: &Scene, index: Option<usize>) -> Material {
    match index {
        Some(index) => scene.materials[index].clone(),
        None => Material::default(),
    }
}
