//! Ctrl-C and its kin, while there is an emulator to let go of first.
//!
//! Without the handlers only the tidying is lost, so failing to set one is no reason to stop.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::{consts, flag};

#[cfg(unix)]
const SIGNALS: [c_int; 4] = [consts::SIGINT, consts::SIGTERM, consts::SIGHUP, consts::SIGQUIT];
#[cfg(not(unix))]
const SIGNALS: [c_int; 2] = [consts::SIGINT, consts::SIGTERM];

/// From now on a signal only sets `interrupted`. A Ctrl-C after that ends this process at once.
pub fn catch_from_now_on(interrupted: &Arc<AtomicBool>) {
    let _ = flag::register_conditional_default(consts::SIGINT, interrupted.clone());
    for signal in SIGNALS {
        let _ = flag::register(signal, interrupted.clone());
    }
}

/// Runs `work`. Meanwhile a signal only sets the flag that `work` is given.
pub fn catch_during<T>(work: impl FnOnce(Arc<AtomicBool>) -> T) -> T {
    // A handler cannot be taken off again, so one set of them serves every call.
    static FLAGS: LazyLock<Flags> = LazyLock::new(Flags::register);

    FLAGS.ends_process.store(false, Ordering::SeqCst);
    let result = work(FLAGS.interrupted.clone());
    FLAGS.ends_process.store(true, Ordering::SeqCst);
    result
}

#[derive(Default)]
struct Flags {
    /// Set by a signal.
    interrupted: Arc<AtomicBool>,
    /// Whether a signal does what it usually does.
    ends_process: Arc<AtomicBool>,
}

impl Flags {
    fn register() -> Self {
        let flags = Self::default();
        for signal in SIGNALS {
            let _ = flag::register_conditional_default(signal, flags.ends_process.clone());
            let _ = flag::register(signal, flags.interrupted.clone());
        }
        flags
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_signal_is_caught_during_a_second_piece_of_work_too() {
        catch_during(|interrupted| assert!(!interrupted.load(Ordering::SeqCst)));
        catch_during(|interrupted| {
            signal_hook::low_level::raise(consts::SIGTERM).unwrap();
            assert!(interrupted.load(Ordering::SeqCst));
        });
    }
}
