//! Names for formats in which no two may be alike.

use rustc_hash::FxHashMap;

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
