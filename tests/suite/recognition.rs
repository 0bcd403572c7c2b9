//! Files as people really have them: odd names, other encodings, padding, and things that are no scene.

use sceneferry::Format;

use crate::support::{Run, Scratch, file_name, read_scene, sample_scene, scene_formats};

#[test]
fn content_decides_whatever_the_name() {
    let scratch = Scratch::new();
    for format in scene_formats().filter(|format| format.extension().is_some()) {
        let proper = file_name("proper", format);
        scratch.save(&proper, &sample_scene());
        for name in ["no extension", "wrong.3d2", "Wrong.OBJ,ffd", "caf\u{e9}.stl"] {
            scratch.write(name, scratch.read(&proper));
            assert_eq!(
                scratch.run_with(["info", name, "--json"]).json()["format"],
                format.name(),
                "{name}"
            );
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_pair_is_found_in_any_case_and_under_names_that_are_not_text() {
    use sceneferry::hostfs::host_name;

    let scratch = Scratch::new();
    scratch.save("clean.ebs", &sample_scene());
    let clean = scratch.run("info clean.ebs --json").json();
    for (ebs, ebo) in [
        (&b"box.ebs"[..], &b"BOX.EBO"[..]),
        (b"a.EBS,ffd", b"A.ebo,ffd"),
        (b"caf\x82 1.ebs", b"CAF\x82 1.EBO"),
    ] {
        scratch.write(host_name(ebs), scratch.read("clean.ebs"));
        scratch.write(host_name(ebo), scratch.read("clean.ebo"));
        assert_eq!(
            scratch.run_with(["info".into(), host_name(ebs), "--json".into()]).json(),
            clean
        );
        scratch.run_with(["inject".into(), host_name(ebs), "--hatari".into(), "st".into()]).ok();
    }
}

fn stored_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let text = text.replace("\r\n", "\n");
    let utf16 = |store: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(store).collect()
    };
    vec![
        ("CR LF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16 LE", utf16(u16::to_le_bytes)),
        ("UTF-16 BE", utf16(u16::to_be_bytes)),
        ("Ctrl-Z", format!("{text}\x1a").into()),
        ("blank lines first", format!("\n \n\n{text}").into()),
        ("no last line end", text.trim_end().into()),
        ("tabs", text.replace("  ", "\t").into()),
    ]
}

#[test]
fn every_text_format_reads_alike_however_it_was_stored() {
    for name in ["a.obj", "a.stl", "a.wrl", "a.an8", "a.bdd", "a.gltf", "a.json"] {
        let scratch = Scratch::new();
        scratch.save("source.ebs", &sample_scene());
        let form = if name == "a.stl" { "--ascii" } else { "" };
        scratch.run(&format!("convert source.ebs text/{name} {form}")).ok();
        let path = scratch.path("text").join(name);
        let clean = read_scene(&path);
        let files: Vec<_> =
            scratch.list("text").into_iter().map(|file| format!("text/{file}")).collect();
        let forms: Vec<_> = files.iter().map(|file| stored_forms(&scratch.text(file))).collect();
        for form in 0..forms[0].len() {
            for (file, forms) in files.iter().zip(&forms) {
                scratch.write(file, &forms[form].1);
            }
            println!("{name}: {}", forms[0][form].0);
            assert!(read_scene(&path) == clean);
            scratch.run(&format!("verify text/{name}")).ok();
        }
    }
}

/// `text` with bytes of every sort in place of its `~`, after a mark or before padding.
fn untidy_forms(text: &str) -> Vec<Vec<u8>> {
    let (start, end) = text.split_once('~').unwrap();
    let mut forms = Vec::new();
    for odd in [&b"\xc3\xa9"[..], b"\xe9\x81", b"\xc3\xa0 \xa9 \xe7\x8c\xab\xff\xc3 "] {
        for (mark, padding) in [(&b""[..], &b""[..]), (b"\xef\xbb\xbf", b"\x1a\0\0")] {
            forms.push([mark, start.as_bytes(), odd, end.as_bytes(), padding].concat());
        }
    }
    forms
}

#[test]
fn an_edit_changes_no_other_byte_whatever_the_encoding() {
    let an8 = "object { \"~\" sphere { diameter { 2 } } }\r\n";
    let sdm = "<MATERIAU> 1\n# ~\n7 <COULEUR> 255 0 0\n";
    let obj = "# ~\nmtllib long paint.mtl\nv 0 0 0\n";
    for (name, old, new, command, written) in [
        ("a.an8", an8, an8.replace('2', "6"), "convert a.an8 b.an8 --scale 3", "b.an8"),
        (
            "a.mat",
            sdm,
            sdm.replace("MATERIAU", "ATTRIBUTE").replace("COULEUR", "COLOR"),
            "convert a.mat b.mat --to sdm --keywords english",
            "b.mat",
        ),
        (
            "a.obj",
            obj,
            obj.replace("long paint.mtl", "LONG_PAI.MTL"),
            "inject a.obj --to obj --hatari st",
            "st/A.OBJ",
        ),
    ] {
        for (old, new) in untidy_forms(old).iter().zip(untidy_forms(&new)) {
            let scratch = Scratch::new();
            std::fs::create_dir(scratch.path("st")).unwrap();
            scratch.write("long paint.mtl", "newmtl m\n");
            scratch.write(name, old);
            scratch.run(&format!("verify {name}")).ok();
            scratch.run(command).ok();
            assert_eq!(scratch.read(written), new, "{}", old.escape_ascii());
        }
    }
}

#[test]
fn utf16_without_a_mark_is_refused_by_name() {
    let scratch = Scratch::new();
    scratch.save("source.ebs", &sample_scene());
    scratch.write("a.ply", "ply\nformat ascii 1.0\nend_header\n");
    for name in ["a.obj", "a.stl --ascii", "a.wrl", "a.an8", "a.bdd", "a.gltf", "a.json"] {
        scratch.run(&format!("convert source.ebs {name}")).ok();
    }
    for name in ["a.obj", "a.stl", "a.wrl", "a.an8", "a.bdd", "a.gltf", "a.json", "a.ply"] {
        let text = scratch.text(name);
        for store in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(store).collect();
            for name in [name, "nameless"] {
                scratch.write(name, &bytes);
                scratch.run(&format!("info {name}")).fails("UTF-16 text without a byte-order mark");
            }
        }
    }
}

