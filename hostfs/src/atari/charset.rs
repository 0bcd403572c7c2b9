//! The Atari ST's character set.

/// Bytes $80 to $FF, sixteen to a row. The lower half is ASCII.
const UPPER_HALF: &str = "\
ÇüéâäàåçêëèïîìÄÅ\
ÉæÆôöòûùÿÖÜ¢£¥ßƒ\
áíóúñÑªº¿⌐¬½¼¡«»\
ãõØøœŒÀÃÕ¨´†¶©®™\
ĳĲ\u{5d0}\u{5d1}\u{5d2}\u{5d3}\u{5d4}\u{5d5}\u{5d6}\u{5d7}\u{5d8}\u{5d9}\u{5db}\u{5dc}\u{5de}\u{5e0}\
\u{5e1}\u{5e2}\u{5e4}\u{5e6}\u{5e7}\u{5e8}\u{5e9}\u{5ea}\u{5df}\u{5da}\u{5dd}\u{5e3}\u{5e5}§∧∞\
αβΓπΣσµτΦΘΩδ∮φ∈∩\
≡±≥≤⌠⌡÷≈°∙·√ⁿ²³¯";

/// The character that `byte` stands for.
pub fn decode_byte(byte: u8) -> char {
    if byte.is_ascii() {
        return byte.into();
    }
    UPPER_HALF.chars().nth(usize::from(byte - 0x80)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The byte for `character`, if the Atari has it.
pub fn encode_char(character: char) -> Option<u8> {
    if character.is_ascii() {
        return Some(character as u8);
    }
    UPPER_HALF.chars().position(|known| known == character).map(|index| 0x80 + index as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_has_a_character_of_its_own() {
        assert_eq!(UPPER_HALF.chars().count(), 128);
        for byte in 0..=255 {
            assert_eq!(encode_char(decode_byte(byte)), Some(byte));
        }
        assert_eq!([0x82, 0x9e, 0xbf, 0xc2].map(decode_byte), ['é', 'ß', '™', '\u{5d0}']);
    }
}
