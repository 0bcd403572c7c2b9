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
                let is_typed = load >> 20 == 0xfff;
                if is_typed { Some((load >> 8) as u16 & 0xfff) } else { None }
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

/// Cuts a host name into the file's own name and its suffix.
///
/// It knows the suffixes of HostFS, with all of its tolerance for what is no suffix at all, and
/// also the `,llllllll,eeeeeeee` that archivers and file servers write.
pub fn split_suffix(host_name: &[u8]) -> (&[u8], Option<Suffix>) {
    const LENGTH: usize = ",llllllll,eeeeeeee".len();
    if let Some((name, ending)) = host_name.split_last_chunk::<LENGTH>()
        && let (Some(load), Some(exec)) = (padded_word(&ending[..9]), padded_word(&ending[9..]))
    {
        return (name, Some(Suffix::LoadExec { load, exec }));
    }
    split_as_hostfs(host_name)
}

/// A comma and nothing but hexadecimal digits.
fn padded_word(text: &[u8]) -> Option<u32> {
    let digits =
        text.strip_prefix(b",").filter(|digits| digits.iter().all(u8::is_ascii_hexdigit))?;
    Some(scan_hex(digits)?.0)
}

/// Cuts a host name just where HostFS does.
pub(super) fn split_as_hostfs(host_name: &[u8]) -> (&[u8], Option<Suffix>) {
    if let Some(comma) = host_name.iter().rposition(|&byte| byte == b',')
        && let Some(suffix) = parse(&host_name[comma + 1..])
    {
        return (&host_name[..comma], Some(suffix));
    }
    (host_name, None)
}

fn parse(text: &[u8]) -> Option<Suffix> {
    if text.len() == 3 && text.iter().all(u8::is_ascii_hexdigit) {
        return Some(Suffix::Filetype(scan_hex(text)?.0 as u16));
    }
    let dash = text.iter().rposition(|&byte| byte == b'-')?;
    let (before, after) = (dash, text.len() - dash - 1);
    let fits = (1..=8).contains(&before) && (1..=8).contains(&after);
    // C counts the vertical tab as white space too.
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
    let signed = if text.starts_with(b"-") { number.wrapping_neg() } else { number };
    Some((signed, &digits[count..]))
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
    fn two_padded_words_are_a_suffix_too_but_not_to_hostfs() {
        let host = b"points,00008000,0000801C";
        assert_eq!(
            split_suffix(host),
            (&b"points"[..], Some(Suffix::LoadExec { load: 0x8000, exec: 0x801c }))
        );
        assert_eq!(split_as_hostfs(host), (&host[..], None));
        assert_eq!(split_suffix(b"points,8000,8000").1, None);
    }

    #[test]
    fn a_stamped_load_word_is_no_address() {
        assert_eq!(Suffix::saved_from(0x8000).to_string(), ",8000-8000");
        assert_eq!(Suffix::saved_from(0xfffffd47).address(), None);
        assert_eq!(Suffix::saved_from(0xfffffd47).filetype(), Some(0xffd));
    }
}
