//! Reads a lattice file, and finds out what it offers.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::prolog::Prolog;
use super::shipped_name;
use crate::data::{Source, SymbolKind};
use crate::degree::{Connective, Degree, Degrees, Lattice, Signature, Unit};
use crate::hash::Map;
use crate::job::Fuel;
use crate::problem::{Log, Place, Problem};
use crate::program::{Compiler, Flags, Program, Style, World, add_library};
use crate::syntax::{Dialect, Reader, Tree, quote_label};
use crate::term::{Atom, Cell, Functor, Heap, Pool, Sign, Tag, atoms};

const PREFIXES: [(&str, SymbolKind); 3] =
    [("and_", SymbolKind::Conjunction), ("or_", SymbolKind::Disjunction), ("agr_", SymbolKind::Aggregator)];

/// An empty world over the log's lattice text, or over the unit lattice if that is blank or has errors.
pub async fn load(log: &mut Log, fuel: &Fuel) -> World {
    let mut pool = Pool::new();
    let mut dialect = Dialect::standard(&mut pool);
    let mut degrees = Degrees::unit(&mut pool);
    let text = log.text(Source::Lattice);
    if !text.is_empty() && shipped_name(&text) != Some("unit") {
        let mut inner = World { pool, dialect, degrees, program: Program::new(Flags::CRISP), kept: 0 };
        let (clauses, order) = read(&mut inner, &text, log, fuel).await;
        (pool, dialect) = (core::mem::take(&mut inner.pool), inner.dialect.clone());
        let mut prolog = Prolog::new(inner, clauses, &mut pool);
        let signature = (!log.has_errors()).then(|| describe(&mut prolog, &mut pool, &order, &text));
        degrees = match signature.and_then(|signature| log.accept(signature)) {
            Some(signature) => Degrees::new(Box::new(prolog), signature),
            None => Degrees::unit(&mut pool),
        };
    }
    dialect.connectives = degrees.signature.nameable().iter().map(|connective| connective.name).collect();
    World { pool, dialect, degrees, program: Program::new(Flags::default()), kept: 0 }
}

/// Compiles the file. Gives the clauses of each predicate, and the predicates in order.
async fn read(world: &mut World, text: &str, log: &mut Log, fuel: &Fuel) -> (Map<Functor, Vec<Tree>>, Vec<Functor>) {
    let (mut clauses, mut order) = (Map::<_, Vec<_>>::default(), Vec::new());
    let (mut reader, mut tree) = (Reader::new(text, Source::Lattice, &mut world.pool), Tree::default());
    let style = Style { crisp: true, own: true, ..Style::default() };
    while let Some(read) = reader.clause(&mut tree, &mut world.pool, &world.dialect).filter(|_| !log.is_full()) {
        fuel.spend(4 * tree.nodes.len()).await;
        if log.accept(read.and_then(|()| has_no_symbol(&tree))).is_none() {
            continue;
        }
        if let Some([directive]) = tree.matching(tree.root(), atoms::CLAUSE) {
            let ignored = || Err(Problem::warning("this directive is ignored in a lattice"));
            let outcome = world.declare(&tree, directive).unwrap_or_else(ignored);
            log.accept(outcome.map_err(|problem| problem.at(Place { source: Source::Lattice, span: tree.span })));
            continue;
        }
        let written = tree.clone();
        if let Some(predicate) = (Compiler { world, log, source: Source::Lattice, style }).add_rule(&mut tree, 0) {
            order.extend((!clauses.contains_key(&predicate)).then_some(predicate));
            clauses.entry(predicate).or_default().push(written);
        }
    }
    add_library(world, true, false);
    world.report_undefined(log);
    (clauses, order)
}

/// Nothing would ever give it a value, and the compiler of formulas would take it for one of its unknowns.
fn has_no_symbol(tree: &Tree) -> Result<(), Problem> {
    let is_symbol = |&id: &usize| tree.atomic(id).is_some_and(|cell| cell.is(Tag::Symbol));
    let Some(symbol) = (0..tree.nodes.len()).find(is_symbol) else { return Ok(()) };
    Err(Problem::error("a lattice cannot hold a symbol")
        .help("symbols belong in the program; members/2 names one without its `#`")
        .at(Place { source: Source::Lattice, span: tree.span(symbol) }))
}

