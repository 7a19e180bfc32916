//! Writes a program as Prolog, in which each predicate has one more argument for the degree.
//!
//! The translation follows the compiler in `program`, construct by construct. Only what the program's own predicates
//! lead to is written: library predicates, clauses of the lattice, and paragraphs of `runtime.pl`.

mod arithmetic;
mod body;
mod control;
mod layout;
mod names;
mod predicate;
mod runtime;
mod tables;
mod tabling;
mod term;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{empty_world, read_clauses};
use crate::data::Source;
use crate::degree::Assignment;
use crate::hash::{Map, Numbering, Set};
use crate::lattice::shipped_lattices;
use crate::problem::{Log, Place, Problem};
use crate::program::{COURSE_LIBRARY, Flags, LIBRARY, Rule, World};
use crate::project::Loaded;
use crate::syntax::{Dialect, Form, Tree, show_functor};
use crate::term::{Atom, Functor, atoms};
use names::{Names, Role};

/// The largest export: 256 MiB.
const MAX_BYTES: usize = 256 << 20;

const HEADER: &str = "% Exported by smalp. The last argument of each predicate is the degree of an answer.\n";
/// A variable that is free in one branch is as the program wrote it.
const STYLE: &str = ":- style_check(-singleton).\n:- style_check(-no_effect).\n";

/// How a predicate runs. One that is called in two ways is written twice.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mode {
    Fuzzy,
    /// Inside `$…$`: with degrees, but with no failure steps and no weak matches.
    Crisp,
    /// With no degrees: the lattice, and the library's helpers.
    Plain,
}

/// What has been written so far.
#[derive(Default)]
struct Output {
    names: Names,
    text: String,
    /// The clauses of `smalp_goal/4`, which runs a goal that is given as a term.
    goals: String,
    /// The name and arity of each predicate of the lattice that is called.
    from_lattice: Numbering<(String, usize)>,
    /// Whether the lattice defines `supremum/3`.
    has_supremum: bool,
}

/// Translates the clauses of one text: the program, or the lattice.
struct Exporter<'a> {
    world: &'a mut World,
    output: &'a mut Output,
    pinned: &'a Assignment,
    source: Source,
    clauses: Map<Functor, Vec<&'a Tree>>,
    /// The predicates that have clauses, in order. Those from `own` on are the library's.
    defined: Numbering<Functor>,
    own: usize,
    /// What is called, and how much of that has been written.
    wanted: Numbering<(Functor, Mode)>,
    written: usize,
    /// The modes in which terms are called.
    calls_terms: Numbering<Mode>,
    arithmetic: arithmetic::Policy,
    /// Whether a goal can be left with no answer. It is then owed ⊥.
    has_dead_ends: bool,
    /// Whether a goal may need to know that a guard before it has failed.
    computes_degrees: bool,
    from_course: Set<Functor>,
    /// Every name in the text.
    mentioned: Set<Atom>,
}

pub fn export(loaded: &mut Loaded) -> Result<String, Problem> {
    let (world, log, contents) = (loaded.world.get_mut(), loaded.log.get_mut(), &loaded.contents);
    for (_, symbol) in world.degrees.symbols.iter().enumerate().filter(|&(at, _)| contents.pinned.get(at).is_none()) {
        let name = world.pool.name(symbol.name);
        let help = format!("tune the program and export the result, or set a value: `--set '{name}=…'`");
        log.add(
            Problem::error(format!("`{name}` has no value, and Prolog has no symbols")).help(help).at(symbol.place),
        );
    }
    if log.has_errors() {
        return Ok(String::new());
    }
    let is_unit = world.degrees.signature.only_numbers;
    let text = log.text(Source::Lattice);
    let text = shipped_lattices().find(|shipped| is_unit && shipped.0 == "unit").map_or(&text[..], |unit| unit.1);
    let mut inner = empty_world();
    inner.program.flags = Flags::CRISP;
    let clauses = read_clauses(&mut inner, text, Source::Lattice, &mut Log::default());
    let supremum = inner.pool.functor("supremum", 3);
    let has_supremum = clauses.iter().any(|tree| tree.functor(Rule::of(tree).head) == Some(supremum));

    let mut output = Output { has_supremum, ..Output::default() };
    let library = read_library(world);
    let program = Exporter::new(world, &mut output, &contents.pinned, Source::Program, &contents.trees, &library);
    let tables = program.write_program(log)?;

    let library = read_library(&mut inner);
    let mut lattice = Exporter::new(&mut inner, &mut output, &contents.pinned, Source::Lattice, &clauses, &library);
    if is_unit {
        lattice.arithmetic = arithmetic::Policy::Native;
    }
    lattice.write_lattice()?;

    let Output { text, goals, .. } = output;
    let support = runtime::support(&text, &goals, &tables);
    let encoding = if text.is_ascii() && support.is_ascii() { "" } else { ":- encoding(utf8).\n" };
    Ok([HEADER, encoding, STYLE, &text, &support].concat())
}

