//! Options that several commands share, so that each means the same everywhere.

use std::env;
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::BoolishValueParser;
use sceneferry::formats::{ByteOrder, Keywords, Resize, Shape, Up};
use sceneferry::hostfs::{DiskSize, Guest, SharedFolder, Volume};
use sceneferry::render::View;
use sceneferry::scene::Pose;
use sceneferry::transfer::Request;
use sceneferry::{Error, Format, Options, Result};

use crate::advice::for_shell;
use crate::console::exit_with_usage;
use crate::{effect, values};

/// The heading of the options that change the model.
const MODEL: &str = "The model";

/// Where the guest's files are.
#[derive(Args, Debug)]
pub struct FolderArgs {
    /// Hatari's GEMDOS drive [default: $SCENEFERRY_HATARI, or the one in hatari.cfg]
    #[arg(long, value_name = "DIR", conflicts_with_all = ["rpcemu", "disk"])]
    hatari: Option<PathBuf>,
    /// The HostFS folder of RPCEmu, Arculator or ArcEm [default: $SCENEFERRY_RPCEMU]
    #[arg(long, value_name = "DIR", conflicts_with = "disk")]
    rpcemu: Option<PathBuf>,
    /// A disk image or an archive; a new one is .st, .st.gz or .msa for the Atari, .adf or .zip for RISC OS
    ///
    /// Hard disks, and LZH, ARC, Spark, ArcFS, 7z, RAR and tar archives, can be read but not changed.
    #[arg(long, value_name = "FILE")]
    disk: Option<PathBuf>,
    /// Make a new floppy a high-density one: 1,440K for the Atari, format F for RISC OS
    #[arg(long, requires = "disk", hide_short_help = true)]
    high_density: bool,
    /// Whether Hatari was started with --gemdos-conv [default: as hatari.cfg says]
    #[arg(long, value_name = "on|off", value_parser = BoolishValueParser::new())]
    #[arg(conflicts_with_all = ["rpcemu", "disk"], hide_possible_values = true, hide_short_help = true)]
    gemdos_conv: Option<bool>,
}

impl FolderArgs {
    pub fn open_to_write(&self) -> Result<SharedFolder> {
        let folder = self.open()?;
        let is_idle = self.high_density && !folder.is_high_density()?;
        effect::refuse_if(is_idle, "--high-density", "making a new floppy image");
        Ok(folder)
    }

    fn open(&self) -> Result<SharedFolder> {
        self.open_or_advise(
            "give --hatari DIR, --rpcemu DIR or --disk FILE, or set SCENEFERRY_HATARI or \
             SCENEFERRY_RPCEMU",
        )
    }

    /// Does `work` in the folder, for a command that looks there for `name`. People give an image's
    /// path as that name; if so and it fails, `correct` words the command that they meant.
    pub fn work_on<T>(
        &self,
        name: &str,
        correct: impl FnOnce(&ImagePath) -> String,
        work: impl FnOnce(&SharedFolder) -> Result<T>,
    ) -> Result<T> {
        effect::refuse_if(self.high_density, "--high-density", "making a new floppy image");
        let path = if self.disk.is_none() { ImagePath::of(Path::new(name)) } else { None };
        let Some(path) = path else { return work(&self.open()?) };
        let advice = format!("an image or an archive is named with --disk: {}", correct(&path));
        let folder = self.open_or_advise(&advice)?;
        match work(&folder) {
            Err(error) if folder.find(name).is_err() => {
                let root = folder.root().display();
                Err(Error::new(error.kind(), format!("{root}: '{name}' is not in here; {advice}")))
            }
            result => result,
        }
    }

    /// The `advice` is given if no folder is known.
    fn open_or_advise(&self, advice: &str) -> Result<SharedFolder> {
        if let Some(image) = &self.disk {
            let size = if self.high_density { DiskSize::High } else { DiskSize::Double };
            return Ok(SharedFolder::disk(image, size)?);
        }
        let folder = self.shared_folder(advice)?;
        let is_idle = self.gemdos_conv.is_some() && folder.guest() == Guest::RiscOs;
        effect::refuse_if(is_idle, "--gemdos-conv", "Hatari's drive");
        Ok(match self.gemdos_conv {
            Some(is_on) => folder.converting_names(is_on),
            None => folder,
        })
    }

