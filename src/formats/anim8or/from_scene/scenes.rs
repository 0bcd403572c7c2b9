//! Writing scenes, which show the objects and figures together with the cameras and lights.
//!
//! Each animation that moves more than the bones of one figure gets a scene of its own. No element
//! stands under another: each has its own path through the scene.

use glam::{Quat, Vec2};

use super::clips::{
    Changes, Clip, Pose, Recording, Subject, write_controller, write_rotations, write_track,
};
use super::materials::levels;
use super::parts::{Holder, Object, Parts};
use super::printer::Printer;
use super::skeleton::Skeletons;
use super::tree::{Rigid, Tree};
use crate::formats::anim8or::assumptions;
use crate::scene::{Camera, Content, Light, LightKind, Scene};
use crate::text::{UniqueNames, name_or};
use crate::{WarningKind, Warnings};

/// The height of the film, in pixels.
const FILM_HEIGHT: u32 = 720;

pub(super) struct SceneWriter<'a> {
    tree: &'a Tree<'a>,
    skeletons: &'a Skeletons,
    parts: &'a Parts,
    elements: Vec<Element<'a>>,
    cameras: Vec<&'a Camera>,
    /// In pixels, if a camera has proportions of its own.
    film_width: Option<u32>,
}

struct Element<'a> {
    name: String,
    shows: Shows<'a>,
    /// What it follows, unless it never moves.
    subject: Option<Subject>,
    /// Where that is at rest.
    place: Rigid,
    hidden: bool,
    casts_shadow: bool,
}

#[derive(Clone, Copy)]
enum Shows<'a> {
    Object(&'a Object),
    Figure(usize),
    /// The camera or light of this node.
    Optic(usize),
}

impl<'a> SceneWriter<'a> {
    pub(super) fn new(tree: &'a Tree<'a>, skeletons: &'a Skeletons, parts: &'a Parts) -> Self {
        let mut names = UniqueNames::default();
        let (mut elements, mut cameras) = (Vec::new(), Vec::new());
        for object in &parts.objects {
            let Holder::Element(followed) = object.holder else { continue };
            elements.push(Element {
                name: names.claim(&object.name),
                shows: Shows::Object(object),
                subject: followed.map(Subject::Node),
                place: object.place,
                hidden: object.hidden,
                casts_shadow: object.casts_shadow,
            });
        }
        for (number, (figure, body)) in skeletons.figures.iter().zip(&parts.bodies).enumerate() {
            elements.push(Element {
                name: names.claim(&figure.name),
                shows: Shows::Figure(number),
                subject: Some(Subject::Figure(number)),
                place: figure.place,
                hidden: body.hidden && !body.objects.is_empty(),
                casts_shadow: body.casts_shadow,
            });
        }
        for (index, node) in tree.scene.nodes.iter().enumerate() {
            let (kind, casts_shadow) = match &node.content {
                Content::Camera(camera) => {
                    cameras.push(camera);
                    ("camera", false)
                }
                Content::Light(_) => ("light", !node.shadowless),
                _ => continue,
            };
            elements.push(Element {
                name: names.claim(name_or(&node.name, kind)),
                shows: Shows::Optic(index),
                subject: Some(Subject::Node(index)),
                place: Rigid::of(tree.placed[index].world),
                hidden: tree.placed[index].hidden,
                casts_shadow,
            });
        }
        let aspect = cameras.iter().find_map(|camera| camera.aspect);
        let film_width =
            aspect.map(|aspect| (aspect.clamp(0.1, 10.0) * FILM_HEIGHT as f32).round() as u32);
        Self { tree, skeletons, parts, elements, cameras, film_width }
    }

    pub(super) fn write_environment(&self, recording: &Recording, out: &mut Printer) {
        if recording.clips.is_empty() && self.film_width.is_none() {
            return;
        }
        out.chunk("environment", |out| {
            if !recording.clips.is_empty() {
                out.leaf("framerate", recording.rate);
                out.flag("limitplayback");
            }
            if let Some(width) = self.film_width {
                out.chunk("film", |out| out.leaf("size", [width, FILM_HEIGHT]));
            }
        });
    }

