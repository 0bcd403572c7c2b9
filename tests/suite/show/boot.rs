//! `inject --boot`, and the same floppy in memory.

use std::path::{Path, PathBuf};

use sceneferry::hostfs::{DiskSize, Volume};
use sceneferry::{Options, Warnings, transfer};

use super::picture::yard;
use crate::support::{Scratch, read_scene, wavy_grid};

fn volume(scratch: &Scratch, name: &str) -> Volume {
    Volume::from_bytes(name.as_ref(), scratch.read(name)).unwrap()
}

fn files(volume: &Volume) -> Vec<(PathBuf, Vec<u8>)> {
    let read = |path: PathBuf| (path.clone(), volume.read(&path).unwrap());
    volume.files().into_iter().map(|file| read(file.path)).collect()
}

fn names(scratch: &Scratch, disk: &str) -> Vec<PathBuf> {
    volume(scratch, disk).files().into_iter().map(|file| file.path).collect()
}

fn triangles(scratch: &Scratch, path: &str) -> usize {
    let scene = read_scene(scratch.path(path));
    scene.meshes.iter().flat_map(|mesh| mesh.faces()).map(|face| face.points.len() - 2).sum()
}

fn boot_sum(image: &[u8]) -> u16 {
    let words = image[..512].as_chunks().0.iter().map(|&word| u16::from_be_bytes(word));
    words.fold(0, u16::wrapping_add)
}

#[test]
fn an_atari_floppy_gets_the_viewer_in_auto_and_each_scene_fitted_under_its_own_name() {
    let scratch = Scratch::new();
    scratch.write("a long name.obj", wavy_grid(30));
    scratch.write("a long name too.obj", wavy_grid(3));
    let command = ["inject", "a long name.obj", "a long name too.obj", "--disk", "a.st", "--boot"];
    assert_eq!(scratch.run_with(command).ok().says("drive A:").stderr, "");
    let expected = [
        "ALONGNA2.EBO",
        "ALONGNA2.EBS",
        "ALONGNAM.EBO",
        "ALONGNAM.EBS",
        "AUTO/VIEW.PRG",
        "VIEW.INF",
    ];
    assert_eq!(names(&scratch, "a.st"), expected.map(PathBuf::from));
    assert!((450..=500).contains(&triangles(&scratch, "a.st/ALONGNAM.EBS")));
    scratch.run_with(command).ok().says("already there");
}

#[test]
fn a_risc_os_disc_runs_its_boot_file_which_starts_view() {
    let scratch = Scratch::with_ferry();
    // The disc record follows a header of four bytes, in the map's first sector.
    for (disc, size, map) in [("e.adf", "", 0), ("f.adf", "--high-density", 0xc6800)] {
        scratch
            .run(&format!("inject ferry.obj --disk {disc} --boot {size}"))
            .ok()
            .says("Shift-Break");
        assert_eq!(scratch.read(disc)[map + 4 + 7], 2, "{disc}");
        let volume = volume(&scratch, disc);
        assert_eq!((volume.damage(), volume.boots_from_files()), (&[][..], Some(true)));
        let boot = volume.read(Path::new("!Boot,feb")).unwrap();
        assert_eq!(boot, b"Run <Obey$Dir>.SceneFerry.View -cycle\n");
        assert!(volume.find(Path::new("SceneFerry/View,ffb")).is_some());
        scratch.run(&format!("verify {disc}")).ok();
    }
}

