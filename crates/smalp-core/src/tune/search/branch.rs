//! Branch and bound over a group's own symbols.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::agenda::Agenda;
use super::best::Best;
use super::blocks::Sums;
use super::board::Frame;
use super::local::{Restarts, middle};
use super::parts::Found;
use super::plan::{Group, Level, is_fine};
use super::{Cases, Evaluator};
use crate::order::sort_by;
use crate::tune::columns::Range;

/// A connective with more candidates than this is halved like a value.
const MAX_BRANCHES: u64 = 64;
/// Solving the parts over a range of a grid pays only if the range has more points than this.
const MIN_PROBED: u64 = 7;

/// What a search of a group may leave out: costs from `cutoff` up, and those within `gap` of the best.
#[derive(Clone, Copy)]
pub struct Slack {
    pub cutoff: f64,
    pub gap: f64,
}

pub struct Search<'a, 'b> {
    pub evaluator: &'b mut Evaluator<'a>,
    /// All the cases and their symbols, for turning the results of parts into a whole substitution.
    pub whole: (Cases, Vec<usize>),
    /// For each symbol, its value in the latest good solution of its group.
    pub draft: Vec<u64>,
    /// The work after which the draft is next tried on all the cases.
    pub next_trial: u64,
    /// How many random numbers have been taken.
    pub draws: u64,
}

impl<'a, 'b> Search<'a, 'b> {
    pub async fn run(evaluator: &'b mut Evaluator<'a>) {
        let whole = evaluator.begin().await;
        let draft = evaluator.model.variables.iter().map(middle).collect();
        let mut search = Self { evaluator, whole, draft, next_trial: 0, draws: 0 };
        search.try_draft().await;
        let (numbers, symbols) =
            ((0..search.evaluator.model.lowered.len()).collect::<Vec<_>>(), search.whole.1.clone());
        let mut root = search.evaluator.plan(&numbers, &symbols, Level::ROOT).await;
        search.conquer(&mut root, Slack { cutoff: f64::INFINITY, gap: search.evaluator.model.gap }).await;
    }

    /// The best solutions of a part, with the other symbols as they are.
    pub async fn solve(&mut self, group: &mut Group, slack: Slack) -> Found {
        let board = self.evaluator.board;
        board.borrow_mut().frames.push(Frame::new(Best::new(self.evaluator.model.top, group.scale)));
        Box::pin(self.conquer(group, slack)).await;
        let frame = board.borrow_mut().frames.pop();
        frame
            .map(|frame| Found { bound: frame.bound(None), solutions: frame.best.solutions.into() })
            .unwrap_or_default()
    }

    /// What a cost must be below to matter.
    #[inline]
    pub fn limit(&self, slack: Slack) -> f64 {
        self.evaluator.frame().best.threshold(slack.gap).min(slack.cutoff)
    }

    #[inline]
    pub async fn bound(&mut self, group: &mut Group, cutoff: f64) -> f64 {
        let here = self.evaluator.cost(&mut group.here, cutoff).await;
        if group.parts.is_empty() { here } else { here + self.evaluator.cost(&mut group.below, cutoff - here).await }
    }

    /// Takes a solution of the group whose frame is the newest.
    pub fn offer(&mut self, group: &Group, cost: f64, values: &[u64]) {
        let board = &mut *self.evaluator.board.borrow_mut();
        let newest = board.frames.len() - 1;
        let in_order = || {
            let mut pairs: Vec<_> = group.symbols.iter().zip(values).collect();
            sort_by(&mut pairs, Ord::cmp);
            pairs.into_iter().map(|(_, &value)| value).collect()
        };
        // The first frame has its symbols in the order of the project.
        if board.frames[newest].best.offer(cost, || if newest == 0 { in_order() } else { values.to_vec() }) {
            group.symbols.iter().zip(values).for_each(|(&symbol, &value)| self.draft[symbol] = value);
        }
    }

    /// Takes the result of evaluating all of a group's cases at the current point, under this cutoff.
    #[inline]
    pub fn settle(&mut self, group: &Group, cost: f64, cutoff: f64) {
        self.evaluator.frame().close(cost);
        if cost < cutoff {
            self.offer(group, cost, &self.evaluator.values(&group.symbols));
        }
    }

    pub async fn branch(&mut self, group: &mut Group, slack: Slack) {
        if self.evaluator.board.borrow().frames.len() == 1 {
            Box::pin(self.improve_draft(group)).await;
        }
        let bound = self.bound(group, slack.cutoff).await;
        let (mut restarts, mut sums) = (Restarts::new(group, self.evaluator.work), Sums::default());
        let mut agenda = Agenda::new(bound, self.evaluator.work);
        while let Some((bound, share)) = agenda.enter_next(self.evaluator, group.own()) {
            {
                let frame = &mut *self.evaluator.frame();
                (frame.waiting, frame.current, frame.share) = (agenda.least().min(sums.least()), bound, share);
            }
            while bound < self.limit(slack) && restarts.is_due(self.evaluator.work) {
                Box::pin(self.restart(group, &mut restarts)).await;
            }
            self.try_draft_if_due().await;
            let may_be_sum = group.sum.is_some() && bound < self.limit(slack);
            if !(may_be_sum && Box::pin(self.open_sum(group, slack, &mut sums)).await) {
                let done = self.evaluator.frame().done;
                let branches = self.expand(group, slack, bound).await;
                self.evaluator.frame().done = if branches.is_empty() { done + share } else { done };
                let share = share / branches.len().max(1) as f64;
                branches.into_iter().for_each(|(narrowing, bound)| agenda.push(narrowing, bound, share));
            }
            if !sums.is_empty() && (agenda.is_empty() || sums.is_full(self.evaluator.loaded.limits.bytes)) {
                Box::pin(self.drain_sums(group, slack, &mut sums, agenda.least())).await;
            }
        }
        self.evaluator.free(group.own());
        let frame = &mut *self.evaluator.frame();
        (frame.waiting, frame.current) = (f64::INFINITY, f64::INFINITY);
    }

