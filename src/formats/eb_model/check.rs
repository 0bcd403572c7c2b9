//! Whether files that can be read also make sense. Faults are found in views, which know offsets.

use std::mem::offset_of;
use std::path::Path;

use zerocopy::big_endian::I16;

use super::assumptions::mesh_size;
use super::csg::Slot;
use super::layout::{Face, Object};
use super::view::{Evidence, is_padding};
use super::{EboDocument, EboView, KindView, RecordView, View};
use crate::files::{FileName, Source};
use crate::warning::counted;
use crate::{Error, Result, Task, Warning, WarningKind, Warnings};

/// Warns of a trailer that cannot be read, and of geometry that is missing with its file.
pub(super) fn note_gaps(source: &Source, view: &View<'_>, has_ebo: bool, warnings: &mut Warnings) {
    match view.stage().map(|stage| Evidence::of(&stage)) {
        None => {
            let problem = "the trailer is of no known form: it is kept as it is, but its camera, \
                lights, fog and background are not read";
            warnings.add(Warning::new(WarningKind::Blemish, problem).hint(Task::Explain));
        }
        Some(odd) if !odd.is_plausible() => {
            warnings.warn(WarningKind::Blemish, format!("the trailer is odd: {odd}"))
        }
        Some(_) => {}
    }
    if !is_padding(view.padding) {
        let fate = "after the trailer, kept but not read";
        warnings.warn_of(WarningKind::Blemish, view.padding.len(), "byte", fate);
    }
    if !has_ebo {
        let lacking =
            Slot::used(view.objects()).filter(|slot| slot.object.record().is_some()).count();
        let name = FileName::text(&source.name().with_extension("EBO"));
        let fate = format_args!("without geometry, as {name} is missing");
        warnings.warn_of(WarningKind::MissingFile, lacking, "object", fate);
    }
}

/// Such an object can be kept, but not drawn.
pub(super) fn note_unplaced(view: &View<'_>, warnings: &mut Warnings) {
    let unplaced =
        Slot::used(view.objects()).filter(|slot| non_finite_field(slot.object).is_some());
    let fate = "placed by a number that is NaN or infinite";
    warnings.warn_of(WarningKind::Blemish, unplaced.count(), "object", fate);
}

/// Checks a scene against its EBO file, which is at `path`.
pub(super) fn pair(
    view: &View<'_>,
    path: &Path,
    ebo: EboView<'_>,
    warnings: &mut Warnings,
) -> Result<()> {
    let total = ebo.records.total;
    for slot in Slot::used(view.objects()) {
        if slot.object.record().is_some_and(|record| record >= total) {
            let (last, found) = (ebo.records.first_line.value - 1, slot.object.number);
            let has = counted(total, "record");
            return Err(Error::invalid(format!("expected 0 to {last}, found {found}"))
                .at_offset(view.object_offset(slot.index))
                .field(format_args!("{slot}, number"))
                .hint(format!("{} has {has}, and may be another scene's", path.display())));
        }
    }
    records(ebo, view.objects(), warnings).map_err(|error| error.in_file(path))
}

/// The first part of an object's placement that is NaN or infinite.
pub(super) fn non_finite_field(object: &Object) -> Option<&'static str> {
    let fields =
        [("position", object.position), ("size", object.size), ("rotation", object.rotation)];
    fields.into_iter().find(|(_, vector)| !vector.get().is_finite()).map(|(name, _)| name)
}

/// Checks an EBO file that the `objects`, which may be none, refer to.
pub(super) fn records(ebo: EboView<'_>, objects: &[Object], warnings: &mut Warnings) -> Result<()> {
    let flags = EboDocument::patch_flags(ebo.records.total, objects);
    let (mut wrong_sizes, mut non_finite, mut not_patches, mut odd_csgs) = (0, 0, 0, 0);
    for (index, (record, flagged)) in ebo.records().zip(flags).enumerate() {
        let patch = record.as_patch(flagged);
        let points = patch.map_or(record.points, |patch| &patch.grid);
        faces(&record, points.len()).map_err(|e| e.field(format_args!("record {index}")))?;
        non_finite += points.iter().filter(|point| !point.get().is_finite()).count();
        if flagged == Some(true) && patch.is_none() {
            not_patches += 1;
        }
        let usual_size = mesh_size(record.points.len(), record.faces.len());
        match record.kind {
            KindView::Mesh if record.size.value != usual_size => wrong_sizes += 1,
            KindView::Csg(csg) if csg.opening != csg.closing || csg.opening.zero != 0 => {
                odd_csgs += 1
            }
            _ => {}
        }
    }
    let fate = "of another size than the counts give, which are used";
    warnings.warn_of(WarningKind::Blemish, wrong_sizes, "EBO record", fate);
    warnings.warn_of(WarningKind::Blemish, non_finite, "point", "NaN or infinite");
    let fate = "flagged as a patch, but without a patch's points";
    warnings.warn_of(WarningKind::Blemish, not_patches, "EBO record", fate);
    let fate = "with member counts that disagree; the first is used";
    warnings.warn_of(WarningKind::Blemish, odd_csgs, "CSG", fate);
    if !is_padding(ebo.padding) {
        let fate = "after the last EBO record, kept but not read";
        warnings.warn_of(WarningKind::Blemish, ebo.padding.len(), "byte", fate);
    }
    Ok(())
}

/// Fails unless every face has one to four corners, each of them one of the `points`.
fn faces(record: &RecordView<'_>, points: usize) -> Result<()> {
    for (index, face) in record.faces.iter().enumerate() {
        let fault = |offset: usize, field: &str, last: i64, found: I16| {
            Error::invalid(format!("expected 0 to {last}, found {found}"))
                .at_offset(record.face_offset(index) + offset)
                .field(format_args!("face {index}, {field}"))
                .hint("convert the scene to JSON to mend it")
        };
        let Some(corners) = face.corners() else {
            return Err(fault(0, "last_corner", 3, face.last_corner));
        };
        for (place, &corner) in corners.iter().enumerate() {
            if corner < 0 || corner.get() as usize >= points {
                let offset = offset_of!(Face, points) + place * size_of::<I16>();
                return Err(fault(offset, &format!("points[{place}]"), points as i64 - 1, corner));
            }
        }
    }
    Ok(())
}
