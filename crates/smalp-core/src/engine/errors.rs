//! Errors at run time: as ISO terms that `catch` can take, and in words once nothing has.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Event, Machine, Signal};
use crate::data::{Severity, Source};
use crate::problem::Problem;
use crate::program::{World, absent};
use crate::syntax::show_functor;
use crate::term::{Cell, Functor, MAX_ARITY, Tag, atoms};

impl Machine {
    pub(super) fn error(&mut self, world: &mut World, kind: &str, args: &[Cell]) -> Signal {
        let parts = [self.heap.build(world.pool.atom(kind), args), self.heap.new_var()];
        Signal::Throw(self.heap.build(atoms::ERROR, &parts))
    }

    /// An instantiation error, if the culprit is a variable.
    #[cold]
    pub(super) fn type_error(&mut self, world: &mut World, expected: &str, culprit: Cell) -> Signal {
        if culprit.is(Tag::Var) {
            return self.error(world, "instantiation_error", &[]);
        }
        let expected = self.atom(world, expected);
        self.error(world, "type_error", &[expected, culprit])
    }

    /// The operation that is running or, if no user wrote that, the call that led to it.
    pub(super) fn current_site(&self, world: &World) -> usize {
        self.pc.checked_sub(1).filter(|&pc| world.program.site(pc).is_some()).unwrap_or(self.site)
    }

    /// Puts a problem down to an operation, and names its rule.
    pub(super) fn placed(&self, world: &World, mut problem: Problem, pc: usize) -> Problem {
        let Some(site) = world.program.site(pc).filter(|_| problem.span.is_none()) else {
            return if problem.source == Source::Options { problem.about(Source::Goal) } else { problem };
        };
        if let Some(owner) = site.owner.filter(|_| problem.severity == Severity::Error) {
            problem.message += &format!(", in a rule for {}", show_functor(&world.pool, owner));
        }
        problem.at(site.place)
    }

    pub(super) fn locate(&self, world: &World, mut event: Event) -> Event {
        if let Event::Error(fault) = &mut event {
            *fault.problem = self.placed(world, (*fault.problem).clone(), self.current_site(world));
        }
        event
    }

    pub(super) fn uncaught(&mut self, world: &mut World, ball: Cell, thrower: usize) -> Problem {
        let formal = self.heap.matching(ball, atoms::ERROR).map(|[formal, _]| formal);
        self.uncaught_kind = formal.and_then(|formal| self.heap.functor(formal)).map(Functor::name);
        let problem = formal.and_then(|formal| self.in_words(world, formal));
        let problem =
            problem.unwrap_or_else(|| Problem::error(format!("nothing caught `{}`", self.excerpt(world, ball))));
        self.placed(world, problem, thrower)
    }

    fn excerpt(&self, world: &World, term: Cell) -> String {
        let text = world.printer(&self.heap, true).show(term);
        text.char_indices().nth(80).map_or_else(|| text.clone(), |(end, _)| format!("{}…", &text[..end]))
    }

    fn in_words(&mut self, world: &mut World, formal: Cell) -> Option<Problem> {
        let kind = String::from(world.pool.name(self.heap.functor(formal)?.name()));
        let args: Vec<_> = self.heap.args(formal).iter().map(|&arg| self.heap.resolve(arg)).collect();
        let detail = args.first().map(|&detail| self.excerpt(world, detail)).unwrap_or_default();
        let written = args.get(1).map(|&culprit| self.excerpt(world, culprit)).unwrap_or_default();
        Some(match (&kind[..], &detail[..], &args[..]) {
            ("instantiation_error", ..) => {
                let help = if self.tables.has_left_unbound {
                    "in a tabled rule, an atom under a disjunction or an aggregator also counts as bottom and binds \
                     nothing; join a goal that needs its variables to it with `&`"
                } else {
                    "goals run from left to right, and one that fails binds nothing"
                };
                Problem::error("instantiation error: a variable has no value yet").help(help)
            }
            ("evaluation_error", "int_overflow", _) => {
                Problem::error("integer overflow: the result does not fit in 64 bits")
            }
            ("evaluation_error", "float_overflow", _) => Problem::error("float overflow: the result is too large"),
            ("evaluation_error", "zero_divisor", _) => Problem::error("division by zero"),
            ("evaluation_error", "undefined", _) => {
                Problem::error("an arithmetic function is undefined for its argument")
            }
            ("existence_error", "procedure", &[_, culprit]) => {
                let [name, arity] = self.heap.matching(culprit, atoms::SLASH)?;
                let is_indicator = name.is(Tag::Atom) && arity.is(Tag::Int) && arity.index() <= MAX_ARITY;
                let functor = is_indicator.then(|| Functor::new(name.name(), arity.index()))?;
                Problem { severity: Severity::Error, ..world.undefined(functor) }
            }
            ("undecided_error", goal, [_]) => Problem::error(format!("`{goal}` cannot be decided yet"))
                .help("`dif` does not wait for its variables; move it after the goals that bind them"),
            ("format", _, &[reason]) if reason.is(Tag::Atom) => {
                Problem::error(format!("format error: {}", world.pool.name(reason.name())))
            }
            ("syntax_error", "illegal_number", _) => Problem::error("syntax error: this text is not a number"),
            ("syntax_error", text, [_]) => Problem::error(format!("syntax error: `{text}` is not a term")),
            ("type_error", _, &[_, culprit]) if self.heap.find_leaf(culprit, |leaf| leaf.is(Tag::Symbol)).is_some() => {
                Problem::error(format!("`{written}` is symbolic, and a value is needed here"))
                    .help("give its symbols values, or tune them")
            }
            ("type_error", "degree", [_, _]) => world.not_a_degree(&written),
            ("type_error", "evaluable", [_, _]) if matches!(&written[..], "random/1" | "random_float/0") => {
                Problem::error(format!("{written} is not supported")).help(absent("random", 1)?)
            }
            ("type_error", "evaluable", [_, _]) => {
                Problem::error(format!("type error: {written} is neither a number nor an arithmetic function"))
            }
            ("type_error", _, [_, _]) => {
                Problem::error(format!("type error: expected {detail}, but found `{written}`"))
            }
            _ => return None,
        })
    }
}
