//! Numbers and quoted text.

use alloc::format;
use alloc::string::String;

use super::chars::{Cursor, continues_name, plain};
use crate::problem::{Problem, is_line_end};

pub enum Numeral {
    /// Without its sign, which may be what makes it fit.
    Int(u64),
    Float(f64),
}

fn digits(cursor: &mut Cursor, radix: u32, into: &mut String) {
    while let Some(digit) = cursor.eat_if(|c| c.is_digit(radix)) {
        into.push(digit);
    }
}

/// Takes `prefix` if a digit follows it.
fn before_digit(cursor: &mut Cursor, prefix: &str, radix: u32) -> bool {
    let mut ahead = *cursor;
    let found = ahead.eat_text(prefix) && ahead.sees(|c| c.is_digit(radix));
    if found {
        *cursor = ahead;
    }
    found
}

pub fn too_large_an_integer() -> Problem {
    Problem::error("integer overflow: this number does not fit in 64 bits").help("add `.0` to make it a float")
}

pub fn numeral(cursor: &mut Cursor, buffer: &mut String) -> Result<Numeral, Problem> {
    buffer.clear();
    let mut radix = 10;
    if cursor.eat_text("0'") {
        return character_code(cursor);
    }
    if cursor.sees(|c| c == '0') {
        let prefixes = [("0x", 16), ("0o", 8), ("0b", 2)];
        radix = prefixes.into_iter().find(|&(prefix, radix)| before_digit(cursor, prefix, radix)).map_or(10, |p| p.1);
    }
    digits(cursor, radix, buffer);
    let whole = buffer.len();
    if radix == 10 && before_digit(cursor, ".", 10) {
        buffer.push('.');
        digits(cursor, 10, buffer);
    }
    if radix == 10 && cursor.sees(|c| matches!(c, 'e' | 'E')) {
        let prefixes = ["e", "e-", "e+", "E", "E-", "E+"];
        if let Some(prefix) = prefixes.into_iter().find(|prefix| before_digit(cursor, prefix, 10)) {
            buffer.push_str(prefix);
            digits(cursor, 10, buffer);
        }
    }
    if buffer.len() == whole {
        return u64::from_str_radix(buffer, radix).map(Numeral::Int).map_err(|_| too_large_an_integer());
    }
    if cursor.eat_text("Inf") {
        return Ok(Numeral::Float(f64::INFINITY));
    }
    let value = buffer.parse().ok().filter(|value: &f64| value.is_finite());
    value.map(Numeral::Float).ok_or_else(|| Problem::error("this number is too large for a float"))
}

fn character_code(cursor: &mut Cursor) -> Result<Numeral, Problem> {
    let code = match cursor.next_raw() {
        Some('\\') => escape(cursor)?,
        Some('\'') => {
            cursor.eat('\'');
            Some('\'')
        }
        other => other,
    };
    code.map(|c| Numeral::Int(c.into())).ok_or_else(|| Problem::error("a character must follow `0'`"))
}

/// Reads what follows a backslash. A line end there stands for nothing.
fn escape(cursor: &mut Cursor) -> Result<Option<char>, Problem> {
    let code = |cursor: &mut Cursor, radix: u32, length: Option<usize>| {
        let mut text = String::new();
        while text.len() < length.unwrap_or(8)
            && let Some(digit) = cursor.eat_if(|c| c.is_digit(radix))
        {
            text.push(digit);
        }
        if length.is_none() {
            cursor.eat('\\');
        }
        let c = u32::from_str_radix(&text, radix).ok().and_then(char::from_u32);
        c.map(Some).ok_or_else(|| Problem::error("this escape is not the code of a character"))
    };
    if cursor.sees(|c| c.is_digit(8)) {
        return code(cursor, 8, None);
    }
    let Some(letter) = cursor.next_raw() else { return Ok(None) };
    match letter {
        'x' => code(cursor, 16, None),
        'u' => code(cursor, 16, Some(4)),
        'U' => code(cursor, 16, Some(8)),
        '\r' if cursor.peek_raw() == Some('\n') => Ok(cursor.next_raw().and(None)),
        _ if is_line_end(letter) => Ok(None),
        _ if matches!(plain(letter), '\\' | '\'' | '"' | '`') => Ok(Some(letter)),
        _ => match "abfnrtves".find(letter) {
            Some(at) => Ok(Some(char::from(b"\x07\x08\x0c\n\r\t\x0b\x1b "[at]))),
            None => Err(Problem::error(format!("`\\{letter}` is not an escape")).help("write a backslash as `\\\\`")),
        },
    }
}

/// Reads up to the quote that closes `opening`. After a curly quote, any quote of its family closes.
pub fn quoted(cursor: &mut Cursor, opening: char, buffer: &mut String) -> Result<(), Problem> {
    buffer.clear();
    let (quote, start) = (plain(opening), *cursor);
    let mut outcome = Ok(());
    // Phones curl a quote that follows a letter, and may leave the opening one straight.
    let mut first_curly = None;
    while let Some(c) = cursor.next_raw().filter(|&c| !is_line_end(c)) {
        let is_apostrophe = c != quote && cursor.peek_raw().is_some_and(continues_name);
        if c == '\\' {
            match escape(cursor) {
                Ok(c) => buffer.extend(c),
                Err(problem) => outcome = Err(problem),
            }
        } else if plain(c) != quote || is_apostrophe {
            buffer.push(c);
        } else if c != quote && opening == quote {
            first_curly = first_curly.or(Some((*cursor, buffer.len())));
            buffer.push(c);
        } else if cursor.peek_raw() == Some(c) {
            cursor.next_raw();
            buffer.push(quote);
        } else {
            return outcome;
        }
    }
    if let Some((after, length)) = first_curly {
        *cursor = after;
        buffer.truncate(length);
        return outcome;
    }
    *cursor = start;
    Err(Problem::error("this quote is not closed on its line")
        .help(format!("add the closing {quote}; inside quoted text, write a quote twice")))
}
