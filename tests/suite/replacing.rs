//! What `--force` names before it replaces a file, and what that file keeps.

use crate::support::Scratch;

#[test]
fn a_refusal_names_every_file_that_force_would_replace_or_remove() {
    let scratch = Scratch::with_ferry();
    scratch.write("sail.obj", "v 0 0 0\nv 90 0 0\nv 0 90 0\nf 1 2 3\n");
    for line in [
        "inject SCENE --name boat --hatari st",
        "inject SCENE --name boat --rpcemu hostfs",
        "inject SCENE --name boat --disk a.st",
        "inject SCENE --name boat --disk a.adf",
        "inject SCENE --name boat --disk a.zip",
        "convert SCENE boat.ebs",
        "convert SCENE boat --to topmodel",
    ] {
        scratch.run(&line.replace("SCENE", "ferry.obj")).ok();
        let line = line.replace("SCENE", "sail.obj");
        let refusal = scratch.run(&line).fails("--force to replace or remove them all");
        let mut report = scratch.run(&format!("{line} --force --json")).json();
        let report = if report.is_array() { report[0].take() } else { report };
        let replaced = report["replaced"].as_array().unwrap();
        assert!(replaced.len() > 1, "{line}");
        for path in replaced {
            assert!(refusal.stderr.contains(path.as_str().unwrap()), "{path} in {refusal:?}");
        }
    }

    scratch.write("drive/view.prg", "mine");
    scratch.write("drive/AUTO/EBPO.PRG", "mine");
    scratch.run("guest --hatari drive").fails("drive/view.prg").warns("drive/AUTO/EBPO.PRG");
}

#[cfg(unix)]
mod on_unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;
    use crate::support::read_scene;

    #[test]
    fn an_output_that_is_a_link_is_followed_even_if_it_leads_to_nothing_yet() {
        let scratch = Scratch::with_ferry();
        scratch.run("inject ferry.obj --hatari st").ok();
        fs::create_dir(scratch.path("links")).unwrap();
        for (name, first, second) in [
            ("a.ebs", "convert ferry.obj LINK", "convert ferry.obj LINK --scale 2"),
            ("a.png", "render ferry.obj LINK", "render ferry.obj LINK --up z"),
            (
                "a.bin",
                "extract ferry.ebs LINK --raw --hatari st",
                "extract ferry.ebo LINK --raw --hatari st",
            ),
            ("a.st", "inject ferry.obj --disk LINK", "inject ferry.obj --disk LINK --scale 2"),
            (
                "a",
                "convert ferry.obj LINK --to topmodel",
                "convert ferry.obj LINK/ --to topmodel --scale 2",
            ),
        ] {
            let link = format!("links/{name}");
            symlink(format!("../real/{name}"), scratch.path(&link)).unwrap();
            scratch.run(&first.replace("LINK", &link)).ok();
            let second = second.replace("LINK", &link);
            scratch.run(&second).fails("--force");
            scratch.run(&format!("{second} --force")).ok().says("wrote");
            assert!(scratch.path(&link).is_symlink());
        }
        assert_eq!(scratch.list("real"), ["a", "a.bin", "a.ebo", "a.ebs", "a.png", "a.st"]);
        assert!(read_scene(scratch.path("real/a.ebs")).bounds().unwrap().size().x > 390.0);

        symlink("round.glb", scratch.path("round.glb")).unwrap();
        scratch.run("convert ferry.obj round.glb --force").fails("cannot follow this link");
        symlink("ferry.obj", scratch.path("same.obj")).unwrap();
        scratch.run("convert ferry.obj same.obj --scale 2 --force").fails("this is the input");
    }

    #[test]
    fn a_link_among_companions_or_in_a_shared_folder_is_neither_broken_nor_written_through() {
        let scratch = Scratch::with_ferry();
        let elsewhere = scratch.write("elsewhere", "mine");
        for (link, target, line) in [
            ("out/a.mtl", &elsewhere, "convert ferry.obj out/a.obj --scale 2"),
            ("st/FERRY.EBS", &elsewhere, "inject ferry.obj --hatari st"),
            ("hostfs/ferry/colours", &scratch.path("nowhere"), "inject ferry.obj --rpcemu hostfs"),
        ] {
            let link = scratch.path(link);
            fs::create_dir_all(link.parent().unwrap()).unwrap();
            symlink(target, &link).unwrap();
            scratch.run(&format!("{line} --force")).fails("it is a link to");
            assert!(link.is_symlink());
            assert_eq!(scratch.list(link.parent().unwrap()).len(), 1);
        }
        assert_eq!(scratch.text("elsewhere"), "mine");
    }

    const WRITERS: [(&str, &str); 2] =
        [("a.st", "inject ferry.obj --disk a.st"), ("a.glb", "convert ferry.obj a.glb")];

    #[test]
    fn a_file_with_hard_links_or_write_protection_is_not_replaced() {
        let scratch = Scratch::with_ferry();
        for (file, line) in WRITERS {
            scratch.run(line).ok();
            let (before, change) = (scratch.read(file), format!("{line} --scale 2 --force"));
            fs::hard_link(scratch.path(file), scratch.path("other")).unwrap();
            scratch.run(&change).fails("hard links");
            scratch.run(line).ok().says("already there");
            fs::remove_file(scratch.path("other")).unwrap();
            fs::set_permissions(scratch.path(file), Permissions::from_mode(0o444)).unwrap();
            scratch.run(&change).fails("write-protected");
            assert!(scratch.read(file) == before);
        }
    }

    /// Only root can give a file away, so for anyone else this checks the owner that they can have.
    #[test]
    #[cfg(target_os = "linux")]
    #[ignore = "needs setpriv"]
    fn a_file_keeps_its_owner_or_is_not_replaced() {
        use std::os::unix::fs::MetadataExt;

        const OWNER: u32 = 54_321;
        let scratch = Scratch::with_ferry();
        for (file, line) in WRITERS {
            let path = scratch.path(file);
            let owner = || path.metadata().map(|file| (file.uid(), file.gid())).unwrap();
            scratch.run(line).ok();
            let is_given_away = std::os::unix::fs::chown(&path, Some(OWNER), Some(OWNER)).is_ok();
            let before = owner();
            scratch.run(&format!("{line} --scale 2 --force")).ok().says("wrote");
            assert_eq!(owner(), before);
            if !is_given_away {
                continue;
            }
            for (mode, words) in [(0o644, "write-protected"), (0o666, "belongs to another user")] {
                fs::set_permissions(&path, Permissions::from_mode(mode)).unwrap();
                scratch.run_without_privileges("", &format!("{line} --force")).fails(words);
                assert_eq!(owner(), before);
            }
        }
    }
}
