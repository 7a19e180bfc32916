//! The lattice loader, its compiler and its laws.

#![no_main]

use smalp_core::data::Project;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let project = Project {
        program: "p(a) <- #?c(#w, top). a ~ b = top.".into(),
        tests: Some("top -> p(b).".into()),
        lattice: Some(text.into()),
        similarity: None,
    };
    smalp_fuzz::exercise(&project, "p(X)");
    if text.len() % 16 == 0 {
        smalp_core::check(project, None);
    }
});
