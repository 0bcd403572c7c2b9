//! The traversal that VRML defines: properties act on what follows, until their separator ends.

use std::f32::consts::FRAC_PI_4;

use glam::{Affine2, Mat4, Vec2, Vec3, Vec4};

use super::hierarchy::Hierarchy;
use super::state::{Binding, Shape, State};
use crate::formats::vrml::assumptions::{BACKGROUND, inner_angle};
use crate::formats::vrml::fields::{self, Fields, rotation};
use crate::formats::vrml::v1::schema::Kind;
use crate::formats::vrml::v1::tree::{Id, Node, Tree};
use crate::scene::{self, Camera, Content, Light, LightKind, Scene, look_at};
use crate::text::number;
use crate::warning::Tally;
use crate::{Result, WarningKind, Warnings};

/// The `whichChild` that chooses every child.
const ALL_CHILDREN: i32 = -3;

/// The scene's nodes, with the shapes that are to make each one's content.
pub(super) fn walk(tree: &Tree<'_>, warnings: &mut Warnings) -> Result<(Scene, Vec<Vec<Shape>>)> {
    let mut walker = Walker {
        tree,
        state: State::default(),
        hierarchy: Hierarchy::default(),
        losses: Tally::default(),
        has_spare_camera: false,
    };
    walker.visit_all(&tree.roots)?;
    walker.losses.report(warnings);
    let Hierarchy { mut scene, shapes, .. } = walker.hierarchy;
    scene.background = tree.nodes.iter().find_map(background);
    Ok((scene, shapes))
}

fn background(node: &Node<'_>) -> Option<Vec3> {
    if node.kind != Kind::Info || node.name != BACKGROUND {
        return None;
    }
    let mut channels = Vec::new();
    for word in node.text("string").split_whitespace() {
        channels.push(number::parse(word.trim_matches(',')).ok()?);
    }
    match channels[..] {
        [red, green, blue] => Some(Vec3::new(red, green, blue)),
        _ => None,
    }
}

struct Walker<'a> {
    tree: &'a Tree<'a>,
    state: State,
    hierarchy: Hierarchy<'a>,
    losses: Tally,
    /// Whether a camera has come that a `Switch` does not choose.
    has_spare_camera: bool,
}

impl<'a> Walker<'a> {
    fn visit_all(&mut self, nodes: &[Id]) -> Result<()> {
        for &id in nodes {
            self.visit(id)?;
        }
        Ok(())
    }

    fn visit(&mut self, id: Id) -> Result<()> {
        use Kind::*;
        let node = &self.tree.nodes[id];
        let state = &mut self.state;
        match node.kind {
            Separator | WWWAnchor | TransformSeparator | Group | Switch | LOD => {
                self.group(node)?
            }
            Transform | Translation | Rotation | Scale | MatrixTransform => {
                let matrix = matrix(node);
                self.hierarchy.transform(affine(matrix));
                if has_perspective(matrix) {
                    self.losses.add(
                        WarningKind::Geometry,
                        1,
                        "transform",
                        "read without its perspective",
                    );
                }
            }
            Coordinate3 => state.coordinates = Some(id),
            Normal => state.normals = Some(id),
            TextureCoordinate2 => state.uvs = Some(id),
            Material => state.material = Some(id),
            Texture2 => state.texture = Some(id),
            ShapeHints => state.hints = Some(id),
            MaterialBinding => state.material_binding = Binding::of(node),
            NormalBinding => state.normal_binding = Binding::of(node),
            Texture2Transform => state.transform_uvs(texture_matrix(node)),
            IndexedFaceSet | IndexedLineSet | PointSet | Cube | Sphere | Cone | Cylinder => {
                self.hierarchy.add_shape(
                    node.name,
                    node.kind,
                    Shape { node: id, state: *state },
                )?;
            }
            PointLight | DirectionalLight | SpotLight => {
                self.hierarchy.add(light(node))?;
            }
            PerspectiveCamera | OrthographicCamera => {
                // The first camera is looked through by default, so a chosen one needs marking
                // only if a spare one came before it.
                let is_spare = self.hierarchy.is_hidden;
                let is_active = !is_spare && self.has_spare_camera;
                self.hierarchy.add(camera(node, is_active))?;
                self.has_spare_camera |= is_spare;
            }
            AsciiText => self.losses.add(
                WarningKind::Geometry,
                1,
                "AsciiText node",
                "left out, since text needs a font",
            ),
            WWWInline => self.losses.add(
                WarningKind::Geometry,
                1,
                "WWWInline node",
                "left out: convert the file that it names",
            ),
            FontStyle | Info | Unknown => {}
        }
        Ok(())
    }

