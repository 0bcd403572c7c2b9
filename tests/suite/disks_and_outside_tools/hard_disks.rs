//! Hard disks that parted, dosfstools and mtools have made.

use std::fs::File;

use super::{assert_holds, content, outside};
use crate::support::Scratch;

/// A sparse file.
fn blank(scratch: &Scratch, name: &str, mebibytes: u64) {
    File::create(scratch.path(name)).unwrap().set_len(mebibytes << 20).unwrap();
}

/// Formats the partition of 8 MiB at `start`, and puts `file` in it.
fn fill(scratch: &Scratch, options: &str, start: usize, file: &str) {
    outside(scratch, &format!("/usr/sbin/mkfs.fat {options} -C part{start} 8192"));
    outside(scratch, &format!("env MTOOLS_SKIP_CHECK=1 mcopy -i part{start} {file} ::"));
    outside(scratch, &format!("dd if=part{start} of=disk.img bs=1M seek={start} conv=notrunc"));
}

#[test]
#[ignore = "needs parted, dosfstools and mtools"]
fn we_read_the_partitions_that_parted_makes() {
    for (label, options) in [
        ("atari", ["-A -F 16", "-A -F 16 -S 8192", "-A -F 16 -S 2048"]),
        ("msdos", ["-F 16 -s 1", "-F 12", "-F 16 -s 2 -f 1"]),
    ] {
        let scratch = Scratch::new();
        blank(&scratch, "disk.img", 40);
        let parts = "mkpart primary fat16 1MiB 9MiB mkpart extended 10MiB 39MiB \
                     mkpart logical fat16 11MiB 19MiB mkpart logical fat16 21MiB 29MiB";
        outside(&scratch, &format!("/usr/sbin/parted -s disk.img mklabel {label} {parts}"));
        let files = [("C/ONE", 3_000_000), ("D/TWO", 70_001), ("E/THREE", 5_000_000)];
        for (index, (path, length)) in files.into_iter().enumerate() {
            scratch.write(&path[2..], content(length));
            fill(&scratch, options[index], 1 + 10 * index, &path[2..]);
        }
        outside(&scratch, "dd if=disk.img of=ide.img bs=1M conv=swab");
        for image in ["disk.img", "ide.img"] {
            assert_holds(&scratch, image, &files);
            scratch.run(&format!(r"extract D:\TWO {image}.out --raw --disk {image}")).ok();
            assert!(scratch.read(format!("{image}.out")) == content(70_001));
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs dosfstools, mtools and GNU time"]
fn no_command_loads_a_disk_of_two_gigabytes_or_a_large_file_on_it() {
    let scratch = Scratch::new();
    blank(&scratch, "disk.img", 2000);
    outside(&scratch, "/usr/sbin/mkfs.fat -F 16 disk.img");
    scratch.write("SAIL.OBJ", "v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n");
    blank(&scratch, "FILM", 80);
    outside(&scratch, "mcopy -i disk.img FILM SAIL.OBJ ::");
    let run = |line: &str| {
        let mut command = scratch.outside("/usr/bin/time");
        command.args(["-q", "-f", "%M", "-o", "peak", env!("CARGO_BIN_EXE_sceneferry")]);
        let run = crate::support::Run::of(command.args(line.split(' ')));
        let kibibytes: usize = scratch.text("peak").trim().parse().unwrap();
        assert!(kibibytes < 64 << 10, "{line} took {kibibytes} KiB");
        run
    };
    run("ls --disk disk.img").ok().says("SAIL.OBJ");
    run("extract sail.obj sail.stl --disk disk.img").ok();
    run("info disk.img/sail.obj").ok().says("faces");
    run("verify disk.img").ok().says("SAIL.OBJ: ok");
    run("catalogue disk.img --into out").ok().says("1 scene in 1 place");
    run("inject SAIL.OBJ --disk disk.img").fails("hard disk, which is only read");
    blank(&scratch, "blank.img", 2000);
    run("ls --disk blank.img").fails("no file system");
    run("catalogue blank.img --into out").ok().says("1 other find");
}
