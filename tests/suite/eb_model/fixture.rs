//! Files put together from the specification's offsets, with no help from the crate.

use crate::support::Scratch;

pub const TEXTS: [&[u8]; 7] =
    [b"Sc\x8ane", b"12 cubes", b"", b"7", b"", b"C:\\TEXTURES.INC", b"C:\\COLORS.INC"];

pub fn floats(numbers: &[f32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_be_bytes()).collect()
}

pub fn words(numbers: &[i16]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_be_bytes()).collect()
}

/// Some bytes, filled in by offset.
#[derive(Clone)]
pub struct Block(pub Vec<u8>);

impl Block {
    pub fn at(mut self, offset: usize, bytes: impl AsRef<[u8]>) -> Self {
        self.0[offset..][..bytes.as_ref().len()].copy_from_slice(bytes.as_ref());
        self
    }

    pub fn placed(self, position: [f32; 3], size: [f32; 3]) -> Self {
        self.at(2, floats(&position)).at(14, floats(&size))
    }

    /// A plain, pure colour: 0 is red, 85 green and 170 blue.
    pub fn of_hue(self, hue: u8) -> Self {
        self.at(120, [8]).at(170, [hue, 128, 255])
    }
}

/// A visible object of size 1 that casts a shadow.
pub fn object(number: i16, name: &str) -> Block {
    let object = Block(vec![0; 380]).at(0, words(&[number])).placed([0.0; 3], [1.0; 3]);
    object.at(44, name).at(76, [0b11])
}

/// Each length is `excess` more than its text.
pub fn header_with(after_magic: &str, excess: usize, after_text: &str) -> Vec<u8> {
    let line = |text: &[u8]| {
        [format!("{}\r\n", text.len() + excess).as_bytes(), text, after_text.as_bytes()].concat()
    };
    [b"EBPo", after_magic.as_bytes(), &TEXTS.map(line).concat()].concat()
}

pub fn header() -> Vec<u8> {
    header_with("", 0, "")
}

/// The camera stands at (3, 4, -20) and looks at (0, 1, 0) through 50 mm.
pub const CAMERA: [f32; 7] = [3.0, 4.0, -20.0, 0.0, 1.0, 0.0, 0.0];

/// A white light, a green spotlight, eight lights that are off, and a blue background.
pub fn trailer_with(
    camera: &[u8],
    after_texture: usize,
    after_light: usize,
    end: usize,
) -> Vec<u8> {
    let light = |index: usize| {
        let light = Block(vec![0; 44 + after_light]).at(4, words(&[10, 30, -40, 0, 0, 0, -1]));
        let light = light.at(18, words(&[20, 30, 5])).at(24, format!("Lampe {index}"));
        light.at(0, [[0x10, 0x32].get(index).copied().unwrap_or(0)]).0
    };
    let lights = (0..10).flat_map(light).collect();
    let air = Block(vec![0; 16]).at(0, [2]).at(12, [170, 32, 255]).0;
    [camera.into(), words(&[400]), vec![0; 294 + after_texture], lights, air, vec![0; end]].concat()
}

pub fn trailer() -> Block {
    Block(trailer_with(&floats(&CAMERA), 0, 0, 28))
}

pub fn ebs_with(objects: &[Block], trailer: &Block) -> Vec<u8> {
    [header(), objects.iter().flat_map(|object| object.0.clone()).collect(), trailer.0.clone()]
        .concat()
}

fn mesh_body(points: &[u8], faces: &[[i16; 5]]) -> Vec<u8> {
    let less_one = |count: usize| words(&[count as i16 - 1]);
    let count = less_one(points.len() / 12);
    [count, points.into(), less_one(faces.len()), words(faces.as_flattened())].concat()
}

/// A tetrahedron with its right angle at the origin, and edges of 1, 2 and 3 along the axes.
fn corner() -> Vec<u8> {
    let points = floats(&[0., 0., 0., 1., 0., 0., 0., 2., 0., 0., 0., 3.]);
    mesh_body(&points, &[[2, 0, 2, 1, 0], [2, 0, 1, 3, 0], [2, 0, 3, 2, 0], [2, 1, 2, 3, 0]])
}

pub fn mesh_record() -> Vec<u8> {
    [b"92\r\n".into(), corner()].concat()
}

