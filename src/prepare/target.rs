//! What a target can hold, and what the user allows it.

bitflags::bitflags! {
    /// What a format can hold.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Features: u32 {
        const COLOURS = 1;
        /// Highlights, reflection, glow and transparency.
        const FINISHES = 1 << 1;
        const TEXTURES = 1 << 2;
        const UVS = 1 << 3;
        const NORMALS = 1 << 4;
        const VERTEX_COLOURS = 1 << 5;
        /// Faces of two points or one, and so curves cut into lines.
        const LINES = 1 << 6;
        const PATCHES = 1 << 7;
        const SPHERES = 1 << 8;
        const CURVES = 1 << 9;
        const LIGHTS = 1 << 10;
        const CAMERAS = 1 << 11;
        const HIDDEN = 1 << 12;
        const HIERARCHY = 1 << 13;
        const SKINS = 1 << 14;
        const MORPHS = 1 << 15;
        const ANIMATIONS = 1 << 16;
        const BACKGROUND = 1 << 17;
        const FOG = 1 << 18;
        /// Points that no face uses.
        const LOOSE_POINTS = 1 << 19;
        /// Pictures that multiply a material's glow.
        const GLOW_PICTURES = 1 << 20;
        const BUMP_PICTURES = 1 << 21;
        /// Holes and transparency from a picture's alpha channel.
        const PICTURE_ALPHA = 1 << 22;
        /// Pictures that are clamped or mirrored beyond their edges.
        const PICTURE_WRAP = 1 << 23;
        const UNLIT = 1 << 24;
        /// Objects and lights that cast no shadow.
        const SHADOW_FLAGS = 1 << 25;
        const CLIP_PLANES = 1 << 26;
        /// Where fog starts, and its full strength.
        const FOG_START = 1 << 27;
        /// Fine detail far from the origin, which one 32-bit number for each coordinate loses.
        const DISTANT_PLACES = 1 << 28;
        /// Faces that are seen only from the front.
        const SIDES = 1 << 29;
    }
}

/// The whole numbers that a target stores coordinates as.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub(crate) step: f32,
}

/// The most that the user allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Budget {
    pub(crate) faces: Option<usize>,
    pub(crate) colours: Option<usize>,
}

/// All that preparing knows of where a scene is going.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    /// What warnings call it.
    pub(crate) title: &'static str,
    /// What its writer keeps.
    pub(crate) holds: Features,
    /// What the format has a place for, though its writer does not fill it.
    pub(crate) unwritten: Features,
    /// How many colours baking may make, unless the user says. `None` is any number.
    pub(crate) baked_colours: Option<usize>,
    pub(crate) grid: Option<Grid>,
    /// Whether the programs that show it draw the backs of all faces.
    pub(crate) draws_backs: bool,
}

impl Target {
    /// The scene itself, which loses nothing.
    pub(crate) const SCENE: Self = Self {
        title: "a scene",
        holds: Features::all(),
        unwritten: Features::empty(),
        baked_colours: None,
        grid: None,
        draws_backs: false,
    };
}
