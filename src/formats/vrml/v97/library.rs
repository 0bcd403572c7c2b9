//! The other files of a world, which `Inline` and `EXTERNPROTO` name. Each is parsed once. Nothing
//! is fetched, and nothing is taken from outside the model's folder unless the user allows it.

use std::rc::Rc;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;

use super::node::Notes;
use super::parser::{self, Surroundings, World};
use super::prototype::Prototype;
use crate::files::{Identity, Source};
use crate::formats::vrml::file::{self, Version};
use crate::limits::DECODED_BYTES;
use crate::text::excerpt;
use crate::{Error, Result};

/// A field lists the places where one file may be found. Only so many are tried.
pub(super) const MOST_URLS: usize = 8;

/// Parsing a file takes as much stack as this many levels of nodes.
const DEPTH_OF_A_FILE: usize = 4;

#[derive(Default)]
pub(super) struct Library {
    worlds: FxHashMap<Identity, Result<Rc<World>>>,
    notes: Notes,
}

impl Library {
    pub(super) fn into_notes(self) -> Notes {
        self.notes
    }

    pub(super) fn parse(&mut self, text: &str, file: &Source, depth: usize) -> Result<Rc<World>> {
        self.notes.bytes += text.len();
        // This is what anything that asks for the file finds while it is being parsed.
        self.worlds.insert(file.identity(), Err(Error::invalid("it includes itself")));
        let world = Rc::new(parser::parse(text, file, depth, self)?);
        self.worlds.insert(file.identity(), Ok(world.clone()));
        Ok(world)
    }

    /// The world at the first of `urls` that can be read, with what followed a `#` there.
    pub(super) fn open<'a>(
        &mut self,
        urls: &'a [String],
        from: &Source,
        depth: usize,
    ) -> Result<(Rc<World>, Option<&'a str>)> {
        let mut fault = Error::invalid("no file is named");
        let mut is_local_fault = false;
        for url in urls.iter().take(MOST_URLS) {
            let (path, part) = match url.rsplit_once('#') {
                Some((path, part)) => (path, Some(part)),
                None => (url.as_str(), None),
            };
            match self.open_one(path, from, depth) {
                Ok(world) => return Ok((world, part)),
                // What is wrong with a file here says more than that another is on the net.
                Err(why) if !is_local_fault => {
                    fault = why;
                    is_local_fault = !is_remote(path);
                }
                Err(_) => {}
            }
        }
        Err(fault)
    }

    fn open_one(&mut self, url: &str, from: &Source, depth: usize) -> Result<Rc<World>> {
        let shown = excerpt(url);
        if is_remote(url) {
            return Err(Error::unsupported(format!("{shown} is a URL, and nothing is fetched")));
        }
        for name in file_names(url) {
            let Some(file) = from.own_file(&name)? else { continue };
            if let Some(known) = self.worlds.get(&file.identity()) {
                return known.clone();
            }
            let world = self.read(&file, depth).map_err(|error| error.in_file(file.path()));
            self.worlds.insert(file.identity(), world.clone());
            return world;
        }
        Err(Error::invalid(format!("{shown} was not found beside the file")))
    }

    fn read(&mut self, file: &Source, depth: usize) -> Result<Rc<World>> {
        DECODED_BYTES.check(self.notes.bytes)?;
        let text = file::text_of(file.bytes())?;
        if file::stated_version(&text)? != Some(Version::V97) {
            self.notes.bytes += text.len();
            return Err(Error::unsupported("it is not VRML97").hint("convert it by itself"));
        }
        self.parse(&text, file, depth + DEPTH_OF_A_FILE)
    }
}

impl Surroundings for Library {
    fn notes(&mut self) -> &mut Notes {
        &mut self.notes
    }

    fn prototype(&mut self, urls: &[String], from: &Source, depth: usize) -> Result<Rc<Prototype>> {
        let (world, name) = self.open(urls, from, depth)?;
        let found = world.exports.get(name);
        found.ok_or_else(|| Error::invalid("the file that it names has no such PROTO"))
    }
}

/// Whether `url` has a scheme other than `file`, or names a host. One letter is a drive.
fn is_remote(url: &str) -> bool {
    if url.starts_with("//") || url.starts_with(r"\\") {
        return true;
    }
    let Some((scheme, _)) = url.trim_start().split_once(':') else { return false };
    scheme.len() > 1
        && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && !scheme.eq_ignore_ascii_case("file")
}

/// The names that a file may have on disk: as it is written, and with its `%20` undone.
pub(super) fn file_names(url: &str) -> Vec<String> {
    let url = url.trim();
    let decoded = percent_decode_str(url).decode_utf8_lossy();
    if decoded == url { vec![url.to_owned()] } else { vec![url.to_owned(), decoded.into_owned()] }
}
