//! Programs that run beside a test.

use std::process::Command;
use std::time::{Duration, Instant};

/// A program started through [`Scratch::outside`](super::Scratch::outside), and ended when dropped.
pub struct Child(std::process::Child);

impl Child {
    pub fn spawn(command: &mut Command) -> Self {
        Self(command.spawn().unwrap())
    }

    pub fn wait(mut self) -> Option<i32> {
        self.0.wait().unwrap().code()
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        // `timeout` passes this signal on to the program, which it could not do with a kill.
        if matches!(self.0.try_wait(), Ok(None)) {
            let _ = Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status();
            let _ = self.0.wait();
        }
    }
}

#[track_caller]
pub fn wait_until(mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(100), "it never happened");
        std::thread::sleep(Duration::from_millis(5));
    }
}
