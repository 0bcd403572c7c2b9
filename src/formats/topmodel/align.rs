//! Taking differences of mere storage out of two images, before `diff` compares them.

use super::document::Document;
use super::folder::Folder;
use super::saved::{Address, Saved};
use super::view::{Element, Entry, View};
use crate::files::{Naming, Output, Source};
use crate::{Result, Warnings};

struct Image {
    folder: Folder,
    base: u32,
    saved: Saved,
}

pub(super) fn align(sources: [&Source; 2], remarks: &mut Vec<String>) -> Result<[Source; 2]> {
    let [a, b] = sources.map(|source| Image::read(source).map_err(|e| e.in_file(source.path())));
    let (a, mut b) = (a?, b?);
    let tables = |image: &Image| image.saved.tables.as_ref()?.address;
    note_move("base address", Some(a.saved.points), Some(b.saved.points), remarks);
    note_move("the address of the primitives", a.saved.primitives, b.saved.primitives, remarks);
    note_move("the address of the tables", tables(&a), tables(&b), remarks);

    let views = [a.folder.view_at(a.base)?, b.folder.view_at(b.base)?];
    let holes_match = have_the_same_holes(views);
    if holes_match && a.base == b.base {
        return Ok(sources.map(Source::clone));
    }
    let [mut old, mut new] = views.map(Document::from);
    new.relocate(a.base);
    b.saved.points = a.saved.points;
    if !holes_match {
        let (mut closed_old, mut closed_new) = (old.clone(), new.clone());
        if closed_old.compact().is_ok() && closed_new.compact().is_ok() {
            (old, new) = (closed_old, closed_new);
            remarks.push("holes".to_owned());
        }
    }
    Ok([source_of(old, a.saved)?, source_of(new, b.saved)?])
}

fn note_move(what: &str, old: Option<Address>, new: Option<Address>, remarks: &mut Vec<String>) {
    let (Some(old), Some(new)) = (old, new) else { return };
    if old.load != new.load {
        remarks.push(format!("{what} (&{:X} -> &{:X})", old.load, new.load));
    } else if old.exec != new.exec {
        remarks.push(format!("an execution address (&{:X} -> &{:X})", old.exec, new.exec));
    }
}

impl Image {
    fn read(source: &Source) -> Result<Self> {
        let folder = Folder::of(source)?;
        let base = folder.base(None, &mut Warnings::new())?;
        folder.view_at(base)?;
        Ok(Self { saved: Saved::of(&folder, base)?, folder, base })
    }
}

fn have_the_same_holes(views: [View<'_>; 2]) -> bool {
    let [slots, other_slots] = views.map(|view| {
        let elements = view.elements().map(|(_, element)| element).enumerate();
        elements.filter(|(_, element)| matches!(element, Element::Hole(_)))
    });
    let [runs, other_runs] = views.map(|view| {
        let entries = view.entries().map(|(_, entry)| entry).enumerate();
        entries.filter(|(_, entry)| matches!(entry, Entry::Hole(_)))
    });
    slots.eq(other_slots) && runs.eq(other_runs)
}

fn source_of(document: Document, saved: Saved) -> Result<Source> {
    let mut output = Output::new("image", Naming::Host);
    saved.write(document.to_bytes()?, &mut output)?;
    output.into_source()
}
