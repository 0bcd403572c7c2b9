//! A Risc PC's memory, built from the words that TopModel's and the ARM's documents give.

pub const POINTS: u32 = 0x0310_0f80;
pub const PRIMITIVES: u32 = 0x0320_0fd0;
pub const TABLES: u32 = 0x0330_0000;
pub const TABLE_BASE: u32 = 0x1002_4000;
const RAM: u32 = 0x1000_0000;
const BANK: usize = 2 << 20;
const HOLE: u32 = 1 << 29;

pub fn bytes(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

pub fn noise(length: usize, seed: u64) -> Vec<u8> {
    let mut state = seed;
    let byte = |_| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 56) as u8
    };
    (0..length).map(byte).collect()
}

/// A tetrahedron after a sun, a group and a hole, among words that look like markers.
pub fn areas(points_at: u32) -> [Vec<u8>; 2] {
    let slot =
        |[x, y, z]: [u32; 3], control| bytes(&[x << 17, y << 17, z << 17, control, 0, 0, 0, 0]);
    let corners = [[0, 0, 0], [1, 0, 0], [0, 2, 0], [0, 0, 3]].map(|at| slot(at, 3 << 6 | 1 << 16));
    let sun = [slot([9, 9, 9], 5 << 3 | 4), slot([0; 3], 0), slot([0, 1, 0], 0)].concat();
    let group = [slot([0; 3], 1 << 16 | 7 << 3 | 4), b"Tent\0".to_vec(), vec![0; 27]].concat();
    let points = [
        noise(58 * 32, 1),
        sun,
        group,
        slot([7; 3], HOLE),
        corners.concat(),
        slot([0; 3], 1 << 30),
    ];
    let face = |corners: [u32; 3]| {
        let pointers = corners.map(|corner| points_at + (64 + corner) * 32);
        bytes(&[&[3, 0, 1 << 30, 0][..], &pointers, &[1 << 30, HOLE, 0]].concat())
    };
    let hole = bytes(&[HOLE; 10]);
    let primitives = [
        hole.clone(),
        face([0, 2, 1]),
        face([0, 1, 3]),
        hole,
        face([0, 3, 2]),
        face([1, 2, 3]),
        bytes(&[1 << 30]),
    ];
    [points.concat(), primitives.concat()]
}

/// Gemini's memory block for [`areas`] at these addresses.
pub fn block(points: u32, primitives: u32, tables: u32) -> Vec<u8> {
    let [points_size, primitives_size] = areas(0).map(|area| area.len() as u32);
    let mut words = [0; 18];
    words[..5].copy_from_slice(&[
        points,
        points + points_size - 32,
        0,
        primitives,
        primitives + primitives_size - 4,
    ]);
    for (at, offset) in [(11, 0), (13, 8192), (16, 16_384), (17, 24_576)] {
        words[at] = tables + offset;
    }
    bytes(&words)
}

/// The first bank of RAM, with page tables that scatter what is mapped.
pub struct Machine {
    pub ram: Vec<u8>,
    pages: std::collections::HashMap<u32, u32>,
    next_table: u32,
    /// Whether programs' pages are on a Kinetic card, and mapped where its first bank repeats.
    is_kinetic: bool,
}

impl Machine {
    /// A machine that holds the scene, and whose RAM is mapped a second time by sections.
    pub fn with_scene(has_block: bool) -> Self {
        Self::new(has_block, false)
    }

    pub fn kinetic() -> Self {
        Self::new(true, true)
    }

    fn new(has_block: bool, is_kinetic: bool) -> Self {
        let next_table = RAM + 0x3_0000;
        let mut machine = Self { ram: vec![0; BANK], pages: [].into(), next_table, is_kinetic };
        for n in 0..2 {
            machine.poke(TABLE_BASE + 4 * (0x010 + n), (RAM + (n << 20)) | 0xc12);
        }
        let [points, primitives] = areas(POINTS);
        machine.write(POINTS, &points);
        machine.write(PRIMITIVES, &primitives);
        machine.write(TABLES, &noise(40_960, 2));
        if has_block {
            machine.write(0x8ff0, &block(POINTS, PRIMITIVES, TABLES));
        }
        machine
    }

