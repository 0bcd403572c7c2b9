//! Load and exec words, which for a typed file hold its type and a 40-bit date.

use std::time::{SystemTime, UNIX_EPOCH};

use jiff::Timestamp;

use super::suffix::Suffix;

/// From 1900, where RISC OS starts counting, to 1970.
const CENTISECONDS_TO_UNIX: i64 = 2_208_988_800 * 100;
const LATEST: i64 = 0xff_ffff_fffe;
/// The top of a load word that holds a type and a date.
const IS_TYPED: u32 = 0xfff0_0000;
const DATA: Suffix = Suffix::Filetype(0xffd);

/// What RISC OS is told about a file besides its name and length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Catalogue {
    /// `None` for saved memory.
    pub filetype: Option<u16>,
    /// The load address, or `fff`, the type and the date's top byte.
    pub load: u32,
    /// The exec address, or the rest of the date.
    pub exec: u32,
}

impl Catalogue {
    /// The entry of a host file with this suffix and time.
    pub fn new(suffix: Option<Suffix>, modified: SystemTime) -> Self {
        let suffix = suffix.unwrap_or(Suffix::TEXT);
        let (load, exec) = match suffix {
            Suffix::LoadExec { load, exec } => (load, exec),
            Suffix::Filetype(filetype) => {
                let since_1970 = match modified.duration_since(UNIX_EPOCH) {
                    Ok(after) => (after.as_millis() / 10) as i64,
                    Err(before) => -(before.duration().as_millis().div_ceil(10) as i64),
                };
                let stamp = since_1970.saturating_add(CENTISECONDS_TO_UNIX).clamp(0, LATEST);
                let (top_byte, low_word) = ((stamp >> 32) as u32, stamp as u32);
                (IS_TYPED | u32::from(filetype) << 8 | top_byte, low_word)
            }
        };
        Self { filetype: suffix.filetype(), load, exec }
    }

    pub(crate) fn from_words(load: u32, exec: u32) -> Self {
        Self { filetype: Suffix::LoadExec { load, exec }.filetype(), load, exec }
    }

    /// RISC OS stamps a new directory as it does a file of type Data.
    pub(crate) fn of_folder(modified: SystemTime) -> Self {
        Self::new(Some(DATA), modified)
    }

    /// The suffix that HostFS gives such a file.
    pub(crate) fn suffix(self) -> Suffix {
        match self.filetype {
            Some(filetype) => Suffix::Filetype(filetype),
            None => Suffix::LoadExec { load: self.load, exec: self.exec },
        }
    }

    /// Only a typed file has a date.
    fn timestamp(self) -> Option<Timestamp> {
        self.filetype?;
        let stamp = i64::from(self.load & 0xff) << 32 | i64::from(self.exec);
        Timestamp::from_millisecond((stamp - CENTISECONDS_TO_UNIX) * 10).ok()
    }

    pub(crate) fn modified(self) -> Option<SystemTime> {
        let since_1970 = self.timestamp()?.as_duration();
        if since_1970.is_negative() {
            // Not every host can count backwards.
            UNIX_EPOCH.checked_sub(since_1970.unsigned_abs())
        } else {
            UNIX_EPOCH.checked_add(since_1970.unsigned_abs())
        }
    }

    /// The date in UTC, as a listing shows it.
    pub(crate) fn time(self) -> Option<String> {
        Some(self.timestamp()?.strftime("%Y-%m-%d %H:%M:%S").to_string())
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_date_is_split_over_both_words() {
        let time = UNIX_EPOCH + Duration::from_millis(874_713_600_370);
        let entry = Catalogue::new(Some(Suffix::Filetype(0xb29)), time);
        assert_eq!((entry.load, entry.exec), (0xfffb_2947, 0xcc4c_7225));
        assert_eq!(entry.time().unwrap(), "1997-09-20 00:00:00");
        assert_eq!(Catalogue::new(Some(Suffix::saved_from(0x8000)), time).time(), None);
    }
}
