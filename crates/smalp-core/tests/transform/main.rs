//! Fuzzifying, unfolding and exporting. These tests need `swipl` and `z3` on the path.

mod course;
#[path = "../core/best/fixpoint.rs"]
mod fixpoint;
mod fuzzify;
#[expect(dead_code, reason = "only the cases are read here")]
#[path = "../../../../tests/conformance/harness/mod.rs"]
mod harness;
mod learned;
mod outline;
mod prolog;
mod random;
mod sets;
mod smtlib;
mod support;
mod swipl;
mod tables;
mod unfold;
