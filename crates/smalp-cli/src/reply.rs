//! What a command prints, and its exit status. Results go to standard output; as text, problems go to standard error.

use std::io::{self, BufWriter, StdoutLock, Write};

use serde::Serialize;
use smalp_core::data::{Diagnostic, Severity, Source, Stop};

use crate::files::Files;
use crate::interrupt::Interrupt;

#[derive(Clone, Copy, PartialEq)]
pub enum Exit {
    Done = 0,
    Failed = 1,
    Stopped = 3,
}

impl Exit {
    /// The status of work that cannot be stopped early.
    pub fn after(diagnostics: &[Diagnostic]) -> Self {
        if diagnostics.iter().any(|problem| problem.severity == Severity::Error) { Self::Failed } else { Self::Done }
    }
}

/// What a query or a trace found in one slice.
pub struct Slice<Item> {
    pub items: Vec<Item>,
    pub stop: Option<Stop>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<Item> Slice<Item> {
    /// Stands for a job whose files could not be read.
    pub fn unread() -> Self {
        Self { items: Vec::new(), stop: Some(Stop::Error), diagnostics: Vec::new() }
    }
}

pub type Output = BufWriter<StdoutLock<'static>>;

pub struct Reply {
    pub files: Files,
    json: bool,
    out: Output,
}

impl Reply {
    pub fn new(json: bool) -> Self {
        Self { files: Files::default(), json, out: BufWriter::with_capacity(1 << 16, io::stdout().lock()) }
    }

    /// Prints a whole report: as JSON, or as its problems and then what `text` writes.
    pub fn send<Report: Serialize>(
        &mut self,
        report: &mut Report,
        diagnostics: fn(&mut Report) -> &mut Vec<Diagnostic>,
        text: impl FnOnce(&Report, &mut Output) -> io::Result<()>,
    ) -> io::Result<Exit> {
        self.files.report_into(diagnostics(report));
        if self.json {
            serde_json::to_writer(&mut self.out, report)?;
            writeln!(self.out)?;
        } else {
            self.complain(diagnostics(report));
            text(report, &mut self.out)?;
        }
        self.out.flush()?;
        Ok(Exit::after(diagnostics(report)))
    }

    /// Prints items as they are found: as the list `field` of one JSON object, or through `text`.
    /// `text` is also told whether this is the last slice.
    pub fn stream<Item: Serialize>(
        &mut self,
        field: &str,
        mut step: impl FnMut() -> Slice<Item>,
        mut text: impl FnMut(Vec<Item>, bool, &mut Output) -> io::Result<()>,
    ) -> io::Result<Exit> {
        let interrupt = Interrupt::watch();
        let (mut shown, mut separator) = (Vec::new(), "");
        self.files.report_into(&mut shown);
        let mut all = shown.clone();
        if self.json {
            write!(self.out, "{{\"{field}\":[")?;
        } else {
            self.complain(&shown);
        }
        loop {
            let Slice { items, stop, mut diagnostics } = step();
            let last = stop.is_some() || interrupt.requested();
            if last && stop.is_none() {
                diagnostics.push(Diagnostic::warning(Source::Options, "interrupted before the end"));
            }
            if self.json {
                for item in &items {
                    self.out.write_all(std::mem::replace(&mut separator, ",").as_bytes())?;
                    serde_json::to_writer(&mut self.out, item)?;
                }
            } else {
                text(items, last, &mut self.out)?;
                self.out.flush()?;
                let new: Vec<_> = diagnostics.iter().filter(|problem| !shown.contains(problem)).cloned().collect();
                self.complain(&new);
                shown.extend(new);
            }
            if last {
                all.append(&mut diagnostics);
                return self.close(stop, &all);
            }
        }
    }

    fn close(&mut self, stop: Option<Stop>, diagnostics: &[Diagnostic]) -> io::Result<Exit> {
        if self.json {
            let (stop, diagnostics) = (serde_json::to_string(&stop)?, serde_json::to_string(diagnostics)?);
            writeln!(self.out, "],\"stop\":{stop},\"diagnostics\":{diagnostics}}}")?;
        }
        self.out.flush()?;
        Ok(match stop {
            Some(Stop::Exhausted | Stop::AnswerLimit) => Exit::Done,
            Some(Stop::Error) => Exit::Failed,
            Some(Stop::StepLimit | Stop::MemoryLimit) | None => Exit::Stopped,
        })
    }

    fn complain(&self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            // A closed standard error must not cost the results.
            writeln!(anstream::stderr(), "{}", self.files.render(diagnostic)).ok();
        }
    }
}
