//! VRML97. The parser makes a graph of standard nodes, with every prototype already filled in,
//! and a walk of that graph makes the scene.

mod library;
mod node;
mod parser;
mod prototype;
mod schema;
mod scopes;
mod to_scene;
mod values;

use self::library::Library;
use crate::files::Source;
use crate::scene::Scene;
use crate::{Result, Warnings};

pub(super) fn read(text: &str, source: &Source, warnings: &mut Warnings) -> Result<Scene> {
    let mut library = Library::default();
    let world = library.parse(text, source, 0)?;
    let scene = to_scene::build(&world.roots, source, &mut library)?;
    library.into_notes().report(warnings);
    Ok(scene)
}
