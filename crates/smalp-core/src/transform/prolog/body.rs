//! Translates a body: degrees, connectives, built-ins and calls. It works from a stack, since a body may be very deep.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::layout::{Layout, Token};
use super::tabling::Standing;
use super::term::{self, ARGUMENT, OPERAND, compound};
use super::{Exporter, Mode};
use crate::data::SymbolKind;
use crate::degree::{Choice, Degree};
use crate::hash::{Map, Set};
use crate::problem::Problem;
use crate::program::{Builtin, Control, TypeTest};
use crate::syntax::{Id, Kind, Tree};
use crate::term::{Atom, Cell, Functor, Heap, Tag, atoms};
use crate::transform::free_name;

/// What a goal inherits from the constructs around it.
#[derive(Clone)]
pub struct Scope {
    /// The variable for its degree. With none, the goal just has to succeed above ⊥.
    pub degree: Option<String>,
    pub mode: Mode,
    /// In a clause of `smalp_goal/4`: whether a cut goes back to the choice point in `Cut`.
    pub has_barrier: bool,
    /// Inside `td(…)` or a weight, where nothing may be called.
    pub degree_only: bool,
    pub standing: Standing,
}

pub enum Task {
    Goal(Cell, Scope),
    Put(Token),
}

pub type Tasks = Result<Vec<Task>, Problem>;

pub fn line(goal: impl Into<String>) -> Task {
    Task::Put(Token::Goal(goal.into()))
}

pub fn above(degree: &str) -> Task {
    line(format!("smalp_above_bottom({degree})"))
}

/// `( first sign then ; otherwise )`
pub fn choice(first: Vec<Task>, sign: &'static str, then: Vec<Task>, otherwise: Vec<Task>) -> Vec<Task> {
    let branch = |sign, tasks: Vec<Task>| {
        let is_empty = tasks.is_empty();
        [Task::Put(Token::Branch(sign))].into_iter().chain(tasks).chain(is_empty.then(|| line("true")))
    };
    bracketed("", first.into_iter().chain(branch(sign, then)).chain(branch(";", otherwise)), "")
}

pub fn bracketed(before: &str, tasks: impl IntoIterator<Item = Task>, after: &str) -> Vec<Task> {
    [Task::Put(Token::Open(before.into()))]
        .into_iter()
        .chain(tasks)
        .chain([Task::Put(Token::Close(after.into()))])
        .collect()
}

impl Scope {
    pub fn new(mode: Mode, degree: Option<String>) -> Self {
        Self { degree, mode, has_barrier: false, degree_only: false, standing: Standing::Ordinary }
    }

    pub fn giving(&self, degree: Option<&str>) -> Self {
        Self { degree: degree.map(String::from), ..self.clone() }
    }
}

/// The state of writing one clause.
pub struct Writer<'e, 'a> {
    pub exporter: &'e mut Exporter<'a>,
    pub heap: Heap,
    pub layout: Layout,
    pub is_tabled: bool,
    /// In a tabled rule: the cuts that are still to be written. A call before one needs its table finished.
    pub cuts_ahead: usize,
    names: Map<Cell, String>,
    taken: Set<String>,
    count: usize,
}

impl<'e, 'a> Writer<'e, 'a> {
    pub fn new(exporter: &'e mut Exporter<'a>) -> Self {
        Self {
            exporter,
            heap: Heap::default(),
            layout: Layout::default(),
            is_tabled: false,
            cuts_ahead: 0,
            names: Map::default(),
            taken: Set::default(),
            count: 0,
        }
    }

    pub fn for_table(exporter: &'e mut Exporter<'a>, rule: &Tree) -> Self {
        let cuts_ahead = (0..rule.nodes.len()).filter(|&id| rule.name(id) == Some(atoms::CUT)).count();
        Self { is_tabled: true, cuts_ahead, ..Self::new(exporter) }
    }

    /// The variables of a clause, under their own names where every Prolog reads those.
    pub fn variables(&mut self, tree: &Tree) -> Vec<Cell> {
        let pool = &self.exporter.world.pool;
        let names: Vec<String> = tree.vars.iter().map(|var| pool.name(var.name).into()).collect();
        self.taken.extend(names.iter().cloned());
        let named = names.into_iter().zip(&tree.vars).map(|(name, var)| match var.uses {
            _ if name.is_ascii() && !name.starts_with('_') => self.variable(name),
            1 => self.variable("_".into()),
            _ => self.new_variable(),
        });
        named.collect()
    }

