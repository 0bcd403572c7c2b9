//! A glTF document with its buffers at hand. Nothing is fetched from a network.

use std::borrow::Cow;

use base64::Engine;
use base64::prelude::{BASE64_STANDARD, BASE64_STANDARD_NO_PAD};
use gltf::json::mesh::Semantic;
use gltf::json::root::Get;
use gltf::json::validation::Checked::{self, Valid};
use gltf::json::{self, Index, Root};
use percent_encoding::percent_decode_str;
use rustc_hash::FxHashSet;

use crate::files::Source;
use crate::text::excerpt;
use crate::{Error, Remedy, Result, limits};

pub(super) struct File<'a> {
    pub(super) root: Root,
    pub(super) source: &'a Source,
    /// The document's own buffers, then one for each view that has been unpacked.
    buffers: Vec<Data<'a>>,
    unpacked_bytes: usize,
}

/// The bytes of a buffer.
pub(super) enum Data<'a> {
    Within(Cow<'a, [u8]>),
    Beside(Source),
}

impl Data<'_> {
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Within(bytes) => bytes,
            Self::Beside(source) => source.bytes(),
        }
    }
}

impl<'a> File<'a> {
    pub(super) fn new(root: Root, source: &'a Source, buffers: Vec<Data<'a>>) -> Self {
        Self { root, source, buffers, unpacked_bytes: 0 }
    }

    /// The member of one of the document's lists that `index` refers to.
    pub(super) fn get<T>(&self, index: Index<T>, noun: &str) -> Result<&T>
    where
        Root: Get<T>,
    {
        self.root.get(index).ok_or_else(|| no_such(noun, index.value()))
    }

    pub(super) fn view(&self, index: Index<json::buffer::View>) -> Result<&[u8]> {
        let view = self.get(index, "buffer view")?;
        let start = view.byte_offset.map_or(0, size);
        self.slice(view.buffer.value(), start, size(view.byte_length))
            .map_err(|error| error.field(format_args!("buffer view {index}")))
    }

    /// `length` bytes of the buffer `number`, from `start`.
    pub(super) fn slice(&self, number: usize, start: usize, length: usize) -> Result<&[u8]> {
        let buffer = self.buffers.get(number).ok_or_else(|| no_such("buffer", number))?.bytes();
        let end = start.saturating_add(length);
        buffer.get(start..end).ok_or_else(|| {
            let has = buffer.len();
            Error::invalid(format!("it ends at byte {end}, but buffer {number} has only {has}"))
        })
    }

    /// Counts `bytes` against the limit. It is called before they are allocated.
    pub(super) fn reserve(&mut self, bytes: usize) -> Result<()> {
        self.unpacked_bytes = self.unpacked_bytes.saturating_add(bytes);
        limits::DECODED_BYTES.check(self.unpacked_bytes)
    }

    /// All that has been reserved.
    pub(super) fn unpacked_bytes(&self) -> usize {
        self.unpacked_bytes
    }

    /// Keeps unpacked bytes as a buffer of their own, and describes a view of them all.
    pub(super) fn keep(&mut self, bytes: Vec<u8>) -> json::buffer::View {
        let view = json::buffer::View {
            buffer: Index::new(self.buffers.len() as u32),
            byte_length: bytes.len().into(),
            byte_offset: None,
            byte_stride: None,
            name: None,
            target: None,
            extensions: None,
            extras: None,
        };
        self.buffers.push(Data::Within(bytes.into()));
        view
    }

    /// The size of the file and its buffers. A file that several buffers name counts once.
    pub(super) fn stored_bytes(&self) -> usize {
        let mut total = self.source.bytes().len();
        let mut seen = FxHashSet::default();
        for buffer in &self.buffers {
            if let Data::Beside(file) = buffer
                && seen.insert(file.identity())
            {
                total += file.bytes().len();
            }
        }
        total
    }

    /// Positions that several primitives share count once.
    pub(super) fn stored_points(&self) -> usize {
        let mut total = 0_usize;
        let mut seen = FxHashSet::default();
        for primitive in self.root.meshes.iter().flat_map(|mesh| &mesh.primitives) {
            if let Some(&list) = primitive.attributes.get(&Valid(Semantic::Positions))
                && seen.insert(list)
            {
                total = total.saturating_add(self.count(list));
            }
        }
        total
    }

    /// The number of elements that an accessor claims, or 0 if there is no such accessor.
    pub(super) fn count(&self, index: Index<json::Accessor>) -> usize {
        self.root.get(index).map_or(0, |accessor| size(accessor.count))
    }
}

/// Converts each member of the JSON array `key`, and gives any error that member's path.
pub(super) fn each<'a, T, U>(
    key: &str,
    members: &'a [T],
    mut convert: impl FnMut(&'a T) -> Result<U>,
) -> Result<Vec<U>> {
    let mut converted = Vec::with_capacity(members.len());
    for (number, member) in members.iter().enumerate() {
        converted.push(convert(member).map_err(|e| e.under(format_args!(".{key}[{number}]")))?);
    }
    Ok(converted)
}

pub(super) fn no_such(noun: &str, number: usize) -> Error {
    Error::invalid(format!("there is no {noun} {number}"))
}

pub(super) fn valid<T: Copy>(value: &Checked<T>, key: &str) -> Result<T> {
    match value {
        Valid(value) => Ok(*value),
        Checked::Invalid => Err(Error::invalid(format!("its \"{key}\" is none that glTF defines"))),
    }
}

/// A size that is too great for this machine is too great for any file on it.
pub(super) fn size(number: json::validation::USize64) -> usize {
    number.0.try_into().unwrap_or(usize::MAX)
}

/// The bytes of a data URI, or `None` for any other kind.
pub(super) fn data_in_uri(uri: &str) -> Result<Option<Vec<u8>>> {
    let Some(rest) = uri.strip_prefix("data:") else { return Ok(None) };
    let Some((kind, data)) = rest.split_once(',') else { return Ok(None) };
    if !kind.ends_with(";base64") {
        return Ok(Some(percent_decode_str(data).collect()));
    }
    if let Ok(bytes) = BASE64_STANDARD.decode(data) {
        return Ok(Some(bytes));
    }
    // Some programs break the lines, or leave the padding out.
    let bare = data.replace(|c: char| c == '=' || c.is_ascii_whitespace(), "");
    match BASE64_STANDARD_NO_PAD.decode(bare) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(cause) => Err(Error::invalid(format!("its base64 data is damaged: {cause}"))),
    }
}

/// The file of a buffer. Any bytes will do as coordinates, so it has to be the scene's own.
pub(super) fn buffer_file(source: &Source, uri: &str) -> Result<Source> {
    // Some programs write a name as it is, without escapes.
    for name in [percent_decode_str(uri).decode_utf8_lossy(), uri.into()] {
        if let Some(file) = source.own_file(&name)? {
            return Ok(file);
        }
    }
    let error = Error::invalid(format!("the file {} is missing", excerpt(uri)));
    Err(error.hint(Remedy::PutBeside))
}
