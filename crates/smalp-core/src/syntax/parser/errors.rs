//! What the parser says when a token does not fit.

use alloc::format;
use alloc::string::String;

use super::{Bracket, Context, Reader};
use crate::data::{Source, SymbolKind};
use crate::problem::{Problem, Span};
use crate::syntax::chars::continues_name;
use crate::syntax::lexer::{Lexeme, Token};
use crate::syntax::mistakes::{foreign_operator, loose_label};

impl Reader<'_> {
    fn invalid_token(&mut self) -> Option<Problem> {
        let (problem, span) = self.lexer.problem.take_if(|_| self.token.lexeme == Lexeme::Invalid)?;
        Some(self.at(span, problem))
    }

    pub(super) fn expected_term(&mut self) -> Problem {
        if let Some(problem) = self.invalid_token() {
            return problem;
        }
        let (found, before) = (self.written(self.token.span), self.written(self.previous));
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
        let (sign, label) = (lead.chars().next_back()?, rest.split(|c| !continues_name(c)).next()?);
        let name = format!("{}'{label}'", if sign == '<' { '&' } else { sign });
        cx.dialect.connectives.iter().any(|&known| cx.pool.name(known) == name).then(|| format!("{sign}'{label}'"))
    }

    pub(super) fn expected_operator(&mut self, cx: &Context) -> Problem {
        if let Some(problem) = self.invalid_token() {
            return problem;
        }
        let Token { lexeme, span, glued, starts_line } = self.token;
        let (found, before) = (self.written(span), self.written(self.previous));
        let at_end = matches!(lexeme, Lexeme::FullStop | Lexeme::End);
        if let Some(open) = self.open.last()
            && (at_end || matches!(lexeme, Lexeme::Punctuation(')' | ']' | '}')))
        {
            let (name, closer) = (self.written(open.token), open.bracket.closer());
            let opener = if matches!(open.bracket, Bracket::Arguments(_)) { format!("{name}(") } else { name };
            return self
                .at(open.token, Problem::error(format!("`{opener}` is not closed")).help(format!("add `{closer}`")));
        }
        let is_goal = matches!(self.source, Source::Goal | Source::Options);
        if self.open.is_empty() && !is_goal && (at_end || starts_line && self.starts_operand(self.token, cx)) {
            self.at_next_clause = true;
            let is_percentage =
                before.parse::<f64>().is_ok() && self.lexer.cursor.text[self.previous.end as usize..].starts_with('%');
            let help = match () {
                () if is_percentage => "`%` starts a comment; write a percentage as a fraction, such as 0.5".into(),
                () => format!("add `.` after `{before}`, or a connective if the clause goes on"),
            };
            return self.at(self.previous, Problem::error("a full stop is missing").help(help));
        }
        let problem = Problem::error(format!("expected an operator or a full stop, but found `{found}`"));
        let lead = &self.lexer.cursor.text[..self.previous.start as usize];
        let spelling = [self.previous, span].into_iter().find_map(|start| self.label_that_needs_quotes(start, cx));
        let spelling =
            spelling.or(foreign_operator(&found).map(String::from)).or_else(|| loose_label(lead, &before, &found));
        let sign = if let Lexeme::Signed(name) = lexeme { cx.pool.sign(name) } else { None };
        let problem = match (lexeme, spelling) {
            (Lexeme::Punctuation(')' | ']' | '}'), _) => Problem::error(format!("this `{found}` closes nothing")),
            (Lexeme::Implication(_), _) => Problem::error(format!("`{found}` can only follow the head of a rule")),
            (_, Some(spelling)) => problem.help(format!("write `{spelling}`")),
            _ if sign.is_some_and(|sign| sign.kind != SymbolKind::Value) => {
                problem.help(format!("write it before its arguments: `{found}(x, y)`"))
            }
            _ if found.starts_with('.') => problem.help("put a space or a line end after a full stop"),
            (Lexeme::Int(_), _) if before == "." => problem.help(format!("write `0.{found}`")),
            (Lexeme::Punctuation('('), _) if !glued => problem.help(format!("remove the space after `{before}`")),
            (Lexeme::Punctuation('('), _) => problem.help("the name of a predicate starts with a lower-case letter"),
            _ if self.open.is_empty() => problem.help("is a connective, `with` or a full stop missing before it?"),
            _ => problem.help("is a comma missing before it? A name with spaces needs single quotes"),
        };
        self.at(span, problem)
    }
}
