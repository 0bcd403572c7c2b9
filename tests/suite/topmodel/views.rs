//! The library's views and document, and the traps in the layout.

use proptest::prelude::*;
use sceneferry::formats::topmodel::layout::{PointKind, PrimitiveKind};
use sceneferry::formats::topmodel::view::{Element, Entry};
use sceneferry::formats::topmodel::{Document, Folder, View, ViewMut, document};
use sceneferry::image::Image;
use sceneferry::scene::{Content, LightKind, Vec3};
use sceneferry::{Format, Input, Options, Warnings};

use super::areas::*;
use crate::support::*;

#[test]
fn lights_and_groups_are_stepped_over_whole() {
    let (points, primi) = menagerie(BASE, true).to_bytes();
    let view = View::parse(&points, &primi, BASE).unwrap();
    let slots: Vec<_> = view.elements().map(|(offset, _)| offset / 32).take(6).collect();
    assert_eq!(slots, [58, 60, 63, 64, 67, 69]);
    assert_eq!((view.reserved().len(), view.points().count()), (58, 29));
    assert_eq!(view.groups().map(|group| group.name.text()).collect::<Vec<_>>(), ["Sail"]);
}

#[test]
fn a_later_slot_may_hold_what_looks_like_a_terminator() {
    let mut areas = Areas::new(BASE);
    areas.point([0.0; 3], 7 << 3 | 1 << 16);
    areas.slot([0x41, 0, 0, END, 0, 0, 0, 0]);
    areas.point([1.0; 3], EDITABLE);
    let (points, primi) = areas.to_bytes();
    assert_eq!(View::parse(&points, &primi, BASE).unwrap().points().count(), 1);
}

#[test]
fn only_whole_control_words_are_markers() {
    let (points, primi) = menagerie(BASE, true).to_bytes();
    let view = View::parse(&points, &primi, BASE).unwrap();
    let quad = view.primitives().next().unwrap();
    assert_eq!(quad.header.normal.get(), [1.0, 0.0, 0.0]);
    assert_eq!(
        quad.uvs.iter().map(|uv| uv.y.get()).collect::<Vec<_>>(),
        [0x2000, 0x4000, 0x2000, 0x4000]
    );
    let selected = view.point(quad.pointers[1]).unwrap();
    assert_eq!((selected.position.get(), selected.control.get().uses()), ([2.0, 0.0, -1.0], 1));

    use PrimitiveKind as K;
    let kinds: Vec<_> =
        view.primitives().map(|primitive| (primitive.kind(), primitive.size())).collect();
    assert_eq!(
        kinds,
        [(K::POLYGON, 48), (K::SURFACE, 80), (K::NET_POLYGON, 40), (K::CURVE, 32), (K::SPHERE, 24)]
    );
    assert_eq!(view.entries().filter(|(_, entry)| *entry == Entry::Hole(7)).count(), 3);
}

#[test]
fn a_flare_is_told_from_the_word_for_none() {
    let (points, primi) = menagerie(BASE, false).to_bytes();
    let mut elements = View::parse(&points, &primi, BASE).unwrap().elements().map(|(_, e)| e);
    let (Some(Element::PointLight(plain)), Some(Element::AimedLight(beam))) =
        (elements.next(), elements.next())
    else {
        panic!("the first two records are lights");
    };
    assert_eq!((plain.head.flare.radius(), plain.settings.intensity.get()), (None, 0.5));
    let flare = beam.head.flare;
    assert_eq!(
        (flare.radius(), flare.vertical(), flare.horizontal()),
        (Some(9), Some((1, 5)), Some((0, 3)))
    );
    assert_eq!(
        (beam.head.control.get().kind(), beam.head.control.get().number()),
        (PointKind::BEAM, 2)
    );
}

#[test]
fn every_field_reaches_its_last_bit() {
    let mut areas = Areas::new(BASE);
    let point =
        areas.slot([1 << 31, u32::MAX >> 1, 1, 8191 << 16 | IN_NET, 0, 0, 0, u32::MAX << 10]);
    areas.primitive(0, &[point; 255]);
    areas.primi[1] = 1023 << 22 | 1022 << 12;
    areas.primi[3] = 31 << 18 | 510 << 9 | 511;
    *areas.word(point, 12) |= 1023 << 6;
    let (points, primi) = areas.to_bytes();
    let view = View::parse(&points, &primi, BASE).unwrap();
    let (point, polygon) = (view.points().next().unwrap(), view.primitives().next().unwrap());
    let step = 1.0 / 131_072.0;
    assert_eq!(point.position.get(), [-16384.0, 16384.0 - step, step]);
    assert_eq!((point.control.get().uses(), point.control.get().group()), (1023, 8191));
    assert_eq!((point.surface(), point.with_surface(16 << 20)), (Some((16 << 20) - 4), None));
    let (finish, texturing) = (polygon.header.finish.get(), polygon.header.texturing.get());
    assert_eq!((polygon.uvs.len(), finish.colour(), finish.material()), (255, 1023, 1022));
    assert_eq!(
        (texturing.texture(), texturing.bump_texture(), texturing.bump_height()),
        (511, 510, 31)
    );
}

