//! Runs the `console` blocks of the README, the docs and tests/transcripts. `TRYCMD=overwrite` records their output.

use std::env;

use crate::sandbox::{Sandbox, root};

#[test]
fn console_blocks_print_what_they_show() {
    // Some commands write files. No other test depends on the working folder.
    let sandbox = Sandbox::new().with_folder("examples").with_folder("tests/transcripts");
    env::set_current_dir(sandbox.path("")).unwrap();
    let cases = trycmd::TestCases::new();
    cases.register_bin("smalp", std::path::Path::new(env!("CARGO_BIN_EXE_smalp")));
    for pages in ["*.md", "docs/*.md", "tests/transcripts/*.md"] {
        cases.case(root().join(pages));
    }
    cases.run();
    env::set_current_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
}
