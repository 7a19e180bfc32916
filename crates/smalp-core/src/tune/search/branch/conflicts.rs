//! The conflict bound, for degrees that are rounded: disjoint inconsistent subsets, as in MaxSAT (Li, Manyà and Planes).
//!
//! Where a box holds one step of a case's staircase, the interval bound gives the case the cheaper side. Two cases may
//! not both be able to have that, and along a valley their steps run side by side, however small the box.
//!
//! Let mᵢ(x) be how far case i is on its cheaper side. If mᵢ + λmⱼ < 0 all over the box, for some λ > 0, then at every
//! point one of the two is on its dearer side. The mean value theorem bounds that sum, from its value at one
//! point, the *anchor*. The lesser of their two *regrets* is then added to the bound and taken from both, so that no regret counts twice.

use alloc::vec;
use alloc::vec::Vec;

use typed_index_collections::{TiSlice, TiVec};

use crate::degree::Degree;
use crate::tune::ids::{InstructionId, Slot};
use crate::tune::tape::{Algebra, Interval, Jump, Slope, Slopes, Tape};

/// With more steps in a box, it is too large for the pairs to tell much.
const MAX_STEPS: usize = 24;
/// The operations on floats for one symbol of one pair.
const PAIR_WORK: usize = 16;

/// The step of a case and its twins.
struct Step<'a> {
    answer: Option<Degree>,
    jump: Jump,
    /// Where its degree is.
    tape: usize,
    degree: InstructionId,
    row: usize,
    /// Those of the degree, with their float error.
    slopes: Option<(&'a [Slope], f64)>,
}

/// How far a case is on its cheaper side.
struct Margin {
    /// At the anchor, with every error added.
    at_anchor: f64,
    slopes: TiVec<Slot, Interval>,
    regret: f64,
}

pub struct Steps<'a> {
    steps: Vec<Step<'a>>,
    /// The interval bound of the other cases.
    others: f64,
}

impl<'a> Steps<'a> {
    /// From tapes that are up to date for the box. Nothing if it holds no step, or too many.
    pub fn find(tapes: &[Tape], slopes: &'a [Slopes], algebra: &Algebra) -> Option<Self> {
        let mut found = Self { steps: Vec::new(), others: 0.0 };
        for (number, (tape, slopes)) in tapes.iter().zip(slopes).enumerate() {
            let staircase = tape.staircase(algebra);
            for (row, cost) in tape.row_costs().enumerate() {
                let Some((staircase, jump)) =
                    staircase.zip(staircase.and_then(|stairs| tape.jump(algebra, stairs, row)))
                else {
                    found.others += cost;
                    continue;
                };
                let answer = tape.answers[row];
                if let Some(twin) = found.steps.iter_mut().find(|step| answer.is_some() && step.answer == answer) {
                    twin.jump.below += jump.below;
                    twin.jump.above += jump.above;
                } else if found.steps.len() < MAX_STEPS {
                    let degree = staircase.degree;
                    found.steps.push(Step { answer, jump, tape: number, degree, row, slopes: slopes.row(row) });
                } else {
                    return None;
                }
            }
        }
        (!found.steps.is_empty()).then_some(found)
    }

    pub fn work(&self, symbols: usize) -> usize {
        PAIR_WORK * self.steps.len() * self.steps.len() * symbols
    }

    /// The tapes must be up to date for the anchor. `moves` are the differences between the box's values and the
    /// anchor's, and `slope_error` is the share by which a slope may be off.
    pub fn bound(&self, tapes: &[Tape], moves: &TiSlice<Slot, Interval>, slope_error: f64) -> f64 {
        let mut bound = self.others + self.steps.iter().map(|step| step.jump.below.min(step.jump.above)).sum::<f64>();
        let mut margins: Vec<_> = self.steps.iter().filter_map(|step| step.margin(tapes, moves, slope_error)).collect();
        while let Some(mut last) = margins.pop() {
            for other in &mut margins {
                let regret = last.regret.min(other.regret);
                if regret > 0.0 && are_in_conflict(&last, other, moves) {
                    bound += regret;
                    last.regret -= regret;
                    other.regret -= regret;
                }
            }
        }
        bound
    }
}

impl Step<'_> {
    fn margin(&self, tapes: &[Tape], moves: &TiSlice<Slot, Interval>, slope_error: f64) -> Option<Margin> {
        let (own_slopes, error) = self.slopes?;
        let Jump { threshold, below, above } = self.jump;
        let degree = tapes[self.tape].column(self.degree)[self.row];
        let wants_above = above < below;
        let mut at_anchor = error + if wants_above { degree - threshold.low } else { threshold.high - degree };
        let mut slopes: TiVec<Slot, _> = vec![Interval::ZERO; moves.len()].into();
        for &Slope { slot, range } in own_slopes {
            let signed = if wants_above { range } else { Interval::new(-range.high, -range.low) };
            slopes[slot] = Interval::new(slopes[slot].low + signed.low, slopes[slot].high + signed.high);
            at_anchor += slope_error * range.size() * moves[slot].size();
        }
        Some(Margin { at_anchor, slopes, regret: (above - below).abs() })
    }
}

fn are_in_conflict(first: &Margin, second: &Margin, moves: &TiSlice<Slot, Interval>) -> bool {
    // The multiplier under which their slopes cancel best, by least squares.
    let (mut product, mut norm) = (0.0, 0.0);
    for (slot, range) in moves.iter_enumerated() {
        let [first, second] = [first, second].map(|margin| margin.slopes[slot].centre() * (range.high - range.low));
        product += first * second;
        norm += second * second;
    }
    let multiplier = -product / norm;
    let mut most = first.at_anchor + multiplier * second.at_anchor;
    for (slot, range) in moves.iter_enumerated() {
        let low = first.slopes[slot].low + multiplier * second.slopes[slot].low;
        let high = first.slopes[slot].high + multiplier * second.slopes[slot].high;
        most += (high * range.high).max(low * range.low).max(0.0);
    }
    multiplier > 0.0 && most < 0.0
}
