//! Words for the sets of a column of numbers. Sets of one form take different rungs of a ladder, in their order.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Form, Model, Set};
use crate::table::Names;

const RUNGS: usize = 7;
const RISING: [&str; RUNGS] =
    ["not_very_low", "not_low", "somewhat_high", "high", "quite_high", "very_high", "extremely_high"];
const FALLING: [&str; RUNGS] =
    ["extremely_low", "very_low", "quite_low", "low", "somewhat_low", "not_high", "not_very_high"];
const BANDS: [&str; RUNGS] =
    ["near_bottom", "fairly_low", "lower_medium", "medium", "upper_medium", "fairly_high", "near_top"];

/// The rung of a set that has no rival, by the share of the rows that lie below its middle.
pub fn rung(rank: f64) -> usize {
    match rank {
        ..0.25 => 1,
        0.75.. => 5,
        _ => 3,
    }
}

impl Model {
    /// Gives each of a column's sets a name of its own. They must be in order, as `tidy` leaves them.
    pub(super) fn name_sets(&mut self) {
        for sets in self.sets.chunk_by_mut(|left, right| left.column == right.column) {
            let words: Vec<_> = (0..sets.len()).map(|index| graded_word(sets, index)).collect();
            let mut names = Names::default();
            for (set, word) in sets.iter_mut().zip(words) {
                set.name = names.claim(word.as_ref().unwrap_or(&set.name));
            }
        }
    }
}

/// Nothing for a set without corners, which keeps its name.
fn graded_word(sets: &[Set], index: usize) -> Option<String> {
    let set = &sets[index];
    let (prefix, ladder) = match set.form {
        Form::Ramp if set.is_falling() => ("", FALLING),
        Form::Ramp => ("", RISING),
        Form::Band => ("", BANDS),
        Form::Valley => ("not_", BANDS),
        _ => return None,
    };
    let mut rung = 0;
    for (place, lower) in sets[..=index].iter().filter(|other| other.is_like(set)).enumerate() {
        rung = if place == 0 { lower.rung } else { lower.rung.max(rung + 1) };
    }
    // Those above need rungs too. Where there are too few, some names get a number.
    let above = sets[index + 1..].iter().filter(|other| other.is_like(set)).count();
    let word = ladder[rung.min((RUNGS - 1).saturating_sub(above))];
    Some(format!("{prefix}{word}{}", if set.takes_empty { "_or_empty" } else { "" }))
}
