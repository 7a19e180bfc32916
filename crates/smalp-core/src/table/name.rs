//! Headings and cells as names: how they are matched, quoted in messages, and made into predicates.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use unicode_ident::is_xid_continue;

use crate::hash::{Map, Set};
use crate::program::Reserved;
use crate::unicode::composed;

const SHOWN_CHARACTERS: usize = 40;
const SHOWN_ITEMS: usize = 20;

/// A cell's text without what two spellings of one value differ in: case, width and a closing full stop.
pub fn folded(text: &str) -> String {
    let words: Vec<_> = text.trim().trim_end_matches('.').split_whitespace().collect();
    let text = words.join(" ");
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    composed(&text).chars().map(narrow).flat_map(char::to_lowercase).collect()
}

/// The ASCII form of a full-width character, as East Asian keyboards type them.
pub fn narrow(character: char) -> char {
    if matches!(character, '！'..='～') { char::from((u32::from(character) - 0xFEE0) as u8) } else { character }
}

/// The words of a heading in lower case, joined by underscores.
pub fn snake_case(heading: &str) -> String {
    let folded = folded(heading);
    let words = folded.split(|character| character == '_' || !is_xid_continue(character));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
}

/// A heading without its case, spacing and punctuation.
pub fn comparable(heading: &str) -> String {
    snake_case(heading).replace('_', "")
}

/// A text in quotes, cut to fit a message.
pub fn shown(text: &str) -> String {
    match text.char_indices().nth(SHOWN_CHARACTERS) {
        Some((cut, _)) => format!("\"{}…\"", &text[..cut]),
        None => format!("\"{text}\""),
    }
}

/// The first few items, separated by commas.
pub fn listed(items: impl Iterator<Item = String>) -> String {
    let items = items.take(SHOWN_ITEMS + 1).enumerate();
    items.map(|(index, item)| if index < SHOWN_ITEMS { item } else { "…".into() }).collect::<Vec<_>>().join(", ")
}

/// Hands out names, never the same one twice.
#[derive(Default)]
pub struct Names {
    taken: Set<String>,
    repeats: Map<String, usize>,
    reserved: Option<Reserved>,
}

impl Names {
    /// `wish`, or else `wish` with a number after it.
    pub fn claim(&mut self, wish: &str) -> String {
        let mut name = String::from(wish);
        while !self.taken.insert(name.clone()) {
            let count = self.repeats.entry(wish.into()).or_insert(1);
            *count += 1;
            name = format!("{wish}_{count}");
        }
        name
    }

    /// A predicate for a heading, which the language does not define already.
    pub fn predicate(&mut self, heading: &str, arity: usize) -> String {
        let name = snake_case(heading);
        if !name.starts_with(char::is_alphabetic)
            || self.reserved.get_or_insert_with(Reserved::read).contains(&name, arity)
        {
            return self.claim(format!("column_{name}").trim_end_matches('_'));
        }
        self.claim(&name)
    }
}
