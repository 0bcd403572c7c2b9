//! Reading VRML 1.0, in which a property acts on everything that follows it.

mod parser;
mod schema;
mod to_scene;
mod tree;
mod values;

use self::schema::Kind;
use crate::files::Source;
use crate::scene::Scene;
use crate::{Error, Result, Warnings, text};

pub(super) fn read(
    text: &str,
    has_header: bool,
    source: &Source,
    warnings: &mut Warnings,
) -> Result<Scene> {
    let tree = parser::parse(text, warnings)?;
    if !has_header && tree.nodes.iter().all(|node| node.kind == Kind::Unknown) {
        let message = "expected \"#VRML V1.0 ascii\" or \"#VRML V2.0 utf8\", and then nodes";
        return Err(Error::invalid(message).at(text::place(text, 0)));
    }
    to_scene::read(&tree, source, warnings)
}
