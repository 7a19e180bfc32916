//! What a program writes.

use alloc::string::String;

use super::{Flow, Machine};
use crate::program::World;
use crate::term::Cell;

/// The most that one run writes: 4 MiB.
pub const MAX_OUTPUT_BYTES: usize = 4 << 20;
const TAB_WIDTH: usize = 8;

#[derive(Default)]
pub struct Output {
    /// Whether anyone reads it. Nobody does while tuning.
    pub is_kept: bool,
    /// What the caller has not taken yet.
    pub text: String,
    /// Where on its line the next character will stand.
    column: usize,
}

/// The column that a text ends in, if it starts in this one.
pub(super) fn column_after(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, c| match c {
        '\n' | '\r' => 0,
        '\t' => (column + 1).next_multiple_of(TAB_WIDTH),
        _ => column + 1,
    })
}

impl Machine {
    /// `format/2`, which all output goes through. Its errors are raised whether or not the text is kept.
    pub(super) fn print(&mut self, world: &mut World, template: Cell, args: Cell) -> Flow {
        let text = self.format(world, template, args, self.output.column)?;
        if self.output.is_kept && self.output.text.len() <= MAX_OUTPUT_BYTES {
            self.output.column = column_after(self.output.column, &text);
            self.output.text += &text;
            self.check_guards_of_output(world);
        }
        self.conclude(world, true)
    }
}
