//! From EB_MODEL straight to POV-Ray, whose features its fields are.

mod geometry;
mod objects;
mod pictures;
mod stage;
mod texture;

use std::collections::BTreeMap;

use super::assumptions::mirror;
use super::files::Model;
use super::to_scene;
use crate::files::{Output, Source};
use crate::formats::Options;
use crate::formats::pov_text::{Framing, PovText};
use crate::scene::{Camera, Content, Node, Scene, Vec3, find_name};
use crate::{Result, Warnings};

pub(super) fn write(
    model: &Model,
    source: &Source,
    options: &Options,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<()> {
    // The scene serves to measure the model. What it would lose is not lost here.
    let mut scene = to_scene::scene(model, options, &mut Warnings::new())?;
    scene.check()?;
    let names = scene.object_names();
    let picked = options.object.as_ref().map(|name| find_name(&names, name)).transpose()?;
    let picked = picked.map(|index| names[index].as_str());
    picked.map_or(Ok(()), |name| scene.select(name))?;
    let frame = Frame::of(scene, options);

    let pictures = pictures::Pictures::new(source, output);
    let mut export = Export { model, options, frame, pictures, doubts: BTreeMap::new() };
    let mut pov = PovText::new();
    stage::write(&mut pov, &mut export, picked.is_some())
        .map_err(|error| error.field("trailer"))?;
    objects::write(&mut pov, &mut export, picked, warnings)?;
    for (doubt, count) in export.doubts {
        warnings.tally(count, "place", format_args!("{doubt}; the file has a comment there"));
    }
    pov.finish().map(|text| output.set_main(text))
}

/// What every part of the export needs.
struct Export<'a> {
    model: &'a Model,
    options: &'a Options,
    frame: Frame,
    pictures: pictures::Pictures<'a>,
    doubts: BTreeMap<String, usize>,
}

impl Export<'_> {
    /// Tells the file, and later the user, of something that could not be written as it is.
    fn doubt(&mut self, pov: &mut PovText, doubt: impl Into<String>) {
        let doubt = doubt.into();
        pov.comment(&doubt);
        *self.doubts.entry(doubt).or_default() += 1;
    }
}

/// What [`Options::resize`] does to the model, and the box that it ends up in.
#[derive(Clone, Copy)]
struct Frame {
    scale: f32,
    shift: Vec3,
    framing: Framing,
}

impl Frame {
    fn of(mut scene: Scene, options: &Options) -> Self {
        // A camera at the origin with a focus of 1 shows how the resize moves and scales.
        let mut probe = Camera::new(1.0);
        probe.focus = Some(1.0);
        let index = scene.add_node(Node::new("", Content::Camera(probe)));
        if let Some(resize) = options.resize {
            resize.apply(&mut scene);
        }
        let node = &scene.nodes[index];
        let scale = if let Content::Camera(probe) = node.content { probe.focus } else { None };
        Self {
            scale: scale.unwrap_or(1.0),
            shift: mirror(node.transform.w_axis.truncate()),
            framing: Framing::of(&scene).mirrored(),
        }
    }

    fn point(self, point: Vec3) -> Vec3 {
        point * self.scale + self.shift
    }

    fn write(self, pov: &mut PovText) {
        transform(pov, Vec3::splat(self.scale), Vec3::ZERO, self.shift);
    }
}

/// Writes the steps that change anything.
fn transform(pov: &mut PovText, scale: Vec3, degrees: Vec3, translation: Vec3) {
    if scale != Vec3::ONE {
        // POV-Ray would take a zero for 1, and so make a flat object thick.
        let thin = scale.abs().max_element() * 1e-5;
        pov.vector("scale", scale.map(|factor| if factor == 0.0 { thin } else { factor }));
    }
    if degrees != Vec3::ZERO {
        pov.vector("rotate", degrees);
    }
    if translation != Vec3::ZERO {
        pov.vector("translate", translation);
    }
}
