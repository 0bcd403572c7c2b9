//! A folder as HostFS catalogues it.

use std::collections::HashMap;
use std::path::Path;
use std::time::UNIX_EPOCH;

use super::name::SPECIAL;
use super::{Catalogue, guest_name, split_suffix};
use crate::entry::hidden_by;
use crate::host::names_in;
use crate::{Entry, Listing, Result};

/// File offsets are signed and 32 bits wide.
const LARGEST_FILE: u64 = i32::MAX as u64;

pub(crate) fn list(folder: &Path) -> Result<Listing> {
    let mut listing = Listing::default();
    let mut winners = HashMap::new();
    for host in &names_in(folder)? {
        let name = guest_name(host.as_encoded_bytes());
        let guest = name.iter().copied().map(char::from).collect();
        let Some((mut entry, metadata)) = Entry::read(folder, host, guest) else { continue };
        let suffix = split_suffix(host.as_encoded_bytes()).1;
        let catalogue = Catalogue::new(suffix, metadata.modified().unwrap_or(UNIX_EPOCH));
        (entry.time, entry.catalogue) = (catalogue.time(), Some(catalogue));
        let winner = winners.entry(name.to_ascii_lowercase()).or_insert_with(|| host.clone());
        entry.trouble = match entry.guest.chars().find(|&c| SPECIAL.contains(c) || c < ' ') {
            _ if winner != host => Some(hidden_by(winner)),
            _ if name.is_empty() => Some("its name is empty".to_owned()),
            _ if entry.size > LARGEST_FILE => Some("it is over 2 GiB".to_owned()),
            special => special.map(|c| format!("{c:?} is special in a RISC OS path")),
        };
        listing.entries.push(entry);
    }
    listing
        .entries
        .sort_by_cached_key(|entry| (entry.guest.to_ascii_lowercase(), entry.host.clone()));
    Ok(listing)
}
