//! Which forms an EBS file has.
//!
//! Nothing in the file counts its objects or names its forms. So every way to cut it into a
//! header, whole objects, a trailer and padding is weighed, and the most plausible is taken.

use std::fmt;

use zerocopy::{FromBytes, IntoBytes};

use super::header::HeaderView;
use super::trailer::{StageView, StoredCamera};
use crate::formats::eb_model::TrailerForm;
use crate::formats::eb_model::assumptions::{LENSES, USUAL_LENSES};
use crate::formats::eb_model::layout::{Light, LightFlags, Object};
use crate::warning::counted;
use crate::{Error, Result, Task};

const OBJECT: usize = size_of::<Object>();
/// Every sector and transfer block is a multiple of this.
const BLOCK: usize = 128;
const LARGEST_CLUSTER: usize = 2048;
const CTRL_Z: u8 = 0x1a;

/// Whether a disk or a transfer could have added `bytes` to fill a block.
pub(crate) fn is_padding(bytes: &[u8]) -> bool {
    unpadded_length(bytes) == 0
}

fn unpadded_length(bytes: &[u8]) -> usize {
    bytes.iter().rposition(|byte| ![0, CTRL_Z].contains(byte)).map_or(0, |last| last + 1)
}

/// One way to cut a file into its parts.
#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    pub(super) header: HeaderView<'a>,
    pub(super) objects: &'a [Object],
    pub(super) trailer: &'a [u8],
    /// What the trailer holds, unless it is of no known form.
    pub(super) stage: Option<StageView<'a>>,
    pub(super) padding: &'a [u8],
    rank: Rank,
}

/// How good a reading is. Each field counts only where those before it are equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_plausible: bool,
    weight: i32,
    needs_no_padding: bool,
}

/// Of readings that rank alike, the first is taken, since the forms are in order of preference.
pub(super) fn best_reading<'a>(bytes: &'a [u8]) -> Result<Reading<'a>> {
    let content = unpadded_length(bytes);
    let mut best: Option<Reading<'_>> = None;
    let mut consider = |reading: Reading<'a>| {
        if best.is_none_or(|best| reading.rank > best.rank) {
            best = Some(reading);
        }
    };
    for (header, outcome) in HeaderView::readings(bytes) {
        if outcome.is_err() {
            continue;
        }
        for form in TrailerForm::ALL {
            // The fewest objects that take the trailer as far as `end`.
            let count = |end: usize| end.saturating_sub(header.size + form.size()).div_ceil(OBJECT);
            // A trailer is not all padding, so it ends near the content or with the file.
            for objects in (count(content)..count(content) + 3).chain([count(bytes.len())]) {
                if let Some(reading) = weigh(bytes, content, header, objects, form) {
                    consider(reading);
                }
            }
            // A sector can also end in whatever the disk held before. Only a clear trailer shows that.
            let slack = if bytes.len().is_multiple_of(BLOCK) { LARGEST_CLUSTER } else { 0 };
            for objects in count(bytes.len().saturating_sub(slack))..count(bytes.len()) {
                if let Some(reading) = weigh(bytes, content, header, objects, form)
                    && reading.stage.is_some_and(|stage| Evidence::of(&stage).is_beyond_doubt())
                {
                    consider(reading);
                }
            }
        }
    }
    best.ok_or_else(|| fault(bytes))
}

/// The file read as `count` objects and a trailer of `form`, if that can be defended. `content`
/// is the file's length without padding.
fn weigh<'a>(
    bytes: &'a [u8],
    content: usize,
    header: HeaderView<'a>,
    count: usize,
    form: TrailerForm,
) -> Option<Reading<'a>> {
    let (objects, rest) =
        <[Object]>::ref_from_prefix_with_elems(&bytes[header.size..], count).ok()?;
    let (trailer, padding) = rest.split_at_checked(form.size())?;
    let stage = StageView::new(trailer, form)?;
    let evidence = Evidence::of(&stage);
    let is_plausible = evidence.is_plausible();
    let is_full_size = form.size() == TrailerForm::STATED_SIZE;
    let fills_a_block = bytes.len().is_multiple_of(BLOCK);
    let end_is_evident = match padding.first() {
        None => true,
        Some(&CTRL_Z) => trailer.last() != Some(&CTRL_Z),
        Some(_) => fills_a_block && bytes.len() - padding.len() == content,
    };
    // A short form followed by a few zeros is more likely a long one that was cut.
    if !(end_is_evident || is_plausible && (fills_a_block || is_full_size)) {
        return None;
    }
    // Several forms have the full size, so there only plausibility tells which it is.
    let stage = if is_plausible || !is_full_size { Some(stage) } else { None };
    let weight = if is_plausible { evidence.weight } else { 0 };
    let rank = Rank { is_plausible, weight, needs_no_padding: padding.is_empty() };
    Some(Reading { header, objects, trailer, stage, padding, rank })
}

