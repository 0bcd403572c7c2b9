//! The renames that make up one change, and their form on disk.

use std::path::{Component, Path, PathBuf};

use super::mark::Mark;
use crate::host_name;

/// A rename between the folder and the pending folder, where the file bears the step's number.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Step {
    pub(super) action: Action,
    /// From the folder.
    pub(super) path: PathBuf,
    /// What is moved, as it was when the plan was made.
    pub(super) mark: Mark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    /// Moves an old file to the pending folder, to be deleted with it.
    Retire,
    /// Moves a new file or folder from the pending folder to a name that is free.
    Install,
}

/// Each step is a sign, a mark, a space, a path and a NUL.
pub(super) fn encode(steps: &[Step]) -> Vec<u8> {
    let mut plan = Vec::new();
    for step in steps {
        plan.push(if step.action == Action::Retire { b'-' } else { b'+' });
        plan.extend(step.mark.0.as_bytes());
        plan.push(b' ');
        plan.extend(step.path.as_os_str().as_encoded_bytes());
        plan.push(0);
    }
    plan
}

/// The steps of a plan for `folder`, unless it holds one that we would never write.
pub(super) fn decode(plan: &[u8], folder: &Path) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    for entry in plan.split_inclusive(|&byte| byte == 0) {
        let (sign, rest) = entry.strip_suffix(&[0])?.split_first()?;
        let space = rest.iter().position(|&byte| byte == b' ')?;
        let mark = Mark(String::from_utf8(rest[..space].to_vec()).ok()?);
        let action = match sign {
            b'-' if mark.is_of_a_file() => Action::Retire,
            b'+' => Action::Install,
            _ => return None,
        };
        let path = PathBuf::from(host_name(&rest[space + 1..]));
        if !stays_inside(folder, &path) {
            return None;
        }
        steps.push(Step { action, path, mark });
    }
    Some(steps)
}

/// Whether `path` leads only downwards from `folder`, and through no link.
pub(super) fn stays_inside(folder: &Path, path: &Path) -> bool {
    let is_link = |above: &Path| !above.as_os_str().is_empty() && folder.join(above).is_symlink();
    path.components().all(|step| matches!(step, Component::Normal(_)))
        && path.file_name().is_some()
        && !path.ancestors().skip(1).any(is_link)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_plan_leads_out_of_the_folder_or_retires_a_folder() {
        let decoded = |plan: &str| decode(plan.as_bytes(), Path::new("somewhere"));
        assert_eq!(decoded("-file:1:2:3 a b/c\0").unwrap()[0].path, Path::new("a b/c"));
        for plan in ["-file:1:2:3 ../outer\0", "-folder:1:2 thesis\0", "-thesis\0"] {
            assert_eq!(decoded(plan), None, "{plan}");
        }
    }
}
