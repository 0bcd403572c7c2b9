//! The layout of written text, which follows that of real files.

use crate::formats::Keywords;
use crate::formats::sdm::keyword::{Keyword, Kind};
use crate::formats::sdm::paths;
use crate::text::number;

pub(super) struct Writer {
    text: String,
    language: Keywords,
    /// Whether the next field goes on the line of its entry's number.
    is_first_field: bool,
}

impl Writer {
    pub(super) fn new(language: Keywords) -> Self {
        Self { text: String::new(), language, is_first_field: false }
    }

    /// A file that has its header.
    pub(super) fn file(kind: Kind, stem: &str, language: Keywords) -> Self {
        let (header, stem) = (Keyword::Header.spelling(language), paths::plain(stem));
        let (extension, code) = (kind.extension(), kind.code());
        let text = format!("#{header} :  {stem}.{extension} {code} Version 2.0\n");
        Self { text, ..Self::new(language) }
    }

    pub(super) fn finish(self) -> String {
        self.text
    }

    /// This text with that of `start` in front.
    pub(super) fn after(mut self, start: &Self) -> String {
        self.text.insert_str(0, &start.text);
        self.text
    }

    /// A section that names a file or starts an object.
    pub(super) fn heading(&mut self, keyword: Keyword, value: &str) {
        let (rule, tag) = ("#".repeat(58), keyword.spelling(self.language));
        self.text.extend(["\n", &rule, "\n", tag, "  ", &paths::plain(value), "\n"]);
    }

    /// Starts a section of `count` rows.
    pub(super) fn section(&mut self, keyword: Keyword, count: usize) {
        self.text.extend(["\n\t", keyword.spelling(self.language)]);
        self.integers([count]);
        self.text.push_str("\n\n");
    }

    /// A section of numbered rows, unless there are none.
    pub(super) fn rows<T>(
        &mut self,
        keyword: Keyword,
        rows: impl Iterator<Item = (usize, T)> + Clone,
        mut write: impl FnMut(&mut Self, T),
    ) {
        let count = rows.clone().count();
        if count == 0 {
            return;
        }
        self.section(keyword, count);
        for (number, row) in rows {
            self.integers([number]);
            self.is_first_field = true;
            write(self, row);
            // Ovni reads an entry up to a blank line.
            self.text.push_str(if keyword.has_entries() { "\n\n" } else { "\n" });
        }
    }

    /// Starts a field of the present entry.
    pub(super) fn field(&mut self, keyword: Keyword) -> &mut Self {
        let lead = if std::mem::take(&mut self.is_first_field) { "\t" } else { "\n\t\t" };
        self.text.extend([lead, keyword.spelling(self.language)]);
        self
    }

    /// A field that holds a name, unless that is empty.
    pub(super) fn name(&mut self, keyword: Keyword, name: &str) {
        let name = paths::plain(name);
        if !name.is_empty() {
            self.field(keyword).text.extend(["\t", &name]);
        }
    }

    /// Goes on with the present row on a new line.
    pub(super) fn wrap(&mut self) {
        self.text.push_str("\n\t\t");
    }

    pub(super) fn integers(&mut self, integers: impl IntoIterator<Item = usize>) {
        for integer in integers {
            self.text.push('\t');
            self.text.push_str(itoa::Buffer::new().format(integer));
        }
    }

    pub(super) fn numbers(&mut self, numbers: impl IntoIterator<Item = f32>) {
        for value in numbers {
            self.text.push('\t');
            number::push(&mut self.text, value);
        }
    }

    pub(super) fn doubles(&mut self, numbers: impl IntoIterator<Item = f64>) {
        for value in numbers {
            self.text.push('\t');
            number::push_double(&mut self.text, value);
        }
    }
}
