//! Buffer views compressed by meshoptimizer, as `gltfpack -c` and `-cc` write them.

use gltf::json::{self, Root};
use optimesh::{indexcodec, vertexcodec, vertexfilter};
use serde::Deserialize;

use super::extras;
use super::extras::MESHOPT;
use super::file::File;
use crate::text::excerpt;
use crate::{Error, Result};

/// Where a view's compressed bytes are, and what they unpack to.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Compression {
    buffer: usize,
    #[serde(default)]
    byte_offset: usize,
    byte_length: usize,
    byte_stride: usize,
    count: usize,
    mode: String,
    filter: Option<String>,
}

pub(super) fn is_used(root: &Root) -> bool {
    root.extensions_used.iter().any(|name| MESHOPT.contains(&name.as_str()))
}

/// Whether the buffer is only there for readers that cannot unpack. Its file need not exist.
pub(super) fn is_placeholder(buffer: &json::Buffer) -> bool {
    let Some(extensions) = &buffer.extensions else { return false };
    MESHOPT.iter().any(|&name| extensions.others.get(name).is_some_and(|e| e["fallback"] == true))
}

/// Points each compressed view at its unpacked bytes, so that nothing else need know of this.
pub(super) fn unpack_views(file: &mut File<'_>) -> Result<()> {
    for number in 0..file.root.buffer_views.len() {
        unpack_view(file, number).map_err(|e| e.under(format_args!(".bufferViews[{number}]")))?;
    }
    Ok(())
}

fn unpack_view(file: &mut File<'_>, number: usize) -> Result<()> {
    let view = &file.root.buffer_views[number];
    let byte_stride = view.byte_stride;
    let Some(extensions) = &view.extensions else { return Ok(()) };
    let Some((name, value)) = MESHOPT.iter().find_map(|&n| extensions.others.get_key_value(n))
    else {
        return Ok(());
    };
    let packed: Compression = extras::extension(name, value)?;
    file.reserve(packed.count.saturating_mul(packed.byte_stride))?;
    let stream = file.slice(packed.buffer, packed.byte_offset, packed.byte_length)?;
    let bytes = match packed.mode.as_str() {
        "ATTRIBUTES" => attributes(&packed, stream)?,
        "TRIANGLES" | "INDICES" => indexes(&packed, stream)?,
        other => return Err(unknown("mode", other)),
    };
    file.root.buffer_views[number] = json::buffer::View { byte_stride, ..file.keep(bytes) };
    Ok(())
}

fn attributes(packed: &Compression, stream: &[u8]) -> Result<Vec<u8>> {
    let stride = packed.byte_stride;
    if !(4..=256).contains(&stride) || !stride.is_multiple_of(4) {
        return Err(wrong_stride("a multiple of 4 up to 256", stride));
    }
    let mut bytes = vec![0; packed.count * stride];
    vertexcodec::decode_vertex_buffer(&mut bytes, packed.count, stride, stream)
        .map_err(|_| damaged())?;
    undo_filter(packed.filter.as_deref().unwrap_or("NONE"), stride, &mut bytes)?;
    Ok(bytes)
}

fn undo_filter(filter: &str, stride: usize, bytes: &mut [u8]) -> Result<()> {
    use vertexfilter::{
        decode_filter_color8, decode_filter_color16, decode_filter_exp, decode_filter_oct8,
        decode_filter_oct16, decode_filter_quat,
    };
    match (filter, stride) {
        ("NONE", _) => {}
        ("OCTAHEDRAL", 4) => apply(bytes, i8::from_le_bytes, decode_filter_oct8, i8::to_le_bytes),
        ("OCTAHEDRAL", 8) => {
            apply(bytes, i16::from_le_bytes, decode_filter_oct16, i16::to_le_bytes);
        }
        ("QUATERNION", 8) => apply(bytes, i16::from_le_bytes, decode_filter_quat, i16::to_le_bytes),
        ("EXPONENTIAL", _) => apply(bytes, u32::from_le_bytes, decode_filter_exp, u32::to_le_bytes),
        ("COLOR", 4) => decode_filter_color8(bytes),
        ("COLOR", 8) => apply(bytes, u16::from_le_bytes, decode_filter_color16, u16::to_le_bytes),
        ("OCTAHEDRAL" | "COLOR", _) => return Err(wrong_stride("4 or 8", stride)),
        ("QUATERNION", _) => return Err(wrong_stride("8", stride)),
        _ => return Err(unknown("filter", filter)),
    }
    Ok(())
}

/// Runs a filter that works on numbers over their little-endian bytes, a block at a time.
fn apply<T, const N: usize>(
    bytes: &mut [u8],
    read: fn([u8; N]) -> T,
    filter: fn(&mut [T]),
    write: fn(T) -> [u8; N],
) {
    // A multiple of the four numbers that a filter takes together.
    const BLOCK: usize = 4096;
    for block in bytes.as_chunks_mut().0.chunks_mut(BLOCK) {
        let mut numbers: Vec<T> = block.iter().map(|&stored| read(stored)).collect();
        filter(&mut numbers);
        for (stored, number) in block.iter_mut().zip(numbers) {
            *stored = write(number);
        }
    }
}

fn indexes(packed: &Compression, stream: &[u8]) -> Result<Vec<u8>> {
    let (count, stride) = (packed.count, packed.byte_stride);
    if stride != 2 && stride != 4 {
        return Err(wrong_stride("2 or 4", stride));
    }
    // Neither codec spends less than a byte on three indexes.
    if count / 3 > stream.len() {
        return Err(damaged());
    }
    let mut numbers = vec![0_u32; count];
    let decoded = if packed.mode == "INDICES" {
        indexcodec::decode_index_sequence(&mut numbers, stream)
    } else if count.is_multiple_of(3) {
        indexcodec::decode_index_buffer(&mut numbers, stream)
    } else {
        let message = format!("expected a multiple of 3 for triangles, found {count}");
        return Err(Error::invalid(message).field("count"));
    };
    decoded.map_err(|_| damaged())?;
    let mut bytes = Vec::with_capacity(count * stride);
    for number in numbers {
        bytes.extend_from_slice(&number.to_le_bytes()[..stride]);
    }
    Ok(bytes)
}

fn damaged() -> Error {
    Error::invalid("its meshopt data is damaged").hint("copy or export the file again")
}

fn wrong_stride(wanted: &str, stride: usize) -> Error {
    Error::invalid(format!("expected {wanted}, found {stride}")).field("byteStride")
}

fn unknown(key: &str, value: &str) -> Error {
    Error::unsupported(format!("the meshopt {key} {} is not known", excerpt(value)))
}
