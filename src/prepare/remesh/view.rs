//! Which triangle of a surface each pixel of a small picture shows, by scanning its rows into a
//! depth buffer.

use glam::{Affine3A, Mat3, Vec2, Vec3};

use super::surface::Surface;

/// The number of the triangle at a pixel that shows none.
pub(super) const NOTHING: u32 = u32::MAX;
/// A camera sees nothing nearer than this.
const NEAR: f32 = 1e-3;

/// A way to look at the surface. On its screen, x and y are in pixels, and z is a depth that is
/// greater for what is nearer.
#[derive(Clone, Copy)]
pub(super) struct View {
    /// To a space where the eye looks along -Z.
    to_eye: Affine3A,
    from_eye: Affine3A,
    is_perspective: bool,
    /// Pixels in a unit; in perspective, at a distance of 1.
    scale: f32,
    /// The picture's width and height.
    pub(super) side: usize,
}

/// What a pixel shows.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub(super) triangle: u32,
    pub(super) depth: f32,
}

impl View {
    /// The `number`th of `count` views from all round a ball, on a Fibonacci spiral.
    pub(super) fn around(
        centre: Vec3,
        radius: f32,
        number: usize,
        count: usize,
        side: usize,
    ) -> Self {
        const GOLDEN_ANGLE: f32 = 2.399_963;
        // Models are mostly looked at from above, and hardly from straight below.
        let height = 0.95 - 1.75 * (number as f32 + 0.5) / count as f32;
        let across =
            Vec2::from_angle(GOLDEN_ANGLE * number as f32) * (1.0 - height * height).sqrt();
        let back = Vec3::new(across.x, height, across.y);
        // Each is rolled differently, so that no edge of the model lies along the pixels in all.
        let roll = Mat3::from_rotation_z(0.3 + number as f32);
        let right = Vec3::Y.cross(back).normalize();
        let from_eye = Affine3A::from_mat3_translation(
            Mat3::from_cols(right, back.cross(right), back) * roll,
            centre,
        );
        let scale = side as f32 / 2.0 / radius;
        Self { to_eye: from_eye.inverse(), from_eye, is_perspective: false, scale, side }
    }

    /// The view of a camera at `eye` that looks along `forward`, and sees `field` radians across.
    pub(super) fn of_camera(eye: Vec3, forward: Vec3, field: f32, side: usize) -> Self {
        let (right, up) = (-forward).any_orthonormal_pair();
        let from_eye = Affine3A::from_mat3_translation(Mat3::from_cols(right, up, -forward), eye);
        let scale = side as f32 / 2.0 / libm::tanf(field / 2.0);
        Self { to_eye: from_eye.inverse(), from_eye, is_perspective: true, scale, side }
    }

    /// Where `place` is on the screen, unless it is behind the eye.
    #[inline]
    pub(super) fn project(&self, place: Vec3) -> Option<Vec3> {
        let seen = self.to_eye.transform_point3(place);
        if self.is_perspective && seen.z > -NEAR { None } else { Some(self.on_screen(seen)) }
    }

    #[inline]
    fn on_screen(&self, seen: Vec3) -> Vec3 {
        let (nearness, depth) =
            if self.is_perspective { (-1.0 / seen.z, -1.0 / seen.z) } else { (1.0, seen.z) };
        (seen.truncate() * self.scale * nearness + self.side as f32 / 2.0).extend(depth)
    }

    /// The middle of a pixel.
    #[inline]
    pub(super) fn middle(&self, pixel: usize) -> Vec2 {
        Vec2::new((pixel % self.side) as f32, (pixel / self.side) as f32) + 0.5
    }

    /// The pixel that a place on the screen is in.
    #[inline]
    pub(super) fn pixel_at(&self, on_screen: Vec3) -> Option<usize> {
        let within = 0.0..self.side as f32;
        if !within.contains(&on_screen.x) || !within.contains(&on_screen.y) {
            return None;
        }
        Some(on_screen.y as usize * self.side + on_screen.x as usize)
    }

    /// The place that `pixel` shows at `depth`.
    #[inline]
    pub(super) fn place(&self, pixel: usize, depth: f32) -> Vec3 {
        let across = (self.middle(pixel) - self.side as f32 / 2.0) * self.pixel_size(depth);
        self.from_eye.transform_point3(across.extend(self.nearness(depth)))
    }

    /// How far towards the eye `depth` is, in the surface's units.
    #[inline]
    pub(super) fn nearness(&self, depth: f32) -> f32 {
        if self.is_perspective { -1.0 / depth } else { depth }
    }

    /// How wide a pixel is at `depth`.
    #[inline]
    pub(super) fn pixel_size(&self, depth: f32) -> f32 {
        if self.is_perspective { 1.0 / (depth * self.scale) } else { 1.0 / self.scale }
    }

