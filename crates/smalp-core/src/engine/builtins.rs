//! The built-ins on terms and atoms.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::{Flow, Machine, Signal};
use crate::data::Source;
use crate::hash::Numbering;
use crate::order::sort_by;
use crate::program::{Builtin, TypeTest, World};
use crate::syntax::{Kind, Node, Reader, Tree};
use crate::term::{Cell, MAX_ARITY, Tag, atoms};
use crate::unicode::composed;

impl Machine {
    pub(super) fn builtin(&mut self, world: &mut World, builtin: Builtin) -> Flow {
        let (first, last) = (self.args[0], self.args[self.args.len() - 1]);
        // The others give the same whatever a symbol stands for, or see to that themselves.
        let depends_on_symbols = match builtin {
            Builtin::Shape => return self.membership(world, first),
            Builtin::Print => return self.print(world, first, last),
            Builtin::NotUnifiable | Builtin::WeakUnify | Builtin::NotSimilar | Builtin::Copy => false,
            Builtin::Variables | Builtin::Type(TypeTest::Var | TypeTest::NonVar) if !first.is(Tag::Symbol) => false,
            _ => true,
        };
        if depends_on_symbols {
            (0..self.args.len()).try_for_each(|at| self.inspect(world, self.args[at]))?;
        }
        let succeeded = match builtin {
            Builtin::WeakUnify => return self.unify_weakly(world, first, last),
            Builtin::NotSimilar => !self.are_similar(world, first, last)?,
            Builtin::NotUnifiable => {
                let unified = self.heap.unifiable(first, last);
                self.check_clash(world)?;
                !unified
            }
            Builtin::Different => self.are_different(world, first, last)?,
            Builtin::Order(comparison) => comparison.holds(self.heap.compare(&world.pool, first, last)),
            Builtin::Type(test) => self.has_type(test, first),
            Builtin::Throw if first.is(Tag::Var) => return Err(self.type_error(world, "term", first)),
            Builtin::Throw => return Err(Signal::Throw(first)),
            Builtin::Functor => self.functor(world, first, self.args[1], last)?,
            Builtin::Univ if first.is(Tag::Var) => {
                let items = self.items(world, last)?;
                let (&name, args) =
                    items.split_first().ok_or_else(|| self.type_error(world, "non_empty_list", last))?;
                let term = self.compose(world, name, args)?;
                self.unify(world, first, term)?
            }
            Builtin::Chars | Builtin::Codes if first.is(Tag::Var) => {
                // A string, which is an atom here, may stand for its characters.
                let text = self.any_text(world, last)?;
                let atom = self.text_atom(world, text);
                self.unify(world, first, atom)?
            }
            _ => match self.result_of(world, builtin, first)? {
                Some(result) => self.unify(world, last, result)?,
                None => false,
            },
        };
        self.conclude(world, succeeded)
    }

