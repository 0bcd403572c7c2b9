//! Whether files that can be read also make sense. Faults are found in views, which know offsets.

use std::path::Path;

use super::assumptions::mesh_size;
use super::files::label_of;
use super::layout::{Face, Object};
use super::view::{Evidence, is_padding};
use super::{EboDocument, EboView, KindView, RecordView, View};
use crate::files::{FileName, Source};
use crate::warning::counted;
use crate::{Error, Result, Warnings};

/// Warns of a trailer that cannot be read, and of geometry that is missing with its file.
pub(super) fn note_gaps(source: &Source, view: &View<'_>, has_ebo: bool, warnings: &mut Warnings) {
    match view.stage().map(|stage| Evidence::of(&stage)) {
        None => warnings.push(
            "the trailer is of no known form: it is kept as it is, but its camera, lights, fog \
             and background are not read; `sceneferry explain` says why",
        ),
        Some(odd) if !odd.is_plausible() => warnings.push(format!("the trailer is odd: {odd}")),
        Some(_) => {}
    }
    if !is_padding(view.padding) {
        warnings.tally(view.padding.len(), "byte", "after the trailer, kept but not read");
    }
    if !has_ebo {
        let lacking = view.objects().iter().filter(|o| o.is_used() && o.record().is_some()).count();
        let name = FileName::text(&source.name().with_extension("EBO"));
        warnings.tally(lacking, "object", format_args!("without geometry, as {name} is missing"));
    }
}

/// Checks the scene at `source`, and its EBO file if it has one.
pub(super) fn scene(
    source: &Source,
    view: &View<'_>,
    ebo: Option<(&Path, EboView<'_>)>,
    warnings: &mut Warnings,
) -> Result<()> {
    note_gaps(source, view, ebo.is_some(), warnings);
    let used = || view.objects().iter().enumerate().filter(|(_, object)| object.is_used());
    let unplaced = used().filter(|(_, object)| unfinite_field(object).is_some()).count();
    warnings.tally(unplaced, "object", "placed by a number that is NaN or infinite");

    let Some((path, ebo)) = ebo else { return Ok(()) };
    let total = ebo.records.total;
    if let Some((index, object)) = used().find(|(_, o)| o.record().is_some_and(|r| r >= total)) {
        let (has, found) = (counted(total, "record"), object.number);
        let last = ebo.records.first_line.value - 1;
        return Err(Error::invalid(format!("expected 0 to {last}, found {found}"))
            .at_offset(view.object_offset(index))
            .field(format_args!("{}, number", label_of(index, object)))
            .hint(format!("{} has {has}, and may be another scene's", path.display())));
    }
    records(ebo, view.objects(), warnings).map_err(|error| error.in_file(path))
}

/// The first part of an object's placement that is NaN or infinite.
pub(super) fn unfinite_field(object: &Object) -> Option<&'static str> {
    let fields =
        [("position", object.position), ("size", object.size), ("rotation", object.rotation)];
    fields.into_iter().find(|(_, vector)| !vector.get().is_finite()).map(|(name, _)| name)
}

/// Checks an EBO file that the `objects`, which may be none, refer to.
pub(super) fn records(ebo: EboView<'_>, objects: &[Object], warnings: &mut Warnings) -> Result<()> {
    let flags = EboDocument::patch_flags(ebo.records.total, objects);
    let [mut missized, mut unfinite, mut not_patches, mut odd_csgs] = [0; 4];
    for (index, (record, flagged)) in ebo.records().zip(flags).enumerate() {
        let patch = record.as_patch(flagged);
        let points = patch.map_or(record.points, |patch| &patch.grid);
        faces(&record, points.len()).map_err(|e| e.field(format_args!("record {index}")))?;
        unfinite += points.iter().filter(|point| !point.get().is_finite()).count();
        not_patches += usize::from(flagged == Some(true) && patch.is_none());
        match record.kind {
            KindView::Mesh => {
                let size = mesh_size(record.points.len(), record.faces.len());
                missized += usize::from(record.size.value != size);
            }
            KindView::Csg(csg) => {
                odd_csgs += usize::from(csg.opening != csg.closing || csg.opening.zero != 0);
            }
            _ => {}
        }
    }
    warnings.tally(missized, "EBO record", "of another size than the counts give, which are used");
    warnings.tally(unfinite, "point", "NaN or infinite");
    warnings.tally(not_patches, "EBO record", "flagged as a patch, but without a patch's points");
    warnings.tally(odd_csgs, "CSG", "with member counts that disagree; the first is used");
    if !is_padding(ebo.padding) {
        warnings.tally(ebo.padding.len(), "byte", "after the last EBO record, kept but not read");
    }
    Ok(())
}

fn faces(record: &RecordView<'_>, points: usize) -> Result<()> {
    let is_a_point = |index: i16| usize::try_from(index).is_ok_and(|index| index < points);
    let fault = |face: &Face| match face.corners() {
        None => Some((0, "last_corner".to_owned(), 3, face.last_corner)),
        Some(corners) => {
            let slot = corners.iter().position(|corner| !is_a_point(corner.get()))?;
            Some((2 + 2 * slot, format!("points[{slot}]"), points as i64 - 1, corners[slot]))
        }
    };
    let mut faults = record.faces.iter().enumerate().filter_map(|(n, f)| Some((n, fault(f)?)));
    let Some((index, (offset, field, last, found))) = faults.next() else { return Ok(()) };
    Err(Error::invalid(format!("expected 0 to {last}, found {found}"))
        .at_offset(record.face_offset(index) + offset)
        .field(format_args!("face {index}, {field}"))
        .hint("convert the scene to JSON to mend it"))
}
