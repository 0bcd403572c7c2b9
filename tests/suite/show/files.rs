//! Which scene the viewer opens, the forms that it reads, and what it makes of damage.

use std::fs::File;
use std::time::{Duration, SystemTime};

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::atari::*;
use super::picture::{Picture, yard};
use crate::eb_model::fixture::{Block, every_kind, header_with, words};
use crate::support::{Scratch, damage, seeded};

const OBJECT: usize = 380;
const TRAILER: usize = 808;

/// The yard's two files.
struct Files {
    ebs: Vec<u8>,
    ebo: Vec<u8>,
}

impl Files {
    fn of_yard(scratch: &Scratch) -> Self {
        Self { ebs: scratch.read("st/YARD.EBS"), ebo: scratch.read("st/YARD.EBO") }
    }

    /// Where the first of its four objects starts.
    fn objects(&self) -> usize {
        self.ebs.len() - TRAILER - 4 * OBJECT
    }
}

/// Writes a scene that is older than the yard, and whose name comes after the yard's.
fn add_scene(scratch: &Scratch, number: usize, ebs: &[u8], ebo: &[u8]) {
    scratch.write(format!("st/Z{number:02}.EBO"), ebo);
    scratch.write(format!("st/Z{number:02}.EBS"), ebs);
    set_age(scratch, &format!("st/Z{number:02}.EBS"), 1000);
}

fn set_age(scratch: &Scratch, name: &str, seconds: u64) {
    let file = File::options().write(true).open(scratch.path(name)).unwrap();
    file.set_modified(SystemTime::now() - Duration::from_secs(seconds)).unwrap();
}

#[test]
#[ignore = "needs hatari"]
fn the_newest_scene_opens_and_the_others_follow_by_name() {
    let scratch = drive_with_yard();
    for name in ["ALPHA", "ZULU"] {
        scratch.run(&format!("inject yard.glb --hatari st --name {name}")).ok();
        set_age(&scratch, &format!("st/{name}.EBS"), 1000);
    }
    let mut atari = Atari::start(&scratch, &[]);
    assert_eq!(atari.outcome(), "shown YARD.EBS");
    for name in ["ZULU", "ALPHA", "YARD"] {
        assert_eq!(atari.next_scene(), format!("shown {name}.EBS"));
    }
}

#[test]
#[ignore = "needs hatari"]
fn asked_to_cycle_it_shows_each_scene_for_a_turn_and_passes_over_a_damaged_one() {
    let scratch = drive_with_yard();
    scratch.run("inject yard.glb --hatari st --name ALPHA").ok();
    set_age(&scratch, "st/ALPHA.EBS", 1000);
    scratch.write("st/BAD.EBS", "junk");
    scratch.write("st/VIEW.INF", "CYCLE\r\n");
    let mut atari = Atari::start(&scratch, &[]);
    for start in ["shown ALPHA", "turned", "failed", "shown YARD", "turned", "shown ALPHA"] {
        let line = atari.wait_for(&["shown", "failed", "turned"]);
        assert!(line.starts_with(start), "{line}, not {start}");
    }
}

#[test]
#[ignore = "needs hatari"]
fn a_dropped_file_opens_instead() {
    let scratch = drive_with_yard();
    scratch.run("inject yard.glb --hatari st --name SCENES/OTHER").ok();
    // Without a desktop, the debugger puts the command line in the basepage.
    let argument = r"c:\scenes\other.ebo";
    let bytes: String = argument.bytes().map(|byte| format!(" ${byte:x}")).collect();
    scratch.write("drop.ini", format!("w b $1080 ${:x}{bytes}\n", argument.len()));
    scratch.write("start.ini", "b pc = $1100 :once :trace :file drop.ini\n");
    assert_eq!(Atari::start(&scratch, &["--parse", "start.ini"]).outcome(), "shown OTHER.EBS");
}

