use std::io::{self, Write};

use clap::{Args, ValueEnum};
use smalp_core::data::{TraceExtent, TraceFormat, TraceReport};
use smalp_core::{SLICE, format_trace};

use crate::options::Search;
use crate::reply::{Exit, Placement, Reply, Slice};

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Dot,
    Latex,
}

#[derive(Args)]
pub struct Trace {
    #[command(flatten)]
    search: Search,
    /// Trace every derivation, not only the first
    #[arg(long)]
    tree: bool,
    /// Plain text, a Graphviz graph, or LaTeX
    #[arg(long, default_value = "text")]
    format: Format,
}

impl Trace {
    pub fn perform(self, reply: &mut Reply) -> io::Result<Exit> {
        let extent = if self.tree { TraceExtent::Tree } else { TraceExtent::First };
        let mut trace = self.search.start(&mut reply.files, |project, goal, options, settings| {
            smalp_core::Trace::with_settings(project, goal, options, settings, extent)
        });
        let step = || {
            let Some(trace) = &mut trace else { return Slice::unread() };
            let TraceReport { nodes, stop, diagnostics } = trace.step(SLICE);
            Slice { items: nodes, output: trace.take_output(), stop, diagnostics }
        };
        let format = match self.format {
            Format::Text => TraceFormat::Text,
            Format::Dot => TraceFormat::Dot,
            Format::Latex => TraceFormat::Latex,
        };
        // The lines of one derivation stand alone. Any other layout needs all the nodes.
        let line_by_line = !self.tree && format == TraceFormat::Text;
        let mut waiting = Vec::new();
        let placement = if line_by_line { Placement::AmongItems } else { Placement::StandardError };
        reply.stream("nodes", placement, step, |nodes, last, out| {
            waiting.extend(nodes);
            if (last || line_by_line) && !waiting.is_empty() {
                out.write_all(format_trace(&std::mem::take(&mut waiting), format).as_bytes())?;
            }
            Ok(())
        })
    }
}
