//! `sceneferry catalogue`

use std::path::PathBuf;

use sceneferry::Result;
use sceneferry::catalogue::{self, Progress, Report, Settings};
use serde_json::json;

use crate::console::Console;

/// Make a page of every scene that is found, each with a picture and a GLB
#[derive(clap::Args, Debug)]
#[command(after_help = "Example:\n  sceneferry catalogue old-disks/ hd4.hdf --into catalogue")]
pub struct Catalogue {
    /// Scenes, or folders, disk images and archives to search for them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// The folder for index.html, index.json and the scenes; a second run redoes only what changed
    #[arg(long, value_name = "DIR")]
    into: PathBuf,
    /// Replace an index.html or index.json that sceneferry did not write, or that was changed since
    #[arg(long)]
    force: bool,
}

impl Catalogue {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let mut settings = Settings::default();
        settings.force = self.force;
        let bar = console.progress.clone();
        let show =
            |now: Progress| bar.show(now.searched, now.candidates, counted(now.scenes, "scene"));
        let Report { page, scenes, places, converted, unread, faults, .. } =
            catalogue::make(&self.paths, &self.into, &settings, &show)?;
        console.progress.stop();

        for error in &faults {
            console.error(error);
        }
        if console.wants_json {
            console.json(&json!({
                "page": page.to_string_lossy(),
                "scenes": scenes,
                "places": places,
                "converted": converted,
                "unread": unread,
                "failed": faults.len(),
            }));
            return Ok(());
        }
        let (found, places) = (counted(scenes, "scene"), counted(places, "place"));
        let unchanged = scenes - converted;
        console.line(format_args!(
            "{found} in {places}: {converted} converted, {unchanged} unchanged"
        ));
        if unread > 0 {
            console.line(format_args!("{} could not be read", counted(unread, "other find")));
        }
        console.line(page.display());
        Ok(())
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
