//! Names, drives, subfolders and raw files in the emulators' folders.

use std::time::{Duration, UNIX_EPOCH};

use crate::support::{Run, Scratch};

#[test]
fn a_long_name_is_cut_for_the_atari_and_found_in_any_case() {
    let scratch = Scratch::with_ferry();
    let name = "Bac \u{e0} voitures.v2.obj";
    scratch.write(name, scratch.read("ferry.obj"));
    scratch.run_with(["inject", name, "--hatari", "st"]).ok().warns("BAC_A_VO.EBS");
    assert_eq!(scratch.list("st"), ["BAC_A_VO.EBO", "BAC_A_VO.EBS"]);
    scratch.run(r"extract c:\bac_a_vo.ebs back.stl --hatari st").ok();
    scratch.run("extract NONE.EBS back.obj --hatari st").fails("sceneferry ls");
}

#[test]
fn a_look_alike_is_neither_replaced_nor_hidden_unasked() {
    for (folder, theirs, name) in [
        ("--hatari", "ferryboat1.ebs", "ferryboat"),
        ("--hatari", "ferry.ebo", "ferry"),
        ("--rpcemu", "FERRY/Points,0-0", "ferry"),
    ] {
        let scratch = Scratch::with_ferry();
        let path = scratch.write(format!("shared/{theirs}"), "the guest's work");
        let inject = format!("inject ferry.obj {folder} shared --name {name}");
        scratch.run(&inject).fails("--force").warns(theirs);
        assert_eq!(
            (scratch.list("shared").len(), scratch.text(&path)),
            (1, "the guest's work".into())
        );
        scratch.run(&format!("{inject} --force")).ok().warns("removed");
        // A host that ignores letter case would still find the old path.
        let left = scratch.list(path.parent().unwrap());
        assert!(!left.iter().any(|name| **name == *path.file_name().unwrap()), "{left:?}");
        scratch.run(&inject).ok().says("already there");
    }
}

#[test]
fn one_input_does_not_replace_another_even_with_force() {
    let scratch = Scratch::with_ferry();
    scratch.run("convert ferry.obj passenger1.stl").ok();
    scratch.run("convert ferry.obj passenger2.stl --object Hull").ok();
    scratch
        .run("inject passenger1.stl missing.obj passenger2.stl ferry.obj --hatari st --force")
        .fails("--name")
        .warns("missing.obj");
    assert_eq!(scratch.list("st"), ["FERRY.EBO", "FERRY.EBS", "PASSENGE.EBO", "PASSENGE.EBS"]);
}

#[test]
fn an_injection_keeps_hataris_drives() {
    let scratch = Scratch::with_ferry();
    scratch.write("st/c/A", "");
    scratch.write("st/D/B", "");
    scratch.run("inject ferry.obj --hatari st").ok().says(r"C:\FERRY.EBS");
    scratch
        .run(r"inject ferry.obj --hatari st --name D:\ships\boat")
        .ok()
        .says(r"D:\SHIPS\BOAT.EBS");
    assert_eq!(scratch.list("st"), ["D", "c"]);
    scratch.run("ls --hatari st").ok().says("FERRY.EBS").warns("drive D:");
    scratch.run("extract d:/ships/boat.ebs back.obj --hatari st").ok();
    scratch.run(r"inject ferry.obj --hatari st --name E:\boat").fails("no drive E:");
    scratch.run("inject ferry.obj --hatari empty --name D/boat").fails("change Hatari's drives");
}

#[test]
fn a_path_too_long_for_hatari_is_refused() {
    let scratch = Scratch::with_ferry();
    let deep = "d".repeat(245 - scratch.path("").as_os_str().len());
    scratch.run(&format!("inject ferry.obj --hatari {deep}")).fails("253 bytes");
    scratch.run(&format!("inject ferry.obj --hatari {deep} --name ab")).ok();
}

