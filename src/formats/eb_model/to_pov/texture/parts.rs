//! What pigments and normals share: colours, turbulence and pictures.

use zerocopy::big_endian::I16;

use crate::WarningKind;
use crate::formats::eb_model::assumptions::{UNKNOWN_COLOUR, share};
use crate::formats::eb_model::layout::{Hls, Vector};
use crate::formats::eb_model::picture_map::PictureMap;
use crate::formats::eb_model::projection::Projection;
use crate::formats::eb_model::to_pov::export::{Export, transform};
use crate::formats::pov_text::PovText;
use crate::scene::Vec3;

pub(in crate::formats::eb_model::to_pov) fn rgb(
    pov: &mut PovText,
    export: &mut Export<'_>,
    hls: Hls,
    number: I16,
) -> Vec3 {
    hls.rgb_beside(number).unwrap_or_else(|| {
        let remark = format!("predefined colour {number} is unknown, and written as grey");
        export.remark(pov, WarningKind::Colour, &remark);
        UNKNOWN_COLOUR
    })
}

pub(super) fn turbulence(pov: &mut PovText, Vector { x, y, z }: Vector<u8>) {
    pov.vector("turbulence", [x, y, z].map(share).into());
}

/// The start of an `image_map` or a `bump_map`. `words` load its picture.
pub(super) fn picture(pov: &mut PovText, map: &PictureMap, words: &str) {
    pov.line(words);
    pov.line(format_args!("map_type {}", map.projection.map_type()));
    if map.once {
        pov.line("once");
    }
    if let Some(kind) = map.interpolation {
        pov.line(format_args!("interpolate {kind}"));
    }
}

/// What follows the map, and fits it to its object.
pub(super) fn fit(pov: &mut PovText, map: &PictureMap) {
    for step in map.fit {
        transform(pov, step);
    }
    // A face that lies exactly on the picture's edge would be speckled with what lies beyond.
    if matches!(map.projection, Projection::Plane | Projection::Cylinder) {
        pov.line("scale 1.0001");
    }
}
