//! Prints a plan as a program and test cases. A cell's text reaches them only as a quoted atom or a symbol's name.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::column::Value;
use super::plan::{Plan, Predicate};
use super::{Outcome, error, starter};
use crate::MAX_TEXT_BYTES;
use crate::data::{ColumnKind, ImportReport};
use crate::hash::splitmix64;
use crate::syntax::{quote_atom, show_float};

pub fn files(plan: &Plan) -> Outcome<ImportReport> {
    let key = |row: usize| plan.key.map_or_else(|| (row + 1).to_string(), |key| constant(key.cells[row].text));
    let keys: Vec<_> = (0..plan.target.column.cells.len()).map(key).collect();
    let mut program = starter::rules(plan);
    if plan.target.scale.is_some() {
        program += &format!("\n{}", scale_comment(&plan.target));
    }
    for feature in &plan.features {
        facts(feature, &keys, &mut program)?;
    }

    let target = quote_atom(&plan.target.name);
    let rows: Vec<_> = (0..keys.len()).filter(|&row| !plan.target.column.is_missing(row)).collect();
    let mut tests = String::from("% Test cases to tune on.\n");
    let mut holdout = None;
    for (&row, held_out) in rows.iter().zip(split(rows.len(), plan.holdout)) {
        let expected = match &plan.matches {
            Some(matches) => u8::from(matches[row]).to_string(),
            None => degree(&plan.target, row),
        };
        let file = if held_out {
            holdout.get_or_insert_with(|| "% Test cases held out for validation.\n".into())
        } else {
            &mut tests
        };
        append(file, &[&expected, " -> ", &target, "(", &keys[row], ").\n"])?;
    }
    let goal = Some(format!("{target}({})", keys[0]));
    Ok(ImportReport { program: Some(program), tests: Some(tests), holdout, goal, diagnostics: Vec::new() })
}

fn facts(feature: &Predicate, keys: &[String], program: &mut String) -> Outcome<()> {
    let (name, column) = (quote_atom(&feature.name), feature.column);
    if column.missing() < keys.len() {
        *program += &format!("\n{}", scale_comment(feature));
    }
    for (row, key) in keys.iter().enumerate().filter(|(row, _)| !column.is_missing(*row)) {
        match column.kind {
            ColumnKind::Number => append(program, &[&name, "(", key, ") with ", &degree(feature, row), ".\n"])?,
            ColumnKind::Text => {
                append(program, &[&name, "(", key, ", ", &constant(category_text(column.cells[row].text)), ").\n"])?
            }
        }
    }
    Ok(())
}

fn append(file: &mut String, parts: &[&str]) -> Outcome<()> {
    file.extend(parts.iter().copied());
    if file.len() <= MAX_TEXT_BYTES {
        return Ok(());
    }
    let problem = error(format!("the imported text would be larger than the limit of {} MiB", MAX_TEXT_BYTES >> 20));
    Err(problem.help("import fewer rows, or ignore some columns"))
}

fn scale_comment(predicate: &Predicate) -> String {
    match predicate.scale {
        Some((low, high)) if low < high => format!("% {} is scaled: {low} is 0 and {high} is 1.\n", predicate.name),
        Some((only, _)) => format!("% {} is scaled: {only} is 1.\n", predicate.name),
        None => String::new(),
    }
}

/// An integer if the text is one just as it would be printed, else an atom.
pub fn constant(text: &str) -> String {
    let is_integer = text.parse::<u32>().is_ok() && !text.starts_with('+') && (text == "0" || !text.starts_with('0'));
    if is_integer { text.into() } else { quote_atom(text) }
}

/// A number as a program spells it: a whole one as an integer, and any other with all of its digits.
pub fn number_term(number: f64) -> String {
    let is_whole = number == libm::round(number) && number.abs() < 1e15;
    if is_whole { (number as i64).to_string() } else { show_float(number, true) }
}

/// A text cell's category. Each spreadsheet and language writes true and false in a letter case of its own.
pub fn category_text(text: &str) -> &str {
    ["true", "false"].into_iter().find(|word| text.eq_ignore_ascii_case(word)).unwrap_or(text)
}

fn degree(predicate: &Predicate, row: usize) -> String {
    if let Value::Symbol = predicate.column.values[row] {
        return predicate.column.cells[row].text.into();
    }
    let number = predicate.column.number(row).unwrap_or_default();
    let degree = match predicate.scale {
        // Halves, because the distance between two doubles may not be one. Twelve decimals hide the rounding error.
        Some((low, high)) if low < high => {
            libm::round((number / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0) * 1e12) / 1e12
        }
        Some(_) => 1.0,
        None => number,
    };
    if degree == 0.0 || degree == 1.0 { format!("{degree}.0") } else { degree.to_string() }
}

/// Which of `count` rows are held out: the nearest number to the share, chosen by a fixed shuffle.
/// Where there are two rows, each side gets at least one.
fn split(count: usize, share: f64) -> Vec<bool> {
    let mut held_out = vec![false; count];
    if share > 0.0 && count > 1 {
        let wanted = (libm::round(count as f64 * share) as usize).clamp(1, count - 1);
        held_out[..wanted].fill(true);
        for row in 1..count {
            held_out.swap(row, (splitmix64(row as u64) % (row as u64 + 1)) as usize);
        }
    }
    held_out
}
