//! The files that a scene needs, each read once. Of a library, only what is instanced is read.

use rustc_hash::FxHashMap;

use crate::files::{Identity, Source};
use crate::formats::sdm::assumptions;
use crate::formats::sdm::document::Document;
use crate::formats::sdm::keyword::Kind;
use crate::formats::sdm::model::{Model, Object, Strictness, Unused};
use crate::formats::sdm::paths::{self, Link};
use crate::{Error, Result, WarningKind, Warnings};

/// An object of a file, or the file as a whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Item {
    pub(super) file: usize,
    pub(super) object: Option<usize>,
}

impl Item {
    pub(super) fn whole(file: usize) -> Self {
        Self { file, object: None }
    }

    /// Its number within its file, where the whole comes first.
    pub(super) fn slot(self) -> usize {
        self.object.map_or(0, |object| object + 1)
    }
}

pub(super) struct File {
    pub(super) source: Source,
    pub(super) kind: Kind,
    pub(super) model: Model,
    /// Indexes into [`Files::list`].
    pub(super) materials: Option<usize>,
    pub(super) patterns: Option<usize>,
    /// For each object, the database that it is an instance of.
    pub(super) instanced: Vec<Option<usize>>,
}

pub(super) struct Files {
    /// The main file comes first.
    pub(super) list: Vec<File>,
    strictness: Strictness,
    /// Of the files themselves, and of the library entries that are instanced.
    pub(super) unused: Unused,
    pub(super) has_simple_forms: bool,
    by_identity: FxHashMap<(Identity, Option<Kind>), Option<usize>>,
    /// The database of each library's object of each number.
    by_entry: FxHashMap<(usize, i32), Option<usize>>,
}

impl Files {
    pub(super) fn load(
        main: &Source,
        detail: usize,
        strictness: Strictness,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut files = Self {
            list: Vec::new(),
            strictness,
            unused: Unused::default(),
            has_simple_forms: false,
            by_identity: FxHashMap::default(),
            by_entry: FxHashMap::default(),
        };
        files.add(main, &paths::decode(main)?.0, warnings)?;
        let File { kind, model, .. } = &mut files.list[0];
        files.by_identity.insert((main.identity(), Some(*kind)), Some(0));
        // A library that is opened on its own shows each of its objects.
        for &number in model.library.keys() {
            model.objects.push(Object { instance: Some(number), ..Object::default() });
        }
        let mut next = 0;
        while next < files.list.len() {
            files.link(next, detail, warnings)?;
            next += 1;
        }
        Ok(files)
    }

    pub(super) fn object(&self, item: Item) -> Option<&Object> {
        self.list[item.file].model.objects.get(item.object?)
    }

    fn add(&mut self, source: &Source, text: &str, warnings: &mut Warnings) -> Result<usize> {
        let in_file = |error: Error| error.in_file(source.path());
        let document = Document::parse(text).map_err(in_file)?;
        let companion = if self.list.is_empty() { None } else { Some(source.path()) };
        let model = Model::read(&document, text, companion, self.strictness, warnings);
        let model = model.map_err(in_file)?;
        self.unused.add(&model.unused);
        self.list.push(File {
            source: source.clone(),
            kind: document.kind(),
            model,
            materials: None,
            patterns: None,
            instanced: Vec::new(),
        });
        Ok(self.list.len() - 1)
    }

    /// The index of the file that the one at `from` calls `name`, if it has one that can be used.
    fn open(
        &mut self,
        link: &Link,
        name: Option<String>,
        from: usize,
        warnings: &mut Warnings,
    ) -> Result<Option<usize>> {
        let Some(name) = name else { return Ok(None) };
        match self.open_sound(link, &name, from, warnings) {
            Err(fault) if self.strictness == Strictness::Lenient => {
                link.warn_of(&fault, warnings);
                Ok(None)
            }
            outcome => outcome,
        }
    }

    fn open_sound(
        &mut self,
        link: &Link,
        name: &str,
        from: usize,
        warnings: &mut Warnings,
    ) -> Result<Option<usize>> {
        let (from, main) = (&self.list[from].source, &self.list[0].source);
        let Some(file) = link.find(name, from, main, warnings)? else { return Ok(None) };
        let identity = file.identity();
        if identity == from.identity() {
            let error =
                Error::invalid(format!("'{name}' is this file itself, which makes a cycle"));
            return Err(error.in_file(from.path()).hint("correct the name"));
        }
        let key = (identity, link.target);
        if let Some(&known) = self.by_identity.get(&key) {
            return Ok(known);
        }
        // Whatever goes wrong from here on, the file is not tried again under another name.
        self.by_identity.insert(key.clone(), None);
        let (text, _) = paths::decode(&file)?;
        if !link.accepts(&file, &text, warnings) {
            return Ok(None);
        }
        let index = self.add(&file, &text, warnings)?;
        self.by_identity.insert(key, Some(index));
        Ok(Some(index))
    }

    /// Opens what the file at `index` refers to.
    fn link(&mut self, index: usize, detail: usize, warnings: &mut Warnings) -> Result<()> {
        let Model { material_file, pattern_file, library_file, .. } = &self.list[index].model;
        let [materials, patterns, library] =
            [material_file, pattern_file, library_file].map(Clone::clone);
        self.list[index].materials = self.open(&paths::MATERIALS, materials, index, warnings)?;
        self.list[index].patterns = self.open(&paths::PATTERNS, patterns, index, warnings)?;
        let library = match self.list[index].kind {
            Kind::Library => Some(index),
            _ => self.open(&paths::LIBRARY, library, index, warnings)?,
        };
        let mut empty = 0;
        for object in 0..self.list[index].model.objects.len() {
            let number = self.list[index].model.objects[object].instance;
            let mut database = None;
            if let Some((library, number)) = library.zip(number) {
                database = self.open_entry(library, number, detail, warnings)?;
                let name = self.list[library].model.library.get(&number).map(|e| e.name.clone());
                let own = &mut self.list[index].model.objects[object].name;
                if own.is_empty() {
                    *own = name.unwrap_or_default();
                }
            }
            if number.is_some() && database.is_none() {
                empty += 1;
            }
            self.list[index].instanced.push(database);
        }
        let path = self.list[index].source.path().display();
        let fate = format_args!("left empty in {path}, since the library's object is missing");
        warnings.warn_of(WarningKind::MissingFile, empty, "instance", fate);
        Ok(())
    }

    fn open_entry(
        &mut self,
        library: usize,
        number: i32,
        detail: usize,
        warnings: &mut Warnings,
    ) -> Result<Option<usize>> {
        if let Some(&known) = self.by_entry.get(&(library, number)) {
            return Ok(known);
        }
        let Some(entry) = self.list[library].model.library.get(&number).cloned() else {
            let path = self.list[library].source.path().display();
            warnings.warn(WarningKind::Blemish, format!("{path} has no object {number}"));
            return Ok(None);
        };
        self.unused.add(&entry.unused);
        self.has_simple_forms |= entry.simple_file.is_some();
        let (wanted, other) = if assumptions::uses_simple_form(detail) {
            (entry.simple_file, entry.file)
        } else {
            (entry.file, entry.simple_file)
        };
        let mut database = self.open(&paths::OBJECT, wanted, library, warnings)?;
        if database.is_none() {
            database = self.open(&paths::OBJECT, other, library, warnings)?;
        }
        self.by_entry.insert((library, number), database);
        Ok(database)
    }
}
