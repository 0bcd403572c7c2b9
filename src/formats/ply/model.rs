//! What the rows say: points, faces, edges and their colours, checked but not yet a scene.

use glam::{DVec3, Vec2, Vec3, Vec4};

use super::body::Body;
use super::header::{Element, Header};
use super::row::{NO_PLACE, Role, Row, Table};
use crate::scene::Mesh;
use crate::text::excerpt;
use crate::{Error, Result, WarningKind, Warnings};

/// Each list of values is empty if the file has none.
#[derive(Default)]
pub(super) struct Model {
    /// The points, with the polygons. They have no materials yet.
    pub(super) mesh: Mesh,
    /// What the points count from.
    pub(super) origin: Vec3,
    pub(super) normals: Vec<Vec3>,
    pub(super) point_uvs: Vec<Vec2>,
    pub(super) point_colours: Vec<Vec4>,
    /// One for each corner. That of a face without any is NaN.
    pub(super) corner_uvs: Vec<Vec2>,
    pub(super) face_colours: Vec<Vec4>,
    /// For each face, its place in `texture_files`.
    pub(super) face_pictures: Vec<u32>,
    pub(super) edges: Vec<[u32; 2]>,
    pub(super) edge_colours: Vec<Vec4>,
    pub(super) texture_files: Vec<String>,
    /// How many corner UVs the file itself stores as NaN or infinite. In the list they cannot be
    /// told from those that a face lacks.
    pub(super) bad_corner_uvs: usize,
    /// The same for the colours of faces, edges and materials.
    pub(super) bad_face_colours: usize,
    /// Faces whose list of UVs does not fit their corners.
    pub(super) mismatched_faces: usize,
    /// For each face, its place in `material_colours`.
    face_materials: Vec<u32>,
    material_colours: Vec<Vec4>,
}

impl Model {
    pub(super) fn read(
        header: &Header,
        mut body: impl Body,
        origin: Vec3,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut model =
            Self { origin, texture_files: header.texture_files.clone(), ..Self::default() };
        let points = header.elements.iter().find(|element| Table::of(element) == Table::Points);
        let point_count = points.map_or(0, |element| element.count);
        let mut tables_read = Vec::new();
        let mut unread = Vec::new();
        for element in &header.elements {
            if element.count == 0 || element.properties.is_empty() {
                continue;
            }
            let mut table = Table::of(element);
            if tables_read.contains(&table) {
                table = Table::Unknown;
            } else {
                tables_read.push(table);
            }
            let mut row = Row::new(element, table);
            let outcome = model.read_table(table, &mut row, point_count, &mut body);
            outcome.map_err(|error| error.at(body.place()))?;

            if table == Table::Unknown {
                unread.push(&element.name);
                continue;
            }
            for (property, &role) in element.properties.iter().zip(&row.roles) {
                if role == Role::Unknown {
                    unread.push(&property.name);
                }
            }
        }
        if model.mesh.positions.len() != point_count {
            return Err(Error::invalid("expected the properties x, y and z").field("vertex"));
        }
        body.finish(warnings)?;
        warn_of_unread(unread, warnings);
        model.colour_faces_by_material();
        Ok(model)
    }

    fn read_table(
        &mut self,
        table: Table,
        row: &mut Row<'_>,
        point_count: usize,
        body: &mut impl Body,
    ) -> Result<()> {
        let Element { name, count, .. } = row.element;
        check_table(table, row, body).map_err(|error| error.field(name))?;
        if table == Table::Points {
            self.mesh.positions.reserve_exact(*count);
        }
        let mut points = Vec::new();
        for number in 0..*count {
            let named = |error: Error| error.field(format_args!("{name} {number}"));
            row.read(body).map_err(named)?;
            if table != Table::Points && row.has_bad_colour() {
                self.bad_face_colours += 1;
            }
            match table {
                Table::Points => self.add_point(row),
                Table::Faces => {
                    check_points(&row.indexes, point_count, &mut points).map_err(named)?;
                    self.add_face(&points, row);
                }
                Table::Strips => {
                    for strip in row.indexes.split(|&index| index == -1.0) {
                        check_points(strip, point_count, &mut points).map_err(named)?;
                        self.add_strip(&points);
                    }
                }
                Table::Edges => {
                    let ends = [row.number(Role::From), row.number(Role::To)];
                    let line = if row.has(Role::Indexes) { &row.indexes[..] } else { &ends };
                    check_points(line, point_count, &mut points).map_err(named)?;
                    for pair in points.windows(2) {
                        self.edges.push([pair[0], pair[1]]);
                        row.push_colour(&mut self.edge_colours);
                    }
                }
                Table::Materials => row.push_colour(&mut self.material_colours),
                Table::Unknown => {}
            }
        }
        match table {
            Table::Points => row.scale_colours(&mut self.point_colours),
            Table::Faces => row.scale_colours(&mut self.face_colours),
            Table::Edges => row.scale_colours(&mut self.edge_colours),
            Table::Materials => row.scale_colours(&mut self.material_colours),
            Table::Strips | Table::Unknown => {}
        }
        Ok(())
    }

