//! Names as `DEF` takes them.

use crate::text::UniqueNames;
use crate::text::without_accents;

/// With a number added, a name still fits the 128 bytes of an old reader.
const LONGEST: usize = 119;

/// Words that a reader of any version of VRML may take for its own.
const KEYWORDS: &str = "AS COMPONENT DEF EXPORT EXTERNPROTO FALSE IMPORT IS META NULL PROFILE PROTO \
    ROUTE TO TRUE UNIT USE eventIn eventOut exposedField field fields initializeOnly inputOnly \
    inputOutput outputOnly";

/// Hands out identifiers, each once, so that a `USE` can mean only one node.
#[derive(Default)]
pub(super) struct Names {
    unique: UniqueNames,
    /// How many names could not be written as they were.
    pub(super) respelled: usize,
}

impl Names {
    /// The identifier for a user's name; empty if that is.
    pub(super) fn of(&mut self, name: &str) -> String {
        if name.is_empty() {
            return String::new();
        }
        let identifier = self.invent(name);
        if identifier != name {
            self.respelled += 1;
        }
        identifier
    }

    /// An identifier like `name`, for something that the user did not name.
    pub(super) fn invent(&mut self, name: &str) -> String {
        let plain = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
        let mut word: String = without_accents(name).map(plain).take(LONGEST).collect();
        let starts_well = word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        if !starts_well || KEYWORDS.split(' ').any(|keyword| keyword == word) {
            word.insert(0, '_');
        }
        // The number is added after the cut, so that long names cannot all compete for it.
        self.unique.claim(&word)
    }
}