struct Library {
    common: Vec<Tree>,
    course: Vec<Tree>,
}

fn read_library(world: &mut World) -> Library {
    // The program's operators are not the library's.
    let own = core::mem::replace(&mut world.dialect, Dialect::standard(&mut world.pool));
    let [common, course] =
        [LIBRARY, COURSE_LIBRARY].map(|text| read_clauses(world, text, Source::Program, &mut Log::default()));
    world.dialect = own;
    Library { common, course }
}

impl<'a> Exporter<'a> {
    fn new(
        world: &'a mut World,
        output: &'a mut Output,
        pinned: &'a Assignment,
        source: Source,
        own: &'a [Tree],
        library: &'a Library,
    ) -> Self {
        let arithmetic = arithmetic::Policy::of(&world.pool, own);
        let with_predicate = |tree: &'a Tree| Some((tree.functor(Rule::of(tree).head)?, tree));
        let declared = world.program.predicates.iter().filter(|predicate| predicate.declared);
        let mut defined: Numbering<_> = own.iter().filter_map(with_predicate).map(|(predicate, _)| predicate).collect();
        defined.extend(declared.map(|predicate| predicate.functor));
        let is_free = |(predicate, _): &(Functor, _)| !defined.contains(predicate);
        let is_loaded = |&(predicate, _): &(Functor, _)| source == Source::Lattice || world.program.defines(predicate);
        let course: Vec<_> =
            library.course.iter().filter_map(with_predicate).filter(is_free).filter(is_loaded).collect();
        let from_course = course.iter().map(|&(predicate, _)| predicate).collect();
        let library: Vec<_> = library.common.iter().filter_map(with_predicate).filter(is_free).chain(course).collect();
        let names = |tree: &'a Tree| (0..tree.nodes.len()).filter_map(|id| Some(tree.functor(id)?.name()));
        let mentioned: Set<_> = own.iter().flat_map(names).collect();
        let computes_degrees = world.program.calls_terms() || mentioned.contains(&world.pool.atom("dif"));
        let (count, mut clauses) = (defined.len(), Map::<_, Vec<_>>::default());
        for (predicate, tree) in own.iter().filter_map(with_predicate).chain(library) {
            defined.insert(predicate);
            clauses.entry(predicate).or_default().push(tree);
        }
        let (wanted, calls_terms) = Default::default();
        let has_dead_ends = !world.program.flags.failure_steps || own.iter().any(drops_answers);
        Self {
            world,
            output,
            pinned,
            source,
            clauses,
            defined,
            own: count,
            wanted,
            written: 0,
            calls_terms,
            arithmetic,
            has_dead_ends,
            computes_degrees,
            from_course,
            mentioned,
        }
    }

    fn is_from_library(&self, predicate: Functor) -> bool {
        self.defined.get_index_of(&predicate).is_some_and(|at| at >= self.own)
    }

    /// The program's predicates, and those that have rules only through a similar one.
    fn public(&self) -> Numbering<Functor> {
        let (own, mut seen) = (self.defined.iter().copied().take(self.own), Set::default());
        let mut public: Numbering<_> = own.collect();
        for &predicate in &self.defined {
            if !seen.contains(&predicate) {
                let relatives = self.relatives(predicate, Mode::Fuzzy);
                public.extend(relatives.iter().filter(|&&relative| !self.is_from_library(relative)));
                seen.extend(relatives);
            }
        }
        public
    }

