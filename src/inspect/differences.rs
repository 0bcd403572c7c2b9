//! A list of differences.

/// More differences than this are counted rather than listed.
const MOST_LISTED: usize = 10_000;

/// How two inputs differ.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Differences {
    /// One difference each, such as `object 3 'Roue', position.x: 1 -> 2.5`.
    pub lines: Vec<String>,
    /// How many more there are.
    pub unlisted: usize,
}

impl Differences {
    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub(super) fn push(&mut self, line: impl FnOnce() -> String) {
        if self.lines.len() < MOST_LISTED {
            self.lines.push(line());
        } else {
            self.unlisted += 1;
        }
    }
}
