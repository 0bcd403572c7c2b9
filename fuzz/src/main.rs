//! Feeds each input to the parser that `PARSER` names, and on through all that uses the result.

#![no_main]

mod packing;
mod sparse;

use std::io::Write;
use std::net::Shutdown;
use std::ops::ControlFlow;
use std::os::unix::net::UnixListener;
use std::sync::LazyLock;
use std::time::Duration;

use sceneferry::formats::eb_model::layout::CookieBlock;
use sceneferry::hostfs::{Batch, SharedFolder, Volume, atari, riscos};
use sceneferry::inspect::{self, Selection};
use sceneferry::memory::Memory;
use sceneferry::render::{self, Settings};
use sceneferry::{Format, Input, Options, Warnings};

static PARSER: LazyLock<String> = LazyLock::new(|| std::env::var("PARSER").expect("PARSER is set"));

libfuzzer_sys::fuzz_target!(|data: &[u8]| match PARSER.as_str() {
    "risc-os" => risc_os(data),
    "atari" => atari(data),
    "socket" => socket(data),
    "names" => names(data),
    "archives" => volume("a", data),
    kind @ ("st" | "msa" | "adf" | "zip") => volume(&format!("a.{kind}"), data),
    "disk" => volume("disk", &sparse::unpack(data)),
    format => scene(format.parse().expect("PARSER names a parser"), data),
});

fn scene(format: Format, data: &[u8]) {
    let (main, files) = packing::unpack(format, data);
    let _ = Input::from_memory(&main, files.clone(), None);
    let Ok(input) = Input::from_memory(&main, files, Some(format)) else { return };
    let (mut options, warnings) = (Options::default(), &mut Warnings::new());
    let _ = inspect::explain(&input, &Selection::default(), |_| ControlFlow::Continue(()));
    if let Err(error) = inspect::verify(&input, warnings) {
        assert!(!error.to_string().contains("rebuilt file differs"), "{error}");
    }
    let Ok(summary) = input.summary(&options, warnings) else { return };
    // Writing is linear but slow, and a small file may well describe a large scene.
    let Ok(scene) = input.scene(&options, warnings) else { return };
    if scene.nodes.len() > 300 || scene.meshes.iter().any(|mesh| mesh.corners().len() > 5000) {
        return;
    }
    let choice = data.iter().fold(0_usize, |sum, &byte| sum + usize::from(byte));
    options.object = summary.objects.first().filter(|_| choice % 5 == 0).cloned();
    if choice % 7 == 0 {
        options.faces = Some(choice % 50 + 1);
    }
    options.compact = choice % 11 == 0;
    match Format::all().nth(choice % 23) {
        Some(target) => drop(input.convert(target, "out", &options, warnings)),
        None if choice % 2 == 0 => drop(inspect::diff(&input, &input, warnings)),
        None => {
            let mut settings = Settings::default();
            (settings.width, settings.height, settings.wireframe) = (8, 8, choice % 3 == 0);
            let _ = render::png(&scene, &settings, warnings);
        }
    }
}

fn dump(memory: &Memory) {
    for candidate in memory.topmodel_scenes(&mut Warnings::new()).unwrap_or_default() {
        let _ = candidate.input(&mut Warnings::new());
    }
}

fn risc_os(data: &[u8]) {
    if let Ok(memory) = Memory::from_bytes("memory", data.to_vec()) {
        dump(&memory);
        if memory.is_raw_dump() {
            dump(&memory.with_base(0x8000));
        }
    }
}

/// A snapshot's RAM is far larger than an input, so zeros are added.
fn atari(data: &[u8]) {
    let zeros = vec![0; if data.starts_with(b"2.") { 128 << 10 } else { 0 }];
    if let Ok(memory) = Memory::from_bytes("memory", [data, &zeros].concat()) {
        let block = CookieBlock::new((2, 1), (1995, 3, 21)).expect("that day exists");
        let jar = memory.cookie_jar(&mut Warnings::new());
        if let Ok(Some(jar)) = jar {
            for cookie in &jar.cookies {
                let _ = cookie.meaning();
            }
        }
        let _ = memory.install_cookie(block, &mut Warnings::new());
    }
}

/// The input is everything that a server of our own replies.
fn socket(data: &[u8]) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("socket");
    let listener = UnixListener::bind(&path).expect("a socket");
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let (mut stream, _) = listener.accept()?;
            stream.write_all(data)?;
            stream.shutdown(Shutdown::Write)?;
            std::io::copy(&mut stream, &mut std::io::sink())
        });
        dump(
            &Memory::open(&path).expect("a socket opens").with_timeout(Duration::from_millis(100)),
        );
    });
}

/// Reads every file, and then checks that a change to the image loses none of them.
fn volume(name: &str, data: &[u8]) {
    let Ok(before) = Volume::from_bytes(name.as_ref(), data.to_vec()) else { return };
    let files = before.files();
    let contents: Vec<_> = files.iter().take(20).map(|file| before.read(&file.path)).collect();
    let mut batch = Batch::new(name, before.guest());
    batch.put("NEW/FUZZED", &[7; 3000]);
    let Ok((Some(image), _)) = before.with(&batch, &|_| false) else { return };
    let after = Volume::from_bytes(name.as_ref(), image).expect("what we wrote opens");
    for (file, bytes) in files.iter().zip(contents) {
        if let Ok(bytes) = bytes {
            assert!(after.read(&file.path).is_ok_and(|kept| kept == bytes), "{:?}", file.path);
        }
    }
}

fn names(data: &[u8]) {
    let text = String::from_utf8_lossy(data);
    let _ = (
        atari::listed_name(data, false),
        atari::listed_name(data, true),
        riscos::guest_name(data),
        Format::of_path(&*text),
    );
    let for_atari = atari::usable_name(&text, "EBS");
    assert_eq!(
        atari::listed_name(for_atari.as_bytes(), true).as_deref(),
        Some(for_atari.as_bytes())
    );
    let hostfs = SharedFolder::rpcemu(".").unwrap();
    let for_risc_os = hostfs.usable_name(&text, "", riscos::Suffix::TEXT);
    assert!(matches!(
        riscos::split_suffix(for_risc_os.as_bytes()).1,
        None | Some(riscos::Suffix::TEXT)
    ));
}
