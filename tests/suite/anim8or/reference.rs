//! The cat, against the COLLADA files that Anim8orTransl8or made of it.

use sceneferry::scene::{Mat4, Vec3};

use super::{assert_close, node, posed};
use crate::support::{corpus, read_scene};

fn collada(name: &str) -> String {
    std::fs::read_to_string(corpus(format!("anim8or/reference/{name}.dae"))).unwrap()
}

/// The words in the first element whose opening tag has `mark` in it.
fn words<'a>(xml: &'a str, mark: &str) -> Option<Vec<&'a str>> {
    let (_, content) = xml[xml.find(mark)?..].split_once('>')?;
    Some(content.split('<').next()?.split_whitespace().collect())
}

fn numbers(xml: &str, mark: &str) -> Option<Vec<f32>> {
    Some(words(xml, mark)?.iter().map(|word| word.parse().unwrap()).collect())
}

fn matrices(xml: &str, mark: &str) -> Vec<Mat4> {
    let numbers = numbers(xml, mark).unwrap();
    numbers.as_chunks().0.iter().map(|rows| Mat4::from_cols_array(rows).transpose()).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn the_cats_skin_agrees() {
    let (xml, scene) =
        (collada("Figure_CatFigure"), read_scene(corpus("anim8or/transl8or/Cat.an8")));
    let names = words(&xml, "joints-array\" count").unwrap();
    let inverses = matrices(&xml, "controller-transforms-array\" count");
    let shape = matrices(&xml, "<bind_shape_matrix")[0];
    let skin = &scene.skins[0];
    assert_eq!(skin.joints.len(), 20);
    for (number, &joint) in skin.joints.iter().enumerate() {
        assert_eq!(scene.nodes[joint].name, names[number]);
        assert!(skin.inverse_binds[number].abs_diff_eq(inverses[number] * shape, 5e-3), "{joint}");
    }

    let weights = numbers(&xml, "weights-array\" count").unwrap();
    let table = &xml[xml.find("<vertex_weights").unwrap()..];
    let [counts, pairs] = ["<vcount>", "<v>"].map(|mark| numbers(table, mark).unwrap());
    let mut pairs =
        pairs.as_chunks().0.iter().map(|&[joint, at]| (joint as u16, weights[at as usize]));
    assert_eq!(scene.meshes[0].influences.len(), counts.len());
    for (ours, count) in scene.meshes[0].influences.iter().zip(counts) {
        let theirs: Vec<_> = pairs.by_ref().take(count as usize).collect();
        let strongest = &theirs[..theirs.len().min(4)];
        let sum: f32 = strongest.iter().map(|(_, weight)| weight).sum();
        for &(joint, weight) in strongest {
            let own: f32 =
                (0..4).filter(|&n| ours.joints[n] == joint).map(|n| ours.weights[n]).sum();
            assert!((own - weight / sum).abs() < 2e-3, "{ours:?} {theirs:?}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_cats_walk_agrees() {
    let (xml, scene) = (collada("Sequence_Walk"), read_scene(corpus("anim8or/transl8or/Cat.an8")));
    let mut keys = 0;
    for bone in words(&xml, "joints-array\" count").unwrap() {
        let array = |kind| format!("\"{bone}-animation-{kind}-array\" count");
        let Some(times) = numbers(&xml, &array("times")) else { continue };
        for (time, theirs) in times.into_iter().zip(matrices(&xml, &array("transforms"))) {
            let ours = posed(&scene, "Walk", time).nodes[node(&scene, bone)].transform;
            assert!(ours.abs_diff_eq(theirs, 1e-4), "{bone} at {time}");
            keys += 1;
        }
    }
    assert_eq!(keys, 65);
}

#[test]
#[ignore = "needs the corpus"]
fn the_cats_morph_agrees() {
    let xml = collada("Object_CatObject_Morph_OpenMouth");
    let mesh = read_scene(corpus("anim8or/transl8or/Cat_Morph.an8")).meshes.remove(0);
    let theirs = numbers(&xml, "positions-array\" count").unwrap();
    assert_eq!(theirs.len(), mesh.positions.len() * 3);
    for (point, &expected) in theirs.as_chunks().0.iter().enumerate() {
        assert_close(
            mesh.positions[point] + mesh.morphs[0].offsets[point],
            Vec3::from_array(expected),
            1e-3,
        );
    }
}
