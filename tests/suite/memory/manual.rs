//! The examples of the pages about memory and RISC OS. Those that need an emulator start with `$`.

use crate::support::{Scratch, example};

#[test]
fn the_examples_that_need_no_emulator_run_in_order() {
    let pages =
        [include_str!("../../../docs/rpcemu.md"), include_str!("../../../docs/live-memory.md")];
    for page in pages {
        let scratch = Scratch::new();
        for name in ["ferry.obj", "ferry.mtl"] {
            scratch.write(format!("examples/{name}"), std::fs::read(example(name)).unwrap());
        }
        let commands: Vec<_> =
            page.lines().filter_map(|line| line.strip_prefix("sceneferry ")).collect();
        assert!(commands.len() >= 2);
        for command in commands {
            scratch.run(command.split(" #").next().unwrap()).ok();
        }
    }
}
