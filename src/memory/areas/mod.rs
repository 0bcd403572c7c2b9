//! Finding TopModel's two areas: by Gemini's memory block, or failing that by their structure.

mod base;
mod block;
mod candidate;
mod list;
mod search;
mod sieve;
mod structure;

pub use candidate::{Candidate, Evidence};

use std::sync::Arc;

use self::search::Search;
use super::bytes::Bytes;
use super::space::NamedSpace;
use crate::{Error, Result, Warnings};

const MOST_CANDIDATES: usize = 64;
const WHAT_TO_TRY: &str = "a task's slot is visible only while it is paged in, so pause while \
    TopModel is redrawing, or run the dump program that `sceneferry guest` installs";

/// Every scene in `spaces`.
pub(super) fn find(spaces: Vec<NamedSpace>, warnings: &mut Warnings) -> Result<Vec<Candidate>> {
    let mut searches = Vec::new();
    for NamedSpace { name, space } in spaces {
        let leads = sieve::leads(&space);
        searches.push(Search::new(name, space, leads));
    }
    gather(&searches, warnings)
}

/// Every scene in a dump whose address is not known.
pub(super) fn find_unplaced(dump: &Arc<Bytes>, warnings: &mut Warnings) -> Result<Vec<Candidate>> {
    let searches = base::place(dump, warnings);
    if searches.is_empty() {
        let error = Error::refused(
            "no TopModel scene was found, and nothing in the dump shows its address",
        );
        return Err(error.hint(format!("give the address with --base; {WHAT_TO_TRY}")));
    }
    gather(&searches, warnings)
}

/// Scenes that a block describes leave no need for guesses. An empty one is the last resort.
fn gather(searches: &[Search], warnings: &mut Warnings) -> Result<Vec<Candidate>> {
    let (empty, mut found): (Vec<_>, Vec<_>) =
        searches.iter().flat_map(block::scenes).partition(Candidate::is_empty);
    if found.is_empty() {
        found = searches.iter().flat_map(structure::scenes).collect();
    }
    if found.is_empty() {
        found = empty;
    }
    if !found.is_empty() {
        return Ok(distinct(found, warnings));
    }
    let message = match searches.iter().find_map(|search| search.near_miss.take()) {
        Some(why) => format!("no whole TopModel scene was found: {why}"),
        None => "no TopModel scene was found".to_owned(),
    };
    Err(Error::refused(message).hint(WHAT_TO_TRY))
}

/// The first of each scene that was found more than once, up to the limit.
fn distinct(found: Vec<Candidate>, warnings: &mut Warnings) -> Vec<Candidate> {
    let mut distinct: Vec<Candidate> = Vec::new();
    for candidate in found {
        if distinct.iter().any(|known| known.is_same_as(&candidate)) {
            continue;
        }
        if distinct.len() == MOST_CANDIDATES {
            warnings
                .push(format!("only the first {MOST_CANDIDATES} of the scenes found are offered"));
            break;
        }
        distinct.push(candidate);
    }
    distinct
}
