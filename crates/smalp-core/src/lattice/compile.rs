//! Turns a numeric predicate into a formula, by running it on numbers that are not known yet.
//!
//! An unknown number is a symbol cell that holds the position of its step. A comparison of unknowns runs both ways and
//! becomes an `If`. Whatever could tell an integer from an equal float ends the attempt, since a formula cannot.

use alloc::vec;
use alloc::vec::Vec;

use crate::degree::{Degree, Formula, Step};
use crate::hash::Map;
use crate::program::Rule;
use crate::syntax::Tree;
use crate::term::arithmetic::{Binary, Comparison, Unary};
use crate::term::{Cell, Functor, Heap, Number, Pool, Tag, atoms};

const MAX_EFFORT: usize = 4000;
const MAX_STEPS: usize = 256;
const MAX_DEPTH: usize = 48;
const MAX_CELLS: usize = 4096;

/// A way to go on: bindings, and the goals that are left, the next last, each with the barrier for its cuts.
#[derive(Clone)]
struct Branch {
    heap: Heap,
    goals: Vec<(Cell, usize)>,
}

#[derive(Clone)]
struct Path {
    /// The newest is the one that is running.
    branches: Vec<Branch>,
    /// The steps on the way here that raise an error unless they are finite.
    checks: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Value {
    Known(Number),
    Unknown(usize),
}

struct Compilation<'a> {
    clauses: &'a Map<Functor, Vec<Tree>>,
    pool: &'a mut Pool,
    steps: Vec<Step>,
    /// The variable for the result. A predicate without one is a test.
    result: Option<Cell>,
    effort: usize,
}

/// `fixed` has an entry for each input.
pub fn compile(
    clauses: &Map<Functor, Vec<Tree>>,
    pool: &mut Pool,
    predicate: Functor,
    fixed: &[Option<Degree>],
) -> Option<Formula> {
    let mut heap = Heap::default();
    let input = |(at, fixed): (usize, &Option<Degree>)| {
        fixed.map_or(Cell::new(Tag::Symbol, at), |d| d.to_term(pool, &mut heap))
    };
    let mut args: Vec<_> = fixed.iter().enumerate().map(input).collect();
    let result = (predicate.arity() > args.len()).then(|| heap.new_var());
    args.extend(result);
    let goals = vec![(heap.build(predicate.name(), &args), 0)];
    let steps = (0..fixed.len()).map(Step::Arg).collect();
    let mut compilation = Compilation { clauses, pool, steps, result, effort: 0 };
    let root = compilation.run(Path { branches: vec![Branch { heap, goals }], checks: Vec::new() }, 0)?;
    let mut steps = compilation.steps;
    if root + 1 < steps.len() {
        steps.push(Step::Unary(Unary::Same, root));
    }
    Some(Formula { steps })
}

