//! Finding TopModel's two areas: by Gemini's memory block, or failing that by their structure.

mod base;
mod block;
mod candidate;
mod list;
mod sieve;
mod structure;

pub(super) use base::place_dump;
pub use candidate::{Candidate, Evidence};

use std::cell::Cell;
use std::sync::Arc;

use super::space::AddressSpace;
use crate::{Error, Result};

const MOST_CANDIDATES: usize = 64;

/// The search of one address space.
struct Search {
    name: String,
    space: Arc<AddressSpace>,
    /// The bytes that may still be walked. Decoys could otherwise have one area walked endlessly.
    budget: Cell<usize>,
    /// Why something that looked like a scene was not taken.
    near_miss: Cell<Option<String>>,
}

impl Search {
    fn new(name: &str, space: &AddressSpace) -> Self {
        let own = space.regions().iter().filter(|region| !region.is_alias);
        let budget = own
            .map(|region| region.within.len())
            .sum::<usize>()
            .saturating_mul(16)
            .saturating_add(1 << 20);
        Self {
            name: name.to_owned(),
            space: Arc::new(space.clone()),
            budget: budget.into(),
            near_miss: None.into(),
        }
    }

    fn spend(&self, bytes: usize) -> Option<()> {
        let left = self.budget.get().checked_sub(bytes);
        self.budget.set(left.unwrap_or(0));
        left.map(drop)
    }
}

/// Every scene in `spaces`. Those that a block describes leave no need for guesses.
pub(super) fn find(spaces: &[(String, AddressSpace)]) -> Result<Vec<Candidate>> {
    let searches: Vec<_> = spaces.iter().map(|(name, space)| Search::new(name, space)).collect();
    let leads: Vec<_> = searches.iter().map(|search| sieve::leads(&search.space)).collect();
    let by_block = searches
        .iter()
        .zip(&leads)
        .flat_map(|(search, leads)| block::scenes(search, &leads.blocks));
    let (empty, mut found): (Vec<_>, Vec<_>) = by_block.partition(Candidate::is_empty);
    if found.is_empty() {
        let by_structure = searches
            .iter()
            .zip(&leads)
            .flat_map(|(search, leads)| structure::scenes(search, &leads.primitives));
        found = by_structure.collect();
    }
    let mut distinct: Vec<Candidate> = Vec::new();
    for candidate in if found.is_empty() { empty } else { found } {
        if distinct.len() < MOST_CANDIDATES
            && !distinct.iter().any(|known| known.is_same_as(&candidate))
        {
            distinct.push(candidate);
        }
    }
    if !distinct.is_empty() {
        return Ok(distinct);
    }
    let near_miss = searches.iter().find_map(|search| search.near_miss.take());
    Err(Error::refused(near_miss.map_or("no TopModel scene was found".to_owned(), |why| format!("no whole TopModel scene was found: {why}")))
        .hint("a task's slot is visible only while it is paged in, so pause while TopModel is redrawing, or run the dump program that `sceneferry guest` installs; for a raw dump, check --base"))
}
