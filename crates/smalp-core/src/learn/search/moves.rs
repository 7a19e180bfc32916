//! The changes that improve one sum: adding or exchanging a condition, moving corners, and dropping what no longer pays.

use alloc::vec;
use alloc::vec::Vec;

use super::fit::Fit;
use super::levels::Scale;
use super::scan::{Offer, Opening};
use super::term::{Condition, Shape, Side};
use crate::learn::examples::greatest;

/// The most conditions in a rule.
pub const MAX_JOINED: usize = 3;
/// Conditions are joined only on this many columns: those in use, and then those that are best alone.
const MAX_COLUMNS: usize = 32;

/// So many moves are fitted in full. Of them, this many at most and at least are a new term of one condition.
const TRIED: usize = 6;
const TRIED_ALONE: usize = 3;
const ALWAYS_TRIED: usize = 2;
/// A new term of two conditions starts from one of the best conditions, or from one of a few others.
const BEST_SEEDS: usize = 2;
const OTHER_SEEDS: usize = 3;
/// A condition stays as it is unless another saves this much loss.
const LEAST_GAIN: f64 = 0.05;

/// A term that lacks its last condition.
#[derive(Clone, PartialEq)]
struct Stem {
    replaced: Option<usize>,
    conditions: Vec<Condition>,
}

struct Move {
    stem: Stem,
    offer: Offer,
    /// The gain, less the toll for the conditions that it adds.
    net: f64,
}

impl Fit<'_> {
    /// The cost, with a toll for each condition.
    pub fn tolled(&self, toll: f64) -> f64 {
        self.cost + toll * self.sum.size() as f64
    }
}

/// The best sum that one more condition leads to, whether or not it is worth the toll. `turn` varies the seeds.
pub async fn extend<'a>(fit: &Fit<'a>, toll: f64, longest: usize, turn: usize) -> Option<Fit<'a>> {
    let all: Vec<_> = (0..fit.bench.columns.len()).collect();
    let root = Stem { replaced: None, conditions: Vec::new() };
    let mut moves = offers(fit, &root, &all, toll).await;
    let alone: Vec<_> = moves.iter().map(|found| found.offer.condition).collect();
    let mut columns: Vec<_> = conditions(fit).map(|condition| condition.column).collect();
    columns.extend(alone.iter().map(|condition| condition.column));
    let mut columns = distinct(columns);
    columns.truncate(MAX_COLUMNS);
    moves.truncate(TRIED_ALONE);

    for stem in stems(fit, &alone, turn).into_iter().filter(|stem| stem.conditions.len() < longest) {
        moves.extend(offers(fit, &stem, &columns, toll).await.into_iter().take(1));
    }
    // The estimates hold the other weights still, so the best few are fitted in full.
    moves[ALWAYS_TRIED.min(alone.len())..].sort_by(|left, right| right.net.total_cmp(&left.net));
    let mut best: Option<Fit> = None;
    for Move { stem, offer, .. } in moves.into_iter().take(TRIED) {
        let opening = Opening::new(fit, stem.replaced, &stem.conditions);
        let offer = opening.profile(offer.condition.column).refine(offer.condition.shape).unwrap_or(offer);
        let conditions = [&stem.conditions[..], &[offer.condition]].concat();
        let tried = fit.with(stem.replaced, conditions, offer.weight).reweigh(2).await;
        if best.as_ref().is_none_or(|best| tried.tolled(toll) < best.tolled(toll)) {
            best = Some(tried);
        }
    }
    Some(adjust(best?).await)
}

/// Each column's best condition for a stem, best first.
async fn offers(fit: &Fit<'_>, stem: &Stem, columns: &[usize], toll: f64) -> Vec<Move> {
    let opening = Opening::new(fit, stem.replaced, &stem.conditions);
    let dropped = stem.replaced.map_or(0, |term| fit.sum.terms[term].conditions.len());
    let added = (stem.conditions.len() + 1 - dropped) as f64;
    let mut moves = Vec::new();
    for &column in columns {
        // A rule names a column once.
        if stem.conditions.iter().all(|condition| condition.column != column) {
            let offer = opening.profile(column).rough();
            moves.extend(offer.map(|offer| Move { stem: stem.clone(), offer, net: offer.gain - toll * added }));
            fit.bench.fuel.spend(opening.work()).await;
        }
    }
    moves.sort_by(|left, right| right.net.total_cmp(&left.net));
    moves
}

fn conditions<'a>(fit: &'a Fit) -> impl Iterator<Item = Condition> + 'a {
    fit.sum.terms.iter().flat_map(|term| term.conditions.iter().copied())
}