#[test]
fn subfolders_follow_each_guests_spelling() {
    let scratch = Scratch::with_ferry();
    scratch.write("hostfs/Models/Notes", "");
    scratch
        .run("inject ferry.obj --rpcemu hostfs --name models.ships.boat")
        .ok()
        .says("$.Models.ships.boat");
    for name in
        ["$.MODELS.Ships.boat", "Models/ships/boat", "HostFS::HostFS.$.models.ships.boat.Model"]
    {
        scratch.run(&format!("extract {name} back.obj --rpcemu hostfs --force")).ok();
    }
    let listing = scratch.run("ls models.ships.boat --rpcemu hostfs --json").json();
    assert_eq!([&listing[1]["guest"], &listing[1]["filetype"]], ["Model", "b29"]);
    assert!(listing[2]["filetype"].is_null() && listing[2]["load"].is_u64(), "{listing}");
}

#[test]
fn no_name_leads_out_of_the_folder() {
    let scratch = Scratch::with_ferry();
    scratch.write("outside/kept", "");
    scratch.write("shared/kept", "");
    let mut names = vec![
        "../outside/x".to_owned(),
        r"..\outside\x".into(),
        "^.outside.x".into(),
        "..".into(),
        scratch.path("outside/x").display().to_string(),
    ];
    #[cfg(unix)]
    std::os::unix::fs::symlink("../outside", scratch.path("shared/link")).unwrap();
    if cfg!(unix) {
        names.extend(["link/x".to_owned(), "link".into()]);
    }
    for name in &names {
        for folder in ["--hatari", "--rpcemu"] {
            scratch.run_with(["inject", "ferry.obj", folder, "shared", "--force", "--name", name]);
        }
    }
    assert_eq!(scratch.list(""), ["ferry.mtl", "ferry.obj", "outside", "shared"]);
    assert_eq!(scratch.list("outside"), ["kept"]);
    scratch.run("inject ferry.obj --hatari shared --name ../x").fails("no name inside this folder");
    scratch.run("extract ../ferry.obj x.stl --hatari shared").fails("sees nothing");
}

#[test]
fn raw_files_keep_their_bytes_type_and_time() {
    let scratch = Scratch::new();
    let time = UNIX_EPOCH + Duration::from_secs(795_796_199);
    for name in ["Sprites,ff9", "plan,1-2.txt"] {
        std::fs::File::options()
            .append(true)
            .open(scratch.write(name, b"\0\xff"))
            .unwrap()
            .set_modified(time)
            .unwrap();
    }
    scratch.run("inject Sprites,ff9 plan,1-2.txt --raw --rpcemu hostfs").ok();
    assert_eq!(scratch.list("hostfs"), ["Sprites,ff9", "plan,1-2.txt,fff"]);
    scratch.run("ls --rpcemu hostfs").ok().says("plan,1-2/txt").says("&FF9  1995-03-21 14:29:59");
    scratch.run("inject Sprites,ff9 --raw --hatari st").ok();
    scratch.run("ls --hatari st").ok().says("SPRITES").says("1995-03-21 14:29:58");

    scratch.write("out/other", "");
    scratch.run("extract sprites out --raw --rpcemu hostfs").ok();
    assert_eq!(scratch.read("out/Sprites,ff9"), b"\0\xff");
    assert_eq!(scratch.path("out/Sprites,ff9").metadata().unwrap().modified().unwrap(), time);
}

#[test]
fn ls_marks_what_the_guest_cannot_open() {
    let scratch = Scratch::new();
    for name in ["scenery_old.ebs", "SCENERY_.EBS", ".hidden", "notes", "NOTES,ffd"] {
        scratch.write(name, "four");
    }
    let listing = scratch.run("ls --hatari . --json").json();
    let entry = |host| listing.as_array().unwrap().iter().find(|entry| entry["host"] == host);
    assert_eq!(entry("scenery_old.ebs").unwrap()["guest"], "SCENERY_.EBS");
    assert_eq!(
        [&entry("scenery_old.ebs").unwrap()["opens"], &entry("SCENERY_.EBS").unwrap()["opens"]],
        [false, true]
    );
    assert_eq!((entry(".hidden"), &entry("notes").unwrap()["size"]), (None, &4.into()));
    assert_eq!(scratch.run("ls --rpcemu .").ok().stdout.matches("cannot be opened").count(), 1);
}

