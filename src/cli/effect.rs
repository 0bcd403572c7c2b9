//! Refusing options that can have no effect on the formats in hand.

use std::path::Path;

use sceneferry::{Format, Input, Options};

use crate::console::exit_with_usage;

/// The formats that a JSON file may stand for.
const IN_JSON: [Format; 5] =
    [Format::Ebs, Format::Ebo, Format::TopModel, Format::Bdy, Format::Cad3d];

/// Ends with a usage error if `option` was given though it is `only_for` something else.
pub fn refuse_if(is_idle: bool, option: &str, only_for: &str) {
    if is_idle {
        exit_with_usage(&format!("{option} can have no effect here: it is for {only_for}"));
    }
}

/// Checks `options` for reading `inputs` and writing `to`, if anything is written. An option need
/// only matter to one of several inputs.
pub fn check(
    options: &Options,
    inputs: &[impl AsRef<Path>],
    from: Option<Format>,
    to: Option<Format>,
) {
    let depends_on_input = to == Some(Format::Json)
        || options.base.is_some()
        || options.compact
        || options.pose.is_some()
        || options.texture.is_some()
        || options.detail.is_some()
        || !options.shapes.is_empty()
        || !options.allowed_folders.is_empty();
    let mut read = Vec::new();
    for input in inputs {
        let mut format = from;
        if format.is_none() && depends_on_input {
            format = Input::open(input).ok().map(|input| input.format());
        }
        match format {
            Some(Format::Json) => read.extend(IN_JSON),
            Some(format) => read.push(format),
            // An input that cannot be opened gets an error of its own.
            None => {
                read = Format::all().collect();
                break;
            }
        }
    }
    check_formats(options, &read, to);
}

pub fn check_formats(options: &Options, read: &[Format], to: Option<Format>) {
    let reads = |format| read.contains(&format);
    // JSON is written of the input's own format.
    let writes = |format| to == Some(format) || to == Some(Format::Json) && reads(format);
    let has_companions = read.iter().any(|format| !matches!(format, Format::Stl | Format::Cad3d));
    let (reads_image, writes_image) = (reads(Format::TopModel), writes(Format::TopModel));

    refuse_if(options.ascii && !writes(Format::Stl), "--ascii", "writing STL");
    refuse_if(options.view.is_some() && !writes(Format::Ebs), "--view", "writing EBS");
    refuse_if(options.like.is_some() && !writes(Format::Ebs), "--like", "writing EBS");
    refuse_if(options.byte_order.is_some() && !writes(Format::Bdy), "--byte-order", "writing BDY");
    refuse_if(options.keywords.is_some() && !writes(Format::Sdm), "--keywords", "writing SDM");
    refuse_if(
        options.colours.is_some() && writes(Format::Stl),
        "--colours",
        "formats with colours",
    );
    refuse_if(
        options.pose.is_some() && ![Format::Glb, Format::Gltf, Format::An8].into_iter().any(reads),
        "--pose",
        "the animation of glTF and Anim8or files",
    );
    refuse_if(
        options.texture.is_some() && (writes(Format::Stl) || !has_companions),
        "--texture",
        "models with UVs, and formats with colours",
    );
    refuse_if(options.detail.is_some() && !reads(Format::Sdm), "--detail", "reading SDM");
    refuse_if(!options.shapes.is_empty() && !reads(Format::Ebs), "--shape", "reading EBS");
    refuse_if(
        options.base.is_some() && !reads_image && !writes_image,
        "--base",
        "reading or writing a TopModel image",
    );
    refuse_if(
        options.compact && !(reads_image && writes_image),
        "--compact",
        "making one TopModel image from another",
    );
    refuse_if(
        !options.allowed_folders.is_empty() && !has_companions,
        "--allow-folder",
        "scenes that refer to other files",
    );
}
