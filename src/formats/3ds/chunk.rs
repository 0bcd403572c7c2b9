//! Chunks, and the values in them. Points and directions are turned from Z up to Y up as they
//! are read, so nothing above this file sees 3D Studio's axes.

use glam::Vec3;
use zerocopy::little_endian::{F32, U16};
use zerocopy::{FromBytes, Immutable, KnownLayout, Unaligned};

use super::layout::{self, ChunkHeader, Point};
use crate::record::Reader;
use crate::{Error, Result};

const DAMAGED: &str = "the file is cut short or damaged";

/// A cursor in one chunk: its own values come first, then the chunks inside it.
#[derive(Clone, Copy)]
pub(super) struct Chunk<'a> {
    pub(super) id: u16,
    reader: Reader<'a>,
}

/// A quarter turn about X, which mirrors nothing.
pub(super) fn y_up(point: &Point) -> Vec3 {
    let [x, y, z] = point.map(F32::get);
    // Subtracting from zero makes no negative zero, as a minus sign would.
    Vec3::new(x, z, 0.0 - y)
}

impl<'a> Chunk<'a> {
    /// The whole file, as if it were a chunk.
    pub(super) fn file(bytes: &'a [u8]) -> Self {
        Self { id: 0, reader: Reader::new(bytes) }
    }

    pub(super) fn offset(&self) -> usize {
        self.reader.offset()
    }

    pub(super) fn bytes_left(&self) -> usize {
        self.reader.rest().len()
    }

    /// The next chunk inside this one. Exporters get lengths wrong, so one that claims more than
    /// its parent has ends with its parent; a value that is really missing fails when it is read.
    pub(super) fn child(&mut self) -> Result<Option<Self>> {
        if self.bytes_left() < size_of::<ChunkHeader>() {
            return Ok(None);
        }
        let start = *self;
        let header: &ChunkHeader = self.record("chunk")?;
        let (id, length) = (header.id.get(), header.length.get() as usize);
        let Some(inside) = length.checked_sub(size_of::<ChunkHeader>()) else {
            if start.reader.rest().iter().all(|&byte| byte == 0) {
                return Ok(None);
            }
            return Err(Error::invalid(format!("expected a length of 6 or more, found {length}"))
                .field(format_args!("chunk {id:#06x}"))
                .at_offset(start.offset())
                .hint(DAMAGED));
        };
        let reader = self.reader.part(inside.min(self.bytes_left()), "chunk")?;
        Ok(Some(Self { id, reader }))
    }

    /// Checks `count` against the bytes present, so that callers may allocate for it.
    pub(super) fn records<T>(&mut self, count: usize, what: &str) -> Result<&'a [T]>
    where
        T: FromBytes + Immutable + KnownLayout + Unaligned,
    {
        self.reader.records(count, what).map_err(|error| error.better_hint(DAMAGED))
    }

    pub(super) fn record<T>(&mut self, what: &str) -> Result<&'a T>
    where
        T: FromBytes + Immutable + KnownLayout + Unaligned,
    {
        Ok(&self.records(1, what)?[0])
    }

    /// A count of 16 bits, and so many records.
    pub(super) fn list<T>(&mut self, what: &str) -> Result<&'a [T]>
    where
        T: FromBytes + Immutable + KnownLayout + Unaligned,
    {
        let count = self.word(what)?;
        self.records(count.into(), what)
    }

    pub(super) fn word(&mut self, what: &str) -> Result<u16> {
        Ok(self.record::<U16>(what)?.get())
    }

    pub(super) fn number(&mut self, what: &str) -> Result<f32> {
        let offset = self.offset();
        let number = self.record::<F32>(what)?.get();
        if !number.is_finite() {
            let message = format!("expected a finite number, found {number}");
            return Err(Error::invalid(message).field(what).at_offset(offset));
        }
        Ok(number)
    }

    pub(super) fn point(&mut self, what: &str) -> Result<Vec3> {
        Ok(y_up(&self.three_numbers(what)?.map(F32::new)))
    }

    pub(super) fn three_numbers(&mut self, what: &str) -> Result<[f32; 3]> {
        Ok([self.number(what)?, self.number(what)?, self.number(what)?])
    }

    /// Text up to a NUL.
    pub(super) fn name(&mut self) -> Result<String> {
        /// Every instance of an object copies its name.
        const LONGEST: usize = 255;
        let length = memchr::memchr(0, self.reader.rest()).unwrap_or(self.bytes_left());
        let with_end: &[u8] = self.records((length + 1).min(self.bytes_left()), "name")?;
        let bytes = &with_end[..length.min(LONGEST)];
        Ok(match str::from_utf8(bytes) {
            Ok(name) => name.to_owned(),
            Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(),
        })
    }

    /// The colour among the chunks inside. Where there are two, the display value is taken.
    pub(super) fn colour(mut self) -> Result<Option<Vec3>> {
        let mut found = None;
        while let Some(mut child) = self.child()? {
            let colour = match child.id {
                layout::COLOUR_FLOATS | layout::LINEAR_COLOUR_FLOATS => {
                    Vec3::from(child.three_numbers("colour")?)
                }
                layout::COLOUR_BYTES | layout::LINEAR_COLOUR_BYTES => {
                    Vec3::from(child.record::<[u8; 3]>("colour")?.map(f32::from)) / 255.0
                }
                _ => continue,
            };
            if found.is_none() || matches!(child.id, layout::COLOUR_FLOATS | layout::COLOUR_BYTES) {
                found = Some(colour.clamp(Vec3::ZERO, Vec3::ONE));
            }
        }
        Ok(found)
    }

    /// The percentage among the chunks inside, as a share from 0 to 1.
    pub(super) fn share(mut self) -> Result<Option<f32>> {
        while let Some(mut child) = self.child()? {
            let share = match child.id {
                layout::PERCENT_WORD => f32::from(child.word("percentage")?.cast_signed()) / 100.0,
                layout::PERCENT_FLOAT => {
                    // Some exporters store the share here, and some the percentage.
                    let number = child.number("percentage")?;
                    if number > 1.0 { number / 100.0 } else { number }
                }
                _ => continue,
            };
            return Ok(Some(share.clamp(0.0, 1.0)));
        }
        Ok(None)
    }
}
