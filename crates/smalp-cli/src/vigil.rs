//! Watches over long work: its time limit, Ctrl-C, and a progress bar in a terminal.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::interrupt::Interrupt;

/// How often the progress bar is drawn. Work that ends sooner shows none.
const REDRAW: Duration = Duration::from_millis(200);
const BAR_STEPS: u64 = 1000;

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse().ok().and_then(|value| Duration::try_from_secs_f64(value).ok()).ok_or("expected a number of seconds")
}

pub struct Vigil {
    interrupt: Interrupt,
    start: Instant,
    time_limit: Option<Duration>,
    next_draw: Duration,
    bar: Option<ProgressBar>,
}

impl Vigil {
    pub fn new(time_limit: Option<Duration>) -> Self {
        let next_draw = if io::stderr().is_terminal() { REDRAW } else { Duration::MAX };
        Self { interrupt: Interrupt::watch(), start: Instant::now(), time_limit, next_draw, bar: None }
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// Writes a line to standard error, above the bar.
    pub fn say(&self, text: &str) {
        // A closed standard error must not cost the results.
        let write = || _ = writeln!(io::stderr(), "{text}");
        self.bar.as_ref().map_or_else(write, |bar| bar.suspend(write));
    }

    pub fn should_stop(&self) -> bool {
        self.interrupt.requested() || self.time_limit.is_some_and(|limit| self.start.elapsed() >= limit)
    }

    /// Draws the bar if that is due. `progress` gives the share that is done, and a few words.
    pub fn show(&mut self, progress: impl FnOnce() -> (f64, String)) {
        let elapsed = self.start.elapsed();
        if elapsed < self.next_draw {
            return;
        }
        self.next_draw = elapsed + REDRAW;
        let bar = self.bar.get_or_insert_with(|| new_bar(elapsed));
        let (share, words) = progress();
        bar.set_position((share * BAR_STEPS as f64) as u64);
        bar.set_message(format!("{words}; Ctrl-C stops"));
    }
}

impl Drop for Vigil {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}

fn new_bar(elapsed: Duration) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{bar:20} {percent:>3}% {elapsed:>3} {wide_msg}").expect("a valid template");
    ProgressBar::new(BAR_STEPS).with_style(style).with_elapsed(elapsed)
}
