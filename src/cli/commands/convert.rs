//! `sceneferry convert`

use std::path::PathBuf;

use sceneferry::{Format, Input, Result, transfer};

use super::delivery;
use crate::args::{ConversionArgs, FromArg};
use crate::console::Console;
use crate::effect;

/// Convert a scene to another format
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry convert cat.an8 cat.glb\n  sceneferry convert teapot.obj teapot --to topmodel --fit 100"
)]
pub struct Convert {
    /// A scene file or a TopModel image folder
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// Where to write; without --to, its extension gives the format
    out: PathBuf,
    #[command(flatten)]
    from: FromArg,
    #[command(flatten)]
    conversion: ConversionArgs,
}

impl Convert {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let request = self.conversion.request_for(self.from.from, &self.out);
        let to = request.to.or(Format::of_path(&self.out));
        effect::check(&request.options, &[&self.input], request.from, to);
        let input = Input::open_as(&self.input, request.from)?;
        delivery::report(console, |warnings| {
            transfer::convert(&input, &self.out, &request, warnings)
        })
    }
}
