//! The nodes and the animation of one of Anim8or's scenes.
//!
//! An element is a node that moves, with a child for what it shows. So its scale and visibility do
//! not reach the elements under it.

use std::ops::Range;
use std::rc::Rc;

use glam::{FloatExt, Mat4, Vec2, Vec3};
use rustc_hash::FxHashMap;

use super::animation::{Clip, Motion};
use super::builder::Builder;
use super::controllers::{self, Controllers, FloatTrack};
use super::figures::Pose;
use super::losses::Losses;
use super::materials::colour;
use super::placement::Hierarchy;
use super::selection::id;
use super::site::Site;
use super::tracks;
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::{self, Aim, Element, Environment, Key, Role};
use crate::scene::{Camera, Content, Fog, Light, LightKind, Node};
use crate::{Result, WarningKind};

/// The specification's background for a scene that gives none.
const BACKGROUND: [u8; 3] = [102, 102, 153];

impl<'a> Builder<'a> {
    pub(super) fn add_scene(&mut self, stored: &'a project::Scene, root: usize) -> Result<()> {
        if !self.scene.nodes[root].hidden {
            self.set_surroundings(stored);
        }
        let hierarchy = Rc::new(Hierarchy::of(stored));
        let mut clip = Clip::new(&stored.name, stored.frames);
        let mut nodes = Vec::new();
        for (number, member) in hierarchy.members.iter().enumerate() {
            let parent = member.parent.map_or(root, |parent| nodes[parent]);
            let node = self.add_mover(&hierarchy, number, parent, &mut clip)?;
            nodes.push(node);
            self.add_shown(stored, member.element, node, &mut clip)
                .map_err(|error| error.field(format_args!("'{}'", member.element.name)))?;
        }
        if !clip.is_empty() {
            self.clips.push(clip);
        }
        Ok(())
    }

    fn set_surroundings(&mut self, stored: &project::Scene) {
        self.scene.background = Some(colour(stored.background.unwrap_or(BACKGROUND)));
        self.scene.fog = stored.fog.and_then(fog);
        let is_radial = self.scene.fog.is_some() && stored.fog.is_some_and(|fog| fog.radial);
        self.losses.setting("radial fog setting", is_radial);
        self.losses.setting("ground grid", stored.ground_grid == Some(true));
        let elements = stored.all_elements();
        let is_light = |element: &Element| matches!(element.role, Role::Light(_));
        let has_shadows = elements.iter().any(|element| is_light(element) && element.cast_shadow);
        for element in elements {
            let is_model = matches!(element.role, Role::Object(_) | Role::Figure(_));
            let refuses_shadows = has_shadows && is_model && !element.receive_shadows;
            self.losses.setting("no-shadows-received setting", refuses_shadows);
        }
        if stored.image.as_ref().is_some_and(|path| !path.is_empty()) {
            self.losses.note(WarningKind::Lighting, "background picture", "left out");
        }
    }

    /// Adds the node that has an element's position and orientation.
    fn add_mover(
        &mut self,
        hierarchy: &Rc<Hierarchy<'a>>,
        number: usize,
        parent: usize,
        clip: &mut Clip<'a>,
    ) -> Result<usize> {
        let (member, cost) = (&hierarchy.members[number], hierarchy.cost(number));
        self.budget.spend_keys(cost)?;
        let wants_target = matches!(member.element.aim, Aim::FacesTarget | Aim::OrientTarget);
        if wants_target && member.target.is_none() {
            let fate = "not aimed, since its target is not in the scene";
            self.losses.note(WarningKind::Blemish, "element", fate);
        }
        let at = Mat4::from_rotation_translation(
            hierarchy.orientation(number, 0.0),
            member.position(0.0),
        );
        let node =
            self.add_node(Node::new(&member.element.name, Content::Empty).at(at).under(parent))?;
        if let Some(last) = member.path.last() {
            let hierarchy = hierarchy.clone();
            let motion = Motion::Translation(Box::new(move |frame| {
                hierarchy.members[number].position(frame)
            }));
            clip.add(node, last.frame, motion, 1, &mut self.budget)?;
        }
        if let Some(end) = hierarchy.end_of_turning(number) {
            let hierarchy = hierarchy.clone();
            let motion =
                Motion::Rotation(Box::new(move |frame| hierarchy.orientation(number, frame)));
            clip.add(node, end, motion, cost, &mut self.budget)?;
        }
        Ok(node)
    }

