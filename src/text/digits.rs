//! Short plain numbers, read and written eight bytes at a time. They are most of a large file.
//!
//! Each reader declines what it is not sure of, and the caller then goes the general way.

const ONES: u64 = 0x0101_0101_0101_0101;

/// The value and the length of the one to seven digits that `bytes` starts with.
#[inline(always)]
pub(crate) fn whole(bytes: &[u8]) -> Option<(u32, usize)> {
    let digits = u64::from_le_bytes(*bytes.first_chunk()?) ^ (ONES * 0x30);
    // A byte above 9 has its top bit set, or gains it here. Carries spoil only later bytes.
    let others = (digits.wrapping_add(ONES * 0x76) | digits) & (ONES * 0x80);
    let length = others.trailing_zeros() as usize / 8;
    if !(1..8).contains(&length) {
        return None;
    }
    // Neighbours are merged into numbers of two digits, then four, then eight.
    let mut value = digits << (64 - 8 * length);
    value = (value * 10 + (value >> 8)) & 0x00ff_00ff_00ff_00ff;
    value = (value * 100 + (value >> 16)) & 0x0000_ffff_0000_ffff;
    Some((value as u32 * 10_000 + (value >> 32) as u32, length))
}

/// The value and the length of a number such as `-12.5` that has a blank or a line end after it.
#[inline(always)]
pub(crate) fn decimal(bytes: &[u8]) -> Option<(f32, usize)> {
    const POWERS: [f64; 8] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];
    let is_negative = *bytes.first()? == b'-';
    let mut length = usize::from(is_negative);
    let (units, count) = whole(&bytes[length..])?;
    length += count;
    let mut value = f64::from(units);
    if bytes[length] == b'.' {
        let (fraction, places) = whole(&bytes[length + 1..])?;
        length += 1 + places;
        // Fourteen digits are exact in an `f64`, so only the division rounds.
        value = (value * POWERS[places] + f64::from(fraction)) / POWERS[places];
    }
    // Narrowing rounds again, which can go wrong only from just halfway between two `f32`s.
    let is_halfway = value.to_bits() & 0x1fff_ffff == 0x1000_0000;
    let value = f32::from_bits((value as f32).to_bits() | u32::from(is_negative) << 31);
    if bytes[length] <= b' ' && !is_halfway { Some((value, length)) } else { None }
}

/// Appends `number` in decimal.
#[inline(always)]
pub(crate) fn push(out: &mut Vec<u8>, number: u32) {
    if number >= 100_000_000 {
        out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
        return;
    }
    // It is cut into numbers of four digits, then two, then one. Each product and shift divides
    // all of them at once, by 100 and then by 10.
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    let digits = tens | (twos - 10 * tens) << 8;
    let leading_zeros = (digits.trailing_zeros() as usize / 8).min(7);
    let text = (digits | (ONES * 0x30)) >> (8 * leading_zeros);
    // Copying eight bytes and dropping some is much faster than copying a varying number.
    out.extend_from_slice(&text.to_le_bytes());
    out.truncate(out.len() - leading_zeros);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_byte_but_a_digit_ends_a_number() {
        for end in (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit()) {
            for length in 1..8 {
                let mut bytes = *b"9081726354";
                let value = str::from_utf8(&bytes[..length]).unwrap().parse().unwrap();
                bytes[length] = end;
                assert_eq!(whole(&bytes), Some((value, length)));
            }
        }
        assert_eq!([&b"12345678 "[..], b" 1234567", b"1 "].map(whole), [None; 3]);
    }

    #[test]
    fn whole_numbers_are_printed_as_the_standard_library_prints_them() {
        let edges = (0..10).flat_map(|power| [10_u32.pow(power) - 1, 10_u32.pow(power)]);
        // Each half of eight digits is worked out alone, so this tries every value of both.
        let halves = (0..10_000).flat_map(|half| [half, half * 10_001]);
        for number in edges.chain(halves).chain([u32::MAX]) {
            let mut text = b"x".to_vec();
            push(&mut text, number);
            assert_eq!(text, format!("x{number}").as_bytes());
        }
    }

    #[test]
    fn decimals_have_the_standard_librarys_bits() {
        let mut declined = 0;
        for n in 0..200_000_u64 {
            let noise = n.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 8;
            let places = 1 + n as usize % 7;
            let units = noise % 10_u64.pow(1 + (n / 7 % 7) as u32);
            let fraction = (noise >> 24) % 10_u64.pow(places as u32);
            let text = format!("{}{units}.{fraction:0places$}", ["", "-"][n as usize / 49 % 2]);
            let expected = (text.parse::<f32>().unwrap().to_bits(), text.len());
            match decimal(format!("{text}\n       ").as_bytes()) {
                Some((value, length)) => assert_eq!((value.to_bits(), length), expected, "{text}"),
                None => declined += 1,
            }
        }
        assert!(declined < 1000);
        assert_eq!(
            ["1.5e3        ", "1,5         ", "8388608.5        "].map(|t| decimal(t.as_bytes())),
            [None; 3]
        );
    }
}
