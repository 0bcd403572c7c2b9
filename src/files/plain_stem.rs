//! Stems for companions that every format can spell and every host can hold.

use crate::text::without_accents;

/// Windows takes these for devices, whatever their extension.
const DEVICES: [&str; 4] = ["CON", "PRN", "AUX", "NUL"];

/// `stem` in ASCII letters, digits, `-` and `_`.
///
/// Two scenes in one folder must not come to share a companion. So where letters are lost, or
/// anything at all from a stem that `names_the_scene`, a digest of the whole stem is added.
pub(super) fn plain_stem(stem: &str, longest: usize, names_the_scene: bool) -> String {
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
    if loses_letters || names_the_scene && (plain != stem || plain.len() > longest) {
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
        let names = ["\u{434}\u{43e}\u{43c}", "\u{43a}\u{43e}\u{442}", "___", "a b", "a.b", "a_b"];
        for longest in [8, 100] {
            let mut stems = names.map(|name| plain_stem(name, longest, true)).to_vec();
            assert!(stems.iter().all(|stem| stem.len() <= longest));
            stems.sort();
            stems.dedup();
            assert_eq!(stems.len(), names.len());
        }
    }

    #[test]
    fn a_picture_keeps_a_readable_name_that_windows_can_hold() {
        let stems = ["ch\u{ea}ne clair", "aux", "Com1"].map(|name| plain_stem(name, 100, false));
        assert_eq!(stems, ["chene_clair", "aux_", "Com1_"]);
    }
}
