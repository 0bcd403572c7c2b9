//! Turning a batch into a plan, by the rules that hold in a shared folder.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use super::file_system::{Addition, FileSystem, Plan};
use super::tree::{Id, LONGEST_PATH, ROOT, Tree};
use crate::host::fold;
use crate::riscos::{Catalogue, Suffix, split_suffix};
use crate::{Error, Outcome, Result};

/// What an earlier item of the batch wants under some name.
#[derive(Clone, Copy, PartialEq)]
enum Claim<'a> {
    Folder(Id),
    File(&'a [u8]),
    Nothing,
}

/// A folder that exists or is planned.
struct Folder {
    id: Id,
    host_path: PathBuf,
}

pub(super) struct Planner<'v, 'a> {
    image: &'v Path,
    tree: &'v Tree,
    content: &'v dyn FileSystem,
    may_replace: &'v dyn Fn(&Path) -> bool,
    now: SystemTime,
    /// By folder and folded guest's name.
    claims: HashMap<(Id, String), Claim<'a>>,
    plan: Plan<'a>,
    outcome: Outcome,
    /// The files that would have to go, and may not.
    in_the_way: Vec<PathBuf>,
}

impl<'v, 'a> Planner<'v, 'a> {
    pub(super) fn new(
        image: &'v Path,
        tree: &'v Tree,
        content: &'v dyn FileSystem,
        may_replace: &'v dyn Fn(&Path) -> bool,
        now: SystemTime,
    ) -> Self {
        Self {
            image,
            tree,
            content,
            may_replace,
            now,
            claims: HashMap::new(),
            plan: Plan::default(),
            outcome: Outcome::default(),
            in_the_way: Vec::new(),
        }
    }

    pub(super) fn finish(mut self) -> Result<(Plan<'a>, Outcome)> {
        Error::if_occupied(self.in_the_way)?;
        self.outcome.changed = !self.plan.added.is_empty() || !self.plan.removed.is_empty();
        Ok((self.plan, self.outcome))
    }

    /// Plans that `path` holds `bytes`, or with `None` that there is no such file.
    pub(super) fn add(
        &mut self,
        path: &Path,
        bytes: Option<&'a [u8]>,
        modified: Option<SystemTime>,
    ) -> Result<()> {
        let (folder_names, name) = self.steps(path)?;
        let mut folder = Folder { id: ROOT, host_path: self.image.to_owned() };
        for name in folder_names {
            folder = match self.find_folder(&folder, name)? {
                Some(inner) => inner,
                // There is nothing to remove from a folder that is not there.
                None if bytes.is_none() => return Ok(()),
                None => self.add_folder(&folder, name)?,
            };
        }

        let host_path = folder.host_path.join(name);
        let guest = match self.content.guest_name(name) {
            Ok(guest) => guest,
            // No file can have this name, so there is none to remove.
            Err(_) if bytes.is_none() => return Ok(()),
            Err(fault) => return Err(Error::new(&host_path, fault)),
        };
        let claim = bytes.map_or(Claim::Nothing, Claim::File);
        match self.claims.insert((folder.id, fold(&guest)), claim) {
            Some(earlier) if earlier == claim => return Ok(()),
            Some(_) => return Err(Error::unusable(&host_path, "two files would get this name")),
            None => {}
        }

        let mut same = None;
        let mut replaces = None;
        for &rival in self.tree.known_as(folder.id, &guest) {
            let rival_path = self.image.join(self.tree.path(rival));
            if self.tree.node(rival).is_folder {
                return Err(Error::unusable(&rival_path, "a folder is in the way"));
            }
            if same.is_none() && bytes.is_some_and(|bytes| self.holds(rival, name, bytes)) {
                same = Some(rival_path);
            } else if (self.may_replace)(&rival_path) {
                replaces.get_or_insert(rival);
                self.plan.removed.push(rival);
                self.outcome.replaced.push(rival_path);
            } else {
                self.in_the_way.push(rival_path);
            }
        }

        if let Some(existing) = same {
            self.outcome.files.push(existing);
        } else if bytes.is_some() {
            let (host, modified) = (name.to_owned(), modified.unwrap_or(self.now));
            let parent = folder.id;
            self.plan.added.push(Addition { parent, host, guest, bytes, modified, replaces });
            self.outcome.files.push(host_path);
        }
        Ok(())
    }

    /// The folders of `path`, and its last name.
    fn steps<'p>(&self, path: &'p Path) -> Result<(Vec<&'p str>, &'p str)> {
        let refuse = |why| Error::unusable(&self.image.join(path), why);
        if path.as_os_str().len() >= LONGEST_PATH {
            return Err(refuse("this path is too long"));
        }
        let mut steps = Vec::new();
        for component in path.components() {
            let Component::Normal(name) = component else {
                return Err(refuse("this path leads out of the image"));
            };
            steps.push(name.to_str().ok_or_else(|| refuse("this name is not valid text"))?);
        }
        let name = steps.pop().ok_or_else(|| refuse("a file needs a name"))?;
        Ok((steps, name))
    }

    /// The folder `name` in `parent`, if it exists or is planned.
    fn find_folder(&self, parent: &Folder, name: &str) -> Result<Option<Folder>> {
        let host_path = parent.host_path.join(name);
        let in_the_way = || Error::unusable(&host_path, "a file has the name that a folder needs");
        let existing = |id| {
            if !self.tree.node(id).is_folder {
                return Err(in_the_way());
            }
            Ok(Some(Folder { id, host_path: self.image.join(self.tree.path(id)) }))
        };
        if let Some(id) = self.tree.look_up(parent.id, name) {
            return existing(id);
        }
        // No folder can have a name that the guest cannot.
        let Ok(guest) = self.content.guest_name(name) else { return Ok(None) };
        if let [id, ..] = *self.tree.known_as(parent.id, &guest) {
            return existing(id);
        }
        match self.claims.get(&(parent.id, fold(&guest))) {
            Some(&Claim::Folder(id)) => Ok(Some(Folder { id, host_path })),
            Some(Claim::File(_)) => Err(in_the_way()),
            Some(Claim::Nothing) | None => Ok(None),
        }
    }

    fn add_folder(&mut self, parent: &Folder, name: &str) -> Result<Folder> {
        let host_path = parent.host_path.join(name);
        let guest = self.content.guest_name(name).map_err(|fault| Error::new(&host_path, fault))?;
        let id = self.tree.len() + self.plan.added.len();
        self.claims.insert((parent.id, fold(&guest)), Claim::Folder(id));
        self.plan.added.push(Addition {
            parent: parent.id,
            host: name.to_owned(),
            guest,
            bytes: None,
            modified: self.now,
            replaces: None,
        });
        Ok(Folder { id, host_path })
    }

    /// Whether `file` is what a new file called `name` would be. On RISC OS the type counts as
    /// content, and so does the address without which pointers mean nothing.
    fn holds(&self, file: Id, name: &str, bytes: &[u8]) -> bool {
        let node = self.tree.node(file);
        if let Some(catalogue) = node.catalogue {
            let wanted = split_suffix(name.as_bytes()).1.unwrap_or(Suffix::TEXT);
            if catalogue.suffix() != Catalogue::new(Some(wanted), self.now).suffix() {
                return false;
            }
        }
        node.trouble.is_none()
            && node.size == bytes.len() as u64
            && self.content.read(file).is_ok_and(|content| content == bytes)
    }
}
