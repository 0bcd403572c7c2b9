//! Writes a first input for each parser into the folder that is named.

#[path = "../../hostfs/tests/file_systems/built.rs"]
mod built;
#[path = "../../tests/suite/memory/desktop.rs"]
#[expect(dead_code, reason = "only the tests spoil a desktop, or serve one")]
mod desktop;
#[path = "../src/sparse.rs"]
mod sparse;

use std::error::Error;
use std::fs;
use std::path::Path;

use sceneferry::formats::{Output, encode};
use sceneferry::hostfs::{Batch, DiskSize, Volume};
use sceneferry::scene::{
    Camera, Content, Curve, Light, LightKind, Material, Mesh, Morph, Node, Patch, Scene, Sphere,
    Vec3,
};
use sceneferry::{Format, Input, Options, Warnings};

use self::desktop::{Kernel, Plan};

fn scene() -> Scene {
    let mut scene = Scene::default();
    let red = Some(scene.add_material(Material::new("Red", Vec3::X)));
    let mut mesh = Mesh::cuboid(Vec3::ONE, red);
    mesh.compute_normals(2.0);
    mesh.morphs.push(Morph::new("Tall", vec![Vec3::Y; 8]));
    let parent = scene.add_object(mesh);
    for content in [
        Content::Light(Light::new(LightKind::Spot { inner: 0.2, outer: 0.4 })),
        Content::Camera(Camera::new(0.8)),
        Content::Curve(Curve::new(vec![Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z], red)),
    ] {
        scene.add_node(Node::new("Part", content).under(parent));
    }
    scene
}

fn pack(output: &Output, main: &str) -> Vec<u8> {
    let mut files: Vec<_> = output.files().collect();
    files.sort_by_key(|(path, _)| path != Path::new(main));
    let mut packed = Vec::new();
    for (path, bytes) in files {
        if path != Path::new(main) {
            packed.extend(format!("\n@@file {}\n", path.display()).bytes());
        }
        packed.extend(bytes);
    }
    packed
}

/// A small image or archive. Most of a plain image is empty, and a short one is read too.
fn volume(name: &str, size: DiskSize) -> Result<Vec<u8>, Box<dyn Error>> {
    let blank = Volume::blank(name.as_ref(), size)?;
    let mut batch = Batch::new(name, blank.guest());
    batch.put("A.TXT", &[b'a'; 1500]).put("SUB/B", b"b");
    let mut image = blank.with(&batch, &|_| true)?.0.ok_or("the batch changed nothing")?;
    image.truncate(16 << 10);
    Ok(image)
}

fn main() -> Result<(), Box<dyn Error>> {
    let root = std::env::args().nth(1).ok_or("name a folder")?;
    let save = |parser: &str, name: &str, bytes: &[u8]| {
        let folder = Path::new(&root).join(parser);
        fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(name), bytes))
    };
    let (mut options, warnings) = (Options::default(), &mut Warnings::new());
    options.base = Some(0x8000);
    let mut curved = scene();
    curved.add_node(Node::new("Ball", Content::Sphere(Sphere::new(1.0, None))));
    curved.add_node(Node::new("Sail", Content::Patch(Box::new(Patch::new([Vec3::ONE; 16], None)))));
    for (seed, scene) in [("plain", scene()), ("curved", curved)] {
        options.ascii = seed == "plain";
        for format in Format::all() {
            let name =
                format.extension().map_or("a".to_owned(), |extension| format!("a.{extension}"));
            let Ok(output) = encode(&scene, format, &name, &options, warnings) else { continue };
            save(format.name(), seed, &pack(&output, &name))?;
            if let Ok(json) = Input::from_memory(&name, output.files(), None).and_then(|input| {
                input.convert(Format::Json, "a.json", &Options::default(), warnings)
            }) {
                save("json", &format!("{seed}-{format}"), &pack(&json, "a.json"))?;
            }
            let file = |start: &str| {
                output
                    .files()
                    .find(|(path, _)| path.to_string_lossy().starts_with(start))
                    .map(|(_, bytes)| bytes)
            };
            if let Some(bytes) = file("a.ebo") {
                save("ebo", seed, bytes)?;
            }
            if let Some((points, primitives)) = file("a/points").zip(file("a/primi")) {
                let slot = [points, primitives].concat();
                save("risc-os", seed, &slot)?;
                save("risc-os", &format!("{seed}-snapshot"), &risc_os_snapshot(&slot))?;
                for kernel in [Kernel::Inline, Kernel::Pool, Kernel::LatePool] {
                    save("risc-os", &format!("{seed}-{kernel:?}"), &idle_task(kernel, &slot))?;
                }
            }
        }
    }
    for kind in ["st", "msa", "adf", "zip"] {
        for size in [DiskSize::Double, DiskSize::High] {
            save(kind, &format!("{size:?}"), &volume(&format!("a.{kind}"), size)?)?;
        }
    }
    for (name, image) in built::all() {
        save("disk", name, &sparse::pack(&image))?;
    }
    let mut ram = vec![0; 0x640];
    for (address, value) in [
        (0x420, 0x7520_19f3),
        (0x43a, 0x2376_98aa),
        (0x51a, 0x5555_aaaa),
        (0x42e, 128 << 10),
        (0x5a0, 0x600),
        (0x600, 0x5f43_5055),
        (0x60c, 6_u32),
    ] {
        ram[address..address + 4].copy_from_slice(&value.to_be_bytes());
    }
    save("atari", "dump", &ram)?;
    save(
        "atari",
        "snapshot",
        &[b"2.4.0\0", &words(&[0xe0_0000, 0, 0, 0, 128 << 10, 0, 0, 0, 0])[..], &[0], &ram]
            .concat(),
    )?;
    save("atari", "saved", b"FERRYJAR\0\0\x05\xa0\0\0\0\x04\0\0\x06\0\0\0\x06\0\0\0\0\x10EBPO\0\0\x06\0\0\0\0\0\0\0\0\x04")?;
    let page = format!("{{\"ok\":true,\"data\":\"11800010{}\"}}\n", "0".repeat(8184));
    Ok(save("socket", "replies", ("{\"ok\":true,\"paused\":false}\n{\"ok\":true}\n{\"ok\":true,\"paused\":true}\n{\"ok\":false}\n".to_owned() + &page).as_bytes())?)
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// A desktop with `slot` and another task paged out, a third paged in, and a dead one.
fn idle_task(kernel: Kernel, slot: &[u8]) -> Vec<u8> {
    let mut plan = Plan::new(kernel, vec![slot.to_vec(), vec![1; 8], vec![2; 8]]);
    (plan.bank_size, plan.paged_in, plan.dead) = (256 << 10, Some(2), vec![slot.to_vec()]);
    plan.build().snapshot()
}

/// One section maps the start of RAM, which holds the table and, from &8000, the scene.
fn risc_os_snapshot(scene: &[u8]) -> Vec<u8> {
    let zeros = |count: u32| [words(&[1 << 31 | count]), vec![0]].concat();
    let length = scene.len() as u32;
    let bank = [
        words(&[0x1_0000, 4, 0x1000_0c12]),
        zeros(0x7ffc),
        words(&[length]),
        scene.to_vec(),
        zeros(0x8000_u32.saturating_sub(length)),
    ]
    .concat();
    let memory = [words(&[0x1_0000]), bank, words(&[0; 4])].concat();
    let header =
        [b"RPCESTAT", &words(&[8; 10])[..], b"\0\0CP15", &words(&[8, 1, 0x1000_0000]), b"MEM "]
            .concat();
    [header, words(&[memory.len() as u32]), memory].concat()
}
