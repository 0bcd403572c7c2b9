//! A Risc PC in the desktop, with the records that its kernel keeps of each task's pages.
//!
//! The benchmark and the fuzzer's seeds use this file too, so it needs nothing else of the tests.

use std::collections::BTreeMap;

pub const PAGE: u32 = 4096;
pub const SLOT: u32 = 0x8000;
const VIDEO: u32 = 0x0200_0000;
const VIDEO_SIZE: u32 = 64 << 10;
const BANKS: [u32; 2] = [0x1000_0000, 0x1400_0000];

// None of these is where a real kernel has it, since the records must be found by their shape.
const TABLE_BASE: u32 = BANKS[0] + 0x4000;
const RAM_TABLE: u32 = 0x2a4;
const CAM_POINTER: u32 = 0x7f0;
const CAM: u32 = 0x2200_0000;
const NOWHERE: u32 = 0x2300_5000;
const WORKSPACE: u32 = 0x2400_0ff0;
const HANDLES: u32 = 0x2400_1100;
const HEAP: u32 = 0x2400_1fd8;
const SCREEN: u32 = 0x2500_0000;
const FREE_PAGES: u32 = 0x4000_0000;
/// Where the CAM puts the pages that have no other use, such as the page tables'.
const KERNELS_OWN: u32 = 0x6000_0000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kernel {
    /// As RISC OS 3.7: a node holds its list, and free pages are mapped, as is all RAM by sections.
    Inline,
    /// As RISC OS 5: a node points at its list, the CAM names owners, and RAM is one run.
    Pool,
    /// The same, with a RAM table whose addresses are in pages.
    LatePool,
}

/// What a machine holds. Tasks have the handles from 1.
#[derive(Clone)]
pub struct Plan {
    pub kernel: Kernel,
    pub bank_size: u32,
    pub slots: Vec<Vec<u8>>,
    pub paged_in: Option<u32>,
    /// The slots of tasks that have quit. Their bytes, nodes and lists all survive.
    pub dead: Vec<Vec<u8>>,
    /// What dynamic areas hold, by address.
    pub shared: Vec<(u32, Vec<u8>)>,
}

/// A way to spoil the records, most of them those of task 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    RamTable,
    CamSize,
    Letters,
    BackLink,
    OpenRing,
    NodeCount,
    Handle,
    SecondRing,
    PageCount,
    NoSuchPage,
    DeadPage,
    RepeatedPage,
    /// Task 1 lists a page of task 2.
    StolenPage,
    /// Only a pool's records can show this.
    SwappedPages,
}

struct Node {
    address: u32,
    count_address: u32,
    list: u32,
    pages: Vec<u32>,
}

#[derive(Default)]
pub struct Desktop {
    /// Video memory and both banks, in the order of their page numbers.
    ram: Vec<u8>,
    bank_size: u32,
    /// The physical address of page number 0, and of each after it.
    frames: Vec<u32>,
    cam: Vec<[u32; 4]>,
    free: Vec<u32>,
    /// The physical address of each logical page.
    mapped: BTreeMap<u32, u32>,
    /// The physical address of each megabyte's second-level table.
    tables: BTreeMap<u32, u32>,
    heap_used: u32,
    anchor: u32,
    nodes: Vec<Node>,
    dead_pages: Vec<u32>,
    /// The address of each word of the records, but for the CAM's.
    pub record_words: Vec<u32>,
}

