//! `dump` on snapshots, raw dumps and folders of them.

use proptest::prelude::*;
use sceneferry::Warnings;
use sceneferry::memory::Memory;

use super::desktop::Kernel;
use super::risc_os::{
    Machine, POINTS, PRIMITIVES, TABLES, areas, assert_image, block, bytes, noise,
};
use super::tasks::{plan, scene};
use crate::support::{Scratch, corpus, damage, example, read_scene, seeded};

#[test]
#[ignore = "needs the corpus"]
fn real_snapshots_give_exactly_their_areas() {
    let scratch = Scratch::new();
    for (name, primitives_size, evidence) in
        [("used-box", 404, "memory block at &9F40"), ("triangle", 44, "structure")]
    {
        scratch
            .run_with(["dump".into(), corpus(format!("topmodel/{name}.state")), name.into()])
            .ok()
            .says(evidence);
        for file in
            std::fs::read_dir(corpus(format!("topmodel/{name}"))).unwrap().map(Result::unwrap)
        {
            let mut expected = std::fs::read(file.path()).unwrap();
            expected.truncate(if file.file_name().to_string_lossy().starts_with("primi") {
                primitives_size
            } else {
                usize::MAX
            });
            assert!(
                scratch.read(scratch.path(name).join(file.file_name())) == expected,
                "{file:?}"
            );
        }
    }
    assert_eq!(scratch.read("used-box/tables,3c00000-3c00000").len(), 40_960);
    scratch
        .run_with(["dump".into(), corpus("topmodel/used-box"), "again".into()])
        .ok()
        .says("structure");
    assert_eq!(
        scratch.read("again/points,3a00b00-3a00b00"),
        scratch.read("used-box/points,3a00b00-3a00b00")
    );
}

#[test]
fn a_snapshot_is_read_through_its_page_tables() {
    let scratch = Scratch::new();
    scratch.write("with", Machine::with_scene(true).snapshot());
    scratch.write("without", Machine::with_scene(false).snapshot());
    assert_eq!(scratch.run("dump with a").ok().says("block at &8FF0").stderr, "");
    scratch.run("dump without b").ok().warns("estimate");
    for name in ["a", "b"] {
        assert_image(&scratch, name, POINTS, PRIMITIVES);
    }
    assert!(scratch.read(format!("a/tables,{TABLES:x}-{TABLES:x}")) == noise(40_960, 2));

    scratch.run("dump with tent.obj --scale 2").ok();
    assert_eq!(scratch.run("info tent.obj --json").json()["faces"], 4);
    scratch.run("dump with moved --base &8000").ok();
    assert!(scratch.read("moved/points,8000-8000") == areas(0x8000)[0]);
    scratch.run("dump with with --to glb --force").fails("this is the input");
}

#[test]
fn a_scene_with_a_page_missing_is_refused() {
    for has_block in [true, false] {
        for page in [POINTS, POINTS + 0x1000, PRIMITIVES, PRIMITIVES + 0x1000] {
            let scratch = Scratch::new();
            let mut machine = Machine::with_scene(has_block);
            machine.unmap(page);
            scratch.write("state", machine.snapshot());
            scratch.run("dump state out").fails("paged in");
            assert_eq!(scratch.list(""), ["state"]);
        }
    }
}

/// Noise from `base` with the scene in it: points at +&1004 and primitives at +&3000.
fn raw_dump(base: u32) -> Vec<u8> {
    let mut dump = noise(0x2_0000, base.into());
    for (offset, area) in [0x1004, 0x3000].into_iter().zip(areas(base + 0x1004)) {
        dump[offset..offset + area.len()].copy_from_slice(&area);
    }
    dump
}

#[test]
fn a_raw_dumps_base_is_given_or_worked_out() {
    let scratch = Scratch::new();
    scratch.write("slot,8000-0", raw_dump(0x8000));
    scratch.write("slot", raw_dump(0x8000));
    for (number, source) in ["slot,8000-0", "slot --base &8000", "slot"].into_iter().enumerate() {
        scratch.run(&format!("dump {source} out{number}")).ok();
        assert_image(&scratch, &format!("out{number}"), 0x9004, 0xb000);
    }
}