/// A flat square of side 3 in X and Y, with a flatness of 4 and 2 steps.
pub fn patch_record() -> Vec<u8> {
    let grid = |side: i16, step: f32| {
        (0..side * side).flat_map(move |n| [n % side, n / side, 0].map(|at| f32::from(at) * step))
    };
    let points = floats(&grid(9, 0.375).chain(grid(4, 1.0)).collect::<Vec<_>>());
    let quad = |first: i16| [3, first, first + 1, first + 10, first + 9];
    let faces: Vec<_> = (0..64).map(|n| quad(n / 8 * 9 + n % 8)).collect();
    let slots = [points, words(&[1, 4, 2, 0, 0, 0])].concat();
    [b"1820\r\n".into(), mesh_body(&slots, &faces)].concat()
}

/// The unit sphere.
pub fn quadric_record() -> Vec<u8> {
    [b"-3\r\n".into(), corner(), floats(&[1., 1., 1., 0., 0., 0., 0., 0., 0., -1.])].concat()
}

/// A rounded cube: the sum of the fourth powers is 1.
pub fn quartic_record() -> Vec<u8> {
    let mut terms = [0.0; 35];
    [terms[0], terms[20], terms[30], terms[34]] = [1.0, 1.0, 1.0, -1.0];
    [b"-2\r\n".into(), corner(), floats(&terms)].concat()
}

pub fn csg_record(members: &[i16], object: i16) -> Vec<u8> {
    let count = words(&[0, members.len() as i16]);
    [b"-1\r\n".into(), count.clone(), words(members), words(&[object]), count, corner()].concat()
}

pub fn ebo(records: &[Vec<u8>]) -> Vec<u8> {
    [format!("{}\r\n", 15 + records.len()).into(), records.concat()].concat()
}

/// Writes `S.EBS` and `S.EBO`.
pub fn scene_of(objects: &[Block], records: &[Vec<u8>]) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("S.EBS", ebs_with(objects, &trailer()));
    scratch.write("S.EBO", ebo(records));
    scratch
}

/// One object of each kind of record, side by side. The CSG holds the first and a sixth.
pub fn every_kind() -> Scratch {
    let at = |x: f32, object: Block| object.placed([x, 0.0, 0.0], [1.0; 3]);
    let objects = [
        at(-7.0, object(15, "Coin").of_hue(0)),
        at(-5.0, object(16, "Voile").at(76, [0x13]).of_hue(42)),
        at(0.0, object(17, "Bille").at(77, [1]).of_hue(85)),
        at(3.0, object(18, "Galet").at(77, [2]).of_hue(170)),
        at(0.0, object(19, "Groupe").at(40, words(&[2]))),
        at(6.0, object(17, "Membre").at(76, [1])),
    ];
    let csg = csg_record(&[0, 5], 4);
    scene_of(&objects, &[mesh_record(), patch_record(), quadric_record(), quartic_record(), csg])
}

/// Expects `S.EBS` and its EBO to verify, and to come back from JSON unchanged.
#[track_caller]
pub fn assert_lossless(scratch: &Scratch) {
    scratch.run("verify S.EBS").ok().says("byte for byte");
    scratch.run("convert S.EBS s.json --force").ok();
    scratch.run("convert s.json T.EBS --force").ok();
    assert!(scratch.read("T.EBS") == scratch.read("S.EBS"));
    assert!(scratch.read("T.EBO") == scratch.read("S.EBO"));
}

/// Red and green above, blue and yellow below.
pub fn quarters() -> image::RgbImage {
    const COLOURS: [[u8; 3]; 4] = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 0]];
    image::RgbImage::from_fn(16, 16, |x, y| COLOURS[(x / 8 + y / 8 * 2) as usize].into())
}

/// A GIF of these `rows` of palette numbers, as they are stored. Higher numbers are darker reds.
pub fn gif(rows: &[[u8; 2]], is_interlaced: bool) -> Vec<u8> {
    let size = [2, 0, rows.len() as u8, 0];
    let palette: Vec<u8> = (0..128).flat_map(|number| [255 - number, 0, 0]).collect();
    let flags = if is_interlaced { 0x40 } else { 0 };
    // With 128 colours each code is a byte: clear, the pixels, and the end.
    let codes = [&[0x80], rows.as_flattened(), &[0x81]].concat();
    let comment = b"\x21\xfe\x02hi\0";
    let image = [&b"\x2c\0\0\0\0"[..], &size, &[flags, 7, codes.len() as u8], &codes, b"\0;"];
    [&b"GIF89a"[..], &size, &[0x86, 0, 0], &palette, comment, &image.concat()].concat()
}
