//! The archives that are only read, against programs that write or read them.

use std::path::Path;

use sceneferry::hostfs::Volume;

use super::{assert_holds, content, outside};
use crate::support::{Scratch, archive};

const FILES: [(&str, usize); 3] = [("m/a", 0), ("m/b", 70_000), ("m/c/d", 9)];

fn with_files() -> Scratch {
    let scratch = Scratch::new();
    for (path, length) in FILES {
        scratch.write(path, content(length));
    }
    scratch
}

fn open(scratch: &Scratch, name: &str) -> sceneferry::hostfs::Result<Volume> {
    Volume::from_bytes(Path::new(name), scratch.read(name))
}

#[test]
#[ignore = "needs lhasa, arc and bsdtar"]
fn outside_programs_read_our_own_archives_as_we_do() {
    for (name, program) in [
        ("box.lzh", "lhasa x"),
        ("methods.arc", "arc x"),
        ("box.rar", "bsdtar xf"),
        ("solid.rar", "bsdtar xf"),
    ] {
        let scratch = Scratch::new();
        scratch.write(name, archive(name));
        outside(&scratch, &format!("{program} {name}"));
        let volume = open(&scratch, name).unwrap();
        assert!(volume.files().len() >= 4);
        for file in volume.files() {
            // Some of them put names in lower case.
            let lower = file.path.to_string_lossy().to_lowercase().into();
            let path = if scratch.path(&file.path).exists() { &file.path } else { &lower };
            assert!(scratch.read(path) == volume.read(&file.path).unwrap(), "{name}: {path:?}");
        }
    }
}

#[test]
#[ignore = "needs arc"]
fn we_read_what_arc_writes() {
    let scratch = Scratch::new();
    // Its words keep changing, so that the table of strings fills and is cleared.
    let text: String = (0..60_000_u64).map(|n| format!("v {} {}\n", n * n % 1009, n / 9)).collect();
    scratch.write("text", &text);
    for (name, command, method) in
        [("a.arc", "a", "Crunched"), ("b.arc", "aq", "Squashed"), ("c.arc", "as", "--")]
    {
        outside(&scratch, &format!("arc {command} {name} text"));
        outside(&scratch, &format!("arc v {name}")).says(method);
        assert!(open(&scratch, name).unwrap().read("text".as_ref()).unwrap() == text.as_bytes());
    }
    outside(&scratch, "arc agsecret d.arc text");
    scratch.run("extract text out --raw --disk d.arc").fails("it needs a password");
}

#[test]
#[ignore = "needs 7z and bsdtar"]
fn we_read_what_7z_and_bsdtar_write() {
    let scratch = with_files();
    let commands = [
        "7z a",
        "7z a -ms=off",
        "7z a -m0=lzma -mf=bcj2",
        "7z a -m0=ppmd",
        "7z a -m0=bzip2",
        "7z a -m0=copy -mhc=off",
        "7z a -ttar",
        "bsdtar -c --format 7zip -f",
        "bsdtar -c --format v7 -f",
        "bsdtar -cz --format pax -f",
        "bsdtar -cj --format gnutar -f",
        "bsdtar -cJf",
    ];
    for (number, command) in commands.into_iter().enumerate() {
        outside(&scratch, &format!("{command} {number}.bin m"));
        assert_holds(&scratch, &format!("{number}.bin"), &FILES);
    }
}

#[test]
#[ignore = "needs 7z"]
fn what_cannot_be_had_from_a_7z_says_why() {
    let scratch = with_files();
    for (name, option, words) in [
        ("a.7z", "-psecret", "it is encrypted"),
        ("b.7z", "-m0=deflate64", "is not read (DEFLATE64)"),
    ] {
        outside(&scratch, &format!("7z a {name} m/c"));
        outside(&scratch, &format!("7z a {option} {name} m/b"));
        scratch.run(&format!("ls m --disk {name}")).says(words);
        scratch.run(&format!("extract m/b out --raw --disk {name}")).fails(words);
        assert_eq!(open(&scratch, name).unwrap().read("m/c/d".as_ref()).unwrap(), content(9));
    }
    outside(&scratch, "7z a -psecret -mhe=on c.7z m");
    scratch.run("ls --disk c.7z").fails("it is encrypted");
    outside(&scratch, "7z a -m0=copy -v9k d.7z m");
    scratch.run("ls --disk d.7z.001").fails("one of several volumes");
    outside(&scratch, "7z a e.7z m");
    outside(&scratch, "7z rn e.7z m/b ../b");
    scratch.run("ls --disk e.7z").fails("leads out of the archive");
    scratch.write("zeros", vec![0; 70 << 20]);
    outside(&scratch, "7z a -mx=1 f.7z zeros");
    scratch.run("ls --disk f.7z").fails("beyond the limit of 64 MiB");

    outside(&scratch, "7z a -m0=copy g.7z m");
    let mut damaged = scratch.read("g.7z");
    damaged[100] ^= 1;
    scratch.write("g.7z", damaged);
    scratch.run("extract m/b out --raw --disk g.7z").fails("does not unpack");
    scratch.run("extract m/c/d out --raw --disk g.7z").ok();
}

#[test]
#[ignore = "needs 7z"]
fn a_solid_archive_is_unpacked_once_for_all_its_files() {
    let scratch = Scratch::new();
    for number in 0..200 {
        scratch.write(format!("m/{number}"), content(5000 + number));
    }
    outside(&scratch, "7z a a.7z m");
    scratch.write("a.rar", archive("solid.rar"));
    for name in ["a.7z", "a.rar"] {
        let volume = open(&scratch, name).unwrap();
        let files = volume.files();
        volume.read(&files[1].path).unwrap();
        let memory = allocation_counter::measure(|| {
            for file in &files {
                assert_eq!(volume.read(&file.path).unwrap().len() as u64, file.size);
            }
        });
        // Each file's bytes and name are copied, and no decoder is made.
        let most: u64 = files.iter().map(|file| file.size + 200).sum();
        assert!(memory.bytes_total < most, "{name}: {memory:?}");
    }
}
