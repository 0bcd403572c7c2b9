//! Stems for companions that every format can spell and every host can hold.

use crate::text::without_accents;

/// Windows takes these for devices, whatever their extension.
const DEVICES: [&str; 4] = ["CON", "PRN", "AUX", "NUL"];

/// Whose name a stem is.
#[derive(Clone, Copy, Debug)]
pub(super) enum Owner {
    Companion,
    Scene,
    /// A scene beside another whose name differs only by `_` for a space.
    SceneWithNamesake,
}

/// `stem` in ASCII letters, digits, `-` and `_`.
///
/// Two scenes in one folder must not come to share a companion. So a digest of the whole stem is
/// added where too much of it is lost.
pub(super) fn plain_stem(stem: &str, longest: usize, owner: Owner) -> String {
    let mut plain = String::new();
    let mut loses_letters = false;
    for c in without_accents(stem) {
        let is_plain = c.is_ascii_alphanumeric() || c == '-';
        plain.push(if is_plain { c } else { '_' });
        loses_letters |= !c.is_ascii();
    }
    if plain.is_empty() {
        return "file".to_owned();
    }
    if is_device(&plain) {
        plain.push('_');
    }
    let needs_digest = match owner {
        Owner::Companion => loses_letters,
        Owner::Scene => plain != stem.replace(' ', "_") || plain.len() > longest,
        Owner::SceneWithNamesake => true,
    };
    if needs_digest {
        let digits = if longest < 16 { 4 } else { 6 };
        let digest = format!("{:08x}", digest(stem));
        plain.truncate(longest - digits - 1);
        plain = format!("{plain}-{}", &digest[..digits]);
    }
    plain
}

fn is_device(stem: &str) -> bool {
    let stem = stem.to_ascii_uppercase();
    let is_port = matches!(
        stem.as_bytes(),
        [b'C', b'O', b'M', b'0'..=b'9'] | [b'L', b'P', b'T', b'0'..=b'9']
    );
    is_port || DEVICES.contains(&stem.as_str())
}

/// The same on every host and in every release, as names on disk must be.
fn digest(text: &str) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(text.as_bytes());
    crc.sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scenes_of_different_names_get_different_stems() {
        let names = ["\u{434}\u{43e}\u{43c}", "\u{43a}\u{43e}\u{442}", "___", "a.b", "a_b"];
        for longest in [8, 100] {
            let mut stems = names.map(|name| plain_stem(name, longest, Owner::Scene)).to_vec();
            assert!(stems.iter().all(|stem| stem.len() <= longest));
            stems.sort();
            stems.dedup();
            assert_eq!(stems.len(), names.len());
        }
    }

    #[test]
    fn a_picture_keeps_a_readable_name_that_windows_can_hold() {
        let stems =
            ["ch\u{ea}ne clair", "aux", "Com1"].map(|name| plain_stem(name, 100, Owner::Companion));
        assert_eq!(stems, ["chene_clair", "aux_", "Com1_"]);
    }
}
