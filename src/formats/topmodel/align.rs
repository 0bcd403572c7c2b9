//! Taking differences of mere storage out of two images, before `diff` compares them.

use super::document::{Document, Element, Entry};
use super::folder::Folder;
use super::saved::{Address, Saved};
use crate::files::{Naming, Output, Source};
use crate::{Result, Warnings};

struct Image {
    document: Document,
    saved: Saved,
}

pub(super) fn align(sources: [&Source; 2], remarks: &mut Vec<String>) -> Result<[Source; 2]> {
    let [a, b] = sources.map(|source| Image::read(source).map_err(|e| e.in_file(source.path())));
    let (mut a, mut b) = (a?, b?);
    let tables = |image: &Image| image.saved.tables.as_ref()?.address;
    note_move("base address", Some(a.saved.points), Some(b.saved.points), remarks);
    note_move("the address of the primitives", a.saved.primitives, b.saved.primitives, remarks);
    note_move("the address of the tables", tables(&a), tables(&b), remarks);
    b.document.relocate(a.document.base);
    b.saved.points = a.saved.points;

    if !a.has_the_holes_of(&b) {
        let [mut closed_a, mut closed_b] = [&a, &b].map(|image| image.document.clone());
        if closed_a.compact().is_ok() && closed_b.compact().is_ok() {
            (a.document, b.document) = (closed_a, closed_b);
            remarks.push("holes".to_owned());
        }
    }
    // Listing a million equal records would take far longer than comparing them did.
    if a.document == b.document {
        (a.document, b.document) = (Document::new(0), Document::new(0));
    }
    Ok([a.into_source()?, b.into_source()?])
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
        Ok(Self { document: folder.view_at(base)?.into(), saved: Saved::of(&folder, base)? })
    }

    fn has_the_holes_of(&self, other: &Self) -> bool {
        let [slots, other_slots] = [self, other].map(|image| {
            let elements = image.document.elements.iter().enumerate();
            elements.filter(|(_, element)| matches!(element, Element::Hole(_)))
        });
        let [runs, other_runs] = [self, other].map(|image| {
            let entries = image.document.entries.iter().enumerate();
            entries.filter(|(_, entry)| matches!(entry, Entry::Hole(_)))
        });
        slots.eq(other_slots) && runs.eq(other_runs)
    }

    fn into_source(self) -> Result<Source> {
        let mut output = Output::new("image", Naming::Host);
        self.saved.write(self.document.to_bytes()?, &mut output)?;
        output.into_source()
    }
}
