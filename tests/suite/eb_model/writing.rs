//! From the scene to EB_MODEL.

use sceneferry::formats::eb_model::{EboView, TrailerForm, View};
use sceneferry::scene::{
    Bounds, Camera, Content, Fog, Light, LightKind, Mat4, Material, Mesh, Node, Patch, Scene, Vec3,
    look_at,
};
use sceneferry::{Remedy, WarningKind, Warnings};

use super::fixture::*;
use super::forms::trailers;
use crate::support::*;

/// The scene as it reads back, and what was said on the way.
fn carried(scene: &Scene) -> (Scratch, Scene, Warnings) {
    let scratch = Scratch::new();
    let warnings = scratch.save("S.EBS", scene);
    let back = read_scene(scratch.path("S.EBS"));
    (scratch, back, warnings)
}

#[test]
fn what_is_written_sits_at_the_specifications_offsets() {
    let mut scene = sample_scene();
    scene.nodes[0].name = "Caisse à thé".into();
    let (scratch, back, warnings) = carried(&scene);
    Measures::of(&scene).assert_near(Measures::of(&back), 1e-6);
    assert_eq!(warned::counts(&warnings), []);

    let ebs = scratch.read("S.EBS");
    let (header, body) = ebs.split_at(25);
    assert_eq!(header, format!("EBPo{}", "0\r\n".repeat(7)).as_bytes());
    assert_eq!(body.len(), 2 * 380 + 808);
    assert_eq!(body[..26], [words(&[15]), floats(&[10., 3., 5., 1., 1., 1.])].concat());
    assert_eq!(&body[44..57], b"Caisse \x85 th\x82\0");
    assert_eq!((body[76], body[120], &body[380 + 170..][..4]), (0x43, 8, &[170, 128, 255, 0][..]));
    assert_eq!((&body[760 + 28..][..2], body[760 + 324]), (&words(&[709])[..], 0x10));
    assert!(scratch.read("S.EBO").starts_with(b"17\r\n160\r\n\0\x07"));
}

#[test]
fn the_camera_and_light_that_are_added_show_a_model_of_any_size() {
    for scale in [0.001, 1.0, 1500.0] {
        let mut scene = sample_scene();
        scene.scale(scale);
        let (_, back, _) = carried(&scene);
        let [.., camera, light] = &back.nodes[..] else { panic!("{back:?}") };
        let points = back.visible_meshes().flat_map(|(_, mesh)| mesh.positions.clone());
        let seen: Vec<_> = points.map(|p| camera.transform.inverse().transform_point3(p)).collect();
        assert!(seen.iter().all(|p| p.z < 0.0));
        // A picture of 4:3 runs from -1 to 1, and the model nearly touches two opposite edges.
        let edge = Vec3::new(4.0 / 3.0, 1.0, 1.0) * 0.275_f32.tan();
        let shown = Bounds::of(seen.iter().map(|&p| p / -p.z / edge)).unwrap();
        assert!(shown.min.truncate().min_element() > -1.0 && shown.max.max_element() < 1.0);
        assert!(shown.size().max_element() > 1.79, "{shown:?}");
        assert!(light.transform.w_axis.y > back.bounds().unwrap().max.y);
    }
}

#[test]
fn full_ambient_colour_does_not_glow_but_emission_does() {
    let mut scene = sample_scene();
    scene.materials[0].ambient = Vec3::ONE;
    scene.materials[1].emissive = scene.materials[1].colour * 0.6;
    scene.nodes[1].shadowless = true;
    let (scratch, _, warnings) = carried(&scene);
    let body = &scratch.read("S.EBS")[25..];
    assert_eq!([body[358], body[366], body[380 + 366]], [0x10, 51, 153]);
    assert_eq!([body[76], body[380 + 76]], [0x43, 0x42]);
    assert_eq!(warned::counts(&warnings), []);
}

#[test]
fn a_glow_brighter_than_its_surface_is_dimmed_with_a_warning() {
    let mut scene = sample_scene();
    scene.materials[0].colour = Vec3::X * 0.2;
    scene.materials[0].emissive = Vec3::X;
    let (_, back, warnings) = carried(&scene);
    assert!(back.materials[0].emissive.x <= 0.2);
    assert_eq!(warned::counts(&warnings), [(WarningKind::Finish, 1)]);
}

#[test]
fn each_colour_holds_only_its_own_points_and_many_objects_are_a_warning() {
    let strip = |colours: u32| {
        let mut scene = Scene::default();
        let point = |n: u32| Vec3::new((n / 2) as f32, (n % 2) as f32, 0.0);
        let mut mesh = Mesh::new("", (0..colours + 2).map(point).collect());
        for n in 0..colours {
            let material = scene.add_material(Material::new("", Vec3::splat(n as f32 / 200.0)));
            mesh.push_face(n..n + 3, Some(material));
        }
        scene.add_object(mesh);
        carried(&scene)
    };
    assert!(strip(100).2.is_empty());
    let (scratch, _, warnings) = strip(101);
    assert_eq!(warned::counts(&warnings), [(WarningKind::TooLarge, 101)]);
    let ebo = scratch.read("S.EBO");
    assert!(ebo.starts_with(b"116\r\n50\r\n"));
    assert!(EboView::parse(&ebo).unwrap().records().all(|record| record.points.len() == 3));
}

