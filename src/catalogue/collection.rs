//! Gathering finds from many threads, so that each scene is worked on once and the result does not
//! depend on their order.

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::index::{Entry, Facts, GENERATOR, Index, Place, Unread, UnreadKind, text_of};
use super::scene::{Reading, Sighting};
use crate::convert::search::{self, Find, Reason};
use crate::files::{FileName, Ledger};
use crate::{Error, Input, Result, parallel};

pub(super) struct Collection<'a> {
    ledger: &'a Ledger,
    /// By id, the scenes of the last run whose GLB and picture are still as they were written.
    kept: FxHashMap<String, Facts>,
    /// Where those were, by path.
    known_places: FxHashMap<String, Place>,
    found: Mutex<Found>,
}

#[derive(Default)]
struct Found {
    /// By id.
    scenes: FxHashMap<String, Slot>,
    unread: Vec<Unread>,
    faults: Vec<Error>,
}

#[derive(Default)]
struct Slot {
    /// The one whose path sorts first is at the front. The GLB is made from it, and named after it.
    places: Vec<Place>,
    facts: Option<Facts>,
}

/// All that was found.
pub(super) struct Collected {
    pub(super) index: Index,
    /// How many scenes had to be converted.
    pub(super) converted: usize,
    pub(super) faults: Vec<Error>,
}

impl<'a> Collection<'a> {
    pub(super) fn new(ledger: &'a Ledger, last_run: Option<Index>) -> Self {
        let entries = last_run.map(|index| index.scenes).unwrap_or_default();
        let is_intact = |entry: &Entry| {
            entry.facts.outputs().all(|file| ledger.holds(&file.path, &file.sha256))
        };
        parallel::start();
        let intact: Vec<Entry> = entries.into_par_iter().filter(is_intact).collect();

        let (mut kept, mut known_places) = (FxHashMap::default(), FxHashMap::default());
        for entry in intact {
            kept.insert(entry.id, entry.facts);
            for place in entry.places {
                known_places.insert(place.path.clone(), place);
            }
        }
        Self { ledger, kept, known_places, found: Mutex::default() }
    }

    fn found(&self) -> MutexGuard<'_, Found> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// How many different scenes there are so far.
    pub(super) fn scenes(&self) -> usize {
        self.found().scenes.len()
    }

    /// Fails only if the catalogue cannot be written.
    pub(super) fn add(&self, find: Find) -> Result<()> {
        match find {
            Find::Scene(source, format) => self.add_scene(&Input::known(source, format)),
            Find::Unread(unread) => {
                self.add_unread(unread);
                Ok(())
            }
        }
    }

    fn add_scene(&self, input: &Input) -> Result<()> {
        let path = text_of(input.path());
        if let Some(before) = self.known_places.get(&path)
            && let Some(sighting) = Sighting::retraced(input, before)
            && self.kept.contains_key(&sighting.id)
        {
            self.add_place(sighting);
            return Ok(());
        }
        let reading = match Reading::of(input) {
            Ok(reading) => reading,
            Err(error) => {
                let file = Some(input.source.clone());
                self.add_unread(search::Unread { reason: Reason::Fault, error, file });
                return Ok(());
            }
        };
        let sighting = reading.sighting();
        let id = sighting.id.clone();
        let is_first = self.add_place(sighting);
        if is_first && !self.kept.contains_key(&id) {
            let facts = reading.write(&id, self.ledger)?;
            if let Some(slot) = self.found().scenes.get_mut(&id)
                && slot.places[0].path == path
            {
                slot.facts = Some(facts);
            }
        }
        Ok(())
    }

    /// Returns whether it sorts before the scene's other places so far.
    fn add_place(&self, Sighting { id, place }: Sighting) -> bool {
        let mut found = self.found();
        let places = &mut found.scenes.entry(id).or_default().places;
        let is_first = places.first().is_none_or(|first| place.path < first.path);
        places.insert(if is_first { 0 } else { places.len() }, place);
        is_first
    }

    fn add_unread(&self, unread: search::Unread) {
        let row = Unread::of(&unread);
        let mut found = self.found();
        if row.kind == UnreadKind::Failed {
            found.faults.push(unread.error);
        }
        found.unread.push(row);
    }

    pub(super) fn finish(mut self) -> Collected {
        let Found { scenes: slots, mut unread, mut faults } = std::mem::take(&mut *self.found());
        let (mut scenes, mut converted) = (Vec::new(), 0);
        for (id, Slot { mut places, facts }) in slots {
            converted += usize::from(facts.is_some());
            let Some(facts) = facts.or_else(|| self.kept.remove(&id)) else { continue };
            // The paths that were given may overlap.
            places.sort_by(|a, b| a.path.cmp(&b.path));
            places.dedup_by(|a, b| a.path == b.path);
            let name = FileName::text(&FileName::of(Path::new(&places[0].path)).bare());
            scenes.push(Entry { id, name, facts, places });
        }
        scenes.sort_by(|a, b| (&a.places[0].path, &a.id).cmp(&(&b.places[0].path, &b.id)));
        unread.sort();
        unread.dedup();
        faults.sort_by_cached_key(Error::problem);
        faults.dedup_by_key(|error| error.problem());
        let index = Index { generator: GENERATOR.to_owned(), scenes, unread };
        Collected { index, converted, faults }
    }
}
