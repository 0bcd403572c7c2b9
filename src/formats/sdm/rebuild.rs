//! Writing a file and its companions again from their documents.

use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashSet;

use super::document::Document;
use super::family::{self, Member, Parsed};
use super::paths;
use crate::files::{Output, Source};
use crate::formats::Keywords;
use crate::{Result, WarningKind, Warnings};

/// Whether every file comes back byte for byte, whatever paths the environment asks for.
pub(super) fn is_exact(source: &Source) -> bool {
    let mut is_exact = true;
    let gathered = family::gather(source, &mut Warnings::new(), |file, parsed| {
        is_exact &= parsed.encoding.encode(parsed.document.spell(|_| None))? == file.bytes();
        Ok(())
    });
    gathered.is_ok() && is_exact
}

pub(super) fn rebuild(
    source: &Source,
    language: Option<Keywords>,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<()> {
    let mut texts = Vec::new();
    let mut companion_changed = false;
    let members = family::gather(source, warnings, |file, parsed| {
        let bytes = respell(parsed, language, |_| None)?;
        companion_changed |= !texts.is_empty() && bytes != file.bytes();
        texts.push(bytes);
        Ok(())
    })?;
    // Under another name the output may stand beside its input, whose companions must stay.
    if companion_changed && output.stem() != source.stem() {
        return add_renamed(&members, language, output, warnings);
    }
    let mut texts = texts.into_iter();
    output.set_main(texts.next().unwrap_or_default());
    let mut taken = TakenPaths::beside(output);
    for member in &members[1..] {
        let text = if member.kind.is_some() { texts.next() } else { None };
        let bytes = text.unwrap_or_else(|| member.source.bytes().to_owned());
        taken.add(source, &member.source, bytes, output, warnings);
    }
    Ok(())
}

/// The file in `language`, with the names that `renamed` gives and the folders that the
/// environment sets.
fn respell<'a>(
    Parsed { mut document, encoding }: Parsed<'_>,
    language: Option<Keywords>,
    renamed: impl Fn(&str) -> Option<&'a str>,
) -> Result<Vec<u8>> {
    if let Some(language) = language {
        document.translate(language);
    }
    encoding.encode(document.spell(|phrase| {
        let (link, name) = paths::reference(phrase)?;
        Some(link.written_name(renamed(name).unwrap_or(name).to_owned()))
    }))
}

/// Adds the family with its text companions named after the output.
fn add_renamed(
    members: &[Member],
    language: Option<Keywords>,
    output: &mut Output,
    warnings: &mut Warnings,
) -> Result<()> {
    let main = &members[0].source;
    // Files may name each other, so the names are learnt from a trial before any is spelled.
    let mut trial = output.clone();
    let mut names = vec![None; members.len()];
    for (name, member) in names.iter_mut().zip(members).skip(1) {
        if member.kind.is_some() {
            *name = Some(add_under_new_name(member, main, Vec::new(), &mut trial));
        }
    }
    let mut taken = TakenPaths::beside(&trial);
    for (index, member) in members.iter().enumerate() {
        if member.kind.is_none() {
            taken.add(main, &member.source, member.source.bytes().to_owned(), output, warnings);
            continue;
        }
        let (text, encoding) = paths::decode(&member.source)?;
        let parsed = Parsed { document: Document::parse(&text)?, encoding: &encoding };
        let bytes = respell(parsed, language, |name| names[*member.leads.get(name)?].as_deref())?;
        if index == 0 {
            output.set_main(bytes);
        } else {
            add_under_new_name(member, main, bytes, output);
        }
    }
    Ok(())
}

fn add_under_new_name(
    member: &Member,
    main: &Source,
    bytes: Vec<u8>,
    output: &mut Output,
) -> String {
    let (old, new) = (member.source.stem(), output.stem());
    let stem = if old == main.stem() { new } else { format!("{new}_{old}") };
    let extension = member.kind.map_or("", |kind| kind.extension());
    output.add_referenced(&stem, extension, bytes)
}

/// The paths of an output. Companions from different folders of the search path may share a name.
struct TakenPaths(FxHashSet<PathBuf>);

impl TakenPaths {
    fn beside(output: &Output) -> Self {
        Self(output.files().map(|(path, _)| path).collect())
    }

    fn add(
        &mut self,
        main: &Source,
        file: &Source,
        bytes: Vec<u8>,
        output: &mut Output,
        warnings: &mut Warnings,
    ) {
        let is_plain = |path: &&Path| path.components().all(|c| matches!(c, Component::Normal(_)));
        let below = file.path().strip_prefix(main.folder()).ok().filter(is_plain);
        let path = below.unwrap_or(file.path().file_name().unwrap_or_default().as_ref());
        if self.0.insert(path.to_owned()) {
            output.add_rebuilt(main, file, bytes);
        } else {
            let path = file.path().display();
            let problem = format!("{path} was left out: another file of the output has its name");
            warnings.warn(WarningKind::Files, problem);
        }
    }
}
