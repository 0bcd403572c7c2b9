//! Overwriting, kills, full disks, and files that change while they are read.

use std::fs;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use sceneferry::{Format, Input, Options, Warnings};

use crate::support::{Run, Scratch, read_scene, wavy_grid};

#[test]
fn other_content_is_replaced_only_with_force_and_the_input_never() {
    let scratch = Scratch::with_ferry();
    scratch.write("out.ebo", "someone's work");
    scratch.run("convert ferry.obj out.ebs").fails("--force");
    assert_eq!(scratch.list(""), ["ferry.mtl", "ferry.obj", "out.ebo"]);
    scratch.run("convert ferry.obj out.ebs --force").ok();

    let before = [scratch.read("ferry.obj"), scratch.read("ferry.mtl")];
    for line in [
        "convert ferry.obj ./ferry.obj",
        "convert ferry.obj ferry.mtl --to stl",
        "render ferry.obj ferry.obj",
        "convert ferry.obj ferry.txt --to obj",
    ] {
        scratch.run(&format!("{line} --force")).fails("this is the input");
    }
    assert_eq!([scratch.read("ferry.obj"), scratch.read("ferry.mtl")], before);
}

#[test]
fn an_input_is_not_removed_for_its_look_alike_nor_replaced_by_another_inputs_output() {
    let scratch = Scratch::with_ferry();
    scratch.write("s/notes.txt", "mine");
    for force in ["", "--force"] {
        scratch.run(&format!("inject s/notes.txt --raw --hatari s {force}")).ok();
        assert_eq!(scratch.list("s"), ["notes.txt"]);
    }
    scratch.run("inject ferry.obj --hatari s --to 3d2 --scale 2").ok();
    let before = scratch.read("s/FERRY.3D2");
    scratch
        .run("inject ferry.obj s/FERRY.3D2 --to 3d2 --hatari s --force")
        .fails("this is the input");
    assert!(scratch.read("s/FERRY.3D2") == before);
}

#[test]
fn a_plan_from_elsewhere_moves_nothing() {
    let scratch = Scratch::with_ferry();
    scratch.write("d/thesis/chapter", "years of work");
    scratch.write("d/.sceneferry-pending/plan", "-thesis\0");
    scratch.run("convert ferry.obj d/m.glb").fails("move it away");
    assert_eq!(scratch.text("d/thesis/chapter"), "years of work");
    assert_eq!(scratch.list("d/.sceneferry-pending"), ["plan"]);
}

#[test]
fn outputs_of_different_names_do_not_share_a_material_library() {
    let scratch = Scratch::with_ferry();
    let names = ["\u{434}\u{43e}\u{43c}", "\u{43a}\u{43e}\u{442}", "___", "a b", "a_b", "a.b"];
    for name in names {
        scratch.run_with(["convert", "ferry.obj", &format!("out/{name}.obj")]).ok();
    }
    assert_eq!(scratch.list("out").len(), 2 * names.len());
}

#[test]
fn injections_at_the_same_time_all_arrive_whole() {
    let scratch = Scratch::with_ferry();
    std::thread::scope(|scope| {
        for writer in 0..4 {
            let scratch = &scratch;
            scope.spawn(move || {
                for scale in (1..=4).map(|round| writer * 4 + round) {
                    for place in ["--hatari st", "--disk a.st"] {
                        scratch
                            .run(&format!(
                                "inject ferry.obj {place} --name m{scale} --scale {scale}"
                            ))
                            .ok();
                    }
                }
            });
        }
    });
    assert_eq!(scratch.list("st").len(), 32);
    for scale in 1..=16 {
        for place in ["st", "a.st"] {
            let scene = read_scene(scratch.path(format!("{place}/M{scale}.EBS")));
            assert_eq!((scene.bounds().unwrap().size().x / 199.0).round(), scale as f32);
        }
    }
}

