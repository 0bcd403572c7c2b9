//! `dump` on a desktop of several tasks, of which one at most is paged in.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use sceneferry::Warnings;
use sceneferry::memory::Memory;
use serde_json::{Value, json};

use super::desktop::{Fault, Kernel, Plan, SLOT};
use super::risc_os::{areas, assert_image, block, bytes, noise};
use crate::support::{Run, Scratch, seeded};

const KERNELS: [Kernel; 3] = [Kernel::Inline, Kernel::Pool, Kernel::LatePool];
// The points and the block lie across pages. The primitives do not, so a stray page holds them all.
pub const POINTS: u32 = 0x8c00;
pub const PRIMITIVES: u32 = 0xa900;
const BLOCK: u32 = 0xbff0;
const TABLES: u32 = 0xd000;
const DYNAMIC_AREA: u32 = 0x3100_0000;
/// The first coordinate of the first corner.
const CORNER: u32 = POINTS + 64 * 32;

fn put(slot: &mut Vec<u8>, address: u32, bytes: &[u8]) {
    let at = (address - SLOT) as usize;
    slot.resize(slot.len().max(at + bytes.len()), 0);
    slot[at..][..bytes.len()].copy_from_slice(bytes);
}

/// A slot with both areas and no block. Each `variant` but 0 has one corner moved.
fn bare_scene(variant: u8) -> Vec<u8> {
    let ([points, primitives], mut slot) = (areas(POINTS), Vec::new());
    put(&mut slot, POINTS, &points);
    put(&mut slot, PRIMITIVES, &primitives);
    put(&mut slot, CORNER, &[variant]);
    slot
}

pub fn scene(variant: u8) -> Vec<u8> {
    let mut slot = bare_scene(variant);
    put(&mut slot, BLOCK, &block(POINTS, PRIMITIVES, TABLES));
    put(&mut slot, TABLES, &[1; 40_960]);
    slot
}

fn empty_scene() -> Vec<u8> {
    let (mut slot, end) = (scene(0), POINTS + 58 * 32);
    put(&mut slot, end, &[bytes(&[0, 0, 0, 1 << 30]), vec![0; 1024]].concat());
    put(&mut slot, PRIMITIVES, &[bytes(&[1 << 30]), vec![0; 1024]].concat());
    put(&mut slot, BLOCK, &bytes(&[POINTS, end, 0, PRIMITIVES, PRIMITIVES]));
    slot
}

fn other_program() -> Vec<u8> {
    noise(10_000, 7)
}

/// These tasks, and a near copy of the scene that a dead one left.
pub fn plan(kernel: Kernel, slots: Vec<Vec<u8>>, paged_in: Option<u32>) -> Plan {
    Plan { paged_in, dead: vec![scene(99)], ..Plan::new(kernel, slots) }
}

fn dump(snapshot: Vec<u8>, options: &str) -> (Scratch, Run) {
    let scratch = Scratch::new();
    scratch.write("state", snapshot);
    let run = scratch.run(&format!("dump state out {options}"));
    (scratch, run)
}

fn spoilt(plan: &Plan, fault: Fault) -> Vec<u8> {
    let mut desktop = plan.build();
    desktop.spoil(fault);
    desktop.snapshot()
}

fn variant_in(scratch: &Scratch) -> u8 {
    scratch.read("out/points,8c00-8c00")[(CORNER - POINTS) as usize]
}

#[test]
fn a_tasks_scene_is_found_once_whichever_task_is_paged_in() {
    for kernel in KERNELS {
        for paged_in in [None, Some(1), Some(2)] {
            let slots = vec![other_program(), scene(0), Vec::new()];
            let (scratch, run) = dump(plan(kernel, slots, paged_in).build().snapshot(), "");
            assert_eq!(run.ok().says("block at &BFF0, in task 2\n").stderr, "");
            assert_image(&scratch, "out", POINTS, PRIMITIVES);
            assert!(scratch.read("out/tables,d000-d000") == [1; 40_960]);

            // The dead task's primitives would fit these points.
            let slots = vec![other_program(), bare_scene(0)];
            let (scratch, run) = dump(plan(kernel, slots, paged_in).build().snapshot(), "");
            run.ok().says("structure, in task 2\n");
            assert_image(&scratch, "out", POINTS, PRIMITIVES);
        }
    }
}

#[test]
fn a_dead_scene_is_not_found() {
    for kernel in KERNELS {
        for slots in [vec![], vec![other_program()]] {
            let (_, run) = dump(plan(kernel, slots, None).build().snapshot(), "");
            run.fails("no TopModel scene was found; every task was searched");
        }
    }
}

#[test]
fn several_tasks_scenes_are_listed_with_or_without_blocks() {
    for kernel in KERNELS {
        let slots = vec![bare_scene(1), other_program(), scene(3), scene(4)];
        let snapshot = plan(kernel, slots, Some(4)).build().snapshot();
        let (scratch, run) = dump(snapshot.clone(), "");
        run.fails("the list has 3").warns("can linger").says("structure, in task 1\n2: ");
        assert_eq!(scratch.list(""), ["state"]);
        let listed: Value =
            serde_json::from_str(&scratch.run("dump state out --json").stdout).unwrap();
        for (index, task) in [1, 3, 4].into_iter().enumerate() {
            assert_eq!(listed["candidates"][index]["tasks"], json!([task]));
            let (scratch, run) = dump(snapshot.clone(), &format!("--pick {} --json", index + 1));
            assert_eq!(run.json()["scene"]["tasks"], json!([task]));
            assert_eq!(variant_in(&scratch), task);
        }
    }
}

