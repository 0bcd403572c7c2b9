//! One row of an element, with each number filed under what it means.

use glam::{Vec3, Vec4};

use super::body::Body;
use super::header::{Element, Property, Scalar};
use crate::{Error, Result};

/// The place in a list that nothing has.
pub(super) const NO_PLACE: u32 = u32::MAX;

/// The elements that are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Table {
    Points,
    Faces,
    Strips,
    Edges,
    Materials,
    Unknown,
}

/// What a property means. `Indexes` and `CornerUvs` are lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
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
    SplatRed,
    SplatGreen,
    SplatBlue,
    From,
    To,
    Picture,
    Material,
    Indexes,
    CornerUvs,
    Unknown,
}

impl Table {
    pub(super) fn of(element: &Element) -> Self {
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
            (Self::Points, "f_dc_0") => Role::SplatRed,
            (Self::Points, "f_dc_1") => Role::SplatGreen,
            (Self::Points, "f_dc_2") => Role::SplatBlue,
            (_, "red" | "r" | "diffuse_red") => Role::Red,
            (_, "green" | "g" | "diffuse_green") => Role::Green,
            (_, "blue" | "b" | "diffuse_blue") => Role::Blue,
            (_, "alpha" | "a" | "diffuse_alpha") => Role::Alpha,
            _ => Role::Unknown,
        }
    }
}

/// The latest row of an element, by role.
pub(super) struct Row<'a> {
    pub(super) element: &'a Element,
    /// The role of each property.
    pub(super) roles: Vec<Role>,
    /// A row may stop after this many properties, since no later one is read.
    needed: usize,
    /// For each role, the type of the property that has it.
    scalars: [Option<Scalar>; Role::Unknown as usize + 1],
    numbers: [f64; Role::Unknown as usize + 1],
    pub(super) indexes: Vec<f64>,
    pub(super) uvs: Vec<f32>,
}

impl<'a> Row<'a> {
    pub(super) fn new(element: &'a Element, table: Table) -> Self {
        let mut row = Self {
            element,
            roles: Vec::new(),
            needed: 1,
            scalars: Default::default(),
            numbers: Default::default(),
            indexes: Vec::new(),
            uvs: Vec::new(),
        };
        for property in &element.properties {
            let role = table.role_of(property);
            row.roles.push(role);
            if role != Role::Unknown {
                row.needed = row.roles.len();
            }
            row.scalars[role as usize] = Some(property.scalar);
        }
        row
    }

    #[inline]
    pub(super) fn has(&self, role: Role) -> bool {
        self.scalars[role as usize].is_some()
    }

    #[inline]
    pub(super) fn number(&self, role: Role) -> f64 {
        self.numbers[role as usize]
    }

    /// A place in the list of pictures or of materials. A face that has none stores -1.
    #[inline]
    pub(super) fn place(&self, role: Role) -> u32 {
        let number = self.number(role);
        if number >= 0.0 { number as u32 } else { NO_PLACE }
    }

    #[inline]
    pub(super) fn array<const N: usize>(&self, roles: [Role; N]) -> [f32; N] {
        roles.map(|role| self.number(role) as f32)
    }

    #[inline]
    pub(super) fn read(&mut self, body: &mut impl Body) -> Result<()> {
        body.start_row();
        for column in 0..self.roles.len() {
            let (property, role) = (&self.element.properties[column], self.roles[column]);
            if column >= self.needed && body.ends_early() {
                break;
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
    pub(super) fn push_colour(&self, colours: &mut Vec<Vec4>) {
        if self.has(Role::Red) {
            colours.push(self.colour());
        } else if self.has(Role::SplatRed) {
            // A Gaussian splat stores spherical harmonics. The first is its colour from all sides.
            const FIRST_HARMONIC: f32 = 0.282_094_8;
            let terms = Vec3::from(self.array([Role::SplatRed, Role::SplatGreen, Role::SplatBlue]));
            colours.push((0.5 + FIRST_HARMONIC * terms).clamp(Vec3::ZERO, Vec3::ONE).extend(1.0));
        }
    }

    #[inline]
    pub(super) fn has_bad_colour(&self) -> bool {
        self.has(Role::Red) && !self.colour().is_finite()
    }

    #[inline]
    fn colour(&self) -> Vec4 {
        self.array([Role::Red, Role::Green, Role::Blue, Role::Alpha]).into()
    }

    /// Brings the colours that this element stored into the range from 0 to 1.
    pub(super) fn scale_colours(&self, colours: &mut [Vec4]) {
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

/// The number that stands for full brightness, given the largest that a file uses.
///
/// Writers put 0 to 255 into every type, so only a byte's range follows from the type alone.
fn full_brightness(scalar: Scalar, largest: f32) -> f32 {
    // Computed colours overshoot 1 a little.
    if scalar.is_float() && largest < 2.0 {
        1.0
    } else if largest < 256.0 {
        255.0
    } else {
        65_535.0
    }
}
