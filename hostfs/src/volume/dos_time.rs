//! The two words in which FAT and most archives keep a local date and time.

use std::time::SystemTime;

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct DosTime {
    /// Years since 1980, month and day, in 7, 4 and 5 bits.
    pub(super) date: u16,
    /// Hour, minute and half the seconds, in 5, 6 and 5 bits.
    pub(super) time: u16,
}

impl DosTime {
    const EARLIEST: Self = Self { date: 1 << 5 | 1, time: 0 };
    const LATEST: Self = Self { date: 127 << 9 | 12 << 5 | 31, time: 23 << 11 | 59 << 5 | 29 };

    /// The nearest time that the words can hold.
    pub(super) fn new(time: SystemTime, zone: &TimeZone) -> Self {
        let Ok(timestamp) = Timestamp::try_from(time) else { return Self::EARLIEST };
        let at = zone.to_datetime(timestamp);
        match at.year() {
            ..1980 => Self::EARLIEST,
            2108.. => Self::LATEST,
            year => Self {
                date: ((year - 1980) as u16) << 9 | (at.month() as u16) << 5 | at.day() as u16,
                time: (at.hour() as u16) << 11
                    | (at.minute() as u16) << 5
                    | (at.second() / 2) as u16,
            },
        }
    }

    /// The two words as one, with the date above the time.
    pub(super) fn from_long(long: u32) -> Self {
        Self { date: (long >> 16) as u16, time: long as u16 }
    }

    /// `None` for words that are no date, as a machine without a clock may write.
    pub(super) fn to_system_time(self, zone: &TimeZone) -> Option<SystemTime> {
        let Self { date, time } = self;
        let (year, month, day) = (1980 + (date >> 9), date >> 5 & 15, date & 31);
        let (hour, minute, second) = (time >> 11, time >> 5 & 63, (time & 31) * 2);
        let local = DateTime::new(
            year as i16,
            month as i8,
            day as i8,
            hour as i8,
            minute as i8,
            second as i8,
            0,
        );
        zone.to_timestamp(local.ok()?).ok()?.try_into().ok()
    }
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, UNIX_EPOCH};

    use super::*;

    #[test]
    fn times_are_packed_and_kept_within_range() {
        let at = |seconds| UNIX_EPOCH + Duration::from_secs(seconds);
        let zone = TimeZone::UTC;
        // 1995-03-21 14:29:59
        let packed = DosTime::new(at(795_796_199), &zone);
        assert_eq!(packed, DosTime { date: 0x1e75, time: 0x73bd });
        assert_eq!(packed.to_system_time(&zone), Some(at(795_796_198)));
        assert_eq!(DosTime::new(at(0), &zone), DosTime::EARLIEST);
        assert_eq!(DosTime::new(at(5_000_000_000), &zone), DosTime::LATEST);
        assert_eq!(DosTime { date: 0, time: 0 }.to_system_time(&zone), None);
    }
}
