//! Commands on floppy images and archives.

mod archives;
#[cfg(target_os = "linux")]
mod in_a_drive;

use sceneferry::hostfs;
use sceneferry::scene::{Material, Mesh, Scene, Vec3};

use crate::support::{Run, Scratch, read_scene, rich_scenes, wavy_grid};

const ATARI: [&str; 3] = ["a.st", "a.st.gz", "a.msa"];
const RISC_OS: [&str; 2] = ["a.adf", "a.zip"];

#[test]
fn a_scene_goes_onto_every_kind_and_comes_back_as_from_a_folder() {
    let scratch = Scratch::with_ferry();
    scratch.run("inject ferry.obj --hatari st").ok();
    scratch.run("inject ferry.obj --rpcemu hostfs").ok();
    for disk in ATARI {
        scratch
            .run(&format!("inject ferry.obj --disk {disk} --name scenes/ferry"))
            .ok()
            .says(r"A:\SCENES");
        scratch.run(&format!("extract scenes/ferry {disk}-out/B.EBS --disk {disk}")).ok();
        assert_eq!(scratch.read(format!("{disk}-out/B.EBO")), scratch.read("st/FERRY.EBO"));
        scratch.run(&format!("diff st/FERRY.EBS {disk}/scenes/Ferry.ebs")).ok();
    }
    for disk in RISC_OS {
        scratch.run(&format!("inject ferry.obj --disk {disk}")).ok();
        scratch.run(&format!("extract ferry {disk}-out --to topmodel --disk {disk}")).ok();
        assert_eq!(scratch.list(format!("{disk}-out")), scratch.list("hostfs/ferry"));
        scratch.run(&format!("diff hostfs/ferry {disk}/FERRY")).ok();
        scratch.run(&format!("diff hostfs/ferry {disk}")).ok();
        scratch.run(&format!("info {disk}/ferry/Model")).ok().says("VRML");
    }
}

#[test]
fn other_content_on_a_disk_is_replaced_only_with_force_and_the_disk_never() {
    let scratch = Scratch::with_ferry();
    scratch.run("inject ferry.obj --disk a.st").ok();
    let before = scratch.read("a.st");
    scratch.run("inject ferry.obj --disk a.st").ok().says("already there");
    scratch.run("inject ferry.obj --disk a.st --scale 2").fails("--force");
    scratch.run("inject a.st/FERRY.EBS --disk a.st --scale 2 --force").fails("this is the input");
    scratch.run("extract FERRY.EBS a.st --raw --force --disk a.st").fails("this is the input");
    scratch.run("convert a.st a.st --to stl --force").fails("this is the input");
    scratch.run("convert ferry.obj a.st/B.EBS").fails("inject --disk");
    assert!(scratch.read("a.st") == before);
    scratch.run("inject ferry.obj --disk a.st --scale 2 --force").ok();
    assert!(scratch.read("a.st") != before);
}

/// A ZIP of the model in `folder`, made by putting its files in unread.
fn download(scratch: &Scratch, archive: &str, folder: &str) {
    for file in scratch.list(folder) {
        scratch.run(&format!("inject {folder}/{file} --raw --disk {archive}")).ok();
    }
}

#[test]
fn an_archive_with_one_scene_stands_for_it_and_one_with_several_lists_them() {
    let scratch = Scratch::with_ferry();
    scratch.write("box/wood.png", rich_scenes::picture());
    scratch.write("box/a.mtl", "newmtl a\nmap_Kd wood.png\n");
    scratch.write(
        "box/scene.obj",
        "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\n",
    );
    download(&scratch, "crate.zip", "box");
    assert_eq!(read_scene(scratch.path("crate.zip")).textures.len(), 1);
    scratch.run("inject crate.zip --hatari st").ok().says("CRATE.EBS");

    scratch.run("inject ferry.obj --disk crate.zip").ok();
    scratch.run("info crate.zip").fails("2 scenes").warns("scene.obj").warns("ferry");
    scratch.run("info crate.zip --from obj").ok();
    scratch.run("info crate.zip/missing.obj").fails("no such file");
}

/// Packs `files` as `archive`, each under the path that it is given with.
fn pack(scratch: &Scratch, archive: &str, files: &[(&str, &[u8])]) {
    let zip = hostfs::SharedFolder::disk(scratch.path(archive), hostfs::DiskSize::Double).unwrap();
    let mut batch = hostfs::Batch::new(zip.root(), zip.guest());
    for (path, bytes) in files {
        batch.put(path, bytes);
    }
    zip.commit(&batch, &|_| false).unwrap();
}

