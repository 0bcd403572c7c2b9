//! Telling the sources of memory apart.

use std::io;
use std::net::{Ipv4Addr, SocketAddr, TcpStream};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use hostfs::Volume;

use super::channel::{self, Channel, Patience, Stream};
use super::desktop::Desktop;
use super::rpcemu::{self, POLL, Socket};
use super::space::{AddressSpace, Bytes};
use super::tos::{self, Marks};
use super::{cookies, hatari};
use crate::files::{Source, gzip};
use crate::{Error, ErrorKind, Result, Task, Warnings};

/// Where memory comes from.
#[derive(Clone, Debug)]
pub(super) enum Medium {
    File(Stored),
    Folder(Source),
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
    pub(super) image: Arc<Bytes<'static>>,
    pub(super) was_gzip: bool,
}

/// What a stored file holds.
pub(super) enum Content {
    Atari(AddressSpace<'static>),
    RiscOs(Desktop),
    /// Bytes that say nothing of their machine or their address.
    Raw,
}

impl Medium {
    pub(super) fn recognise(path: &Path) -> Result<Self> {
        if let Some(port) = path.to_str().and_then(|text| text.strip_prefix("tcp:"))
            && !path.exists()
        {
            let Ok(port) = port.parse() else {
                return Err(Error::invalid("expected tcp:PORT, a port on this machine's loopback"));
            };
            return Ok(Self::RpcemuSocket(Endpoint::Port(port)));
        }
        match channel::channel_at(path) {
            Some(Channel::Fifo) => return Ok(Self::HatariFifo(path.to_owned())),
            Some(Channel::Socket) => {
                return Ok(Self::RpcemuSocket(Endpoint::Path(path.to_owned())));
            }
            None => {}
        }
        Self::stored(path, Source::open(path)?)
    }

    /// The file or folder `source`, which the user calls `path`.
    pub(super) fn stored(path: &Path, source: Source) -> Result<Self> {
        if source.is_folder() {
            return Ok(Self::Folder(source));
        }
        Ok(Self::File(Stored::open(path, Bytes::File(source))?))
    }
}

impl Endpoint {
    pub(super) fn connect(&self, patience: &Patience) -> Result<Socket> {
        let stream = match self {
            Self::Path(path) => channel::connect(path, POLL),
            Self::Port(port) => connect_on_loopback(*port, patience.timeout),
        };
        let refused = |cause| {
            let advice = "start rpcemu-extended, since other builds of RPCEmu have no debug socket";
            Error::new(ErrorKind::Io, format!("nobody listens there: {cause}"))
                .caused_by(cause)
                .hints([advice.into(), Task::InstallHelpers.into()])
        };
        Ok(Socket::new(stream.map_err(refused)?, patience))
    }
}

fn connect_on_loopback(port: u16, timeout: Duration) -> io::Result<Box<dyn Stream>> {
    let stream =
        TcpStream::connect_timeout(&SocketAddr::from((Ipv4Addr::LOCALHOST, port)), timeout)?;
    stream.set_read_timeout(Some(POLL))?;
    stream.set_nodelay(true)?;
    Ok(Box::new(stream))
}

impl Stored {
    /// The file at `path`, unless it is a floppy image or an archive.
    pub(super) fn open(path: &Path, file: Bytes<'static>) -> Result<Self> {
        let stored = Self::new(file)?;
        // A dump of an ST's RAM may well be called `.st`, so a name counts only without TOS's marks.
        let is_named_so = Volume::recognises_name(path)
            && tos::origins(&stored.image, Marks::OfEveryTos).next().is_none();
        if stored.is_raw() && (is_named_so || Volume::recognises_content(&stored.image)) {
            let error =
                Error::unsupported("this is a floppy image or an archive, not a machine's memory");
            let inside = format!("name a dump that is inside as {}/NAME", path.display());
            return Err(error.hints([Task::List(Some(path.to_owned())).into(), inside.into()]));
        }
        Ok(stored)
    }

    pub(super) fn new(file: Bytes<'static>) -> Result<Self> {
        let was_gzip = gzip::is_packed(&file);
        let bytes = if was_gzip { Bytes::Owned(gunzip(&file)?) } else { file };
        Ok(Self { image: Arc::new(bytes), was_gzip })
    }

    pub(super) fn is_raw(&self) -> bool {
        let image = &self.image;
        !(rpcemu::is_snapshot(image) || hatari::is_snapshot(image) || cookies::is_saved_jar(image))
    }

    pub(super) fn content(&self, warnings: &mut Warnings) -> Result<Content> {
        let image = &self.image;
        if rpcemu::is_snapshot(image) {
            Ok(Content::RiscOs(rpcemu::read_snapshot(image, warnings)?))
        } else if hatari::is_snapshot(image) {
            Ok(Content::Atari(hatari::read_snapshot(image)?))
        } else if cookies::is_saved_jar(image) {
            Ok(Content::Atari(cookies::read_saved_jar(image)?))
        } else {
            Ok(Content::Raw)
        }
    }
}

fn gunzip(packed: &[u8]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    gzip::unpack(packed, &mut bytes)?;
    Ok(bytes)
}
