//! Floppy images inside gzip, which Hatari opens like any other.

use std::io::{self, Read, Write};

use flate2::read::MultiGzDecoder;
use flate2::{Compression, GzBuilder};

use super::kind::LARGEST_FLOPPY;
use crate::Fault;

/// The parts of a gzip header that are kept when the image in it changes.
#[derive(Debug, Default)]
pub(super) struct Gzip {
    file_name: Option<Vec<u8>>,
    comment: Option<Vec<u8>>,
}

impl Gzip {
    pub(super) fn unpack(packed: &[u8]) -> Result<(Self, Vec<u8>), Fault> {
        let mut decoder = MultiGzDecoder::new(packed);
        let mut gzip = Self::default();
        if let Some(header) = decoder.header() {
            gzip.file_name = header.filename().map(<[u8]>::to_vec);
            gzip.comment = header.comment().map(<[u8]>::to_vec);
        }
        let mut image = Vec::new();
        if let Err(cause) = decoder.by_ref().take(LARGEST_FLOPPY as u64 + 1).read_to_end(&mut image)
        {
            return Err(Fault::Damaged(format!("gzip cannot unpack it ({cause})")));
        }
        if image.len() > LARGEST_FLOPPY {
            let why = "it unpacks to more than 4 MiB, which no floppy holds";
            return Err(Fault::Unusable(why.to_owned()));
        }
        Ok((gzip, image))
    }

    pub(super) fn pack(&self, image: &[u8]) -> io::Result<Vec<u8>> {
        let mut builder = GzBuilder::new();
        if let Some(name) = &self.file_name {
            builder = builder.filename(name.clone());
        }
        if let Some(comment) = &self.comment {
            builder = builder.comment(comment.clone());
        }
        let mut encoder = builder.write(Vec::new(), Compression::default());
        encoder.write_all(image)?;
        encoder.finish()
    }
}
