//! A floppy that starts by itself, and shows each of its scenes turning.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use hostfs::{Batch, DiskSize, Fault, Guest, SharedFolder, Volume};

use super::deliver::{Outgoing, Protected, is_the_input, warn_of_outcome};
use super::inject::{own_name, scene_name};
use super::install::AUTO;
use super::size::{most_faces_to_view, round_down, stock_faces};
use super::{Delivery, Request};
use crate::convert::{Order, Purpose, Subject};
use crate::files::{FileName, Naming, Output, Source};
use crate::guest::{self, STOCK_ST_FACES};
use crate::scene::Scene;
use crate::{
    Error, Format, Input, Options, Remedy, Result, Warning, WarningKind, Warnings, prepare,
};

/// With fewer faces, a model no longer looks like itself.
const FEWEST_FACES: usize = 50;
/// Each colour takes the room of about this many faces.
const FACES_FOR_A_COLOUR: usize = 16;

/// The date of the files on a floppy that is made in memory: the start of 2000.
fn fixed_date() -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs(946_728_000)
}

/// The image of a new floppy that starts by itself and shows each of the named `scenes` in turn.
///
/// `name` ends in `.st`, `.st.gz` or `.msa` for an Atari, or in `.adf` for RISC OS. Unless `options`
/// give a number of faces, each scene is simplified to suit a stock machine, and further if they
/// would not all fit. It needs neither a disk nor a clock.
///
/// ```
/// use sceneferry::hostfs::DiskSize;
/// use sceneferry::scene::{Mesh, Scene, Vec3};
/// use sceneferry::{Options, Warnings, transfer};
///
/// let mut scene = Scene::default();
/// scene.add_object(Mesh::cuboid(Vec3::ONE, None));
/// let (options, warnings) = (&Options::default(), &mut Warnings::new());
/// let image = transfer::boot_floppy("demo.st", DiskSize::Double, &[("box", &scene)], options, warnings)?;
/// assert_eq!(image.len(), 720 << 10);
/// # Ok::<(), sceneferry::Error>(())
/// ```
pub fn boot_floppy(
    name: impl AsRef<Path>,
    size: DiskSize,
    scenes: &[(&str, &Scene)],
    options: &Options,
    warnings: &mut Warnings,
) -> Result<Vec<u8>> {
    let name = name.as_ref();
    let blank = Volume::blank(name, size)?;
    let mut floppy = Floppy::new(name, &blank, false)?;
    let options = floppy.for_viewer(options);
    let mut arranged = Vec::new();
    for &(name, scene) in scenes {
        let mut scene = scene.clone();
        scene.check()?;
        prepare::arrange(&mut scene, options.up, options.resize)?;
        arranged.push((name, scene));
    }
    for (name, scene) in &arranged {
        floppy.add(name, Subject::Scene(scene));
    }
    floppy.image(&blank, size, &options, warnings)
}

/// Like [`boot_floppy`], for a file. It gets the very files that [`inject_to_boot`] would give it.
pub fn boot_floppy_of(
    name: impl AsRef<Path>,
    size: DiskSize,
    input: &Input,
    options: &Options,
    warnings: &mut Warnings,
) -> Result<Vec<u8>> {
    let blank = Volume::blank(name.as_ref(), size)?;
    let mut floppy = Floppy::new(name.as_ref(), &blank, false)?;
    floppy.add(&scene_name(input), Subject::Input(input));
    floppy.image(&blank, size, &floppy.for_viewer(options), warnings)
}

/// Makes the floppy `disk`, new or old, into one like [`boot_floppy`]'s, with the scenes at `paths`.
/// All of it is written, or nothing.
///
/// A start-up that the disk has of its own gives way only with [`Request::force`]. An Atari's boot
/// sector is then switched off, and the programs in `AUTO` are renamed to `.PRX`.
pub fn inject_to_boot(
    disk: &SharedFolder,
    paths: &[PathBuf],
    request: &Request,
    warnings: &mut Warnings,
) -> Result<Delivery> {
    let Some(volume) = disk.glance()? else { return Err(no_floppy(disk.root())) };
    let mut floppy = Floppy::new(disk.root(), &volume, request.force)?;
    let mut inputs = Vec::new();
    for path in paths {
        let source = Source::open(path)?;
        let input = Input::new(source.clone(), request.from)?;
        inputs.push((FileName::text(&own_name(&source, &input.source).stem), input));
    }
    for (name, input) in &inputs {
        floppy.add(name, Subject::Input(input));
    }
    let outputs = floppy.fitted(&volume, &floppy.for_viewer(&request.options), warnings)?;

    let protected = Protected::by(request);
    let outgoing: Vec<_> = (outputs.iter().zip(&inputs))
        .map(|(output, (_, input))| Outgoing::new(output, None, Some(&input.source)))
        .collect();
    let is_input = |path: &Path| outgoing.iter().any(|files| files.is_input(path, &protected));
    let mut batch = floppy.batch(&outputs);
    let outcome =
        disk.commit(batch.ejected(request.force), &|path| request.force && !is_input(path));
    if let Err(error) = &outcome
        && let Some(input) = error.in_the_way.iter().find(|path| is_input(path))
    {
        return Err(is_the_input(input));
    }
    let outcome = outcome?;
    warn_of_outcome(&outcome, warnings);
    Ok(Delivery {
        path: disk.root().to_owned(),
        guest_path: None,
        format: Some(floppy.format()),
        files: outcome.files,
        replaced: outcome.replaced,
        changed: outcome.changed,
        triangles: None,
    })
}

