//! Words that pack flags and small numbers.

use std::fmt;
use std::marker::PhantomData;

use bitflags::Flags;
use serde_json::{Map, Value};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::{Scalar, json};
use crate::{Error, Result};

/// The flags `F`, stored as the byte or byte-ordered integer `R`. Unknown bits are kept.
#[derive(Clone, Copy, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(transparent)]
pub struct Bits<F, R>(R, PhantomData<F>);

impl<F: Flags, R: Copy + From<F::Bits> + Into<F::Bits>> Bits<F, R> {
    /// Stores `flags`.
    pub fn new(flags: F) -> Self {
        Self(flags.bits().into(), PhantomData)
    }

    /// The flags, with any bits that have no name.
    pub fn get(&self) -> F {
        F::from_bits_retain(self.0.into())
    }

    /// Replaces every bit.
    pub fn set(&mut self, flags: F) {
        *self = Self::new(flags);
    }
}

impl<F: Flags + fmt::Debug, R: Copy + From<F::Bits> + Into<F::Bits>> fmt::Debug for Bits<F, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

/// Describes a `bitflags` type: its single-bit flags, and any numbers that share their word.
pub(crate) trait Packed: Flags<Bits: Into<u32> + TryFrom<u32>> {
    const FIELDS: &'static [BitField] = &[];
}

/// A number inside a word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BitField {
    name: &'static str,
    shift: u32,
    width: u32,
    /// What each value is called, from 0; an empty name is no name.
    value_names: &'static [&'static str],
}

impl BitField {
    /// Bits `high` down to `low`, as specifications write them.
    pub(crate) const fn new(name: &'static str, high: u32, low: u32) -> Self {
        Self { name, shift: low, width: high - low + 1, value_names: &[] }
    }

    pub(crate) const fn named(self, value_names: &'static [&'static str]) -> Self {
        Self { value_names, ..self }
    }

    /// The largest unsigned value that fits.
    #[inline]
    pub(crate) const fn max(self) -> u32 {
        u32::MAX >> (32 - self.width)
    }

    #[inline]
    pub(crate) const fn mask(self) -> u32 {
        self.max() << self.shift
    }

    #[inline]
    pub(crate) const fn get(self, word: u32) -> u32 {
        (word >> self.shift) & self.max()
    }

    #[inline]
    pub(crate) const fn get_signed(self, word: u32) -> i32 {
        ((word << (32 - self.width - self.shift)) as i32) >> (32 - self.width)
    }

    /// `word` with this field replaced by the low bits of `value`.
    #[inline]
    pub(crate) const fn with(self, word: u32, value: u32) -> u32 {
        (word & !self.mask()) | ((value & self.max()) << self.shift)
    }

    fn decode(self, word: u32) -> Value {
        match self.value_names.get(self.get(word) as usize) {
            Some(name) if !name.is_empty() => (*name).into(),
            _ => self.get(word).into(),
        }
    }

    fn encode(self, value: &Value) -> Result<u32> {
        if let Some(name) = value.as_str()
            && !self.value_names.is_empty()
        {
            return self.code_called(name);
        }
        Ok(json::integer_in(value, 0..=self.max().into())? as u32)
    }

    fn code_called(self, name: &str) -> Result<u32> {
        if !name.is_empty()
            && let Some(code) = self.value_names.iter().position(|known| *known == name)
        {
            return Ok(code as u32);
        }
        Err(json::not_one_of(name, self.value_names.iter().filter(|known| !known.is_empty())))
    }
}

/// The name of each bit that is in no field: its flag's, or `bit7`.
fn bit_names<F: Packed>(word: u32) -> Vec<(u32, String)> {
    let mut loose = word;
    for field in F::FIELDS {
        loose &= !field.mask();
    }
    let mut names = Vec::new();
    for bit in 0..8 * size_of::<F::Bits>() as u32 {
        if loose >> bit & 1 == 0 {
            continue;
        }
        match F::FLAGS.iter().find(|flag| flag.value().bits().into() == 1 << bit) {
            Some(flag) => names.push((bit, flag.name().to_ascii_lowercase())),
            None => names.push((bit, format!("bit{bit}"))),
        }
    }
    names
}

