//! What the tests share.

use std::fmt::Debug;
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use proptest::test_runner::{Config, RngSeed};
use sceneferry_hostfs::{Batch, DiskSize, Result, Volume};

/// 1997-09-20 00:00:00 UTC.
pub fn some_time() -> SystemTime {
    UNIX_EPOCH + Duration::from_secs(874_713_600)
}

/// Bytes that do not repeat soon, and differ for each `seed`.
pub fn noise(length: usize, seed: u32) -> Vec<u8> {
    let mut state = seed.wrapping_mul(2_654_435_761) | 1;
    let mut bytes = Vec::with_capacity(length);
    for _ in 0..length {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        bytes.push((state >> 24) as u8);
    }
    bytes
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1995), failure_persistence: None, ..Config::default() }
}

#[track_caller]
pub fn assert_fails<T: Debug>(result: Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "no {words:?} in {message:?}");
}

/// An image in memory, whose bytes a test may look at and damage.
#[derive(Clone)]
pub struct Image {
    pub name: &'static str,
    pub bytes: Vec<u8>,
}

impl Image {
    pub fn holding(name: &'static str, size: DiskSize, files: &[(&str, &[u8])]) -> Self {
        let blank = Volume::blank(Path::new(name), size).unwrap();
        let bytes = blank.with(&batch(name, &blank, files), &|_| false).unwrap().0.unwrap();
        Self { name, bytes }
    }

    pub fn try_open(&self) -> Result<Volume> {
        Volume::from_bytes(Path::new(self.name), self.bytes.clone())
    }

    #[track_caller]
    pub fn open(&self) -> Volume {
        self.try_open().unwrap()
    }

    pub fn read(&self, path: &str) -> Result<Vec<u8>> {
        self.try_open()?.read(Path::new(path))
    }

    /// Every file's path, with `/` on any host.
    pub fn paths(&self) -> Vec<String> {
        let files = self.open().files();
        files.iter().map(|file| file.path.to_string_lossy().replace('\\', "/")).collect()
    }

    /// Adds or replaces files.
    pub fn put(&mut self, files: &[(&str, &[u8])]) -> Result<()> {
        let volume = self.try_open()?;
        self.apply(&volume, &batch(self.name, &volume, files))
    }

    pub fn remove(&mut self, path: &str) -> Result<()> {
        let volume = self.try_open()?;
        self.apply(&volume, Batch::new(self.name, volume.guest()).remove(path))
    }

    fn apply(&mut self, volume: &Volume, batch: &Batch<'_>) -> Result<()> {
        if let Some(bytes) = volume.with(batch, &|_| true)?.0 {
            self.bytes = bytes;
        }
        Ok(())
    }

    pub fn set(&mut self, offset: usize, bytes: &[u8]) {
        self.bytes[offset..offset + bytes.len()].copy_from_slice(bytes);
    }

    pub fn at(&self, offset: usize, length: usize) -> &[u8] {
        &self.bytes[offset..offset + length]
    }
}

pub fn batch<'a>(
    folder: impl AsRef<Path>,
    volume: &Volume,
    files: &[(&str, &'a [u8])],
) -> Batch<'a> {
    let mut batch = Batch::new(folder, volume.guest());
    for (path, bytes) in files {
        batch.put(path, bytes).dated(Some(some_time()));
    }
    batch
}
