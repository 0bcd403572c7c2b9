//! Relief patterns and bump maps.

use super::{Laying, steps, turbulence};
use crate::formats::eb_model::assumptions::share;
use crate::formats::eb_model::layout::{
    BumpMapping, Normal, NormalFlags, NormalPattern, PICTURE_KIND,
};
use crate::formats::eb_model::to_pov::Export;
use crate::formats::eb_model::to_pov::pictures::with_picture;
use crate::formats::pov_text::PovText;

fn bump_map(pov: &mut PovText, export: &mut Export<'_>, normal: &Normal) {
    let (flags, mapping) = (normal.flags.get(), normal.mapping.get());
    let laying = Laying {
        mapping: mapping.bits(),
        once: flags.contains(NormalFlags::ONCE),
        interpolates: mapping.contains(BumpMapping::INTERPOLATE),
        is_type_4: flags.contains(NormalFlags::INTERPOLATE_4),
    };
    let picture = (&*normal.bump_map.text(), Some(PICTURE_KIND.get(flags.bits().into())));
    with_picture(pov, export, picture, "bumps 0", |pov, words| {
        laying.write(pov, "bump_map", words, |pov| {
            pov.number("bump_size", share(normal.bump_size));
            if mapping.contains(BumpMapping::USE_INDEX) {
                pov.line("use_index");
            }
        });
    });
}

pub(super) fn write(pov: &mut PovText, export: &mut Export<'_>, normal: &Normal) {
    use NormalPattern as P;
    let (pattern, flags) = (normal.pattern.get(), normal.flags.get());
    let mut reliefs = vec![
        (P::BUMPS, "bumps", normal.bumps),
        (P::DENTS, "dents", normal.dents),
        (P::RIPPLES, "ripples", normal.ripples),
        (P::WAVES, "waves", normal.waves),
        (P::WRINKLES, "wrinkles", normal.wrinkles),
    ];
    reliefs.retain(|&(flag, ..)| pattern.contains(flag));
    let has_picture = flags.contains(NormalFlags::BUMP_MAP);
    if reliefs.is_empty() && !has_picture {
        return;
    }
    pov.block("normal", |pov| {
        if reliefs.len() + usize::from(has_picture) > 1 {
            export.doubt(pov, "a normal has several patterns, of which POV-Ray takes one");
        }
        match reliefs.first() {
            Some(&(_, keyword, depth)) if !has_picture => pov.number(keyword, share(depth)),
            _ => bump_map(pov, export, normal),
        }
        if pattern.contains(P::TURBULENCE) {
            turbulence(pov, normal.turbulence);
        }
        if pattern.contains(P::FREQUENCY) {
            pov.number("frequency", normal.frequency.into());
        }
        if pattern.contains(P::PHASE) {
            pov.number("phase", share(normal.phase));
        }
        let step = |flag, vector| flags.contains(flag).then_some(vector);
        let scale = step(NormalFlags::SCALE, normal.scale);
        let degrees = step(NormalFlags::ROTATE, normal.rotate);
        steps(pov, [scale, degrees, step(NormalFlags::TRANSLATE, normal.translate)]);
    });
}
