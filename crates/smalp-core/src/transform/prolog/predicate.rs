//! Writes a predicate: its rules, those of similar predicates, and its failure step.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::body::{Scope, Task, Writer, line};
use super::layout::Token;
use super::names::Role;
use super::tabling::Standing;
use super::term::{atom, compound};
use super::{Exporter, Mode, check_size};
use crate::data::Source;
use crate::hash::Set;
use crate::problem::Problem;
use crate::program::{Rule, Unknown, all_builtins, is_plain_helper};
use crate::syntax::Tree;
use crate::term::{Cell, Functor, Tag, atoms};
use crate::transform::{is_weak, matches_anything};

/// The most arguments of a `call` that is itself given as a term.
const MAX_CALL_ARITY: usize = 8;

impl Mode {
    pub fn name(self) -> &'static str {
        ["fuzzy", "crisp", "plain"][self as usize]
    }
}

pub fn placeholders(predicate: Functor) -> Vec<String> {
    (1..=predicate.arity()).map(|position| format!("X{position}")).collect()
}

pub fn with_last(args: &[String], last: &str) -> Vec<String> {
    [args, &[last.into()]].concat()
}

impl Exporter<'_> {
    pub fn takes_failure_steps(&self, mode: Mode) -> bool {
        mode == Mode::Fuzzy && self.world.program.flags.failure_steps
    }

    pub fn is_weak(&self, mode: Mode) -> bool {
        mode == Mode::Fuzzy && is_weak(self.world)
    }

    /// Whether a predicate has no degree.
    pub fn is_plain(&self, predicate: Functor) -> bool {
        self.source == Source::Lattice
            || self.is_from_library(predicate) && is_plain_helper(self.world.pool.name(predicate.name()))
    }

    /// The predicates whose rules are tried for a call of this one, in order.
    pub fn relatives(&self, predicate: Functor, mode: Mode) -> Vec<Functor> {
        let all = (0..).map_while(|nth| self.world.program.similarity.relative(predicate, nth));
        all.take(if self.is_weak(mode) { usize::MAX } else { 1 }).collect()
    }

    /// Sees to it that a predicate is written, and gives the name to call it by.
    pub fn want(&mut self, predicate: Functor, mode: Mode) -> String {
        self.wanted.insert((predicate, mode));
        let role = match mode {
            _ if self.source == Source::Lattice => Role::Lattice,
            Mode::Crisp => Role::Crisp,
            _ if self.is_from_library(predicate) => Role::Library,
            _ if self.has_dead_ends => Role::Rules,
            _ => Role::Public,
        };
        self.name(role, predicate, usize::from(mode != Mode::Plain))
    }

    /// What a user calls where there are dead ends.
    pub fn write_entry(&mut self, predicate: Functor) -> Result<(), Problem> {
        let args = placeholders(predicate);
        let head = compound(&self.name(Role::Public, predicate, 1), &with_last(&args, "D"));
        let rules = compound(&self.want(predicate, Mode::Fuzzy), &with_last(&args, "D1"));
        let test = if self.takes_failure_steps(Mode::Fuzzy) { "" } else { ", smalp_above_bottom(D1)" };
        let bottom = self.degree(self.world.degrees.signature.bottom)?;
        self.output.text += &format!("{head} :- ( {rules}{test} *-> D = D1 ; D = {bottom} ).\n");
        check_size(&self.output.text)
    }

    pub fn write_predicate(&mut self, predicate: Functor, mode: Mode) -> Result<(), Problem> {
        self.output.text.push('\n');
        let is_tabled = self.is_tabled(predicate);
        let name = if is_tabled { self.write_table(predicate, mode)? } else { self.want(predicate, mode) };
        let program = &self.world.program;
        let is_grammar = program.find(predicate).is_some_and(|number| program.predicates[number].is_grammar);
        let mut may_fail = self.takes_failure_steps(mode) && !is_tabled && !is_grammar;
        let mut heads = String::new();
        let heads_name = if may_fail { self.name(Role::Heads, predicate, 0) } else { String::new() };
        let start = self.output.text.len();
        let has_relatives = self.is_weak(mode) && self.world.program.similarity.mentions(predicate);
        if !self.defined.contains(&predicate) && !has_relatives {
            self.write_undefined(predicate, &name, mode)?;
        }
        for relative in self.relatives(predicate, mode) {
            let start = if relative == predicate { None } else { Some(self.similarity(predicate, relative)?) };
            for tree in self.clauses.get(&relative).cloned().unwrap_or_default() {
                may_fail &= start.is_some() || !matches_anything(tree, Rule::of(tree).head);
                let place = self.place(tree);
                let writer = if is_tabled { Writer::for_table(self, tree) } else { Writer::new(self) };
                let clause = writer.rule(tree, &name, start.as_deref(), mode);
                self.output.text += &clause.map_err(|problem| problem.or_at(place))?;
                if may_fail {
                    heads += &Writer::new(self).head_alone(tree, &heads_name, start.as_deref(), mode)?;
                }
                check_size(&self.output.text)?;
            }
        }
        let args = placeholders(predicate);
        if may_fail {
            let head = compound(&name, &with_last(&args, &self.degree(self.world.degrees.signature.bottom)?));
            let test =
                if heads.is_empty() { String::new() } else { format!(" :- \\+ {}", compound(&heads_name, &args)) };
            self.output.text += &format!("{head}{test}.\n{heads}");
        } else if self.output.text.len() == start {
            let args = if mode == Mode::Plain { args } else { with_last(&args, "_") };
            self.output.text += &format!("{} :- fail.\n", compound(&name, &args));
        }
        Ok(())
    }

    /// An atom with no rules may be a degree, or an error.
    fn write_undefined(&mut self, predicate: Functor, name: &str, mode: Mode) -> Result<(), Problem> {
        let (args, own) = (placeholders(predicate), atom(self.world.pool.name(predicate.name())));
        let head = if mode == Mode::Plain { compound(name, &args) } else { compound(name, &with_last(&args, "D")) };
        if !self.world.degrees.signature.only_numbers {
            self.output.text += &format!("{head} :- smalp_member({}, Member), !, D = Member.\n", compound(&own, &args));
        }
        if self.world.program.flags.unknown == Unknown::Error {
            self.output.text += &format!("{head} :- smalp_undefined({own}, {}).\n", args.len());
        }
        check_size(&self.output.text)
    }

    /// Whether a term may call a predicate. Of the course library, which is large, only those count that are named.
    fn may_be_called(&self, predicate: Functor) -> bool {
        match self.world.pool.name(predicate.name()) {
            // `phrase` makes such a goal of a variable.
            "$$parse" => self.mentioned.iter().any(|&name| self.world.pool.name(name) == "phrase"),
            name if name.starts_with('$') => false,
            _ => !self.from_course.contains(&predicate) || self.mentioned.contains(&predicate.name()),
        }
    }

    /// Writes a clause of `smalp_goal/4` for each construct and each predicate that a term could call.
    pub fn write_goals(&mut self, mode: Mode) -> Result<(), Problem> {
        // Where `$` is never written, it would only double the export.
        let holds_crisp = |tree: &&Tree| (0..tree.nodes.len()).any(|id| tree.matching::<1>(id, atoms::CRISP).is_some());
        let has_crisp =
            self.defined.iter().take(self.own).filter_map(|own| self.clauses.get(own)).flatten().any(holds_crisp);
        let is_fuzzy = |name| matches!(name, "on" | "truth_degree" | "td");
        let builtins = all_builtins()
            .filter(|&(name, _)| if name == "$" { has_crisp } else { !name.starts_with(['$', ' ']) })
            .filter(|&(name, _)| mode != Mode::Plain || !is_fuzzy(name))
            .chain(["<", "=<", ">", ">=", "=:=", "=\\="].map(|comparison| (comparison, 2)))
            .chain((2..=MAX_CALL_ARITY).map(|arity| ("call", arity)));
        let mut goals: Vec<_> = builtins.map(|(name, arity)| self.world.pool.functor(name, arity)).collect();
        goals.extend(if mode == Mode::Plain { vec![Functor::new(atoms::COMMA, 2)] } else { self.connectives() });
        let mut predicates = self.public();
        predicates.extend(self.defined.iter().filter(|&&predicate| self.may_be_called(predicate)));
        // A library predicate may need a conjunction that the lattice lacks.
        let program = &self.world.program;
        goals.extend(
            predicates.into_iter().filter(|&p| mode == Mode::Plain || program.defines(p) || !self.is_from_library(p)),
        );
        let if_then_else = Writer::new(self).stub(Functor::new(atoms::SEMICOLON, 2), true, mode)?;
        self.output.goals += &if_then_else;
        for goal in goals {
            if mode == Mode::Plain || goal != Functor::new(atoms::THEN, 2) || self.connective(atoms::AND, 2).is_ok() {
                let stub = Writer::new(self).stub(goal, false, mode)?;
                self.output.goals += &stub;
            }
        }
        Ok(())
    }
}