fn no_floppy(path: &Path) -> Error {
    let error = Error::unsupported("only a floppy can be made to start by itself");
    error.hint("name an image that ends in .st, .msa or .adf").in_file(path)
}

/// What is to go on a floppy.
struct Floppy<'a> {
    path: &'a Path,
    guest: Guest,
    /// The files that make it start, and the programs that they displace, which have no bytes.
    start_up: Vec<StartUpFile>,
    exhibits: Vec<Exhibit<'a>>,
}

struct StartUpFile {
    path: PathBuf,
    bytes: Option<Cow<'static, [u8]>>,
}

struct Exhibit<'a> {
    /// On the floppy, without an extension.
    name: String,
    subject: Subject<'a>,
}

impl<'a> Floppy<'a> {
    fn new(path: &'a Path, volume: &Volume, force: bool) -> Result<Self> {
        let Some(boots_from_files) = volume.boots_from_files() else { return Err(no_floppy(path)) };
        let guest = volume.guest();
        let mut floppy = Self { path, guest, start_up: Vec::new(), exhibits: Vec::new() };
        // On RISC OS, the disc's own start-up is a `!Boot`, which is in the way like any file.
        let mut programs = guest::RISC_OS_START_UP;
        if floppy.is_for_atari() {
            programs = guest::ATARI_START_UP;
            floppy.displace_start_up(volume, !boots_from_files, force)?;
        }
        for program in programs {
            let path = Path::new(program.folder).join(program.name);
            floppy.start_up.push(StartUpFile { path, bytes: Some(program.bytes()) });
        }
        Ok(floppy)
    }

    fn is_for_atari(&self) -> bool {
        self.guest != Guest::RiscOs
    }

    fn format(&self) -> Format {
        Format::native_to(self.guest)
    }

    fn for_viewer(&self, options: &Options) -> Options {
        if self.is_for_atari() { options.clone().for_atari_viewer() } else { options.clone() }
    }

    /// Sets aside whatever an Atari runs from `volume` now, if `force` allows.
    fn displace_start_up(
        &mut self,
        volume: &Volume,
        has_boot_program: bool,
        force: bool,
    ) -> Result<()> {
        let mut found = Vec::new();
        if has_boot_program {
            found.push("its boot sector".to_owned());
        }
        let has_viewer = volume.find(&Path::new(AUTO).join("VIEW.PRG")).is_some();
        for file in volume.files() {
            let steps: Vec<_> = file.path.iter().map(|step| step.to_string_lossy()).collect();
            let name = steps.join("\\").to_uppercase();
            match name.split_once('\\') {
                // The cookie's program is ours, and ends at once.
                Some((AUTO, "VIEW.PRG" | "EBPO.PRG")) => {}
                Some((AUTO, leaf)) if leaf.ends_with(".PRG") && !leaf.contains('\\') => {
                    let bytes = Some(volume.read(&file.path)?.into());
                    self.start_up
                        .push(StartUpFile { path: file.path.with_extension("PRX"), bytes });
                    self.start_up.push(StartUpFile { path: file.path, bytes: None });
                    found.push(name);
                }
                // The desktop starts the program of its `#Z` line, once the viewer has ended.
                None if !has_viewer
                    && ["DESKTOP.INF", "NEWDESK.INF", "EMUDESK.INF"].contains(&&*name)
                    && volume.read(&file.path)?.windows(3).any(|start| start == b"#Z ") =>
                {
                    found.push(name);
                }
                _ => {}
            }
        }
        if found.is_empty() || force {
            return Ok(());
        }
        let problem = format!("it has a start-up of its own, in {}", found.join(" and "));
        Err(Error::refused(problem)
            .hints([Remedy::Replace(1), "use another disk".into()])
            .in_file(self.path))
    }

