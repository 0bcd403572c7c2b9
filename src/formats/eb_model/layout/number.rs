//! Vectors, and GFA Basic's own floating point.

use glam::Vec3;
use serde_json::Value;
use zerocopy::big_endian::{F32, I16};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::Result;
use crate::record::{Described, Scalar, describe, json};

/// Three numbers on POV-Ray's axes: X to the right, Y up and Z away.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Vector<N = F32> {
    /// To the right.
    pub x: N,
    /// Up.
    pub y: N,
    /// Away.
    pub z: N,
}
describe!(<N: Described> Vector<N>: x, y, z);

impl<N> Vector<N> {
    pub(crate) fn map<M>(self, change: impl Fn(N) -> M) -> Vector<M> {
        Vector { x: change(self.x), y: change(self.y), z: change(self.z) }
    }
}

impl Vector {
    /// The three numbers, on the same axes.
    pub fn get(self) -> Vec3 {
        Vec3::new(self.x.get(), self.y.get(), self.z.get())
    }
}

impl Vector<I16> {
    /// The whole numbers nearest to `point`, as far as words reach.
    pub(crate) fn nearest(point: Vec3) -> Self {
        let Vec3 { x, y, z } = point.round();
        Vector { x, y, z }.map(|number| I16::new(number as i16))
    }

    pub(crate) fn get(self) -> Vec3 {
        Vec3::new(self.x.get().into(), self.y.get().into(), self.z.get().into())
    }
}

impl From<Vec3> for Vector {
    fn from(Vec3 { x, y, z }: Vec3) -> Self {
        // Adding zero turns the negative zero that mirroring leaves into a plain one.
        Vector { x, y, z }.map(|number| (number + 0.0).into())
    }
}

/// GFA Basic 3's `FLOAT{}`: 48 bits of mantissa, then an exponent that carries the sign.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct GfaFloat {
    mantissa: [u8; 6],
    exponent: I16,
}

impl GfaFloat {
    /// An IEEE double has the same exponent, above this many bits of fraction.
    const FRACTION_BITS: u32 = 52;
    const EXPONENT_BITS: u32 = 11;
    /// A mantissa's leading 1, which this form stores and IEEE leaves out.
    const LEADING_ONE: u64 = 1 << 63;
    /// The exponent of infinity, which this form lacks.
    const INFINITE: u16 = 0x7ff;

    /// `number` without its last five bits. What is not a normal number becomes zero.
    pub fn new(number: f64) -> Self {
        if !number.is_normal() {
            return Self { mantissa: [0; 6], exponent: I16::ZERO };
        }
        let bits = number.abs().to_bits();
        let [mantissa @ .., _, _] = (bits << Self::EXPONENT_BITS | Self::LEADING_ONE).to_be_bytes();
        let exponent = (bits >> Self::FRACTION_BITS) as i16;
        Self { mantissa, exponent: (if number < 0.0 { -exponent } else { exponent }).into() }
    }

    /// The number, or NaN if the bytes are not of this form.
    pub fn get(self) -> f64 {
        let [a, b, c, d, e, f] = self.mantissa;
        let mantissa = u64::from_be_bytes([a, b, c, d, e, f, 0, 0]);
        let word = self.exponent.get();
        // A negative number may have its exponent negated, or only the top bit set.
        let mut exponent = word.unsigned_abs();
        if exponent > Self::INFINITE {
            exponent = (word & i16::MAX) as u16;
        }
        if mantissa == 0 && exponent == 0 {
            return 0.0;
        }
        if mantissa & Self::LEADING_ONE == 0 || !(1..Self::INFINITE).contains(&exponent) {
            return f64::NAN;
        }
        let fraction = (mantissa - Self::LEADING_ONE) >> Self::EXPONENT_BITS;
        let size = f64::from_bits(u64::from(exponent) << Self::FRACTION_BITS | fraction);
        size.copysign(word.into())
    }
}

/// Bytes that their number would not give back are spelled out: `"gfa:c800000000008405"`.
impl Scalar for GfaFloat {
    fn to_json(&self) -> Value {
        if Self::new(self.get()) == *self {
            self.get().into()
        } else {
            format!("gfa:{}", hex::encode(self.as_bytes())).into()
        }
    }

    fn from_json(value: &Value) -> Result<Self> {
        if let Some(text) = value.as_str()
            && let Some(digits) = text.strip_prefix("gfa:")
            && let Ok(bytes) = hex::decode(digits)
            && let Ok(float) = Self::read_from_bytes(&bytes)
        {
            return Ok(float);
        }
        json::number(value).map(Self::new)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gfa_floats_are_read_with_either_sign_and_survive_json() {
        assert_eq!(GfaFloat::new(100.0).as_bytes(), b"\xc8\0\0\0\0\0\x04\x05");
        for (bytes, number) in [
            (b"\xc8\0\0\0\0\0\x04\x05", 100.0),
            (b"\xc8\0\0\0\0\0\xfb\xfb", -100.0),
            (b"\xc8\0\0\0\0\0\x84\x05", -100.0),
            (&[0; 8], 0.0),
        ] {
            let stored = GfaFloat::read_from_bytes(bytes).unwrap();
            assert_eq!(stored.get(), number);
            assert_eq!(GfaFloat::from_json(&stored.to_json()).unwrap(), stored);
        }
        assert!(GfaFloat::read_from_bytes(&100_f64.to_be_bytes()).unwrap().get().is_nan());
    }
}
