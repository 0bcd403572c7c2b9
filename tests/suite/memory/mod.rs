//! Guest memory: dumps, snapshots, running emulators, and the programs that run in the guest.

mod atari;
// Brandy's stand-in for the disc has file names that Windows cannot hold.
#[cfg(unix)]
mod brandy;
mod cookies;
mod desktop;
mod dump;
// Hatari has no command FIFO on Windows.
#[cfg(unix)]
mod hatari;
mod lent;
mod risc_os;
#[cfg(unix)]
mod risc_os_programs;
mod socket;
mod tasks;
#[cfg(unix)]
mod view;
