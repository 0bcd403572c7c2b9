//! Writing figures and their sequences.

use glam::Vec3;

use super::clips::{Recording, write_track};
use super::objects::mesh_name;
use super::parts::{Holder, Object, Parts};
use super::printer::Printer;
use super::skeleton::{Figure, Skeletons, pointing};
use super::tree::Rigid;
use crate::formats::anim8or::assumptions;
use crate::formats::anim8or::project::DEFAULT_MATERIAL;
use crate::scene::Scene;
use crate::text::UniqueNames;

const AXES: [&str; 3] = ["X", "Y", "Z"];

pub(super) fn write(scene: &Scene, skeletons: &Skeletons, parts: &Parts, out: &mut Printer) {
    for (figure, body) in skeletons.figures.iter().zip(&parts.bodies) {
        let mut writer = FigureWriter {
            scene,
            figure,
            names: figure.bone_names.clone(),
            skinned: Vec::new(),
            carried: vec![Vec::new(); figure.bones.len()],
            bends: vec![false; figure.bones.len()],
        };
        for object in body.objects.iter().map(|&index| &parts.objects[index]) {
            if let Holder::Bone(bone) = object.holder {
                writer.carried[bone.bone].push(object);
            } else if let Some(binding) = &object.binding {
                writer.skinned.push(object);
                for &bone in &binding.bones {
                    writer.bends[bone] = true;
                }
            }
        }
        out.chunk("figure", |out| {
            out.put(&*figure.name);
            out.chunk("bone", |out| writer.write_root(out));
        });
    }
}

struct FigureWriter<'a> {
    scene: &'a Scene,
    figure: &'a Figure,
    names: UniqueNames,
    skinned: Vec<&'a Object>,
    /// For each bone, the objects that it carries unbent.
    carried: Vec<Vec<&'a Object>>,
    /// For each bone, whether it bends a skinned object.
    bends: Vec<bool>,
}

impl FigureWriter<'_> {
    /// Anim8or's root bone never turns, and its children start where it does.
    fn write_root(&mut self, out: &mut Printer) {
        let figure = self.figure;
        out.put(&*self.names.claim("root"));
        out.leaf("length", figure.usual_length());
        for object in &self.skinned {
            self.write_attachment(object, out);
        }
        for number in (0..figure.bones.len()).filter(|&n| figure.bones[n].parent.is_none()) {
            self.write_with_link(number, figure.place, 0.0, out);
        }
    }

    /// Writes a bone whose parent is at `parent` and has `length`. If the bone does not start at
    /// the parent's end, a link bone that never turns leads from there to it.
    fn write_with_link(&mut self, number: usize, parent: Rigid, length: f32, out: &mut Printer) {
        let bone = &self.figure.bones[number];
        let gap = parent.local_point(bone.rest.position) - Vec3::Y * length;
        if gap.length() <= self.figure.slack() {
            return self.write_bone(number, parent, out);
        }
        let link = pointing(gap);
        out.chunk("bone", |out| {
            out.put(&*self.names.claim(&format!("{}_link", bone.name)));
            out.leaf("length", gap.length());
            out.leaf("orientation", link);
            self.write_bone(number, Rigid { rotation: parent.rotation * link, ..parent }, out);
        });
    }

    fn write_bone(&mut self, number: usize, parent: Rigid, out: &mut Printer) {
        let bone = &self.figure.bones[number];
        out.chunk("bone", |out| {
            out.put(&*bone.name);
            out.leaf("length", bone.length);
            out.leaf("orientation", (parent.rotation.conjugate() * bone.rest.rotation).normalize());
            for axis in AXES {
                out.chunk("dof", |out| {
                    out.put((axis, [0_u32; 3]));
                    out.flag("unlimited");
                });
            }
            // Painted weights override it, but Anim8or skins only with bones that have one.
            if self.bends[number] {
                out.leaf("influence", assumptions::capsule(bone.length));
            }
            for object in &self.carried[number] {
                self.write_attachment(object, out);
            }
            for &child in &bone.children {
                self.write_with_link(child, bone.rest, bone.length, out);
            }
        });
    }

    /// The object was written in the space of the bone that holds it, so it needs no `base`.
    fn write_attachment(&self, object: &Object, out: &mut Printer) {
        out.chunk("namedobject", |out| {
            out.put(&*object.name);
            out.leaf("name", &*object.name);
            out.leaf("material", DEFAULT_MATERIAL);
            let Some(binding) = &object.binding else { return };
            for &bone in &binding.bones {
                out.leaf("weightedby", &*self.figure.bones[bone].name);
            }
            let mesh = &self.scene.meshes[binding.mesh];
            binding.write_weights(mesh_name(&self.scene.nodes[object.top], mesh), mesh, out);
        });
    }
}

pub(super) fn write_sequences(skeletons: &Skeletons, recording: &Recording, out: &mut Printer) {
    for clip in &recording.clips {
        for (&figure, sequence) in &clip.sequences {
            let figure = &skeletons.figures[figure];
            out.chunk("sequence", |out| {
                out.put(&*sequence.name);
                out.leaf("figure", &*figure.name);
                out.leaf("frames", clip.frames);
                for (bone, angles) in figure.bones.iter().zip(&sequence.angles) {
                    write_angles(&bone.name, angles, out);
                }
            });
        }
    }
}

fn write_angles(bone: &str, angles: &[Vec3], out: &mut Printer) {
    for (index, axis) in AXES.into_iter().enumerate() {
        let degrees: Vec<f32> = angles.iter().map(|angles| angles[index]).collect();
        if degrees.iter().any(|&angle| angle != 0.0) {
            out.chunk("jointangle", |out| {
                out.put([bone, axis]);
                write_track("floatkey", &degrees, out);
            });
        }
    }
}
