//! A module for each command: its arguments, and a `perform` that prints its reply.

mod check;
mod import;
mod learn;
mod link;
mod model;
mod predict;
mod run;
mod trace;
mod transform;
mod tune;

use std::io;

use clap::Subcommand;

use crate::reply::{Exit, Reply};

#[derive(Subcommand)]
pub enum Command {
    /// Print the answers to a goal
    Run(run::Run),
    /// Print the derivation of a goal, step by step
    Trace(trace::Trace),
    /// Print the least model: every atom that is above bottom, with its degree
    Model(model::Model),
    /// Find the values of a program's symbols that best fit test cases
    Tune(tune::Tune),
    /// Report a project's problems without running it
    Check(check::Check),
    /// Turn a table into a program and test cases
    Import(import::Import),
    /// Learn readable rules that predict a column of a table
    Learn(learn::Learn),
    /// Print a table with the predictions of a learned model
    Predict(predict::Predict),
    /// Print a program as Prolog, or its tuning problem as SMT-LIB
    Export(transform::Export),
    /// Print a program with one rule unfolded
    Unfold(transform::Unfold),
    /// Give a Prolog program symbolic weights and connectives
    Fuzzify(transform::Fuzzify),
    /// Print a link that opens a project in the playground
    Link(link::Link),
}

impl Command {
    pub fn perform(self, reply: &mut Reply) -> io::Result<Exit> {
        match self {
            Self::Run(command) => command.perform(reply),
            Self::Trace(command) => command.perform(reply),
            Self::Model(command) => command.perform(reply),
            Self::Tune(command) => command.perform(reply),
            Self::Check(command) => command.perform(reply),
            Self::Import(command) => command.perform(reply),
            Self::Learn(command) => command.perform(reply),
            Self::Predict(command) => command.perform(reply),
            Self::Export(command) => command.perform(reply),
            Self::Unfold(command) => command.perform(reply),
            Self::Fuzzify(command) => command.perform(reply),
            Self::Link(command) => command.perform(reply),
        }
    }
}