    fn variable(&mut self, name: String) -> Cell {
        let var = self.heap.new_var();
        self.names.insert(var, name);
        var
    }

    pub fn new_variable(&mut self) -> Cell {
        let name = self.fresh("X");
        self.variable(name)
    }

    /// A name that the clause does not use.
    pub fn fresh(&mut self, stem: &str) -> String {
        let mut name = String::from(stem);
        while !self.taken.insert(name.clone()) {
            self.count += 1;
            name = format!("{stem}{}", self.count);
        }
        name
    }

    /// A node as a term, with values in place of symbolic ones.
    pub fn build(&mut self, tree: &Tree, id: Id, vars: &[Cell]) -> Cell {
        let Exporter { world, pinned, .. } = &*self.exporter;
        tree.build(id, &mut self.heap, |kind, heap| match kind {
            Kind::Atomic(cell) => {
                let symbol = world.degrees.symbols.find(cell.name()).filter(|_| cell.is(Tag::Symbol));
                match symbol.and_then(|symbol| pinned.get(symbol)) {
                    Some(Choice::Value(degree)) => degree.to_term(&world.pool, heap),
                    _ => cell,
                }
            }
            Kind::Var(var) => vars[var],
            Kind::Compound(..) => heap.new_var(),
        })
    }

    pub fn write(&self, term: Cell, priority: u16) -> Result<String, Problem> {
        term::write(&self.exporter.world.pool, &self.heap, term, priority, |var| self.names[&var].clone())
    }

    pub fn write_all(&self, terms: &[Cell]) -> Result<Vec<String>, Problem> {
        terms.iter().map(|&term| self.write(term, ARGUMENT)).collect()
    }

    /// Writes a pattern in which no variable comes twice, so that matching it needs no occurs check. The body then
    /// starts by unifying each repetition.
    pub fn write_linear(&mut self, term: Cell, seen: &mut Set<Cell>) -> Result<String, Problem> {
        let Self { exporter, heap, layout, names, taken, .. } = self;
        term::write(&exporter.world.pool, heap, term, ARGUMENT, |var| {
            if seen.insert(var) {
                return names[&var].clone();
            }
            let again = free_name(format!("{}_{}", names[&var], taken.len()), |name| taken.insert(name.into()));
            layout.push(Token::Goal(format!("unify_with_occurs_check({}, {again})", names[&var])));
            again
        })
    }