#[test]
#[ignore = "needs strace"]
fn what_the_guest_saves_after_a_kill_is_left_and_named() {
    let scratch = Scratch::with_ferry();
    scratch.run("inject ferry.obj --hatari st --name car").ok();
    let mut traced = scratch.outside("strace");
    // The first rename puts the plan in place.
    traced.args(["-o", "trace", "-e", &format!("inject={RENAMES}:signal=KILL:when=2")]);
    traced.arg(env!("CARGO_BIN_EXE_sceneferry"));
    Run::of(traced.args("inject ferry.obj --hatari st --name car --scale 2 --force".split(' ')));
    assert!(scratch.path("st/.sceneferry-pending/plan").exists());

    scratch.write("st/CAR.EBS", "the guest's work");
    scratch.run("inject ferry.obj --hatari st").ok().warns("CAR.EBS left as it is");
    assert_eq!(scratch.text("st/CAR.EBS"), "the guest's work");
}

#[test]
#[ignore = "needs strace"]
fn a_large_file_in_a_known_shared_folder_is_copied_rather_than_mapped() {
    let scratch = Scratch::new();
    scratch.write("st/big.obj", wavy_grid(170));
    let is_mapped = |shared: &str| {
        let mut traced = scratch.outside("strace");
        traced.args(["-o", "trace", "-y", "-e", "mmap", env!("CARGO_BIN_EXE_sceneferry")]);
        Run::of(traced.args(["verify", "st/big.obj"]).env("SCENEFERRY_HATARI", shared)).ok();
        scratch.text("trace").contains("big.obj")
    };
    assert!(is_mapped("elsewhere") && !is_mapped("st"));
}

/// The files of a scene, by name. Hidden ones are the writer's own.
fn contents(scratch: &Scratch, folder: &str) -> Vec<(String, Vec<u8>)> {
    let names = scratch.list(folder).into_iter().filter(|name| !name.starts_with('.'));
    names.map(|name| (name.clone(), scratch.read(format!("{folder}/{name}")))).collect()
}

/// Stops an injection over an old scene at each call of each kind in turn, by `fault`.
fn interrupt_everywhere(fault: &str, calls: &[&str]) {
    for (flag, inner, scene) in [("--hatari", "", "FERRY.EBS"), ("--rpcemu", "/ferry", "ferry")] {
        let scratch = Scratch::with_ferry();
        let old = format!("inject ferry.obj {flag} shared --force --object Hull");
        let moved = if flag == "--rpcemu" { " --base 0x9000" } else { "" };
        let new = format!("inject ferry.obj {flag} shared --force{moved}");
        let state =
            |line: &str| (scratch.run(line).ok(), contents(&scratch, &format!("shared{inner}"))).1;
        let wholes = [state(&new), state(&old)];
        let mut interruptions = 0;
        for call in calls {
            for nth in 1.. {
                scratch.run(&old).ok();
                let mut traced = scratch.outside("strace");
                traced.args([
                    "-o",
                    "trace",
                    "-e",
                    &format!("inject={call}:{fault}:when={nth}"),
                    env!("CARGO_BIN_EXE_sceneferry"),
                ]);
                if Run::of(traced.args(new.split(' '))).status == Some(0) {
                    break;
                }
                interruptions += 1;
                if !wholes.contains(&contents(&scratch, &format!("shared{inner}"))) {
                    assert!(!scratch.path("shared/FERRY.EBS").exists(), "{call} {nth}");
                    scratch.run(&format!("verify shared/{scene}")).fails("interrupted");
                    scratch.run(&new).ok().warns("interrupted write");
                }
                assert!(state(&new) == wholes[0], "{call} {nth}");
                assert!(
                    !scratch.list("shared").iter().any(|name| name.starts_with('.')),
                    "{call} {nth}"
                );
            }
        }
        assert!(interruptions >= 6, "{interruptions}");
    }
}

/// Large files wait on disk without a name, while the library's own output is made in memory.
#[test]
fn a_large_scene_arrives_as_it_would_from_memory() {
    let scratch = Scratch::new();
    let input = Input::open(scratch.write("grid.obj", wavy_grid(270))).unwrap();
    let mut expected = Vec::new();
    for (format, name) in [(Format::Vrml, "Model,b29"), (Format::TopModel, "")] {
        let output = input.convert(format, name, &Options::default(), &mut Warnings::new());
        for (path, bytes) in output.unwrap().files() {
            expected.push((path.to_str().unwrap().to_owned(), bytes.to_vec()));
        }
    }
    expected.sort();
    assert_eq!(expected.iter().filter(|(_, bytes)| bytes.len() > 2 << 20).count(), 3);

    scratch.run("inject grid.obj --rpcemu new/hostfs").ok();
    assert!(contents(&scratch, "new/hostfs/grid") == expected);
    scratch.run("inject grid.obj --rpcemu new/hostfs").ok();
    scratch.run("inject grid.obj --rpcemu new/hostfs --scale 2").fails("--force");
    assert!(contents(&scratch, "new/hostfs/grid") == expected);
    assert_eq!(scratch.list("new/hostfs"), ["grid"]);
}

