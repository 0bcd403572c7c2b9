//! Anim8or's row of the table.

use super::document::Document;
use super::project::{Image, Project, TOP_LEVEL};
use super::syntax::{FilePath, comment_end};
use super::{blemishes, from_scene, outline, resize, to_scene, vocabulary};
use crate::files::{Output, Source};
use crate::formats::codec::{Codec, Lossless, Probe};
use crate::formats::{Options, Summary};
use crate::prepare::Features;
use crate::record::Outline;
use crate::scene::Scene;
use crate::{Result, Warnings};

pub(crate) struct An8;

fn project(source: &Source, warnings: &mut Warnings) -> Result<Project> {
    let document = Document::parse(source.bytes())?;
    let project = blemishes::read_past(&document, warnings, Project::read)?;
    vocabulary::warn_of_odd_names(document.root(), warnings);
    Ok(project)
}

/// The body of the chunk called `name`, if `text` starts with one.
fn opening_chunk<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    let (word, rest) = text.split_at_checked(name.len())?;
    if !word.eq_ignore_ascii_case(name) {
        return None;
    }
    significant(rest).strip_prefix('{').map(significant)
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
        for name in TOP_LEVEL {
            if let Some(body) = opening_chunk(opening, name) {
                let is_named = body.starts_with('"') || body.starts_with("name");
                return is_named || matches!(name, "header" | "environment");
            }
        }
        false
    }

    fn holds(&self) -> Features {
        Features::COLOURS
            | Features::FINISHES
            | Features::TEXTURES
            | Features::GLOW_PICTURES
            | Features::BUMP_PICTURES
            | Features::PICTURE_ALPHA
            | Features::UNLIT
            | Features::UVS
            | Features::NORMALS
            | Features::LINES
            | Features::LOOSE_POINTS
            | Features::SPHERES
            | Features::CURVES
            | Features::LIGHTS
            | Features::SHADOW_FLAGS
            | Features::CAMERAS
            | Features::CLIP_PLANES
            | Features::HIDDEN
            | Features::HIERARCHY
            | Features::SKINS
            | Features::MORPHS
            | Features::ANIMATIONS
            | Features::BACKGROUND
            | Features::FOG
            | Features::FOG_START
    }

    /// Each is a material, and Anim8or lists them all beside its views.
    fn baked_colours(&self) -> Option<usize> {
        Some(256)
    }

    fn read(&self, source: &Source, options: &Options, warnings: &mut Warnings) -> Result<Scene> {
        let project = project(source, warnings)?;
        to_scene::convert(&project, source, options.object.as_deref(), warnings)
    }

    fn write(
        &self,
        scene: &Scene,
        _: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        from_scene::write(scene, output, warnings)
    }

    fn summarise(
        &self,
        source: &Source,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Summary> {
        let project = project(source, warnings)?;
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
        options: &Options,
        output: &mut Output,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let mut document = Document::parse(source.bytes())?;
        Project::check_top_level(&document)?;
        if let Some(resize) = options.resize {
            // The blemishes stay in the text, so there is nothing to say about them.
            let project = blemishes::read_past(&document, &mut Warnings::new(), Project::read)?;
            document = resize::resized(&document, &project, resize, warnings)?;
        }
        output.set_main(document.to_bytes()?);
        Ok(())
    }

    fn picture_names(&self, source: &Source) -> Result<Vec<String>> {
        Ok(picture_files(&Document::parse(source.bytes())?))
    }

    fn resizes(&self) -> bool {
        true
    }

    fn rebuilds_exactly(&self, source: &Source) -> bool {
        Document::parse(source.bytes()).is_ok_and(|document| document.rebuilds(source.bytes()))
    }

    fn check(&self, source: &Source, warnings: &mut Warnings) -> Result<()> {
        let document = Document::parse(source.bytes())?;
        let project = blemishes::read_past(&document, warnings, Project::read_without_shapes)?;
        vocabulary::warn_of_odd_names(document.root(), warnings);
        project.warn_of_missing_names(warnings);
        Ok(())
    }

    fn outline(&self, source: &Source, outline: &mut Outline<'_>) -> Result<()> {
        outline.file(source, None);
        outline::describe(Document::parse(source.bytes())?.root(), outline);
        Ok(())
    }
}

/// The files of the textures, with every side of a cube map, and of the images and backgrounds.
fn picture_files(document: &Document<'_>) -> Vec<String> {
    let mut names = Vec::new();
    for texture in document.root().children_called("texture") {
        for file in texture.children_called("file") {
            // One that is damaged names nothing, and must not cost the others.
            if let Ok(FilePath(path)) = file.read() {
                names.push(path);
            }
        }
    }
    let mut waiting = vec![document.root()];
    while let Some(chunk) = waiting.pop() {
        for image in chunk.children_called("image") {
            // The film's size is an `image` too, and has no file.
            if let Ok(Image { file, .. }) = image.read() {
                names.push(file);
            }
        }
        waiting.extend(chunk.children());
    }
    names.retain(|name| !name.is_empty());
    names
}
