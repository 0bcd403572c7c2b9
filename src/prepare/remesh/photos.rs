//! Small pictures of the original, from all round and from its own cameras. They tell what is seen
//! of it, and are what a simpler surface is judged by, as in Lindstrom and Turk's image-driven
//! simplification.

use glam::{Vec3, Vec4};
use rayon::prelude::*;

use super::source::Source;
use super::surface::Surface;
use super::view::{Hit, NOTHING, View};
use crate::scene::Content;

/// The usual number from all round.
pub(super) const VIEWS: usize = 20;
/// In pixels.
const SIDE: f32 = 200.0;
const MOST_CAMERAS: usize = 6;
/// Where so many layers lie over each other that drawing would visit more pixels, photos are smaller.
const MOST_PIXELS_DRAWN: f32 = 6e7;
/// A surface that can be seen through has less opacity than this.
const GLASS: f32 = 0.9;
/// The share of the light that comes from the eye. The rest comes from all round.
pub(super) const DIRECT_LIGHT: f32 = 0.6;

pub(super) struct Photo {
    pub(super) view: View,
    pub(super) hits: Vec<Hit>,
    /// For each pixel, the original's red, green and blue, and how brightly it is lit.
    pub(super) colours: Vec<Vec4>,
}

/// How brightly a light at the eye shows a face, given the cosine of its angle to the eye.
#[inline]
pub(super) fn brightness(cosine: f32) -> f32 {
    1.0 - DIRECT_LIGHT + DIRECT_LIGHT * cosine.abs()
}

/// Photographs `surface`, which is the whole of `source` or very like it.
pub(super) fn take(source: &Source<'_>, surface: &Surface, count: usize) -> Vec<Photo> {
    let may_have_holes: Vec<bool> =
        surface.tags.iter().map(|tag| source.may_have_holes(tag.original)).collect();
    let normals: Vec<Vec3> =
        (0..surface.triangles.len()).map(|n| surface.area_vector(n).normalize_or_zero()).collect();
    let take_one = |view: View| {
        let hits = view.draw(surface, |triangle, pixel, depth| {
            !may_have_holes[triangle as usize]
                || source
                    .colour(surface.tags[triangle as usize].original, view.place(pixel, depth))
                    .w
                    > 0.0
        });
        let mut colours = vec![Vec4::ZERO; hits.len()];
        for (pixel, hit) in hits.iter().enumerate() {
            if hit.triangle != NOTHING {
                let place = view.place(pixel, hit.depth);
                let cosine = normals[hit.triangle as usize].dot(view.towards_eye(place));
                let original = surface.tags[hit.triangle as usize].original;
                colours[pixel] = source.flat_colour(original, place).with_w(brightness(cosine));
            }
        }
        Photo { view, hits, colours }
    };
    views(source, surface, count).into_par_iter().map(take_one).collect()
}

/// `count` from all round, and those of the cameras.
pub(super) fn views(source: &Source<'_>, surface: &Surface, count: usize) -> Vec<View> {
    let centre = source.bulk.centre();
    let reach = surface.points.iter().map(|point| point.distance(centre)).fold(1e-6, f32::max);
    let radius = 1.03 * reach.min(source.bulk.size().length() / 2.0).max(1e-6);
    let disc = 4.0 * radius * radius;
    let layers: f32 = (0..surface.triangles.len())
        .map(|n| surface.area_vector(n).length().min(disc) / disc / 2.0)
        .sum();
    let side = (MOST_PIXELS_DRAWN / VIEWS as f32 / layers).sqrt().clamp(16.0, SIDE) as usize;

    let mut views: Vec<View> =
        (0..count).map(|n| View::around(centre, radius, n, count, side)).collect();
    let from_scene = source.to_scene.inverse();
    for placed in source.scene.placed() {
        if let Content::Camera(camera) = placed.node.content
            && !placed.hidden
            && camera.orthographic_height.is_none()
            && views.len() < count + MOST_CAMERAS
        {
            let to_surface = (from_scene * placed.world.as_dmat4()).as_mat4();
            let Some(forward) = to_surface.transform_vector3(Vec3::NEG_Z).try_normalize() else {
                continue;
            };
            // The photo is square and may be rolled, so it takes in the corners of a wide picture.
            let field = (1.6 * camera.field_of_view).clamp(0.01, 2.4);
            views.push(View::of_camera(to_surface.w_axis.truncate(), forward, field, side));
        }
    }
    views
}

