//! The editor's chunk: materials, objects where they stood when it was saved, background and fog.

use glam::Vec3;

use super::assumptions::degrees_across;
use super::chunk::Chunk;
use super::layout;
use super::material::Surface;
use super::mesh::StoredMesh;
use crate::limits::NODES;
use crate::scene::{Fog, Light, LightKind};
use crate::text::excerpt;
use crate::{Result, Warning, WarningKind, Warnings};

#[derive(Default)]
pub(super) struct Editor<'a> {
    pub(super) surfaces: Vec<Surface>,
    pub(super) objects: Vec<Object<'a>>,
    pub(super) background: Option<Vec3>,
    pub(super) fog: Option<Fog>,
}

pub(super) struct Object<'a> {
    pub(super) name: String,
    pub(super) is_hidden: bool,
    pub(super) is_shadowless: bool,
    pub(super) body: Body<'a>,
}

pub(super) enum Body<'a> {
    Mesh(StoredMesh<'a>),
    Light { light: Light, aim: Aim, is_off: bool },
    Camera { degrees_across: f32, aim: Aim },
}

/// Where a light or a camera stands and points.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub(super) position: Vec3,
    pub(super) target: Vec3,
    /// In degrees.
    pub(super) roll: f32,
}

impl<'a> Editor<'a> {
    pub(super) fn read(mut chunk: Chunk<'a>, warnings: &mut Warnings) -> Result<Self> {
        let mut editor = Self::default();
        // Both are stored even when they are switched off, and then may hold anything.
        let (mut background_chunk, mut fog_chunk) = (None, None);
        let (mut shows_background, mut shows_fog) = (false, false);
        while let Some(child) = chunk.child()? {
            match child.id {
                layout::OBJECT => editor.add_object(child, warnings)?,
                layout::MATERIAL => match Surface::read(child) {
                    Ok(surface) => editor.surfaces.push(surface),
                    Err(why) => warnings.add(Warning::because(
                        WarningKind::Colour,
                        "a material left out",
                        &why,
                    )),
                },
                layout::BACKGROUND => background_chunk = Some(child),
                layout::FOG => fog_chunk = Some(child),
                layout::USE_BACKGROUND => shows_background = true,
                layout::USE_FOG => shows_fog = true,
                layout::USE_BACKGROUND_PICTURE | layout::USE_BACKGROUND_GRADIENT => {
                    let problem = "the background is left out, since it is not one colour";
                    warnings.warn(WarningKind::Lighting, problem);
                }
                layout::USE_DISTANCE_CUE => {
                    warnings.warn(WarningKind::Lighting, "the distance cue is left out")
                }
                layout::USE_LAYERED_FOG => {
                    warnings.warn(WarningKind::Lighting, "the layered fog is left out")
                }
                _ => {}
            }
            NODES.check(editor.objects.len() + editor.surfaces.len())?;
        }
        if shows_background && let Some(chunk) = background_chunk {
            match chunk.colour() {
                Ok(colour) => editor.background = colour,
                Err(why) => warnings.add(Warning::because(
                    WarningKind::Lighting,
                    "the background is left out",
                    &why,
                )),
            }
        }
        if shows_fog && let Some(chunk) = fog_chunk {
            match fog(chunk, warnings) {
                Ok(fog) => editor.fog = Some(fog),
                Err(why) => warnings.add(Warning::because(
                    WarningKind::Lighting,
                    "the fog is left out",
                    &why,
                )),
            }
        }
        Ok(editor)
    }

    fn add_object(&mut self, mut chunk: Chunk<'a>, warnings: &mut Warnings) -> Result<()> {
        let name = chunk.name()?;
        let (mut is_hidden, mut is_shadowless, mut body) = (false, false, None);
        while let Some(child) = chunk.child()? {
            match child.id {
                layout::HIDDEN => is_hidden = true,
                layout::CASTS_NO_SHADOW => is_shadowless = true,
                layout::MESH => {
                    let mesh = StoredMesh::read(child).map_err(|e| e.field(excerpt(&name)))?;
                    body = Some(Body::Mesh(mesh));
                }
                layout::LIGHT | layout::CAMERA => {
                    let outcome =
                        if child.id == layout::LIGHT { light(child) } else { camera(child) };
                    match outcome {
                        Ok(read) => body = Some(read),
                        Err(why) => warnings.add(Warning::because(
                            WarningKind::Blemish,
                            format_args!("{} left out", excerpt(&name)),
                            &why,
                        )),
                    }
                }
                _ => {}
            }
        }
        if let Some(body) = body {
            self.objects.push(Object { name, is_hidden, is_shadowless, body });
        }
        Ok(())
    }
}

fn light(mut chunk: Chunk<'_>) -> Result<Body<'static>> {
    let position = chunk.point("position")?;
    let mut aim = Aim { position, target: position, roll: 0.0 };
    let mut light = Light::new(LightKind::Point);
    light.colour = chunk.colour()?.unwrap_or(Vec3::ONE);
    let (mut is_off, mut fades, mut range) = (false, false, 0.0);
    while let Some(mut child) = chunk.child()? {
        match child.id {
            layout::SPOT => {
                aim.target = child.point("target")?;
                // The file has the whole width of each cone, in degrees.
                let [inner, outer] = [child.number("hot spot")?, child.number("fall-off")?]
                    .map(|degrees| degrees.clamp(0.0, 180.0).to_radians() / 2.0);
                light.kind = LightKind::Spot { inner: inner.min(outer), outer };
            }
            layout::LIGHT_OFF => is_off = true,
            layout::LIGHT_FADES => fades = true,
            layout::LIGHT_OUTER_RANGE => range = child.number("range")?,
            layout::LIGHT_MULTIPLIER => light.intensity = child.number("multiplier")?.max(0.0),
            _ => {}
        }
    }
    if fades && range > 0.0 {
        light.range = Some(range);
    }
    Ok(Body::Light { light, aim, is_off })
}

fn camera(mut chunk: Chunk<'_>) -> Result<Body<'static>> {
    let aim = Aim {
        position: chunk.point("position")?,
        target: chunk.point("target")?,
        roll: chunk.number("roll")?,
    };
    Ok(Body::Camera { aim, degrees_across: degrees_across(chunk.number("lens")?) })
}

/// The file's fog thickens evenly from a near distance to a far one.
fn fog(mut chunk: Chunk<'_>, warnings: &mut Warnings) -> Result<Fog> {
    let near = chunk.number("near distance")?;
    let near_density = chunk.number("near density")?;
    let far = chunk.number("far distance")?;
    let far_density = chunk.number("far density")?;
    let colour = chunk.colour()?.unwrap_or(Vec3::ONE);
    if near_density > 0.0 {
        warnings.warn(
            WarningKind::Lighting,
            "the fog is read as clear at its near distance, though it has a density there",
        );
    }
    let two_thirds_of_the_way = near / 3.0 + far / 3.0 * 2.0;
    let mut fog = Fog::new(colour, two_thirds_of_the_way);
    fog.start = near.max(0.0);
    // Some programs store a percentage, and some a share.
    let strength = if far_density > 1.0 { far_density / 100.0 } else { far_density };
    fog.strength = strength.clamp(0.0, 1.0);
    Ok(fog)
}