    /// What the last argument must be, for a built-in that works it out from the others.
    fn result_of(&mut self, world: &mut World, builtin: Builtin, first: Cell) -> Flow<Option<Cell>> {
        Ok(Some(match builtin {
            Builtin::Univ => {
                let name = self.heap.functor(first).map_or(first, |functor| Cell::atom(functor.name()));
                let items = [&[name], self.heap.args(first)].concat();
                self.heap.list(&items)
            }
            Builtin::Arg => {
                let (position, term) = (self.integer(world, first)?, self.args[1]);
                if !term.is(Tag::Compound) {
                    return Err(self.type_error(world, "compound", term));
                }
                return Ok(usize::try_from(position - 1).ok().and_then(|at| self.heap.args(term).get(at).copied()));
            }
            Builtin::Points => self.grid_points(world, first, self.args[1], self.args[2])?,
            Builtin::AtomLength => Cell::new(Tag::Int, self.text(world, first)?.chars().count()),
            Builtin::Chars | Builtin::Codes => {
                let text = self.text(world, first)?;
                self.need_room(world, text.len().saturating_mul(32))?;
                let item = |c: char| match builtin {
                    Builtin::Codes => Cell::new(Tag::Int, c as usize),
                    _ => Cell::atom(world.pool.atom(c.encode_utf8(&mut [0; 4]))),
                };
                let items: Vec<_> = text.chars().map(item).collect();
                self.heap.list(&items)
            }
            Builtin::Parse => {
                let number = self.read_term(world, first)?.and_then(|tree| tree.atomic(tree.root()));
                return Ok(number.filter(|cell| cell.is_number()));
            }
            Builtin::Read => {
                // A symbol that the program lacks would have no place among its symbols.
                let is_symbol = |node: &Node| matches!(node.kind, Kind::Atomic(cell) if cell.is(Tag::Symbol));
                let tree = self.read_term(world, first)?.filter(|tree| !tree.nodes.iter().any(is_symbol));
                let Some(tree) = tree else { return Err(self.error(world, "syntax_error", &[first])) };
                let vars: Vec<_> = tree.vars.iter().map(|_| self.heap.new_var()).collect();
                tree.build_with(tree.root(), &mut self.heap, &vars)
            }
            Builtin::Render => {
                let text = self.format(world, first, self.args[1], 0)?;
                self.text_atom(world, text)
            }
            Builtin::Case => {
                let text = self.text(world, first)?;
                let is_upper = self.atom(world, "upper") == self.args[1];
                self.text_atom(world, text.chars().map(|c| in_case(c, is_upper)).collect())
            }
            Builtin::Variables => {
                let mut variables = Numbering::default();
                self.heap.find_leaf(first, |leaf| {
                    variables.extend(leaf.is(Tag::Var).then_some(leaf));
                    false
                });
                self.heap.list(&Vec::from_iter(variables))
            }
            Builtin::SortOn => self.sort_on(world, first, self.args[1], self.args[2])?,
            Builtin::Sort => {
                let mut items = self.items(world, first)?;
                sort_by(&mut items, |&left, &right| self.heap.compare(&world.pool, left, right));
                if self.args[1] == Cell::atom(atoms::TRUE) {
                    items.dedup_by(|left, right| self.heap.compare(&world.pool, *left, *right).is_eq());
                }
                self.heap.list(&items)
            }
            _ => {
                let stored = self.heap.store(first);
                self.need_room(world, stored.bytes())?;
                self.heap.restore(&stored)
            }
        }))
    }

    fn read_term(&mut self, world: &mut World, text: Cell) -> Flow<Option<Tree>> {
        let text = self.text(world, text)?;
        self.heap.work += text.len();
        let mut tree = Tree::default();
        let mut reader = Reader::new(&text, Source::Options, &mut world.pool);
        let is_read = reader.clause(&mut tree, &mut world.pool, &world.dialect) == Some(Ok(()));
        Ok(is_read.then_some(tree))
    }

    /// `dif`, which cannot wait for its variables to be bound.
    fn are_different(&mut self, world: &mut World, left: Cell, right: Cell) -> Flow<bool> {
        if !self.heap.unifiable(left, right) {
            return Ok(true);
        }
        if self.heap.compare(&world.pool, left, right).is_eq() || self.has_failed_guard(world)? {
            return Ok(false);
        }
        let goal = self.heap.build(world.pool.atom("dif"), &[left, right]);
        Err(self.error(world, "undecided_error", &[goal]))
    }

    /// `sort/4`: by an argument of each item, or by the whole item if `key` is 0.
    fn sort_on(&mut self, world: &mut World, key: Cell, order: Cell, list: Cell) -> Flow<Cell> {
        let (is_falling, keeps_repeats) = match order.is(Tag::Atom).then(|| world.pool.name(order.name())) {
            Some("@<") => (false, false),
            Some("@=<") => (false, true),
            Some("@>") => (true, false),
            Some("@>=") => (true, true),
            _ => return Err(self.type_error(world, "order", order)),
        };
        let position =
            usize::try_from(self.integer(world, key)?).map_err(|_| self.type_error(world, "position", key))?;
        let mut keyed = Vec::new();
        for item in self.items(world, list)? {
            let key = if position == 0 { Some(&item) } else { self.heap.args(item).get(position - 1) };
            let Some(&key) = key else { return Err(self.type_error(world, "compound", item)) };
            keyed.push((key, item));
        }
        sort_by(&mut keyed, |&(left, _), &(right, _)| {
            let order = self.heap.compare(&world.pool, left, right);
            if is_falling { order.reverse() } else { order }
        });
        if !keeps_repeats {
            keyed.dedup_by(|&mut (left, _), &mut (right, _)| self.heap.compare(&world.pool, left, right).is_eq());
        }
        let items: Vec<_> = keyed.into_iter().map(|(_, item)| item).collect();
        Ok(self.heap.list(&items))
    }

