//! How a picture is laid on an object. Image maps and bump maps store this alike.
//!
//! Everything here is on POV-Ray's axes.

use glam::Mat4;

use super::assumptions::{Placement, picture_fit};
use super::layout::{
    BumpMapping, Normal, NormalFlags, PICTURE_KIND, PROJECTION, Pigment, PigmentExtras,
    PigmentSource, SIDE,
};
use super::projection::Projection;

/// The extensions of the four kinds of picture.
const KINDS: [&str; 4] = ["GIF", "TGA", "IFF", "DIS"];

#[derive(Clone, Debug, PartialEq)]
pub(super) struct PictureMap {
    /// The file's name without its extension.
    pub(super) stem: String,
    pub(super) extension: &'static str,
    pub(super) projection: Projection,
    /// Whether the picture is shown once, and not repeated.
    pub(super) once: bool,
    /// POV-Ray's number for the way in which pixels are blended, if they are.
    pub(super) interpolation: Option<u8>,
    /// What fits the picture to the object, step by step.
    pub(super) fit: [Placement; 2],
    /// What the user did to it after that.
    steps: Placement,
}

impl PictureMap {
    pub(super) fn of_pigment(pigment: &Pigment) -> Option<Self> {
        let source = pigment.source.get();
        if !source.contains(PigmentSource::IMAGE_MAP) {
            return None;
        }
        let mapping = pigment.mapping.get().bits();
        let mut map = Self::new(pigment.image_map.text(), source.bits(), mapping, pigment.steps());
        map.once = source.contains(PigmentSource::ONCE);
        if pigment.extras.get().contains(PigmentExtras::INTERPOLATE) {
            let is_type_4 = source.contains(PigmentSource::INTERPOLATE_4);
            map.interpolation = Some(if is_type_4 { 4 } else { 2 });
        }
        Some(map)
    }

    pub(super) fn of_normal(normal: &Normal) -> Option<Self> {
        let (flags, mapping) = (normal.flags.get(), normal.mapping.get());
        if !flags.contains(NormalFlags::BUMP_MAP) {
            return None;
        }
        let mut map =
            Self::new(normal.bump_map.text(), flags.bits(), mapping.bits(), normal.steps());
        map.once = flags.contains(NormalFlags::ONCE);
        if mapping.contains(BumpMapping::INTERPOLATE) {
            let is_type_4 = flags.contains(NormalFlags::INTERPOLATE_4);
            map.interpolation = Some(if is_type_4 { 4 } else { 2 });
        }
        Some(map)
    }

    /// `kind` is the byte that holds the kind of picture, and `mapping` the one that holds the
    /// projection and the side.
    fn new(stem: String, kind: u8, mapping: u8, steps: Placement) -> Self {
        let projection = Projection::ALL[PROJECTION.get(mapping.into()) as usize];
        Self {
            stem,
            extension: KINDS[PICTURE_KIND.get(kind.into()) as usize],
            projection,
            once: false,
            interpolation: None,
            fit: picture_fit(projection, SIDE.get(mapping.into())),
            steps,
        }
    }

    pub(super) fn file_name(&self) -> String {
        format!("{}.{}", self.stem, self.extension)
    }

    /// From the space in which the picture is projected to that of its texture.
    pub(super) fn matrix(&self) -> Mat4 {
        self.steps.matrix() * self.fit[1].matrix() * self.fit[0].matrix()
    }
}
