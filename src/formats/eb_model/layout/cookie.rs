//! What EB_MODEL's `EBPO` cookie points to.

use zerocopy::big_endian::U16;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::is_sound;
use crate::record::describe;

/// The program's version and date, in binary-coded decimal.
///
/// ```
/// use sceneferry::formats::eb_model::layout::CookieBlock;
/// use zerocopy::FromBytes;
///
/// let block = CookieBlock::ref_from_bytes(b"\x02\x01\x00\x21\x00\x03\x19\x95").unwrap();
/// assert_eq!((block.version(), block.date()), (Some((2, 1)), Some((1995, 3, 21))));
/// ```
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct CookieBlock {
    /// `0x0201` is 2.01.
    pub version: U16,
    /// `0x0021` is the 21st.
    #[doc(alias = "jour")]
    pub day: U16,
    /// `0x0003` is March.
    #[doc(alias = "mois")]
    pub month: U16,
    /// `0x1995` is 1995.
    #[doc(alias = "année")]
    pub year: U16,
}
describe!(CookieBlock: version, day, month, year);
const _: () = assert!(is_sound::<CookieBlock>(8));

impl CookieBlock {
    /// The block for a version and a year, month and day, if it can hold them.
    pub fn new((major, minor): (u8, u8), (year, month, day): (u16, u8, u8)) -> Option<Self> {
        let block = Self {
            version: to_bcd(u16::from(major) * 100 + u16::from(minor))?,
            day: to_bcd(day.into())?,
            month: to_bcd(month.into())?,
            year: to_bcd(year)?,
        };
        if minor < 100 && block.date().is_some() { Some(block) } else { None }
    }

    /// The whole number and the hundredths: 2.01 is `(2, 1)`.
    pub fn version(&self) -> Option<(u8, u8)> {
        from_bcd(self.version).map(|number| ((number / 100) as u8, (number % 100) as u8))
    }

    /// The year, month and day, if they make a date.
    pub fn date(&self) -> Option<(u16, u8, u8)> {
        let (year, month, day) = (from_bcd(self.year)?, from_bcd(self.month)?, from_bcd(self.day)?);
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let days = match month {
            2 => 28 + u16::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            1..=12 => 31,
            _ => return None,
        };
        if (1..=days).contains(&day) { Some((year, month as u8, day as u8)) } else { None }
    }
}

fn from_bcd(word: U16) -> Option<u16> {
    let mut number = 0;
    for shift in [12, 8, 4, 0] {
        let digit = word.get() >> shift & 0xf;
        if digit > 9 {
            return None;
        }
        number = number * 10 + digit;
    }
    Some(number)
}

fn to_bcd(number: u16) -> Option<U16> {
    if number > 9999 {
        return None;
    }
    let mut word = 0;
    for unit in [1000, 100, 10, 1] {
        word = word << 4 | (number / unit % 10);
    }
    Some(word.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_versions_and_dates_are_coded() {
        let block = CookieBlock::new((2, 70), (1996, 2, 29)).unwrap();
        assert_eq!(block.as_bytes(), b"\x02\x70\x00\x29\x00\x02\x19\x96");
        assert_eq!(CookieBlock::new((2, 70), (1995, 2, 29)), None);
        assert_eq!(CookieBlock::new((2, 100), (1995, 3, 21)), None);
        assert_eq!(CookieBlock::new((100, 0), (1995, 3, 21)), None);
        let binary = CookieBlock { version: 0x020a.into(), year: 1995.into(), ..block };
        assert_eq!((binary.version(), binary.date()), (None, None));
    }
}
