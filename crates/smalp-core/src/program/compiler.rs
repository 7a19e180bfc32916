//! Turns a clause into code.

use alloc::format;
use alloc::vec::Vec;

use super::{Clause, Control, Op, Site, World, is_builtin};
use crate::data::{Source, SymbolKind};
use crate::degree::{Degree, Operator};
use crate::problem::{Log, Place, Problem, Span};
use crate::syntax::{Form, Id, Kind, Tree, show_functor};
use crate::term::{Atom, Cell, Functor, Tag, atoms};

/// A frame starts with where to return to, and with its barrier for cuts and its size.
pub const FRAME_HEADER: u32 = 2;

/// How to compile.
#[derive(Clone, Copy, Default)]
pub struct Style {
    /// Plain Prolog: a comma is a sequence, and no term is a degree.
    pub crisp: bool,
    /// Whether errors should point into this text.
    pub own: bool,
    /// Whether the project has no symbols, so that no expression is ever printed.
    pub concrete: bool,
    /// Whether rules can also be applied one step at a time.
    pub traced: bool,
    /// Whether the clause gives its degrees to a table.
    pub tabled: bool,
}

/// The parts of a rule or a fact.
#[derive(Clone, Copy)]
pub struct Rule {
    pub head: Id,
    /// The atom that names the conjunction of its implication.
    pub label: Option<Id>,
    pub body: Option<Id>,
    pub weight: Option<Id>,
}

impl Rule {
    pub fn of(tree: &Tree) -> Self {
        let root = tree.root();
        let weighted = |id| tree.matching(id, atoms::WITH).map_or((id, None), |[rest, weight]| (rest, Some(weight)));
        let (head, label, body) = match *tree.args(root) {
            [head, body] if tree.functor(root) == Some(Functor::new(atoms::RULE, 2)) => (head, None, body),
            [head, label, body] if tree.functor(root) == Some(Functor::new(atoms::RULE, 3)) => {
                (head, Some(label), body)
            }
            _ => return Self { head: weighted(root).0, label: None, body: None, weight: weighted(root).1 },
        };
        let (body, weight) = weighted(body);
        Self { head, label, body: Some(body), weight }
    }

    /// Adds to the tree what a step with this rule replaces an atom by. Nothing stands for ⊤.
    pub fn replacement(self, tree: &mut Tree) -> Option<Id> {
        let weight =
            self.weight.map(|weight| tree.compound(atoms::TD, &[weight], tree.span(weight), tree.span(weight)));
        let Some(body) = self.body else { return weight };
        if weight.is_none() && self.label.is_none() {
            return Some(body);
        }
        let token = tree.span(self.label.or(weight).unwrap_or(body));
        let weight = weight.unwrap_or_else(|| tree.atom(atoms::TOP, token));
        let name = self.label.and_then(|label| tree.name(label)).unwrap_or(atoms::AND);
        Some(tree.compound(name, &[weight, body], tree.span, token))
    }
}

pub struct Compiler<'a> {
    pub world: &'a mut World,
    pub log: &'a mut Log,
    pub source: Source,
    pub style: Style,
}

/// The state of compiling one clause.
pub(super) struct Emitter<'a> {
    pub world: &'a mut World,
    pub log: &'a mut Log,
    pub tree: &'a Tree,
    pub source: Source,
    pub style: Style,
    pub owner: Option<Functor>,
    /// The slot of each variable that has a value by now.
    pub var_slots: Vec<Option<u32>>,
    pub slots: u32,
    pub has_branched: bool,
    /// Whether the clause may cut.
    pub has_cut: bool,
    /// The number of a rule that says so when it returns.
    pub credit: Option<u32>,
}

