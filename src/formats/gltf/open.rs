//! Opening a file: its JSON is parsed, its buffers are found, and what is compressed is unpacked.

use std::borrow::Cow;

use gltf::json::{Root, Value};

use super::extras::{DRACO, INSTANCING, MESHOPT};
use super::file::{self, Data, File, each};
use super::{container, draco, meshopt};
use crate::files::Source;
use crate::record::json_text;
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
    match file::data_in_uri(uri)? {
        Some(bytes) => Ok(Data::Within(bytes.into())),
        None => Ok(Data::Beside(file::buffer_file(source, uri)?)),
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
    let mut document: Value = json_text::parse(text)?;
    let version = document["asset"]["version"].to_string();
    if version.trim_matches('"').starts_with(['0', '1']) || document["meshes"].is_object() {
        return Err(container::wrong_version("1"));
    }
    // In a text, a list that is too long is reported only as "trailing characters".
    if mend(&mut document) || cause.is_syntax() {
        return json_text::from_value(&document);
    }
    // This fails again, and says where.
    json_text::parse(text)
}

/// Returns whether there was anything to mend.
fn mend(document: &mut Value) -> bool {
    let mut is_mended = false;
    for scene in members(document, "scenes") {
        if lacks(scene, "nodes") {
            scene["nodes"] = Value::Array(Vec::new());
            is_mended = true;
        }
    }
    // A channel with no node is for an extension.
    for animation in members(document, "animations") {
        if let Some(Value::Array(channels)) = animation.get_mut("channels") {
            let before = channels.len();
            channels.retain(|channel| !lacks(&channel["target"], "node"));
            is_mended |= channels.len() < before;
        }
    }
    is_mended
}

fn lacks(object: &Value, key: &str) -> bool {
    object.is_object() && object.get(key).is_none()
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
