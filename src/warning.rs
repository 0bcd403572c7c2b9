//! Warnings: what was lost, guessed or odd, as values for the caller to show.

use std::collections::BTreeMap;
use std::fmt;

use rustc_hash::FxHashSet;

use crate::Error;
use crate::remedy::{self, Remedy};

/// More than this many different warnings are counted rather than kept.
const MOST_KEPT: usize = 200;

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// The input is untidy or damaged, and was read in the likeliest way.
    Blemish,
    /// The input is sound but does not say what it means, so a guess was made.
    Guess,
    /// A picture that the scene names cannot be had, or it seems to need one that it does not name.
    MissingPicture,
    /// Another file that the scene names cannot be had.
    MissingFile,
    /// Surfaces are left out, or are not the shape that they were.
    Geometry,
    /// Colours, pictures, holes or transparency are left out or changed.
    Colour,
    /// The scene was given fewer triangles.
    Simplified,
    /// The model was moved, or its size was changed.
    Placement,
    /// Shine, glow, bumps, normals or texture coordinates are left out or changed.
    Finish,
    /// Lines, dots or curves are left out or changed.
    Lines,
    /// Lights, shadows, fog or the background are left out or changed.
    Lighting,
    /// Cameras are left out or changed.
    Camera,
    /// Animation, skins or morph targets are left out or changed.
    Animation,
    /// Objects are split, joined or stored in another way, or parts that do not show are left out.
    Structure,
    /// Names are changed or left out.
    Name,
    /// Comments, settings or other data that no picture shows are left out.
    Metadata,
    /// The output is more than the old program or machine is likely to take.
    TooLarge,
    /// The files that were read or written are not quite those that were expected.
    Files,
    /// An emulator or its memory is not in the state that was expected.
    Emulator,
    /// More warnings came than are kept. This one counts them.
    Overflow,
}

/// One thing that was lost, guessed or odd. Its `Display` form is the whole message.
#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    kind: WarningKind,
    count: Option<usize>,
    problem: String,
    remedies: Vec<Remedy>,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, problem: impl Into<String>) -> Self {
        Self { kind, count: None, problem: problem.into(), remedies: Vec::new() }
    }

    /// "3 faces: `fate`". With a count of zero, [`Warnings::add`] drops it.
    pub(crate) fn of(kind: WarningKind, count: usize, noun: &str, fate: impl fmt::Display) -> Self {
        Self { count: Some(count), ..Self::new(kind, format!("{}: {fate}", counted(count, noun))) }
    }

    /// "`what`: `why`", for an error that the work went on without.
    pub(crate) fn because(kind: WarningKind, what: impl fmt::Display, why: &Error) -> Self {
        let remedies = why.remedies().to_vec();
        Self { remedies, ..Self::new(kind, format!("{what}: {}", why.problem())) }
    }

    /// Adds something to try.
    pub(crate) fn hint(mut self, remedy: impl Into<Remedy>) -> Self {
        self.remedies.push(remedy.into());
        self
    }

    /// Adds several things to try, or none.
    pub(crate) fn hints(mut self, remedies: impl IntoIterator<Item = Remedy>) -> Self {
        self.remedies.extend(remedies);
        self
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// How many faces, lights or other things it concerns, if it counts them.
    pub fn count(&self) -> Option<usize> {
        self.count
    }

    /// What happened, without advice.
    pub fn problem(&self) -> &str {
        &self.problem
    }

    /// What to try. Any one of them may do.
    pub fn remedies(&self) -> &[Remedy] {
        &self.remedies
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        remedy::write_with(f, &self.problem, &self.remedies)
    }
}

/// The warnings of one piece of work, in order and each once.
///
/// ```
/// use sceneferry::{Input, Options, WarningKind, Warnings};
///
/// let files = [("a.obj", "mtllib a.mtl\nv 0 0 0"), ("a.mtl", "newmtl a\nmap_Kd gone.png")];
/// let mut warnings = Warnings::new();
/// Input::from_memory("a.obj", files, None)?.scene(&Options::default(), &mut warnings)?;
/// assert!(warnings.iter().any(|warning| warning.kind() == WarningKind::MissingPicture));
/// # Ok::<(), sceneferry::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Warnings {
    kept: Vec<Warning>,
    seen: FxHashSet<String>,
    /// Counts those that were not kept.
    overflow: Option<Warning>,
}

