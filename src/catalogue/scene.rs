//! One scene: what makes it the one it is, and its GLB, picture and facts.

use std::path::Path;

use super::index::{Facts, File, Place, date_of, text_of};
use crate::files::{FileName, Ledger, Source, sha256};
use crate::formats::{Summary, encode};
use crate::inspect::{Verdict, verify};
use crate::render::{self, Settings, View};
use crate::scene::Scene;
use crate::{Error, Format, Input, Options, Result, Warning, WarningKind, Warnings};

pub(super) const PICTURE_WIDTH: u32 = 480;
pub(super) const PICTURE_HEIGHT: u32 = 360;
const FOLDER: &str = "scenes";
const LONGEST_STEM: usize = 40;

/// A scene as it was found in one place.
pub(super) struct Sighting {
    pub(super) id: String,
    pub(super) place: Place,
}

impl Sighting {
    /// `source` must have opened all of the scene's files.
    pub(super) fn of(source: &Source, format: Format) -> Self {
        let mut opened = source.opened();
        opened.sort_by_cached_key(|file| {
            let name = FileName::fold(file.path().file_name().unwrap_or_default());
            (file.path() != source.path(), name)
        });
        let (mut content, mut files, mut newest) = (format.name().to_owned(), Vec::new(), None);
        for part in &opened {
            let file = File::of(part);
            content += &file.sha256;
            // A scene can name any file on the host, and a catalogue may be published.
            if part.is_own_picture() {
                files.push(file);
                newest = newest.max(part.modified());
            }
        }
        let modified = if source.is_folder() { newest } else { source.modified() };
        let lacks = source.missing().iter().map(|path| text_of(path)).collect();
        let place = Place {
            path: text_of(source.path()),
            date: modified.and_then(date_of),
            files,
            lacks: Some(lacks),
        };
        Self { id: sha256(content.as_bytes()), place }
    }

    /// Without reading the scene, if it has the companions that it had `before`.
    pub(super) fn retraced(input: &Input, before: &Place) -> Option<Self> {
        let files: Vec<_> = before.files.iter().map(|file| Path::new(&file.path)).collect();
        let lacks: Vec<_> = before.lacks.as_ref()?.iter().map(Path::new).collect();
        Some(Self::of(&input.source.retraced(&files, &lacks)?, input.format()))
    }
}

/// A scene that has been read.
pub(super) struct Reading {
    input: Input,
    scene: Scene,
    warnings: Warnings,
}

impl Reading {
    pub(super) fn of(input: &Input) -> Result<Self> {
        let mut warnings = Warnings::new();
        let scene = input.scene_to_inspect(&mut warnings)?;
        Ok(Self { input: input.clone(), scene, warnings })
    }

    pub(super) fn sighting(&self) -> Sighting {
        let mut sighting = Sighting::of(&self.input.source, self.input.format());
        // A lost companion may turn up under more names than were tried.
        let is_missing = |warning: &Warning| {
            matches!(warning.kind(), WarningKind::MissingPicture | WarningKind::MissingFile)
        };
        if self.warnings.iter().any(is_missing) {
            sighting.place.lacks = None;
        }
        sighting
    }

    /// Writes the GLB and the picture. Only a failure to write is an error; any other is a warning.
    pub(super) fn write(self, id: &str, ledger: &Ledger) -> Result<Facts> {
        let Self { input, scene, mut warnings } = self;
        let name: String = input.source.stem().chars().take(LONGEST_STEM).collect();
        let stem = format!("{name}-{}", &id[..8]);
        let save = |extension, bytes: &[u8]| {
            let sha256 = sha256(bytes);
            let path = ledger.add([FOLDER, &stem, extension], bytes, &sha256)?;
            Ok::<_, Error>(Some(File { path, size: bytes.len(), sha256 }))
        };
        let options = Options::default();

        let mut glb = None;
        match encode(&scene, Format::Glb, "scene.glb", &options, &mut warnings) {
            Ok(output) => glb = save("glb", &output.into_main())?,
            Err(why) => warn(&mut warnings, "it has no GLB", &why),
        }
        let mut picture = None;
        // A scene's own camera often shows only a part of it, or a speck.
        let settings = Settings {
            width: PICTURE_WIDTH,
            height: PICTURE_HEIGHT,
            view: View::CORNER,
            wireframe: false,
        };
        match render::png(&scene, &settings, &mut warnings) {
            Ok(png) => picture = save("png", &png)?,
            Err(why) => warn(&mut warnings, "it has no picture", &why),
        }

        // The rest reads the files again, so the scene makes room first.
        let mut summary = Summary::of(&scene);
        drop(scene);
        match input.summary(&options, &mut Warnings::new()) {
            Ok(as_stored) => summary = as_stored,
            Err(why) => warn(&mut warnings, "its counts are those of the GLB", &why),
        }
        let mut byte_exact = false;
        if input.format() == Format::Json || input.format().codec().lossless().is_some() {
            match verify(&input, &mut warnings) {
                Ok(verdict) => byte_exact = verdict == Verdict::ByteExact,
                Err(why) => warn(&mut warnings, "it fails its check", &why),
            }
        }
        let own_files = input.source.opened().into_iter().filter(Source::is_own_picture);
        Ok(Facts {
            format: input.format().name().to_owned(),
            size: own_files.map(|file| file.bytes().len()).sum(),
            points: summary.points,
            faces: summary.faces,
            details: summary
                .details
                .into_iter()
                .map(|(label, value)| (label, value.into()))
                .collect(),
            byte_exact,
            warnings: warnings.iter().map(|warning| warning.problem().to_owned()).collect(),
            glb,
            picture,
        })
    }
}

fn warn(warnings: &mut Warnings, what: &str, why: &Error) {
    warnings.add(Warning::because(WarningKind::Files, what, why));
}
