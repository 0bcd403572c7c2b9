//! NeoN BDY, the object file of NeoN 3D on the Atari Falcon, which EB_MODEL imports.
//!
//! A file is in either byte order. [`View`] is generic over the order, [`AnyView`] chooses it from
//! the file's flag, and a [`Document`] is the same for both.
//!
//! ```
//! use sceneferry::formats::ByteOrder;
//! use sceneferry::formats::bdy::{AnyView, Document, layout::Point};
//!
//! let mut document = Document::default();
//! document.points.push(Point::new([1.0, 2.5, 3.0]));
//! document.byte_order = ByteOrder::Little;
//! let bytes = document.to_bytes()?;
//!
//! let AnyView::Little(view) = AnyView::parse(&bytes)? else { unreachable!() };
//! assert_eq!(view.points[0].y.get(), 2.5);
//! # Ok::<(), sceneferry::Error>(())
//! ```

mod assumptions;
mod check;
mod codec;
mod document;
mod from_scene;
mod json;
pub mod layout;
mod outline;
mod to_scene;
mod view;

pub(crate) use codec::Bdy;
pub use document::Document;
pub use view::{AnyView, View, ViewMut};
