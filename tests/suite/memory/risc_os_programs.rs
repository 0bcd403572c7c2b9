//! The BASIC programs under Matrix Brandy, with their calls to RISC OS replaced.

use super::risc_os::{POINTS, PRIMITIVES, areas, assert_image, block, bytes, noise};
use crate::support::Scratch;

/// The installed program from `start` on, with `mocks` in place of its calls to RISC OS.
fn with_mocks(scratch: &Scratch, name: &str, start: &str, mocks: &str) -> String {
    scratch.run("guest --rpcemu hostfs").ok();
    let program = scratch.text(format!("hostfs/SceneFerry/{name},ffb"));
    let portable =
        &program[program.find(start).unwrap()..program.find("REM RISC OS: every call").unwrap()];
    assert!(!portable.contains("SYS "));
    format!("{portable}{mocks}")
}

#[test]
#[ignore = "needs brandy"]
fn what_the_dump_program_saves_is_found() {
    let scratch = Scratch::new();
    let [points, primitives] = areas(POINTS);
    scratch.write("task1", noise(20_000, 1));
    scratch.write(
        "task3",
        [noise(0x4ff0, 2), block(POINTS, PRIMITIVES, 0x1_0000), noise(0x1_0000, 3)].concat(),
    );
    scratch.write("area1", [noise(0xf80, 4), points].concat());
    scratch.write("area3", [noise(0xfd0, 5), primitives].concat());
    scratch.write(
        "dump.bas",
        with_mocks(&scratch, "Dump", "REM", include_str!("../../guest/dump_mocks.bas")),
    );
    scratch.write("Memory1/Done", "");
    scratch.run_in_brandy("dump.bas").ok();
    assert!(scratch.read("Memory2/Task1,8000-8000") == scratch.read("task1"));
    scratch.run("dump Memory2 out").ok().says("block at &CFF0, in Task2");
    assert_image(&scratch, "out", POINTS, PRIMITIVES);
    assert_eq!(scratch.read("out/tables,10000-10000").len(), 40_960);
}

#[test]
#[ignore = "needs brandy"]
fn the_loaders_relocation_equals_ours() {
    let scratch = Scratch::new();
    let [points, mut primitives] = areas(POINTS);
    let pointers = |count: u32| (0..count).map(|n| POINTS + (64 + n % 4) * 32);
    let curved = [(3, 4), (4, 16), (5, 2)]
        .into_iter()
        .flat_map(|(kind, count)| [kind << 11, 0, 0, 0].into_iter().chain(pointers(count)));
    primitives.splice(..0, bytes(&curved.collect::<Vec<_>>()));
    scratch.write("image/points,3100f80-3100f80", &points);
    scratch.write("image/primi,3200fd0-3200fd0", &primitives);
    let library = with_mocks(&scratch, "Loader", "DEF FNferry_size", "");
    scratch.write("load.bas", format!("{}{library}", include_str!("../../guest/loader_mocks.bas")));
    scratch.run_in_brandy("load.bas").ok();

    let block: Vec<u32> =
        scratch.read("block").as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
    assert_eq!(
        [block[1] - block[0], block[4] - block[3]],
        [points.len() as u32 - 32, primitives.len() as u32 - 4]
    );
    let ours = scratch
        .run(&format!("convert image moved --to topmodel --base {} --json", block[0]))
        .json();
    let [our_points, our_primitives] = ["points,", "primi,"].map(|name| {
        scratch.read(
            ours["files"]
                .as_array()
                .unwrap()
                .iter()
                .filter_map(|file| file.as_str())
                .find(|file| file.contains(name))
                .unwrap(),
        )
    });
    assert!(our_points == scratch.read("points") && our_primitives == scratch.read("primi"));
    assert!(our_primitives != primitives);
}
