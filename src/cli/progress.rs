//! A bar for work that lasts over a second, on a terminal only.

use std::io::{IsTerminal, stderr};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(80);
const WIDTH: usize = 30;

/// Counts steps where their number is known, and otherwise shows that work goes on.
#[derive(Clone)]
pub struct Progress {
    bar: Option<ProgressBar>,
    started: Instant,
}

impl Progress {
    pub fn start() -> Self {
        let started = Instant::now();
        if !stderr().is_terminal() {
            return Self { bar: None, started };
        }
        let bar = ProgressBar::hidden().with_style(to_and_fro());
        let waiting = bar.clone();
        // Without a thread the bar stays hidden. Its own ticker would panic for want of one.
        let _ = thread::Builder::new().spawn(move || {
            thread::sleep(DELAY);
            if !waiting.is_finished() {
                waiting.set_draw_target(ProgressDrawTarget::stderr());
            }
            while !waiting.is_finished() {
                waiting.tick();
                thread::sleep(TICK);
            }
        });
        Self { bar: Some(bar), started }
    }

    /// Says how many steps there are.
    pub fn expect(&self, steps: usize) {
        if let Some(bar) = &self.bar
            && steps > 1
        {
            bar.set_length(steps as u64);
            let template = format!("[{{bar:{WIDTH}}}] {{pos}}/{{len}} {{elapsed}} {{msg}}");
            bar.set_style(style(&template).progress_chars("=> "));
        }
    }

    /// Says how many of the `steps` are `done`, and what has come of them.
    pub fn show(&self, done: usize, steps: usize, result: String) {
        let Some(bar) = &self.bar else { return };
        if bar.length() != Some(steps as u64) {
            self.expect(steps);
        }
        bar.set_position(done as u64);
        bar.set_message(result);
    }

    pub fn step(&self) {
        if let Some(bar) = &self.bar {
            bar.inc(1);
        }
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
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}

/// A mark that runs from side to side, for work of unknown length.
fn to_and_fro() -> ProgressStyle {
    const MARK: &str = "<=>";
    let room = WIDTH - MARK.len();
    let mut frames = Vec::new();
    for before in (0..room).chain((0..=room).rev()) {
        frames.push(" ".repeat(before) + MARK + &" ".repeat(room - before));
    }
    let frames: Vec<_> = frames.iter().map(String::as_str).collect();
    style("[{spinner}] {elapsed} {msg}").tick_strings(&frames)
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
