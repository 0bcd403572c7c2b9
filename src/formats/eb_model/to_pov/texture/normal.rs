//! Relief patterns and bump maps.

use super::parts;
use crate::WarningKind;
use crate::formats::eb_model::assumptions::share;
use crate::formats::eb_model::layout::{BumpMapping, Normal, NormalPattern};
use crate::formats::eb_model::picture_map::PictureMap;
use crate::formats::eb_model::to_pov::export::{Export, Wanted, transform};
use crate::formats::eb_model::to_pov::pictures::Reading;
use crate::formats::pov_text::PovText;

pub(super) fn write(pov: &mut PovText, export: &mut Export<'_>, normal: &Normal) {
    use NormalPattern as P;
    if !normal.is_on() {
        return;
    }
    let pattern = normal.pattern.get();
    let mut reliefs = vec![
        (P::BUMPS, "bumps", normal.bumps),
        (P::DENTS, "dents", normal.dents),
        (P::RIPPLES, "ripples", normal.ripples),
        (P::WAVES, "waves", normal.waves),
        (P::WRINKLES, "wrinkles", normal.wrinkles),
    ];
    reliefs.retain(|&(flag, ..)| pattern.contains(flag));
    let map = PictureMap::of_normal(normal);
    pov.block("normal", |pov| {
        if reliefs.len() + usize::from(map.is_some()) > 1 {
            let remark = "a normal has several patterns, of which POV-Ray takes one";
            export.remark(pov, WarningKind::Finish, remark);
        }
        if let Some(map) = &map {
            bump_map(pov, export, normal, map);
        } else if let Some(&(_, keyword, depth)) = reliefs.first() {
            pov.number(keyword, share(depth));
        }
        if pattern.contains(P::TURBULENCE) {
            parts::turbulence(pov, normal.turbulence);
        }
        if pattern.contains(P::FREQUENCY) {
            pov.number("frequency", normal.frequency.into());
        }
        if pattern.contains(P::PHASE) {
            pov.number("phase", share(normal.phase));
        }
        transform(pov, normal.steps());
    });
}

fn bump_map(pov: &mut PovText, export: &mut Export<'_>, normal: &Normal, map: &PictureMap) {
    let by_index = normal.mapping.get().contains(BumpMapping::USE_INDEX);
    let reading = if by_index { Reading::PaletteNumbers } else { Reading::Colours };
    let copy = export.pictures.of_map(&map.file_name(), reading);
    let wanted = Wanted { stem: &map.stem, extension: map.extension, copy, otherwise: "bumps 0" };
    export.with_picture(pov, wanted, |pov, words| {
        pov.block("bump_map", |pov| {
            parts::picture(pov, map, words);
            pov.number("bump_size", share(normal.bump_size));
            if by_index {
                pov.line("use_index");
            }
        });
        parts::fit(pov, map);
    });
}
