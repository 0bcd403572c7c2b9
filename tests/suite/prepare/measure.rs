//! How like its source a result is, worked out the slow and evident way.

use image::RgbaImage;
use sceneferry::scene::{Scene, Vec2, Vec3, Vec4};

pub struct Triangle {
    pub corners: [Vec3; 3],
    /// The material's.
    pub colour: Vec3,
    uvs: Option<[Vec2; 3]>,
    tints: Option<[Vec4; 3]>,
    picture: Option<usize>,
    /// A sphere round it, which rules it out of most searches.
    centre: [f32; 3],
    radius: f32,
}

/// All that a scene shows.
pub struct Shown {
    pub triangles: Vec<Triangle>,
    pictures: Vec<RgbaImage>,
}

/// A triangle's index, and its corners' shares.
type Place = (usize, Vec3);

impl Triangle {
    pub fn area(&self) -> f32 {
        let [a, b, c] = self.corners;
        (b - a).cross(c - a).length() / 2.0
    }

    fn position(&self, shares: Vec3) -> Vec3 {
        (0..3).map(|n| self.corners[n] * shares[n]).sum()
    }

    /// The nearest place is on an edge, or straight below the point.
    fn nearest(&self, point: Vec3) -> Vec3 {
        let mut candidates = Vec::new();
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            let edge = self.corners[to] - self.corners[from];
            let along = (point - self.corners[from]).dot(edge) / edge.length_squared().max(1e-30);
            candidates.push(Vec3::AXES[from].lerp(Vec3::AXES[to], along.clamp(0.0, 1.0)));
        }
        let [a, b, c] = self.corners;
        let normal = (b - a).cross(c - a);
        let areas = [(b, c), (c, a), (a, b)].map(|(p, q)| (p - point).cross(q - point).dot(normal));
        if areas.iter().all(|&area| area > 0.0) {
            candidates.push(Vec3::from(areas) / areas.iter().sum::<f32>());
        }
        let distance = |shares: &Vec3| self.position(*shares).distance(point);
        candidates.into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap()
    }
}

fn random_numbers() -> impl FnMut() -> f32 {
    let mut state = 1_u64;
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 40) as f32 / (1 << 24) as f32
    }
}

fn random_shares(random: &mut impl FnMut() -> f32) -> Vec3 {
    let (root, along) = (random().sqrt(), random());
    Vec3::new(1.0 - root, root * along, root * (1.0 - along))
}

impl Shown {
    pub fn of(scene: &Scene) -> Self {
        let mut triangles = Vec::new();
        for (_, mesh) in scene.visible_meshes() {
            let mesh = mesh.with_sides_at_most(3);
            for face in mesh.faces().filter(|face| face.is_polygon()) {
                let ends: [(usize, u32); 3] =
                    face.corners().collect::<Vec<_>>().try_into().unwrap();
                let material = face.material.map(|index| &scene.materials[index]);
                let corners = ends.map(|(_, point)| mesh.positions[point as usize]);
                let centre = corners.iter().sum::<Vec3>() / 3.0;
                triangles.push(Triangle {
                    corners,
                    colour: material.map_or(Vec3::ONE, |material| material.colour),
                    uvs: all(ends.map(|(corner, point)| mesh.uvs.at(corner, point))),
                    tints: all(ends.map(|(corner, point)| mesh.colours.at(corner, point))),
                    picture: material.and_then(|material| material.texture),
                    centre: centre.to_array(),
                    radius: corners
                        .iter()
                        .map(|corner| corner.distance(centre))
                        .fold(0.0, f32::max),
                });
            }
        }
        let decode = |bytes: &[u8]| image::load_from_memory(bytes).unwrap().into_rgba8();
        Self {
            triangles,
            pictures: scene.textures.iter().map(|texture| decode(&texture.bytes)).collect(),
        }
    }

    /// The different colours of its faces, as bytes, in order.
    pub fn colours(&self) -> Vec<[u8; 3]> {
        let bytes = |triangle: &Triangle| {
            (triangle.colour * 255.0).round().to_array().map(|part| part as u8)
        };
        let mut colours: Vec<_> = self.triangles.iter().map(bytes).collect();
        colours.sort_unstable();
        colours.dedup();
        colours
    }