    pub fn run(&mut self, mut tasks: Vec<Task>) -> Result<(), Problem> {
        tasks.reverse();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Goal(goal, scope) => tasks.extend(self.goal(goal, &scope)?.into_iter().rev()),
                Task::Put(token) => self.layout.push(token),
            }
        }
        Ok(())
    }

    /// The degree that a goal is, written out, if it is a member of the lattice.
    pub fn literal(&mut self, goal: Cell, mode: Mode) -> Result<Option<String>, Problem> {
        let (world, goal) =
            (&mut *self.exporter.world, self.heap.matching(goal, atoms::TD).map_or(goal, |[inner]| inner));
        if mode == Mode::Plain || self.heap.functor(goal).is_some_and(|functor| world.is_connective(functor)) {
            return Ok(None);
        }
        let degree = world.degrees.member(&mut world.pool, &mut self.heap, goal)?;
        degree.map(|degree| self.exporter.degree(degree)).transpose()
    }

    /// A goal with a degree of its own, and the variable or the value that stands for it.
    pub fn operand(&mut self, goal: Cell, scope: &Scope) -> Result<(Option<Task>, String), Problem> {
        if let Some(literal) = self.literal(goal, scope.mode)? {
            return Ok((None, literal));
        }
        let degree = self.fresh("D");
        Ok((Some(Task::Goal(goal, scope.giving(Some(&degree)))), degree))
    }

    /// Runs what `make` gives for the variable of the degree. If nobody wants that, it has to be above ⊥.
    pub fn graded(&mut self, scope: &Scope, make: impl FnOnce(&mut Self, String) -> Tasks) -> Tasks {
        let degree = scope.degree.clone().unwrap_or_else(|| self.fresh("D"));
        let check = (scope.degree.is_none() && scope.mode != Mode::Plain).then(|| above(&degree));
        Ok(make(self, degree)?.into_iter().chain(check).collect())
    }

    fn give(&mut self, scope: &Scope, degree: Degree) -> Tasks {
        let Some(variable) = &scope.degree else { return Ok(Vec::new()) };
        Ok(vec![line(format!("{variable} = {}", self.exporter.degree(degree)?))])
    }

    pub fn top(&mut self, scope: &Scope) -> Tasks {
        self.give(scope, self.exporter.world.degrees.signature.top)
    }

    pub fn bottom(&mut self, scope: &Scope) -> Tasks {
        self.give(scope, self.exporter.world.degrees.signature.bottom)
    }

    /// A failure step, or a dead end.
    pub fn failure(&mut self, scope: &Scope) -> Tasks {
        if self.exporter.takes_failure_steps(scope.mode) { self.bottom(scope) } else { Ok(vec![line("fail")]) }
    }

    /// Goes on with `then` if a test with at most one solution succeeds.
    pub fn decide(&mut self, mut test: Vec<Task>, then: Vec<Task>, scope: &Scope) -> Tasks {
        if self.exporter.takes_failure_steps(scope.mode) {
            return Ok(choice(test, "->", then, self.bottom(scope)?));
        }
        test.extend(then);
        Ok(test)
    }

    pub fn conclude(&mut self, test: Vec<Task>, scope: &Scope) -> Tasks {
        let then = self.top(scope)?;
        self.decide(test, then, scope)
    }

    fn goal(&mut self, goal: Cell, scope: &Scope) -> Tasks {
        if let Some(literal) = self.literal(goal, scope.mode)? {
            return Ok(vec![
                scope.degree.as_ref().map_or_else(|| above(&literal), |degree| line(format!("{degree} = {literal}"))),
            ]);
        }
        let (world, args) = (&*self.exporter.world, self.heap.args(goal).to_vec());
        let functor = self.heap.functor(goal);
        let name = String::from(functor.map_or("", |functor| world.pool.name(functor.name())));
        match (functor, Control::named(&name, args.len()), Builtin::named(&name, args.len())) {
            (Some(functor), ..) if world.is_connective(functor) => self.connective(functor.name(), &args, scope),
            (_, Some(Control::AsDegree), _) => self.control(Control::AsDegree, &args, scope),
            _ if scope.degree_only => {
                let term = self.write(goal, ARGUMENT)?;
                self.graded(scope, |_, degree| Ok(vec![line(format!("smalp_degree({term}, {degree})"))]))
            }
            (_, None | Some(Control::Call | Control::Fail), _) if self.is_optional(scope) => {
                let mut branches = vec![Task::Goal(goal, Scope { standing: Standing::Needed, ..scope.clone() })];
                branches.push(Task::Put(Token::Branch(";")));
                branches.extend(self.bottom(scope)?);
                Ok(bracketed("", branches, ""))
            }
            (None, ..) => self.call_term(&[goal], scope),
            (_, Some(control), _) => self.control(control, &args, scope),
            (_, _, Some(builtin)) => self.builtin(builtin, &name, &args, scope),
            (Some(predicate), ..) if self.is_floper_braces(predicate, scope) => self.braces(args[0], scope),
            (Some(predicate), ..) => self.call(predicate, &args, scope),
        }
    }

    fn is_floper_braces(&self, predicate: Functor, scope: &Scope) -> bool {
        predicate == Functor::new(atoms::BRACES, 1)
            && scope.mode != Mode::Plain
            && self.exporter.is_from_library(predicate)
    }

    fn is_optional(&self, scope: &Scope) -> bool {
        scope.standing == Standing::Optional && scope.mode == Mode::Fuzzy && self.cuts_ahead == 0
    }

    fn call(&mut self, predicate: Functor, args: &[Cell], scope: &Scope) -> Tasks {
        let mode = if self.exporter.is_plain(predicate) { Mode::Plain } else { scope.mode };
        let may_wait = scope.standing != Standing::Ordinary && self.cuts_ahead == 0;
        let name = if may_wait && self.exporter.is_tabled(predicate) {
            self.exporter.want_table(predicate, mode)
        } else {
            self.exporter.want(predicate, mode)
        };
        let mut args = self.write_all(args)?;
        match (mode, &scope.degree) {
            (Mode::Plain, None) => Ok(vec![line(compound(&name, &args))]),
            (Mode::Plain, _) => {
                Ok(choice(vec![line(compound(&name, &args))], "*->", self.top(scope)?, self.failure(scope)?))
            }
            _ => self.graded(scope, |_, degree| {
                args.push(degree);
                Ok(vec![line(compound(&name, &args))])
            }),
        }
    }

    /// Calls the first term, with the others as more arguments.
    pub fn call_term(&mut self, terms: &[Cell], scope: &Scope) -> Tasks {
        self.exporter.calls_terms.insert(scope.mode);
        let (mode, terms) = (scope.mode.name(), self.write_all(terms)?);
        self.graded(scope, |_, degree| {
            Ok(vec![line(match &terms[..] {
                [goal] if scope.has_barrier => format!("smalp_part({goal}, {mode}, Cut, {degree})"),
                [goal] => format!("smalp_call({goal}, {mode}, {degree})"),
                _ => format!("smalp_call_with({}, [{}], {mode}, {degree})", terms[0], terms[1..].join(", ")),
            })])
        })
    }

    fn builtin(&mut self, builtin: Builtin, name: &str, args: &[Cell], scope: &Scope) -> Tasks {
        let (written, last) = (self.write_all(args)?, args[args.len() - 1]);
        let (left, right) = (self.write(args[0], OPERAND)?, self.write(last, OPERAND)?);
        let exporter = &*self.exporter;
        let is_native = || exporter.arithmetic.is_native(&exporter.world.pool, &self.heap, args);
        let is_atomic = |term: &Cell| !term.is(Tag::Var) && !term.is(Tag::Compound);
        let unify = if args.iter().any(is_atomic) {
            format!("{left} = {right}")
        } else {
            compound("unify_with_occurs_check", &written)
        };
        let test = match builtin {
            Builtin::WeakUnify => return self.unify_weakly(&written[0], &written[1], scope),
            Builtin::Shape => {
                let degree = scope.degree.clone().unwrap_or_else(|| self.fresh("D"));
                return self.decide(vec![line(format!("smalp_shape({}, {degree})", written[0]))], Vec::new(), scope);
            }
            Builtin::NotSimilar if exporter.is_weak(scope.mode) => {
                format!("\\+ smalp_match([{}], [{}], exact, _)", written[0], written[1])
            }
            Builtin::Unify => unify,
            Builtin::NotUnifiable | Builtin::NotSimilar => format!("\\+ {unify}"),
            Builtin::Is if !is_native() => format!("smalp_is({})", written.join(", ")),
            Builtin::Is if exporter.arithmetic.may_give_negative_zero(&exporter.world.pool, &self.heap, last) => {
                let value = self.fresh("V");
                let goals = [format!("{value} is {right}"), format!("smalp_number({value}, {})", written[0])];
                return self.conclude(goals.map(line).into(), scope);
            }
            Builtin::Compare(_) if !is_native() => {
                format!("smalp_compare({}, {})", term::atom(name), written.join(", "))
            }
            Builtin::Is | Builtin::Compare(_) | Builtin::Order(_) => format!("{left} {name} {right}"),
            Builtin::Type(TypeTest::Atom | TypeTest::Callable) => compound(&format!("smalp_{name}"), &written),
            Builtin::Type(_) | Builtin::Functor | Builtin::Throw => compound(name, &written),
            Builtin::Univ => compound("smalp_univ", &written),
            _ => compound(&format!("smalp_{}", name.trim_start_matches('$')), &written),
        };
        self.conclude(vec![line(test)], scope)
    }

    pub fn unify_weakly(&mut self, left: &str, right: &str, scope: &Scope) -> Tasks {
        let Some(degree) = scope.degree.as_ref().filter(|_| self.exporter.is_weak(scope.mode)) else {
            return self.conclude(vec![line(format!("unify_with_occurs_check({left}, {right})"))], scope);
        };
        self.decide(vec![line(format!("smalp_similar_terms({left}, {right}, {degree})"))], Vec::new(), scope)
    }

    fn connective(&mut self, name: Atom, args: &[Cell], scope: &Scope) -> Tasks {
        match (name, scope.mode) {
            (atoms::OR, Mode::Plain) if args.len() == 2 => return self.control(Control::Or, args, scope),
            (atoms::COMMA, _) | (atoms::AND, Mode::Plain) if scope.degree.is_none() => {
                return Ok(args.iter().map(|&arg| Task::Goal(arg, scope.clone())).collect());
            }
            (_, Mode::Plain) => return Err(not_plain(self.exporter.world.pool.name(name))),
            _ => {}
        }
        let connective = self.exporter.connective(name, args.len())?;
        let world = &mut *self.exporter.world;
        let is_conjunction = world.degrees.signature.connectives[connective].kind == SymbolKind::Conjunction;
        let simplifies =
            is_conjunction && (self.is_tabled || world.program.flags.simplification_steps) && !scope.degree_only;
        let standing = match scope.standing {
            Standing::Ordinary => Standing::Ordinary,
            _ if world.degrees.is_refuted(&mut world.pool, connective) => Standing::Ordinary,
            standing if is_conjunction => standing,
            _ => Standing::Optional,
        };
        let inner = Scope { standing, ..scope.clone() };
        let marks_guards = is_conjunction && self.exporter.computes_degrees && !self.is_tabled && !scope.degree_only;
        // A weight with a variable in it is read after the body.
        let weight = self.heap.matching(args[0], atoms::TD).map(|[weight]| weight);
        let late_weight = weight.filter(|&weight| is_conjunction && args.len() == 2 && !self.heap.is_ground(weight));
        let mut order = args.to_vec();
        if late_weight.is_some() {
            order.reverse();
        }
        self.graded(scope, |writer, degree| {
            let mut tasks = Vec::new();
            let mut operands = Vec::new();
            // What closes the tests and the marks, in the order in which they were opened.
            let mut ends: Vec<Vec<Task>> = Vec::new();
            let skipped = scope.giving(Some(&degree));
            if let Some(weight) = late_weight.filter(|_| simplifies) {
                let test = line(format!("\\+ smalp_known_bottom({})", writer.write(weight, ARGUMENT)?));
                ends.push(writer.skip_unless(test, &skipped, &mut tasks)?);
            }
            for (position, &arg) in order.iter().enumerate() {
                let (goal, operand) = writer.operand(arg, &inner)?;
                let is_guard = position + 1 < args.len();
                let is_goal = goal.is_some();
                tasks.extend(goal);
                if is_guard && simplifies {
                    ends.push(writer.skip_unless(above(&operand), &skipped, &mut tasks)?);
                } else if is_guard && is_goal && marks_guards {
                    let outer = writer.fresh("Failed");
                    tasks.push(line(format!("smalp_enter_guard({operand}, {outer})")));
                    ends.push(vec![line(format!("smalp_leave_guard({outer})"))]);
                }
                operands.push(operand);
            }
            if late_weight.is_some() {
                operands.reverse();
            }
            tasks.extend(writer.apply(connective, operands, degree));
            Ok(tasks.into_iter().chain(ends.into_iter().rev().flatten()).collect())
        })
    }

    /// Opens a branch that is taken if a test succeeds. Gives the tasks that close it, with ⊥ for the other case.
    fn skip_unless(&mut self, test: Task, scope: &Scope, tasks: &mut Vec<Task>) -> Tasks {
        tasks.extend([Task::Put(Token::Open("".into())), test, Task::Put(Token::Branch("->"))]);
        let mut end = vec![Task::Put(Token::Branch(";"))];
        end.extend(self.bottom(scope)?);
        end.push(Task::Put(Token::Close("".into())));
        Ok(end)
    }

    /// Applies a connective, nested to the right if it has more operands than arguments.
    pub fn apply(&mut self, connective: usize, mut operands: Vec<String>, result: String) -> Vec<Task> {
        let (arity, mut tasks) = (self.exporter.world.degrees.signature.connectives[connective].arity, Vec::new());
        while operands.len() > arity {
            let (mut last, inner) = (operands.split_off(operands.len() - arity), self.fresh("D"));
            operands.push(inner.clone());
            last.push(inner);
            tasks.push(line(self.exporter.application(connective, &last)));
        }
        operands.push(result);
        tasks.push(line(self.exporter.application(connective, &operands)));
        tasks
    }
}

pub fn not_plain(name: &str) -> Problem {
    Problem::error(format!("`{name}` cannot be exported in a lattice, which has to be plain Prolog"))
}