    fn shared_folder(&self, advice: &str) -> Result<SharedFolder> {
        let variable =
            |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let (hatari, rpcemu) = match (&self.hatari, &self.rpcemu) {
            (None, None) => (variable("SCENEFERRY_HATARI"), variable("SCENEFERRY_RPCEMU")),
            (hatari, rpcemu) => (hatari.clone(), rpcemu.clone()),
        };
        match (hatari, rpcemu) {
            (Some(root), None) => Ok(SharedFolder::hatari(root)?),
            (None, Some(root)) => Ok(SharedFolder::rpcemu(root)?),
            (Some(_), Some(_)) => exit_with_usage(
                "SCENEFERRY_HATARI and SCENEFERRY_RPCEMU are both set: choose with --hatari DIR or \
                 --rpcemu DIR",
            ),
            (None, None) => match SharedFolder::configured_in_hatari()? {
                Some(folder) => Ok(folder),
                None => exit_with_usage(&format!("no shared folder is known: {advice}")),
            },
        }
    }
}

/// A host path that names a floppy image or an archive, or leads into one. Both parts are spelled
/// for a shell.
pub struct ImagePath {
    pub image: String,
    pub inside: Option<String>,
}

impl ImagePath {
    fn of(path: &Path) -> Option<Self> {
        let is_image =
            |at: &&Path| Volume::recognises_name(at) && at.is_file() || Volume::is_hard_disk(at);
        let image = path.ancestors().find(is_image)?;
        let rest = path.strip_prefix(image).ok()?;
        let inside = if rest.as_os_str().is_empty() { None } else { Some(for_shell(rest)) };
        Some(Self { image: for_shell(image), inside })
    }
}

#[derive(Args, Debug)]
pub struct FromArg {
    /// The input's format [default: detected from its content, then its name]
    #[arg(long, value_name = "FORMAT", value_parser = values::format(Format::is_read), ignore_case = true)]
    #[arg(hide_short_help = true)]
    pub from: Option<Format>,
}

#[derive(Args, Debug)]
pub struct ForceArg {
    /// Replace files that have other content or clashing names; say that a floppy has been ejected
    #[arg(long)]
    force: bool,
}

impl ForceArg {
    pub fn request(&self, protected: Vec<PathBuf>) -> Request {
        let mut request = Request::default();
        request.force = self.force;
        request.protected = protected;
        request
    }
}

/// What is taken from the input.
#[derive(Args, Debug)]
pub struct ReadArgs {
    /// Take only this object, figure or scene; `info` lists the names
    #[arg(long, value_name = "NAME", help_heading = MODEL)]
    object: Option<String>,
    /// Freeze an animated model in this clip, at its start or after SECONDS; `info` lists the clips
    #[arg(long, value_name = "CLIP[@SECONDS]", value_parser = values::pose, help_heading = MODEL)]
    pose: Option<Pose>,
    /// Give this picture to a model that has UVs but names none
    #[arg(long, value_name = "PICTURE", help_heading = MODEL)]
    texture: Option<PathBuf>,
    /// The axis that is up in the input, y or z; y also writes STL with Y up [default: z for STL]
    #[arg(long, value_name = "AXIS", ignore_case = true, hide_possible_values = true, help_heading = MODEL)]
    up: Option<Up>,
    /// Say which shape a built-in object number is, as in 3=sphere
    #[arg(long, value_name = "NUMBER=SHAPE", value_parser = values::shape, value_delimiter = ',')]
    #[arg(help_heading = "EB_MODEL", hide_short_help = true)]
    shape: Vec<(u16, Shape)>,
    /// The level of detail to read, from 1, the finest
    #[arg(long, value_name = "LEVEL", value_parser = clap::value_parser!(u16).range(1..))]
    #[arg(help_heading = "SDM", hide_short_help = true)]
    detail: Option<u16>,
    /// Let the scene take pictures and other parts from this folder, besides its own
    #[arg(long, value_name = "DIR", help_heading = MODEL, hide_short_help = true)]
    allow_folder: Vec<PathBuf>,
}

impl ReadArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.object.clone_from(&self.object);
        options.pose.clone_from(&self.pose);
        options.texture.clone_from(&self.texture);
        options.up = self.up.unwrap_or_default();
        options.shapes.clone_from(&self.shape);
        options.detail = self.detail.map(usize::from);
        options.allowed_folders.clone_from(&self.allow_folder);
        options
    }
}

