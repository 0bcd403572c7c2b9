//! A running Hatari, frozen through its `--cmd-fifo`.
//!
//! Hatari never answers, and stops reading once it is paused. So it is told to run a debugger
//! script that is a pipe: it stands still while we feed it, answers by renaming files, and runs on
//! when the pipe closes, however this process ends.

use std::fs::File;
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use crate::files::Scratch;
use crate::memory::channel::{Patience, make_pipe, open_fifo};
use crate::memory::cookies::AtariRam;
use crate::memory::tos;
use crate::{Error, ErrorKind, Result};

const SCRIPT: &str = "script";

/// A Hatari that stands still until this is dropped.
pub(crate) struct Frozen {
    // The pipe loses its name before it is closed, so that Hatari cannot open it too late and
    // wait for a writer for ever.
    folder: Scratch,
    script: File,
    patience: Patience,
    /// ST-RAM and TT-RAM.
    ram: [Range<u32>; 2],
}

fn failed(cause: io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot talk to Hatari: {cause}")).caused_by(cause)
}

impl Frozen {
    pub(crate) fn new(fifo: &Path, patience: &Patience) -> Result<Self> {
        let folder = plain_folder()?;
        let script = make_pipe(&folder.path(SCRIPT)).map_err(failed)?;
        let mut hatari =
            Self { folder, script, patience: patience.clone(), ram: [0..tos::MOST_ST_RAM, 0..0] };
        let at = hatari.folder.root().display().to_string();
        // Reading memory during start-up crashes Hatari. Renaming is safe, and shows that it is over.
        hatari.folder.write("question", "")?;
        hatari.send(fifo, &format!("rename {at}/question {at}/answer"))?;
        hatari.answer()?;
        hatari.send(fifo, &format!("parse {at}/{SCRIPT}"))?;
        let low_ram = hatari.read(0, tos::VARIABLES_END)?.unwrap_or_default();
        hatari.ram =
            [0..tos::st_ram_end(&low_ram).unwrap_or(tos::MOST_ST_RAM), tos::tt_ram(&low_ram)];
        Ok(hatari)
    }

    /// The FIFO is opened for each message, since an idle writer makes Hatari complain.
    fn send(&self, fifo: &Path, command: &str) -> Result<()> {
        let brief = Patience { timeout: self.patience.timeout / 5, ..self.patience.clone() };
        let Some(mut fifo) = brief.wait_for(|| open_fifo(fifo).map_err(failed))? else {
            let advice = "if a Hatari that was killed left it, delete it and start Hatari again \
                          with its --cmd-fifo";
            return Err(Error::new(ErrorKind::Io, "nobody listens on this FIFO").hint(advice));
        };
        fifo.write_all(format!("hatari-debug {command}\n").as_bytes()).map_err(failed)
    }

    fn answer(&self) -> Result<Vec<u8>> {
        let bytes = self.patience.wait_for(|| self.folder.take("answer"))?;
        let advice =
            "it reads its FIFO only while it runs: end any pause, dialogue or debugger prompt";
        bytes.ok_or_else(|| self.patience.timed_out("Hatari").hint(advice))
    }

    /// Hatari reads zeros beyond its RAM, and would let us write to its ROM.
    fn holds(&self, address: u32, length: usize) -> bool {
        self.ram.iter().any(|ram| ram.contains(&address) && length <= (ram.end - address) as usize)
    }

    /// Writes `bytes`, which must lie in RAM. The next read shows whether they arrived.
    pub(crate) fn write(&mut self, address: u32, bytes: &[u8]) -> Result<()> {
        let values: String = bytes.iter().map(|byte| format!(" ${byte:x}")).collect();
        writeln!(self.script, "w b ${address:x}{values}").map_err(failed)
    }
}

impl AtariRam for Frozen {
    fn read(&self, address: u32, length: usize) -> Result<Option<Vec<u8>>> {
        if !self.holds(address, length) {
            return Ok(None);
        }
        let at = self.folder.root().display();
        // Numbers carry a `$` because the user can change the debugger's default base.
        let lines =
            format!("savebin {at}/part ${address:x} ${length:x}\nrename {at}/part {at}/answer\n");
        (&self.script).write_all(lines.as_bytes()).map_err(failed)?;
        let bytes = self.answer()?;
        if bytes.len() != length {
            return Err(Error::new(
                ErrorKind::Io,
                format!("Hatari saved {} bytes instead of {length}", bytes.len()),
            ));
        }
        Ok(Some(bytes))
    }
}

/// A temporary folder whose path is one short word: Hatari's commands have no quoting, and a long
/// line is cut and run all the same.
fn plain_folder() -> Result<Scratch> {
    let usual = std::path::absolute(std::env::temp_dir()).map_err(failed)?;
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"/._-".contains(byte);
    let bytes = usual.as_os_str().as_encoded_bytes();
    let parent =
        if bytes.len() <= 80 && bytes.iter().all(is_plain) { &usual } else { Path::new("/tmp") };
    Scratch::under(parent)
}
