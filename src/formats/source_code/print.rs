//! The tables as text, in either language.

use super::tables::{FACE_COLOURS, Tables, Triangle, UNIT};
use crate::text::without_accents;

/// Old compilers tell names apart by their first 31 characters, and the longest ending has 13.
const LONGEST_PREFIX: usize = 18;
const LONGEST_NAME: usize = 60;

#[derive(Clone, Copy)]
pub(crate) enum Language {
    /// 68000 assembly language as Devpac spells it.
    Devpac,
    /// C89.
    C,
}

/// `stem` is the file's name, with which every label starts.
pub(super) fn print(tables: &Tables, stem: &str, language: Language) -> String {
    let mut printer = Printer { language, prefix: prefix_for(stem), text: String::new() };
    for line in explanation(&printer.prefix).lines() {
        printer.comment(line);
    }
    printer.open_file();
    printer.constant("point_count", tables.points.len());
    printer.constant("face_count", tables.face_count());
    printer.constant("colour_count", tables.palette.len());
    printer.constant("radius", tables.radius());

    let mut palette = tables.palette.clone();
    palette.resize(1 + FACE_COLOURS, 0);
    printer.open_table("palette", "[16]");
    printer.colours(&palette);
    printer.close_table();

    printer.open_table("points", &format!("[{}][3]", tables.points.len()));
    for point in &tables.points {
        printer.row(&point.to_array());
    }
    printer.close_table();

    printer.open_table("faces", &format!("[{}][7]", tables.face_count()));
    let mut first = 0;
    for object in &tables.objects {
        let (name, last) = (harmless(&object.name), first + object.faces.len() - 1);
        let colon = if name.is_empty() { "" } else { ": " };
        printer.comment(&format!("faces {first} to {last}{colon}{name}"));
        for &Triangle { points: [a, b, c], normal, colour } in &object.faces {
            printer.row(&[a, b, c, normal.x, normal.y, normal.z, colour]);
        }
        first = last + 1;
    }
    printer.close_table();
    printer.close_file();
    printer.text
}

fn explanation(prefix: &str) -> String {
    format!(
        "A mesh, written by sceneferry. Every value is a signed 16-bit word.

{prefix}_palette: 16 colours for the Atari ST, with red, green and blue
  from 0 to 7 in the last three hex digits. Colour 0 is the background,
  which no face has. Those from the colour count on are free.
{prefix}_points: 3 words each: x, y, z
  X is right, Y is up, and Z is towards the viewer. The radius is the
  distance from the origin to the farthest point.
{prefix}_faces: 7 words each: a, b, c, nx, ny, nz, colour
  A triangle of the points numbered a, b and c, from 0, which run
  anticlockwise seen from outside. Its normal (nx, ny, nz) points out,
  and has the length {UNIT}. Its colour is a number in the palette."
    )
}

/// Small letters, digits and single underscores, starting with a letter.
fn prefix_for(stem: &str) -> String {
    let plain: String = without_accents(stem).collect::<String>().to_ascii_lowercase();
    let mut words: Vec<&str> = plain.split(|c: char| !c.is_ascii_alphanumeric()).collect();
    words.retain(|word| !word.is_empty());
    if words.first().is_none_or(|word| word.starts_with(|c: char| c.is_ascii_digit())) {
        words.insert(0, "mesh");
    }
    let mut prefix = words.join("_");
    prefix.truncate(LONGEST_PREFIX);
    prefix.trim_end_matches('_').to_owned()
}

/// `name` without anything that could end a comment, prolong it, or mean something in a macro.
fn harmless(name: &str) -> String {
    let is_safe = |c: char| c.is_ascii_alphanumeric() || " -_.,:+()".contains(c);
    let letters = without_accents(name.trim()).take(LONGEST_NAME);
    letters.map(|c| if is_safe(c) { c } else { '_' }).collect()
}

struct Printer {
    language: Language,
    prefix: String,
    text: String,
}

impl Printer {
    fn line(&mut self, line: &str) {
        self.text += line.trim_end();
        self.text.push('\n');
    }

    fn comment(&mut self, text: &str) {
        match self.language {
            Language::Devpac => self.line(&format!("; {text}")),
            Language::C if text.is_empty() => self.line(""),
            Language::C => self.line(&format!("/* {text} */")),
        }
    }

    fn open_file(&mut self) {
        self.line("");
        if let Language::C = self.language {
            let guard = format!("{}_MESH_H", self.prefix.to_uppercase());
            self.line(&format!("#ifndef {guard}\n#define {guard}\n"));
        }
    }

    fn close_file(&mut self) {
        if let Language::C = self.language {
            self.line("\n#endif");
        }
    }

    fn constant(&mut self, name: &str, value: usize) {
        let name = format!("{}_{name}", self.prefix);
        match self.language {
            Language::Devpac => self.line(&format!("{name}\tequ\t{value}")),
            Language::C => self.line(&format!("#define {} {value}", name.to_uppercase())),
        }
    }

    fn open_table(&mut self, name: &str, dimensions: &str) {
        let name = format!("{}_{name}", self.prefix);
        match self.language {
            Language::Devpac => self.line(&format!("\n\teven\n{name}:")),
            Language::C => self.line(&format!("\nstatic const short {name}{dimensions} = {{")),
        }
    }

    fn close_table(&mut self) {
        if let Language::C = self.language {
            self.line("};");
        }
    }

    fn colours(&mut self, palette: &[u16]) {
        for half in palette.chunks(8) {
            let spelled =
                |hex: &str| half.iter().map(|word| format!("{hex}{word:04X}")).collect::<Vec<_>>();
            match self.language {
                Language::Devpac => self.line(&format!("\tdc.w\t{}", spelled("$").join(","))),
                Language::C => self.line(&format!("    {},", spelled("0x").join(", "))),
            }
        }
    }

    fn row(&mut self, words: &[i16]) {
        let words: Vec<String> = words.iter().map(i16::to_string).collect();
        match self.language {
            // After a space, Devpac takes the rest of a line for a comment.
            Language::Devpac => self.line(&format!("\tdc.w\t{}", words.join(","))),
            Language::C => self.line(&format!("    {{{}}},", words.join(", "))),
        }
    }
}
