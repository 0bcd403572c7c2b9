//! A scene as tables of 16-bit words: a palette, points, and triangles.

use glam::{DVec3, I16Vec3, Vec3};
use rustc_hash::FxHashMap;

use crate::scene::colour::{from_st_levels, to_st_levels};
use crate::scene::{Bounds, Face, Material, Scene};
use crate::{Error, Remedy, Result, Warning, WarningKind, Warnings};

/// The ST shows sixteen colours, and the first is the background.
pub(super) const FACE_COLOURS: usize = 15;
/// The length of a normal: 1 in 2.14 fixed point.
pub(super) const UNIT: i16 = 1 << 14;
/// The most points or faces, since the 68000 takes a word as signed when it indexes with it.
const MOST: usize = i16::MAX as usize;
/// So many triangles fit even if they share no point.
const SAFE_FACES: usize = 10_000;
/// In a smaller model, rounding to whole numbers shows on an old screen.
const LEAST_SIZE: f32 = 200.0;
/// The longest side of a model whose own size will not do. It leaves room to turn and move it.
const USUAL_SIZE: u16 = 2000;
/// A colour that moves less than this is not reported as changed.
const UNSEEN_MISS: f32 = 0.01;

/// All that is written.
#[derive(Default)]
pub(super) struct Tables {
    /// The background and the colours in use, as `0x0RGB`.
    pub(super) palette: Vec<u16>,
    pub(super) points: Vec<I16Vec3>,
    pub(super) objects: Vec<Object>,
}

/// The faces that came from one node.
pub(super) struct Object {
    pub(super) name: String,
    pub(super) faces: Vec<Triangle>,
}

pub(super) struct Triangle {
    pub(super) points: [i16; 3],
    pub(super) normal: I16Vec3,
    pub(super) colour: i16,
}

impl Tables {
    /// The tables of a scene whose faces have at most [`FACE_COLOURS`] materials.
    pub(super) fn of(scene: &Scene, keeps_size: bool, warnings: &mut Warnings) -> Result<Self> {
        let bounds = Bounds::of(polygon_points(scene)).ok_or_else(nothing_to_write)?;
        let frame = Frame::choose(bounds, keeps_size, warnings)?;
        let mut builder = Builder::new(scene);
        let (mut flat, mut clear) = (0, 0);
        for (node, mesh) in scene.visible_meshes() {
            let mut faces = Vec::new();
            let mesh = mesh.with_sides_at_most(3);
            for face in mesh.faces().filter(Face::is_polygon) {
                let corners =
                    [0, 1, 2].map(|n| frame.round(mesh.positions[face.points[n] as usize]));
                if face.material.is_some_and(|index| scene.materials[index].opacity == 0.0) {
                    clear += 1;
                } else if let Some(normal) = normal_of(corners) {
                    faces.push(builder.triangle(corners, normal, face.material)?);
                } else if mesh.face_normal(face.points) != Vec3::ZERO {
                    flat += 1;
                }
            }
            if !faces.is_empty() {
                let name = if node.name.is_empty() { &mesh.name } else { &node.name };
                builder.tables.objects.push(Object { name: name.clone(), faces });
            }
        }
        let mut lost = Warning::of(
            WarningKind::Geometry,
            flat,
            "face",
            "left out, being too thin for whole numbers",
        );
        if bounds.size().max_element() * frame.scale < f32::from(USUAL_SIZE) / 2.0 {
            lost = lost.hint(Remedy::Fit(USUAL_SIZE.into()));
        }
        warnings.add(lost);
        warnings.warn_of(WarningKind::Colour, clear, "face", "left out, being wholly transparent");
        let fate =
            "given the nearest of at most 15 colours, which have 8 levels of red, green and blue";
        warnings.warn_of(WarningKind::Colour, builder.changed_colours, "material", fate);
        if builder.tables.objects.is_empty() {
            return Err(nothing_to_write());
        }
        Ok(builder.tables)
    }

    pub(super) fn face_count(&self) -> usize {
        self.objects.iter().map(|object| object.faces.len()).sum()
    }

    /// No point is farther than this from the origin.
    pub(super) fn radius(&self) -> usize {
        let lengths = self.points.iter().map(|point| point.as_dvec3().length());
        lengths.fold(0.0, f64::max).ceil() as usize
    }
}

fn nothing_to_write() -> Error {
    Error::unsupported("it has no visible polygon to write")
}

fn polygon_points(scene: &Scene) -> Vec<Vec3> {
    let mut points = Vec::new();
    for (_, mesh) in scene.visible_meshes() {
        for face in mesh.faces().filter(Face::is_polygon) {
            points.extend(face.points.iter().map(|&point| mesh.positions[point as usize]));
        }
    }
    points
}