    /// Searches the current box, or gives the smaller boxes that cover what is left of it, the most promising last.
    async fn expand(&mut self, group: &mut Group, slack: Slack, mut bound: f64) -> Vec<((usize, Range), f64)> {
        let mut branches = Vec::new();
        let sloped =
            if group.is_fine && bound < self.limit(slack) { Box::pin(self.slope_bound(group)).await } else { None };
        if sloped.is_none() && bound < self.limit(slack) && self.is_worth_probing(group) {
            bound = bound.max(Box::pin(self.probe(group, slack)).await);
        }
        let (slope_bound, stakes) = sloped.unwrap_or_default();
        bound = bound.max(slope_bound);
        let next = self.next_symbol(group, &stakes);
        let Some(symbol) = next.filter(|_| bound < self.limit(slack)) else {
            let is_point = group.own().iter().all(|&symbol| self.evaluator.ranges[symbol].is_point());
            if is_point && bound < self.limit(slack) {
                bound = Box::pin(self.solve_point(group, slack)).await;
            }
            self.evaluator.frame().close(bound);
            return branches;
        };

        let whole = self.evaluator.ranges[symbol];
        for range in self.split(symbol) {
            self.evaluator.ranges[symbol] = range;
            let limit = self.limit(slack);
            let cost = self.bound(group, limit).await;
            let is_point = || group.own().iter().all(|&symbol| self.evaluator.ranges[symbol].is_point());
            if cost >= limit || range.is_point() && group.parts.is_empty() && is_point() {
                self.settle(group, cost, limit);
            } else {
                branches.push(((symbol, range), cost.max(bound)));
            }
        }
        self.evaluator.ranges[symbol] = whole;
        let is_drafted = |range: Range| (range.low..=range.high).contains(&self.draft[symbol]);
        sort_by(&mut branches, |left, right| {
            is_drafted(left.0.1).cmp(&is_drafted(right.0.1)).then(right.1.total_cmp(&left.1))
        });
        branches
    }

    /// Whether all that is open is intervals or, in a group with parts, fine grids.
    fn is_worth_probing(&self, group: &Group) -> bool {
        let (variables, ranges) = (&self.evaluator.model.variables, &self.evaluator.ranges);
        let is_wide = |&symbol: &usize| {
            variables[symbol].domain.is_continuous()
                || !group.parts.is_empty() && is_fine(&variables[symbol]) && ranges[symbol].count() > MIN_PROBED
        };
        let mut open = group.own().iter().filter(|&&symbol| !ranges[symbol].is_point()).peekable();
        open.peek().is_some() && open.all(is_wide)
    }

    /// Such a box takes very long to come down to a point, so a point in its middle is tried. Gives a bound for the box.
    async fn probe(&mut self, group: &mut Group, slack: Slack) -> f64 {
        let bound = if group.parts.is_empty() { 0.0 } else { self.solve_parts(group, slack).await.0 };
        if bound < self.limit(slack) {
            let ranges: Vec<_> = group.own().iter().map(|&symbol| (symbol, self.evaluator.ranges[symbol])).collect();
            for &(symbol, range) in &ranges {
                self.evaluator.ranges[symbol] = Range::point(self.evaluator.model.variables[symbol].middle(range));
            }
            // While a part is solved for one point, its bound says nothing about the rest of the box.
            let waiting = self.evaluator.frame().waiting;
            let current = self.evaluator.frame().current;
            self.evaluator.frame().waiting = waiting.min(current);
            self.solve_point(group, Slack { gap: slack.gap / 2.0, ..slack }).await;
            self.evaluator.frame().waiting = waiting;
            self.evaluator.enter(&ranges);
        }
        bound
    }

    /// The symbols that keep a sum's terms together come first, then connectives, then the value with the most at stake.
    fn next_symbol(&self, group: &Group, stakes: &[f64]) -> Option<usize> {
        let priority = |(at, &symbol): (usize, &usize)| {
            let (range, variable) = (self.evaluator.ranges[symbol], &self.evaluator.model.variables[symbol]);
            let links = group.sum.as_ref().is_some_and(|sum| sum.linking.contains(&symbol));
            let [low, high] = [range.low, range.high].map(|index| variable.domain.position(index));
            let width = (high - low + 1) as f64 / (variable.domain.last_position() + 1) as f64;
            (!range.is_point()).then_some((
                (links, variable.is_connective(), stakes.get(at).copied().unwrap_or(group.weights[at] * width)),
                symbol,
            ))
        };
        let first_best = |best: ((bool, bool, f64), usize), next: ((bool, bool, f64), usize)| {
            if next.0 > best.0 { next } else { best }
        };
        group.own().iter().enumerate().filter_map(priority).reduce(first_best).map(|(_, symbol)| symbol)
    }

    fn split(&self, symbol: usize) -> impl Iterator<Item = Range> + use<> {
        let (Range { low, high }, variable) = (self.evaluator.ranges[symbol], &self.evaluator.model.variables[symbol]);
        let each = high - low < if variable.is_connective() { MAX_BRANCHES } else { 3 };
        let middle = variable.middle(Range { low, high });
        let halves = (!each).then_some([Range { low, high: middle }, Range { low: middle + 1, high }]);
        (low..=high).take_while(move |_| each).map(Range::point).chain(halves.into_iter().flatten())
    }
}
