//! Guest memory: dumps, snapshots, running emulators, and the programs that run in the guest.

mod atari;
mod cookies;
mod dump;
#[cfg(unix)]
mod hatari;
mod risc_os;
mod risc_os_programs;
#[cfg(unix)]
mod socket;