    fn poke(&mut self, physical: u32, word: u32) {
        self.ram[(physical - RAM) as usize..][..4].copy_from_slice(&word.to_le_bytes());
    }

    fn entry_address(&mut self, logical: u32) -> u32 {
        let first = TABLE_BASE + 4 * (logical >> 20);
        if self.physical(first, 4) == [0; 4] {
            self.poke(first, self.next_table | 0x11);
            self.next_table += 1024;
        }
        (u32::from_le_bytes(self.physical(first, 4).try_into().unwrap()) & !0x3ff)
            + 4 * (logical >> 12 & 0xff)
    }

    pub fn write(&mut self, logical: u32, bytes: &[u8]) {
        for (address, &byte) in (logical..).zip(bytes) {
            let next = RAM + BANK as u32 - 0x2000 * (self.pages.len() as u32 + 1);
            let frame = *self.pages.entry(address >> 12).or_insert(next);
            let entry = self.entry_address(address);
            let bank = if self.is_kinetic { 0x2800_0000 } else { RAM };
            self.poke(entry, (frame - RAM + bank) | 0xff2);
            self.ram[(frame - RAM + (address & 0xfff)) as usize] = byte;
        }
    }

    /// Takes a page away as a swapped-out task's is, with its bytes.
    pub fn unmap(&mut self, logical: u32) {
        let entry = self.entry_address(logical);
        self.poke(entry, 0);
        let frame = self.pages.remove(&(logical >> 12)).unwrap();
        self.ram[(frame - RAM) as usize..][..4096].fill(0);
    }

    pub fn physical(&self, address: u32, length: usize) -> Vec<u8> {
        let byte =
            |address: u32| self.ram.get(address.wrapping_sub(RAM) as usize).copied().unwrap_or(0);
        (address..).take(length).map(byte).collect()
    }

    /// Zeros where nothing is mapped, as the debug socket gives them.
    pub fn logical(&self, address: u32, length: usize) -> Vec<u8> {
        let byte = |at: u32| match self.pages.get(&(at >> 12)) {
            Some(frame) => self.ram[(frame - RAM + (at & 0xfff)) as usize],
            None => self.ram.get(at.wrapping_sub(0x0100_0000) as usize).copied().unwrap_or(0),
        };
        (address..).take(length).map(byte).collect()
    }

    pub fn snapshot(&self) -> Vec<u8> {
        let size = BANK as u32;
        let run = |page: &[u8]| {
            if page.iter().all(|&byte| byte == 0) {
                [bytes(&[1 << 31 | page.len() as u32]), vec![0]].concat()
            } else {
                [&bytes(&[page.len() as u32]), page].concat()
            }
        };
        let pack =
            |bank: &[u8]| [bytes(&[size]), bank.chunks(4096).flat_map(run).collect()].concat();
        let (two_banks, none) =
            ([bytes(&[size]), pack(&self.ram), pack(&vec![0; BANK])].concat(), bytes(&[0]));
        let kinetic = if self.is_kinetic { &two_banks } else { &none };
        let memory = [&two_banks[..], &none, kinetic, &none].concat();
        let chunk = |tag: &[u8; 4], payload: &[u8]| {
            [tag, &bytes(&[payload.len() as u32])[..], payload].concat()
        };
        let header =
            [b"RPCESTAT", &bytes(&[8, 2, 4, 0, 0, 0, 0, 0, 0, 0])[..], b"\x03\0Box"].concat();
        [
            header,
            chunk(b"ARM ", &[0; 7]),
            chunk(b"CP15", &bytes(&[0x71, TABLE_BASE, 1, 0, 0])),
            chunk(b"MEM ", &memory),
        ]
        .concat()
    }
}

/// Expects the image folder `name` to hold [`areas`] from these addresses.
#[track_caller]
pub fn assert_image(scratch: &crate::support::Scratch, name: &str, points: u32, primitives: u32) {
    for ((file, address), area) in
        [("points", points), ("primi", primitives)].into_iter().zip(areas(points))
    {
        assert!(scratch.read(format!("{name}/{file},{address:x}-{address:x}")) == area, "{file}");
    }
}
