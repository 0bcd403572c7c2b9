//! The walk through groups. A group becomes a node only if it has a name or moves what is in it.

use std::rc::Rc;

use glam::Mat4;
use rustc_hash::FxHashMap;

use super::geometry::Shapes;
use super::optics;
use crate::files::Source;
use crate::formats::vrml::fields::{self, Fields};
use crate::formats::vrml::v97::library::Library;
use crate::formats::vrml::v97::node::{Node, address};
use crate::formats::vrml::v97::parser::{Surroundings, World};
use crate::formats::vrml::v97::schema::Kind;
use crate::limits::{NESTING, NODES};
use crate::scene::{self, Content, Scene};
use crate::{Error, Result, Warning, WarningKind};

/// How many of VRML's nodes count as one node of a scene, since many make none.
const VISITS_PER_NODE: usize = 8;

pub(crate) fn build(roots: &[Rc<Node>], source: &Source, library: &mut Library) -> Result<Scene> {
    let mut walker = Walker {
        library,
        scene: Scene::default(),
        shapes: Shapes::new(source),
        inlined: FxHashMap::default(),
        open_inlines: vec![roots.as_ptr().addr()],
        has_background: false,
        has_fog: false,
        has_viewpoint: false,
        visits: 0,
    };
    walker.visit_all(roots, Spot::default())?;
    Ok(walker.scene)
}

struct Walker<'a> {
    library: &'a mut Library,
    scene: Scene,
    shapes: Shapes<'a>,
    /// By the address of the `url` field.
    inlined: FxHashMap<usize, Option<Rc<World>>>,
    /// The address of the list of roots of each file that the walk is in.
    open_inlines: Vec<usize>,
    has_background: bool,
    has_fog: bool,
    has_viewpoint: bool,
    visits: usize,
}

/// Where in the scene the walk has come to.
#[derive(Clone, Copy, Default)]
struct Spot {
    parent: Option<usize>,
    /// Whether the next node made is to be hidden. It then hides its own children.
    hides: bool,
    /// Whether this is anywhere within a choice that a `Switch` does not show.
    is_unseen: bool,
    depth: usize,
}