    fn group(&mut self, node: &'a Node<'a>) -> Result<()> {
        let (state, local) = (self.state, self.hierarchy.local);
        self.hierarchy.enter(node.name);
        match node.kind {
            Kind::Switch => self.switch(node)?,
            Kind::LOD => {
                let (finest, coarser) = node.children.split_at(node.children.len().min(1));
                self.visit_all(finest)?;
                self.losses.add(
                    WarningKind::Structure,
                    coarser.len(),
                    "coarser LOD level",
                    "left out for the finest",
                );
            }
            _ => self.visit_all(&node.children)?,
        }
        self.hierarchy.leave()?;
        match node.kind {
            Kind::Separator | Kind::WWWAnchor => {
                self.state = state;
                self.hierarchy.local = local;
            }
            Kind::TransformSeparator => self.hierarchy.local = local,
            _ => {}
        }
        Ok(())
    }

    /// Children that are not chosen are kept hidden, and act on nothing else.
    fn switch(&mut self, node: &Node<'_>) -> Result<()> {
        let chosen = node.integer("whichChild").unwrap_or(-1);
        for (number, &child) in (0..).zip(&node.children) {
            if chosen == number || chosen == ALL_CHILDREN {
                self.visit(child)?;
                continue;
            }
            let (state, local) = (self.state, self.hierarchy.local);
            let was_hidden = self.hierarchy.is_hidden;
            self.hierarchy.is_hidden = true;
            self.hierarchy.enter("");
            self.visit(child)?;
            self.hierarchy.leave()?;
            self.state = state;
            self.hierarchy.local = local;
            self.hierarchy.is_hidden = was_hidden;
        }
        Ok(())
    }
}

/// The matrix of any transform node. Each has some of `Transform`'s fields, or a matrix.
fn matrix(node: &Node<'_>) -> Mat4 {
    if let Some(numbers) = node.array("matrix") {
        // VRML multiplies row vectors, so its rows are our columns.
        return Mat4::from_cols_array(&numbers);
    }
    fields::transform_matrix(node, "scaleFactor")
}

fn has_perspective(matrix: Mat4) -> bool {
    let last = matrix.row(3);
    last.truncate() != Vec3::ZERO || last.w == 0.0
}

/// `matrix` with no perspective in it.
fn affine(matrix: Mat4) -> Mat4 {
    let divisor = if matrix.w_axis.w == 0.0 { 1.0 } else { matrix.w_axis.w };
    let mut rows = (matrix / divisor).transpose();
    rows.w_axis = Vec4::W;
    rows.transpose()
}

/// The matrix of a `Texture2Transform`.
fn texture_matrix(node: &Node<'_>) -> Affine2 {
    let centre = node.pair("center").unwrap_or_default();
    let scale = node.pair("scaleFactor").unwrap_or(Vec2::ONE);
    let angle = node.number("rotation").unwrap_or_default();
    let shift = node.pair("translation").unwrap_or_default() + centre;
    Affine2::from_scale_angle_translation(scale, angle, shift) * Affine2::from_translation(-centre)
}

fn light(node: &Node<'_>) -> scene::Node {
    let kind = match node.kind {
        Kind::DirectionalLight => LightKind::Directional,
        Kind::SpotLight => {
            let outer = node.number("cutOffAngle").unwrap_or(FRAC_PI_4);
            let rate = node.number("dropOffRate").unwrap_or_default();
            LightKind::Spot { inner: inner_angle(rate, outer), outer }
        }
        _ => LightKind::Point,
    };
    let mut light = Light::new(kind);
    light.colour = node.vector("color").unwrap_or(Vec3::ONE);
    light.intensity = node.number("intensity").unwrap_or(1.0);
    let usual_place = if kind == LightKind::Directional { Vec3::ZERO } else { Vec3::Z };
    let place = Mat4::from_translation(node.vector("location").unwrap_or(usual_place))
        * look_at(Vec3::ZERO, node.vector("direction").unwrap_or(Vec3::NEG_Z));
    let mut made = scene::Node::new(node.name, Content::Light(light)).at(place);
    made.hidden = matches!(node.word("on"), "FALSE" | "0");
    made
}

pub(super) fn camera(node: &Node<'_>, is_active: bool) -> scene::Node {
    let mut camera = Camera::new(node.number("heightAngle").unwrap_or(FRAC_PI_4));
    camera.active = is_active;
    camera.focus = node.number("focalDistance");
    camera.near = node.number("nearDistance").filter(|&near| near > 0.0);
    camera.far = node.number("farDistance").filter(|&far| far > camera.near.unwrap_or(0.0));
    if node.kind == Kind::OrthographicCamera {
        camera.orthographic_height = Some(node.number("height").unwrap_or(2.0));
    }
    let place = Mat4::from_translation(node.vector("position").unwrap_or(Vec3::Z));
    scene::Node::new(node.name, Content::Camera(camera))
        .at(place * rotation(node.array("orientation")))
}