fn describe(prolog: &mut Prolog, pool: &mut Pool, order: &[Functor], text: &str) -> Result<Signature, Problem> {
    let required = [("member", 1), ("bot", 1), ("top", 1), ("leq", 2)];
    let missing = required.into_iter().filter(|&(name, arity)| !prolog.defines(pool.functor(name, arity)));
    let missing: Vec<_> = missing.map(|(name, arity)| format!("{name}/{arity}")).collect();
    if !missing.is_empty() {
        let problem = Problem::error(format!("the lattice does not define {}", missing.join(", ")));
        return Err(problem.about(Source::Lattice).help("a lattice needs member/1, bot/1, top/1 and leq/2"));
    }
    let [bottom, top] = ["bot", "top"].map(|name| {
        let predicate = pool.functor(name, 1);
        prolog
            .first(pool, predicate, &[])?
            .ok_or_else(|| prolog.blame(predicate, Problem::error(format!("{name}/1 fails"))))
    });
    let (bottom, top) = (bottom?, top?);
    let mut connectives = Vec::new();
    for &predicate in order {
        connectives.extend(connective(prolog, pool, predicate, text)?);
    }
    let conjunction = default(prolog, pool, &connectives, "tnorm", SymbolKind::Conjunction)?;
    let disjunction = default(prolog, pool, &connectives, "tconorm", SymbolKind::Disjunction)?;
    prolog.disjunction =
        connectives.iter().position(|connective| Some(connective.name) == disjunction && connective.arity == 2);
    connectives.extend(Unit::signature(pool).connectives.pop().map(|supremum| Connective {
        native: None,
        monotone: false,
        ..supremum
    }));
    let (mut shapes, mut heap) = (Vec::new(), Heap::default());
    for member in prolog.candidates(pool, None)?.into_iter().chain([bottom, top]) {
        let term = member.to_term(pool, &mut heap);
        shapes.extend(heap.functor(term).filter(|functor| functor.arity() > 0 && !shapes.contains(functor)));
    }
    Ok(Signature { connectives, top, bottom, conjunction, disjunction, shapes, only_numbers: false })
}

/// The connective that a predicate defines, if it does.
fn connective(
    prolog: &mut Prolog,
    pool: &mut Pool,
    predicate: Functor,
    text: &str,
) -> Result<Option<Connective>, Problem> {
    let name = String::from(pool.name(predicate.name()));
    let signed = PREFIXES.into_iter().find_map(|(prefix, kind)| Some((kind, name.strip_prefix(prefix)?)));
    let Some((kind, label)) = signed.filter(|&(_, label)| predicate.arity() > 1 && !label.is_empty()) else {
        return Ok(None);
    };
    let mut heap = Heap::default();
    let indicator = heap.build(atoms::SLASH, &[Cell::atom(predicate.name()), pool.int(predicate.arity() as i64)]);
    let (exclude, indicator) = (pool.functor("exclude", 1), Degree::from_term(pool, &mut heap, indicator));
    let clauses: Vec<_> = prolog.clauses[&predicate].iter().take(8).map(|clause| &text[clause.span.range()]).collect();
    let definition = clauses.join("\n");
    prolog.connectives.push(predicate);
    let is_rich = shipped_name(text) == Some("rich");
    Ok(Some(Connective {
        name: pool.signed(Sign::concrete(kind), &quote_label(label)),
        label: pool.atom(label),
        kind,
        arity: predicate.arity() - 1,
        native: Unit::native(kind, label).filter(|_| is_rich),
        monotone: is_rich && label != "not",
        candidate: prolog.first(pool, exclude, indicator.as_slice())?.is_none(),
        definition,
    }))
}

/// The connective that `tnorm/1` or `tconorm/1` names, or else the first of its kind.
fn default(
    prolog: &mut Prolog,
    pool: &mut Pool,
    connectives: &[Connective],
    role: &str,
    kind: SymbolKind,
) -> Result<Option<Atom>, Problem> {
    let predicate = pool.functor(role, 1);
    let mut of_kind = connectives.iter().filter(|connective| connective.kind == kind);
    let Some(named) = prolog.first(pool, predicate, &[])? else { return Ok(of_kind.next().map(|first| first.name)) };
    let named = named.stored(pool).atomic().filter(|cell| cell.is(Tag::Atom));
    let found = named.and_then(|named| of_kind.find(|own| own.label == named.name() || own.name == named.name()));
    let problem =
        || prolog.blame(predicate, Problem::error(format!("{role}/1 names no connective of its kind in this lattice")));
    found.map(|found| Some(found.name)).ok_or_else(problem)
}
