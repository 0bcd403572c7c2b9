//! `show`, and the viewer in Hatari.
