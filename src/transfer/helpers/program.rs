//! A program that runs in the guest.

pub(crate) struct Program {
    /// The guest's folder that it goes in.
    pub(crate) folder: &'static str,
    /// Its name on the host.
    pub(crate) name: &'static str,
    pub(crate) bytes: &'static [u8],
}
