//! All printing. Results go to standard output, everything else to standard error.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};
use std::ops::ControlFlow;
use std::process::{ExitCode, exit};

use anstyle::{AnsiColor, Style};
use sceneferry::{Error, ErrorKind, Warnings};
use serde::Serialize;
use serde_json::Value;

use crate::advice;
use crate::progress::Progress;

const ERROR: Style = AnsiColor::Red.on_default().bold();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();
const USAGE_STATUS: i32 = 2;

/// The two streams, and whether anything has gone wrong.
pub struct Console {
    pub wants_json: bool,
    pub progress: Progress,
    out: BufWriter<Stdout>,
    is_closed: bool,
    has_failed: bool,
}

impl Console {
    pub fn new(wants_json: bool) -> Self {
        let out = BufWriter::with_capacity(1 << 16, io::stdout());
        Self { wants_json, progress: Progress::start(), out, is_closed: false, has_failed: false }
    }

    /// Prints a line of the result.
    pub fn line(&mut self, line: impl Display) {
        self.verbatim(printable(&line.to_string()).as_bytes());
        self.verbatim(b"\n");
    }

    pub fn json(&mut self, value: &Value) {
        self.json_text(&format!("{value:#}\n"));
    }

    /// Prints one item of a long list, with no line end.
    pub fn json_item(&mut self, item: &impl Serialize) {
        // Only a map whose keys are not text could fail.
        self.json_text(&serde_json::to_string(item).unwrap_or_default());
    }

    /// Prints a piece of JSON. Its encoder leaves DEL and the C1 controls bare; terminals obey them.
    pub fn json_text(&mut self, text: &str) {
        let is_bare_control = |c: char| c > '~' && c.is_control();
        let escaped = escape(text, is_bare_control, |c| format!("\\u{:04x}", u32::from(c)));
        self.verbatim(escaped.as_bytes());
    }

    /// Prints bytes that hold nothing from a user's file.
    pub fn verbatim(&mut self, bytes: &[u8]) {
        self.write(|out| out.write_all(bytes));
    }

    pub fn flush(&mut self) {
        self.write(Write::flush);
    }

    /// Breaks once nobody is reading.
    pub fn flow(&self) -> ControlFlow<()> {
        if self.is_closed { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn write(&mut self, write: impl FnOnce(&mut BufWriter<Stdout>) -> io::Result<()>) {
        if self.is_closed {
            return;
        }
        if let Err(cause) = self.progress.aside(|| write(&mut self.out)) {
            self.is_closed = true;
            if cause.kind() != io::ErrorKind::BrokenPipe {
                self.error(&Error::new(ErrorKind::Io, format!("cannot print the result: {cause}")));
            }
        }
    }

    /// Says something that is no result, such as what to do next.
    pub fn note(&mut self, text: impl Display) {
        self.tell(Style::new(), "", &text);
    }

    pub fn warn(&mut self, text: impl Display) {
        self.tell(WARNING, "warning: ", &text);
    }

    pub fn warnings(&mut self, warnings: &Warnings) {
        for message in advice::of_warnings(warnings) {
            self.warn(message);
        }
    }

    /// Reports a failure, which sets the exit status.
    pub fn error(&mut self, error: &Error) {
        self.fail();
        self.tell(ERROR, "error: ", &advice::of_error(error));
    }

    pub fn fail(&mut self) {
        self.has_failed = true;
    }

    fn tell(&mut self, style: Style, label: &str, text: &dyn Display) {
        self.flush();
        let line = format!("{style}{label}{style:#}{}\n", printable(&format!("{text}")));
        let _ = self.progress.aside(|| anstream::stderr().write_all(line.as_bytes()));
    }

    pub fn finish(mut self) -> ExitCode {
        self.progress.stop();
        self.flush();
        ExitCode::from(u8::from(self.has_failed))
    }
}

/// `text` with its control characters spelled out, so that no name can drive the terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    // These make the text after them run from right to left.
    let sets_direction = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let spell = |c: char| {
        if c.is_control() {
            format!("\\x{:02x}", u32::from(c))
        } else {
            c.escape_unicode().to_string()
        }
    };
    escape(text, |c| c.is_control() || sets_direction(c), spell)
}

fn escape(
    text: &str,
    is_unsafe: impl Fn(char) -> bool,
    spell: impl Fn(char) -> String,
) -> Cow<'_, str> {
    // Nearly all text is plain ASCII, and a test without a branch takes many bytes at a time.
    let is_plain = text.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b'~'));
    if is_plain || !text.contains(&is_unsafe) {
        return text.into();
    }
    let mut escaped = String::new();
    for c in text.chars() {
        if is_unsafe(c) {
            escaped += &spell(c);
        } else {
            escaped.push(c);
        }
    }
    escaped.into()
}

/// Ends with help or a usage error. An error quotes arguments, which may hold control bytes.
pub fn exit_on_usage(error: &clap::Error) -> ! {
    if !std::env::args_os().any(|arg| arg.to_string_lossy().contains(char::is_control)) {
        error.exit();
    }
    for line in error.render().to_string().lines() {
        let _ = writeln!(io::stderr(), "{}", printable(line));
    }
    exit(error.exit_code())
}

/// Ends with a usage error that the parser could not see.
pub fn exit_with_usage(message: &str) -> ! {
    let _ = writeln!(anstream::stderr(), "{ERROR}error: {ERROR:#}{}", printable(message));
    exit(USAGE_STATUS)
}
