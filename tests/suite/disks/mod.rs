//! Commands on floppy images and archives.
