//! An option that can have no effect is wrong usage.

use crate::support::Scratch;

#[test]
fn each_idle_option_is_named_and_nothing_is_written() {
    let scratch = Scratch::with_ferry();
    for made in [
        "convert ferry.obj f.stl",
        "inject ferry.obj --disk old.st",
        "inject ferry.obj --rpcemu fs",
    ] {
        scratch.run(made).ok();
    }
    scratch.write("ram.bin", vec![0; 1 << 16]);
    let before = (scratch.list(""), scratch.read("old.st"));
    for (command, option) in [
        ("convert ferry.obj b.glb", "--ascii"),
        ("convert ferry.obj b.glb", "--like nothing.ebs"),
        ("convert ferry.obj b.glb", "--base 0x9000"),
        ("convert ferry.obj b --to topmodel", "--compact"),
        ("convert fs/ferry b.glb", "--compact"),
        ("convert fs/ferry b.json", "--byte-order little"),
        ("convert ferry.obj b.bdy", "--keywords english"),
        ("convert ferry.obj b.bdd", "--detail 2"),
        ("convert ferry.obj b.ebs", "--shape 3=sphere"),
        ("convert ferry.obj b.stl", "--colours 4"),
        ("convert f.stl b.obj", "--allow-folder fs"),
        ("info ferry.obj", "--detail 2"),
        ("render ferry.obj b.png", "--shape 3=sphere"),
        ("show ferry.obj", "--ascii"),
        ("inject ferry.obj --hatari st", "--base 0x9000"),
        ("inject ferry.obj --hatari st --raw", "--from obj"),
        ("inject f.stl --disk old.st", "--high-density"),
        ("inject ferry.obj --disk new.zip", "--high-density"),
        ("ls --disk old.st", "--high-density"),
        ("extract FERRY.EBS b.glb --disk old.st", "--detail 2"),
        ("extract FERRY b.glb --disk old.st", "--detail 2"),
        ("guest --disk new.adf", "--auto"),
        ("dump ram.bin b", "--resume"),
    ] {
        let run = scratch.run(&format!("{command} {option}"));
        assert_eq!(run.status, Some(2), "{command} {option}: {run:?}");
        run.warns(option.split(' ').next().unwrap());
    }
    assert!((scratch.list(""), scratch.read("old.st")) == before);
}

#[test]
fn an_option_need_only_matter_to_one_input_and_a_command_can_be_run_again() {
    let scratch = Scratch::with_ferry();
    scratch.run("convert ferry.obj boat.bdd").ok();
    scratch.run("inject ferry.obj boat.bdd --hatari st --detail 1").ok();
    for disk in ["a.msa", "a.adf", "a.msa", "a.adf"] {
        scratch.run(&format!("inject ferry.obj --disk {disk} --high-density")).ok();
    }
    scratch.run("convert ferry.obj a.bdy").ok();
    scratch.run("convert a.bdy a.json --byte-order little").ok();
    scratch.run("convert a.json b.json --byte-order big").ok();
}
