//! `assimp` as a second reader of the exchange formats.

use std::path::{Path, PathBuf};

use sceneferry::scene::{Bounds, Vec3};

use crate::support::{Run, Scratch, read_scene, test_model};

/// The points that `assimp` finds in a file, placed in the scene. `None` if it fails.
pub fn points(path: &Path) -> Option<Vec<Vec3>> {
    let scratch = Scratch::new();
    let run = Run::of(scratch.outside("assimp").arg("export").arg(path).arg("points.obj"));
    assert_ne!(run.status, Some(127), "assimp is not installed");
    let point = |line: &str| {
        let numbers = line.strip_prefix("v ")?.split_whitespace().map(|n| n.parse().unwrap());
        Some(Vec3::from_slice(&numbers.collect::<Vec<f32>>()))
    };
    (run.status == Some(0)).then(|| scratch.text("points.obj").lines().filter_map(point).collect())
}

/// What `assimp info` prints about a file.
pub fn report(path: &Path) -> Run {
    Run::of(Scratch::new().outside("assimp").arg("info").arg(path)).ok()
}

#[track_caller]
pub fn assert_bounds(path: &Path, ours: Option<Bounds>) {
    let points = points(path).unwrap_or_else(|| panic!("assimp cannot read {}", path.display()));
    let agree = match (ours, Bounds::of(points.iter().copied())) {
        (Some(ours), Some(theirs)) => {
            let slack = ours.size().max_element() * 1e-5;
            ours.min.abs_diff_eq(theirs.min, slack) && ours.max.abs_diff_eq(theirs.max, slack)
        }
        (ours, theirs) => ours == theirs,
    };
    assert!(agree, "{}: {ours:?} against {:?}", path.display(), Bounds::of(points));
}

/// Every file under `folder` of `assimp-testmodels` whose extension is one of `extensions`.
pub fn models(folder: &str, extensions: &[&str]) -> Vec<PathBuf> {
    let (mut found, mut pending) = (Vec::new(), vec![test_model(folder)]);
    while let Some(path) = pending.pop() {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if extensions.iter().any(|&wanted| extension == wanted) {
            found.push(path);
        }
    }
    assert!(!found.is_empty());
    found.sort();
    found
}

/// What is expected of a model other than the bounds that `assimp` gives.
pub enum Exception {
    /// We refuse it with these words.
    Refused(&'static str),
    /// `assimp` fails on it, and its box runs between these corners.
    Spans([f32; 3], [f32; 3]),
    /// It has no geometry.
    Empty,
}

/// Converts each model to GLB in `scratch`, checks the result's bounds, and returns the results.
pub fn convert_all(
    scratch: &Scratch,
    models: &[PathBuf],
    exceptions: &[(&str, Exception)],
) -> Vec<PathBuf> {
    let mut converted = Vec::new();
    for (number, model) in models.iter().enumerate() {
        let out = scratch.path(format!("{number}-{}.glb", model.file_stem().unwrap().display()));
        // assimp leaves an STL file's axes as they are.
        let run = scratch.run_with([Path::new("convert"), model, &out, "--up=y".as_ref()]);
        let exception = exceptions.iter().find(|(name, _)| model.ends_with(name)).map(|e| &e.1);
        if let Some(Exception::Refused(cause)) = exception {
            run.fails(cause);
            continue;
        }
        run.ok();
        let bounds = read_scene(&out).bounds();
        match (exception, bounds) {
            (Some(&Exception::Spans(min, max)), Some(bounds)) => {
                let is_near = |a: Vec3, b: [f32; 3]| a.abs_diff_eq(b.into(), 1e-5);
                assert!(is_near(bounds.min, min) && is_near(bounds.max, max), "{bounds:?}");
            }
            (Some(Exception::Empty), _) => assert_eq!(bounds, None),
            _ => assert_bounds(model, bounds),
        }
        converted.push(out);
    }
    converted
}
