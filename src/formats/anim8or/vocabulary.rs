//! The names of chunks that are known, and warnings of the others. Without those, a slip such as
//! `Faces` or `facse` would go unnoticed.

use rustc_hash::FxHashSet;

use super::syntax::Chunk;
use crate::text::excerpt;
use crate::{WarningKind, Warnings};

/// Every chunk that the specification or a real file has.
const KNOWN: &str = "alpha alphamode ambiant ambient ambientintensity axispoints background \
    backsurface base bezier blendmode bold bone booleankey boundtarget brilliance build camera \
    capend capstart castshadow center closed color controller corner cube cubemap cylinder \
    default description diameter diffuse divisions dof edges emissive environment extendable \
    faces facespath facestarget factor figure figureelement file film floatkey fog fogend \
    fogpercent fogstart forward fov framerate frames geodesic grid groundgrid group header image \
    inangle infinite influence inradius intensity invert italic jointangle kind knot layer layers \
    length light lighting limitplayback loc local lockambdiff lockambiantdiffuse \
    lockambientdiffuse locked longlat map material materiallist materialname maxsamples mesh \
    method minsamples mirrored mirrorfaces mirrorpoints mode modifier montecarlo morphoffsets \
    morphtarget name namedobject namedsequence normals null number object objectelement \
    orientation orienttarget origin outangle outradius panorama parameter path pathcom percent \
    percentshadow phongsize pivot pointkey points qkey radial ratio raytraceshadow receiveshadow \
    receiveshadows rgb roll scale scene segments sequence shadowbias size smoothangle soft \
    softsize specular sphere spotlight step string subdivision surface texcoords texgen textcom \
    texture texturename textureparams topdiameter track typeface unlimited up version visibility \
    visible weightedby weights working zfar znear";

/// Warns of chunks that are spelled with capitals, and of those that are not known at all.
pub(super) fn warn_of_odd_names(file: Chunk<'_>, warnings: &mut Warnings) {
    let known: FxHashSet<&str> = KNOWN.split(' ').collect();
    let (mut capitalised, mut unknown) = (Vec::new(), Vec::new());
    let mut parents = vec![file];
    while let Some(parent) = parents.pop() {
        for chunk in parent.children() {
            if known.contains(chunk.name()) {
                parents.push(chunk);
            } else if known.contains(&*chunk.keyword()) {
                capitalised.push(chunk);
                parents.push(chunk);
            } else if !(holds_shapes(parent) && is_plug_in_shape(chunk)) {
                // A plug-in's shape gets a warning of its own when its object is converted.
                unknown.push(chunk);
            }
        }
    }
    report(&capitalised, "read as if in lower case, though Anim8or would skip it", warnings);
    report(&unknown, "passed over, since the name is not known", warnings);
}

/// Whether the children of `chunk` may be components.
pub(super) fn holds_shapes(chunk: Chunk<'_>) -> bool {
    matches!(&*chunk.keyword(), "object" | "group" | "modifier" | "bone")
}

pub(super) fn is_known_shape(chunk: Chunk<'_>) -> bool {
    const SHAPES: &str = "mesh subdivision sphere cylinder cube path pathcom textcom image group \
        modifier namedobject";
    SHAPES.split(' ').any(|name| chunk.is(name))
}

/// Whether `chunk` is something that stands in a scene.
pub(super) fn is_element(chunk: Chunk<'_>) -> bool {
    matches!(&*chunk.keyword(), "camera" | "light" | "objectelement" | "figureelement" | "null")
}

/// Whether a chunk that stands among components is one of a kind that we do not know.
pub(super) fn is_plug_in_shape(chunk: Chunk<'_>) -> bool {
    let is_no_shape =
        matches!(&*chunk.keyword(), "material" | "morphtarget" | "bone" | "attribute");
    !is_no_shape && !is_known_shape(chunk) && (chunk.has("name") || chunk.has("base"))
}

fn report(chunks: &[Chunk<'_>], fate: &str, warnings: &mut Warnings) {
    let Some(first) = chunks.iter().min_by_key(|chunk| chunk.node().name().start) else { return };
    let (name, place) = (excerpt(first.name()), first.place());
    let fate = format_args!("{fate} (first {name} at {place})");
    warnings.warn_of(WarningKind::Blemish, chunks.len(), "chunk", fate);
}
