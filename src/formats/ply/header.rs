//! The header: which elements follow, how many of each, and the properties of their rows.

use crate::text::{self, excerpt};
use crate::{Error, Result, WarningKind, Warnings};

const END: &str = "end_header";

/// How the rows after the header are stored.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Text,
    Binary { is_big_endian: bool },
}

pub(super) struct Header {
    pub(super) elements: Vec<Element>,
    /// The pictures named by `comment TextureFile` lines, in order.
    pub(super) texture_files: Vec<String>,
    /// Bytes of text up to the end of the word `end_header`.
    pub(super) length: usize,
}

/// A table of `count` rows, such as the points or the faces.
pub(super) struct Element {
    /// In lower case.
    pub(super) name: String,
    pub(super) count: usize,
    pub(super) properties: Vec<Property>,
}

/// A column of an element: one number in each row, or a list.
pub(super) struct Property {
    /// In lower case.
    pub(super) name: String,
    pub(super) scalar: Scalar,
    /// For a list, the type of the count that comes before its items.
    pub(super) list_length: Option<Scalar>,
}

/// The type of a number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Scalar {
    fn named(name: &str) -> Result<Self> {
        Ok(match name {
            "char" | "int8" => Self::I8,
            "uchar" | "uint8" => Self::U8,
            "short" | "int16" => Self::I16,
            "ushort" | "uint16" => Self::U16,
            "int" | "int32" => Self::I32,
            "uint" | "uint32" => Self::U32,
            "int64" => Self::I64,
            "uint64" => Self::U64,
            "float" | "float32" => Self::F32,
            "double" | "float64" => Self::F64,
            _ => {
                let found = excerpt(name);
                let message = format!("expected a type such as float, int or uchar, found {found}");
                return Err(Error::invalid(message));
            }
        })
    }

    /// Its size in a binary file.
    pub(super) fn bytes(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    pub(super) fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64)
    }
}

/// The form that a file's opening declares, if it is the opening of a PLY file.
pub(super) fn form_of(opening: &str) -> Option<Form> {
    let mut lines = text::lines(opening.trim_start());
    if !lines.next()?.trim_end().eq_ignore_ascii_case("ply") {
        return None;
    }
    for line in lines {
        let line = line.to_ascii_lowercase();
        let mut words = line.split_whitespace();
        if words.next() == Some("format") {
            return form_named(words.next()?);
        }
    }
    None
}

fn form_named(name: &str) -> Option<Form> {
    match name {
        "ascii" => Some(Form::Text),
        "binary_little_endian" => Some(Form::Binary { is_big_endian: false }),
        "binary_big_endian" => Some(Form::Binary { is_big_endian: true }),
        _ => None,
    }
}

/// Where the rows of a binary file start.
pub(super) fn binary_length(bytes: &[u8]) -> Result<usize> {
    for start in memchr::memmem::find_iter(bytes, END) {
        // A comment may mention the word.
        let before = &bytes[..start];
        if !before.ends_with(b"\n") && !before.ends_with(b"\r") {
            continue;
        }
        let mut end = start + END.len();
        while bytes.get(end) == Some(&b' ') {
            end += 1;
        }
        // The first row may start with a byte that looks like LF, so after a lone CR none is taken.
        let is_crlf = bytes[end..].starts_with(b"\r\n") && !before.ends_with(b"\r");
        return Ok(bytes.len().min(end + if is_crlf { 2 } else { 1 }));
    }
    Err(unfinished())
}

fn unfinished() -> Error {
    Error::invalid(format!("the header has no \"{END}\" line")).hint("it seems to be cut short")
}

impl Header {
    pub(super) fn parse(text: &str, warnings: &mut Warnings) -> Result<Self> {
        let mut header = Self { elements: Vec::new(), texture_files: Vec::new(), length: 0 };
        let mut lines = text::lines(text.trim_start()).map(str::trim);
        if !lines.next().is_some_and(|first| first.eq_ignore_ascii_case("ply")) {
            return Err(Error::invalid("expected the word \"ply\"").at(text::place(text, 0)));
        }
        let mut strange_lines = 0;
        for line in lines {
            let first_word = line.split_whitespace().next().unwrap_or_default();
            let rest = line[first_word.len()..].trim_start();
            let outcome = match first_word.to_ascii_lowercase().as_str() {
                END => {
                    header.length = text::offset_of(text, line) + END.len();
                    let fate = "not PLY, so read as a comment";
                    warnings.warn_of(WarningKind::Blemish, strange_lines, "header line", fate);
                    return Ok(header);
                }
                "format" => check_format(rest),
                "element" => header.add_element(rest),
                "property" => header.add_property(rest),
                "comment" | "obj_info" | "" => {
                    header.read_comment(rest);
                    Ok(())
                }
                _ => {
                    strange_lines += 1;
                    Ok(())
                }
            };
            outcome.map_err(|error| error.field(first_word).at(text::place_of(text, line)))?;
        }
        Err(unfinished())
    }

    fn read_comment(&mut self, comment: &str) {
        if let Some((word, name)) = comment.split_once(char::is_whitespace)
            && word.trim_end_matches(':').eq_ignore_ascii_case("TextureFile")
        {
            self.texture_files.push(name.trim().trim_matches('"').to_owned());
        }
    }

    fn add_element(&mut self, declaration: &str) -> Result<()> {
        let mut words = declaration.split_whitespace();
        let name = words.next().unwrap_or_default().to_ascii_lowercase();
        let count = words.next().unwrap_or_default();
        let Ok(count) = count.parse() else {
            let found = excerpt(count);
            return Err(Error::invalid(format!("expected a name and a count, found {found}")));
        };
        self.elements.push(Element { name, count, properties: Vec::new() });
        Ok(())
    }

    fn add_property(&mut self, declaration: &str) -> Result<()> {
        let Some(element) = self.elements.last_mut() else {
            return Err(Error::invalid("expected an \"element\" line before it"));
        };
        let declaration = declaration.to_ascii_lowercase();
        let words: Vec<&str> = declaration.split_whitespace().take(4).collect();
        let (list_length, scalar, name) = match words[..] {
            ["list", length, scalar, name] => (Some(Scalar::named(length)?), scalar, name),
            [scalar, name, ..] => (None, scalar, name),
            _ => return Err(Error::invalid("expected a type and a name")),
        };
        let scalar = Scalar::named(scalar)?;
        element.properties.push(Property { name: name.to_owned(), scalar, list_length });
        Ok(())
    }
}

fn check_format(declaration: &str) -> Result<()> {
    let name = declaration.split_whitespace().next().unwrap_or_default();
    if form_named(&name.to_ascii_lowercase()).is_some() {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "expected ascii, binary_little_endian or binary_big_endian, found {}",
        excerpt(name)
    )))
}
