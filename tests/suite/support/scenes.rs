//! Scenes of our own, and ways to measure one.

use std::path::{Path, PathBuf};

use sceneferry::scene::{Bounds, Mat4, Material, Mesh, Scene, Vec3};
use sceneferry::transfer::{self, Request};
use sceneferry::{Format, Input, Options, Warnings};

use super::Scratch;

/// A red 2 x 4 x 6 box off the origin, and a blue L-shaped prism, whose ends are concave.
/// Nothing in it is symmetrical, so a swapped or mirrored axis shows.
pub fn sample_scene() -> Scene {
    let mut scene = Scene::default();
    let red = scene.add_material(Material::new("Red", Vec3::X));
    let blue = scene.add_material(Material::new("Blue", Vec3::Z));
    let mut cuboid = Mesh::cuboid(Vec3::new(2.0, 4.0, 6.0), Some(red));
    cuboid.name = "Crate".into();
    let node = scene.add_object(cuboid);
    scene.nodes[node].transform = Mat4::from_translation(Vec3::new(10.0, 3.0, -5.0));

    let outline = [[0., 0.], [3., 0.], [3., 1.], [1., 1.], [1., 2.], [0., 2.]];
    let points = [0.0, 1.5].iter().flat_map(|&z| outline.map(|[x, y]| Vec3::new(x, y, z)));
    let mut prism = Mesh::new("Bracket", points.collect());
    prism.push_face((0..6).rev(), Some(blue));
    prism.push_face(6..12, Some(blue));
    for n in 0..6 {
        prism.push_face([n, (n + 1) % 6, (n + 1) % 6 + 6, n + 6], Some(blue));
    }
    scene.add_object(prism);
    scene
}

/// An OBJ of `side` by `side` points, joined by triangles.
pub fn wavy_grid(side: u16) -> String {
    let mut text = String::new();
    for row in (0..side).map(f32::from) {
        for column in (0..side).map(f32::from) {
            text +=
                &format!("v {column} {} {row}\n", 5.0 * (column / 7.0).sin() * (row / 9.0).cos());
        }
    }
    let side = u32::from(side);
    for point in (1..=side * (side - 1)).filter(|point| point % side != 0) {
        let (right, below) = (point + 1, point + side);
        text += &format!("f {point} {below} {right}\nf {right} {below} {}\n", below + 1);
    }
    text
}

/// What a conversion must keep.
#[derive(Clone, Copy, Debug)]
pub struct Measures {
    pub bounds: Bounds,
    pub area: f64,
    pub volume: f64,
}

impl Measures {
    pub fn of(scene: &Scene) -> Self {
        let sum = |measure: fn(&Mesh) -> f64| {
            scene.visible_meshes().map(|(_, mesh)| measure(&mesh)).sum()
        };
        Self {
            bounds: scene.bounds().unwrap(),
            area: sum(Mesh::area),
            volume: sum(Mesh::signed_volume),
        }
    }

    /// Expects agreement to within `share` of each measure.
    #[track_caller]
    pub fn assert_near(self, other: Self, share: f32) {
        let slack = self.bounds.size().max_element() * share;
        let is_near = |a: f64, b: f64| (a - b).abs() <= a.abs() * f64::from(share);
        let agrees = self.bounds.min.abs_diff_eq(other.bounds.min, slack)
            && self.bounds.max.abs_diff_eq(other.bounds.max, slack)
            && is_near(self.area, other.area)
            && is_near(self.volume, other.volume);
        assert!(agrees, "{self:?}\n{other:?}");
    }
}

/// What the warnings of one `kind` say, for a test of the names or places in them.
pub fn problems(warnings: &Warnings, kind: sceneferry::WarningKind) -> String {
    let of_kind = warnings.iter().filter(|warning| warning.kind() == kind);
    of_kind.map(sceneferry::Warning::problem).collect::<Vec<_>>().join("\n")
}

#[track_caller]
pub fn read_scene(path: impl AsRef<Path>) -> Scene {
    let scene =
        Input::open(path).and_then(|input| input.scene(&Options::default(), &mut Warnings::new()));
    scene.unwrap_or_else(|error| panic!("{error}"))
}

/// The formats that a scene can be written to and read from.
pub fn scene_formats() -> impl Iterator<Item = Format> {
    Format::all()
        .filter(|&format| format.is_read() && format.is_written() && format != Format::Json)
}

pub fn file_name(stem: &str, format: Format) -> String {
    format.extension().map_or(stem.to_owned(), |extension| format!("{stem}.{extension}"))
}

pub fn example(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(name)
}

impl Scratch {
    /// A folder that holds the example model.
    pub fn with_ferry() -> Self {
        let scratch = Self::new();
        for name in ["ferry.obj", "ferry.mtl"] {
            scratch.write(name, std::fs::read(example(name)).unwrap());
        }
        scratch
    }

    /// Saves `scene` in the format of the name's extension; with none, as a TopModel image.
    #[track_caller]
    pub fn save(&self, name: &str, scene: &Scene) -> Warnings {
        let (mut request, mut warnings) = (Request::default(), Warnings::new());
        request.to = Format::of_path(name).or(Some(Format::TopModel));
        transfer::save(scene, self.path(name), &request, &mut warnings)
            .unwrap_or_else(|error| panic!("{error}"));
        warnings
    }
}
