//! Pointing at one object among all the files of a scene.

/// An object of a file, or the file as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub(super) file: usize,
    pub(super) object: Option<usize>,
}

impl Place {
    pub(super) fn whole(file: usize) -> Self {
        Self { file, object: None }
    }

    /// Its number within its file, where the whole comes first.
    pub(super) fn slot(self) -> usize {
        self.object.map_or(0, |object| object + 1)
    }
}