impl Compiler<'_> {
    /// Compiles a rule or a fact and adds it to its predicate. `number` is its position in the program, from 1.
    pub fn add_rule(&mut self, tree: &mut Tree, number: u32) -> Option<Functor> {
        let rule = Rule::of(tree);
        let place = Place { source: self.source, span: tree.span(rule.head) };
        let functor = self.log.accept(check_head(self.world, tree, rule.head).map_err(|problem| problem.at(place)))?;
        let replacement = rule.replacement(tree);
        let predicate = self.world.program.predicate(functor);
        self.style.tabled = self.world.program.is_tabled(predicate);
        let clause = self.compile(tree, tree.args(rule.head), replacement, Some((functor, number)));
        let predicate = &mut self.world.program.predicates[predicate];
        predicate.clauses.push(clause);
        predicate.is_grammar |= tree.form == Form::Grammar;
        Some(functor)
    }

    /// Compiles a goal as a clause whose head has these arguments.
    pub fn goal(&mut self, tree: &Tree, args: &[Id], goal: Id) -> Clause {
        self.compile(tree, args, Some(goal), None)
    }

    fn compile(&mut self, tree: &Tree, args: &[Id], body: Option<Id>, rule: Option<(Functor, u32)>) -> Clause {
        let mut emitter = Emitter {
            world: self.world,
            log: self.log,
            tree,
            source: self.source,
            style: self.style,
            owner: rule.map(|(functor, _)| functor),
            var_slots: alloc::vec![None; tree.vars.len()],
            slots: FRAME_HEADER,
            has_branched: false,
            has_cut: body.is_some() && (0..tree.nodes.len()).any(|id| tree.name(id) == Some(atoms::CUT)),
            credit: rule.map(|(_, number)| number).filter(|_| self.style.tabled && self.style.traced),
        };
        let (head, nested) = emitter.head(args);
        let code = emitter.here();
        if self.style.traced {
            emitter.reveal(body, rule.map_or(0, |(_, number)| number));
        }
        emitter.body(body);
        Clause { head, nested, code, slots: emitter.slots }
    }
}

fn check_head(world: &World, tree: &Tree, head: Id) -> Result<Functor, Problem> {
    let Some(functor) = tree.functor(head).filter(|functor| world.pool.sign(functor.name()).is_none()) else {
        let problem = Problem::error("a rule starts with a predicate, such as `p` or `p(X)`");
        return Err(match tree.kind(head) {
            Kind::Var(_) => problem.help("the name of a predicate starts with a lower-case letter"),
            _ => problem,
        });
    };
    let help = match (functor.name(), functor.arity()) {
        (atoms::COMMA, 2) => "a rule has one head; end each fact with a full stop",
        (atoms::LESS, 2) => "an implication is `<-`, or `<` with the label of a conjunction glued to it: `<prod`",
        (atoms::THEN, 2) => "a test case belongs with the tests, and a rule is written `head <- body`",
        (atoms::WITH, 2) => "the weight comes last: `head <- body with 0.9`",
        (atoms::TOP | atoms::BOT, 0) => "choose another name",
        (atoms::ON, 2) => "choose another name; `fuzzify` does so for a whole Prolog program",
        (name, arity) if is_builtin(world.pool.name(name), arity) => "choose another name",
        _ => return Ok(functor),
    };
    Err(Problem::error(format!("{} is built in, and cannot be given rules", show_functor(&world.pool, functor)))
        .help(help))
}

impl World {
    /// The clause that runs a connective or a control construct that is called as a term. Its arguments are those of
    /// the term, and then the barrier for cuts. `chooses` marks `(If -> Then ; Else)`, which has three.
    pub fn stub(&mut self, functor: Functor, chooses: bool, degree_only: bool) -> Result<Clause, Problem> {
        if let Some(&clause) = self.program.stubs.get(&(functor, chooses, degree_only)) {
            return Ok(clause);
        }
        let mut tree = Tree::default();
        let nowhere = Span::default();
        let arity = functor.arity() + usize::from(chooses);
        let vars: Vec<Id> = (0..=arity).map(|_| tree.variable(atoms::PART, nowhere)).collect();
        // The compiler gives no slot to a variable that it takes for a singleton.
        for var in &mut tree.vars {
            var.uses = 2;
        }
        let barrier = vars[arity];
        let control = Control::named(self.pool.name(functor.name()), functor.arity());
        let is_connective = self.is_connective(functor);
        let mut parts = Vec::new();
        for (position, &var) in vars[..arity].iter().enumerate() {
            // A cut in such a part cuts the whole term that was called.
            let is_transparent = match control {
                None => is_connective,
                Some(Control::Or) => !(chooses && position == 0),
                Some(Control::IfThen) => position == 1,
                Some(_) => false,
            };
            parts.push(if control.is_none() && is_connective && degree_only {
                tree.compound(atoms::TD, &[var], nowhere, nowhere)
            } else if is_transparent {
                tree.compound(atoms::PART, &[var, barrier], nowhere, nowhere)
            } else {
                var
            });
        }
        if chooses {
            parts = alloc::vec![tree.compound(atoms::THEN, &parts[..2], nowhere, nowhere), parts[2]];
        }
        let body = tree.compound(functor.name(), &parts, nowhere, nowhere);
        let mut log = Log::default();
        let clause = Compiler { world: self, log: &mut log, source: Source::Goal, style: Style::default() }
            .goal(&tree, &vars, body);
        if let Some(error) = log.diagnostics().into_iter().next().filter(|_| log.has_errors()) {
            return Err(Problem { help: error.help, ..Problem::error(error.message) });
        }
        self.program.stubs.insert((functor, chooses, degree_only), clause);
        Ok(clause)
    }

