//! The lexer, the parser and all that follows them. The input is a program, and after `%%` its test cases.

#![no_main]

use smalp_core::data::Project;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (program, tests) = text.split_once("%%").unwrap_or((text, "0.5 -> p(_)."));
    smalp_fuzz::exercise(&Project { program: program.into(), tests: Some(tests.into()), ..Project::default() }, "p(X)");
});
