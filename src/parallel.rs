//! Using a second core only where it pays, and doing without where no thread can be started.

use std::error::Error;
use std::sync::LazyLock;

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

/// From about this many bytes of work, a second thread saves more than it costs.
const WORTH_A_THREAD: usize = 1 << 18;

/// Must come before any use of rayon, which panics if it cannot start its threads. The calling
/// thread then becomes a pool of its own, and does all the work.
pub(crate) fn start() {
    // An error without a cause says that the program has started the pool itself.
    static HAS_POOL: LazyLock<bool> = LazyLock::new(|| {
        ThreadPoolBuilder::new().build_global().err().is_none_or(|error| error.source().is_none())
    });
    if rayon::current_thread_index().is_none() && !*HAS_POOL {
        // The pool is to last as long as the thread.
        std::mem::forget(ThreadPoolBuilder::new().num_threads(1).use_current_thread().build());
    }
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
