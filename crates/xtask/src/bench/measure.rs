//! Times whole processes.

use std::fmt::{self, Display, Formatter};
use std::fs::{self, File};
use std::io::BufReader;
use std::path::PathBuf;
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;
use wait4::Wait4;

use crate::shell::{command_line, target};

const MOST_RUNS: usize = 7;
/// A command is not run again once its runs have taken this long.
const ENOUGH_SECONDS: f64 = 3.0;

/// The median of a command's runs.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// The peak resident size.
    pub megabytes: f64,
}

/// Two cells of a table: time and memory.
impl Display for Cost {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{} | {:.0} MB", duration(self.seconds), self.megabytes)
    }
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..0.1 => format!("{:.1} ms", seconds * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

/// Runs a command several times. Its output stays in a file: Linux counts this process's own peak memory as its
/// children's, so nothing large may be loaded here.
pub fn measure(command: &mut Command) -> Result<Cost> {
    // Forgets the peak that building the package has left. Other systems have no such file, and need none.
    fs::write("/proc/self/clear_refs", "5").ok();
    let (mut runs, start) = (Vec::new(), Instant::now());
    while runs.len() < MOST_RUNS && start.elapsed().as_secs_f64() < ENOUGH_SECONDS {
        command.stdout(File::create(output_file())?);
        let run_start = Instant::now();
        let usage = command.spawn().with_context(|| format!("cannot start `{}`", command_line(command)))?.wait4()?;
        runs.push(Cost { seconds: run_start.elapsed().as_secs_f64(), megabytes: usage.rusage.maxrss as f64 / 1e6 });
        ensure!(usage.status.success(), "`{}` failed ({})", command_line(command), usage.status);
    }
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(runs[runs.len() / 2])
}

/// The seconds of one run, or nothing if it had to be stopped at the limit.
pub fn time_within(command: &mut Command, limit: f64) -> Result<Option<f64>> {
    let (start, mut child) = (Instant::now(), command.stdout(File::create(output_file())?).spawn()?);
    while start.elapsed().as_secs_f64() < limit {
        if let Some(status) = child.try_wait()? {
            ensure!(status.success(), "`{}` failed ({status})", command_line(command));
            return Ok(Some(start.elapsed().as_secs_f64()));
        }
        thread::sleep(Duration::from_millis(1));
    }
    child.kill()?;
    child.wait()?;
    Ok(None)
}

/// The number that the last measured command printed first.
pub fn printed_number() -> Result<f64> {
    let text = fs::read_to_string(output_file())?;
    let number = text.split_whitespace().next().and_then(|word| word.parse().ok());
    number.with_context(|| format!("expected a number, not {text:?}"))
}

/// The JSON that the last measured command printed.
pub fn printed_json<T: DeserializeOwned>() -> Result<T> {
    Ok(serde_json::from_reader(BufReader::new(File::open(output_file())?))?)
}

fn output_file() -> PathBuf {
    target().join("bench/output")
}
