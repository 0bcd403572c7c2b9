//! The keyframer's chunk: the hierarchy, and where everything is at the first frame.

use glam::{Mat4, Quat, Vec3};
use rustc_hash::FxHashMap;
use zerocopy::little_endian::F32;

use super::chunk::Chunk;
use super::layout::{self, KeyHeader, TrackHeader};
use crate::Result;
use crate::limits::NODES;

const NO_PARENT: u16 = u16::MAX;
/// A bit each for tension, continuity, bias, and easing in and out.
const SPLINE_TERMS: u16 = 0x1f;

#[derive(Default)]
pub(super) struct Keyframer {
    /// A parent comes before its children.
    pub(super) nodes: Vec<KeyNode>,
}

/// One showing of an object, a dummy that only groups others, or the target of a camera or light.
#[derive(Clone, Default)]
pub(super) struct KeyNode {
    /// The number of its chunk, such as [`layout::MESH_NODE`].
    pub(super) kind: u16,
    /// The name of its object in the editor's chunk.
    pub(super) object: String,
    /// The name of a dummy, or of one instance among several.
    pub(super) instance: String,
    /// A place in [`Keyframer::nodes`].
    pub(super) parent: Option<usize>,
    pub(super) has_children: bool,
    /// The point of the object's own space that stands at `position`.
    pub(super) pivot: Vec3,
    pub(super) position: Option<Vec3>,
    rotation: Quat,
    scale: Option<Vec3>,
    /// A camera's angle across the picture, in degrees.
    pub(super) degrees_across: Option<f32>,
    pub(super) roll: Option<f32>,
    pub(super) is_hidden: bool,
    pub(super) is_animated: bool,
    id: u16,
    parent_id: Option<u16>,
}

impl Keyframer {
    pub(super) fn read(mut chunk: Chunk<'_>) -> Result<Self> {
        let mut nodes = Vec::new();
        while let Some(child) = chunk.child()? {
            if (layout::AMBIENT_NODE..=layout::SPOT_NODE).contains(&child.id) {
                NODES.check(nodes.len() + 1)?;
                // Files older than release 4 number their nodes by their order.
                nodes.push(KeyNode::read(child, nodes.len() as u16)?);
            }
        }
        Ok(Self { nodes: parents_first(&nodes) })
    }
}

/// The nodes in their order, but each after its parent. A loop of parents is cut where it closes.
fn parents_first(nodes: &[KeyNode]) -> Vec<KeyNode> {
    let mut by_id = FxHashMap::default();
    for (number, node) in nodes.iter().enumerate() {
        by_id.entry(node.id).or_insert(number);
    }
    let parent_of = |number: usize| by_id.get(&nodes[number].parent_id?).copied();

    let mut sorted: Vec<KeyNode> = Vec::with_capacity(nodes.len());
    let mut new_places: Vec<Option<usize>> = vec![None; nodes.len()];
    let mut is_met = vec![false; nodes.len()];
    for start in 0..nodes.len() {
        let mut ancestry = Vec::new();
        let mut next = Some(start);
        while let Some(number) = next
            && !is_met[number]
        {
            is_met[number] = true;
            ancestry.push(number);
            next = parent_of(number);
        }
        for &number in ancestry.iter().rev() {
            let parent = parent_of(number).and_then(|parent| new_places[parent]);
            if let Some(parent) = parent {
                sorted[parent].has_children = true;
            }
            new_places[number] = Some(sorted.len());
            sorted.push(KeyNode { parent, ..nodes[number].clone() });
        }
    }
    sorted
}

impl KeyNode {
    fn read(mut chunk: Chunk<'_>, id: u16) -> Result<Self> {
        let mut node = Self { kind: chunk.id, id, ..Self::default() };
        while let Some(mut child) = chunk.child()? {
            match child.id {
                layout::NODE_ID => node.id = child.word("node number")?,
                layout::NODE_HEADER => {
                    node.object = child.name()?;
                    child.record::<[u8; 4]>("flags")?;
                    let parent = child.word("parent")?;
                    node.parent_id = if parent == NO_PARENT { None } else { Some(parent) };
                }
                layout::INSTANCE_NAME => node.instance = child.name()?,
                layout::PIVOT => node.pivot = child.point("pivot")?,
                layout::POSITION_TRACK..=layout::HIDE_TRACK => node.read_track(child)?,
                _ => {}
            }
        }
        Ok(node)
    }

    /// Takes the first key of a track, which holds from the first frame until its own.
    fn read_track(&mut self, mut track: Chunk<'_>) -> Result<()> {
        let keys = track.record::<TrackHeader>("track")?.keys.get();
        if keys == 0 {
            return Ok(());
        }
        self.is_animated |= keys > 1;
        let key: &KeyHeader = track.record("key")?;
        let spline_terms = (key.spline_terms.get() & SPLINE_TERMS).count_ones();
        track.records::<F32>(spline_terms as usize, "key")?;
        match track.id {
            layout::POSITION_TRACK => self.position = Some(track.point("position")?),
            layout::ROTATION_TRACK => {
                let angle = track.number("rotation")?;
                // The file's angles run clockwise.
                if let Some(axis) = track.point("rotation")?.try_normalize() {
                    self.rotation = Quat::from_axis_angle(axis, -angle);
                }
            }
            layout::SCALE_TRACK => {
                let [x, y, z] = track.three_numbers("scale")?;
                self.scale = Some(Vec3::new(x, z, y));
            }
            layout::ANGLE_TRACK => self.degrees_across = Some(track.number("field of view")?),
            layout::ROLL_TRACK => self.roll = Some(track.number("roll")?),
            // Each key switches between shown and hidden.
            layout::HIDE_TRACK => self.is_hidden = key.frame.get() == 0,
            _ => {}
        }
        Ok(())
    }

    /// From its space to its parent's.
    pub(super) fn transform(&self) -> Mat4 {
        let (scale, position) =
            (self.scale.unwrap_or(Vec3::ONE), self.position.unwrap_or_default());
        Mat4::from_scale_rotation_translation(scale, self.rotation, position)
    }
}
