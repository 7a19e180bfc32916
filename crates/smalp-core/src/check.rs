//! Finds a project's problems without running it, and outlines it for editors.

use alloc::string::String;
use alloc::vec::Vec;

use crate::data::{CheckReport, ConnectiveInfo, DomainInfo, PredicateInfo, Project, RuleInfo, Source, SymbolInfo};
use crate::job::finish;
use crate::lattice::{check_laws, shipped_name};
use crate::order::sort_by_key;
use crate::program::{World, builtin_names};
use crate::project::{Domain, Loaded, Request, RulePlace, load};
use crate::syntax::{quote_atom, show_functor};

const MAX_OUTLINED: usize = 10_000;

/// Loads a project, with its tests and a goal if there is one, and tests the laws of a lattice that is not a shipped one.
pub fn check(project: Project, goal: Option<&str>) -> CheckReport {
    let goal = goal.filter(|goal| !goal.trim().is_empty()).map(String::from);
    let loaded = finish(async |fuel| {
        load(project, Request { goal, tests: true, whole_library: true, ..Request::default() }, fuel.clone()).await
    });
    let symbols = symbols(&loaded);
    let (world, log) = (&mut loaded.world.into_inner(), &mut loaded.log.into_inner());
    if !world.degrees.signature.only_numbers && shipped_name(&log.text(Source::Lattice)).is_none() {
        check_laws(world, log);
    }
    let rule = |rule: &RulePlace| {
        let (from, to) = (log.position(Source::Program, rule.span.start), log.position(Source::Program, rule.span.end));
        let predicate = show_functor(&world.pool, rule.predicate);
        RuleInfo { predicate, line: from.line + 1, from: from.utf16, to: to.utf16, fact: rule.fact }
    };
    let rules = loaded.contents.rules.iter().take(MAX_OUTLINED).map(rule).collect();
    let connectives = world.degrees.signature.nameable().iter().map(|connective| ConnectiveInfo {
        name: world.pool.name(connective.name).into(),
        arity: connective.arity as u32,
        formula: connective.definition.clone(),
    });
    CheckReport {
        diagnostics: log.diagnostics(),
        symbols,
        predicates: predicates(world),
        connectives: connectives.collect(),
        rules,
    }
}

fn symbols(loaded: &Loaded) -> Vec<SymbolInfo> {
    let domains = loaded.domains().map_err(|problem| loaded.note([problem])).unwrap_or_default();
    let world = &mut *loaded.world.borrow_mut();
    let describe = |(number, domain): (usize, &Domain)| {
        let domain = match domain {
            Domain::List(choices) => {
                DomainInfo::List { values: choices.iter().map(|&choice| world.show_choice(choice)).collect() }
            }
            Domain::Grid(grid) => match (grid.point(0), grid.point(grid.count() - 1)) {
                (low, high) if grid.is_continuous() => DomainInfo::Between { low, high },
                (low, high) => DomainInfo::Range { low, high, step: grid.step() },
            },
        };
        let symbol = &world.degrees.symbols[number];
        SymbolInfo { name: world.pool.name(symbol.name).into(), kind: symbol.kind, domain }
    };
    domains.iter().enumerate().map(describe).collect()
}

fn predicates(world: &World) -> Vec<PredicateInfo> {
    let defined = world.program.predicates.iter().filter(|predicate| predicate.is_defined());
    let defined = defined.map(|p| (world.pool.name(p.functor.name()), p.functor.arity(), p.from_library));
    let mut all: Vec<_> = defined.chain(builtin_names().map(|(name, arity)| (name, arity, true))).collect();
    all.retain(|&(name, _, builtin)| !(builtin && name.starts_with('$')));
    sort_by_key(&mut all, |&(.., builtin)| builtin);
    let describe = |(name, arity, builtin): (&str, usize, bool)| PredicateInfo {
        name: quote_atom(name),
        arity: arity as u32,
        builtin,
    };
    all.into_iter().take(MAX_OUTLINED).map(describe).collect()
}
