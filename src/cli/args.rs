//! Options that several commands share, so that each means the same everywhere.

use std::env;
use std::path::PathBuf;

use clap::Args;
use sceneferry::formats::{ByteOrder, Keywords, Resize, Shape, Up};
use sceneferry::hostfs::SharedFolder;
use sceneferry::transfer::Request;
use sceneferry::{Format, Options, Result};

use crate::console::exit_with_usage;
use crate::values;

#[derive(Args, Debug)]
#[group(multiple = false)]
pub struct FolderArgs {
    /// Hatari's GEMDOS drive [default: $SCENEFERRY_HATARI, or the one in hatari.cfg]
    #[arg(long, value_name = "DIR")]
    hatari: Option<PathBuf>,
    /// The HostFS folder of RPCEmu, Arculator or ArcEm [default: $SCENEFERRY_RPCEMU]
    #[arg(long, value_name = "DIR")]
    rpcemu: Option<PathBuf>,
}

impl FolderArgs {
    pub fn open(&self) -> Result<SharedFolder> {
        let variable =
            |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let chosen = match (&self.hatari, &self.rpcemu) {
            (None, None) => (variable("SCENEFERRY_HATARI"), variable("SCENEFERRY_RPCEMU")),
            (hatari, rpcemu) => (hatari.clone(), rpcemu.clone()),
        };
        Ok(match chosen {
            (Some(root), None) => SharedFolder::hatari(root)?,
            (None, Some(root)) => SharedFolder::rpcemu(root)?,
            (Some(_), Some(_)) => exit_with_usage(
                "SCENEFERRY_HATARI and SCENEFERRY_RPCEMU are both set: choose with --hatari DIR or --rpcemu DIR",
            ),
            (None, None) => SharedFolder::configured_in_hatari()?.unwrap_or_else(|| {
                exit_with_usage("no shared folder is known: give --hatari DIR or --rpcemu DIR, or set SCENEFERRY_HATARI or SCENEFERRY_RPCEMU")
            }),
        })
    }
}

#[derive(Args, Debug)]
pub struct FromArg {
    /// The input's format [default: told by content, then by name]
    #[arg(long, value_name = "FORMAT", value_parser = values::format(), ignore_case = true)]
    pub from: Option<Format>,
}

#[derive(Args, Debug)]
pub struct ForceArg {
    /// Replace files that have other content
    #[arg(long)]
    force: bool,
}

impl ForceArg {
    pub fn request(&self, protected: Vec<PathBuf>) -> Request {
        let mut request = Request::default();
        (request.force, request.protected) = (self.force, protected);
        request
    }
}

/// What is taken from the input.
#[derive(Args, Debug)]
#[command(next_help_heading = "Reading")]
pub struct ReadArgs {
    /// Take only this object, figure or scene; `info` lists the names
    #[arg(long, value_name = "NAME")]
    object: Option<String>,
    /// EB_MODEL: say which shape a built-in object number is, as in 3=sphere
    #[arg(long, value_name = "NUMBER=SHAPE", value_parser = values::shape, value_delimiter = ',')]
    shape: Vec<(u16, Shape)>,
    /// SDM: the level of detail, from 1, the finest
    #[arg(long, value_name = "LEVEL", value_parser = clap::value_parser!(u16).range(1..))]
    detail: Option<u16>,
    /// The axis that is up in the input; z stands up most STL files
    #[arg(long, value_name = "AXIS", ignore_case = true)]
    up: Option<Up>,
    /// Let the scene take raw data, such as a glTF buffer, from this folder too
    #[arg(long, value_name = "DIR")]
    allow_folder: Vec<PathBuf>,
}

impl ReadArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.object.clone_from(&self.object);
        options.shapes.clone_from(&self.shape);
        options.detail = self.detail.map(usize::from);
        options.up = self.up.unwrap_or_default();
        options.allowed_folders.clone_from(&self.allow_folder);
        options
    }
}

/// How the output is made.
#[derive(Args, Debug)]
#[command(next_help_heading = "Writing")]
pub struct ConversionArgs {
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = values::format(), ignore_case = true)]
    pub to: Option<Format>,
    #[command(flatten)]
    force: ForceArg,
    /// Multiply every length by F
    #[arg(long, value_name = "F", value_parser = values::positive, conflicts_with = "fit")]
    scale: Option<f32>,
    /// Scale the model so that its longest side is SIZE, and centre it if it stands far out
    #[arg(long, value_name = "SIZE", value_parser = values::positive)]
    fit: Option<f32>,
    /// Simplify the scene to at most N triangles
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    faces: Option<u32>,
    /// Reduce the colours to at most N [default for baked colours: 32 for EB_MODEL]
    #[arg(long, value_name = "N", alias = "colors", value_parser = clap::value_parser!(u32).range(1..))]
    colours: Option<u32>,
    /// TopModel: the guest address of the points area; for a raw dump, of its first byte
    #[arg(long, value_name = "ADDR", value_parser = values::address)]
    base: Option<u32>,
    /// TopModel: close the holes in both areas
    #[arg(long)]
    compact: bool,
    /// EB_MODEL: take the form and the defaults from a scene that your EB_MODEL saved
    #[arg(long, value_name = "SAVED.EBS")]
    like: Option<PathBuf>,
    /// NeoN BDY: the byte order [default: big, or that of a BDY input]
    #[arg(long, value_name = "ORDER")]
    byte_order: Option<ByteOrder>,
    /// SDM: the language of the keywords [default: french, or that of an SDM input]
    #[arg(long, value_name = "LANGUAGE")]
    keywords: Option<Keywords>,
    /// STL: write text instead of binary
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    read: ReadArgs,
}

impl ConversionArgs {
    /// The options that make no sense for a file that is carried unread.
    pub const IDS: [&str; 16] = [
        "up",
        "allow_folder",
        "faces",
        "colours",
        "to",
        "scale",
        "fit",
        "base",
        "compact",
        "like",
        "byte_order",
        "keywords",
        "ascii",
        "object",
        "shape",
        "detail",
    ];

    pub fn request(&self, from: Option<Format>) -> Request {
        let mut request = self.force.request(Vec::new());
        (request.from, request.to) = (from, self.to);
        request.options = self.read.options();
        let options = &mut request.options;
        options.resize = self.scale.map(Resize::Scale).or(self.fit.map(Resize::Fit));
        (options.base, options.compact, options.ascii) = (self.base, self.compact, self.ascii);
        (options.byte_order, options.keywords) = (self.byte_order, self.keywords);
        options.faces = self.faces.map(|faces| faces as usize);
        options.colours = self.colours.map(|colours| colours as usize);
        options.like.clone_from(&self.like);
        request
    }

    /// The request for `out`, whose name must say the format if `--to` does not.
    pub fn request_for(&self, from: Option<Format>, out: &std::path::Path) -> Request {
        if self.to.or(Format::of_path(out)).is_none() {
            let names: Vec<_> = Format::all().map(Format::name).collect();
            let (out, names) = (out.display(), names.join(", "));
            exit_with_usage(&format!(
                "'{out}' does not say which format to write: give it a known extension, or use --to with one of {names}"
            ));
        }
        self.request(from)
    }
}