#[test]
#[ignore = "needs hatari"]
fn a_scene_that_appears_or_changes_is_read() {
    let scratch = drive();
    let mut atari = Atari::start(&scratch, &[]);
    assert!(atari.outcome().contains("no EBS file"));
    scratch.save("yard.glb", &yard());
    scratch.run("inject yard.glb --hatari st").ok();
    assert_eq!(atari.outcome(), "shown YARD.EBS");
    let whole = atari.after(CAMERA);

    // The floor is hidden, which leaves the file's size as it was.
    let files = Files::of_yard(&scratch);
    scratch.write("hidden", Block(files.ebs.clone()).at(files.objects() + 76, [0]).0);
    set_age(&scratch, "hidden", 1000);
    std::fs::rename(scratch.path("hidden"), scratch.path("st/YARD.EBS")).unwrap();
    assert_eq!(atari.wait_for(&["loading", "shown"]), "loading YARD.EBS");
    assert_eq!(atari.outcome(), "shown YARD.EBS");
    assert!(atari.remote.screenshot().area() < whole.area() / 2);
}

/// The 808 bytes that we write, in each of the other forms.
fn trailer_forms(ours: &[u8]) -> [Vec<u8>; 6] {
    let (camera, lens, texture) = (&ours[..28], &ours[28..30], &ours[30..324]);
    let (lights, atmosphere) = (&ours[324..764], &ours[764..780]);
    let (mut doubles, mut gfa_floats, mut wide_lights) = (Vec::new(), Vec::new(), Vec::new());
    for bytes in camera.as_chunks().0 {
        let number = f64::from(f32::from_be_bytes(*bytes));
        doubles.extend(number.to_be_bytes());
        let exponent = (number.abs().to_bits() >> 52) as i16;
        let mantissa = if number == 0.0 { 0 } else { number.to_bits() << 11 | 1 << 63 };
        gfa_floats.extend(&mantissa.to_be_bytes()[..6]);
        gfa_floats.extend(if number < 0.0 { -exponent } else { exponent }.to_be_bytes());
    }
    for light in lights.chunks(44) {
        wide_lights.extend([light, &[0; 2]].concat());
    }
    [
        ours.to_vec(),
        ours[..780].to_vec(),
        [camera, lens, texture, &[0; 8], lights, atmosphere].concat(),
        [&doubles, lens, texture, lights, atmosphere].concat(),
        [&gfa_floats, lens, texture, lights, atmosphere].concat(),
        [camera, lens, texture, &[0; 8], &wide_lights, atmosphere].concat(),
    ]
}

#[test]
#[ignore = "needs hatari"]
fn every_form_of_header_trailer_and_padding_gives_the_same_picture() {
    let scratch = drive_with_yard();
    let files = Files::of_yard(&scratch);
    let (objects, trailer) = files.ebs[files.objects()..].split_at(4 * OBJECT);
    let trailers = trailer_forms(trailer);
    let mut count = 0;
    for fill in [None, Some(0), Some(0x1a)] {
        for after_magic in ["", "\r\n"] {
            for (excess, after_text) in [(0, ""), (0, "\r\n"), (2, "\r\n"), (2, "")] {
                let header = header_with(after_magic, excess, after_text);
                let mut ebs = [&header, objects, &trailers[count % trailers.len()]].concat();
                if let Some(byte) = fill {
                    ebs.resize(ebs.len().next_multiple_of(1024), byte);
                }
                add_scene(&scratch, count, &ebs, &files.ebo);
                count += 1;
            }
        }
    }
    let mut atari = Atari::start(&scratch, &[]);
    atari.outcome();
    let expected = atari.after(CAMERA);
    for number in 0..count {
        assert_eq!(atari.next_scene(), format!("shown Z{number:02}.EBS"));
        assert!(atari.after(CAMERA) == expected, "scene {number}");
    }
}

