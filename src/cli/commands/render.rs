//! `sceneferry render`

use std::path::{Path, PathBuf};

use sceneferry::render::{self, Settings, View};
use sceneferry::{Input, Result, transfer};

use super::delivery;
use crate::args::{ForceArg, FromArg, ReadArgs};
use crate::console::Console;
use crate::{effect, values};

/// The extensions of picture formats.
const PICTURES: [&str; 21] = [
    "avif", "bmp", "exr", "gif", "hdr", "heic", "ico", "jpe", "jpeg", "jpg", "jxl", "pcx", "pdf",
    "png", "ppm", "psd", "svg", "tga", "tif", "tiff", "webp",
];

/// Draw a scene as a PNG picture
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry render TEAPOT.EBS teapot.png --size 1280x720 --view left"
)]
pub struct Render {
    /// A scene file or a TopModel image folder
    path: PathBuf,
    /// The picture to write
    #[arg(value_name = "OUT.png")]
    out: PathBuf,
    /// Width and height in pixels; one number makes a square
    #[arg(long, value_name = "WxH", default_value = "800x600", value_parser = size)]
    size: (u32, u32),
    /// camera, corner, front, back, left, right, top, bottom, or AZIMUTH,ELEVATION in degrees
    #[arg(long, default_value = "camera", value_parser = values::view, allow_hyphen_values = true)]
    view: View,
    /// Draw every edge instead of the surfaces
    #[arg(long)]
    wireframe: bool,
    #[command(flatten)]
    force: ForceArg,
    #[command(flatten)]
    from: FromArg,
    #[command(flatten)]
    read: ReadArgs,
}

impl Render {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let input = Input::open_as(&self.path, self.from.from)?;
        effect::check(&self.read.options(), &[&self.path], Some(input.format()), None);
        let mut settings = Settings::default();
        (settings.width, settings.height) = self.size;
        settings.view = self.view;
        settings.wireframe = self.wireframe;
        warn_if_misnamed(&self.out, "png", console);
        delivery::report(console, |warnings| {
            let picture =
                render::png(&input.scene(&self.read.options(), warnings)?, &settings, warnings)?;
            transfer::save_bytes(picture, &self.out, &self.force.request(input.files()), warnings)
        })
    }
}

/// Warns if a picture with the extension `own` is to be saved as `out`, whose extension promises another format.
pub fn warn_if_misnamed(out: &Path, own: &str, console: &mut Console) {
    let extension = out.extension().unwrap_or_default();
    if PICTURES.iter().any(|&other| other != own && extension.eq_ignore_ascii_case(other)) {
        let (out, extension, kind) = (out.display(), extension.display(), own.to_uppercase());
        console.warn(format_args!(
            "{out}: the picture is a {kind} although its name ends in .{extension}; end it in .{own}"
        ));
    }
}

fn size(text: &str) -> Result<(u32, u32), String> {
    let (width, height) = text.split_once(['x', 'X']).unwrap_or((text, text));
    match (width.parse(), height.parse()) {
        (Ok(width @ 1..), Ok(height @ 1..)) => Ok((width, height)),
        _ => Err("expected a size such as 800x600".to_owned()),
    }
}
