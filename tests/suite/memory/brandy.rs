//! Running our BASIC programs in Matrix Brandy, as if under RISC OS.
//!
//! Only single calls are replaced, by `tests/guest/risc_os.bas`: those that Brandy lacks, the
//! keyboard, the clock and moving `HIMEM`. All the rest of the programs runs as it is installed.

use std::fmt::Write;
use std::time::UNIX_EPOCH;

use crate::support::Scratch;

pub const ROOT: &str = "HostFS::HostFS.$";

/// How the calls start that Brandy does not have, or answers wrongly.
const LACKING: [&str; 20] = [
    "\"OS_ChangeEnvironment\"",
    "\"OS_GetEnv\"",
    "\"OS_File\",1,",
    "\"OS_File\",8,",
    "\"OS_File\",17,",
    "\"OS_GBPB\"",
    "\"OS_Module\"",
    "\"OS_ReadDynamicArea\"",
    "\"OS_ReadVduVariables\"",
    "\"XOS_ChangeDynamicArea\"",
    "\"XOS_DynamicArea\"",
    "\"XOS_ValidateAddress\"",
    "\"XWimp_TransferBlock\"",
    "&66,",
    "&20065,",
    "&20066,",
    "&600EC,",
    "&600EF,",
    "&600F2,",
    "&62681,",
];

/// Where a program is started from.
#[derive(Clone, Copy, Debug)]
pub enum Start {
    Desktop,
    /// The `*` prompt that F12 opens in the desktop.
    F12,
    /// The `*` prompt, with no desktop.
    Prompt,
}

/// A RISC OS machine whose disc is the folder `hostfs`.
pub struct RiscOs<'a> {
    scratch: &'a Scratch,
    /// Such as 310 for RISC OS 3.1.
    version: u32,
    pub start: Start,
    /// What follows the program's name in the command that starts it.
    pub arguments: &'static str,
    /// A line of `DATA` for each task and dynamic area.
    memories: Vec<String>,
}

impl<'a> RiscOs<'a> {
    pub fn new(scratch: &'a Scratch, version: u32) -> Self {
        scratch.run("guest --rpcemu hostfs").ok();
        Self { scratch, version, start: Start::Desktop, arguments: "", memories: Vec::new() }
    }

    /// Adds a `"task"` or an `"area"`, in the order of their numbers.
    pub fn add_memory(&mut self, kind: &str, number: u32, address: u32, bytes: &[u8]) {
        self.scratch.write(format!("{kind}{number}"), bytes);
        self.memories.push(format!("DATA {kind},{number},&{address:X},{}\n", bytes.len()));
    }

    /// Double-clicks one of our programs, presses `keys`, and returns what it printed.
    pub fn run(&self, name: &str, keys: &str) -> String {
        self.run_text(&self.source(name), name, keys)
    }

    /// An installed program without its line numbers. BASIC prints "Program renumbered" if a line
    /// has none, and keeps only the last line of each number.
    pub fn source(&self, name: &str) -> String {
        let (mut source, mut last) = (String::new(), 0);
        for line in self.scratch.text(format!("hostfs/SceneFerry/{name},ffb")).lines() {
            let (number, statements) = line.split_once(' ').unwrap();
            let number: u16 = number.parse().unwrap();
            assert!(last < number && number < 0xff00, "{line}");
            last = number;
            writeln!(source, "{statements}").unwrap();
        }
        source
    }

    pub fn run_text(&self, program: &str, name: &str, keys: &str) -> String {
        let mut text = "PROCstart_machine\n".to_owned();
        for line in program.lines() {
            assert!(line.len() < 250, "too long for RISC OS: {line}");
            writeln!(text, "{}", with_stand_ins(line)).unwrap();
        }
        text += include_str!("../../guest/risc_os.bas");
        let command = format!("BASIC -quit \"\"{ROOT}.SceneFerry.{name}\"\"{}", self.arguments);
        let objects = self.flatten("hostfs", ROOT);
        writeln!(text, "DATA {:?}", self.start).unwrap();
        writeln!(text, "DATA {},\"{command}\",\"{keys}\",{}", self.version, objects.len()).unwrap();
        writeln!(text, "{}DATA {}", objects.concat(), self.memories.len()).unwrap();
        self.scratch.write("program.bas", text + &self.memories.concat());
        self.scratch.run_in_brandy("program.bas").ok();
        let log = self.scratch.text("log");
        assert!(!log.contains("failed"), "{log}");
        self.copy_back(&log);
        log
    }

