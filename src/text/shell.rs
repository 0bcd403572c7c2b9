//! Paths in advice that gets pasted into a shell.

use std::path::Path;

/// `path` as one word that every shell takes for just that. If there is none, it is `FILE`.
pub(crate) fn for_shell(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain =
        |c: char| c.is_alphanumeric() || "._-/:".contains(c) || std::path::is_separator(c);
    let is_safe_in_quotes = |c: char| is_plain(c) || " ,'()[]&+#=@~".contains(c);
    if text.starts_with('-') || !text.chars().all(is_safe_in_quotes) {
        "FILE".to_owned()
    } else if text.chars().all(is_plain) {
        text.into_owned()
    } else {
        format!("\"{text}\"")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_one_word_and_runs_nothing() {
        let words = ["a/b.zip", "My Duck (1).zip", "$(date).zip", "a\"b", "-x"];
        let expected = ["a/b.zip", "\"My Duck (1).zip\"", "FILE", "FILE", "FILE"];
        assert_eq!(words.map(|word| for_shell(word.as_ref())), expected);
    }
}
