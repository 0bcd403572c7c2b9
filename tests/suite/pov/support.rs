//! Reading POV-Ray's text, and looking at its pictures.

use image::RgbImage;
use sceneferry::scene::Vec2;

use crate::support::{Run, Scratch};

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    let flat = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in parts {
        assert!(flat.contains(part), "no {part:?} in {text}");
    }
}

pub fn render(scratch: &Scratch, name: &str) -> RgbImage {
    let options = ["-D", "+W160", "+H120", "+Opicture.png", "+WT1"];
    Run::of(scratch.outside("povray").arg(name).args(options)).ok();
    image::open(scratch.path("picture.png")).unwrap().into_rgb8()
}

/// The middle of the pixels that are clearly red, green or blue.
#[track_caller]
pub fn middle_of(picture: &RgbImage, channel: usize) -> Vec2 {
    let is_clear = |rgb: [u8; 3]| (0..3).all(|n| n == channel || rgb[n] < rgb[channel] / 3);
    let pixels =
        picture.enumerate_pixels().filter(|(.., rgb)| rgb[channel] > 80 && is_clear(rgb.0));
    let places: Vec<_> = pixels.map(|(x, y, _)| Vec2::new(x as f32, y as f32) + 0.5).collect();
    assert!(places.len() > 10, "channel {channel} has {} pixels", places.len());
    places.iter().sum::<Vec2>() / places.len() as f32
}