    /// Places spread by area.
    fn samples(&self, count: usize) -> Vec<Place> {
        let step = self.triangles.iter().map(Triangle::area).sum::<f32>() / count as f32;
        let mut random = random_numbers();
        let mut samples = Vec::new();
        let mut due = step / 2.0;
        for (index, triangle) in self.triangles.iter().enumerate() {
            due += triangle.area();
            while due >= step {
                due -= step;
                samples.push((index, random_shares(&mut random)));
            }
        }
        samples
    }

    fn position(&self, (index, shares): Place) -> Vec3 {
        self.triangles[index].position(shares)
    }

    fn nearest(&self, point: Vec3) -> Place {
        let (mut best, mut least) = ((0, Vec3::X), f32::INFINITY);
        // A coarse pass first finds a near triangle, so that the full one can skip most.
        for stride in [61, 1] {
            for index in (0..self.triangles.len()).step_by(stride) {
                let triangle = &self.triangles[index];
                let [x, y, z] = triangle.centre;
                let (x, y, z, reach) =
                    (x - point.x, y - point.y, z - point.z, least + triangle.radius);
                if x * x + y * y + z * z < reach * reach {
                    let shares = triangle.nearest(point);
                    let distance = triangle.position(shares).distance(point);
                    if distance < least {
                        (best, least) = ((index, shares), distance);
                    }
                }
            }
        }
        best
    }

    fn colour(&self, (index, shares): Place) -> Vec3 {
        let triangle = &self.triangles[index];
        let mut colour = triangle.colour;
        if let Some(tints) = triangle.tints {
            colour *= (0..3).map(|n| tints[n].truncate() * shares[n]).sum::<Vec3>();
        }
        if let (Some(picture), Some(uvs)) = (triangle.picture, triangle.uvs) {
            let picture = &self.pictures[picture];
            let uv: Vec2 = (0..3).map(|n| uvs[n] * shares[n]).sum();
            let texel =
                |at: f32, count: u32| ((at.rem_euclid(1.0) * count as f32) as u32).min(count - 1);
            let [red, green, blue, _] =
                picture.get_pixel(texel(uv.x, picture.width()), texel(-uv.y, picture.height())).0;
            colour *= Vec3::from([red, green, blue].map(f32::from)) / 255.0;
        }
        colour
    }

    /// The root mean square distance to `other` and back, as a share of this one's diagonal.
    pub fn distance_to(&self, other: &Self) -> f32 {
        let mut squares = Vec::new();
        for (from, to) in [(self, other), (other, self)] {
            for place in from.samples(600) {
                let point = from.position(place);
                squares.push(to.position(to.nearest(point)).distance_squared(point));
            }
        }
        let corners = self.triangles.iter().flat_map(|triangle| triangle.corners);
        let diagonal = sceneferry::scene::Bounds::of(corners).unwrap().size().length();
        (squares.iter().sum::<f32>() / squares.len() as f32).sqrt() / diagonal
    }

    /// The mean difference per channel from the nearest place on `result`.
    pub fn colour_error(&self, result: &Self) -> f32 {
        self.mean_difference(|place| result.colour(result.nearest(self.position(place))))
    }

    /// The same for one exact colour for each of this one's triangles.
    pub fn least_colour_error(&self) -> f32 {
        let mut random = random_numbers();
        self.mean_difference(|(index, _)| {
            (0..64).map(|_| self.colour((index, random_shares(&mut random)))).sum::<Vec3>() / 64.0
        })
    }

    fn mean_difference(&self, mut other: impl FnMut(Place) -> Vec3) -> f32 {
        let samples = self.samples(600);
        let differences = samples.iter().map(|&place| (self.colour(place) - other(place)).abs());
        differences.sum::<Vec3>().element_sum() / 3.0 / samples.len() as f32
    }

    /// For each edge, how many triangles run along it one way and the other.
    pub fn edge_uses(&self) -> Vec<[usize; 2]> {
        let mut uses = std::collections::BTreeMap::<_, [usize; 2]>::new();
        for triangle in &self.triangles {
            let [a, b, c] =
                triangle.corners.map(|corner| (corner * 1e4).round().as_ivec3().to_array());
            for (from, to) in [(a, b), (b, c), (c, a)] {
                uses.entry((from.min(to), from.max(to))).or_default()[usize::from(from < to)] += 1;
            }
        }
        uses.into_values().collect()
    }
}

fn all<T>([a, b, c]: [Option<T>; 3]) -> Option<[T; 3]> {
    Some([a?, b?, c?])
}
