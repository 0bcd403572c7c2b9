//! A folder as Fsfirst and Fsnext report it.

use std::path::Path;
use std::time::SystemTime;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::finder::Finder;
use super::name::{composed, decode, short_name};
use crate::guest::hidden_by;
use crate::host::{host_name, names_in};
use crate::{Entry, Listing, Result};

/// With a longer host path, Hatari raises an alert instead of opening the file.
pub(crate) const LONGEST_PATH: usize = 253;
/// One host path this long ends a listing.
const FATAL_PATH: usize = 256;

pub(crate) fn list(folder: &Path, converts_names: bool) -> Result<Listing> {
    let names = names_in(folder)?;
    let finder = Finder::new(&names, converts_names);
    let mut sorted: Vec<_> =
        names.iter().filter(|n| !n.as_encoded_bytes().starts_with(b".")).collect();
    sorted.sort_unstable();
    let zone = TimeZone::system();
    let folder_length = std::path::absolute(folder).map_or(0, |path| path.as_os_str().len()) + 1;
    let mut listing = Listing::default();
    let mut is_cut_off = false;
    for host in sorted {
        // Hatari joins letters to their accents, and then looks for the file by that spelling.
        // The file systems of macOS find it, and most others do not.
        let joined = composed(host.as_encoded_bytes());
        if joined != host.as_encoded_bytes() && !folder.join(host_name(&joined)).exists() {
            let remark = format!("'{}' is not listed: its accents are decomposed", host.display());
            listing.remarks.push(remark);
            continue;
        }
        let listed = short_name(host.as_encoded_bytes(), converts_names);
        let Some((mut entry, metadata)) = Entry::read(folder, host, decode(&listed)) else {
            continue;
        };
        entry.time = metadata.modified().ok().and_then(|time| gemdos_time(time, &zone));
        is_cut_off |= folder_length + host.len() >= FATAL_PATH;
        entry.trouble = if is_cut_off {
            Some("Hatari's listing ends at a host path of 256 bytes".to_owned())
        } else if folder_length + listed.len() > LONGEST_PATH {
            Some("its path is too long".to_owned())
        } else {
            match finder.find(&listed) {
                None => Some("its name has a character that the Atari lacks".to_owned()),
                Some(winner) if winner != host => Some(hidden_by(winner)),
                Some(_) => None,
            }
        };
        listing.entries.push(entry);
    }
    Ok(listing)
}

/// GEMDOS counts local time in steps of two seconds, and 128 years from 1980.
pub(crate) fn gemdos_time(time: SystemTime, zone: &TimeZone) -> Option<String> {
    let at = zone.to_datetime(Timestamp::try_from(time).ok()?);
    let year = 1980 + (at.year() - 1980).max(0) % 128;
    let even_second = at.second() / 2 * 2;
    Some(format!("{year}-{}:{even_second:02}", at.strftime("%m-%d %H:%M")))
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, UNIX_EPOCH};

    use super::*;

    #[test]
    fn times_are_rounded_and_kept_within_gemdos_years() {
        let shown =
            |seconds| gemdos_time(UNIX_EPOCH + Duration::from_secs(seconds), &TimeZone::UTC);
        assert_eq!(shown(795_796_199).unwrap(), "1995-03-21 14:29:58");
        assert_eq!(shown(14_256_000).unwrap(), "1980-06-15 00:00:00");
        assert_eq!(shown(4_354_819_200).unwrap(), "1980-01-01 00:00:00");
    }
}
