//! What the parser says when a token does not fit.

use alloc::format;
use alloc::string::String;

use super::{Bracket, Context, Open, Reader};
use crate::data::{Source, SymbolKind};
use crate::problem::{Problem, Span};
use crate::syntax::chars::continues_name;
use crate::syntax::lexer::{Lexeme, Token};
use crate::syntax::mistakes::{foreign_operator, loose_label, unsupported_syntax};

impl Reader<'_> {
    fn invalid_token(&mut self) -> Option<Problem> {
        let (problem, span) = self.lexer.problem.take_if(|_| self.token.lexeme == Lexeme::Invalid)?;
        Some(self.at(span, problem))
    }

    pub(super) fn expected_term(&mut self) -> Problem {
        if let Some(problem) = self.invalid_token() {
            return problem;
        }
        let found = self.written(self.token.span);
        let before = self.written(self.previous);
        let problem = match self.token.lexeme {
            Lexeme::End => return self.at(self.previous, Problem::error(format!("the text ends after `{before}`"))),
            Lexeme::FullStop => Problem::error("expected a term before the full stop"),
            _ => Problem::error(format!("expected a term, but found `{found}`")),
        };
        let problem = match (&before[..], self.open.last().map(|open| open.bracket)) {
            (",", _) => problem.help("remove the comma before it, or add what is missing"),
            (_, Some(Bracket::Arguments(_))) if found == ")" => {
                problem.help("without arguments, leave the brackets out")
            }
            _ => problem,
        };
        self.at(self.token.span, problem)
    }

    /// The right spelling of `&Luka` or `@2nd`, if the lattice has that connective and its label starts here.
    fn label_that_needs_quotes(&self, start: Span, cx: &Context) -> Option<String> {
        let (lead, rest) = self.lexer.cursor.text.split_at(start.start as usize);
        let sign = lead.chars().next_back()?;
        let label = rest.split(|c| !continues_name(c)).next()?;
        let name = format!("{}'{label}'", if sign == '<' { '&' } else { sign });
        cx.dialect.connectives.iter().any(|&known| cx.pool.name(known) == name).then(|| format!("{sign}'{label}'"))
    }

    pub(super) fn expected_operator(&mut self, cx: &Context) -> Problem {
        if let Some(problem) = self.invalid_token() {
            return problem;
        }
        let Token { lexeme, starts_line, .. } = self.token;
        let at_end = matches!(lexeme, Lexeme::FullStop | Lexeme::End);
        if let Some(open) = self.open.last()
            && (at_end || matches!(lexeme, Lexeme::Punctuation(')' | ']' | '}')))
        {
            return self.unclosed(open);
        }
        let is_goal = matches!(self.source, Source::Goal | Source::Options);
        if self.open.is_empty() && !is_goal && (at_end || starts_line && self.starts_operand(self.token, cx)) {
            self.at_next_clause = true;
            return self.missing_full_stop();
        }
        self.stray_token(cx)
    }

    fn unclosed(&self, open: &Open) -> Problem {
        let mut opener = self.written(open.token);
        if matches!(open.bracket, Bracket::Arguments(_)) {
            opener.push('(');
        }
        let problem = Problem::error(format!("`{opener}` is not closed"));
        self.at(open.token, problem.help(format!("add `{}`", open.bracket.closer())))
    }

    fn missing_full_stop(&self) -> Problem {
        let before = self.written(self.previous);
        let rest = &self.lexer.cursor.text[self.previous.end as usize..];
        let help = if before.parse::<f64>().is_ok() && rest.starts_with('%') {
            "`%` starts a comment; write a percentage as a fraction, such as 0.5".into()
        } else {
            format!("add `.` after `{before}`, or a connective if the clause goes on")
        };
        self.at(self.previous, Problem::error("a full stop is missing").help(help))
    }

    /// How the last two tokens may have been meant, if they look like a connective or an operator.
    fn likely_spelling(&self, cx: &Context, before: &str, found: &str) -> Option<String> {
        let lead = &self.lexer.cursor.text[..self.previous.start as usize];
        self.label_that_needs_quotes(self.previous, cx)
            .or_else(|| self.label_that_needs_quotes(self.token.span, cx))
            .or_else(|| foreign_operator(found).map(String::from))
            .or_else(|| loose_label(lead, before, found))
    }

    /// For a token that follows a whole term, and cannot go on from it.
    fn stray_token(&self, cx: &Context) -> Problem {
        let Token { lexeme, span, glued, .. } = self.token;
        let found = self.written(span);
        let before = self.written(self.previous);
        let problem = Problem::error(format!("expected an operator or a full stop, but found `{found}`"));
        let spelling = self.likely_spelling(cx, &before, &found);
        let sign = if let Lexeme::Signed(name) = lexeme { cx.pool.sign(name) } else { None };
        // `X in 1..9` is a constraint, and `in` alone may be a word that lacks its quotes.
        let rest = self.lexer.cursor.text[span.end as usize..].trim_start().trim_start_matches(char::is_alphanumeric);
        let telling = if found == "in" && rest.starts_with("..") { ".." } else { &found };
        if let Some((what, instead)) = unsupported_syntax(&before, telling, self.is_at_neck()) {
            return self.at(span, Problem::error(format!("{what} not supported")).help(instead));
        }
        let problem = match (lexeme, spelling) {
            (Lexeme::Punctuation(')' | ']' | '}'), _) => Problem::error(format!("this `{found}` closes nothing")),
            (Lexeme::Implication(_), _) => Problem::error(format!("`{found}` can only follow the head of a rule")),
            (_, Some(spelling)) => problem.help(format!("write `{spelling}`")),
            _ if sign.is_some_and(|sign| sign.kind != SymbolKind::Value) => {
                problem.help(format!("write it before its arguments: `{found}(x, y)`"))
            }
            _ if found.starts_with('.') => problem.help("put a space or a line end after a full stop"),
            (Lexeme::Int(_), _) if before == "." => problem.help(format!("write `0.{found}`")),
            (Lexeme::Punctuation('('), _) if !glued && before.starts_with(char::is_lowercase) => {
                problem.help(format!("remove the space after `{before}`"))
            }
            (Lexeme::Punctuation('('), _) if glued || before.starts_with(char::is_uppercase) => {
                problem.help("the name of a predicate starts with a lower-case letter")
            }
            _ if self.open.is_empty() => problem.help("is a connective, `with` or a full stop missing before it?"),
            _ => problem.help("is a comma missing before it? A name with spaces needs single quotes"),
        };
        self.at(span, problem)
    }
}
