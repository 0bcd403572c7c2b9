//! `index.html`: one page with no script, which needs nothing but the pictures beside it.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use html_escape::encode_quoted_attribute as escaped;

use super::index::{Entry, Facts, Index, Place, Unread, UnreadKind};
use super::scene::{PICTURE_HEIGHT, PICTURE_WIDTH};
use crate::Format;
use crate::warning::counted;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="script-src 'none'; object-src 'none'">
<title>Catalogue of scenes</title>
<link rel="icon" href="data:,">"#;

/// A scene's further places are folded away.
const PLACES_SHOWN: usize = 3;

pub(super) struct Page<'a>(pub(super) &'a Index);

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Index { generator, scenes, unread } = self.0;
        writeln!(f, "{HEAD}\n<style>\n{}</style>\n</head>\n<body>", include_str!("page.css"))?;
        write_header(f, self.0)?;
        writeln!(f, "<main>\n<div class=\"scenes\">")?;
        for entry in scenes {
            write_scene(f, entry)?;
        }
        writeln!(f, "</div>\n<div id=\"unread\">")?;
        write_unread(f, "In formats that are not read", unread, UnreadKind::Unsupported)?;
        write_unread(f, "Disks and archives that were not opened", unread, UnreadKind::Closed)?;
        write_unread(f, "Damaged or unreadable", unread, UnreadKind::Failed)?;
        writeln!(f, "</div>\n</main>")?;
        let index = r#"<a href="index.json">index.json</a>"#;
        writeln!(f, "<footer>Made by {generator}. {index} has each file's SHA-256.</footer>")?;
        writeln!(f, "</body>\n</html>")
    }
}

fn write_header(f: &mut Formatter<'_>, index: &Index) -> fmt::Result {
    let places = index.scenes.iter().map(|entry| entry.places.len()).sum();
    writeln!(f, "<header>\n<h1>Catalogue of scenes</h1>")?;
    write!(f, "<p>{} in {}.", counted(index.scenes.len(), "scene"), counted(places, "place"))?;
    if !index.unread.is_empty() {
        let finds = counted(index.unread.len(), "other find");
        write!(f, " <a href=\"#unread\">{finds}</a> could not be read.")?;
    }
    let mut formats = BTreeMap::<&str, usize>::new();
    for entry in &index.scenes {
        *formats.entry(title_of(&entry.facts)).or_default() += 1;
    }
    write!(f, "</p>\n<ul class=\"formats\">")?;
    for (title, count) in formats {
        write!(f, "<li>{} <b>{count}</b></li>", escaped(title))?;
    }
    writeln!(f, "</ul>\n</header>")
}

fn write_scene(f: &mut Formatter<'_>, Entry { name, facts, places, .. }: &Entry) -> fmt::Result {
    let name = escaped(name);
    writeln!(f, "<article>")?;
    match &facts.picture {
        Some(picture) => writeln!(
            f,
            "<a href=\"{0}\"><img src=\"{0}\" alt=\"{name}\" width=\"{PICTURE_WIDTH}\" \
             height=\"{PICTURE_HEIGHT}\" loading=\"lazy\"></a>",
            escaped(&picture.path)
        )?,
        None => writeln!(f, "<div class=\"blank\">No picture</div>")?,
    }
    write!(f, "<div class=\"title\"><h2>{name}</h2>")?;
    if let Some(glb) = &facts.glb {
        write!(f, "<a href=\"{}\" download>GLB</a>", escaped(&glb.path))?;
    }
    writeln!(f, "</div>\n<p>{} · {}</p>", escaped(title_of(facts)), size(facts.size))?;
    writeln!(f, "<p>{} · {}</p>", counted(facts.points, "point"), counted(facts.faces, "face"))?;
    if facts.byte_exact {
        writeln!(f, "<p class=\"exact\">Rebuilds byte for byte</p>")?;
    } else {
        writeln!(f, "<p>Read, not rebuilt byte for byte</p>")?;
    }

    let (shown, others) = places.split_at(places.len().min(PLACES_SHOWN));
    write_places(f, shown)?;
    if !others.is_empty() {
        write!(f, "<details><summary>{}</summary>", counted(others.len(), "more place"))?;
        write_places(f, others)?;
        writeln!(f, "</details>")?;
    }
    if !facts.details.is_empty() {
        write!(f, "<details><summary>Details</summary><ul>")?;
        for (label, value) in &facts.details {
            write!(
                f,
                "<li>{}: {}</li>",
                escaped(label),
                escaped(value.as_str().unwrap_or_default())
            )?;
        }
        writeln!(f, "</ul></details>")?;
    }
    if !facts.warnings.is_empty() {
        let count = counted(facts.warnings.len(), "warning");
        write!(f, "<details class=\"warnings\"><summary>{count}</summary><ul>")?;
        for warning in &facts.warnings {
            write!(f, "<li>{}</li>", escaped(warning))?;
        }
        writeln!(f, "</ul></details>")?;
    }
    writeln!(f, "</article>")
}

fn write_places(f: &mut Formatter<'_>, places: &[Place]) -> fmt::Result {
    write!(f, "<ul class=\"places\">")?;
    for place in places {
        write!(f, "<li><code>{}</code> {}</li>", escaped(&place.path), day(place.date.as_deref()))?;
    }
    writeln!(f, "</ul>")
}

/// Finds that have the same problem are listed together.
fn write_unread(
    f: &mut Formatter<'_>,
    heading: &str,
    all: &[Unread],
    kind: UnreadKind,
) -> fmt::Result {
    let mut groups = BTreeMap::<&str, Vec<&Unread>>::new();
    for unread in all.iter().filter(|unread| unread.kind == kind) {
        let problem = unread.problem.strip_prefix("this is ").unwrap_or(&unread.problem);
        groups.entry(problem).or_default().push(unread);
    }
    if groups.is_empty() {
        return Ok(());
    }
    writeln!(f, "<section>\n<h2>{heading}</h2>")?;
    for (problem, group) in groups {
        writeln!(f, "<h3>{}</h3>", escaped(problem))?;
        let advice = &group[0].advice;
        if !advice.is_empty() && group.iter().all(|unread| unread.advice == *advice) {
            writeln!(f, "<p>Try this: {}.</p>", escaped(&advice.join(", or ")))?;
        }
        write!(f, "<ul class=\"places\">")?;
        for unread in group {
            let (size, day) =
                (unread.size.map(size).unwrap_or_default(), day(unread.date.as_deref()));
            write!(f, "<li><code>{}</code> <span>{size}</span> {day}</li>", escaped(&unread.path))?;
        }
        writeln!(f, "</ul>")?;
    }
    writeln!(f, "</section>")
}

fn title_of(facts: &Facts) -> &str {
    facts.format.parse().map_or(&facts.format, |format: Format| format.title())
}

fn day(date: Option<&str>) -> String {
    let Some((day, _)) = date.and_then(|date| date.split_once('T')) else { return String::new() };
    format!("<time>{day}</time>")
}

fn size(bytes: usize) -> String {
    match bytes {
        0..1000 => counted(bytes, "byte"),
        1000..999_950 => format!("{:.1} kB", bytes as f64 / 1e3),
        _ => format!("{:.1} MB", bytes as f64 / 1e6),
    }
}
