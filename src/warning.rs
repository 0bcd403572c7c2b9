//! Warnings: what was lost, guessed or odd, as values for the caller to show.

use std::fmt;

use rustc_hash::FxHashSet;

/// More than this many different warnings are counted rather than kept.
const MOST_KEPT: usize = 200;

/// The warnings of one piece of work, in order and each once.
#[derive(Clone, Debug, Default)]
pub struct Warnings {
    kept: Vec<Warning>,
    seen: FxHashSet<String>,
    left_out: usize,
}

#[derive(Clone, Debug)]
struct Warning {
    kind: Kind,
    message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    MissingPicture,
    /// About the file that is written, and nothing that the viewer of `show` would draw.
    Invisible,
    /// The same, but for the part that this message tells.
    PartlyVisible(&'static str),
    Other,
}

impl Warnings {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether there is nothing to tell.
    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// Every message, in the order given.
    pub fn messages(&self) -> Vec<String> {
        let mut messages: Vec<_> = self.kept.iter().map(|kept| kept.message.clone()).collect();
        if self.left_out > 0 {
            messages.push(format!("and {} more warnings", self.left_out));
        }
        messages
    }

    pub(crate) fn push(&mut self, message: impl Into<String>) {
        self.add(Warning { kind: Kind::Other, message: message.into() });
    }

    /// Warns that the picture called `name` cannot be had.
    pub(crate) fn push_missing_picture(&mut self, name: &str, why: &impl fmt::Display) {
        let message = format!("texture '{name}' left out: {why:#}");
        self.add(Warning { kind: Kind::MissingPicture, message });
    }

    /// Warns of something that makes no difference to one who only looks at the scene.
    pub(crate) fn push_invisible(&mut self, message: impl Into<String>) {
        self.add(Warning { kind: Kind::Invisible, message: message.into() });
    }

    /// Warns of several things, of which one who only looks at the scene is told only `visible`.
    pub(crate) fn push_partly_visible(&mut self, message: String, visible: &'static str) {
        self.add(Warning { kind: Kind::PartlyVisible(visible), message });
    }

    fn add(&mut self, warning: Warning) {
        if self.seen.contains(&warning.message) {
            return;
        }
        if self.kept.len() == MOST_KEPT {
            self.left_out += 1;
        } else {
            self.seen.insert(warning.message.clone());
            self.kept.push(warning);
        }
    }

    /// Warns "3 faces: `what_happened`", unless `count` is zero.
    pub(crate) fn tally(&mut self, count: usize, noun: &str, what_happened: impl fmt::Display) {
        if count > 0 {
            self.push(format!("{}: {what_happened}", counted(count, noun)));
        }
    }

    /// As [`Self::tally`], for what [`Self::push_invisible`] would be given.
    pub(crate) fn tally_invisible(&mut self, count: usize, noun: &str, fate: impl fmt::Display) {
        if count > 0 {
            self.push_invisible(format!("{}: {fate}", counted(count, noun)));
        }
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.left_out += other.left_out;
        for warning in other.kept {
            self.add(warning);
        }
    }

    /// Only those from [`Self::push_missing_picture`].
    pub(crate) fn of_missing_pictures(self) -> Self {
        let mut missing = Self::new();
        for warning in self.kept {
            if warning.kind == Kind::MissingPicture {
                missing.add(warning);
            }
        }
        missing
    }

    /// Those that matter to one who only looks at the scene.
    pub(crate) fn visible(self) -> Self {
        let mut visible = Self { left_out: self.left_out, ..Self::new() };
        for warning in self.kept {
            match warning.kind {
                Kind::Invisible => {}
                Kind::PartlyVisible(part) => visible.push(part),
                Kind::MissingPicture | Kind::Other => visible.add(warning),
            }
        }
        visible
    }
}

/// "1 face", "2 faces", "3 meshes".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if ["s", "x", "ch", "sh"].iter().any(|end| noun.ends_with(end)) => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_and_empty_tallies_are_dropped() {
        let mut warnings = Warnings::new();
        warnings.tally(0, "face", "left out");
        warnings.tally(2, "patch", "left out");
        warnings.tally(2, "patch", "left out");
        assert_eq!(warnings.messages(), ["2 patches: left out"]);
    }

    #[test]
    fn a_flood_is_counted() {
        let mut warnings = Warnings::new();
        for number in 0..MOST_KEPT + 5 {
            warnings.push(number.to_string());
        }
        assert_eq!(warnings.messages().last().unwrap(), "and 5 more warnings");
    }
}
