//! The files that a writer makes, before any of them is on disk.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use hostfs::riscos::Suffix;

use super::names::{Names, Naming, Owner};
use super::{Bytes, FileName, Source, Spool};
use crate::Result;

/// How a file belongs to its scene.
#[derive(Clone, Debug)]
pub(crate) enum Role {
    /// The file that the user opens.
    Main,
    /// Found by having the main file's name with this extension.
    Paired(&'static str),
    /// Found by this path from the main file's folder; for a rebuilt file, with its original.
    Referenced(PathBuf, Option<Source>),
    /// A file of a format that is a folder.
    Member(&'static str, Option<Suffix>),
}

impl Role {
    /// The file of the scene at `source` that plays this part.
    pub(crate) fn original(&self, source: &Source) -> Result<Option<Source>> {
        match self {
            Self::Main => Ok(Some(source.clone())),
            Self::Paired(extension) => source.paired(extension),
            Self::Referenced(_, original) => Ok(original.clone()),
            Self::Member(name, _) => source.member(name),
        }
    }
}

/// A scene as files in memory: one that the user opens and its companions, or one folder.
#[derive(Clone, Debug)]
pub struct Output {
    leaf: OsString,
    name: FileName,
    names: Names,
    files: Vec<(Role, Bytes)>,
    absent: Vec<Role>,
    /// The host's folder that will receive the files, if that is known.
    destination: Option<PathBuf>,
}

impl Output {
    /// An empty output whose main file or folder will be called as `path` is.
    pub(crate) fn new(path: impl AsRef<Path>, naming: Naming) -> Self {
        let leaf = path.as_ref().file_name().unwrap_or_default().to_owned();
        let name = FileName::of(leaf.as_ref());
        let names = Names::new(&leaf, naming);
        Self { leaf, name, names, files: Vec::new(), absent: Vec::new(), destination: None }
    }

    /// An empty output that will be saved as the host's `path`, among whatever is there.
    pub(crate) fn for_host(path: &Path) -> Self {
        let mut output = Self::new(path, Naming::Host).meant_for(path.parent());
        let leaf = output.leaf.to_string_lossy();
        let namesakes = [leaf.replace(' ', "_"), leaf.replace('_', " ")];
        if namesakes.iter().any(|name| *name != leaf && path.with_file_name(name).exists()) {
            output.names.owner = Owner::SceneWithNamesake;
        }
        output
    }

    /// Lets large files wait on the disk of `folder` rather than in memory.
    pub(crate) fn meant_for(self, folder: Option<&Path>) -> Self {
        Self { destination: folder.map(Path::to_owned), ..self }
    }

    pub(crate) fn destination(&self) -> Option<&Path> {
        self.destination.as_deref()
    }

    /// Where a writer collects the bytes of a file that may be large.
    pub(crate) fn spool(&self) -> Spool {
        Spool::new(self.destination())
    }

    /// An empty output with the same name and rules.
    pub(crate) fn emptied(&self) -> Self {
        Self::new(&self.leaf, self.naming())
    }

    /// Each file's path from the folder that receives the scene, with its bytes. The file that
    /// the user opens comes last.
    pub fn files(&self) -> impl Iterator<Item = (PathBuf, &[u8])> {
        self.parts().map(|(role, bytes)| (self.path_of(role), &bytes[..]))
    }

    /// The main file's name without its extension.
    pub(crate) fn stem(&self) -> String {
        FileName::text(&self.name.stem)
    }

    pub(crate) fn naming(&self) -> Naming {
        self.names.naming
    }

    pub(crate) fn set_main(&mut self, bytes: impl Into<Bytes>) {
        self.files.push((Role::Main, bytes.into()));
    }

    /// Adds a file that is found by its extension alone, given in lower case.
    pub(crate) fn add_paired(&mut self, extension: &'static str, bytes: impl Into<Bytes>) {
        self.files.push((Role::Paired(extension), bytes.into()));
    }

    /// Says that the scene has no such file, so that one left by another scene must go.
    pub(crate) fn omit_paired(&mut self, extension: &'static str) {
        self.absent.push(Role::Paired(extension));
    }

    /// Adds a file for the main one to refer to, and returns the name to use. That name is like
    /// `stem`, but unique and made only of ASCII letters, digits, `-`, `_` and one dot.
    pub(crate) fn add_referenced(
        &mut self,
        stem: &str,
        extension: &str,
        bytes: impl Into<Bytes>,
    ) -> String {
        let name = self.names.plain(stem, extension);
        self.files.push((Role::Referenced(name.clone().into(), None), bytes.into()));
        name
    }

    /// Like [`Self::add_referenced`], for a file that has this name already. Spaces, dots and
    /// accents stay, if every host and the guest can have them.
    pub(crate) fn add_referenced_as(
        &mut self,
        stem: &str,
        extension: &str,
        bytes: impl Into<Bytes>,
    ) -> String {
        let name = self.names.faithful(stem, extension);
        self.files.push((Role::Referenced(name.clone().into(), None), bytes.into()));
        name
    }

    /// Adds the new bytes of `original`, a file that `main` refers to, under the name it has.
    pub(crate) fn add_rebuilt(
        &mut self,
        main: &Source,
        original: &Source,
        bytes: impl Into<Bytes>,
    ) {
        let path = kept_path(main, original);
        self.names.keep(&path);
        self.files.push((Role::Referenced(path, Some(original.clone())), bytes.into()));
    }

    /// Whether every host, and the guest, can have the name that such a file would keep.
    pub(crate) fn can_name(&self, main: &Source, original: &Source) -> bool {
        self.names.can_keep(&kept_path(main, original))
    }

    /// Adds a copy of such a file, unless another has the name that it would get.
    pub(crate) fn add_copy(&mut self, main: &Source, original: &Source) -> bool {
        let is_free = self.names.keep(&kept_path(main, original));
        if is_free {
            self.add_rebuilt(main, original, original.bytes());
        }
        is_free
    }

    /// Adds a file to a format that is a folder.
    pub(crate) fn add_member(
        &mut self,
        name: &'static str,
        suffix: Option<Suffix>,
        bytes: impl Into<Bytes>,
    ) {
        self.absent.retain(|role| !matches!(role, Role::Member(absent, _) if *absent == name));
        self.files.push((Role::Member(name, suffix), bytes.into()));
    }

    /// Says that the folder has no such file, so that one left by another scene must go.
    pub(crate) fn omit_member(&mut self, name: &'static str) {
        self.absent.push(Role::Member(name, None));
    }

    /// The files in the order in which they are put in place: as they were added, the main one last.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &(Role, Bytes)> {
        let companions = self.files.iter().filter(|(role, _)| !matches!(role, Role::Main));
        let main = self.files.iter().filter(|(role, _)| matches!(role, Role::Main));
        companions.chain(main)
    }

    pub(crate) fn is_folder(&self) -> bool {
        !self.files.iter().any(|(role, _)| matches!(role, Role::Main))
    }

    /// The bytes of all its files.
    pub(crate) fn size(&self) -> u64 {
        self.files.iter().map(|(_, bytes)| bytes.len() as u64).sum()
    }

    /// The bytes of those that are named as pictures.
    pub(crate) fn size_of_pictures(&self) -> u64 {
        let pictures = self.files().filter(|(path, _)| image::ImageFormat::from_path(path).is_ok());
        pictures.map(|(_, bytes)| bytes.len() as u64).sum()
    }

    pub(crate) fn has_member(&self, name: &str) -> bool {
        self.files.iter().any(|(role, _)| matches!(role, Role::Member(own, _) if *own == name))
    }

    pub(crate) fn absent(&self) -> &[Role] {
        &self.absent
    }

    pub(crate) fn path_of(&self, role: &Role) -> PathBuf {
        match role {
            Role::Main => self.leaf.clone().into(),
            Role::Paired(extension) => {
                let is_lower = self.name.extension.contains(char::is_lowercase);
                let extension =
                    if is_lower { extension.to_string() } else { extension.to_uppercase() };
                let mut name = self.name.with_extension(&extension);
                name.push(self.name.suffix.map(|suffix| suffix.to_string()).unwrap_or_default());
                name.into()
            }
            Role::Referenced(path, _) => path.clone(),
            Role::Member(name, None) => Path::new(&self.leaf).join(name),
            Role::Member(name, Some(suffix)) => {
                Path::new(&self.leaf).join(format!("{name}{suffix}"))
            }
        }
    }

    pub(crate) fn into_main(self) -> Bytes {
        let main = self.files.into_iter().find(|(role, _)| matches!(role, Role::Main));
        main.map_or(Bytes::InMemory(Vec::new()), |(_, bytes)| bytes)
    }

    /// These files as an input, as if they had been saved and opened.
    pub(crate) fn into_source(mut self) -> Result<Source> {
        let files = std::mem::take(&mut self.files).into_iter();
        let files = files.map(|(role, bytes)| (self.path_of(&role), bytes.into_vec()));
        Source::in_memory(&self.leaf, files)
    }
}

/// The path of `file` from the folder of `main`; for a file from elsewhere, its bare name.
fn kept_path(main: &Source, file: &Source) -> PathBuf {
    let leaf = file.path().file_name().unwrap_or_default();
    file.path_from(main.folder()).unwrap_or_else(|| leaf.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_from_a_file_cannot_leave_the_folder_or_take_anothers_place() {
        let mut output = Output::new("out/car.png", Naming::Host);
        let names = ["../é x", "car", "", "Car"].map(|stem| output.add_referenced(stem, "png", ""));
        assert_eq!(names, ["___e_x.png", "car_2.png", "file.png", "Car_3.png"]);
        assert_eq!(output.add_referenced("car", "mtl", ""), "car.mtl");
    }

    #[test]
    fn companions_suit_the_atari_and_come_first() {
        let mut output = Output::new("CAR.EBS", Naming::Atari);
        output.set_main("");
        output.add_paired("ebo", "");
        output.add_referenced("bodywork_left", "tga", "");
        output.add_referenced("bodywork_right", "tga", "");
        let paths: Vec<_> = output.files().map(|(path, _)| path).collect();
        assert_eq!(
            paths,
            ["CAR.EBO", "BODYWORK.TGA", "BODYWO_2.TGA", "CAR.EBS"].map(PathBuf::from)
        );
    }
}
