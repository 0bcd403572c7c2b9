//! Numbers in text formats.

use crate::text::excerpt;
use crate::{Error, Result};

/// Parses a whole token as a finite number. A decimal comma is named, never misread.
#[inline]
pub(crate) fn parse(token: &str) -> Result<f32> {
    match fast_float2::parse::<f32, _>(token) {
        Ok(number) if number.is_finite() => Ok(number),
        _ => Err(not_a_number(token)),
    }
}

/// How far the number in `token` is from `origin`, worked out in 64 bits. It may have a decimal comma.
pub(crate) fn parse_from(token: &str, origin: f32) -> Result<f32> {
    let number = token.parse::<f64>().or_else(|_| token.replacen(',', ".", 1).parse());
    Ok((number.map_err(|_| not_a_number(token))? - f64::from(origin)) as f32)
}

/// Why `token` is no finite number.
#[cold]
pub(crate) fn not_a_number(token: &str) -> Error {
    let shown = excerpt(token);
    if token.is_empty() {
        Error::invalid("expected a number, found nothing")
    } else if token.parse::<f32>().is_ok() {
        Error::invalid(format!("expected a finite number of 32 bits, found {shown}"))
    } else if token.replacen(',', ".", 1).parse::<f32>().is_ok() {
        Error::invalid(format!("the number {shown} has a decimal comma"))
            .hint("save the file again with decimal points")
    } else {
        Error::invalid(format!("expected a number, found {shown}"))
    }
}

/// Appends the shortest text that reads back as `number`, which must be finite: `1`, `-0.25`.
#[inline]
pub(crate) fn push(out: &mut String, number: f32) {
    // Adding zero turns a negative zero into a plain one.
    push_signed(out, number + 0.0);
}

/// As [`push`], for text that is kept as bytes.
#[inline]
pub(crate) fn push_bytes(out: &mut Vec<u8>, number: f32) {
    out.extend_from_slice(shortest(&mut zmij::Buffer::new(), number + 0.0).as_bytes());
}

/// As [`push`], for 64 bits.
pub(crate) fn push_double(out: &mut String, number: f64) {
    push_signed(out, number + 0.0);
}

/// As [`push`], but a negative zero keeps its sign.
#[inline]
pub(crate) fn push_signed(out: &mut String, number: impl zmij::Float) {
    out.push_str(shortest(&mut zmij::Buffer::new(), number));
}

#[inline]
fn shortest(buffer: &mut zmij::Buffer, number: impl zmij::Float) -> &str {
    let text = buffer.format(number);
    text.strip_suffix(".0").unwrap_or(text)
}

/// Appends `numbers` with `separator` between them.
#[inline]
pub(crate) fn push_all(out: &mut String, numbers: &[f32], separator: &str) {
    for (index, &number) in numbers.iter().enumerate() {
        if index > 0 {
            out.push_str(separator);
        }
        push(out, number);
    }
}

/// The `f64` that prints as `number` does (0.1, not 0.10000000149) and narrows back to it.
pub(crate) fn widen(number: f32) -> f64 {
    match zmij::Buffer::new().format(number).parse::<f64>() {
        Ok(short) if short as f32 == number => short,
        _ => number.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_spellings_are_read() {
        for (token, number) in [("1e+005", 1e5), ("+.5", 0.5), ("-2.", -2.0), ("1E2", 100.0)] {
            assert_eq!(parse(token).unwrap(), number);
        }
    }

    #[test]
    fn bad_numbers_are_named() {
        for (token, cause) in [("1,5", "decimal comma"), ("nan", "finite"), ("1e99", "finite")] {
            assert!(parse(token).unwrap_err().to_string().contains(cause), "{token}");
        }
    }

    #[test]
    fn printing_is_short() {
        let mut text = String::new();
        push_all(&mut text, &[1.0, -0.0, 0.1, -123.25], " ");
        assert_eq!(text, "1 0 0.1 -123.25");
    }

    #[test]
    fn only_a_signed_push_keeps_a_negative_zero() {
        let mut text = String::new();
        push_double(&mut text, -0.0);
        push_signed(&mut text, -0.0_f64);
        assert_eq!(text, "0-0");
    }
}
