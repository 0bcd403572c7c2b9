//! Models of our own to bake and simplify.

use std::f32::consts::{PI, TAU};
use std::io::Cursor;

use image::{ImageFormat, RgbaImage};
use sceneferry::scene::{Attribute, Material, Mesh, Scene, Texture, Vec2, Vec3};

pub fn picture(width: u32, height: u32, texel: impl Fn(u32, u32) -> [u8; 4]) -> Texture {
    let mut file = Cursor::new(Vec::new());
    let image = RgbaImage::from_fn(width, height, |x, y| texel(x, y).into());
    image.write_to(&mut file, ImageFormat::Png).unwrap();
    Texture::new("picture.png", file.into_inner())
}

/// Quads of material 0 over UVs from 0 to 1. Where its edges meet, they have points of their own.
pub fn sheet(columns: u32, rows: u32, shape: impl Fn(Vec2) -> Vec3) -> Mesh {
    let mut uvs = Vec::new();
    for row in 0..=rows {
        for column in 0..=columns {
            uvs.push(Vec2::new(column as f32 / columns as f32, row as f32 / rows as f32));
        }
    }
    let mut mesh = Mesh::new("Sheet", uvs.iter().map(|&uv| shape(uv)).collect());
    for row in 0..rows {
        for column in 0..columns {
            let first = row * (columns + 1) + column;
            mesh.push_face([first, first + 1, first + columns + 2, first + columns + 1], Some(0));
        }
    }
    mesh.uvs = Attribute::PerPoint(uvs);
    mesh
}

pub fn flat(uv: Vec2) -> Vec3 {
    uv.extend(0.0)
}

pub fn ring(uv: Vec2) -> Vec3 {
    let (round, tube) = (Vec2::from_angle(uv.x * TAU), Vec2::from_angle(uv.y * TAU));
    let radius = 2.0 + 0.7 * tube.x;
    Vec3::new(round.x * radius, 0.7 * tube.y, -round.y * radius)
}

/// `mesh` in white, under `texture` if there is one.
pub fn scene_of(mesh: Mesh, texture: Option<Texture>) -> Scene {
    let mut scene = Scene::default();
    let mut material = Material::new("Skin", Vec3::ONE);
    if let Some(texture) = texture {
        scene.textures.push(texture);
        material.texture = Some(0);
    }
    scene.add_material(material);
    scene.add_object(mesh);
    scene
}

/// A ring of 2,400 triangles in thousands of colours: shaded bands, with grain.
pub fn painted_ring() -> Scene {
    let texture = picture(128, 64, |x, y| {
        let grain = (x * 7 + y * 13) % 16;
        let texel = if (x + y) / 16 % 2 == 0 {
            [230 - grain, 40 + y * 2, 30]
        } else {
            [20 + x, 90 + grain, 220 - y]
        };
        [texel[0] as u8, texel[1] as u8, texel[2] as u8, 255]
    });
    scene_of(sheet(60, 20, ring), Some(texture))
}

pub fn ball(columns: u32, radius: f32) -> Mesh {
    sheet(columns, columns / 2, |uv| {
        let (round, up) = (Vec2::from_angle(uv.x * TAU), Vec2::from_angle(uv.y * PI));
        Vec3::new(round.x * up.y, -up.x, -round.y * up.y) * radius
    })
}
