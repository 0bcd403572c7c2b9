//! Every reading that the specification leaves open, save the [forms](super::form).
//!
//! No file saved by EB_MODEL has been seen. The docs of [`super`] list the guesses
//! about how the files are laid out.

use std::ops::RangeInclusive;

use glam::{EulerRot, Mat3, Mat4, Vec2, Vec3};
use zerocopy::big_endian::I16;

use super::layout::{
    Camera, Colour, ColourMap, Finish, FinishEffects, Hls, LIGHT_COLOUR, Light, Object,
    PatchParameters,
};
use super::projection::Projection;
use crate::record::Reserved;
use crate::scene::look_at;

// The axes are taken to be POV-Ray's left-handed ones.
pub(super) use crate::formats::pov_text::mirror;

/// Point indexes are signed words that count from 0.
pub(super) const MOST_POINTS: usize = 1 << 15;
/// One short of what the field could hold, whose largest value may also mean none.
pub(super) const MOST_FACES: usize = u16::MAX as usize;
/// The number of objects is a preference of the modeller. Its manual says that this suits most scenes.
pub(super) const USUAL_OBJECTS: usize = 100;
/// Lenses from 1 mm to 2 m, in eighths of a millimetre.
pub(super) const LENSES: RangeInclusive<i16> = 8..=16_000;
/// The lenses that the modeller offers, and 709, which a camera that we add has.
pub(super) const USUAL_LENSES: [i16; 9] = [48, 144, 224, 280, 400, 709, 1080, 2240, 3200];
/// 50 mm, whose focal length equals the picture's height.
pub(super) const NORMAL_LENS: i16 = 400;
/// The link of a light that is tied to no object.
pub(super) const NO_LINK: i16 = -1;
/// The colour code written for a light whose colour is its own; any above 3 is read so.
pub(super) const OWN_LIGHT_COLOUR: u32 = 4;
/// What is shown for a colour that only the user's include file could give.
pub(super) const UNKNOWN_COLOUR: Vec3 = Vec3::splat(0.8);
/// A torus's tube as a share of its width. Every built-in shape fills a cube of side 1.
pub(super) const TORUS_TUBE: f32 = 0.25;
/// Degrees that turn a picture to each side, from the front: below, above, left, right, front, back.
const SIDE_TURNS: [[f32; 3]; 6] =
    [[-90., 0., 0.], [90., 0., 0.], [0., 90., 0.], [0., -90., 0.], [0.; 3], [0., 180., 0.]];
/// The field of a blob's sphere ends where the built-in sphere does.
pub(super) const BLOB_RADIUS: f32 = 0.5;
/// POV-Ray's `diffuse` where none is given. A surface with this much or more has its full colour.
pub(super) const USUAL_DIFFUSE: f32 = 0.6;
/// A new patch: three steps make the eight divisions of its stored grid.
pub(super) const PATCH_PARAMETERS: PatchParameters = PatchParameters {
    kind: I16::new(1),
    flatness: I16::new(1),
    steps: I16::new(3),
    spare: Reserved([0; 6]),
};

/// The size line of a mesh: its two counts, its points and its faces.
pub(super) fn mesh_size(points: usize, faces: usize) -> i64 {
    4 + 12 * points as i64 + 10 * faces as i64
}

/// From a transform on the scene's axes to the same on POV-Ray's, and back.
pub(super) fn mirror_matrix(matrix: Mat4) -> Mat4 {
    let flip = Mat4::from_scale(mirror(Vec3::ONE));
    flip * matrix * flip
}

/// Mirroring turns a patch over, and reversing its rows turns it back.
pub(super) fn mirror_controls(mut controls: [Vec3; 16]) -> [Vec3; 16] {
    for row in controls.chunks_mut(4) {
        row.reverse();
    }
    controls.map(mirror)
}

