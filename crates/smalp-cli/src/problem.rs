//! How a diagnostic looks in a terminal.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use smalp_core::data::{Diagnostic, Severity};

const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];
/// How far along a line to look for its ends. The renderer then cuts the line to the terminal's width.
const REACH: usize = 10_000;

/// A diagnostic in colour. `file` is the name and content of the text that it is about.
pub fn render(diagnostic: &Diagnostic, file: Option<(&str, &str)>) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    if let Some(line) = diagnostic.line {
        let name = file.map_or_else(|| format!("{:?}", diagnostic.source).to_lowercase(), |(name, _)| name.into());
        group = match file.zip(diagnostic.bytes.as_ref()).and_then(|((_, text), span)| excerpt(text, span)) {
            Some((quoted, span)) => {
                let mark = AnnotationKind::Primary.span(span);
                group.element(Snippet::source(quoted).path(name).line_start(line as usize).annotation(mark))
            }
            None => group
                .element(Origin::path(name).line(line as usize).char_column(diagnostic.column.unwrap_or(1) as usize)),
        };
    }
    if let Some(help) = &diagnostic.help {
        group = group.element(Level::HELP.message(help));
    }
    Renderer::styled().render(&[group])
}

/// The line in which `span` starts, and the span's place in it. Nothing if the line's start is out of reach.
fn excerpt<'a>(text: &'a str, span: &Range<usize>) -> Option<(&'a str, Range<usize>)> {
    fn width(characters: impl Iterator<Item = char>) -> usize {
        characters.take(REACH).take_while(|c| !LINE_ENDS.contains(c)).map(char::len_utf8).sum()
    }
    let (before, after) = text.split_at_checked(span.start)?;
    let (left, right) = (width(before.chars().rev()), width(after.chars()));
    (left < REACH).then(|| (&text[span.start - left..span.start + right], left..left + span.len().min(right)))
}