/// How the output is made.
#[derive(Args, Debug)]
pub struct ConversionArgs {
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = values::format(Format::is_written), ignore_case = true)]
    pub to: Option<Format>,
    #[command(flatten)]
    force: ForceArg,
    /// Simplify the scene to at most N triangles
    #[arg(long, value_name = "N", value_parser = values::count, help_heading = MODEL)]
    faces: Option<usize>,
    /// Reduce the colours to at most N [default: for EB_MODEL, 32 colours from pictures]
    #[arg(long, value_name = "N", alias = "colors", value_parser = values::count, help_heading = MODEL)]
    colours: Option<usize>,
    /// Scale the model so that its longest side is SIZE, and centre it if it is far from the origin
    #[arg(long, value_name = "SIZE", value_parser = values::positive, help_heading = MODEL)]
    fit: Option<f32>,
    /// Multiply every length by F
    #[arg(long, value_name = "F", value_parser = values::positive, conflicts_with = "fit")]
    #[arg(help_heading = MODEL, hide_short_help = true)]
    scale: Option<f32>,
    /// Look from: camera (the file's own), corner, front, back, left, right, top, bottom, or
    /// AZIMUTH,ELEVATION in degrees
    #[arg(long, value_parser = values::view, allow_hyphen_values = true, help_heading = "EB_MODEL")]
    view: Option<View>,
    /// Use a scene that your EB_MODEL saved as a template, for its layout and settings
    #[arg(long, value_name = "SAVED.EBS", help_heading = "EB_MODEL", hide_short_help = true)]
    like: Option<PathBuf>,
    /// Move the image's points to this address; in `dump`, say where a raw dump starts
    #[arg(long, value_name = "ADDR", value_parser = values::address)]
    #[arg(help_heading = "TopModel", hide_short_help = true)]
    base: Option<u32>,
    /// Remove the gaps that deleted points and primitives have left
    #[arg(long, help_heading = "TopModel", hide_short_help = true)]
    compact: bool,
    /// The byte order [default: big, or that of a BDY input]
    #[arg(long, value_name = "ORDER", help_heading = "NeoN BDY", hide_short_help = true)]
    byte_order: Option<ByteOrder>,
    /// The language of the keywords [default: french, or that of an SDM input]
    #[arg(long, value_name = "LANGUAGE", help_heading = "SDM", hide_short_help = true)]
    keywords: Option<Keywords>,
    /// Write text instead of binary
    #[arg(long, help_heading = "STL", hide_short_help = true)]
    ascii: bool,
    #[command(flatten)]
    read: ReadArgs,
}

impl ConversionArgs {
    /// The options that make no sense for a file that is carried unread.
    pub const IDS: &[&str] = &[
        "from",
        "to",
        "faces",
        "colours",
        "fit",
        "scale",
        "view",
        "like",
        "base",
        "compact",
        "byte_order",
        "keywords",
        "ascii",
        "object",
        "pose",
        "texture",
        "up",
        "shape",
        "detail",
        "allow_folder",
    ];

    pub fn request(&self, from: Option<Format>) -> Request {
        let mut options = self.read.options();
        options.faces = self.faces;
        options.colours = self.colours;
        options.resize = self.scale.map(Resize::Scale).or(self.fit.map(Resize::Fit));
        options.view = self.view;
        options.like.clone_from(&self.like);
        options.base = self.base;
        options.compact = self.compact;
        options.byte_order = self.byte_order;
        options.keywords = self.keywords;
        options.ascii = self.ascii;

        let mut request = self.force.request(Vec::new());
        request.from = from;
        request.to = self.to;
        request.options = options;
        request
    }

    /// The request for `out`, whose name must say the format if `--to` does not.
    pub fn request_for(&self, from: Option<Format>, out: &Path) -> Request {
        if self.to.or(Format::of_path(out)).is_none() {
            let written = Format::all().filter(|format| format.is_written());
            let names = written.map(Format::name).collect::<Vec<_>>().join(", ");
            exit_with_usage(&format!(
                "'{}' does not say which format to write: give it a known extension, or use --to \
                 with one of {names}",
                out.display()
            ));
        }
        self.request(from)
    }
}
