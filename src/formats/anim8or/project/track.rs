//! Keys: values at frames.

use glam::{Quat, Vec3};

use crate::Result;
use crate::formats::anim8or::syntax::{Chunk, FromChunk, FromValues};

/// `track`. Its keys are in the order of their frames.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Track {
    /// `floatkey`s, or no keys at all.
    Float(Vec<Key<f32>>),
    /// `pointkey`s
    Point(Vec<Key<Vec3>>),
    /// `qkey`s
    Quaternion(Vec<Key<Quat>>),
    /// `booleankey`s
    Boolean(Vec<Key<bool>>),
}

/// One key of a [`Track`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Key<T> {
    /// When.
    pub frame: i32,
    /// What.
    pub value: T,
    /// The forward and the backward handle: offsets from the value, as of a cubic Bezier.
    pub handles: Option<[T; 2]>,
    /// Such as `S` for smooth.
    pub modifier: String,
    /// Whether it has a `step` chunk.
    pub step: bool,
}

impl Track {
    pub(super) fn inside(owner: Chunk<'_>) -> Result<Self> {
        let has = |kind| owner.child("track").is_some_and(|track| track.has(kind));
        Ok(if has("pointkey") {
            Self::Point(Key::all_in(owner, "pointkey")?)
        } else if has("qkey") {
            Self::Quaternion(Key::all_in(owner, "qkey")?)
        } else if has("booleankey") {
            Self::Boolean(Key::all_in(owner, "booleankey")?)
        } else {
            Self::Float(Key::all_in(owner, "floatkey")?)
        })
    }

    /// The frame of its last key.
    pub fn end(&self) -> Option<i32> {
        match self {
            Self::Float(keys) => keys.last().map(|key| key.frame),
            Self::Point(keys) => keys.last().map(|key| key.frame),
            Self::Quaternion(keys) => keys.last().map(|key| key.frame),
            Self::Boolean(keys) => keys.last().map(|key| key.frame),
        }
    }
}

impl<T> Key<T> {
    /// The keys called `kind` in the track of `owner`.
    pub(super) fn all_in(owner: Chunk<'_>, kind: &str) -> Result<Vec<Self>>
    where
        T: FromValues,
    {
        let Some(track) = owner.child("track") else { return Ok(Vec::new()) };
        let mut keys: Vec<Self> = track.all(kind)?;
        keys.sort_by_key(|key| key.frame);
        Ok(keys)
    }
}

impl<T: FromValues> FromChunk for Key<T> {
    fn from_chunk(chunk: Chunk<'_>) -> Result<Self> {
        let mut values = chunk.reader();
        let (frame, value) = values.read()?;
        let mut handles = None;
        if values.has_number() || values.has_parenthesis() {
            handles = Some([values.read()?, values.read()?]);
        }
        let modifier = values.optional()?.unwrap_or_default();
        Ok(Self { frame, value, handles, modifier, step: chunk.has("step") })
    }
}
