//! Which object stands under which. Cycles and limits are checked before any node is made.

use rustc_hash::FxHashMap;

use super::files::{Files, Item};
use crate::formats::sdm::model::{Level, Object};
use crate::formats::sdm::{assumptions, paths};
use crate::{Error, Result, WarningKind, Warnings, limits, text};

#[derive(Clone, Debug, Default)]
pub(super) struct Branch {
    pub(super) shown: Vec<Item>,
    /// The levels of detail that were not chosen.
    passed_over: Vec<Item>,
    pub(super) shows_own_faces: bool,
    state: State,
}

#[derive(Clone, Copy, Debug, Default)]
enum State {
    #[default]
    Unvisited,
    Open,
    Measured(Size),
}

/// What a branch comes to once it is expanded.
#[derive(Clone, Copy, Debug, Default)]
struct Size {
    nodes: u64,
    height: usize,
}

pub(super) struct Tree {
    /// For each file, the branch of the whole and then of each object.
    branches: Vec<Vec<Branch>>,
    pub(super) most_levels: usize,
    pub(super) levels_left_out: usize,
}

impl Tree {
    pub(super) fn grow(files: &Files, detail: usize, warnings: &mut Warnings) -> Result<Self> {
        let mut tree = Self { branches: Vec::new(), most_levels: 1, levels_left_out: 0 };
        for file in 0..files.list.len() {
            tree.add_file(files, file, detail, warnings);
        }
        // Objects that contain only each other are under no root, so each is visited.
        for (file, content) in files.list.iter().enumerate() {
            for object in 0..content.model.objects.len() {
                tree.measure(files, Item { file, object: Some(object) }, 0)?;
            }
        }
        limits::NODES.check(tree.measure(files, Item::whole(0), 0)?.nodes)?;
        Ok(tree)
    }

    pub(super) fn branch(&self, item: Item) -> &Branch {
        &self.branches[item.file][item.slot()]
    }

    fn add_file(&mut self, files: &Files, file: usize, detail: usize, warnings: &mut Warnings) {
        let objects = &files.list[file].model.objects;
        let item = |object| Item { file, object: Some(object) };
        // Of two objects with one number, the first is meant.
        let mut by_number = FxHashMap::default();
        for (index, object) in objects.iter().enumerate() {
            if let Some(number) = object.number {
                by_number.entry(number).or_insert(index);
            }
        }
        let mut is_root = vec![true; objects.len()];
        let mut branches = vec![Branch::default()];
        for (object, instanced) in objects.iter().zip(&files.list[file].instanced) {
            let mut find = |number: i32| {
                let Some(&child) = by_number.get(&number) else {
                    let (path, label) = (files.list[file].source.path().display(), object.label());
                    let problem =
                        format!("{path}: {label} contains object {number}, which is missing");
                    warnings.warn(WarningKind::Blemish, problem);
                    return None;
                };
                is_root[child] = false;
                Some(item(child))
            };
            let levels = object.levels.iter().filter_map(|level| find(level.object)).collect();
            let mut branch = self.choose_level(object, levels, detail);
            branch.shown.extend(object.parts.iter().filter_map(|&part| find(part)));
            if let Some(database) = *instanced {
                branch.shown.push(Item::whole(database));
            }
            branches.push(branch);
        }
        branches[0].shown = (0..objects.len()).filter(|&index| is_root[index]).map(item).collect();
        self.branches.push(branches);
    }

    fn choose_level(&mut self, object: &Object, mut levels: Vec<Item>, detail: usize) -> Branch {
        let has_own = !object.geometry.vertices.is_empty();
        let leaves_room =
            |first: &Level| assumptions::own_faces_are_a_level(first.nearest, first.farthest);
        let own_levels = usize::from(has_own && object.levels.first().is_none_or(leaves_room));
        let count = own_levels + levels.len();
        self.most_levels = self.most_levels.max(count);
        self.levels_left_out += count.saturating_sub(1);
        // Own faces that are a level come first. Past the last level, the coarsest is chosen.
        let mut shown = Vec::new();
        if let Some(index) = detail.min(count).checked_sub(1 + own_levels) {
            shown.push(levels.remove(index));
        }
        let shows_own_faces = has_own && (own_levels == 0 || shown.is_empty());
        Branch { shows_own_faces, shown, passed_over: levels, state: State::Unvisited }
    }

    fn measure(&mut self, files: &Files, item: Item, depth: usize) -> Result<Size> {
        let blame = |error: Error| blame(error, files, item);
        match self.branch(item).state {
            State::Measured(size) => return Ok(size),
            State::Open => {
                let error = Error::invalid("it contains itself, which makes a cycle");
                return Err(blame(
                    error.hint("check its sub-objects, levels of detail and instances"),
                ));
            }
            State::Unvisited => limits::NESTING.check(depth).map_err(blame)?,
        }
        self.branches[item.file][item.slot()].state = State::Open;
        // An object makes one node, and a whole file none.
        let own = usize::from(item.object.is_some());
        let Branch { shown, passed_over, .. } = self.branch(item).clone();
        let mut size = Size { nodes: own as u64, height: own };
        for (index, &child) in shown.iter().chain(&passed_over).enumerate() {
            let below = self.measure(files, child, depth + own)?;
            size.height = size.height.max(below.height + own);
            if index < shown.len() {
                size.nodes = size.nodes.saturating_add(below.nodes);
            }
        }
        limits::NESTING.check(size.height).map_err(blame)?;
        self.branches[item.file][item.slot()].state = State::Measured(size);
        Ok(size)
    }
}

/// Makes `error` name the file, line and object of `item`.
fn blame(mut error: Error, files: &Files, item: Item) -> Error {
    let source = &files.list[item.file].source;
    if let (Some(object), Ok((content, _))) = (files.object(item), paths::decode(source)) {
        error = error.field(object.label()).at(text::place(&content, object.offset));
    }
    error.in_file(source.path())
}
