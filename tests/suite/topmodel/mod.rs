//! TopModel images. The fixtures are put together word by word, without the library's layout.

mod areas;
mod builder;
mod faults;
mod folder;
mod inspection;
mod outside;
mod reading;
mod views;
