//! Plain numbers and reserved bytes, and their JSON form.

use serde_json::Value;
use zerocopy::{
    ByteOrder, F32, F64, FromBytes, I16, I32, Immutable, IntoBytes, KnownLayout, U16, U32,
    Unaligned,
};

use super::{Scalar, json};
use crate::text::number;
use crate::{Error, Result};

macro_rules! integers {
    ($($stored:ty => $native:ty $(, $order:ident)?;)+) => {$(
        impl$(<$order: ByteOrder>)? Scalar for $stored {
            fn to_json(&self) -> Value {
                <$native>::from(*self).into()
            }

            fn from_json(value: &Value) -> Result<Self> {
                let range = <$native>::MIN.into()..=<$native>::MAX.into();
                Ok((json::integer_in(value, range)? as $native).into())
            }
        }
    )+};
}

integers! {
    u8 => u8;
    i8 => i8;
    U16<O> => u16, O;
    I16<O> => i16, O;
    U32<O> => u32, O;
    I32<O> => i32, O;
}

/// JSON has no NaN or infinity, so they are spelled with their bits: `"nan:7fc00001"`.
fn spell_bits(is_nan: bool, bits: &[u8]) -> Value {
    format!("{}:{}", if is_nan { "nan" } else { "inf" }, hex::encode(bits)).into()
}

fn spelled_bits<const N: usize>(value: &Value) -> Option<[u8; N]> {
    let text = value.as_str()?;
    let digits = text.strip_prefix("nan:").or_else(|| text.strip_prefix("inf:"))?;
    hex::decode(digits).ok()?.try_into().ok()
}

impl<O: ByteOrder> Scalar for F32<O> {
    fn to_json(&self) -> Value {
        let number = self.get();
        if number.is_finite() {
            number::widen(number).into()
        } else {
            spell_bits(number.is_nan(), &number.to_be_bytes())
        }
    }

    fn from_json(value: &Value) -> Result<Self> {
        if let Some(bits) = spelled_bits(value) {
            return Ok(f32::from_be_bytes(bits).into());
        }
        let number = json::number(value)? as f32;
        if number.is_finite() {
            Ok(number.into())
        } else {
            Err(Error::invalid(format!("{value} is too large for a 32-bit float")))
        }
    }
}

impl<O: ByteOrder> Scalar for F64<O> {
    fn to_json(&self) -> Value {
        let number = self.get();
        if number.is_finite() {
            number.into()
        } else {
            spell_bits(number.is_nan(), &number.to_be_bytes())
        }
    }

    fn from_json(value: &Value) -> Result<Self> {
        if let Some(bits) = spelled_bits(value) {
            return Ok(f64::from_be_bytes(bits).into());
        }
        Ok(json::number(value)?.into())
    }
}

/// `N` reserved or padding bytes, kept as they were found.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(transparent)]
pub struct Reserved<const N: usize>(pub [u8; N]);

impl<const N: usize> Scalar for Reserved<N> {
    const BYTEWISE: bool = true;

    fn to_json(&self) -> Value {
        hex::encode(self.0).into()
    }

    fn from_json(value: &Value) -> Result<Self> {
        let bytes = json::bytes(value)?;
        Self::read_from_bytes(&bytes).map_err(|_| {
            Error::invalid(format!("expected {N} bytes of hex, found {}", bytes.len()))
        })
    }
}
