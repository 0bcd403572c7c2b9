//! What a file that people take for a scene really is, and what to do with it.

use crate::files::Source;
use crate::formats::Format;
use crate::formats::codec::Probe;
use crate::{Converter, Error, Remedy, Task};

/// A kind of file that is not read, and the signs by which it is known. Any one sign is enough.
struct Kind {
    what: &'static str,
    advice: Advice,
    content: fn(&Probe<'_>) -> bool,
    extensions: &'static [&'static str],
    filetypes: &'static [u16],
    /// Whether someone who is looking for scenes would want to know of it.
    is_a_find: bool,
}

enum Advice {
    Say(&'static str),
    SayOrDo(&'static str, &'static Task),
    Do(&'static Task),
    /// With the usual extension.
    Convert(Converter, &'static str),
}

const UNPACK: Advice = Advice::Say("unpack it, and give sceneferry the scene inside");
const TOPMODEL_ASCII: &str = "TopModel's ASCII file, of which only half is documented";
const VIA_VRML: Advice = Advice::SayOrDo("load it in TopModel and save it as VRML", &Task::Dump);

const fn kind(what: &'static str, advice: Advice) -> Kind {
    Kind { what, advice, content: |_| false, extensions: &[], filetypes: &[], is_a_find: true }
}

impl Kind {
    const fn with(self, content: fn(&Probe<'_>) -> bool) -> Self {
        Self { content, ..self }
    }

    const fn called(self, extensions: &'static [&'static str]) -> Self {
        Self { extensions, ..self }
    }

    const fn typed(self, filetypes: &'static [u16]) -> Self {
        Self { filetypes, ..self }
    }

    const fn no_find(self) -> Self {
        Self { is_a_find: false, ..self }
    }
}

/// Other programs' scenes. Some are ZIP archives inside, so they are looked for before those.
static SCENES: [Kind; 13] = [
    kind("an FBX file", Advice::Convert(Converter::Assimp, "fbx"))
        .with(|file| starts(file, b"Kaydara FBX") || has_line(file, "FBXHeaderExtension:"))
        .called(&["fbx"]),
    kind("a COLLADA file", Advice::Convert(Converter::Assimp, "dae"))
        .with(|file| has_element(file, "<COLLADA"))
        .called(&["dae", "zae"]),
    kind("an AutoCAD DXF file", Advice::Convert(Converter::Assimp, "dxf"))
        .with(is_dxf)
        .called(&["dxf"]),
    kind("a LightWave file", Advice::Convert(Converter::Assimp, "lwo"))
        .with(is_lightwave)
        .called(&["lwo", "lws", "lxo"]),
    kind("an OFF file", Advice::Convert(Converter::Assimp, "off")).with(is_off).called(&["off"]),
    kind("a 3MF file", Advice::Convert(Converter::Assimp, "3mf")).with(is_3mf).called(&["3mf"]),
    kind("an X3D file", Advice::Convert(Converter::Assimp, "x3d"))
        .with(|file| has_element(file, "<X3D") || file.opening.starts_with("#X3D"))
        .called(&["x3d", "x3db", "x3dv", "x3dz"]),
    kind("a Quake II MD2 file", Advice::Convert(Converter::Assimp, "md2"))
        .with(|file| starts(file, b"IDP2"))
        .called(&["md2"]),
    kind("a Blitz3D file", Advice::Convert(Converter::Assimp, "b3d"))
        .with(|file| starts(file, b"BB3D"))
        .called(&["b3d"]),
    kind("a DirectX file", Advice::Convert(Converter::Assimp, "x"))
        .with(|file| starts(file, b"xof 03"))
        .called(&["x"]),
    kind(
        "a MagicaVoxel file, which sceneferry does not read",
        Advice::Say("open it in MagicaVoxel, and choose obj or ply under Export"),
    )
    .with(|file| starts(file, b"VOX ") && has(file, 8, b"MAIN"))
    .called(&["vox"]),
    kind("a USD file", Advice::Convert(Converter::BlenderUsd, "usd"))
        .with(|file| starts(file, b"PXR-USDC") || starts(file, b"#usda"))
        .called(&["usd", "usda", "usdc", "usdz"]),
    kind("a Blender file", Advice::Convert(Converter::Blender, "blend"))
        .with(|file| starts(file, b"BLENDER"))
        .called(&["blend"]),
];

static OTHERS: [Kind; 10] = [
    kind("an archive that sceneferry cannot open", UNPACK).called(&["arj", "tzst", "zoo"]),
    kind("a Zstandard file", UNPACK).with(|file| starts(file, b"\x28\xb5\x2f\xfd")),
    kind(
        "a gzip file",
        Advice::SayOrDo("unpack it unless it is a Hatari snapshot", &Task::ReadCookies),
    )
    .with(|file| starts(file, b"\x1f\x8b"))
    .no_find(),
    kind("an RPCEmu snapshot", Advice::Do(&Task::Dump)).with(|file| starts(file, b"RPCESTAT")),
    kind("TopModel's own &B5C file, whose layout is not published", VIA_VRML).typed(&[0xb5c]),
    kind("TopModel's own &139 file, whose layout is not published", VIA_VRML).typed(&[0x139]),
    kind(TOPMODEL_ASCII, VIA_VRML)
        .with(|file| ["NColours", "NMaterials", "NPoints"].iter().any(|word| has_line(file, word))),
    // Any note about the program may have such a line too.
    kind(TOPMODEL_ASCII, VIA_VRML).with(|file| has_line(file, "TopModel")).no_find(),
    kind(
        "an Imagine object, not a Wavefront one",
        Advice::Say("import it in EB_MODEL and save the scene"),
    )
    .with(|file| starts(file, b"FORM") && has(file, 8, b"TDDD")),
    kind("a material library", Advice::Say("name the OBJ file that uses it"))
        .with(|file| has_line(file, "newmtl "))
        .no_find(),
];

/// The error for a scene of another program's, if `source` is one.
pub(super) fn other_scene(source: &Source, probe: &Probe<'_>) -> Option<Error> {
    find(&SCENES, source, probe)
}

/// The error for any other file that is known to be no scene.
pub(super) fn no_scene(source: &Source, probe: &Probe<'_>) -> Option<Error> {
    if let Some(format) = folder_with(source) {
        let error = Error::unsupported(format!("this is one file of a {} image", format.title()));
        return Some(error.hint("name its folder instead"));
    }
    find(&OTHERS, source, probe)
}

/// The format whose folders have a file of this name.
fn folder_with(source: &Source) -> Option<Format> {
    let name = source.name().bare().to_ascii_lowercase();
    Format::all().find(|format| {
        let Some(form) = format.folder_form() else { return false };
        form.main.iter().chain(form.others).any(|member| name == *member)
    })
}

/// Whether `source`, which is not read, is a scene or may well hold one.
pub(super) fn is_a_find(source: &Source) -> bool {
    let probe = Probe::new(source.bytes());
    let is_among = |kinds| kind_of(kinds, source, &probe).is_some_and(|kind| kind.is_a_find);
    !source.is_folder() && (is_among(&SCENES) || folder_with(source).is_none() && is_among(&OTHERS))
}

fn kind_of<'a>(kinds: &'a [Kind], source: &Source, probe: &Probe<'_>) -> Option<&'a Kind> {
    let by_content = kinds.iter().find(|kind| (kind.content)(probe));
    by_content.or_else(|| kinds.iter().find(|kind| is_named_as(source, kind)))
}

fn is_named_as(source: &Source, kind: &Kind) -> bool {
    let name = source.name();
    let filetype = name.suffix.and_then(|suffix| suffix.filetype());
    kind.extensions.iter().any(|extension| name.extension.eq_ignore_ascii_case(extension))
        || filetype.is_some_and(|filetype| kind.filetypes.contains(&filetype))
}

fn find(kinds: &[Kind], source: &Source, probe: &Probe<'_>) -> Option<Error> {
    let kind = kind_of(kinds, source, probe)?;
    let what = kind.what;
    let remedies = match &kind.advice {
        Advice::Say(text) => vec![Remedy::from(*text)],
        Advice::SayOrDo(text, task) => vec![Remedy::from(*text), Remedy::Do((*task).clone())],
        Advice::Do(task) => vec![Remedy::Do((*task).clone())],
        &Advice::Convert(converter, extension) => {
            // The other program goes by the extension, and needs the file on disk.
            let is_usable = source.is_on_disk() && is_named_as(source, kind);
            let file =
                if is_usable { source.path().into() } else { format!("model.{extension}").into() };
            let error =
                Error::unsupported(format!("this is {what}, which sceneferry does not read"));
            return Some(error.hint(Remedy::Convert {
                converter,
                file,
                is_packed: source.is_in_an_archive(),
            }));
        }
    };
    Some(Error::unsupported(format!("this is {what}")).hints(remedies))
}

fn has(file: &Probe<'_>, offset: usize, magic: &[u8]) -> bool {
    file.bytes.get(offset..).is_some_and(|rest| rest.starts_with(magic))
}

fn starts(file: &Probe<'_>, magic: &[u8]) -> bool {
    has(file, 0, magic)
}

fn lines<'a>(file: &'a Probe<'_>) -> impl Iterator<Item = &'a str> {
    crate::text::lines(&file.opening).map(str::trim)
}

fn has_line(file: &Probe<'_>, start: &str) -> bool {
    lines(file).any(|line| line.starts_with(start))
}

fn has_element(file: &Probe<'_>, tag: &str) -> bool {
    file.opening.trim_start().starts_with('<') && file.opening.contains(tag)
}

fn is_zip(file: &Probe<'_>) -> bool {
    starts(file, b"PK\x03\x04") || starts(file, b"PK\x05\x06")
}

fn is_3mf(file: &Probe<'_>) -> bool {
    // An archive's list of names is at its end.
    let tail = &file.bytes[file.bytes.len().saturating_sub(64 << 10)..];
    is_zip(file) && memchr::memmem::find(tail, b"3D/3dmodel.model").is_some()
}

fn is_dxf(file: &Probe<'_>) -> bool {
    let first: Vec<_> = lines(file).take(8).collect();
    starts(file, b"AutoCAD Binary DXF") || first.windows(2).any(|pair| pair == ["0", "SECTION"])
}

fn is_lightwave(file: &Probe<'_>) -> bool {
    starts(file, b"LWSC") || starts(file, b"FORM") && (has(file, 8, b"LW") || has(file, 8, b"LXOB"))
}

fn is_off(file: &Probe<'_>) -> bool {
    let first = file.opening.split_whitespace().next().unwrap_or_default();
    ["OFF", "COFF", "NOFF", "CNOFF", "STOFF"].contains(&first)
}
