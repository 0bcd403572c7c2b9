//! NeoN BDY.

mod bytes;
mod scenes;

use sceneferry::formats::ByteOrder;

/// A triangle with one material, put together by the specification's offsets. `sail.json` is the
/// same file.
fn sail(order: ByteOrder) -> Vec<u8> {
    let mut file = vec![0; 24 + 3 * 14 + 28 + 256];
    let (polygon, material) = (66, 94);
    let mut number = |at: usize, big: &[u8]| {
        file[at..at + big.len()].copy_from_slice(big);
        if order == ByteOrder::Little {
            file[at..at + big.len()].reverse();
        }
    };
    let header = [(12, 1), (14, 3), (16, 1), (18, 1)];
    let in_polygon = [(4, 7), (14, 1), (16, 2)].map(|(at, word)| (polygon + at, word));
    let in_material =
        [(22, 0x1f), (156, 9), (158, 2), (160, 0xfffe), (180, 1), (196, 5), (216, 0x801)];
    let in_material = in_material.map(|(at, word)| (material + at, word));
    for (at, word) in header.into_iter().chain(in_polygon).chain(in_material) {
        number(at, &u16::to_be_bytes(word));
    }
    for (at, value) in [(40, 2.0), (58, 3.0), (62, -0.5)] {
        number(at, &f32::to_be_bytes(value));
    }
    // Every float of the material, each with a value of its own.
    let floats = (28..128).step_by(4).chain([152, 188, 192]).chain((224..252).step_by(4));
    for (n, at) in (1_u8..).zip(floats) {
        number(material + at, &(f32::from(n) / 64.0).to_be_bytes());
    }
    let bytes: [(usize, &[u8]); 9] = [
        (0, b"RIP OBJ.:\0\x06"),
        (24, &[1]),
        (polygon, &[3, 7, 1, 0xaa]),
        (polygon + 8, &[1, 2, 3, 4]),
        (material, b"Toil\x82e\0junk"),
        (material + 128, b"T.MAP"),
        (material + 162, b"S.MAP"),
        (material + 198, b"P.TGA"),
        (material + 252, &[5, 1]),
    ];
    for (at, bytes) in bytes {
        file[at..at + bytes.len()].copy_from_slice(bytes);
    }
    file
}