/// It is that of the rounded corners, so that it agrees with a program's own test of winding.
fn normal_of(corners: [I16Vec3; 3]) -> Option<I16Vec3> {
    let [a, b, c] = corners.map(|corner| corner.as_dvec3());
    let normal: DVec3 = (b - a).cross(c - a).try_normalize()?;
    Some((normal * f64::from(UNIT)).round().as_i16vec3())
}

/// How the scene's coordinates become words.
struct Frame {
    origin: Vec3,
    scale: f32,
}

impl Frame {
    fn choose(bounds: Bounds, keeps_size: bool, warnings: &mut Warnings) -> Result<Self> {
        let size = bounds.size().max_element();
        let fits = bounds.min.min_element().round() >= i16::MIN.into()
            && bounds.max.max_element().round() <= i16::MAX.into();
        if fits && (keeps_size || size >= LEAST_SIZE) {
            return Ok(Self { origin: Vec3::ZERO, scale: 1.0 });
        }
        if keeps_size {
            let problem = format!("it reaches {} units, but a word ends at 32,767", bounds.reach());
            return Err(Error::unsupported(problem).hint(Remedy::Fit(USUAL_SIZE.into())));
        }
        let scale = f32::from(USUAL_SIZE) / size;
        if !scale.is_finite() {
            return Err(nothing_to_write());
        }
        let problem = format!(
            "the model was centred and made {USUAL_SIZE} units long, to suit 16-bit coordinates"
        );
        let could_stay = fits && size >= LEAST_SIZE / 10.0;
        let advice = if could_stay { Some(Remedy::KeepSize) } else { None };
        warnings.add(Warning::new(WarningKind::Placement, problem).hints(advice));
        Ok(Self { origin: bounds.centre(), scale })
    }

    fn round(&self, point: Vec3) -> I16Vec3 {
        ((point - self.origin) * self.scale).round().as_i16vec3()
    }
}

struct Builder<'a> {
    scene: &'a Scene,
    tables: Tables,
    faces: usize,
    /// Points at one place are one point, so that a program turns and projects each only once.
    point_numbers: FxHashMap<I16Vec3, i16>,
    colour_numbers: FxHashMap<Option<usize>, i16>,
    changed_colours: usize,
}

impl<'a> Builder<'a> {
    fn new(scene: &'a Scene) -> Self {
        let palette = vec![st_word(scene.background.unwrap_or_default())];
        Self {
            scene,
            tables: Tables { palette, ..Tables::default() },
            faces: 0,
            point_numbers: FxHashMap::default(),
            colour_numbers: FxHashMap::default(),
            changed_colours: 0,
        }
    }

    fn triangle(
        &mut self,
        corners: [I16Vec3; 3],
        normal: I16Vec3,
        material: Option<usize>,
    ) -> Result<Triangle> {
        let points = corners.map(|corner| self.point(corner));
        self.faces += 1;
        if self.faces > MOST || self.tables.points.len() > MOST {
            let problem = "it has more than the 32,767 points or faces that a word can number";
            return Err(Error::unsupported(problem)
                .hints([Remedy::Simplify(Some(SAFE_FACES)), Remedy::TakeOnePart]));
        }
        Ok(Triangle { points, normal, colour: self.colour(material) })
    }

    fn point(&mut self, point: I16Vec3) -> i16 {
        *self.point_numbers.entry(point).or_insert_with(|| {
            self.tables.points.push(point);
            (self.tables.points.len() - 1) as i16
        })
    }

    /// No face has the background's number, so that a program can change either alone.
    fn colour(&mut self, material: Option<usize>) -> i16 {
        if let Some(&known) = self.colour_numbers.get(&material) {
            return known;
        }
        let colour =
            material.map_or(Material::default().colour, |index| self.scene.materials[index].colour);
        if material.is_some() && colour.distance(from_st_levels(to_st_levels(colour))) > UNSEEN_MISS
        {
            self.changed_colours += 1;
        }
        let (palette, word) = (&mut self.tables.palette, st_word(colour));
        let number = (1..palette.len()).find(|&n| palette[n] == word).unwrap_or(palette.len());
        if number == palette.len() {
            palette.push(word);
        }
        self.colour_numbers.insert(material, number as i16);
        number as i16
    }
}

fn st_word(colour: Vec3) -> u16 {
    let [red, green, blue] = to_st_levels(colour).map(u16::from);
    red << 8 | green << 4 | blue
}
