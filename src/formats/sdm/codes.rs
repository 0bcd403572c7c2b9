//! The numbers that stand for a choice. Each set runs from 1 to its `LAST`.

/// `<TYPE>`: what the vertices of a face make.
pub(super) mod element {
    pub(crate) const POLYGON: u8 = 1;
    pub(crate) const TWO_SIDED_POLYGON: u8 = 2;
    pub(crate) const LINE: u8 = 3;
    pub(crate) const POINT: u8 = 4;
    pub(crate) const LIGHT: u8 = 5;
    pub(crate) const ORIENTED_LINE: u8 = 6;
    pub(crate) const ORIENTED_POINT: u8 = 7;
    pub(crate) const ORIENTED_LIGHT: u8 = 8;
    pub(crate) const LAST: u8 = ORIENTED_LIGHT;
}

/// `<OMBRAGE>`. The code that is not named here is flat shading.
pub(super) mod shading {
    pub(crate) const NONE: u8 = 1;
    pub(crate) const GOURAUD: u8 = 3;
    pub(crate) const PHONG: u8 = 4;
    pub(crate) const LAST: u8 = PHONG;
}

/// `<ASPECT>`: where the colour of a face comes from.
pub(super) mod aspect {
    pub(crate) const COLOUR: u8 = 1;
    pub(crate) const COLOUR_AND_TEXTURE: u8 = 2;
    pub(crate) const VERTEX_COLOURS: u8 = 3;
    pub(crate) const VERTEX_COLOURS_AND_TEXTURE: u8 = 4;
    pub(crate) const INTERPOLATED_TEXTURE: u8 = 5;
    pub(crate) const TEXTURE: u8 = 6;
    pub(crate) const LAST: u8 = TEXTURE;
}

/// A face's `<TEXTURE>`. The specification gives the other projections only by name.
pub(super) mod projection {
    pub(crate) const BY_MATRIX: u8 = 1;
    pub(crate) const GROUND: u8 = 2;
    pub(crate) const LAST: u8 = 15;
}

/// `<MODETEX_U>` and `<MODETEX_V>`: what a pattern shows beyond its edges.
pub(super) mod wrap {
    pub(crate) const REPEAT: u8 = 1;
    pub(crate) const CLAMP: u8 = 2;
    pub(crate) const SELECT: u8 = 3;
    pub(crate) const LAST: u8 = SELECT;
}

/// An object's flags.
pub(super) mod flag {
    pub(crate) const OFF: u8 = 1;
    /// In `<REFMAT>`, where 1 chooses the material file.
    pub(crate) const INTERNAL_MATERIALS: u8 = 2;
    pub(crate) const LAST: u8 = 2;
}
