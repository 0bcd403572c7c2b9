//! A host that lets the command start no thread.

use crate::support::{Scratch, wavy_grid};

const NO_THREADS: &str = "prlimit --nproc=1";

#[test]
#[ignore = "needs setpriv and prlimit"]
fn large_work_gives_the_same_files_on_one_thread() {
    let scratch = Scratch::new();
    scratch.write("grid.obj", wavy_grid(200));
    for line in [
        "inject grid.obj --rpcemu hostfs",
        "convert grid.obj few.an8 --faces 20000",
        "convert few.an8 few.glb",
        "render few.glb few.png",
        "dump hostfs/grid dumped.glb",
        "inject few.glb --disk a.zip",
    ] {
        scratch.run_without_privileges(NO_THREADS, line).ok();
        scratch.run(line).ok().says("already there");
    }
    let verify = "verify hostfs/grid few.an8 few.glb";
    scratch.run_without_privileges(NO_THREADS, verify).ok().says("3 sound");
}

#[test]
#[ignore = "needs setpriv and prlimit"]
fn watching_and_the_progress_bar_do_without_and_show_says_why_it_cannot() {
    let scratch = Scratch::with_ferry();
    let until_stopped = format!("timeout 3 {NO_THREADS}");
    let run =
        scratch.run_without_privileges(&until_stopped, "inject ferry.obj --hatari st --watch");
    assert_eq!(run.says("wrote st/FERRY.EBS").status, Some(124));

    scratch.write("terminal.sh", format!("script -qec \"{NO_THREADS} $*\" /dev/null"));
    scratch.run_without_privileges("sh terminal.sh", "info ferry.obj").ok().says("OBJ");

    for line in
        ["show ferry.obj --emulator /bin/true", "show ferry.obj --emulator /bin/true --watch"]
    {
        scratch.run_without_privileges(NO_THREADS, line).fails("cannot start");
    }
}
