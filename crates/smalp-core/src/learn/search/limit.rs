//! How many conditions a sum may have.

use super::term::Sum;

#[derive(Clone, Copy)]
pub struct Limit {
    pub per_class: usize,
    /// Whether the sum is for two classes. Each of its terms can then be written as a rule of either.
    pub is_shared: bool,
}

impl Limit {
    pub fn total(self) -> usize {
        if self.is_shared { 2 * self.per_class } else { self.per_class }
    }

    pub fn allows(self, sum: &Sum) -> bool {
        if !self.is_shared {
            return sum.size() <= self.per_class;
        }
        // A single condition reads as well for either class. A product stays with the class that it speaks for.
        let joined = |is_for_first: bool| {
            let terms =
                sum.terms.iter().filter(|term| term.conditions.len() > 1 && (term.weight > 0.0) == is_for_first);
            terms.map(|term| term.conditions.len()).sum::<usize>()
        };
        sum.size() <= self.total() && joined(true).max(joined(false)) <= self.per_class
    }
}
