//! Models that are tiny, far away or drawn with Z up.

use sceneferry::scene::{Content, Mesh, Node, Scene, Sphere, Vec3};

use crate::support::{Scratch, read_scene};

const FAR: [f64; 3] = [512_345.67, 5_412_345.89, 231.4];

/// Sixty points at 1.5 from `FAR`, each as three numbers of four decimals.
fn far_points() -> Vec<String> {
    let mut points = Vec::new();
    for turn in (0..20).map(|step| f64::from(step) * std::f64::consts::TAU / 20.0) {
        let (sin, cos) = turn.sin_cos();
        for offset in [[sin, cos, 0.0], [0.0, sin, cos], [cos, 0.0, sin]] {
            let [x, y, z] = [0, 1, 2].map(|axis| FAR[axis] + 1.5 * offset[axis]);
            points.push(format!("{x:.4} {y:.4} {z:.4}"));
        }
    }
    points
}

fn with_far_balls() -> Scratch {
    let (mut obj, mut stl, mut faces) = (String::new(), String::new(), String::new());
    for (number, corners) in far_points().chunks(3).enumerate() {
        obj += &format!("v {}\nf -3 -2 -1\n", corners.join("\nv "));
        stl += &format!(
            "facet normal 0 0 0 outer loop vertex {} endloop endfacet\n",
            corners.join(" vertex ")
        );
        faces += &format!("3 {} {} {}\n", 3 * number, 3 * number + 1, 3 * number + 2);
    }
    let header = "ply\nformat ascii 1.0\nelement vertex 60\nproperty double x\nproperty double y\n\
                  property double z\nelement face 20\nproperty list uchar int vertex_indices\nend_header";
    let scratch = Scratch::new();
    scratch.write("far.obj", obj);
    scratch.write("far.stl", format!("solid ball\n{stl}endsolid ball\n"));
    scratch.write("far.ply", format!("{header}\n{}\n{faces}", far_points().join("\n")));
    scratch
}

#[track_caller]
fn assert_round(scene: &Scene, radius: f32) {
    let centre = scene.bounds().unwrap().centre();
    for (_, mesh) in scene.visible_meshes() {
        for point in &mesh.positions {
            assert!((point.distance(centre) / radius - 1.0).abs() < 0.005, "{point}");
        }
    }
}

#[test]
fn map_coordinates_keep_their_digits() {
    let scratch = with_far_balls();
    for input in ["far.obj", "far.stl", "far.ply"] {
        assert_eq!(
            scratch.run(&format!("convert {input} a.obj --fit 100 --force")).ok().stderr,
            ""
        );
        assert_round(&read_scene(scratch.path("a.obj")), 50.0);
    }
    scratch.run("convert far.obj kept.glb").ok();
    scratch.run("convert kept.glb kept.obj").ok();
    assert!(scratch.text("kept.obj").contains("v 512345.67 5412347.39 231.4\n"));
    for out in ["moved.stl", "moved.bdy", "MOVED.EBS"] {
        scratch.run(&format!("convert far.obj {out}")).ok().warns("was moved from [5123");
        assert_round(&read_scene(scratch.path(out)), 1.5);
    }
}

fn ball(radius: f32, at: Vec3) -> Scene {
    let mut sphere = Scene::default();
    sphere.add_node(Node::new("Ball", Content::Sphere(Sphere::new(radius, None))));
    let mut mesh = sphere.visible_meshes().next().unwrap().1.into_owned();
    mesh.transform(sceneferry::scene::Mat4::from_translation(at));
    let mut scene = Scene::default();
    scene.add_object(mesh);
    scene
}

#[test]
fn a_model_that_a_grid_would_spoil_is_enlarged_unless_a_size_is_asked_for() {
    let scratch = Scratch::new();
    let size = |name| read_scene(scratch.path(name)).bounds().unwrap().size().max_element();
    scratch.save("small.obj", &ball(0.05, Vec3::ZERO));
    scratch.run("convert small.obj a.3d2").ok().warns("enlarged 100 times, since");
    assert_round(&read_scene(scratch.path("a.3d2")), 5.0);
    scratch.run("convert small.obj b.3d2 --scale 1").ok();
    assert!((size("b.3d2") - 0.1).abs() < 0.001);

    scratch.save("aside.obj", &ball(0.05, Vec3::X * 20.0));
    scratch.run("convert aside.obj c.3d2").ok().warns("enlarged 100 times and centred");
    scratch.save("tiny.obj", &ball(0.0001, Vec3::ZERO));
    scratch.run("convert tiny.obj d --to topmodel").ok().warns("enlarged 100000 times");
    assert!((size("d") - 20.0).abs() < 0.01);

    // These lose nothing that could be seen.
    let mut exact = Scene::default();
    exact.add_object(Mesh::cuboid(Vec3::splat(0.1), None));
    scratch.save("e.3d2", &exact);
    scratch.save("f.3d2", &ball(2.0, Vec3::ZERO));
    assert_eq!([size("e.3d2"), size("f.3d2")], [0.1, 4.0]);
}

#[test]
fn stl_has_z_up_unless_y_is_asked_for() {
    let scratch = Scratch::new();
    let stored = "vertex 0 0 0\n      vertex 1 0 0\n      vertex 0 2 3\n";
    scratch.write(
        "a.stl",
        format!("solid a\nfacet normal 0 0 0 outer loop\n{stored}endloop endfacet endsolid"),
    );
    for (up, corner) in [("", "0 3 -2"), ("--up z", "0 3 -2"), ("--up y", "0 2 3")] {
        scratch.run(&format!("convert a.stl b.obj --force {up}")).ok();
        assert!(scratch.text("b.obj").contains(&format!("v {corner}\n")), "{up}");
        let height = &scratch.run(&format!("info a.stl --json {up}")).json()["bounds"]["max"][1];
        assert_eq!(height, if up == "--up y" { 2.0 } else { 3.0 });
        scratch.run(&format!("convert a.stl c.stl --ascii --force {up}")).ok();
        assert!(scratch.text("c.stl").contains(stored), "{up}");
    }
    scratch.run("convert b.obj d.stl --ascii").ok();
    assert!(scratch.text("d.stl").contains("vertex 0 -3 2\n"));
}
