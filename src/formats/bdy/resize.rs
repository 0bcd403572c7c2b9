//! Resizing the document itself, which keeps all that the scene cannot carry.

use glam::Vec3;

use super::layout::MaterialFlags;
use super::{Document, assumptions, to_scene};
use crate::files::Source;
use crate::formats::Resize;
use crate::{Remedy, Result, WarningKind, Warnings};

/// Moves the points of every phase of `document`, which was read from `source`.
pub(super) fn apply(
    resize: Resize,
    document: &mut Document,
    source: &Source,
    warnings: &mut Warnings,
) -> Result<()> {
    // The scene serves only to measure, so nothing that it lacks is lost.
    let mut scene = to_scene::read(document, source, &mut Warnings::new())?;
    let longest = scene.bounds().map_or(0.0, |bounds| bounds.size().max_element());
    let scale = match resize {
        Resize::Scale(factor) => factor,
        Resize::Fit(size) if longest > 0.0 => size / longest,
        Resize::Fit(_) => 1.0,
    };
    // Every object stands at the origin until fitting moves it.
    resize.apply(&mut scene);
    let shift = scene.nodes.first().map_or(Vec3::ZERO, |node| node.transform.w_axis.truncate());

    for point in &mut document.points {
        let moved = assumptions::from_scene(assumptions::to_scene(point) * scale + shift);
        (point.x, point.y, point.z) = (moved.x, moved.y, moved.z);
    }
    document.check_points().map_err(|error| error.hint(Remedy::Shrink))?;

    if scale != 1.0 {
        let patterns = MaterialFlags::TEXTURE | MaterialFlags::STRUCTURE | MaterialFlags::PIXMAP;
        let patterned = document.materials.iter().filter(|it| it.flags.get().intersects(patterns));
        let fate = "left with the same zoom and offset, whose units are not published";
        warnings.warn_of(WarningKind::Colour, patterned.count(), "patterned material", fate);
    }
    Ok(())
}
