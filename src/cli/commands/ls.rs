//! `sceneferry ls`

use sceneferry::Result;
use sceneferry::hostfs::Entry;
use serde_json::{Value, json};

use crate::args::FolderArgs;
use crate::console::Console;

/// List a shared folder as the guest sees it
#[derive(clap::Args, Debug)]
#[command(
    after_help = "Example:\n  sceneferry ls --hatari st-drive\n  sceneferry ls teapot --rpcemu hostfs"
)]
pub struct Ls {
    /// A folder in it, by the guest's name
    subfolder: Option<String>,
    #[command(flatten)]
    folder: FolderArgs,
}

impl Ls {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let listing = self.folder.open()?.list(self.subfolder.as_deref().unwrap_or_default())?;
        if console.wants_json {
            console.json(&listing.entries.iter().map(to_json).collect());
        } else {
            let width = listing.entries.iter().map(|entry| entry.guest.chars().count()).max();
            console.line(&listing.path);
            listing
                .entries
                .iter()
                .for_each(|entry| console.line(row(entry, width.unwrap_or(0).min(40))));
        }
        listing.remarks.iter().for_each(|remark| console.note(remark));
        Ok(())
    }
}

fn row(entry: &Entry, width: usize) -> String {
    let size = if entry.is_folder { "folder".to_owned() } else { entry.size.to_string() };
    let kind = match entry.catalogue.map(|catalogue| (catalogue, catalogue.filetype)) {
        None => String::new(),
        Some(_) if entry.is_folder => " ".repeat(6),
        Some((_, Some(filetype))) => format!("&{filetype:03X}  "),
        Some((catalogue, None)) => {
            format!("load &{:08X} exec &{:08X}", catalogue.load, catalogue.exec)
        }
    };
    let (guest, time) = (&entry.guest, entry.time.as_deref().unwrap_or_default());
    let host = (entry.host != **guest).then(|| format!("  (host: {})", entry.host.display()));
    let trouble = entry.trouble.as_ref().map(|why| format!("  ! cannot be opened: {why}"));
    format!(
        "{guest:width$}  {size:>9}  {kind}{time}{}{}",
        host.unwrap_or_default(),
        trouble.unwrap_or_default()
    )
}

fn to_json(entry: &Entry) -> Value {
    let mut value = json!({
        "host": entry.host.to_string_lossy(),
        "guest": entry.guest,
        "size": entry.size,
        "folder": entry.is_folder,
        "time": entry.time,
        "opens": entry.trouble.is_none(),
        "trouble": entry.trouble,
    });
    if let Some(catalogue) = entry.catalogue {
        value["filetype"] = catalogue.filetype.map(|filetype| format!("{filetype:03x}")).into();
        (value["load"], value["exec"]) = (catalogue.load.into(), catalogue.exec.into());
    }
    value
}
