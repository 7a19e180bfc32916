//! Grammar rules. `a --> b, [c] with 0.8.` stands for `a(S0, S) <- b(S0, S1), +(S1 = [c|S]) with 0.8.`
//!
//! A `+` makes a mismatch a dead end. After a failure step, the rest of the rule would run on input that is unbound.

use alloc::vec;
use alloc::vec::Vec;

use super::chars::plain;
use super::tree::{Id, Kind, Tree};
use crate::data::SymbolKind;
use crate::problem::{Problem, Span};
use crate::term::{Atom, Cell, Functor, MAX_ARITY, Pool, Tag, atoms};

/// The variables for the input before and after a part of a rule.
#[derive(Clone, Copy)]
struct Stretch {
    from: usize,
    to: usize,
}

/// A part of the body, and the input that it reads.
#[derive(Clone, Copy)]
struct Part {
    id: Id,
    stretch: Stretch,
    /// Whether it is made of smaller parts.
    is_inner: bool,
}

struct Translator<'a> {
    tree: &'a mut Tree,
    pool: &'a mut Pool,
    text: &'a str,
}

/// Adds the rule that a grammar rule stands for to its tree, whose root is still `<-` with the parts as they were read.
pub fn translate(tree: &mut Tree, pool: &mut Pool, text: &str) -> Result<(), (Problem, Span)> {
    let root = tree.root();
    let mut parts = tree.args(root).to_vec();
    let (Some(&head), Some(&weighted), true) = (parts.first(), parts.last(), is_rule(tree, root)) else {
        return Err((Problem::error("a grammar rule needs a body").help("`[]` matches nothing"), tree.span(root)));
    };
    let body = tree.matching(weighted, atoms::WITH).map_or(weighted, |[body, _]| body);
    let mut translator = Translator { tree, pool, text };
    let whole = Stretch { from: translator.variable(head), to: translator.variable(head) };
    // In `a, [x] --> b`, the terminals are put back in front of what `b` leaves.
    let (head, mut goal) = match translator.tree.matching(head, atoms::COMMA) {
        Some([head, terminals]) => {
            let left = translator.variable(terminals);
            let read = translator.body(body, Stretch { from: whole.from, to: left })?;
            let put_back = translator.terminals(terminals, Stretch { from: whole.to, to: left })?;
            (head, translator.added(atoms::COMMA, &[read, put_back], body))
        }
        None => (head, translator.body(body, whole)?),
    };
    if let Some([_, weight]) = translator.tree.matching(weighted, atoms::WITH) {
        goal = translator.rebuilt(weighted, atoms::WITH, &[goal, weight]);
    }
    parts[0] = translator.nonterminal(head, whole)?;
    parts.pop();
    parts.push(goal);
    translator.rebuilt(root, atoms::RULE, &parts);
    Ok(())
}

fn is_rule(tree: &Tree, id: Id) -> bool {
    tree.functor(id).is_some_and(|functor| functor.name() == atoms::RULE && functor.arity() > 1)
}

