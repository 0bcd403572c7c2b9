//! The scene itself, and its tree of nodes.

use std::borrow::Cow;

use glam::{Mat4, Vec3};

use super::{Animation, Camera, Curve, Fog, Light, Material, Mesh, Patch, Skin, Sphere, Texture};

/// Nodes, and the meshes, materials and animation that they refer to by index.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scene {
    /// A parent comes before its children.
    pub nodes: Vec<Node>,
    /// Several nodes may show one mesh.
    pub meshes: Vec<Mesh>,
    /// What faces, patches and spheres are made of.
    pub materials: Vec<Material>,
    /// The pictures that materials use.
    pub textures: Vec<Texture>,
    /// The skeletons that deform meshes.
    pub skins: Vec<Skin>,
    /// Named movements of nodes.
    pub animations: Vec<Animation>,
    /// The colour behind everything.
    pub background: Option<Vec3>,
    /// Distance fog.
    pub fog: Option<Fog>,
}

/// A named coordinate system, and what stands in it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// May be empty, and need not be unique.
    pub name: String,
    /// An index into [`Scene::nodes`], lower than this node's own.
    pub parent: Option<usize>,
    /// From this node's space to its parent's.
    pub transform: Mat4,
    /// A hidden node hides its children too.
    pub hidden: bool,
    /// What the node shows.
    pub content: Content,
    /// An index into [`Scene::skins`]. Ignoring it gives the rest pose.
    pub skin: Option<usize>,
    /// Whether its own geometry, or its light, casts no shadow.
    pub shadowless: bool,
}

/// What a [`Node`] shows.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Content {
    /// Nothing: a group or a bone.
    #[default]
    Empty,
    /// An index into [`Scene::meshes`].
    Mesh(usize),
    /// A bicubic Bezier patch.
    Patch(Box<Patch>),
    /// A sphere about the node's origin.
    Sphere(Sphere),
    /// A run of cubic Bezier segments.
    Curve(Curve),
    /// A light at the node's origin.
    Light(Light),
    /// A camera at the node's origin.
    Camera(Camera),
}

/// A node with its ancestors taken into account.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Placed<'a> {
    /// The node itself.
    pub node: &'a Node,
    /// From its space to the scene's.
    pub world: Mat4,
    /// Whether it or an ancestor is hidden.
    pub hidden: bool,
}

impl Content {
    /// The material of a patch, a sphere or a curve. A mesh has one for each face instead.
    pub(crate) fn material_mut(&mut self) -> Option<&mut Option<usize>> {
        match self {
            Self::Patch(patch) => Some(&mut patch.material),
            Self::Sphere(sphere) => Some(&mut sphere.material),
            Self::Curve(curve) => Some(&mut curve.material),
            Self::Empty | Self::Mesh(_) | Self::Light(_) | Self::Camera(_) => None,
        }
    }

    /// Whether it can have triangles, unlike a curve.
    pub(crate) fn is_surface(&self) -> bool {
        matches!(self, Self::Mesh(_) | Self::Patch(_) | Self::Sphere(_))
    }

    /// Whether it has a shape, unlike a group, a light or a camera.
    pub(crate) fn is_geometry(&self) -> bool {
        !matches!(self, Self::Empty | Self::Light(_) | Self::Camera(_))
    }
}

impl Node {
    /// A visible node at the origin, with no parent.
    pub fn new(name: impl Into<String>, content: Content) -> Self {
        Self { name: name.into(), content, ..Self::default() }
    }

    /// This node, placed by `transform`.
    pub fn at(self, transform: Mat4) -> Self {
        Self { transform, ..self }
    }

    /// This node, as a child of `parent`.
    pub fn under(self, parent: impl Into<Option<usize>>) -> Self {
        Self { parent: parent.into(), ..self }
    }
}

impl Scene {
    /// Adds `node` and returns its index.
    pub fn add_node(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Adds `material` and returns its index.
    pub fn add_material(&mut self, material: Material) -> usize {
        self.materials.push(material);
        self.materials.len() - 1
    }

    /// Adds `mesh` with a node of the same name that shows it, and returns that node's index.
    pub fn add_object(&mut self, mesh: Mesh) -> usize {
        let node = Node::new(&mesh.name, Content::Mesh(self.meshes.len()));
        self.meshes.push(mesh);
        self.add_node(node)
    }

    /// Every node's place in the scene, in the order of [`Scene::nodes`].
    pub fn placed(&self) -> Vec<Placed<'_>> {
        let mut placed: Vec<Placed<'_>> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            placed.push(match node.parent.and_then(|parent| placed.get(parent)) {
                Some(parent) => Placed {
                    node,
                    world: parent.world * node.transform,
                    hidden: parent.hidden || node.hidden,
                },
                None => Placed { node, world: node.transform, hidden: node.hidden },
            });
        }
        placed
    }

    /// The camera to look through: the first visible one that is active, or else the first
    /// visible one.
    pub(crate) fn main_camera(&self) -> Option<(Placed<'_>, Camera)> {
        let mut first = None;
        for placed in self.placed() {
            let Content::Camera(camera) = placed.node.content else { continue };
            if placed.hidden {
                continue;
            }
            if camera.active {
                return Some((placed, camera));
            }
            first.get_or_insert((placed, camera));
        }
        first
    }

    /// The triangles that it shows, with its instances. A polygon of n sides counts n - 2.
    pub fn triangles_shown(&self) -> usize {
        self.count_triangles(|placed| !placed.hidden)
    }

    pub(crate) fn triangles_with_hidden(&self) -> usize {
        self.count_triangles(|_| true)
    }

    fn count_triangles(&self, counts: impl Fn(&Placed<'_>) -> bool) -> usize {
        let of_mesh = |mesh: &Mesh| {
            mesh.runs().map(|run| run.faces.len() * run.sides.saturating_sub(2)).sum()
        };
        let of_meshes: Vec<usize> = self.meshes.iter().map(of_mesh).collect();
        let mut count = 0;
        for placed in self.placed() {
            if !counts(&placed) {
                continue;
            }
            count += match placed.node.content {
                Content::Mesh(mesh) => of_meshes[mesh],
                Content::Patch(_) => Patch::TRIANGLES,
                Content::Sphere(_) => Sphere::TRIANGLES,
                _ => 0,
            };
        }
        count
    }

    /// The geometry of `node` as a mesh in its own space, tessellated if it is curved.
    pub fn mesh_of(&self, node: &Node) -> Option<Cow<'_, Mesh>> {
        match &node.content {
            Content::Mesh(index) => self.meshes.get(*index).map(Cow::Borrowed),
            Content::Patch(patch) => Some(Cow::Owned(patch.tessellate())),
            Content::Sphere(sphere) => Some(Cow::Owned(sphere.tessellate())),
            Content::Curve(curve) => Some(Cow::Owned(curve.tessellate())),
            Content::Empty | Content::Light(_) | Content::Camera(_) => None,
        }
    }

    /// Each visible node that has geometry, with that geometry in the scene's space.
    pub fn visible_meshes(&self) -> impl Iterator<Item = (&Node, Cow<'_, Mesh>)> {
        let visible = self.placed().into_iter().filter(|placed| !placed.hidden);
        visible.filter_map(|placed| Some((placed.node, self.world_mesh(&placed)?)))
    }

    pub(crate) fn world_mesh(&self, placed: &Placed<'_>) -> Option<Cow<'_, Mesh>> {
        let mut mesh = self.mesh_of(placed.node)?;
        if placed.world != Mat4::IDENTITY {
            mesh.to_mut().transform(placed.world);
        }
        Some(mesh)
    }
}