/// A byte from 0 to 255 as a number from 0 to 1.
pub(super) fn share(byte: u8) -> f32 {
    f32::from(byte) / 255.0
}

pub(super) fn share_byte(share: f32) -> u8 {
    (share * 255.0).round() as u8
}

/// A number in an include file counts from 1.
pub(super) fn predefined(number: I16) -> Option<i16> {
    if number > 0 { Some(number.get()) } else { None }
}

/// An object's place: it is scaled, turned about X, Y and Z in that order, then moved. All of it
/// is on POV-Ray's axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Placement {
    pub(super) size: Vec3,
    pub(super) degrees: Vec3,
    pub(super) position: Vec3,
}

impl Placement {
    pub(super) const NONE: Self =
        Self { size: Vec3::ONE, degrees: Vec3::ZERO, position: Vec3::ZERO };

    pub(super) fn matrix(self) -> Mat4 {
        let [x, y, z] = self.degrees.to_array().map(turn);
        let about_x = Mat3::from_cols_array(&[1., 0., 0., 0., x.x, x.y, 0., -x.y, x.x]);
        let about_y = Mat3::from_cols_array(&[y.x, 0., -y.y, 0., 1., 0., y.y, 0., y.x]);
        let about_z = Mat3::from_cols_array(&[z.x, z.y, 0., -z.y, z.x, 0., 0., 0., 1.]);
        let linear = about_z * about_y * about_x * Mat3::from_diagonal(self.size);
        Mat4::from_mat3_translation(linear, self.position)
    }

    /// The placement that does what `matrix` does, unless that shears, mirrors or flattens.
    pub(super) fn of_matrix(matrix: Mat4) -> Option<Self> {
        let Mat3 { x_axis, y_axis, z_axis } = Mat3::from_mat4(matrix);
        let size = Vec3::new(x_axis.length(), y_axis.length(), z_axis.length());
        let rotation = Mat3::from_cols(x_axis / size.x, y_axis / size.y, z_axis / size.z);
        if !rotation.is_finite() {
            return None;
        }
        let (z, y, x) = rotation.to_euler(EulerRot::ZYX);
        let degrees = Vec3::new(x, y, z).map(tidy_degrees);
        let again = Mat3::from_mat4(Self { degrees, ..Self::NONE }.matrix());
        if !again.abs_diff_eq(rotation, 2e-6) {
            return None;
        }
        Some(Self { size, degrees, position: matrix.w_axis.truncate() })
    }
}

/// The steps that fit a picture to the built-in shapes, for the code of a `side`.
///
/// POV-Ray lays a picture from 0 to 1, or round a ring of radius 1, whereas the shapes fill a
/// cube of side 1 about the origin. Only a flat picture has a side.
pub(super) fn picture_fit(projection: Projection, side: u32) -> [Placement; 2] {
    let (mut first, mut second) = (Placement::NONE, Placement::NONE);
    match projection {
        Projection::Plane => {
            first.position = Vec3::new(-0.5, -0.5, 0.0);
            second.degrees = SIDE_TURNS.get(side as usize).copied().unwrap_or_default().into();
        }
        Projection::Sphere => {}
        Projection::Cylinder => first.position = Vec3::new(0.0, -0.5, 0.0),
        Projection::Torus => {
            first.size = Vec3::new(1.0, 1.0 / TORUS_TUBE, 1.0) * (1.0 - TORUS_TUBE) / 2.0
        }
    }
    [first, second]
}

/// POV-Ray's field of a blob's sphere, at `point` in the sphere's own space.
pub(super) fn blob_field(strength: f32, point: Vec3) -> f32 {
    let nearness = (1.0 - point.length_squared() / (BLOB_RADIUS * BLOB_RADIUS)).max(0.0);
    strength * nearness * nearness
}

/// The radius at which [`blob_field`] has fallen to `threshold`, if it is ever above that.
pub(super) fn blob_reach(threshold: f32, strength: f32) -> Option<f32> {
    if strength > threshold {
        return Some(BLOB_RADIUS * (1.0 - (threshold / strength).sqrt()).sqrt());
    }
    None
}

