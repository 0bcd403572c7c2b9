//! Paths in advice that gets pasted into a shell. The command compiles this file too.
//!
//! The crates for this quote only for POSIX shells, or leave `&` and `%` bare for `cmd.exe`.

use std::path::{Path, is_separator};

/// `path` as one word that the host's shells take for just that. If there is none, it is `FILE`.
pub(crate) fn for_shell(path: &Path) -> String {
    let mut text = path.to_string_lossy().into_owned();
    if text.starts_with('-') {
        text.insert_str(0, "./");
    }
    let is_plain = |c: char| c.is_alphanumeric() || "._-+:".contains(c) || is_separator(c);
    if text.chars().all(is_plain) {
        text
    } else if !cfg!(windows) {
        format!("'{}'", text.replace('\'', r"'\''"))
    } else if text.chars().all(|c| is_plain(c) || " ,'()[]&#=@~".contains(c)) {
        // `cmd.exe` and PowerShell share these quotes, but no way to escape what is in them.
        format!("\"{text}\"")
    } else {
        "FILE".to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_one_word_and_runs_nothing() {
        let words = ["a/b.zip", "-x", "My Duck (1).zip", "$(date).zip", "it's"];
        let expected = if cfg!(windows) {
            ["a/b.zip", "./-x", "\"My Duck (1).zip\"", "FILE", "\"it's\""]
        } else {
            ["a/b.zip", "./-x", "'My Duck (1).zip'", "'$(date).zip'", r"'it'\''s'"]
        };
        assert_eq!(words.map(|word| for_shell(word.as_ref())), expected);
    }
}
