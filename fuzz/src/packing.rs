//! A scene's files as one input: each after a marker and a line with its name.

use sceneferry::Format;

const MARKER: &[u8] = b"\n@@file ";

/// The name of the main file or folder.
pub fn main_name(format: Format) -> String {
    format.extension().map_or("a".to_owned(), |extension| format!("a.{extension}"))
}

/// Whatever comes before the first marker is the main file.
pub fn unpack(format: Format, mut data: &[u8]) -> (String, Vec<(String, Vec<u8>)>) {
    let (mut name, mut files) = (main_name(format), Vec::new());
    while let Some(at) = data.windows(MARKER.len()).position(|window| window == MARKER) {
        files.push((name, data[..at].to_vec()));
        let mut halves = data[at + MARKER.len()..].splitn(2, |&byte| byte == b'\n');
        name = String::from_utf8_lossy(halves.next().unwrap_or_default()).into_owned();
        data = halves.next().unwrap_or_default();
    }
    files.push((name, data.to_vec()));
    (main_name(format), files)
}