    /// Adds a scene under a name like `wanted` that no other has.
    fn add(&mut self, wanted: &str, subject: Subject<'a>) {
        let mut stem: String = hostfs::without_accents(wanted).collect();
        stem.retain(|letter| letter.is_ascii_alphanumeric() || "-_".contains(letter));
        if stem.is_empty() {
            stem = "Scene".to_owned();
        }
        let longest = if self.is_for_atari() { 8 } else { 10 };
        let is_taken = |name: &str| {
            let names = self.exhibits.iter().map(|exhibit| &*exhibit.name);
            names.chain(["SceneFerry"]).any(|other| other.eq_ignore_ascii_case(name))
        };
        let mut name = hostfs::portable_name(&stem[..stem.len().min(longest)]);
        for number in 2.. {
            if !is_taken(&name) {
                break;
            }
            let number = number.to_string();
            name = format!("{}{number}", &stem[..stem.len().min(longest - number.len())]);
        }
        self.exhibits.push(Exhibit { name, subject });
    }

    /// A new floppy with all of it. `blank` is an empty one of that `size`.
    fn image(
        &self,
        blank: &Volume,
        size: DiskSize,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Vec<u8>> {
        let outputs = self.fitted(blank, options, warnings)?;
        let mut batch = self.batch(&outputs);
        batch.written_at(fixed_date());
        let (image, _) = Volume::blank_for(self.path, size, &batch)?.with(&batch, &|_| false)?;
        Ok(image.unwrap_or_default())
    }

    /// The scenes' files, with so few faces that they fit on `volume`.
    fn fitted(
        &self,
        volume: &Volume,
        options: &Options,
        warnings: &mut Warnings,
    ) -> Result<Vec<Output>> {
        let stock = stock_faces(self.guest);
        let most = most_faces_to_view(self.format()).unwrap_or(stock);
        let mut faces = options.faces.unwrap_or(stock);
        let mut first_failure = None;
        loop {
            let mut told = Warnings::new();
            let outputs = self.write(options, faces, most, &mut told)?;
            let trial = volume.with(self.batch(&outputs).written_at(fixed_date()), &|_| true);
            let Err(error @ hostfs::Error { fault: Fault::Full { needed, free }, .. }) = trial
            else {
                if let (Some(error), Some(_)) = (first_failure, options.faces) {
                    return Err(Error::from(error).hint(Remedy::Simplify(Some(faces))));
                }
                warnings.append(told);
                if options.faces.is_none() && faces < stock {
                    let problem =
                        format!("each scene has at most {faces} triangles, so that all fit");
                    warnings.warn(WarningKind::Simplified, problem);
                }
                return Ok(outputs);
            };
            let error = first_failure.take().unwrap_or(error);
            if faces <= FEWEST_FACES {
                return Err(Error::from(error)
                    .hints(["take fewer scenes", "use another disk"].map(Remedy::from)));
            }
            first_failure = Some(error);
            let share = (faces.min(most * 10) as u64 * free / needed) as usize;
            faces = round_down(share.min(faces - 1)).unwrap_or(0).clamp(FEWEST_FACES, most);
        }
    }

    fn write(
        &self,
        asked: &Options,
        faces: usize,
        most: usize,
        warnings: &mut Warnings,
    ) -> Result<Vec<Output>> {
        let mut options = Options { faces: Some(faces), ..asked.clone() };
        if self.is_for_atari() && faces < STOCK_ST_FACES && asked.faces.is_none() {
            options.colours.get_or_insert((faces / FACES_FOR_A_COLOUR).max(8));
        }
        let naming = if self.is_for_atari() { Naming::Atari } else { Naming::Adfs };
        let order = Order { format: self.format(), options: &options, purpose: Purpose::Show };
        let mut outputs = Vec::new();
        for Exhibit { name, subject } in &self.exhibits {
            let leaf = if self.is_for_atari() {
                format!("{name}.EBS").to_uppercase()
            } else {
                name.clone()
            };
            let mut output = Output::new(&leaf, naming);
            let mut told = Warnings::new();
            let filled = order.fill(*subject, &mut output, &mut told)?;
            if let Some(triangles) = filled.triangles
                && triangles > most
            {
                let fate = "more than the viewer holds on a stock machine";
                let warning = Warning::of(WarningKind::TooLarge, triangles, "triangle", fate);
                told.add(warning.hint(Remedy::Simplify(Some(most))));
            }
            // Simplifying is what was asked for.
            told.retain(|warning| !warning.remedies().contains(&Remedy::MoreFaces));
            warnings.append_about(&leaf, told);
            outputs.push(output);
        }
        Ok(outputs)
    }

    fn batch<'b>(&'b self, outputs: &'b [Output]) -> Batch<'b> {
        let mut batch = Batch::new(self.path, self.guest);
        batch.make_bootable();
        for StartUpFile { path, bytes } in &self.start_up {
            match bytes {
                Some(bytes) => batch.put(path, bytes),
                None => batch.remove(path),
            };
        }
        for output in outputs {
            Outgoing::new(output, None, None).add_to(&mut batch, self.guest);
        }
        batch
    }
}
