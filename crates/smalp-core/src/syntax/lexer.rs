//! Characters to tokens.

use alloc::string::String;
use alloc::vec::Vec;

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
        let mut glued = true;
        let mut starts_line = self.cursor.at == 0;
        // Layout is passed over until a token starts.
        let (start, lexeme) = loop {
            let start = self.cursor.at;
            let Some(raw) = self.cursor.next_raw() else { break (start, Ok(Lexeme::End)) };
            if !raw.is_ascii() && is_invisible(raw) {
                continue;
            }
            let c = if raw.is_ascii_graphic() { raw } else { plain(raw) };
            match c {
                ' ' => {}
                '\n' => starts_line = true,
                '%' => while self.cursor.eat_if(|c| c != '\n').is_some() {},
                '/' if self.cursor.eat('*') => {
                    if let Err(problem) = self.skip_comment() {
                        break (start, Err(problem));
                    }
                }
                _ => break (start, self.lexeme(start, raw, c, pool)),
            }
            glued = false;
        };
        let span = Span::new(start, self.cursor.at);
        let lexeme = lexeme.unwrap_or_else(|problem| {
            self.problem.get_or_insert((problem, span));
            Lexeme::Invalid
        });
        Token { lexeme, span, glued, starts_line }
    }

    fn skip_comment(&mut self) -> Result<(), Problem> {
        while !self.cursor.eat_text("*/") {
            if self.cursor.next().is_none() {
                return Err(Problem::error("this comment is never closed").help("end it with `*/`"));
            }
        }
        Ok(())
    }

    /// The token at `start`, whose first character has been read: `raw` as it is written, and `c` in its plain form.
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
                let before = &from_start.text[..start];
                let after_arrow = before.ends_with(['<', '←']) || before.ends_with("<-");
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
                Some(WrittenSign { sign, is_implication, label }) => {
                    self.cursor = label;
                    let name = if sign.symbolic || label.sees(starts_atom) {
                        pool.signed(sign, self.word(true))
                    } else {
                        pool.signed(sign, &self.quoted_label().unwrap_or_default())
                    };
                    if is_implication { Lexeme::Implication(name) } else { Lexeme::Signed(name) }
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

    /// The rest of a name that is made of signs, such as `=..`.
    fn graphic(&mut self, first: char) -> &str {
        self.buffer.clear();
        self.buffer.push(first);
        // An arrow may touch the goal or the number after it.
        while !matches!(&self.buffer[..], "<-" | ":-" | "->")
            && read_sign(self.cursor).is_none()
            && !self.cursor.sees_text("/*")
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
        let Cursor { text, at: start } = self.cursor;
        // Nearly every name is ASCII, and is taken from the text as it stands.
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

    /// Whether the invisible character that is next stands for a space: it is a kind of space, and it comes after a
    /// label or beside an operator such as `with`.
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

/// Each `&` of a text that is outside comments and longer quoted names. Those that touch count as one.
pub fn ampersands(text: &str, pool: &mut Pool) -> Vec<Span> {
    let mut lexer = Lexer::new(text);
    let mut found: Vec<Span> = Vec::new();
    loop {
        let Token { lexeme, span, .. } = lexer.token(pool);
        match lexeme {
            Lexeme::End => return found,
            Lexeme::Quoted(name) if pool.name(name) == "&" => found.push(span),
            Lexeme::Signed(_) if text[span.range()].starts_with('&') => {
                let end = span.start + 1;
                match found.last_mut() {
                    Some(last) if last.end == span.start => last.end = end,
                    _ => found.push(Span { end, ..span }),
                }
            }
            _ => {}
        }
    }
}

/// The sign of a connective or a symbol, such as `&`, `#` or `#<`.
struct WrittenSign<'a> {
    sign: Sign,
    /// An implication has the sign of its conjunction.
    is_implication: bool,
    /// Where its label starts.
    label: Cursor<'a>,
}

fn read_sign(mut cursor: Cursor) -> Option<WrittenSign> {
    let symbolic = cursor.eat('#');
    let is_implication = symbolic && (cursor.eat_text("<-") || cursor.eat('<') || cursor.eat('←'));
    let kind = if is_implication || cursor.eat('&') {
        SymbolKind::Conjunction
    } else if cursor.eat('|') || symbolic && cursor.eat('/') {
        SymbolKind::Disjunction
    } else if cursor.eat('@') {
        SymbolKind::Aggregator
    } else if !symbolic {
        return None;
    } else if cursor.eat('?') {
        SymbolKind::Connective
    } else {
        SymbolKind::Value
    };
    // Only `&` and `|` may stand without a label. Any other sign is then an ordinary character, as in `@<`.
    let is_complete = match kind {
        _ if symbolic => cursor.sees(continues_name),
        SymbolKind::Aggregator => cursor.sees(starts_label),
        _ => true,
    };
    is_complete.then_some(WrittenSign { sign: Sign { kind, symbolic }, is_implication, label: cursor })
}