    pub(super) fn write_scenes(
        &self,
        recording: &Recording,
        out: &mut Printer,
        warnings: &mut Warnings,
    ) {
        for clip in recording.clips.iter().filter(|clip| clip.needs_scene()) {
            self.write_scene(Some(clip), out);
        }
        if !recording.clips.iter().any(Clip::needs_scene) && self.needs_still_scene() {
            self.write_scene(None, out);
        }
        let parallel = self.cameras.iter().filter(|camera| camera.orthographic_height.is_some());
        let fate = "written with perspective";
        warnings.warn_of(WarningKind::Camera, parallel.count(), "orthographic camera", fate);
        if let Some((_, main)) = self.tree.scene.main_camera() {
            let others = self.cameras.iter().filter(|c| (c.near, c.far) != (main.near, main.far));
            let fate = "given the main camera's clipping planes, since a scene has only one pair";
            warnings.warn_of(WarningKind::Camera, others.count(), "camera", fate);
        }
    }

    /// One model that stands at the origin is complete without a scene.
    fn needs_still_scene(&self) -> bool {
        let scene = self.tree.scene;
        let is_plain = |element: &Element<'_>| {
            let is_model = !matches!(element.shows, Shows::Optic(_));
            is_model && !element.hidden && element.place == Rigid::default()
        };
        self.elements.len() > 1
            || !self.elements.iter().all(is_plain)
            || !self.parts.driven_morphs.is_empty()
            || scene.background.is_some()
            || scene.fog.is_some()
    }

    fn write_scene(&self, clip: Option<&Clip>, out: &mut Printer) {
        out.chunk("scene", |out| {
            out.put(clip.map_or("scene01", |clip| &clip.name));
            out.leaf("frames", clip.map_or(1, |clip| clip.frames));
            out.leaf("groundgrid", 0_u32);
            write_surroundings(self.tree.scene, out);
            for element in &self.elements {
                self.write_element(element, clip, out);
            }
        });
    }

    fn write_element(&self, element: &Element<'_>, clip: Option<&Clip>, out: &mut Printer) {
        match element.shows {
            Shows::Object(object) => out.chunk("objectelement", |out| {
                out.put([&*element.name, &object.name]);
                self.write_placement(element, clip, out);
                self.write_morphs(object, clip, out);
            }),
            Shows::Figure(figure) => out.chunk("figureelement", |out| {
                out.put([&*element.name, &self.skeletons.figures[figure].name]);
                self.write_placement(element, clip, out);
                if let Some(sequence) = clip.and_then(|clip| clip.sequences.get(&figure)) {
                    out.leaf("namedsequence", (&*sequence.name, 0_u32));
                }
                for &object in &self.parts.bodies[figure].objects {
                    self.write_morphs(&self.parts.objects[object], clip, out);
                }
            }),
            Shows::Optic(node) => match &self.tree.scene.nodes[node].content {
                Content::Camera(camera) => out.chunk("camera", |out| {
                    out.put(&*element.name);
                    self.write_placement(element, clip, out);
                    self.write_camera(camera, out);
                }),
                Content::Light(light) => out.chunk("light", |out| {
                    out.put(&*element.name);
                    self.write_placement(element, clip, out);
                    write_light(light, out);
                }),
                _ => {}
            },
        }
    }

    fn write_camera(&self, camera: &Camera, out: &mut Printer) {
        let of_film = self.film_width.map(|width| width as f32 / FILM_HEIGHT as f32);
        let aspect = of_film.unwrap_or(assumptions::ASPECT);
        // Anim8or's field of view is from side to side.
        let top = Vec2::from_angle(camera.field_of_view / 2.0);
        out.leaf("fov", 2.0 * Vec2::new(top.x, top.y * aspect).to_angle().to_degrees());
        if camera.active {
            write_controller("active", out, |out| {
                out.chunk("track", |out| out.leaf("booleankey", ([0_u32, 1], "T")));
            });
        }
    }

    /// Writes what all elements have: a place, visibility, shadows, and the path that they take.
    fn write_placement(&self, element: &Element<'_>, clip: Option<&Clip>, out: &mut Printer) {
        let is_optic = matches!(element.shows, Shows::Optic(_));
        let facing = if is_optic { assumptions::ABOUT_FACE } else { Quat::IDENTITY };
        out.leaf("loc", element.place.position);
        out.leaf("orientation", element.place.rotation * facing);
        out.leaf("roll", 1_u32);
        if element.hidden {
            out.leaf("visibility", 0_u32);
        }
        if element.casts_shadow {
            out.flag("castshadow");
        }
        if !is_optic {
            out.flag("receiveshadows");
        }
        if let (Some(clip), Some(subject)) = (clip, element.subject)
            && let Some(path) = clip.paths.get(&subject)
        {
            let slack = match subject {
                Subject::Figure(figure) => self.skeletons.figures[figure].slack(),
                Subject::Node(_) => 0.0,
            };
            write_path(path, &Changes::of(path, element.place, slack), facing, out);
        }
    }

    /// Writes a controller for each morph target that shows in this scene.
    fn write_morphs(&self, object: &Object, clip: Option<&Clip>, out: &mut Printer) {
        for &node in &object.morphing_nodes {
            let Content::Mesh(mesh) = self.tree.scene.nodes[node].content else { continue };
            let animated = clip.and_then(|clip| clip.morphs.get(&node));
            for (index, name) in self.parts.driven_morphs[&node].iter().enumerate() {
                let at_rest = [self.tree.scene.meshes[mesh].morphs[index].weight];
                let weights = animated.map_or(&at_rest[..], |tracks| &tracks[index]);
                if weights.iter().any(|&weight| weight != 0.0) {
                    let controller = format!("{}{name}", assumptions::MORPH_PREFIX);
                    write_controller(&controller, out, |out| write_track("floatkey", weights, out));
                }
            }
        }
    }
}

