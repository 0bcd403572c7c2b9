//! Making one list of the scenes that the searches of a machine's spaces find.

use super::candidate::{Areas, name_tasks};
use super::search::Search;
use super::{block, structure};
use crate::{Error, Remedy, Result, Task, WarningKind, Warnings};

const MOST_CANDIDATES: usize = 64;

/// Every scene, each once. An empty one is the last resort.
pub(super) fn gather<'a>(
    searches: &[Search<'a>],
    warnings: &mut Warnings,
) -> Result<Vec<Areas<'a>>> {
    let (mut found, mut empty, mut undescribed) = (Vec::new(), Vec::new(), Vec::new());
    for search in searches {
        let (blank, real): (Vec<_>, Vec<_>) =
            block::scenes(search).into_iter().partition(Areas::is_empty);
        // Where a block describes a scene there is no need for guesses, but only in that space.
        if real.is_empty() {
            undescribed.push(search);
            empty.extend(blank);
        }
        found.extend(real);
    }
    let described = found.len();
    for guess in undescribed.into_iter().flat_map(structure::scenes) {
        if !found[..described].iter().any(|scene| scene.shares_primitives_with(&guess)) {
            found.push(guess);
        }
    }
    if found.is_empty() {
        found = std::mem::take(&mut empty);
    }
    if found.is_empty() {
        let message = match searches.iter().find_map(|search| search.near_miss.take()) {
            Some(why) => format!("no whole TopModel scene was found: {why}"),
            None => "no TopModel scene was found".to_owned(),
        };
        return Err(not_found(message, None));
    }
    found.sort_by_key(|scene| scene.tasks.first().copied());
    let found = distinct(found, warnings);
    warn_of_rivals(&found, &empty, warnings);
    Ok(found)
}

/// The `likeliest` remedy comes before those for a task that is paged out.
pub(super) fn not_found(problem: String, likeliest: Option<Remedy>) -> Error {
    let pause = "pause while TopModel is redrawing, since a task's slot is visible only while it \
                 is paged in";
    let mut remedies = Vec::from_iter(likeliest);
    remedies.extend([pause.into(), Task::InstallHelpers.into()]);
    Error::refused(problem).hints(remedies)
}

/// One of each scene that was found more than once, up to the limit.
fn distinct<'a>(found: Vec<Areas<'a>>, warnings: &mut Warnings) -> Vec<Areas<'a>> {
    let mut distinct: Vec<Areas> = Vec::new();
    for candidate in found {
        if let Some(known) = distinct.iter_mut().find(|known| known.is_same_as(&candidate)) {
            known.merge(candidate);
        } else if distinct.len() < MOST_CANDIDATES {
            distinct.push(candidate);
        } else {
            warnings.warn(
                WarningKind::Emulator,
                format!("only the first {MOST_CANDIDATES} of the scenes found are offered"),
            );
            break;
        }
    }
    distinct
}

/// No check can tell a scene that lingers from an open one. It is worth saying only where another
/// scene could be the open one.
fn warn_of_rivals(found: &[Areas], passed_over: &[Areas], warnings: &mut Warnings) {
    let mut empty_tasks: Vec<u32> =
        passed_over.iter().flat_map(|scene| scene.tasks.clone()).collect();
    empty_tasks.sort_unstable();
    empty_tasks.dedup();
    if !empty_tasks.is_empty() {
        let problem = format!("an empty scene in {} was passed over", name_tasks(&empty_tasks));
        warnings.warn(WarningKind::Emulator, problem);
    }
    let has_rivals = found.len() > 1 || !empty_tasks.is_empty();
    if has_rivals && found.iter().any(|scene| !scene.tasks.is_empty()) {
        warnings.warn(
            WarningKind::Emulator,
            "a scene that was closed can linger in a task's memory, and looks like an open one",
        );
    }
}
