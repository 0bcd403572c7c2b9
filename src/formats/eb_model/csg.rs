//! Objects by slot, and which are members of which CSG. Every output goes by this one reading.
//!
//! Members are taken to be slot numbers, and to be placed within their CSG. Where that cannot be
//! so, the CSG has no members, and the mesh that is stored with it stands in.

use std::fmt;

use super::layout::Object;
use super::{Kind, Record};
use crate::{Result, limits};

#[derive(Debug, Default)]
pub(super) struct Csgs {
    /// For each record, the slots of its members.
    members: Vec<Vec<usize>>,
    /// For each record that has been measured, what an object that shows it amounts to.
    extents: Vec<Option<Extent>>,
    /// For each slot, whether it is in a CSG.
    is_member: Vec<bool>,
    /// The slot of a CSG that was found among its own members, if any was.
    pub(super) looped: Option<usize>,
}

/// How much an object amounts to once its members, and theirs, are written out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub(super) objects: usize,
    /// Points and corners of records.
    pub(super) corners: usize,
    depth: usize,
}

impl Extent {
    const BUILT_IN: Self = Self { objects: 1, corners: 0, depth: 0 };

    pub(super) fn of_mesh(record: &Record) -> Self {
        Self { corners: record.points.len() + 3 * record.faces.len(), ..Self::BUILT_IN }
    }
}

/// The state of the search through CSGs within CSGs.
struct Search<'a> {
    objects: &'a [Object],
    records: &'a [Record],
    csgs: Csgs,
    /// For each record, whether the search is among its members now.
    is_open: Vec<bool>,
    is_own_member: Vec<bool>,
}

impl Csgs {
    pub(super) fn new(objects: &[Object], records: &[Record]) -> Result<Self> {
        let csgs = Self {
            members: vec![Vec::new(); records.len()],
            extents: vec![None; records.len()],
            is_member: vec![false; objects.len()],
            looped: None,
        };
        let none = vec![false; records.len()];
        let mut search =
            Search { objects, records, csgs, is_open: none.clone(), is_own_member: none };
        for slot in Slot::used(objects) {
            search.measure(slot.index, 0).map_err(|error| error.field(slot))?;
        }
        Ok(search.csgs)
    }

    /// For records whose objects are not at hand, so that no CSG has members.
    pub(super) fn none(records: &[Record]) -> Self {
        let extents = records.iter().map(|record| Some(Extent::of_mesh(record))).collect();
        Self { extents, ..Self::default() }
    }

    /// The slots of the object's members. There are none unless it is a CSG.
    pub(super) fn members(&self, object: &Object) -> &[usize] {
        match object.record().and_then(|record| self.members.get(record)) {
            Some(members) => members,
            None => &[],
        }
    }

    pub(super) fn is_member(&self, slot: usize) -> bool {
        self.is_member.get(slot) == Some(&true)
    }

    pub(super) fn extent(&self, object: &Object) -> Extent {
        let known = object.record().and_then(|record| *self.extents.get(record)?);
        known.unwrap_or(Extent::BUILT_IN)
    }
}

impl Search<'_> {
    fn measure(&mut self, slot: usize, depth: usize) -> Result<Extent> {
        limits::NESTING.check(depth)?;
        let number = match self.objects[slot].record() {
            Some(number) if number < self.records.len() => number,
            _ => return Ok(Extent::BUILT_IN),
        };
        if let Some(extent) = self.csgs.extents[number] {
            return Ok(extent);
        }
        let as_mesh = Extent::of_mesh(&self.records[number]);
        if self.is_open[number] {
            self.is_own_member[number] = true;
            self.csgs.looped.get_or_insert(slot);
            return Ok(as_mesh);
        }

        let members = self.listed_members(number);
        let mut extent = Extent::BUILT_IN;
        self.is_open[number] = true;
        for &member in &members {
            let part = self.measure(member, depth + 1)?;
            extent.objects = extent.objects.saturating_add(part.objects);
            extent.corners = extent.corners.saturating_add(part.corners);
            extent.depth = extent.depth.max(part.depth + 1);
        }
        self.is_open[number] = false;
        // Members that were measured earlier are not searched again, so `depth` misses theirs.
        limits::NESTING.check(extent.depth)?;

        if members.is_empty() || self.is_own_member[number] {
            extent = as_mesh;
        } else {
            for &member in &members {
                self.csgs.is_member[member] = true;
            }
            self.csgs.members[number] = members;
        }
        self.csgs.extents[number] = Some(extent);
        Ok(extent)
    }

    /// The members that the record lists, provided that all of them are objects in use.
    fn listed_members(&self, number: usize) -> Vec<usize> {
        let Kind::Csg(csg) = &self.records[number].kind else { return Vec::new() };
        let members: Vec<usize> = csg.members.iter().map(|member| member.get().into()).collect();
        let is_there = |&slot: &usize| self.objects.get(slot).is_some_and(Object::is_used);
        if members.iter().all(is_there) { members } else { Vec::new() }
    }
}

/// An object with its place in the file, by which CSGs and messages refer to it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot<'a> {
    pub(super) index: usize,
    pub(super) object: &'a Object,
}

impl<'a> Slot<'a> {
    /// Those of `objects` that are in use.
    pub(super) fn used(objects: &'a [Object]) -> impl Iterator<Item = Self> {
        let slots = objects.iter().enumerate().map(|(index, object)| Self { index, object });
        slots.filter(|slot| slot.object.is_used())
    }

    /// The object's name, or one made from its place if it has none.
    pub(super) fn name(self) -> String {
        let name = self.object.name.text();
        if name.is_empty() { format!("object {}", self.index) } else { name }
    }
}

/// `object 3 'Roue'`, for a message.
impl fmt::Display for Slot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "object {}", self.index)?;
        let name = self.object.name.text();
        if name.is_empty() { Ok(()) } else { write!(f, " '{name}'") }
    }
}
