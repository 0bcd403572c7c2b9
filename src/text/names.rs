//! Names of a bounded length, and names of which no two are alike.

use rustc_hash::{FxHashMap, FxHashSet};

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
    taken: FxHashSet<String>,
    /// The last number tried in each series. That keeps the work linear even when different names
    /// are cut to the same stem.
    last_tried: FxHashMap<Series, usize>,
}

/// The names that have one stem, and a number of one length after it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Series {
    stem: String,
    digits: u32,
}

impl UniqueNames {
    /// `wanted`, or `wanted_2` and so on if that is taken.
    pub(crate) fn claim(&mut self, wanted: &str) -> String {
        self.claim_within(wanted, usize::MAX)
    }

    /// Like [`Self::claim`], cutting `wanted` so that the name has at most `most` characters.
    pub(crate) fn claim_within(&mut self, wanted: &str, most: usize) -> String {
        let cut = |length: usize| wanted.chars().take(length).collect::<String>();
        let (mut name, mut digits) = (cut(most), 1);
        while !self.taken.insert(name.to_lowercase()) {
            let stem = cut(most.saturating_sub("_".len() + digits as usize));
            let numbers = 10_usize.pow(digits - 1).max(2)..10_usize.pow(digits);
            let series = Series { stem: stem.to_lowercase(), digits };
            let number = self.last_tried.entry(series).or_insert(numbers.start - 1);
            if numbers.contains(&(*number + 1)) {
                *number += 1;
                name = format!("{stem}_{number}");
            } else {
                digits += 1;
            }
        }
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

    #[test]
    fn names_that_are_cut_to_one_stem_share_its_numbers() {
        let mut names = UniqueNames::default();
        let mut given = Vec::new();
        for letter in 'a'..='j' {
            let wanted = format!("mast{letter}");
            assert_eq!(names.claim_within(&wanted, 5), wanted);
            given.push(names.claim_within(&wanted, 5));
        }
        assert_eq!(given[0], "mas_2");
        assert_eq!(given[7..], ["mas_9", "ma_10", "ma_11"]);
    }
}
