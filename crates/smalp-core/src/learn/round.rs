//! Round numbers.

use alloc::format;

/// A step of 1 or 5 times a power of ten.
#[derive(Clone, Copy)]
pub struct Step {
    digit: i64,
    exponent: i32,
}

impl Step {
    /// The greatest power of ten that is no more than `most`.
    pub fn at_most(most: f64) -> Self {
        Self { digit: 1, exponent: libm::floor(libm::log10(most.max(1e-300))) as i32 }
    }

    fn finer(self) -> Self {
        if self.digit == 1 { Self { digit: 5, exponent: self.exponent - 1 } } else { Self { digit: 1, ..self } }
    }

    /// Goes through the decimal, since 3 × 0.1 is not the float that is printed as 0.3.
    fn times(self, count: f64) -> f64 {
        format!("{}e{}", count * self.digit as f64, self.exponent).parse::<f64>().map_or(0.0, |number| number + 0.0)
    }

    pub fn size(self) -> f64 {
        self.times(1.0)
    }

    pub fn nearest(self, number: f64) -> f64 {
        self.times(libm::round(number / self.size()))
    }

    pub fn below(self, number: f64) -> f64 {
        self.times(libm::floor(number / self.size()))
    }

    pub fn above(self, number: f64) -> f64 {
        self.times(libm::ceil(number / self.size()))
    }
}

/// The roundest number within a tolerance of this one.
pub fn roundest(number: f64, tolerance: f64) -> f64 {
    let steps = core::iter::successors(Some(Step::at_most(100.0 * tolerance)), |step| Some(step.finer()));
    let mut nearest = steps.take(6).map(|step| step.nearest(number));
    nearest.find(|round| (round - number).abs() <= tolerance).unwrap_or(number)
}

#[cfg(test)]
mod tests {
    use super::roundest;
    use crate::table::number_term;

    #[test]
    fn the_roundest_number_is_short_and_near() {
        let cases =
            [(203.7, 4.0, "200"), (203.7, 1.5, "205"), (0.2987, 0.002, "0.3"), (-0.01, 0.1, "0"), (7.25, 0.0, "7.25")];
        for (number, tolerance, round) in cases {
            assert_eq!(number_term(roundest(number, tolerance)), round);
        }
    }
}
