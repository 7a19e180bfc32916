//! Programs from programs: fuzzifying Prolog, unfolding a rule, and exports to other systems.

mod fuzzify;
mod prolog;
mod sets;
mod smtlib;
mod unfold;

use alloc::string::String;
use alloc::vec::Vec;

pub use fuzzify::fuzzify;
pub use sets::outline_sets;
pub use unfold::{unfold, unfold_with_guards};

use crate::data::{ExportFormat, Options, Project, Settings, Source, TextReport};
use crate::hash::Set;
use crate::job::finish;
use crate::lattice;
use crate::problem::{Log, Place, Problem, Span};
use crate::program::{World, indicated};
use crate::project::{Loaded, Request, load};
use crate::syntax::{Id, Kind, Reader, Tree};
use crate::term::atoms;

/// Writes a program as Prolog, or its tuning problem as SMT-LIB.
///
/// ```
/// use smalp_core::data::{ExportFormat, Options, Project};
///
/// let project = Project { program: "nice(inn) with 0.5.".into(), ..Project::default() };
/// let report = smalp_core::export(project, ExportFormat::Prolog, Options::default());
/// assert!(report.text.unwrap().contains("nice(inn, 0.5)."));
/// ```
pub fn export(project: Project, format: ExportFormat, options: Options) -> TextReport {
    export_with_settings(project, format, options, Settings::default())
}

/// The same as [`export`], with settings such as best answers.
pub fn export_with_settings(
    project: Project,
    format: ExportFormat,
    options: Options,
    settings: Settings,
) -> TextReport {
    let request = Request::to_run(None, &options, settings);
    match format {
        ExportFormat::Prolog => transform(project, Request { trees: true, ..request }, prolog::export),
        ExportFormat::Smtlib => transform(project, Request { tests: true, ..request }, smtlib::export),
    }
}

fn load_at_once(project: Project, request: Request) -> Loaded {
    finish(async |fuel| load(project, request, fuel.clone()).await)
}

/// Loads a project and, if it can be run, makes a text from it.
fn transform(
    project: Project,
    request: Request,
    make: impl FnOnce(&mut Loaded) -> Result<String, Problem>,
) -> TextReport {
    let mut loaded = load_at_once(project, request);
    let text = loaded.stop.is_none().then(|| make(&mut loaded));
    let log = loaded.log.get_mut();
    let text = text.and_then(|text| log.accept(text));
    report(text, log)
}

/// A place in the program.
fn place(span: Span) -> Place {
    Place { source: Source::Program, span }
}

fn report(text: Option<String>, log: &Log) -> TextReport {
    TextReport { text: text.filter(|_| !log.has_errors()), diagnostics: log.diagnostics() }
}

/// A world with no rules, over the unit lattice.
fn empty_world() -> World {
    finish(async |fuel| lattice::load(&mut Log::default(), fuel).await)
}

/// The clauses of a text in plain Prolog. Its declarations are carried out, and its other directives passed over.
fn read_clauses(world: &mut World, text: &str, source: Source, log: &mut Log) -> Vec<Tree> {
    let (mut reader, mut tree, mut clauses) = (Reader::new(text, source, &mut world.pool), Tree::default(), Vec::new());
    while let Some(read) = reader.clause(&mut tree, &mut world.pool, &world.dialect).filter(|_| !log.is_full()) {
        if log.accept(read).is_none() || tree.matching::<1>(tree.root(), atoms::PROMPT).is_some() {
            continue;
        }
        match tree.matching(tree.root(), atoms::CLAUSE) {
            Some([directives]) => {
                for directive in tree.sequence(directives) {
                    declare(world, &tree, directive);
                }
            }
            None => clauses.push(tree.clone()),
        }
    }
    clauses
}

/// Loading the text says what is wrong with a directive.
fn declare(world: &mut World, tree: &Tree, directive: Id) {
    let Some([names]) = tree.matching(directive, atoms::TABLE) else {
        world.declare(tree, directive);
        return;
    };
    for name in tree.items(names).unwrap_or_else(|| tree.sequence(names)) {
        if let Some(functor) = indicated(tree, name) {
            let predicate = world.program.predicate(functor);
            world.program.predicates[predicate].tabled = true;
        }
    }
}

/// The first of `name`, `name_`, `name__` and so on that `claim` accepts.
fn free_name(mut name: String, mut claim: impl FnMut(&str) -> bool) -> String {
    while !claim(&name) {
        name.push('_');
    }
    name
}

/// Whether each argument of a head is a variable of its own.
fn matches_anything(tree: &Tree, head: Id) -> bool {
    let mut seen = Set::default();
    tree.args(head).iter().all(|&arg| matches!(tree.kind(arg), Kind::Var(var) if seen.insert(var)))
}

/// Whether a name can match another.
fn is_weak(world: &World) -> bool {
    world.program.flags.weak_unification && !world.program.similarity.is_empty()
}
