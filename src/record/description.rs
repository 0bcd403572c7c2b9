//! One description of each record's fields, for explanations, comparisons and JSON.
//!
//! A layout is an ordinary `#[repr(C)]` struct. [`describe!`] lists its fields once; offsets and
//! types come from the compiler, which also checks that the list covers every byte.

use serde_json::Value;
use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::Result;

/// A value with no fields of its own.
pub(crate) trait Scalar: FromBytes + IntoBytes + Immutable + Sized {
    /// Whether a processor reads it a byte at a time, so that it may sit at an odd offset.
    const BYTEWISE: bool = size_of::<Self>() == 1;

    /// Must lose nothing: `from_json` gives the same bytes back.
    fn to_json(&self) -> Value;

    fn from_json(value: &Value) -> Result<Self>;
}

/// A scalar, an array, or a record listed with [`describe!`].
pub(crate) trait Described: FromBytes + IntoBytes + Immutable + Sized {
    const SHAPE: Shape;
}

/// How some bytes divide into named values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(super) size: usize,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    Scalar { bytewise: bool, decode: fn(&[u8]) -> Value, encode: Encoder },
    Array(&'static Shape),
    Record(&'static [Field]),
}

type Encoder = fn(&Value, &mut [u8]) -> Result<()>;

/// A named part of a record.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub(super) name: &'static str,
    offset: usize,
    pub(super) shape: Shape,
}

impl Field {
    /// The accessor is never called: it only tells the compiler the field's type.
    pub(crate) const fn new<R, F: Described>(
        name: &'static str,
        offset: usize,
        _accessor: fn(&R) -> &F,
    ) -> Self {
        Self { name, offset, shape: F::SHAPE }
    }

    pub(super) fn range(&self) -> std::ops::Range<usize> {
        self.offset..self.offset + self.shape.size
    }
}

/// Lists a record's fields in order: `describe!(Point: x, y, z)`, or
/// `describe!(<O: ByteOrder> Point<O>: x, y, z)`.
macro_rules! describe {
    (<$parameter:ident: $bound:path> $record:ty: $($field:ident),+ $(,)?) => {
        impl<$parameter: $bound + 'static> $crate::record::Described for $record {
            $crate::record::describe!(@shape $($field),+);
        }
    };
    (@shape $($field:ident),+) => {
        const SHAPE: $crate::record::Shape = $crate::record::Shape::record(
            size_of::<Self>(),
            const {
                &[$($crate::record::Field::new(
                    stringify!($field),
                    ::std::mem::offset_of!(Self, $field),
                    |record: &Self| &record.$field,
                )),+]
            },
        );
    };
    ($record:ty: $($field:ident),+ $(,)?) => {
        impl $crate::record::Described for $record {
            $crate::record::describe!(@shape $($field),+);
        }
    };
}
pub(crate) use describe;

impl<T: Scalar> Described for T {
    const SHAPE: Shape = Shape {
        size: size_of::<T>(),
        kind: Kind::Scalar {
            bytewise: T::BYTEWISE,
            decode: |bytes| T::read_from_bytes(bytes).map_or(Value::Null, |value| value.to_json()),
            encode: |value, bytes| {
                bytes.copy_from_slice(T::from_json(value)?.as_bytes());
                Ok(())
            },
        },
    };
}

impl<T: Described, const N: usize> Described for [T; N] {
    const SHAPE: Shape = Shape { size: size_of::<Self>(), kind: Kind::Array(const { &T::SHAPE }) };
}

impl Shape {
    pub(crate) const fn record(size: usize, fields: &'static [Field]) -> Self {
        let (mut index, mut end) = (0, 0);
        while index < fields.len() {
            assert!(fields[index].offset == end, "a field is missing or out of order");
            end += fields[index].shape.size;
            index += 1;
        }
        assert!(end == size, "the last fields are missing");
        Self { size, kind: Kind::Record(fields) }
    }

    /// Whether, in an array of this record, every word and long sits at an even offset.
    pub(crate) const fn suits_the_68000(&self) -> bool {
        self.size.is_multiple_of(2) && self.words_are_even_from(0)
    }

