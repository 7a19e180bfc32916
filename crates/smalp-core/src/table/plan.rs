//! Applies the options of an import to the columns: what each becomes.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::column::{Column, Value};
use super::name::{Names, listed, shown};
use super::roles::{Roles, held_out_share, matches};
use super::{Outcome, error, starter, warning};
use crate::data::{ColumnKind, ImportOptions};
use crate::problem::Problem;

pub struct Plan<'a> {
    pub key: Option<&'a Column<'a>>,
    pub target: Predicate<'a>,
    /// For a target given as `COLUMN=VALUE`, whether each row has that value.
    pub matches: Option<Vec<bool>>,
    pub features: Vec<Predicate<'a>>,
    pub rules: Option<&'a str>,
    pub holdout: f64,
}

/// A column that is imported.
pub struct Predicate<'a> {
    /// Letters, digits and underscores only.
    pub name: String,
    pub column: &'a Column<'a>,
    /// The numbers that become 0 and 1, if it is scaled.
    pub scale: Option<(f64, f64)>,
}

impl<'a> Plan<'a> {
    /// Errors in single columns do not stop it, so that all of them are added to `problems`.
    pub fn new(columns: &'a [Column], options: &'a ImportOptions, problems: &mut Vec<Problem>) -> Outcome<Self> {
        let holdout = held_out_share(options.holdout.unwrap_or(0.0))?;
        let Roles { target, value, key, others } =
            Roles::new(columns, &options.target, options.key.as_deref(), &options.ignore)?;

        let mut names = Names::default();
        let matches = value.map(|value| matches(target, value)).transpose()?;
        let target = if let Some(value) = value {
            problems.extend(target.second_spelling());
            Predicate { name: names.predicate(&format!("{} {value}", target.name), 1), column: target, scale: None }
        } else {
            Predicate::new(degrees(target)?, options.scale, &mut names, problems)
        };
        let features =
            others.into_iter().map(|column| Predicate::new(column, options.scale, &mut names, problems)).collect();

        let rules = options.rules.as_deref().filter(|rules| !rules.trim().is_empty());
        let plan = Self { key, target, matches, features, rules, holdout };
        problems.extend(plan.missing_cells());
        problems.extend(starter::caution(&plan));
        Ok(plan)
    }

    /// One warning for all of the cells that are missing, placed at the first.
    fn missing_cells(&self) -> Option<Problem> {
        let imported = self.features.iter().chain([&self.target]).map(|predicate| predicate.column);
        let with_gaps: Vec<_> = imported.filter(|column| column.missing() > 0).collect();
        let first = with_gaps.first()?;
        let row = first.find(|value| matches!(value, Value::Missing))?;
        let cells = match with_gaps.iter().map(|column| column.missing()).sum::<usize>() {
            1 => "1 cell is empty or NA, and gives".into(),
            total => format!("{total} cells are empty or NA, and give"),
        };
        let or_case = if self.target.column.missing() > 0 { " or test case" } else { "" };
        let places = listed(with_gaps.iter().map(|column| format!("{} in {}", column.missing(), shown(&column.name))));
        Some(first.at(row, warning(format!("{cells} no fact{or_case}: {places}"))))
    }
}

impl<'a> Predicate<'a> {
    fn new(column: &'a Column, may_scale: bool, names: &mut Names, problems: &mut Vec<Problem>) -> Self {
        problems.extend(column.doubt());
        if column.kind == ColumnKind::Text {
            return Self { name: names.predicate(&column.name, 2), column, scale: None };
        }
        let is_outside = |&row: &usize| column.number(row).is_some_and(|number| !(0.0..=1.0).contains(&number));
        let mut scale = None;
        if let Some(row) = (0..column.cells.len()).find(is_outside)
            && let Some((low, high)) = column.range()
        {
            scale = Some((low, high));
            if !may_scale {
                let name = shown(&column.name);
                let problem = error(format!("the column {name} has numbers from {low} to {high}, outside [0, 1]"));
                problems.push(column.at(row, problem.help("map them onto [0, 1] with --scale, or ignore the column")));
            }
        }
        Self { name: names.predicate(&column.name, 1), column, scale }
    }
}

/// Checks that a target column holds degrees to aim for.
fn degrees<'a>(column: &'a Column<'a>) -> Outcome<&'a Column<'a>> {
    let name = shown(&column.name);
    let Some(first) = column.find(|value| !matches!(value, Value::Missing)) else {
        return Err(error(format!("the target column {name} has no values")));
    };
    if column.kind == ColumnKind::Text {
        let help = format!(
            "name the value to recognise, as in {}",
            shown(&format!("{}={}", column.name, column.cells[first].text))
        );
        return Err(column.at(first, error(format!("the target column {name} holds text, not degrees")).help(help)));
    }
    match column.find(|value| matches!(value, Value::Symbol)) {
        Some(row) => Err(column.at(row, error(format!("the target column {name} cannot hold a symbol")))),
        None => Ok(column),
    }
}