    /// Adds what an element shows, and animates that.
    fn add_shown(
        &mut self,
        stored: &project::Scene,
        element: &'a Element,
        parent: usize,
        clip: &mut Clip<'a>,
    ) -> Result<()> {
        let controllers = Controllers::of(element, &mut self.losses);
        let Some(mut node) = self.shown_node(stored, element, &controllers) else { return Ok(()) };
        node.hidden = !controllers.is_visible.unwrap_or(element.visible);
        let first = self.add_node(node.under(parent))?;
        self.add_model(element, &controllers, first, clip)?;

        // The nodes since `first` are all that this element shows.
        let shown = first..self.scene.nodes.len();
        for node in &mut self.scene.nodes[shown.clone()] {
            let can_cast = !matches!(node.content, Content::Empty | Content::Camera(_));
            node.shadowless = can_cast && !element.cast_shadow;
        }
        self.drive_morphs(shown, &controllers, clip)
    }

    /// The camera, the light, or the node that will hold the object or figure.
    fn shown_node(
        &mut self,
        stored: &project::Scene,
        element: &Element,
        controllers: &Controllers<'_>,
    ) -> Option<Node> {
        let content = match &element.role {
            Role::Camera { field_of_view, .. } => {
                let degrees = controllers.field_of_view.unwrap_or(*field_of_view);
                let camera = camera(degrees, stored, &self.project.environment);
                Content::Camera(Camera { active: controllers.is_active == Some(true), ..camera })
            }
            Role::Light(lamp) => {
                note_light_losses(lamp, element.cast_shadow, &mut self.losses);
                Content::Light(light(lamp, controllers.colour.unwrap_or(lamp.colour)))
            }
            Role::Object(name) | Role::Figure(name) => {
                let scale = tracks::curve(controllers.scale, 0.0).unwrap_or(element.scale);
                return Some(
                    Node::new(name, Content::Empty).at(Mat4::from_scale(Vec3::splat(scale))),
                );
            }
            Role::Null => return None,
        };
        Some(Node::new(&element.name, content).at(Mat4::from_quat(assumptions::ABOUT_FACE)))
    }

    /// Adds the object or figure of `element`, if it has one, under `node`.
    fn add_model(
        &mut self,
        element: &'a Element,
        controllers: &Controllers<'a>,
        node: usize,
        clip: &mut Clip<'a>,
    ) -> Result<()> {
        let (Role::Object(name) | Role::Figure(name)) = &element.role else { return Ok(()) };
        let scale = controllers.scale;
        if let Some(last) = scale.last() {
            let at = move |frame| Vec3::splat(tracks::curve(scale, frame).unwrap_or(1.0));
            clip.add(node, last.frame, Motion::Scale(Box::new(at)), 1, &mut self.budget)?;
        }
        if controllers.may_morph_at_first_frame() {
            self.morphed_element = Some(id(element));
        }
        if let Role::Object(_) = element.role {
            if let Some(&object) = self.catalogue.objects.get(&**name) {
                self.add_components(&object.components, &Site::new(node, id(object)))?;
            }
        } else if let Some(&figure) = self.catalogue.figures.get(&**name) {
            let rig = self.add_figure(figure, node)?;
            let mut pose = Pose::default();
            for (axis, track) in &controllers.joints {
                pose.set(track.name, *axis, track.keys);
            }
            self.turn_bones(&rig, &pose, &element.sequences, clip)?;
        }
        self.morphed_element = None;
        Ok(())
    }

