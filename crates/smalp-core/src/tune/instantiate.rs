//! Fills the values of symbols into the texts of a project, and leaves all else as it was written.

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use crate::data::{Source, SymbolKind};
use crate::degree::{Assignment, Choice};
use crate::problem::{Span, is_line_end};
use crate::program::World;
use crate::project::{Loaded, Occurrence, Position};
use crate::syntax::{Edits, layout_before_token};
use crate::term::Heap;

/// A text with the assigned symbols replaced and their `domain` directives removed. Nothing if it has no symbols.
pub fn instantiate(loaded: &Loaded, source: Source, assignment: &Assignment) -> Option<String> {
    let (text, world) = (loaded.log.borrow().text(source), &mut *loaded.world.borrow_mut());
    let occurrences = loaded.contents.occurrences.iter().filter(|occurrence| occurrence.place.source == source);
    let domains = loaded.contents.domains.iter().filter(|(_, (_, place))| place.source == source);
    (occurrences.clone().count() + domains.clone().count() > 0).then_some(())?;
    let mut edits = Edits::default();
    for occurrence in occurrences {
        if let Some(choice) = assignment.get(occurrence.symbol) {
            fill_in(world, choice, occurrence, &text, &mut edits);
        }
    }
    for (_, (_, place)) in domains.filter(|&(&symbol, _)| assignment.get(symbol).is_some()) {
        let line = with_its_line(&text, place.span.range());
        edits.replace(Span::new(line.start, line.end), "");
    }
    Some(edits.apply(&text, Span::new(0, text.len())))
}

/// Writes a choice in place of a symbol, so that it and its neighbours are read as they were.
fn fill_in(world: &mut World, choice: Choice, occurrence: &Occurrence, text: &str, edits: &mut Edits) {
    let mut span = occurrence.place.span;
    let (before, written, after) = (&text[..span.start as usize], &text[span.range()], &text[span.end as usize..]);
    let mut new = spelling(world, choice, written);
    let is_of_any_kind = world.degrees.symbols[occurrence.symbol].kind == SymbolKind::Connective;
    let mut joins = after.starts_with(['\'', '\u{200b}', '\u{2060}', '\u{feff}']);
    match occurrence.position {
        Position::Infix(atom) => {
            joins = !after.starts_with(char::is_whitespace);
            atom.inspect(|&atom| edits.replace(atom, format!("({})", &text[atom.range()])));
        }
        // After a prefix operator, `&prod` is infix unless it is in brackets or touches its own.
        Position::Alone if is_of_any_kind => new = format!("({new})"),
        Position::BeforeArguments if is_of_any_kind => {
            let gap = layout_before_token(after, &mut world.pool);
            span.end += gap.len() as u32;
            (new, joins) = (format!("{}{new}", if gap.trim().is_empty() { "" } else { gap }), false);
        }
        Position::BeforeArguments => joins = false,
        Position::Alone => {}
    }
    let is_apart = before.is_empty() || before.ends_with(|c: char| c.is_whitespace() || "([{,\u{feff}".contains(c));
    edits.replace(span, format!("{}{new}{}", if is_apart { "" } else { " " }, if joins { " " } else { "" }));
}

/// An implication keeps the arrow that it was written with.
fn spelling(world: &mut World, choice: Choice, written: &str) -> String {
    match choice {
        Choice::Connective(name) => match written.find(['<', '←', '＜', '⟵']) {
            Some(arrow) => {
                let sign = written[arrow..].split(unicode_ident::is_xid_continue).next().unwrap_or("");
                format!("{sign}{}", world.pool.label(name))
            }
            None => world.pool.name(name).into(),
        },
        Choice::Value(degree) => {
            let mut heap = Heap::default();
            let term = degree.to_term(&world.pool, &mut heap);
            world.printer(&heap, true).show_operand(term)
        }
    }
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
