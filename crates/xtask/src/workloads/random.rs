//! The random numbers of Python's `random.Random(text)`, so that the workloads are the ones that peers were timed on.

use std::f64::consts::TAU;

use rand_mt::Mt;
use sha2::{Digest, Sha512};

pub struct Random {
    twister: Mt,
    spare_gauss: Option<f64>,
}

impl Random {
    pub fn new(seed: &str) -> Self {
        let number = [seed.as_bytes(), &Sha512::digest(seed)].concat();
        let words = number.rchunks(4).map(|bytes| bytes.iter().fold(0, |word, &byte| word << 8 | u32::from(byte)));
        Self { twister: Mt::new_with_key(words.collect::<Vec<_>>()), spare_gauss: None }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        let unused_bits = (bound as u32).leading_zeros();
        loop {
            let number = (self.twister.next_u32() >> unused_bits) as usize;
            if number < bound {
                return number;
            }
        }
    }

    /// Ends included.
    pub fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high - low + 1)
    }

    pub fn hundredths(&mut self, low: usize, high: usize) -> f64 {
        self.between(low, high) as f64 / 100.0
    }

    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.fraction()
    }

    /// From the standard normal distribution.
    pub fn gauss(&mut self) -> f64 {
        self.spare_gauss.take().unwrap_or_else(|| {
            let (angle, radius) = (self.fraction() * TAU, (-2.0 * (1.0 - self.fraction()).ln()).sqrt());
            self.spare_gauss = Some(angle.sin() * radius);
            angle.cos() * radius
        })
    }

    fn fraction(&mut self) -> f64 {
        let (high, low) = (u64::from(self.twister.next_u32() >> 5), u64::from(self.twister.next_u32() >> 6));
        (high << 26 | low) as f64 / (1_u64 << 53) as f64
    }
}
