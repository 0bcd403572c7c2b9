//! From the scene to a project of version 1.00.
//!
//! The work is planned before anything is printed. `skeleton` finds the nodes that become the
//! bones of figures, `parts` divides the geometry into objects, and `recorder` samples each
//! animation at every frame. The other files print what was planned, in the order of the file.

mod clips;
mod figures;
mod materials;
mod mesh;
mod objects;
mod parts;
mod printer;
mod recorder;
mod scenes;
mod skeleton;
mod skin;
mod tree;
mod weld;

use self::materials::MaterialNames;
use self::parts::Parts;
use self::printer::Printer;
use self::scenes::SceneWriter;
use self::skeleton::Skeletons;
use self::tree::Tree;
use crate::files::Output;
use crate::scene::Scene;
use crate::{Result, Warnings};

pub(super) fn write(scene: &Scene, output: &mut Output, warnings: &mut Warnings) -> Result<()> {
    let scene = &*weld::welded(scene);
    objects::check_copies(scene)?;
    let tree = Tree::new(scene);
    let skeletons = Skeletons::find(&tree, warnings);
    let parts = Parts::divide(&tree, &skeletons, &output.stem(), warnings);
    let recording = recorder::record(&tree, &skeletons, &parts, warnings);
    let scenes = SceneWriter::new(&tree, &skeletons, &parts);

    let mut out = Printer::default();
    out.chunk("header", |out| {
        out.leaf("version", "1.00");
        out.leaf("build", "2017.5.29");
    });
    scenes.write_environment(&recording, &mut out);
    let materials = MaterialNames::write(scene, &mut out, output, warnings);
    objects::write(&tree, &parts, &materials, &mut out, warnings);
    figures::write(scene, &skeletons, &parts, &mut out);
    figures::write_sequences(&skeletons, &recording, &mut out);
    scenes.write_scenes(&recording, &mut out, warnings);
    output.set_main(out.finish());
    Ok(())
}
