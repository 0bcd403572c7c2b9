//! Finding TopModel's two areas: by Gemini's memory block, or failing that by their structure.

mod base;
mod block;
mod candidate;
mod gather;
mod list;
mod search;
mod structure;
mod tasks;

pub use candidate::{Areas, Candidate, Evidence};
pub(super) use tasks::find_in_tasks;

use std::sync::Arc;

use self::base::Placing;
use self::gather::{gather, not_found};
use self::search::{Search, sieve};
use super::space::{AddressSpace, Bytes, NamedSpace, Region};
use crate::{Error, Remedy, Result, WarningKind, Warnings};

/// Every scene in `spaces`.
pub(super) fn find<'a>(
    spaces: Vec<NamedSpace<'a>>,
    warnings: &mut Warnings,
) -> Result<Vec<Areas<'a>>> {
    let mut searches = Vec::new();
    for NamedSpace { name, space } in spaces {
        let leads = sieve(&space);
        searches.push(Search::new(name, space, leads));
    }
    gather(&searches, warnings)
}

/// Where a raw dump is said to start.
#[derive(Clone, Copy)]
pub(super) struct GivenBase {
    pub(super) address: u32,
    /// Whether the dump's name has an address, which would count if none were given.
    pub(super) name_has_one: bool,
}

/// Every scene in a dump whose address is given, unless its pointers show that address wrong.
pub(super) fn find_placed(
    dump: &Arc<Bytes<'static>>,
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
    found.map_err(|error| {
        let problem = format!("{}, if the dump starts at &{:X}", error.problem(), given.address);
        not_found(problem, Some(Remedy::GiveBase(None)))
    })
}

fn has_a_sound_scene(found: &Result<Vec<Areas>>) -> bool {
    found.as_ref().is_ok_and(|scenes| scenes.iter().any(|scene| !scene.lacks_uses))
}

fn wrong_base(given: GivenBase, right: u32) -> Error {
    let wrong = given.address;
    let mut problem = format!("the pointers put its start at &{right:X}, not &{wrong:X}");
    let mut remedies = Vec::new();
    if !given.name_has_one {
        remedies.push(Remedy::LeaveOutBase);
    }
    let was_meant_as_hex = wrong.to_string() == format!("{right:X}");
    if was_meant_as_hex {
        problem += &format!(", which is {wrong} in decimal");
    }
    if given.name_has_one || was_meant_as_hex {
        remedies.push(Remedy::GiveBase(Some(right)));
    }
    Error::refused(problem).hints(remedies)
}

/// Every scene in a dump whose address is not known.
pub(super) fn find_unplaced(
    dump: &Arc<Bytes<'static>>,
    warnings: &mut Warnings,
) -> Result<Vec<Candidate>> {
    let placings = base::place(dump);
    if placings.is_empty() {
        let problem = "no TopModel scene was found, and nothing in the dump shows its address";
        return Err(not_found(problem.to_owned(), Some(Remedy::GiveBase(None))));
    }
    if let [Placing { base, .. }] = placings[..] {
        warnings.warn(
            WarningKind::Guess,
            format!("the dump's name gives no address; its pointers put its start at &{base:X}"),
        );
    }
    let searches: Vec<Search> = placings.into_iter().map(|placing| placing.search).collect();
    gather(&searches, warnings)
}
