//! The scene counts colours in display (sRGB) values, glTF and Blender in linear light, and the
//! Atari ST in eight levels.

use glam::Vec3;

/// A colour from a file, as the scene has it.
pub(crate) fn to_display(linear: Vec3) -> Vec3 {
    linear.map(channel_to_display)
}

/// A colour of the scene in linear light, brought within 0 to 1.
pub(crate) fn to_linear(display: Vec3) -> Vec3 {
    display.map(|channel| channel_to_linear(channel) as f32)
}

/// As [`to_linear`], for a colour that people read in the JSON. Several linear values share one
/// display value, so the short one is chosen: 0.8 comes back as 0.8, not as 0.79999995.
pub(crate) fn to_factor(display: Vec3) -> Vec3 {
    display.map(|channel| {
        let exact = channel_to_linear(channel);
        let short = ((exact * 1e6).round() / 1e6) as f32;
        if channel_to_display(short) == channel { short } else { exact as f32 }
    })
}

/// The nearest of the Atari ST's colours: red, green and blue from 0 to 7.
pub(crate) fn to_st_levels(colour: Vec3) -> [u8; 3] {
    colour.to_array().map(|part| (part.clamp(0.0, 1.0) * 7.0).round() as u8)
}

pub(crate) fn from_st_levels(levels: [u8; 3]) -> Vec3 {
    Vec3::from(levels.map(f32::from)) / 7.0
}

// Both use `libm`, whose powers have the same bits on every host.

fn channel_to_display(linear: f32) -> f32 {
    let linear = f64::from(linear.clamp(0.0, 1.0));
    if linear <= 0.003_130_8 {
        (linear * 12.92) as f32
    } else {
        (1.055 * libm::pow(linear, 1.0 / 2.4) - 0.055) as f32
    }
}

fn channel_to_linear(display: f32) -> f64 {
    let display = f64::from(display.clamp(0.0, 1.0));
    if display <= 0.040_45 { display / 12.92 } else { libm::pow((display + 0.055) / 1.055, 2.4) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_factors_and_display_bytes_come_back() {
        for thousandths in 0..=1000_u16 {
            let factor = Vec3::splat(f32::from(thousandths) / 1000.0);
            assert_eq!(to_factor(to_display(factor)), factor);
        }
        for byte in 0..=u8::MAX {
            let display = Vec3::splat(f32::from(byte) / 255.0);
            assert!(to_display(to_linear(display)).abs_diff_eq(display, 1e-7), "{byte}");
        }
    }
}
