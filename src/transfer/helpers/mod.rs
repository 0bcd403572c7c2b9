//! The programs that run in the guest. Their sources are under `scripts/`.

pub(crate) mod atari;
mod program;
mod risc_os;

use hostfs::{Guest, SharedFolder};

use super::{Delivery, Injector, Request};
use crate::{Result, Warnings};

/// Puts the guest-side programs for its kind of guest in `folder`.
pub fn install_helpers(
    folder: &SharedFolder,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Vec<Delivery>> {
    let programs = if matches!(folder.guest(), Guest::Atari { .. }) {
        atari::PROGRAMS
    } else {
        risc_os::PROGRAMS
    };
    let mut injector = Injector::new(folder.clone(), request.clone());
    programs
        .iter()
        .map(|program| injector.inject_file(program.folder, program.name, program.bytes, warnings))
        .collect()
}