#[test]
fn a_wrong_base_is_refused_and_the_right_one_named() {
    let scratch = Scratch::new();
    scratch.write("slot", raw_dump(0x8000));
    scratch.write("slot,9000-0", raw_dump(0x8000));
    scratch.run("dump slot out --base &9000").fails("at &8000, not &9000; leave out --base");
    scratch
        .run("dump slot out --base 8000")
        .fails("not &1F40")
        .fails("8000 in decimal; leave out --base, or give --base 0x8000");
    scratch.run("dump slot,9000-0 out").fails("not &9000; give --base 0x8000");
    scratch.write("noise", noise(0x8000, 3));
    scratch.run("dump noise out --base &8000").fails("no TopModel scene").fails("with --base");
    assert!(!scratch.path("out").exists());
}

/// The areas of `loose_triangles` in a dump that starts at `POINTS`, with a gap after each.
fn dump_of(areas: [Vec<u8>; 2]) -> Vec<u8> {
    areas.map(|area| [area, vec![0; 0x1000]].concat()).concat()
}

#[test]
fn a_base_that_is_out_by_whole_points_gives_no_mangled_scene() {
    let scratch = Scratch::new();
    scratch.write("ram", [vec![0; 0x1000], dump_of(loose_triangles(40))].concat());
    let right = POINTS - 0x1000;
    scratch.run(&format!("dump ram right --base {right}")).ok();
    for wrong in [right + 32, right + 320, right - 32] {
        let words = format!("start at &{right:X}, not &{wrong:X}");
        scratch.run(&format!("dump ram wrong --base {wrong}")).fails(&words);
    }
}

#[test]
fn a_right_base_is_taken_although_primitives_are_missing() {
    let scratch = Scratch::new();
    let ([points, _], [_, fewer_primitives]) = (loose_triangles(40), loose_triangles(39));
    scratch.write("ram", [vec![0; 0x1000], dump_of([points, fewer_primitives])].concat());
    let base = POINTS - 0x1000;
    scratch.run(&format!("dump ram out --base {base}")).ok().warns("some may be missing");
}

#[test]
fn a_folder_without_dumps_names_those_in_it_that_have_some() {
    let scratch = Scratch::new();
    scratch.write("hostfs/notes/ReadMe", "");
    scratch.run("dump hostfs out").fails("add the suffixes");
    scratch.write("hostfs/SceneFerry/Memory1/Task1,8000-8000", "");
    scratch.write("hostfs/pot/points,8000-8000", "");
    scratch.run("dump hostfs out").fails("files: 'hostfs/SceneFerry/Memory1', 'hostfs/pot'\n");
    for number in 0..8 {
        scratch.write(format!("hostfs/pot{number}/points,8000-8000"), "");
    }
    scratch.run("dump hostfs out").fails("'hostfs/pot5' and 2 more");
}

#[test]
fn scenes_beyond_the_limit_are_not_passed_over_in_silence() {
    let scratch = Scratch::new();
    for number in 1..=65 {
        let base = number << 20;
        scratch.write(format!("dumps/slot,{base:x}-0"), &raw_dump(base)[..0x8000]);
    }
    scratch.run("dump dumps out").fails("the list has 64").warns("only the first 64");
}

#[test]
fn a_block_with_tables_of_other_sizes_still_gives_the_start() {
    let scratch = Scratch::new();
    let mut dump = raw_dump(0x8000);
    dump[0x100..0x114].copy_from_slice(&block(0x9004, 0xb000, 0)[..20]);
    scratch.write("slot", dump);
    scratch.run("dump slot out").ok().says("block at &8100").warns("tables were not found");
}

#[test]
fn several_scenes_are_listed_and_one_is_picked() {
    let scratch = Scratch::new();
    scratch.write("memory/Task1,8000-8000", noise(0x8000, 3));
    scratch.write("memory/Task2,8000-8000", raw_dump(0x8000));
    scratch.write("memory/Area1,400000-400000", raw_dump(0x40_0000));
    scratch
        .run("dump memory out")
        .fails("--pick")
        .says("1: points at &401004")
        .says("2: points at &9004");
    scratch.run("dump memory out --pick 3").fails("the list has 2");
    scratch.run("dump memory out --pick 2").ok().says("in Task2");
    assert_image(&scratch, "out", 0x9004, 0xb000);
    scratch.write("memory/Started", "");
    scratch.run("dump memory early").fails("not finished");
}

