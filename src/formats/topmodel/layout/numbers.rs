//! Fixed-point numbers and packed normals.

use std::fmt;

use serde_json::Value;
use zerocopy::little_endian::{I32, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::Result;
use crate::record::{BitField, Scalar, describe, json};

/// A signed number with `FRACTION` bits after the point.
#[derive(Clone, Copy, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(transparent)]
pub struct Fixed<const FRACTION: u32>(pub I32);

/// A length, from -16384 to just under 16384.
pub type Coordinate = Fixed<17>;

impl<const FRACTION: u32> Fixed<FRACTION> {
    const ONE: f64 = (1u64 << FRACTION) as f64;

    /// The largest number of this type.
    pub const MAX: Self = Self(I32::new(i32::MAX));

    /// The nearest number to `value`, if that is in range.
    #[inline]
    pub fn new(value: f64) -> Option<Self> {
        if value.is_nan() {
            return None;
        }
        let steps = i32::try_from(nearest(value * Self::ONE)).ok()?;
        Some(Self(steps.into()))
    }

    /// The nearest number to `value` that is in range.
    pub fn saturating(value: f64) -> Self {
        let steps = nearest(value * Self::ONE).clamp(i32::MIN.into(), i32::MAX.into());
        Self((steps as i32).into())
    }

    /// Its exact value.
    #[inline]
    pub fn get(self) -> f64 {
        f64::from(self.0.get()) / Self::ONE
    }
}

/// Rounds half away from zero, without the library call that `round` is on older processors.
#[inline]
fn nearest(value: f64) -> i64 {
    (value + 0.5f64.copysign(value)) as i64
}

/// Rounds a number below 2^22 in size, half to even. Adding 1.5 x 2^23 leaves a float no bits for
/// a fraction, so the processor rounds it, in far less time than a cast with its checks takes.
#[inline(always)]
fn nearest_small(value: f32) -> i32 {
    const SHIFT: f32 = 12_582_912.0;
    if value.is_nan() {
        return 0;
    }
    (value + SHIFT).to_bits() as i32 - SHIFT.to_bits() as i32
}

impl<const FRACTION: u32> fmt::Debug for Fixed<FRACTION> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

impl<const FRACTION: u32> Scalar for Fixed<FRACTION> {
    fn to_json(&self) -> Value {
        self.get().into()
    }

    fn from_json(value: &Value) -> Result<Self> {
        let reach = 1u64 << (31 - FRACTION);
        Self::new(json::number(value)?).ok_or_else(|| {
            json::expected(format_args!("a number from -{reach} to under {reach}"), value)
        })
    }
}

/// A place, in TopModel's axes.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Position {
    /// Across.
    pub x: Coordinate,
    /// Away.
    pub y: Coordinate,
    /// Up.
    pub z: Coordinate,
}
describe!(Position: x, y, z);

impl Position {
    /// The nearest position to X, Y and Z, if all are in range.
    #[inline]
    pub fn new([x, y, z]: [f64; 3]) -> Option<Self> {
        Some(Self { x: Fixed::new(x)?, y: Fixed::new(y)?, z: Fixed::new(z)? })
    }

    /// X, Y and Z.
    #[inline]
    pub fn get(&self) -> [f64; 3] {
        [self.x.get(), self.y.get(), self.z.get()]
    }
}

/// A direction in one word. Zero is no direction.
#[derive(Clone, Copy, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned)]
#[repr(transparent)]
pub struct Normal(pub U32);

impl Normal {
    const NAMES: [&str; 3] = ["x", "y", "z"];
    /// Each component's bits, and what 1.0 is in them.
    const AXES: [(BitField, f32); 3] = [
        (BitField::new("x", 31, 22), 256.0),
        (BitField::new("y", 21, 11), 512.0),
        (BitField::new("z", 10, 0), 512.0),
    ];

    /// Packs X, Y and Z, each of which is held to between -1 and 1.
    #[inline(always)]
    pub fn new(direction: [f32; 3]) -> Self {
        let pack = |axis: usize| {
            let (field, one) = Self::AXES[axis];
            field.with(0, nearest_small(direction[axis].clamp(-1.0, 1.0) * one) as u32)
        };
        Self((pack(0) | pack(1) | pack(2)).into())
    }

    /// X, Y and Z.
    #[inline]
    pub fn get(self) -> [f32; 3] {
        Self::AXES.map(|(field, one)| field.get_signed(self.0.get()) as f32 / one)
    }
}

impl fmt::Debug for Normal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

impl Scalar for Normal {
    fn to_json(&self) -> Value {
        Self::NAMES.into_iter().zip(self.get()).collect()
    }

    fn from_json(value: &Value) -> Result<Self> {
        json::only_keys(value, &Self::NAMES)?;
        let mut word = 0;
        for (name, (field, one)) in Self::NAMES.into_iter().zip(Self::AXES) {
            let one = f64::from(one);
            let steps = json::member(value, name, |value| {
                let steps = nearest(json::number(value)? * one);
                if !(-2.0 * one..2.0 * one).contains(&(steps as f64)) {
                    return Err(json::expected("a number from -2 to under 2", value));
                }
                Ok(steps)
            })?;
            word = field.with(word, steps as u32);
        }
        Ok(Self(word.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coordinates_reach_16384() {
        let steps = |value| Coordinate::new(value).map(|fixed| fixed.0.get());
        assert_eq!(steps(-4.5), Some(-0x9_0000));
        assert_eq!(steps(-16384.0), Some(i32::MIN));
        assert_eq!(steps(16384.0 - 1.0 / 131_072.0), Some(i32::MAX));
        assert_eq!([steps(16384.0), steps(f64::NAN), steps(-1e300)], [None; 3]);
    }

    #[test]
    fn normals_along_x_look_like_markers() {
        assert_eq!(Normal::new([1.0, 0.0, 0.0]).0.get(), 1 << 30);
        assert_eq!(Normal::new([0.5, 0.0, 0.0]).0.get(), 1 << 29);
    }

    #[test]
    fn normals_round_to_the_nearest_step_and_stay_in_range() {
        assert_eq!(Normal::new([-0.3, 0.7, -2.0]).get(), [-77.0 / 256.0, 358.0 / 512.0, -1.0]);
        assert_eq!(Normal::new([f32::NAN, -0.0, 0.0009]).0.get(), 0);
    }

    #[test]
    fn normals_unpack_by_the_arms_shifts() {
        for word in (0..=u32::MAX).step_by(7_654_321) {
            let signed = word as i32;
            let shifted =
                [(signed >> 22) << 7, (signed << 10 >> 21) << 6, (signed << 21 >> 21) << 6];
            let normal = Normal(word.into());
            assert_eq!(normal.get(), shifted.map(|value| value as f32 / 32768.0));
            assert_eq!(Normal::from_json(&normal.to_json()).unwrap(), normal);
        }
    }
}
