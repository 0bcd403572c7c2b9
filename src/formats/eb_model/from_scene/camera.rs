//! The camera that an EBS file is given.

use glam::{DMat4, DVec2};

use crate::formats::Options;
use crate::formats::eb_model::assumptions::{LENSES, NORMAL_LENS, mirror};
use crate::formats::eb_model::layout;
use crate::scene::framing::{FILL, FRAMING_ANGLE, View, frame, half_height, pose_of};
use crate::scene::{Bounds, Camera, Mat4, Scene, Vec2, Vec3, look_at};
use crate::{WarningKind, Warnings};

/// The width of the viewer's screen, in its heights.
const SCREEN: f64 = 1.6;
/// The same for the part of it that is in a 4:3 picture too, as POV-Ray makes by default.
const ANY_PICTURE: f64 = 1.47;
/// A field of view so narrow that it can stand in for a camera without perspective.
const NEARLY_PARALLEL: f32 = 0.1;

/// The box round `scene`, or a small one if it shows nothing.
pub(crate) fn bounds_of(scene: &Scene) -> Bounds {
    scene.bounds().unwrap_or(Bounds { min: Vec3::NEG_ONE, max: Vec3::ONE })
}

pub(crate) fn choose(
    scene: &Scene,
    bounds: Bounds,
    options: &Options,
    warnings: &mut Warnings,
) -> layout::Camera {
    let view = options.view.unwrap_or(View::Camera);
    let (mut pose, mut angle) = (view.turn(), FRAMING_ANGLE);
    if view == View::Camera
        && let Some((placed, camera)) = scene.main_camera()
    {
        if options.view.is_some() || !options.is_for_viewer {
            return stored(camera, placed.world, bounds, warnings);
        }
        if let Some(own) = pose_of(placed.world) {
            match sight(scene, bounds, camera, own) {
                Sight::Close => return stored(camera, placed.world, bounds, warnings),
                Sight::Far => (pose, angle) = (own, camera.field_of_view),
                Sight::Parallel => (pose, angle) = (own, NEARLY_PARALLEL),
                Sight::Nothing => {}
            }
        }
    }
    let width = if options.is_for_viewer { SCREEN } else { ANY_PICTURE };
    let slope = DVec2::new(width, 1.0) * half_height(angle) * FILL;
    let pose = frame(points_of(scene), pose, slope);
    stored(Camera::new(angle), pose.as_mat4(), bounds, warnings)
}

/// The points that visible faces use.
fn points_of(scene: &Scene) -> impl Iterator<Item = Vec3> {
    let visible = scene.placed().into_iter().filter(|placed| !placed.hidden);
    let meshes = visible.filter_map(|placed| Some((scene.mesh_of(placed.node)?, placed.world)));
    meshes.flat_map(|(mesh, world)| {
        let mut is_used = vec![false; mesh.positions.len()];
        for &corner in mesh.corners() {
            is_used[corner as usize] = true;
        }
        let used = (0..is_used.len()).filter(move |&index| is_used[index]);
        used.map(move |index| world.transform_point3(mesh.positions[index]))
    })
}

/// What a scene's own camera makes of the model, on the viewer's screen.
enum Sight {
    /// It stands within the scene, or so near that the model more than fills the screen.
    Close,
    Far,
    Parallel,
    Nothing,
}

fn sight(scene: &Scene, bounds: Bounds, camera: Camera, pose: DMat4) -> Sight {
    if camera.orthographic_height.is_some() {
        return Sight::Parallel;
    }
    let to_camera = pose.inverse();
    let edge = DVec2::new(SCREEN, 1.0) * half_height(camera.field_of_view);
    let (mut low, mut high) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    for point in points_of(scene) {
        let seen = to_camera.transform_point3(point.as_dvec3());
        if seen.z < 0.0 {
            let on_screen = (seen.truncate() / -seen.z / edge).clamp(DVec2::NEG_ONE, DVec2::ONE);
            (low, high) = (low.min(on_screen), high.max(on_screen));
        }
    }
    let share = (high - low) / 2.0;
    let eye = pose.w_axis.truncate().as_vec3();
    if share.min_element() <= 0.0 {
        Sight::Nothing
    } else if share.max_element() > FILL || eye.clamp(bounds.min, bounds.max) == eye {
        Sight::Close
    } else {
        Sight::Far
    }
}

/// Whether the middle of `bounds` is in the camera's picture.
pub(super) fn sees(camera: &layout::Camera, bounds: Bounds) -> bool {
    let Some((pose, _)) = camera.pose() else { return false };
    let centre = pose.inverse().transform_point3(bounds.centre());
    centre.truncate().length() * camera.focal_length() < -centre.z / 2.0
}

fn stored(camera: Camera, world: Mat4, bounds: Bounds, warnings: &mut Warnings) -> layout::Camera {
    let (eye, forward) = aim(world);
    let to_model = eye.distance(bounds.centre());
    let is_usable = |distance: f32| distance > 0.0 && distance.is_finite();
    let distance = match camera.focus {
        Some(focus) if is_usable(focus) => focus,
        _ if is_usable(to_model) => to_model,
        _ => 1.0,
    };
    // Straight up or down, an error of rounding would decide which way round the picture is.
    let forward = if forward.y.abs() > 0.999_999 { Vec3::Y * forward.y.signum() } else { forward };
    let target = eye + forward * distance;
    let upright = look_at(eye, target);
    let roll = Vec2::new(world.y_axis.dot(upright.y_axis), -world.y_axis.dot(upright.x_axis));
    let lens = match camera.orthographic_height {
        Some(height) => {
            let problem = "the camera gains perspective, since EB_MODEL has no other kind";
            warnings.warn(WarningKind::Camera, problem);
            f32::from(NORMAL_LENS) * to_model / height
        }
        None => layout::Camera::lens_for(camera.field_of_view),
    };
    layout::Camera {
        position: mirror(eye).into(),
        target: mirror(target).into(),
        // Rounded to thousandths, and with no negative zero, so that a level camera stores 0.
        roll: ((roll.to_angle().to_degrees() * 1e3).round() / 1e3 + 0.0).into(),
        lens: (lens.round() as i16).clamp(*LENSES.start(), *LENSES.end()).into(),
    }
}

/// Where a camera or a light stands, and which way it points.
pub(super) fn aim(world: Mat4) -> (Vec3, Vec3) {
    (world.w_axis.truncate(), -world.z_axis.truncate().normalize_or(Vec3::Z))
}
