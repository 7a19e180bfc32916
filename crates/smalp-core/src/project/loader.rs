//! One pass over the texts of a project.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::occurrence::{Occurrence, Written, corner_symbols, written_symbols};
use super::similarity::Equations;
use super::{Contents, Request, RulePlace, read_substitution};
use crate::data::{Source, Stop, SymbolKind};
use crate::degree::{Degree, Operator};
use crate::hash::Numbering;
use crate::job::Fuel;
use crate::problem::{Log, Place, Problem, Span};
use crate::program::{Compiler, Rule, Style, World, add_library};
use crate::syntax::{Id, Reader, Tree, decimal_comma, singleton_help};
use crate::term::{Functor, Heap, Tag, atoms};

/// The predicates of the library that are compiled in place, unless the program has its own.
const INLINED: [Functor; 2] = [Functor::new(atoms::BRACES, 1), Functor::new(atoms::GUARDS, 1)];
/// What a clause takes besides its code: its entry, its place in the text, and its place in one index.
const CLAUSE_BYTES: usize = 80;

/// What decides how rules are compiled. If a directive changes it too late, the project is read again.
pub(super) struct Settings {
    pub has_lattice: bool,
    pub failure_steps: bool,
    pub simplification_steps: bool,
    pub best: bool,
    /// By name and arity, since each pass has a pool of its own.
    pub tabled: Numbering<(String, usize)>,
    /// Which of [`INLINED`] the program has rules for.
    redefined: [bool; 2],
    /// Whether an earlier pass has seen every flag.
    pub flags_are_final: bool,
    pub changed: bool,
}

impl Settings {
    pub fn new(has_lattice: bool) -> Self {
        Self {
            has_lattice,
            failure_steps: true,
            simplification_steps: false,
            best: false,
            tabled: Numbering::default(),
            redefined: [false; 2],
            flags_are_final: false,
            changed: false,
        }
    }
}

pub(super) struct Loader<'a> {
    pub world: World,
    pub log: &'a mut Log,
    pub settings: &'a mut Settings,
    pub contents: Contents,
    pub request: &'a Request,
    pub source: Source,
    pub style: Style,
    pub equations: Equations,
    /// They are read last, once the symbols are known.
    pub domain_directives: Vec<(Tree, Id, Source)>,
    pub named_lattice: Option<String>,
    pub flags_changed_late: bool,
    pub table_directives: Vec<(Functor, Place)>,
    /// Whether a predicate was tabled after one of its rules had been compiled.
    pub tabled_late: bool,
}

impl<'a> Loader<'a> {
    pub fn new(mut world: World, log: &'a mut Log, settings: &'a mut Settings, request: &'a Request) -> Self {
        let sources = [Source::Program, Source::Similarity, Source::Tests, Source::Validation, Source::Goal];
        let concrete =
            !sources.into_iter().any(|source| log.text(source).contains('#') || log.text(source).contains('＃'));
        world.program.flags.failure_steps = settings.failure_steps;
        world.program.flags.simplification_steps = settings.simplification_steps;
        world.program.flags.best = settings.best || request.best;
        for (functor, _) in INLINED.into_iter().zip(settings.redefined).filter(|&(_, is_redefined)| is_redefined) {
            let predicate = world.program.predicate(functor);
            world.program.predicates[predicate].declared = true;
        }
        world.dialect.has_own_braces = !world.comes_with_language(INLINED[0]);
        Self {
            world,
            log,
            settings,
            contents: Contents::default(),
            request,
            source: Source::Program,
            style: Style { crisp: false, own: true, concrete, traced: request.traced, tabled: false },
            equations: Equations::default(),
            domain_directives: Vec::new(),
            named_lattice: None,
            flags_changed_late: false,
            table_directives: Vec::new(),
            tabled_late: false,
        }
    }

    /// Gives the limit that ended it, if one did.
    pub async fn read_all(&mut self, has_goal: bool, fuel: &Fuel) -> Option<Stop> {
        let mut sources = alloc::vec![Source::Program, Source::Similarity];
        sources.extend(self.request.tests.then_some([Source::Tests, Source::Validation]).into_iter().flatten());
        self.restore_tables();
        for source in sources {
            self.source = source;
            if !self.read_text(fuel).await {
                self.log.add(self.request.limits.out_of_memory().about(source));
                return Some(Stop::MemoryLimit);
            }
            if self.flags_changed_late {
                (self.settings.flags_are_final, self.settings.changed) = (true, true);
            }
            if self.settings.changed {
                return None;
            }
        }
        if has_goal {
            self.source = Source::Goal;
            self.read_goal();
        }
        self.close_similarity();
        self.table_similar_predicates();
        if self.tabled_late {
            self.settings.changed = true;
            return None;
        }
        add_library(&mut self.world, false, self.request.whole_library);
        self.read_domains(fuel).await;
        // After an error, a rule or a symbol may only seem to be missing.
        if !self.log.has_errors() {
            self.world.report_undefined(self.log);
            self.report_empty_tables();
            self.report_missing_arities();
            let elsewhere = self.log.text(Source::Tests);
            let (pinned, problems) = read_substitution(&mut self.world, &self.request.set, &elsewhere);
            self.contents.pinned = pinned;
            problems.into_iter().for_each(|problem| self.log.add(problem));
        }
        None
    }