#[test]
fn binary_files_may_be_padded_to_a_block() {
    for format in
        [Format::Ebs, Format::TopModel, Format::Bdy, Format::Cad3d, Format::Stl, Format::Glb]
    {
        for (block, filler) in [(128, 0x1a), (512, 0), (1024, 0xe5)] {
            let scratch = Scratch::new();
            let name = file_name("a", format);
            scratch.save(&name, &sample_scene());
            let clean = read_scene(scratch.path(&name));
            let folder = if format == Format::TopModel { "a" } else { "." };
            for file in scratch.list(folder).iter().filter(|file| *file != "colours") {
                let mut bytes = scratch.read(format!("{folder}/{file}"));
                bytes.resize(bytes.len().next_multiple_of(block), filler);
                scratch.write(format!("{folder}/{file}"), bytes);
            }
            println!("{format}: {block}");
            assert!(read_scene(scratch.path(&name)) == clean);
            scratch.run(&format!("verify {name}")).ok();
        }
    }
}

#[test]
fn what_is_no_scene_is_named_with_what_to_do() {
    let scratch = Scratch::new();
    for (name, bytes, words) in [
        ("scene.ebs", &b"PK\x03\x04\x14\0\0\0"[..], "damaged"),
        ("games.stx", b"RSY\0\x03\0", "STX"),
        ("a.fbx", b"Kaydara FBX Binary  \0", "`assimp export a.fbx a.glb`"),
        ("duck", b"<?xml version='1.0'?>\n<COLLADA>", "`assimp export model.dae model.glb`"),
        ("plan.obj", b"  0\r\nSECTION\r\n  2\r\nHEADER\r\n", "DXF"),
        ("ship", b"FORM\0\0\0\x04LWO2", "LightWave"),
        ("cube.txt", b"OFF\n8 6 0\n", "an OFF file"),
        ("part.3mf", b"PK\x03\x04\x14\0\0\0", "`assimp export part.3mf part.glb`"),
        ("a;b.x3d", b"<X3D>", "`assimp export model.x3d model.glb`"),
        ("ogre", b"IDP2\x08\0\0\0", "`assimp export model.md2 model.glb`"),
        ("a.b3d", b"BB3D\x04\0\0\0", "`assimp export a.b3d a.glb`"),
        ("tiny.X", b"xof 0303txt 0032", "`assimp export tiny.X tiny.glb`"),
        ("castle", b"VOX \x96\0\0\0MAIN", "in MagicaVoxel, and choose obj or ply under Export"),
        ("room.usdz", b"PK\x03\x04\x14\0\0\0", "usd_import(filepath='room.usdz')"),
        ("cat.blend", b"\x28\xb5\x2f\xfd", "`blender -b cat.blend"),
        ("Car,b5c", b"\x01\x02\x03\x04", "save it as VRML"),
        ("Town,139", b"\x01\x02\x03\x04", "save it as VRML"),
        ("Car", b"NColours 1\n200: Red, 255, 0, 0\n", "ASCII"),
        ("empty.obj", b"", "empty"),
        ("letter", b"Dear archivist,", "--from"),
    ] {
        scratch.write(name, bytes);
        scratch.run(&format!("info {name}")).fails(words).warns(name);
    }
}

