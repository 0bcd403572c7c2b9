//! Bytes that a layout gives no meaning.

use serde_json::Value;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::{Scalar, json};
use crate::{Error, Result};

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