    /// False if it ran out of memory.
    async fn read_text(&mut self, fuel: &Fuel) -> bool {
        let (text, mut tree) = (self.log.text(self.source), Tree::default());
        // A caller keeps the text too, to show where a problem is.
        self.world.kept += 2 * text.len();
        let mut reader = Reader::new(&text, self.source, &mut self.world.pool);
        while !self.log.is_full() && !self.settings.changed {
            let Some(read) = reader.clause(&mut tree, &mut self.world.pool, &self.world.dialect) else { break };
            let place = self.place(tree.span);
            let outcome = read.and_then(|()| self.clause(&mut tree));
            self.log.accept(outcome.map_err(|problem| problem.or_at(place)));
            fuel.spend(4 + 4 * tree.nodes.len() + self.world.degrees.lattice.take_work()).await;
            self.world.kept += CLAUSE_BYTES;
            if self.world.bytes() > self.request.limits.bytes {
                return false;
            }
        }
        true
    }

    fn clause(&mut self, tree: &mut Tree) -> Result<(), Problem> {
        let root = tree.root();
        if let Some([directive]) = tree.matching(root, atoms::CLAUSE) {
            return self.directive(tree, directive);
        }
        match self.source {
            Source::Tests | Source::Validation => self.case(tree),
            _ if self.is_equation(tree) => self.equation(tree),
            Source::Similarity => Err(Problem::error("this is not a similarity equation")
                .help("write `a ~ b = 0.5.`, `p/1 ~ q/1 = 0.5.` or `~tnorm = prod.`")),
            _ if tree.matching::<1>(root, atoms::PROMPT).is_some() => {
                Err(Problem::warning("a goal in a program is not run").help("give it as the goal instead"))
            }
            _ => {
                self.rule(tree);
                Ok(())
            }
        }
    }

    fn rule(&mut self, tree: &mut Tree) {
        self.enter_symbols(tree);
        let (number, fact) = (self.contents.rules.len() as u32 + 1, Rule::of(tree).body.is_none());
        let written = self.request.trees.then(|| tree.clone());
        let Some(predicate) = self.compiler().add_rule(tree, number) else { return };
        if let Some(position) = INLINED.iter().position(|&inlined| inlined == predicate) {
            self.settings.changed |= !core::mem::replace(&mut self.settings.redefined[position], true);
        }
        self.contents.trees.extend(written);
        self.contents.rules.push(RulePlace { predicate, span: tree.span, fact });
        for var in tree.vars.iter().filter(|var| var.uses == 1) {
            let name = self.world.pool.name(var.name);
            if !name.starts_with('_') && self.log.takes_warnings() {
                let others = tree.vars.iter().take(100).filter(|other| other.name != var.name);
                let problem =
                    Problem::warning(format!("the variable `{name}` is a singleton: it appears only once in its rule"))
                        .help(singleton_help(name))
                        .suggest(
                            name,
                            others.map(|other| self.world.pool.name(other.name)).filter(|other| other.len() > 2),
                        );
                self.log.add(problem.at(self.place(var.first)));
            }
        }
    }

    pub fn compiler(&mut self) -> Compiler<'_> {
        Compiler { world: &mut self.world, log: self.log, source: self.source, style: self.style }
    }

    pub fn place(&self, span: Span) -> Place {
        Place { source: self.source, span }
    }

    /// Registers each symbol of a clause, with its place and its arity.
    pub fn enter_symbols(&mut self, tree: &Tree) {
        if self.style.concrete {
            return;
        }
        let text = self.log.text(self.source);
        for Written { name, sign, arity, token, position } in written_symbols(&self.world, tree, &text) {
            let place = self.place(token);
            let symbol = self.world.degrees.symbols.enter(name, sign.kind, place);
            if sign.kind != SymbolKind::Value && !symbol.arities.contains(&arity) {
                symbol.arities.push(arity);
            }
            let symbol = self.world.degrees.symbols.find(name);
            self.contents.occurrences.extend(symbol.map(|symbol| Occurrence { symbol, place, position }));
        }
        for name in corner_symbols(&self.world, tree) {
            if let Some(symbol) = self.world.degrees.symbols.find(name) {
                self.world.degrees.symbols.mark_as_parameter(symbol);
            }
        }
    }

    /// The value or the symbolic value that a node is.
    pub fn degree(&mut self, tree: &Tree, id: Id) -> Result<Degree, Problem> {
        let symbol = tree.atomic(id).filter(|cell| cell.is(Tag::Symbol));
        if let Some(symbol) = symbol.and_then(|cell| self.world.degrees.symbols.find(cell.name())) {
            self.world.degrees.symbols.mark_as_degree(symbol);
            return Ok(self.world.degrees.graph.node(Operator::Symbol(symbol as u32), &[]));
        }
        let text = self.log.text(self.source);
        value(&mut self.world, tree, id, &text).map_err(|(problem, span)| problem.or_at(self.place(span)))
    }
}

/// The member of the lattice that a node is.
pub fn value(world: &mut World, tree: &Tree, id: Id, text: &str) -> Result<Degree, (Problem, Span)> {
    let (mut heap, span) = (Heap::default(), tree.span(id));
    let term = tree.build_with(id, &mut heap, &[]);
    world.degrees.member(&mut world.pool, &mut heap, term).map_err(|fault| (fault.into(), span))?.ok_or_else(|| {
        let commas = [tree.nodes[id].token.start.into(), u64::from(span.start).wrapping_sub(1)];
        let comma = commas.into_iter().find_map(|comma| decimal_comma(text, comma as usize));
        comma.unwrap_or_else(|| (world.not_a_degree(&text[span.range()].chars().take(60).collect::<String>()), span))
    })
}
