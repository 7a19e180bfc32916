//! The table reader. Whatever it imports must load.

#![no_main]

use smalp_core::data::{ImportOptions, Project, Severity};
use smalp_core::{check, import_table, preview_table};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some(column) = preview_table(text).columns.pop() else { return };
    let target = column.values.first().filter(|_| text.len() % 2 == 0).map_or(column.name.clone(), |value| format!("{}={value}", column.name));
    let imported = import_table(text, &ImportOptions { target, scale: true, ..ImportOptions::default() });
    let Some(program) = imported.program else { return };
    let checked = check(Project { program, tests: imported.tests, ..Project::default() }, imported.goal.as_deref());
    assert!(checked.diagnostics.iter().all(|found| found.severity == Severity::Warning), "{:?}", checked.diagnostics);
});
