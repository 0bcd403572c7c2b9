//! `sceneferry show`

use sceneferry::{Error, ErrorKind, Result};

use crate::console::Console;

/// See a scene on an emulated Atari
#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  sceneferry show teapot.obj")]
pub struct Show {}

impl Show {
    pub fn run(&self, _: &mut Console) -> Result<()> {
        Err(Error::new(ErrorKind::Unsupported, "this build has no viewer"))
    }
}
