//! Tests of the `smalp` binary, run as a user runs it.

mod conformance;
mod encodings;
mod files;
mod golden;
#[path = "../../../../tests/conformance/harness/mod.rs"]
mod harness;
mod learn;
mod link;
mod penguins;
#[cfg(unix)]
mod process;
mod sandbox;
mod transcripts;
mod workbooks;
