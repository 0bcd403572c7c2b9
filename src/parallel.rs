//! Using a second core only where it pays: starting threads costs as much as a small file does.

/// From about this many bytes of work, a second thread saves more than it costs.
const WORTH_A_THREAD: usize = 1 << 18;

/// Runs both, side by side if the work is of many `bytes`.
pub(crate) fn join<A: Send, B: Send>(
    bytes: usize,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if bytes < WORTH_A_THREAD { (a(), b()) } else { rayon::join(a, b) }
}
