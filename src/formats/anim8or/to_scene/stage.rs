//! The nodes and the animation of one of Anim8or's scenes.
//!
//! Such a scene is called a stage here, to tell it from the scene that is being built.
//!
//! An element is a node that moves, with a child for what it shows. So its scale and visibility do
//! not reach the elements under it.

use std::ops::Range;
use std::rc::Rc;

use glam::{Mat4, Vec3};
use rustc_hash::FxHashMap;

use super::animation::{Clip, Motion};
use super::builder::Builder;
use super::controllers::{self, Controllers, FloatTrack};
use super::figures::Pose;
use super::identity::id;
use super::materials::colour;
use super::placement::Hierarchy;
use super::site::Site;
use super::{optics, tracks};
use crate::Result;
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::{self, Aim, Element, Key, Role};
use crate::scene::{Camera, Content, Node};

/// The specification's background for a scene that gives none.
const BACKGROUND: [u8; 3] = [102, 102, 153];

impl<'a> Builder<'a> {
    pub(super) fn add_stage(&mut self, stage: &'a project::Scene, root: usize) -> Result<()> {
        if !self.scene.nodes[root].hidden {
            self.set_surroundings(stage);
        }
        let hierarchy = Rc::new(Hierarchy::of(stage));
        let mut clip = Clip::new(&stage.name, stage.frames);
        let mut nodes = Vec::new();
        for (number, member) in hierarchy.members.iter().enumerate() {
            let parent = member.parent.map_or(root, |parent| nodes[parent]);
            let node = self.add_mover(&hierarchy, number, parent, &mut clip)?;
            nodes.push(node);
            self.add_shown(stage, member.element, node, &mut clip)
                .map_err(|error| error.field(format_args!("'{}'", member.element.name)))?;
        }
        if !clip.is_empty() {
            self.clips.push(clip);
        }
        Ok(())
    }

    fn set_surroundings(&mut self, stage: &project::Scene) {
        self.scene.background = Some(colour(stage.background.unwrap_or(BACKGROUND)));
        self.scene.fog = stage.fog.and_then(optics::fog);
        let is_radial = self.scene.fog.is_some() && stage.fog.is_some_and(|fog| fog.radial);
        self.losses.setting("radial fog setting", is_radial);
        self.losses.setting("ground grid", stage.ground_grid == Some(true));
        let elements = stage.all_elements();
        let is_light = |element: &Element| matches!(element.role, Role::Light(_));
        let has_shadows = elements.iter().any(|element| is_light(element) && element.cast_shadow);
        for element in elements {
            let is_model = matches!(element.role, Role::Object(_) | Role::Figure(_));
            let refuses_shadows = has_shadows && is_model && !element.receive_shadows;
            self.losses.setting("no-shadows-received setting", refuses_shadows);
        }
        if stage.image.as_ref().is_some_and(|path| !path.is_empty()) {
            self.losses.note("background picture", "left out");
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
            self.losses.note("element", "not aimed, since its target is not in the scene");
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
        stage: &project::Scene,
        element: &'a Element,
        parent: usize,
        clip: &mut Clip<'a>,
    ) -> Result<()> {
        let controllers = Controllers::of(element, &mut self.losses);
        let Some(mut node) = self.shown_node(stage, element, &controllers) else { return Ok(()) };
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
        stage: &project::Scene,
        element: &Element,
        controllers: &Controllers<'_>,
    ) -> Option<Node> {
        let content = match &element.role {
            Role::Camera { field_of_view, .. } => {
                let degrees = controllers.field_of_view.unwrap_or(*field_of_view);
                let camera = optics::camera(degrees, stage, &self.project.environment);
                Content::Camera(Camera { active: controllers.is_active == Some(true), ..camera })
            }
            Role::Light(stored) => {
                optics::note_light_losses(stored, element.cast_shadow, &mut self.losses);
                Content::Light(optics::light(stored, controllers.colour.unwrap_or(stored.colour)))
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
