//! Warnings: what was lost, guessed or odd, as values for the caller to show.

use std::fmt;

use rustc_hash::FxHashSet;

/// More than this many different warnings are counted rather than kept.
const MOST_KEPT: usize = 200;

/// The warnings of one piece of work, in order and each once.
#[derive(Clone, Debug, Default)]
pub struct Warnings {
    messages: Vec<String>,
    seen: FxHashSet<String>,
    left_out: usize,
}

impl Warnings {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether there is nothing to tell.
    pub fn is_empty(&self) -> bool {
        self.messages.is_empty()
    }

    /// Every message, in the order given.
    pub fn messages(&self) -> Vec<String> {
        let mut messages = self.messages.clone();
        if self.left_out > 0 {
            messages.push(format!("and {} more warnings", self.left_out));
        }
        messages
    }

    pub(crate) fn push(&mut self, message: impl Into<String>) {
        let message = message.into();
        if self.seen.contains(&message) {
            return;
        }
        if self.messages.len() == MOST_KEPT {
            self.left_out += 1;
        } else {
            self.seen.insert(message.clone());
            self.messages.push(message);
        }
    }

    /// Warns "3 faces: `what_happened`", unless `count` is zero.
    pub(crate) fn tally(&mut self, count: usize, noun: &str, what_happened: impl fmt::Display) {
        if count > 0 {
            self.push(format!("{}: {what_happened}", counted(count, noun)));
        }
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.left_out += other.left_out;
        for message in other.messages {
            self.push(message);
        }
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