#[test]
fn meshes_are_joined_by_colour_only_where_that_keeps_to_a_hundred_objects() {
    let row = |boxes: u16, colours: usize| {
        let mut scene = Scene::default();
        scene.materials = vec![Material::default(); colours];
        let cuboid = Mesh::cuboid(Vec3::ONE, None);
        let mut mesh = Mesh::new("", cuboid.positions.clone());
        for (number, face) in cuboid.faces().enumerate() {
            mesh.push_face(face.points.iter().copied(), Some(number % colours));
        }
        scene.meshes.push(mesh);
        for n in 0..boxes {
            let at = Mat4::from_translation(Vec3::X * f32::from(n));
            scene.add_node(Node::new("Caisse", Content::Mesh(0)).at(at));
        }
        let (scratch, back, warnings) = carried(&scene);
        Measures::of(&scene).assert_near(Measures::of(&back), 1e-5);
        (View::parse(&scratch.read("S.EBS")).unwrap().objects().len(), warnings)
    };
    let (objects, warnings) = row(20, 5);
    assert_eq!((objects, warned::counts(&warnings)), (100, vec![]));
    let (objects, warnings) = row(20, 6);
    assert_eq!((objects, warned::counts(&warnings)), (6, vec![(WarningKind::Structure, 20)]));
    let (objects, warnings) = row(101, 2);
    assert_eq!(objects, 202);
    assert!(warned::only(&warnings).remedies().contains(&Remedy::TakeOnePart));
    assert_eq!(row(101, 1).0, 101);
}

#[test]
fn too_many_materials_to_join_name_the_colours_that_fit() {
    // Meshes without a shadow are not joined, so each of them needs all its colours.
    for (shadowless, colours) in [(false, 32), (true, 16)] {
        let mut scene = Scene::default();
        let point = |n: u32| Vec3::new((n / 2) as f32, (n % 2) as f32, 0.0);
        let mut mesh = Mesh::new("", (0..122).map(point).collect());
        for n in 0..120 {
            let material = scene.add_material(Material::new("", Vec3::splat(n as f32 / 120.0)));
            mesh.push_face(n..n + 3, Some(material));
        }
        scene.meshes.push(mesh);
        for _ in 0..5 {
            let mut node = Node::new("", Content::Mesh(0));
            node.shadowless = shadowless;
            scene.add_node(node);
        }
        let (_, _, warnings) = carried(&scene);
        assert_eq!(warned::counts(&warnings), [(WarningKind::TooLarge, 600)]);
        let warning = warned::only(&warnings);
        assert!(warning.problem().contains("120 materials"), "{warning}");
        assert!(warning.remedies().contains(&Remedy::Colours(colours)), "{warning}");

        let mut options = sceneferry::Options::default();
        options.colours = Some(colours);
        let mut warnings = Warnings::new();
        let format = sceneferry::Format::Ebs;
        sceneferry::formats::encode(&scene, format, "S.EBS", &options, &mut warnings).unwrap();
        assert!(
            warnings.iter().all(|warning| warning.kind() != WarningKind::TooLarge),
            "{warnings:?}"
        );
    }
}

#[test]
fn a_scenes_own_camera_lights_and_fog_are_kept() {
    let mut scene = sample_scene();
    let pose = look_at(Vec3::new(5.0, 6.0, 40.0), Vec3::X) * Mat4::from_rotation_z(0.5);
    scene.add_node(Node::new("", Content::Camera(Camera::new(0.6))).at(pose));
    let spot = Light::new(LightKind::Spot { inner: 0.2, outer: 0.4 });
    for _ in 0..12 {
        scene.add_node(Node::new("Spot", Content::Light(spot)).at(pose));
    }
    scene.fog = Some(Fog::new(Vec3::ONE, 250.0));
    let (_, back, warnings) = carried(&scene);
    assert!(warned::counts(&warnings).contains(&(WarningKind::Lighting, 2)), "{warnings:?}");
    assert_eq!((back.nodes.len(), back.fog), (2 + 1 + 10, scene.fog));
    assert!(back.nodes[2].transform.abs_diff_eq(pose, 1e-4));
    assert!(back.nodes[3].transform.z_axis.abs_diff_eq(pose.z_axis, 1e-3));
    assert!(
        matches!(back.nodes[2].content, Content::Camera(c) if (c.field_of_view - 0.6).abs() < 1e-3)
    );
}

#[test]
fn a_light_out_of_range_names_fit() {
    let scratch = every_kind();
    scratch
        .run("convert S.EBS FAR.EBS --scale 1000")
        .fails("light 'Lampe 0', position")
        .warns("--fit");
}