#[test]
#[ignore = "needs hatari"]
fn every_kind_of_record_is_drawn_where_render_draws_it() {
    let (source, scratch) = (every_kind(), drive());
    for name in source.list("") {
        scratch.write(format!("st/{name}"), source.read(&name));
    }
    let mut atari = Atari::start(&scratch, &[]);
    let name = atari.outcome().replace("shown ", "st/");
    let overlap = atari.after(CAMERA).overlap(&Picture::rendered(&scratch, &name));
    assert!(overlap > 0.75, "{overlap}");
}

#[test]
#[ignore = "needs hatari"]
fn a_damaged_or_too_large_scene_gets_a_message() {
    let scratch = drive_with_yard();
    let files = Files::of_yard(&scratch);
    let (ebs, ebo) = (Block(files.ebs.clone()), Block(files.ebo.clone()));
    let (first, last_face) = (files.objects(), files.ebo.len() - 10);
    let crowd = |copies| {
        let objects = files.ebs[first..first + OBJECT].repeat(copies);
        [&files.ebs[..first], &objects, &files.ebs[first..]].concat()
    };
    let long_mesh = [b"16\r\n200016\r\n".to_vec(), vec![0; 14], words(&[19_999]), vec![0; 200_000]];
    let two_of_it =
        [&ebs.0[..first + OBJECT], &ebs.0[first..][..OBJECT], &ebs.0[first + 4 * OBJECT..]];
    let cases = [
        (Vec::new(), ebo.0.clone(), "no EB_MODEL scene"),
        (ebs.0[..ebs.0.len() - 101].to_vec(), ebo.0.clone(), "EBS file is damaged or cut short"),
        (ebs.clone().at(first, words(&[99])).0, ebo.0.clone(), "lacks a mesh"),
        (ebs.clone().at(first + 14, [0x7f, 0xc0]).0, ebo.0.clone(), "infinite or NaN"),
        (ebs.0.clone(), ebo.0[..last_face].to_vec(), "EBO file is damaged or cut short"),
        (ebs.0.clone(), ebo.clone().at(last_face, words(&[4])).0, "more than four corners"),
        (ebs.0.clone(), ebo.clone().at(last_face + 2, words(&[8])).0, "point that is not there"),
        (crowd(3000), ebo.0.clone(), "too large for this machine's memory"),
        (two_of_it.concat(), long_mesh.concat(), "over 30000 faces"),
    ];
    for (number, (ebs, ebo, _)) in cases.iter().enumerate() {
        add_scene(&scratch, number, ebs, ebo);
    }
    let mut atari = Atari::start(&scratch, &[]);
    atari.outcome();
    let sound = atari.after(CAMERA);
    for (_, _, words) in cases {
        let line = atari.next_scene();
        assert!(line.starts_with("failed") && line.contains(words), "{line}, not {words}");
        let page = atari.remote.screenshot();
        assert!((200..3000).contains(&page.area()), "no message on the screen");
    }
    assert_eq!(atari.next_scene(), "shown YARD.EBS");
    assert!(atari.after(CAMERA) == sound);
}

#[test]
#[ignore = "needs hatari"]
fn no_damage_crashes_or_hangs_it() {
    const CASES: usize = 40;
    let scratch = drive_with_yard();
    let mut runner = TestRunner::new(seeded(1));
    for number in 0..CASES {
        let mut files = Files::of_yard(&scratch);
        let file = if number % 2 == 0 { &mut files.ebs } else { &mut files.ebo };
        damage().new_tree(&mut runner).unwrap().current().apply(file);
        add_scene(&scratch, number, &files.ebs, &files.ebo);
    }
    let mut atari = Atari::start(&scratch, &[]);
    atari.outcome();
    let outcomes: Vec<_> = (0..CASES).map(|_| atari.next_scene()).collect();
    for word in ["shown", "failed"] {
        assert!(outcomes.iter().any(|outcome| outcome.starts_with(word)), "{outcomes:?}");
    }
}
