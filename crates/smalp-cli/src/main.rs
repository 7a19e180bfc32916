//! The `smalp` command: arguments, files and terminal output around `smalp_core`.

mod commands;
mod decode;
mod files;
mod interrupt;
mod learned;
mod options;
mod problem;
mod reply;
mod summary;
mod vigil;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::reply::{Exit, Reply};

#[derive(Parser)]
#[command(name = "smalp", version, about)]
#[command(after_help = "Exit status: 0 done, 1 an error in the input, 2 wrong usage, 3 stopped early.")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object, also when the input has errors
    #[arg(long, global = true, display_order = 100)]
    json: bool,
}

fn main() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    let exit = match command.perform(&mut Reply::new(json)) {
        Ok(exit) => exit,
        // The reader has all that it wants, as `head` does.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Exit::Done,
        Err(error) => {
            writeln!(std::io::stderr(), "error: cannot write the output: {error}").ok();
            Exit::Failed
        }
    };
    ExitCode::from(exit as u8)
}
