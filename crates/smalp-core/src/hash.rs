//! Hash tables with a fixed seed: there is no source of randomness here, and results must repeat.

use core::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;

pub type Map<K, V> = hashbrown::HashMap<K, V, FixedState>;
pub type Set<K> = hashbrown::HashSet<K, FixedState>;
/// Numbers its distinct items in order of arrival.
pub type Numbering<K> = indexmap::IndexSet<K, FixedState>;

pub fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// The random number at this index of a fixed sequence. A library's hash may change between versions and platforms,
/// and a table's split must not.
pub fn splitmix64(index: u64) -> u64 {
    let state = (index + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let state = (state ^ (state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let state = (state ^ (state >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    state ^ (state >> 31)
}
