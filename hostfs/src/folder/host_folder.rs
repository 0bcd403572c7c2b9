//! Finding the guest's names in a folder of the host.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use crate::atari::{Finder, short_name};
use crate::host::fold;
use crate::write::Listings;
use crate::{Error, Guest, Result, riscos};

/// The host name of what someone means who types `step` in `folder`.
pub(super) fn look_up(
    listings: &Listings,
    folder: &Path,
    step: &str,
    guest: Guest,
) -> Result<Option<OsString>> {
    // The few names that the guest takes for the same are quicker to search than the whole folder.
    // They hold the answer, unless a comma may be part of the guest's name.
    let look_alikes = listings.look_alikes(folder, step.as_ref(), guest)?;
    if !step.contains(',')
        && let Some(name) = choose(&look_alikes, step, guest)
    {
        return Ok(Some(name.clone()));
    }
    listings.with_names(folder, |names| choose(names, step, guest).cloned())
}

/// Which of `names` someone means who types `step`. A name spelled just as the host has it comes
/// first, then what the guest would open, then any that differs only in case or in how its
/// accents are encoded.
fn choose<'a>(names: &'a [OsString], step: &str, guest: Guest) -> Option<&'a OsString> {
    if let Some(exact) = names.iter().find(|name| *name == step) {
        return Some(exact);
    }
    let opened = match guest {
        Guest::Atari { converts_names } => Finder::new(names, converts_names).find_typed(step),
        _ => {
            // An identity drops a suffix, so the name as the guest shows it gets one to drop.
            let as_shown = riscos::identity(format!("{step},fff").as_bytes());
            let with =
                |wanted: Vec<u8>| names.iter().find(|name| Guest::RiscOs.identity(name) == wanted);
            with(as_shown).or_else(|| with(riscos::identity(step.as_bytes())))
        }
    };
    if opened.is_some() {
        return opened;
    }
    let wanted = fold(step);
    names.iter().find(|name| has_spelling(name, &wanted, guest))
}

/// Whether the host's or the guest's spelling of `name` is the `folded` one.
fn has_spelling(name: &OsStr, folded: &str, guest: Guest) -> bool {
    let host = name.to_string_lossy();
    fold(&host) == folded
        || fold(&guest.shown_name(name)) == folded
        || (guest == Guest::RiscOs && fold(&riscos::guest_spelling(&host)) == folded)
}

/// Refuses to write to the folder `found` if the guest cannot get there, or if it is not the one
/// that `step` names but another that starts alike.
pub(super) fn check_reachable(
    listings: &Listings,
    parent: &Path,
    found: &OsStr,
    step: &str,
    guest: Guest,
) -> Result<()> {
    let shown = guest.shown_name(found);
    let names = listings.look_alikes(parent, found, guest)?;
    let clash_with = |other: &OsStr| {
        let other = other.display();
        format!(
            "the emulated machine calls both this and '{other}' {shown}, and opens only that one; choose another folder"
        )
    };
    let opened = match guest {
        Guest::Atari { converts_names } => {
            let host = fold(&found.to_string_lossy());
            let is_meant = [fold(step), fold(&shown)].contains(&host) || fold(step) == fold(&shown);
            if !is_meant {
                return Err(Error::unusable(&parent.join(step), clash_with(found)));
            }
            let listed = short_name(found.as_encoded_bytes(), converts_names);
            Finder::new(&names, converts_names).find(&listed)
        }
        _ => names.iter().find(|name| guest.shown_name(name).eq_ignore_ascii_case(&shown)),
    };
    match opened {
        Some(opened) if opened != found => {
            Err(Error::unusable(&parent.join(found), clash_with(opened)))
        }
        _ => Ok(()),
    }
}
