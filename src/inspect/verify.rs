//! Checking a file, and proving that its document gives its bytes back.

use super::diff::diff_documents;
use crate::files::{Naming, Output, Source};
use crate::formats::codec::Lossless;
use crate::{Error, Input, Options, Result, Warnings, parallel};

/// How far a sound file was proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Every file of it was rebuilt from its document, byte for byte.
    ByteExact,
    /// It reads without fault, but its format has no lossless document to rebuild.
    Readable,
}

/// Checks `input`, rebuilds it from its document, and compares byte for byte.
pub fn verify(input: &Input, warnings: &mut Warnings) -> Result<Verdict> {
    input.reading(|| {
        let native = input.native()?;
        let Some(lossless) = native.format().codec().lossless() else {
            return native.scene_to_inspect(warnings).map(|_| Verdict::Readable);
        };
        let source = &native.source;
        // Recognising a folder has opened at least one of its large files.
        let size = source.opened().iter().map(|file| file.bytes().len()).sum();
        let (checked, rebuilt) = parallel::join(
            size,
            || lossless.check(source, warnings),
            || if lossless.rebuilds_exactly(source) { Ok(()) } else { compare(lossless, source) },
        );
        checked.and(rebuilt).map(|()| Verdict::ByteExact)
    })
}

fn compare(lossless: &dyn Lossless, source: &Source) -> Result<()> {
    let mut output = Output::new(source.path(), Naming::Host);
    lossless.rebuild(source, &Options::default(), &mut output, &mut Warnings::new())?;
    for (role, rebuilt) in output.parts() {
        let rebuilt = &rebuilt[..];
        let original = role.original(source)?;
        let path = original.as_ref().map_or(source.path(), Source::path);
        let bytes = original.as_ref().map_or(&[][..], Source::bytes);
        if bytes == rebuilt {
            continue;
        }
        let offset = bytes.iter().zip(rebuilt).take_while(|(a, b)| a == b).count();
        let lengths = format!("{} bytes -> {}", bytes.len(), rebuilt.len());
        let difference = first_difference(lossless, source, &output).unwrap_or(lengths);
        return Err(Error::invalid(format!("the rebuilt file differs: {difference}"))
            .at_offset(offset)
            .in_file(path)
            .hint("please report this, with the file"));
    }
    Ok(())
}

fn first_difference(lossless: &dyn Lossless, source: &Source, rebuilt: &Output) -> Option<String> {
    let rebuilt = rebuilt.clone().into_source().ok()?;
    diff_documents(lossless, source, &rebuilt).ok()?.lines.into_iter().next()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::Outline;

    /// A format of one byte, whose writer gets it wrong.
    struct Faulty;

    impl Lossless for Faulty {
        fn rebuild(
            &self,
            source: &Source,
            _: &Options,
            output: &mut Output,
            _: &mut Warnings,
        ) -> Result<()> {
            output.set_main([source.bytes()[0] | 1]);
            Ok(())
        }

        fn check(&self, _: &Source, _: &mut Warnings) -> Result<()> {
            Ok(())
        }

        fn outline(&self, source: &Source, outline: &mut Outline<'_>) -> Result<()> {
            outline.file(source, None);
            outline.group("object 0", "Roue", |outline| outline.record("size", &source.bytes()[0]));
            Ok(())
        }
    }

    #[test]
    fn a_wrong_rebuild_is_reported_by_field() {
        let verified = |byte| compare(&Faulty, &Source::in_memory("a", [("a", [byte])]).unwrap());
        verified(7).unwrap();
        let message = verified(6).unwrap_err().to_string();
        assert!(message.contains("object 0 'Roue', size: 6 -> 7"), "{message}");
    }
}
