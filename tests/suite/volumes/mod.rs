//! Floppy images and archives, against outside tools.
