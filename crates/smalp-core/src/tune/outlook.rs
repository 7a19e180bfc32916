//! Whether the proof will end in useful time, judged by its pace so far. It is an estimate, and the search never reads it.
//!
//! The pace is taken over the later half of the search. There are three ways to carry it on, and the most hopeful counts:
//!
//! | what is carried on | suits |
//! | --- | --- |
//! | the share of the space that is settled grows evenly with time | finite domains |
//! | the lower bound rises by the same amount each time that the time doubles | finite domains |
//! | what is open shrinks by the same factor each time that the time doubles | intervals, whose gap never quite closes |

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cmp::Reverse;

use super::model::Model;
use super::referee::Confirmed;
use super::report::substitution;
use crate::data::{Method, Outlook, Progress};
use crate::project::Loaded;
use crate::syntax::show_float;

/// Before the search has had this long, its pace says little.
const LEAST_SECONDS: f64 = 2.0;
/// A proof that would take longer is out of reach.
const PATIENCE_SECONDS: f64 = 600.0;
/// Each sample that is kept is this many times as late as the one before.
const SPACING: f64 = 1.1;
/// A substitution is new if it saves this share of the deviation. Polishing its last digits is no news.
const LEAST_GAIN: f64 = 1e-4;
const SHOWN_DIGITS: f64 = 6.0;

#[derive(Clone, Copy)]
struct Sample {
    /// Since the search began.
    seconds: f64,
    bound: f64,
    progress: f64,
}

/// A deviation, and when it was first seen.
#[derive(Clone, Copy)]
struct Record {
    deviation: f64,
    seconds: f64,
}

/// How a search has gone, on the caller's clock.
#[derive(Default)]
pub struct Course {
    began: Option<f64>,
    samples: Vec<Sample>,
    latest: Option<Sample>,
    record: Option<Record>,
}

impl Course {
    pub fn note(&mut self, clock: f64, deviation: Option<f64>, bound: f64, progress: f64) {
        let seconds = clock - *self.began.get_or_insert(clock);
        let sample = Sample { seconds, bound, progress };
        if self.samples.last().is_none_or(|last| seconds > SPACING * last.seconds) {
            self.samples.push(sample);
        }
        self.latest = Some(sample);
        if let Some(deviation) = deviation
            && self.record.is_none_or(|record| deviation < (1.0 - LEAST_GAIN) * record.deviation)
        {
            self.record = Some(Record { deviation, seconds });
        }
    }

    /// Nothing if it is too early to say. Infinite if the proof is not moving.
    fn seconds_left(&self, deviation: f64, model: &Model) -> Option<f64> {
        let now = self.latest.filter(|now| now.seconds >= LEAST_SECONDS)?;
        let then = self.samples.iter().rfind(|sample| sample.seconds <= now.seconds / 2.0)?;
        // The time until so many more spans like the one from then to now have passed, on a logarithmic scale.
        let growth = now.seconds / then.seconds.max(now.seconds / 4.0);
        let after = |spans: f64| now.seconds * (libm::pow(growth, spans.max(0.0)) - 1.0);
        let (open, open_then) = (deviation - now.bound, deviation - then.bound);
        let seconds = if model.is_continuous {
            after(libm::log(open / model.gap) / libm::log(open_then / open))
        } else {
            let by_settling = (1.0 - now.progress) / (now.progress - then.progress) * (now.seconds - then.seconds);
            // `min` passes over a NaN, which is what no change at all gives.
            by_settling.min(after((open - model.gap) / (open_then - open)))
        };
        Some(if seconds.is_nan() { f64::INFINITY } else { seconds })
    }

    pub fn outlook(&self, loaded: &Loaded, model: &Model, best: &Confirmed, progress: &Progress) -> Option<Outlook> {
        let deviation = progress.deviation?;
        let seconds_left = self.seconds_left(deviation, model)?;
        let stood_for = self.latest?.seconds - self.record?.seconds;
        let is_out_of_reach = seconds_left > PATIENCE_SECONDS;
        let prospect = if is_out_of_reach {
            "At this pace, a proof is out of reach.".into()
        } else {
            format!("At this pace, a proof may take about {} more.", duration(seconds_left))
        };
        let age = if stood_for < 1.0 {
            "has only just been found".into()
        } else {
            format!("has stood for {}", duration(stood_for))
        };
        let message = format!(
            "The best deviation so far, {}, {age}. It is not proved optimal. {prospect}",
            short(deviation, libm::round)
        );
        let bound = progress.lower_bound.unwrap_or(0.0);
        Some(Outlook {
            is_out_of_reach,
            seconds_left: (!is_out_of_reach).then_some(seconds_left),
            stood_for,
            message,
            remedies: if is_out_of_reach { remedies(loaded, model, best, deviation, bound) } else { Vec::new() },
        })
    }
}

/// What would bring a proof within reach, the simplest first.
fn remedies(loaded: &Loaded, model: &Model, best: &Confirmed, deviation: f64, bound: f64) -> Vec<String> {
    let mut remedies = vec![];
    if model.method != Method::Auto {
        remedies.push("Use the method `auto`, which does not try every substitution.".into());
    }
    if model.top > 1 {
        remedies.push("Ask for the best substitution alone, without a ranking.".into());
    }
    let variables = best.scope.slots().map(|slot| &best.scope[slot]);
    if let Some(widest) = variables.max_by_key(|variable| (variable.count(), Reverse(variable.symbol))) {
        let name = loaded.symbol_name(widest.symbol.0);
        let value = substitution(loaded, &best.assignment(loaded)).get(&name).cloned().unwrap_or_default();
        let now_has =
            if widest.is_continuous() { "a whole interval".into() } else { format!("{} candidates", widest.count()) };
        remedies.push(format!("Give the symbols coarser domains, of a few candidates each. {name} has {now_has}."));
        remedies.push(format!(
            "Pin some of the {} symbols at their best values, with a domain of one candidate, such as [{value}] for {name}.",
            best.scope.len()
        ));
    }
    remedies.push(if bound > 0.0 {
        format!(
            "Settle for a gap. It is proved that no substitution is better by more than {}.",
            short(deviation - bound, libm::ceil)
        )
    } else {
        "Settle for a gap, once the lower bound has risen above 0.".into()
    });
    remedies
}

fn duration(seconds: f64) -> String {
    let (count, unit) = if seconds < 90.0 { (seconds, "second") } else { (seconds / 60.0, "minute") };
    match (libm::round(count) as u64).max(1) {
        1 => format!("1 {unit}"),
        count => format!("{count} {unit}s"),
    }
}

/// A number that is not negative, with a few digits.
fn short(number: f64, round: fn(f64) -> f64) -> String {
    let scale = libm::pow(10.0, SHOWN_DIGITS - libm::ceil(libm::log10(number)));
    let rounded = round(number * scale) / scale;
    show_float(if rounded.is_finite() { rounded } else { number }, false)
}
