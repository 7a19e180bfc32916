//! Characters to tokens.

use alloc::string::String;

use super::chars::{
    Cursor, continues_name, is_graphic, is_invisible, ligature, plain, starts_atom, starts_label, starts_variable,
};
use super::literal::{Numeral, numeral, quoted};
use super::mistakes::stray_character;
use super::print::quote_label;
use crate::data::SymbolKind;
use crate::problem::{Problem, Span};
use crate::term::{Atom, Pool, Sign, atoms};
use crate::unicode::composed;

const WORD_OPERATORS: [&str; 5] = ["with", "is", "on", "mod", "rem"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lexeme {
    Name(Atom),
    Quoted(Atom),
    Var(Atom),
    Int(u64),
    Float(f64),
    /// A connective or a symbol.
    Signed(Atom),
    /// A symbolic implication, by the name of its conjunction.
    Implication(Atom),
    /// A bracket, a comma or a dollar sign.
    Punctuation(char),
    FullStop,
    End,
    /// Its problem is in [`Lexer::problem`].
    Invalid,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub lexeme: Lexeme,
    pub span: Span,
    /// Whether it touches the token before it.
    pub glued: bool,
    pub starts_line: bool,
}

pub struct Lexer<'a> {
    pub cursor: Cursor<'a>,
    /// What is wrong with the first invalid token that has not been reported, and where.
    pub problem: Option<(Problem, Span)>,
    buffer: String,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { cursor: Cursor { text, at: 0 }, problem: None, buffer: String::new() }
    }

    pub fn token(&mut self, pool: &mut Pool) -> Token {
        let (mut glued, mut starts_line) = (true, self.cursor.at == 0);
        loop {
            let start = self.cursor.at;
            let lexeme = match self.cursor.next_raw() {
                None => Ok(Lexeme::End),
                Some(c) if !c.is_ascii() && is_invisible(c) => continue,
                Some(raw) => match if raw.is_ascii_graphic() { raw } else { plain(raw) } {
                    c @ (' ' | '\n' | '%') => {
                        while c == '%' && self.cursor.eat_if(|c| c != '\n').is_some() {}
                        (glued, starts_line) = (false, starts_line || c == '\n');
                        continue;
                    }
                    '/' if self.cursor.eat('*') => match self.skip_comment() {
                        Ok(()) => {
                            glued = false;
                            continue;
                        }
                        Err(problem) => Err(problem),
                    },
                    c => self.lexeme(start, raw, c, pool),
                },
            };
            let span = Span::new(start, self.cursor.at);
            let lexeme = lexeme.unwrap_or_else(|problem| {
                self.problem.get_or_insert((problem, span));
                Lexeme::Invalid
            });
            return Token { lexeme, span, glued, starts_line };
        }
    }

    fn skip_comment(&mut self) -> Result<(), Problem> {
        while !self.cursor.eat_text("*/") {
            self.cursor
                .next()
                .ok_or_else(|| Problem::error("this comment is never closed").help("end it with `*/`"))?;
        }
        Ok(())
    }

    fn lexeme(&mut self, start: usize, raw: char, c: char, pool: &mut Pool) -> Result<Lexeme, Problem> {
        let from_start = Cursor { at: start, ..self.cursor };
        Ok(match c {
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '$' => Lexeme::Punctuation(c),
            '.' if self.cursor.is_at_gap() => Lexeme::FullStop,
            '0'..='9' => {
                self.cursor = from_start;
                match numeral(&mut self.cursor, &mut self.buffer)? {
                    Numeral::Int(value) => Lexeme::Int(value),
                    Numeral::Float(value) => Lexeme::Float(value),
                }
            }
            _ if starts_atom(c) || starts_variable(c) => {
                self.cursor = from_start;
                let after_arrow = from_start.text[..start].ends_with(['<', '←']) || self.follows("<-", start);
                let name = pool.atom(self.word(after_arrow));
                if starts_variable(c) { Lexeme::Var(name) } else { Lexeme::Name(name) }
            }
            '\'' | '"' => {
                quoted(&mut self.cursor, raw, &mut self.buffer)?;
                Lexeme::Quoted(pool.atom(self.composed()))
            }
            '!' => Lexeme::Name(atoms::CUT),
            ';' => Lexeme::Name(atoms::SEMICOLON),
            '←' => Lexeme::Name(atoms::RULE),
            '→' => Lexeme::Name(atoms::THEN),
            '⊤' => Lexeme::Name(atoms::TOP),
            '⊥' => Lexeme::Name(atoms::BOT),
            _ => match read_sign(from_start) {
                Some((sign, implication, cursor)) => {
                    self.cursor = cursor;
                    let name = if sign.symbolic || cursor.sees(starts_atom) {
                        pool.signed(sign, self.word(true))
                    } else {
                        pool.signed(sign, &self.quoted_label().unwrap_or_default())
                    };
                    if implication { Lexeme::Implication(name) } else { Lexeme::Signed(name) }
                }
                None if is_graphic(c) => Lexeme::Name(pool.atom(self.graphic(c))),
                None => return Err(stray_character(raw)),
            },
        })
    }

    /// Reads nothing unless a whole quoted name is next.
    fn quoted_label(&mut self) -> Option<String> {
        let mut ahead = self.cursor;
        let opening = ahead.next_raw().filter(|&c| plain(c) == '\'')?;
        quoted(&mut ahead, opening, &mut self.buffer).ok()?;
        self.cursor = ahead;
        Some(quote_label(self.composed()))
    }

    fn follows(&self, text: &str, start: usize) -> bool {
        self.cursor.text[..start].ends_with(text)
    }

    fn graphic(&mut self, first: char) -> &str {
        self.buffer.clear();
        self.buffer.push(first);
        // An arrow may touch the goal or the number after it.
        while !matches!(&self.buffer[..], "<-" | ":-" | "->")
            && read_sign(self.cursor).is_none()
            && !{ self.cursor }.eat_text("/*")
            && !self.sees_negative_number()
            && let Some(c) = self.cursor.eat_if(is_graphic)
        {
            self.buffer.push(c);
        }
        if self.buffer == "<-" && self.cursor.eat('>') {
            self.buffer.push('>');
        }
        &self.buffer
    }

    /// As in `X/-1` or `X=-1`, where the sign is not part of the operator.
    fn sees_negative_number(&self) -> bool {
        let mut ahead = self.cursor;
        !matches!(&self.buffer[..], "<" | ":" | "?") && ahead.eat('-') && ahead.sees(|c| c.is_ascii_digit())
    }

    /// A name. A zero-width space in it is dropped, unless it can only be meant to end the word.
    fn word(&mut self, is_label: bool) -> &str {
        let (text, start) = (self.cursor.text, self.cursor.at);
        let length = text[start..].bytes().take_while(|&b| b.is_ascii_alphanumeric() || b == b'_').count();
        self.cursor.at += length;
        if text.as_bytes().get(self.cursor.at).is_none_or(u8::is_ascii) {
            return &text[start..self.cursor.at];
        }
        self.buffer.clear();
        self.buffer.push_str(&text[start..self.cursor.at]);
        while !(self.cursor.peek_raw().is_some_and(is_invisible) && self.ends_word(is_label))
            && let Some(c) = self.cursor.eat_if(continues_name)
        {
            match ligature(c) {
                Some(letters) => self.buffer.push_str(letters),
                None => self.buffer.push(c),
            }
        }
        self.composed()
    }

    fn ends_word(&self, is_label: bool) -> bool {
        let is_next = |word: &&str| {
            let mut ahead = self.cursor;
            ahead.eat_text(word) && ahead.peek_raw().is_none_or(|c| is_invisible(c) || !continues_name(c))
        };
        let is_space = matches!(self.cursor.peek_raw(), Some('\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{180e}'));
        let ends_operator = is_label && !self.buffer.is_empty() || WORD_OPERATORS.contains(&&self.buffer[..]);
        is_space && (ends_operator || WORD_OPERATORS.iter().any(is_next))
    }

    fn composed(&mut self) -> &str {
        if !self.buffer.is_ascii() {
            self.buffer = composed(&self.buffer);
        }
        &self.buffer
    }
}

/// The spaces and comments that a text starts with.
pub fn layout_before_token<'a>(text: &'a str, pool: &mut Pool) -> &'a str {
    &text[..Lexer::new(text).token(pool).span.start as usize]
}

/// The sign of a connective or a symbol, whether it is spelt as an implication, and where its label starts.
fn read_sign(mut cursor: Cursor) -> Option<(Sign, bool, Cursor)> {
    let symbolic = cursor.eat('#');
    let implication = symbolic && (cursor.eat_text("<-") || cursor.eat('<') || cursor.eat('←'));
    let kind = match () {
        () if implication || cursor.eat('&') => SymbolKind::Conjunction,
        () if cursor.eat('|') || symbolic && cursor.eat('/') => SymbolKind::Disjunction,
        () if cursor.eat('@') => SymbolKind::Aggregator,
        () if symbolic && cursor.eat('?') => SymbolKind::Connective,
        () if symbolic => SymbolKind::Value,
        () => return None,
    };
    let complete = match kind {
        _ if symbolic => cursor.sees(continues_name),
        SymbolKind::Aggregator => cursor.sees(starts_label),
        _ => true,
    };
    complete.then_some((Sign { kind, symbolic }, implication, cursor))
}