fn stems(fit: &Fit, alone: &[Condition], turn: usize) -> Vec<Stem> {
    let mut stems = Vec::new();
    for (index, term) in fit.sum.terms.iter().enumerate() {
        stems.push(Stem { replaced: Some(index), conditions: term.conditions.clone() });
        // Alone, a condition and its negation differ only in the sign of the weight.
        if let [only] = term.conditions[..] {
            stems.push(Stem { replaced: Some(index), conditions: vec![only.negated()] });
        }
    }
    // New terms start from the best conditions, and from a few others in turn.
    let mut seeds: Vec<_> = alone.iter().copied().take(BEST_SEEDS).collect();
    let used: Vec<_> = conditions(fit).collect();
    seeds.extend(in_turn(&used, OTHER_SEEDS, turn));
    for seed in seeds {
        stems.extend([seed, seed.negated()].map(|seed| Stem { replaced: None, conditions: vec![seed] }));
    }
    // Two columns may matter together though neither does alone.
    let halves: Vec<_> = (0..fit.bench.columns.len()).filter_map(|column| upper_half(fit, column)).collect();
    stems.extend(in_turn(&halves, OTHER_SEEDS, turn).map(|half| Stem { replaced: None, conditions: vec![half] }));
    distinct(stems)
}

fn in_turn<T: Copy>(items: &[T], count: usize, turn: usize) -> impl Iterator<Item = T> {
    (0..count.min(items.len())).map(move |at| items[(turn * count + at) % items.len()])
}

/// The upper half of a column's numbers, or its commonest category.
fn upper_half(fit: &Fit, column: usize) -> Option<Condition> {
    let shape = match &fit.bench.columns[column].scale {
        Scale::Categories => Shape::Categories(1 << greatest(&fit.bench.columns[column].counts)),
        Scale::Numbers(numbers) => {
            let last = numbers.values.len().checked_sub(1).filter(|&last| last > 0)?;
            Shape::Rise(Side { from: last / 3, to: last - last / 3 })
        }
    };
    Some(Condition { column, shape, takes_empty: false, is_negated: false })
}

fn distinct<T: PartialEq>(items: Vec<T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

fn without(conditions: &[Condition], place: usize) -> Vec<Condition> {
    [&conditions[..place], &conditions[place + 1..]].concat()
}

/// Chooses each condition's corners or categories again, and then the weights.
pub async fn adjust(fit: Fit<'_>) -> Fit<'_> {
    choose_again(fit, &[]).await
}

/// The same, but a condition may also move to any column.
pub async fn exchange(fit: Fit<'_>) -> Fit<'_> {
    let all: Vec<_> = (0..fit.bench.columns.len()).collect();
    choose_again(fit, &all).await
}

async fn choose_again<'a>(mut fit: Fit<'a>, columns: &[usize]) -> Fit<'a> {
    for term in 0..fit.sum.terms.len() {
        for place in 0..fit.sum.terms[term].conditions.len() {
            let mut conditions = fit.sum.terms[term].conditions.clone();
            let stem = Stem { replaced: Some(term), conditions: without(&conditions, place) };
            let opening = Opening::new(&fit, stem.replaced, &stem.conditions);
            let rival =
                if columns.is_empty() { None } else { offers(&fit, &stem, columns, 0.0).await.into_iter().next() };
            let starts = [conditions[place]].into_iter().chain(rival.map(|rival| rival.offer.condition));
            let refined = starts.filter_map(|start| opening.profile(start.column).refine(start.shape));
            let best = refined.max_by(|left, right| left.gain.total_cmp(&right.gain));
            fit.bench.pay(24).await;
            if let Some(offer) = best.filter(|offer| offer.gain > LEAST_GAIN && offer.condition != conditions[place]) {
                conditions[place] = offer.condition;
                let tried = fit.with(Some(term), conditions, offer.weight);
                if tried.cost < fit.cost {
                    fit = tried;
                }
            }
        }
    }
    fit.reweigh(3).await
}

/// The sum without the condition or the term that it misses least, unless that would surely cost more than `toll` each.
pub async fn reduce<'a>(fit: &Fit<'a>, toll: f64) -> Option<Fit<'a>> {
    struct Cut {
        stem: Stem,
        weight: f64,
        loss: f64,
    }
    let mut cuts = Vec::new();
    for (index, (term, worth)) in fit.sum.terms.iter().zip(fit.worths().await).enumerate() {
        let size = term.conditions.len();
        let stem = Stem { replaced: Some(index), conditions: Vec::new() };
        cuts.push(Cut { stem, weight: 0.0, loss: worth / size as f64 });
        for place in (0..size).filter(|_| size > 1) {
            let stem = Stem { replaced: Some(index), conditions: without(&term.conditions, place) };
            let (weight, gain) = Opening::new(fit, stem.replaced, &stem.conditions).left_empty();
            cuts.push(Cut { stem, weight, loss: -gain });
            fit.bench.pay(16).await;
        }
    }
    cuts.retain(|cut| cut.loss < 2.0 * toll);
    cuts.sort_by(|left, right| left.loss.total_cmp(&right.loss));
    let loss_each = |cut: &Fit| (cut.cost - fit.cost) / (fit.sum.size() - cut.sum.size()) as f64;
    let mut best: Option<Fit> = None;
    for Cut { stem, weight, .. } in cuts.into_iter().take(2) {
        let tried = fit.with(stem.replaced, stem.conditions, weight).reweigh(3).await;
        if best.as_ref().is_none_or(|best| loss_each(&tried) < loss_each(best)) {
            best = Some(tried);
        }
    }
    best
}
