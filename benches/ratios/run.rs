//! Running a whole process, and measuring it.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A command line, to be run in a folder with an empty `out` in it.
pub struct Job<'a> {
    folder: &'a Path,
    words: Vec<String>,
    /// Whether status 1, a refusal, will do.
    may_refuse: bool,
}

impl<'a> Job<'a> {
    /// A word such as `many/*.obj` stands for those files.
    pub fn new(folder: &'a Path, line: &str) -> Result<Self> {
        let mut words = Vec::new();
        for word in line.split(' ') {
            if word == "sceneferry" {
                words.push(program());
            } else if let Some((within, ending)) = word.split_once("/*") {
                for entry in fs::read_dir(folder.join(within))? {
                    let name = entry?.file_name().to_string_lossy().into_owned();
                    if name.ends_with(ending) {
                        words.push(format!("{within}/{name}"));
                    }
                }
            } else {
                words.push(word.to_owned());
            }
        }
        Ok(Self { folder, words, may_refuse: false })
    }

    pub fn or_refusal(self) -> Self {
        Self { may_refuse: true, ..self }
    }

    /// Runs it, and says whether it was refused and how long it took.
    pub fn run(&self) -> Result<Ending> {
        self.run_under(&[])
    }

    pub fn peak_mebibytes(&self) -> Result<f64> {
        self.run_under(&["/usr/bin/time", "-q", "-f", "%M", "-o", "peak"])?;
        Ok(fs::read_to_string(self.folder.join("peak"))?.trim().parse::<f64>()? / 1024.0)
    }

    fn run_under(&self, prefix: &[&str]) -> Result<Ending> {
        let out = self.folder.join("out");
        if out.exists() {
            fs::remove_dir_all(&out)?;
        }
        fs::create_dir(out)?;
        let words: Vec<_> = prefix.iter().copied().chain(self.words.iter().map(|w| &**w)).collect();
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).current_dir(self.folder).env("LC_ALL", "C");
        let started = Instant::now();
        let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status()?;
        let milliseconds = started.elapsed().as_secs_f64() * 1000.0;
        let was_refused = self.may_refuse && status.code() == Some(1);
        if !status.success() && !was_refused {
            return Err(format!("{:?} ended with {status}", &words[..words.len().min(9)]).into());
        }
        Ok(Ending { milliseconds, was_refused })
    }
}

/// The program to measure: the one that `SCENEFERRY` names, or else the one built beside this.
fn program() -> String {
    std::env::var("SCENEFERRY").unwrap_or(env!("CARGO_BIN_EXE_sceneferry").to_owned())
}

pub struct Ending {
    pub milliseconds: f64,
    pub was_refused: bool,
}

/// The median time of each job, when they are run in turn.
pub fn medians(jobs: [&Job<'_>; 2], runs: usize) -> Result<[f64; 2]> {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..runs {
        for (job, times) in jobs.iter().zip(&mut times) {
            times.push(job.run()?.milliseconds);
        }
    }
    Ok(times.map(|mut times| *times.select_nth_unstable_by(runs / 2, f64::total_cmp).1))
}
