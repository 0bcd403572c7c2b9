//! 3D Studio's row of the table.

use zerocopy::FromBytes;

use super::chunk::Chunk;
use super::editor::Editor;
use super::keyframer::Keyframer;
use super::layout::{self, ChunkHeader};
use super::to_scene;
use crate::files::Source;
use crate::formats::Options;
use crate::formats::codec::{Codec, Probe};
use crate::scene::Scene;
use crate::{Error, Result, Warning, WarningKind, Warnings};

pub(crate) struct ThreeDs;

impl Codec for ThreeDs {
    fn recognises(&self, probe: &Probe<'_>) -> bool {
        // "MM" alone also starts a TIFF picture, so the chunk inside must fit too.
        let Ok(([outer, inner], _)) = <[ChunkHeader; 2]>::ref_from_prefix(probe.bytes) else {
            return false;
        };
        matches!(outer.id.get(), layout::MAIN | layout::PROJECT)
            && matches!(inner.id.get(), layout::VERSION | layout::EDITOR | layout::KEYFRAMER)
            && inner.length.get() < outer.length.get()
    }

    fn read(&self, source: &Source, _: &Options, warnings: &mut Warnings) -> Result<Scene> {
        let mut main = main_chunk(source.bytes(), warnings)?;
        let (mut editor, mut keyframer) = (None, Keyframer::default());
        while let Some(chunk) = main.child()? {
            match chunk.id {
                layout::EDITOR => editor = Some(Editor::read(chunk, warnings)?),
                // Meshes are stored where they stand, so they are of use without the keyframer.
                layout::KEYFRAMER => match Keyframer::read(chunk) {
                    Ok(read) => keyframer = read,
                    Err(why) => warnings.add(Warning::because(
                        WarningKind::Geometry,
                        "instances and hierarchy left out",
                        &why,
                    )),
                },
                _ => {}
            }
        }
        let Some(editor) = editor else {
            return Err(Error::invalid("expected chunk 0x3d3d, which holds the objects")
                .hint("the file is cut short, or holds only an animation"));
        };
        to_scene::build(editor, &keyframer, source, warnings)
    }
}

fn main_chunk<'a>(bytes: &'a [u8], warnings: &mut Warnings) -> Result<Chunk<'a>> {
    let mut file = Chunk::file(bytes);
    let header: &ChunkHeader = file.record("main chunk")?;
    let (id, length) = (header.id.get(), header.length.get() as usize);
    if !matches!(id, layout::MAIN | layout::PROJECT) {
        let message = format!("expected 0x4d4d, with which a 3DS file starts, found {id:#06x}");
        return Err(Error::invalid(message).at_offset(0));
    }
    if length > bytes.len() {
        let held = bytes.len();
        let problem = format!("the file has {held} of its {length} bytes, so it may be cut short");
        warnings.warn(WarningKind::Blemish, problem);
    }
    Ok(Chunk::file(bytes).child()?.unwrap_or(file))
}
