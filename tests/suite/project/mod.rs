//! The project's own rules: the manual works, and imports run one way.

mod imports;
mod manual;

// Programs may rely on these traits, and a field deep inside a type can take them away.
const _: () = {
    use std::panic::{RefUnwindSafe, UnwindSafe};

    const fn crosses_threads_and_panics<T: Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    crosses_threads_and_panics::<sceneferry::Error>();
    crosses_threads_and_panics::<sceneferry::Input>();
    crosses_threads_and_panics::<sceneferry::transfer::Injector>();
};