impl Translator<'_> {
    /// An empty span at the end of a node.
    fn after(&self, id: Id) -> Span {
        Span { start: self.tree.span(id).end, ..self.tree.span(id) }
    }

    fn variable(&mut self, near: Id) -> usize {
        self.tree.variable(self.pool.atom("_"), self.after(near));
        let number = self.tree.vars.len() - 1;
        // The compiler gives no slot to a variable that it takes for a singleton.
        self.tree.vars[number].uses = 2;
        number
    }

    fn occurrence(&mut self, variable: usize, near: Id) -> Id {
        self.tree.leaf(Kind::Var(variable), self.after(near))
    }

    /// A node that takes the place of a written one.
    fn rebuilt(&mut self, written: Id, name: Atom, args: &[Id]) -> Id {
        self.tree.compound(name, args, self.tree.span(written), self.tree.nodes[written].token)
    }

    /// A node that has no text of its own.
    fn added(&mut self, name: Atom, args: &[Id], near: Id) -> Id {
        self.tree.compound(name, args, self.tree.span(near), self.after(near))
    }

    /// Finds the parts from the top down, and then builds their goals from the bottom up, so that nothing recurses.
    fn body(&mut self, body: Id, stretch: Stretch) -> Result<Id, (Problem, Span)> {
        let mut parts = vec![Part { id: body, stretch, is_inner: false }];
        let mut done = 0;
        while let Some(&part) = parts.get(done) {
            let inner = self.inner_parts(part);
            parts[done].is_inner = !inner.is_empty();
            parts.extend(inner);
            done += 1;
        }
        let mut goals = vec![0; self.tree.nodes.len()];
        for Part { id, stretch, is_inner } in parts.into_iter().rev() {
            goals[id] = match self.tree.functor(id).filter(|_| is_inner) {
                None => self.leaf(id, stretch)?,
                Some(functor) => {
                    let args: Vec<_> = self.tree.args(id).iter().map(|&arg| goals[arg]).collect();
                    match functor.name() {
                        atoms::OR => self.rebuilt(id, atoms::SEMICOLON, &args),
                        atoms::NOT => {
                            let negation = self.rebuilt(id, atoms::NOT, &args);
                            self.required(negation, stretch)
                        }
                        name => self.rebuilt(id, name, &args),
                    }
                }
            };
        }
        Ok(goals[body])
    }

    /// The arguments of a conjunction read one after another. Those of any other connective read the same input.
    fn inner_parts(&mut self, Part { id, stretch, .. }: Part) -> Vec<Part> {
        let Some(functor) = self.tree.functor(id) else { return Vec::new() };
        let kind = self.pool.sign(functor.name()).map(|sign| sign.kind);
        let is_sequence = match (functor.name(), functor.arity(), kind) {
            (atoms::COMMA | atoms::THEN, 2, _) | (_, _, Some(SymbolKind::Conjunction)) => true,
            (atoms::SEMICOLON, 2, _) | (atoms::NOT, 1, _) | (_, _, Some(_)) => false,
            _ => return Vec::new(),
        };
        let mut parts = Vec::new();
        let mut from = stretch.from;
        for (position, arg) in self.tree.args(id).to_vec().into_iter().enumerate() {
            let ends_elsewhere = is_sequence && position + 1 < functor.arity() || functor.name() == atoms::NOT;
            let to = if ends_elsewhere { self.variable(arg) } else { stretch.to };
            parts.push(Part { id: arg, stretch: Stretch { from, to }, is_inner: false });
            if is_sequence {
                from = to;
            }
        }
        parts
    }

    fn leaf(&mut self, id: Id, stretch: Stretch) -> Result<Id, (Problem, Span)> {
        let Some(functor) = self.tree.functor(id) else {
            if self.tree.atomic(id).is_some() {
                return Ok(self.reading_nothing(id, stretch));
            }
            let args = [id, self.occurrence(stretch.from, id), self.occurrence(stretch.to, id)];
            let parse = self.pool.atom("$$parse");
            return Ok(self.added(parse, &args, id));
        };
        match (functor.name(), functor.arity()) {
            _ if self.is_string(id) => self.terminals(id, stretch),
            (atoms::CONS, 2) | (atoms::NIL, 0) => self.terminals(id, stretch),
            (atoms::CUT | atoms::TOP | atoms::BOT, 0) => Ok(self.reading_nothing(id, stretch)),
            (atoms::BRACES, 0) => Ok(self.reads(Vec::new(), id, stretch)),
            (atoms::BRACES, 1) => {
                let goal = self.tree.args(id)[0];
                // Under `+`, a cut would not reach the rule.
                let mut steps = self.tree.sequence(goal);
                for step in &mut steps {
                    if self.tree.name(*step) != Some(atoms::CUT) {
                        *step = self.added(atoms::PLUS, &[*step], *step);
                    }
                }
                let nothing = self.reads(Vec::new(), id, stretch);
                Ok(steps.into_iter().rfold(nothing, |rest, step| self.added(atoms::COMMA, &[step, rest], id)))
            }
            _ => self.nonterminal(id, stretch),
        }
    }

    fn is_string(&self, id: Id) -> bool {
        let written = &self.text[self.tree.nodes[id].token.range()];
        self.tree.name(id).is_some() && written.starts_with(|c| plain(c) == '"')
    }

    fn nonterminal(&mut self, id: Id, stretch: Stretch) -> Result<Id, (Problem, Span)> {
        let is_named = |functor: &Functor| functor.name() != atoms::CONS && functor.arity() < MAX_ARITY - 1;
        let Some(functor) = self.tree.functor(id).filter(is_named) else {
            let problem = Problem::error("expected the name of a grammar rule, such as `noun` or `noun(X)`");
            return Err((problem, self.tree.span(id)));
        };
        let mut args = self.tree.args(id).to_vec();
        args.extend([self.occurrence(stretch.from, id), self.occurrence(stretch.to, id)]);
        Ok(self.rebuilt(id, functor.name(), &args))
    }

    /// A list, or the codes of a text in double quotes.
    fn terminals(&mut self, id: Id, stretch: Stretch) -> Result<Id, (Problem, Span)> {
        let span = self.tree.span(id);
        let items = match self.tree.name(id).filter(|_| self.is_string(id)) {
            Some(text) => {
                let code = |c: char| self.tree.leaf(Kind::Atomic(Cell::new(Tag::Int, c as usize)), span);
                Some(self.pool.name(text).chars().map(code).collect())
            }
            None => self.tree.items(id),
        };
        let items =
            items.ok_or_else(|| (Problem::error("expected a whole list of terminals, such as `[a, b]`"), span))?;
        Ok(self.reads(items, id, stretch))
    }

    /// `+(From = [Items… | To])`
    fn reads(&mut self, items: Vec<Id>, near: Id, stretch: Stretch) -> Id {
        let rest = self.occurrence(stretch.to, near);
        let list = items.into_iter().rfold(rest, |list, item| self.added(atoms::CONS, &[item, list], near));
        let from = self.occurrence(stretch.from, near);
        let unification = self.added(atoms::EQUALS, &[from, list], near);
        self.added(atoms::PLUS, &[unification], near)
    }

    fn reading_nothing(&mut self, goal: Id, stretch: Stretch) -> Id {
        let nothing = self.reads(Vec::new(), goal, stretch);
        self.added(atoms::COMMA, &[goal, nothing], goal)
    }

    /// The same for a goal that is a dead end where it fails.
    fn required(&mut self, goal: Id, stretch: Stretch) -> Id {
        let goal = self.added(atoms::PLUS, &[goal], goal);
        self.reading_nothing(goal, stretch)
    }
}
