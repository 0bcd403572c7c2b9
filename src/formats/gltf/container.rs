//! The two containers of a glTF document: JSON text, and GLB's chunks.

use std::mem::offset_of;

use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use crate::files::{Bytes, Spool};
use crate::{Error, Result};

const MAGIC: [u8; 4] = *b"glTF";
const VERSION: u32 = 2;
const JSON_CHUNK: [u8; 4] = *b"JSON";
const BINARY_CHUNK: [u8; 4] = *b"BIN\0";

#[derive(FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
struct Header {
    magic: [u8; 4],
    version: U32,
    /// Of the whole file.
    length: U32,
}

#[derive(FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
struct ChunkHeader {
    /// Of the data that follows.
    length: U32,
    kind: [u8; 4],
}

const _: () = assert!(size_of::<Header>() == 12 && size_of::<ChunkHeader>() == 8);

pub(super) fn is_binary(bytes: &[u8]) -> bool {
    let Ok((header, _)) = Header::ref_from_prefix(bytes) else { return false };
    // A text that happens to start with the same word has no small number after it.
    header.magic == MAGIC && header.version.get() < 256
}

pub(super) fn opens_like_text(opening: &str) -> bool {
    let has = |key: &str| opening.contains(key);
    let signs = ["\"bufferView\"", "\"primitives\"", "\"data:application/"];
    opening.trim_start().starts_with('{')
        && !has("\"sceneferry\":")
        && (has("\"asset\"") && has("\"version\"") || signs.into_iter().any(has))
}

/// The JSON chunk of a GLB file, and its binary chunk if it has one.
pub(super) fn chunks(bytes: &[u8]) -> Result<(&[u8], Option<&[u8]>)> {
    let (header, _) = Header::ref_from_prefix(bytes).map_err(|_| cut_short(bytes, "header", 12))?;
    if header.version.get() != VERSION {
        return Err(
            wrong_version(&header.version.to_string()).at_offset(offset_of!(Header, version))
        );
    }
    let length = header.length.get() as usize;
    let file = bytes.get(..length).ok_or_else(|| cut_short(bytes, "header", length))?;
    let (mut json, mut binary) = (None, None);
    let mut offset = size_of::<Header>();
    while let Ok((chunk, _)) = ChunkHeader::ref_from_prefix(file.get(offset..).unwrap_or_default())
    {
        let start = offset + size_of::<ChunkHeader>();
        let end = start.saturating_add(chunk.length.get() as usize);
        let data = bytes
            .get(start..end)
            .ok_or_else(|| cut_short(bytes, "chunk", end).at_offset(offset))?;
        match chunk.kind {
            JSON_CHUNK => json = json.or(Some(data)),
            BINARY_CHUNK => binary = binary.or(Some(data)),
            _ => {}
        }
        offset = end;
    }
    let missing = || Error::invalid("expected a JSON chunk").at_offset(size_of::<Header>());
    Ok((json.ok_or_else(missing)?, binary))
}

fn cut_short(bytes: &[u8], field: &str, needed: usize) -> Error {
    Error::invalid(format!("it needs a file of {needed} bytes, but there are {}", bytes.len()))
        .field(field)
        .hint("the file is cut short: copy it again")
}

pub(super) fn wrong_version(version: &str) -> Error {
    Error::unsupported(format!("this is glTF {version}, and only glTF 2 is read"))
        .hint("convert it to glTF 2 first, for instance with `assimp export`")
}

/// `buffer` is a multiple of four bytes long.
pub(super) fn to_binary(mut json: Vec<u8>, buffer: Vec<u8>, mut out: Spool) -> Result<Bytes> {
    json.resize(json.len().next_multiple_of(4), b' ');
    let json_header = ChunkHeader { length: length(json.len())?, kind: JSON_CHUNK };
    let binary_header = ChunkHeader { length: length(buffer.len())?, kind: BINARY_CHUNK };
    let binary_header = if buffer.is_empty() { &[] } else { binary_header.as_bytes() };
    let front = size_of::<Header>() + size_of::<ChunkHeader>() + json.len() + binary_header.len();
    let total = front + buffer.len();
    let header = Header { magic: MAGIC, version: VERSION.into(), length: length(total)? };

    for part in [header.as_bytes(), json_header.as_bytes(), &json, binary_header] {
        out.push(part);
    }
    out.finish_with(buffer)
}

fn length(bytes: usize) -> Result<U32> {
    let Ok(length) = u32::try_from(bytes) else {
        let error = Error::unsupported("a GLB file cannot pass 4 GiB");
        return Err(error.hint("write a .gltf file instead"));
    };
    Ok(length.into())
}
