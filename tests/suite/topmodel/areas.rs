//! Areas made of plain words.

use crate::support::Scratch;

pub const HOLE: u32 = 1 << 29;
pub const END: u32 = 1 << 30;
pub const EDITABLE: u32 = 4;
pub const IN_NET: u32 = 2;
pub const BASE: u32 = 0x9_0040;

#[derive(Clone, Debug)]
pub struct Areas {
    pub base: u32,
    /// Without the terminator, as is `primi`.
    pub points: Vec<u32>,
    pub primi: Vec<u32>,
}

pub fn fixed(value: f64) -> u32 {
    (value * 131_072.0) as i32 as u32
}

pub fn bytes(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

pub fn words(bytes: &[u8]) -> Vec<u32> {
    bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect()
}

impl Areas {
    /// The reserved points are full of markers, which mean nothing there.
    pub fn new(base: u32) -> Self {
        let points = (0..58 * 8).map(|n| [END, HOLE, 0x3c][n % 3]).collect();
        Self { base, points, primi: Vec::new() }
    }

    /// Adds a slot and gives its address.
    pub fn slot(&mut self, words: [u32; 8]) -> u32 {
        self.points.extend(words);
        self.base + 4 * (self.points.len() as u32 - 8)
    }

    pub fn point(&mut self, [x, y, z]: [f64; 3], control: u32) -> u32 {
        self.slot([fixed(x), fixed(y), fixed(z), control, 0, 0, 0, 0])
    }

    /// The word at `offset` in the slot at `address`.
    pub fn word(&mut self, address: u32, offset: u32) -> &mut u32 {
        &mut self.points[(address - self.base + offset) as usize / 4]
    }

    /// Adds a primitive, counts its uses, and gives its offset.
    pub fn primitive(&mut self, kind: u32, pointers: &[u32]) -> u32 {
        let (offset, sides) =
            (4 * self.primi.len() as u32, if kind < 2 { pointers.len() } else { 0 });
        self.primi.extend([kind << 11 | sides as u32, 0, 0, 0]);
        self.primi.extend(pointers);
        self.primi.extend(vec![0; sides]);
        for &pointer in pointers {
            *self.word(pointer, 12) += 1 << 6;
        }
        offset
    }

    pub fn to_bytes(&self) -> (Vec<u8>, Vec<u8>) {
        let points = [&self.points[..], &[0, 0, 0, END, 0, 0, 0, 0]].concat();
        (bytes(&points), bytes(&[&self.primi[..], &[END]].concat()))
    }

    pub fn points_name(&self) -> String {
        format!("points,{0:x}-{0:x}", self.base)
    }

    pub fn save(&self, scratch: &Scratch, folder: &str) {
        let (points, primi) = self.to_bytes();
        scratch.write(format!("{folder}/{}", self.points_name()), points);
        scratch.write(format!("{folder}/{PRIMI}"), primi);
    }

    /// A scratch folder with these areas in `image`.
    pub fn saved(&self) -> Scratch {
        let scratch = Scratch::new();
        self.save(&scratch, "image");
        scratch
    }
}

pub const PRIMI: &str = "primi,1800000-1800000";

/// One triangle, whose points are the first three after the reserved ones.
pub fn triangle() -> Areas {
    let mut areas = Areas::new(BASE);
    let corners =
        [[1.0, 2.0, 3.0], [5.0, 2.0, 3.0], [1.0, 2.0, 6.0]].map(|at| areas.point(at, EDITABLE));
    areas.primitive(0, &corners);
    areas
}

/// A record of every kind, with or without holes between them: 29 points and 2 polygons.
pub fn menagerie(base: u32, has_holes: bool) -> Areas {
    let mut areas = Areas::new(base);
    let holes = |areas: &mut Areas| {
        if has_holes {
            areas.point([900.0; 3], HOLE);
            areas.primi.extend([HOLE; 7]);
        }
    };
    // A point light with no flare, a beam with one, and a sun. Their later slots have no control word.
    areas.slot([0, 0, fixed(50.0), 4 << 3 | 1 << 6 | EDITABLE, 0, 0, 0, HOLE]);
    areas.slot([0, 1 << 15, fixed(80.0), 0, 0, 0, 0, 0]);
    areas.slot([
        fixed(70.0),
        0,
        0,
        3 << 3 | 2 << 6 | EDITABLE,
        0,
        0,
        0,
        9 << 24 | 1 << 23 | 5 << 18 | 3 << 12,
    ]);
    areas.point([60.0, 0.0, 0.0], 0);
    areas.slot([16_384 << 10, 1 << 16, 0, 0, 0, 0, 0, 0]);
    holes(&mut areas);
    areas.slot([0, 0, fixed(90.0), 5 << 3 | 3 << 6 | EDITABLE, 0, 0, 0, HOLE]);
    areas.point([0.0; 3], 0);
    areas.slot([0, 1 << 16, 0, 0, 0, 0, 0, 0]);
    areas.point([0.0; 3], 7 << 3 | 1 << 16 | EDITABLE);
    areas.slot([u32::from_le_bytes(*b"Sail"), u32::from_le_bytes(*b"\0old"), 0, 0, 0, 0, 0, 0]);

    let quad = [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0], [0.0, 1.0]]
        .map(|[x, y]| areas.point([x, y, -1.0], 1 << 16));
    *areas.word(quad[1], 12) |= HOLE;
    *areas.word(quad[2], 24) = END;
    let at = areas.primitive(0, &quad) as usize / 4;
    areas.primi[at + 2] = END;
    areas.primi[at + 8..].copy_from_slice(&[HOLE, END, HOLE, END]);
    holes(&mut areas);
    let grid: Vec<u32> = (0..16)
        .map(|n| areas.point([f64::from(n % 4), f64::from(n / 4), 2.0], 1 << 3 | EDITABLE))
        .collect();
    let surface = areas.primitive(4, &grid);
    holes(&mut areas);
    let net = [[0.0, 0.0, 2.0], [3.0, 0.0, 2.0], [0.0, 3.0, 2.0]].map(|at| areas.point(at, IN_NET));
    for point in net {
        *areas.word(point, 28) = (surface / 4) << 10;
    }
    areas.primitive(1, &net);
    let curve = [0.0, 1.0, 2.0, 3.0].map(|x| areas.point([x, 0.0, 0.0], 1 << 3 | EDITABLE));
    areas.primitive(3, &curve);
    let sphere = [
        areas.point([-4.0, 0.0, 1.5], 1 << 3 | EDITABLE),
        areas.point([-4.0, 0.0, 0.0], 2 << 3 | EDITABLE),
    ];
    areas.primitive(5, &sphere);
    areas
}

/// The file of `folder` whose name starts with `name`.
#[track_caller]
pub fn member(scratch: &Scratch, folder: &str, name: &str) -> Vec<u8> {
    let found = scratch.list(folder).into_iter().find(|file| file.starts_with(name)).unwrap();
    scratch.read(format!("{folder}/{found}"))
}

#[track_caller]
pub fn assert_same_files(scratch: &Scratch, a: &str, b: &str) {
    assert_eq!(scratch.list(a), scratch.list(b));
    for name in scratch.list(a) {
        assert!(
            scratch.read(format!("{a}/{name}")) == scratch.read(format!("{b}/{name}")),
            "{name}"
        );
    }
}
