//! Every byte of an EBS file and its EBO, to explain or compare.

use super::files::paired_ebo;
use super::layout::{Camera, FIRST_RECORD, MAGIC, Object};
use super::number_line::LINE_END;
use super::view::{Evidence, HeaderView, Records, StoredCamera, whole_objects};
use super::{EboDocument, KindView, PatchView, RecordView, StageView, TrailerForm, View};
use crate::Result;
use crate::files::Source;
use crate::record::{AtariSt, Charset, Outline};
use crate::warning::counted;

pub(super) fn scene(source: &Source, outline: &mut Outline<'_>) -> Result<()> {
    outline.file(source, None);
    let view = match View::parse(source.bytes()) {
        Ok(view) => view,
        Err(error) => {
            damaged(source.bytes(), outline);
            return Err(error);
        }
    };
    outline.group("header", "", |outline| {
        outline.note(format_args!(
            "header form: {}, because all seven texts read so and leave {} of 380 bytes and a \
             trailer of {}",
            view.header_form(),
            counted(view.objects().len(), "object"),
            view.trailer.len()
        ));
        header(&view.header, outline);
    });
    objects(view.objects(), outline);
    outline.group("trailer", "", |outline| trailer_notes(&view, outline));
    match view.stage() {
        Some(known) => stage(&known, outline),
        None => outline.unused("trailer", view.trailer.len()),
    }
    outline.unused("padding", view.padding.len());
    match paired_ebo(source)? {
        Some(ebo) => outline
            .group("EBO", "", |outline| records(&ebo, view.objects(), outline))
            .map_err(|error| error.in_file(ebo.path())),
        None => {
            outline.note("there is no EBO file beside it");
            Ok(())
        }
    }
}

/// As much as can be made out before the fault.
fn damaged(bytes: &[u8], outline: &mut Outline<'_>) {
    let (likeliest, outcome) = HeaderView::likeliest(bytes);
    if likeliest.size > 0 {
        outline.group("header", "", |outline| {
            outline.note(format_args!("header form: {} reads farthest", likeliest.form));
            header(&likeliest, outline);
        });
    }
    if outcome.is_ok() {
        objects(whole_objects(&bytes[likeliest.size..]), outline);
    }
}

fn header(header: &HeaderView<'_>, outline: &mut Outline<'_>) {
    outline.value("magic", MAGIC.len(), "\"EBPo\"");
    if header.form.line_end_after_magic {
        outline.value("line end", LINE_END.len(), "CR LF");
    }
    for (line, name) in header.lines.iter().zip(HeaderView::LINE_NAMES).take(header.count) {
        outline.group(name, "", |outline| {
            outline.value("length", line.length.bytes.len(), line.length.value);
            outline.value(
                "text",
                line.text.len(),
                format_args!("{:?}", AtariSt::decode(line.text)),
            );
            if header.form.lines.has_line_end() {
                outline.value("line end", LINE_END.len(), "CR LF");
            }
        });
    }
}

fn objects(objects: &[Object], outline: &mut Outline<'_>) {
    for (index, object) in objects.iter().enumerate() {
        let gloss = |field: &str| if field == "number" { Some(shape_of(object)) } else { None };
        outline.group(format_args!("object {index}"), &object.name.text(), |outline| {
            outline.glossed("", object, &gloss);
        });
    }
}

/// What the object's number stands for.
fn shape_of(object: &Object) -> String {
    if !object.is_used() {
        return "an unused slot".to_owned();
    }
    match object.record() {
        Some(record) => format!("EBO record {record}"),
        None => "a built-in shape".to_owned(),
    }
}

