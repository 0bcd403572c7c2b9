//! A document that is being written.

use std::marker::PhantomData;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use gltf::json::{self, Index, Root};
use serde::Serialize;

use crate::files::{Bytes, Spool};
use crate::formats::gltf::container;
use crate::{Error, Result};

/// The JSON, and the bytes of its one buffer.
#[derive(Default)]
pub(in crate::formats::gltf) struct Document {
    /// All but the lists below, which grow with the number of objects.
    pub(super) root: Root,
    pub(super) nodes: List<json::Node>,
    pub(super) meshes: List<json::Mesh>,
    pub(super) accessors: List<json::Accessor>,
    pub(super) views: List<json::buffer::View>,
    pub(super) buffer: Vec<u8>,
}

#[derive(Clone, Copy)]
enum Spacing {
    Indented,
    Compact,
}

/// A JSON array whose members become text as they are added, one to a line. As text they take a
/// fifth of the memory that the `gltf` crate's structures do.
pub(super) struct List<T> {
    lines: Vec<u8>,
    count: usize,
    members: PhantomData<T>,
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self { lines: Vec::new(), count: 0, members: PhantomData }
    }
}

impl<T: Serialize> List<T> {
    pub(super) fn push(&mut self, member: &T) -> Index<T> {
        if self.count > 0 {
            self.lines.push(b'\n');
        }
        serde_json::to_writer(&mut self.lines, member)
            .expect("memory takes any bytes, and glTF's keys are all strings");
        self.count += 1;
        index(self.count - 1)
    }

    /// Adds `,"key":[...]` to an open object. glTF allows no empty array.
    fn append_to(self, object: &mut Vec<u8>, key: &str, spacing: Spacing) {
        if self.count == 0 {
            return;
        }
        let (outer, inner) = match spacing {
            Spacing::Indented => ("\n  ", "\n    "),
            Spacing::Compact => ("", ""),
        };
        object.extend_from_slice(format!(",{outer}\"{key}\":[").as_bytes());
        for (number, member) in self.lines.split(|&byte| byte == b'\n').enumerate() {
            if number > 0 {
                object.push(b',');
            }
            object.extend_from_slice(inner.as_bytes());
            object.extend_from_slice(member);
        }
        object.extend_from_slice(outer.as_bytes());
        object.push(b']');
    }
}

impl Document {
    pub(super) fn use_extension(&mut self, name: &str) {
        if !self.root.extensions_used.iter().any(|used| used == name) {
            self.root.extensions_used.push(name.to_owned());
        }
    }

    /// One `.gltf` file that needs no other: the buffer is a data URI.
    pub(in crate::formats::gltf) fn into_text(mut self) -> Result<Vec<u8>> {
        let buffer = std::mem::take(&mut self.buffer);
        let mut uri = "data:application/octet-stream;base64,".to_owned();
        BASE64_STANDARD.encode_string(&buffer, &mut uri);
        self.describe_buffer(buffer.len(), Some(uri));
        self.into_json(Spacing::Indented)
    }

    /// A GLB file.
    pub(in crate::formats::gltf) fn into_binary(mut self, out: Spool) -> Result<Bytes> {
        let buffer = std::mem::take(&mut self.buffer);
        self.describe_buffer(buffer.len(), None);
        container::to_binary(self.into_json(Spacing::Compact)?, buffer, out)
    }

    fn describe_buffer(&mut self, length: usize, uri: Option<String>) {
        if length > 0 {
            let byte_length = length.into();
            let buffer =
                json::Buffer { byte_length, name: None, uri, extensions: None, extras: None };
            self.root.push(buffer);
        }
    }

    fn into_json(self, spacing: Spacing) -> Result<Vec<u8>> {
        let (text, ending) = match spacing {
            Spacing::Indented => (self.root.to_vec_pretty(), "\n}\n"),
            Spacing::Compact => (self.root.to_vec(), "}"),
        };
        let mut text = text.map_err(|cause| {
            Error::invalid(format!("the glTF document cannot be written: {cause}"))
        })?;
        // The root object is opened again to take the long lists.
        text.pop();
        text.truncate(text.trim_ascii_end().len());
        self.nodes.append_to(&mut text, "nodes", spacing);
        self.meshes.append_to(&mut text, "meshes", spacing);
        self.accessors.append_to(&mut text, "accessors", spacing);
        self.views.append_to(&mut text, "bufferViews", spacing);
        text.extend_from_slice(ending.as_bytes());
        Ok(text)
    }
}

pub(super) fn index<T>(number: usize) -> Index<T> {
    Index::new(number as u32)
}

/// An empty name is left out.
pub(super) fn name(name: &str) -> Option<String> {
    if name.is_empty() { None } else { Some(name.to_owned()) }
}
