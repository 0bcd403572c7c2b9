//! `show`, and the viewer in Hatari.

#[cfg(unix)]
mod atari;
#[cfg(unix)]
mod build;
mod command;
#[cfg(unix)]
mod files;
#[cfg(unix)]
mod keys;
mod picture;
mod screenshots;
#[cfg(unix)]
mod tos;
mod warnings;
#[cfg(unix)]
mod window;
