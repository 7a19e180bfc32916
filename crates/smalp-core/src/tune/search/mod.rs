//! Finds the best substitutions and proves that they are. docs/tuning.md has the argument.

mod agenda;
mod best;
mod blocks;
mod board;
mod branch;
mod buckets;
mod cases;
mod dual;
mod eliminate;
mod enumerate;
mod linear;
mod local;
mod parts;
mod plan;
mod separator;
mod sums;
mod sweep;
mod tables;
#[cfg(test)]
mod tests;
mod vectors;

use alloc::vec::Vec;
use core::cell::RefCell;

pub use best::Solution;
pub use board::{Board, Ending};
pub use cases::Cases;

use super::columns::Range;
use super::model::Model;
use crate::data::Method;
use crate::engine::{Machine, Policy};
use crate::job::Fuel;
use crate::project::Loaded;

/// Evaluates sets of cases over a box.
pub struct Evaluator<'a> {
    pub loaded: &'a Loaded,
    pub model: &'a Model,
    pub board: &'a RefCell<Board>,
    pub fuel: &'a Fuel,
    /// The box: a range for each symbol.
    pub ranges: Vec<Range>,
    machine: Machine,
    /// The fuel spent on tapes and runs. Unlike the clock, it does not depend on how the work is sliced.
    work: u64,
    /// The work past which the board is told that the search is overdue.
    deadline: u64,
}

impl<'a> Evaluator<'a> {
    pub fn new(loaded: &'a Loaded, model: &'a Model, board: &'a RefCell<Board>, fuel: &'a Fuel) -> Self {
        let mut machine = loaded.machine();
        machine.steering.policy = Policy::Ask;
        let ranges = model.variables.iter().map(|variable| variable.whole()).collect();
        Self { loaded, model, board, fuel, ranges, machine, work: 0, deadline: u64::MAX }
    }

    pub fn fix(&mut self, symbols: &[usize], values: &[u64]) {
        symbols.iter().zip(values).for_each(|(&symbol, &value)| self.ranges[symbol] = Range::point(value));
    }

    fn enter(&mut self, ranges: &[(usize, Range)]) {
        ranges.iter().for_each(|&(symbol, range)| self.ranges[symbol] = range);
    }

    fn free(&mut self, symbols: &[usize]) {
        symbols.iter().for_each(|&symbol| self.ranges[symbol] = self.model.variables[symbol].whole());
    }

    fn values(&self, symbols: &[usize]) -> Vec<u64> {
        symbols.iter().map(|&symbol| self.ranges[symbol].low).collect()
    }

    /// Searches to the end, unless the board is given another ending first.
    pub async fn search(mut self) {
        match self.model.method {
            Method::Auto => branch::Search::run(&mut self).await,
            Method::Exhaustive | Method::Rerun => self.enumerate().await,
        }
        self.board.borrow_mut().ending.get_or_insert(Ending::Complete);
    }
}
