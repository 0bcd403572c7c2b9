//! A large image as a small input: its length, then each block that is not all zeros after its place.

const BLOCK: usize = 32;
const LARGEST: usize = 8 << 20;

/// Lengths and places are counted in blocks, in three bytes.
fn number(bytes: &[u8]) -> usize {
    u32::from_le_bytes([bytes[0], bytes[1], bytes[2], 0]) as usize * BLOCK % LARGEST
}

#[allow(dead_code, reason = "only the seeds are packed")]
pub fn pack(image: &[u8]) -> Vec<u8> {
    let mut packed = (image.len() / BLOCK).to_le_bytes()[..3].to_vec();
    for (place, block) in image.chunks_exact(BLOCK).enumerate() {
        if block != [0; BLOCK] {
            packed.extend(&place.to_le_bytes()[..3]);
            packed.extend(block);
        }
    }
    packed
}

#[allow(dead_code, reason = "the seeds are only packed")]
pub fn unpack(packed: &[u8]) -> Vec<u8> {
    let Some((length, records)) = packed.split_at_checked(3) else { return Vec::new() };
    let mut image = vec![0; number(length)];
    for record in records.chunks_exact(3 + BLOCK) {
        if let Some(block) = image.get_mut(number(record)..number(record) + BLOCK) {
            block.copy_from_slice(&record[3..]);
        }
    }
    image
}
