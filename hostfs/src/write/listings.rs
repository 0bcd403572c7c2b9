//! The names in folders, kept so that many writes to a crowded one stay cheap.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use crate::host::names_in;
use crate::{Guest, Result};

/// A smaller folder is listed afresh for each question.
const CROWDED: usize = 128;
/// A folder's time cannot show what others did while we wrote there too. So a listing is trusted
/// only for this many times as long as it took to make, which keeps listing a small part of the work.
const LIFE_PER_COST: u32 = 20;

/// Listings of folders. Clones share them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Listings(Arc<Mutex<HashMap<PathBuf, Listing>>>);

#[derive(Debug)]
struct Listing {
    /// In the host's order.
    names: Vec<OsString>,
    /// For each guest that has been asked about, the names by what it takes them for.
    look_alikes: HashMap<Guest, HashMap<Vec<u8>, Vec<OsString>>>,
    modified: Option<SystemTime>,
    made: Instant,
    cost: Duration,
}

impl Listings {
    /// The host names in `folder` that `guest` takes for `name`, in the host's order.
    pub(crate) fn look_alikes(
        &self,
        folder: &Path,
        name: &OsStr,
        guest: Guest,
    ) -> Result<Vec<OsString>> {
        self.with_listing(folder, |listing| {
            if !listing.look_alikes.contains_key(&guest) {
                listing.index(guest);
            }
            listing.look_alikes[&guest].get(&guest.identity(name)).cloned().unwrap_or_default()
        })
    }

    /// Shows `look` the names in `folder`, in the host's order.
    pub(crate) fn with_names<T>(
        &self,
        folder: &Path,
        look: impl FnOnce(&[OsString]) -> T,
    ) -> Result<T> {
        self.with_listing(folder, |listing| look(&listing.names))
    }

    fn with_listing<T>(&self, folder: &Path, look: impl FnOnce(&mut Listing) -> T) -> Result<T> {
        let mut listings = self.lock();
        let mut listing = match listings.remove(folder) {
            Some(listing) if listing.is_current(folder) => listing,
            _ => Listing::of(folder)?,
        };
        let seen = look(&mut listing);
        if listing.names.len() >= CROWDED {
            listings.insert(folder.to_owned(), listing);
        }
        Ok(seen)
    }

    /// Takes note of our own change to `folder`, which concerned these of its names.
    pub(super) fn update(&self, folder: &Path, changed: &[&OsStr]) {
        let mut listings = self.lock();
        let Some(listing) = listings.get_mut(folder) else { return };
        for &name in changed {
            if folder.join(name).symlink_metadata().is_ok() {
                listing.add(name);
            } else {
                listing.remove(name);
            }
        }
        listing.modified = modified(folder);
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<PathBuf, Listing>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Listing {
    fn of(folder: &Path) -> Result<Self> {
        let made = Instant::now();
        let modified = modified(folder);
        let names = names_in(folder)?;
        Ok(Self { names, look_alikes: HashMap::new(), modified, made, cost: made.elapsed() })
    }

    fn is_current(&self, folder: &Path) -> bool {
        self.made.elapsed() < self.cost * LIFE_PER_COST && self.modified == modified(folder)
    }

    fn index(&mut self, guest: Guest) {
        let started = Instant::now();
        let look_alikes = self.look_alikes.entry(guest).or_default();
        for name in &self.names {
            look_alikes.entry(guest.identity(name)).or_default().push(name.clone());
        }
        self.cost += started.elapsed();
    }

    fn add(&mut self, name: &OsStr) {
        if self.names.iter().any(|known| known == name) {
            return;
        }
        self.names.push(name.to_owned());
        for (guest, look_alikes) in &mut self.look_alikes {
            look_alikes.entry(guest.identity(name)).or_default().push(name.to_owned());
        }
    }

    fn remove(&mut self, name: &OsStr) {
        self.names.retain(|known| known != name);
        for (guest, look_alikes) in &mut self.look_alikes {
            look_alikes.entry(guest.identity(name)).or_default().retain(|known| known != name);
        }
    }
}

fn modified(folder: &Path) -> Option<SystemTime> {
    folder.metadata().ok()?.modified().ok()
}
