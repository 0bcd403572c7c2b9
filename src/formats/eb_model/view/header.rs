//! The seven lines of text at the start of an EBS file.

use crate::formats::eb_model::layout::MAGIC;
use crate::formats::eb_model::number_line::{LINE_END, NumberLine};
use crate::formats::eb_model::{HeaderForm, LineForm};
use crate::record::Reader;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug)]
pub(crate) struct HeaderView<'a> {
    pub(crate) form: HeaderForm,
    /// Those past `count` are empty.
    pub(crate) lines: [TextLine<'a>; 7],
    /// How many lines could be read, and how many bytes they reach to.
    pub(crate) count: usize,
    pub(crate) size: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TextLine<'a> {
    pub(crate) length: NumberLine<'a>,
    pub(crate) text: &'a [u8],
}

impl<'a> HeaderView<'a> {
    pub(crate) const LINE_NAMES: [&'static str; 7] = [
        "comment 1",
        "comment 2",
        "comment 3",
        "comment 4",
        "comment 5",
        "texture path",
        "colour path",
    ];

    /// The header as far as it reads in each form, with the fault that stopped it.
    pub(super) fn readings(bytes: &'a [u8]) -> [(Self, Result<()>); LineForm::ALL.len()] {
        let line_end_after_magic =
            bytes.get(MAGIC.len()..).is_some_and(|rest| rest.starts_with(LINE_END));
        LineForm::ALL.map(|lines| {
            let empty = TextLine { length: NumberLine { value: 0, bytes: &[] }, text: &[] };
            let form = HeaderForm { line_end_after_magic, lines };
            let mut header = Self { form, lines: [empty; 7], count: 0, size: 0 };
            let outcome = header.read(Reader::new(bytes));
            (header, outcome)
        })
    }

    /// The reading that gets farthest, for a file that no form fits.
    pub(crate) fn likeliest(bytes: &'a [u8]) -> (Self, Result<()>) {
        let [(mut best, mut best_outcome), others @ ..] = Self::readings(bytes);
        for (header, outcome) in others {
            // Of those that fail at the same line, the form that we write explains the fault best.
            let wins_a_tie = outcome.is_err() && header.form.lines == LineForm::Bare;
            if header.count > best.count || header.count == best.count && wins_a_tie {
                (best, best_outcome) = (header, outcome);
            }
        }
        (best, best_outcome)
    }

    fn read(&mut self, mut reader: Reader<'a>) -> Result<()> {
        expect(&mut reader, MAGIC, "magic")
            .map_err(|error| error.hint("this is no EB_MODEL scene, or one from before 2.70a"))?;
        if self.form.line_end_after_magic {
            expect(&mut reader, LINE_END, "magic")?;
        }
        self.size = reader.offset();
        for (line, name) in self.lines.iter_mut().zip(Self::LINE_NAMES) {
            *line = read_line(&mut reader, self.form.lines).map_err(|error| error.field(name))?;
            self.count += 1;
            self.size = reader.offset();
        }
        Ok(())
    }
}

fn read_line<'a>(reader: &mut Reader<'a>, form: LineForm) -> Result<TextLine<'a>> {
    let offset = reader.offset();
    let length = NumberLine::read(reader).map_err(|error| error.field("length"))?;
    let size = usize::try_from(length.value - form.excess()).map_err(|_| {
        Error::invalid(format!("expected a length, found {}", length.value)).at_offset(offset)
    })?;
    let text = reader.bytes(size, "text")?;
    if form.has_line_end() {
        expect(reader, LINE_END, "line end")?;
    }
    Ok(TextLine { length, text })
}

fn expect(reader: &mut Reader<'_>, wanted: &[u8], what: &str) -> Result<()> {
    let offset = reader.offset();
    let found = reader.bytes(wanted.len(), what)?;
    if found == wanted {
        return Ok(());
    }
    let [wanted, found] = [wanted, found].map(<[u8]>::escape_ascii);
    let error = Error::invalid(format!("expected \"{wanted}\", found \"{found}\""));
    Err(error.at_offset(offset).field(what))
}
