//! Opening a file: its JSON is parsed, its buffers are found, and what is compressed is unpacked.

use std::borrow::Cow;

use gltf::json::{Root, Value};

use super::extras::{DRACO, INSTANCING, MESHOPT};
use super::file::{Data, File, each};
use super::{container, draco, meshopt, syntax, uri};
use crate::files::Source;
use crate::{Error, Result, text};

/// Buffers may come from the file's own folder and from the `allowed` ones.
pub(super) fn open(source: &Source) -> Result<File<'_>> {
    let (json, mut chunk) = match source.bytes() {
        bytes if container::is_binary(bytes) => container::chunks(bytes)?,
        bytes => (bytes, None),
    };
    let root = parse(&text::decode(json)?.0)?;
    check_required_extensions(&root)?;
    let uses_meshopt = meshopt::is_used(&root);
    let buffers = each("buffers", &root.buffers, |buffer| {
        if meshopt::is_placeholder(buffer) {
            return Ok(Data::Within(Cow::Borrowed(&[])));
        }
        if let Some(uri) = &buffer.uri {
            return load(source, uri).map_err(|error| error.under(".uri"));
        }
        match chunk.take() {
            Some(chunk) => Ok(Data::Within(chunk.into())),
            // A placeholder need not be marked as one.
            None if uses_meshopt => Ok(Data::Within(Cow::Borrowed(&[]))),
            None => Err(Error::invalid("the buffer has no URI and no binary chunk")),
        }
    })?;
    let mut file = File::new(root, source, buffers);
    meshopt::unpack_views(&mut file)?;
    draco::unpack_primitives(&mut file)?;
    Ok(file)
}

fn load(source: &Source, uri: &str) -> Result<Data<'static>> {
    match uri::data(uri)? {
        Some(bytes) => Ok(Data::Within(bytes.into())),
        None => Ok(Data::Beside(uri::buffer_file(source, uri)?)),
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
    let mut document: Value =
        serde_json::from_str(text).map_err(|cause| syntax::placed_fault(text, &cause))?;
    let version = document["asset"]["version"].to_string();
    if version.trim_matches('"').starts_with(['0', '1']) || document["meshes"].is_object() {
        return Err(container::wrong_version("1"));
    }
    if !matches!(syntax::missing_key(cause).as_deref(), Some("nodes" | "node")) {
        return Err(syntax::placed_fault(text, cause));
    }
    for scene in members(&mut document, "scenes") {
        if let Value::Object(scene) = scene {
            scene.entry("nodes").or_insert(Value::Array(Vec::new()));
        }
    }
    // A channel with no node is for an extension.
    for animation in members(&mut document, "animations") {
        if let Some(Value::Array(channels)) = animation.get_mut("channels") {
            channels.retain(|channel| !channel["target"]["node"].is_null());
        }
    }
    let mended = document.to_string();
    Root::from_str(&mended).map_err(|cause| syntax::fault_by_path(&mended, &cause))
}

fn members<'a>(object: &'a mut Value, key: &str) -> &'a mut [Value] {
    match object.get_mut(key) {
        Some(Value::Array(members)) => members,
        _ => &mut [],
    }
}

/// A required extension that changes only how surfaces look does not stop the reading.
fn check_required_extensions(root: &Root) -> Result<()> {
    const HARMLESS: [&str; 6] =
        ["_materials_", "_texture_", "_lights_", "_technique", "_quantization", "_visibility"];
    for name in &root.extensions_required {
        let is_read = [DRACO, INSTANCING].contains(&&**name) || MESHOPT.contains(&&**name);
        if !is_read && !HARMLESS.iter().any(|part| name.contains(part)) {
            return Err(Error::unsupported(format!("it needs {name}, which is not read"))
                .under(".extensionsRequired")
                .hint("export it again without that extension"));
        }
    }
    Ok(())
}
