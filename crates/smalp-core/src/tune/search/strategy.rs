//! When each method is worth using. These settings change only the time; tests use others, to force a method.

#[derive(Clone, Copy, Debug)]
pub struct Strategy {
    /// Cases that do not fall apart by themselves are split only if their symbols have more bits than this.
    pub split_bits: f64,
    /// Below this many bits, interval bounds do as well as the dual bound.
    pub sum_bits: f64,
    /// A search of no more bits is quicker without local search.
    pub local_bits: f64,
    /// Tapes that have fewer rows on average gain nothing from being shared in a sweep.
    pub sweep_rows: usize,
    pub has_slopes: bool,
    /// Whether the slope bound is carried across parts.
    pub has_prices: bool,
    /// With at least so many parts, a sample of them is priced before the rest.
    pub sampled_from: usize,
    /// The least work of one dive.
    pub dive: u64,
    pub handover: Handover,
    /// The work that the proof gets before any goes to improving the best substitution: with fine grids or intervals,
    /// and without.
    pub head_start: u64,
    pub finite_head_start: u64,
}

/// When branching gives way to elimination, in a group that has an order for that.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(test), expect(dead_code))]
pub enum Handover {
    /// Once it has done as much work as elimination would.
    AtEqualWork,
    After(u64),
    Never,
}

impl Default for Strategy {
    fn default() -> Self {
        Self {
            split_bits: 8.0,
            sum_bits: 14.0,
            local_bits: 10.0,
            sweep_rows: 8,
            has_slopes: true,
            has_prices: true,
            sampled_from: 128,
            dive: 20_000,
            handover: Handover::AtEqualWork,
            head_start: 200_000,
            finite_head_start: 100_000_000,
        }
    }
}
