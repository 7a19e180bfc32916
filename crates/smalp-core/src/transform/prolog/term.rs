//! Terms in standard syntax, which reads the same whatever operators the program declared.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use core::fmt::Write;

use crate::problem::Problem;
use crate::syntax::show_float;
use crate::term::{Cell, Heap, Number, Pool, Tag, atoms};

/// The highest priority of an operand of `=` or `is`.
pub const OPERAND: u16 = 699;
pub const ARGUMENT: u16 = 999;

/// The words that are operators in SWI-Prolog.
const OPERATORS: &str = "as discontiguous div divmod dynamic initialization is meta_predicate mod module_transparent \
    multifile public rdiv rem table tdiv thread_initialization thread_local tnot volatile xor";

fn is_word(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase()) && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

pub fn atom(name: &str) -> String {
    if is_word(name) || matches!(name, "+" | "-" | "!") {
        return name.into();
    }
    let mut text = String::from("'");
    for c in name.chars() {
        match c {
            '\'' | '\\' => text.extend(['\\', c]),
            _ if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() => text.push(c),
            _ => _ = write!(text, "\\x{:x}\\", c as u32),
        }
    }
    text + "'"
}

pub fn compound(name: &str, args: &[String]) -> String {
    if args.is_empty() { name.into() } else { format!("{name}({})", args.join(", ")) }
}

enum Piece<'a> {
    Term(Cell, u16),
    Tail(Cell),
    Text(&'a str),
}

/// Writes a term at a priority. `variable` is asked about each occurrence, from left to right.
pub fn write(
    pool: &Pool,
    heap: &Heap,
    term: Cell,
    priority: u16,
    mut variable: impl FnMut(Cell) -> String,
) -> Result<String, Problem> {
    let (mut text, mut pieces) = (String::new(), vec![Piece::Term(term, priority)]);
    while let Some(piece) = pieces.pop() {
        let (term, priority) = match piece {
            Piece::Term(term, priority) => (heap.resolve(term), priority),
            Piece::Text(part) => {
                text.push_str(part);
                continue;
            }
            Piece::Tail(tail) => {
                match heap.matching(tail, atoms::CONS) {
                    Some([item, rest]) => {
                        pieces.extend([Piece::Tail(rest), Piece::Term(item, ARGUMENT), Piece::Text(", ")])
                    }
                    None if tail == Cell::atom(atoms::NIL) => {}
                    None => pieces.extend([Piece::Term(tail, OPERAND), Piece::Text("|")]),
                }
                continue;
            }
        };
        let Some(functor) = heap.functor(term).filter(|functor| functor.arity() > 0) else {
            text += &if term.is(Tag::Var) { variable(term) } else { atomic(pool, term, priority) };
            continue;
        };
        match (pool.name(functor.name()), heap.args(term)) {
            ("[|]", &[item, rest]) => {
                text.push('[');
                pieces.extend([Piece::Text("]"), Piece::Tail(heap.resolve(rest)), Piece::Term(item, ARGUMENT)]);
            }
            (".", [_, _]) => {
                return Err(Problem::error("a term '.'(…, …) cannot be exported: SWI-Prolog keeps it for dicts"));
            }
            (name @ ("+" | "-" | "*" | "/" | "//" | "mod" | "rem"), &[left, right]) => {
                let own = if matches!(name, "+" | "-") { 500 } else { 400 };
                text.extend((own > priority).then_some('('));
                pieces.extend((own > priority).then_some(Piece::Text(")")));
                pieces.extend([
                    Piece::Term(right, own - 1),
                    Piece::Text(" "),
                    Piece::Text(name),
                    Piece::Text(" "),
                    Piece::Term(left, own),
                ]);
            }
            (name, args) => {
                text += &atom(name);
                pieces.push(Piece::Text(")"));
                for (position, &arg) in args.iter().enumerate().rev() {
                    pieces.extend([Piece::Term(arg, ARGUMENT), Piece::Text(if position == 0 { "(" } else { ", " })]);
                }
            }
        }
    }
    Ok(text)
}

fn atomic(pool: &Pool, term: Cell, priority: u16) -> String {
    let text = match pool.number(term) {
        Some(Number::Int(value)) => return value.to_string(),
        Some(Number::Float(value)) => return show_float(value, true),
        None if term == Cell::atom(atoms::NIL) => return "[]".into(),
        None => atom(pool.name(term.name())),
    };
    let may_be_operator = || !is_word(&text) || OPERATORS.split(' ').any(|operator| operator == text);
    if priority < ARGUMENT && may_be_operator() { format!("({text})") } else { text }
}
