//! The nodes of an object.

use std::rc::Rc;

use glam::{Mat4, Vec3};

use super::figures::Rig;
use super::geometry::{Recipe, Size, Taper};
use super::weights::Binding;
use super::{Builder, id};
use crate::Result;
use crate::formats::anim8or::project::{Bezier, Component, Modifier, NamedObject, Path, Shape};
use crate::scene::{Content, Curve, Node};

/// Where components are being added.
#[derive(Clone)]
pub(super) struct Site<'a> {
    pub(super) parent: usize,
    /// From the parent's space to that of the object or bone.
    pub(super) to_owner: Mat4,
    /// The object or figure whose materials are seen.
    pub(super) scope: usize,
    /// The modifiers around, outermost first.
    pub(super) tapers: Rc<Vec<Taper>>,
    /// The bone, by its number in the rig, unless the site is in an object.
    pub(super) bone: Option<(Rig<'a>, usize)>,
    /// The bones that bend the object.
    pub(super) binding: Option<Rc<Binding<'a>>>,
}

impl Site<'_> {
    pub(super) fn new(parent: usize, scope: usize) -> Self {
        let to_owner = Mat4::IDENTITY;
        Self { parent, to_owner, scope, tapers: Rc::default(), bone: None, binding: None }
    }
}

impl<'a> Builder<'a> {
    pub(super) fn add_components(&mut self, all: &'a [Component], site: &Site<'a>) -> Result<()> {
        for component in all {
            match self.add_component(component, site) {
                Ok(Some(inner)) => self.add_components(component.parts(), &inner)?,
                Ok(None) => {}
                Err(error) if component.name.is_empty() => return Err(error),
                Err(error) => return Err(error.field(format_args!("'{}'", component.name))),
            }
        }
        Ok(())
    }

    /// Adds it without its parts, and returns the site for those.
    fn add_component(
        &mut self,
        component: &'a Component,
        site: &Site<'a>,
    ) -> Result<Option<Box<Site<'a>>>> {
        self.budget.spend_bytes(bookkeeping(&component.shape, site), 1)?;
        let base = component.base.matrix();
        let node = Node::new(&component.name, Content::Empty).under(site.parent);
        let parent = self.add_node(node.at(base))?;
        let mut here = Box::new(Site { parent, to_owner: site.to_owner * base, ..site.clone() });
        match &component.shape {
            Shape::Group(_) => return Ok(Some(here)),
            Shape::Modifier(modifier) => {
                self.enter_modifier(modifier, &mut here);
                // Only a group is the parent of a component, so the modifier's base is not.
                self.scene.nodes[parent].transform = Mat4::IDENTITY;
                here.to_owner = site.to_owner;
                return Ok(Some(here));
            }
            Shape::NamedObject(named) => self.attach(named, &here)?,
            Shape::Path(path) => self.add_path(path, &here)?,
            Shape::Text(_) => self.losses.note("text", "left out, since letters need their font"),
            Shape::Image(_) => self.losses.note("reference image", "left out"),
            Shape::Unknown(kind) => {
                self.losses.note("component", format!("left out, since '{kind}' is not known"));
            }
            _ => self.add_mesh(component, &here)?,
        }
        Ok(None)
    }

    fn enter_modifier(&mut self, modifier: &Modifier, site: &mut Site<'a>) {
        if modifier.components.is_empty() {
            return;
        }
        let fate = match (&*modifier.method, modifier.parameters.first()) {
            ("taper", Some(&(_, strength))) => {
                let (from_owner, length) = (site.to_owner.inverse(), modifier.length);
                Rc::make_mut(&mut site.tapers).push(Taper { from_owner, length, strength });
                "applied as a straight taper, which may not be Anim8or's".to_owned()
            }
            (method, _) => format!("not applied, since the formula of '{method}' is not known"),
        };
        self.losses.note("modifier", fate);
    }

    fn attach(&mut self, named: &'a NamedObject, site: &Site<'a>) -> Result<()> {
        let Some((rig, bone)) = &site.bone else {
            self.losses.note("named object", "left out, since only a bone can hold one");
            return Ok(());
        };
        let Some(&object) = self.catalogue.objects.get(&*named.object) else { return Ok(()) };
        let scale = Mat4::from_scale(Vec3::splat(named.scale));
        self.scene.nodes[site.parent].transform *= scale;
        let mut inner = Site::new(site.parent, id(object));
        if !named.weighted_by.is_empty() {
            let to_bone = site.to_owner * scale;
            let binding = Binding::new(named, object, rig, *bone, to_bone, &mut self.losses)?;
            inner.binding = Some(Rc::new(binding));
        }
        self.add_components(&object.components, &inner)
    }

    fn add_path(&mut self, path: &Path, site: &Site<'a>) -> Result<()> {
        const LINES_IN_A_SEGMENT: usize = 8;
        self.budget.spend_faces(path.beziers.len())?;
        for bezier in path.beziers.iter().filter(|bezier| bezier.knots.len() > 1) {
            self.budget.spend_faces(bezier.knots.len() * LINES_IN_A_SEGMENT)?;
            self.budget.spend_corners(bezier.knots.len() * 3 * site.tapers.len())?;
            let mut controls = controls(bezier);
            Taper::apply_all(&site.tapers, site.to_owner, &mut controls);
            let curve = Content::Curve(Curve::new(controls, None));
            match &mut self.scene.nodes[site.parent] {
                node if path.beziers.len() == 1 => node.content = curve,
                node => {
                    let spline = Node::new(&node.name, curve).under(site.parent);
                    self.add_node(spline)?;
                }
            }
        }
        Ok(())
    }

    fn add_mesh(&mut self, component: &'a Component, site: &Site<'a>) -> Result<()> {
        let size = Size::of(&component.shape);
        let key = [id(component), site.binding.as_ref().map_or(0, |binding| binding.id)];
        let number = *self.recipe_numbers.entry(key).or_insert(self.recipes.len());
        if number == self.recipes.len() {
            let recipe = Recipe::new(component, site);
            recipe.charge(size, &mut self.budget)?;
            self.recipes.push(recipe);
        } else {
            self.budget.spend_corners(size.points_and_corners)?;
        }
        let node = &mut self.scene.nodes[site.parent];
        node.content = Content::Mesh(number);
        if let Some(binding) = &site.binding {
            self.budget.spend_bytes(binding.joint_count(), size_of::<(usize, Mat4)>())?;
            node.skin = Some(self.scene.skins.len());
            self.scene.skins.push(binding.skin(site.to_owner));
        }
        Ok(())
    }
}

/// The bytes that each instance of a component takes to look up or to report, beyond its node.
fn bookkeeping(shape: &Shape, site: &Site<'_>) -> usize {
    const TABLE_ENTRY: usize = 256;
    match shape {
        Shape::NamedObject(named) => {
            let names = named.weighted_by.iter().chain(named.weights.iter().map(|w| &w.mesh));
            named.object.len() + names.map(|name| name.len() + TABLE_ENTRY).sum::<usize>()
        }
        Shape::Modifier(modifier) => modifier.method.len() + size_of_val(&site.tapers[..]),
        Shape::Unknown(kind) => kind.len(),
        _ => 0,
    }
}

fn controls(bezier: &Bezier) -> Vec<Vec3> {
    let knots = &bezier.knots;
    let ends = knots.iter().skip(1).chain(knots.first().filter(|_| bezier.closed));
    let segments = knots.iter().zip(ends).flat_map(|(from, to)| {
        [from.position + from.forward, to.position + to.reverse, to.position]
    });
    knots.first().map(|knot| knot.position).into_iter().chain(segments).collect()
}
