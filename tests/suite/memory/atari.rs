//! An Atari's RAM, built from the addresses in TOS's documentation.

pub const JAR: usize = 0x9000;
pub const BLOCK: [u8; 8] = [2, 0x70, 0, 5, 0, 3, 0x19, 0x96];

pub fn put(ram: &mut [u8], address: usize, longs: &[u32]) {
    let bytes: Vec<u8> = longs.iter().flat_map(|long| long.to_be_bytes()).collect();
    ram[address..address + bytes.len()].copy_from_slice(&bytes);
}

pub fn id(name: &[u8; 4]) -> u32 {
    u32::from_be_bytes(*name)
}

/// 512 KiB with `_CPU` and `_MCH`, an EBPO of this value if one is given, and a block at $A000.
pub fn ram(ebpo: Option<u32>, slots: u32) -> Vec<u8> {
    let mut ram = vec![0; 512 << 10];
    for (address, value) in [
        (0x420, 0x7520_19f3),
        (0x43a, 0x2376_98aa),
        (0x51a, 0x5555_aaaa),
        (0x42e, 512 << 10),
        (0x5a0, JAR as u32),
    ] {
        put(&mut ram, address, &[value]);
    }
    let ours = ebpo.into_iter().flat_map(|value| [id(b"EBPO"), value]);
    let jar: Vec<_> = [id(b"_CPU"), 30, id(b"_MCH"), 0x3_0000]
        .into_iter()
        .chain(ours)
        .chain([0, slots])
        .collect();
    put(&mut ram, JAR, &jar);
    ram[0xa000..0xa008].copy_from_slice(&BLOCK);
    ram
}

/// `ram` as Hatari saves it on a little-endian host, after a preamble of some other length.
pub fn snapshot(ram: &[u8], tt_ram: &[u8]) -> Vec<u8> {
    let header =
        [0xe0_0000, 0x4_0000, 7, 3, ram.len() as u32, 0, 0, 0, 0].map(u32::to_le_bytes).concat();
    let parts: [&[u8]; 8] = [
        b"2.6.1\0\x01",
        &[b'x'; 4321],
        &header,
        &[0],
        ram,
        &vec![0; 2 << 20],
        tt_ram,
        &0xdead_beef_u32.to_le_bytes(),
    ];
    parts.concat()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut packer, bytes).unwrap();
    packer.finish().unwrap()
}
