//! A folder as HostFS catalogues it.

use std::collections::HashMap;
use std::path::Path;
use std::time::UNIX_EPOCH;

use super::name::{SPECIAL, listed_name};
use super::stamp::Catalogue;
use super::suffix::{split_as_hostfs, split_suffix};
use crate::guest::hidden_by;
use crate::host::names_in;
use crate::{Entry, Listing, Result};

/// File offsets are signed and 32 bits wide.
const LARGEST_FILE: u64 = i32::MAX as u64;

pub(crate) fn list(folder: &Path) -> Result<Listing> {
    let mut listing = Listing::default();
    let mut winners = HashMap::new();
    let names = names_in(folder)?;
    for host in &names {
        let bytes = host.as_encoded_bytes();
        let Some((mut entry, metadata)) = Entry::read(folder, host, listed_name(bytes)) else {
            continue;
        };
        let suffix = split_as_hostfs(bytes).1;
        let catalogue = Catalogue::new(suffix, metadata.modified().unwrap_or(UNIX_EPOCH));
        entry.time = catalogue.time();
        entry.catalogue = Some(catalogue);
        let winner = *winners.entry(entry.guest.to_ascii_lowercase()).or_insert(host);
        entry.trouble = if winner == host { trouble(&entry) } else { Some(hidden_by(winner)) };
        if let (None, Some(meant)) = (suffix, split_suffix(bytes).1) {
            let name = host.display();
            let remark = format!(
                "HostFS takes the suffix of '{name}' for part of its name; it knows it as '{meant}'"
            );
            listing.remarks.push(remark);
        }
        listing.entries.push(entry);
    }
    listing
        .entries
        .sort_by_cached_key(|entry| (entry.guest.to_ascii_lowercase(), entry.host.clone()));
    listing.remarks.sort();
    Ok(listing)
}

fn trouble(entry: &Entry) -> Option<String> {
    if entry.guest.is_empty() {
        return Some("its name is empty".to_owned());
    }
    if entry.size > LARGEST_FILE {
        return Some("it is over 2 GiB".to_owned());
    }
    let special = entry.guest.chars().find(|&c| SPECIAL.contains(c) || c < ' ')?;
    Some(format!("{special:?} is special in a RISC OS path"))
}

/// A warning if `folder` is the emulator's own, of which the guest sees only one folder.
pub(crate) fn warn_of_emulator_folder(folder: &Path) -> Option<String> {
    let has = |name: &str| folder.join(name).exists();
    let shared = if has("machines") && (has("roms") || has("poduleroms") || has_machine(folder)) {
        folder.join("machines").join("NAME").join("hostfs")
    } else if folder.join("hostfs").is_dir() || has("rpc.cfg") || has("poduleroms") {
        folder.join("hostfs")
    } else {
        return None;
    };
    Some(format!(
        "{} looks like the emulator's own folder, but RISC OS sees only what is in {}",
        folder.display(),
        shared.display()
    ))
}

fn has_machine(folder: &Path) -> bool {
    let machines = folder.join("machines");
    let names = names_in(&machines).unwrap_or_default();
    names.iter().any(|name| machines.join(name).join("hostfs").is_dir())
}