/// The arguments of a head, and the variable for the degree of a weak match if there can be one.
type Head = (Vec<String>, Option<String>);

impl Writer<'_, '_> {
    /// `similarity` is the degree of this rule's predicate with the one that is being written, if that is another.
    fn rule(mut self, tree: &Tree, name: &str, similarity: Option<&str>, mode: Mode) -> Result<String, Problem> {
        let (rule, mut tree) = (Rule::of(tree), tree.clone());
        let (replacement, vars) = (rule.replacement(&mut tree), self.variables(&tree));
        let head = self.build(&tree, rule.head, &vars);
        let (mut args, weak) = self.head(head, similarity, mode)?;
        let body = replacement.map(|id| self.build(&tree, id, &vars));
        if mode == Mode::Plain {
            self.run(body.map(|body| Task::Goal(body, Scope::new(mode, None))).into_iter().collect())?;
            return Ok(self.layout.clause(&compound(name, &args)));
        }
        let standing = if self.is_tabled { Standing::Needed } else { Standing::Ordinary };
        let (goal, mut degree) = match body {
            Some(body) => self.operand(body, &Scope { standing, ..Scope::new(mode, None) })?,
            None => (None, self.exporter.degree(self.exporter.world.degrees.signature.top)?),
        };
        let weaken = weak.map(|weak| {
            let inner = core::mem::replace(&mut degree, self.fresh("D"));
            line(format!("smalp_weaken({weak}, {inner}, {degree})"))
        });
        self.run(goal.into_iter().chain(weaken).collect())?;
        args.push(degree);
        Ok(self.layout.clause(&compound(name, &args)))
    }

