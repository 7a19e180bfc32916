//! Divides the cases into a tree of groups.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use typed_index_collections::{TiSlice, TiVec};

use super::group::{Group, GroupId, Part};
use super::memory::Memory;
use super::separator::{Links, Vertex};
use super::sweep::{Single, plan_sweeps};
use crate::hash::Numbering;
use crate::tune::ids::{CaseId, SymbolId};
use crate::tune::search::context::Search;

/// Each level keeps tapes for all of its cases, and balanced splits need few levels.
const MAX_DEPTH: usize = 64;
/// The operations on floats that take as long as placing one case.
const CASE_WORK: usize = 600;

/// Some cases, and those of their symbols that are still to be placed, in order.
#[derive(Default)]
struct Component {
    cases: Vec<CaseId>,
    symbols: Vec<SymbolId>,
}

struct Planner<'a> {
    search: &'a Search<'a>,
    groups: usize,
}

/// The group of all the cases.
pub async fn plan(search: &Search<'_>) -> Group {
    let objective = &search.evaluator.objective;
    let all = Component { cases: objective.all_cases(), symbols: objective.symbols() };
    Planner { search, groups: 0 }.group(all, 0).await
}

impl Planner<'_> {
    async fn group(&mut self, whole: Component, depth: usize) -> Group {
        let evaluator = self.search.evaluator;
        let id = GroupId(self.groups);
        self.groups += 1;
        let (links, context) = self.links(&whole).await;
        let is_own = if depth < MAX_DEPTH {
            links.separator(self.search.strategy.split_bits)
        } else {
            vec![true; whole.symbols.len()].into()
        };
        let (own, components) = divide(&whole, &links, &is_own);

        let mut inner = Vec::new();
        let mut searched = own.symbols.clone();
        for component in components {
            let group = Box::pin(self.group(component, depth + 1)).await;
            searched.extend(group.scope.searched().map(|slot| group.scope[slot].symbol));
            inner.push(group);
        }
        let scope = evaluator.objective.scope(&searched, &context);
        let mut group = Group::new(self.search, id, whole.cases.into(), &own.cases, scope).await;
        group.own = own.symbols.len();
        self.adopt(&mut group, inner).await;
        group
    }

    /// How the cases link the symbols, and the other symbols that they depend on.
    async fn links(&self, whole: &Component) -> (Links, Vec<SymbolId>) {
        let objective = &self.search.evaluator.objective;
        let mut context = Numbering::default();
        let mut supports = Vec::new();
        for &case in &whole.cases {
            let mut support = Vec::new();
            for &symbol in objective.cases[case].symbols.iter() {
                match whole.symbols.binary_search(&symbol) {
                    Ok(vertex) => support.push(Vertex(vertex)),
                    Err(_) => _ = context.insert(symbol),
                }
            }
            supports.push(support);
            self.search.evaluator.pay(CASE_WORK).await;
        }
        let variables = whole.symbols.iter().map(|&symbol| &objective.variables[symbol]);
        let links = Links {
            supports,
            bits: variables.clone().map(|variable| variable.bits()).collect(),
            is_continuous: variables.map(|variable| variable.is_continuous()).collect(),
        };
        (links, context.into_iter().collect())
    }

    /// Makes groups the parts of another.
    async fn adopt(&self, group: &mut Group, inner: Vec<Group>) {
        let evaluator = self.search.evaluator;
        let scope = Rc::clone(&group.scope);
        let outer_symbols = group.own + scope.context().len();
        let below: Vec<_> = inner.iter().flat_map(|part| part.cases.iter().copied()).collect();
        group.below = evaluator.gather(&below, &scope).await;
        for part in inner {
            let slots = part.scope.slots().map(|slot| scope.slot(part.scope[slot].symbol)).collect();
            // If it depends on all that is chosen above it, no context comes twice.
            let memory = (part.scope.context().len() < outer_symbols).then(|| Memory::new(evaluator));
            group.parts.push(Part { group: part, slots, is_swept: false, memory });
        }
        let mut singles = Vec::new();
        for (at, Part { group: part, slots, .. }) in group.parts.iter().enumerate() {
            if part.scope.searched().len() == 1 && !part.here.has_runs() {
                singles.push(Single { part: at, slot: slots[0], cases: &part.cases });
            }
        }
        group.sweeps = plan_sweeps(self.search, &scope, singles).await;
        for part in group.sweeps.iter().flat_map(|sweep| sweep.parts()) {
            group.parts[part].is_swept = true;
        }
    }
}

/// A group's own symbols with the cases that have no others, and what falls apart without them.
fn divide(whole: &Component, links: &Links, is_own: &TiSlice<Vertex, bool>) -> (Component, Vec<Component>) {
    let mut own = Component::default();
    let mut sets = links.partition(is_own);
    let mut numbers = Numbering::default();
    let mut components = Vec::<Component>::new();
    let mut component_of = TiVec::<Vertex, Option<usize>>::new();
    for (vertex, &symbol) in is_own.keys().zip(&whole.symbols) {
        let number = (!is_own[vertex]).then(|| numbers.insert_full(sets.find(vertex.0)).0);
        components.resize_with(numbers.len(), Component::default);
        number.map_or(&mut own, |number| &mut components[number]).symbols.push(symbol);
        component_of.push(number);
    }
    for (&case, support) in whole.cases.iter().zip(&links.supports) {
        let number = support.iter().find_map(|&vertex| component_of[vertex]);
        number.map_or(&mut own, |number| &mut components[number]).cases.push(case);
    }
    (own, components)
}
