//! What the rows say: points, faces, edges and their colours, checked but not yet a scene.

use glam::{Vec2, Vec3, Vec4};

use super::assumptions::full_brightness;
use super::body::Body;
use super::header::{Element, Header, Property, Scalar};
use crate::limits::Limit;
use crate::scene::Mesh;
use crate::text::excerpt;
use crate::{Error, Result, Warnings};

/// A text row may stop early, so its length does not bound the work of a long list of properties.
const PROPERTIES: Limit = Limit::new(1024, "properties of one PLY element");

/// Each list of values is empty if the file has none.
#[derive(Default)]
pub(super) struct Model {
    /// The points, with the polygons. They have no materials yet.
    pub(super) mesh: Mesh,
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
    /// For each face, its place in `material_colours`.
    face_materials: Vec<u32>,
    material_colours: Vec<Vec4>,
}

/// The elements that are read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Table {
    Points,
    Faces,
    Strips,
    Edges,
    Materials,
    Unknown,
}

/// What a property means. Those before `Indexes` are single numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    X,
    Y,
    Z,
    NormalX,
    NormalY,
    NormalZ,
    U,
    V,
    Red,
    Green,
    Blue,
    Alpha,
    From,
    To,
    Picture,
    Material,
    Indexes,
    CornerUvs,
    Unknown,
}

impl Table {
    fn of(element: &Element) -> Self {
        match element.name.as_str() {
            "vertex" | "vertices" => Self::Points,
            "face" | "faces" | "polygon" => Self::Faces,
            "tristrips" => Self::Strips,
            "edge" => Self::Edges,
            "material" => Self::Materials,
            _ => Self::Unknown,
        }
    }

    fn role_of(self, property: &Property) -> Role {
        let name = property.name.as_str();
        if property.list_length.is_some() {
            return match (self, name) {
                (Self::Faces | Self::Strips | Self::Edges, _) if name.starts_with("vertex_ind") => {
                    Role::Indexes
                }
                (Self::Faces, "texcoord") => Role::CornerUvs,
                _ => Role::Unknown,
            };
        }
        match (self, name) {
            (Self::Unknown | Self::Strips, _) => Role::Unknown,
            (Self::Points, "x") => Role::X,
            (Self::Points, "y") => Role::Y,
            (Self::Points, "z") => Role::Z,
            (Self::Points, "nx" | "normal_x") => Role::NormalX,
            (Self::Points, "ny" | "normal_y") => Role::NormalY,
            (Self::Points, "nz" | "normal_z") => Role::NormalZ,
            (Self::Points, "u" | "s" | "texture_u" | "texture_s") => Role::U,
            (Self::Points, "v" | "t" | "texture_v" | "texture_t") => Role::V,
            (Self::Faces, "texnumber") => Role::Picture,
            (Self::Faces, "material_index") => Role::Material,
            (Self::Edges, "vertex1") => Role::From,
            (Self::Edges, "vertex2") => Role::To,
            (_, "red" | "r" | "diffuse_red") => Role::Red,
            (_, "green" | "g" | "diffuse_green") => Role::Green,
            (_, "blue" | "b" | "diffuse_blue") => Role::Blue,
            (_, "alpha" | "a" | "diffuse_alpha") => Role::Alpha,
            _ => Role::Unknown,
        }
    }
}

/// The latest row of an element, by role.
struct Row<'a> {
    element: &'a Element,
    /// The role of each property.
    roles: Vec<Role>,
    /// For each role, the type of the property that has it.
    scalars: [Option<Scalar>; Role::Unknown as usize + 1],
    numbers: [f64; Role::Unknown as usize + 1],
    indexes: Vec<f64>,
    uvs: Vec<f32>,
}

impl<'a> Row<'a> {
    fn new(element: &'a Element, table: Table) -> Self {
        let mut row = Self {
            element,
            roles: Vec::new(),
            scalars: Default::default(),
            numbers: Default::default(),
            indexes: Vec::new(),
            uvs: Vec::new(),
        };
        for property in &element.properties {
            let role = table.role_of(property);
            row.roles.push(role);
            row.scalars[role as usize] = Some(property.scalar);
        }
        row
    }

    #[inline]
    fn has(&self, role: Role) -> bool {
        self.scalars[role as usize].is_some()
    }

    #[inline]
    fn number(&self, role: Role) -> f64 {
        self.numbers[role as usize]
    }

    #[inline]
    fn array<const N: usize>(&self, roles: [Role; N]) -> [f32; N] {
        roles.map(|role| self.number(role) as f32)
    }

