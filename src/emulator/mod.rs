//! Starts Hatari on a drive, and takes its screenshot.
