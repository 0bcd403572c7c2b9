//! EBS and EBO files, owned: every byte is kept, and every field can be changed.

mod ebo;
mod trailer;

use zerocopy::IntoBytes;

pub(super) use ebo::EboWriter;
pub use ebo::{Csg, EboDocument, Kind, Patch, Record};
pub use trailer::{Stage, Trailer};

use super::layout::{MAGIC, Object};
use super::number_line::{LINE_END, Spelling};
use super::{HeaderForm, View};

/// An EBS file. The default has no objects and is of the form that sceneferry writes.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Document {
    /// The text at its start.
    pub header: Header,
    /// Every object slot, used or not.
    pub objects: Vec<Object>,
    /// What follows the objects.
    pub trailer: Trailer,
    /// What a disk or a transfer added to fill a block.
    pub padding: Vec<u8>,
}

/// The text at the start of an EBS file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Header {
    /// How it is laid out.
    pub form: HeaderForm,
    /// Five comments, then the paths of the include files of textures and of colours, all in the
    /// [Atari's character set](crate::image::AtariSt).
    pub texts: [Vec<u8>; 7],
    pub(super) lengths: [Spelling; 7],
}

impl From<View<'_>> for Document {
    fn from(view: View<'_>) -> Self {
        let header = Header {
            form: view.header_form(),
            texts: view.texts().map(Vec::from),
            lengths: view.header.lines.map(|line| line.length.spelling(line.length.value)),
        };
        let trailer = match view.stage() {
            Some(stage) => Trailer::Known(Box::new(stage.into())),
            None => Trailer::Unknown(view.trailer.into()),
        };
        Self { header, objects: view.objects().into(), trailer, padding: view.padding.into() }
    }
}

impl Document {
    /// The file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Vec::with_capacity(size_of_val(&*self.objects) + 2048);
        self.header.write(&mut out);
        out.extend_from_slice(self.objects.as_bytes());
        self.trailer.write(&mut out);
        out.extend_from_slice(&self.padding);
        out
    }
}

impl Header {
    fn write(&self, out: &mut Vec<u8>) {
        let line_end = |is_there| if is_there { LINE_END } else { &[] };
        out.extend_from_slice(MAGIC);
        out.extend_from_slice(line_end(self.form.line_end_after_magic));
        for (text, length) in self.texts.iter().zip(&self.lengths) {
            length.write(text.len() as i64 + self.form.lines.excess(), out);
            out.extend_from_slice(text);
            out.extend_from_slice(line_end(self.form.lines.has_line_end()));
        }
    }
}
