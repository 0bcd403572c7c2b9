//! A run from start to end: search, collect, and write the page and the index.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use super::collection::{Collected, Collection};
use super::index::{GENERATOR, Index};
use super::page::Page;
use crate::files::{Ledger, Stamps, sha256};
use crate::inspect::Survey;
use crate::{Error, ErrorKind, Result, parallel};

const PAGE: &str = "index.html";
const INDEX: &str = "index.json";

/// How to make a catalogue.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// Replace an `index.html` or `index.json` that is not as an earlier run left it.
    pub force: bool,
}

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// How many files and folders there are to search. A disk or an archive counts as one.
    pub candidates: usize,
    /// How many of those have been searched.
    pub searched: usize,
    /// How many different scenes have been found.
    pub scenes: usize,
}

/// What a run found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// Where `index.html` is.
    pub page: PathBuf,
    /// How many different scenes there are.
    pub scenes: usize,
    /// In how many places they were found.
    pub places: usize,
    /// How many of the scenes were converted. The rest were as the last run left them.
    pub converted: usize,
    /// How many finds could not be read.
    pub unread: usize,
    /// Why, for those of them that are damaged or could not be opened.
    pub faults: Vec<Error>,
}

/// Searches `paths` as [`survey`](crate::inspect::survey) does, and makes the folder `into` the
/// catalogue of what is there. `progress` is called from several threads.
///
/// Only files that an earlier run wrote, and that have not been changed since, are replaced or
/// removed. A bad file is listed and does not stop the run.
pub fn make(
    paths: &[impl AsRef<Path>],
    into: impl AsRef<Path>,
    settings: &Settings,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Report> {
    let mut survey = Survey::empty();
    for path in paths.iter().map(AsRef::as_ref) {
        // A drive that is not plugged in must not empty its catalogue.
        if !Stamps::can_be_taken(path) {
            return Err(Error::new(ErrorKind::Io, "there is no such file or folder").in_file(path));
        }
        survey.add(path);
    }
    let ledger = Ledger::open(into.as_ref())?;
    if !settings.force {
        ledger.check_are_free(&[PAGE, INDEX])?;
    }
    survey.leave_out(|path| ledger.lists(path));

    let Collected { index, converted, faults } = collect(&survey, &ledger, progress)?;
    write(&index, ledger, settings)?;
    Ok(Report {
        page: into.as_ref().join(PAGE),
        scenes: index.scenes.len(),
        places: index.scenes.iter().map(|entry| entry.places.len()).sum(),
        converted,
        unread: index.unread.len(),
        faults,
    })
}

fn last_run(ledger: &Ledger) -> Option<Index> {
    let index: Index = serde_json::from_slice(&ledger.read(INDEX)?).ok()?;
    if index.generator == GENERATOR { Some(index) } else { None }
}

fn collect(
    survey: &Survey,
    ledger: &Ledger,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Collected> {
    let collection = Collection::new(ledger, last_run(ledger));
    let (searched, failure) = (AtomicUsize::new(0), OnceLock::new());
    let tell = || {
        let searched = searched.load(Ordering::Relaxed);
        progress(Progress {
            candidates: survey.candidates(),
            searched,
            scenes: collection.scenes(),
        });
    };
    parallel::search_and_work(
        survey.candidates(),
        |number, report| {
            if failure.get().is_none() {
                survey.search(number, report);
                searched.fetch_add(1, Ordering::Relaxed);
                tell();
            }
        },
        |find| {
            if failure.get().is_none()
                && let Err(error) = collection.add(find)
            {
                failure.get_or_init(|| error);
            }
            tell();
        },
    );
    match failure.into_inner() {
        Some(error) => Err(error),
        None => Ok(collection.finish()),
    }
}

/// What is no longer in the catalogue goes last, so that a page never shows what is not there.
fn write(index: &Index, ledger: Ledger, settings: &Settings) -> Result<()> {
    let json = serde_json::to_string_pretty(index)
        .map_err(|cause| Error::invalid(format!("the index cannot be encoded: {cause}")))?
        + "\n";
    let page = Page(index).to_string();
    ledger.replace(INDEX, json.as_bytes(), settings.force)?;
    ledger.replace(PAGE, page.as_bytes(), settings.force)?;

    let (json_sum, page_sum) = (sha256(json.as_bytes()), sha256(page.as_bytes()));
    let mut kept = FxHashMap::from_iter([(INDEX, &*json_sum), (PAGE, &*page_sum)]);
    for file in index.scenes.iter().flat_map(|entry| entry.facts.outputs()) {
        kept.insert(&file.path, &file.sha256);
    }
    ledger.close(&kept)
}
