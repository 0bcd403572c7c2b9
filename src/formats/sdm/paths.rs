//! How one file names another: where it is looked for, and how its name is written.

use std::borrow::Cow;
use std::env;
use std::path::{Path, PathBuf};

use super::document::{self, Document};
use super::keyword::{Keyword, Kind};
use super::syntax::Phrase;
use crate::files::Source;
use crate::{Error, Result, Warning, WarningKind, Warnings, text};

/// A kind of reference from one file to another.
#[derive(Debug)]
pub(super) struct Link {
    /// What it leads to; `None` for a picture.
    pub(super) target: Option<Kind>,
    /// The name that stands for no file.
    placeholder: &'static str,
    /// The variable that lists folders to search.
    search: &'static str,
    /// The variable that gives the folder to write.
    written: &'static str,
}

pub(super) const MATERIALS: Link = Link {
    target: Some(Kind::Materials),
    placeholder: "FIC_MATER",
    search: "SDMPATH",
    written: "SDMPATHECRmat",
};
pub(super) const LIBRARY: Link = Link {
    target: Some(Kind::Library),
    placeholder: "FIC_BO",
    search: "SDMPATH",
    written: "SDMPATHECRcbo",
};
pub(super) const PATTERNS: Link = Link {
    target: Some(Kind::Patterns),
    placeholder: "NOMFIC_MOTIF",
    search: "SDMPATH",
    written: "SDMPATHECRcmt",
};
pub(super) const PICTURE: Link = Link {
    target: None,
    placeholder: "NOMFIC_MOTIF",
    search: "SDMPATHMOT",
    written: "SDMPATHECRmot",
};
pub(super) const OBJECT: Link = Link {
    target: Some(Kind::Database),
    placeholder: "NOMFIC_OBJET",
    search: "SDMPATHABO",
    written: "SDMPATHECRabo",
};
const SIMPLE_OBJECT: Link = Link { placeholder: "NOMFIC_OBJET_SIMPLE", ..OBJECT };

/// The file that `phrase` names, if it names one.
pub(super) fn reference<'a>(phrase: &Phrase<'a>) -> Option<(&'static Link, &'a str)> {
    let link = match phrase.keyword? {
        Keyword::MaterialFile => &MATERIALS,
        Keyword::LibraryFile => &LIBRARY,
        Keyword::PatternFile => &PATTERNS,
        Keyword::PictureFile => &PICTURE,
        Keyword::ObjectFile => &OBJECT,
        Keyword::SimpleObjectFile => &SIMPLE_OBJECT,
        _ => return None,
    };
    let name = phrase.text();
    if name.is_empty() || name == link.placeholder { None } else { Some((link, name)) }
}

impl Link {
    fn noun(&self) -> &'static str {
        self.target.map_or("picture", Kind::noun)
    }

    fn warning_kind(&self) -> WarningKind {
        if self.target.is_some() { WarningKind::MissingFile } else { WarningKind::MissingPicture }
    }

    /// The file that `from`, which belongs to `main`, calls `name`. A missing one is a warning.
    pub(super) fn find(
        &self,
        name: &str,
        from: &Source,
        main: &Source,
        warnings: &mut Warnings,
    ) -> Result<Option<Source>> {
        for folder in self.folders(name, from, main) {
            if let Some(file) = from.referenced_from(&folder, name)? {
                // The user has chosen the folders of the search path.
                return Ok(Some(file.allowing(&self.search_path())));
            }
        }
        let problem = format!("the {} '{name}' was not found", self.noun());
        let advice = format!("put it beside the database, or its folder in {}", self.search);
        warnings.add(Warning::new(self.warning_kind(), problem).hint(advice));
        Ok(None)
    }

    fn search_path(&self) -> Vec<PathBuf> {
        let listed = env::var_os(self.search).unwrap_or_default();
        env::split_paths(&listed).filter(|folder| !folder.as_os_str().is_empty()).collect()
    }

    /// A name that is right as it stands comes before the search path, and guesses come after.
    fn folders(&self, name: &str, from: &Source, main: &Source) -> Vec<PathBuf> {
        let beside = [from.folder(), main.folder()].map(Path::to_owned);
        if !from.is_on_disk() {
            return beside.into();
        }
        let mut folders = Vec::new();
        if from.has_file(&from.folder().join(name)) {
            folders.push(from.folder().to_owned());
        }
        folders.extend(self.search_path());
        folders.extend(beside);
        if from.has_file(Path::new(name)) {
            // The working folder.
            folders.push(PathBuf::new());
        }
        folders
    }

    /// Whether `file`, which holds `content`, is what this link promised. If not, that is only a
    /// warning, since `.mat` and `.obj` mean many things.
    pub(super) fn accepts(&self, file: &Source, content: &str, warnings: &mut Warnings) -> bool {
        // Any markup may have a tag such as `<object>` somewhere. So a file from outside the
        // scene's folder must be SDM from its first line.
        let is_promised = Document::kind_of(content) == self.target
            && (file.is_own() || document::is_evident(content));
        if !is_promised {
            let (path, noun) = (file.path().display(), self.noun());
            warnings.warn(self.warning_kind(), format!("{path} was left out: it is no SDM {noun}"));
        }
        is_promised
    }

    /// Warns that the file that this link leads to could not be used.
    pub(super) fn warn_of(&self, fault: &Error, warnings: &mut Warnings) {
        let what = format_args!("this {} was left out", self.noun());
        warnings.add(Warning::because(self.warning_kind(), what, fault));
    }

    /// `name` in the folder that the environment sets for this link, if it sets one.
    pub(super) fn written_name(&self, name: String) -> String {
        let Some(folder) = env::var_os(self.written) else { return name };
        let folder = plain(&folder.to_string_lossy());
        let leaf = name.rsplit(['/', '\\']).next().unwrap_or(&name);
        let is_closed = folder.is_empty() || folder.ends_with(['/', '\\']);
        [folder.as_str(), if is_closed { "" } else { "/" }, leaf].concat()
    }
}

/// The text of `file`.
pub(super) fn decode(file: &Source) -> Result<(Cow<'_, str>, text::Encoding)> {
    text::decode(file.bytes()).map_err(|error| error.in_file(file.path()))
}

/// `name` without what would end its line or pass for a keyword.
pub(super) fn plain(name: &str) -> String {
    let harmless = |c: char| match c {
        '<' => '(',
        '>' => ')',
        _ if c.is_control() => ' ',
        _ => c,
    };
    name.chars().map(harmless).collect::<String>().trim().to_owned()
}
