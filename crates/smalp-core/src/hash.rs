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
