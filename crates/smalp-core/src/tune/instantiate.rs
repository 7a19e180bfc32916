//! Fills the values of symbols into the texts of a project, and leaves all else as it was written.

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use crate::data::Source;
use crate::degree::{Assignment, Choice};
use crate::problem::{Span, is_line_end};
use crate::program::World;
use crate::project::Loaded;
use crate::syntax::Edits;
use crate::term::Heap;

/// A text with the assigned symbols replaced and their `domain` directives removed. Nothing if it has no symbols.
pub fn instantiate(loaded: &Loaded, source: Source, assignment: &Assignment) -> Option<String> {
    let (text, world) = (loaded.log.borrow().text(source), &mut *loaded.world.borrow_mut());
    let occurrences = loaded.contents.occurrences.iter().filter(|(_, place)| place.source == source);
    let domains = loaded.contents.domains.iter().filter(|(_, (_, place))| place.source == source);
    (occurrences.clone().count() + domains.clone().count() > 0).then_some(())?;
    let mut edits = Edits::default();
    for (choice, span) in occurrences.filter_map(|&(symbol, place)| Some((assignment.get(symbol)?, place.span))) {
        edits.replace(span, spelling(world, choice, &text, span.range()));
    }
    for (_, (_, place)) in domains.filter(|&(&symbol, _)| assignment.get(symbol).is_some()) {
        let line = with_its_line(&text, place.span.range());
        edits.replace(Span::new(line.start, line.end), "");
    }
    Some(edits.apply(&text, Span::new(0, text.len())))
}

/// A choice as it must be written in place of a symbol, so that it does not run into its neighbours.
fn spelling(world: &mut World, choice: Choice, text: &str, range: Range<usize>) -> String {
    let (before, after) = (&text[..range.start], &text[range.end..]);
    let new = match choice {
        Choice::Connective(name) => match text[range.clone()].find(['<', '←', '＜', '⟵']) {
            Some(arrow) => {
                let sign: String =
                    text[range][arrow..].chars().take_while(|&c| !unicode_ident::is_xid_continue(c)).collect();
                format!("{sign}{}", world.pool.label(name))
            }
            None => world.pool.name(name).into(),
        },
        Choice::Value(degree) => {
            let mut heap = Heap::default();
            let term = degree.to_term(&world.pool, &mut heap);
            world.printer(&heap, true).show_operand(term)
        }
    };
    let is_apart = before.is_empty() || before.ends_with(|c: char| c.is_whitespace() || "([{,\u{feff}".contains(c));
    let joins = after.starts_with('\'') || after.starts_with(['\u{200b}', '\u{2060}', '\u{feff}']);
    format!("{}{new}{}", if is_apart { "" } else { " " }, if joins { " " } else { "" })
}

/// The range with the spaces after it and, if nothing else is on its line, with that line.
fn with_its_line(text: &str, range: Range<usize>) -> Range<usize> {
    let (before, after) =
        (text[..range.start].trim_end_matches([' ', '\t']), text[range.end..].trim_start_matches([' ', '\t']));
    let next_line = after.strip_prefix("\r\n").or(after.strip_prefix(is_line_end));
    match next_line.filter(|_| before.trim_start_matches('\u{feff}').is_empty() || before.ends_with(is_line_end)) {
        Some(next_line) => before.len()..text.len() - next_line.len(),
        None => range.start..text.len() - after.len(),
    }
}
