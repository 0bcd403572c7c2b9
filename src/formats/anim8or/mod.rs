//! Anim8or projects (`.an8`), versions 0.85 to 1.00.
//!
//! A [`Document`] is the lossless tree of a file's chunks, and borrows its text. A
//! [`Project`](project::Project) is what those chunks mean, as typed values.
//!
//! ```
//! use sceneferry::formats::anim8or::project::{Project, Shape};
//! use sceneferry::formats::anim8or::{Document, Literal};
//!
//! let text = br#"object { "ball" sphere { diameter { 2.50 } /* kept */ shiny { } } }"#;
//! let document = Document::parse(text)?;
//! let sphere = document.root().child("object").and_then(|o| o.child("sphere")).unwrap();
//! let diameter = sphere.child("diameter").and_then(|d| d.values().next()).unwrap();
//!
//! let edited = document.edited([(diameter, Literal::Number(4.0))])?;
//! let bytes = edited.to_bytes()?;
//! assert_eq!(bytes, br#"object { "ball" sphere { diameter { 4 } /* kept */ shiny { } } }"#);
//!
//! let project = Project::read(&edited)?;
//! let Shape::Sphere(ball) = &project.objects[0].components[0].shape else { panic!() };
//! assert_eq!(ball.diameter, 4.0);
//! # Ok::<(), sceneferry::Error>(())
//! ```
//!
//! # Where the specification is wrong
//!
//! | It says | Real files |
//! |---|---|
//! | There are no comments. | They have `/* ... */`. |
//! | `ambiant`, `lockambdiff`, `receiveshadow` | They also have `ambient`, `lockambiantdiffuse`, `lockambientdiffuse` and `receiveshadows`. |
//! | Objects, textures and materials have a `name` chunk. | The name is a bare string. |
//! | Octal escapes occur only in `L"..."`. | They occur in any string, and mean Windows-1252. |
//! | A `floatkey` has two numbers. | It has four. The last two are Bezier handles. |
//! | A cone's tip is one point. | It is a ring of points in one place. |
//! | The centres of a capsule are positions. | They are fractions of the bone's length. |
//! | A point that no capsule reaches goes to its parent bone. | It goes to the first `weightedby` bone. |
//! | Nothing about order or winding. | Quaternions are x y z w, and faces are clockwise. |
//!
//! The specification also lacks a sphere's `diameter`, `controller`, `weights`, morph targets, layers,
//! mirroring, `texgen`, `film` and `lighting`.

mod assumptions;
mod blemishes;
mod codec;
mod document;
mod from_scene;
mod outline;
pub mod project;
mod resize;
mod syntax;
mod to_scene;
mod topology;
mod vocabulary;

pub(crate) use codec::An8;
pub use document::{Document, Literal};
pub use syntax::{Chunk, Value, ValueKind};
