//! The nodes and the animation of one of Anim8or's scenes.
//!
//! An element is a node that moves, with a child for what it shows. So its scale and visibility do
//! not reach the elements under it.

use std::ops::Range;
use std::rc::Rc;

use glam::{FloatExt, Mat4, Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::animation::{Clip, Motion};
use super::components::Site;
use super::figures::{Pose, Rig};
use super::materials::colour;
use super::placement::Cast;
use super::{Builder, id, tracks};
use crate::Result;
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::{self, Axis, Element, Environment, Key, Role, Track};
use crate::scene::{Camera, Content, Fog, Light, LightKind, Node};

impl<'a> Builder<'a> {
    pub(super) fn add_stage(&mut self, stage: &'a project::Scene, root: usize) -> Result<()> {
        if !self.scene.nodes[root].hidden {
            self.set_surroundings(stage);
        }
        let cast = Rc::new(Cast::of(stage));
        let mut clip = Clip::new(&stage.name, stage.frames);
        let mut nodes = Vec::new();
        for (number, member) in cast.0.iter().enumerate() {
            let parent = member.parent.map_or(root, |parent| nodes[parent]);
            let node = self.add_mover(&cast, number, parent, &mut clip)?;
            nodes.push(node);
            let named =
                |error: crate::Error| error.field(format_args!("'{}'", member.element.name));
            self.add_shown(member.element, node, &mut clip).map_err(named)?;
        }
        if !clip.is_empty() {
            self.clips.push(clip);
        }
        Ok(())
    }

    fn set_surroundings(&mut self, stage: &project::Scene) {
        self.scene.background = stage.background.map(colour);
        self.scene.fog = stage
            .fog
            .filter(|fog| fog.percent > 0.0)
            .map(|fog| Fog::new(colour(fog.colour), FloatExt::lerp(fog.start, fog.end, 2.0 / 3.0)));
        if stage.image.as_ref().is_some_and(|path| !path.is_empty()) {
            self.losses.note("background picture", "left out");
        }
    }

    fn add_mover(
        &mut self,
        cast: &Rc<Cast<'a>>,
        number: usize,
        parent: usize,
        clip: &mut Clip<'a>,
    ) -> Result<usize> {
        let (member, cost) = (&cast.0[number], cast.cost(number));
        self.budget.spend_keys(cost)?;
        let at =
            Mat4::from_rotation_translation(cast.orientation(number, 0.0), member.position(0.0));
        let node =
            self.add_node(Node::new(&member.element.name, Content::Empty).at(at).under(parent))?;
        if let Some(last) = member.path.last() {
            let cast = cast.clone();
            let motion = Motion::Translation(Box::new(move |frame| cast.0[number].position(frame)));
            clip.add(node, last.frame, motion, 1, &mut self.budget)?;
        }
        if let Some(end) = cast.end_of_turning(number) {
            let cast = cast.clone();
            let motion = Motion::Rotation(Box::new(move |frame| cast.orientation(number, frame)));
            clip.add(node, end, motion, cost, &mut self.budget)?;
        }
        Ok(node)
    }

    fn add_shown(
        &mut self,
        element: &'a Element,
        parent: usize,
        clip: &mut Clip<'a>,
    ) -> Result<()> {
        let optic = |content| {
            Node::new(&element.name, content).at(Mat4::from_quat(assumptions::ABOUT_FACE))
        };
        let node = match &element.role {
            Role::Camera { field_of_view, .. } => {
                optic(Content::Camera(camera(*field_of_view, &self.project.environment)))
            }
            Role::Light(stored) => optic(Content::Light(light(stored))),
            Role::Object(name) | Role::Figure(name) => {
                Node::new(name, Content::Empty).at(Mat4::from_scale(Vec3::splat(element.scale)))
            }
            Role::Null => return Ok(()),
        };
        let node = self.add_node(Node { hidden: !element.visible, ..node.under(parent) })?;
        let mut rig = None;
        if let Role::Object(name) = &element.role
            && let Some(&object) = self.catalogue.objects.get(&**name)
        {
            self.add_components(&object.components, &Site::new(node, id(object)))?;
        } else if let Role::Figure(name) = &element.role
            && let Some(&figure) = self.catalogue.figures.get(&**name)
        {
            rig = Some(self.add_figure(figure, node)?);
        }
        self.add_controllers(element, node, rig, clip)
    }

    /// Animates what an element shows, which is `node` and all nodes since.
    fn add_controllers(
        &mut self,
        element: &'a Element,
        node: usize,
        rig: Option<Rig<'a>>,
        clip: &mut Clip<'a>,
    ) -> Result<()> {
        let (mut pose, mut scale, mut others) = (Pose::default(), &[][..], Vec::new());
        for controller in element.controllers.iter().filter(|one| one.track.end().is_some()) {
            match (&*controller.name, &controller.track, joint_axis(&controller.name)) {
                ("position", Track::Point(_), _) | ("orientation", Track::Quaternion(_), _) => {}
                ("scale", Track::Float(keys), _) => scale = keys,
                (_, Track::Float(keys), Some((bone, axis))) => pose.set(bone, axis, keys),
                (name, Track::Float(keys), _) => others.push((name, &keys[..])),
                (name, ..) => self.lose_controller(name),
            }
        }
        if let (Some(last), Role::Object(_) | Role::Figure(_)) = (scale.last(), &element.role) {
            let at = move |frame| Vec3::splat(tracks::curve(scale, frame).unwrap_or(1.0));
            self.scene.nodes[node].transform = Mat4::from_scale(at(0.0));
            clip.add(node, last.frame, Motion::Scale(Box::new(at)), 1, &mut self.budget)?;
        }
        if let Some(rig) = rig {
            self.turn_bones(&rig, &pose, &element.sequences, clip)?;
        }
        if others.is_empty() {
            return Ok(());
        }
        self.drive_morphs(node..self.scene.nodes.len(), &others, clip)
    }

    fn drive_morphs(
        &mut self,
        nodes: Range<usize>,
        controllers: &[(&'a str, &'a [Key<f32>])],
        clip: &mut Clip<'a>,
    ) -> Result<()> {
        let mut by_target = FxHashMap::default();
        for (number, (name, _)) in controllers.iter().enumerate() {
            by_target.extend(assumptions::morph_names(name).map(|target| (target, number)));
        }
        let mut is_used = vec![false; controllers.len()];
        for node in nodes {
            let Content::Mesh(mesh) = self.scene.nodes[node].content else { continue };
            let morphs = self.recipes[mesh].morphs();
            self.budget.spend_keys(morphs.len())?;
            let keys = |morph: &project::MorphOffsets| {
                let Some(&number) = by_target.get(&*morph.target) else { return &[][..] };
                is_used[number] = true;
                controllers[number].1
            };
            let all: Vec<_> = morphs.iter().map(keys).collect();
            if let Some(end) = all.iter().filter_map(|keys| Some(keys.last()?.frame)).max() {
                let at = move |frame| {
                    all.iter().map(|k| tracks::curve(k, frame).unwrap_or(0.0)).collect()
                };
                clip.add(
                    node,
                    end,
                    Motion::MorphWeights(Box::new(at)),
                    morphs.len(),
                    &mut self.budget,
                )?;
            }
        }
        let unused = controllers.iter().zip(is_used).filter(|(_, is_used)| !is_used);
        unused.for_each(|((name, _), _)| self.lose_controller(name));
        Ok(())
    }

    fn lose_controller(&mut self, name: &str) {
        self.losses.note("controller", format!("left out, since '{name}' cannot be animated"));
    }
}

/// The bone and the axis in a name such as `joint.knee-X`.
fn joint_axis(controller: &str) -> Option<(&str, Axis)> {
    let (bone, axis) = controller.strip_prefix("joint.")?.rsplit_once('-')?;
    Some((bone, Axis::named(axis)?))
}

/// Anim8or's field of view is from side to side.
fn camera(degrees: f32, environment: &Environment) -> Camera {
    let size = environment.film_size.map(|size| size.map(|pixels| pixels as f32));
    let aspect = size.or(environment.film_ratio).map(|[width, height]| width / height);
    let aspect = aspect.filter(|aspect| aspect.is_normal() && *aspect > 0.0);
    let edge = Vec2::from_angle(degrees.clamp(0.01, 179.0).to_radians() / 2.0);
    let top = Vec2::new(edge.x, edge.y / aspect.unwrap_or(assumptions::ASPECT));
    Camera { aspect, ..Camera::new(2.0 * top.to_angle()) }
}

fn light(stored: &project::Light) -> Light {
    let outer = stored.out_angle.unwrap_or(assumptions::SPOT_ANGLE).clamp(0.0, 90.0);
    let inner = stored.in_angle.unwrap_or(0.0).clamp(0.0, outer);
    let kind = match stored.kind {
        project::LightKind::Infinite => LightKind::Directional,
        project::LightKind::Local => LightKind::Point,
        project::LightKind::Spotlight => {
            LightKind::Spot { inner: inner.to_radians(), outer: outer.to_radians() }
        }
    };
    let intensity = stored.colour.max_element().max(1.0);
    let range = stored.out_radius.filter(|&radius| radius > 0.0 && kind != LightKind::Directional);
    Light { kind, colour: stored.colour.max(Vec3::ZERO) / intensity, intensity, range }
}
