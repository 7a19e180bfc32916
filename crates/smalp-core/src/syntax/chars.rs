//! Characters as people paste them, and the plain ones that they stand for.

use crate::problem::is_line_end;

/// Takes no room on a screen, so it means nothing.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
}

/// The plain form of a character outside quoted text.
pub fn plain(c: char) -> char {
    match c {
        // Ctrl-Z ends old DOS files.
        '\u{1a}' => ' ',
        _ if is_line_end(c) => '\n',
        _ if c.is_whitespace() => ' ',
        '‘' | '’' | '‚' | '‛' | '′' | '´' => '\'',
        '“' | '”' | '„' | '‟' | '″' => '"',
        '‐'..='―' | '−' | '﹣' | '⁃' => '-',
        '∼' | '˜' => '~',
        '∗' => '*',
        '∣' => '|',
        'ˆ' => '^',
        '∖' => '\\',
        '∕' | '⁄' => '/',
        '⟵' => '←',
        '⟶' => '→',
        '。' => '.',
        '！'..='～' => char::from((c as u32 - '！' as u32) as u8 + b'!'),
        _ => c,
    }
}

/// The letters of a ligature, as text that is copied from a PDF has them.
pub fn ligature(c: char) -> Option<&'static str> {
    Some(match c {
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        'ﬅ' | 'ﬆ' => "st",
        _ => return None,
    })
}

pub fn is_graphic(c: char) -> bool {
    matches!(c, '+' | '-' | '*' | '/' | '\\' | '^' | '<' | '>' | '=' | '~' | ':' | '.' | '?' | '@' | '#')
}

#[inline]
pub fn continues_name(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphanumeric() || c == '_' } else { unicode_ident::is_xid_continue(c) }
}

pub fn starts_variable(c: char) -> bool {
    c == '_' || c.is_uppercase() && unicode_ident::is_xid_start(c)
}

pub fn starts_atom(c: char) -> bool {
    unicode_ident::is_xid_start(c) && !c.is_uppercase()
}

/// The label of a connective is a word, or else quoted.
pub fn starts_label(c: char) -> bool {
    starts_atom(c) || c == '\''
}

/// A place in a text. It reads plain characters and passes over invisible ones.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl Cursor<'_> {
    #[inline]
    pub fn next(&mut self) -> Option<char> {
        let byte = *self.text.as_bytes().get(self.at)?;
        if (b' '..=b'~').contains(&byte) {
            self.at += 1;
            return Some(char::from(byte));
        }
        loop {
            match self.next_raw()? {
                c if is_invisible(c) => {}
                c => return Some(plain(c)),
            }
        }
    }

    pub fn next_raw(&mut self) -> Option<char> {
        let c = self.peek_raw()?;
        self.at += c.len_utf8();
        Some(c)
    }

    pub fn peek_raw(&self) -> Option<char> {
        self.text[self.at..].chars().next()
    }

    #[inline]
    pub fn peek(mut self) -> Option<char> {
        self.next()
    }

    #[inline]
    pub fn eat_if(&mut self, test: impl FnOnce(char) -> bool) -> Option<char> {
        let mut ahead = *self;
        let c = ahead.next().filter(|&c| test(c))?;
        *self = ahead;
        Some(c)
    }

    #[inline]
    pub fn eat(&mut self, expected: char) -> bool {
        self.eat_if(|c| c == expected).is_some()
    }

    pub fn eat_text(&mut self, expected: &str) -> bool {
        let mut ahead = *self;
        let found = expected.chars().all(|c| ahead.eat(c));
        if found {
            *self = ahead;
        }
        found
    }

    #[inline]
    pub fn sees(self, test: impl FnOnce(char) -> bool) -> bool {
        self.peek().is_some_and(test)
    }

    pub fn sees_text(mut self, expected: &str) -> bool {
        self.eat_text(expected)
    }

    /// Whether a full stop just before here ends a clause.
    pub fn is_at_gap(self) -> bool {
        self.peek_raw().is_some_and(is_invisible) || self.peek().is_none_or(|c| matches!(c, ' ' | '\n' | '%' | '$'))
    }
}