#[test]
fn a_pointer_means_nothing_without_its_base() {
    let (points, primi) = triangle().to_bytes();
    for (base, found) in [(BASE, 3), (BASE + 32, 2), (BASE + 4, 0), (0, 0)] {
        let view = View::parse(&points, &primi, base).unwrap();
        let pointers = view.primitives().flat_map(|primitive| primitive.pointers);
        assert_eq!(pointers.filter_map(|&pointer| view.point(pointer)).count(), found);
    }
}

#[test]
fn every_kind_reaches_the_scene_with_z_turned_to_y() {
    let scene = read_scene(menagerie(BASE, true).saved().path("image"));
    let [quad, patch, curve, sphere, lamp, beam, sun] = &scene.nodes[..] else {
        panic!("{:#?}", scene.nodes)
    };
    let mesh = scene.mesh_of(quad).unwrap();
    assert_eq!(
        (&*quad.name, mesh.positions[2], mesh.area()),
        ("Sail", Vec3::new(2.0, -1.0, -1.0), 2.0)
    );
    assert!(
        matches!(&patch.content, Content::Patch(patch) if patch.controls[7] == Vec3::new(3.0, 2.0, -1.0))
    );
    assert!(matches!(&curve.content, Content::Curve(curve) if curve.controls.len() == 4));
    assert!(matches!(sphere.content, Content::Sphere(sphere) if sphere.radius == 1.5));
    assert_eq!(sphere.transform.w_axis.truncate(), Vec3::new(-4.0, 0.0, 0.0));
    assert!(
        matches!(lamp.content, Content::Light(light) if (light.intensity, light.range) == (0.5, Some(80.0)))
    );
    let Content::Light(light) = beam.content else { panic!("{beam:?}") };
    assert!(
        matches!(light.kind, LightKind::Spot { outer, .. } if (outer.to_degrees() - 60.0).abs() < 0.01)
    );
    assert_eq!(
        [beam, sun].map(|node| node.transform.transform_vector3(Vec3::NEG_Z)),
        [Vec3::NEG_X, Vec3::NEG_Y]
    );
}

#[test]
fn a_net_without_its_surface_is_kept_as_polygons() {
    let mut areas = Areas::new(BASE);
    let net = [[0.0; 3], [2.0, 0.0, 0.0], [0.0, 3.0, 0.0]].map(|at| areas.point(at, IN_NET));
    areas.primitive(1, &net);
    let scratch = areas.saved();
    assert_eq!(Measures::of(&read_scene(scratch.path("image"))).area, 3.0);
    scratch.run("verify image").ok().warns("3 net points: the Bezier offset leads to no surface");
}

fn strip(triangles: u32) -> Areas {
    let mut areas = Areas::new(BASE);
    let points: Vec<_> = (0..triangles + 2)
        .map(|n| areas.point([n.into(), (n % 2).into(), 0.0], EDITABLE))
        .collect();
    for corners in points.windows(3) {
        areas.primitive(0, corners);
    }
    areas
}

#[test]
fn walking_a_mapped_image_allocates_nothing() {
    let areas = menagerie(BASE, true);
    let scratch = areas.saved();
    let map = |name: &str| Image::map(scratch.path("image").join(name)).unwrap();
    let (points, primi) = (map(&areas.points_name()), map(PRIMI));
    let mut corners = 0;
    let measured = allocation_counter::measure(|| {
        let view = View::parse(&points, &primi, BASE).unwrap();
        let pointers = view.primitives().flat_map(|primitive| primitive.pointers);
        corners =
            pointers.filter_map(|&pointer| view.point(pointer)).count() + view.elements().count();
    });
    assert_eq!((measured.count_total, corners), (0, 29 + 36));
    assert_eq!(Folder::open(scratch.path("image")).unwrap().view().unwrap().base(), BASE);
}

