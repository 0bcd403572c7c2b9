//! The numbers of the chunks that are read, and their fixed records. All are little-endian.

use zerocopy::little_endian::{F32, U16, U32};
use zerocopy::{FromBytes, Immutable, KnownLayout, Unaligned};

/// What every chunk starts with.
#[derive(FromBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub(super) struct ChunkHeader {
    pub(super) id: U16,
    /// Includes this header.
    pub(super) length: U32,
}

#[derive(FromBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub(super) struct Triangle {
    pub(super) points: [U16; 3],
    /// Which edges the editor draws.
    _flags: U16,
}

/// What the keys of a track follow.
#[derive(FromBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub(super) struct TrackHeader {
    _flags: U16,
    _unused: [U32; 2],
    pub(super) keys: U32,
}

/// What a key's value follows, after one [`F32`] for each of the low five `spline_terms` set.
#[derive(FromBytes, Immutable, KnownLayout, Unaligned)]
#[repr(C)]
pub(super) struct KeyHeader {
    pub(super) frame: U32,
    pub(super) spline_terms: U16,
}

pub(super) type Point = [F32; 3];

const _: () = assert!(size_of::<ChunkHeader>() == 6 && size_of::<Triangle>() == 8);
const _: () = assert!(size_of::<TrackHeader>() == 14 && size_of::<KeyHeader>() == 6);

// The file.
pub(super) const MAIN: u16 = 0x4d4d;
/// A `.prj` file, which is a `.3ds` with the program's settings added.
pub(super) const PROJECT: u16 = 0xc23d;
pub(super) const VERSION: u16 = 0x0002;
pub(super) const EDITOR: u16 = 0x3d3d;
pub(super) const KEYFRAMER: u16 = 0xb000;

// Values, wherever they stand.
pub(super) const COLOUR_FLOATS: u16 = 0x0010;
pub(super) const COLOUR_BYTES: u16 = 0x0011;
pub(super) const LINEAR_COLOUR_BYTES: u16 = 0x0012;
pub(super) const LINEAR_COLOUR_FLOATS: u16 = 0x0013;
pub(super) const PERCENT_WORD: u16 = 0x0030;
pub(super) const PERCENT_FLOAT: u16 = 0x0031;

// In the editor's chunk.
pub(super) const USE_BACKGROUND_PICTURE: u16 = 0x1101;
pub(super) const BACKGROUND: u16 = 0x1200;
pub(super) const USE_BACKGROUND: u16 = 0x1201;
pub(super) const USE_BACKGROUND_GRADIENT: u16 = 0x1301;
pub(super) const FOG: u16 = 0x2200;
pub(super) const USE_FOG: u16 = 0x2201;
pub(super) const USE_DISTANCE_CUE: u16 = 0x2301;
pub(super) const USE_LAYERED_FOG: u16 = 0x2303;
pub(super) const OBJECT: u16 = 0x4000;
pub(super) const MATERIAL: u16 = 0xafff;

// In an object.
pub(super) const HIDDEN: u16 = 0x4010;
pub(super) const CASTS_NO_SHADOW: u16 = 0x4012;
pub(super) const MESH: u16 = 0x4100;
pub(super) const POINTS: u16 = 0x4110;
pub(super) const FACES: u16 = 0x4120;
pub(super) const FACE_MATERIAL: u16 = 0x4130;
pub(super) const UVS: u16 = 0x4140;
pub(super) const SMOOTHING_GROUPS: u16 = 0x4150;
pub(super) const MESH_MATRIX: u16 = 0x4160;
pub(super) const LIGHT: u16 = 0x4600;
pub(super) const SPOT: u16 = 0x4610;
pub(super) const LIGHT_OFF: u16 = 0x4620;
pub(super) const LIGHT_FADES: u16 = 0x4625;
pub(super) const LIGHT_OUTER_RANGE: u16 = 0x465a;
pub(super) const LIGHT_MULTIPLIER: u16 = 0x465b;
pub(super) const CAMERA: u16 = 0x4700;

// In a material.
pub(super) const MATERIAL_NAME: u16 = 0xa000;
pub(super) const AMBIENT: u16 = 0xa010;
pub(super) const DIFFUSE: u16 = 0xa020;
pub(super) const SPECULAR: u16 = 0xa030;
pub(super) const SHININESS: u16 = 0xa040;
pub(super) const SHINE_STRENGTH: u16 = 0xa041;
pub(super) const TRANSPARENCY: u16 = 0xa050;
pub(super) const TWO_SIDED: u16 = 0xa081;
pub(super) const GLOW: u16 = 0xa084;
pub(super) const TEXTURE_MAP: u16 = 0xa200;
pub(super) const SPECULAR_MAP: u16 = 0xa204;
pub(super) const OPACITY_MAP: u16 = 0xa210;
pub(super) const REFLECTION_MAP: u16 = 0xa220;
pub(super) const BUMP_MAP: u16 = 0xa230;
pub(super) const SECOND_TEXTURE_MAP: u16 = 0xa33a;
pub(super) const SHININESS_MAP: u16 = 0xa33c;
pub(super) const GLOW_MAP: u16 = 0xa33d;

// In a map.
pub(super) const MAP_FILE: u16 = 0xa300;
pub(super) const MAP_TILING: u16 = 0xa351;
pub(super) const MAP_U_TILES: u16 = 0xa354;
pub(super) const MAP_V_TILES: u16 = 0xa356;
pub(super) const MAP_U_OFFSET: u16 = 0xa358;
pub(super) const MAP_V_OFFSET: u16 = 0xa35a;
pub(super) const MAP_ANGLE: u16 = 0xa35c;

// In the keyframer's chunk.
pub(super) const AMBIENT_NODE: u16 = 0xb001;
pub(super) const MESH_NODE: u16 = 0xb002;
pub(super) const CAMERA_NODE: u16 = 0xb003;
pub(super) const CAMERA_TARGET_NODE: u16 = 0xb004;
pub(super) const LIGHT_NODE: u16 = 0xb005;
pub(super) const SPOT_TARGET_NODE: u16 = 0xb006;
pub(super) const SPOT_NODE: u16 = 0xb007;

// In a node.
pub(super) const NODE_HEADER: u16 = 0xb010;
pub(super) const INSTANCE_NAME: u16 = 0xb011;
pub(super) const PIVOT: u16 = 0xb013;
pub(super) const POSITION_TRACK: u16 = 0xb020;
pub(super) const ROTATION_TRACK: u16 = 0xb021;
pub(super) const SCALE_TRACK: u16 = 0xb022;
pub(super) const ANGLE_TRACK: u16 = 0xb023;
pub(super) const ROLL_TRACK: u16 = 0xb024;
pub(super) const HIDE_TRACK: u16 = 0xb029;
pub(super) const NODE_ID: u16 = 0xb030;
