//! Runs and tunes symbolic multi-adjoint fuzzy logic programs.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

pub mod data;