#[test]
#[ignore = "needs strace"]
fn a_large_scene_survives_a_full_disk_and_a_host_that_cannot_link() {
    let scratch = Scratch::new();
    scratch.write("grid.obj", wavy_grid(200));
    let with_fault = |fault: &str, line: &str| {
        let mut traced = scratch.outside("strace");
        traced.args(["-f", "-o", "trace", "-e", &format!("inject={fault}")]);
        let run = Run::of(traced.arg(env!("CARGO_BIN_EXE_sceneferry")).args(line.split(' ')));
        assert!(scratch.text("trace").contains("(INJECTED)"), "{fault}");
        run
    };
    scratch.run("convert grid.obj plain --to topmodel").ok();
    let whole = contents(&scratch, "plain");
    with_fault("linkat:error=EXDEV", "convert grid.obj copied --to topmodel").ok();
    assert!(contents(&scratch, "copied") == whole);

    let line = "convert grid.obj plain --to topmodel --scale 2 --force";
    with_fault("write:error=ENOSPC:when=2", line).fails("No space left");
    assert!(contents(&scratch, "plain") == whole);
    assert_eq!(scratch.list(""), ["copied", "grid.obj", "plain", "trace"]);
}

const RENAMES: &str = "?rename,?renameat,?renameat2";

#[test]
#[ignore = "needs strace"]
fn a_kill_at_any_moment_leaves_the_old_scene_the_new_one_or_a_notice() {
    interrupt_everywhere("signal=KILL", &["write", RENAMES, "?unlink,?unlinkat"]);
}

#[test]
#[ignore = "needs strace"]
fn a_full_disk_leaves_the_old_scene_or_the_new_one() {
    interrupt_everywhere("error=ENOSPC", &["write", RENAMES, "fdatasync"]);
}

#[test]
fn a_file_that_the_guest_keeps_rewriting_is_never_copied_torn() {
    let scratch = Scratch::new();
    let path = scratch.write("st/DATA.BIN", vec![0; 1 << 20]);
    let is_done = AtomicBool::new(false);
    let run = std::thread::scope(|scope| {
        scope.spawn(|| {
            for round in (0..40).take_while(|_| !is_done.load(Ordering::Relaxed)) {
                let mut file = fs::File::options().write(true).open(&path).unwrap();
                for _ in 0..16 {
                    file.write_all(&[round; 1 << 16]).unwrap();
                }
                std::thread::sleep(std::time::Duration::from_millis(5));
            }
        });
        let run = scratch.run("extract DATA.BIN copy --raw --hatari st");
        is_done.store(true, Ordering::Relaxed);
        run
    });
    if run.status == Some(0) {
        let copy = scratch.read("copy");
        assert!(copy == vec![copy[0]; 1 << 20]);
    } else {
        run.fails("chang");
    }
}

#[test]
#[cfg(unix)]
fn a_mapped_file_that_is_cut_short_gives_a_message() {
    use std::io::Read;
    use std::process::Stdio;

    use crate::support::sample_scene;

    let scratch = Scratch::new();
    let mut scene = sample_scene();
    scene.meshes[0].positions.resize(100_000, Default::default());
    for n in 0..99_998 {
        scene.meshes[0].push_face([n, n + 1, n + 2], None);
    }
    scratch.save("big.ebs", &scene);
    // `explain` waits for its full pipe, which holds it in the middle of the file.
    let mut command = scratch.sceneferry();
    let mut child = command
        .args(["explain", "big.ebo"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 100]).unwrap();
    scratch.write("big.ebo", "");
    Run::from(child.wait_with_output().unwrap()).fails("changed while it was read");
}