fn write_path(path: &[Pose], changes: &Changes, facing: Quat, out: &mut Printer) {
    if changes.position {
        let positions: Vec<_> = path.iter().map(|pose| pose.place.position).collect();
        write_controller("position", out, |out| write_track("pointkey", &positions, out));
    }
    if changes.rotation {
        let rotations = path.iter().map(|pose| pose.place.rotation * facing).collect();
        write_controller("orientation", out, |out| write_rotations(rotations, out));
    }
    if changes.scale {
        let scales: Vec<_> = path.iter().map(|pose| pose.scale).collect();
        write_controller("scale", out, |out| write_track("floatkey", &scales, out));
    }
}

fn write_light(light: &Light, out: &mut Printer) {
    out.leaf("color", light.colour * light.intensity);
    match light.kind {
        LightKind::Directional => out.flag("infinite"),
        LightKind::Point => out.flag("local"),
        LightKind::Spot { inner, outer } => {
            out.flag("spotlight");
            out.leaf("inangle", inner.to_degrees());
            out.leaf("outangle", outer.to_degrees());
        }
    }
    if let Some(range) = light.range {
        out.leaf("inradius", 0_u32);
        out.leaf("outradius", range);
    }
}

/// Writes what holds for a whole scene, which in Anim8or includes the clipping planes.
fn write_surroundings(scene: &Scene, out: &mut Printer) {
    if let Some(background) = scene.background {
        out.leaf("background", levels(background));
    }
    if let Some(fog) = scene.fog {
        out.chunk("fog", |out| {
            out.leaf("color", levels(fog.colour));
            out.leaf("fogstart", fog.start);
            // At `distance` it is two thirds of the way to its end.
            out.leaf("fogend", fog.start + (fog.distance - fog.start).max(0.0) * 1.5);
            if fog.strength < 1.0 {
                out.leaf("fogpercent", (fog.strength.max(0.0) * 100.0).round());
            }
        });
    }
    let Some((_, camera)) = scene.main_camera() else { return };
    if let Some(near) = camera.near {
        out.leaf("znear", near);
    }
    if let Some(far) = camera.far {
        out.leaf("zfar", far);
    }
}