impl Warnings {
    /// An empty list.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether there is nothing to tell.
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// Each warning, in the order given.
    pub fn iter(&self) -> impl Iterator<Item = &Warning> {
        self.kept.iter().chain(&self.overflow)
    }

    /// Every message, in the order given.
    pub fn messages(&self) -> Vec<String> {
        self.iter().map(Warning::to_string).collect()
    }

    /// Keeps only those that `is_wanted`.
    pub fn retain(&mut self, is_wanted: impl FnMut(&Warning) -> bool) {
        self.kept.retain(is_wanted);
        self.seen = self.kept.iter().map(|warning| warning.problem.clone()).collect();
    }

    pub(crate) fn add(&mut self, warning: Warning) {
        if warning.count == Some(0) || self.seen.contains(&warning.problem) {
            return;
        }
        if self.kept.len() < MOST_KEPT {
            self.seen.insert(warning.problem.clone());
            self.kept.push(warning);
        } else {
            self.count_more(1);
        }
    }

    fn count_more(&mut self, more: usize) {
        let count = self.overflow.as_ref().and_then(Warning::count).unwrap_or(0) + more;
        let warning = Warning::new(WarningKind::Overflow, format!("and {count} more warnings"));
        self.overflow = Some(Warning { count: Some(count), ..warning });
    }

    pub(crate) fn warn(&mut self, kind: WarningKind, problem: impl Into<String>) {
        self.add(Warning::new(kind, problem));
    }

    /// Warns "3 faces: `fate`", unless `count` is zero.
    pub(crate) fn warn_of(
        &mut self,
        kind: WarningKind,
        count: usize,
        noun: &str,
        fate: impl fmt::Display,
    ) {
        if count > 0 {
            self.add(Warning::of(kind, count, noun, fate));
        }
    }

    /// Warns that the picture called `name` cannot be had.
    pub(crate) fn warn_of_picture(&mut self, name: &str, why: &Error) {
        let what = format_args!("texture '{name}' left out");
        self.add(Warning::because(WarningKind::MissingPicture, what, why));
    }

    /// Adds warnings that would not say by themselves which of several `subject`s they are about.
    pub(crate) fn append_about(&mut self, subject: &str, mut other: Self) {
        for warning in &mut other.kept {
            warning.problem = format!("{subject}: {}", warning.problem);
        }
        self.append(other);
    }

    pub(crate) fn append(&mut self, other: Self) {
        for warning in other.kept {
            self.add(warning);
        }
        if let Some(more) = other.overflow.as_ref().and_then(Warning::count) {
            self.count_more(more);
        }
    }
}

/// Counts for warnings that are met one at a time, so that each is given once with its total.
#[derive(Default)]
pub(crate) struct Tally {
    /// By noun and by what happened to it, which is also the order of the warnings.
    totals: BTreeMap<(&'static str, String), Total>,
}

struct Total {
    kind: WarningKind,
    count: usize,
}

impl Tally {
    pub(crate) fn add(
        &mut self,
        kind: WarningKind,
        count: usize,
        noun: &'static str,
        fate: impl Into<String>,
    ) {
        if count > 0 {
            self.totals.entry((noun, fate.into())).or_insert(Total { kind, count: 0 }).count +=
                count;
        }
    }

    pub(crate) fn report(self, warnings: &mut Warnings) {
        for ((noun, fate), Total { kind, count }) in self.totals {
            warnings.warn_of(kind, count, noun, fate);
        }
    }
}

/// "1 face", "2 faces", "3 meshes".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if ["s", "x", "ch", "sh"].iter().any(|end| noun.ends_with(end)) => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_and_empty_counts_are_dropped() {
        let mut warnings = Warnings::new();
        warnings.add(Warning::of(WarningKind::Geometry, 0, "face", "left out"));
        warnings.warn_of(WarningKind::Geometry, 2, "patch", "left out");
        warnings.warn_of(WarningKind::Geometry, 2, "patch", "left out");
        assert_eq!(warnings.messages(), ["2 patches: left out"]);
    }

    #[test]
    fn a_flood_is_counted() {
        let mut warnings = Warnings::new();
        for number in 0..MOST_KEPT + 5 {
            warnings.warn(WarningKind::Blemish, number.to_string());
        }
        assert_eq!(warnings.messages().last().unwrap(), "and 5 more warnings");
    }
}
