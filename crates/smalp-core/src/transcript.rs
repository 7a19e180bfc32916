//! What a job's program has written, until the caller takes it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::data::{Output, Source};
use crate::engine::MAX_OUTPUT_BYTES;
use crate::problem::Problem;

#[derive(Default)]
pub struct Transcript {
    pieces: Vec<Output>,
    /// All that has been offered, kept or not.
    bytes: usize,
}

impl Transcript {
    /// Adds a text that came after so many answers or states. Gives a warning for the one that passes the limit.
    pub fn add(&mut self, mut text: String, after: u64) -> Option<Problem> {
        let room = MAX_OUTPUT_BYTES.checked_sub(self.bytes)?;
        self.bytes += text.len();
        while text.len() > room {
            text.pop();
        }
        match self.pieces.last_mut() {
            _ if text.is_empty() => {}
            Some(last) if last.after == after => last.text += &text,
            _ => self.pieces.push(Output { text, after }),
        }
        let warning = || {
            let message =
                format!("the output has reached its limit of {} MiB; the rest is dropped", MAX_OUTPUT_BYTES >> 20);
            Problem::warning(message).about(Source::Goal)
        };
        (self.bytes > MAX_OUTPUT_BYTES).then(warning)
    }

    pub fn take(&mut self) -> Vec<Output> {
        core::mem::take(&mut self.pieces)
    }
}
