//! The jobs for a caller that can wait. All of it is built on their public `step`.

use alloc::vec::{self, Vec};
use core::error::Error;
use core::fmt::{self, Display, Formatter};
use core::iter::FusedIterator;

use crate::data::{Answer, Diagnostic, Output, Severity, Status, Stop, TuneReport};
use crate::{Query, SLICE, Tuning};

/// The answers of a goal, found as they are asked for. [`Query::into_answers`] makes one.
pub struct Answers {
    query: Query,
    /// What the last slice found, and nobody has asked for yet.
    found: vec::IntoIter<Answer>,
    state: State,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
enum State {
    Running,
    /// The query has stopped, and the caller has yet to hear of it.
    Stopped(Stop),
    Over,
}

/// Why a goal may have more answers than were given.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RunError {
    /// An error, or the limit on steps or on memory.
    pub stop: Stop,
    /// The cause, among all of the run's problems.
    pub diagnostics: Vec<Diagnostic>,
}

impl Query {
    /// Iterates over the answers that [`Self::step`] has not returned yet, so the goal may have endlessly many. If an
    /// error or a limit on steps or memory ends the run, the last item says so.
    pub fn into_answers(self) -> Answers {
        Answers { query: self, found: Vec::new().into_iter(), state: State::Running, diagnostics: Vec::new() }
    }
}

impl Answers {
    /// The problems so far, such as a warning about a predicate that has no rules.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// What the program has written since the last call. That may be ahead of the answers that were asked for.
    pub fn take_output(&mut self) -> Vec<Output> {
        self.query.take_output()
    }
}

impl Iterator for Answers {
    type Item = Result<Answer, RunError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(answer) = self.found.next() {
                return Some(Ok(answer));
            }
            match self.state {
                State::Running => {
                    let report = self.query.step(SLICE);
                    self.found = report.answers.into_iter();
                    self.diagnostics = report.diagnostics;
                    self.state = report.stop.map_or(State::Running, State::Stopped);
                }
                State::Over | State::Stopped(Stop::Exhausted | Stop::AnswerLimit) => return None,
                State::Stopped(stop) => {
                    self.state = State::Over;
                    return Some(Err(RunError { stop, diagnostics: self.diagnostics.clone() }));
                }
            }
        }
    }
}

impl FusedIterator for Answers {}

/// The message of the first error, or else of the limit.
impl Display for RunError {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let error = self.diagnostics.iter().find(|problem| problem.severity == Severity::Error);
        match error.or(self.diagnostics.first()) {
            Some(cause) => f.write_str(&cause.message),
            None => f.write_str("the run was stopped"),
        }
    }
}

impl Error for RunError {}

impl Tuning {
    /// Searches until the end, and gives the report. Its status and diagnostics say what was proved, or what went wrong.
    ///
    /// A hard problem can take practically for ever. To give up after some time, call [`Self::step`] in a loop instead.
    pub fn run_to_end(&mut self) -> TuneReport {
        while self.step(SLICE) == Status::Running {}
        self.report()
    }
}
