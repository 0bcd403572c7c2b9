//! An EBS file's trailer, owned.

use zerocopy::{FromZeros, IntoBytes};

use crate::formats::eb_model::assumptions::{NO_LINK, NORMAL_LENS};
use crate::formats::eb_model::layout::{Atmosphere, Blob, Camera, Hls, LIGHTS, Light, Texture};
use crate::formats::eb_model::view::StoredCamera;
use crate::formats::eb_model::{StageView, TrailerForm};
use crate::record::{FixedText, Reserved};
use crate::scene::Vec3;

/// What follows the objects in an EBS file.
#[derive(Clone, Debug, PartialEq)]
pub enum Trailer {
    /// A trailer of a known form.
    Known(Box<Stage>),
    /// 808 bytes that are plausible in no known form.
    Unknown(Vec<u8>),
}

/// What surrounds the objects: camera, default texture, lights, fog and background.
#[derive(Clone, Debug, PartialEq)]
pub struct Stage {
    /// The texture that objects start from, if its role says so.
    pub default_texture: Texture,
    /// The lights, lit or not.
    pub lights: [Light; LIGHTS],
    /// The fog and the background.
    pub atmosphere: Atmosphere,
    pub(crate) form: TrailerForm,
    pub(crate) camera: StoredCamera,
    // Each of these is written only in the forms that have it.
    pub(crate) default_blob: Blob,
    pub(crate) light_extras: [Reserved<2>; LIGHTS],
    pub(crate) spare: Reserved<{ TrailerForm::SPARE }>,
}

impl Default for Trailer {
    fn default() -> Self {
        Self::Known(Box::default())
    }
}

impl Trailer {
    /// What it holds, unless it is of no known form.
    pub fn stage(&self) -> Option<&Stage> {
        match self {
            Self::Known(stage) => Some(stage),
            Self::Unknown(_) => None,
        }
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        match self {
            Self::Known(stage) => stage.write(out),
            Self::Unknown(bytes) => out.extend_from_slice(bytes),
        }
    }
}

/// A camera that looks at the origin, and ten white lights that are off.
impl Default for Stage {
    fn default() -> Self {
        let position = Vec3::new(0.0, 0.0, -400.0).into();
        let camera = Camera { position, lens: NORMAL_LENS.into(), ..Camera::new_zeroed() };
        let light = |index| Light {
            hls: Hls::of(Vec3::ONE),
            linked_object: NO_LINK.into(),
            name: FixedText::new(&format!("Source {index}")),
            ..Light::new_zeroed()
        };
        Self {
            default_texture: Texture::default(),
            lights: std::array::from_fn(light),
            atmosphere: FromZeros::new_zeroed(),
            form: TrailerForm::default(),
            camera: StoredCamera::new(camera, TrailerForm::default()),
            default_blob: FromZeros::new_zeroed(),
            light_extras: FromZeros::new_zeroed(),
            spare: FromZeros::new_zeroed(),
        }
    }
}

impl From<StageView<'_>> for Stage {
    fn from(view: StageView<'_>) -> Self {
        let mut stage = Self {
            default_texture: *view.default_texture(),
            lights: FromZeros::new_zeroed(),
            atmosphere: *view.atmosphere(),
            form: view.form(),
            camera: view.camera,
            default_blob: view.default_blob.copied().unwrap_or_else(Blob::new_zeroed),
            light_extras: FromZeros::new_zeroed(),
            spare: Reserved(view.spare.try_into().unwrap_or_default()),
        };
        for (index, (light, extra)) in view.lights_with_extras().enumerate() {
            stage.lights[index] = *light;
            stage.light_extras[index] = Reserved(extra.try_into().unwrap_or_default());
        }
        stage
    }
}

impl Stage {
    /// The form that it is written in.
    pub fn form(&self) -> TrailerForm {
        self.form
    }

    /// Changes the form. A camera of 8-byte numbers keeps single precision in another form.
    pub fn set_form(&mut self, form: TrailerForm) {
        if self.form != form {
            self.form = form;
            self.set_camera(self.camera());
        }
    }

    /// The camera, in single precision whatever the form.
    pub fn camera(&self) -> Camera {
        self.camera.get()
    }

    /// Replaces the camera.
    pub fn set_camera(&mut self, camera: Camera) {
        self.camera = StoredCamera::new(camera, self.form);
    }

    fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.camera.bytes());
        out.extend_from_slice(self.default_texture.as_bytes());
        if self.form.has_blob() {
            out.extend_from_slice(self.default_blob.as_bytes());
        }
        for (light, extra) in self.lights.iter().zip(&self.light_extras) {
            out.extend_from_slice(light.as_bytes());
            out.extend_from_slice(&extra.0[..self.form.light_extra()]);
        }
        out.extend_from_slice(self.atmosphere.as_bytes());
        if self.form == TrailerForm::Padded {
            out.extend_from_slice(&self.spare.0);
        }
    }
}