fn flags_from_json<F: Packed>(value: &Value) -> Result<u32> {
    let mut word = 0;
    json::list(value, |item| {
        word |= 1 << bit_called::<F>(json::text(item)?)?;
        Ok(())
    })?;
    Ok(word)
}

/// A bit that has a name may still be called by its number.
fn bit_called<F: Packed>(name: &str) -> Result<u32> {
    let known = bit_names::<F>(u32::MAX);
    for (bit, own_name) in &known {
        if own_name == name || name.strip_prefix("bit") == Some(&bit.to_string()) {
            return Ok(*bit);
        }
    }
    Err(json::not_one_of(name, known.iter().map(|(_, name)| name)))
}

/// Plain flags are a list of names; a word with numbers in it is an object, its flags one member.
impl<F: Packed, R> Scalar for Bits<F, R>
where
    R: Copy + From<F::Bits> + Into<F::Bits> + FromBytes + IntoBytes + Immutable,
{
    fn to_json(&self) -> Value {
        let word = self.get().bits().into();
        let flags: Vec<Value> =
            bit_names::<F>(word).into_iter().map(|(_, name)| name.into()).collect();
        if F::FIELDS.is_empty() {
            return flags.into();
        }
        let mut members: Map<_, _> =
            F::FIELDS.iter().map(|field| (field.name.to_owned(), field.decode(word))).collect();
        if !flags.is_empty() || !F::FLAGS.is_empty() {
            members.insert("flags".to_owned(), flags.into());
        }
        members.into()
    }

    fn from_json(value: &Value) -> Result<Self> {
        let mut word = if F::FIELDS.is_empty() {
            flags_from_json::<F>(value)?
        } else {
            let keys: Vec<_> = F::FIELDS.iter().map(|field| field.name).chain(["flags"]).collect();
            json::only_keys(value, &keys)?;
            json::optional(value, "flags", flags_from_json::<F>)?.unwrap_or(0)
        };
        for field in F::FIELDS {
            word = field.with(word, json::member(value, field.name, |value| field.encode(value))?);
        }
        let bits =
            word.try_into().map_err(|_| Error::invalid("the value is too wide for its word"))?;
        Ok(Self::new(F::from_bits_retain(bits)))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;
    use zerocopy::big_endian::U16;

    use super::*;

    bitflags::bitflags! {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        struct Control: u16 {
            const SELECTED = 1;
        }
    }

    impl Packed for Control {
        const FIELDS: &'static [BitField] = &[
            BitField::new("kind", 2, 1).named(&["vertex", "", "light"]),
            BitField::new("slope", 11, 8),
        ];
    }

    type Word = Bits<Control, U16>;

    #[test]
    fn a_word_is_spelled_out() {
        let word = Word::read_from_bytes(&[0x8f, 0x05]).unwrap();
        let expected = json!({"kind": "light", "slope": 15, "flags": ["selected", "bit15"]});
        assert_eq!(word.to_json(), expected);
    }

    #[test]
    fn every_word_survives_json() {
        for bits in (0..=u16::MAX).step_by(37) {
            let word = Word::new(Control::from_bits_retain(bits));
            assert_eq!(Word::from_json(&word.to_json()).unwrap(), word);
        }
    }

    #[test]
    fn a_wrong_edit_gives_its_path() {
        let error = |value| Word::from_json(&value).unwrap_err().to_string();
        assert!(error(json!({"kind": "", "slope": 0})).starts_with("at $.kind: expected one of"));
        assert!(error(json!({"kind": 0, "slope": 16})).starts_with("at $.slope: expected"));
        assert!(error(json!({"kind": 0, "slope": 0, "flags": ["x"]})).starts_with("at $.flags[0]"));
    }
}