    #[inline]
    fn read(&mut self, body: &mut impl Body) -> Result<()> {
        body.start_row();
        for column in 0..self.roles.len() {
            let (property, role) = (&self.element.properties[column], self.roles[column]);
            if role == Role::Unknown && column > 0 && body.ends_early() {
                continue;
            }
            self.read_property(property, role, body).map_err(|e| e.field(&property.name))?;
        }
        body.end_row();
        Ok(())
    }

    #[inline]
    fn read_property(&mut self, of: &Property, role: Role, body: &mut impl Body) -> Result<()> {
        let Some(length_scalar) = of.list_length else {
            self.numbers[role as usize] = body.number(of.scalar)?;
            return Ok(());
        };
        let length = body.number(length_scalar)?;
        if f64::from(length as u32) != length {
            return Err(Error::invalid(format!("expected the length of a list, found {length}")));
        }
        match role {
            Role::Indexes => self.indexes.clear(),
            Role::CornerUvs => self.uvs.clear(),
            _ => {}
        }
        // Nothing is reserved, so a false length costs no more than the bytes that are there.
        for _ in 0..length as u32 {
            let number = body.number(of.scalar)?;
            match role {
                Role::Indexes => self.indexes.push(number),
                Role::CornerUvs => self.uvs.push(number as f32),
                _ => {}
            }
        }
        Ok(())
    }

    #[inline]
    fn push_colour(&self, colours: &mut Vec<Vec4>) {
        if self.has(Role::Red) {
            colours.push(self.array([Role::Red, Role::Green, Role::Blue, Role::Alpha]).into());
        }
    }

    /// Brings the colours that this element stored into the range from 0 to 1.
    fn scale_colours(&self, colours: &mut [Vec4]) {
        let Some(scalar) = self.scalars[Role::Red as usize] else { return };
        let mut largest = Vec4::ZERO;
        for colour in colours.iter().filter(|colour| colour.is_finite()) {
            largest = largest.max(*colour);
        }
        let alpha_scalar = self.scalars[Role::Alpha as usize].unwrap_or(scalar);
        let full = Vec3::splat(full_brightness(scalar, largest.truncate().max_element()))
            .extend(full_brightness(alpha_scalar, largest.w));
        for colour in colours.iter_mut().filter(|colour| colour.is_finite()) {
            *colour = (*colour / full).clamp(Vec4::ZERO, Vec4::ONE);
            // Some scanners write an alpha of 0 throughout, and do not mean an invisible model.
            if largest.w == 0.0 {
                colour.w = 1.0;
            }
        }
    }
}

impl Model {
    pub(super) fn read(header: &Header, mut body: impl Body, to: &mut Warnings) -> Result<Self> {
        let mut model = Self { texture_files: header.texture_files.clone(), ..Self::default() };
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
        body.finish(to)?;
        warn_of_unread(&unread, to);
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
        self.mesh.positions.push(row.array([Role::X, Role::Y, Role::Z]).into());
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
        if row.has(Role::CornerUvs) && row.uvs.len() == points.len() * 2 {
            self.corner_uvs.resize(corner, Vec2::NAN);
            self.corner_uvs.extend(row.uvs.chunks(2).map(Vec2::from_slice));
        }
        if row.has(Role::Red) {
            self.face_colours.resize(face, Vec4::NAN);
            row.push_colour(&mut self.face_colours);
        }
        if row.has(Role::Picture) {
            self.face_pictures.resize(face, 0);
            self.face_pictures.push(row.number(Role::Picture) as u32);
        }
        if row.has(Role::Material) {
            self.face_materials.resize(face, u32::MAX);
            self.face_materials.push(row.number(Role::Material) as u32);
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

/// Whether the element has the properties that it needs, and the file the bytes for its rows.
fn check_table(table: Table, row: &Row<'_>, body: &impl Body) -> Result<()> {
    PROPERTIES.check(row.roles.len())?;
    let missing = match table {
        Table::Points if !row.has(Role::X) || !row.has(Role::Y) => "the properties x, y and z",
        Table::Faces | Table::Strips if !row.has(Role::Indexes) => "a list called vertex_indices",
        Table::Edges if !row.has(Role::Indexes) && !row.has(Role::To) => "vertex1 and vertex2",
        _ => "",
    };
    if !missing.is_empty() {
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

fn warn_of_unread(names: &[&String], warnings: &mut Warnings) {
    const MOST_NAMED: usize = 6;
    if names.is_empty() {
        return;
    }
    let named: Vec<String> = names.iter().take(MOST_NAMED).map(|name| excerpt(name)).collect();
    let mut list = named.join(", ");
    if names.len() > MOST_NAMED {
        list += &format!(" and {} more", names.len() - MOST_NAMED);
    }
    warnings.push(format!("data that a scene has no place for is left out: {list}"));
}
