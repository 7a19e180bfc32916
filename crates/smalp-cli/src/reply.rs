//! What a command prints, and its exit status. Results go to standard output; as text, problems go to standard error.

use std::io::{self, BufWriter, StdoutLock, Write};

use serde::Serialize;
use smalp_core::data::{self, Diagnostic, Severity, Source, Stop};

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
    /// What the program wrote.
    pub output: Vec<data::Output>,
    pub stop: Option<Stop>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<Item> Slice<Item> {
    /// Stands for a job whose files could not be read.
    pub fn unread() -> Self {
        Self { items: Vec::new(), output: Vec::new(), stop: Some(Stop::Error), diagnostics: Vec::new() }
    }
}

pub type Output = BufWriter<StdoutLock<'static>>;

/// Where a program's own output goes, as text.
#[derive(Clone, Copy, PartialEq)]
pub enum Placement {
    AmongItems,
    /// The items make one document, which nothing may interrupt.
    StandardError,
}

/// Puts a program's output in order among the items, each of which starts a line.
#[derive(Default)]
struct Interleaver {
    items_printed: u64,
    is_mid_line: bool,
}

impl Interleaver {
    fn print<Item>(
        &mut self,
        items: Vec<Item>,
        output: &[data::Output],
        last: bool,
        out: &mut Output,
        text: &mut impl FnMut(Vec<Item>, bool, &mut Output) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut items = items.into_iter();
        for piece in output {
            let earlier: Vec<_> = items.by_ref().take((piece.after - self.items_printed) as usize).collect();
            self.make_way(earlier.len(), false, out)?;
            text(earlier, false, out)?;
            out.write_all(piece.text.as_bytes())?;
            self.is_mid_line = !piece.text.ends_with('\n');
        }
        self.make_way(items.len(), last, out)?;
        text(items.collect(), last, out)
    }

    /// Ends the line before so many items, or before the end of the reply.
    fn make_way(&mut self, count: usize, last: bool, out: &mut Output) -> io::Result<()> {
        self.items_printed += count as u64;
        if (count > 0 || last) && std::mem::take(&mut self.is_mid_line) {
            writeln!(out)?;
        }
        Ok(())
    }
}

pub struct Reply {
    pub files: Files,
    json: bool,
    out: Output,
}

impl Reply {
    pub fn new(json: bool) -> Self {
        Self { files: Files::default(), json, out: BufWriter::with_capacity(1 << 16, io::stdout().lock()) }
    }

    pub fn is_json(&self) -> bool {
        self.json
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
        placement: Placement,
        mut step: impl FnMut() -> Slice<Item>,
        mut text: impl FnMut(Vec<Item>, bool, &mut Output) -> io::Result<()>,
    ) -> io::Result<Exit> {
        let interrupt = Interrupt::watch();
        let (mut shown, mut separator) = (Vec::new(), "");
        self.files.report_into(&mut shown);
        let mut all = shown.clone();
        let mut written = String::new();
        let mut interleaver = Interleaver::default();
        if self.json {
            write!(self.out, "{{\"{field}\":[")?;
        } else {
            self.complain(&shown);
        }
        loop {
            let Slice { items, mut output, stop, mut diagnostics } = step();
            let last = stop.is_some() || interrupt.requested();
            if last && stop.is_none() {
                diagnostics.push(Diagnostic::warning(Source::Options, "interrupted before the end"));
            }
            if self.json {
                for item in &items {
                    self.out.write_all(std::mem::replace(&mut separator, ",").as_bytes())?;
                    serde_json::to_writer(&mut self.out, item)?;
                }
                written.extend(output.into_iter().map(|piece| piece.text));
            } else {
                if placement == Placement::StandardError {
                    for piece in output.drain(..) {
                        io::stderr().write_all(piece.text.as_bytes()).ok();
                    }
                }
                interleaver.print(items, &output, last, &mut self.out, &mut text)?;
                self.out.flush()?;
                let new: Vec<_> = diagnostics.iter().filter(|problem| !shown.contains(problem)).cloned().collect();
                self.complain(&new);
                shown.extend(new);
            }
            if last {
                all.append(&mut diagnostics);
                return self.close(&written, stop, &all);
            }
        }
    }

    fn close(&mut self, output: &str, stop: Option<Stop>, diagnostics: &[Diagnostic]) -> io::Result<Exit> {
        if self.json {
            let (stop, diagnostics) = (serde_json::to_string(&stop)?, serde_json::to_string(diagnostics)?);
            let output = serde_json::to_string(output)?;
            writeln!(self.out, "],\"output\":{output},\"stop\":{stop},\"diagnostics\":{diagnostics}}}")?;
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
