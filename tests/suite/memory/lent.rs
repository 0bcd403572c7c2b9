//! RAM that an emulator lends is searched in place.

use allocation_counter::measure;
use sceneferry::memory::{Evidence, Ram};
use sceneferry::{ErrorKind, Warnings};

use super::atari;
use super::risc_os::{POINTS, PRIMITIVES, TABLES, areas, block};

#[test]
fn a_scene_is_found_without_a_copy_of_the_ram() {
    let [points, primitives] = areas(POINTS);
    // Allocations are counted on this thread, and so little RAM is searched on no other.
    let mut slot = vec![0; 1 << 20];
    slot[0x1000..][..72].copy_from_slice(&block(POINTS, PRIMITIVES, TABLES));
    let tables = vec![0; 40_960];
    let pieces = [(POINTS, &points), (PRIMITIVES, &primitives), (TABLES, &tables), (0x8000, &slot)];
    let ram = Ram::new(pieces.map(|(address, bytes)| (address, &bytes[..]))).unwrap();

    let mut found = Vec::new();
    let counted = measure(|| found = ram.topmodel_scenes(&mut Warnings::new()).unwrap());
    assert!(counted.bytes_total < 8 << 10, "{counted:?}");
    let lending = measure(|| drop(Ram::new([(0x8000, &slot[..])])));
    assert!(lending.bytes_total < 1024, "{lending:?}");

    let [scene] = &found[..] else { panic!("{found:?}") };
    assert_eq!(scene.points, POINTS..POINTS + points.len() as u32);
    assert_eq!(scene.primitives, PRIMITIVES..PRIMITIVES + primitives.len() as u32);
    assert_eq!((scene.evidence, scene.tables), (Evidence::Block(0x9000), Some(TABLES)));
}

#[test]
fn a_scene_may_lie_across_pages_that_are_lent_in_any_order() {
    let [points, primitives] = areas(0x8000);
    let slot = [points, vec![0xff; 4096], primitives].concat();
    let mut pages: Vec<_> = (0x8000..).step_by(1024).zip(slot.chunks(1024)).collect();
    pages.reverse();
    let warnings = &mut Warnings::new();
    let found = Ram::new(pages).unwrap().topmodel_scenes(warnings).unwrap();
    let summary = found[0].input(warnings).unwrap().summary(&Default::default(), warnings).unwrap();
    assert_eq!((found[0].points.start, summary.points, summary.faces), (0x8000, 4, 4));
}

#[test]
fn the_jar_is_read_without_a_copy_of_the_ram() {
    let st_ram = atari::ram(Some(0xa000), 8);
    let mut jar = None;
    let counted = measure(|| jar = Ram::new([(0, &st_ram[..])]).unwrap().cookie_jar().unwrap());
    assert!(counted.bytes_total < 1024, "{counted:?}");
    let jar = jar.unwrap();
    assert_eq!((jar.address as usize, jar.cookies.len()), (atari::JAR, 3));
    assert_eq!(jar.ebpo.unwrap().unwrap().block.version(), Some((2, 70)));
}

#[test]
fn pieces_may_touch_but_not_overlap() {
    let page = &[0; 4096][..];
    assert!(Ram::new([(0x9000, page), (0x8000, page)]).is_ok());
    let error = Ram::new([(0x8fff, page), (0x8000, page)]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Invalid);
}
