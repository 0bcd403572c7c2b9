//! The project's own rules: its imports, its manual, and what its API promises.

mod imports;
mod manual;

#[test]
fn errors_and_inputs_can_cross_threads() {
    fn crosses<T: Send + Sync + 'static>() {}
    crosses::<sceneferry::Error>();
    crosses::<sceneferry::Input>();
}