    /// Gives the program's predicates the first pick of names, and asks for each.
    fn publish(&mut self, log: &mut Log) -> Result<(), Problem> {
        let public = self.public();
        let (reserved, free): (Vec<_>, Vec<_>) = public
            .iter()
            .partition(|predicate| names::is_reserved(self.world.pool.name(predicate.name()), predicate.arity() + 1));
        free.into_iter().for_each(|predicate| _ = self.name(Role::Public, predicate, 1));
        for predicate in reserved {
            let (old, new) = (show_functor(&self.world.pool, predicate), self.name(Role::Public, predicate, 1));
            let warning = Problem::warning(format!("{old} is exported as {new}/{}", predicate.arity() + 1))
                .help("with one more argument, its own name is taken in SWI-Prolog");
            let first = self.clauses.get(&predicate).map(|clauses| self.place(clauses[0]));
            log.add(first.map_or(warning.clone().about(Source::Program), |place| warning.at(place)));
        }
        self.wanted.extend(public.iter().map(|&predicate| (predicate, Mode::Fuzzy)));
        if self.has_dead_ends {
            self.output.text.push_str("\n% A goal that is left with no answer gives bottom once.\n");
            public.into_iter().try_for_each(|predicate| self.write_entry(predicate))?;
        }
        Ok(())
    }

    /// Writes what has been asked for, and what that asks for in turn.
    fn write_wanted(&mut self) -> Result<(), Problem> {
        let mut modes = 0;
        loop {
            if let Some(&(predicate, mode)) = self.wanted.get_index(self.written) {
                self.written += 1;
                self.write_predicate(predicate, mode)?;
            } else if let Some(&mode) = self.calls_terms.get_index(modes) {
                modes += 1;
                self.write_goals(mode)?;
            } else {
                return Ok(());
            }
        }
    }

    /// Gives the tables that the runtime needs.
    fn write_program(mut self, log: &mut Log) -> Result<String, Problem> {
        self.refuse_mixed_cycles()?;
        self.publish(log)?;
        self.write_wanted()?;
        self.tables()
    }

    fn write_lattice(mut self) -> Result<(), Problem> {
        for (name, arity) in &self.output.from_lattice {
            self.wanted.insert((self.world.pool.functor(name, *arity), Mode::Plain));
        }
        if !self.wanted.is_empty() {
            self.output.text.push_str("\n% The lattice.\n");
        }
        self.write_wanted()
    }

    fn place(&self, tree: &Tree) -> Place {
        Place { source: self.source, span: tree.span }
    }

    /// The name of a predicate in one role, in which it has `extra` more arguments.
    fn name(&mut self, role: Role, predicate: Functor, extra: usize) -> String {
        self.output.names.of(role, self.world.pool.name(predicate.name()), predicate.arity() + extra)
    }

    /// The name to call a predicate of the lattice by.
    fn lattice_name(&mut self, name: &str, arity: usize) -> String {
        self.output.from_lattice.insert((name.into(), arity));
        self.output.names.of(Role::Lattice, name, arity)
    }
}

/// Whether a clause holds a construct that takes no failure step: `+`, `{…}`, a grammar rule, or `->` with no `;`.
fn drops_answers(tree: &Tree) -> bool {
    let nodes = || 0..tree.nodes.len();
    let is_if_then = |&id: &usize| tree.matching::<2>(id, atoms::THEN).is_some();
    let with_else =
        nodes().filter_map(|id| tree.matching(id, atoms::SEMICOLON)).map(|[left, _]| left).filter(is_if_then);
    nodes().filter(is_if_then).count() > with_else.count()
        || tree.form == Form::Grammar
        || nodes().any(|id| {
            [atoms::PLUS, atoms::BRACES, atoms::GUARDS].iter().any(|&name| tree.matching::<1>(id, name).is_some())
        })
}

fn check_size(text: &str) -> Result<(), Problem> {
    let too_large = || Problem::error("the export would be larger than 256 MiB").about(Source::Program);
    if text.len() > MAX_BYTES { Err(too_large()) } else { Ok(()) }
}
