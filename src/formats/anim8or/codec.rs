//! Anim8or's row of the table.

use super::project::{Project, TOP_LEVEL};
use super::syntax::comment_end;
use super::{Document, from_scene, outline, to_scene};
use crate::files::{Output, Source};
use crate::formats::codec::{Codec, Lossless, Probe};
use crate::formats::{Options, Summary};
use crate::prepare::Features;
use crate::record::Outline;
use crate::scene::Scene;
use crate::{Result, Warnings};

pub(crate) struct An8;

fn project(source: &Source) -> Result<Project> {
    Project::read(&Document::parse(source.bytes())?)
}

/// `text` from its first token on.
fn significant(text: &str) -> &str {
    let mut text = text.trim_start();
    while text.starts_with("/*") || text.starts_with("//") {
        text = text[comment_end(text.as_bytes(), 0).unwrap_or(text.len())..].trim_start();
    }
    text
}

impl Codec for An8 {
    /// POV-Ray shares some chunk names, but never follows them with a string.
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        let opening = significant(&probe.opening);
        TOP_LEVEL.into_iter().any(|name| {
            let body = opening.strip_prefix(name).and_then(|at| significant(at).strip_prefix('{'));
            body.map(significant).is_some_and(|body| {
                ["header", "environment"].contains(&name)
                    || body.starts_with('"')
                    || body.starts_with("name")
            })
        })
    }

    fn holds(&self) -> Features {
        Features::all()
            - (Features::VERTEX_COLOURS | Features::PATCHES | Features::SPHERES)
            - (Features::SKINS | Features::ANIMATIONS)
    }

    fn read(&self, source: &Source, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
        to_scene::convert(&project(source)?, source, options.object.as_deref(), warnings)
    }

    fn write(
        &self,
        scene: &Scene,
        _: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        from_scene::write(scene, output, warnings);
        Ok(())
    }

    fn summarise(
        &self,
        source: &Source,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Summary> {
        let project = project(source)?;
        let scene = to_scene::convert(&project, source, options.object.as_deref(), warnings)?;
        scene.check()?;
        let mut summary = Summary { objects: to_scene::names(&project), ..Summary::of(&scene) };
        let meshes = project.meshes();
        summary.points = meshes.iter().map(|mesh| mesh.points.len()).sum();
        summary.faces = meshes.iter().map(|mesh| mesh.faces.len()).sum();
        if let Some(version) = &project.header.version {
            summary.detail("version", version);
        }
        let mut list = |label, names: Vec<&str>| {
            if !names.is_empty() {
                summary.detail(label, names.join(", "));
            }
        };
        list("figures", project.figures.iter().map(|figure| &*figure.name).collect());
        list("sequences", project.sequences.iter().map(|sequence| &*sequence.name).collect());
        list("scenes", project.scenes.iter().map(|scene| &*scene.name).collect());
        Ok(summary)
    }

    fn selects_objects(&self) -> bool {
        true
    }

    fn lossless(&self) -> Option<&dyn Lossless> {
        Some(self)
    }
}

impl Lossless for An8 {
    fn rebuild(
        &self,
        source: &Source,
        _: &Options,
        output: &mut Output,
        _: &mut Warnings,
    ) -> Result<()> {
        let document = Document::parse(source.bytes())?;
        Project::check_top_level(&document)?;
        output.set_main(document.to_bytes()?);
        Ok(())
    }

    fn rebuilds_exactly(&self, source: &Source) -> bool {
        Document::parse(source.bytes()).is_ok_and(|document| document.rebuilds(source.bytes()))
    }

    fn check(&self, source: &Source, warnings: &mut Warnings) -> Result<()> {
        Project::check(&Document::parse(source.bytes())?, warnings)
    }

    fn outline(&self, source: &Source, outline: &mut Outline<'_>) -> Result<()> {
        outline.file(source, None);
        outline::describe(Document::parse(source.bytes())?.root(), outline);
        Ok(())
    }
}
