//! Lays a body out, a goal on each line.

use alloc::string::String;

/// Deeper brackets are not indented further, which would take quadratic room.
const MAX_INDENT: usize = 12;

pub enum Token {
    Goal(String),
    /// An opening bracket, with what comes before it.
    Open(String),
    /// `->`, `*->` or `;`.
    Branch(&'static str),
    /// A closing bracket, with what comes after it.
    Close(String),
}

#[derive(Default)]
pub struct Layout {
    text: String,
    depth: usize,
    /// Whether a comma must come before the next goal.
    follows_goal: bool,
}

impl Layout {
    fn new_line(&mut self, depth: usize) {
        self.text.push('\n');
        self.text.extend(core::iter::repeat_n("    ", 1 + depth.min(MAX_INDENT)));
    }

    pub fn push(&mut self, token: Token) {
        let follows_goal =
            core::mem::replace(&mut self.follows_goal, matches!(token, Token::Goal(_) | Token::Close(_)));
        if follows_goal && matches!(token, Token::Goal(_) | Token::Open(_)) {
            self.text.push(',');
            self.new_line(self.depth);
        }
        match token {
            Token::Goal(goal) => self.text += &goal,
            Token::Open(before) => {
                self.text.extend([&before[..], if before.is_empty() { "(   " } else { "(" }]);
                self.depth += 1;
                if !before.is_empty() {
                    self.new_line(self.depth);
                }
            }
            Token::Branch(sign) => {
                self.new_line(self.depth - 1);
                self.text.extend([sign, &"    "[sign.len()..]]);
            }
            Token::Close(after) => {
                self.depth -= 1;
                self.new_line(self.depth);
                self.text.extend([")", &after]);
            }
        }
    }

    /// The clause with this head, and a line end.
    pub fn clause(self, head: &str) -> String {
        let neck = match &self.text[..] {
            "" => "",
            body if body.contains('\n') || head.len() + body.len() > 100 => " :-\n    ",
            _ => " :- ",
        };
        [head, neck, &self.text, ".\n"].concat()
    }
}
