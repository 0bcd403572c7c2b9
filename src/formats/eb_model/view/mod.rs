//! EBS and EBO files, borrowed. Nothing is allocated for an object, a record, a point or a face.

mod detect;
mod ebo;
mod header;
mod trailer;

use zerocopy::{FromBytes, IntoBytes};

pub(super) use detect::{Evidence, is_padding, whole_objects};
pub use ebo::{CsgView, EboView, KindView, PatchView, RecordView};
pub(super) use ebo::{Records, SizeCode, count_of_all_ones};
pub(super) use header::HeaderView;
pub use trailer::StageView;
pub(super) use trailer::StoredCamera;

use super::layout::{Atmosphere, Camera, LIGHTS, Light, Object, Texture};
use super::{HeaderForm, TrailerForm};
use crate::Result;

/// An EBS file.
#[derive(Clone, Copy, Debug)]
pub struct View<'a> {
    pub(super) header: HeaderView<'a>,
    objects: &'a [Object],
    pub(super) trailer: &'a [u8],
    stage: Option<StageView<'a>>,
    pub(super) padding: &'a [u8],
}

impl<'a> View<'a> {
    /// Finds which header and trailer forms `bytes` have, and borrows their parts.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let detect::Reading { header, objects, trailer, stage, padding, .. } =
            detect::best_reading(bytes)?;
        Ok(Self { header, objects, trailer, stage, padding })
    }

    /// The form of its header.
    pub fn header_form(&self) -> HeaderForm {
        self.header.form
    }

    /// Five comments, then the paths of the include files of textures and of colours, all in the
    /// [Atari's character set](crate::image::AtariSt).
    pub fn texts(&self) -> [&'a [u8]; 7] {
        self.header.lines.map(|line| line.text)
    }

    /// Every object slot, used or not.
    pub fn objects(&self) -> &'a [Object] {
        self.objects
    }

    /// What the trailer holds, unless it is of no known form.
    pub fn stage(&self) -> Option<StageView<'a>> {
        self.stage
    }

    /// Where object `index` starts; past the last, where the trailer does.
    pub(super) fn object_offset(&self, index: usize) -> usize {
        self.header.size + index * size_of::<Object>()
    }
}

/// An EBS file whose fields can be changed where they lie. No other byte is touched.
#[derive(Debug)]
pub struct ViewMut<'a> {
    objects: &'a mut [Object],
    trailer: &'a mut [u8],
    form: Option<TrailerForm>,
}

impl<'a> ViewMut<'a> {
    /// Reads `bytes` as [`View::parse`] does.
    pub fn parse(bytes: &'a mut [u8]) -> Result<Self> {
        let view = View::parse(bytes)?;
        let (start, count) = (view.header.size, view.objects.len());
        let form = view.stage.map(|stage| stage.form());
        let (objects, trailer) =
            <[Object]>::mut_from_prefix_with_elems(&mut bytes[start..], count).unwrap_or_default();
        Ok(Self { objects, trailer, form })
    }

    /// Every object slot, used or not.
    pub fn objects(&mut self) -> &mut [Object] {
        self.objects
    }

    /// Light `index`, if it is one of the ten and the trailer is of a known form.
    pub fn light(&mut self, index: usize) -> Option<&mut Light> {
        if index >= LIGHTS {
            return None;
        }
        self.record(self.form?.light_offset(index))
    }

    /// The default texture, if the trailer is of a known form.
    pub fn default_texture(&mut self) -> Option<&mut Texture> {
        self.record(self.form?.camera_size())
    }

    /// The fog and the background, if the trailer is of a known form.
    pub fn atmosphere(&mut self) -> Option<&mut Atmosphere> {
        self.record(self.form?.light_offset(LIGHTS))
    }

    /// Stores `camera` in the trailer's own kind of number. False if its form is not known.
    #[must_use]
    pub fn set_camera(&mut self, camera: Camera) -> bool {
        let Some(form) = self.form else { return false };
        StoredCamera::new(camera, form).bytes().write_to_prefix(self.trailer).is_ok()
    }

    fn record<T>(&mut self, offset: usize) -> Option<&mut T>
    where
        T: FromBytes + IntoBytes + zerocopy::KnownLayout,
    {
        T::mut_from_prefix(self.trailer.get_mut(offset..)?).ok().map(|(record, _)| record)
    }
}