#[test]
fn a_large_mesh_is_split_within_signed_indexes() {
    let side = 200;
    let points = (0..side * side).map(|n| Vec3::new((n % side) as f32, (n / side) as f32, 0.0));
    let mut mesh = Mesh::new("Sol", points.collect());
    for first in (0..side * (side - 1)).filter(|n| n % side != side - 1) {
        mesh.push_face([first, first + 1, first + side], None);
        mesh.push_face([first + 1, first + side + 1, first + side], None);
    }
    let mut scene = Scene::default();
    scene.add_object(mesh);
    let (scratch, back, warnings) = carried(&scene);
    assert_eq!(warned::counts(&warnings), [(WarningKind::Structure, 1)]);
    let ebo = scratch.read("S.EBO");
    let sizes: Vec<_> = EboView::parse(&ebo).unwrap().records().map(|r| r.points.len()).collect();
    assert_eq!((sizes.len(), sizes[0]), (2, 32_768));
    assert_eq!(Measures::of(&back).area, 199.0 * 199.0);
}

#[test]
fn a_mesh_whose_polygons_fit_one_record_is_not_said_to_be_split() {
    let points = (0..40_000).map(|n| Vec3::new((n % 200) as f32, (n / 200) as f32, 0.0));
    let mut mesh = Mesh::new("Sol", points.collect());
    mesh.push_face([0, 1, 200], None);
    let mut scene = Scene::default();
    scene.add_object(mesh);
    let (_, _, warnings) = carried(&scene);
    assert!(!warned::counts(&warnings).contains(&(WarningKind::Structure, 1)), "{warnings:?}");
}

#[test]
fn instances_share_a_record_unless_they_shear_or_mirror() {
    let mut scene = sample_scene();
    let turned =
        Mat4::from_axis_angle(Vec3::ONE.normalize(), 1.0) * Mat4::from_scale(Vec3::new(1., 2., 3.));
    let sheared = Mat4::from_scale(Vec3::new(1., 2., 1.)) * turned;
    for transform in [turned, sheared, Mat4::from_scale(Vec3::new(-2., 1., 1.))] {
        scene.add_node(Node::new("Copie", Content::Mesh(1)).at(transform));
    }
    let (scratch, back, _) = carried(&scene);
    Measures::of(&scene).assert_near(Measures::of(&back), 1e-5);
    let ebs = scratch.read("S.EBS");
    let numbers: Vec<_> =
        View::parse(&ebs).unwrap().objects().iter().map(|o| o.number.get()).collect();
    assert_eq!(numbers, [15, 16, 16, 17, 18]);
}

#[test]
fn a_patch_stays_a_patch() {
    let controls =
        std::array::from_fn(|n| Vec3::new((n % 4) as f32, (n * n % 5) as f32, (n / 4) as f32));
    let mut scene = Scene::default();
    scene.add_node(Node::new("Voile", Content::Patch(Box::new(Patch::new(controls, None)))));
    let (scratch, back, _) = carried(&scene);
    assert_eq!(back.nodes[0], scene.nodes[0]);
    let ebo = scratch.read("S.EBO");
    assert!(ebo.starts_with(b"16\r\n1820\r\n\0\x61") && ebo.len() == 10 + 1820);
}

#[test]
fn like_gives_the_forms_the_trailer_and_the_object_defaults() {
    let scratch = Scratch::new();
    scratch.save("NEW.EBS", &sample_scene());
    let saved = object(3, "Ancien").at(38, words(&[9])).at(358, [8]).at(365, [77]);
    let header = header_with("\r\n", 0, "\r\n");
    let (trailer, _) = &trailers()[5];
    let like = scratch.write("SAVED.EBS", [&header[..], &saved.0, trailer].concat());

    let mut request = sceneferry::transfer::Request::default();
    request.options.like = Some(like);
    let mut warnings = Warnings::new();
    sceneferry::transfer::save(&sample_scene(), scratch.path("S.EBS"), &request, &mut warnings)
        .unwrap();
    let ebs = scratch.read("S.EBS");
    assert!(ebs.starts_with(&header) && ebs.ends_with(trailer));
    let first = &ebs[header.len()..];
    assert_eq!((first[1], first[39], first[365], &first[44..50]), (15, 9, 77, &b"Crate\0"[..]));

    // A scene that is already an EBS file changes its forms and keeps its own camera.
    scratch.run("convert NEW.EBS AGAIN.EBS --like SAVED.EBS").ok();
    let again = scratch.read("AGAIN.EBS");
    assert_eq!(View::parse(&again).unwrap().stage().unwrap().form(), TrailerForm::WideLights);
    assert_eq!(read_scene(scratch.path("AGAIN.EBS")), read_scene(scratch.path("NEW.EBS")));
    scratch.run("convert NEW.EBS NO.EBS --like NEW.EBO").fails("NEW.EBO: offset 0");
}
