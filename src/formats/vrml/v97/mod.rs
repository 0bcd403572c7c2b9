//! VRML97. The parser makes a graph of standard nodes, with every prototype already filled in,
//! and a walk of that graph makes the scene.

mod library;
mod node;
mod notes;
mod parser;
mod prototype;
mod schema;
mod scopes;
mod to_scene;
mod values;

use std::path::PathBuf;

use self::library::Library;
use crate::files::Source;
use crate::scene::Scene;
use crate::{Result, Warnings};

/// `allowed` are the folders besides its own from which the world may include others.
pub(super) fn read(
    text: &str,
    source: &Source,
    allowed: &[PathBuf],
    warnings: &mut Warnings,
) -> Result<Scene> {
    let mut library = Library::new(source, allowed);
    let world = library.parse(text, source, 0)?;
    let scene = to_scene::build(&world.roots, source, &mut library)?;
    library.into_notes().report(warnings);
    Ok(scene)
}
