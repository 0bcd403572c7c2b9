//! The `colours` file: `NColours 2`, then lines such as `200: Brick, 160, 64, 32`.

use std::fmt;

use crate::text::{self, Encoding};
use crate::{Error, Result};

/// The first colour number that is the user's.
pub(super) const FIRST_USER_COLOUR: u16 = 200;
/// The entries in Gemini's colour table, and in its material table.
pub(super) const TABLE_ENTRIES: u16 = 512;
/// How many colours the user may have.
pub(super) const USER_COLOURS: usize = (TABLE_ENTRIES - FIRST_USER_COLOUR) as usize;
/// The highest number that a primitive can hold.
pub(super) const HIGHEST_NUMBER: u16 = 1023;
/// The characters in the name of a colour or a group.
pub(super) const LONGEST_NAME: usize = 11;

const KEYWORD: &str = "NColours";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Colour {
    pub(super) number: u16,
    pub(super) name: String,
    pub(super) rgb: [u8; 3],
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Statement {
    Count(u16),
    Colour(Colour),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Line {
    pub(super) statement: Statement,
    /// Its text with any blank lines round it, if that is not how we would write it.
    spelling: Option<String>,
}

/// A colour list that keeps its spelling.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct ColourList {
    pub(super) lines: Vec<Line>,
    pub(super) encoding: Encoding,
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(count) => write!(f, "{KEYWORD} {count}"),
            Self::Colour(Colour { number, name, rgb: [red, green, blue] }) => {
                write!(f, "{number}: {name}, {red}, {green}, {blue}")
            }
        }
    }
}

impl Line {
    pub(super) fn text(&self) -> String {
        self.spelling.clone().unwrap_or_else(|| format!("{}\n", self.statement))
    }
}

impl ColourList {
    pub(super) fn new(colours: Vec<Colour>) -> Self {
        let count = Statement::Count(colours.len() as u16);
        let statements = std::iter::once(count).chain(colours.into_iter().map(Statement::Colour));
        let lines = statements.map(|statement| Line { statement, spelling: None }).collect();
        Self { lines, encoding: Encoding::default() }
    }

    pub(super) fn parse(bytes: &[u8]) -> Result<Self> {
        let (text, encoding) = text::decode(bytes)?;
        let mut is_taken = [false; HIGHEST_NUMBER as usize + 1];
        let (mut lines, mut rest) = (Vec::new(), &*text);
        while lines.is_empty() || !rest.is_empty() {
            let start = rest.trim_start();
            let (line, after) = start.split_at(start.find(['\r', '\n']).unwrap_or(start.len()));
            let statement = if lines.is_empty() {
                Statement::Count(count(&text, line)?)
            } else {
                Statement::Colour(colour(&text, line, &mut is_taken)?)
            };
            let (spelled, next) = rest.split_at(rest.len() - after.trim_start().len());
            let is_usual = spelled == format!("{statement}\n");
            let spelling = if is_usual { None } else { Some(spelled.to_owned()) };
            lines.push(Line { statement, spelling });
            rest = next;
        }
        Ok(Self { lines, encoding })
    }

    pub(super) fn to_bytes(&self) -> Result<Vec<u8>> {
        self.encoding.encode(self.lines.iter().map(Line::text).collect())
    }

    pub(super) fn colours(&self) -> impl Iterator<Item = &Colour> {
        self.lines.iter().filter_map(|line| match &line.statement {
            Statement::Colour(colour) => Some(colour),
            Statement::Count(_) => None,
        })
    }

    /// Whether the first line tells the truth.
    pub(super) fn is_counted_right(&self) -> bool {
        let count = Statement::Count(self.colours().count() as u16);
        self.lines.first().is_some_and(|line| line.statement == count)
    }
}

fn expected(text: &str, found: &str, what: impl fmt::Display) -> Error {
    Error::invalid(format!("expected {what}, found {}", text::excerpt(found)))
        .at(text::place_of(text, found))
        .hint("correct the line, or take the file out to do without its colours")
}

fn whole(text: &str, token: &str, most: u16) -> Result<u16> {
    let number = token.trim().parse().ok().filter(|&number| number <= most);
    number.ok_or_else(|| {
        expected(text, token.trim(), format_args!("a whole number from 0 to {most}"))
    })
}

fn count(text: &str, line: &str) -> Result<u16> {
    match line.split_at_checked(KEYWORD.len()) {
        Some((keyword, count)) if keyword.eq_ignore_ascii_case(KEYWORD) => {
            whole(text, count, u16::MAX)
        }
        _ => Err(expected(text, line, format_args!("{KEYWORD} and a count"))),
    }
}

fn colour(text: &str, line: &str, is_taken: &mut [bool]) -> Result<Colour> {
    let misshapen = || expected(text, line, "'number: name, red, green, blue', in whole numbers");
    let (number, rest) = line.split_once(':').ok_or_else(misshapen)?;
    let fields: Vec<_> = rest.splitn(5, ',').collect();
    let [name, red, green, blue] = fields[..] else { return Err(misshapen()) };
    let number = whole(text, number, HIGHEST_NUMBER)?;
    if std::mem::replace(&mut is_taken[usize::from(number)], true) {
        return Err(expected(text, line, "a number that no earlier line has"));
    }
    let channel = |token| whole(text, token, u8::MAX.into()).map(|level| level as u8);
    Ok(Colour {
        number,
        name: name.trim().to_owned(),
        rgb: [channel(red)?, channel(green)?, channel(blue)?],
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_spelling_gives_the_same_colours_and_its_own_bytes() {
        let brick = Colour { number: 200, name: "Caf\u{e9}".into(), rgb: [160, 64, 0] };
        for bytes in [
            &b"NColours 1\n200: Caf\xc3\xa9, 160, 64, 0\n"[..],
            b"\r\n\r\nncolours\t1\r\n\r\n 200 :Caf\xe9,160 ,064,\t0\x1a\x1a",
            b"\xef\xbb\xbfNColours 1\r200: Caf\xc3\xa9, 160, 64, 0\r\r",
        ] {
            let list = ColourList::parse(bytes).unwrap();
            assert_eq!(list.colours().collect::<Vec<_>>(), [&brick]);
            assert_eq!(list.to_bytes().unwrap(), bytes);
        }
    }

    #[test]
    fn a_fault_has_its_line_and_column() {
        let fault = |text: &str| ColourList::parse(text.as_bytes()).unwrap_err().to_string();
        assert!(fault("").starts_with("line 1, column 1: expected NColours"));
        assert!(fault("NColours 1\n200: a, 1, 256, 3").starts_with("line 2, column 12:"));
        assert!(fault("NColours 1\n200: a, 0,5, 0, 0").contains("in whole numbers"));
        assert!(fault("NColours 2\n200: a,0,0,0\n200: b,0,0,0").starts_with("line 3"));
    }
}
