//! Reading the numbers in a node's fields, which is the same in both versions.

use glam::{Vec2, Vec3};

/// A node of either version. A field that is absent, or of another type, holds nothing.
pub(super) trait Fields {
    /// The numbers of all the field's vectors, one after another.
    fn numbers(&self, field: &str) -> &[f32];

    fn integers(&self, field: &str) -> &[i32];

    /// The field's vectors of `N` numbers.
    fn list<const N: usize>(&self, field: &str) -> &[[f32; N]] {
        self.numbers(field).as_chunks().0
    }

    fn array<const N: usize>(&self, field: &str) -> Option<[f32; N]> {
        self.list(field).first().copied()
    }

    fn number(&self, field: &str) -> Option<f32> {
        self.numbers(field).first().copied()
    }

    /// A radius, a height or the like, without the sign that it should not have.
    fn length(&self, field: &str) -> Option<f32> {
        self.number(field).map(f32::abs)
    }

    fn pair(&self, field: &str) -> Option<Vec2> {
        self.array(field).map(Vec2::from)
    }

    fn vector(&self, field: &str) -> Option<Vec3> {
        self.array(field).map(Vec3::from)
    }

    fn integer(&self, field: &str) -> Option<i32> {
        self.integers(field).first().copied()
    }
}
