//! `show`, and the viewer in Hatari.

#[cfg(unix)]
mod atari;
mod boot;
#[cfg(unix)]
mod build;
mod command;
#[cfg(unix)]
mod files;
#[cfg(unix)]
mod keys;
mod picture;
mod recording;
mod screenshots;
#[cfg(unix)]
mod speed;
#[cfg(unix)]
mod tos;
mod views;
mod warnings;
#[cfg(unix)]
mod window;