impl Compilation<'_> {
    fn step(&mut self, step: Step) -> Option<usize> {
        self.steps.iter().position(|&known| known == step).or_else(|| {
            self.steps.push(step);
            (self.steps.len() <= MAX_STEPS).then(|| self.steps.len() - 1)
        })
    }

    fn operand(&mut self, value: Value) -> Option<usize> {
        match value {
            Value::Unknown(step) => Some(step),
            Value::Known(number) if number.to_float().is_finite() => self.step(Step::Number(number.to_float())),
            Value::Known(_) => None,
        }
    }

    fn value(&self, term: Cell) -> Option<Value> {
        if term.is(Tag::Symbol) { Some(Value::Unknown(term.index())) } else { self.pool.number(term).map(Value::Known) }
    }

    /// The step that gives the result from here on.
    fn run(&mut self, mut path: Path, depth: usize) -> Option<usize> {
        let result = loop {
            self.effort += 1;
            let Some(mut branch) = path.branches.pop() else {
                break self.step(if self.result.is_some() { Step::Undefined } else { Step::Number(0.0) })?;
            };
            if self.effort > MAX_EFFORT || depth > MAX_DEPTH || branch.heap.cells.len() > MAX_CELLS {
                return None;
            }
            let Some((goal, barrier)) = branch.goals.pop() else {
                let value =
                    self.result.map_or(Some(Value::Known(Number::Int(1))), |var| self.value(branch.heap.resolve(var)));
                break self.operand(value?)?;
            };
            let goal = branch.heap.resolve(goal);
            let (name, args) = (branch.heap.functor(goal)?.name(), branch.heap.args(goal).to_vec());
            let Some((comparison, &[left, right])) = Comparison::named(self.pool.name(name)).zip(Some(&args[..]))
            else {
                self.call(&mut path, branch, goal, barrier)?;
                continue;
            };
            let sides = [left, right].map(|side| self.evaluate(&branch.heap, side, &mut path.checks, 0));
            if let [Some(Value::Known(left)), Some(Value::Known(right))] = sides {
                path.branches.extend(comparison.holds(left.compare(right)).then_some(branch));
                continue;
            }
            let (left, right) = (self.operand(sides[0]?)?, self.operand(sides[1]?)?);
            let otherwise = Path { branches: path.branches.clone(), checks: Vec::new() };
            let mut holding = otherwise.clone();
            holding.branches.push(branch);
            let (yes, no) = (self.run(holding, depth + 1)?, self.run(otherwise, depth + 1)?);
            break self.step(Step::If(comparison, [left, right, yes, no]))?;
        };
        path.checks.into_iter().try_fold(result, |result, checked| self.step(Step::Checked(checked, result)))
    }

    /// Adds the branches in which a goal has succeeded or has been replaced.
    fn call(&mut self, path: &mut Path, mut branch: Branch, goal: Cell, barrier: usize) -> Option<()> {
        let (functor, here) = (branch.heap.functor(goal)?, path.branches.len());
        let args: Vec<_> = branch.heap.args(goal).iter().map(|&arg| branch.heap.resolve(arg)).collect();
        let (cut, fail) = (Cell::atom(atoms::CUT), Cell::atom(atoms::FALSE));
        let mut fork = |goals: &[(Cell, usize)]| {
            let mut fork = branch.clone();
            fork.goals.extend(goals.iter().rev());
            path.branches.push(fork);
            Some(())
        };
        let succeeded = match (self.pool.name(functor.name()), &args[..]) {
            (",", &[first, second]) => return fork(&[(first, barrier), (second, barrier)]),
            (";" | "|", &[first, second]) => {
                fork(&[(second, barrier)]);
                return match branch.heap.matching(first, atoms::THEN) {
                    Some([test, then]) => fork(&[(test, here + 1), (cut, here), (then, barrier)]),
                    None => fork(&[(first, barrier)]),
                };
            }
            ("->", &[test, then]) => return fork(&[(test, here), (cut, here), (then, barrier)]),
            ("once", &[test]) => return fork(&[(test, here), (cut, here)]),
            ("\\+", &[test]) => {
                fork(&[]);
                return fork(&[(test, here + 1), (cut, here), (fail, here)]);
            }
            ("!", []) => {
                path.branches.truncate(barrier);
                true
            }
            ("true", []) => true,
            ("fail" | "false", []) => false,
            ("number", &[term]) => self.value(term).is_some(),
            ("var", &[term]) => term.is(Tag::Var),
            ("nonvar", &[term]) => !term.is(Tag::Var),
            ("atom", &[term]) => term.is(Tag::Atom),
            (name @ ("=" | "==" | "\\=" | "\\=="), &[left, right]) => {
                let (before, negated, is_test) =
                    (branch.heap.trail.len(), name.starts_with('\\'), name.ends_with("=="));
                let holds =
                    self.unify(&mut branch.heap, left, right, 0)? && !(is_test && branch.heap.trail.len() > before);
                branch.heap.undo(if negated { before } else { branch.heap.trail.len() });
                holds != negated
            }
            ("is", &[result, expression]) => {
                let value = match self.evaluate(&branch.heap, expression, &mut path.checks, 0)? {
                    Value::Known(number) => self.pool.number_cell(number),
                    Value::Unknown(step) => Cell::new(Tag::Symbol, step),
                };
                self.unify(&mut branch.heap, result, value, 0)?
            }
            _ => return self.resolve(path, &branch, goal, functor),
        };
        path.branches.extend(succeeded.then_some(branch));
        Some(())
    }

    /// Adds a branch for each clause, in which its head is unified with the goal and its body is run.
    fn resolve(&mut self, path: &mut Path, branch: &Branch, goal: Cell, functor: Functor) -> Option<()> {
        let barrier = path.branches.len();
        for clause in self.clauses.get(&functor)?.iter().rev() {
            self.effort += 1 + clause.nodes.len() / 16;
            let (rule, mut fork) = (Some(Rule::of(clause)).filter(|_| self.effort < MAX_EFFORT)?, branch.clone());
            let vars: Vec<_> = clause.vars.iter().map(|_| fork.heap.new_var()).collect();
            let head = clause.build_with(rule.head, &mut fork.heap, &vars);
            fork.goals.extend(rule.body.map(|body| (clause.build_with(body, &mut fork.heap, &vars), barrier)));
            fork.goals.push((fork.heap.build(atoms::EQUALS, &[goal, head]), barrier));
            path.branches.push(fork);
        }
        Some(())
    }

    /// Whether two terms unify. Nothing if that depends on an unknown, and no other part rules it out.
    fn unify(&mut self, heap: &mut Heap, left: Cell, right: Cell, depth: usize) -> Option<bool> {
        self.effort += usize::from(depth > 2);
        let (left, right) = (heap.resolve(left), heap.resolve(right));
        if left.is(Tag::Var) || right.is(Tag::Var) || left == right {
            return Some(heap.unify(left, right));
        }
        if let (Some(x), Some(y)) = (self.value(left), self.value(right)) {
            return matches!((x, y), (Value::Known(_), Value::Known(_))).then_some(false);
        }
        if heap.functor(left) != heap.functor(right) {
            return Some(false);
        }
        let mut outcome = Some(true).filter(|_| depth < MAX_DEPTH && self.effort < MAX_EFFORT)?.into();
        for at in 0..heap.args(left).len() {
            match self.unify(heap, heap.arg(left, at), heap.arg(right, at), depth + 1) {
                Some(false) => return Some(false),
                Some(true) => {}
                None => outcome = None,
            }
        }
        outcome
    }

    fn evaluate(&mut self, heap: &Heap, term: Cell, checks: &mut Vec<usize>, depth: usize) -> Option<Value> {
        self.effort += 1;
        let term = Some(heap.resolve(term)).filter(|_| depth < MAX_DEPTH && self.effort < MAX_EFFORT)?;
        let Some(functor) = heap.functor(term) else { return self.value(term) };
        let values: Option<Vec<_>> =
            heap.args(term).iter().map(|&arg| self.evaluate(heap, arg, checks, depth + 1)).collect();
        let name = self.pool.name(functor.name());
        let (step, is_total) = match values?[..] {
            [] => return Number::named(name).map(Value::Known),
            [Value::Known(x)] => return Unary::named(name)?.apply(x).ok().map(Value::Known),
            [Value::Known(x), Value::Known(y)] => return Binary::named(name)?.apply(x, y).ok().map(Value::Known),
            [x] => {
                let function = Unary::named(name).filter(|&function| function != Unary::Complement)?;
                let is_total =
                    matches!(function, Unary::Negate | Unary::Same | Unary::Abs | Unary::Float | Unary::Tanh);
                (Step::Unary(function, self.operand(x)?), is_total)
            }
            [x, y] => {
                let function = Binary::named(name).filter(|function| !function.needs_integers())?;
                let constant = if let Value::Known(y) = y { y.to_float() } else { f64::NAN };
                let is_total = match function {
                    Binary::Divide => constant.abs() >= 1.0,
                    Binary::FloatPower | Binary::Power => constant == 2.0,
                    _ => function != Binary::LogBase,
                };
                (Step::Binary(function, self.operand(x)?, self.operand(y)?), is_total)
            }
            _ => return None,
        };
        let step = self.step(step)?;
        checks.extend((!is_total && !checks.contains(&step)).then_some(step));
        Some(Value::Unknown(step))
    }
}