#[test]
fn identical_scenes_are_one_unless_their_colours_differ() {
    let mut twins = plan(Kernel::Pool, vec![scene(0), scene(0)], Some(2));
    assert_eq!(dump(twins.build().snapshot(), "").1.ok().says("in tasks 1, 2\n").stderr, "");
    put(&mut twins.slots[1], TABLES + 100, &[2]);
    dump(twins.build().snapshot(), "").1.fails("the list has 2");
}

#[test]
fn an_empty_scene_gives_way_but_not_in_silence() {
    let both = plan(Kernel::Inline, vec![scene(0), empty_scene()], Some(2));
    let (scratch, run) = dump(both.build().snapshot(), "");
    run.ok().warns("an empty scene in task 2 was passed over").warns("can linger");
    assert_image(&scratch, "out", POINTS, PRIMITIVES);
    dump(spoilt(&both, Fault::NoSuchPage), "").1.fails("only an empty").fails("task 1's list");

    let alone = plan(Kernel::Inline, vec![empty_scene()], None);
    assert_eq!(dump(alone.build().snapshot(), "").1.ok().says("(4 bytes)").stderr, "");
}

#[test]
fn a_scene_may_be_split_between_a_slot_and_shared_memory() {
    for kernel in KERNELS {
        let [points, primitives] = areas(DYNAMIC_AREA);
        let mut in_area = plan(kernel, vec![other_program(), other_program()], Some(2));
        in_area.shared = vec![(DYNAMIC_AREA, points), (DYNAMIC_AREA + 0x2000, primitives)];
        dump(in_area.build().snapshot(), "").1.ok().says("by their structure\n");

        put(&mut in_area.slots[0], BLOCK, &block(DYNAMIC_AREA, DYNAMIC_AREA + 0x2000, TABLES));
        let (scratch, run) = dump(in_area.build().snapshot(), "");
        run.ok().says("block at &BFF0, in task 1\n");
        assert_image(&scratch, "out", DYNAMIC_AREA, DYNAMIC_AREA + 0x2000);

        in_area.slots[0] = scene(0);
        dump(in_area.build().snapshot(), "").1.fails("the list has 2");

        let mut in_slot = plan(kernel, vec![bare_scene(0), other_program()], Some(2));
        in_slot.shared = vec![(DYNAMIC_AREA, block(POINTS, PRIMITIVES, TABLES))];
        dump(in_slot.build().snapshot(), "").1.ok().says("block at &31000000, in task 1\n");
    }
}

#[test]
fn spoilt_records_leave_only_what_is_paged_in() {
    use Fault::*;
    for kernel in KERNELS {
        for fault in [RamTable, CamSize, Letters, BackLink, OpenRing, NodeCount, Handle, SecondRing]
        {
            let mut machine = plan(kernel, vec![scene(1), other_program()], Some(2));
            let (_, run) = dump(spoilt(&machine, fault), "");
            run.fails("not every task could be searched").fails("fails its checks");

            machine.slots[1] = bare_scene(0);
            let (scratch, run) = dump(spoilt(&machine, fault), "");
            run.ok().warns("a scene may have been missed");
            assert_image(&scratch, "out", POINTS, PRIMITIVES);
        }
    }
}

#[test]
fn a_spoilt_list_refuses_its_task_and_says_so() {
    for kernel in KERNELS {
        for (fault, why) in [
            (Fault::PageCount, "is longer than RAM"),
            (Fault::NoSuchPage, "names a page that does not exist"),
            (Fault::DeadPage, "names a page that is not its own"),
            (Fault::RepeatedPage, "names a page that is listed twice"),
            (Fault::StolenPage, "names a page that is listed twice"),
            (Fault::SwappedPages, "names a page that is not its own"),
        ] {
            if (kernel, fault) == (Kernel::Inline, Fault::SwappedPages) {
                continue;
            }
            let why = format!("task 1's list of pages {why}");
            let mut machine = plan(kernel, vec![scene(1), other_program()], None);
            dump(spoilt(&machine, fault), "").1.fails(&why);

            machine.slots.push(scene(0));
            let (scratch, run) = dump(spoilt(&machine, fault), "");
            run.ok().says("in task 3").warns(&format!("may have been missed, since {why}"));
            assert_image(&scratch, "out", POINTS, PRIMITIVES);

            // The page tables still show the task that is paged in.
            let machine = plan(kernel, vec![scene(0), other_program()], Some(1));
            let (scratch, run) = dump(spoilt(&machine, fault), "");
            run.ok().warns(&why);
            assert_image(&scratch, "out", POINTS, PRIMITIVES);
        }
    }
}

#[test]
fn damaged_records_give_the_live_scene_or_an_error() {
    let values = prop_oneof![0..300_u32, any::<u32>(), 0x2400_0f00..0x2400_2200_u32];
    proptest!(seeded(300), |(kernel in select(&KERNELS[..]), word: Index, value in values)| {
        let mut desktop = plan(kernel, vec![scene(0), other_program()], Some(2)).build();
        desktop.record(*word.get(&desktop.record_words), &[value]);
        let memory = Memory::from_bytes("state", desktop.snapshot()).unwrap();
        let (options, warnings) = (&Default::default(), &mut Warnings::new());
        for found in memory.topmodel_scenes(warnings).unwrap_or_default() {
            let input = found.input(warnings).unwrap();
            let image = input.convert(sceneferry::Format::TopModel, "a", options, warnings).unwrap();
            for area in areas(POINTS) {
                prop_assert!(image.files().any(|(_, bytes)| bytes == area));
            }
        }
    });
}