    /// Copies each file below `folder` to its full RISC OS name, and describes it in `DATA`.
    pub fn flatten(&self, folder: &str, guest_folder: &str) -> Vec<String> {
        let mut lines = Vec::new();
        for leaf in self.scratch.list(folder) {
            let path = format!("{folder}/{leaf}");
            let (name, suffix) = leaf.split_once(',').unwrap_or((&leaf, "fff"));
            let name = format!("{guest_folder}.{}", name.replace('.', "/"));
            let metadata = self.scratch.path(&path).metadata().unwrap();
            if metadata.is_dir() {
                lines.push(format!("DATA \"{name}\",2,0,0,0\n"));
                lines.extend(self.flatten(&path, &name));
                continue;
            }
            let since_1970 = metadata.modified().unwrap().duration_since(UNIX_EPOCH).unwrap();
            let stamp = (since_1970.as_millis() / 10) + 2_208_988_800 * 100;
            let addresses = match suffix.split_once('-') {
                Some((load, exec)) => format!("&{load},&{exec}"),
                None => format!("&FFF{suffix}{:02X},&{:X}", stamp >> 32, stamp as u32),
            };
            let (addresses, size) = (addresses.to_uppercase(), metadata.len());
            lines.push(format!("DATA \"{name}\",1,{addresses},{size}\n"));
            self.scratch.write(name, self.scratch.read(path));
        }
        lines
    }

    /// Puts what the program made in its new folder into `hostfs`, named as HostFS would.
    fn copy_back(&self, log: &str) {
        let Some(folder) = log.lines().find_map(|line| line.strip_prefix("folder ")) else {
            return;
        };
        for name in self.scratch.list("").iter().filter(|name| name.starts_with(folder)) {
            let mut path = name.replace(ROOT, "hostfs").replace('.', "/");
            let prefix = format!("address {name} ");
            if let Some(address) = log.lines().find_map(|line| line.strip_prefix(&prefix)) {
                write!(path, ",{0}-{0}", address.to_lowercase()).unwrap();
            }
            self.scratch.write(path, self.scratch.read(name));
        }
    }
}

fn with_stand_ins(line: &str) -> String {
    if line.trim_start().starts_with("REM") {
        return line.to_owned();
    }
    let mut statements = Vec::new();
    for statement in split_outside_quotes(line, ':') {
        if let Some((before, call)) = statement.split_once("SYS ")
            && LACKING.iter().any(|start| call.starts_with(start))
        {
            statements.push(format!("{before}{}", stand_in_for(call)));
        } else if let Some((before, items)) = statement.split_once("PRINT ") {
            let text = split_outside_quotes(items.trim_end_matches(';'), ';').join("+");
            statements.push(format!("{before}PROCsay({text}):PRINT {items}"));
        } else if let Some((before, address)) = statement.split_once("HIMEM=") {
            let before = before.replace("HIMEM-END", "free_memory%");
            statements.push(format!("{before}given_up%=HIMEM-({address})"));
        } else {
            let statement = statement.replace("INKEY(", "FNscripted_key(");
            let statement = statement.replace("ADVAL(-1)", "FNkeys_waiting");
            statements.push(statement.replace("TIME", "FNtime"));
        }
    }
    statements.join(":")
}

/// `"OS_File",17,name$ TO kind%;flags%` as statements that pass registers to `PROCswi` and back.
fn stand_in_for(call: &str) -> String {
    let (inputs, outputs) = call.split_once(" TO ").unwrap_or((call, ""));
    let (outputs, flags) = outputs.split_once(';').unwrap_or((outputs, ""));
    let inputs = split_outside_quotes(inputs, ',');
    let register = |number: usize, value: &str| {
        format!("r{}({number})", if value.contains('$') { '$' } else { '%' })
    };
    let mut statements = vec!["r%()=0".to_owned()];
    for (number, value) in inputs[1..].iter().enumerate() {
        if !value.is_empty() {
            statements.push(format!("{}={value}", register(number, value)));
        }
    }
    statements.push(format!("PROCswi(\"{}\")", inputs[0].trim_matches('"')));
    for (number, variable) in outputs.split(',').enumerate() {
        if !variable.is_empty() {
            statements.push(format!("{variable}={}", register(number, variable)));
        }
    }
    if !flags.is_empty() {
        statements.push(format!("{flags}=r_flags%"));
    }
    statements.join(":")
}

fn split_outside_quotes(text: &str, separator: char) -> Vec<&str> {
    let mut is_quoted = false;
    let is_separator = |c: char| {
        is_quoted ^= c == '"';
        c == separator && !is_quoted
    };
    text.split(is_separator).collect()
}