#[test]
#[ignore = "needs assimp and assimp-testmodels"]
fn the_command_that_is_advised_for_another_format_works() {
    let scratch = Scratch::new();
    for model in [
        "FBX/box.fbx",
        "Collada/duck.dae",
        "DXF/wuson.dxf",
        "LWO/LWO2/boxuv.lwo",
        "OFF/Cube.off",
        "3MF/box.3mf",
        "MD2/sydney.md2",
        "B3D/WusonBlitz.b3d",
        "X/test.x",
        "X3D/HelloX3dTrademark.x3d",
    ] {
        let name = model.rsplit('/').next().unwrap();
        scratch.write(name, std::fs::read(format!("/usr/share/assimp/models/{model}")).unwrap());
        let advice = scratch.run(&format!("info {name}")).fails("`assimp export").stderr;
        let words: Vec<_> = advice.split('`').nth(1).unwrap().split(' ').collect();
        Run::of(scratch.outside(words[0]).args(&words[1..])).ok();
        assert!(read_scene(scratch.path(words[3])).bounds().is_some(), "{model}");
    }
}

#[test]
fn verify_goes_through_a_folder_past_a_bad_scene_and_counts() {
    let scratch = Scratch::new();
    for name in ["archive/a.ebs", "archive/b.3d2", "archive/deep/image", "archive/z.an8"] {
        scratch.save(name, &sample_scene());
    }
    scratch.write("archive/readme.txt", "Scenes from 1996.");
    scratch.write("archive/package.json", "{}");
    scratch.run("verify archive").ok().says("4 scenes checked: 4 sound, 0 failed");
    scratch.write("archive/b.3d2", &scratch.read("archive/b.3d2")[..300]);
    let run =
        scratch.run("verify archive").fails("archive/b.3d2: offset").says("archive/z.an8: ok");
    assert!(run.stdout.ends_with("4 scenes checked: 3 sound, 1 failed\n"));
}

#[test]
fn a_picture_is_loaded_once_however_it_is_spelled_and_follows_its_scene() {
    let scratch = Scratch::new();
    scratch.write("wood.png", crate::support::rich_scenes::picture());
    scratch.write("a.mtl", "newmtl a\nmap_Kd wood.png\nnewmtl b\nmap_Kd C:\\maps\\WOOD.PNG\n");
    scratch.write(
        "a.obj",
        "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\nusemtl b\nf 3 2 1\n",
    );
    assert_eq!(read_scene(scratch.path("a.obj")).textures.len(), 1);
    scratch.run("convert a.obj a.an8").ok();
    scratch.run("convert a.an8 elsewhere/b.an8").ok();
    assert_eq!(scratch.list("elsewhere"), ["b.an8", "wood.png"]);
}
