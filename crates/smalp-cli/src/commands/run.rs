use std::io::{self, Write};

use clap::Args;
use smalp_core::data::RunReport;
use smalp_core::{Query, SLICE};

use crate::options::Search;
use crate::reply::{Exit, Placement, Reply, Slice};

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    search: Search,
}

impl Run {
    pub fn perform(self, reply: &mut Reply) -> io::Result<Exit> {
        let mut query = self.search.start(&mut reply.files, Query::with_settings);
        let step = || {
            let Some(query) = &mut query else { return Slice::unread() };
            let RunReport { answers, stop, diagnostics } = query.step(SLICE);
            Slice { items: answers, output: query.take_output(), stop, diagnostics }
        };
        reply.stream("answers", Placement::AmongItems, step, |answers, _, out| {
            answers.iter().try_for_each(|answer| writeln!(out, "{answer}"))
        })
    }
}
