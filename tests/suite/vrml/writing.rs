//! What is written, as we and others read it.

use sceneferry::WarningKind;
use sceneferry::scene::{
    Attribute, Camera, Content, Light, LightKind, Mat4, Material, Mesh, Node, Scene, Sphere,
    Texture, Vec2, Vec3, Vec4, Wrap, look_at,
};

use super::assert_near;
use crate::support::{Measures, Run, Scratch, read_scene, sample_scene, warned};

const HOSTILE: [&str; 8] = [
    "a\" } Cube { ",
    "line\r\nend",
    "# note",
    "3rd.part+",
    "USE",
    "\u{65e5}\u{1b}[2J",
    "back\\",
    "-",
];

fn png() -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image::RgbImage::new(2, 2).write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}

/// Something of everything that VRML holds.
fn rich_scene() -> Scene {
    let mut scene = sample_scene();
    scene.background = Some(Vec3::new(0.0, 0.25, 0.5));
    scene.textures.push(Texture::new("wood \"grain\".png", png()));
    let mut glass = Material::new("Glass", Vec3::new(0.5, 1.0, 0.25));
    (glass.opacity, glass.shininess, glass.specular) = (0.25, 64.0, Vec3::ONE);
    (glass.texture, glass.double_sided) = (Some(0), true);
    glass.wrap = [Wrap::Repeat, Wrap::Clamp];
    let glass = Some(scene.add_material(glass));

    let mut mixed = Mesh::new("Mixed", vec![Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Z]);
    mixed.push_face([0, 1, 2], glass);
    mixed.push_face([0, 2, 3], None);
    mixed.push_face([1, 3], Some(0));
    mixed.uvs = Attribute::PerPoint(vec![Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE]);
    let indexes = [[0; 3].as_slice(), &[u32::MAX; 5]].concat();
    mixed.normals = Attribute::PerCorner { values: vec![Vec3::Y], indexes };
    scene.add_object(mixed);
    let mut painted = Mesh::new("Painted", vec![Vec3::ZERO, Vec3::X, Vec3::Y]);
    painted.push_face([0, 1, 2], None);
    painted.push_face([2], None);
    painted.colours = Attribute::PerPoint(Vec3::AXES.map(|axis| axis.extend(1.0)).to_vec());
    scene.add_object(painted);

    let mirror = Mat4::from_rotation_y(1.0) * Mat4::from_scale(Vec3::new(-1.0, 2.0, 1.0));
    scene.add_node(Node::new("Twin", Content::Mesh(1)).at(mirror).under(0));
    let ball = scene.add_node(Node::new("Ball", Content::Sphere(Sphere::new(50.0, Some(0)))));
    scene.nodes[ball].hidden = true;
    let aimed = look_at(Vec3::new(1.0, 2.0, 3.0), Vec3::ZERO);
    for (name, content) in [
        ("Spot", Content::Light(Light::new(LightKind::Spot { inner: 0.25, outer: 0.5 }))),
        ("Sun", Content::Light(Light::new(LightKind::Directional))),
        ("Eye", Content::Camera(Camera::new(0.5))),
        ("Wide", Content::Camera(Camera::new(1.5))),
    ] {
        scene.add_node(Node::new(name, content).at(aimed).under(0));
    }
    scene
}

fn hostile_scene() -> Scene {
    let mut scene = Scene::default();
    for name in HOSTILE.iter().chain(&HOSTILE) {
        let material = scene.add_material(Material::new(*name, Vec3::ONE));
        let node = scene.add_object(Mesh::cuboid(Vec3::ONE, Some(material)));
        scene.nodes[node].name = (*name).to_owned();
    }
    scene
}

fn find(scene: &Scene, name: &str) -> usize {
    scene.nodes.iter().position(|node| node.name == name).unwrap()
}

#[test]
fn a_triangle_is_written_in_plain_words() {
    let (scratch, mut scene) = (Scratch::new(), Scene::default());
    let mut mesh = Mesh::new("Sail", vec![Vec3::ZERO, Vec3::X * 1.5, Vec3::Y]);
    mesh.push_face([0, 1, 2], None);
    scene.add_object(mesh);
    assert!(scratch.save("a.wrl", &scene).is_empty());
    assert_eq!(
        scratch.text("a.wrl").split_whitespace().collect::<Vec<_>>().join(" "),
        "#VRML V1.0 ascii Separator { DEF Sail Separator { \
         Coordinate3 { point [ 0 0 0, 1.5 0 0, 0 1 0 ] } \
         ShapeHints { vertexOrdering COUNTERCLOCKWISE shapeType SOLID creaseAngle 0 } \
         IndexedFaceSet { coordIndex [ 0,1,2,-1 ] } } }"
    );
}

#[test]
fn a_rich_scene_comes_back() {
    let (scratch, scene) = (Scratch::new(), rich_scene());
    assert_eq!(scratch.save("a.wrl", &scene).messages(), [""; 0]);
    let back = read_scene(scratch.path("a.wrl"));
    Measures::of(&scene).assert_near(Measures::of(&back), 1e-5);
    assert_eq!(back.background, scene.background);
    assert_eq!(back.nodes[find(&back, "Twin")].parent, Some(find(&back, "Crate")));
    assert!(back.nodes[find(&back, "Ball")].hidden);
    assert_eq!(back.meshes.len(), scene.meshes.len());
    for material in &scene.materials {
        assert!(back.materials.contains(material), "{material:?}");
    }
    assert_eq!(back.textures[0].bytes, scene.textures[0].bytes);

    let mesh = |name| back.mesh_of(&back.nodes[find(&back, name)]).unwrap();
    let (mixed, painted) = (mesh("Mixed"), mesh("Painted"));
    let polygons = mixed.faces().filter(|face| face.is_polygon());
    let last = |face: sceneferry::scene::Face<'_>| face.corners().last().unwrap();
    let corners: Vec<_> =
        polygons.map(last).map(|(n, p)| (mixed.normals.at(n, p), mixed.uvs.at(n, p))).collect();
    assert_eq!(corners, [(Some(Vec3::Y), Some(Vec2::Y)), (Some(Vec3::X), Some(Vec2::ONE))]);
    let tints: Vec<_> = (0..4).map(|n| painted.colours.at(n, 0).unwrap() - Vec4::W).collect();
    assert_eq!(tints, [Vec4::Z, Vec4::X, Vec4::Y, Vec4::Z]);
}