/// The form that was chosen, and how each other form of that size fared.
fn trailer_notes(view: &View<'_>, outline: &mut Outline<'_>) {
    let chosen = view.stage();
    match chosen.map(|stage| (stage.form(), Evidence::of(&stage))) {
        Some((form, evidence)) if form.size() == TrailerForm::STATED_SIZE => outline.note(
            format_args!("trailer form: {form}, because it is the most plausible: {evidence}"),
        ),
        Some((form, evidence)) => outline
            .note(format_args!("trailer form: {form}, because no other has that size: {evidence}")),
        None => outline.note("trailer form: unknown, because none of 808 bytes is plausible"),
    }
    for form in TrailerForm::ALL {
        let is_chosen = chosen.is_some_and(|chosen| chosen.form() == form);
        if is_chosen || form.size() != view.trailer.len() {
            continue;
        }
        if let Some(other) = StageView::new(view.trailer, form) {
            outline.note(format_args!("not {form}: {}", Evidence::of(&other)));
        }
    }
}

fn stage(stage: &StageView<'_>, outline: &mut Outline<'_>) {
    let gloss = |field: &str| if field == "lens" { Some(lens(&stage.camera())) } else { None };
    match &stage.camera {
        StoredCamera::Single(camera) => outline.glossed("camera", camera, &gloss),
        StoredCamera::Double(camera) => outline.glossed("camera", camera, &gloss),
        StoredCamera::Gfa(camera) => outline.glossed("camera", camera, &gloss),
    }
    outline.record("default texture", stage.default_texture());
    if let Some(blob) = stage.default_blob {
        outline.record("default blob", blob);
    }
    for (index, (light, extra)) in stage.lights_with_extras().enumerate() {
        outline.group(format_args!("light {index}"), &light.name.text(), |outline| {
            outline.record("", light);
            outline.unused("extra", extra.len());
        });
    }
    outline.record("atmosphere", stage.atmosphere());
    outline.unused("spare", stage.spare.len());
}

/// `50 mm, angle 53.13 degrees`
pub(super) fn lens(camera: &Camera) -> String {
    let millimetres = f32::from(camera.lens.get()) / 8.0;
    format!("{millimetres} mm, angle {:.2} degrees", camera.field_of_view().to_degrees())
}

/// An EBO file that the `objects`, which may be none, refer to.
pub(super) fn records(
    source: &Source,
    objects: &[Object],
    outline: &mut Outline<'_>,
) -> Result<()> {
    outline.file(source, None);
    let mut records = Records::new(source.bytes())?;
    let (line, total) = (records.first_line, records.total);
    let meaning = format_args!("{} ({FIRST_RECORD} + {})", line.value, counted(total, "record"));
    outline.value("record count", line.bytes.len(), meaning);
    for (index, flagged) in EboDocument::patch_flags(total, objects).into_iter().enumerate() {
        let Some(view) = records.next().transpose()? else { break };
        outline.group(format_args!("record {index}"), "", |outline| {
            record(&view, view.as_patch(flagged), outline);
        });
    }
    outline.unused("padding", records.rest().len());
    Ok(())
}

fn record(record: &RecordView<'_>, patch: Option<&PatchView>, outline: &mut Outline<'_>) {
    let kind = match record.kind {
        KindView::Empty => "empty",
        KindView::Mesh if patch.is_some() => "bicubic patch",
        KindView::Mesh => "mesh",
        KindView::Quadric(_) => "quadric",
        KindView::Quartic(_) => "quartic",
        KindView::Csg(_) => "CSG",
    };
    outline.value("size", record.size.bytes.len(), format_args!("{} ({kind})", record.size.value));
    match record.kind {
        KindView::Empty => return,
        KindView::Csg(csg) => {
            outline.record("member count", csg.opening);
            outline.records("member", csg.members);
            outline.record("object", &csg.object);
            outline.record("second member count", csg.closing);
        }
        _ => {}
    }
    let count = |outline: &mut Outline<'_>, key, count: usize| {
        outline.value(key, 2, format_args!("{count} (stored less one)"));
    };
    count(outline, "point count", record.points.len());
    outline.records("point", patch.map_or(record.points, |patch| &patch.grid));
    if let Some(patch) = patch {
        outline.records("control", &patch.controls);
        outline.record("parameters", &patch.parameters);
    }
    count(outline, "face count", record.faces.len());
    outline.records("face", record.faces);
    match record.kind {
        KindView::Quadric(coefficients) => outline.records("coefficient", coefficients),
        KindView::Quartic(coefficients) => outline.records("coefficient", coefficients),
        _ => {}
    }
}
