//! Finds the columns that the user names: the target, the key, and those to leave out.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ptr;

use super::column::Column;
use super::name::{comparable, folded, listed, shown};
use super::number::{Mark, Readings};
use super::{Outcome, error};
use crate::problem::Problem;

pub struct Roles<'a> {
    pub target: &'a Column<'a>,
    /// The value of a target given as `COLUMN=VALUE`.
    pub value: Option<&'a str>,
    pub key: Option<&'a Column<'a>>,
    /// The columns that have no role and are not ignored.
    pub others: Vec<&'a Column<'a>>,
}

impl<'a> Roles<'a> {
    pub fn new(columns: &'a [Column], target: &'a str, key: Option<&str>, ignore: &[String]) -> Outcome<Self> {
        let (target, value) = self::target(columns, target)?;
        let ignored = ignore.iter().map(|name| find(columns, name)).collect::<Outcome<Vec<_>>>()?;
        let is_ignored = |column: &Column| ignored.iter().any(|&other| ptr::eq(other, column));
        let key = match key {
            Some(name) => Some(self::key(find(columns, name)?)?),
            None => {
                columns.first().filter(|&first| !ptr::eq(first, target) && !is_ignored(first) && first.names_rows())
            }
        };
        let is_key = |column: &Column| key.is_some_and(|key| ptr::eq(key, column));
        if is_key(target) || is_ignored(target) {
            let role = if is_key(target) { "the key" } else { "ignored" };
            return Err(Problem::error(format!("the target {} cannot also be {role}", shown(&target.name))));
        }
        let is_other = |column: &&Column| !ptr::eq(*column, target) && !is_key(column) && !is_ignored(column);
        Ok(Self { target, value, key, others: columns.iter().filter(is_other).collect() })
    }
}

/// Checks a share of the rows to hold out.
pub fn held_out_share(share: f64) -> Outcome<f64> {
    if (0.0..1.0).contains(&share) {
        return Ok(share);
    }
    let problem = Problem::error(format!("cannot hold out a share of {share}"));
    Err(problem.help("give a share from 0 to below 1, such as 0.2 for a fifth of the rows"))
}

/// The column of that name, or else the only one whose name differs just in case, spacing and punctuation.
pub fn find<'a>(columns: &'a [Column<'a>], name: &str) -> Outcome<&'a Column<'a>> {
    let refusal = |problem: &str, choices: Vec<&Column>| {
        let help = format!("choose one of {}", listed(choices.iter().map(|column| shown(&column.name))));
        error(format!("{problem} {}", shown(name))).help(help)
    };
    // From the strictest comparison to the loosest.
    let forms: [fn(&str) -> String; 3] = [|name| name.trim().into(), folded, comparable];
    for form in forms {
        let wanted = form(name);
        let found: Vec<_> =
            columns.iter().filter(|column| !wanted.is_empty() && form(&column.name) == wanted).collect();
        match found[..] {
            [] => {}
            [column] => return Ok(column),
            _ => return Err(refusal("several columns match", found)),
        }
    }
    Err(refusal("the table has no column", columns.iter().collect()))
}

/// Reads `COLUMN` or `COLUMN=VALUE`. Either part may hold `=` itself.
fn target<'a>(columns: &'a [Column<'a>], target: &'a str) -> Outcome<(&'a Column<'a>, Option<&'a str>)> {
    let Some((name, value)) = target.split_once('=') else { return Ok((find(columns, target)?, None)) };
    for column in columns.iter().filter(|column| column.name.contains('=')) {
        if let Some((start, rest)) = target.split_at_checked(column.name.len())
            && folded(start) == folded(&column.name)
            && (rest.is_empty() || rest.starts_with('='))
        {
            return Ok((column, rest.strip_prefix('=')));
        }
    }
    Ok((find(columns, name)?, Some(value)))
}

/// Checks that a column names each row.
fn key<'a>(column: &'a Column<'a>) -> Outcome<&'a Column<'a>> {
    let Some(row) = column.first_unnamed_row() else { return Ok(column) };
    let fault = match column.cells[row].text {
        "" => "has an empty cell".into(),
        text => format!("has {} twice", shown(text)),
    };
    let problem = error(format!("the key column {} {fault}", shown(&column.name)));
    Err(column.at(row, problem.help("give each row a name of its own, or choose another key")))
}

/// Which rows have `value`, as a number or in any letter case.
pub fn matches(column: &Column, value: &str) -> Outcome<Vec<bool>> {
    let text = folded(value);
    let number = Readings::of(value.trim()).map(|readings| readings.value(Mark::Point));
    let has_value = |row: usize| {
        !column.is_missing(row)
            && (number.is_some() && column.number(row) == number || folded(column.cells[row].text) == text)
    };
    let matches: Vec<_> = (0..column.cells.len()).map(has_value).collect();
    if matches.contains(&true) {
        return Ok(matches);
    }
    let problem = error(format!("no row has {} in the column {}", shown(value), shown(&column.name)));
    Err(problem.help(format!("its values are {}", listed(column.distinct().map(shown)))))
}
