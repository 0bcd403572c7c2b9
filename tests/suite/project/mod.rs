//! The project's own rules: its imports, its manual, and what its API promises.

mod imports;
mod manual;

use std::panic::{RefUnwindSafe, UnwindSafe};

#[test]
fn errors_and_inputs_can_cross_threads_and_caught_panics() {
    fn crosses<T: Send + Sync + UnwindSafe + RefUnwindSafe + 'static>() {}
    crosses::<sceneferry::Error>();
    crosses::<sceneferry::Input>();
}