impl Walker<'_> {
    fn lose(&mut self, kind: WarningKind, count: usize, noun: &'static str, fate: &'static str) {
        self.library.notes().tally.add(kind, count, noun, fate);
    }

    fn visit_all(&mut self, nodes: &[Rc<Node>], spot: Spot) -> Result<()> {
        for node in nodes {
            self.visit(node, spot)?;
        }
        Ok(())
    }

    fn visit(&mut self, node: &Node, mut spot: Spot) -> Result<()> {
        self.visits += 1;
        NODES.check(self.visits / VISITS_PER_NODE).map_err(once_expanded)?;
        NESTING.check(spot.depth).map_err(once_expanded)?;
        spot.depth += 1;
        // A world starts with the first background, fog and viewpoint of its main file.
        let may_be_initial = self.open_inlines.len() == 1 && !spot.is_unseen;
        match node.kind {
            Kind::Group | Kind::Transform | Kind::Anchor | Kind::Billboard | Kind::Collision => {
                self.group(node, spot)?;
            }
            Kind::Unknown if !node.nodes("children").is_empty() => self.group(node, spot)?,
            Kind::Switch => self.switch(node, spot)?,
            Kind::LOD => self.finest_level(node, spot)?,
            Kind::Inline => self.inline(node, spot)?,
            Kind::Shape => self.shape(node, spot)?,
            Kind::DirectionalLight | Kind::PointLight | Kind::SpotLight => {
                self.add(optics::light(node), spot)?;
            }
            Kind::Viewpoint => {
                let is_active = may_be_initial && !self.has_viewpoint;
                self.has_viewpoint |= is_active;
                self.add(optics::camera(node, is_active), spot)?;
            }
            Kind::Background if may_be_initial && !self.has_background => {
                self.has_background = true;
                self.scene.background = Some(optics::background(node, self.library.notes()));
            }
            Kind::Fog if may_be_initial && !self.has_fog => {
                self.has_fog = true;
                self.scene.fog = optics::fog(node);
            }
            kind if kind.is_geometry() => {
                self.lose(WarningKind::Blemish, 1, "geometry node", "skipped outside a Shape")
            }
            _ => {}
        }
        Ok(())
    }

    fn add(&mut self, mut node: scene::Node, spot: Spot) -> Result<usize> {
        NODES.check(self.scene.nodes.len() + 1).map_err(once_expanded)?;
        node.hidden |= spot.hides;
        Ok(self.scene.add_node(node.under(spot.parent)))
    }

    /// The spot for what `group` holds.
    fn enter(&mut self, group: &Node, spot: Spot) -> Result<Spot> {
        let transform = match group.kind {
            Kind::Transform => fields::transform_matrix(group, "scale"),
            _ => Mat4::IDENTITY,
        };
        if group.name().is_empty() && transform == Mat4::IDENTITY {
            return Ok(spot);
        }
        let node = self.add(scene::Node::new(group.name(), Content::Empty).at(transform), spot)?;
        Ok(Spot { parent: Some(node), hides: false, ..spot })
    }

    fn group(&mut self, group: &Node, spot: Spot) -> Result<()> {
        let inside = self.enter(group, spot)?;
        let children = group.nodes("children");
        // A group round one shape is that shape's node, unless each has a name of its own.
        if let [only] = children
            && only.kind == Kind::Shape
            && (group.name().is_empty() || only.name().is_empty())
            && let Some(node) = inside.parent
            && inside.parent != spot.parent
        {
            let name = match group.name() {
                "" => self.name_for(only, spot),
                name => name.to_owned(),
            };
            if let Some(content) = self.content(only, &name)? {
                self.scene.nodes[node].content = content;
                self.scene.nodes[node].name = name;
            }
            return Ok(());
        }
        self.visit_all(children, inside)
    }

    /// Choices that are not shown are kept hidden.
    fn switch(&mut self, switch: &Node, spot: Spot) -> Result<()> {
        let inside = self.enter(switch, spot)?;
        let chosen = switch.integer("whichChoice").unwrap_or(-1);
        for (number, choice) in (0..).zip(alternatives(switch, "choice")) {
            let hidden = Spot { hides: true, is_unseen: true, ..inside };
            self.visit(choice, if number == chosen { inside } else { hidden })?;
        }
        Ok(())
    }

    fn finest_level(&mut self, levels: &Node, spot: Spot) -> Result<()> {
        let mut finest_first = alternatives(levels, "level");
        let Some(finest) = finest_first.next() else { return Ok(()) };
        self.lose(
            WarningKind::Structure,
            finest_first.count(),
            "coarser LOD level",
            "left out for the finest",
        );
        let inside = self.enter(levels, spot)?;
        self.visit(finest, inside)
    }

    fn inline(&mut self, inline: &Node, spot: Spot) -> Result<()> {
        let Some(world) = self.inlined_world(inline, spot) else { return Ok(()) };
        if world.roots.is_empty() {
            return Ok(());
        }
        let identity = world.roots.as_ptr().addr();
        if self.open_inlines.contains(&identity) {
            self.lose(
                WarningKind::Geometry,
                1,
                "Inline node",
                "left out, since its file would include itself",
            );
            return Ok(());
        }
        let inside = self.enter(inline, spot)?;
        self.open_inlines.push(identity);
        self.visit_all(&world.roots, inside)?;
        self.open_inlines.pop();
        Ok(())
    }

    fn inlined_world(&mut self, inline: &Node, spot: Spot) -> Option<Rc<World>> {
        let urls = inline.texts("url");
        let key = address(urls.first()?);
        if let Some(known) = self.inlined.get(&key) {
            return known.clone();
        }
        let world = match self.library.open(urls, &inline.location.file, spot.depth) {
            Ok((world, _)) => Some(world),
            Err(why) => {
                self.library.notes().warnings.add(Warning::because(
                    WarningKind::MissingFile,
                    "an Inline is left out",
                    &why,
                ));
                None
            }
        };
        self.inlined.insert(key, world.clone());
        world
    }

    fn shape(&mut self, shape: &Node, spot: Spot) -> Result<()> {
        let name = self.name_for(shape, spot);
        if let Some(content) = self.content(shape, &name)? {
            self.add(scene::Node::new(name, content), spot)?;
        }
        Ok(())
    }

    /// The name of a shape, or else of its geometry, or else of the node that it stands in.
    fn name_for(&self, shape: &Node, spot: Spot) -> String {
        let geometry = shape.node("geometry").map_or("", Node::name);
        let outer = spot.parent.map_or("", |parent| &self.scene.nodes[parent].name);
        let names = [shape.name(), geometry, outer];
        names.into_iter().find(|name| !name.is_empty()).unwrap_or_default().to_owned()
    }

    fn content(&mut self, shape: &Node, name: &str) -> Result<Option<Content>> {
        self.shapes.content(shape, name, &mut self.scene, self.library.notes())
    }
}

fn once_expanded(error: Error) -> Error {
    error.field("with every USE, PROTO and Inline expanded")
}

/// The choices of a `Switch` or the levels of an `LOD`. Where a file calls the field `children`,
/// any nodes that follow without brackets have been put in `field`, so both lists count.
fn alternatives<'a>(node: &'a Node, field: &str) -> impl Iterator<Item = &'a Rc<Node>> + use<'a> {
    node.nodes("children").iter().chain(node.nodes(field))
}
