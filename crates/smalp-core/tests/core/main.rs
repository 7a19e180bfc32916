//! Tests of the engine and the tuner, through the public surface.

mod best;
mod blocking;
mod language;
mod lattices;
mod messages;
mod oracle;
mod outlook;
mod paper;
mod pasted;
mod problems;
mod proofs;
mod real;
mod robustness;
mod sets;
mod support;
mod traces;
mod tuned_text;
mod tuner;
mod tuning_options;
