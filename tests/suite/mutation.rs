//! Damaged files give a result or an error, and a lossless format rebuilds whatever it accepts.

use std::ops::ControlFlow;
use std::path::PathBuf;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use sceneferry::formats::encode;
use sceneferry::inspect::{self, Selection};
use sceneferry::{Format, Input, Options, Warnings};

use crate::support::{damage, file_name, sample_scene, scene_formats, seeded};

fn exercise(input: &Input) {
    let (options, warnings) = (Options::default(), &mut Warnings::new());
    let _ = input.summary(&options, warnings);
    let _ = inspect::explain(input, &Selection::default(), |_| ControlFlow::Continue(()));
    for format in [Format::Glb, Format::Ebs, Format::Pov, Format::Json] {
        let _ = input.convert(format, "out", &options, warnings);
    }
    if let Err(error) = inspect::verify(input, warnings) {
        assert!(
            error.file().is_some() && !error.to_string().contains("rebuilt file differs"),
            "{error}"
        );
    }
}

#[test]
fn no_damage_causes_a_panic_or_a_wrong_rebuild() {
    for format in scene_formats() {
        let name = file_name("a", format);
        let output =
            encode(&sample_scene(), format, &name, &Options::default(), &mut Warnings::new())
                .unwrap();
        let files: Vec<(PathBuf, Vec<u8>)> =
            output.files().map(|(path, bytes)| (path, bytes.to_vec())).collect();
        let outcome =
            TestRunner::new(seeded(150)).run(&(0..files.len(), damage()), |(victim, damage)| {
                let mut files = files.clone();
                damage.apply(&mut files[victim].1);
                exercise(&Input::from_memory(&name, files, Some(format)).unwrap());
                Ok::<_, TestCaseError>(())
            });
        outcome.unwrap_or_else(|failure| panic!("{format}: {failure}"));
    }
}
