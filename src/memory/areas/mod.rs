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

use self::base::Placing;
use self::search::Search;
use super::bytes::Bytes;
use super::space::{AddressSpace, NamedSpace, Region};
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

/// Where a raw dump is said to start.
#[derive(Clone, Copy)]
pub(super) struct GivenBase {
    pub(super) address: u32,
    /// Whether the dump's name has an address, which would count if `--base` were left out.
    pub(super) name_has_one: bool,
}

/// Every scene in a dump whose address is given, unless its pointers show that address wrong.
pub(super) fn find_placed(
    dump: &Arc<Bytes>,
    given: GivenBase,
    warnings: &mut Warnings,
) -> Result<Vec<Candidate>> {
    let space = AddressSpace::new([Region::whole(given.address, dump)]);
    let found = find(vec![NamedSpace::only(space)], warnings);
    // A base that is out by whole slots still makes pointers land on points, but on the wrong ones.
    if has_a_sound_scene(&found) {
        return found;
    }
    let placings = base::place(dump);
    if placings.iter().any(|placing| placing.base == given.address) {
        return found;
    }
    for Placing { base, search } in placings {
        let other = gather(&[search], &mut Warnings::new());
        let is_better = if found.is_ok() { has_a_sound_scene(&other) } else { other.is_ok() };
        if is_better {
            return Err(wrong_base(given, base));
        }
    }
    let advice =
        format!("if the dump does not start at &{:X}, correct that with --base", given.address);
    found.map_err(|error| error.better_hint(format!("{advice}; {WHAT_TO_TRY}")))
}

fn has_a_sound_scene(found: &Result<Vec<Candidate>>) -> bool {
    found.as_ref().is_ok_and(|scenes| scenes.iter().any(|scene| !scene.lacks_uses))
}

fn wrong_base(given: GivenBase, right: u32) -> Error {
    let wrong = given.address;
    let advice = if given.name_has_one {
        format!("give --base 0x{right:X}")
    } else if wrong.to_string() == format!("{right:X}") {
        format!("leave out --base, or write 0x{right:X}, since a bare number is decimal")
    } else {
        "leave out --base".to_owned()
    };
    Error::refused(format!("the pointers put its start at &{right:X}, not &{wrong:X}")).hint(advice)
}

/// Every scene in a dump whose address is not known.
pub(super) fn find_unplaced(dump: &Arc<Bytes>, warnings: &mut Warnings) -> Result<Vec<Candidate>> {
    let placings = base::place(dump);
    if placings.is_empty() {
        let error = Error::refused(
            "no TopModel scene was found, and nothing in the dump shows its address",
        );
        return Err(error.hint(format!("give the address with --base; {WHAT_TO_TRY}")));
    }
    if let [Placing { base, .. }] = placings[..] {
        warnings.push(format!(
            "the dump's name gives no address; its pointers put its start at &{base:X}"
        ));
    }
    let searches: Vec<Search> = placings.into_iter().map(|placing| placing.search).collect();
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
