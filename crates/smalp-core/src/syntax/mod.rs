//! Text to trees with spans and problems, and terms back to text.

mod chars;
mod edits;
mod float;
mod grammar;
mod lexer;
mod literal;
mod mistakes;
mod operators;
mod parser;
mod print;
mod tree;
mod write;

pub use edits::{Edits, line_end};
pub use float::{reported, show_float};
pub use lexer::{ampersands, layout_before_token};
pub use mistakes::{decimal_comma, singleton_help};
pub use operators::Operators;
pub use parser::{Dialect, Reader};
pub use print::{Printer, VarNames, cut_to_limit, quote_atom, quote_label, show_functor};
pub use tree::{Form, Id, Kind, Node, Tree};
pub use write::Writing;
