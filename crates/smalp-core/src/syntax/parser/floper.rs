//! FLOPER's two ways to embed Prolog: `{goal}` beside a fuzzy goal, and `$ clauses $` between rules.

use super::{Bracket, Context, Reader};
use crate::data::Source;
use crate::problem::Problem;
use crate::syntax::lexer::Lexeme;
use crate::syntax::tree::{Form, Tree};
use crate::term::{Pool, atoms};

impl Reader<'_> {
    /// Before a clause, passes the dollar signs that open and close blocks.
    pub(super) fn pass_dollars(&mut self, pool: &mut Pool) {
        while self.token.lexeme == Lexeme::Punctuation('$') && self.source == Source::Program {
            let dollar = self.advance(pool).span;
            self.block = self.block.xor(Some(dollar));
        }
    }

    pub(super) fn unclosed_block(&mut self) -> Option<Problem> {
        let dollar = self.block.take()?;
        let problem = Problem::error("this `$` opens a block of Prolog clauses that is not closed");
        Some(self.at(dollar, problem.help("add `$` after the full stop of its last clause")))
    }

    /// Whether the next token starts a goal that is joined to the last one by nothing, since one of them is in braces.
    #[inline]
    pub(super) fn is_beside_braces(&self, cx: &Context) -> bool {
        let opens = self.token.lexeme == Lexeme::Punctuation('{');
        let has_closed =
            self.operands.last().is_some_and(|last| cx.tree.matching::<1>(last.id, atoms::BRACES).is_some());
        if !(opens || has_closed) || cx.dialect.has_own_braces || !self.is_among_goals(cx) {
            return false;
        }
        match self.token.lexeme {
            // `_{a: 1}` is a dict.
            _ if opens && self.written(self.previous) == "_" => false,
            Lexeme::Name(name) if cx.dialect.operators.roles(name).infix.is_some() => false,
            // In `{G} &prod(a, b)` the connective comes before its arguments. In `{G} &q(X)` it has no label.
            Lexeme::Signed(name) if cx.pool.sign(name).is_some_and(|sign| !sign.symbolic) => {
                cx.dialect.connectives.contains(&name) && self.starts_operand(self.token, cx)
            }
            _ => self.starts_operand(self.token, cx),
        }
    }

    fn is_among_goals(&self, cx: &Context) -> bool {
        let is_in_body = match self.source {
            Source::Program => self.pending.first().is_some_and(|neck| neck.name == atoms::RULE),
            source => matches!(source, Source::Goal | Source::Tests | Source::Validation),
        };
        let holds_goals = self.open.last().is_none_or(|open| match open.bracket {
            Bracket::Arguments(name) => cx.pool.sign(name).is_some(),
            bracket => bracket == Bracket::Round,
        });
        is_in_body && holds_goals && cx.tree.form != Form::Grammar
    }
}

/// Makes the body of a rule plain Prolog.
pub(super) fn brace_body(tree: &mut Tree) {
    let root = tree.root();
    let Some([head, body]) = tree.matching(root, atoms::RULE) else { return };
    if tree.matching::<2>(body, atoms::WITH).is_none() {
        let braced = tree.compound(atoms::BRACES, &[body], tree.span(body), tree.span(body));
        tree.compound(atoms::RULE, &[head, braced], tree.span(root), tree.nodes[root].token);
        tree.form = Form::Prolog;
    }
}
