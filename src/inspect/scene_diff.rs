//! Differences between two scenes, for inputs that share no document.

use std::fmt::Debug;

use super::Differences;
use crate::scene::{Content, Material, Mesh, Placed, Scene};

/// Pairs objects, lights and cameras in order, and compares them where they stand in the scene.
pub(super) fn diff_scenes(old: &Scene, new: &Scene) -> Differences {
    let mut report = Report { old, new, differences: Differences::default() };
    let is_light = |content: &Content| matches!(content, Content::Light(_));
    let is_camera = |content: &Content| matches!(content, Content::Camera(_));
    report.nodes("object", &|content| {
        !is_light(content) && !is_camera(content) && *content != Content::Empty
    });
    report.nodes("light", &is_light);
    report.nodes("camera", &is_camera);
    report.value(&|| "background".to_owned(), old.background, new.background);
    report.value(&|| "fog".to_owned(), old.fog, new.fog);
    report.whole("skins", &old.skins, &new.skins);
    report.value(&|| "animations".to_owned(), old.animations.len(), new.animations.len());
    for (a, b) in old.animations.iter().zip(&new.animations) {
        report.value(&|| format!("animation '{}', name", a.name), &a.name, &b.name);
        report.whole(&format!("animation '{}', channels", a.name), &a.channels, &b.channels);
    }
    report.differences
}

struct Report<'a> {
    old: &'a Scene,
    new: &'a Scene,
    differences: Differences,
}

impl Report<'_> {
    /// Notes a difference, and says whether the two are equal.
    fn value<T: PartialEq + Debug>(&mut self, label: &dyn Fn() -> String, old: T, new: T) -> bool {
        if old != new {
            self.differences.push(|| format!("{}: {old:?} -> {new:?}", label()));
        }
        old == new
    }

    /// Notes that lists differ whose items are too large to show.
    fn whole<T: PartialEq>(&mut self, label: &str, old: &[T], new: &[T]) {
        if self.value(&|| format!("{label}, count"), old.len(), new.len()) && old != new {
            self.differences.push(|| format!("{label}: changed"));
        }
    }

    fn nodes(&mut self, noun: &str, is_wanted: &dyn Fn(&Content) -> bool) {
        let [old, new] = [self.old, self.new].map(|scene| {
            scene
                .placed()
                .into_iter()
                .filter(|placed| is_wanted(&placed.node.content))
                .collect::<Vec<_>>()
        });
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
        self.value(&|| format!("{label}, name"), &old.node.name, &new.node.name);
        self.value(&|| format!("{label}, hidden"), old.hidden, new.hidden);
        self.value(&|| format!("{label}, shadowless"), old.node.shadowless, new.node.shadowless);
        if let (Some(a), Some(b)) = (self.old.world_mesh(old), self.new.world_mesh(new)) {
            return self.mesh(label, &a, &b);
        }
        let position = |placed: &Placed<'_>| placed.world.w_axis.truncate().to_array();
        let direction = |placed: &Placed<'_>| (-placed.world.z_axis).truncate().to_array();
        self.value(&|| format!("{label}, position"), position(old), position(new));
        self.value(&|| format!("{label}, direction"), direction(old), direction(new));
        self.value(&|| label.to_owned(), &old.node.content, &new.node.content);
    }

    fn mesh(&mut self, label: &str, old: &Mesh, new: &Mesh) {
        self.whole(&format!("{label}, morphs"), &old.morphs, &new.morphs);
        self.whole(&format!("{label}, skin weights"), &old.influences, &new.influences);
        if self.value(&|| format!("{label}, points"), old.positions.len(), new.positions.len()) {
            for (number, (a, b)) in old.positions.iter().zip(&new.positions).enumerate() {
                self.value(&|| format!("{label}, point {number}"), a.to_array(), b.to_array());
            }
        }
        if !self.value(&|| format!("{label}, faces"), old.faces().len(), new.faces().len()) {
            return;
        }
        let mut compared = rustc_hash::FxHashSet::default();
        for (number, (a, b)) in old.faces().zip(new.faces()).enumerate() {
            if self.value(&|| format!("{label}, face {number}"), a.points, b.points) {
                for ((here, point), (there, _)) in a.corners().zip(b.corners()) {
                    let at =
                        |what: &str| format!("{label}, face {number}, {what} at point {point}");
                    self.value(
                        &|| at("normal"),
                        old.normals.at(here, point),
                        new.normals.at(there, point),
                    );
                    self.value(&|| at("UV"), old.uvs.at(here, point), new.uvs.at(there, point));
                    self.value(
                        &|| at("colour"),
                        old.colours.at(here, point),
                        new.colours.at(there, point),
                    );
                }
            }
            if compared.insert((a.material, b.material)) {
                let of = |scene: &Scene, index: Option<usize>| {
                    index.map(|at| scene.materials[at].clone()).unwrap_or_default()
                };
                self.material(label, &of(self.old, a.material), &of(self.new, b.material));
            }
        }
    }

    fn material(&mut self, label: &str, old: &Material, new: &Material) {
        let at = |field: &str| format!("{label}, material '{}', {field}", old.name);
        self.value(&|| at("name"), &old.name, &new.name);
        self.value(&|| at("colour"), old.colour.to_array(), new.colour.to_array());
        self.value(&|| at("specular"), old.specular.to_array(), new.specular.to_array());
        self.value(&|| at("emissive"), old.emissive.to_array(), new.emissive.to_array());
        self.value(&|| at("opacity"), old.opacity, new.opacity);
        self.value(&|| at("shininess"), old.shininess, new.shininess);
        self.value(&|| at("ambient"), old.ambient.to_array(), new.ambient.to_array());
        self.value(&|| at("reflection"), old.reflection, new.reflection);
        self.value(&|| at("refraction"), old.refraction, new.refraction);
        self.value(&|| at("double-sided"), old.double_sided, new.double_sided);
        self.value(&|| at("unlit"), old.unlit, new.unlit);
        self.value(&|| at("alpha"), old.alpha, new.alpha);
        self.value(&|| at("bump strength"), old.bump_strength, new.bump_strength);
        self.value(&|| at("wrapping"), old.wrap, new.wrap);
        self.picture(&at("bytes of its picture"), old.texture, new.texture);
        self.picture(&at("bytes of its glow picture"), old.emissive_texture, new.emissive_texture);
        self.picture(&at("bytes of its bump picture"), old.bump_texture, new.bump_texture);
    }

    fn picture(&mut self, label: &str, old: Option<usize>, new: Option<usize>) {
        let old = old.map_or(&[][..], |index| &self.old.textures[index].bytes);
        let new = new.map_or(&[][..], |index| &self.new.textures[index].bytes);
        self.whole(label, old, new);
    }
}
