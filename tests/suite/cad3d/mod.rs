//! CAD-3D.

mod bytes;
mod real_files;
mod scenes;

use sceneferry::{Format, Input, Options, Warnings};

/// One lit triangle, put together by the format's offsets. `flag.json` is the same file.
fn flag() -> Vec<u8> {
    let mut file = vec![0; 256];
    let lights = [(4, 1), (10, 7), (12, 3), (16, 2), (18, 40), (24, -20), (30, 10)];
    let palette = [(38, 0x300), (40, 0x0751), (70, 1), (72, 1), (100, 2), (102, 15), (104, 1)];
    for (at, word) in [(0, 0x3d02), (2, 1)].into_iter().chain(lights).chain(palette) {
        file[at..at + 2].copy_from_slice(&i16::to_be_bytes(word));
    }
    file.extend(b"Flag\0old!");
    let words = [3, 0, 0, 0, 150, 0, 0, 0, 25, 300, 1, 0, 1, 2, 0x0602];
    file.extend(words.into_iter().flat_map(i16::to_be_bytes));
    file
}

fn convert(bytes: &[u8], to: Format) -> Vec<u8> {
    let input = Input::from_memory("a", [("a", bytes)], None).unwrap();
    let output = input.convert(to, "b", &Options::default(), &mut Warnings::new()).unwrap();
    output.files().next().unwrap().1.to_vec()
}
