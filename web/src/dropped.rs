//! Finding the scenes among the files that the user gave, or else in a machine's memory.

use std::collections::BTreeSet;
use std::path::Path;

use js_sys::Uint8Array;
use sceneferry::inspect::{self, Survey};
use sceneferry::memory::{Candidate, Jar, Memory};
use sceneferry::{Error, ErrorKind, Input, Remedy, Result, WarningKind, Warnings};
use serde::Serialize;
use tsify::Tsify;

use crate::message::Message;

/// Any file may be a dump, and searching one is slow. Among more files than this, none is tried.
const MOST_TRIED_AS_MEMORY: usize = 16;

/// The files stay in JavaScript's memory until they are needed.
pub struct Dropped {
    pub paths: Vec<String>,
    pub files: Vec<Uint8Array>,
}

#[derive(Debug)]
pub enum Found {
    File(Input),
    InMemory(Candidate),
}

impl Found {
    pub fn input(&self, warnings: &mut Warnings) -> Result<Input> {
        match self {
            Self::File(input) => Ok(input.clone()),
            Self::InMemory(candidate) => candidate.input(warnings),
        }
    }

    fn label(&self) -> String {
        match self {
            Self::File(input) => input.path().display().to_string(),
            Self::InMemory(candidate) => candidate.to_string(),
        }
    }
}

#[derive(Debug, Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Contents {
    scenes: Vec<String>,
    /// Files that a model without a picture could be given.
    pictures: Vec<String>,
    /// For what should have been a scene, or held some.
    faults: Vec<Message>,
    jar: Option<JarTable>,
}

#[derive(Debug, Serialize, Tsify)]
struct JarTable {
    summary: String,
    /// A name, a value and a meaning in each.
    rows: Vec<[String; 3]>,
    ebpo: Option<Message>,
}

impl Dropped {
    /// Adds to `scenes`. To find neither a scene nor an Atari's memory is an error.
    pub fn search(&self, scenes: &mut Vec<Found>, warnings: &mut Warnings) -> Result<Contents> {
        let mut faults = Vec::new();
        let survey = Survey::from_memory(self.under(""));
        for number in 0..survey.candidates() {
            survey.visit(number, warnings, |opened| match opened {
                Ok(input) => scenes.push(Found::File(input)),
                Err(error) => faults.push(error),
            });
        }
        drop(survey);

        let mut contents = Contents::default();
        if scenes.is_empty() {
            *warnings = Warnings::new();
            contents.jar = self.search_memory(scenes, warnings)?;
            if scenes.is_empty() && contents.jar.is_none() {
                return Err(faults.into_iter().next().unwrap_or_else(|| self.why_no_scene()));
            }
        } else {
            contents.faults = faults.iter().map(Message::from).collect();
        }
        contents.scenes = scenes.iter().map(Found::label).collect();
        contents.pictures.clone_from(&self.paths);
        contents.pictures.retain(|path| image::ImageFormat::from_path(path).is_ok());
        Ok(contents)
    }

    /// The files at or below `top`.
    fn under(&self, top: &str) -> impl Iterator<Item = (&str, Vec<u8>)> {
        let files = self.paths.iter().zip(&self.files);
        let wanted = files.filter(move |(path, _)| Path::new(path).starts_with(top));
        wanted.map(|(path, bytes)| (&**path, bytes.to_vec()))
    }

    /// Each folder that holds files, and then each file if there are few.
    fn places(&self) -> Vec<&str> {
        let mut folders = BTreeSet::new();
        if self.paths.len() > 1 {
            folders
                .extend(self.paths.iter().map(|path| path.rsplit_once('/').unwrap_or_default().0));
        }
        let mut places: Vec<&str> = folders.into_iter().take(MOST_TRIED_AS_MEMORY).collect();
        if self.paths.len() <= MOST_TRIED_AS_MEMORY {
            places.extend(self.paths.iter().map(String::as_str));
        }
        places
    }

    /// Stops at the first place that has TopModel's scenes, or is an Atari's memory.
    fn search_memory(
        &self,
        scenes: &mut Vec<Found>,
        warnings: &mut Warnings,
    ) -> Result<Option<JarTable>> {
        for place in self.places() {
            let Ok(memory) = Memory::from_memory(place, self.under(place)) else { continue };
            let mut told = Warnings::new();
            let no_scene = match memory.topmodel_scenes(&mut told) {
                Ok(candidates) => {
                    scenes.extend(candidates.into_iter().map(Found::InMemory));
                    *warnings = told;
                    return Ok(None);
                }
                Err(error) => error,
            };
            let mut told = Warnings::new();
            let jar = memory.cookie_jar(&mut told);
            // Without TOS's marks, only a cookie that is known shows that this is an Atari.
            let is_marked = !told.iter().any(|warning| warning.kind() == WarningKind::Guess);
            let is_file = self.paths.iter().any(|path| path == place);
            match jar {
                Ok(jar) if is_file && is_marked || has_known_cookies(jar.as_ref()) => {
                    *warnings = told;
                    return Ok(Some(JarTable::new(jar)));
                }
                // A snapshot says what it is, so what is wrong with it is worth telling.
                Err(error) if is_file && !memory.is_raw_dump() => {
                    return Err(if error.kind() == ErrorKind::Unsupported {
                        no_scene
                    } else {
                        error
                    });
                }
                _ => {}
            }
        }
        Ok(None)
    }

    /// The library knows many files that are taken for scenes, and says what to do with each.
    fn why_no_scene(&self) -> Error {
        let mut errors = Vec::new();
        for path in &self.paths {
            let opened = Input::from_memory(path, self.under(path), None);
            let read = opened.and_then(|input| inspect::verify(&input, &mut Warnings::new()));
            errors.extend(read.err());
        }
        let is_telling = |error: &Error| {
            error.remedies().iter().any(|remedy| matches!(remedy, Remedy::Convert { .. }))
        };
        match errors.iter().position(is_telling) {
            Some(place) => errors.swap_remove(place),
            None if errors.len() == 1 => errors.swap_remove(0),
            None => Error::new(ErrorKind::Unsupported, "none of these files is a scene"),
        }
    }
}

fn has_known_cookies(jar: Option<&Jar>) -> bool {
    jar.is_some_and(|jar| jar.cookies.iter().any(|cookie| cookie.meaning().is_some()))
}

impl JarTable {
    fn new(jar: Option<Jar>) -> Self {
        let Some(Jar { address, slots, cookies, ebpo, .. }) = jar else {
            let summary = "This Atari has no cookie jar.".to_owned();
            return Self { summary, rows: Vec::new(), ebpo: None };
        };
        let mut rows = Vec::new();
        for cookie in &cookies {
            let value = format!("${:08X}", cookie.value());
            rows.push([cookie.id(), value, cookie.meaning().unwrap_or_default()]);
        }
        let ebpo = ebpo.map(|ebpo| match ebpo {
            Ok(ebpo) => Message::note(ebpo.to_string()),
            Err(error) => Message::from(&error),
        });
        let summary =
            format!("It is at ${address:X}, and {} of its {slots} slots hold cookies.", rows.len());
        Self { summary, rows, ebpo }
    }
}
