//! Finds a few symbols whose values split a set of cases into parts with no other symbol in common.

use alloc::vec;
use alloc::vec::Vec;

use crate::order::sort_by_key;
use crate::partition::Partition;

/// No part may keep more than this share of the bits that are left.
const BALANCE: f64 = 0.75;
/// A search this small is not worth splitting.
const MIN_BITS: f64 = 8.0;
/// A larger separator must leave a third of the bits to the parts. If not, the cases are better searched as a whole.
const SMALL_BITS: f64 = 16.0;

/// Cases and their symbols, both numbered from 0.
pub struct Links {
    pub supports: Vec<Vec<usize>>,
    /// The logarithm of each symbol's number of candidates.
    pub bits: Vec<f64>,
    /// An interval hardly ever comes down to one value, so it is a poor separator.
    pub continuous: Vec<bool>,
}

impl Links {
    /// The sets of symbols that cases connect, without those that are `removed`.
    pub fn partition(&self, removed: &[bool]) -> Partition {
        let mut sets = Partition::new(self.bits.len());
        for support in &self.supports {
            let mut kept = support.iter().filter(|&&symbol| !removed[symbol]);
            kept.next().into_iter().for_each(|&first| kept.by_ref().for_each(|&other| sets.join(first, other)));
        }
        sets
    }

    /// Which symbols to branch on first: none if the cases are already apart, and all if they do not come apart.
    pub fn separator(&self) -> Vec<bool> {
        let (count, none) = (self.bits.len(), vec![false; self.bits.len()]);
        let mut sets = self.partition(&none);
        if count == 0 || (0..count).any(|symbol| sets.find(symbol) != 0) {
            return none;
        }
        let mut cases = vec![Vec::new(); count];
        self.supports
            .iter()
            .enumerate()
            .for_each(|(case, support)| support.iter().for_each(|&symbol| cases[symbol].push(case)));
        let bits = |removed: &Vec<bool>| -> f64 {
            (0..count)
                .filter(|&symbol| removed[symbol])
                .map(|symbol| self.bits[symbol] + f64::from(u8::from(self.continuous[symbol])))
                .sum()
        };
        let found = [self.hubs(&cases), self.waist(&cases)]
            .into_iter()
            .flatten()
            .filter(|_| self.bits.iter().sum::<f64>() > MIN_BITS);
        let pays = |removed: &Vec<bool>| {
            bits(removed) <= SMALL_BITS || 3.0 * bits(removed) <= 2.0 * self.bits.iter().sum::<f64>()
        };
        found.filter(pays).min_by(|left, right| bits(left).total_cmp(&bits(right))).unwrap_or_else(|| vec![true; count])
    }

    /// The fewest of the most shared symbols that leave balanced parts. They are put back one by one, the least shared first.
    fn hubs(&self, cases: &[Vec<usize>]) -> Option<Vec<bool>> {
        let mut order: Vec<_> = (0..cases.len()).collect();
        sort_by_key(&mut order, |&symbol| cases[symbol].len());
        let (mut sets, mut sizes) = (Partition::new(cases.len()), self.bits.clone());
        let (mut anchors, mut total, mut largest, mut kept) = (vec![None; self.supports.len()], 0.0, 0.0f64, None);
        for (position, &symbol) in order.iter().enumerate() {
            for &case in &cases[symbol] {
                let (left, right) = (sets.find(symbol), sets.find(*anchors[case].get_or_insert(symbol)));
                if left != right {
                    sets.join(left, right);
                    sizes[left.min(right)] = sizes[left] + sizes[right];
                }
            }
            (total, largest) = (total + self.bits[symbol], largest.max(sizes[sets.find(symbol)]));
            kept = if largest <= BALANCE * total && total > 0.0 { Some(position + 1) } else { kept };
        }
        let mut removed = vec![true; cases.len()];
        order[..kept?].iter().for_each(|&symbol| removed[symbol] = false);
        Some(removed)
    }

    /// The symbols that are in far more cases than most, and the thinnest middle layer of the others, counting outwards
    /// from a far end. It cuts chains, rings and grids.
    fn waist(&self, cases: &[Vec<usize>]) -> Option<Vec<bool>> {
        let usual = cases.iter().map(Vec::len).sum::<usize>() / cases.len();
        let mut removed: Vec<_> =
            cases.iter().map(|cases| cases.len() > 2 * usual && 4 * cases.len() > self.supports.len()).collect();
        let far_end = *self.layers(cases, &removed, removed.iter().position(|&removed| !removed)?).last()?.first()?;
        let layers = self.layers(cases, &removed, far_end);
        let bits: Vec<f64> = layers.iter().map(|layer| layer.iter().map(|&symbol| self.bits[symbol]).sum()).collect();
        let (total, mut before) = (bits.iter().sum::<f64>(), 0.0f64);
        let candidates = bits.iter().enumerate().filter_map(|(at, &own)| {
            let (larger, rest) = (before.max(total - before - own), total - own);
            before += own;
            (at > 0 && at + 1 < layers.len() && larger <= BALANCE * rest).then_some((own + larger / total * 0.01, at))
        });
        let (_, thinnest) = candidates.min_by(|left, right| left.0.total_cmp(&right.0))?;
        layers[thinnest].iter().for_each(|&symbol| removed[symbol] = true);
        Some(removed)
    }

    fn layers(&self, cases: &[Vec<usize>], removed: &[bool], start: usize) -> Vec<Vec<usize>> {
        let (mut is_reached, mut is_crossed) = (removed.to_vec(), vec![false; self.supports.len()]);
        is_reached[start] = true;
        let next = |layer: &Vec<usize>| {
            let crossed = layer
                .iter()
                .flat_map(|&symbol| &cases[symbol])
                .filter(|&&case| !core::mem::replace(&mut is_crossed[case], true));
            let reached = crossed
                .flat_map(|&case| &self.supports[case])
                .filter(|&&symbol| !core::mem::replace(&mut is_reached[symbol], true));
            Some(reached.copied().collect::<Vec<_>>()).filter(|layer| !layer.is_empty())
        };
        core::iter::successors(Some(vec![start]), next).collect()
    }
}
