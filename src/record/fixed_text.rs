//! Guest character sets, and names in fields of a fixed width.

use std::fmt;
use std::marker::PhantomData;

use serde_json::{Value, json};
use unicode_normalization::UnicodeNormalization;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::{Scalar, json};
use crate::text::without_accents;
use crate::{Error, Result};

/// A character set in which every byte is one character, so decoding loses nothing.
pub trait Charset {
    /// What to call it in a message.
    const NAME: &'static str;

    /// The character that `byte` stands for.
    fn decode_byte(byte: u8) -> char;

    /// The byte for `character`, if the set has it.
    fn encode_char(character: char) -> Option<u8>;

    /// All of `bytes` as text.
    fn decode(bytes: &[u8]) -> String {
        bytes.iter().copied().map(Self::decode_byte).collect()
    }

    /// `text` as bytes, or an error that names the first character the set lacks.
    fn encode(text: &str) -> Result<Vec<u8>> {
        let lacking = |c| Error::invalid(format!("{c:?} is not in the {} set", Self::NAME));
        text.chars().map(|c| Self::encode_char(c).ok_or_else(|| lacking(c))).collect()
    }

    /// `text` as printable bytes: a letter that the set lacks loses its accent or becomes `_`.
    fn encode_lossy(text: &str) -> Vec<u8> {
        let mut bytes = Vec::new();
        for c in text.nfc() {
            let mut buffer = [0; 4];
            let plain = without_accents(c.encode_utf8(&mut buffer)).next();
            match Self::encode_char(c).or_else(|| Self::encode_char(plain?)) {
                Some(byte) if !c.is_control() => bytes.push(byte),
                _ => bytes.push(b'_'),
            }
        }
        bytes
    }
}

/// The Atari ST's character set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtariSt {}

impl Charset for AtariSt {
    const NAME: &'static str = "Atari ST character";

    fn decode_byte(byte: u8) -> char {
        hostfs::atari::decode_byte(byte)
    }

    fn encode_char(character: char) -> Option<u8> {
        hostfs::atari::encode_char(character)
    }
}

/// ISO 8859-1, as RISC OS uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Latin1 {}

impl Charset for Latin1 {
    const NAME: &'static str = "Latin-1 character";

    fn decode_byte(byte: u8) -> char {
        byte.into()
    }

    fn encode_char(character: char) -> Option<u8> {
        character.try_into().ok()
    }
}

/// Text in a field of `N` bytes. Whatever follows its NUL is kept.
#[derive(Clone, Copy, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(transparent)]
pub struct FixedText<const N: usize, C>([u8; N], PhantomData<C>);

impl<const N: usize, C: Charset> FixedText<N, C> {
    /// As much of `text` as leaves room for a NUL, padded with NULs.
    pub fn new(text: &str) -> Self {
        let mut bytes = [0; N];
        for (slot, byte) in bytes.iter_mut().take(N.saturating_sub(1)).zip(C::encode_lossy(text)) {
            *slot = byte;
        }
        Self(bytes, PhantomData)
    }

    /// The text up to its NUL, without padding spaces.
    pub fn text(&self) -> String {
        C::decode(self.split().0.trim_ascii_end())
    }

    /// The text's bytes, and the rest of the field from its NUL on.
    fn split(&self) -> (&[u8], &[u8]) {
        self.0.split_at(self.0.iter().position(|&byte| byte == 0).unwrap_or(N))
    }
}

impl<const N: usize, C: Charset> fmt::Debug for FixedText<N, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        C::decode(&self.0).trim_end_matches('\0').fmt(f)
    }
}

impl<const N: usize, C: Charset> Scalar for FixedText<N, C> {
    const BYTEWISE: bool = true;

    fn to_json(&self) -> Value {
        let (text, rest) = self.split();
        if rest.iter().all(|&byte| byte == 0) {
            return C::decode(text).into();
        }
        json!({"text": C::decode(text), "after_nul": hex::encode(&rest[1..])})
    }

    fn from_json(value: &Value) -> Result<Self> {
        let encode = |value: &Value| C::encode(json::text(value)?);
        let (text, junk) = if value.is_object() {
            json::only_keys(value, &["text", "after_nul"])?;
            (json::member(value, "text", encode)?, json::member(value, "after_nul", json::bytes)?)
        } else {
            (encode(value)?, Vec::new())
        };
        if text.len() > N || junk.len() >= N || text.contains(&0) {
            return Err(Error::invalid(format!("expected at most {N} characters, and no NUL")));
        }
        // The junk keeps its place at the end, as it would if the guest had made the edit.
        let mut bytes = [0; N];
        bytes[N - junk.len()..].copy_from_slice(&junk);
        bytes[..text.len()].copy_from_slice(&text);
        if let Some(end) = bytes.get_mut(text.len()) {
            *end = 0;
        }
        Ok(Self(bytes, PhantomData))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Name = FixedText<8, AtariSt>;

    #[test]
    fn names_are_cut_and_respelled_for_the_guest() {
        assert_eq!(Name::new("Cube\u{301} \u{c1}\u{65e5}xyz").as_bytes(), b"Cub\x82 A_\0");
        assert_eq!(Name::new("a\nb").text(), "a_b");
    }

    #[test]
    fn junk_after_the_nul_survives_json_and_an_edit() {
        let name = Name::read_from_bytes(b"ab\0junk!").unwrap();
        let mut value = name.to_json();
        assert_eq!(Name::from_json(&value).unwrap(), name);
        value["text"] = "abcd".into();
        assert_eq!(Name::from_json(&value).unwrap().as_bytes(), b"abcd\0nk!");
    }

    #[test]
    fn json_text_that_does_not_fit_is_refused() {
        assert!(Name::from_json(&"123456789".into()).is_err());
        assert!(Name::from_json(&"\u{20ac}".into()).unwrap_err().to_string().contains("Atari"));
    }
}
