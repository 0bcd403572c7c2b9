//! An EBS file's trailer, in a known form.

use zerocopy::big_endian::F64;
use zerocopy::{FromBytes, IntoBytes};

use crate::formats::eb_model::TrailerForm;
use crate::formats::eb_model::layout::{
    Atmosphere, Blob, Camera, GfaFloat, LIGHTS, Light, Texture,
};
use crate::record::Reader;

/// What surrounds the objects: camera, default texture, lights, fog and background.
#[derive(Clone, Copy, Debug)]
pub struct StageView<'a> {
    form: TrailerForm,
    pub(crate) camera: StoredCamera,
    default_texture: &'a Texture,
    pub(crate) default_blob: Option<&'a Blob>,
    lights: &'a [u8],
    atmosphere: &'a Atmosphere,
    pub(crate) spare: &'a [u8],
}

impl<'a> StageView<'a> {
    /// Reads the start of `bytes` as `form`, if there are enough of them.
    pub(crate) fn new(bytes: &'a [u8], form: TrailerForm) -> Option<Self> {
        let mut reader = Reader::new(bytes.get(form.camera_size()..form.size())?);
        let lights_size = form.light_offset(LIGHTS) - form.light_offset(0);
        let camera = StoredCamera::read(bytes, form)?;
        let default_texture = reader.record("default texture").ok()?;
        let default_blob =
            if form.has_blob() { Some(reader.record("default blob").ok()?) } else { None };
        let lights = reader.bytes(lights_size, "lights").ok()?;
        let atmosphere = reader.record("atmosphere").ok()?;
        let spare = reader.rest();
        Some(Self { form, camera, default_texture, default_blob, lights, atmosphere, spare })
    }

    /// The trailer's form.
    pub fn form(&self) -> TrailerForm {
        self.form
    }

    /// The camera, in single precision whatever the form.
    pub fn camera(&self) -> Camera {
        self.camera.get()
    }

    /// The texture that objects start from, if its role says so.
    pub fn default_texture(&self) -> &'a Texture {
        self.default_texture
    }

    /// The ten lights, lit or not.
    pub fn lights(&self) -> impl Iterator<Item = &'a Light> + use<'a> {
        self.lights_with_extras().map(|(light, _)| light)
    }

    pub(crate) fn lights_with_extras(
        &self,
    ) -> impl Iterator<Item = (&'a Light, &'a [u8])> + use<'a> {
        let slots = self.lights.chunks_exact(size_of::<Light>() + self.form.light_extra());
        slots.filter_map(|slot| Light::ref_from_prefix(slot).ok())
    }

    /// The fog and the background.
    pub fn atmosphere(&self) -> &'a Atmosphere {
        self.atmosphere
    }
}

/// The camera in the kind of number that its trailer uses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StoredCamera {
    Single(Camera),
    Double(Camera<F64>),
    Gfa(Camera<GfaFloat>),
}

impl StoredCamera {
    pub(crate) fn new(camera: Camera, form: TrailerForm) -> Self {
        let wide = camera.map(|number| f64::from(number.get()));
        match form {
            TrailerForm::DoubleCamera => Self::Double(wide.map(F64::new)),
            TrailerForm::GfaCamera => Self::Gfa(wide.map(GfaFloat::new)),
            _ => Self::Single(camera),
        }
    }

    pub(super) fn read(bytes: &[u8], form: TrailerForm) -> Option<Self> {
        let bytes = bytes.get(..form.camera_size())?;
        match form {
            TrailerForm::DoubleCamera => Camera::read_from_bytes(bytes).ok().map(Self::Double),
            TrailerForm::GfaCamera => Camera::read_from_bytes(bytes).ok().map(Self::Gfa),
            _ => Camera::read_from_bytes(bytes).ok().map(Self::Single),
        }
    }

    pub(crate) fn get(self) -> Camera {
        match self {
            Self::Single(camera) => camera,
            Self::Double(camera) => camera.map(|number| (number.get() as f32).into()),
            Self::Gfa(camera) => camera.map(|number| (number.get() as f32).into()),
        }
    }

    /// Its seven numbers, before narrowing can turn an absurdly small one into zero.
    pub(super) fn numbers(self) -> [f64; 7] {
        let Camera { position: from, target: to, roll, .. } = match self {
            Self::Single(camera) => camera.map(|number| number.get().into()),
            Self::Double(camera) => camera.map(F64::get),
            Self::Gfa(camera) => camera.map(GfaFloat::get),
        };
        [from.x, from.y, from.z, to.x, to.y, to.z, roll]
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        match self {
            Self::Single(camera) => camera.as_bytes(),
            Self::Double(camera) => camera.as_bytes(),
            Self::Gfa(camera) => camera.as_bytes(),
        }
    }
}
