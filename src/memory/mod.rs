//! Guest memory: where it comes from, and what is found in it.
//!
//! [`Memory::open`] takes a raw dump or a folder of them, a Hatari or rpcemu-extended snapshot,
//! Hatari's command FIFO, or rpcemu-extended's debug socket. A running machine stands still while
//! it is read, and then runs on. An emulator that links this crate lends its [`Ram`] instead, which
//! is searched in place.
//!
//! Here a TopModel scene is found in a raw dump that says nothing of its address:
//!
//! ```
//! use sceneferry::memory::Memory;
//! use sceneferry::scene::{Mesh, Scene, Vec3};
//! use sceneferry::{Format, Options, Warnings, formats};
//!
//! // A stand-in for a task's memory: the two areas of a cube, with other things round them.
//! let mut cube = Scene::default();
//! cube.add_object(Mesh::cuboid(Vec3::ONE, None));
//! let (options, mut warnings) = (Options::default(), Warnings::new());
//! let image = formats::encode(&cube, Format::TopModel, "cube", &options, &mut warnings)?;
//! let mut slot = vec![0xff; 4096];
//! for name in ["points", "primi"] {
//!     let (_, area) = image.files().find(|(path, _)| path.to_string_lossy().contains(name)).unwrap();
//!     slot.extend(area);
//!     slot.extend([0xff; 4096]);
//! }
//!
//! let memory = Memory::from_bytes("slot", slot)?;
//! let found = memory.topmodel_scenes(&mut warnings)?;
//! assert_eq!(found[0].points.start, 0x8000);
//! let scene = found[0].input(&mut warnings)?.scene(&options, &mut warnings)?;
//! assert_eq!(scene.meshes[0].area(), 6.0);
//! # Ok::<(), sceneferry::Error>(())
//! ```

mod areas;
mod channel;
mod cookies;
mod desktop;
mod hatari;
mod lent;
mod machine;
mod raw;
mod rpcemu;
mod source;
mod space;
mod tos;

pub use areas::{Areas, Candidate, Evidence};
pub use cookies::{Cookie, Ebpo, Jar};
pub use lent::Ram;
pub use machine::{Installed, Memory};
