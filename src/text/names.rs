//! Names of a bounded length, and names of which no two are alike.

use rustc_hash::FxHashMap;

/// `name` cut to 255 bytes. A name is repeated wherever it is used, so a longer one could make a
/// huge result out of a small file.
pub(crate) fn shortened(name: &str) -> &str {
    &name[..name.floor_char_boundary(255)]
}

/// `name`, or `fallback` if it is empty, [`shortened`].
pub(crate) fn name_or<'a>(name: &'a str, fallback: &'a str) -> &'a str {
    shortened(if name.is_empty() { fallback } else { name })
}

/// `name` cut to 80 bytes, for a group of an outline, which repeats it for each of its rows.
pub(crate) fn label(name: &str) -> &str {
    &name[..name.floor_char_boundary(80)]
}

/// Hands out names that differ from each other in more than letter case.
#[derive(Clone, Debug, Default)]
pub(crate) struct UniqueNames {
    /// For each name given out, the last number tried after it, which keeps the work linear.
    taken: FxHashMap<String, usize>,
}

impl UniqueNames {
    /// `wanted`, or `wanted_2` and so on if that is taken.
    pub(crate) fn claim(&mut self, wanted: &str) -> String {
        self.claim_within(wanted, usize::MAX)
    }

    /// Like [`Self::claim`], cutting `wanted` so that the name has at most `most` characters.
    pub(crate) fn claim_within(&mut self, wanted: &str, most: usize) -> String {
        let cut = |length: usize| wanted.chars().take(length).collect::<String>();
        let mut name = cut(most);
        let first = name.to_lowercase();
        while self.taken.contains_key(&name.to_lowercase()) {
            let number = self.taken.entry(first.clone()).or_insert(1);
            *number += 1;
            let ending = format!("_{number}");
            name = cut(most.saturating_sub(ending.len())) + &ending;
        }
        self.taken.insert(name.to_lowercase(), 1);
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_are_numbered_within_the_length() {
        let mut names = UniqueNames::default();
        let given = ["wheel", "WHEEL", "wheels", "hub"].map(|name| names.claim_within(name, 5));
        assert_eq!(given, ["wheel", "WHE_2", "whe_3", "hub"]);
    }
}
