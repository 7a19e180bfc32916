//! Picks the paragraphs of `runtime.pl` that an export calls.

use alloc::string::String;

use crate::hash::Numbering;

const RUNTIME: &str = include_str!("runtime.pl");

/// Each name with the runtime's prefix. One that is only in a user's term costs an idle paragraph.
fn mentioned(text: &str) -> impl Iterator<Item = &str> {
    let word = |(at, _)| text[at..].split(|c: char| !c.is_ascii_lowercase() && c != '_').next();
    text.match_indices("smalp_").filter_map(word)
}

/// Each paragraph, after the predicate that it defines.
fn paragraphs() -> impl Iterator<Item = (&'static str, &'static str)> {
    let defined = |paragraph: &'static str| mentioned(paragraph.lines().find(|line| !line.starts_with('%'))?).next();
    RUNTIME.split_inclusive("\n\n").filter_map(move |paragraph| Some((defined(paragraph)?, paragraph)))
}

/// The predicates of the runtime that these texts lead to, its tables included.
pub fn needed(texts: &[&str]) -> Numbering<&'static str> {
    let known: Numbering<_> = mentioned(RUNTIME).collect();
    let mut needed: Numbering<_> =
        texts.iter().flat_map(|text| mentioned(text)).filter_map(|name| known.get(name).copied()).collect();
    let mut done = 0;
    while let Some(&name) = needed.get_index(done) {
        needed
            .extend(paragraphs().filter(|paragraph| paragraph.0 == name).flat_map(|paragraph| mentioned(paragraph.1)));
        done += 1;
    }
    needed
}

/// All that comes after the program and its lattice. `goals` go before the runtime's own last clause for them.
pub fn support(program: &str, goals: &str, tables: &str) -> String {
    let (needed, mut text) = (needed(&[program, goals, tables]), String::from(tables));
    for (name, paragraph) in paragraphs().filter(|paragraph| needed.contains(paragraph.0)) {
        text.extend(["\n", if name == "smalp_goal" { goals } else { "" }, paragraph.trim_end(), "\n"]);
    }
    if text.is_empty() { text } else { ["\n% Support.\n", &text].concat() }
}