#[test]
fn a_summary_allocates_no_more_for_a_larger_mesh() {
    let allocations = |triangles| {
        let scratch = strip(triangles).saved();
        // A folder that has only just changed is listed again at each look, which allocates.
        std::thread::sleep(std::time::Duration::from_millis(200));
        let input = Input::open(scratch.path("image")).unwrap();
        let summarise = || {
            let summary = input.summary(&Options::default(), &mut Warnings::new()).unwrap();
            assert_eq!(summary.faces, triangles as usize);
        };
        allocation_counter::measure(summarise).count_total
    };
    assert_eq!(allocations(10), allocations(5000));
}

#[test]
fn a_mutable_view_patches_in_place() {
    let (mut points, mut primi) = menagerie(BASE, true).to_bytes();
    let mut view = ViewMut::parse(&mut points, &mut primi, BASE).unwrap();
    view.relocate(0x8000);
    view.points().next().unwrap().position.z.0.set(7);
    let mut expected = menagerie(0x8000, true);
    expected.points[69 * 8 + 2] = 7;
    assert!((points, primi) == expected.to_bytes());
}

#[test]
fn a_document_refuses_to_write_what_would_read_back_differently() {
    let (points, primi) = triangle().to_bytes();
    let mut document = Document::from(View::parse(&points, &primi, BASE).unwrap());
    let document::Entry::Primitive(polygon) = &mut document.entries[0] else {
        panic!("a triangle")
    };
    polygon.corners = polygon.corners.iter().copied().take(2).collect();
    assert_eq!(document.to_bytes().unwrap_err().to_string(), "entry 0: expected 3 points, found 2");
}

/// Records of every kind whose other bits are anything at all.
fn any_areas() -> impl Strategy<Value = (Vec<u8>, Vec<u8>)> {
    let word = || {
        prop_oneof![
            any::<u32>(),
            Just(HOLE),
            Just(END),
            Just(0),
            (50..70_u32).prop_map(|n| BASE + 32 * n)
        ]
    };
    let element = prop::collection::vec(word(), 24).prop_map(|mut words| {
        words[3] += u32::from(words[3] == END);
        words.truncate(8 * [1, 1, 1, 3, 2, 3, 1, 2][(words[3] >> 3 & 7) as usize]);
        words
    });
    let kinds = prop::sample::select(&[(0, 0), (1, 0), (3, 4), (4, 16), (5, 2)][..]);
    let primitive = (kinds, 1..8_u32, prop::collection::vec(word(), 20)).prop_map(
        |((kind, count), sides, mut words)| {
            words[0] = words[0] & !0xf8ff | kind << 11 | sides;
            words.truncate(4 + if count == 0 { 2 * sides as usize } else { count });
            words
        },
    );
    let entry = prop_oneof![3 => primitive, 1 => (1..9_usize).prop_map(|words| vec![HOLE; words])];
    let junk = |lengths| prop::collection::vec(any::<u8>(), lengths);
    let lists = (prop::collection::vec(element, 0..12), prop::collection::vec(entry, 0..12));
    (lists, junk(1868..1869), junk(0..40)).prop_map(|((elements, entries), start, after)| {
        let (reserved, before) = start.split_at(58 * 32);
        let points =
            [reserved, &bytes(&elements.concat()), before, &bytes(&[END]), &after].concat();
        (points, [bytes(&entries.concat()), bytes(&[END]), after].concat())
    })
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_document_survives_bytes_and_json((points, primi) in any_areas()) {
        let document = Document::from(View::parse(&points, &primi, BASE).unwrap());
        let (new_points, new_primi) = document.to_bytes().unwrap();
        prop_assert!(new_points == points && new_primi == primi);
        prop_assert_eq!(Document::from(View::parse(&new_points, &new_primi, BASE).unwrap()), document);

        let files = [("a/primi,1-2".to_owned(), primi), (format!("a/points,{BASE:x}-0"), points)];
        let convert = |input: Input, format, name| {
            let output = input.convert(format, name, &Options::default(), &mut Warnings::new()).unwrap();
            output.files().map(|(path, bytes)| (path.display().to_string().replace('\\', "/"), bytes.to_vec())).collect::<Vec<_>>()
        };
        let json = convert(Input::from_memory("a", files.clone(), None).unwrap(), Format::Json, "a.json");
        prop_assert!(convert(Input::from_memory("a.json", json, None).unwrap(), Format::TopModel, "a") == files);
    }
}
