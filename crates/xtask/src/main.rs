//! `cargo xtask`: every task installs what it needs, so a fresh clone takes one command.

mod bench;
mod checks;
mod dist;
mod install;
mod setup;
mod shell;
mod wasm;
mod workloads;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Build the playground and serve it on localhost
    Serve {
        /// Passed on to the server, such as `--port 8080`
        #[arg(allow_hyphen_values = true)]
        server_options: Vec<String>,
    },
    /// Run every check, or those named
    Test { checks: Vec<checks::Check> },
    /// Build dist/site, dist/pkg and dist/smalp.html
    Dist,
    /// Build the npm package alone, in dist/pkg
    Pkg,
    /// Run the benchmarks, beside whichever peers are installed
    Bench(bench::Bench),
    /// Write the benchmarks' inputs
    Workloads {
        folder: PathBuf,
        /// Such as ratings-5; or ratings-5-x10, -between or -rich, for ten times the size, real weights or that lattice
        names: Vec<String>,
        #[arg(long, default_value_t = 1)]
        seed: u32,
    },
}

fn perform(task: Task) -> Result<()> {
    match task {
        Task::Serve { server_options } => dist::serve(&server_options),
        Task::Test { checks } => checks::run(&checks),
        Task::Dist => dist::everything(),
        Task::Pkg => dist::package(),
        Task::Bench(bench) => bench.run(),
        Task::Workloads { folder, names, seed } => workloads::write(&folder, seed, &names),
    }
}

fn main() -> ExitCode {
    match perform(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
