//! A bar for work that lasts over a second, on a terminal only.

use std::io::{IsTerminal, stderr};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_secs(1);
const WIDTH: usize = 30;

/// Counts steps where their number is known, and otherwise shows that work goes on.
#[derive(Clone)]
pub struct Progress {
    bar: Option<ProgressBar>,
    started: Instant,
}

impl Progress {
    pub fn start() -> Self {
        let bar = stderr().is_terminal().then(|| {
            let frame = |at: usize| format!("{:at$}<=>{:1$}", "", WIDTH - 3 - at);
            let frames: Vec<_> = (0..WIDTH - 3).chain((0..WIDTH - 2).rev()).map(frame).collect();
            let frames: Vec<_> = frames.iter().map(String::as_str).collect();
            ProgressBar::hidden().with_style(style("[{spinner}] {elapsed}").tick_strings(&frames))
        });
        if let Some(bar) = bar.clone() {
            thread::spawn(move || {
                thread::sleep(DELAY);
                if !bar.is_finished() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(Duration::from_millis(80));
                }
            });
        }
        Self { bar, started: Instant::now() }
    }

    /// Says how many steps there are.
    pub fn expect(&self, steps: usize) {
        if let (Some(bar), 2..) = (&self.bar, steps) {
            bar.set_length(steps as u64);
            bar.set_style(
                style(&format!("[{{bar:{WIDTH}}}] {{pos}}/{{len}} {{elapsed}}"))
                    .progress_chars("=> "),
            );
        }
    }

    pub fn step(&self) {
        self.bar.iter().for_each(|bar| bar.inc(1));
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn aside<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) if self.started.elapsed() >= DELAY && !bar.is_finished() => {
                bar.suspend(print)
            }
            _ => print(),
        }
    }

    pub fn stop(&self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
