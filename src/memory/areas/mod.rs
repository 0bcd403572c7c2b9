//! Finding TopModel's two areas: by Gemini's memory block, or failing that by their structure.

mod base;
mod block;
mod candidate;
mod list;
mod search;
mod structure;

pub use candidate::{Areas, Candidate, Evidence};

use std::sync::Arc;

use self::base::Placing;
use self::search::{Search, sieve};
use super::space::{AddressSpace, Bytes, NamedSpace, Region};
use crate::{Error, Remedy, Result, Task, WarningKind, Warnings};

const MOST_CANDIDATES: usize = 64;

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

/// The `likeliest` remedy comes before those for a task that is paged out.
fn not_found(problem: String, likeliest: Option<Remedy>) -> Error {
    let pause = "pause while TopModel is redrawing, since a task's slot is visible only while it \
                 is paged in";
    let mut remedies = Vec::from_iter(likeliest);
    remedies.extend([pause.into(), Task::InstallHelpers.into()]);
    Error::refused(problem).hints(remedies)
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

/// Scenes that a block describes leave no need for guesses. An empty one is the last resort.
fn gather<'a>(searches: &[Search<'a>], warnings: &mut Warnings) -> Result<Vec<Areas<'a>>> {
    let (empty, mut found): (Vec<_>, Vec<_>) =
        searches.iter().flat_map(block::scenes).partition(Areas::is_empty);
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
    Err(not_found(message, None))
}

/// The first of each scene that was found more than once, up to the limit.
fn distinct<'a>(found: Vec<Areas<'a>>, warnings: &mut Warnings) -> Vec<Areas<'a>> {
    let mut distinct: Vec<Areas> = Vec::new();
    for candidate in found {
        if distinct.iter().any(|known| known.is_same_as(&candidate)) {
            continue;
        }
        if distinct.len() == MOST_CANDIDATES {
            warnings.warn(
                WarningKind::Emulator,
                format!("only the first {MOST_CANDIDATES} of the scenes found are offered"),
            );
            break;
        }
        distinct.push(candidate);
    }
    distinct
}
