//! Comparing the Atari's screen with what `render` draws.

use image::{Rgb, RgbImage, imageops};
use sceneferry::scene::{Mat4, Material, Mesh, Scene, Vec3};

use crate::support::Scratch;

const WIDTH: u32 = 320;
const HEIGHT: u32 = 200;

/// A picture at the size of an ST's colour screen.
#[derive(Clone, PartialEq)]
pub struct Picture(RgbImage);

/// Adds a box of its own colour, and returns its node.
pub fn add_box(scene: &mut Scene, colour: [f32; 3], size: [f32; 3], place: [f32; 3]) -> usize {
    let material = scene.add_material(Material::new("Paint", colour.into()));
    let node = scene.add_object(Mesh::cuboid(size.into(), Some(material)));
    scene.nodes[node].transform = Mat4::from_translation(place.into());
    node
}

/// A green floor with a red tower, a blue beam that runs aslant through it, and a small yellow box
/// at the far side. It has no symmetry, and sorting by depth alone would draw it wrongly.
pub fn yard() -> Scene {
    let mut scene = Scene::default();
    add_box(&mut scene, [0.1, 0.8, 0.1], [12.0, 0.5, 9.0], [0.0, -0.25, 0.0]);
    add_box(&mut scene, [1.0, 0.1, 0.1], [2.5, 6.0, 2.5], [-3.0, 3.0, 1.5]);
    add_box(&mut scene, [1.0, 0.9, 0.1], [1.5, 1.5, 1.5], [3.5, 0.75, -3.5]);
    let beam = add_box(&mut scene, [0.1, 0.2, 1.0], [9.0, 1.2, 1.2], [-1.5, 3.5, 1.5]);
    let turn = Mat4::from_rotation_z(0.3) * Mat4::from_rotation_y(0.4) * Mat4::from_rotation_x(0.5);
    scene.nodes[beam].transform *= turn;
    scene
}

/// The hue in degrees, unless the colour is nearly grey.
fn hue_of(colour: Vec3) -> Option<f32> {
    let (across, up) = (2.0 * colour.x - colour.y - colour.z, 3_f32.sqrt() * (colour.y - colour.z));
    let is_grey = colour.max_element() - colour.min_element() < 30.0;
    if is_grey { None } else { Some(up.atan2(across).to_degrees()) }
}

fn degrees_apart(a: f32, b: f32) -> f32 {
    ((a - b + 180.0).rem_euclid(360.0) - 180.0).abs()
}

fn places() -> impl Iterator<Item = (u32, u32)> {
    (0..HEIGHT - 1).flat_map(|y| (0..WIDTH - 1).map(move |x| (x, y)))
}

impl Picture {
    /// Takes the mean of the pixels that Hatari has doubled, or of a monochrome screen's.
    pub fn decode(png: &[u8]) -> Self {
        Self::of(image::load_from_memory(png).unwrap())
    }

    pub fn of(picture: image::DynamicImage) -> Self {
        Self(imageops::thumbnail(&picture.into_rgb8(), WIDTH, HEIGHT))
    }

    pub fn rendered(scratch: &Scratch, scene: &str) -> Self {
        scratch.run(&format!("render {scene} rendered.png --size {WIDTH}x{HEIGHT} --force")).ok();
        Self::decode(&scratch.read("rendered.png"))
    }

    pub fn mirrored(&self) -> Self {
        Self(imageops::flip_horizontal(&self.0))
    }

    fn colour(&self, x: u32, y: u32) -> Vec3 {
        let Rgb(parts) = self.0[(x, y)];
        Vec3::from(parts.map(f32::from))
    }

    /// The mean of the four pixels from here, over which the dither repeats.
    fn blend(&self, x: u32, y: u32) -> Vec3 {
        let corners = [(x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1)];
        corners.into_iter().map(|(x, y)| self.colour(x, y)).sum::<Vec3>() / 4.0
    }

    /// The background is taken from the left edge, since `render` shades it from top to bottom.
    fn is_covered(&self, x: u32, y: u32) -> bool {
        self.colour(x, y).distance(self.colour(0, y)) > 20.0
    }

    /// How many pixels the model covers.
    pub fn area(&self) -> usize {
        places().filter(|&(x, y)| self.is_covered(x, y)).count()
    }

    /// The larger of the shares of the width and of the height that the model takes.
    pub fn span(&self) -> f32 {
        let covered = || places().filter(|&(x, y)| self.is_covered(x, y));
        let (columns, rows) = (|| covered().map(|(x, _)| x), || covered().map(|(_, y)| y));
        let width = columns().max().unwrap() + 1 - columns().min().unwrap();
        let height = rows().max().unwrap() + 1 - rows().min().unwrap();
        (width as f32 / WIDTH as f32).max(height as f32 / HEIGHT as f32)
    }

    /// How many pixels of the background lie between the ends of the model in their row.
    pub fn holes(&self) -> usize {
        let mut holes = 0;
        for y in 0..HEIGHT {
            let covered: Vec<_> = (0..WIDTH).filter(|&x| self.is_covered(x, y)).collect();
            if let [first, .., last] = covered[..] {
                holes += (last - first + 1) as usize - covered.len();
            }
        }
        holes
    }

    /// The values that red, green and blue take.
    pub fn levels(&self) -> std::collections::BTreeSet<u8> {
        self.0.iter().copied().collect()
    }

    pub fn touches_an_edge(&self) -> bool {
        let is_edge = |x, y| x == 0 || y == 0 || x == WIDTH - 2 || y == HEIGHT - 2;
        places().any(|(x, y)| is_edge(x, y) && self.0[(x, y)] != self.0[(0, 0)])
    }

    /// The share of the pixels that either covers that both do.
    pub fn overlap(&self, other: &Self) -> f32 {
        let both = places().filter(|&(x, y)| self.is_covered(x, y) && other.is_covered(x, y));
        let both = both.count();
        both as f32 / (self.area() + other.area() - both) as f32
    }

    fn has_hue(&self, x: u32, y: u32, hue: f32, slack: f32) -> bool {
        hue_of(self.blend(x, y)).is_some_and(|found| degrees_apart(found, hue) < slack)
    }

    /// Of the pixels that have the hue of `colour` in `reference`, the share that have it here.
    #[track_caller]
    pub fn agreement(&self, reference: &Self, colour: Vec3) -> f32 {
        let hue = hue_of(colour * 255.0).unwrap();
        let theirs: Vec<_> = places().filter(|&(x, y)| reference.has_hue(x, y, hue, 6.0)).collect();
        assert!(theirs.len() > 100, "the reference hardly shows {colour}");
        let ours = theirs.iter().filter(|&&(x, y)| self.has_hue(x, y, hue, 20.0));
        ours.count() as f32 / theirs.len() as f32
    }

    /// The brightness of the darkest and of the brightest tenth of what has the hue of `colour`.
    pub fn light_and_shade(&self, colour: Vec3) -> [f32; 2] {
        let hue = hue_of(colour * 255.0).unwrap();
        let own = places().filter(|&(x, y)| self.has_hue(x, y, hue, 20.0));
        let mut levels: Vec<_> = own.map(|(x, y)| self.blend(x, y).max_element()).collect();
        levels.sort_by(f32::total_cmp);
        [levels[levels.len() / 10], levels[levels.len() * 9 / 10]]
    }

    /// Expects each of the scene's colours to be where `reference` has it.
    #[track_caller]
    pub fn assert_colours(&self, reference: &Self, scene: &Scene) {
        for material in &scene.materials {
            let share = self.agreement(reference, material.colour);
            assert!(share > 0.9, "only {share} of {} is in place", material.colour);
        }
    }
}