    /// Gives the morph targets of the meshes in `nodes` the controllers that have their names.
    fn drive_morphs(
        &mut self,
        nodes: Range<usize>,
        controllers: &Controllers<'a>,
        clip: &mut Clip<'a>,
    ) -> Result<()> {
        let candidates: &[FloatTrack<'a>] = &controllers.others;
        if candidates.is_empty() {
            return Ok(());
        }
        let mut by_target = FxHashMap::default();
        for (number, track) in candidates.iter().enumerate() {
            for target in assumptions::morph_names(track.name) {
                by_target.insert(target, number);
            }
        }
        let mut is_used = vec![false; candidates.len()];
        for node in nodes {
            let Content::Mesh(mesh) = self.scene.nodes[node].content else { continue };
            let morphs = self.recipes[mesh].morphs();
            self.budget.spend_keys(morphs.len())?;
            self.budget.spend_names(morphs.iter().map(|morph| &morph.target))?;
            let mut morph_keys: Vec<&[Key<f32>]> = vec![&[]; morphs.len()];
            for (keys, morph) in morph_keys.iter_mut().zip(morphs) {
                if let Some(&number) = by_target.get(&*morph.target) {
                    is_used[number] = true;
                    *keys = candidates[number].keys;
                }
            }
            let ends = morph_keys.iter().filter_map(|keys| keys.last()).map(|key| key.frame);
            let Some(end) = ends.max() else { continue };
            let at = move |frame| weights_at(&morph_keys, frame);
            // Unless they are all 0, the mesh is this element's own copy.
            let first_weights = at(0.0);
            if first_weights.iter().any(|&weight| weight != 0.0) {
                self.recipes[mesh].morph_weights = first_weights;
            }
            let motion = Motion::MorphWeights(Box::new(at));
            clip.add(node, end, motion, morphs.len(), &mut self.budget)?;
        }
        for (track, is_used) in candidates.iter().zip(is_used) {
            if !is_used {
                controllers::lose(track.name, &mut self.losses);
            }
        }
        Ok(())
    }
}

fn weights_at(morph_keys: &[&[Key<f32>]], frame: f32) -> Vec<f32> {
    morph_keys.iter().map(|keys| tracks::curve(keys, frame).unwrap_or(0.0)).collect()
}

/// Anim8or's field of view is from side to side, and its clipping planes belong to the scene.
fn camera(degrees: f32, scene: &project::Scene, environment: &Environment) -> Camera {
    let size = environment.film_size.map(|size| size.map(|pixels| pixels as f32));
    let aspect = size.or(environment.film_ratio).map(|[width, height]| width / height);
    let aspect = aspect.filter(|aspect| aspect.is_normal() && *aspect > 0.0);
    let edge = Vec2::from_angle(degrees.clamp(0.01, 179.0).to_radians() / 2.0);
    let top = Vec2::new(edge.x, edge.y / aspect.unwrap_or(assumptions::ASPECT));
    let near = scene.z_near.filter(|&near| near > 0.0);
    let far = scene.z_far.filter(|&far| far > near.unwrap_or(0.0));
    Camera { aspect, near, far, ..Camera::new(2.0 * top.to_angle()) }
}

/// `colour` is the light's at frame 0, and may be brighter than white.
fn light(stored: &project::Light, colour: Vec3) -> Light {
    let outer = stored.out_angle.unwrap_or(assumptions::SPOT_ANGLE).clamp(0.0, 90.0);
    let inner = stored.in_angle.unwrap_or(0.0).clamp(0.0, outer);
    let kind = match stored.kind {
        project::LightKind::Infinite => LightKind::Directional,
        project::LightKind::Local => LightKind::Point,
        project::LightKind::Spotlight => {
            LightKind::Spot { inner: inner.to_radians(), outer: outer.to_radians() }
        }
    };
    let intensity = colour.max_element().max(1.0);
    let radius = stored.out_radius.filter(|&radius| radius > 0.0);
    let range = if kind == LightKind::Directional { None } else { radius };
    Light { kind, colour: colour.max(Vec3::ZERO) / intensity, intensity, range }
}

fn note_light_losses(stored: &project::Light, casts_shadow: bool, losses: &mut Losses) {
    let fades = stored.kind != project::LightKind::Infinite;
    losses.setting("inner radius setting", fades && stored.in_radius.is_some_and(|r| r > 0.0));
    let is_partial = stored.percent_shadow.is_some_and(|percent| percent < 100.0);
    losses.setting("partial shadow", casts_shadow && is_partial);
    // Either method of making shadows gives the same hard outline. Only ray tracing can soften it.
    losses.setting("soft shadow", casts_shadow && stored.soft && stored.ray_trace_shadow);
}

fn fog(stored: project::Fog) -> Option<Fog> {
    if stored.percent <= 0.0 {
        return None;
    }
    let start = stored.start.max(0.0);
    // Anim8or's fog thickens evenly, so it has two thirds of its strength two thirds of the way.
    let distance = FloatExt::lerp(start, stored.end.max(start), 2.0 / 3.0);
    let strength = stored.percent.min(100.0) / 100.0;
    Some(Fog { start, strength, ..Fog::new(colour(stored.colour), distance) })
}