/// Cosine and sine, exact at right angles.
fn turn(degrees: f32) -> Vec2 {
    let turn = Vec2::from_angle((degrees % 360.0).to_radians());
    if degrees % 90.0 == 0.0 { turn.round() } else { turn }
}

/// The angle in degrees, and a whole number of them where only rounding says otherwise.
fn tidy_degrees(radians: f32) -> f32 {
    let degrees = radians.to_degrees();
    if (degrees.round() - degrees).abs() < 1e-4 { degrees.round() } else { degrees }
}

impl Object {
    pub(super) fn placement(&self) -> Placement {
        let (size, degrees) = (self.size.get(), self.rotation.get());
        Placement { size, degrees, position: self.position.get() }
    }

    /// A slot of no size at all, or numbered -1, is taken to be free.
    pub(super) fn is_used(&self) -> bool {
        self.size.get() != Vec3::ZERO && self.number != u16::MAX
    }

    /// Whether it has the values of a blob's sphere. Those that share a threshold make one blob.
    pub(super) fn has_blob_field(&self) -> bool {
        self.blob.threshold.get() > 0.0 && self.blob.strength.get() != 0.0
    }
}

impl Camera {
    /// The focal length, in heights of the picture.
    pub(super) fn focal_length(&self) -> f32 {
        let lens = if self.lens > 0 { self.lens.get() } else { NORMAL_LENS };
        f32::from(lens) / f32::from(NORMAL_LENS)
    }

    /// The specification's angle, taken to run from the bottom of the picture to the top.
    pub(super) fn field_of_view(&self) -> f32 {
        2.0 * Vec2::new(self.focal_length(), 0.5).to_angle()
    }

    /// Its transform in the scene and its distance from its target, if it has a direction.
    pub(super) fn pose(&self) -> Option<(Mat4, f32)> {
        let (eye, target) = (mirror(self.position.get()), mirror(self.target.get()));
        let pose = look_at(eye, target) * Mat4::from_rotation_z(self.roll.get().to_radians());
        let distance = eye.distance(target);
        if pose.is_finite() && distance.is_normal() { Some((pose, distance)) } else { None }
    }

    pub(super) fn lens_for(field_of_view: f32) -> f32 {
        let half = Vec2::from_angle(field_of_view / 2.0);
        0.5 * f32::from(NORMAL_LENS) * half.x / half.y
    }
}

impl Hls {
    /// The nearest to red, green and blue from 0 to 1.
    pub fn of(rgb: Vec3) -> Self {
        let rgb = rgb.clamp(Vec3::ZERO, Vec3::ONE);
        let (low, high) = (rgb.min_element(), rgb.max_element());
        let (chroma, lightness) = (high - low, (high + low) / 2.0);
        if chroma == 0.0 {
            return Self { hue: 0, lightness: share_byte(lightness), saturation: 0 };
        }
        let sixths = match rgb.max_position() {
            0 => ((rgb.y - rgb.z) / chroma).rem_euclid(6.0),
            1 => (rgb.z - rgb.x) / chroma + 2.0,
            _ => (rgb.x - rgb.y) / chroma + 4.0,
        };
        let saturation = chroma / (1.0 - (2.0 * lightness - 1.0).abs());
        let [hue, lightness, saturation] = [sixths / 6.0, lightness, saturation].map(share_byte);
        Self { hue, lightness, saturation }
    }

    /// Red, green and blue from 0 to 1.
    pub fn rgb(self) -> Vec3 {
        let lightness = share(self.lightness);
        let reach = share(self.saturation) * lightness.min(1.0 - lightness);
        Vec3::new(0.0, 8.0, 4.0).map(|start| {
            let twelfths = (start + f32::from(self.hue) * 12.0 / 255.0) % 12.0;
            let swing = (twelfths - 3.0).min(9.0 - twelfths).clamp(-1.0, 1.0);
            (lightness - reach * swing).clamp(0.0, 1.0)
        })
    }