#[test]
fn the_folder_comes_from_the_environment_or_from_hatari() {
    let scratch = Scratch::with_ferry();
    assert_eq!(scratch.run("inject ferry.obj").warns("--hatari").status, Some(2));
    scratch.write(
        ".hatari/hatari.cfg",
        "[HardDisk] # note\nbUseHardDiskDirectory = TRUE\nnGemdosDrive = 2\nszHardDiskDirectory = my drive\n",
    );
    scratch.run("inject ferry.obj").fails("does not exist").warns("hatari.cfg");
    std::fs::create_dir(scratch.path("my drive")).unwrap();
    scratch.run("inject ferry.obj").ok().says(r"E:\FERRY.EBS");
    assert_eq!(scratch.list("my drive"), ["FERRY.EBO", "FERRY.EBS"]);
    scratch.run(r"ls C:\ --hatari .").fails("there is no drive C:, only E:");
    Run::of(scratch.sceneferry().env("SCENEFERRY_RPCEMU", "hostfs").args(["inject", "ferry.obj"]))
        .ok();
    assert_eq!(scratch.list("hostfs"), ["ferry"]);
}

#[test]
fn a_pair_is_what_the_atari_sees_as_one() {
    let scratch = Scratch::with_ferry();
    scratch.run("inject ferry.obj --hatari st --name longname").ok();
    std::fs::rename(scratch.path("st/LONGNAME.EBS"), scratch.path("st/longname_1996.ebs")).unwrap();
    scratch.run("extract longname back.ebs --hatari st").ok();
    assert_eq!(scratch.read("back.ebo"), scratch.read("st/LONGNAME.EBO"));
    scratch.run("extract longname st/longname.ebs --hatari st --fit 9").fails("this is the input");
}

#[test]
fn a_name_with_a_space_at_its_end_does_not_touch_the_one_without() {
    let scratch = Scratch::new();
    scratch.write("mine", "mine");
    scratch.write("hostfs/note", "theirs");
    scratch.run_with(["inject", "mine", "--raw", "--rpcemu", "hostfs", "--name", "note "]).ok();
    scratch.run("inject mine --raw --rpcemu hostfs --name aux").ok().says("aux_");
    assert_eq!(scratch.list("hostfs"), ["aux_", "note", "note_"]);
    assert_eq!(scratch.text("hostfs/note"), "theirs");
}

#[test]
fn ls_shows_utf_8_names_as_rpcemu_extended_does() {
    let scratch = Scratch::new();
    scratch.write("b\u{e5}t,b29", "");
    assert_eq!(scratch.run("ls --rpcemu . --json").json()[0]["guest"], "b\u{e5}t");
}

#[test]
fn a_changed_name_is_explained_in_the_machines_terms() {
    let scratch = Scratch::with_ferry();
    scratch.write("Old Ferry #1.obj", scratch.read("ferry.obj"));
    for (option, folder, machine) in [
        ("--hatari", "st", "the Atari"),
        ("--rpcemu", "hostfs", "RISC OS"),
        ("--disk", "d.adf", "this floppy"),
    ] {
        let run = scratch.run_with(["inject", "Old Ferry #1.obj", option, folder]).ok();
        run.warns(&format!("{machine} cannot have the name"))
            .warns("named after 'Old Ferry #1.obj'; give it another with --name");
    }
    let run = scratch.run("inject ferry.obj --hatari st --name ferryboat").ok().warns("FERRYBOA");
    assert!(!run.stderr.contains("--name"), "{run:?}");
}

