//! A file with all that it leads to, for the work that treats them as text.

use rustc_hash::FxHashMap;

use super::document::Document;
use super::keyword::Kind;
use super::paths::{self, Link};
use crate::files::Source;
use crate::formats::picture;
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
    family.known.insert(paths::identity(main), Some(0));
    family.members.push(Member::new(main.clone(), Some(Kind::Database)));
    let mut next = 0;
    while let Some(member) = family.members.get(next) {
        if member.kind.is_some() {
            let source = member.source.clone();
            let (text, encoding) = paths::decode(&source)?;
            let document = Document::parse(&text).map_err(|error| error.in_file(source.path()))?;
            family.members[next].kind = Some(document.kind());
            for (link, name) in document.phrases().filter_map(paths::reference) {
                if let Some(target) = family.follow(link, name, &source, warnings)? {
                    family.members[next].leads.insert(name.to_owned(), target);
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
    known: FxHashMap<std::path::PathBuf, Option<usize>>,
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
        let identity = paths::identity(&file);
        if let Some(&known) = self.known.get(&identity) {
            return Ok(known);
        }
        let belongs = match link.target {
            Some(_) => link.accepts(&file, &paths::decode(&file)?.0, warnings),
            None => is_picture(name, &file, warnings),
        };
        let index = belongs.then_some(self.members.len());
        self.members.extend(belongs.then(|| Member::new(file, link.target)));
        self.known.insert(identity, index);
        Ok(index)
    }
}

/// SGI images, which SDM's own machines used, cannot become textures but can be carried along.
fn is_picture(name: &str, file: &Source, warnings: &mut Warnings) -> bool {
    const SGI_MAGIC: &[u8] = b"\x01\xda";
    let warn = |why| warnings.push(format!("the picture '{name}' was left out: {why}"));
    file.bytes().starts_with(SGI_MAGIC) || picture::texture(name, Some(file)).map_err(warn).is_ok()
}
