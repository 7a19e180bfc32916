//! One sorting routine for everything. Each instance of the standard one adds kilobytes to the WebAssembly module.

use alloc::vec::Vec;
use core::cmp::Ordering;

#[inline(never)]
fn positions(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<_> = (0..count).collect();
    positions.sort_by(|&left, &right| compare(left, right));
    positions
}

/// A stable sort.
pub fn sort_by<T>(items: &mut [T], mut compare: impl FnMut(&T, &T) -> Ordering) {
    let mut sources = positions(items.len(), &mut |left, right| compare(&items[left], &items[right]));
    for start in 0..items.len() {
        let mut at = start;
        while sources[at] != start {
            items.swap(at, sources[at]);
            at = core::mem::replace(&mut sources[at], at);
        }
        sources[at] = at;
    }
}

pub fn sort_by_key<T, K: Ord>(items: &mut [T], mut key: impl FnMut(&T) -> K) {
    sort_by(items, |left, right| key(left).cmp(&key(right)));
}

/// The distinct numbers, in order.
pub fn sorted_set(numbers: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut numbers: Vec<_> = numbers.into_iter().collect();
    sort_by(&mut numbers, Ord::cmp);
    numbers.dedup();
    numbers
}
