//! The files of an image, and the guest address that its pointers refer to.

use std::path::Path;

use super::base;
use super::colours::ColourList;
use super::view::{Elements, Entries, View};
use crate::files::Source;
use crate::{Error, Result, WarningKind, Warnings};

pub(super) const POINTS: &str = "points";
pub(super) const PRIMITIVES: &str = "primi";
pub(super) const COLOURS: &str = "colours";
pub(super) const TABLES: &str = "tables";

/// Whether `folder` holds either area, whole.
pub(super) fn has_an_area(folder: &Source) -> bool {
    let area = |name| folder.member(name).ok().flatten();
    area(POINTS).is_some_and(|file| Elements::new(file.bytes()).finish().is_ok())
        || area(PRIMITIVES).is_some_and(|file| Entries::new(file.bytes()).finish().is_ok())
}

/// An image folder, with its large files mapped.
#[derive(Clone, Debug)]
pub struct Folder {
    pub(super) points: Source,
    pub(super) primitives: Source,
    pub(super) colours: Option<Source>,
    pub(super) tables: Option<Source>,
}

impl Folder {
    /// Opens the image at `path`. Nothing may rewrite its files while the folder lives.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::of(&Source::open(path)?).map_err(|error| error.in_file(path))
    }

    /// Both areas, at the address in the name of `points`, or else the one that the pointers show.
    pub fn view(&self) -> Result<View<'_>> {
        self.view_at(self.base(None, &mut Warnings::new())?)
    }

    pub(super) fn of(source: &Source) -> Result<Self> {
        let area = |name| {
            let area = source.member(name)?.ok_or_else(|| {
                Error::invalid(format!("the image has no file called '{name}'")).hint(
                    "it needs both 'points' and 'primi': save the missing area beside the other",
                )
            })?;
            if u32::try_from(area.bytes().len()).is_err() {
                let error = Error::invalid("this is larger than the guest's whole memory");
                return Err(error.in_file(area.path()));
            }
            Ok(area)
        };
        Ok(Self {
            points: area(POINTS)?,
            primitives: area(PRIMITIVES)?,
            colours: source.member(COLOURS)?,
            tables: source.member(TABLES)?,
        })
    }

    pub(super) fn view_at(&self, base: u32) -> Result<View<'_>> {
        View::parse(self.points.bytes(), self.primitives.bytes(), base).map_err(|error| {
            let points_are_sound = Elements::new(self.points.bytes()).finish().is_ok();
            error.in_file(if points_are_sound { &self.primitives } else { &self.points }.path())
        })
    }

    /// The guest address of the points area. Where the suffix was lost it is `offered`, if the
    /// pointers fit that.
    pub(super) fn base(&self, offered: Option<u32>, warnings: &mut Warnings) -> Result<u32> {
        if let Some(base) = self.points.load_address() {
            return Ok(base);
        }
        let found = base::work_out(&self.view_at(0)?, offered);
        let base = found.map_err(|error| error.in_file(self.points.path()))?;
        if offered != Some(base) {
            warnings.warn(
                WarningKind::Guess,
                format!("the name of 'points' has no address; &{base:X} fits its pointers"),
            );
        }
        Ok(base)
    }

    pub(super) fn colour_list(&self) -> Result<Option<ColourList>> {
        let Some(file) = &self.colours else { return Ok(None) };
        let list = ColourList::parse(file.bytes()).map_err(|error| error.in_file(file.path()))?;
        Ok(Some(list))
    }

    pub(super) fn in_points(&self, error: Error) -> Error {
        error.in_file(self.points.path())
    }

    pub(super) fn in_primitives(&self, error: Error) -> Error {
        error.in_file(self.primitives.path())
    }

    /// Completes the error for a pointer that leads to no point. The cause may be a wrong suffix.
    #[cold]
    pub(super) fn with_advice_on_base(&self, error: Error) -> Error {
        let error = self.in_primitives(error);
        if let Some(named) = self.points.load_address()
            && let Ok(view) = self.view_at(0)
            && let Ok(base) = base::work_out(&view, Some(named))
            && base != named
        {
            return error.hint(format!(
                "the pointers fit a points area at &{base:X}: if it was saved from there, \
                 rename it 'points,{base:x}-{base:x}'"
            ));
        }
        error.hint("both areas must be saved from one scene at one moment")
    }
}
