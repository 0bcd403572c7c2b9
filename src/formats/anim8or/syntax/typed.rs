//! The types that values are read as.

use glam::{Quat, Vec2, Vec3};

use super::string;
use super::values::{FromValues, ValueKind, Values};
use crate::Result;

/// A string that names a file.
pub(crate) struct FilePath(pub(crate) String);

impl FromValues for FilePath {
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        let value = values.string_or_word()?;
        Ok(Self(match value.kind() {
            ValueKind::String => string::decode_path(value.spelling()).into_owned(),
            _ => value.spelling().to_owned(),
        }))
    }
}

/// A level of colour or opacity, which Anim8or clamps.
impl FromValues for u8 {
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        Ok(values.read::<i32>()?.clamp(0, 255) as Self)
    }
}

impl FromValues for bool {
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        Ok(values.read::<i32>()? != 0)
    }
}

/// A string, or a word in its place.
impl FromValues for String {
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        Ok(values.string_or_word()?.text().into_owned())
    }
}

impl<T: FromValues + Copy + Default, const N: usize> FromValues for [T; N] {
    #[inline(always)]
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        let mut all = [T::default(); N];
        for one in &mut all {
            *one = values.read()?;
        }
        Ok(all)
    }
}

impl<A: FromValues, B: FromValues> FromValues for (A, B) {
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        Ok((values.read()?, values.read()?))
    }
}

/// All the values that are left.
impl<T: FromValues> FromValues for Vec<T> {
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        let mut all = Self::with_capacity(values.openings());
        while !values.is_empty() {
            all.push(values.read()?);
        }
        Ok(all)
    }
}

impl FromValues for Vec2 {
    #[inline(always)]
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        values.enclosed().map(Self::from_array)
    }
}

impl FromValues for Vec3 {
    #[inline(always)]
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        values.enclosed().map(Self::from_array)
    }
}

impl FromValues for Quat {
    fn from_values(values: &mut Values<'_>) -> Result<Self> {
        values.enclosed().map(Self::from_array)
    }
}