#[test]
fn extract_suggests_the_name_that_inject_made() {
    let scratch = Scratch::with_ferry();
    for (option, folder, made) in [
        ("--hatari", "st", r"'C:\MY_BOATS\OLD_FERR.EBS'"),
        ("--disk", "d.st", r"'A:\MY_BOATS\OLD_FERR.EBS'"),
        ("--disk", "d.adf", "Ferry_'"),
    ] {
        let name = "My Boats/Old Ferry#1";
        scratch.run_with(["inject", "ferry.obj", option, folder, "--name", name]).ok();
        for typed in [name.to_owned(), format!("{name}.obj")] {
            let run = scratch.run_with(["extract", &typed, "back.obj", option, folder]);
            run.fails(&format!("{made}, which is what an injection makes"));
        }
    }
    let raw = ["extract", "My Boats/Old Ferry#1.ebo", "x", "--raw", "--disk", "d.st"];
    scratch.run_with(raw).fails("OLD_FERR.EBO");
    scratch.run("extract boat back.obj --rpcemu missing").fails("missing");
    assert!(!scratch.path("missing").exists());
}

#[test]
fn an_image_given_as_a_name_gets_the_corrected_command() {
    let scratch = Scratch::with_ferry();
    scratch.run("inject ferry.obj --disk d.st --name boats/ferry").ok();
    scratch.run("inject ferry.obj --hatari st").ok();
    for (line, corrected) in [
        ("ls d.st", "ls --disk d.st"),
        ("ls d.st/boats", "ls boats --disk d.st"),
        ("extract d.st a.glb", "extract NAME a.glb --disk d.st"),
        ("extract d.st/boats/ferry a.glb", "extract boats/ferry a.glb --disk d.st"),
    ] {
        let words = format!("`sceneferry {corrected}`");
        assert_eq!(scratch.run(line).warns(&words).status, Some(2));
        scratch.run(&format!("{line} --hatari st")).fails(&words);
        scratch.run(&corrected.replace("NAME", "boats/ferry")).ok();
    }
    scratch.write("my disk.st", scratch.read("d.st"));
    let quoted = if cfg!(windows) { "\"my disk.st\"" } else { "'my disk.st'" };
    scratch.run_with(["ls", "my disk.st"]).warns(quoted);

    // A file of that name in the shared folder is still the one that is meant.
    scratch.write("st/D.ST", "the Atari's");
    scratch.run("extract d.st copy --raw --hatari st").ok();
    assert_eq!(scratch.text("copy"), "the Atari's");
}

#[test]
fn ls_says_what_to_do_with_a_file_or_a_path_through_an_archive() {
    let scratch = Scratch::with_ferry();
    scratch.run("inject ferry.obj --hatari st").ok();
    scratch.run("inject ferry.obj --disk st/d.st").ok();
    scratch.run("inject st/d.st --raw --disk all.zip").ok();
    for (line, advice) in [
        ("ls d/st --disk all.zip", "`sceneferry verify all.zip/d.st`"),
        ("ls --disk all.zip/d.st", "inside 'all.zip', and only that outer file"),
        ("ls --rpcemu all.zip/folder", "'all.zip' names a floppy image or an archive"),
        ("ls d.st --hatari st", "use --disk"),
        ("ls ferry.ebs --hatari st", "not a folder; `sceneferry info`"),
    ] {
        scratch.run(line).fails(advice);
    }
    scratch.run("info all.zip/d.st").ok();
}

#[test]
fn a_failed_download_is_called_what_it_is() {
    let scratch = Scratch::new();
    for name in ["a.zip", "a.st", "a.msa", "a.adf", "a.7z"] {
        scratch.write(name, "\n<!DOCTYPE html><html>Log in</html>\n");
        scratch.run(&format!("info {name}")).fails("it is a web page").fails("download it again");
        scratch.write(name, "404: Not Found");
        scratch.run(&format!("ls --disk {name}")).fails("it is text, not an archive");
    }
}
