//! A glTF document with its buffers at hand.

use std::borrow::Cow;

use gltf::json::mesh::Semantic;
use gltf::json::root::Get;
use gltf::json::validation::Checked::{self, Valid};
use gltf::json::{self, Index, Root, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{container, uri};
use crate::files::Source;
use crate::text;
use crate::{Error, Place, Result};

pub(super) struct File<'a> {
    pub(super) root: Root,
    pub(super) source: &'a Source,
    buffers: Vec<Data<'a>>,
}

/// The bytes of a buffer or a picture.
pub(super) enum Data<'a> {
    Within(Cow<'a, [u8]>),
    Beside(Source),
}

impl Data<'_> {
    pub(super) fn bytes(&self) -> &[u8] {
        match self {
            Self::Within(bytes) => bytes,
            Self::Beside(source) => source.bytes(),
        }
    }
}

impl<'a> File<'a> {
    pub(super) fn open(source: &'a Source, allowed: &[std::path::PathBuf]) -> Result<Self> {
        let (json, mut chunk) = match source.bytes() {
            bytes if container::is_binary(bytes) => container::chunks(bytes)?,
            bytes => (bytes, None),
        };
        let root = parse(&text::decode(json)?.0)?;
        check_required_extensions(&root)?;
        let load = |buffer: &json::Buffer| match &buffer.uri {
            Some(uri) => resolve(source, uri, allowed).map_err(|error| error.under(".uri")),
            None => chunk
                .take()
                .map(|chunk| Data::Within(chunk.into()))
                .ok_or_else(|| Error::invalid("the buffer has no URI and no binary chunk")),
        };
        let buffers = each("buffers", &root.buffers, load)?;
        Ok(Self { root, source, buffers })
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
        let number = view.buffer.value();
        let buffer = self.buffers.get(number).ok_or_else(|| no_such("buffer", number))?.bytes();
        let start = view.byte_offset.map_or(0, size);
        let end = start.saturating_add(size(view.byte_length));
        buffer.get(start..end).ok_or_else(|| {
            let has = buffer.len();
            Error::invalid(format!("it ends at byte {end}, but buffer {number} has only {has}"))
                .field(format_args!("buffer view {index}"))
        })
    }

    /// The size of the file and its buffers. A file that several buffers name counts once.
    pub(super) fn stored_bytes(&self) -> usize {
        let beside = self.buffers.iter().filter_map(|buffer| match buffer {
            Data::Beside(source) => Some((source.path().file_name(), source.bytes().len())),
            Data::Within(_) => None,
        });
        self.source.bytes().len() + beside.collect::<FxHashMap<_, _>>().values().sum::<usize>()
    }

    /// Positions that several primitives share count once.
    pub(super) fn stored_points(&self) -> usize {
        let primitives = self.root.meshes.iter().flat_map(|mesh| &mesh.primitives);
        let lists = primitives.filter_map(|each| each.attributes.get(&Valid(Semantic::Positions)));
        let lists: FxHashSet<_> = lists.collect();
        lists.into_iter().map(|&list| self.count(list)).fold(0, usize::saturating_add)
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
    let converted = members.iter().enumerate().map(|(number, member)| {
        convert(member).map_err(|error| error.under(format_args!(".{key}[{number}]")))
    });
    converted.collect()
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

fn resolve(source: &Source, uri: &str, allowed: &[std::path::PathBuf]) -> Result<Data<'static>> {
    match uri::data(uri)? {
        Some(bytes) => Ok(Data::Within(bytes.into())),
        None => Ok(Data::Beside(uri::buffer_file(source, uri, allowed)?)),
    }
}

fn parse(text: &str) -> Result<Root> {
    let root = Root::from_str(text).or_else(|cause| parse_loosely(text, &cause))?;
    match root.asset.version.split('.').next() {
        Some("2") => Ok(root),
        _ => Err(container::wrong_version(&root.asset.version)),
    }
}

/// Tells glTF 1 from a fault, and mends the sound documents that the `gltf` crate refuses.
fn parse_loosely(text: &str, cause: &serde_json::Error) -> Result<Root> {
    let mut document: Value = serde_json::from_str(text).map_err(|cause| fault(&cause))?;
    let version = &document["asset"]["version"];
    if version.to_string().trim_matches('"').starts_with(['0', '1'])
        || document["meshes"].is_object()
    {
        return Err(container::wrong_version("1"));
    }
    if !["missing field `nodes`", "missing field `node`"]
        .iter()
        .any(|m| cause.to_string().starts_with(m))
    {
        return Err(fault(cause));
    }
    for scene in members(&mut document, "scenes").filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    // A channel with no node is for an extension.
    for animation in members(&mut document, "animations") {
        if let Some(Value::Array(channels)) = animation.get_mut("channels") {
            channels.retain(|channel| !channel["target"]["node"].is_null());
        }
    }
    Root::from_str(&document.to_string()).map_err(|cause| Error::invalid(without_place(&cause)))
}

fn members<'a>(object: &'a mut Value, key: &str) -> impl Iterator<Item = &'a mut Value> + use<'a> {
    object.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten()
}

fn fault(cause: &serde_json::Error) -> Error {
    let place = Place::Text { line: cause.line(), column: cause.column().max(1) };
    Error::invalid(without_place(cause)).at(place)
}

fn without_place(cause: &serde_json::Error) -> String {
    let message = cause.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |(before, _)| before).to_owned()
}

/// A required extension that changes only how surfaces look does not stop the reading.
fn check_required_extensions(root: &Root) -> Result<()> {
    const HARMLESS: [&str; 6] =
        ["_materials_", "_texture_", "_lights_", "_technique", "_quantization", "_visibility"];
    let is_harmless = |name: &&String| HARMLESS.iter().any(|part| name.contains(part));
    let Some(name) = root.extensions_required.iter().find(|name| !is_harmless(name)) else {
        return Ok(());
    };
    let what = if name.contains("draco") { "Draco compression" } else { "an extension" };
    Err(Error::unsupported(format!("it needs {what} ({name}), which is not read"))
        .under(".extensionsRequired")
        .hint("export it again without that"))
}