#[test]
fn memory_without_a_scene_gives_no_false_find() {
    let scratch = Scratch::new();
    let [points, primitives] = areas(0x8000);
    let small_words: Vec<u32> = noise(1 << 16, 4)
        .into_iter()
        .map(|n| [0, 3, 4, 0x8040, 0x8060, 1 << 30, 0, 1 << 29][usize::from(n % 8)])
        .collect();
    let decoys = [
        noise(1 << 20, 5),
        bytes(&small_words),
        [vec![0; points.len() - 32], bytes(&[0, 0, 0, 1 << 30]), primitives.clone()].concat(),
        [&points[..points.len() - 32], &[0; 4096], &primitives].concat(),
        [&points, &primitives[..primitives.len() - 4], &[0; 64]].concat(),
        [block(0x9000, 0xa000, 0xb000), vec![0; 1 << 16]].concat(),
        Vec::new(),
    ];
    for decoy in decoys {
        for name in ["slot,8000-8000", "slot"] {
            scratch.write(name, &decoy);
            scratch.run(&format!("dump {name} out")).fails("TopModel scene was found");
        }
    }
}

#[test]
fn damaged_memory_gives_a_result_or_an_error() {
    let ram = super::atari::ram(Some(0xa000), 8);
    let sources = [
        Machine::with_scene(true).snapshot(),
        plan(Kernel::Inline, vec![scene(0)], None).build().snapshot(),
        plan(Kernel::Pool, vec![scene(0)], Some(1)).build().snapshot(),
        raw_dump(0x8000)[0x1000..0x3200].to_vec(),
        ram[..0xa008].to_vec(),
    ];
    proptest!(seeded(160), |(which in 0..sources.len(), damage in damage())| {
        let mut bytes = sources[which].clone();
        damage.apply(&mut bytes);
        let (memory, warnings) = (Memory::from_bytes("memory", bytes).unwrap(), &mut Warnings::new());
        prop_assert!(memory.cookie_jar(warnings).err().is_none_or(|error| error.file().is_some()));
        for candidate in memory.topmodel_scenes(warnings).unwrap_or_default() {
            prop_assert!(candidate.input(warnings).is_ok());
        }
    });
}

/// Triangles that share no points, so that any run of them has right use counts.
fn loose_triangles(count: u32) -> [Vec<u8>; 2] {
    let points = bytes(&[1 << 17, 0, 0, 1 << 6 | 4, 0, 0, 0, 0]).repeat(3 * count as usize);
    let pointer = |n: u32| POINTS + (58 + n) * 32;
    let faces = (0..count).flat_map(|n| {
        [3, 0, 0, 0, pointer(3 * n), pointer(3 * n + 1), pointer(3 * n + 2), 0, 0, 0]
    });
    [
        [vec![0; 58 * 32], points, bytes(&[0, 0, 0, 1 << 30, 0, 0, 0, 0])].concat(),
        bytes(&faces.chain([1 << 30]).collect::<Vec<_>>()),
    ]
}

#[test]
fn the_tail_of_a_list_is_not_taken_for_a_scene() {
    let (scratch, mut machine) = (Scratch::new(), Machine::with_scene(false));
    let [points, primitives] = loose_triangles(400);
    machine.write(POINTS, &points);
    machine.write(PRIMITIVES, &primitives);
    scratch.write("whole", machine.snapshot());
    scratch.run("dump whole a").ok().says("(16004 bytes)");
    machine.unmap(PRIMITIVES + 0x2000);
    scratch.write("holed", machine.snapshot());
    scratch.run("dump holed b").fails("not all mapped");
}

