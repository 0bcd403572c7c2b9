//! Putting the guest's programs in its folder.

use std::path::Path;

use hostfs::{Batch, Guest, Location, SharedFolder};

use super::deliver::{Protected, warn_of_outcome};
use super::naming::destination;
use super::{Delivery, Request};
use crate::files::FileName;
use crate::guest::{self, Program};
use crate::{Remedy, Result, Warning, WarningKind, Warnings};

/// The Atari runs what is in this folder when it starts.
pub(super) const AUTO: &str = "AUTO";

/// Puts the guest-side programs for its kind of guest in `folder`: all of them, or none.
///
/// On a floppy that exists already, nothing new goes in `AUTO` without
/// [`Request::changes_boot`]; it goes beside the other programs instead.
pub fn install_helpers(
    folder: &SharedFolder,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Vec<Delivery>> {
    let is_atari = matches!(folder.guest(), Guest::Atari { .. });
    let programs = if is_atari { guest::FOR_ATARI } else { guest::FOR_RISC_OS };
    let (top, _) = folder.folder_for("_")?;
    let contents: Vec<_> = programs.iter().map(Program::bytes).collect();
    let mut batch = Batch::new(&top.host, folder.guest());
    batch.ejected(request.force);
    let mut locations = Vec::new();
    for (program, bytes) in programs.iter().zip(&contents) {
        let location = location_of(program, folder, request, warnings)?;
        batch.put(location.host.strip_prefix(&top.host).unwrap_or(&location.host), bytes);
        locations.push((folder.find(&location.guest).is_ok(), location));
    }
    let protected = Protected::by(request);
    let outcome = folder.commit(&batch, &|path| request.force && !protected.has(path))?;
    warn_of_outcome(&outcome, warnings);

    let mut deliveries = Vec::new();
    for (path, (was_there, location)) in outcome.files.iter().zip(locations) {
        let folded = |path: &Path| FileName::fold(path.file_name().unwrap_or_default());
        let mut replaced = outcome.replaced.clone();
        replaced.retain(|old| folded(old) == folded(path));
        deliveries.push(Delivery {
            path: path.clone(),
            guest_path: Some(location.guest),
            format: None,
            files: vec![path.clone()],
            changed: !was_there || !replaced.is_empty(),
            replaced,
            triangles: None,
        });
    }
    Ok(deliveries)
}

fn location_of(
    program: &Program,
    folder: &SharedFolder,
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Location> {
    let name = FileName::of(program.name.as_ref());
    let mut wanted = FileName::text(&name.stem);
    let changes_boot = program.folder == AUTO
        && folder.is_disk()
        && folder.root().exists()
        && folder.find(&format!("{AUTO}/{}", program.name)).is_err();
    if changes_boot && !request.changes_boot {
        let problem =
            format!("{} is not in {AUTO}, so that the disk starts as before", program.name);
        warnings.add(Warning::new(WarningKind::Files, problem).hint(Remedy::ChangeBoot));
    } else if !program.folder.is_empty() {
        wanted = format!("{}/{wanted}", program.folder);
    }
    Ok(destination(folder, &name, Some(&wanted), None, warnings)?.main)
}
