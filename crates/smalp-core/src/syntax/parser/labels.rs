//! Necks and infix connectives, where a name glued to a sign may be a label or the start of an operand.

use super::{Bracket, Context, Next, Operand, Pending, Reader};
use crate::data::{Source, SymbolKind};
use crate::problem::{Problem, Span};
use crate::syntax::chars::starts_label;
use crate::syntax::lexer::{Lexeme, Token};
use crate::syntax::operators::Operator;
use crate::syntax::print::quote_label;
use crate::syntax::tree::{Form, Id};
use crate::term::{Atom, Sign, atoms};

/// What joins a rule's head to its body.
#[derive(Clone, Copy)]
pub(super) enum Neck {
    /// `<-` or `:-`.
    Plain,
    /// As `<prod`, with the node for its conjunction.
    Labelled(Id),
}

/// The priority of `<`, `=` and `is`. An operator that is as loose cannot be part of a head.
const COMPARISON: u16 = 700;

impl Reader<'_> {
    /// Whether all that has been read of the clause could be a head.
    pub(super) fn is_at_neck(&self) -> bool {
        let is_tight = |pending: &Pending| pending.operator.priority < COMPARISON;
        self.open.is_empty()
            && self.pending.iter().all(is_tight)
            && matches!(self.source, Source::Program | Source::Lattice)
    }

    /// The same before `-->`, where terminals may follow the head. A program that declares it an operator keeps that.
    fn is_at_grammar_neck(&self, cx: &Context) -> bool {
        self.open.is_empty()
            && self.pending.iter().all(|pending| pending.operator.priority < COMPARISON || pending.name == atoms::COMMA)
            && self.source == Source::Program
            && !cx.dialect.operators.is_operator(atoms::GRAMMAR)
    }

    /// The neck of a rule, if the current token starts one. The current token is then the last of the neck.
    pub(super) fn neck(&mut self, cx: &mut Context, name: Atom) -> Option<Neck> {
        if name == atoms::GRAMMAR && self.is_at_grammar_neck(cx) {
            cx.tree.form = Form::Grammar;
        } else if !matches!(name, atoms::RULE | atoms::CLAUSE | atoms::LESS) || !self.is_at_neck() {
            return None;
        }
        // Without a label, `<` is a comparison.
        let unlabelled = (name != atoms::LESS).then_some(Neck::Plain);
        if name == atoms::CLAUSE || !self.lexer.cursor.sees(starts_label) {
            return unlabelled;
        }
        let arrow = self.token;
        let after_arrow = self.lexer.cursor;
        self.token = self.lexer.token(cx.pool);
        if let Lexeme::Name(word) | Lexeme::Quoted(word) = self.token.lexeme {
            let word = quote_label(cx.pool.name(word));
            let label = cx.pool.signed(Sign::concrete(SymbolKind::Conjunction), &word);
            let next = self.peek(cx.pool);
            // In `p <-q (X)`, the bracket holds arguments.
            let is_called = unlabelled.is_some()
                && next.lexeme == Lexeme::Punctuation('(')
                && !cx.dialect.connectives.contains(&label);
            if self.is_label(label, next, cx) && !is_called
                || next.lexeme == Lexeme::Name(atoms::WITH) && name == atoms::LESS
            {
                return Some(Neck::Labelled(cx.tree.atom(label, arrow.span.to(self.token.span))));
            }
        }
        // The word starts the body, and is read again.
        self.token = arrow;
        self.lexer.cursor = after_arrow;
        unlabelled
    }

    /// Whether a name glued to a sign is its label. One that the lattice lacks is taken as a misspelt label only where
    /// it could not be an atom.
    fn is_label(&self, connective: Atom, next: Token, cx: &mut Context) -> bool {
        let known = cx.dialect.connectives.contains(&connective);
        let could_be_atom = match next.lexeme {
            Lexeme::Punctuation('(') => next.glued,
            Lexeme::Name(name) => cx.dialect.operators.roles(name).infix.is_some(),
            Lexeme::Signed(name) => cx.pool.sign(name).and_then(|sign| Operator::of_connective(sign.kind)).is_some(),
            _ => false,
        };
        if self.starts_operand(next, cx) {
            return known || !could_be_atom;
        }
        known
            && match next.lexeme {
                Lexeme::Signed(_) => true,
                // As in `lamp &prod on.`, an operator with no operand after it is an atom.
                Lexeme::Name(name) if name != atoms::WITH => {
                    let after = self.token_after(next, cx.pool);
                    !self.starts_term(after) || after.lexeme == Lexeme::Name(atoms::WITH)
                }
                _ => false,
            }
    }

    pub(super) fn enter_body(&mut self, cx: &mut Context, token: Span, neck: Neck) -> Result<Next, Problem> {
        self.advance(cx.pool);
        self.reduce(cx.tree, Operator::NECK.left)?;
        // `h <- with v` is a fact.
        if self.token.lexeme == Lexeme::Name(atoms::WITH) {
            return Ok(Next::Operator);
        }
        let mut arity = 2;
        if let Neck::Labelled(label) = neck {
            self.operands.push(Operand::primary(label));
            arity = 3;
        }
        self.pending.push(Pending { name: atoms::RULE, operator: Operator::NECK, token, arity });
        Ok(Next::Operand)
    }

    /// Reads an infix connective, or the bar before a list's tail.
    pub(super) fn connective(&mut self, cx: &mut Context, mut name: Atom) -> Result<Next, Problem> {
        let Some(sign) = cx.pool.sign(name) else { return Ok(Next::Closer) };
        let Some(operator) = Operator::of_connective(sign.kind) else { return Ok(Next::Closer) };
        let mut token = self.token.span;
        let in_list = self.is_inside(Bracket::List) && sign == Sign::concrete(SymbolKind::Disjunction);
        if !sign.symbolic && !cx.pool.label(name).is_empty() {
            let next = self.peek(cx.pool);
            if !self.is_label(name, next, cx) || in_list && next.glued {
                // The name is an atom, and is read again.
                self.lexer.cursor.at = token.start as usize;
                self.lexer.cursor.next();
                token.end = self.lexer.cursor.at as u32;
                name = if sign.kind == SymbolKind::Conjunction { atoms::AND } else { atoms::OR };
            }
        }
        self.advance(cx.pool);
        if in_list && name == atoms::OR {
            self.reduce_all(cx.tree)?;
            if let Some(list) = self.open.last_mut() {
                list.bracket = Bracket::ListTail;
            }
            return Ok(Next::Operand);
        }
        self.infix(cx.tree, name, operator, token)
    }
}