#[test]
fn a_reserved_bit_hides_no_primitive() {
    for (has_block, marked) in [(true, 0), (true, 1), (false, 0), (false, 1)] {
        let (scratch, mut machine) = (Scratch::new(), Machine::with_scene(has_block));
        machine.write(PRIMITIVES + 40 + 40 * marked, &bytes(&[1 << 22 | 3]));
        scratch.write("state", machine.snapshot());
        scratch.run("dump state out").ok().says("primitives at &3200FD0 (244 bytes)");
    }
}

#[test]
fn an_unplaced_dump_takes_its_base_from_the_block_or_from_all_its_scenes() {
    let scratch = Scratch::new();
    let mut miscounted = raw_dump(0x8000);
    for slot in 64..68 {
        miscounted[0x1004 + slot * 32 + 12] = 4;
    }
    scratch.write("slot", &miscounted);
    scratch.run("dump slot a").fails("--base");
    miscounted[0x100..0x148].copy_from_slice(&block(0x9004, 0xb000, 0x1_0000));
    scratch.write("slot", &miscounted);
    scratch.run("dump slot a").ok().warns("&8000");

    scratch.write("two", [raw_dump(0x8000), raw_dump(0x2_8000)].concat());
    scratch.run("dump two b").fails("the list has 2");
}

#[test]
fn a_page_is_found_where_a_kinetic_bank_repeats() {
    let scratch = Scratch::new();
    scratch.write("state", Machine::kinetic().snapshot());
    scratch.run("dump state out").ok();
    assert_image(&scratch, "out", POINTS, PRIMITIVES);
}

#[test]
fn the_attribute_files_of_macos_are_no_dumps() {
    let scratch = Scratch::new();
    let [points, primitives] = areas(POINTS);
    for (name, area) in [("Area1,3100f80-3100f80", points), ("Area2,3200fd0-3200fd0", primitives)] {
        scratch.write(format!("memory/{name}"), area);
        scratch.write(format!("memory/._{name}"), [&b"\0\x05\x16\x07"[..], &[0; 4092]].concat());
    }
    scratch.run("dump memory out").ok();
    assert_image(&scratch, "out", POINTS, PRIMITIVES);
}

#[test]
fn a_dumped_scene_is_prepared_like_any_other() {
    let scratch = Scratch::new();
    let ferry = example("ferry.obj");
    scratch
        .run_with(["convert".into(), ferry, "areas".into(), "--to".into(), "topmodel".into()])
        .ok();
    scratch.run("dump areas plain.glb").ok();
    scratch.run("dump areas small --faces 100 --up z").ok();
    let [plain, small] = ["plain.glb", "small"].map(|name| read_scene(scratch.path(name)));
    let faces = small.meshes.iter().flat_map(|mesh| mesh.faces());
    assert!((50..=100).contains(&faces.map(|face| face.points.len() - 2).sum::<usize>()));
    let [lying, standing] = [&plain, &small].map(|scene| scene.bounds().unwrap().size());
    assert!((standing.y - lying.z).abs() < 0.2 * lying.z, "{lying} {standing}");

    let mut machine = Machine::with_scene(true);
    machine.write(TABLES + 16, b"Red\0\0\0\0\0\0\0\0\0\0\xff\0\0");
    machine.write(PRIMITIVES + 44, &bytes(&[1 << 22]));
    scratch.write("state", machine.snapshot());
    for (out, option, colours) in [("two.obj", "", 2), ("one.obj", "--colours 1", 1)] {
        scratch.run(&format!("dump state {out} {option}")).ok();
        let scene = read_scene(scratch.path(out));
        let faces = scene.meshes.iter().flat_map(|mesh| mesh.faces());
        let used = faces.map(|face| scene.materials[face.material.unwrap()].colour.to_string());
        assert_eq!(used.collect::<std::collections::BTreeSet<_>>().len(), colours);
    }
}

#[test]
fn one_tasks_block_hides_no_other_tasks_scene() {
    let scratch = Scratch::new();
    scratch.write("memory/Task1,8000-8000", raw_dump(0x8000));
    scratch.write("memory/Task2,8000-8000", scene(0));
    scratch.run("dump memory out").fails("the list has 2").says("structure, in Task1");
}
