//! Finding TopModel's two areas: by Gemini's memory block, or failing that by their structure.

mod base;
mod block;
mod candidate;
mod list;
mod sieve;
mod structure;

pub use candidate::{Candidate, Evidence};

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::sync::Arc;

use self::sieve::Leads;
use super::space::AddressSpace;
use crate::files::Image;
use crate::{Error, Result, Warnings};

const MOST_CANDIDATES: usize = 64;
const WHAT_TO_TRY: &str = "a task's slot is visible only while it is paged in, so pause while \
    TopModel is redrawing, or run the dump program that `sceneferry guest` installs";

/// The search of one address space.
struct Search {
    name: String,
    space: Arc<AddressSpace>,
    leads: Leads,
    /// The bytes that may still be walked. Decoys could otherwise have one area walked endlessly.
    budget: Cell<usize>,
    /// Why something that looked like a scene was not taken.
    near_miss: Cell<Option<String>>,
    /// Primitives that a block describes, but that cannot be read whole. No part of them is a scene.
    broken: RefCell<Vec<Range<u32>>>,
}

impl Search {
    fn new(name: String, space: AddressSpace, leads: Leads) -> Self {
        let own = space.regions().iter().filter(|region| !region.is_alias);
        let budget = own
            .map(|region| region.within.len())
            .sum::<usize>()
            .saturating_mul(16)
            .saturating_add(1 << 20);
        Self {
            name,
            space: Arc::new(space),
            leads,
            budget: budget.into(),
            near_miss: None.into(),
            broken: RefCell::default(),
        }
    }

    fn spend(&self, bytes: usize) -> Option<()> {
        let left = self.budget.get().checked_sub(bytes);
        self.budget.set(left.unwrap_or(0));
        left.map(drop)
    }
}

/// Every scene in `spaces`, each of which has a name for messages.
pub(super) fn find(spaces: Vec<(String, AddressSpace)>) -> Result<Vec<Candidate>> {
    let search = |(name, space)| {
        let leads = sieve::leads(&space);
        Search::new(name, space, leads)
    };
    gather(&spaces.into_iter().map(search).collect::<Vec<_>>())
}

/// Every scene in a dump whose address is not known.
pub(super) fn find_unplaced(dump: &Arc<Image>, warnings: &mut Warnings) -> Result<Vec<Candidate>> {
    let searches = base::place(dump, warnings);
    if searches.is_empty() {
        let error = Error::refused(
            "no TopModel scene was found, and nothing in the dump shows its address",
        );
        return Err(error.hint(format!("give the address with --base; {WHAT_TO_TRY}")));
    }
    gather(&searches)
}

/// Scenes that a block describes leave no need for guesses.
fn gather(searches: &[Search]) -> Result<Vec<Candidate>> {
    let (empty, mut found): (Vec<_>, Vec<_>) =
        searches.iter().flat_map(block::scenes).partition(Candidate::is_empty);
    if found.is_empty() {
        found = searches.iter().flat_map(structure::scenes).collect();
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
    let message = match near_miss {
        Some(why) => format!("no whole TopModel scene was found: {why}"),
        None => "no TopModel scene was found".to_owned(),
    };
    Err(Error::refused(message).hint(WHAT_TO_TRY))
}