#[test]
fn a_downloads_pictures_are_found_where_model_sites_put_them() {
    let scratch = Scratch::new();
    let obj = b"mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\n";
    let mtl = b"newmtl a\nmap_Kd .\\Wood.jpg\n";
    let jpeg = &*rich_scenes::picture_as(image::ImageFormat::Jpeg);
    pack(&scratch, "below.zip", &[("m/a.obj", obj), ("m/a.mtl", mtl), ("m/Maps/wood.jpg", jpeg)]);
    pack(&scratch, "up.zip", &[("m/a.obj", obj), ("m/a.mtl", mtl), ("textures/wood.jpeg", jpeg)]);
    pack(&scratch, "bare.zip", &[("a.obj", obj), ("a.mtl", mtl)]);
    let bare = scratch.read("bare.zip");
    pack(&scratch, "twice.zip", &[("source/a.zip", &bare), ("textures/wood.jpg", jpeg)]);
    for archive in ["below.zip", "up.zip", "twice.zip"] {
        assert!(*read_scene(scratch.path(archive)).textures[0].bytes == *jpeg, "{archive}");
    }
    scratch.write("textures/wood.jpg", jpeg);
    scratch.run("info bare.zip").ok().warns("not found beside the file; if you have it, put it");
}

#[test]
fn a_download_that_is_no_scene_yet_gets_advice_that_can_be_pasted() {
    let scratch = Scratch::with_ferry();
    pack(&scratch, "inner.zip", &[("duck.dae", b"<COLLADA/>")]);
    pack(&scratch, "duck.zip", &[("source/inner.zip", &scratch.read("inner.zip"))]);
    scratch.run("info duck.zip").fails("duck.dae").warns("unpack it, and convert it first");
    pack(&scratch, "My Notes.zip", &[("notes.txt", b"Hello")]);
    let quoted = if cfg!(windows) { "\"My Notes.zip\"" } else { "'My Notes.zip'" };
    scratch.run_with(["info", "My Notes.zip"]).fails(&format!("ls --disk {quoted}`"));
    scratch.write("un/boat.obj", scratch.read("ferry.obj"));
    scratch.run("info un").fails("name a file in it, such as un").warns("boat.obj");
}

#[test]
fn a_scene_in_an_archive_reaches_nothing_outside_it() {
    let scratch = Scratch::new();
    scratch.write("wood.png", rich_scenes::picture());
    scratch.write("box/a.mtl", "newmtl a\nmap_Kd ../wood.png\n");
    scratch.write("box/a.obj", "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\n");
    download(&scratch, "a.zip", "box");
    scratch.run("convert box/a.obj a.glb").fails("--allow-folder");
    assert_eq!(read_scene(scratch.path("a.zip")).textures.len(), 0);
}

#[test]
fn verify_checks_every_scene_in_a_folder_of_images_and_in_images_inside_archives() {
    let scratch = Scratch::with_ferry();
    for disk in ATARI.iter().chain(&RISC_OS) {
        scratch.run(&format!("inject ferry.obj --disk shelf/{disk}")).ok();
    }
    scratch.run("inject ferry.obj --disk shelf/a.st --to 3d2").ok();
    scratch.run("inject shelf/a.st --raw --disk shelf/disks.zip").ok();
    scratch.write("shelf/game.stx", b"RSY\0\x03\0");
    scratch.run("verify shelf/a.st").ok().says("2 scenes checked");
    scratch.run("verify shelf").ok().says("10 scenes checked: 10 sound").warns("game.stx");
    scratch.run("info shelf/disks.zip/a.st/ferry.3d2").ok();

    scratch.write("cut/FERRY.EBO", b"too short");
    scratch.run("inject cut/FERRY.EBO --raw --force --disk shelf/a.msa").ok();
    scratch.run("verify shelf").fails("a.msa").says("9 sound, 1 failed");
}

fn advised_faces(run: &Run) -> &str {
    run.stderr.split("--faces ").nth(1).unwrap().split(' ').next().unwrap()
}

#[test]
fn a_full_disk_stays_as_it_was_and_names_faces_that_fit() {
    let scratch = Scratch::with_ferry();
    scratch.write("big.obj", wavy_grid(60));
    for (disk, filler) in [("a.st", 660 << 10), ("a.adf", 700 << 10)] {
        scratch.write("filler", vec![0; filler]);
        scratch.run(&format!("inject filler --raw --disk {disk}")).ok();
        let before = scratch.read(disk);
        let run = scratch.run(&format!("inject big.obj --disk {disk}")).fails("are missing");
        assert!(scratch.read(disk) == before);
        let faces = advised_faces(&run);
        assert!(faces.len() >= 3, "{faces}");
        assert!(!run.stderr.contains("--colours"), "{}", run.stderr);
        scratch.run(&format!("inject big.obj --disk {disk} --faces {faces}")).ok();
    }
}

