//! Terms as SWI-Prolog writes them, for a program's output. Unlike an answer, this has no spaces that it can do without.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::Write;

use super::chars::{continues_name, is_graphic, starts_atom};
use super::float::show_float;
use super::operators::Operator;
use super::print::{Printer, cut_to_limit};
use crate::term::{Atom, Cell, Number, Tag, atoms};

const ARGUMENT: u16 = 999;

/// Which of Prolog's predicates writes a term.
#[derive(Clone, Copy, PartialEq)]
pub enum Writing {
    /// `write`
    Plain,
    /// `writeq`
    Quoted,
    /// `write_canonical`, which also uses no operators.
    Canonical,
}

/// What is left to write.
#[derive(Clone, Copy)]
enum Piece {
    /// A term, and the highest priority that it may have without brackets.
    Term(Cell, u16),
    /// The same beside an operator, where an atom that is an operator needs brackets.
    Operand(Cell, u16),
    /// What follows an item of a list.
    Tail(Cell),
    Text(&'static str),
    Name(Atom),
    Prefix(Atom),
    Infix(Atom),
}

#[derive(Default)]
struct Line {
    text: String,
    /// The prefix operator that the text ends in.
    after_prefix: Option<Atom>,
}

impl Line {
    /// Adds a token, after a space if it would otherwise run into the one before. Says whether it took one.
    fn token(&mut self, token: &str) -> bool {
        let joins = |class: fn(char) -> bool| self.text.ends_with(class) && token.starts_with(class);
        let prefix = self.after_prefix.take();
        let needs_space = joins(is_sign)
            || joins(continues_name)
            || prefix.is_some() && token.starts_with(['(', '{'])
            || prefix == Some(atoms::MINUS) && token.starts_with(|c: char| c.is_ascii_digit());
        self.text.extend([if needs_space { " " } else { "" }, token]);
        needs_space
    }
}

fn is_sign(c: char) -> bool {
    is_graphic(c) || matches!(c, '&' | '$')
}

impl Printer<'_> {
    pub fn show_as_prolog(&self, term: Cell, writing: Writing) -> String {
        let quoted = writing != Writing::Plain;
        let mut line = Line::default();
        let mut pieces = vec![Piece::Term(term, Operator::LOOSEST)];
        while let Some(piece) = pieces.pop() {
            match piece {
                Piece::Text(text) => _ = line.token(text),
                Piece::Name(name) => _ = line.token(&self.prolog_name(name, quoted)),
                Piece::Prefix(name) => {
                    line.token(&self.prolog_name(name, quoted));
                    line.after_prefix = Some(name);
                }
                Piece::Infix(atoms::COMMA) => line.text.push(','),
                Piece::Infix(name) => {
                    if line.token(&self.prolog_name(name, quoted)) {
                        line.text.push(' ');
                    }
                }
                Piece::Tail(tail) => self.prolog_tail(self.heap.resolve(tail), &mut pieces),
                Piece::Term(term, priority) | Piece::Operand(term, priority) => {
                    let term = self.heap.resolve(term);
                    if let Some(token) = self.prolog_token(term) {
                        line.token(&token);
                    } else if term.is(Tag::Compound) {
                        self.prolog_compound(term, priority, writing, &mut pieces);
                    } else if matches!(piece, Piece::Operand(..)) && self.operators.is_operator(term.name()) {
                        pieces.extend([Piece::Text(")"), Piece::Name(term.name()), Piece::Text("(")]);
                    } else {
                        pieces.push(Piece::Name(term.name()));
                    }
                }
            }
            if cut_to_limit(&mut line.text) {
                break;
            }
        }
        line.text
    }

    /// The text of a variable, a number, a symbol or `'$VAR'(N)`.
    fn prolog_token(&self, term: Cell) -> Option<String> {
        match (term.tag(), self.pool.number(term)) {
            (_, Some(Number::Int(value))) => Some(value.to_string()),
            (_, Some(Number::Float(value))) => Some(prolog_float(value)),
            (Tag::Var, _) => Some(format!("_{}", term.index())),
            (Tag::Symbol, _) => Some(self.pool.name(term.name()).into()),
            _ => {
                let functor = self.heap.functor(term)?;
                let is_numbered = functor.arity() == 1 && self.pool.name(functor.name()) == "$VAR";
                let number = is_numbered.then(|| self.heap.arg(term, 0)).filter(|number| number.is(Tag::Int))?;
                let number = u64::try_from(number.as_small_int()).ok()?;
                let letter = char::from(b'A' + (number % 26) as u8);
                Some(if number < 26 { letter.into() } else { format!("{letter}{}", number / 26) })
            }
        }
    }