    /// How wide a pixel is in a view of the whole model.
    pub(super) fn usual_pixel_size(&self) -> f32 {
        if self.is_perspective { 1.0 / self.side as f32 } else { 1.0 / self.scale }
    }

    /// The directions of the screen's x and y.
    pub(super) fn axes(&self) -> [Vec3; 2] {
        [self.from_eye.x_axis.into(), self.from_eye.y_axis.into()]
    }

    /// The direction from `place` to the eye.
    #[inline]
    pub(super) fn towards_eye(&self, place: Vec3) -> Vec3 {
        if self.is_perspective {
            (Vec3::from(self.from_eye.translation) - place).normalize_or_zero()
        } else {
            self.from_eye.z_axis.into()
        }
    }

    /// What each pixel shows of `surface`. It looks through a triangle wherever `is_solid`, which is
    /// told the triangle, the pixel and the depth, says no.
    pub(super) fn draw(
        &self,
        surface: &Surface,
        is_solid: impl Fn(u32, usize, f32) -> bool,
    ) -> Vec<Hit> {
        let mut hits =
            vec![Hit { triangle: NOTHING, depth: f32::NEG_INFINITY }; self.side * self.side];
        let on_screen: Vec<Option<Vec3>> =
            surface.points.iter().map(|&point| self.project(point)).collect();
        for (triangle, points) in (0..).zip(&surface.triangles) {
            let mut show = |pixel: usize, depth: f32| {
                if depth > hits[pixel].depth && is_solid(triangle, pixel, depth) {
                    hits[pixel] = Hit { triangle, depth };
                }
            };
            let is_one_sided = surface.tags[triangle as usize].is_one_sided;
            if let [Some(a), Some(b), Some(c)] = points.map(|point| on_screen[point as usize]) {
                self.scan([a, b, c], is_one_sided, &mut show);
            } else {
                let outline = self.in_front(surface.corners(triangle as usize));
                for corner in 2..outline.len() {
                    self.scan(
                        [outline[0], outline[corner - 1], outline[corner]],
                        is_one_sided,
                        &mut show,
                    );
                }
            }
        }
        hits
    }

    /// The part of a triangle that is in front of the eye, on the screen.
    #[cold]
    fn in_front(&self, corners: [Vec3; 3]) -> Vec<Vec3> {
        let seen = corners.map(|corner| self.to_eye.transform_point3(corner));
        let mut outline = Vec::new();
        for (from, to) in [(seen[0], seen[1]), (seen[1], seen[2]), (seen[2], seen[0])] {
            if from.z <= -NEAR {
                outline.push(self.on_screen(from));
            }
            if (from.z <= -NEAR) != (to.z <= -NEAR) {
                outline.push(self.on_screen(from.lerp(to, (-NEAR - from.z) / (to.z - from.z))));
            }
        }
        outline
    }

    /// Calls `show` with each pixel whose middle is in the triangle, and the depth there.
    #[inline]
    fn scan(&self, [a, b, c]: [Vec3; 3], is_one_sided: bool, show: &mut impl FnMut(usize, f32)) {
        // The cast saturates, so this is the first pixel whose middle is not before `edge`.
        let first_from = |edge: f32| ((edge + 0.499_99) as usize).min(self.side);
        let (least, most) = (a.min(b).min(c), a.max(b).max(c));
        let rows = first_from(least.y)..first_from(most.y);
        if rows.is_empty() || first_from(least.x) == first_from(most.x) {
            return;
        }
        let normal = (b - a).cross(c - a);
        let slope = -normal.truncate() / normal.z;
        if !slope.is_finite() || is_one_sided && normal.z < 0.0 {
            return;
        }
        let (a, b) = if a.y <= b.y { (a, b) } else { (b, a) };
        let (b, bottom) = if b.y <= c.y { (b, c) } else { (c, b) };
        let (top, middle) = if a.y <= b.y { (a, b) } else { (b, a) };
        let lean = |from: Vec3, to: Vec3| (to.x - from.x) / (to.y - from.y);
        let (long, upper, lower) = (lean(top, bottom), lean(top, middle), lean(middle, bottom));
        for row in rows {
            let y = row as f32 + 0.5;
            let one = top.x + (y - top.y) * long;
            let other = if y < middle.y {
                top.x + (y - top.y) * upper
            } else {
                middle.x + (y - middle.y) * lower
            };
            let at_left = top.z + slope.y * (y - top.y) + slope.x * (0.5 - top.x);
            for column in first_from(one.min(other))..first_from(one.max(other)) {
                show(row * self.side + column, at_left + slope.x * column as f32);
            }
        }
    }
}
