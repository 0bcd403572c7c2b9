//! Materials, pictures and texture coordinates.

use sceneferry::scene::{Alpha, Material, Vec2, Vec3, Wrap};

use super::{SQUARE, read};

const RED: &str = "material Material { diffuseColor 1 0 0 }";

fn material_of(appearance: &str, geometry: &str) -> Material {
    let shape = format!("Shape {{ appearance Appearance {{ {appearance} }} geometry {geometry} }}");
    read(&shape).materials.remove(0)
}

#[test]
fn a_material_has_all_its_fields() {
    let made = material_of(
        "material DEF Jade Material { diffuseColor 0 1 0.5 ambientIntensity 0.5 shininess 0.25
         specularColor 1 1 1 emissiveColor 0 0.25 0 transparency 0.25 }",
        "Box {}",
    );
    let mut jade = Material::new("Jade", Vec3::new(0.0, 1.0, 0.5));
    jade.ambient = Vec3::new(0.0, 0.5, 0.25);
    jade.specular = Vec3::ONE;
    jade.emissive = Vec3::Y * 0.25;
    jade.shininess = 32.0;
    jade.opacity = 0.75;
    assert_eq!(made, jade);
}

#[test]
fn a_picture_in_colour_replaces_the_diffuse_colour_and_a_grey_one_shades_it() {
    for (image, colour, alpha) in [
        ("1 0x80", Vec3::X, Alpha::Ignored),
        ("2 0x8080", Vec3::X, Alpha::Blend),
        ("3 0x00FF00", Vec3::ONE, Alpha::Ignored),
        ("4 0xFF00FF80", Vec3::ONE, Alpha::Blend),
    ] {
        let texture = format!("texture PixelTexture {{ image 1 1 {image} repeatS FALSE }}");
        let made = material_of(&format!("{RED} {texture}"), "Box {}");
        assert_eq!((made.colour, made.alpha, made.unlit), (colour, alpha, false), "{image}");
        assert_eq!(made.wrap, [Wrap::Clamp, Wrap::Repeat]);
        assert!(material_of(&texture, "Box {}").unlit);
    }
}

#[test]
fn colours_of_the_geometry_replace_the_materials_and_lines_are_unlit() {
    let tinted = format!(
        "IndexedFaceSet {{ {SQUARE} coordIndex [0 1 2] colorPerVertex FALSE color Color {{ color 0 0 1 }} }}"
    );
    assert_eq!(material_of(RED, &tinted).colour, Vec3::ONE);
    let line = format!("IndexedLineSet {{ {SQUARE} coordIndex [0 1] }}");
    let made = material_of("material Material { emissiveColor 0 1 0 }", &line);
    assert_eq!((made.colour, made.unlit), (Vec3::Y, true));
}

#[test]
fn texture_coordinates_are_given_or_projected_and_then_transformed() {
    let last_uv = |transform: &str, fields: &str| {
        let mesh = &read(&format!(
            "Shape {{ appearance Appearance {{ texture PixelTexture {{ image 1 1 1 0 }}
                textureTransform TextureTransform {{ {transform} }} }}
             geometry IndexedFaceSet {{ coord Coordinate {{ point [0 0 0, 0 0 4, 0 2 4] }}
                coordIndex [0 1 2] {fields} }} }}"
        ))
        .meshes[0];
        mesh.uvs.at(2, 2).unwrap()
    };
    let given = "texCoord TextureCoordinate { point [0 0, 3 4, 5 6] }";
    assert_eq!(last_uv("", ""), Vec2::new(1.0, 0.5));
    assert_eq!(last_uv("", given), Vec2::new(5.0, 6.0));
    assert_eq!(last_uv("", &format!("{given} texCoordIndex [0 0 1]")), Vec2::new(3.0, 4.0));
    // Moved to (2, 0.5), turned to (-0.5, 2), and only then scaled.
    let moved = last_uv("translation 1 0 rotation 1.5707963 scale 2 1", "");
    assert!(moved.abs_diff_eq(Vec2::new(-1.0, 2.0), 1e-5), "{moved}");
    assert_eq!(last_uv("center 1 1 scale 2 2", ""), Vec2::new(3.0, 2.0));
}
