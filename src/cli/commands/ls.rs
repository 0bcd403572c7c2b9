//! `sceneferry ls`

use sceneferry::Result;
use sceneferry::hostfs::Entry;
use serde_json::{Value, json};

use crate::args::{FolderArgs, ImagePath};
use crate::console::Console;

/// A longer name pushes its own row out of line, rather than widening all the others.
const WIDEST_NAME_COLUMN: usize = 40;

/// List a shared folder, a disk image or an archive as the emulated machine sees it
#[derive(clap::Args, Debug)]
#[command(after_help = "Example:
  sceneferry ls --hatari st-drive
  sceneferry ls teapot --rpcemu hostfs
  sceneferry ls --disk work.msa")]
pub struct Ls {
    /// A folder in it, named as the emulated machine names it
    subfolder: Option<String>,
    #[command(flatten)]
    folder: FolderArgs,
}

impl Ls {
    pub fn run(&self, console: &mut Console) -> Result<()> {
        let subfolder = self.subfolder.as_deref().unwrap_or_default();
        let listing =
            self.folder.work_on(subfolder, corrected, |folder| Ok(folder.list(subfolder)?))?;
        if console.wants_json {
            console.json(&listing.entries.iter().map(to_json).collect());
        } else {
            let longest = listing.entries.iter().map(|entry| entry.guest.chars().count()).max();
            let width = longest.unwrap_or(0).min(WIDEST_NAME_COLUMN);
            console.line(&listing.path);
            for entry in &listing.entries {
                console.line(row(entry, width));
            }
        }
        for remark in &listing.remarks {
            console.note(remark);
        }
        Ok(())
    }
}

fn corrected(ImagePath { image, inside }: &ImagePath) -> String {
    match inside {
        Some(subfolder) => format!("`sceneferry ls {subfolder} --disk {image}`"),
        None => format!("`sceneferry ls --disk {image}`"),
    }
}

fn row(entry: &Entry, width: usize) -> String {
    let size = if entry.is_folder { "folder".to_owned() } else { entry.size.to_string() };
    let time = entry.time.as_deref().unwrap_or_default();
    let mut row = format!("{:width$}  {size:>9}  {}{time}", entry.guest, type_column(entry));
    if entry.host != *entry.guest {
        row += &format!("  (host: {})", entry.host.display());
    }
    if let Some(why) = &entry.trouble {
        row += &format!("  ! cannot be opened: {why}");
    }
    row
}

/// A RISC OS file's type, or the addresses that it has in place of a type and a time.
fn type_column(entry: &Entry) -> String {
    let Some(catalogue) = entry.catalogue else { return String::new() };
    if entry.is_folder {
        return " ".repeat("&FFF  ".len());
    }
    match catalogue.filetype {
        Some(filetype) => format!("&{filetype:03X}  "),
        None => format!("load &{:08X} exec &{:08X}", catalogue.load, catalogue.exec),
    }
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
        value["load"] = catalogue.load.into();
        value["exec"] = catalogue.exec.into();
    }
    value
}
