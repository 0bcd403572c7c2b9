//! The programs that run in the guest. Their sources are under `scripts/`.

use hostfs::{Guest, SharedFolder};

use super::{Delivery, Injector, Request};
use crate::{Result, Warnings};

/// The guest's folder, the host's name, and the bytes.
type Program = (&'static str, &'static str, &'static [u8]);

/// Assembled in advance, so that installing needs no cross assembler. A test keeps them in step.
const ATARI: [Program; 2] = [
    ("AUTO", "EBPO.PRG", include_bytes!("EBPO.PRG")),
    ("", "SAVEJAR.TOS", include_bytes!("SAVEJAR.TOS")),
];

/// Plain text with BASIC's filetype: RISC OS 3 has no way to run BASIC's text type.
const RISC_OS: [Program; 2] = [
    ("SceneFerry", "Dump,ffb", include_bytes!("../../../scripts/riscos/dump.bas")),
    ("SceneFerry", "Loader,ffb", include_bytes!("../../../scripts/riscos/loader.bas")),
];

/// Puts the guest-side programs for its kind of guest in `folder`.
pub fn install_helpers(
    folder: &SharedFolder,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Vec<Delivery>> {
    let programs = if matches!(folder.guest(), Guest::Atari { .. }) { ATARI } else { RISC_OS };
    let mut injector = Injector::new(folder.clone(), request.clone());
    programs
        .iter()
        .map(|(within, name, bytes)| injector.inject_file(within, name, bytes, warnings))
        .collect()
}
