//! The picture for a model that names none: the one that is given, or one that lies beside it.

use std::path::{Path, PathBuf};

use crate::files::{FileName, Source};
use crate::formats::Format;
use crate::scene::{Texture, picture, picture_files};
use crate::{Remedy, Result, Warning, WarningKind, Warnings};

/// Words in the name of a picture that holds a model's colours.
const COLOUR_WORDS: [&str; 8] =
    ["albedo", "atlas", "color", "colour", "diffuse", "palette", "skin", "texture"];
/// Words in the name of a picture of a model, or of a map of something other than its colours.
const OTHER_WORDS: [&str; 16] = [
    "bump",
    "cover",
    "emiss",
    "height",
    "icon",
    "logo",
    "metal",
    "normal",
    "occlusion",
    "preview",
    "render",
    "rough",
    "sample",
    "screen",
    "spec",
    "thumb",
];

/// Reads the picture at `path` for the model at `source`.
pub(super) fn given(source: &Source, path: &Path) -> Result<Texture> {
    let file = source.open_named(path)?;
    picture_files::any_texture(&name_of(path), &file).map_err(|error| error.in_file(path))
}

/// Warns if a model that looks bare has an evident picture nearby. `warnings` are those of reading
/// it, which say whether it names one.
pub(super) fn suggest(model: &Source, warnings: &mut Warnings) {
    if warnings.iter().any(|warning| warning.kind() == WarningKind::MissingPicture) {
        return;
    }
    if let Some(path) = evident(model) {
        let problem = format!("it has UVs but no picture, and '{}' lies near it", name_of(&path));
        warnings.add(
            Warning::new(WarningKind::MissingPicture, problem).hint(Remedy::GivePicture(path)),
        );
    }
}

fn name_of(path: &Path) -> String {
    FileName::text(&FileName::of(path).bare())
}

fn stem_of(path: &Path) -> String {
    FileName::fold(&FileName::of(path).stem)
}

fn first_word(name: &str) -> &str {
    name.split(['_', '-', ' ', '.']).next().unwrap_or(name)
}

/// The one picture that is named after `model`, or else the one that no other model can claim.
fn evident(model: &Source) -> Option<PathBuf> {
    let own = stem_of(model.path());
    let files = model.files_nearby();
    let other_models: Vec<String> = files
        .iter()
        .filter(|path| {
            Format::of_path(path).is_some_and(|format| format.is_read() && format != Format::Json)
        })
        .map(|path| stem_of(path))
        .filter(|stem| *stem != own)
        .collect();

    // Models are told by their extensions, and where this one has none, others may have none.
    let is_alone = other_models.is_empty() && Format::of_path(model.path()).is_some();

    let (mut namesakes, mut unclaimed) = (Vec::new(), Vec::new());
    for path in &files {
        let stem = stem_of(path);
        let rest = stem.strip_prefix(&own).unwrap_or(&stem);
        let has_any = |words: &[&str]| words.iter().any(|word| rest.contains(word));
        let is_claimed =
            other_models.iter().any(|other| stem.starts_with(other) && !own.starts_with(other));
        if image::ImageFormat::from_path(name_of(path)).is_err()
            || has_any(&OTHER_WORDS)
            || is_claimed
        {
            continue;
        }
        let candidate = Candidate { path, says_colour: has_any(&COLOUR_WORDS) };
        // As car_diffuse is for both car_low and car_high.
        let is_of_the_family = candidate.says_colour && first_word(&stem) == first_word(&own);
        if stem == own || stem.starts_with(&own) && candidate.says_colour {
            namesakes.push(candidate);
        } else if is_alone || is_of_the_family || path.parent() != Some(model.folder()) {
            unclaimed.push(candidate);
        }
    }
    the_only(namesakes, model).or_else(|| the_only(unclaimed, model))
}

struct Candidate<'a> {
    path: &'a Path,
    says_colour: bool,
}

/// The one whose name says that it holds colours, or else the only one, if it is shaped as
/// textures are. Pictures of a model seldom are.
fn the_only(mut candidates: Vec<Candidate<'_>>, model: &Source) -> Option<PathBuf> {
    if candidates.iter().any(|candidate| candidate.says_colour) {
        candidates.retain(|candidate| candidate.says_colour);
    }
    let [Candidate { path, says_colour }] = candidates[..] else { return None };
    // It is opened apart from the model, since it is no input and so may be replaced.
    let file = Source::open_in(model.store().clone(), path).ok()?;
    let (width, height) = picture::dimensions(&Texture::new(name_of(path), file.bytes()))?;
    let is_shaped_so = width == height || width.is_power_of_two() && height.is_power_of_two();
    if says_colour || is_shaped_so { Some(path.to_owned()) } else { None }
}
