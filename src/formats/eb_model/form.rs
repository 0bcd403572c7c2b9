//! The forms that an EBS file's header and trailer may take, which the specification leaves open.

use std::fmt;

use zerocopy::big_endian::F64;

use super::layout::{Atmosphere, Blob, Camera, GfaFloat, LIGHTS, Light, Texture};

/// How the seven lines of text at the start of an EBS file are laid out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeaderForm {
    /// Whether CR LF follows `EBPo`.
    pub line_end_after_magic: bool,
    /// How each text follows its length.
    pub lines: LineForm,
}

/// How a text of the header follows the line that gives its length.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineForm {
    /// The text alone.
    #[default]
    Bare,
    /// The text and CR LF, which the length leaves out.
    Ended,
    /// The text and CR LF, which the length counts.
    EndedCounted,
    /// The text alone; the length counts the CR LF after its own digits.
    BareCounted,
}

impl LineForm {
    /// In order of preference: every `EndedCounted` header can also be read as `Bare`.
    pub(super) const ALL: [Self; 4] =
        [Self::EndedCounted, Self::Bare, Self::Ended, Self::BareCounted];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Bare => "bare",
            Self::Ended => "ended",
            Self::EndedCounted => "ended_counted",
            Self::BareCounted => "bare_counted",
        }
    }

    pub(super) fn has_line_end(self) -> bool {
        matches!(self, Self::Ended | Self::EndedCounted)
    }

    /// By how much a length exceeds its text.
    pub(super) fn excess(self) -> i64 {
        if matches!(self, Self::EndedCounted | Self::BareCounted) { 2 } else { 0 }
    }
}

impl fmt::Display for HeaderForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let magic = if self.line_end_after_magic { "CR LF" } else { "no CR LF" };
        let texts = match self.lines {
            LineForm::Bare => "no CR LF after each text",
            LineForm::Ended => "CR LF after each text",
            LineForm::EndedCounted => "CR LF after each text, counted in its length",
            LineForm::BareCounted => "no CR LF after each text, and lengths that count their own",
        };
        write!(f, "{} ({magic} after EBPo, {texts})", self.lines.name())
    }
}

/// How the bytes after the objects are laid out. The specification's fields add up to 780 bytes,
/// but it gives their size as 808.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TrailerForm {
    /// The fields as listed: 780 bytes.
    Listed,
    /// The default texture has an object's two blob values: 788 bytes.
    BlobWords,
    /// The fields as listed, then 28 spare bytes: 808.
    #[default]
    Padded,
    /// The camera's numbers are IEEE doubles: 808 bytes.
    DoubleCamera,
    /// The camera's numbers are GFA Basic's own 8-byte floats: 808 bytes.
    GfaCamera,
    /// The default texture has blob values, and each light two more bytes: 808.
    WideLights,
}

impl TrailerForm {
    /// In order of preference.
    pub(super) const ALL: [Self; 6] = [
        Self::Padded,
        Self::Listed,
        Self::BlobWords,
        Self::DoubleCamera,
        Self::GfaCamera,
        Self::WideLights,
    ];
    /// The size that the specification states, and the only one that several forms share.
    pub(super) const STATED_SIZE: usize = 808;
    pub(super) const SPARE: usize = 28;

    /// Its length in bytes.
    pub const fn size(self) -> usize {
        let spare = if matches!(self, Self::Padded) { Self::SPARE } else { 0 };
        self.light_offset(LIGHTS) + size_of::<Atmosphere>() + spare
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Listed => "listed",
            Self::BlobWords => "blob_words",
            Self::Padded => "padded",
            Self::DoubleCamera => "double_camera",
            Self::GfaCamera => "gfa_camera",
            Self::WideLights => "wide_lights",
        }
    }

    pub(super) const fn camera_size(self) -> usize {
        match self {
            Self::DoubleCamera => size_of::<Camera<F64>>(),
            Self::GfaCamera => size_of::<Camera<GfaFloat>>(),
            _ => size_of::<Camera>(),
        }
    }

    pub(super) const fn has_blob(self) -> bool {
        matches!(self, Self::BlobWords | Self::WideLights)
    }

    /// The bytes that follow each light.
    pub(super) const fn light_extra(self) -> usize {
        if matches!(self, Self::WideLights) { 2 } else { 0 }
    }

    /// Where light `index` starts; past the last, where the atmosphere does.
    pub(super) const fn light_offset(self, index: usize) -> usize {
        let blob = if self.has_blob() { size_of::<Blob>() } else { 0 };
        let first = self.camera_size() + size_of::<Texture>() + blob;
        first + index * (size_of::<Light>() + self.light_extra())
    }
}

const _: () = {
    use TrailerForm as T;
    assert!(T::Listed.size() == 780 && T::BlobWords.size() == 788);
    assert!(T::Padded.size() == T::STATED_SIZE && T::WideLights.size() == T::STATED_SIZE);
    assert!(T::DoubleCamera.size() == T::STATED_SIZE && T::GfaCamera.size() == T::STATED_SIZE);
};

impl fmt::Display for TrailerForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = match self {
            Self::Listed => "as listed",
            Self::BlobWords => "with blob words",
            Self::Padded => "padded",
            Self::DoubleCamera => "double camera, IEEE",
            Self::GfaCamera => "double camera, GFA",
            Self::WideLights => "wide lights",
        };
        write!(f, "{title} ({} bytes)", self.size())
    }
}
