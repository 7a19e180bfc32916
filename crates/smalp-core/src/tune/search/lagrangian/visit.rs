//! The work on one piece: bound it, look for a solution in it, and split what is left.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::slice;

use super::clusters::{SAMPLE, split};
use super::dual::tighten;
use super::piece::Piece;
use super::plan::SumPlan;
use super::tables::{Block, Choice, Tables};
use super::vectors::{add, subtract};
#[cfg(test)]
use crate::tune::search::audit::Rule;
use crate::tune::search::decompose::Group;
use crate::tune::search::ledger::Ledger;
use crate::tune::search::task::Task;
use crate::tune::tape::{Metric, Region};

/// A local search goes through the blocks at most so many times.
const MAX_SWEEPS: usize = 8;

pub struct Visit<'a> {
    pub group: &'a mut Group,
    pub task: Task<'a>,
    pub plan: &'a SumPlan,
    pub ledger: &'a mut Ledger,
}

/// Where a local search ended.
struct Descended {
    /// According to the tables.
    cost: f64,
    /// What it leaves of each target.
    rest: Vec<f32>,
}

impl Visit<'_> {
    /// The piece of all the choices that can be part of a solution. If there is none, the box is discarded.
    pub async fn first_piece(&mut self, tables: &Rc<Tables>, bound: f64, share: f64) -> Option<Piece> {
        let mut open = Vec::new();
        for block in &tables.blocks {
            open.push(self.feasible_choices(tables, block).await);
        }
        #[cfg(test)]
        self.ledger.proof.reduce((&tables.region).into(), tables.space(&open));
        if open.iter().any(Vec::is_empty) {
            self.ledger.close(f64::INFINITY, share);
            return None;
        }
        let drafted = self.task.search.draft.point(self.task.scope, &tables.region);
        let nearest = |(block, open): (&Block, &Vec<Choice>)| {
            let values = drafted.points(block.slots.iter().copied());
            open.iter().copied().find(|&choice| block.values(choice) == values).unwrap_or(open[open.len() / 2])
        };
        let picks = tables.blocks.iter().zip(&open).map(nearest).collect();
        let mut piece = Piece { tables: tables.clone(), open, bound, share, multipliers: Vec::new(), picks };
        // The best multipliers are near the slopes of the cost at the best solution: mostly the signs of its differences,
        // or for squares twice the differences.
        let Descended { cost, rest } = self.descend(&piece).await;
        let scale =
            if tables.metric == Metric::Squared { 2.0 } else { 2.0 * rest.len() as f64 / cost.max(1e-20) } as f32;
        let largest = tables.largest_multiplier();
        piece.multipliers = rest.iter().map(|rest| (-rest * scale).clamp(-largest, largest)).collect();
        Some(piece)
    }

    /// The choices of a block under which the cases outside the sum can have a finite cost.
    async fn feasible_choices(&mut self, tables: &Tables, block: &Block) -> Vec<Choice> {
        let mut region = tables.region.clone();
        let mut feasible = Vec::new();
        for choice in block.choices() {
            block.fix(choice, &mut region);
            if self.cost_of_others(&region).await.is_finite() {
                feasible.push(choice);
            }
        }
        feasible
    }

    /// The interval bound of the tapes that are not in the sum.
    async fn cost_of_others(&mut self, region: &Region) -> f64 {
        let mut cost = 0.0;
        for (tape, &is_summed) in self.group.here.tapes.iter_mut().zip(&self.plan.is_summed) {
            if !is_summed {
                cost += self.task.evaluator().tape_cost(slice::from_mut(tape), region, f64::INFINITY).await;
            }
        }
        cost
    }

    /// Gives the pieces that cover what is left of one.
    pub async fn visit(&mut self, mut piece: Piece, descends: bool) -> Vec<Piece> {
        let evaluator = self.task.evaluator();
        let limit = self.task.limit();
        if piece.bound < limit {
            let others = if self.plan.has_others { self.cost_of_others(&piece.hull()).await } else { 0.0 };
            let mut bound = others + piece.tables.bound(0.0);
            if bound < limit {
                bound = tighten(evaluator, &mut piece, others, limit, self.ledger).await;
            }
            #[cfg(test)]
            self.ledger.proof.claim(Rule::Dual, piece.space(), bound);
            piece.bound = piece.bound.max(bound);
            if piece.bound < limit && piece.is_simple() {
                self.scan(&piece, others).await;
                return Vec::new();
            }
            if piece.bound < limit && descends {
                self.descend(&piece).await;
            }
        }
        if piece.bound >= self.task.limit() {
            #[cfg(test)]
            self.ledger.proof.discard(piece.space(), piece.bound);
            self.ledger.close(piece.bound, piece.share);
            return Vec::new();
        }
        evaluator.pay(SAMPLE * piece.choices()).await;
        split(piece).into()
    }

    /// Evaluates a choice for each block on the tapes, which are exact and have every case. Gives a bound for it.
    async fn try_picks(&mut self, tables: &Tables, picks: &[Choice]) -> f64 {
        let mut point = tables.region.clone();
        for (block, &pick) in tables.blocks.iter().zip(picks) {
            block.fix(pick, &mut point);
        }
        self.group.try_point(self.task, &point).await
    }

    /// Discards a simple piece, by trying each choice of the one block that has several.
    async fn scan(&mut self, piece: &Piece, others: f64) {
        let tables = &*piece.tables;
        let scanned = piece.open.iter().position(|open| open.len() > 1).unwrap_or(0);
        let mut picks: Vec<_> = piece.open.iter().map(|open| open[0]).collect();
        let mut rest = tables.targets.clone();
        for other in (0..picks.len()).filter(|&other| other != scanned) {
            subtract(&mut rest, tables.blocks[other].column(picks[other]));
        }
        for &choice in &piece.open[scanned] {
            let mut bound = others + tables.bound(tables.cost(tables.blocks[scanned].column(choice), &rest));
            #[cfg(test)]
            self.ledger.proof.claim(Rule::Tables, piece.space_with(scanned, alloc::vec![choice]), bound);
            self.task.evaluator().pay(rest.len()).await;
            if bound < self.task.limit() {
                picks[scanned] = choice;
                bound = self.try_picks(tables, &picks).await;
            }
            #[cfg(test)]
            self.ledger.proof.discard(piece.space_with(scanned, alloc::vec![choice]), bound);
            self.ledger.close(bound, 0.0);
        }
        self.ledger.done += piece.share;
    }

    /// Local search in the tables, one block at a time. Its end is tried on the tapes.
    async fn descend(&mut self, piece: &Piece) -> Descended {
        let tables = &*piece.tables;
        let mut picks = piece.picks.clone();
        let mut rest = tables.targets.clone();
        for (block, &pick) in tables.blocks.iter().zip(&picks) {
            subtract(&mut rest, block.column(pick));
        }
        let mut cost = f64::INFINITY;
        // How many blocks in a row are at their best.
        let mut settled = 0;
        for (at, block) in tables.blocks.iter().enumerate().cycle().take(MAX_SWEEPS * picks.len()) {
            let before = picks[at];
            add(&mut rest, block.column(before));
            cost = f64::INFINITY;
            for &choice in &piece.open[at] {
                let with_choice = tables.cost(block.column(choice), &rest);
                if with_choice < cost {
                    cost = with_choice;
                    picks[at] = choice;
                }
            }
            subtract(&mut rest, block.column(picks[at]));
            self.task.evaluator().pay(piece.open[at].len() * rest.len() / 2).await;
            settled = if picks[at] == before { settled + 1 } else { 1 };
            if settled == picks.len() {
                break;
            }
        }
        self.try_picks(tables, &picks).await;
        Descended { cost, rest }
    }
}
