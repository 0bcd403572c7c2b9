//! The nodes of an object.

use std::rc::Rc;

use glam::{Mat4, Vec3};

use super::builder::{Builder, RecipeKey};
use super::geometry::{Recipe, Size};
use super::materials::Sides;
use super::selection::id;
use super::site::{Site, Taper};
use super::weights::Binding;
use crate::formats::anim8or::project::{
    Bezier, Component, Frame, Modifier, NamedObject, Path, Shape,
};
use crate::scene::{Content, Curve, Node};
use crate::{Result, WarningKind};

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

    /// Adds it without its parts, and returns the site for those. That is boxed so that the
    /// recursion needs little stack.
    fn add_component(
        &mut self,
        component: &'a Component,
        site: &Site<'a>,
    ) -> Result<Option<Box<Site<'a>>>> {
        self.charge_for_instance(&component.shape, site)?;
        self.losses.setting("pivot", component.pivot.matrix() != Frame::default().matrix());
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
            Shape::Path(path) => self.add_path(path, component, &here)?,
            Shape::Text(_) => self.losses.note(
                WarningKind::Geometry,
                "text",
                "left out, since letters need their font",
            ),
            Shape::Image(_) => {
                self.losses.note(WarningKind::Metadata, "reference image", "left out")
            }
            Shape::Unknown(kind) => {
                let fate = format!("left out, since '{kind}' is not known");
                self.losses.note(WarningKind::Geometry, "component", fate);
            }
            _ => self.add_mesh(component, &here)?,
        }
        Ok(None)
    }

    /// Charges what each instance of a component takes to look up or to report, beyond its node.
    fn charge_for_instance(&mut self, shape: &Shape, site: &Site<'_>) -> Result<()> {
        /// Roughly the bytes that a skin's tables take for one bone or one list of weights.
        const TABLE_ENTRY: usize = 256;
        match shape {
            Shape::NamedObject(named) => {
                self.budget.spend_names([&named.object])?;
                self.budget.spend_names(&named.weighted_by)?;
                self.budget.spend_names(named.weights.iter().map(|weights| &weights.mesh))?;
                self.budget.spend_bytes(named.weighted_by.len() + named.weights.len(), TABLE_ENTRY)
            }
            Shape::Modifier(modifier) => {
                self.budget.spend_names([&modifier.method])?;
                self.budget.spend_bytes(site.tapers.len(), size_of::<Taper>())
            }
            Shape::Unknown(kind) => self.budget.spend_names([kind]),
            _ => Ok(()),
        }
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
        self.losses.note(WarningKind::Geometry, "modifier", fate);
    }

    fn attach(&mut self, named: &'a NamedObject, site: &Site<'a>) -> Result<()> {
        let Some((rig, bone)) = &site.bone else {
            let fate = "left out, since only a bone can hold one";
            self.losses.note(WarningKind::Geometry, "named object", fate);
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

    fn add_path(&mut self, path: &Path, component: &Component, site: &Site<'a>) -> Result<()> {
        const LINES_IN_A_SEGMENT: usize = 8;
        self.budget.spend_faces(path.beziers.len())?;
        self.budget.spend_names(&component.material)?;
        let name = component.material.as_ref();
        let material = self.materials.number(site.scope, name, Sides::Front, &mut self.losses);
        for bezier in path.beziers.iter().filter(|bezier| bezier.knots.len() > 1) {
            self.budget.spend_faces(bezier.knots.len() * LINES_IN_A_SEGMENT)?;
            self.budget.spend_corners(bezier.knots.len() * 3 * site.tapers.len())?;
            let has_counts = bezier.knots.iter().any(|knot| knot.segments.is_some());
            self.losses.setting("spline segment count", has_counts);
            let mut controls = controls(bezier);
            Taper::apply_all(&site.tapers, site.to_owner, &mut controls);
            let curve = Content::Curve(Curve::new(controls, material));
            if path.beziers.len() == 1 {
                self.scene.nodes[site.parent].content = curve;
            } else {
                self.add_node(Node::new(&component.name, curve).under(site.parent))?;
            }
        }
        Ok(())
    }

    fn add_mesh(&mut self, component: &'a Component, site: &Site<'a>) -> Result<()> {
        let size = Size::of(&component.shape);
        let has_morphs = component.mesh().is_some_and(|mesh| !mesh.morph_offsets.is_empty());
        let key = RecipeKey {
            component: id(component),
            binding: site.binding.as_ref().map(|binding| binding.id),
            morphed_element: if has_morphs { self.morphed_element } else { None },
        };
        let number = *self.recipe_numbers.entry(key).or_insert(self.recipes.len());
        if number == self.recipes.len() {
            let recipe = Recipe::new(component, site, key.morphed_element.is_some());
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

/// The control points of a spline of two knots or more.
fn controls(bezier: &Bezier) -> Vec<Vec3> {
    let knots = &bezier.knots;
    let segments = if bezier.closed { knots.len() } else { knots.len() - 1 };
    let mut controls = vec![knots[0].position];
    for index in 0..segments {
        let (from, to) = (knots[index], knots[(index + 1) % knots.len()]);
        controls.extend([from.position + from.forward, to.position + to.reverse, to.position]);
    }
    controls
}
