//! What the flags of a texture's parts add up to. The scene and POV-Ray output both ask here.

use glam::Vec3;

use super::assumptions::{Placement, predefined};
use super::layout::{
    Finish, Normal, NormalFlags, NormalPattern, Pigment, PigmentExtras, PigmentMapping,
    PigmentModifiers, PigmentSource, Texture, TextureRole, Vector,
};

impl Texture {
    /// Whether nothing is switched on, so that the object takes its CSG's texture or the default.
    pub(super) fn is_blank(&self) -> bool {
        let is_on = self.pigment.is_on() || self.normal.is_on() || self.finish.is_on();
        !is_on && self.predefined_parts().next().is_none() && !self.has_further_layers()
    }

    /// The parts that refer to the user's include file, each with its number there.
    pub(super) fn predefined_parts(&self) -> impl Iterator<Item = (&'static str, i16)> {
        let parts = [
            ("texture", self.predefined),
            ("pigment", self.pigment.predefined),
            ("normal", self.normal.predefined),
            ("finish", self.finish.predefined),
        ];
        parts.into_iter().filter_map(|(part, number)| Some((part, predefined(number)?)))
    }

    /// Whether it has layers, tiles or filters, which the specification gives no place.
    pub(super) fn has_further_layers(&self) -> bool {
        let (role, extras) = (self.finish.role.get(), self.pigment.extras.get());
        role.intersects(TextureRole::MULTIPLE | TextureRole::TILES)
            || extras.intersects(PigmentExtras::MULTIPLE | PigmentExtras::FILTERS)
    }

    /// How the whole texture is scaled, turned and moved.
    pub(super) fn steps(&self) -> Placement {
        Placement {
            size: scale(self.scale.get()),
            degrees: self.rotate.get(),
            position: self.translate.get(),
        }
    }
}

impl Pigment {
    /// Whether it gives any colour.
    pub(super) fn is_on(&self) -> bool {
        use PigmentSource as S;
        let paints = S::IMAGE_MAP | S::CHECKER | S::HEXAGON | S::COLOUR;
        self.has_pattern() || self.source.get().intersects(paints)
    }

    /// Whether it has one of the patterns that take a colour map.
    pub(super) fn has_pattern(&self) -> bool {
        !self.pattern.get().is_empty()
            || self.modifiers.get().contains(PigmentModifiers::GRADIENT)
            || self.extras.get().intersects(PigmentExtras::MANDEL | PigmentExtras::RADIAL)
    }

    pub(super) fn steps(&self) -> Placement {
        let flags = self.mapping.get();
        Placement {
            size: scale(or_zero(flags.contains(PigmentMapping::SCALE), self.scale)),
            degrees: or_zero(flags.contains(PigmentMapping::ROTATE), self.rotate),
            position: or_zero(flags.contains(PigmentMapping::TRANSLATE), self.translate),
        }
    }
}

impl NormalPattern {
    /// The flags that choose a pattern. The others only change it.
    pub(super) const RELIEFS: Self = Self::BUMPS
        .union(Self::DENTS)
        .union(Self::RIPPLES)
        .union(Self::WAVES)
        .union(Self::WRINKLES);
}

impl Normal {
    pub(super) fn is_on(&self) -> bool {
        self.pattern.get().intersects(NormalPattern::RELIEFS)
            || self.flags.get().contains(NormalFlags::BUMP_MAP)
    }

    pub(super) fn steps(&self) -> Placement {
        let flags = self.flags.get();
        Placement {
            size: scale(or_zero(flags.contains(NormalFlags::SCALE), self.scale)),
            degrees: or_zero(flags.contains(NormalFlags::ROTATE), self.rotate),
            position: or_zero(flags.contains(NormalFlags::TRANSLATE), self.translate),
        }
    }
}

impl Finish {
    pub(super) fn is_on(&self) -> bool {
        !self.flags.get().is_empty() || !self.effects.get().is_empty()
    }
}

fn or_zero(is_on: bool, vector: Vector) -> Vec3 {
    if is_on { vector.get() } else { Vec3::ZERO }
}

/// A factor of zero is unset, as it is in POV-Ray.
fn scale(factors: Vec3) -> Vec3 {
    factors.map(|factor| if factor == 0.0 { 1.0 } else { factor })
}