    #[inline]
    fn add_point(&mut self, row: &Row<'_>) {
        let position = DVec3::from([Role::X, Role::Y, Role::Z].map(|role| row.number(role)));
        self.mesh.positions.push((position - self.origin.as_dvec3()).as_vec3());
        if row.has(Role::NormalX) {
            self.normals.push(row.array([Role::NormalX, Role::NormalY, Role::NormalZ]).into());
        }
        if row.has(Role::U) && row.has(Role::V) {
            self.point_uvs.push(row.array([Role::U, Role::V]).into());
        }
        row.push_colour(&mut self.point_colours);
    }

    #[inline]
    fn add_face(&mut self, points: &[u32], row: &Row<'_>) {
        if points.is_empty() {
            return;
        }
        // Strips may have come first, and they have none of the values below.
        let (face, corner) = (self.mesh.faces().len(), self.mesh.corners().len());
        self.mesh.push_face(points.iter().copied(), None);
        if row.uvs.len() == points.len() * 2 {
            self.corner_uvs.resize(corner, Vec2::NAN);
            self.corner_uvs.extend(row.uvs.chunks(2).map(Vec2::from_slice));
            self.bad_corner_uvs +=
                self.corner_uvs[corner..].iter().filter(|uv| !uv.is_finite()).count();
        } else if !row.uvs.is_empty() {
            self.mismatched_faces += 1;
        }
        if row.has(Role::Red) {
            self.face_colours.resize(face, Vec4::NAN);
            row.push_colour(&mut self.face_colours);
        }
        if row.has(Role::Picture) {
            self.face_pictures.resize(face, 0);
            self.face_pictures.push(row.place(Role::Picture));
        }
        if row.has(Role::Material) {
            self.face_materials.resize(face, NO_PLACE);
            self.face_materials.push(row.place(Role::Material));
        }
    }

    fn add_strip(&mut self, points: &[u32]) {
        for (number, triangle) in points.windows(3).enumerate() {
            let [a, b, c] = [triangle[0], triangle[1], triangle[2]];
            // A repeated point only turns the strip round a corner.
            if a != b && b != c && a != c {
                self.mesh.push_face(if number % 2 == 0 { [a, b, c] } else { [b, a, c] }, None);
            }
        }
    }

    fn colour_faces_by_material(&mut self) {
        if !self.face_colours.is_empty() || self.material_colours.is_empty() {
            return;
        }
        for &material in &self.face_materials {
            let colour = self.material_colours.get(material as usize);
            self.face_colours.push(colour.copied().unwrap_or(Vec4::NAN));
        }
    }
}

/// What the element needs to be read as `table`, but lacks.
fn missing_properties(table: Table, row: &Row<'_>) -> Option<&'static str> {
    // A flat drawing has no z.
    let has_position = row.has(Role::X) && row.has(Role::Y);
    let has_list = row.has(Role::Indexes);
    let has_ends = row.has(Role::From) && row.has(Role::To);
    match table {
        Table::Points if !has_position => Some("the properties x, y and z"),
        Table::Faces | Table::Strips if !has_list => Some("a list called vertex_indices"),
        Table::Edges if !has_list && !has_ends => Some("vertex1 and vertex2"),
        _ => None,
    }
}

/// Fails unless the element has the properties that it needs, and the file the bytes for its rows.
fn check_table(table: Table, row: &Row<'_>, body: &impl Body) -> Result<()> {
    if let Some(missing) = missing_properties(table, row) {
        return Err(Error::invalid(format!("expected {missing} in the header")));
    }
    let (count, left) = (row.element.count, body.bytes_left());
    let least = count.saturating_mul(body.least_row(row.element));
    if least > left {
        let message = format!("{count} rows need at least {least} bytes, but only {left} remain");
        return Err(Error::invalid(message)
            .hint("the file is cut short or was copied as text, or its header is wrong"));
    }
    Ok(())
}

/// Fills `points` with `indexes`, each of which must be the number of a point.
#[inline]
fn check_points(indexes: &[f64], count: usize, points: &mut Vec<u32>) -> Result<()> {
    points.clear();
    for &index in indexes {
        let point = index as u32;
        if f64::from(point) != index || point as usize >= count {
            let message = format!("it uses point {index}, but there are {count}, counted from 0");
            return Err(Error::invalid(message));
        }
        points.push(point);
    }
    Ok(())
}

fn warn_of_unread(mut names: Vec<&String>, warnings: &mut Warnings) {
    const MOST_NAMED: usize = 6;
    if names.is_empty() {
        return;
    }
    names.sort();
    names.dedup();
    let named: Vec<String> = names.iter().take(MOST_NAMED).map(|name| excerpt(name)).collect();
    let mut list = named.join(", ");
    if names.len() > MOST_NAMED {
        list += &format!(" and {} more", names.len() - MOST_NAMED);
    }
    let problem = format!("data that a scene has no place for is left out: {list}");
    warnings.warn(WarningKind::Metadata, problem);
}
