//! `Dump` and `Loader` in Matrix Brandy.

use super::brandy::{ROOT, RiscOs};
use super::risc_os::{POINTS, PRIMITIVES, areas, assert_image, block, bytes, noise};
use crate::support::Scratch;

#[test]
#[ignore = "needs brandy"]
fn what_the_dump_program_saves_is_found() {
    let scratch = Scratch::new();
    let mut machine = RiscOs::new(&scratch, 371);
    let [points, primitives] = areas(POINTS);
    let slot = [noise(0x4ff0, 2), block(POINTS, PRIMITIVES, 0x1_0000), noise(0x1_0000, 3)].concat();
    machine.add_memory("task", 1, 0x8000, &noise(20_000, 1));
    machine.add_memory("task", 2, 0x8000, &[]);
    machine.add_memory("task", 3, 0x8000, &slot);
    machine.add_memory("area", 1, 0x310_0000, &[noise(0xf80, 4), points].concat());
    machine.add_memory("area", 2, 0x500_0000, b"the screen");
    machine.add_memory("area", 3, 0x320_0000, &[noise(0xfd0, 5), primitives].concat());
    scratch.write("hostfs/SceneFerry/Memory1/Done", "");
    assert!(machine.run("Dump", "").contains(&format!("Saved in {ROOT}.SceneFerry.Memory2")));

    let folder = "hostfs/SceneFerry/Memory2";
    assert_eq!(scratch.list(folder).len(), 6);
    assert!(scratch.read(format!("{folder}/Task1,8000-8000")) == noise(20_000, 1));
    scratch.run(&format!("dump {folder} out")).ok().says("block at &CFF0, in Task2");
    assert_image(&scratch, "out", POINTS, PRIMITIVES);
    assert_eq!(scratch.read("out/tables,10000-10000").len(), 40_960);
}

#[test]
#[ignore = "needs brandy"]
fn on_risc_os_3_1_the_dump_program_saves_the_rma() {
    let scratch = Scratch::new();
    let mut machine = RiscOs::new(&scratch, 310);
    let [points, primitives] = areas(0x180_1000);
    let mut rma = [noise(0x1000, 1), points].concat();
    rma.resize(0x2000, 0);
    machine.add_memory("task", 1, 0x8000, &noise(0x1000, 2));
    machine.add_memory("area", 1, 0x180_0000, &[rma, primitives].concat());
    assert!(machine.run("Dump", "").contains("Saved in"));
    scratch.run("dump hostfs/SceneFerry/Memory1 out").ok();
    assert_image(&scratch, "out", 0x180_1000, 0x180_2000);
}

/// Loads `$.image` with the library, and saves what it made.
const USE_THE_LOADER: &str = r#"ON ERROR QUIT 1
image$="HostFS::HostFS.$.image"
DIM block% 24,points% FNferry_size(image$,"points"),primi% FNferry_size(image$,"primi")
PROCferry_load(image$,points%,primi%,block%)
SYS "OS_File",0,"block",0,0,block%,block%+24
SYS "OS_File",0,"points",0,0,points%,points%+block%!8
SYS "OS_File",0,"primi",0,0,primi%,primi%+block%!20
END
"#;

#[test]
#[ignore = "needs brandy"]
fn the_loaders_relocation_equals_ours() {
    let scratch = Scratch::new();
    let [points, mut primitives] = areas(POINTS);
    let mut curved = Vec::new();
    for (kind, count) in [(3, 4), (4, 16), (5, 2)] {
        curved.extend([kind << 11, 0, 0, 0]);
        curved.extend((0..count).map(|n| POINTS + (64 + n % 4) * 32));
    }
    primitives.splice(..0, bytes(&curved));
    scratch.write("hostfs/image/points,3100f80-3100f80", &points);
    scratch.write("hostfs/image/primi,3200fd0-3200fd0", &primitives);
    let machine = RiscOs::new(&scratch, 371);
    let library = machine.source("Loader");
    machine.run_text(&format!("{USE_THE_LOADER}{library}"), "Test", "");

    let block: Vec<u32> =
        scratch.read("block").as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
    assert_eq!(
        [block[1] - block[0], block[4] - block[3]],
        [points.len() as u32 - 32, primitives.len() as u32 - 4]
    );
    let base = block[0];
    scratch.run(&format!("convert hostfs/image moved --to topmodel --base {base}")).ok();
    assert!(scratch.read(format!("moved/points,{base:x}-{base:x}")) == scratch.read("points"));
    assert!(scratch.read("moved/primi,3200fd0-3200fd0") == scratch.read("primi"));
    assert!(scratch.read("primi") != primitives);
}

#[test]
#[ignore = "needs brandy"]
fn the_loader_saves_itself_as_a_library_beside_it() {
    let scratch = Scratch::new();
    let library = format!("{ROOT}.SceneFerry.LoaderLib");
    assert!(RiscOs::new(&scratch, 371).run("Loader", "").contains(&format!("Saved {library}")));
    assert!(scratch.path(library).is_file());
}
