//! What the viewer and Hatari have written in their logs.

/// A line of the viewer's log that the host acts on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Report {
    /// A scene's first picture is on the screen.
    Shown,
    /// This message is on the screen in place of a scene.
    Failed(String),
    Crashed,
    Quit,
}

impl Report {
    fn parse(line: &str) -> Option<Self> {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        match word {
            "shown" => Some(Self::Shown),
            "failed" => Some(Self::Failed(rest.to_owned())),
            "crashed" => Some(Self::Crashed),
            "quit" => Some(Self::Quit),
            _ => None,
        }
    }
}

/// The viewer's log, read as it grows.
#[derive(Debug, Default)]
pub(super) struct ViewerLog {
    bytes_read: usize,
}

impl ViewerLog {
    /// The first report in `bytes`, which are the whole log, that has not been given yet.
    pub(super) fn next_report(&mut self, bytes: &[u8]) -> Option<Report> {
        for line in bytes.get(self.bytes_read..)?.split_inclusive(|&byte| byte == b'\n') {
            // The viewer writes a line in pieces.
            let text = line.strip_suffix(b"\r\n")?;
            self.bytes_read += line.len();
            if let Some(report) = Report::parse(&String::from_utf8_lossy(text)) {
                return Some(report);
            }
        }
        None
    }
}

/// Whether Hatari's `output` says that it has given up. It then waits in a dialogue.
pub(super) fn has_given_up(output: &str) -> bool {
    output.lines().any(|line| line.starts_with("FATAL"))
}

/// The sentence of Hatari's `output` that is likeliest to say what went wrong.
pub(super) fn complaint(output: &str) -> Option<String> {
    let mut lines = output.lines().map(str::trim);
    let first = lines.find(|line| is_complaint(line))?;
    match lines.next() {
        Some(reason) if first.ends_with(':') => Some(format!("{first} {reason}")),
        _ => Some(first.to_owned()),
    }
}

fn is_complaint(line: &str) -> bool {
    let line = line.to_lowercase();
    // TOS provokes bus errors to find out what hardware there is, and Hatari warns of each.
    if line.starts_with("warn") {
        return false;
    }
    ["error", "fatal", "could not", "can not"].iter().any(|word| line.contains(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_counts_once_and_only_when_it_is_whole() {
        let whole = b"shown A.EBS\r\nstopped\r\nfailed It is cut.\r\n";
        let part = &whole[..whole.len() - 7];
        let mut log = ViewerLog::default();
        assert_eq!([log.next_report(part), log.next_report(part)], [Some(Report::Shown), None]);
        assert_eq!(log.next_report(whole), Some(Report::Failed("It is cut.".into())));
    }
}
