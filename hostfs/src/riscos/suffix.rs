//! The `,xxx` and `,load-exec` endings that carry a RISC OS file's type or addresses.

use std::fmt;

/// What follows the last comma of a host name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suffix {
    /// A filetype of twelve bits.
    Filetype(u16),
    /// Saved memory.
    LoadExec {
        /// The address that it was saved from.
        load: u32,
        /// The address to run it at.
        exec: u32,
    },
}

impl Suffix {
    /// The type of a file that has no suffix.
    pub const TEXT: Self = Self::Filetype(0xfff);

    /// The suffix of memory that `*Save` saved from `address`.
    pub fn saved_from(address: u32) -> Self {
        Self::LoadExec { load: address, exec: address }
    }

    /// The address that the file was saved from. A load word that starts `fff` is a type and a
    /// date instead.
    pub fn address(self) -> Option<u32> {
        match self {
            Self::LoadExec { load, .. } if self.filetype().is_none() => Some(load),
            _ => None,
        }
    }

    /// The filetype that the guest sees, if the file has one.
    pub fn filetype(self) -> Option<u16> {
        match self {
            Self::Filetype(filetype) => Some(filetype),
            Self::LoadExec { load, .. } => {
                (load >> 20 == 0xfff).then_some((load >> 8) as u16 & 0xfff)
            }
        }
    }
}

/// As the emulators write it, comma included.
impl fmt::Display for Suffix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Filetype(filetype) => write!(f, ",{filetype:03x}"),
            Self::LoadExec { load, exec } => write!(f, ",{load:x}-{exec:x}"),
        }
    }
}

/// Cuts a host name where HostFS does, with all of its tolerance for what is no suffix at all.
pub fn split_suffix(host_name: &[u8]) -> (&[u8], Option<Suffix>) {
    let comma = host_name.iter().rposition(|&byte| byte == b',');
    let split = comma.and_then(|at| Some((&host_name[..at], Some(parse(&host_name[at + 1..])?))));
    split.unwrap_or((host_name, None))
}

fn parse(text: &[u8]) -> Option<Suffix> {
    let Some(dash) = text.iter().rposition(|&byte| byte == b'-') else {
        let is_type = text.len() == 3 && text.iter().all(u8::is_ascii_hexdigit);
        return scan_hex(text).filter(|_| is_type).map(|(code, _)| Suffix::Filetype(code as u16));
    };
    let fits = [dash, text.len() - dash - 1].iter().all(|length| (1..=8).contains(length));
    if !fits || text.iter().any(|byte| byte.is_ascii_whitespace() || *byte == 0x0b) {
        return None;
    }
    let (load, rest) = scan_hex(text)?;
    let (exec, _junk) = scan_hex(rest.strip_prefix(b"-")?)?;
    Some(Suffix::LoadExec { load, exec })
}

/// A number as C's `scanf("%x")` reads one, and what follows it.
fn scan_hex(text: &[u8]) -> Option<(u32, &[u8])> {
    let unsigned = text.strip_prefix(b"+").or(text.strip_prefix(b"-")).unwrap_or(text);
    let digits = match unsigned {
        [b'0', b'x' | b'X', first, ..] if first.is_ascii_hexdigit() => &unsigned[2..],
        _ => unsigned,
    };
    let count = digits.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
    let number = u32::from_str_radix(str::from_utf8(&digits[..count]).ok()?, 16).ok()?;
    Some((if text[0] == b'-' { number.wrapping_neg() } else { number }, &digits[count..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suffixes_are_read_as_loosely_as_hostfs_reads_them() {
        let addresses = |load, exec| Some(Suffix::LoadExec { load, exec });
        for (host, name, suffix) in [
            ("Model,B29", "Model", Some(Suffix::Filetype(0xb29))),
            ("a,ffb,fff", "a,ffb", Some(Suffix::TEXT)),
            ("area,0x10-+2f", "area", addresses(0x10, 0x2f)),
            ("log,1999-12-31", "log", addresses(0x1999, 0x12)),
            ("plan,3-4.obj", "plan", addresses(3, 4)),
            ("a,ffb~", "a,ffb~", None),
            ("a,1-2 b", "a,1-2 b", None),
            ("a,1z-2", "a,1z-2", None),
        ] {
            assert_eq!(split_suffix(host.as_bytes()), (name.as_bytes(), suffix), "{host}");
        }
    }

    #[test]
    fn a_stamped_load_word_is_no_address() {
        assert_eq!(Suffix::saved_from(0x8000).to_string(), ",8000-8000");
        assert_eq!(Suffix::saved_from(0xfffffd47).address(), None);
        assert_eq!(Suffix::saved_from(0xfffffd47).filetype(), Some(0xffd));
    }
}
