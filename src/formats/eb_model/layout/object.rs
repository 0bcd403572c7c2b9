//! The 380-byte object.

use std::mem::offset_of;

use zerocopy::big_endian::{F32, I16, U16};
use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes, KnownLayout, Unaligned};

use super::finish::Finish;
use super::normal::Normal;
use super::number::Vector;
use super::pigment::Pigment;
use super::{FIRST_RECORD, is_sound};
use crate::record::{AtariSt, Bits, FixedText, Packed, describe};
use crate::scene::Vec3;

/// A shape with its place and its surface.
#[doc(alias = "OBJET")]
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Object {
    /// Below 15 a built-in shape; from 15 a record of the EBO file.
    #[doc(alias = "Numéro")]
    pub number: U16,
    /// Where its origin stands.
    pub position: Vector,
    /// Width, height and depth, by which the shape is scaled.
    #[doc(alias("Largeur", "Hauteur", "Profondeur"))]
    pub size: Vector,
    /// Degrees about X, then Y, then Z.
    pub rotation: Vector,
    /// A colour number, whose meaning is not published.
    #[doc(alias = "Couleur")]
    pub colour: U16,
    /// The kind of CSG, whose codes are not published.
    #[doc(alias = "Type de C.S.G.")]
    pub csg_kind: I16,
    /// Its link to a CSG, whose meaning is not published.
    #[doc(alias = "Relation C.S.G.")]
    pub csg_relation: I16,
    /// What the user calls it.
    #[doc(alias = "Nom")]
    pub name: FixedText<23, AtariSt>,
    /// A proportion of some shapes, whose meaning is not published.
    #[doc(alias = "Rapport spéciale")]
    pub ratio: u8,
    /// The picture of a height field, without its extension.
    pub height_field: FixedText<8, AtariSt>,
    /// What it is and how it shows.
    #[doc(alias = "Zone des drapeaux")]
    pub flags: Bits<ObjectFlags, U16>,
    /// Its surface.
    pub texture: Texture,
    /// Its part in a blob.
    pub blob: Blob,
}
describe!(Object: number, position, size, rotation, colour, csg_kind, csg_relation, name, ratio,
    height_field, flags, texture, blob);

bitflags::bitflags! {
    /// What an [`Object`] is and how it shows. The specification's first byte is the high one.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct ObjectFlags: u16 {
        /// It casts a shadow.
        #[doc(alias = "Ombre")]
        const SHADOW = 1 << 8;
        /// It is shown.
        #[doc(alias = "Visuel")]
        const VISIBLE = 1 << 9;
        /// A cone or a tube has no ends.
        #[doc(alias = "Ouvert")]
        const OPEN = 1 << 10;
        /// It comes from a library.
        #[doc(alias = "bibliothèque")]
        const LIBRARY = 1 << 11;
        /// It is a bicubic patch.
        const BICUBIC = 1 << 12;
        /// It is a height field.
        #[doc(alias = "Montagne")]
        const HEIGHT_FIELD = 1 << 13;
        /// It is a mesh.
        #[doc(alias = "Facettes")]
        const FACETED = 1 << 14;
        /// It is a quadric.
        const QUADRIC = 1;
        /// It is a quartic.
        const QUARTIC = 1 << 1;
        /// It is a mesh in the form of a cone.
        #[doc(alias = "Cône")]
        const FACETED_CONE = 1 << 2;
    }
}
impl Packed for ObjectFlags {}

/// A POV-Ray texture.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Texture {
    /// The number of a texture in the user's include file, or 0.
    pub predefined: I16,
    /// How far the whole texture is moved.
    pub translate: Vector,
    /// How it is scaled.
    #[doc(alias = "Echelle")]
    pub scale: Vector,
    /// Degrees by which it is turned.
    pub rotate: Vector,
    /// Its colours.
    pub pigment: Pigment,
    /// Its relief.
    pub normal: Normal,
    /// How it takes light.
    pub finish: Finish,
}
describe!(Texture: predefined, translate, scale, rotate, pigment, normal, finish);

/// An object's part in a POV-Ray blob.
#[derive(
    Clone, Copy, Debug, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout, Unaligned,
)]
#[repr(C)]
pub struct Blob {
    /// The field strength at the blob's surface.
    pub threshold: F32,
    /// The field strength at this component's centre.
    #[doc(alias = "Force")]
    pub strength: F32,
}
describe!(Blob: threshold, strength);

const _: () = {
    assert!(is_sound::<Object>(380) && is_sound::<Texture>(294) && is_sound::<Blob>(8));
    assert!(offset_of!(Object, colour) == 38 && offset_of!(Object, name) == 44);
    assert!(offset_of!(Object, flags) == 76 && offset_of!(Object, texture) == 78);
    assert!(offset_of!(Object, texture.pigment) == 116);
    assert!(offset_of!(Object, texture.normal) == 296);
    assert!(offset_of!(Object, texture.finish) == 356 && offset_of!(Object, blob) == 372);
};

/// A visible, plain object of size 1 at the origin.
impl Default for Object {
    fn default() -> Self {
        Self {
            size: Vec3::ONE.into(),
            colour: 1.into(),
            flags: Bits::new(ObjectFlags::SHADOW | ObjectFlags::VISIBLE),
            texture: Texture::default(),
            ..Self::new_zeroed()
        }
    }
}

/// Nothing switched on, and every scale 1.
impl Default for Texture {
    fn default() -> Self {
        let mut texture = Self::new_zeroed();
        [texture.scale, texture.pigment.scale, texture.normal.scale] = [Vec3::ONE.into(); 3];
        texture
    }
}

impl Object {
    /// The index of its record in the EBO file, unless it is a built-in shape.
    pub fn record(&self) -> Option<usize> {
        self.number.get().checked_sub(FIRST_RECORD).map(usize::from)
    }

    pub(crate) fn is(&self, flag: ObjectFlags) -> bool {
        self.flags.get().contains(flag)
    }
}
