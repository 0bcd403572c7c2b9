//! What is taken from a template: a scene that the user's own EB_MODEL saved.

use std::path::Path;

use zerocopy::big_endian::I16;

use crate::files::{Access, Source, Store};
use crate::formats::eb_model::layout::{Object, ObjectFlags};
use crate::formats::eb_model::{Document, Trailer, View};
use crate::record::FixedText;
use crate::{Remedy, Result, Warning, WarningKind, Warnings};

#[derive(Debug)]
pub(crate) struct Like {
    /// Its header and trailer, with no objects between them.
    pub(super) frame: Document,
    /// What each new object starts from.
    pub(super) object: Object,
}

impl Like {
    /// The warning that a template's trailer is taken unread.
    pub(super) fn unknown_trailer() -> Warning {
        let problem = "the template's trailer is of no known form, so it is copied as it is, with \
            its own camera, lights, fog and background";
        Warning::new(WarningKind::Lighting, problem).hint(Remedy::LeaveOutTemplate)
    }

    pub(crate) fn open(path: &Path) -> Result<Self> {
        // The scene usually lies in the shared folder, where the guest may be saving it again.
        let source = Source::open_in(Store::disk(Access::Shared), path)?;
        let view = View::parse(source.bytes()).map_err(|error| error.in_file(path))?;
        let mut used = view.objects().iter().filter(|object| object.is_used());
        let first_mesh = used.clone().find(|object| object.is(ObjectFlags::FACETED));
        let object = match first_mesh.or_else(|| used.next()) {
            Some(saved) => without_its_shape(saved),
            None => Object::default(),
        };
        let frame = Document { objects: Vec::new(), padding: Vec::new(), ..view.into() };
        Ok(Self { frame, object })
    }

    /// Gives a scene that is already an EBS file these forms, and keeps what it shows.
    pub(crate) fn reform(self, document: &mut Document, warnings: &mut Warnings) {
        document.header.form = self.frame.header.form;
        document.padding.clear();
        match (&mut document.trailer, self.frame.trailer) {
            (Trailer::Known(own), Trailer::Known(saved)) => {
                own.set_form(saved.form());
                own.light_extras = saved.light_extras;
                own.spare = saved.spare;
            }
            (own, saved) if *own == saved => {}
            (own, saved) => {
                warnings.add(match saved {
                    Trailer::Known(_) => {
                        let problem = "the trailer is replaced by the template's";
                        Warning::new(WarningKind::Lighting, problem).hint(Remedy::LeaveOutTemplate)
                    }
                    Trailer::Unknown(_) => Self::unknown_trailer(),
                });
                *own = saved;
            }
        }
    }
}

/// The object without what says which shape it is, or ties it to others.
fn without_its_shape(saved: &Object) -> Object {
    use ObjectFlags as F;
    let kinds =
        F::BICUBIC | F::HEIGHT_FIELD | F::FACETED | F::QUADRIC | F::QUARTIC | F::FACETED_CONE;
    let mut object = *saved;
    object.flags.set(saved.flags.get() - kinds);
    object.height_field = FixedText::new("");
    // Zero or a negative number may be how this program says "none"; a positive one is a link.
    object.csg_kind = saved.csg_kind.min(I16::ZERO);
    object.csg_relation = saved.csg_relation.min(I16::ZERO);
    object
}
