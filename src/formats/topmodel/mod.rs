//! TopModel.

mod codec;
pub mod layout;
pub mod view;

pub(super) use codec::TopModel;
pub use view::{View, ViewMut};
