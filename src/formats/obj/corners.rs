//! The corners of faces, lines and dots.

use super::cursor::Cursor;
use super::piece::Piece;
use crate::text::{digits, excerpt};
use crate::{Error, Result};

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
            // A corner between two segments is read twice, once for each.
            let mut shared = *cursor;
            self.corner(cursor)?;
            self.sides.push(2);
            if cursor.has_more() {
                self.corner(&mut shared)?;
            }
        }
        Ok(())
    }

    /// Takes all corners of the statement, and returns how many there were.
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
        let Some(point) = cursor.index() else { return Err(not_a_corner(cursor, start)) };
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
        if cursor.is_at_word_end() { Ok(()) } else { Err(not_a_corner(cursor, start)) }
    }
}

/// The indexes, 0 for none, and the length of a corner whose indexes are all short and positive.
#[inline(always)]
fn plain_corner(bytes: &[u8]) -> Option<([u32; 3], usize)> {
    let (point, mut length) = digits::whole(bytes)?;
    let mut indexes = [point, 0, 0];
    for index in &mut indexes[1..] {
        if bytes.get(length) != Some(&b'/') {
            break;
        }
        let (value, digits) = digits::whole(&bytes[length + 1..]).unwrap_or_default();
        *index = value;
        length += 1 + digits;
    }
    if point > 0 && *bytes.get(length)? <= b' ' { Some((indexes, length)) } else { None }
}

/// An index, where nothing or 0 means none. Anything else is left for the caller to refuse.
#[inline]
fn optional_index(cursor: &mut Cursor<'_>) -> Option<i64> {
    let start = *cursor;
    let index = cursor.index();
    if index.is_none() {
        *cursor = start;
        cursor.eat(b'0');
    }
    index
}

/// Puts the cursor back to the `start` of the corner, which is where the error will be placed.
#[cold]
fn not_a_corner<'a>(cursor: &mut Cursor<'a>, start: Cursor<'a>) -> Error {
    *cursor = start;
    let found = excerpt(start.peek_word());
    Error::invalid(format!("expected indexes from 1, such as 7, 7/2 or 7/2/5, found {found}"))
        .field("corner")
}
