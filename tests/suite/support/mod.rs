//! What the tests share.

pub mod assimp;
mod child;
mod corpus;
mod damage;
mod outside;
mod project_files;
pub mod rich_scenes;
mod scenes;
mod scratch;
mod validator;
pub mod warned;

pub use child::*;
pub use corpus::*;
pub use damage::*;
pub use outside::*;
pub use project_files::*;
pub use scenes::*;
pub use scratch::*;
pub use validator::*;

/// The same few cases on every run, and no files left behind.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1995);
    proptest::test_runner::Config {
        cases,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}