    /// The colour, unless it is blank beside a `number` that only the include file can explain.
    pub(super) fn rgb_beside(self, number: I16) -> Option<Vec3> {
        let is_blank = [self.hue, self.lightness, self.saturation] == [0; 3];
        if is_blank && predefined(number).is_some() { None } else { Some(self.rgb()) }
    }
}

/// A colour at one of a pattern's values.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    /// The value, as a share.
    pub(super) at: u8,
    pub(super) colour: Colour,
}

impl ColourMap {
    /// The two ends of each span that covers anything, in order. Its percentages are shares.
    pub(super) fn stops(&self) -> Vec<Stop> {
        let mut stops = Vec::new();
        for span in 0..self.starts.len() {
            if self.starts[span] < self.ends[span] {
                stops.push(Stop { at: self.starts[span], colour: self.start_colours[span] });
                stops.push(Stop { at: self.ends[span], colour: self.end_colours[span] });
            }
        }
        stops.sort_by_key(|stop| stop.at);
        stops
    }
}

impl Light {
    pub(super) fn rgb(&self) -> Vec3 {
        let code = LIGHT_COLOUR.get(self.flags.get().bits().into()) as usize;
        let named = [Vec3::ONE, Vec3::X, Vec3::Y, Vec3::Z];
        named.get(code).copied().unwrap_or_else(|| self.hls.rgb())
    }
}

impl Finish {
    /// Those of air, water, glass and diamond, in hundredths.
    const NAMED_IORS: [u8; 4] = [100, 133, 150, 240];

    pub(super) fn refraction(&self) -> Option<f32> {
        if !self.effects.get().contains(FinishEffects::REFRACTION) || self.ior == 0 {
            return None;
        }
        let is_free = !Self::NAMED_IORS.contains(&self.ior) && self.free_ior != 0;
        let hundredths = if is_free { self.free_ior } else { self.ior };
        Some(f32::from(hundredths) / 100.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hues_run_from_red_through_green_to_blue() {
        let hues = [Vec3::X, Vec3::Y, Vec3::Z].map(|rgb| Hls::of(rgb).hue);
        assert_eq!(hues, [0, 85, 170]);
        for n in 0..216_u8 {
            let rgb = Vec3::from([n / 36, n / 6 % 6, n % 6].map(f32::from)) / 5.0;
            assert!(Hls::of(rgb).rgb().abs_diff_eq(rgb, 0.015), "{rgb}");
        }
    }

    #[test]
    fn a_placement_is_recovered_unless_it_shears_or_mirrors() {
        let (size, position) = (Vec3::new(1., 2., 3.), Vec3::new(4., 5., 6.));
        let placement = Placement { size, degrees: Vec3::new(10., -20., 130.), position };
        let matrix = placement.matrix();
        let found = Placement::of_matrix(matrix).unwrap();
        assert!(found.size.abs_diff_eq(size, 1e-5), "{found:?}");
        assert_eq!((found.degrees, found.position), (placement.degrees, position));
        assert_eq!(Placement::of_matrix(Mat4::from_scale(Vec3::new(1., 2., 1.)) * matrix), None);
        assert_eq!(Placement::of_matrix(Mat4::from_scale(Vec3::NEG_ONE)), None);
        assert_eq!(Placement::of_matrix(Mat4::ZERO), None);
    }

    #[test]
    fn the_normal_lens_takes_in_53_degrees() {
        let camera = crate::formats::eb_model::Stage::default().camera();
        assert!((camera.field_of_view().to_degrees() - 53.130).abs() < 1e-3);
        assert_eq!(Camera::lens_for(camera.field_of_view()).round(), 400.0);
    }
}
