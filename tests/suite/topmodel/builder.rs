//! Scenes written as areas, and read back word by word.

use sceneferry::scene::*;
use sceneferry::{WarningKind, Warnings};

use super::areas::*;
use crate::support::*;

struct Built {
    scratch: Scratch,
    /// The slots after the reserved ones.
    slots: Vec<[u32; 8]>,
    primi: Vec<u32>,
    warnings: Warnings,
}

/// Whatever is built must verify without a warning.
#[track_caller]
fn build(scene: &Scene) -> Built {
    let scratch = Scratch::new();
    let warnings = scratch.save("image", scene);
    assert_eq!(scratch.run("verify image").ok().stderr, "");
    let slots = words(&member(&scratch, "image", "points,8000-8000")).as_chunks().0[58..].to_vec();
    Built { primi: words(&member(&scratch, "image", "primi")), scratch, slots, warnings }
}

impl Built {
    fn scene(&self) -> Scene {
        read_scene(self.scratch.path("image"))
    }

    #[track_caller]
    fn warns(&self, kind: WarningKind, count: usize) -> &Self {
        assert!(warned::counts(&self.warnings).contains(&(kind, count)), "{:?}", self.warnings);
        self
    }
}

fn floor_triangle(name: &str, material: Option<usize>) -> Mesh {
    let mut mesh = Mesh::new(
        name,
        vec![Vec3::new(1.0, 2.0, 3.0), Vec3::new(5.0, 2.0, 3.0), Vec3::new(1.0, 2.0, -1.0)],
    );
    mesh.push_face([0, 1, 2], material);
    mesh
}

fn scene_of(meshes: impl IntoIterator<Item = Mesh>) -> Scene {
    let mut scene = Scene::default();
    for mesh in meshes {
        scene.add_object(mesh);
    }
    scene
}

#[test]
fn a_triangle_is_written_word_for_word() {
    let mut mesh = floor_triangle("Floor", Some(0));
    mesh.uvs = Attribute::PerPoint(vec![Vec2::ZERO, Vec2::X, Vec2::new(0.5, -1.0)]);
    let mut scene = scene_of([mesh]);
    scene.add_material(Material::new("Brick", Vec3::new(1.0, 0.2, 0.0)));
    let built = build(&scene);

    let (up, member) = (512, 1 << 16 | 1 << 6);
    let point = |x, y| [fixed(x), fixed(y), fixed(2.0), member, 0, 0, up, 0];
    let centre = [fixed(3.0), fixed(-1.0), fixed(2.0), 1 << 16 | 7 << 3 | EDITABLE, 0, 0, 0, 0];
    let name = [u32::from_le_bytes(*b"Floo"), b'r'.into(), 0, 0, 0, 0, 0, 0];
    let end = [0, 0, 0, END, 0, 0, 0, 0];
    assert_eq!(
        built.slots,
        [point(1.0, -3.0), point(5.0, -3.0), point(1.0, 1.0), centre, name, end]
    );
    assert_eq!(
        built.primi,
        [1 << 16 | 3, 200 << 22, up, 0, 0x8740, 0x8760, 0x8780, 0, 0x1000, 0xf000_0800, END]
    );
    assert_eq!(built.scratch.text("image/colours"), "NColours 1\n200: Brick, 255, 51, 0\n");
    assert_eq!(built.scratch.list("image"), ["colours", "points,8000-8000", "primi,8800-8800"]);
    assert_eq!(warned::counts(&built.warnings), []);
    assert_eq!(built.scene().meshes[0].uvs.at(2, 2), Some(Vec2::new(0.5, -1.0)));
}

#[test]
fn shape_names_and_colours_survive_with_concave_faces_cut() {
    let (scene, back) = (sample_scene(), build(&sample_scene()).scene());
    Measures::of(&scene).assert_near(Measures::of(&back), 1e-6);
    assert_eq!(back.materials, scene.materials);
    assert_eq!(back.nodes.iter().map(|node| &*node.name).collect::<Vec<_>>(), ["Crate", "Bracket"]);
    assert!(back.meshes.iter().flat_map(Mesh::faces).all(|face| face.points.len() <= 4));
}

