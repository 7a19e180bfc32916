//! Lets a host report a problem of its own, such as a file that it cannot read, in the same form as the core's.

use alloc::string::String;
use core::ops::Range;

use crate::data::{Diagnostic, Severity, Source};
use crate::problem::{Log, Problem, Span};

impl Diagnostic {
    /// An error with no place.
    pub fn error(source: Source, message: impl Into<String>) -> Self {
        Log::default().locate(Problem::error(message).about(source))
    }

    /// A warning with no place.
    pub fn warning(source: Source, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(source, message) }
    }

    /// Adds the likely fix.
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Places it at a range of bytes in the text that it is about.
    pub fn at(self, text: &str, bytes: Range<usize>) -> Self {
        let (Self { severity, source, message, help, .. }, mut log) = (self, Log::default());
        log.set_text(source, text.into());
        log.locate(Problem { severity, source, span: Some(Span::new(bytes.start, bytes.end)), message, help })
    }
}
