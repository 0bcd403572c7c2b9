//! What a piece of an OBJ file says, before it is joined to the others.

use glam::{Vec2, Vec3, Vec4};

/// The index of a corner that has no normal or no texture coordinate.
pub(super) const NONE: u32 = u32::MAX;

/// A statement that applies to the faces after it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Setting<'a> {
    Object(&'a str),
    Group(&'a str),
    Material(&'a str),
    Library(&'a str),
    /// Zero turns smoothing off.
    Smoothing(u32),
}

/// What some whole lines of the file say.
#[derive(Default)]
pub(super) struct Piece<'a> {
    /// What `positions` count from, if not from zero.
    pub(super) origin: Option<Vec3>,
    pub(super) positions: Vec<Vec3>,
    /// No longer than `positions`: points after the last coloured one have no entry.
    pub(super) colours: Vec<Vec4>,
    pub(super) uvs: Vec<Vec2>,
    pub(super) normals: Vec<Vec3>,
    pub(super) point_uses: Uses,
    pub(super) uv_uses: Uses,
    pub(super) normal_uses: Uses,
    /// The number of corners of each face, line and dot.
    pub(super) sides: Vec<u32>,
    /// Each with the number of faces before it.
    pub(super) settings: Vec<(usize, Setting<'a>)>,
    pub(super) face_statements: usize,
    /// Whether it has a `newmtl`, which belongs in a library.
    pub(super) defines_materials: bool,
    pub(super) decimal_commas: usize,
    pub(super) not_finite: usize,
    pub(super) bad_colours: usize,
    pub(super) unknown_statements: usize,
    pub(super) first_unknown: Option<&'a str>,
}

/// The corners' indexes into one of the file's lists.
#[derive(Default)]
pub(super) struct Uses {
    /// From 0. Corners after the last one that has an index have no entry.
    pub(super) indexes: Vec<u32>,
    /// The corners whose index counts from the start of this piece, and may have wrapped below it.
    pub(super) relative: Vec<u32>,
    /// How long the whole list has to be.
    pub(super) in_all: Demand,
    /// How long the list has to be before this piece.
    pub(super) before: Demand,
}

/// The length that a list needs for the index that reaches farthest.
#[derive(Clone, Copy, Default)]
pub(super) struct Demand {
    pub(super) length: i64,
    /// Where that corner is in the text.
    pub(super) offset: usize,
}

impl Uses {
    /// Records `index` as the file spells it, given that this piece has `defined` values so far.
    #[inline(always)]
    pub(super) fn push(&mut self, corner: usize, index: i64, defined: usize, offset: usize) {
        if self.indexes.len() < corner {
            self.indexes.resize(corner, NONE);
        }
        if index > 0 {
            if index > self.in_all.length {
                self.in_all = Demand { length: index, offset };
            }
            self.indexes.push((index - 1) as u32);
        } else {
            let local = defined as i64 + index;
            if -local > self.before.length {
                self.before = Demand { length: -local, offset };
            }
            self.relative.push(corner as u32);
            self.indexes.push(local as u32);
        }
    }

    /// Makes the relative indexes count from the list's start, now that `earlier` values are known
    /// to come before this piece. Returns how many reach back past that start, and so have none.
    pub(super) fn resolve(&mut self, earlier: usize) -> usize {
        let mut lost = 0;
        for &corner in &self.relative {
            let index = &mut self.indexes[corner as usize];
            match u32::try_from(i64::from(index.cast_signed()) + earlier as i64) {
                Ok(absolute) => *index = absolute,
                Err(_) => {
                    *index = NONE;
                    lost += 1;
                }
            }
        }
        lost
    }

    /// Takes the indexes that are past the end of a list of `length` away, and counts them.
    pub(super) fn forget_beyond(&mut self, length: usize) -> usize {
        let mut lost = 0;
        for index in &mut self.indexes {
            if *index != NONE && *index as usize >= length {
                *index = NONE;
                lost += 1;
            }
        }
        lost
    }
}
