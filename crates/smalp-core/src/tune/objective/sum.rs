//! The cases of the sum, and how each is evaluated.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

use typed_index_collections::TiVec;

use super::ties::Ties;
use crate::hash::Map;
use crate::order::sorted_set;
use crate::tune::ids::{CaseId, SymbolId};
use crate::tune::tape::{Algebra, Lowered, Row, Scope, Variable, shared_aim};

/// After this many rounds of amendments, the engine runs every case, so that a search does not restart for each.
const PATIENCE: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    /// A case of the tests, by its position there.
    Written(usize),
    /// The condition that a point of a grid is a member of the lattice. Without it, the tuned program would not load.
    Membership(SymbolId),
}

#[derive(Clone)]
pub struct Case {
    pub subject: Subject,
    /// The symbols that it depends on, in order.
    pub symbols: Rc<[SymbolId]>,
    /// Further symbols whose values could make it raise an error.
    pub passing: Vec<SymbolId>,
    /// Whether it had too many ways to go, so that `symbols` may be incomplete.
    pub is_open_ended: bool,
    /// Without a shape, it counts as 0 in bounds.
    pub lowered: Option<Rc<Lowered>>,
    /// Whether its cost at a point comes from the engine. Its tape then gives only bounds.
    pub is_run: bool,
    pub aim: f64,
    /// See [`Ties`].
    pub noise: f64,
}

impl Case {
    pub fn membership(symbol: SymbolId, lowered: Option<Lowered>) -> Self {
        Self {
            subject: Subject::Membership(symbol),
            symbols: [symbol].into(),
            passing: Vec::new(),
            is_open_ended: false,
            is_run: lowered.is_none(),
            lowered: lowered.map(Rc::new),
            aim: 0.0,
            noise: 0.0,
        }
    }

    pub fn row(&self) -> Option<Row<'_>> {
        self.lowered.as_deref().map(|lowered| Row { lowered, aim: self.aim })
    }

    /// Its shape, if a tape gives its very cost.
    pub fn taped(&self) -> Option<&Lowered> {
        self.lowered.as_deref().filter(|_| !self.is_run)
    }

    fn depend_on(&mut self, symbols: impl IntoIterator<Item = SymbolId>) {
        self.symbols = sorted_set(self.symbols.iter().copied().chain(symbols)).into();
    }
}

/// What the engine has shown to be wrong with the objective.
pub enum Amendment {
    /// A case depends on one more symbol.
    Depends(CaseId, SymbolId),
    /// A case cost more in the engine, most likely because of an error that its tape does not see.
    Underrated(CaseId),
    /// A case cost less in the engine, so its tape gives no bound.
    Overrated(CaseId),
    NotAMember(SymbolId),
}

#[derive(Clone)]
pub struct Objective {
    pub variables: TiVec<SymbolId, Rc<Variable>>,
    pub cases: TiVec<CaseId, Case>,
    pub algebra: Rc<RefCell<Algebra>>,
    /// The decimals that degrees are rounded to.
    pub round: Option<u32>,
    /// The bytes that the memory limit leaves for a search.
    pub room: usize,
    amendments: usize,
}

impl Objective {
    pub fn new(
        variables: TiVec<SymbolId, Rc<Variable>>,
        cases: TiVec<CaseId, Case>,
        algebra: Algebra,
        round: Option<u32>,
        room: usize,
    ) -> Self {
        let mut objective =
            Self { variables, cases, algebra: Rc::new(RefCell::new(algebra)), round, room, amendments: 0 };
        objective.take_aim();
        objective
    }

    /// The symbols that some of these cases depend on, in order.
    pub fn symbols_of(&self, cases: &[CaseId]) -> Vec<SymbolId> {
        let mut is_used: TiVec<SymbolId, _> = vec![false; self.variables.len()].into();
        for &symbol in cases.iter().flat_map(|&case| self.cases[case].symbols.iter()) {
            is_used[symbol] = true;
        }
        is_used.keys().filter(|&symbol| is_used[symbol]).collect()
    }

    pub fn all_cases(&self) -> Vec<CaseId> {
        self.cases.keys().collect()
    }

    /// The symbols that tuning determines.
    pub fn symbols(&self) -> Vec<SymbolId> {
        self.symbols_of(&self.all_cases())
    }

    pub fn scope(&self, searched: &[SymbolId], context: &[SymbolId]) -> Rc<Scope> {
        let variables = searched.iter().chain(context).map(|&symbol| self.variables[symbol].clone());
        Rc::new(Scope::new(variables.collect(), searched.len()))
    }

    pub fn ties(&self, cases: &[CaseId]) -> Ties {
        Ties::new(cases.iter().map(|&case| self.cases[case].noise))
    }

    /// Each amendment takes a case a step towards being run by the engine under the whole substitution, which is what
    /// the referee does. There are only so many such steps, so amending comes to an end.
    pub fn amended(&self, amendments: &[Amendment]) -> Self {
        let mut next = Self { amendments: self.amendments + 1, ..self.clone() };
        let determined = self.symbols();
        for amendment in amendments {
            match *amendment {
                Amendment::Depends(case, symbol) => {
                    next.amendments = self.amendments;
                    // The other cases that were not explored to the end are likely to need it too.
                    for (other, entry) in next.cases.iter_mut_enumerated() {
                        if other == case || entry.is_open_ended {
                            entry.depend_on([symbol]);
                        }
                    }
                }
                Amendment::Underrated(case) if self.cases[case].is_run => {
                    next.cases[case].depend_on(determined.iter().copied());
                }
                Amendment::Underrated(case) => next.hand_to_engine(case, &determined),
                Amendment::Overrated(case) => {
                    next.hand_to_engine(case, &determined);
                    next.cases[case].lowered = None;
                }
                Amendment::NotAMember(symbol) => next.cases.push(Case::membership(symbol, None)),
            }
        }
        if next.amendments == PATIENCE {
            for case in self.cases.keys() {
                next.hand_to_engine(case, &determined);
            }
        }
        next.take_aim();
        next
    }

    fn hand_to_engine(&mut self, case: CaseId, determined: &[SymbolId]) {
        let case = &mut self.cases[case];
        let passing = core::mem::take(&mut case.passing);
        case.depend_on(passing.into_iter().filter(|symbol| determined.binary_search(symbol).is_ok()));
        case.is_run = true;
    }

    /// Gives each case the aim of its twins. A case that is run is evaluated apart from the others, so it has none.
    fn take_aim(&mut self) {
        let mut twins = Map::<_, Vec<CaseId>>::default();
        for (id, case) in self.cases.iter_mut_enumerated() {
            let Some(lowered) = &case.lowered else { continue };
            case.aim = shared_aim(&mut [lowered.target], self.round);
            if let Some(answer) = lowered.answer.filter(|_| !case.is_run) {
                // Guards may bring in other symbols, and then the cases need not be searched together.
                let symbols = lowered.shape.has_guards().then(|| case.symbols.clone());
                twins.entry((answer, lowered.shape_number, symbols)).or_default().push(id);
            }
        }
        for cases in twins.values().filter(|cases| cases.len() > 1) {
            let mut targets: Vec<_> =
                cases.iter().filter_map(|&case| self.cases[case].taped()).map(|lowered| lowered.target).collect();
            let aim = shared_aim(&mut targets, self.round);
            for &case in cases {
                self.cases[case].aim = aim;
            }
        }
    }
}