    fn has_type(&mut self, test: TypeTest, term: Cell) -> bool {
        match test {
            TypeTest::Var => term.is(Tag::Var),
            TypeTest::NonVar => !term.is(Tag::Var),
            TypeTest::Atom => term.is(Tag::Atom),
            TypeTest::Number => term.is_number(),
            TypeTest::Integer => term.is_number() && !term.is(Tag::Float),
            TypeTest::Float => term.is(Tag::Float),
            TypeTest::Atomic => !term.is(Tag::Var) && !term.is(Tag::Compound),
            TypeTest::Compound => term.is(Tag::Compound),
            TypeTest::Callable => self.heap.functor(term).is_some(),
            TypeTest::Ground => self.heap.is_ground(term),
        }
    }

    fn functor(&mut self, world: &mut World, term: Cell, name: Cell, arity: Cell) -> Flow<bool> {
        let (left, right) = if term.is(Tag::Var) {
            let count = usize::try_from(self.integer(world, arity)?).ok().filter(|&count| count <= MAX_ARITY);
            let count = count.ok_or_else(|| self.type_error(world, "arity", arity))?;
            let args: Vec<_> = (0..count).map(|_| self.heap.new_var()).collect();
            (term, self.compose(world, name, &args)?)
        } else {
            let own_name = self.heap.functor(term).map_or(term, |functor| Cell::atom(functor.name()));
            let own_arity = Cell::new(Tag::Int, self.heap.args(term).len());
            (self.heap.build(atoms::SLASH, &[name, arity]), self.heap.build(atoms::SLASH, &[own_name, own_arity]))
        };
        self.unify(world, left, right)
    }

    fn compose(&mut self, world: &mut World, name: Cell, args: &[Cell]) -> Flow<Cell> {
        self.heap.work += args.len();
        match name.tag() {
            Tag::Atom if args.len() <= MAX_ARITY => Ok(self.heap.build(name.name(), args)),
            Tag::Atom => Err(self.type_error(world, "arity", Cell::new(Tag::Int, args.len()))),
            _ if args.is_empty() && self.has_type(TypeTest::Atomic, name) => Ok(name),
            _ => Err(self.type_error(world, "atom", name)),
        }
    }

    pub(super) fn integer(&mut self, world: &mut World, term: Cell) -> Flow<i64> {
        if term.is(Tag::Int) { Ok(term.as_small_int()) } else { Err(self.type_error(world, "integer", term)) }
    }

    pub(super) fn items(&mut self, world: &mut World, list: Cell) -> Flow<Vec<Cell>> {
        self.heap.items(list).map_err(|end| self.type_error(world, "list", if end.is(Tag::Var) { end } else { list }))
    }

    pub(super) fn text(&mut self, world: &mut World, term: Cell) -> Flow<String> {
        let text = match term.tag() {
            Tag::Atom => world.pool.name(term.name()).to_string(),
            _ if term.is_number() => world.printer(&self.heap, true).show(term),
            _ => return Err(self.type_error(world, "atom", term)),
        };
        self.heap.work += text.len() / 8;
        Ok(text)
    }

    /// The text that a list of characters or codes spells.
    pub(super) fn characters(&mut self, world: &mut World, list: Cell) -> Flow<String> {
        let mut text = String::new();
        for item in self.items(world, list)? {
            let character = match item.tag() {
                Tag::Int => u32::try_from(item.as_small_int()).ok().and_then(char::from_u32),
                Tag::Atom => world.pool.name(item.name()).parse().ok(),
                _ => None,
            };
            text.push(character.ok_or_else(|| self.type_error(world, "character", item))?);
        }
        Ok(text)
    }

    fn text_atom(&mut self, world: &mut World, text: String) -> Cell {
        let composed = if text.is_ascii() { text } else { composed(&text) };
        self.atom(world, &composed)
    }
}

/// A character in upper or lower case, if that is one character.
fn in_case(c: char, is_upper: bool) -> char {
    let mut changed: Vec<_> = if is_upper { c.to_uppercase().collect() } else { c.to_lowercase().collect() };
    changed.pop().filter(|_| changed.is_empty()).unwrap_or(c)
}
