//! Binary STL.

use glam::Vec3;
use rustc_hash::FxHashMap;
use zerocopy::little_endian::{F32, U16, U32};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::solid::{Solid, for_each_facet, has_polygons};
use crate::prepare::Up;
use crate::scene::{Material, Scene};
use crate::{Error, Remedy, Result, Warning, WarningKind, Warnings};

#[derive(FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
struct Header {
    /// Anything at all, even the word that opens a text file.
    comment: [u8; 80],
    facets: U32,
}

#[derive(FromBytes, Immutable, IntoBytes, KnownLayout, Unaligned)]
#[repr(C)]
struct Facet {
    normal: [F32; 3],
    /// Counter-clockwise seen from outside.
    points: [[F32; 3]; 3],
    /// Zero, or a colour of 15 bits.
    attribute: U16,
}

const _: () = assert!(size_of::<Header>() == 84 && size_of::<Facet>() == 50);

const COMMENT: &[u8] = b"Written by sceneferry";
const COUNT_OFFSET: usize = std::mem::offset_of!(Header, facets);

/// The facets that the header counts, and the bytes after them.
fn facets(bytes: &[u8]) -> Option<(&[Facet], &[u8])> {
    let (header, body) = Header::ref_from_prefix(bytes).ok()?;
    <[Facet]>::ref_from_prefix_with_elems(body, header.facets.get() as usize).ok()
}

fn is_padding(bytes: &[u8]) -> bool {
    const CTRL_Z: u8 = 0x1a;
    bytes.iter().all(|byte| [0, CTRL_Z].contains(byte))
}

/// Whether the count of facets accounts for the whole file, which is the format's only sign.
pub(super) fn fits(bytes: &[u8]) -> bool {
    const MOST_PADDING: usize = 1 << 16;
    let Some((facets, rest)) = facets(bytes) else { return false };
    rest.is_empty() || !facets.is_empty() && rest.len() < MOST_PADDING && is_padding(rest)
}

pub(super) fn read(bytes: &[u8], name: &str, warnings: &mut Warnings) -> Result<Scene> {
    let Ok((header, body)) = Header::ref_from_prefix(bytes) else {
        let message = format!("expected \"solid\" or a header of 84 bytes, found {}", bytes.len());
        return Err(Error::invalid(message).at_offset(0));
    };
    let (mut facets, mut rest) = facets(bytes).ok_or_else(|| miscounted(header, body))?;
    // A program that writes to a pipe cannot go back to fill in the count.
    if facets.is_empty() && !is_padding(rest) {
        facets = <[Facet]>::ref_from_bytes(rest).map_err(|_| miscounted(header, body))?;
        rest = &[];
    }
    if !is_padding(rest) {
        warnings.warn_of(WarningKind::Blemish, rest.len(), "byte", "left out after the last facet");
    }
    let mut scene = Scene::default();
    let mut palette = Palette::of(header);
    let mut solid = Solid::new(name, facets.len());
    for (number, facet) in facets.iter().enumerate() {
        let points = facet.points.map(|point| Vec3::from(point.map(F32::get)));
        if !points.iter().all(|point| point.is_finite()) {
            return Err(Error::invalid("a point is NaN or infinite")
                .field(format_args!("facet {number}"))
                .at_offset(size_of::<Header>() + number * size_of::<Facet>()));
        }
        let points = points.map(|point| solid.point(point));
        solid.mesh.push_face(points, palette.material(facet.attribute.get(), &mut scene));
    }
    if !facets.is_empty() {
        scene.add_object(solid.mesh);
    }
    Ok(scene)
}

fn miscounted(header: &Header, body: &[u8]) -> Error {
    let (counted, present) = (header.facets.get(), body.len() / size_of::<Facet>());
    Error::invalid(format!("it is {counted}, but the file has room for {present}"))
        .field("count of facets")
        .at_offset(COUNT_OFFSET)
        .hint("the file is cut short, or is not STL")
}

/// The two conventions for a colour in a facet's attribute word.
struct Palette {
    /// Materialise's files give the colour of the whole in their header.
    overall: Option<[u8; 3]>,
    materials: FxHashMap<[u8; 3], usize>,
}

impl Palette {
    fn of(header: &Header) -> Self {
        const MARK: &[u8] = b"COLOR=";
        let after = |at: usize| header.comment[at + MARK.len()..].first_chunk().copied();
        let overall = memchr::memmem::find(&header.comment, MARK).and_then(after);
        Self { overall, materials: FxHashMap::default() }
    }

    #[inline]
    fn material(&mut self, word: u16, scene: &mut Scene) -> Option<usize> {
        // Each channel has five bits.
        let channels =
            |shifts: [u16; 3]| shifts.map(|shift| ((word >> shift & 31) * 255 / 31) as u8);
        let top_bit = word >> 15;
        let colour = match (self.overall, top_bit) {
            (None, 0) => return None,
            // VisCAM and SolidView mark a colour with the top bit, and have blue at the bottom.
            (None, _) => channels([10, 5, 0]),
            // Many programs copy the header's mark, but leave every word at zero.
            (Some(_), 0) if word != 0 => channels([0, 5, 10]),
            (Some(overall), _) => overall,
        };
        Some(*self.materials.entry(colour).or_insert_with(|| {
            let shares = Vec3::from(colour.map(f32::from)) / 255.0;
            scene.add_material(Material::new(format!("colour_{}", hex::encode(colour)), shares))
        }))
    }
}

pub(super) fn write(scene: &Scene, up: Up, warnings: &mut Warnings) -> Result<Vec<u8>> {
    let mut bytes = COMMENT.to_vec();
    bytes.resize(size_of::<Header>(), 0);
    let mut objects = 0;
    for (_, mesh) in scene.visible_meshes() {
        if !has_polygons(&mesh) {
            continue;
        }
        objects += 1;
        bytes.reserve(mesh.faces().len() * size_of::<Facet>());
        for_each_facet(&mesh, up, |normal, points| {
            let store = |vector: Vec3| vector.to_array().map(F32::new);
            let facet =
                Facet { normal: store(normal), points: points.map(store), attribute: 0.into() };
            bytes.extend_from_slice(facet.as_bytes());
        });
    }
    if objects > 1 {
        let joined = Warning::of(WarningKind::Structure, objects, "object", "joined into one");
        warnings.add(joined.hint(Remedy::WriteText));
    }
    let count = u32::try_from((bytes.len() - size_of::<Header>()) / size_of::<Facet>());
    let count =
        count.map_err(|_| Error::unsupported("it has more triangles than STL can count"))?;
    bytes[COUNT_OFFSET..size_of::<Header>()].copy_from_slice(&count.to_le_bytes());
    Ok(bytes)
}
