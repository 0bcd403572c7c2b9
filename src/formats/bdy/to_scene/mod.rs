//! A body as a scene: an object for each sub-body, and a morph target for each later phase.

mod material;
mod pixmap;

use std::collections::BTreeMap;

use zerocopy::IntoBytes;

use self::material::Materials;
use super::layout::{self, PolygonSelection, Status};
use super::{Document, assumptions};
use crate::files::Source;
use crate::scene::{Attribute, Mesh, Morph, Scene};
use crate::{Result, WarningKind, Warnings, limits};

/// The scene of `document`. It is named after `source`, and its pictures lie beside that.
pub(super) fn read(document: &Document, source: &Source, warnings: &mut Warnings) -> Result<Scene> {
    document.check(warnings)?;
    document.check_points()?;
    let phases = Phases::of(document, warnings);

    let mut scene = Scene::default();
    let mut materials = Materials::new(phases.materials(document, warnings), source);
    let mut body = points(document, phases);
    // For each polygon, the angle up to which it is smoothed.
    let mut angles = Vec::new();
    for polygon in &document.polygons {
        let index = materials.index_of(polygon, &mut scene, warnings);
        let (status, corners) = (polygon.status.get(), polygon.corners().map(u32::from));
        if assumptions::shows_only_its_back(status) {
            body.push_face(corners.rev(), index);
        } else {
            body.push_face(corners, index);
        }
        angles.push(match materials.stored_of(polygon) {
            Some(stored) if !status.contains(Status::FLAT) => stored.smoothing_angle.get(),
            _ => 0.0,
        });
    }
    materials.warn(warnings);
    pixmap::project(&mut body, &materials.projections);

    for part in sub_bodies(document, body, &source.stem(), warnings)? {
        let mut mesh = part.mesh;
        let own_angles: Vec<f32> = part.polygons.iter().map(|&number| angles[number]).collect();
        smooth(&mut mesh, &own_angles);
        // The first phase is the rest shape, and no target.
        if let Some(target) = phases.current.checked_sub(1).and_then(|n| mesh.morphs.get_mut(n)) {
            target.weight = 1.0;
        }
        let node = scene.add_object(mesh);
        scene.nodes[node].hidden = part.is_hidden;
    }
    Ok(scene)
}

#[derive(Clone, Copy)]
struct Phases {
    count: usize,
    /// The one that is shown, from 0.
    current: usize,
}

impl Phases {
    fn of(document: &Document, warnings: &mut Warnings) -> Self {
        let Some(count) = assumptions::phases(document) else {
            let fate = "read as one shape, since the points do not fall into equal runs";
            warnings.warn_of(
                WarningKind::Animation,
                document.morph_phases.into(),
                "morph phase",
                fate,
            );
            return Self { count: 1, current: 0 };
        };
        let current = usize::from(document.current_phase);
        if current < count {
            return Self { count, current };
        }
        if count > 1 {
            let problem = format!(
                "the current morph phase is {current}, but they run from 0 to {}: the first is shown",
                count - 1
            );
            warnings.warn(WarningKind::Blemish, problem);
        }
        Self { count, current: 0 }
    }

    /// The materials of the current phase, or all of them if they do not fall into equal runs.
    fn materials<'a>(
        self,
        document: &'a Document,
        warnings: &mut Warnings,
    ) -> &'a [layout::Material] {
        let all = &document.materials[..];
        let length = all.len() / self.count;
        let is_beyond =
            |polygon: &layout::Polygon| i32::from(polygon.material.get()) >= length as i32;
        if length == 0
            || !all.len().is_multiple_of(self.count)
            || document.polygons.iter().any(is_beyond)
        {
            return all;
        }
        let current = &all[self.current * length..][..length];
        let changed = all.chunks(length).filter(|run| run.as_bytes() != current.as_bytes());
        let fate = "read without its changes to materials";
        warnings.warn_of(WarningKind::Animation, changed.count(), "morph phase", fate);
        current
    }
}

