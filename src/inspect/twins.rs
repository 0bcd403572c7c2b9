//! Finding the runs of parts that two files share. Listing a part takes far longer than reading it,
//! so `diff` lists a run that has a twin on neither side.

use std::collections::VecDeque;
use std::hash::RandomState;

use rustc_hash::FxHashMap;

use crate::record::{Entry, Fingerprint, Sink};

/// The runs of the old side.
#[derive(Default)]
pub(super) struct Runs {
    /// Its keys are random, so that no two files can be made to seem alike.
    hasher: RandomState,
    /// Under each key, the runs that have not been paired yet.
    waiting: FxHashMap<String, VecDeque<Run>>,
    /// For each run, in the order of the outline.
    pub(super) has_twin: Vec<bool>,
}

struct Run {
    number: usize,
    fingerprint: u64,
}

impl Sink for Runs {
    fn take(&mut self, _: &Entry<'_>) {}

    fn wants(&mut self, key: &str, fingerprint: Fingerprint<'_>) -> bool {
        let run = Run { number: self.has_twin.len(), fingerprint: fingerprint(&self.hasher) };
        self.waiting.entry(key.to_owned()).or_default().push_back(run);
        self.has_twin.push(false);
        false
    }
}

impl Runs {
    /// Pairs a run of the new side with the next old one of its key, and says if they are alike.
    pub(super) fn find_twin(&mut self, key: &str, fingerprint: Fingerprint<'_>) -> bool {
        let Some(run) = self.waiting.get_mut(key).and_then(VecDeque::pop_front) else {
            return false;
        };
        self.has_twin[run.number] = run.fingerprint == fingerprint(&self.hasher);
        self.has_twin[run.number]
    }
}
