//! The flag words. Where the specification gives only a name, that name is all the doc says.

use crate::record::Packed;

bitflags::bitflags! {
    /// A point's state in the editor.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct PointSelection: u8 {
        /// It is selected.
        const SELECTED = 1;
    }

    /// A polygon's state in the editor.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct PolygonSelection: u8 {
        /// It is selected.
        const SELECTED = 1;
        /// It is hidden.
        const HIDDEN = 1 << 2;
    }

    /// How a polygon is drawn.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Status: u8 {
        /// Its front shows.
        const FRONT_VISIBLE = 1;
        /// Its back shows.
        const BACK_VISIBLE = 1 << 1;
        /// It is not smoothed.
        const FLAT = 1 << 2;
    }

    /// Which parts of a material are in use.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct MaterialFlags: u16 {
        /// Ambient light.
        const AMBIENT = 1;
        /// Diffuse light.
        const DIFFUSE = 1 << 1;
        /// Highlights.
        const SPECULAR = 1 << 2;
        /// Reflection.
        const MIRROR = 1 << 3;
        /// Transparency.
        const TRANSPARENT = 1 << 4;
        /// The pattern of colours.
        const TEXTURE = 1 << 5;
        /// The pattern of bumps.
        const STRUCTURE = 1 << 6;
        /// The picture.
        const PIXMAP = 1 << 7;
        /// `BlackCut`.
        const BLACK_CUT = 1 << 8;
        /// The offset.
        const TEXTURE_OFFSET = 1 << 9;
        /// `FCol`.
        const FOREGROUND_COLOUR = 1 << 10;
    }

    /// How a texture is applied.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct TextureFlags: u16 {
        /// `XMap`.
        const X_MAP = 1;
        /// `Binary`.
        const BINARY = 1 << 1;
        /// `Floor`.
        const FLOOR = 1 << 2;
    }

    /// How a picture is projected.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct PixmapFlags: u16 {
        /// From the front.
        const FRONT = 1;
        /// From the top.
        const TOP = 1 << 1;
        /// From the side.
        const SIDE = 1 << 2;
        /// From the side that suits best.
        const BEST = 1 << 3;
        /// `Metal`.
        const METAL = 1 << 4;
        /// Flipped left to right.
        const FLIP_HORIZONTAL = 1 << 5;
        /// Flipped top to bottom.
        const FLIP_VERTICAL = 1 << 6;
        /// Repeated.
        const LOOP = 1 << 7;
        /// `Swap`.
        const SWAP = 1 << 8;
        /// `Soft`.
        const SOFT = 1 << 9;
        /// Rotated.
        const ROTATE = 1 << 10;
        /// Round a cylinder.
        const CYLINDER = 1 << 11;
    }

    /// Which patterns of a material are centred.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Centred: u8 {
        /// The pattern of colours.
        const TEXTURE = 1;
        /// The pattern of bumps.
        const STRUCTURE = 1 << 1;
        /// The picture.
        const PIXMAP = 1 << 2;
    }

    /// How a structure is applied.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Stamp: u8 {
        /// As a stamp.
        const STAMP = 1;
    }
}

impl Packed for PointSelection {}
impl Packed for PolygonSelection {}
impl Packed for Status {}
impl Packed for MaterialFlags {}
impl Packed for TextureFlags {}
impl Packed for PixmapFlags {}
impl Packed for Centred {}
impl Packed for Stamp {}
