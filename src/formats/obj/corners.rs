//! The corners of faces, lines and dots.

use super::cursor::Cursor;
use super::digits;
use super::syntax::Piece;
use crate::text::excerpt;
use crate::{Error, Result};

/// The index of a corner that has no normal or no texture coordinate.
pub(super) const NONE: u32 = u32::MAX;

/// The corners' indexes into one of the file's lists.
#[derive(Default)]
pub(super) struct Uses {
    /// From 0. Corners after the last one that has an index have no entry.
    pub(super) indexes: Vec<u32>,
    /// The corners whose index counts from the start of this piece, and may have wrapped below it.
    pub(super) relative: Vec<u32>,
    /// The length that the whole list needs, and the offset of the corner that needs it.
    pub(super) farthest_on: (i64, usize),
    /// The length that the list needs before this piece, likewise.
    pub(super) farthest_back: (i64, usize),
}

impl Uses {
    /// Records `index` as the file spells it, given that this piece has `defined` values so far.
    #[inline(always)]
    fn push(&mut self, corner: usize, index: i64, defined: usize, offset: usize) {
        if self.indexes.len() < corner {
            self.indexes.resize(corner, NONE);
        }
        if index > 0 {
            if index > self.farthest_on.0 {
                self.farthest_on = (index, offset);
            }
            self.indexes.push((index - 1) as u32);
        } else {
            let local = defined as i64 + index;
            if -local > self.farthest_back.0 {
                self.farthest_back = (-local, offset);
            }
            self.relative.push(corner as u32);
            self.indexes.push(local as u32);
        }
    }
}

impl Piece<'_> {
    /// A run of segments, each of which becomes a face of two corners.
    pub(super) fn line(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        if !cursor.has_more() {
            return Ok(());
        }
        self.corner(cursor)?;
        if !cursor.has_more() {
            self.sides.push(1);
        }
        while cursor.has_more() {
            let mut shared = *cursor;
            self.corner(cursor)?;
            self.sides.push(2);
            if cursor.has_more() {
                self.corner(&mut shared)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn corners(&mut self, cursor: &mut Cursor<'_>) -> Result<u32> {
        let first = self.point_uses.indexes.len();
        self.plain_corners(cursor);
        while cursor.has_more() {
            self.corner(cursor)?;
            self.plain_corners(cursor);
        }
        Ok((self.point_uses.indexes.len() - first) as u32)
    }

    /// Takes corners for as long as they are spelled in the usual way.
    #[inline(always)]
    fn plain_corners(&mut self, cursor: &mut Cursor<'_>) {
        let mut local = *cursor;
        while let [b' ', rest @ ..] = local.rest()
            && let Some(([point, uv, normal], length)) = plain_corner(rest)
        {
            let (corner, offset) = (self.point_uses.indexes.len(), local.offset() + 1);
            self.point_uses.push(corner, point.into(), 0, offset);
            if uv > 0 {
                self.uv_uses.push(corner, uv.into(), 0, offset);
            }
            if normal > 0 {
                self.normal_uses.push(corner, normal.into(), 0, offset);
            }
            local.pass(1 + length);
        }
        *cursor = local;
    }

    /// `point`, `point/uv`, `point//normal` or `point/uv/normal`.
    #[inline]
    fn corner(&mut self, cursor: &mut Cursor<'_>) -> Result<()> {
        let start = *cursor;
        let (corner, offset) = (self.point_uses.indexes.len(), cursor.offset());
        let point = cursor.index().ok_or_else(|| not_a_corner(start))?;
        self.point_uses.push(corner, point, self.positions.len(), offset);
        if cursor.eat(b'/') {
            if let Some(uv) = optional_index(cursor) {
                self.uv_uses.push(corner, uv, self.uvs.len(), offset);
            }
            if cursor.eat(b'/')
                && let Some(normal) = optional_index(cursor)
            {
                self.normal_uses.push(corner, normal, self.normals.len(), offset);
            }
        }
        if cursor.is_at_word_end() { Ok(()) } else { Err(not_a_corner(start)) }
    }
}

/// The indexes, 0 for none, and the length of a corner whose indexes are all short and positive.
#[inline(always)]
fn plain_corner(bytes: &[u8]) -> Option<([u32; 3], usize)> {
    let (point, mut length) = digits::whole(bytes).filter(|&(point, _)| point > 0)?;
    let mut indexes = [point, 0, 0];
    for index in &mut indexes[1..] {
        if bytes.get(length) != Some(&b'/') {
            break;
        }
        let (value, digits) = digits::whole(&bytes[length + 1..]).unwrap_or_default();
        (*index, length) = (value, length + 1 + digits);
    }
    (*bytes.get(length)? <= b' ').then_some((indexes, length))
}

/// An index, where nothing or 0 means none. Anything else is left for the caller to refuse.
#[inline]
fn optional_index(cursor: &mut Cursor<'_>) -> Option<i64> {
    let start = *cursor;
    cursor.index().or_else(|| {
        *cursor = start;
        cursor.eat(b'0');
        None
    })
}

#[cold]
fn not_a_corner(start: Cursor<'_>) -> Error {
    let found = excerpt({ start }.word());
    let message = format!("expected indexes from 1, such as 7, 7/2 or 7/2/5, found {found}");
    start.place(Error::invalid(message).field("corner"))
}
