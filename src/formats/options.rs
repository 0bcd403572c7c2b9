//! The choices that a conversion takes.

use std::path::PathBuf;

use crate::prepare::{Budget, Resize, Up};
use crate::scene::Pose;
use crate::scene::framing::View;

/// How to read, change and write a scene. The default changes nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Keep only the object, figure or scene of this name.
    pub object: Option<String>,
    /// Freeze the scene in this pose. [`Summary::clips`](super::Summary::clips) lists the clips.
    pub pose: Option<Pose>,
    /// A picture for the faces that have UVs and no picture. It is looked for among the files of an
    /// [`Input::from_memory`](super::Input::from_memory), and then on disk.
    pub texture: Option<PathBuf>,
    /// Change the size.
    pub resize: Option<Resize>,
    /// TopModel: the guest address of the points area that is written.
    pub base: Option<u32>,
    /// TopModel: close the holes in both areas.
    pub compact: bool,
    /// EB_MODEL: a scene saved by the real program, whose form and defaults are written.
    pub like: Option<PathBuf>,
    /// EB_MODEL: where the camera that is written looks from. A scene keeps its own by default.
    pub view: Option<View>,
    /// EB_MODEL: the scene is only for the Atari's viewer, whose screen it is to fill.
    pub(crate) is_for_viewer: bool,
    /// EB_MODEL: which shape each built-in object number stands for.
    pub shapes: Vec<(u16, Shape)>,
    /// NeoN BDY: the byte order written. Without it a BDY keeps its own, and a new one is big-endian.
    pub byte_order: Option<ByteOrder>,
    /// SDM: the language written. Without it a database keeps its own, and a new one is French.
    pub keywords: Option<Keywords>,
    /// SDM: the level of detail read, from 1, the finest, which is the default.
    pub detail: Option<usize>,
    /// STL: write text instead of binary.
    pub ascii: bool,
    /// The axis that is up in the input. [`Up::Y`] also writes an STL file with Y up.
    pub up: Up,
    /// Simplify the scene, as shown with its instances, to at most this many triangles.
    pub faces: Option<usize>,
    /// Reduce the colours of faces to at most this many.
    pub colours: Option<usize>,
    /// Folders besides its own from which a scene may take pictures, buffers and other parts.
    pub allowed_folders: Vec<PathBuf>,
}

impl Options {
    /// Whether a file that is written in its own format is to come out as it is.
    pub(crate) fn changes_nothing(&self) -> bool {
        let Self { up, allowed_folders, .. } = self.clone();
        up != Up::Z && *self == Self { up, allowed_folders, ..Self::default() }
    }

    /// Whether they ask for a change that no format makes to its own document.
    pub(crate) fn needs_a_scene(&self) -> bool {
        self.up == Up::Z
            || self.pose.is_some()
            || self.texture.is_some()
            || self.detail.is_some()
            || self.budget() != Budget::default()
    }

    /// These options for a scene that is written only for the Atari's viewer to show.
    pub(crate) fn for_atari_viewer(self) -> Self {
        /// A size at which EB_MODEL's lights, which stand at whole numbers, are well placed.
        const USUAL_SIZE: Resize = Resize::Fit(400.0);
        Self { is_for_viewer: true, resize: self.resize.or(Some(USUAL_SIZE)), ..self }
    }

    pub(crate) fn budget(&self) -> Budget {
        Budget { faces: self.faces, colours: self.colours }
    }
}

/// A shape that one of EB_MODEL's built-in object numbers may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Shape {
    /// A box.
    Box,
    /// A sphere.
    Sphere,
    /// A cylinder about Y.
    Cylinder,
    /// A cone with its tip towards +Y.
    Cone,
    /// A ring about Y.
    Torus,
    /// A flat square that faces +Y.
    Plane,
    /// A flat circle that faces +Y.
    Disc,
}

/// The order of the bytes in a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum ByteOrder {
    /// Most significant first, as on the Atari.
    Big,
    /// Least significant first, as on a PC.
    Little,
}

/// The language of an SDM file's keywords.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Keywords {
    /// French keywords.
    French,
    /// English keywords.
    English,
}