    /// Whether a functor is that of a connective, a comma included.
    pub fn is_connective(&self, functor: Functor) -> bool {
        functor == Functor::new(atoms::COMMA, 2)
            || self.pool.sign(functor.name()).is_some_and(|sign| sign.kind != SymbolKind::Value)
    }

    /// Whether an operator is a conjunction, whatever a symbol stands for.
    pub fn is_conjunction(&self, operator: Operator) -> bool {
        self.pool.sign(self.degrees.name(operator)).is_some_and(|sign| sign.kind == SymbolKind::Conjunction)
    }

    /// Whether a connective is a conjunction, or a symbol that may be one.
    pub fn may_be_conjunction(&self, name: Atom) -> bool {
        let kind = self.pool.sign(name).map_or(SymbolKind::Conjunction, |sign| sign.kind);
        matches!(kind, SymbolKind::Conjunction | SymbolKind::Connective)
    }
}

impl Emitter<'_> {
    pub fn here(&self) -> u32 {
        self.world.program.code.len() as u32
    }

    pub fn emit(&mut self, op: Op) -> u32 {
        self.world.program.code.push(op);
        self.here() - 1
    }

    /// Emits an operation that can raise an error or a warning.
    pub fn emit_at(&mut self, op: Op, span: Span) -> u32 {
        if self.style.own {
            let site = Site { pc: self.here(), place: Place { source: self.source, span }, owner: self.owner };
            self.world.program.sites.push(site);
        }
        self.emit(op)
    }

    /// Points an earlier jump at the next operation.
    pub fn land(&mut self, jump: u32) {
        let here = self.here();
        if let Op::Jump { to }
        | Op::Try { otherwise: to }
        | Op::Catch { handler: to, .. }
        | Op::SkipIfBottom { to, .. }
        | Op::Optional { otherwise: to, .. }
        | Op::SkipUnlessStepping { to } = &mut self.world.program.code[jump as usize]
        {
            *to = here;
        }
    }

    pub fn new_slot(&mut self) -> u32 {
        self.slots += 1;
        self.slots - 1
    }

    pub fn report(&mut self, problem: Problem, span: Span) {
        self.log.add(problem.or_at(Place { source: self.source, span }));
    }

    pub fn top(&self) -> Degree {
        self.world.degrees.signature.top
    }

    /// Stores operands side by side, and gives the position of the first.
    pub fn store(&mut self, operands: &[Cell]) -> u32 {
        self.world.program.operands.extend_from_slice(operands);
        (self.world.program.operands.len() - operands.len()) as u32
    }

    fn reveal(&mut self, body: Option<Id>, rule: u32) {
        let (skip, var_slots) = (self.emit(Op::SkipUnlessStepping { to: 0 }), self.var_slots.clone());
        let args = match body {
            Some(body) => self.arguments(&[body]),
            None => self.store(&[Cell::new(Tag::Atom, atoms::TOP.0 as usize)]),
        };
        self.emit(Op::Reveal { rule, args });
        self.land(skip);
        self.var_slots = var_slots;
    }
}