#[test]
fn smooth_and_flat_faces_stay_so_and_a_point_on_a_crease_is_copied() {
    let mut cube = Mesh::cuboid(Vec3::ONE, None);
    cube.compute_normals(0.1);
    assert!(build(&scene_of([cube.clone()])).scene().meshes[0].normals.is_absent());
    cube.compute_normals(3.0);
    let built = build(&scene_of([cube.clone()]));
    let normal = built.scene().meshes[0].normals.at(0, 0).unwrap();
    assert!(normal.abs_diff_eq(Vec3::NEG_ONE.normalize(), 0.004), "{normal}");
    assert_eq!((built.primi[0], warned::counts(&built.warnings)), (4, vec![]));
    let indexes = (0..24).map(|corner| corner / 4 % 2).collect();
    cube.normals =
        Attribute::PerCorner { values: vec![Vec3::ONE, Vec3::new(1.0, 1.0, -1.0)], indexes };
    let built = build(&scene_of([cube.clone()]));
    let mesh = &built.scene().meshes[0];
    assert_eq!((mesh.positions.len(), warned::counts(&built.warnings)), (14, vec![]));
    let upwards = |mesh: &Mesh| {
        let corners = mesh.faces().flat_map(|face| face.corners().collect::<Vec<_>>());
        corners.filter(|&(corner, point)| mesh.normals.at(corner, point).unwrap().z > 0.5).count()
    };
    assert_eq!(upwards(mesh), upwards(&cube));
}

#[test]
fn a_point_with_over_1023_uses_is_copied() {
    let rim = (0..=2500).map(|n| Vec3::new(n as f32, 1.0, 0.0));
    let mut fan = Mesh::new("", [Vec3::ZERO].into_iter().chain(rim).collect());
    for n in 1..=2500 {
        fan.push_face([0, n + 1, n], None);
    }
    let built = build(&scene_of([fan]));
    built.warns(WarningKind::Structure, 2);
    let hubs = built.slots.iter().filter(|slot| slot[..3] == [0; 3] && slot[3] != END);
    assert_eq!(hubs.map(|slot| slot[3] >> 6).collect::<Vec<_>>(), [1023, 1023, 454]);
    assert_eq!(Measures::of(&built.scene()).area, 1250.0);
}

#[test]
fn objects_beyond_the_group_table_are_kept_without_a_group() {
    let built =
        build(&scene_of((0..2050).map(|n| floor_triangle(&format!("Floorboard {n}"), None))));
    built.warns(WarningKind::Name, 3).warns(WarningKind::Name, 2047);
    let back = built.scene();
    assert_eq!((back.meshes.len(), Measures::of(&back).area), (2048, 2050.0 * 8.0));
}

#[test]
fn colours_beyond_the_table_take_the_nearest() {
    let mut scene = scene_of((0..1000).map(|n| floor_triangle("", Some(n))));
    let colour =
        |n: usize| Vec3::new((n % 10) as f32, (n / 10 % 10) as f32, (n / 100) as f32) / 9.0;
    scene.materials = (0..1000).map(|n| Material::new("", colour(n))).collect();
    let built = build(&scene);
    built.warns(WarningKind::Colour, 688);
    assert!(built.scratch.text("image/colours").lines().last().unwrap().starts_with("511: "));
    let back = built.scene();
    for (n, face) in back.meshes[0].faces().enumerate() {
        assert!(back.materials[face.material.unwrap()].colour.distance(colour(n)) < 0.17);
    }
}

#[test]
fn a_name_cannot_add_a_line_to_the_colour_list() {
    let mut scene = scene_of([floor_triangle("Caf\u{e9}\n\u{65e5}", Some(0))]);
    scene.add_material(Material::new("\u{e9},1\n201: b", Vec3::ZERO));
    let built = build(&scene);
    assert_eq!(built.scratch.text("image/colours"), "NColours 1\n200: e_1_201__b, 0, 0, 0\n");
    assert_eq!(built.scene().nodes[0].name, "Caf\u{e9}__");
}

#[test]
fn a_coordinate_out_of_range_names_fit_and_a_tiny_model_warns() {
    let scratch = triangle().saved();
    scratch.run("convert image out --to topmodel --scale 3000").fails("--fit");
    assert!(!scratch.path("out").exists());
    scratch.run("convert image out --to topmodel --fit 10000").ok();
    scratch.run("convert image tiny --to topmodel --scale 0.001").ok().warns("try --fit");
}

#[test]
fn far_texture_coordinates_move_by_whole_repeats() {
    let mut mesh = floor_triangle("", None);
    mesh.uvs = Attribute::PerPoint([100.25, 100.5, 101.0].map(Vec2::splat).to_vec());
    assert_eq!(
        build(&scene_of([mesh.clone()])).scene().meshes[0].uvs.at(0, 0),
        Some(Vec2::splat(-0.75))
    );
    mesh.uvs = Attribute::PerPoint([0.0, 1.0, 100.0].map(Vec2::splat).to_vec());
    build(&scene_of([mesh])).warns(WarningKind::Finish, 1);
}