    const fn words_are_even_from(&self, offset: usize) -> bool {
        match self.kind {
            Kind::Scalar { bytewise, .. } => bytewise || offset.is_multiple_of(2),
            Kind::Array(item) => {
                item.words_are_even_from(offset) && item.words_are_even_from(offset + item.size)
            }
            Kind::Record(fields) => {
                let mut index = 0;
                while index < fields.len() {
                    if !fields[index].shape.words_are_even_from(offset + fields[index].offset) {
                        return false;
                    }
                    index += 1;
                }
                true
            }
        }
    }

    /// Calls `visit` with the path (`position.x`), offset, bytes and value of each scalar.
    pub(crate) fn for_each_scalar(&self, bytes: &[u8], visit: &mut ScalarVisitor<'_>) {
        self.walk(&mut String::new(), 0, bytes, visit);
    }

    fn walk(&self, path: &mut String, offset: usize, bytes: &[u8], visit: &mut ScalarVisitor<'_>) {
        let outer = path.len();
        match self.kind {
            Kind::Scalar { decode, .. } => visit(path, offset, bytes, decode(bytes)),
            Kind::Array(item) => {
                for (index, bytes) in bytes.chunks_exact(item.size).enumerate() {
                    path.push_str(&format!("[{index}]"));
                    item.walk(path, offset + index * item.size, bytes, visit);
                    path.truncate(outer);
                }
            }
            Kind::Record(fields) => {
                for field in fields {
                    if outer > 0 {
                        path.push('.');
                    }
                    path.push_str(field.name);
                    field.shape.walk(path, offset + field.offset, &bytes[field.range()], visit);
                    path.truncate(outer);
                }
            }
        }
    }
}

type ScalarVisitor<'a> = dyn FnMut(&str, usize, &[u8], Value) + 'a;

#[cfg(test)]
mod tests {
    use crate::record::json;
    use serde_json::json;
    use zerocopy::{BigEndian, ByteOrder, F32, I16};

    use super::*;

    #[derive(FromBytes, IntoBytes, Immutable, zerocopy::Unaligned)]
    #[repr(C)]
    struct Pair<O: ByteOrder> {
        tag: [u8; 2],
        weights: [F32<O>; 2],
    }
    describe!(<O: ByteOrder> Pair<O>: tag, weights);

    #[derive(FromBytes, IntoBytes, Immutable)]
    #[repr(C)]
    struct Odd {
        before: u8,
        word: I16<BigEndian>,
        after: u8,
    }
    describe!(Odd: before, word, after);

    const PAIR: [u8; 10] = [1, 2, 0x3d, 0xcc, 0xcc, 0xcd, 0x7f, 0xc0, 0, 1];

    #[test]
    fn a_word_at_an_odd_offset_is_noticed() {
        assert!(Pair::<BigEndian>::SHAPE.suits_the_68000());
        assert!(!Odd::SHAPE.suits_the_68000());
    }

    #[test]
    fn a_record_survives_json_with_its_nan() {
        let value = json::of(&Pair::<BigEndian>::read_from_bytes(&PAIR).unwrap());
        assert_eq!(value, json!({"tag": [1, 2], "weights": [0.1, "nan:7fc00001"]}));
        assert_eq!(json::record::<Pair<BigEndian>>(&value).unwrap().as_bytes(), PAIR);
    }

    #[test]
    fn scalars_come_with_path_and_offset() {
        let mut seen = Vec::new();
        let mut note = |path: &str, offset, _: &[u8], _| seen.push(format!("{path}@{offset}"));
        Pair::<BigEndian>::SHAPE.for_each_scalar(&PAIR, &mut note);
        assert_eq!(seen, ["tag[0]@0", "tag[1]@1", "weights[0]@2", "weights[1]@6"]);
    }

    #[test]
    fn wrong_edits_give_their_path() {
        let error = |value| json::record::<Pair<BigEndian>>(&value).err().unwrap().to_string();
        assert!(error(json!({"tag": [1, 256], "weights": [0, 0]})).starts_with("at $.tag[1]:"));
        assert!(error(json!({"tag": [1], "weights": [0, 0]})).starts_with("at $.tag:"));
        assert!(error(json!({"tag": [1, 2], "weights": [1e39, 0]})).starts_with("at $.weights[0]"));
        assert!(error(json!({"tag": [1, 2], "wieghts": []})).starts_with("at $.wieghts:"));
    }
}
