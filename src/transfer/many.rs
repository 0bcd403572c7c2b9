//! Converting many files into one folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hostfs::{Guest, follow_links};
use rustc_hash::{FxHashMap, FxHashSet};

use super::deliver::{Outgoing, Protected};
use super::save::to_host_sparing;
use super::{Delivery, Request};
use crate::convert::{Order, Purpose, Subject};
use crate::files::{Access, FileName, Identity, Output, Source, Store};
use crate::text::UniqueNames;
use crate::{Error, Format, Input, Result, WarningKind, Warnings, parallel};

/// So many outputs for each core may wait for their turn to be saved.
const WAITING: usize = 8;

/// Converts each of `inputs`, on every core, to a file of the same name in `folder`. The format is
/// [`Request::to`]. `done` is told of each in order, and one that fails does not stop the rest.
///
/// Even with [`Request::force`], no output replaces an input or another output. A name that comes
/// again gets `_2`, and a scene whose pictures would replace another's gets a folder of its own.
pub fn convert_all(
    inputs: &[PathBuf],
    folder: impl AsRef<Path>,
    request: &Request,
    mut done: impl FnMut(&Path, Result<Delivery>, Warnings),
) -> Result<()> {
    let Some(format) = request.to else {
        return Err(Error::unsupported("no format to write was given").hint(Format::any_written()));
    };
    format.check_written()?;
    let folder = &follow_links(folder.as_ref())?;
    if folder.is_file() {
        return Err(Error::refused("this is a file, not a folder").in_file(folder));
    }
    let mut request = request.clone();
    request.protected.extend_from_slice(inputs);
    let jobs = jobs(inputs);
    // One for all, so that a folder of inputs is listed once.
    let store = Store::disk(Access::Ordinary);
    let mut saver = Saver {
        folder,
        request: &request,
        protected: Protected::by(&request),
        written: FxHashMap::default(),
    };
    let convert = |number: usize| {
        let (job, mut warnings) = (&jobs[number], Warnings::new());
        (job, job.convert(&store, folder, format, &request, &mut warnings), warnings)
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    parallel::in_order(jobs.len(), WAITING * cores, convert, |(job, converted, mut warnings)| {
        let result = converted.and_then(|converted| saver.save(job, &converted, &mut warnings));
        done(job.input, result, warnings);
    });
    Ok(())
}

struct Job<'a> {
    input: &'a Path,
    /// The output's name without extension.
    stem: String,
    is_renamed: bool,
}

struct Converted {
    input: Input,
    leaf: String,
    output: Output,
}

/// A job for each input, however often it is named. The names depend on the list alone, so that a
/// second run finds its files again.
fn jobs(inputs: &[PathBuf]) -> Vec<Job<'_>> {
    // Companions are named with `_` for a space, and some hosts ignore case.
    let key = |stem: &str| FileName::fold(stem.as_ref()).replace(' ', "_");
    let (mut seen, mut taken) = (FxHashSet::default(), FxHashSet::default());
    let mut jobs = Vec::new();
    for input in inputs {
        if seen.insert(std::path::absolute(input).unwrap_or_else(|_| input.clone())) {
            let stem = stem_of(input);
            jobs.push(Job { input, is_renamed: !taken.insert(key(&stem)), stem });
        }
    }
    // A number must not take a name that a later input has by right.
    let mut last_numbers = FxHashMap::default();
    for job in jobs.iter_mut().filter(|job| job.is_renamed) {
        let number = last_numbers.entry(key(&job.stem)).or_insert(1);
        job.stem = loop {
            *number += 1;
            let numbered = format!("{}_{number}", job.stem);
            if taken.insert(key(&numbered)) {
                break numbered;
            }
        };
    }
    jobs
}

fn stem_of(input: &Path) -> String {
    // A folder has no extension, and `.` is called as it really is.
    let stem = if input.is_dir() {
        FileName::text(Identity::on_disk(input).leaf().as_os_str())
    } else {
        FileName::text(&FileName::of(input).stem)
    };
    // As the name of a folder, mere dots would lead elsewhere.
    if stem.chars().all(|c| c == '.') { "model".to_owned() } else { stem }
}

impl Job<'_> {
    fn convert(
        &self,
        store: &Arc<Store>,
        folder: &Path,
        format: Format,
        request: &Request,
        warnings: &mut Warnings,
    ) -> Result<Converted> {
        let input = Input::new(Source::open_in(store.clone(), self.input)?, request.from)?;
        let leaf = match format.extension() {
            Some(extension) => format!("{}.{extension}", self.stem),
            None => self.stem.clone(),
        };
        let mut output = Output::for_host(&folder.join(&leaf));
        let order = Order { format, options: &request.options, purpose: Purpose::Convert };
        order.fill(Subject::Input(&input), &mut output, warnings)?;
        input.source.release_pages();
        Ok(Converted { input, leaf, output })
    }
}

struct Saver<'a> {
    folder: &'a Path,
    request: &'a Request,
    protected: Protected,
    /// The files of the outputs so far, by their [`folded`] paths.
    written: FxHashMap<Vec<String>, PathBuf>,
}

impl Saver<'_> {
    fn save(
        &mut self,
        job: &Job<'_>,
        converted: &Converted,
        warnings: &mut Warnings,
    ) -> Result<Delivery> {
        let Converted { input, leaf, output } = converted;
        if job.is_renamed {
            let problem = format!("it is called '{leaf}', since another input has its name");
            warnings.warn(WarningKind::Name, problem);
        }
        let mut folder = self.folder.to_owned();
        let mut subfolders = UniqueNames::default();
        while let Some(path) = self.clash(&folder, output) {
            let path = path.display();
            let problem =
                format!("it has a folder of its own, since {path} belongs to another scene");
            warnings.warn(WarningKind::Files, problem);
            folder = self.folder.join(subfolders.claim(&job.stem));
        }
        let outgoing = Outgoing::new(output, self.request.to, Some(&input.source));
        let out = folder.join(leaf);
        let delivery =
            to_host_sparing(&self.protected, &outgoing, &out, Guest::None, self.request, warnings)?;
        for (path, _) in output.files() {
            let path = folder.join(path);
            self.written.insert(folded(&path), path);
        }
        Ok(delivery)
    }

    /// A file of an earlier output that `output` would change, if it were saved in `folder`.
    fn clash(&self, folder: &Path, output: &Output) -> Option<&Path> {
        for (path, bytes) in output.files() {
            if let Some(earlier) = self.written.get(&folded(&folder.join(path)))
                && !Source::open(earlier).is_ok_and(|earlier| earlier.bytes() == bytes)
            {
                return Some(earlier);
            }
        }
        None
    }
}

/// The same for any two paths that some host takes for one.
fn folded(path: &Path) -> Vec<String> {
    path.iter().map(FileName::fold).collect()
}
