//! The table reader. Whatever it imports must load, and whatever it learns must predict the same table.

#![no_main]

use smalp_core::data::{Diagnostic, ImportOptions, LearnOptions, Project, Severity};
use smalp_core::{Learning, SLICE, check, import_table, predict, preview_table};

const LEARNING_SLICES: usize = 40;

fn assert_no_error(diagnostics: &[Diagnostic]) {
    assert!(diagnostics.iter().all(|found| found.severity == Severity::Warning), "{diagnostics:?}");
}

fn import(table: &str, target: String) {
    let imported = import_table(table, &ImportOptions { target, scale: true, ..ImportOptions::default() });
    let Some(program) = imported.program else { return };
    let project = Project { program, tests: imported.tests, ..Project::default() };
    assert_no_error(&check(project, imported.goal.as_deref()).diagnostics);
}

fn learn(table: &str, target: String) {
    let mut learning = Learning::new(table, LearnOptions::new(target));
    if !(0..LEARNING_SLICES).any(|_| learning.step(SLICE)) {
        learning.stop();
    }
    let learned = learning.run_to_end();
    let (Some(program), Some(symbolic)) = (learned.program, learned.symbolic) else { return };
    let to_tune = Project { program: symbolic, tests: learned.tests, ..Project::default() };
    assert_no_error(&check(to_tune, learned.goal.as_deref()).diagnostics);
    assert_no_error(&predict(Project { program, ..Project::default() }, table).diagnostics);
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some(column) = preview_table(text).columns.pop() else { return };
    let value = column.values.first().filter(|_| text.len() % 2 == 0);
    let target = value.map_or(column.name.clone(), |value| format!("{}={value}", column.name));
    import(text, target.clone());
    learn(text, target);
});