#[test]
fn a_disks_own_start_up_gives_way_only_to_force_and_no_program_is_lost() {
    let scratch = Scratch::with_ferry();
    scratch.write("game.prg", "a game");
    scratch.write("desktop.inf", "#Z 01 A:\\GAME.PRG@\r\n");
    scratch.write("!Boot,feb", "Run Game");
    scratch.run("inject game.prg --raw --disk auto.st --name AUTO/GAME").ok();
    scratch.run("inject desktop.inf --raw --disk desktop.st").ok();
    scratch.run("inject !Boot,feb --raw --disk own.adf").ok();
    scratch.run("inject game.prg --raw --disk sector.st").ok();
    let mut image = scratch.read("sector.st");
    let missing = 0x1234_u16.wrapping_sub(boot_sum(&image));
    image[400..402].copy_from_slice(&missing.to_be_bytes());
    assert_eq!(boot_sum(&image), 0x1234);
    scratch.write("sector.st", image);

    for (disk, words) in [
        ("auto.st", r"AUTO\GAME.PRG"),
        ("desktop.st", "DESKTOP.INF"),
        ("sector.st", "boot sector"),
        ("own.adf", "!Boot"),
    ] {
        let (before, command) =
            (scratch.read(disk), format!("inject ferry.obj --disk {disk} --boot"));
        scratch.run(&command).fails(words).warns("--force");
        assert!(scratch.read(disk) == before, "{disk}");
        scratch.run(&format!("{command} --force")).ok();
        scratch.run(&command).ok().says("already there");
    }
    assert_ne!(boot_sum(&scratch.read("sector.st")), 0x1234);
    let auto = volume(&scratch, "auto.st");
    assert_eq!(auto.read(Path::new("AUTO/GAME.PRX")).unwrap(), b"a game");
    assert!(auto.find(Path::new("AUTO/GAME.PRG")).is_none());
}

#[test]
fn scenes_are_simplified_until_all_fit_unless_a_number_is_given() {
    let scratch = Scratch::new();
    scratch.write("filler", vec![0; 640 << 10]);
    scratch.run("inject filler --raw --disk a.st").ok();
    for name in ["a.obj", "b.obj", "c.obj"] {
        scratch.write(name, wavy_grid(20));
    }
    let (before, command) = (scratch.read("a.st"), "inject a.obj b.obj c.obj --disk a.st --boot");
    let refusal = scratch.run(&format!("{command} --faces 700")).fails(" would fit");
    assert!(scratch.read("a.st") == before);
    let advised = refusal.stderr.split("--faces ").nth(1).unwrap().split(' ').next().unwrap();
    scratch.run(&format!("{command} --faces {advised}")).ok();

    scratch.write("a.st", before);
    scratch.run(command).ok().warns("so that all fit");
    assert!((100..500).contains(&triangles(&scratch, "a.st/C.EBS")));
}

#[test]
fn what_cannot_boot_is_refused_and_one_bad_input_leaves_no_disk() {
    let scratch = Scratch::with_ferry();
    scratch.run("inject ferry.obj --disk a.zip --boot").fails("only a floppy");
    scratch.run("inject ferry.obj missing.obj --disk a.st --boot").fails("missing.obj");
    assert_eq!(scratch.list(""), ["ferry.mtl", "ferry.obj"]);
    for options in ["--hatari st", "--disk a.st --raw", "--disk a.st --to bdy"] {
        assert_eq!(scratch.run(&format!("inject ferry.obj --boot {options}")).status, Some(2));
    }
}

#[test]
fn the_library_makes_the_same_floppy_in_memory() {
    let scratch = Scratch::new();
    scratch.save("yard.glb", &yard());
    let scene = read_scene(scratch.path("yard.glb"));
    for name in ["a.st", "a.msa", "a.adf"] {
        let make = || {
            let (scenes, options) = ([("yard", &scene)], Options::default());
            transfer::boot_floppy(name, DiskSize::Double, &scenes, &options, &mut Warnings::new())
        };
        let image = make().unwrap();
        assert!(image == make().unwrap(), "{name}");
        scratch.run(&format!("inject yard.glb --disk {name} --boot")).ok();
        let in_memory = Volume::from_bytes(name.as_ref(), image).unwrap();
        assert_eq!(in_memory.boots_from_files(), Some(true));
        assert!(files(&in_memory) == files(&volume(&scratch, name)), "{name}");
    }
}

#[test]
fn advice_for_a_full_disk_is_a_number_that_can_be_viewed_too() {
    let scratch = Scratch::new();
    scratch.write("big.obj", wavy_grid(170));
    scratch.run("inject big.obj --disk a.st").fails("--faces 5000 would fit");
}
