//! A folder as Fsfirst and Fsnext report it.

use std::path::Path;
use std::time::SystemTime;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::{Finder, decode_byte, listed_name};
use crate::entry::hidden_by;
use crate::host::names_in;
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
        let Some(listed) = listed_name(host.as_encoded_bytes(), converts_names) else {
            let remark = format!("'{}' is not listed: its accents are decomposed", host.display());
            listing.remarks.push(remark);
            continue;
        };
        let guest = listed.iter().copied().map(decode_byte).collect();
        let Some((mut entry, metadata)) = Entry::read(folder, host, guest) else { continue };
        entry.time = metadata.modified().ok().and_then(|time| gemdos_time(time, &zone));
        is_cut_off |= folder_length + host.len() >= FATAL_PATH;
        entry.trouble = match finder.find(&listed) {
            _ if is_cut_off => Some("Hatari's listing ends at a host path of 256 bytes".to_owned()),
            _ if folder_length + listed.len() > LONGEST_PATH => {
                Some("its path is too long".to_owned())
            }
            None => Some("its name has a character that the Atari lacks".to_owned()),
            Some(winner) => (winner != host).then(|| hidden_by(winner)),
        };
        listing.entries.push(entry);
    }
    Ok(listing)
}

/// GEMDOS counts local time in steps of two seconds, and 128 years from 1980.
fn gemdos_time(time: SystemTime, zone: &TimeZone) -> Option<String> {
    let at = zone.to_datetime(Timestamp::try_from(time).ok()?);
    let year = 1980 + (at.year() - 1980).max(0) % 128;
    Some(format!("{year}-{}:{:02}", at.strftime("%m-%d %H:%M"), at.second() & !1))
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
