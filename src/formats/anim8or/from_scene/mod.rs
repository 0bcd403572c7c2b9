//! From the scene to a project of version 1.00.
//!
//! Each tree of nodes becomes an object. A scene shows the objects together, with the cameras and
//! the lights.

mod materials;
mod mesh;
mod objects;
mod printer;
mod stage;

use self::materials::Names;
use self::objects::Objects;
use self::printer::Printer;
use crate::Warnings;
use crate::files::Output;
use crate::scene::Scene;

pub(super) fn write(scene: &Scene, output: &mut Output, warnings: &mut Warnings) {
    let mut out = Printer::default();
    out.chunk("header", |out| {
        out.leaf("version", "1.00");
        out.leaf("build", "2017.5.29");
    });
    let aspect = stage::write_environment(scene, &mut out);
    let materials = Names::write(scene, &mut out, output, warnings);
    let objects = Objects::new(scene, &materials).write(&output.stem(), &mut out, warnings);
    stage::write(scene, &objects, aspect, &mut out, warnings);
    output.set_main(out.finish());
}
