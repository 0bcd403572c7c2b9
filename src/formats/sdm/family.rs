//! A file with all that it leads to, for the work that treats them as text.

use rustc_hash::FxHashMap;

use super::document::Document;
use super::keyword::Kind;
use super::model::{Model, Strictness};
use super::paths::{self, Link};
use crate::files::{Identity, Source};
use crate::scene::picture_files;
use crate::text::Encoding;
use crate::{Result, Warnings};

/// One file of a family.
pub(super) struct Member {
    pub(super) source: Source,
    /// `None` for a picture.
    pub(super) kind: Option<Kind>,
    /// The member that each name in it leads to.
    pub(super) leads: FxHashMap<String, usize>,
}

/// The text of a member, parsed.
pub(super) struct Parsed<'a> {
    pub(super) document: Document<'a>,
    pub(super) encoding: &'a Encoding,
}

/// `main`, then every file that it leads to, each once and in the order of first mention.
/// `visit` is shown each that is text.
pub(super) fn gather(
    main: &Source,
    warnings: &mut Warnings,
    mut visit: impl FnMut(&Source, Parsed<'_>) -> Result<()>,
) -> Result<Vec<Member>> {
    let mut family = Family { main, members: Vec::new(), known: FxHashMap::default() };
    family.known.insert(main.identity(), Some(0));
    family.members.push(Member::new(main.clone(), Some(Kind::Database)));
    let mut next = 0;
    while let Some(member) = family.members.get(next) {
        if member.kind.is_some() {
            let source = member.source.clone();
            let (text, encoding) = paths::decode(&source)?;
            let document = Document::parse(&text).map_err(|error| error.in_file(source.path()))?;
            family.members[next].kind = Some(document.kind());
            for (link, name) in document.phrases().filter_map(paths::reference) {
                match family.follow(link, name, &source, warnings) {
                    Ok(Some(target)) => {
                        family.members[next].leads.insert(name.to_owned(), target);
                    }
                    Ok(None) => {}
                    Err(fault) => link.warn_of(&fault, warnings),
                }
            }
            let visited = visit(&source, Parsed { document, encoding: &encoding });
            visited.map_err(|error| error.in_file(source.path()))?;
        }
        next += 1;
    }
    Ok(family.members)
}

impl Member {
    fn new(source: Source, kind: Option<Kind>) -> Self {
        Self { source, kind, leads: FxHashMap::default() }
    }
}

struct Family<'a> {
    main: &'a Source,
    members: Vec<Member>,
    known: FxHashMap<Identity, Option<usize>>,
}

impl Family<'_> {
    /// Only a file of the promised kind joins, so that a name cannot carry off any other.
    fn follow(
        &mut self,
        link: &Link,
        name: &str,
        from: &Source,
        warnings: &mut Warnings,
    ) -> Result<Option<usize>> {
        let Some(file) = link.find(name, from, self.main, warnings)? else { return Ok(None) };
        let identity = file.identity();
        if let Some(&known) = self.known.get(&identity) {
            return Ok(known);
        }
        // Whatever goes wrong from here on, the file is not tried again under another name.
        self.known.insert(identity.clone(), None);
        let belongs = match link.target {
            Some(_) => is_promised_text(link, &file, warnings)?,
            None => is_picture(name, &file, warnings),
        };
        if !belongs {
            return Ok(None);
        }
        let index = self.members.len();
        self.members.push(Member::new(file, link.target));
        self.known.insert(identity, Some(index));
        Ok(Some(index))
    }
}

fn is_promised_text(link: &Link, file: &Source, warnings: &mut Warnings) -> Result<bool> {
    let (text, _) = paths::decode(file)?;
    if !link.accepts(file, &text, warnings) {
        return Ok(false);
    }
    let in_file = |error: crate::Error| error.in_file(file.path());
    let document = Document::parse(&text).map_err(in_file)?;
    // A member is copied whole, so one from outside the scene's folder must be sound throughout.
    if !file.is_own() {
        Model::read(&document, &text, None, Strictness::Strict, &mut Warnings::new())
            .map_err(in_file)?;
    }
    Ok(true)
}

fn is_picture(name: &str, file: &Source, warnings: &mut Warnings) -> bool {
    let Err(why) = picture_files::texture(name, file) else { return true };
    warnings.warn_of_picture(name, &why);
    false
}
