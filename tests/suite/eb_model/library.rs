//! Views and documents, as a program uses them.

use proptest::collection::vec;
use proptest::prelude::*;
use sceneferry::formats::eb_model::layout::{Face, Object, Vector};
use sceneferry::formats::eb_model::{
    Csg, Document, EboDocument, EboView, Kind, LineForm, Record, Trailer, View, ViewMut,
};
use zerocopy::FromBytes;

use super::fixture::*;
use super::forms::trailers;
use crate::support::seeded;

#[test]
fn opening_and_walking_allocates_nothing_per_record() {
    let allocations = |count: usize| {
        let ebs = ebs_with(&vec![object(15, "Coin"); count], &trailer());
        let ebo = ebo(&vec![mesh_record(); count]);
        let walk = || {
            let objects = View::parse(&ebs).unwrap().objects();
            assert_eq!(objects.iter().filter(|object| object.size.x == 1.0).count(), count);
            let faces = EboView::parse(&ebo).unwrap().records().flat_map(|record| record.faces);
            assert_eq!(faces.filter_map(Face::corners).count(), 4 * count);
        };
        allocation_counter::measure(walk).count_total
    };
    assert_eq!(allocations(1), allocations(1000));
}

#[test]
fn a_mutable_view_touches_only_its_fields() {
    let (wide, _) = &trailers()[5];
    let mut bytes = ebs_with(&[object(3, "Roue")], &Block(wide.clone()));
    let expected = ebs_with(
        &[object(3, "Roue").at(10, floats(&[2.5]))],
        &Block(wide.clone()).at(28, words(&[280])).at(332 + 2 * 46 + 18, words(&[7])),
    );
    let mut camera = View::parse(&bytes).unwrap().stage().unwrap().camera();
    camera.lens.set(280);
    let mut view = ViewMut::parse(&mut bytes).unwrap();
    view.objects()[0].position.z.set(2.5);
    view.light(2).unwrap().radius.set(7);
    assert!(view.set_camera(camera) && view.light(10).is_none());
    assert!(bytes == expected);
}

/// Records of any bytes but 0x7f and 0xff, which could make a NaN that equals nothing.
fn any_records<T: FromBytes + std::fmt::Debug>(most: usize) -> impl Strategy<Value = Vec<T>> {
    let bytes = vec(prop_oneof![0..0x7f_u8, 0x80..0xff_u8], size_of::<T>());
    vec(bytes.prop_map(|bytes| T::read_from_bytes(&bytes).ok().unwrap()), 0..most)
}

fn any_record() -> impl Strategy<Value = Record> {
    let kind = prop_oneof![
        Just(Kind::Mesh),
        (-9.0..9.0_f32).prop_map(|term| Kind::Quadric([term.into(); 10])),
        (-9.0..9.0_f32).prop_map(|term| Kind::Quartic(Box::new([term.into(); 35]))),
        any_records(5).prop_map(|members| Kind::Csg(Csg::new(members, 3.into()))),
    ];
    let parts = (kind, any_records::<Vector>(9), any_records::<Face>(9));
    parts.prop_map(|(kind, points, faces)| Record::new(kind, points, faces))
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_scene_survives_its_bytes(
        objects in any_records::<Object>(4),
        text in vec(any::<u8>(), 0..40),
        (after_magic, lines, trailer) in (any::<bool>(), 0..3_usize, 0..6_usize),
    ) {
        let mut document = Document::default();
        (document.objects, document.header.texts[2]) = (objects, text);
        document.header.form.line_end_after_magic = after_magic;
        document.header.form.lines = [LineForm::Bare, LineForm::Ended, LineForm::EndedCounted][lines];
        if let Trailer::Known(stage) = &mut document.trailer {
            stage.set_form(trailers()[trailer].1);
        }
        prop_assert_eq!(Document::from(View::parse(&document.to_bytes()).unwrap()), document);
    }

    #[test]
    fn records_survive_their_bytes(records in vec(any_record(), 0..5)) {
        let mut document = EboDocument::default();
        document.records = records;
        let bytes = document.to_bytes().unwrap();
        prop_assert_eq!(EboDocument::new(EboView::parse(&bytes).unwrap(), &[]), document);
    }
}

#[test]
fn a_mesh_that_would_be_read_back_with_other_counts_is_not_written() {
    let without_faces = |points: usize| {
        let point = Vector::read_from_bytes(&[0; 12]).unwrap();
        let mut document = EboDocument::default();
        document.push(Record::new(Kind::Mesh, vec![point; points], Vec::new())).unwrap();
        document.to_bytes()
    };
    let bytes = without_faces(54_612).unwrap();
    let record = EboView::parse(&bytes).unwrap().records().next().unwrap();
    assert_eq!((record.points.len(), record.faces.len()), (54_612, 0));
    let message = without_faces(54_613).unwrap_err().to_string();
    assert!(message.contains("with 0 faces would be read back as having 65536"), "{message}");
}