#[test]
fn lights_and_cameras_keep_their_aim() {
    let (scratch, scene) = (Scratch::new(), rich_scene());
    scratch.save("a.wrl", &scene);
    let back = read_scene(scratch.path("a.wrl"));
    for name in ["Spot", "Sun", "Eye", "Wide"] {
        let [old, new] = [&scene, &back].map(|scene| scene.placed()[find(scene, name)].world);
        assert_near(new.z_axis.truncate(), old.z_axis.truncate().into());
        assert!(name == "Sun" || new.abs_diff_eq(old, 1e-5), "{name}");
    }
    let Content::Light(spot) = back.nodes[find(&back, "Spot")].content else { panic!() };
    assert!(matches!(spot.kind, LightKind::Spot { inner: 0.249..0.251, outer: 0.5 }));
}

#[test]
fn the_active_camera_is_written_first() {
    let (scratch, mut scene) = (Scratch::new(), rich_scene());
    let mut chosen = Camera::new(1.0);
    chosen.active = true;
    scene.add_node(Node::new("Chosen", Content::Camera(chosen)));
    scratch.save("a.wrl", &scene);
    let text = scratch.text("a.wrl");
    let places = ["DEF Chosen ", "DEF Eye ", "DEF Wide "].map(|name| text.find(name).unwrap());
    assert!(places.is_sorted(), "{text}");
}

#[test]
fn only_the_pictures_that_are_shown_get_files() {
    let (scratch, mut scene) = (Scratch::new(), rich_scene());
    scene.textures.push(Texture::new("spare.png", png()));
    scene.materials.last_mut().unwrap().wrap[0] = Wrap::Mirror;
    let warnings = scratch.save("a.wrl", &scene);
    assert!(warned::counts(&warnings).contains(&(WarningKind::Colour, 1)), "{warnings:?}");
    assert!(scratch.text("a.wrl").contains(".png\" wrapT CLAMP }"));
    assert_eq!(scratch.list(".").len(), 2);
}

/// Cut to make room for a number, every second name would compete with all the others.
#[test]
fn long_names_in_pairs_are_numbered_each_by_itself() {
    let (scratch, mut scene) = (Scratch::new(), Scene::default());
    let name = |n: usize| format!("{}{n:04}", "a".repeat(115));
    for n in 0..20_000 {
        scene.add_node(Node::new(name(n / 2), Content::Empty));
    }
    scratch.save("a.wrl", &scene);
    let back = read_scene(scratch.path("a.wrl"));
    assert_eq!(back.nodes[19_999].name, name(9_999) + "_2");
}

#[test]
fn hostile_names_stay_names() {
    let scratch = Scratch::new();
    assert_eq!(
        warned::counts(&scratch.save("a.wrl", &hostile_scene()))[0],
        (WarningKind::Name, 32)
    );
    assert!(scratch.read("a.wrl").iter().all(|&byte| byte == b'\n' || (32..127).contains(&byte)));
    let back = read_scene(scratch.path("a.wrl"));
    assert_eq!((back.nodes.len(), Measures::of(&back).volume.round()), (16, 16.0));
    assert_eq!(back.nodes[3].name, "_3rd_part_");
}

#[test]
fn a_large_mesh_is_the_same_on_any_number_of_threads() {
    let (scratch, mut scene) = (Scratch::new(), Scene::default());
    let point = |n: u32| Vec3::new((n / 2) as f32 / 7.0, (n % 2) as f32, 0.0);
    let mut strip = Mesh::new("Strip", (0..70_002).map(point).collect());
    for n in 0..70_000 {
        strip.push_face([n, n + 1, n + 2], None);
    }
    scene.add_object(strip);
    scratch.save("a.wrl", &scene);
    assert_eq!(read_scene(scratch.path("a.wrl")).meshes, scene.meshes);
    let mut alone = scratch.sceneferry();
    Run::of(alone.env("RAYON_NUM_THREADS", "1").args(["convert", "a.wrl", "b.wrl"])).ok();
    assert!(scratch.read("a.wrl") == scratch.read("b.wrl"));
}

#[test]
#[ignore = "needs tovrmlx3d"]
fn tovrmlx3d_reads_it_without_a_warning() {
    for (scene, shapes) in [(rich_scene(), 5), (hostile_scene(), 16), (Scene::default(), 0)] {
        let scratch = Scratch::new();
        scratch.save("a.wrl", &scene);
        let run = Run::of(scratch.outside("tovrmlx3d").arg("a.wrl")).ok();
        assert_eq!((&*run.stderr, run.stdout.matches("IndexedFaceSet").count()), ("", shapes));
        if shapes > 0 {
            let theirs = read_scene(scratch.write("b.wrl", run.stdout));
            Measures::of(&scene).assert_near(Measures::of(&theirs), 1e-5);
        }
    }
}
