//! How option values are spelled.

use std::ffi::OsStr;
use std::ops::Range;
use std::time::Duration;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use sceneferry::Format;
use sceneferry::formats::Shape;
use sceneferry::render::View;
use sceneferry::scene::Pose;

/// Takes any format's name or its extension, and lists in help those that `is_offered`.
pub fn format(is_offered: fn(Format) -> bool) -> impl TypedValueParser<Value = Format> {
    let mut values = Vec::new();
    for format in Format::all() {
        let mut value = PossibleValue::new(format.name()).hide(!is_offered(format));
        if let Some(extension) = format.extension()
            && extension != format.name()
        {
            value = value.alias(extension);
        }
        values.push(value);
    }
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Format>())
}

/// `0x8000`, `&8000` or `$8000`; without a prefix, decimal.
pub fn address(text: &str) -> Result<u32, String> {
    let hex = ["0x", "0X", "&", "$"].iter().find_map(|prefix| text.strip_prefix(prefix));
    let number = match hex {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => text.parse(),
    };
    number.map_err(|_| "expected a 32-bit number such as 0x8000, &8000, $8000 or 32768".to_owned())
}

/// `START..END` without END, `START+LENGTH`, `START..`, or one offset.
pub fn range(text: &str) -> Result<Range<usize>, String> {
    let number = |text| address(text).map(|number| number as usize);
    let range = if let Some((start, end)) = text.split_once("..").or(text.split_once('-')) {
        let end = if end.is_empty() { usize::MAX } else { number(end)? };
        number(start)?..end
    } else {
        let (start, length) = text.split_once('+').unwrap_or((text, "1"));
        let start = number(start)?;
        start..start.saturating_add(number(length)?)
    };
    if range.is_empty() { Err("the range is empty".to_owned()) } else { Ok(range) }
}

/// A guest's name as text. Bytes that are not UTF-8 are taken as Latin-1.
pub fn guest_text(name: &OsStr) -> String {
    match name.to_str() {
        Some(text) => text.to_owned(),
        None => name.as_encoded_bytes().iter().copied().map(char::from).collect(),
    }
}

pub fn positive(text: &str) -> Result<f32, String> {
    match text.parse::<f32>() {
        Ok(number) if number.is_finite() && number > 0.0 => Ok(number),
        _ => Err("expected a number above zero".to_owned()),
    }
}

/// A time to wait, in seconds. Anything over a day counts as a day, so that it cannot overflow.
pub fn seconds(text: &str) -> Result<Duration, String> {
    const DAY: f32 = 86_400.0;
    Ok(Duration::from_secs_f32(positive(text)?.min(DAY)))
}

pub fn count(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(0) | Err(_) => Err("expected a whole number above zero".to_owned()),
        Ok(count) => Ok(count),
    }
}

/// A side by its name, or `AZIMUTH,ELEVATION`.
pub fn view(text: &str) -> Result<View, String> {
    let (azimuth, elevation) = match &*text.to_lowercase() {
        "camera" => return Ok(View::Camera),
        "corner" => return Ok(View::CORNER),
        "front" => (0.0, 0.0),
        "back" => (180.0, 0.0),
        "left" => (-90.0, 0.0),
        "right" => (90.0, 0.0),
        "top" => (0.0, 90.0),
        "bottom" => (0.0, -90.0),
        other => angles(other).ok_or(
            "expected camera, corner, front, back, left, right, top or bottom, or two angles such \
             as 30,20",
        )?,
    };
    Ok(View::Orbit { azimuth, elevation })
}

fn angles(text: &str) -> Option<(f32, f32)> {
    let degrees = |text: &str| text.trim().parse().ok().filter(|angle: &f32| angle.is_finite());
    let (azimuth, elevation) = text.split_once(',')?;
    Some((degrees(azimuth)?, degrees(elevation)?))
}

/// `Walk` or `Walk@0.5`. A clip's own name may hold an `@`, as `knight@walk` does.
pub fn pose(text: &str) -> Result<Pose, String> {
    if let Some((clip, time)) = text.rsplit_once('@')
        && let Ok(seconds) = time.parse::<f32>()
    {
        if !(seconds.is_finite() && seconds >= 0.0) {
            return Err("expected a time of 0 seconds or more after the @".to_owned());
        }
        return Ok(Pose::new(clip, seconds));
    }
    Ok(Pose::new(text, 0.0))
}

/// `3=sphere`
pub fn shape(text: &str) -> Result<(u16, Shape), String> {
    if let Some((number, name)) = text.split_once('=')
        && let Ok(number @ 0..=14) = number.parse()
        && let Ok(shape) = Shape::from_str(name, true)
    {
        return Ok((number, shape));
    }
    let values = Shape::value_variants().iter().filter_map(ValueEnum::to_possible_value);
    let names: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
    Err(format!(
        "expected NUMBER=SHAPE, with a number from 0 to 14 and one of {}",
        names.join(", ")
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_are_read_as_each_machine_writes_them() {
        assert_eq!(["0x8000", "&8000", "$8000", "32768"].map(address), [const { Ok(0x8000) }; 4]);
        assert!(address("&100000000").is_err());
        assert_eq!(["16..&20", "16+16", "16-32"].map(range), [const { Ok(16..32) }; 3]);
        assert_eq!(["16", "16.."].map(range), [Ok(16..17), Ok(16..usize::MAX)]);
    }
}