/// Tags each triangle of the photographed `surface` with how much of it is seen. Returns whether
/// much is seen only through glass.
pub(super) fn note_what_is_seen(
    source: &Source<'_>,
    surface: &mut Surface,
    photos: &[Photo],
) -> bool {
    let direct: Vec<Vec<f32>> =
        photos.par_iter().map(|photo| seen_in(surface, &photo.view, &photo.hits)).collect();
    let mut seen = mean_of(&direct);
    let is_glass: Vec<bool> =
        surface.tags.iter().map(|tag| source.material(tag.original).opacity < GLASS).collect();
    let (mut in_all, mut through_glass) = (0.0, 0.0);
    if is_glass.contains(&true) {
        let without_glass = |photo: &Photo| {
            let hits = photo.view.draw(surface, |triangle, _, _| !is_glass[triangle as usize]);
            seen_in(surface, &photo.view, &hits)
        };
        let behind: Vec<Vec<f32>> = photos.par_iter().step_by(3).map(without_glass).collect();
        for (number, behind) in mean_of(&behind).into_iter().enumerate() {
            let area = surface.area_vector(number).length();
            let gain = (behind / 2.0 - seen[number]).max(0.0);
            seen[number] += gain;
            in_all += area * seen[number];
            through_glass += area * gain;
        }
    }
    for (tag, seen) in surface.tags.iter_mut().zip(seen) {
        tag.seen = seen;
    }
    through_glass > in_all / 10.0
}

fn mean_of(lists: &[Vec<f32>]) -> Vec<f32> {
    let mut means = vec![0.0; lists[0].len()];
    for list in lists {
        for (mean, value) in means.iter_mut().zip(list) {
            *mean += value / lists.len() as f32;
        }
    }
    means
}

/// For each triangle, its area in the picture against that which an open face has on average.
fn seen_in(surface: &Surface, view: &View, hits: &[Hit]) -> Vec<f32> {
    /// An open face shows its front to half the views, and to those half its area on average.
    const OPEN: f32 = 0.25;
    /// A triangle of fewer pixels may fall between them, so it is judged by its middle.
    const FEWEST_PIXELS: f32 = 2.0;
    let mut pixels = vec![0.0; surface.triangles.len()];
    for hit in hits.iter().filter(|hit| hit.triangle != NOTHING) {
        pixels[hit.triangle as usize] += 1.0;
    }
    let usual_size = view.usual_pixel_size();
    for (number, count) in pixels.iter_mut().enumerate() {
        let (centre, vector) = (surface.centre(number), surface.area_vector(number));
        let area = vector.length();
        let on_screen = view.project(centre);
        let size = on_screen.map_or(usual_size, |place| view.pixel_size(place.z));
        if area >= FEWEST_PIXELS * size * size {
            *count *= usual_size * usual_size / area / OPEN;
            continue;
        }
        *count = 0.0;
        if let Some(place) = on_screen
            && let Some(pixel) = view.pixel_at(place)
            && (hits[pixel].triangle == NOTHING
                || view.nearness(place.z) + size > view.nearness(hits[pixel].depth))
        {
            let cosine = vector.normalize_or_zero().dot(view.towards_eye(centre)).abs();
            *count = cosine * (usual_size * usual_size) / (size * size) / OPEN;
        }
    }
    pixels
}