/// How far a trailer looks like what a modeller would save.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evidence {
    lens: i16,
    camera_is_finite: bool,
    /// Lights with an unprintable name or a flag that does not exist.
    odd_lights: usize,
    /// Only for comparing forms of the same bytes.
    weight: i32,
}

impl Evidence {
    pub(crate) fn of(stage: &StageView<'_>) -> Self {
        let numbers = stage.camera.numbers();
        let mut weight = camera_weight(numbers) + stage.lights().map(light_weight).sum::<i32>();
        if stage.spare.iter().any(|&byte| byte != 0) {
            weight -= 1;
        }
        Self {
            lens: stage.camera().lens.get(),
            camera_is_finite: numbers.iter().all(|&number| (number as f32).is_finite()),
            odd_lights: stage.lights().filter(|light| is_odd(light)).count(),
            weight,
        }
    }

    pub(crate) fn is_plausible(self) -> bool {
        LENSES.contains(&self.lens) && self.camera_is_finite && self.odd_lights <= 2
    }

    fn is_beyond_doubt(self) -> bool {
        USUAL_LENSES.contains(&self.lens) && self.odd_lights == 0 && self.weight > 0
    }
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let range = if LENSES.contains(&self.lens) { "in" } else { "out of" };
        let finite = if self.camera_is_finite { "finite" } else { "not finite" };
        write!(f, "lens {} {range} range, camera {finite}, ", self.lens)?;
        write!(f, "{} with odd names or flags", counted(self.odd_lights, "light"))?;
        if self.is_plausible() { write!(f, ", weight {}", self.weight) } else { Ok(()) }
    }
}

/// Read in the wrong form, a camera's numbers are absurdly large or small.
fn camera_weight(numbers: [f64; 7]) -> i32 {
    let (mut has_everyday_number, mut strange_numbers) = (false, 0);
    for number in numbers {
        if (1e-6..1e7).contains(&number.abs()) {
            has_everyday_number = true;
        } else if number != 0.0 {
            strange_numbers += 1;
        }
    }
    i32::from(has_everyday_number) - strange_numbers
}

/// A light's name up to its NUL, and the rest of the field.
fn split_name(light: &Light) -> (&[u8], &[u8]) {
    let field = light.name.as_bytes();
    field.split_at(memchr::memchr(0, field).unwrap_or(field.len()))
}

fn is_odd(light: &Light) -> bool {
    const UNDEFINED_FLAGS: u8 = 0b1100_0000;
    let (name, _) = split_name(light);
    light.flags.get().bits() & UNDEFINED_FLAGS != 0 || name.iter().any(|&byte| byte < b' ')
}

/// Read at the wrong offset, a light loses the start of its name and gains junk after it.
fn light_weight(light: &Light) -> i32 {
    if is_odd(light) {
        return -4;
    }
    let (name, rest) = split_name(light);
    let name_weight =
        name.iter().take(2).filter(|byte| byte.is_ascii_alphanumeric()).count() as i32;
    let is_lit = light.flags.get().contains(LightFlags::ON);
    let has_junk = rest.iter().any(|&byte| byte != 0);
    let is_angle = |degrees: i16| (0..=360).contains(&degrees);
    let has_odd_cone = !(is_angle(light.radius.get()) && is_angle(light.falloff.get()));
    name_weight + i32::from(is_lit) - i32::from(has_junk) - i32::from(has_odd_cone)
}

/// The objects at the start of a damaged file's `body`, up to anything that looks like a camera.
pub(crate) fn whole_objects(body: &[u8]) -> &[Object] {
    let (slots, _) = <[Object]>::ref_from_prefix(body).unwrap_or_default();
    let is_camera = |slot: &Object| {
        let forms = [TrailerForm::Padded, TrailerForm::DoubleCamera].into_iter();
        let mut cameras = forms.filter_map(|form| StoredCamera::read(slot.as_bytes(), form));
        cameras.any(|camera| USUAL_LENSES.contains(&camera.get().lens.get()))
    };
    &slots[..slots.iter().position(is_camera).unwrap_or(slots.len())]
}

/// Why no reading fits.
fn fault(bytes: &[u8]) -> Error {
    let (header, outcome) = HeaderView::likeliest(bytes);
    if let Err(error) = outcome {
        return error;
    }
    let objects = whole_objects(&bytes[header.size..]);
    let offset = header.size + size_of_val(objects);
    Error::invalid(format!(
        "expected 780, 788 or 808 bytes after {} of {OBJECT}, but {} remain: the file is cut \
         short, or from another version than 2.70a to 2.90",
        counted(objects.len(), "object"),
        bytes.len() - offset
    ))
    .at_offset(offset)
    .field("trailer")
    .hint(Task::Explain)
}
