//! Telling apart the parts of a project, whose names may repeat.

/// The address of an object, a figure, a component or the like within its project.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Id(usize);

pub(super) fn id<T>(part: &T) -> Id {
    Id(std::ptr::from_ref(part).addr())
}