fn points(document: &Document, phases: Phases) -> Mesh {
    let mut runs = document.points.chunks((document.points.len() / phases.count).max(1));
    let rest = runs.next().unwrap_or_default();
    let mut body = Mesh::new("", rest.iter().map(assumptions::to_scene).collect());
    for (number, run) in (1..).zip(runs) {
        let offsets =
            run.iter().zip(&body.positions).map(|(to, from)| assumptions::to_scene(to) - from);
        body.morphs.push(Morph::new(format!("phase {number}"), offsets.collect()));
    }
    body
}

/// The shown or the hidden polygons of a sub-body.
struct Part {
    mesh: Mesh,
    /// The number of each of its faces in the file.
    polygons: Vec<usize>,
    is_hidden: bool,
}

fn sub_bodies(
    document: &Document,
    mut body: Mesh,
    name: &str,
    warnings: &mut Warnings,
) -> Result<Vec<Part>> {
    let mut groups: BTreeMap<(bool, u16), Vec<usize>> = BTreeMap::new();
    for (number, polygon) in document.polygons.iter().enumerate() {
        let is_hidden = polygon.selection.get().contains(PolygonSelection::HIDDEN);
        groups.entry((is_hidden, polygon.sub_body.get())).or_default().push(number);
    }
    if groups.len() <= 1 {
        let ((is_hidden, _), polygons) = groups.pop_first().unwrap_or_default();
        body.name = name.to_owned();
        return Ok(vec![Part { mesh: body, polygons, is_hidden }]);
    }

    // Every part gets every phase.
    limits::GENERATED_FACES.check(document.polygons.len() * body.morphs.len())?;
    let mut is_loose = vec![true; body.positions.len()];
    for &point in body.corners() {
        is_loose[point as usize] = false;
    }
    let loose = is_loose.into_iter().filter(|&is_loose| is_loose).count();
    let fate = "left out, since no polygon ties it to a sub-body";
    warnings.warn_of(WarningKind::Structure, loose, "point", fate);

    let mut splitter = body.splitter();
    let mut parts = Vec::new();
    for ((is_hidden, sub_body), polygons) in groups {
        let mut mesh = splitter.split(&polygons, usize::MAX, usize::MAX).pop().unwrap_or_default();
        mesh.name = format!("{name}_{sub_body}{}", if is_hidden { "_hidden" } else { "" });
        parts.push(Part { mesh, polygons, is_hidden });
    }
    Ok(parts)
}

/// Gives normals to the faces whose entry in `angles` is above zero. A face is smoothed only with
/// those that have the same angle.
fn smooth(mesh: &mut Mesh, angles: &[f32]) {
    let mut groups: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (number, &angle) in angles.iter().enumerate() {
        if angle > 0.0 {
            groups.entry(angle.to_bits()).or_default().push(number);
        }
    }
    if groups.is_empty() {
        return;
    }
    // Without its phases, which the splitter would copy for every group.
    let morphs = std::mem::take(&mut mesh.morphs);
    let mut values = Vec::new();
    let mut indexes = vec![u32::MAX; mesh.corners().len()];
    let mut splitter = mesh.splitter();
    for (angle, faces) in groups {
        let mut group = splitter.split(&faces, usize::MAX, usize::MAX).pop().unwrap_or_default();
        group.compute_normals(f32::from_bits(angle));
        for (face, &number) in group.faces().zip(&faces) {
            let first_corner = mesh.face(number).first_corner;
            for (place, (corner, point)) in face.corners().enumerate() {
                if let Some(index) = group.normals.index(corner, point) {
                    indexes[first_corner + place] = values.len() as u32 + index;
                }
            }
        }
        values.extend_from_slice(group.normals.values());
    }
    mesh.normals = Attribute::PerCorner { values, indexes };
    mesh.morphs = morphs;
}
