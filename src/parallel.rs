//! Using a second core only where it pays, and doing without where no thread can be started.

use std::error::Error;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, SyncSender, TrySendError};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::thread;

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

/// From about this many bytes of work, a second thread saves more than it costs.
const WORTH_A_THREAD: usize = 1 << 18;

/// What the main thread has on Unix.
const STACK: usize = 8 << 20;

/// Must come before any use of rayon, which panics if it cannot start its threads. The calling
/// thread then becomes a pool of its own, and does all the work.
pub(crate) fn start() {
    static HAS_POOL: LazyLock<bool> = LazyLock::new(|| {
        if !has_room_for_threads() {
            return false;
        }
        match ThreadPoolBuilder::new().build_global() {
            Ok(()) => true,
            // An error without a cause says that the program has started the pool itself.
            Err(error) => error.source().is_none(),
        }
    });
    if rayon::current_thread_index().is_none() && !*HAS_POOL {
        // The pool is to last as long as the thread.
        std::mem::forget(ThreadPoolBuilder::new().num_threads(1).use_current_thread().build());
    }
}

/// Under `ulimit -v`, threads would take the room that the work needs: glibc sets addresses aside
/// for the heap of each, and aborts if it runs out while one is starting.
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn has_room_for_threads() -> bool {
    const ROOM: usize = 128 << 20;
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|text| text.parse().ok());
    let threads = asked.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from);
    let length = threads.saturating_mul(ROOM);
    memmap2::MmapOptions::new().len(length).no_reserve_swap().map_anon().is_ok()
}

#[cfg(not(all(target_os = "linux", target_pointer_width = "64")))]
fn has_room_for_threads() -> bool {
    true
}

/// Runs both, side by side if the work is of many `bytes`.
pub(crate) fn join<A: Send, B: Send>(
    bytes: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if bytes < WORTH_A_THREAD {
        return (a(), b());
    }
    start();
    rayon::join(a, b)
}

/// Gives `work` each number below `count`, on several threads, and hands its results to `done` in
/// order. At most `waiting` results are held at a time.
pub(crate) fn in_order<T: Send>(
    count: usize,
    waiting: usize,
    work: impl Fn(usize) -> T + Sync,
    mut done: impl FnMut(T),
) {
    // Starting threads costs as much as one small piece of work.
    if count == 1 {
        return done(work(0));
    }
    start();
    for first in (0..count).step_by(waiting) {
        let run = first..count.min(first + waiting);
        let results: Vec<T> = run.into_par_iter().map(&work).collect();
        for result in results {
            done(result);
        }
    }
}

/// Calls `search` with each number below `count`, and `work` with each job that it hands on.
///
/// Every core is used, even if one search finds all the jobs. Few jobs wait, and a thread has only
/// one in hand; rayon would start more on a thread whose job is waiting for a part of itself.
pub(crate) fn search_and_work<Job: Send>(
    count: usize,
    search: impl Fn(usize, &mut dyn FnMut(Job)) + Sync,
    work: impl Fn(Job) + Sync,
) {
    start();
    let threads = rayon::current_num_threads();
    let (sender, waiting) = mpsc::sync_channel(threads);
    let (waiting, next) = (Mutex::new(waiting), AtomicUsize::new(0));
    let run = |sender: SyncSender<Job>| {
        while let number = next.fetch_add(1, Ordering::Relaxed)
            && number < count
        {
            search(number, &mut |job| {
                if let Err(TrySendError::Full(job)) = sender.try_send(job) {
                    work(job);
                }
            });
        }
        drop(sender);
        let take = || waiting.lock().unwrap_or_else(PoisonError::into_inner).recv();
        while let Ok(job) = take() {
            work(job);
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            let sender = sender.clone();
            // If a thread cannot be started, the others do its share.
            let _ = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, || run(sender));
        }
        run(sender);
    });
}
