//! Programs that run beside a test.

use std::process::Command;

/// A program started through [`Scratch::outside`](super::Scratch::outside), and ended when dropped.
pub struct Child(std::process::Child);

impl Child {
    pub fn spawn(command: &mut Command) -> Self {
        Self(command.spawn().unwrap())
    }

    #[cfg(unix)]
    pub fn wait(mut self) -> Option<i32> {
        self.0.wait().unwrap().code()
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        if !matches!(self.0.try_wait(), Ok(None)) {
            return;
        }
        if cfg!(unix) {
            // `timeout` passes this signal on to the program, which it could not do with a kill.
            let _ = Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status();
        } else {
            let _ = self.0.kill();
        }
        let _ = self.0.wait();
    }
}

#[cfg(unix)]
#[track_caller]
pub fn wait_until(mut holds: impl FnMut() -> bool) {
    use std::time::{Duration, Instant};

    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(100), "it never happened");
        std::thread::sleep(Duration::from_millis(5));
    }
}