    fn prolog_name(&self, name: Atom, quoted: bool) -> String {
        let text = self.pool.name(name);
        let is_word = text.starts_with(starts_atom) && text.chars().all(continues_name);
        let is_signs = text.chars().all(is_sign) && !matches!(text, "" | ".") && !text.starts_with("/*");
        if !quoted || is_word || is_signs || matches!(text, "[]" | "{}" | "!" | ";") || self.pool.sign(name).is_some() {
            return text.into();
        }
        let mut written = String::from("'");
        for c in text.chars() {
            match "\x07\x08\t\n\x0b\x0c\r\\'".find(c) {
                Some(at) => written.extend(['\\', char::from(b"abtnvfr\\'"[at])]),
                None if c.is_control() => _ = write!(written, "\\x{:X}\\", c as u32),
                None => written.push(c),
            }
        }
        written + "'"
    }

    fn prolog_tail(&self, tail: Cell, pieces: &mut Vec<Piece>) {
        if let Some([item, rest]) = self.heap.matching(tail, atoms::CONS) {
            pieces.extend([Piece::Tail(rest), Piece::Term(item, ARGUMENT), Piece::Text(",")]);
        } else if tail != Cell::atom(atoms::NIL) {
            pieces.extend([Piece::Term(tail, ARGUMENT), Piece::Text("|")]);
        }
    }

    /// Pushes the pieces of a compound term, the last first.
    fn prolog_compound(&self, term: Cell, priority: u16, writing: Writing, pieces: &mut Vec<Piece>) {
        let is_sugared = writing != Writing::Canonical;
        let name = self.heap.cells[term.index()].as_functor().name();
        let roles = self.operators.roles(name);
        let infix = match self.pool.sign(name) {
            Some(sign) if self.pool.label(name).is_empty() => Operator::of_connective(sign.kind),
            _ => roles.infix,
        };
        let (own, parts) = match (self.heap.args(term), infix, roles.prefix, roles.postfix) {
            (&[item, rest], ..) if name == atoms::CONS => {
                (0, vec![Piece::Text("["), Piece::Term(item, ARGUMENT), Piece::Tail(rest), Piece::Text("]")])
            }
            (&[inner], ..) if name == atoms::BRACES && is_sugared => {
                (0, vec![Piece::Text("{"), Piece::Term(inner, Operator::LOOSEST), Piece::Text("}")])
            }
            (&[left, right], Some(op), ..) if is_sugared => {
                (op.priority, vec![Piece::Operand(left, op.left), Piece::Infix(name), Piece::Operand(right, op.right)])
            }
            (&[operand], _, Some(op), _) if is_sugared => {
                (op.priority, vec![Piece::Prefix(name), Piece::Operand(operand, op.right)])
            }
            (&[operand], _, _, Some(op)) if is_sugared => {
                (op.priority, vec![Piece::Operand(operand, op.left), Piece::Name(name)])
            }
            (args, ..) => {
                let mut parts = vec![Piece::Name(name)];
                for (position, &arg) in args.iter().enumerate() {
                    parts.extend([Piece::Text(if position == 0 { "(" } else { "," }), Piece::Term(arg, ARGUMENT)]);
                }
                parts.push(Piece::Text(")"));
                (0, parts)
            }
        };
        let is_bracketed = own > priority;
        pieces.extend(is_bracketed.then_some(Piece::Text(")")));
        pieces.extend(parts.into_iter().rev());
        pieces.extend(is_bracketed.then_some(Piece::Text("(")));
    }
}

/// The shortest digits. From 10¹⁵ on, a whole number has an exponent, and a positive exponent has a sign.
fn prolog_float(value: f64) -> String {
    if value.abs() < 1e15 || value.is_infinite() || libm::trunc(value) != value {
        return show_float(value, true);
    }
    let text = format!("{value:e}");
    text.replace('e', if text.contains('.') { "e+" } else { ".0e+" })
}