#[test]
fn a_full_disk_names_colours_too_if_fewer_would_fit() {
    let scratch = Scratch::new();
    // Each colour is an object, which takes far more room than its one face.
    let mut scene = Scene::default();
    let point = |n: u32| Vec3::new((n / 2) as f32, (n % 2) as f32, 0.0);
    let mut mesh = Mesh::new("", (0..202).map(point).collect());
    for n in 0..200 {
        let material = scene.add_material(Material::new("", Vec3::splat(n as f32 / 200.0)));
        mesh.push_face(n..n + 3, Some(material));
    }
    scene.add_object(mesh);
    scratch.save("strip.glb", &scene);
    scratch.write("filler", vec![0; 680 << 10]);
    scratch.run("inject filler --raw --disk a.st").ok();

    scratch.run("inject strip.glb --disk a.st").fails(" or --colours 32 would fit");
    scratch.run("inject strip.glb --disk a.st --colours 32").ok();
}

#[test]
fn an_injection_too_large_for_a_stock_machine_names_faces_that_fit() {
    let scratch = Scratch::new();
    scratch.write("big.obj", wavy_grid(170));
    let run = scratch.run("inject big.obj --rpcemu large").ok().warns("stock machine");
    let again =
        scratch.run(&format!("inject big.obj --rpcemu small --faces {}", advised_faces(&run)));
    assert!(!again.ok().stderr.contains("stock machine"));
}

#[test]
fn guest_changes_how_a_disk_boots_only_if_it_is_new_or_when_asked() {
    let scratch = Scratch::with_ferry();
    scratch.run("guest --disk new.st").ok();
    scratch.run("ls AUTO --disk new.st").ok().says("EBPO.PRG");
    assert!(!scratch.run("guest --disk new.st").ok().stdout.contains("wrote"));

    scratch.run("inject ferry.obj --disk old.st").ok();
    let boot_sector = scratch.read("old.st")[..512].to_vec();
    scratch.run("guest --disk old.st").ok().warns("--auto");
    assert!(!scratch.run("ls --disk old.st").ok().says("VIEW.PRG").stdout.contains("AUTO"));
    scratch.run("guest --disk old.st --auto").ok();
    scratch.run("ls AUTO --disk old.st").ok().says("EBPO.PRG");
    assert_eq!(scratch.read("old.st")[..512], boot_sector);
}

#[test]
fn companions_get_names_that_a_risc_os_floppy_can_hold() {
    let scratch = Scratch::with_ferry();
    scratch.run("inject ferry.obj --disk a.adf --to obj --name longboat --scale 2").ok();
    assert_eq!(
        read_scene(scratch.path("a.adf")).materials,
        read_scene(scratch.path("ferry.obj")).materials
    );
}

#[test]
fn high_density_makes_the_larger_floppy() {
    let scratch = Scratch::with_ferry();
    for (disk, kibibytes) in [("a.st", 1440), ("a.adf", 1600)] {
        scratch.run(&format!("inject ferry.obj --disk {disk} --high-density")).ok();
        assert_eq!(scratch.read(disk).len(), kibibytes << 10);
    }
}

#[test]
fn a_zip_that_wraps_a_floppy_takes_nothing_but_other_floppies() {
    let scratch = Scratch::with_ferry();
    for (floppy, archive) in [("a.st", "st.zip"), ("a.adf", "adf.zip")] {
        scratch.run(&format!("guest --disk {floppy}")).ok();
        pack(&scratch, archive, &[(floppy, &scratch.read(floppy)), ("readme.txt", b"Hello")]);
        let before = scratch.read(archive);
        for command in ["inject ferry.obj --force", "inject ferry.mtl --raw", "guest"] {
            scratch
                .run(&format!("{command} --disk {archive}"))
                .fails("unpack the floppy")
                .warns(floppy);
        }
        assert!(scratch.read(archive) == before);
    }
    scratch.run("inject a.adf --raw --disk st.zip").ok();

    // An archive of RISC OS files may hold a floppy too.
    scratch.run("guest --disk mixed.zip").ok();
    scratch.run("inject a.adf --raw --disk mixed.zip").ok();
    scratch.run("inject ferry.obj --disk mixed.zip").ok();
}

#[test]
fn a_disk_with_no_file_system_is_one_line() {
    let scratch = Scratch::new();
    scratch.run("guest --disk pile/game.st").ok();
    let mut image = scratch.read("pile/game.st");
    for (byte, other) in image[512..].iter_mut().zip(b"A game that loads itself. ".iter().cycle()) {
        *byte = *other;
    }
    scratch.write("pile/game.st", image);
    let run = scratch.run("verify pile/game.st").fails("no files that TOS could list");
    assert_eq!((run.stdout.len(), run.stderr.lines().count()), (0, 1));

    scratch.write("pile/sail.obj", "v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n");
    assert_eq!(scratch.run("verify pile").ok().warns("passed over").stderr.lines().count(), 1);
}