#[test]
fn patches_spheres_and_curves_stay_curved() {
    let mut scene = Scene::default();
    let controls =
        std::array::from_fn(|n| Vec3::new((n % 4) as f32, (n / 4) as f32, 1.0 + (n % 3) as f32));
    let patch = Content::Patch(Box::new(Patch::new(controls, None)));
    scene.add_node(Node::new("Hull", patch.clone()));
    scene.add_node(Node::new("Hull", patch).at(Mat4::from_scale(Vec3::new(-1.0, 1.0, 1.0))));
    let ball = Node::new("Ball", Content::Sphere(Sphere::new(2.0, None)));
    scene.add_node(ball.clone().at(Mat4::from_scale_rotation_translation(
        Vec3::splat(3.0),
        Quat::IDENTITY,
        Vec3::Y,
    )));
    scene.add_node(Node::new("Rope", Content::Curve(Curve::new(controls[..7].to_vec(), None))));
    let built = build(&scene);
    assert_eq!(
        [0, 20, 40, 46, 54, 62].map(|at| built.primi[at]),
        [4 << 11, 4 << 11, 5 << 11, 3 << 11, 3 << 11, END]
    );
    Measures::of(&scene).assert_near(Measures::of(&built.scene()), 1e-5);
    assert_eq!((&*built.scene().nodes[1].name, warned::counts(&built.warnings)), ("Hull", vec![]));

    scene.add_node(ball.at(Mat4::from_scale(Vec3::new(1.0, 2.0, 1.0))));
    let built = build(&scene);
    built.warns(WarningKind::Geometry, 1);
    Measures::of(&scene).assert_near(Measures::of(&built.scene()), 1e-4);
}

#[test]
fn lights_keep_their_kind_aim_and_colour() {
    let mut scene = Scene::default();
    let aim = look_at(Vec3::new(1.0, 8.0, 3.0), Vec3::ZERO);
    for kind in
        [LightKind::Point, LightKind::Spot { inner: 0.5, outer: 0.5 }, LightKind::Directional]
    {
        let mut light = Light::new(kind);
        (light.colour, light.intensity) = (Vec3::new(1.0, 0.2, 0.0), 0.75);
        scene.add_node(Node::new("", Content::Light(light)).at(aim));
    }
    let built = build(&scene);
    let controls = [0, 2, 5, 8].map(|slot| built.slots[slot][3]);
    assert_eq!(controls, [1 << 6 | 4 << 3 | 4, 2 << 6 | 3 << 3 | 4, 3 << 6 | 5 << 3 | 4, END]);
    assert_eq!(
        (built.slots[0][7], &built.slots[4][..2]),
        (HOLE, &[28_757 << 10 | 200, 0xc000][..])
    );
    let back = built.scene();
    assert_eq!(
        [&back.nodes[0].content, &back.nodes[2].content],
        [&scene.nodes[0].content, &scene.nodes[2].content]
    );
    assert!(back.nodes[1].transform.abs_diff_eq(aim, 1e-4));
}

#[test]
fn a_hidden_object_stays_hidden_and_out_of_the_bounds() {
    let mut scene = sample_scene();
    scene.nodes[0].hidden = true;
    let built = build(&scene);
    assert_eq!(built.primi[0] >> 9 & 1, 1);
    assert_eq!(
        built.scene().nodes.iter().map(|node| node.hidden).collect::<Vec<_>>(),
        [true, false]
    );
    assert_eq!(built.scratch.run("info image --json").json()["bounds"]["max"][0], 3.0);
}

#[test]
fn an_unlit_material_is_luminous() {
    let mut scene = scene_of([floor_triangle("", Some(0))]);
    scene.add_material(Material::new("Neon", Vec3::X));
    scene.materials[0].unlit = true;
    let built = build(&scene);
    assert_eq!((built.primi[0] >> 17 & 1, warned::counts(&built.warnings)), (1, vec![]));
}

#[test]
fn vertex_colours_go_into_the_faces_and_no_warning_denies_what_topmodel_has() {
    let mut mesh = floor_triangle("", Some(0));
    mesh.colours = Attribute::PerPoint(vec![Vec4::new(1.0, 0.2, 0.0, 1.0); 3]);
    mesh.push_face([0, 1], Some(0));
    let mut scene = scene_of([mesh]);
    scene.add_material(Material::new("Glass", Vec3::ONE));
    scene.materials[0].opacity = 0.5;
    let built = build(&scene);
    assert!(built.scratch.text("image/colours").contains("Glas_FF3300, 255, 51, 0\n"));
    let messages = built.warnings.messages().join("\n");
    assert!(messages.contains("line"), "{messages}");
    for unwanted in ["cannot hold", "has none", "renamed"] {
        assert!(!messages.contains(unwanted), "{messages}");
    }
}
