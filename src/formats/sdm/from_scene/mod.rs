//! From a scene to a database, with a material file and a pattern file if it needs them.
//!
//! Every object is written where it stands in the scene, since Ovni follows neither sub-objects
//! nor instances. Sub-objects record the hierarchy, and move nothing.

mod mapping;
mod object;
mod palette;
mod writer;

use self::palette::Palette;
use self::writer::Writer;
use super::keyword::{Keyword, Kind};
use super::paths;
use crate::files::Output;
use crate::formats::Keywords;
use crate::prepare::warn_of_respelling;
use crate::scene::{Content, Placed, Scene};
use crate::{WarningKind, Warnings, text};

/// OKTAL's library keeps the numbers of objects and materials in a `short`.
const HIGHEST_NUMBER: usize = i16::MAX as usize;

pub(super) fn write(
    scene: &Scene,
    language: Option<Keywords>,
    output: &mut Output,
    warnings: &mut Warnings,
) {
    let language = language.unwrap_or(Keywords::French);
    warn_of_respelling(scene, paths::plain, warnings);
    let placed = scene.placed();
    let numbers = number_nodes(&placed);
    let mut children = vec![Vec::new(); placed.len()];
    for (node, number) in scene.nodes.iter().zip(&numbers) {
        if let Some((parent, number)) = node.parent.zip(*number) {
            children[parent].push(number);
        }
    }

    let mut palette = Palette::new(scene);
    let mut objects = Writer::new(language);
    let mut triangulated = 0;
    for ((placed, number), children) in placed.iter().zip(&numbers).zip(&children) {
        let Some(number) = *number else { continue };
        let mesh = scene.world_mesh(placed);
        let name = match &mesh {
            Some(mesh) if placed.node.name.is_empty() => &mesh.name,
            _ => &placed.node.name,
        };
        objects.heading(Keyword::Object, &format!("{number}  {}", text::shortened(name)));
        // The 0 says that the sub-object does not move.
        objects.rows(Keyword::Parts, (1..).zip(children), |out, &child| out.integers([child, 0]));
        // An empty object that did not say so would be taken for one that was cut off.
        if children.is_empty() && mesh.as_ref().is_none_or(|mesh| mesh.faces().next().is_none()) {
            objects.section(Keyword::Faces, 0);
        }
        if let Some(mesh) = mesh {
            object::write(&mesh, &mut palette, &mut triangulated, &mut objects);
        }
    }
    let fate = "cut into triangles, since SDM maps each face by one matrix";
    warnings.warn_of(WarningKind::Structure, triangulated, "mesh", fate);
    for (count, noun) in [(numbers.iter().flatten().count(), "object"), (palette.len(), "material")]
    {
        let fate =
            format_args!("numbered above {HIGHEST_NUMBER}, which OKTAL's own tools cannot hold");
        warnings.warn_of(WarningKind::TooLarge, count.saturating_sub(HIGHEST_NUMBER), noun, fate);
    }

    let mut database = Writer::file(Kind::Database, &output.stem(), language);
    if let Some(name) = palette.write(language, output, warnings) {
        database.heading(Keyword::MaterialFile, &paths::MATERIALS.written_name(name));
    }
    output.set_main(objects.after(&database));
}

/// The object number of each visible node that has geometry in or under it.
fn number_nodes(placed: &[Placed<'_>]) -> Vec<Option<usize>> {
    let mut is_written = vec![false; placed.len()];
    for (index, Placed { node, hidden, .. }) in placed.iter().enumerate().rev() {
        let is_solid =
            !matches!(node.content, Content::Empty | Content::Light(_) | Content::Camera(_));
        is_written[index] |= is_solid && !hidden;
        if let Some(parent) = node.parent {
            is_written[parent] |= is_written[index];
        }
    }
    let mut numbers = vec![None; placed.len()];
    let written = (0..placed.len()).filter(|&index| is_written[index]);
    for (number, index) in (1..).zip(written) {
        numbers[index] = Some(number);
    }
    numbers
}
