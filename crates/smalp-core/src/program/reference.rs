//! Tests that docs/reference.md, which is also the playground's Help, leaves out no built-in.

extern crate std;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{COURSE_LIBRARY, LIBRARY, Rule, all_builtins};
use crate::data::Source;
use crate::syntax::{Dialect, Reader, Tree};
use crate::term::Pool;

type Indicator = (String, usize);

/// The predicate of each clause's head.
fn heads(clauses: &str) -> Vec<Indicator> {
    let mut pool = Pool::new();
    let dialect = Dialect::standard(&mut pool);
    let mut reader = Reader::new(clauses, Source::Program, &mut pool);
    let mut tree = Tree::default();
    let mut found = Vec::new();
    while let Some(read) = reader.clause(&mut tree, &mut pool, &dialect) {
        if read.is_ok()
            && let Some(head) = tree.functor(Rule::of(&tree).head)
        {
            found.push((pool.name(head.name()).into(), head.arity()));
        }
    }
    found
}

/// What the first column names, in each table that has examples.
fn documented(page: &str) -> Vec<Indicator> {
    let mut found = Vec::new();
    for table in page.split("\n\n").filter(|block| block.contains("| example |")) {
        for row in table.lines() {
            let first_cell = row.split(" | ").next().unwrap_or_default();
            for code in first_cell.split('`').skip(1).step_by(2) {
                found.extend(heads(&format!("({code}).")));
            }
        }
    }
    found
}

/// Helpers start with a dollar sign or a space. The dollar sign alone is `$G$`.
fn is_for_users(name: &str) -> bool {
    name == "$" || !name.starts_with(['$', ' '])
}

#[test]
fn every_built_in_has_a_row_with_an_example() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/reference.md")).unwrap();
    let documented = documented(&page.replace("\r\n", "\n"));
    let mut missing = [heads(LIBRARY), heads(COURSE_LIBRARY)].concat();
    missing.extend(all_builtins().map(|(name, arity)| (name.into(), arity)));
    missing.retain(|indicator| is_for_users(&indicator.0) && !documented.contains(indicator));
    assert!(missing.is_empty(), "docs/reference.md lacks {missing:?}");
}