    fn head_alone(mut self, tree: &Tree, name: &str, similarity: Option<&str>, mode: Mode) -> Result<String, Problem> {
        let vars = self.variables(tree);
        let head = self.build(tree, Rule::of(tree).head, &vars);
        let (args, _) = self.head(head, similarity, mode)?;
        Ok(self.layout.clause(&compound(name, &args)))
    }

    /// Under a similarity relation, an argument that could match weakly is matched in the body.
    fn head(&mut self, head: Cell, similarity: Option<&str>, mode: Mode) -> Result<Head, Problem> {
        let (mut args, mut given, mut patterns) = (Vec::new(), Vec::new(), Vec::new());
        let (mut met, mut written) = (Set::default(), Set::default());
        for arg in self.heap.args(head).to_vec() {
            if self.exporter.is_weak(mode) && !self.matches_exactly(arg, &mut met) {
                given.push(self.fresh("X"));
                args.extend(given.last().cloned());
                patterns.push(arg);
            } else {
                args.push(self.write_linear(arg, &mut written)?);
            }
        }
        if given.is_empty() && similarity.is_none() {
            return Ok((args, None));
        }
        let (weak, patterns) = (self.fresh("Match"), self.write_all(&patterns)?.join(", "));
        let start = similarity.map_or("exact".into(), |degree| format!("weak({degree})"));
        self.layout.push(Token::Goal(format!("smalp_match([{}], [{patterns}], {start}, {weak})", given.join(", "))));
        Ok((args, Some(weak)))
    }

    /// Whether a pattern has only new variables, and names that are similar to nothing.
    fn matches_exactly(&self, pattern: Cell, met: &mut Set<Cell>) -> bool {
        let (mut pending, mut is_exact) = (vec![pattern], true);
        while let Some(term) = pending.pop() {
            let is_similar =
                self.heap.functor(term).is_some_and(|name| self.exporter.world.program.similarity.mentions(name));
            is_exact &= if term.is(Tag::Var) { met.insert(term) } else { !is_similar };
            pending.extend(self.heap.args(term));
        }
        is_exact
    }

    /// The clause that runs one kind of goal. `chooses` marks `(If -> Then ; Else)`.
    fn stub(mut self, functor: Functor, chooses: bool, mode: Mode) -> Result<String, Problem> {
        let mut args: Vec<_> = (0..functor.arity()).map(|_| self.new_variable()).collect();
        if chooses {
            let then = self.new_variable();
            args[0] = self.heap.build(atoms::THEN, &[args[0], then]);
        }
        let (goal, degree) = (self.heap.build(functor.name(), &args), self.fresh("D"));
        let head = format!("smalp_goal({}, {}, Cut, {degree})", self.write_all(&[goal])?.concat(), mode.name());
        let scope = Scope { has_barrier: true, ..Scope::new(mode, (mode != Mode::Plain).then_some(degree)) };
        self.run(vec![line("!"), Task::Goal(goal, scope)])?;
        Ok(self.layout.clause(&head))
    }
}