fn bytes(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn head(handle: u32, previous: u32, next: u32) -> [u32; 4] {
    [u32::from_le_bytes(*b"AMBN"), handle, previous, next]
}

impl Plan {
    pub fn new(kernel: Kernel, slots: Vec<Vec<u8>>) -> Self {
        Self { kernel, bank_size: 512 << 10, slots, paged_in: None, dead: vec![], shared: vec![] }
    }

    pub fn build(&self) -> Desktop {
        let is_pool = self.kernel != Kernel::Inline;
        let mut desktop = Desktop::booted(self.kernel, self.bank_size);
        for (address, bytes) in &self.shared {
            desktop.write(*address, bytes);
        }
        // Dead nodes come first, and claim the handle and the place of task 1.
        for slot in &self.dead {
            let node = desktop.start_task(slot, is_pool);
            desktop.record(node.address, &head(1, desktop.anchor, desktop.anchor));
            desktop.dead_pages.extend(node.pages);
        }
        for slot in &self.slots {
            let node = desktop.start_task(slot, is_pool);
            desktop.nodes.push(node);
        }
        desktop.link(self.paged_in);
        desktop.finish(is_pool);
        desktop
    }
}

impl Desktop {
    fn booted(kernel: Kernel, bank_size: u32) -> Self {
        let runs = match kernel {
            Kernel::Inline => {
                vec![(VIDEO, VIDEO_SIZE), (BANKS[0], bank_size), (BANKS[1], bank_size)]
            }
            // The first bank's last repeat ends where the second bank starts.
            _ => vec![(VIDEO, VIDEO_SIZE), (BANKS[1] - bank_size, 2 * bank_size)],
        };
        let (mut frames, mut table) = (Vec::new(), Vec::new());
        for (start, size) in runs {
            frames.extend((start..start + size).step_by(PAGE as usize));
            table.extend([if kernel == Kernel::LatePool { start / PAGE } else { start }, size | 1]);
        }
        let total = frames.len() as u32;
        let first_level = (VIDEO_SIZE + TABLE_BASE - BANKS[0]) / PAGE;
        let mut free: Vec<u32> = (0..total).collect();
        free.drain(first_level as usize..first_level as usize + 4);
        free.sort_by_key(|number| number.wrapping_mul(0x9e37_79b9));
        let mut desktop = Self {
            ram: vec![0; (total * PAGE) as usize],
            bank_size,
            frames,
            cam: (0..total).map(|number| [KERNELS_OWN + number * PAGE, 0, 0, 0]).collect(),
            free,
            anchor: WORKSPACE + if kernel == Kernel::Inline { 24 } else { 20 },
            ..Self::default()
        };
        desktop.record(RAM_TABLE, &table);
        desktop.record(CAM_POINTER, &[CAM, total - 1]);
        desktop.write(SCREEN, &vec![0; 40 * PAGE as usize]);
        desktop
    }

    /// Scatters a slot over RAM, and writes all of its node but the head.
    fn start_task(&mut self, slot: &[u8], is_pool: bool) -> Node {
        let address = HEAP + self.heap_used;
        let mut pages = Vec::new();
        for (index, page) in (0..).zip(slot.chunks(PAGE as usize)) {
            let number = self.take_page();
            self.ram[(number * PAGE) as usize..][..page.len()].copy_from_slice(page);
            self.cam[number as usize] = [NOWHERE, 0x32, address + 16, index];
            pages.push(number);
        }
        let count = pages.len() as u32;
        let (count_address, list) =
            if is_pool { (address + 68, address + 80) } else { (address + 16, address + 28) };
        if is_pool {
            self.record(address + 24, &[SLOT]);
            self.record(address + 40, &[address]);
            self.record(address + 64, &[if count == 0 { 0 } else { list }]);
        } else {
            self.record(address + 20, &[NOWHERE, 0x32]);
        }
        self.record(count_address, &[count]);
        self.record(list, &pages);
        self.heap_used = list + 4 * count + 4 - HEAP;
        Node { address, count_address, list, pages }
    }

    fn link(&mut self, paged_in: Option<u32>) {
        let mut ring = vec![self.anchor];
        ring.extend(self.nodes.iter().map(|node| node.address));
        ring.push(self.anchor);
        let count = self.nodes.len();
        for (handle, neighbours) in (1..).zip(ring.windows(3)) {
            self.record(neighbours[1], &head(handle, neighbours[0], neighbours[2]));
            self.record(HANDLES + 4 * handle, &[neighbours[1]]);
        }
        let present = paged_in.map_or(0, |handle| ring[handle as usize]);
        self.record(WORKSPACE, &[256, count as u32, present, HANDLES]);
        self.record(self.anchor, &[0, 0, ring[count], ring[1]]);
        if let Some(handle) = paged_in {
            for (index, number) in (0..).zip(self.nodes[handle as usize - 1].pages.clone()) {
                self.map(SLOT + index * PAGE, number);
            }
        }
    }

    /// Frees the dead tasks' pages, and writes the CAM.
    fn finish(&mut self, is_pool: bool) {
        let entry_words = if is_pool { 4 } else { 2 };
        self.write(CAM, &vec![0; self.cam.len() * 4 * entry_words]);
        for &number in &self.dead_pages {
            self.cam[number as usize][2] = 0;
        }
        if !is_pool {
            for number in self.dead_pages.clone() {
                // Junk at the top of application space, and a "nowhere" that was left mapped.
                self.point(0x01b0_0000 + number % 256 * PAGE, number);
                self.point(NOWHERE, number);
            }
            // Mapping them takes a page for each table.
            let spare = self.free.split_off(self.cam.len() / 256 + 1);
            let free_pages = [self.dead_pages.clone(), spare].concat();
            for (index, number) in (0..).zip(free_pages) {
                self.map(FREE_PAGES + index * PAGE, number);
                self.cam[number as usize][1] = 0x22;
            }
            for start in [VIDEO, BANKS[0], BANKS[1]] {
                let size = if start == VIDEO { VIDEO_SIZE } else { self.bank_size };
                for physical in (start..start + size).step_by(PAGE as usize) {
                    self.mapped.insert(0x8000_0000 + physical, physical);
                    let entry = TABLE_BASE + 4 * (0x800 + (physical >> 20));
                    self.poke(entry, &bytes(&[physical & !0xf_ffff | 0x412]));
                }
            }
        }
        let cam: Vec<u32> =
            self.cam.iter().flat_map(|entry| entry[..entry_words].to_vec()).collect();
        self.write(CAM, &bytes(&cam));
    }

    pub fn spoil(&mut self, fault: Fault) {
        let Node { address: node, count_address, list, .. } = self.nodes[0];
        let (pages, total) = (self.nodes[0].pages.clone(), self.cam.len() as u32);
        let (address, words) = match fault {
            Fault::RamTable => (RAM_TABLE + 8, vec![BANKS[0] + PAGE]),
            Fault::CamSize => (CAM_POINTER + 4, vec![total]),
            Fault::Letters => (node, vec![0]),
            Fault::BackLink => (node + 8, vec![node]),
            Fault::OpenRing => (self.anchor + 8, vec![self.anchor]),
            Fault::NodeCount => (WORKSPACE + 4, vec![self.nodes.len() as u32 + 1]),
            Fault::Handle => (HANDLES + 4, vec![0]),
            Fault::SecondRing => {
                let (handles, anchor, node) = (SCREEN + 12, SCREEN + 20, SCREEN + 36);
                let others = [256, 1, 0, handles, node, 0, 0, node, node];
                (SCREEN, [&others[..], &head(1, anchor, anchor)].concat())
            }
            Fault::PageCount => (count_address, vec![total + 1]),
            Fault::NoSuchPage => (list, vec![total]),
            Fault::DeadPage => (list, vec![self.dead_pages[0]]),
            Fault::RepeatedPage => (list, vec![pages[1]]),
            Fault::StolenPage => (list, vec![self.nodes[1].pages[0]]),
            Fault::SwappedPages => (list, vec![pages[1], pages[0]]),
        };
        self.record(address, &words);
    }

    pub fn record(&mut self, logical: u32, words: &[u32]) {
        self.record_words.extend((logical..).step_by(4).take(words.len()));
        self.write(logical, &bytes(words));
    }

    /// Writes shared memory, which gets pages as it needs them.
    fn write(&mut self, mut logical: u32, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let (page, offset) = (logical & !(PAGE - 1), logical % PAGE);
            if !self.mapped.contains_key(&page) {
                let number = self.take_page();
                self.map(page, number);
            }
            let (part, rest) = bytes.split_at(bytes.len().min((PAGE - offset) as usize));
            self.poke(self.mapped[&page] + offset, part);
            (logical, bytes) = (page + PAGE, rest);
        }
    }

    fn take_page(&mut self) -> u32 {
        self.free.pop().expect("the banks are large enough")
    }

    fn map(&mut self, logical: u32, number: u32) {
        self.point(logical, number);
        self.cam[number as usize][..2].copy_from_slice(&[logical, 0]);
    }

    /// Writes the page tables, and not the CAM.
    fn point(&mut self, logical: u32, number: u32) {
        let (megabyte, physical) = (logical >> 20, self.frames[number as usize]);
        if !self.tables.contains_key(&megabyte) {
            let page = self.take_page() as usize;
            self.tables.insert(megabyte, self.frames[page]);
            self.poke(TABLE_BASE + 4 * megabyte, &bytes(&[self.frames[page] | 0x11]));
        }
        self.poke(self.tables[&megabyte] + 4 * (logical >> 12 & 255), &bytes(&[physical | 0xffe]));
        self.mapped.insert(logical, physical);
    }

    fn offset(&self, physical: u32) -> Option<usize> {
        let offset = match physical >> 24 {
            0x02 => physical % VIDEO_SIZE,
            0x10..0x14 => VIDEO_SIZE + physical % self.bank_size,
            0x14..0x18 => VIDEO_SIZE + self.bank_size + physical % self.bank_size,
            _ => return None,
        };
        Some(offset as usize)
    }

    fn poke(&mut self, physical: u32, bytes: &[u8]) {
        let offset = self.offset(physical).expect("it is in RAM");
        self.ram[offset..][..bytes.len()].copy_from_slice(bytes);
    }

    /// Reads within one page.
    pub fn physical(&self, address: u32, length: usize) -> Vec<u8> {
        self.offset(address).map_or(vec![0; length], |at| self.ram[at..][..length].to_vec())
    }

    /// Zeros where nothing is mapped, as the debug socket gives them.
    pub fn logical(&self, address: u32, length: usize) -> Vec<u8> {
        let page = self.mapped.get(&(address & !(PAGE - 1))).unwrap_or(&0);
        self.physical(page + address % PAGE, length)
    }

    pub fn snapshot(&self) -> Vec<u8> {
        let (video, banks) = self.ram.split_at(VIDEO_SIZE as usize);
        let (first, second) = banks.split_at(self.bank_size as usize);
        let (size, other_sizes) = (bytes(&[self.bank_size]), bytes(&[0, 0, VIDEO_SIZE]));
        let memory = [size, pack(first), pack(second), other_sizes, pack(video)].concat();
        let header = [b"RPCESTAT", &bytes(&[8, 2, 0, 0, 0, 0, 0, 0, 0, 0])[..], b"\0\0"].concat();
        let coprocessor = [b"CP15", &bytes(&[8, 1, TABLE_BASE])[..]].concat();
        [header, coprocessor, b"MEM ".to_vec(), bytes(&[memory.len() as u32]), memory].concat()
    }
}

/// A bank as runs of zeros and of other bytes.
fn pack(bank: &[u8]) -> Vec<u8> {
    const ZEROS: [u8; 32] = [0; 32];
    let mut packed = bytes(&[bank.len() as u32]);
    for run in bank.as_chunks().0.chunk_by(|a, b| (*a == ZEROS) == (*b == ZEROS)) {
        let length = size_of_val(run) as u32;
        if run[0] == ZEROS {
            packed.extend(bytes(&[1 << 31 | length]));
            packed.push(0);
        } else {
            packed.extend(bytes(&[length]));
            packed.extend_from_slice(run.as_flattened());
        }
    }
    packed
}
