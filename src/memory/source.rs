//! Telling the sources of memory apart.

use std::io::Read;
use std::net::{Ipv4Addr, SocketAddr, TcpStream};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flate2::bufread::GzDecoder;

use super::channel::{self, Channel, Stream};
use super::patience::Patience;
use super::rpcemu::{self, POLL, Socket};
use super::space::AddressSpace;
use super::{cookies, hatari};
use crate::files::Image;
use crate::{Error, ErrorKind, Result, Warnings, limits};

/// What a source turned out to be.
#[derive(Clone, Debug)]
pub(super) enum Source {
    File(Stored),
    Folder(PathBuf),
    HatariFifo(PathBuf),
    RpcemuSocket(Endpoint),
}

#[derive(Clone, Debug)]
pub(super) enum Endpoint {
    Path(PathBuf),
    /// Always on loopback.
    Port(u16),
}

/// A file's content, unpacked.
#[derive(Clone, Debug)]
pub(super) struct Stored {
    pub(super) image: Arc<Image>,
    pub(super) was_gzip: bool,
}

/// What a stored file holds.
pub(super) enum Content {
    Atari(AddressSpace),
    RiscOs(AddressSpace),
    /// Bytes that say nothing of their machine or their address.
    Raw,
}

impl Source {
    pub(super) fn recognise(path: &Path) -> Result<Self> {
        if let Some(port) =
            path.to_str().and_then(|text| text.strip_prefix("tcp:")).filter(|_| !path.exists())
        {
            let port = port.parse().map_err(|_| {
                Error::invalid("expected tcp:PORT, a port on this machine's loopback")
            })?;
            return Ok(Self::RpcemuSocket(Endpoint::Port(port)));
        }
        Ok(match channel::channel_at(path) {
            Some(Channel::Fifo) => Self::HatariFifo(path.to_owned()),
            Some(Channel::Socket) => Self::RpcemuSocket(Endpoint::Path(path.to_owned())),
            None if path.is_dir() => Self::Folder(path.to_owned()),
            None => Self::File(Stored::new(Image::map(path)?)?),
        })
    }
}

impl Endpoint {
    pub(super) fn connect(&self, patience: &Patience) -> Result<Socket> {
        let stream = match self {
            Self::Path(path) => channel::connect(path, POLL),
            Self::Port(port) => TcpStream::connect_timeout(
                &SocketAddr::from((Ipv4Addr::LOCALHOST, *port)),
                patience.timeout,
            )
            .and_then(|stream| {
                stream.set_read_timeout(Some(POLL))?;
                stream.set_nodelay(true)?;
                Ok(Box::new(stream) as Box<dyn Stream>)
            }),
        };
        let refused = |cause| {
            Error::new(ErrorKind::Io, format!("nobody listens there: {cause}"))
                .hint("start rpcemu-extended; other builds of RPCEmu have no debug socket, and need `sceneferry guest`")
        };
        Ok(Socket::new(stream.map_err(refused)?, patience))
    }
}

impl Stored {
    pub(super) fn new(image: Image) -> Result<Self> {
        if !image.starts_with(b"\x1f\x8b\x08") {
            return Ok(Self { image: Arc::new(image), was_gzip: false });
        }
        let (mut bytes, limit) = (Vec::new(), limits::DECODED_BYTES);
        let advise = |error: Error| error.better_hint("unpack it with gunzip first");
        let unpacked = GzDecoder::new(&*image).take(limit.most + 1).read_to_end(&mut bytes);
        limit.check(bytes.len()).map_err(advise)?;
        unpacked.map_err(|cause| Error::invalid(format!("its gzip stream is damaged: {cause}")))?;
        Ok(Self { image: Arc::new(bytes.into()), was_gzip: true })
    }

    pub(super) fn is_raw(&self) -> bool {
        let signs = [rpcemu::is_snapshot, hatari::is_snapshot, cookies::is_saved_jar];
        !signs.iter().any(|is_it| is_it(&self.image))
    }

    pub(super) fn content(&self, warnings: &mut Warnings) -> Result<Content> {
        Ok(match &self.image {
            image if rpcemu::is_snapshot(image) => {
                Content::RiscOs(rpcemu::read_snapshot(image, warnings)?)
            }
            image if hatari::is_snapshot(image) => Content::Atari(hatari::read_snapshot(image)?),
            image if cookies::is_saved_jar(image) => {
                Content::Atari(cookies::read_saved_jar(image)?)
            }
            _ => Content::Raw,
        })
    }
}
