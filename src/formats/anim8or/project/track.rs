//! Keys: values at frames.

use glam::{Quat, Vec3};

use crate::Result;
use crate::formats::anim8or::syntax::{Chunk, FromValues};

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
        match ["pointkey", "qkey", "booleankey"].map(has) {
            [true, ..] => Key::all_in(owner, "pointkey").map(Self::Point),
            [_, true, _] => Key::all_in(owner, "qkey").map(Self::Quaternion),
            [.., true] => Key::all_in(owner, "booleankey").map(Self::Boolean),
            _ => Key::all_in(owner, "floatkey").map(Self::Float),
        }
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
        let read = |chunk: Chunk<'_>| {
            let mut values = chunk.reader();
            let (frame, value) = values.read()?;
            let has_handles = values.has_number() || values.has_parenthesis();
            let handles = has_handles.then(|| values.read::<(T, T)>()).transpose()?.map(Into::into);
            let modifier = values.optional()?.unwrap_or_default();
            Ok(Self { frame, value, handles, modifier, step: chunk.has("step") })
        };
        let chunks = owner.child("track").into_iter().flat_map(Chunk::children);
        let chunks = chunks.filter(|chunk| chunk.name() == kind);
        let mut keys: Vec<Self> = chunks.map(|chunk| chunk.within(read)).collect::<Result<_>>()?;
        keys.sort_by_key(|key| key.frame);
        Ok(keys)
    }
}
