//! From a project to the scene.
//!
//! Nodes are laid out first, and each mesh and animation channel that they need is only noted and
//! charged to a budget. So a file that asks for too much is refused before any of it is made.

mod animation;
mod budget;
mod builder;
mod components;
mod controllers;
mod figures;
mod geodesic;
mod geometry;
mod losses;
mod materials;
mod placement;
mod primitives;
mod scenes;
mod selection;
mod site;
mod subdivide;
mod textures;
mod tracks;
mod weights;

pub(super) use selection::{Movable, movable, names};

use self::builder::Builder;
use self::selection::{Item, id};
use self::site::Site;
use self::textures::Textures;
use super::project::Project;
use crate::files::Source;
use crate::scene::{Bounds, Content, Node, Scene};
use crate::{Remedy, Result, Warning, WarningKind, Warnings};

/// How much of a project is converted. What a part does not use is no loss.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Whole,
    Part,
}

/// The object, figure, scene or component called `wanted`, or else the whole project.
pub(super) fn convert(
    project: &Project,
    source: &Source,
    wanted: Option<&str>,
    warnings: &mut Warnings,
) -> Result<Scene> {
    project.warn_of_missing_names(warnings);
    if !project.description.trim().is_empty() {
        warnings.warn_of(WarningKind::Metadata, 1, "description", "left out");
    }
    let mut builder = Builder::new(project);
    let Some(wanted) = wanted else {
        add_everything(&mut builder, warnings)?;
        return finish(builder, source, Extent::Whole, warnings);
    };
    let unknown = match selection::find(project, wanted) {
        Ok(item) => {
            add(&mut builder, item)?;
            return finish(builder, source, Extent::Part, warnings);
        }
        Err(unknown) => unknown,
    };
    // It may still be the name of a component, which the scene can pick out of its objects.
    for item in selection::with_component(project, wanted) {
        add(&mut builder, item)?;
    }
    let mut scene = finish(builder, source, Extent::Part, warnings)?;
    scene.check()?;
    scene.select(wanted).map_err(|_| unknown)?;
    Ok(scene)
}

/// The box round what the whole project shows, found without its pictures and animations.
pub(super) fn bounds(project: &Project) -> Result<Option<Bounds>> {
    let mut builder = Builder::new(project);
    add_everything(&mut builder, &mut Warnings::new())?;
    make_meshes(&mut builder);
    Ok(builder.scene.bounds())
}

fn add_everything(builder: &mut Builder<'_>, warnings: &mut Warnings) -> Result<()> {
    let everything = builder.catalogue.everything(builder.project);
    let hidden =
        Warning::of(WarningKind::Structure, everything.hidden.len(), "further scene", "hidden");
    warnings.add(hidden.hint(Remedy::TakeOnePart));
    for item in everything.shown {
        add(builder, item)?;
    }
    for item in everything.hidden {
        let root = Node { hidden: true, ..Node::new(item.name(), Content::Empty) };
        add_under(builder, item, root)?;
    }
    Ok(())
}

fn add<'a>(builder: &mut Builder<'a>, item: Item<'a>) -> Result<()> {
    add_under(builder, item, Node::new(item.name(), Content::Empty))
}

fn add_under<'a>(builder: &mut Builder<'a>, item: Item<'a>, root: Node) -> Result<()> {
    let root = builder.add_node(root)?;
    let added = match item {
        Item::Object(object) => {
            builder.add_components(&object.components, &Site::new(root, id(object)))
        }
        Item::Figure(figure) => builder.add_figure(figure, root).map(drop),
        Item::Scene(scene) => builder.add_scene(scene, root),
    };
    added.map_err(|error| error.field(format_args!("{} '{}'", item.kind(), item.name())))
}

fn make_meshes(builder: &mut Builder<'_>) {
    for recipe in &builder.recipes {
        builder.scene.meshes.push(recipe.make(&mut builder.materials, &mut builder.losses));
    }
}

/// Makes the animations, meshes and materials that the nodes have asked for.
fn finish(
    mut builder: Builder<'_>,
    source: &Source,
    extent: Extent,
    warnings: &mut Warnings,
) -> Result<Scene> {
    // Sequences come first among the animations, as they do in the file.
    let scene_clips = std::mem::take(&mut builder.clips);
    let without_figure = builder.add_sequences()?;
    builder.clips.extend(scene_clips);
    make_meshes(&mut builder);

    let Builder { project, mut scene, mut losses, materials, clips, .. } = builder;
    scene.animations = clips.into_iter().map(|clip| clip.sample(&project.environment)).collect();
    if extent == Extent::Whole {
        losses.count(WarningKind::Animation, without_figure, "sequence", figures::IDLE_SEQUENCE);
        losses.count(WarningKind::Metadata, materials.unused(), "material", "left out as unused");
        let fate = "left out as unused";
        losses.count(WarningKind::Metadata, materials.unused_textures(), "texture", fate);
    }
    let mut textures = Textures::new(project, source);
    scene.materials = materials.convert(&mut textures, &mut losses, warnings);
    scene.textures = textures.into_used();
    losses.report(warnings);
    Ok(scene)
}
