//! Commands on the archives that are only read.

use crate::support::{Scratch, archive};

const KINDS: [&str; 8] =
    ["box.lzh", "box.arc", "box.spk", "box.arcfs", "box.7z", "box.rar", "solid.rar", "box.tar.gz"];

#[test]
fn every_kind_of_archive_works_where_a_zip_does_but_takes_nothing() {
    for name in KINDS {
        let scratch = Scratch::with_ferry();
        scratch.write(name, archive(name));
        let listing = scratch.run(&format!("ls model --json --disk {name}")).json();
        assert_eq!(listing[0]["host"], "BOX.MTL", "{name}");
        assert_eq!(listing[0]["size"], 20);
        scratch.run(&format!("verify {name}")).says("BOX.OBJ: ok");

        // The colour comes from the companion.
        scratch.run(&format!("convert {name} a.obj")).ok();
        scratch.run(&format!("convert {name}/model/box.obj b.obj")).ok();
        scratch.run(&format!("extract model/box.obj c.wrl --disk {name}")).ok();
        assert!(scratch.text("a.mtl").contains("Kd 1 0 0"), "{name}");
        assert!(scratch.text("b.mtl").contains("Kd 1 0 0"), "{name}");
        assert!(scratch.text("c.wrl").contains("diffuseColor 1 0 0"), "{name}");

        for line in ["inject ferry.obj --force --disk", "guest --disk"] {
            scratch.run(&format!("{line} {name}")).fails("archive can only be read");
        }
        scratch.run(&format!("convert ferry.obj {name}/ferry.stl")).fails("can only be read");
        assert_eq!(scratch.read(name), archive(name));
    }
}

#[test]
fn archives_are_read_inside_disks_and_each_other() {
    let scratch = Scratch::new();
    scratch.write("box.lzh", archive("box.lzh"));
    scratch.write("models,3fb", archive("box.arcfs"));
    scratch.run("inject box.lzh --raw --disk a.st").ok();
    scratch.run("inject models,3fb --raw --disk b.adf").ok();
    scratch.run("inject a.st b.adf --raw --disk all.zip").ok();
    scratch.run("info all.zip/a.st/box.lzh/model/box.obj").ok();
    scratch.run("info all.zip/b.adf/models/model/box.obj").ok();
    scratch.run("verify all.zip").says("2 scenes checked");
}

#[test]
fn a_risc_os_archive_lists_its_filetypes() {
    for name in ["box.spk", "box.arcfs"] {
        let scratch = Scratch::new();
        scratch.write(name, archive(name));
        let listing = scratch.run(&format!("ls --json --disk {name}")).json();
        assert_eq!(listing[0]["filetype"], "ffd");
        assert_eq!(listing[2]["load"], 0x8000);
        assert_eq!(listing[2]["exec"], 0x801c);
    }
}
